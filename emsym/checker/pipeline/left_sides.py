"""Other left sides for a claim: the start of its chain, or the sum of the elements before it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from emsym.checker.claims import terms as tm
from emsym.checker.claims.chains import EQUALITIES, Claim
from emsym.checker.claims.terms import Term
from emsym.checker.scopes.premises import Premise
from emsym.checker.scopes.survey import Scope

_RECENT = 12


def bridge(scope: Scope, first: Claim, last: Claim) -> Scope | None:
    """A = C, for the links A = B and B = C, or for more of them."""
    survey, signs = scope.survey, first.chain.signs[first.index : last.index + 1]
    start, end = survey.readings.get(first), survey.readings.get(last)
    if not (start and end and {sign.text for sign in signs} <= set(EQUALITIES)):
        return None
    left, right = start.sides[0], end.sides[1]
    if left.vector != right.vector and tm.ZERO not in (left, right):
        return None
    trees, doubts = (start.trees[0], end.trees[1]), start.doubts | end.doubts
    whole = replace(end, trees=trees, doubts=doubts, written=(left, end.written[1]))
    return survey.scope(scope.claim, whole)


class Total(NamedTuple):
    scope: Scope
    #: Whether the text gives the limits. If not, they run from 0 to the claim's one new letter.
    has_limits: bool
    rests_on: frozenset[Claim]


def total_of(scope: Scope, premises: Sequence[Premise]) -> Total | None:
    """After dq = f ds, a formula for q is an integral of f between limits that are at hand."""
    reading, name = scope.reading, scope.reading.subject
    if name is None or name.letter.prefix or reading.sides[1].has(tm.INTEGRAL):
        return None
    near = [p for p in premises[:_RECENT] if p.place.section == scope.place.section]
    elements = {p.subject: p.sides[1] for p in near[::-1] if p.subject and _is_element(p.subject)}
    defined = set(elements)
    body = elements.pop(tm.letter(name.letter._replace(prefix="d"), name.vector), None)
    while body is not None and (known := body.atoms & elements.keys()):
        body = tm.substituted(body, {element: elements.pop(element) for element in known})
    steps = [atom for atom in body.unknowns if _is_element(atom)] if body else []
    if body is None or len(steps) != 1 or steps[0].vector:
        return None
    variable = tm.letter(steps[0].letter._replace(prefix=""))
    body = tm.substituted(body, {steps[0]: tm.ONE})
    stated = [p.sides[1] for p in near if p.subject is variable][1::-1]
    fresh = [n for n in reading.sides[1].unknowns - body.unknowns if not n.vector]
    ends = stated if len(stated) == 2 else [tm.ZERO, *fresh]
    if len(ends) != 2:
        return None
    total = tm.term("integral", (body, variable, *ends), None, body.vector)
    summed = replace(reading, doubts=frozenset(), written=(total, reading.written[1]))
    used = (p.claim for p in near if p.subject in defined - elements.keys())
    return Total(scope.survey.scope(scope.claim, summed), len(stated) == 2, frozenset(used))


def _is_element(name: Term) -> bool:
    return name.op == "letter" and name.letter.prefix == "d"
