"""Whether two figures, the solution's on the left of a trial and a student's, are the same."""

from __future__ import annotations

import math

import numpy as np

from emsym.checker.claims import terms as tm
from emsym.checker.claims.figures import unit_names
from emsym.checker.claims.readings import Trees
from emsym.checker.claims.terms import Term
from emsym.checker.evaluation.rounding import Closeness, closeness, unit_of
from emsym.checker.evaluation.trials import Outcome, Trial, figure
from emsym.checker.pipeline.quantities import has_unit
from emsym.checker.scopes.units import spoken
from emsym.latex.units import LEVELS
from emsym.review.outcomes import Agreement, Judgement, not_found

#: How far apart figures may be that agree to their digits, and others that rounding may explain.
_WIDEST_ROUNDING, _WIDEST_DOUBT = 0.05, 0.01


def has_level(trees: Trees) -> bool:
    return any(name in LEVELS for tree in trees for name in unit_names(tree.walk()))


def of_figures(trial: Trial, reverse: Trial) -> Judgement:
    """Either figure may be the more rounded, so `reverse` has the two the other way round."""
    trees, sides = trial.goal.reading.trees, trial.goal.reading.sides
    if trial.outcome is Outcome.UNKNOWN:
        is_same = sides[0] is sides[1] is not tm.UNDEFINED
        return Judgement(Agreement.AGREES, "the same") if is_same else not_found("one has no value")
    judgement = _by_digits(trial, reverse)
    if tm.ZERO in sides:
        return judgement
    ours, its = (" ".join(unit_names(tree.walk())) for tree in trees)
    if any("Hz" in a and "rad" in b for a, b in ((ours, its), (its, ours))):
        return not_found("one is in hertz and the other in radians a second")
    units = [unit_of(side) for side in sides]
    if has_unit(trees[0]) != has_unit(trees[1]):
        is_number = units[0] == units[1] and judgement.agreement is Agreement.AGREES
        who = "it" if has_unit(trees[0]) else "the solution"
        return judgement if is_number else not_found(f"{who} gives the figure no unit")
    if None in units:
        return not_found("the units of its terms clash")
    if units[0] != units[1]:
        if has_level(trees) or "Np" in ours + its:
            return not_found("one is a level, and it is not clear of what")
        remark = unit_clash(*sides) or "only one of the two has a dimension"
        return Judgement(Agreement.DIFFERS, remark)
    left, right, _ = trial.sides
    if "°" in ours + its and abs(np.abs(left - right).max() - math.tau) < _WIDEST_DOUBT:
        return not_found("the angles are a whole turn apart")
    return judgement


def unit_clash(ours: Term, theirs: Term) -> str:
    """How the units differ that are written in two results. Letters count as numbers."""
    a, b = unit_of(ours), unit_of(theirs)
    if a is None or b is None or a == b or not (ours.has(tm.UNIT) and theirs.has(tm.UNIT)):
        return ""
    return f"it is {spoken(b)}, and the solution's is {spoken(a)}"


def _by_digits(trial: Trial, reverse: Trial) -> Judgement:
    if trial.outcome is Outcome.HOLDS:
        return Judgement(Agreement.AGREES, "the same value")
    left, right, _ = trial.sides
    gap = np.abs(left - right).max() / max(np.abs(left).max(), np.abs(right).max())
    near = {closeness(trial), closeness(reverse)}
    if Closeness.AGREES in near and gap <= _WIDEST_ROUNDING:
        written = (atom.data for side in trial.goal.reading.sides for atom in side.figures)
        if gap > _WIDEST_DOUBT and any(n.is_whole and n.text.endswith("00") for n in written):
            return not_found("they agree only if the zeros at the end of one come from rounding")
        return Judgement(Agreement.AGREES, "to the digits shown")
    if Closeness.UNSURE in near and gap <= _WIDEST_DOUBT:
        return Judgement(Agreement.AGREES, f"{100 * gap:.2g}% apart, which rounding may explain")
    return Judgement(Agreement.DIFFERS, how_far(trial))


def how_far(trial: Trial) -> str:
    if not trial.ratio:
        return "it has another value"
    factor = 1 / trial.ratio
    if abs(factor + 1) < 0.005:
        return "it has the opposite sign"
    if abs(factor - 1) < 0.1:
        return f"it is {100 * abs(factor - 1):.2g}% off"
    return f"it is {figure(factor, 3)} times the solution's"
