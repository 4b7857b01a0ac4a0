"""The dimension of an expression."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

import sympy as sp

from emsym.algebra.functions import DecayingRoot
from emsym.algebra.regions import Circulation, Flux, OutwardFlux, VolumeIntegral
from emsym.algebra.relation import EQUALITIES, ORDERINGS, Op, Relation
from emsym.algebra.units import DIMENSIONLESS, LENGTH, Dimension, DimensionError
from emsym.algebra.vectors import (
    Along,
    Between,
    Cross,
    Curl,
    Div,
    Dot,
    Grad,
    Laplacian,
    Norm,
    Partial,
    ValueAt,
)

#: Operations that multiply their operands, with the power of length that each adds.
LENGTH_POWERS = {
    sp.Mul: 0,
    Dot: 0,
    Cross: 0,
    Grad: -1,
    Div: -1,
    Curl: -1,
    Along: -1,
    Laplacian: -2,
    Circulation: 1,
    Flux: 2,
    OutwardFlux: 2,
    VolumeIntegral: 3,
}
_KEEP_DIMENSION = (Norm, sp.Abs, sp.re, sp.im, sp.conjugate, sp.Sum, sp.Limit, sp.Subs)
_IGNORE_DIMENSION = (sp.sign, sp.arg, sp.Heaviside)
_FITS_ANY = (sp.S.Zero, sp.oo, -sp.oo)


def dimension_of(expr: sp.Expr) -> Dimension:
    """Raises DimensionError if terms do not match or a symbol has no dimension."""
    if expr.is_Symbol:
        dimension: Dimension | None = getattr(expr, "dimension", None)
        if dimension is None:
            raise DimensionError(f"{expr} has no unit; declare it as a Quantity that has one")
        return dimension
    if expr.is_Atom:
        return DIMENSIONLESS
    if type(expr) in LENGTH_POWERS:
        total = LENGTH ** LENGTH_POWERS[type(expr)]
        for operand in expr.args:
            total *= dimension_of(operand)
        return total
    if isinstance(expr, sp.Add | sp.Max | sp.Min):
        return _common(expr.args)
    if isinstance(expr, sp.Piecewise):
        return _common(piece for piece, _ in expr.args)
    if expr.is_Pow and expr.exp.is_Rational:
        return dimension_of(expr.base) ** Fraction(expr.exp.p, expr.exp.q)
    if isinstance(expr, DecayingRoot):
        return dimension_of(expr.args[0]) ** Fraction(1, 2)
    if isinstance(expr, Partial):
        return dimension_of(expr.args[0]) / dimension_of(expr.args[1])
    if isinstance(expr, ValueAt | Between):
        _common(expr.args[1:])
        return dimension_of(expr.args[0])
    if isinstance(expr, sp.DiracDelta):
        order = int(expr.args[1]) if expr.args[1:] else 0
        return dimension_of(expr.args[0]) ** (-1 - order)
    if isinstance(expr, sp.Integral):
        total = dimension_of(expr.function)
        for limit in expr.limits:
            total *= _common(limit)
        return total
    if isinstance(expr, _KEEP_DIMENSION):
        return dimension_of(expr.args[0])
    if isinstance(expr, (sp.atan2, *_IGNORE_DIMENSION)):
        _common(expr.args[:1] if isinstance(expr, _IGNORE_DIMENSION) else expr.args)
    else:
        _require_numbers(expr)
    return DIMENSIONLESS


def _require_numbers(function: sp.Expr) -> None:
    for argument in function.args:
        if (found := dimension_of(argument)) != DIMENSIONLESS:
            name = "a power" if function.is_Pow else type(function).__name__
            raise DimensionError(f"the argument of {name} is in {found}, not a pure number")


def _common(terms: Iterable[sp.Expr]) -> Dimension:
    found = list(dict.fromkeys(dimension_of(term) for term in terms if term not in _FITS_ANY))
    if len(found) > 1:
        raise DimensionError(f"a term in {found[0]} is added to a term in {found[1]}")
    return found[0] if found else DIMENSIONLESS


def require_balanced(relation: Relation) -> None:
    """Raises DimensionError unless the two sides can be compared."""
    if (entries := relation.entries()) != [relation]:
        for entry in entries:
            require_balanced(entry)
        return
    left, right = dimension_of(relation.lhs), dimension_of(relation.rhs)
    compared = relation.op in {*EQUALITIES, *ORDERINGS, Op.UNEQUAL}
    if compared and left != right and not {relation.lhs, relation.rhs} & set(_FITS_ANY):
        raise DimensionError(f"the left side is {_in(left)}, the right side {_in(right)}")


def _in(dimension: Dimension) -> str:
    return "a pure number" if dimension == DIMENSIONLESS else f"in {dimension}"
