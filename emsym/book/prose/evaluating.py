"""The value of a result that has no numeric function."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from importlib import import_module

import sympy as sp

from emsym.algebra import Quantity, Relation
from emsym.algebra.coordinates import BASIS, FRAMES
from emsym.algebra.dimensions import dimension_of
from emsym.algebra.relation import EQUALITIES, ORDERINGS, Op
from emsym.book.prose.amounts import Amount
from emsym.book.prose.records import ProseError
from emsym.formulas.runtime.definition import Parameter
from emsym.proof.recipes import COURSE
from emsym.proof.results import Result

#: Gives the value that the text has for a parameter, if it has one.
Lookup = Callable[[Parameter], complex | None]

#: A ratio up to this counts as much less than one, as it does for the numeric functions.
_SMALL = 0.1 + 1e-12


def value_of(result: Result, wanted: str | None, lookup: Lookup) -> Amount:
    """`wanted` names a quantity or counts a formula from 1. With none, the result has just one."""
    formulas = [entry for relation in result.relations for entry in relation.entries()]
    values = _Values(result, formulas, lookup)
    if wanted is None and len(formulas) > 1:
        raise ProseError(f"it has {len(formulas)} formulas: choose one, as in {result.name}.1")
    if wanted is None or wanted.isdecimal():
        if not 1 <= int(wanted or 1) <= len(formulas):
            raise ProseError(f"it has no formula {wanted}")
        formula = formulas[int(wanted or 1) - 1]
        value, unit = values.put_in(formula.rhs, formula.lhs), _unit_of(formula)
    else:
        quantity = _named(wanted, formulas)
        value, unit = values.solve_for(quantity), _unit(quantity)
    values.require_conditions()
    return Amount(_number(value), unit, result.name)


class _Values:
    """Finds each quantity once: in the text, among the constants, or by the result's own lines."""

    def __init__(self, result: Result, formulas: list[Relation], lookup: Lookup) -> None:
        self.result, self.formulas, self.lookup = result, formulas, lookup
        self.constants = import_module(f"{COURSE}.constants").CONSTANTS
        self.known: dict[sp.Expr, sp.Expr] = {}

    def put_in(self, expr: sp.Expr, *unknown: sp.Expr) -> sp.Expr:
        for quantity in sorted(expr.free_symbols - BASIS - {*unknown}, key=str):
            if quantity not in self.known:
                self.known[quantity] = self._find(quantity, unknown)
        return expr.xreplace(self.known)

    def _find(self, quantity: Quantity, unknown: tuple[sp.Expr, ...]) -> sp.Expr:
        if quantity in self.constants:
            return self.put_in(self.constants[quantity])
        given = self.lookup(Parameter(quantity.name, _unit(quantity)))
        if given is not None:
            value = _exact(given.real) + sp.I * _exact(given.imag)
            if not _in_range(quantity, value):
                raise ProseError(f"{given} is outside the range of {quantity.name}")
            return value
        for formula in self.formulas:
            if formula.lhs == quantity and formula.op in EQUALITIES:
                return self.put_in(formula.rhs, quantity, *unknown)
        raise ProseError(f"it needs {quantity.name}, the {quantity.description}")

    def solve_for(self, quantity: Quantity) -> sp.Expr:
        """By the formula that has it on the left, or else the first with no other unknown."""
        holding = [formula for formula in self.formulas if quantity in formula.symbols]
        *others, last = [f for f in holding if f.lhs == quantity] or holding
        for formula in others:
            with suppress(ProseError):
                return self._solve(formula, quantity)
        return self._solve(last, quantity)

    def _solve(self, formula: Relation, quantity: Quantity) -> sp.Expr:
        if formula.lhs == quantity and not formula.rhs.has(quantity):
            return self.put_in(formula.rhs, quantity)
        try:
            roots = sp.solve(self.put_in(formula.residual, quantity), quantity)
        except NotImplementedError:
            raise ProseError(f"cannot solve it for {quantity.name}") from None
        roots = [root for root in roots if _in_range(quantity, root)]
        if len(roots) != 1:
            raise ProseError(f"it gives {len(roots)} values of {quantity.name}, not one")
        self.known[quantity] = roots[0]
        return roots[0]

    def require_conditions(self) -> None:
        """Those of its regime and its inequalities which the values decide."""
        for condition in (*self.result.regime, *self.result.assumptions):
            if condition.op not in ORDERINGS or not condition.symbols <= self.known.keys():
                continue
            left, right = (side.xreplace(self.known) for side in (condition.lhs, condition.rhs))
            is_real = left.is_extended_real and right.is_extended_real
            if is_real and not _is_ordered(left, condition.op, right):
                raise ProseError(f"it holds only for {condition}")


def _exact(number: float) -> sp.Expr:
    """A whole number must be known as one, to serve as an index."""
    return sp.Integer(number) if number % 1 == 0 else sp.Float(number)


def _is_ordered(left: sp.Expr, op: Op, right: sp.Expr) -> bool:
    small, large = (left, right) if ORDERINGS[op] < 0 else (right, left)
    if op in (Op.MUCH_LESS, Op.MUCH_GREATER):
        return bool(abs(small) <= _SMALL * abs(large))
    return bool(small < large if op in (Op.LESS, Op.GREATER) else small <= large)


def _named(name: str, formulas: list[Relation]) -> Quantity:
    quantities: dict[str, Quantity] = {q.name: q for f in formulas for q in f.symbols}
    if name not in quantities:
        raise ProseError(f"it has no quantity {name}, only {', '.join(sorted(quantities))}")
    return quantities[name]


def _in_range(quantity: Quantity, value: sp.Expr) -> bool:
    if quantity.bounds and not (
        value.is_real and quantity.bounds[0] <= value <= quantity.bounds[1]
    ):
        return False
    kinds = ("real", "positive", "integer")
    return all(getattr(value, f"is_{k}") for k in kinds if getattr(quantity, f"is_{k}"))


def _unit(quantity: Quantity) -> str:
    return "" if quantity.unit == "1" else quantity.unit


def _unit_of(formula: Relation) -> str:
    if isinstance(formula.lhs, Quantity):
        return _unit(formula.lhs)
    unit = str(dimension_of(formula.lhs))
    return "" if unit == "1" else unit


def _number(value: sp.Expr) -> complex:
    """A vector gives its length."""
    if directions := value.free_symbols & BASIS:
        if not any(directions <= set(frame.basis) for frame in FRAMES):
            raise ProseError("its value mixes the unit vectors of two frames")
        return complex(sum(abs(_number(value.diff(unit))) ** 2 for unit in directions) ** 0.5)
    try:
        return complex(value.doit().evalf(17))
    except TypeError:
        raise ProseError(f"its value is not a number, but {value}") from None
