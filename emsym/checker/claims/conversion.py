"""What the LaTeX reader gives, as terms."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra import regions, vectors, written
from emsym.algebra.units import BASE_UNITS
from emsym.checker.claims import terms as tm
from emsym.checker.claims.terms import Op, Term, UnsupportedError, term
from emsym.latex.constructs import Construct
from emsym.latex.meaning import OMITTED_VECTOR, is_vector
from emsym.latex.opaque import Opaque
from emsym.latex.tree import Letter

#: Stands beside a figure in decibels, which is a quantity of its own type.
DECIBEL = sp.Symbol("decibel", positive=True)

_OPERATIONS: dict[type, Op] = {
    vectors.Dot: "dot",
    vectors.Cross: "cross",
    vectors.Norm: "norm",
    vectors.Grad: "grad",
    vectors.Div: "div",
    vectors.Curl: "curl",
    vectors.Laplacian: "laplacian",
    vectors.Along: "along",
    vectors.Partial: "partial",
    written.Applied: "apply",
    written.At: "at",
    written.Tends: "limit",
    written.Mean: "mean",
}
_NABLAS_IN: dict[type, Op] = {written.GradIn: "grad", written.LaplacianIn: "laplacian"}
_NABLAS_IN |= {written.DivIn: "div", written.CurlIn: "curl"}
#: Each with the power of length in its element.
_REGIONS = {
    regions.Circulation: ("circulation", 1),
    regions.Flux: ("flux", 2),
    regions.OutwardFlux: ("outward flux", 2),
    regions.VolumeIntegral: ("volume", 3),
}
UNITS = {name: term("unit", (), name) for name in (*BASE_UNITS, "dB")}
_LEAVES: dict[sp.Basic, Term] = {
    **dict(zip((*written.UNITS, DECIBEL), UNITS.values(), strict=True)),
    **{unit: term("axis", (), unit.name.removesuffix("_hat"), True) for unit in co.BASIS},
    written.OMITTED: tm.OMITTED,
    OMITTED_VECTOR: term("omitted", vector=True),
    written.CONSTANT: tm.CONSTANT,
    sp.oo: tm.INFINITY,
    -sp.oo: tm.negative(tm.INFINITY),
    sp.nan: tm.UNDEFINED,
    sp.zoo: tm.UNDEFINED,
    sp.true: tm.ONE,
    sp.false: tm.ZERO,
}


class Site(Opaque):
    """`Site(value, n)` is what the n-th piece of a source stands for. SymPy cannot see through."""


class Pinned(vectors.Operation):
    """An argument that must not be dropped, though it may be a plain letter."""

    takes, gives = (None,), None

    def __new__(cls, argument: sp.Expr) -> Any:
        return sp.Expr.__new__(cls, argument) if argument.is_Symbol else argument


def converted(expr: sp.Basic, site: Callable[[Term, int], Term]) -> Term:
    """`site` makes the term for a `Site` from its value and its number."""
    if isinstance(expr, Site):
        return site(converted(expr.args[0], site), expr.args[1].p)
    if not expr.args:
        return _leaf(expr)
    if isinstance(expr, Construct):
        operands = tuple(converted(operand, site) for operand in expr.args[1:])
        return term(expr.tag.kind, operands, expr.tag.data, expr.tag.vector)
    if isinstance(expr, sp.Integral | sp.Sum):
        return _bound(expr, site)
    if isinstance(expr, sp.Piecewise):
        parts = tuple(converted(part, site) for piece in expr.args for part in piece.args)
        return term("cases", parts, None, is_vector(expr))
    kind = type(expr)
    if kind is written.Over:
        body, measure = (converted(expr.args[n], site) for n in (0, 2))
        return term("region", (body, measure), expr.args[1].name, body.vector)
    args = tuple(converted(arg, site) for arg in expr.args)
    if expr.is_Add or expr.is_Mul or kind is sp.And:
        return tm.add(*args) if expr.is_Add else tm.mul(*args)
    if expr.is_Pow:
        return tm.call("exp", args[1]) if expr.base is sp.E else tm.power(*args)
    if kind is written.Beside:
        return tm.call("above" if expr.args[1] > 0 else "below", args[0])
    if kind in (written.At, written.Tends) and (side := _side_of(args[2])):
        return term("limit", args, side, is_vector(expr))
    if kind is written.Dirac:
        return term("call", args, "dirac")
    if kind in _NABLAS_IN and (expr.args[1] is written.TRANSVERSE or args[1].vector):
        by = "across" if expr.args[1] is written.TRANSVERSE else args[1].letter
        return term(_NABLAS_IN[kind], args[:1], by, is_vector(expr))
    if kind in _OPERATIONS:
        return term(_OPERATIONS[kind], args, None, is_vector(expr))
    if kind in _REGIONS:
        name, power = _REGIONS[kind]
        measure = tm.power(UNITS["m"], tm.number(power))
        return term("region", (args[0], measure), name, is_vector(expr))
    if kind in (sp.Lt, sp.Le, sp.Gt, sp.Ge):
        return term("less", args if kind in (sp.Lt, sp.Le) else args[::-1])
    if kind is Pinned:
        return tm.call("pinned", *args)
    if isinstance(expr, sp.Function):
        return tm.call(kind.__name__, *args)
    raise UnsupportedError(f"{kind.__name__} is not supported")


def _side_of(target: Term) -> int:
    """1 for a⁺, −1 for a⁻, and else 0."""
    sides = {part.data for part in target.parts("call")}
    return ("above" in sides) - ("below" in sides)


@lru_cache(maxsize=2000, typed=True)
def _number(expr: sp.Basic) -> complex:
    """SymPy takes long to find the value of π or j."""
    return complex(expr.p / expr.q) if expr.is_Rational else complex(expr)


def _leaf(expr: sp.Basic) -> Term:
    if (name := getattr(expr, "letter", None)) is not None:
        return tm.letter(name, expr.vector)
    if expr in _LEAVES:
        return _LEAVES[expr]
    if expr.is_Symbol:  # An index of a sum, or the direction of an element.
        vector = getattr(expr, "vector", False)
        return tm.letter(Letter("∫" if vector else "∑", sub=expr.name.split()[-1]), vector)
    try:
        value = _number(expr)
    except OverflowError:
        return tm.UNDEFINED
    return tm.number(value) if value or expr == 0 else tm.UNDEFINED


def _bound(expr: sp.Integral | sp.Sum, site: Callable[[Term, int], Term]) -> Term:
    body = converted(expr.args[0], site)
    for limits in expr.args[1:]:
        ends = tuple(converted(part, site) for part in limits)
        op: Op = "sum" if isinstance(expr, sp.Sum) else "integral"
        body = term(op if len(ends) == 3 else "antiderivative", (body, *ends), None, body.vector)
    return body
