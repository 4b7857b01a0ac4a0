"""Judge one printed claim against what a derivation has established."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

import sympy as sp

from emsym.algebra import Relation, decide
from emsym.algebra.asymptotics import Scaling, remainder_order
from emsym.algebra.components import UnsupportedError
from emsym.algebra.constraints import as_equation, bind, pose
from emsym.algebra.coordinates import BASIS, COORDINATES
from emsym.algebra.dimensions import dimension_of, require_balanced
from emsym.algebra.equality import Outcome, Witness
from emsym.algebra.identities import worked_out
from emsym.algebra.integrals import integrated
from emsym.algebra.numeric import Evaluator, NoValueError
from emsym.algebra.relation import EQUALITIES, ORDERINGS, Op
from emsym.algebra.sampling import meets, points
from emsym.algebra.substitution import substituted
from emsym.algebra.units import BASE_UNITS, DimensionError
from emsym.algebra.vectors import ShapeError, same_shape
from emsym.latex.printer_order import is_unit
from emsym.proof.views import View
from emsym.proof.witnesses import Refuted

_DENIES = {
    Op.UNEQUAL: Op.EQUAL,
    Op.NOT_PARALLEL: Op.PARALLEL,
    Op.NOT_PERPENDICULAR: Op.PERPENDICULAR,
}
_TRIALS = 40
DIFFERENT = "the two sides differ"


@dataclass(frozen=True)
class Judgement:
    outcome: Outcome
    reason: str = ""
    witness: Witness | None = None
    #: What the witness is a counterexample to.
    refuted: Refuted | None = None


AGREES = Judgement(Outcome.HOLDS)


def judge(
    claim: Relation,
    views: Sequence[View],
    tolerance: float = 0.0,
    approximations: Sequence[tuple[Scaling, Fraction]] = (),
) -> Judgement:
    """A claim holds if it holds in some view, and fails only if it fails in all.

    `tolerance` is the relative rounding of a printed number.
    """
    try:
        same_shape(claim.lhs, claim.rhs)
    except ShapeError as error:
        return misshapen([claim], views[0], str(error))
    try:
        require_balanced(claim)
    except DimensionError as error:
        return _unbalanced(claim, views[0], str(error))
    found = []
    for view in views:
        try:
            found.append(_in_view(_unitless(claim), list(map(_unitless, view)), tolerance))
        except (UnsupportedError, NoValueError) as error:
            found.append(Judgement(Outcome.UNDECIDED, str(error)))
        if found[-1] == AGREES:
            return AGREES
    for scaling, order in approximations if claim.op is Op.APPROX else ():
        with suppress(UnsupportedError):
            # An approximation that differs from the derived one may be just as good.
            exact = _with_values(claim, views[-1]).map(worked_out)
            measured = remainder_order(exact.lhs, exact.rhs, scaling)
            if measured is None or measured >= order:
                return AGREES
            if measured > 0:
                reason = (
                    f"its relative error is of order {measured}, and should be of order {order}"
                )
                found[0] = replace(found[0], reason=reason)
    return next((j for j in found if j.outcome is Outcome.UNDECIDED), found[0])


def _unitless(relation: Relation) -> Relation:
    units = {symbol: sp.S.One for symbol in relation.free_symbols if is_unit(symbol)}
    return relation.map(lambda side: side.xreplace(units)) if units else relation


def misshapen(claims: Sequence[Relation], view: View, reason: str) -> Judgement:
    """A claim of the wrong shape fails. In its witness, even the sizes on its axis differ."""
    for claim in claims:
        valued = _with_values(claim, view)
        axes = dict.fromkeys(valued.free_symbols & BASIS, sp.S.One)
        flat = Relation(valued.lhs.xreplace(axes), valued.op, valued.rhs.xreplace(axes))
        if len(axes) == 1 and (witness := _witness_or_none(flat, [])):
            return Judgement(Outcome.FAILS, reason, witness, Refuted(flat, []))
    return Judgement(Outcome.FAILS, reason)


def _witness_or_none(claim: Relation, view: View) -> Witness | None:
    try:
        return decide(claim.lhs, claim.rhs, given=view, prove=False).witness
    except ShapeError:
        return None


def _unbalanced(claim: Relation, view: View, reason: str) -> Judgement:
    """An equation is refuted as it stands. An inequality is shown to depend on the unit."""
    if claim.op in EQUALITIES:
        return Judgement(Outcome.FAILS, reason, _witness_or_none(claim, view), Refuted(claim, view))
    with suppress(DimensionError):
        excess = dimension_of(claim.lhs) / dimension_of(claim.rhs)
        unit, power = next(pair for pair in zip(BASE_UNITS, excess.powers, strict=True) if pair[1])
        reason += (
            f", so sides that are equal would differ if the unit {unit} were 100 times smaller"
        )
        return Judgement(Outcome.FAILS, reason, Witness({}, 100.0 ** float(power), 1))
    return Judgement(Outcome.FAILS, reason)


def _with_values(claim: Relation, view: View) -> Relation:
    values, _, _ = bind([e for e in map(as_equation, view) if e], set(COORDINATES | BASIS))
    return claim.map(lambda side: substituted(side, values))


def _in_view(claim: Relation, view: View, tolerance: float) -> Judgement:
    if claim.op in _DENIES:
        return _never(Relation(claim.lhs, _DENIES[claim.op], claim.rhs), view)
    if claim.op in ORDERINGS:
        return _ordering(claim, view, tolerance)
    if claim.op is Op.PROPORTIONAL:
        ratio = _with_values(claim, view).lhs / claim.rhs
        doubled = substituted(ratio, {symbol: 2 * symbol for symbol in claim.rhs.free_symbols})
        return _equal(Relation(abs(doubled), "=", abs(ratio)), view, 0)
    equation = as_equation(claim)
    if equation is None:
        return AGREES if claim in view else Judgement(Outcome.UNDECIDED, "no such limit is taken")
    return _equal(equation, view, tolerance)


def _equal(claim: Relation, view: View, tolerance: float) -> Judgement:
    if claim.lhs.has(sp.Integral, sp.Sum) or claim.rhs.has(sp.Integral, sp.Sum):
        # Of a transform pair, only the direction that the claim is about may be put in.
        same = [relation for relation in view if relation.lhs == claim.lhs]
        plain = [relation for relation in view if not relation.rhs.has(sp.Integral)]
        if any(
            decide(claim.lhs, claim.rhs, given=[r, *plain], prove=False).holds
            for r in same
            if _is_formal(r)
        ):
            return AGREES
        # The table is quicker than quadrature, and reaches integrals that only just converge.
        with suppress(UnsupportedError):
            claim = _with_values(claim, view).map(lambda side: integrated(side, []))
    else:
        # An integral of an arbitrary function says nothing about values at a point.
        view = [r for r in view if r.lhs.is_Symbol or r.lhs == claim.lhs or not _is_formal(r)]
    decision = decide(claim.lhs, claim.rhs, given=view, prove=False)
    if decision.fails and tolerance:
        # A rounded number multiplies the whole side, so the sides differ by one constant factor.
        assert decision.witness is not None
        ratio = decision.witness.left / (decision.witness.right or 1)
        valued = _with_values(claim, view)
        if abs(ratio - 1) <= tolerance and sp.cancel(valued.lhs / valued.rhs).is_number:
            return AGREES
    if decision.holds:
        return AGREES
    reason = decision.reason or DIFFERENT
    return Judgement(decision.outcome, reason, decision.witness, Refuted(claim, view))


def _is_formal(relation: Relation) -> bool:
    """Whether it has integrals, all of arbitrary functions, so that none needs quadrature."""
    integrals = relation.rhs.atoms(sp.Integral)
    return bool(integrals) and all(
        any(getattr(s, "depends", ()) for s in integral.function.free_symbols)
        for integral in integrals
    )


def _never(denied: Relation, view: View) -> Judgement:
    """Whether no solution of the derived equations has the property that the claim denies."""
    equation = as_equation(denied)
    assert equation is not None
    problem = pose(equation.lhs, equation.rhs, (), [Relation(0, "=", equation.residual), *view])
    problem.impose_equations()
    if problem.contradictory:
        return AGREES
    if problem.equations:
        return Judgement(Outcome.UNDECIDED, "a derived equation could not be solved")
    for point in points(list(problem.solved.values()), problem.conditions, 1):
        values = {name: Evaluator(point)(value) for name, value in problem.solved.items()}
        witness = Witness(
            {s: complex(v) for s, v in {**point, **values}.items()}, 0, 0, has_sides=False
        )
        reason = "the derived equations allow what it rules out"
        return Judgement(Outcome.FAILS, reason, witness, Refuted(denied, view, can_hold=True))
    return Judgement(Outcome.UNDECIDED, "no solution was found, and none was ruled out")


def _ordering(claim: Relation, view: View, tolerance: float) -> Judgement:
    """A bound must be the derived one. Any other inequality must follow from what is derived."""
    equations = [relation for relation in view if as_equation(relation)]
    bounds = [r for r in view if ORDERINGS.get(r.op) == ORDERINGS[claim.op]]
    for bound in (b for b in bounds if b.lhs == claim.lhs):
        found = _equal(Relation(bound.rhs, "=", claim.rhs), equations, tolerance)
        return replace(found, refuted=found.refuted and replace(found.refuted, of_bounds=True))
    for bound in bounds:
        sides = (Relation(bound.lhs, "=", claim.lhs), Relation(bound.rhs, "=", claim.rhs))
        if all(_equal(s, equations, 0) == AGREES for s in sides):
            return AGREES
    if claim.op in (Op.MUCH_LESS, Op.MUCH_GREATER):
        return Judgement(Outcome.UNDECIDED, "no such condition is derived")
    problem = pose(claim.lhs, claim.rhs, (), view)
    problem.impose_equations()
    ((left, right),) = problem.pairs
    tested = Judgement(Outcome.UNDECIDED, "no point meets the assumptions")
    for point in points([left, right], problem.conditions, _TRIALS):
        at = Evaluator(point)
        if not meets(at, Relation(left, claim.op, right)):
            shown = {symbol: complex(value) for symbol, value in point.items()}
            witness = Witness(shown, complex(at(left)), complex(at(right)))
            if problem.equations:
                return Judgement(Outcome.UNDECIDED, "a derived equation could not be solved")
            return Judgement(Outcome.FAILS, "the inequality does not follow", witness)
        tested = AGREES
    return tested
