"""A counterexample in values that a laboratory could have, each with its unit.

The equality test refutes a claim at numbers near one, such as ε = 1.991. Here the same problem is
posed again, and both sides are evaluated at round physical values within the result's regime.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import sympy as sp

from emsym.algebra import Quantity, Relation
from emsym.algebra.components import UnsupportedError
from emsym.algebra.constraints import Problem, as_equation, pose
from emsym.algebra.coordinates import frame_for, r
from emsym.algebra.dimensions import dimension_of
from emsym.algebra.equality import Witness, number_text
from emsym.algebra.numeric import Evaluator, NoValueError
from emsym.algebra.relation import Op
from emsym.algebra.sampling import meets
from emsym.algebra.units import DIMENSIONLESS, Dimension, DimensionError
from emsym.algebra.vectors import Norm, ShapeError, is_vector
from emsym.proof.recipes import COURSE
from emsym.proof.views import View

#: Values by unit. The first of each belong together: a wave of about 3 m in air.
_TYPICAL = {
    Dimension.parse(unit): [sp.Rational(value) for value in values.split()]
    for unit, values in {
        "1": "0.5 2 0.25 4",
        "m": "1 0.5 0.2 2 0.1 10 100",
        "m^3": "1e-6",
        "s": "1e-6 2e-6",
        "rad/s": "6e8 6e6",
        "1/m": "2 1 3 5",
        "F/m": "8.854e-12 2e-11 7e-10",
        "H/m": "1.257e-6",
        "S/m": "0.01 4 5.8e7",
        "Ω": "377 250 50",
        "V/m": "1 2 5",
        "A/m": "0.01 0.02",
        "A/m^2": "0.01 0.02 0.05",
        "A/(m s)": "1e6 2e6",
        "V/(m s)": "1e9 2e9",
        "T": "1e-6 2e-6",
        "T m": "1e-9 2e-9",
    }.items()
}
_OTHERWISE = [sp.Integer(n) for n in (1, 2, 5)]
_DISTANCES = [sp.Integer(n) for n in (10, 100, 1)]
_ANGLES = [sp.rad(degrees) for degrees in (30, 60, 45, 120, 150)]
_RELATIVE_PERMITTIVITIES = [sp.Rational(9, 4), sp.Integer(4)]
#: No medium has much less than the vacuum's.
_LEAST = {Dimension.parse("F/m"): 8.8e-12, Dimension.parse("H/m"): 1.2e-6}
_TRIALS = 200
#: A ratio up to this is much less than one.
_SMALL = sp.Rational(1, 10)
#: Sides that differ by less are told apart only if no better point is found.
_PLAIN_GAP, _LEAST_GAP = 1e-2, 1e-7
#: The volume of the one point that stands for an arbitrary region.
SMALL_VOLUME = Quantity("small_volume", r"\Delta V", "m^3", "volume", positive=True)

Point = dict[sp.Symbol, sp.Expr]


@dataclass(frozen=True)
class Refuted:
    """A claim that fails where the `view` holds; or one that `can_hold`, though it was denied."""

    claim: Relation
    view: View
    can_hold: bool = False
    #: Whether its sides are the derived bound and the printed one.
    of_bounds: bool = False


@dataclass(frozen=True)
class PhysicalWitness(Witness):
    """The keys of `point` are the author's quantities, or their components and derivatives."""

    #: Of the left side and the right. None for one whose terms do not match.
    units: tuple[str | None, str | None] = (None, None)
    #: For vectors, the direction of the component that is compared, or the two that it may be.
    axes: tuple[sp.Expr, ...] = ()
    #: Whether further components and derivatives are zero, and left out of `point`.
    has_zeros: bool = False
    of_bounds: bool = False

    def __str__(self) -> str:
        sides = (
            f"{side} {unit or ''}".strip()
            for side, unit in zip(self.sides(), self.units, strict=True)
        )
        values = ", ".join(
            f"{name} = {number_text(value, 4)} {unit_of(name)}".strip()
            for name, value in self.point.items()
        )
        values += ", and other components zero" * self.has_zeros
        return (
            f"{' against '.join(sides)} at {values}".removesuffix(" at ")
            if self.has_sides
            else values
        )


