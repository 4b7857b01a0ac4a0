"""The one decision. Its score chooses among wrong, suspect and silence, and never verifies."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from emsym.checker.claims.chains import Claim
from emsym.checker.verdicts.evidence import Code, Evidence, Objection
from emsym.latex.tokens import Span

#: An objection that scores this little less than a suspect one may still lend its repair.
_AS_LIKELY = 2
#: In a document of a few lines nothing unseen can account for a failure, so evidence counts
#: otherwise there. This feature says how far that holds, and scales a further weight of each.
SNIPPET = "snippet"


class Label(StrEnum):
    VERIFIED = "verified"
    WRONG = "wrong"
    INHERITED = "inherited"
    GIVEN = "given"
    UNCHECKED = "unchecked"


@dataclass(frozen=True)
class Verdict:
    label: Label
    code: Code
    message: str
    #: The failed test, for a claim that is wrong or suspect.
    objection: Objection | None = None
    see: str | None = None
    focus: Span | None = None
    #: The claims that it follows from. Those of a failed test are in `objection`.
    rests_on: frozenset[Claim] = frozenset()


class Weights(NamedTuple):
    """The log-odds of a slip are the sum of the features times their weights."""

    table: Mapping[str, Mapping[str, float]]
    wrong: float
    suspect: float


@cache
def weights() -> Weights:
    text = files(__package__).joinpath("weights.json").read_text("utf-8")
    return Weights(**json.loads(text))


def score(objection: Objection) -> float:
    if objection.features is None:
        return math.inf
    table, kind = weights().table, objection.kind
    brevity, total = objection.features.get(SNIPPET, 0), 0.0
    for name, value in objection.features.items():
        if value and (row := table.get(name)):
            total += value * (row.get("all", 0) + row.get(kind, 0) + brevity * row.get(SNIPPET, 0))
    return total


def verdict(evidence: Evidence, guesses: Sequence[str] = ()) -> Verdict:
    """`guesses` are the macros in the claim whose meaning was guessed from their names."""
    found = _weighed(evidence, is_guess=bool(guesses))
    if guesses and (found.label is Label.VERIFIED or found.objection):
        note = f"(guessing the meaning of {', '.join(guesses)})"
        return replace(found, message=f"{found.message} {note}")
    return found


def _weighed(evidence: Evidence, *, is_guess: bool) -> Verdict:
    if support := evidence.support:
        found = Verdict(Label.VERIFIED, support.code, support.message, see=support.see)
        return replace(found, rests_on=support.rests_on)
    if carried := evidence.carried:
        basis = carried.rests_on | {carried.slip}
        if carried.is_wrong:
            message = f"it carries forward the slip in line {carried.line}"
            return Verdict(Label.INHERITED, Code.CONTEXT, message, rests_on=basis)
        message = f"it rests on line {carried.line}, which is suspect"
        return Verdict(Label.UNCHECKED, Code.UNDETERMINED, message, rests_on=basis)
    if (worst := max(evidence.objections, key=score, default=None)) is not None:
        # No formula is called wrong on a guess at what its macros mean.
        is_guess |= any(claim.chain.statement.guessed for claim in worst.rests_on)
        shown = _clearest(evidence, worst)
        if score(worst) >= weights().wrong and not is_guess:
            return Verdict(Label.WRONG, shown.code, shown.message, shown, shown.see)
        if score(worst) >= weights().suspect:
            return Verdict(Label.UNCHECKED, Code.SUSPECT, shown.message, shown, shown.see)
    remark = (*evidence.doubts, evidence.otherwise)[0]
    label = Label.GIVEN if remark.code in (Code.DEFINITION, Code.CONDITION) else Label.UNCHECKED
    return Verdict(label, remark.code, remark.message, focus=remark.focus)


def _clearest(evidence: Evidence, worst: Objection) -> Objection:
    """Units that clash are the plainest evidence, and another objection may have the repair."""
    likely = [o for o in evidence.objections if score(o) >= weights().suspect - _AS_LIKELY]
    lent = max((other for other in likely if other.mended), key=score, default=worst)
    repaired = worst if worst.mended else lent
    units = next((o for o in likely if o.code is Code.DIMENSION and not o.of_figures), None)
    if units is None or worst.code not in (Code.DIMENSION, Code.LAW):
        return repaired
    return replace(repaired, code=units.code, message=units.message)
