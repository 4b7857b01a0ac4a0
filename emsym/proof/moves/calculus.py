"""Moves of differential calculus: derivatives, values at a point, and extremes."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import sympy as sp

from emsym.algebra import Partial, Quantity, Relation, ValueAt
from emsym.algebra.coordinates import COORDINATES
from emsym.algebra.dimensions import require_balanced
from emsym.algebra.extremes import maximum_on
from emsym.algebra.matrices import as_expression
from emsym.algebra.numeric import evaluate
from emsym.algebra.quantity import common_factor, variables_of
from emsym.algebra.relation import EQUALITIES, Op
from emsym.algebra.spans import Span, Sweep
from emsym.algebra.substitution import substituted
from emsym.algebra.tidying import tidied
from emsym.proof.domains import require_within, without_domain
from emsym.proof.draft import Tidy
from emsym.proof.grounds import INDEPENDENT, fixed_by
from emsym.proof.hypotheses import Kind
from emsym.proof.moving import Moves, both_sides, move, name_value, require_explicit_in
from emsym.proof.results import Evidence, RejectedError
from emsym.proof.stages.calculus import maximum
from emsym.proof.stages.simplifying import substitution


class CalculusMoves(Moves):
    @move
    def differentiate(
        self, equation: Relation, *variables: sp.Symbol, why: str, tidy: Tidy = None
    ) -> Relation:
        def derivative(side: sp.Expr) -> sp.Expr:
            for variable in variables:
                side = Partial(side, variable)
            return side

        return both_sides(self._draft(why, equation), derivative, tidy)

    @move
    def evaluate(
        self, equation: Relation, variable: sp.Symbol, value: Any, *, why: str, tidy: Tidy = None
    ) -> Relation:
        """Both sides at one value of a variable.

        On the edge of the line's region, the result lists that the field is continuous up to there.
        """
        draft = self._draft(why, equation)
        return both_sides(draft, lambda side: ValueAt(side, variable, value), tidy)

    @move
    def at_surface(
        self, condition: Relation, coordinate: sp.Symbol, place: Any, *, why: str
    ) -> Relation:
        """Say where the surface of a boundary condition lies, and take both sides there.

        The condition's normal must lie along `coordinate`. The result lists the place.
        """
        draft = self._draft(why, condition)
        grounds, place = draft.grounds, as_expression(place)
        if coordinate not in grounds.fixed & COORDINATES:
            raise RejectedError(f"{condition} is no condition on a surface across {coordinate}")
        for tie in grounds.of_kind(Kind.DOMAIN, Kind.ASSUMPTION, Kind.CHOICE, Kind.DEFINITION):
            if coordinate in fixed_by(tie):
                raise RejectedError(f"{condition} has its place already, where {tie}")
        if variables_of(place) & INDEPENDENT:
            raise RejectedError(f"the place of a surface is a constant, and {place} is not")
        free = replace(grounds, fixed=grounds.fixed - {coordinate})
        point = Sweep(condition.residual, (coordinate,), Span(((coordinate, place, place),)))
        require_within(condition, free, point, draft.conditions)
        draft.release(condition, lambda _: without_domain(free, point))
        latex = rf"{coordinate.latex}_{{\mathrm{{surface}}}}"
        surface = Quantity(f"{coordinate.name}_surface", latex, coordinate.dimension, real=True)
        draft.suppose(Relation(surface, "=", place), Kind.ASSUMPTION, is_remote=True)
        require_balanced(Relation(coordinate, "=", place))
        left, right = (ValueAt(side, coordinate, place) for side in (condition.lhs, condition.rhs))
        return draft.conclude(Relation(left, draft.sign(), right))

    @move
    def at(self, equation: Relation, name: sp.Symbol, *point: Relation, why: str) -> Relation:
        """Give a name to the value of the right side at a point."""
        draft = self._draft(why, equation, *point)
        sign = draft.sign()
        (value,) = draft.replaced([equation.rhs], [p for p in point if equation.rhs.has(p.lhs)])
        relation = draft.worked(Relation(self._kernel.fresh(name), sign, value))
        name_value(draft, relation)
        return draft.record(relation)[0]

    @move
    def stationary(
        self, equation: Relation, variable: sp.Symbol, *, why: str, tidy: Tidy = None
    ) -> Relation:
        """Go to a value of `variable` at which the right side has no slope. The result lists it."""
        draft = self._draft(why, equation)
        require_explicit_in(draft, equation, variable)
        slope = Relation(0, draft.sign(), Partial(equation.rhs, variable))
        level = draft.worked(slope, tidy)
        draft.show(substitution, slope, (), slope)
        if level.rhs == 0:
            raise RejectedError(f"{equation.rhs} does not vary with {variable}")
        draft.suppose(Relation(level.rhs, "=", 0), Kind.ASSUMPTION)
        draft.fix(variable)
        return draft.record(level)[0]

    @move
    def maximise(
        self, equation: Relation, variable: sp.Symbol, peak: sp.Expr, *, why: str, tidy: Tidy = None
    ) -> Relation:
        """The greatest value of the right side over the bounds of `variable`, named `peak`."""
        draft = self._draft(why, equation)
        require_explicit_in(draft, equation, variable)
        place = maximum_on(equation.rhs, variable, draft.rely_on_conditions(equation.rhs))
        draft.show(maximum, equation, variable, place)
        value = substituted(equation.rhs, {variable: place})
        relation = draft.worked(Relation(self._kernel.fresh(peak), draft.sign(), value), tidy)
        name_value(draft, relation)
        return draft.record(relation)[0]

    @move
    def calculate(self, target: Relation, *values: Relation, digits: int, why: str) -> Relation:
        """Put in values, and round the numerical factor of the right side to `digits` digits."""
        draft = self._draft(why, target, *values)
        if values:
            draft.sign(*values)
        draft.links.append(Evidence("numeric", digits=digits))
        (value,) = draft.replaced([target.rhs], values)
        factors = sp.Mul.make_args(common_factor(tidied(value)))
        number = sp.Mul(*(f for f in factors if f.is_number))
        exact = evaluate(number)
        rounded = sp.N(number, digits)
        if abs(evaluate(rounded) - exact) > abs(exact) * 10.0 ** (1 - digits):
            raise RejectedError("SymPy and mpmath disagree on the value")
        rest = sp.Mul(*(f for f in factors if not f.is_number))
        sign = Op.APPROX if target.op in EQUALITIES else target.op
        return draft.record(Relation(target.lhs, sign, rounded * rest))[0]
