"""Vector operations with no coordinates, by the identities that have a name."""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp

from emsym.algebra import (
    Along,
    Cross,
    Curl,
    Div,
    Dot,
    Grad,
    Laplacian,
)
from emsym.algebra.coordinates import (
    COORDINATES,
    varies_in_space,
)
from emsym.algebra.identities import worked_out
from emsym.algebra.tidying import size, tidied
from emsym.algebra.vectors import OrderedSum, vector_terms
from emsym.proof.stages.sheet import Sheet

#: The most that is worth writing out in an identity, in the units of `size`.
_LONGEST = 20

#: For an operation and that of its last operand: a sentence, and the identity.
_IDENTITIES: dict[tuple[type, type], tuple[str, Callable[..., sp.Expr]]] = {
    (Curl, Curl): ("Expand the curl of a curl.", lambda f: OrderedSum(Grad(Div(f)), -Laplacian(f))),
    (Div, Curl): ("A curl has no divergence.", lambda f: sp.S.Zero),
    (Curl, Grad): ("A gradient has no curl.", lambda f: sp.S.Zero),
    (Div, Cross): (
        "Expand the divergence of a cross product.",
        lambda a, b: OrderedSum(Dot(b, Curl(a)), -Dot(a, Curl(b))),
    ),
    (Curl, Cross): (
        "Expand the curl of a cross product.",
        lambda a, b: OrderedSum(a * Div(b), -b * Div(a), Along(a, b), -Along(b, a)),
    ),
    (Cross, Cross): (
        "Expand the triple product.",
        lambda a, b, c: OrderedSum(Dot(a, c) * b, -Dot(a, b) * c),
    ),
}


def by_identity(node: sp.Expr, sheet: Sheet) -> bool:
    """Write out each identity that applies to an operation, and say whether there was one."""
    *others, last = node.args
    found = False
    for inner, scale in vector_terms(last).items():
        if (entry := _IDENTITIES.get((type(node), type(inner)))) is None:
            continue
        if others:
            inner = inner.func(*map(_direction, inner.args))
        whole = node.func(*map(_direction, others), inner)
        if size(whole) <= _LONGEST and (others or not varies_in_space(scale)):
            why, expanded = entry
            links = sheet.chain(whole, expanded(*whole.args[:-1], *inner.args))
            sheet.write("identity", why, *links)
            found = True
    return found


def by_product_rule(operator: type[Div | Curl], field: sp.Expr, sheet: Sheet) -> None:
    """The divergence or the curl of each term that is a varying scalar times a vector."""
    product = Dot if operator is Div else Cross
    for vector, scale in vector_terms(field).items():
        f = sp.Mul(*filter(varies_in_space, sp.Mul.make_args(scale)))
        if f == 1 or f.is_Add or f in COORDINATES or size(f * vector) > _LONGEST:
            continue
        own = f * operator(vector) if worked_out(operator(vector)) != 0 else 0
        links = sheet.chain(operator(f * vector), OrderedSum(product(Grad(f), vector), own))
        links += sheet.chain(Grad(f), tidied(worked_out(Grad(f))))
        sheet.write("identity", "Use the product rule.", *links)


def _direction(vector: sp.Expr) -> sp.Expr:
    """A vector without its scalar factor, which plays no part in an identity."""
    terms = vector_terms(vector)
    return next(iter(terms)) if len(terms) == 1 else vector
