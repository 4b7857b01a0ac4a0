"""Where else in a document a part of a formula stands, however it is arranged there.

People copy from line to line. So a part that stands elsewhere is seldom a slip, and a repair that
gives such a part is likely what was meant.
"""

from __future__ import annotations

import cmath
from collections.abc import Iterable
from typing import NamedTuple

from emsym.checker.claims import terms as tm
from emsym.checker.claims.terms import Term
from emsym.checker.scopes.questions import question
from emsym.checker.scopes.survey import Scope, Survey

#: A part in fewer letters than this stands elsewhere by chance.
_FEWEST_LETTERS = 2


class Sighting(NamedTuple):
    before: bool
    after: bool


def fingerprints(sides: Iterable[Term]) -> dict[str, int]:
    """The value of each part at one made-up point, with the number of its letters."""
    values: dict[Term, complex] = {}

    def value_of(part: Term) -> complex:
        if part not in values:
            try:
                values[part] = _combined(part, [value_of(arg) for arg in part.args])
            except (ArithmeticError, ValueError):
                values[part] = 0
        return values[part]

    parts = (part for side in sides for part in side.walk(tm.UNKNOWN))
    telling = (part for part in parts if len(part.unknowns) >= _FEWEST_LETTERS)
    return {f"{value_of(part).real:.8g}": len(part.unknowns) for part in telling}


def _combined(part: Term, operands: list[complex]) -> complex:
    if part.op in ("number", "rounding"):
        return complex(part.data) if part.op == "number" else 1
    if not operands:
        return complex(1 + part.order % 997 / 997, part.order % 991 / 4000)
    if part.op == "add":
        return sum(operands)
    if part.op == "mul":
        return operands[0] * (_combined(part, operands[1:]) if operands[1:] else 1)
    if part.op == "pow":
        return complex(operands[0] ** operands[1])
    if part.op == "apply":  # Arguments come and go.
        return operands[0]
    name = sum(map(ord, part.data if part.op == "call" else part.op))
    weights = [1] * len(operands) if part.op == "dot" else range(1, len(operands) + 1)
    return 2 + cmath.sin(name + sum(n * x for n, x in zip(weights, operands, strict=True)).real)


@question
def sighting(scope: Scope, fingerprint: str) -> Sighting:
    """Whether other claims have it. The links that share a side with this one do not count."""
    survey, claim = scope.survey, scope.claim
    here = survey.order[claim]
    others = [
        n
        for n in _ranks(survey).get(fingerprint, ())
        if abs(n - here) > 1 or survey.claims[n].chain is not claim.chain
    ]
    return Sighting(any(n < here for n in others), any(n > here for n in others))


@question
def _ranks(survey: Survey) -> dict[str, list[int]]:
    found: dict[str, list[int]] = {}
    for claim, reading in survey.readings.items():
        for fingerprint in fingerprints(reading.sides):
            found.setdefault(fingerprint, []).append(survey.order[claim])
    return found