def unit_of(expr: sp.Expr) -> str:
    """Empty for a pure number. Raises DimensionError if the terms do not match."""
    unit = expr.unit if isinstance(expr, Quantity) and expr.unit else str(dimension_of(expr))
    return "" if unit == "1" else unit


def physical_witness(refuted: Refuted, regime: Sequence[Relation]) -> PhysicalWitness | None:
    """None if some unknown has no name or no unit, or if no such point is found."""
    with suppress(UnsupportedError, DimensionError, ShapeError):
        search = _Search(refuted, regime)
        return search.witness() if search.is_sound else None
    return None


def _as_bound(condition: Relation) -> Relation:
    sides = [Norm(s) if is_vector(s) else sp.Abs(s) for s in (condition.lhs, condition.rhs)]
    small, large = sides if condition.op is Op.MUCH_LESS else reversed(sides)
    return Relation(small, "≤", _SMALL * large)


class _Search:
    def __init__(self, refuted: Refuted, regime: Sequence[Relation]) -> None:
        self._refuted, claim = refuted, refuted.claim
        bounds = [_as_bound(c) for c in regime if c.op in (Op.MUCH_LESS, Op.MUCH_GREATER)]
        equation = as_equation(claim) if refuted.can_hold else None
        wanted = [Relation(0, "=", equation.residual)] if equation else []
        problem = pose(claim.lhs, claim.rhs, bounds, [*wanted, *refuted.view])
        problem.impose_equations()
        self.is_sound = not (problem.equations or problem.contradictory)
        self.is_sound &= problem.refutable or refuted.can_hold
        self._problem = _at_one_point(problem)
        self._names = problem.as_written()
        self._constants: Mapping[sp.Expr, sp.Expr] = import_module(f"{COURSE}.constants").CONSTANTS
        sides = [side for pair in self._problem.pairs for side in pair]
        shown = [*problem.solved.values()] if refuted.can_hold else sides
        self._relevant = set().union(*(expr.free_symbols for expr in shown))
        others = (e.free_symbols for e in (*problem.solved.values(), *problem.conditions))
        self._free = sorted(self._relevant.union(*others), key=str)
        # A function that is taken at just one place, such as F(sin θ), goes by its own letter.
        for quantity in set().union(*(line.free_symbols for line in (claim, *refuted.view))):
            places = [s for s in self._free if s.name.startswith(f"{quantity.name}(")]
            self._names |= {places[0]: quantity} if len(places) == 1 else {}

    def witness(self) -> PhysicalWitness | None:
        best, widest = None, _LEAST_GAP
        for point in self._points():
            if (gap := self._gap(point)) > widest:
                best, widest = point, gap
            if widest > _PLAIN_GAP:
                break
        if best is None:
            return None
        # The fewer and the more usual its numbers are, the easier it is to check by hand.
        simpler = [(s, self._choices(s)[0]) for s in self._free]
        simpler += [(s, sp.S.Zero) for s in reversed(self._free) if self._is_component(s)]
        for symbol, value in simpler:
            if self._gap(best | {symbol: value}) >= min(widest, _PLAIN_GAP):
                best = best | {symbol: value}
        return self._described(best)

    def _name(self, symbol: sp.Symbol) -> sp.Expr:
        return self._names.get(symbol, symbol)

    def _is_component(self, symbol: sp.Symbol) -> bool:
        return not self._name(symbol).is_Symbol

    def _choices(self, symbol: sp.Symbol) -> list[sp.Expr]:
        if symbol in self._constants:
            return [self._constants[symbol].xreplace(self._constants)]
        name = self._name(symbol)
        values = _TYPICAL.get(dimension_of(name), _OTHERWISE)
        if getattr(name, "unit", "") == "rad":
            values = _ANGLES
        elif symbol == r:
            values = _DISTANCES
        elif symbol.is_integer:
            values = _OTHERWISE
        elif "permittivity" in getattr(name, "description", "") and not unit_of(name):
            values = _RELATIVE_PERMITTIVITIES
        if symbol.is_nonpositive or Relation(symbol, "<", 0) in self._problem.conditions:
            values = [-value for value in values]
        low, high = getattr(symbol, "bounds", None) or (-sp.oo, sp.oo)
        return [value for value in values if low < value < high] or [(low + high) / 2]

    def _points(self) -> Iterator[Point]:
        """The usual values first, with a different one for each quantity of a kind."""
        choices = {symbol: self._choices(symbol) for symbol in self._free}
        lists = list(choices.values())
        yield {
            symbol: values[lists[:index].count(values) % len(values)]
            for index, (symbol, values) in enumerate(choices.items())
        }
        chance = random.Random(0)
        for trial in range(_TRIALS):
            # At first most keep their usual value, so that they still belong together.
            yield {
                symbol: chance.choice(values)
                if chance.random() < 0.3 + trial / _TRIALS
                else values[0]
                for symbol, values in choices.items()
            }

    def _evaluator(self, point: Point) -> Evaluator:
        return Evaluator({symbol: float(value) for symbol, value in point.items()})

    def _gap(self, point: Point) -> float:
        """How far the sides differ, relative to their size. Zero at a point that is not allowed."""
        at = self._evaluator(point)
        try:
            if not all(meets(at, condition) for condition in self._problem.conditions):
                return 0
            for symbol, value in self._problem.solved.items():
                size, least = (
                    abs(at(value)),
                    _LEAST.get(getattr(symbol, "dimension", DIMENSIONLESS), 0),
                )
                vanishes_by_chance = not size and value != 0 and not self._is_component(symbol)
                if size < least or vanishes_by_chance:
                    return 0
            if self._refuted.can_hold:
                # Vectors that are zero are parallel too, but show nothing.
                sides = zip(*self._problem.pairs, strict=True)
                return float(
                    self._refuted.claim.op is Op.EQUAL or all(any(map(at, s)) for s in sides)
                )
            return max(_relative(at(a), at(b)) for a, b in self._problem.pairs)
        except (NoValueError, ArithmeticError):
            return 0

    def _described(self, point: Point) -> PhysicalWitness:
        at, problem = self._evaluator(point), self._problem
        solved = {s: v for s, v in problem.solved.items() if v.free_symbols & self._relevant}
        needed = self._relevant.union(*(value.free_symbols for value in solved.values()))
        exprs = {symbol: symbol for symbol in self._free if symbol in needed} | solved
        values = {self._name(symbol): complex(at(expr)) for symbol, expr in exprs.items()}
        shown = {name: value for name, value in values.items() if value or name.is_Symbol}
        for name in shown:
            unit_of(name)
        gaps = [_relative(at(a), at(b)) for a, b in problem.pairs]
        index = gaps.index(max(gaps))
        left, right = problem.pairs[index]
        return PhysicalWitness(
            shown,
            complex(at(left)),
            complex(at(right)),
            not self._refuted.can_hold,
            _units_of_sides(self._refuted.claim),
            _axes(self._refuted)[index] if len(gaps) > 1 else (),
            len(shown) < len(values),
            self._refuted.of_bounds,
        )


