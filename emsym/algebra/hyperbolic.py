"""Sums and ratios of exponentials, written with cosh, sinh and tanh as a textbook has them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce

import sympy as sp

from emsym.algebra.factoring import factor_in_time

_LARGEST = 400


def hyperbolic_forms(expr: sp.Expr) -> Iterator[sp.Expr]:
    """Other ways to write a quotient whose exponentials each have a single term as exponent."""
    multiples: dict[sp.Expr, dict[sp.Expr, sp.Rational]] = defaultdict(dict)
    for node in _outer_exponentials(expr):
        multiple, unit = node.exp.as_coeff_Mul(rational=True)
        multiples[unit][node] = multiple
    if len(multiples) != 1 or sp.count_ops(expr) > _LARGEST:
        return
    ((unit, nodes),) = multiples.items()
    if unit.is_number:
        return
    step, w = reduce(sp.gcd, nodes.values()), sp.Dummy()
    names = {node: sp.Dummy() for node in _opaque(expr)}
    plain = expr.xreplace(names | {node: w ** (n / step) for node, n in nodes.items()})
    shown = {name: node for node, name in names.items()}
    above, below = (sp.Poly(side, w) for side in sp.cancel(plain).as_numer_denom())
    (top, above), (bottom, below) = above.terms_gcd(), below.terms_gcd()
    if max(len(above.terms()), len(below.terms())) != 2:
        return
    angle = unit * step

    def quotient(first: sp.Expr, second: sp.Expr, shift: sp.Expr) -> sp.Expr:
        ratio = sp.factor_terms(first) / sp.factor_terms(second)
        return (ratio * sp.exp(angle * (top[0] - bottom[0] + shift))).xreplace(shown)

    def centred(side: sp.Poly, even: sp.Expr, odd: sp.Expr) -> sp.Expr:
        """a w^n + b, less the factor w^(n/2)."""
        if side.degree() == 0:
            return side.LC()
        return (
            factor_in_time(side.LC() + side.TC()) * even
            + factor_in_time(side.LC() - side.TC()) * odd
        )

    halves = [angle * side.degree() / 2 for side in (above, below)]
    first, second = (
        centred(side, sp.cosh(half), sp.sinh(half))
        for side, half in zip((above, below), halves, strict=True)
    )
    yield quotient(first, second, sp.Rational(above.degree() - below.degree(), 2))
    if above.degree() == below.degree():
        slope = sp.tanh(halves[0])
        yield quotient(centred(above, 1, slope), centred(below, 1, slope), 0)
        falling = sp.exp(-2 * halves[0])
        first, second = (
            factor_in_time(s.LC()) + factor_in_time(s.TC()) * falling for s in (above, below)
        )
        yield quotient(first, second, 0)


def with_pairs_joined(expr: sp.Expr) -> sp.Expr:
    """exp(u) ± exp(−u) as 2 cosh u or 2 sinh u, whatever u is."""

    def joined(pair: sp.Expr) -> sp.Expr:
        (a, first), (b, second) = (term.as_coeff_Mul() for term in pair.args)
        if not (isinstance(first, sp.exp) and isinstance(second, sp.exp)) or abs(a) != abs(b):
            return pair
        if first.exp.has(sp.I) or sp.expand(first.exp + second.exp) != 0:
            return pair
        return 2 * a * (sp.cosh if a == b else sp.sinh)(first.exp)

    return (
        expr.replace(lambda e: e.is_Add and len(e.args) == 2, joined) if expr.has(sp.exp) else expr
    )


def _is_rational_step(expr: sp.Expr) -> bool:
    return bool(expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer))


def _outer_exponentials(expr: sp.Expr, in_sum: bool = False) -> set[sp.Expr]:
    """The exponentials that are added to something, and not inside another function."""
    if isinstance(expr, sp.exp):
        return {expr} if in_sum else set()
    if not _is_rational_step(expr):
        return set()
    return set().union(*(_outer_exponentials(arg, in_sum or expr.is_Add) for arg in expr.args))


def _opaque(expr: sp.Expr) -> set[sp.Expr]:
    """All that is no letter or fraction, which polynomial arithmetic must leave whole."""
    if _is_rational_step(expr):
        return set().union(*map(_opaque, expr.args))
    return set() if expr.is_Rational or expr.is_Symbol or expr == sp.I else {expr}
