"""Questions about a relation and its quantities, and small changes to them."""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra.quantity import Quantity
from emsym.algebra.regions import REGIONS
from emsym.algebra.relation import Relation
from emsym.algebra.units import Dimension
from emsym.algebra.vectors import (
    Along,
    Cross,
    Curl,
    Div,
    Dot,
    Grad,
    Laplacian,
    Norm,
    Partial,
)
from emsym.errors import EmsymError
from emsym.latex.reader import letter_key
from emsym.latex.tree import Letter

NABLAS = (Curl, Div, Grad, Laplacian, Along)
OPERATORS = (*NABLAS, Partial, *REGIONS, sp.Integral, sp.Sum)
AXES = {unit: q for f in co.FRAMES for unit, q in zip(f.basis, f.coordinates, strict=True)}
FIELD_UNITS = ("V", "V/m", "T", "A/m", "T m", "N")


def quantities_of(relation: Relation) -> list[Quantity]:
    return sorted(sp.Tuple(relation.lhs, relation.rhs).atoms(Quantity) - co.BASIS, key=str)


def has_unit(expr: sp.Expr, *units: str) -> bool:
    return isinstance(expr, Quantity) and expr.dimension in [*map(Dimension.parse, units)]


def has(relation: Relation, *kinds: object) -> bool:
    return bool(relation.lhs.has(*kinds) or relation.rhs.has(*kinds))


def letter_of(quantity: Quantity) -> Letter:
    try:
        found = letter_key(quantity.latex)
    except EmsymError:  # The checker cannot read such a law back either.
        found = None
    return found if isinstance(found, Letter) else Letter(quantity.latex)


def respelled(
    quantity: Quantity, *, vector: bool, sub: str | None = None, prefix: str = ""
) -> Quantity:
    name = letter_of(quantity)
    name = name._replace(sub=name.sub if sub is None else sub, prefix=prefix or name.prefix)
    name = name._replace(marks=name.marks - {"vec"} | ({"vec"} if vector else set()))
    return Quantity(str(name), str(name), quantity.dimension, vector=vector)


def mapped(relation: Relation, change: Callable[[sp.Expr], sp.Expr]) -> Relation:
    return Relation(change(relation.lhs), relation.op, change(relation.rhs))


def replaced(relation: Relation, values: dict[sp.Expr, sp.Expr]) -> Relation:
    return mapped(relation, lambda side: side.xreplace(values))


def without(side: sp.Expr, unwanted: Callable[[sp.Expr], bool]) -> sp.Expr:
    return sp.Add(*(term for term in sp.Add.make_args(side) if not unwanted(term)))


def is_linear(relation: Relation) -> bool:
    """Whether it relates derivatives of fields, with no products of them."""
    return has(relation, *NABLAS, Partial) and not has(relation, Dot, Cross, Norm, sp.Function)


def is_algebraic(relation: Relation) -> bool:
    return not has(relation, *OPERATORS, sp.I, sp.conjugate)


def length_of(vector: Quantity) -> sp.Expr:
    if vector == co.position:
        return co.r
    return sp.S.One if vector.unit_length else respelled(vector, vector=False)
