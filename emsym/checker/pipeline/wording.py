"""Say what a trial used."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from emsym.checker.claims.chains import Claim
from emsym.checker.evaluation.trials import Trial
from emsym.checker.laws.lawbook import Law
from emsym.checker.scopes.survey import Scope

_MOST_NAMED = 5


def listed(items: Sequence[str]) -> str:
    return ", ".join(items[:-1]) + " and " * (len(items) > 1) + items[-1]


def lines_of(scope: Scope, claims: Iterable[Claim]) -> str:
    """Such as "line 3" or "lines 3 and 7"."""
    lines = sorted(set(map(scope.line_of, claims)))[-_MOST_NAMED:]
    return f"line{'s' * (len(lines) > 1)} {listed([str(n) for n in lines])}"


def laws_used(trial: Trial) -> list[Law]:
    """A law before the customary relations that it needed."""
    used = (source for source in trial.sources if isinstance(source, Law))
    return sorted(used, key=lambda law: law.is_customary)


def grounds(trial: Trial) -> str:
    """Such as "Snell's law and lines 3 and 7", or nothing."""
    laws = laws_used(trial)
    named = [law for law in laws if law.words or not law.is_customary]
    titles = [law.title for law in named or sorted(laws, key=lambda law: law.is_default)]
    parts = list(dict.fromkeys(titles))[:_MOST_NAMED]
    if worded := list(dict.fromkeys(p.wording.text for p in trial.premises if p.wording)):
        parts += [*worded[:-1], f"{worded[-1]} in the text"]
    if written := [premise.claim for premise in trial.premises if not premise.wording]:
        parts.append(lines_of(trial.goal.scope, written))
    return listed(parts) if parts else ""
