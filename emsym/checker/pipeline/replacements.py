"""A step that replaces one part of an expression holds if that part alone is rightly replaced."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from emsym.checker.evaluation.differences import Difference, differences
from emsym.checker.pipeline.proving import Search
from emsym.checker.pipeline.standing import Standing
from emsym.checker.pipeline.wording import lines_of
from emsym.checker.scopes.premises import Premise, Reach
from emsym.checker.verdicts.evidence import Code, Support

_RECENT, _MOST_PARTS = 3, 2


def by_replacement(search: Search, standing: Standing) -> Support | None:
    """The few letters of the part find a law or a far line that those of the whole would hide."""
    scope, reading = search.goal.scope, search.goal.reading
    for start, (old, new, is_operand) in list(_replaced(search))[:_MOST_PARTS]:
        usable = [p for p in standing.beside(scope.claim) if p is not start]
        usable = [p for p in usable if p.reach is Reach.GENERAL or not is_operand]
        part = replace(reading, doubts=frozenset(), written=(old, new), pieces=())
        inner = standing.search(search.prover, scope.survey.scope(scope.claim, part), usable)
        found = inner.from_context() or inner.from_laws()
        if found and not found.approximate:
            found = replace(found, reading=None)
            if start is None:
                return found
            message = f"{found.message}, put into {lines_of(scope, [start.claim])}"
            code = Code.LAW if found.see else Code.CONTEXT
            return replace(
                found, code=code, message=message, rests_on=found.rests_on | {start.claim}
            )
    return None


def _replaced(search: Search) -> Iterator[tuple[Premise | None, Difference]]:
    """Between the claim's own sides, or against a line just before that shares a side."""
    place, (left, right) = search.goal.scope.place, search.goal.reading.sides
    pairs: list[tuple[Premise | None, list[Difference]]] = [(None, differences(left, right)[1:])]
    for premise in (p for p in search.premises[:_RECENT] if p.place.is_near(place)):
        old_left, old_right = premise.sides
        if premise.claim.chain is search.goal.scope.claim.chain or premise.approximate:
            continue
        if (old_left is left) != (old_right is right):
            changed = (old_right, right) if old_left is left else (old_left, left)
            pairs.append((premise, differences(*changed)[old_left is left :]))
    for start, found in pairs:
        telling = [d for d in found if d.old.unknowns and d.new.unknowns]
        yield from ((start, difference) for difference in telling[-1:])
