"""Before a claim is accused, it is tried in the other ways in which it may be meant."""

from __future__ import annotations

from emsym.checker.claims import terms as tm
from emsym.checker.evaluation.trials import Trial
from emsym.checker.laws.search import exchanged, law_of
from emsym.checker.pipeline.acceptance import agrees
from emsym.checker.pipeline.proving import Search
from emsym.checker.pipeline.standing import Standing
from emsym.checker.scopes.premises import Premise, Reach, families_of
from emsym.checker.verdicts.evidence import Code, Remark


def excuse(search: Search, standing: Standing, failed: list[Trial]) -> Remark | None:
    """Why a claim that has failed these trials may be right after all."""
    if not failed:
        return None
    reason = _if_aligned(search, failed) or _if_exchanged(search, standing, failed)
    reason = reason or _from_lapsed_line(search, standing, failed)
    return Remark(Code.AMBIGUOUS, reason) if reason else None


def _if_aligned(search: Search, failed: list[Trial]) -> str | None:
    """|v × B| = vB is no slip where a figure shows the right angle."""
    scope, (left, right) = search.goal.scope, search.goal.reading.sides
    products = {*left.parts("dot", "cross")} ^ {*right.parts("dot", "cross")}
    if len(products) != 1 or (left.vector and right.vector):
        return None
    (product,) = products
    other = tm.term("dot" if product.vector else "cross", product.args, None, not product.vector)
    pool = (*failed[0].pool, Premise(scope.claim, scope.place, (other, tm.ZERO), scope.variation))
    holds = agrees(search.prover.trial(search.goal, pool, failed[0].background))
    how = "at right angles" if product.vector else "parallel"
    return f"it holds if its vectors are {how}" if holds else None


def _if_exchanged(search: Search, standing: Standing, failed: list[Trial]) -> str | None:
    scope = search.goal.scope
    swapped = exchanged(scope.reading) if any(map(law_of, failed)) else None
    other = scope.survey.scope(scope.claim, swapped) if swapped else None
    holds = other and standing.search(search.prover, other, []).from_laws()
    return "it holds if α and β have each other's usual meaning" if holds else None


def _from_lapsed_line(search: Search, standing: Standing, failed: list[Trial]) -> str | None:
    scope = search.goal.scope
    own, figures = families_of(scope.reading.letters), scope.states_figures
    lapsed = [p for p in standing.lapsed if p.slip is None and p.families & own]
    lapsed = [premise for premise in lapsed if figures or premise.reach is not Reach.VALUE]
    for premise in lapsed[:3] if any(trial.premises for trial in failed) else ():
        others = (p for p in search.premises if not p.subject or p.subject is not premise.subject)
        other = standing.search(search.prover, scope, [premise, *others])
        if other.from_context() and other.passed and premise in other.passed.premises:
            line = scope.line_of(premise.claim)
            return f"it follows from line {line}, which may no longer be in force"
    return None