def _axes(refuted: Refuted) -> list[tuple[sp.Expr, ...]]:
    """The claim was posed in its own frame, or in that of the equations that bear on it."""
    sides = [side for line in (refuted.claim, *refuted.view) for side in (line.lhs, line.rhs)]
    pairs = zip(frame_for(*sides[:2]).basis, frame_for(*sides).basis, strict=True)
    return [tuple(dict.fromkeys(pair)) for pair in pairs]


def _relative(left: Any, right: Any) -> float:
    return float(abs(left - right) / max(abs(left), abs(right))) if left != right else 0.0


def _units_of_sides(equation: Relation) -> tuple[str | None, str | None]:
    def unit(side: sp.Expr, other: sp.Expr) -> str | None:
        with suppress(DimensionError):
            return unit_of(other if side == 0 else side)
        return None

    left, right = unit(equation.lhs, equation.rhs), unit(equation.rhs, equation.lhs)
    are_alike = left and right and dimension_of(equation.lhs) == dimension_of(equation.rhs)
    return left, left if are_alike else right


def _at_one_point(problem: Problem) -> Problem:
    """Two weighted points stand for an arbitrary volume. One small volume is easier to picture."""
    weights = {
        sp.Symbol("VolumeIntegral1.weight", positive=True): SMALL_VOLUME,
        sp.Symbol("VolumeIntegral2.weight", positive=True): sp.S.Zero,
    }
    problem.pairs = [(a.xreplace(weights), b.xreplace(weights)) for a, b in problem.pairs]
    return problem
