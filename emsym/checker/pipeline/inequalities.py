"""Inequalities: between numbers, and one that is drawn from the one before."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from emsym.algebra.quadrature import Array
from emsym.checker.claims import terms as tm
from emsym.checker.claims.chains import ORDERINGS
from emsym.checker.evaluation.rounding import unit_of
from emsym.checker.evaluation.trials import Outcome, Trial, figure
from emsym.checker.pipeline.objecting import Objector
from emsym.checker.pipeline.proving import Search
from emsym.checker.repairs.patches import Patch
from emsym.checker.scopes.premises import Condition, Premise
from emsym.checker.verdicts import features
from emsym.checker.verdicts.evidence import Code, Objection, Support

_REVERSED = {"<": ">", r"\le": r"\ge", r"\leq": r"\geq", "≤": "≥"}
_REVERSED |= {new: old for old, new in _REVERSED.items()}
_MOST_EARLIER = 2


def _is_true(sign: str, left: Array, right: Array) -> Array:
    return (left.real < right.real) == (sign in "<≤")


def decided(search: Search) -> Support | Objection | None:
    bare, scope = search.bare, search.goal.scope
    if bare.outcome is Outcome.UNKNOWN or len(bare.pairs) > 1 or np.imag(bare.sides[:2]).any():
        return None
    if not scope.reading.letters:
        return _between_numbers(bare)
    claim, near = scope.claim, [c for c in search.conditions if c.place.is_near(scope.place)]
    earlier = (c for c in near if c.claim.span < claim.span and c.claim.chain is not claim.chain)
    before = [condition for condition in earlier if condition.claim.sign in ORDERINGS]
    return next(filter(None, (_drawn(search, c) for c in before[:_MOST_EARLIER])), None)


def _between_numbers(trial: Trial) -> Support | Objection | None:
    scope, (left, right, _) = trial.goal.scope, trial.sides
    sign, equal = scope.claim.sign, trial.outcome is Outcome.HOLDS
    if len(set(map(unit_of, trial.pairs[0]))) > 1 or (equal and sign in "<>"):
        return None
    if equal or _is_true(sign, left[0, 0], right[0, 0]):
        return Support(Code.ARITHMETIC, "the arithmetic is right")
    message = f"it is {figure(left[0, 0])} on the left and {figure(right[0, 0])} on the right"
    return Objection(Code.ARITHMETIC, message, features.of_claim(scope) | features.of_trial(trial))


def _drawn(search: Search, condition: Condition) -> Support | Objection | None:
    """Two inequalities say the same if they share their boundary, and lie on one side of it."""
    prover, goal, scope = search.prover, search.goal, search.goal.scope
    pairs = prover.scalars(condition.sides, condition.variation)
    letters = tm.letters_in(*condition.sides)
    if not (pairs and letters & goal.reading.letters) or condition.sides == goal.reading.sides:
        return None
    boundary = Premise(condition.claim, condition.place, condition.sides, condition.variation)
    line = scope.line_of(condition.claim)
    for pool in dict.fromkeys(((), search.definitions)):
        on_boundary = replace(prover.trial(goal, (*pool, boundary)), conditions=())
        if boundary not in on_boundary.premises or on_boundary.outcome is Outcome.UNKNOWN:
            continue
        objector = Objector(search, ())
        if on_boundary.outcome is Outcome.HOLDS:
            free = prover.trial(goal, pool)
            sides = [free.values.spread(free.model(side)) for side in (*goal.pairs[0], *pairs[0])]
            own, other = sides[:2], sides[2:]
            same = _is_true(scope.claim.sign, *own) == _is_true(condition.claim.sign, *other)
            same = same[np.isfinite(sum(own + other)) & (sum(own + other).imag == 0)]
            is_no_stricter = scope.claim.sign in "≤≥" or condition.claim.sign in "<>"
            if len(same) > 3 and same.all() and is_no_stricter:
                basis = frozenset({condition.claim})
                return Support(Code.CONTEXT, f"it follows from line {line}", rests_on=basis)
            if len(same) < 4 or same.any() or letters != goal.reading.letters:
                return None  # Dividing by a letter that is negative turns the sign round.
            found = features.of_claim(scope) | features.of_premises(scope, on_boundary, ())
            found["inequality"], message = 1, f"line {line} gives the opposite inequality"
            return Objection(Code.CONTEXT, message, found, lambda: _reversal(search))
        # A weaker bound still follows. One that the earlier boundary breaks does not.
        breaks = not _is_true(scope.claim.sign, *on_boundary.sides[:2]).all()
        is_alike = letters == goal.reading.letters and len(letters) > 1
        repair = objector.repair(on_boundary, thorough=False) if breaks and is_alike else None
        if repair and repair.side:
            message = "its bound lies elsewhere"
            failure = objector.failure(Code.CONTEXT, on_boundary, repair, message)
            return failure.with_features({"inequality": 1}).objection
    return None


def _reversal(search: Search) -> Patch | None:
    scope = search.goal.scope
    token = scope.claim.chain.signs[scope.claim.index]
    written = scope.survey.document.text[token.start : token.end]
    return Patch(token.span, _REVERSED[written]) if written in _REVERSED else None
