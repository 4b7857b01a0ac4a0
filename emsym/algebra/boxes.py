"""Integrals over regions, done exactly for polynomial fields on a box, with no integral theorem."""

from __future__ import annotations

import random
from collections.abc import Iterable

import sympy as sp

from emsym.algebra.components import components_of
from emsym.algebra.coordinates import CARTESIAN, SPACE, x, x_hat, y, z
from emsym.algebra.quantity import Quantity
from emsym.algebra.regions import REGIONS, Circulation, Flux, OutwardFlux
from emsym.algebra.vectors import Partial

#: The box reaches from the origin to this corner. The open surface is its face x = 0.
CORNER = dict(zip(SPACE, sp.symbols("width depth height", positive=True), strict=True))
FACE_NORMAL = x_hat


def polynomial_fields(fields: Iterable[Quantity]) -> dict[sp.Expr, sp.Expr]:
    """A seeded quadratic polynomial for each component of each field."""
    chance = random.Random(0)

    def polynomial(variables: tuple[sp.Symbol, ...]) -> sp.Expr:
        return sp.Mul(*(1 + sum(chance.randint(1, 9) * v for v in variables) for _ in range(2)))

    return {
        field: sum(
            polynomial(field.depends) * u for u in (CARTESIAN.basis if field.vector else [1])
        )
        for field in sorted(fields, key=str)
    }


def on_box(expr: sp.Expr) -> sp.Expr:
    """The value of a scalar made of region integrals of polynomials."""
    expr = expr.replace(lambda e: isinstance(e, REGIONS), _value)
    return sp.expand(expr.replace(Partial, sp.diff))


def _over(f: sp.Expr, *axes: sp.Symbol) -> sp.Expr:
    for axis in axes:
        f = _across(sp.Poly(f, axis).integrate().as_expr(), axis)
    return f


def _across(f: sp.Expr, axis: sp.Symbol) -> sp.Expr:
    return f.xreplace({axis: CORNER[axis]}) - f.xreplace({axis: sp.S.Zero})


def boundary_parts(integral: Circulation | OutwardFlux) -> tuple[sp.Expr, ...]:
    """The shares of the top, the bottom and the rest of the boundary."""
    f = components_of(integral.args[0], CARTESIAN)
    if isinstance(integral, OutwardFlux):
        level = _over(f[2], x, y)
        rest = _over(_across(f[0], x), y, z) + _over(_across(f[1], y), x, z)
    else:
        level = -_over(f[1], y).xreplace({x: sp.S.Zero})
        rest = _over(_across(f[2], y), z).xreplace({x: sp.S.Zero})
    return level.xreplace({z: CORNER[z]}), -level.xreplace({z: sp.S.Zero}), rest


def _value(integral: sp.Expr) -> sp.Expr:
    if isinstance(integral, Circulation | OutwardFlux):
        return sp.Add(*boundary_parts(integral))
    f = components_of(integral.args[0], CARTESIAN)
    if isinstance(integral, Flux):
        return _over(f[0].xreplace({x: sp.S.Zero}), y, z)
    return _over(f[0], x, y, z)
