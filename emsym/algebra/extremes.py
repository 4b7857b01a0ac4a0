"""Maxima and roots of a function of one variable, each confirmed by a scan of the interval."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import sympy as sp

from emsym.algebra.components import UnsupportedError
from emsym.algebra.equality import counterexample
from emsym.algebra.factoring import factor_in_time
from emsym.algebra.numeric import Evaluator, Number
from emsym.algebra.quantity import common_factor
from emsym.algebra.relation import Relation
from emsym.algebra.roots import with_pythagoras

_SCAN = 400
_DIGITS = 30
_MIDDLES = [sp.Rational(2 * n + 1, 2 * _SCAN) for n in range(_SCAN)]
#: How near the search for a root comes to each end, where the function may have no value.
_MARGIN = sp.Rational(1, 10**9)


def _scan(
    f: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, shares: Sequence[sp.Expr]
) -> list[tuple[sp.Expr, Number]]:
    places = [low + (high - low) * share for share in shares]
    return [(place, Evaluator({x: place}, _DIGITS).real(f)) for place in places]


def maximum_on(f: sp.Expr, x: sp.Symbol, assuming: Sequence[Relation] = ()) -> sp.Expr:
    """Where a multiple of a function of `x` alone is greatest, within the bounds of `x`."""
    bounds = getattr(x, "bounds", None)
    scale, shape = common_factor(f).as_independent(x, as_Add=False)
    if not bounds or shape.free_symbols != {x}:
        raise UnsupportedError(f"a maximum needs bounds on {x}, and a factor in {x} alone")
    if counterexample(Relation(scale, "≥", 0), assuming) is not None:
        if counterexample(Relation(scale, "≤", 0), assuming) is not None:
            raise UnsupportedError(f"the maximum depends on the sign of {scale}; assume one")
        shape = -shape
    low, high = bounds
    candidates = [(low + high) / 2, low, high]
    cosine = sp.Symbol("cosine", real=True)
    for factor in sp.Mul.make_args(factor_in_time(with_pythagoras(shape.diff(x), sp.cos))):
        polynomial = factor.xreplace({sp.cos(x): cosine})
        if not polynomial.has(x) and polynomial.is_polynomial(cosine):
            candidates += [sp.acos(root) for root in sp.roots(polynomial, cosine, filter="R")]
        elif factor.is_polynomial(x):
            candidates += list(sp.roots(factor, x, filter="R"))
    best = max(value for _, value in _scan(shape, x, low, high, _MIDDLES))
    for place in candidates:
        value = shape.xreplace({x: place})
        inside = place.is_real and low <= place <= high and value.is_finite
        if inside and Evaluator({}, _DIGITS).real(value) >= best:
            return place
    raise UnsupportedError("the maximum has no closed form that could be found")


def root_between(f: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr, digits: int) -> sp.Float:
    if f.free_symbols != {x}:
        raise UnsupportedError(f"a numerical root needs an equation in {x} alone")
    scan = _scan(f, x, low, high, [_MARGIN, *_MIDDLES, 1 - _MARGIN])
    signed = [(place, value) for place, value in scan if value]
    brackets = [(a, b) for (a, u), (b, v) in pairwise(signed) if u * v < 0]
    if len(brackets) != 1:
        raise UnsupportedError(f"the interval holds {len(brackets)} changes of sign, not one")
    mp = Evaluator({}, _DIGITS).mp

    def function(value: Number) -> Number:
        return Evaluator({x: value}, _DIGITS).real(f)

    ends = [Evaluator({}, _DIGITS).real(end) for end in brackets[0]]
    try:
        return sp.Float(mp.nstr(mp.findroot(function, ends, solver="anderson"), digits), digits)
    except ValueError as error:
        raise UnsupportedError("the change of sign is a pole, not a root") from error
