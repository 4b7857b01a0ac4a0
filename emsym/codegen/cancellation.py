"""Rewrites sums whose terms cancel. Each rule returns an equal expression, or None."""

from __future__ import annotations

from collections.abc import Callable
from itertools import permutations

import sympy as sp

from emsym.algebra.functions import DecayingRoot
from emsym.codegen.nodes import Abs, Choose, Expm1, Inert, Total

_SERIES_TERMS = 24
_LARGEST_TO_SQUARE = 25
_ANALYTIC = (
    sp.sin,
    sp.cos,
    sp.tan,
    sp.sinh,
    sp.cosh,
    sp.tanh,
    sp.exp,
    sp.log,
    sp.atan,
    sp.asin,
    sp.besselj,
)

# 1 + sign f(u)**power, without the cancellation.
_ONE_PLUS: dict[tuple[int, type, int], Callable[[sp.Expr], sp.Expr]] = {
    (-1, sp.exp, 1): lambda u: -Expm1(u),
    (-1, sp.cos, 1): lambda u: 2 * sp.sin(u / 2) ** 2,
    (+1, sp.cos, 1): lambda u: 2 * sp.cos(u / 2) ** 2,
    (-1, sp.cosh, 1): lambda u: -2 * sp.sinh(u / 2) ** 2,
    (-1, sp.sin, 2): lambda u: sp.cos(u) ** 2,
    (-1, sp.cos, 2): lambda u: sp.sin(u) ** 2,
    (-1, sp.cosh, 2): lambda u: -(sp.sinh(u) ** 2),
    (-1, sp.tanh, 2): lambda u: sp.cosh(u) ** -2,
    (-1, sp.tanh, 1): lambda u: 2 / (1 + sp.exp(2 * u)),
    (-1, sp.erf, 1): sp.erfc,
}


def without_cancellation(total: sp.Add) -> sp.Expr | None:
    terms = sorted(total.args, key=sp.default_sort_key)
    if len(terms) > 2 and (series := _series(total)) is not None:
        return series
    for rule in (_one_plus, _cosines, _conjugate_root, _logarithms):
        for a, b in permutations(terms, 2):
            if (merged := rule(a, b)) is not None:
                return sp.Add(merged, *(term for term in terms if term not in (a, b)))
    if len(terms) == 2 and (series := _series(total)) is not None:
        return series
    if (grazing := _near_grazing(terms)) is not None:
        return grazing
    return _difference_of_squares(*terms) if len(terms) == 2 else None


def _near_grazing(terms: list[sp.Expr]) -> sp.Expr | None:
    """a − b sin²u = (a − b) sin²u + a cos²u, which keeps its digits for a near b at grazing."""
    squares = [
        (t, f)
        for t in terms
        for f in sp.Mul.make_args(t)
        if f.is_Pow and f.exp == 2 and f.base.func is sp.sin
    ]
    if len(squares) != 1 or not squares[0][0].could_extract_minus_sign():
        return None
    term, square = squares[0]
    a, b = sp.Add(*(t for t in terms if t != term)), -term / square
    if a.has(sp.sin, sp.cos):
        return None
    if not square.base.is_real:
        return None
    return Total(Total(a, -b) * square, a * sp.cos(square.base.args[0]) ** 2)


def _one_plus(a: sp.Expr, b: sp.Expr) -> sp.Expr | None:
    sign, ratio = (b / a).as_coeff_Mul()
    function, power = ratio.args if ratio.is_Pow else (ratio, 1)
    rule = _ONE_PLUS.get((sign, function.func, power))
    return a * rule(*function.args) if rule and ratio in sp.Mul.make_args(b) else None


def _cosines(a: sp.Expr, b: sp.Expr) -> sp.Expr | None:
    """cos(c cos u) − cos c, the pattern of a wire of any length, as a product of sines."""
    first, second = (
        next((f for f in sp.Mul.make_args(t) if f.func is sp.cos), None) for t in (a, b)
    )
    if first is None or second is None or a / first != -b / second:
        return None
    wave = first.args[0] / second.args[0]
    if wave.func is not sp.cos:
        return None
    below, above = (second.args[0] * f(wave.args[0] / 2) ** 2 for f in (sp.sin, sp.cos))
    return 2 * a / first * sp.sin(below) * sp.sin(above)


def _is_root(factor: sp.Expr) -> bool:
    return isinstance(factor, DecayingRoot) or bool(
        factor.is_Pow and factor.exp == sp.S.Half and factor.base.is_Add
    )


def _conjugate_root(a: sp.Expr, b: sp.Expr) -> sp.Expr | None:
    """p + q = (p² − q²)/(p − q), if terms drop out of p² − q².

    It is used at the points where its rounding error is the smaller.
    """
    (a_above, a_below), (b_above, b_below) = sp.fraction(a), sp.fraction(b)
    p, q = a_above * b_below, b_above * a_below
    if not any(map(_is_root, sp.Mul.make_args(p))) or (p * q).is_nonnegative:
        return None
    if sp.count_ops(p) + sp.count_ops(q) > _LARGEST_TO_SQUARE:
        return None
    for spread in (lambda e: sp.expand_mul(e, deep=False), sp.expand):
        first, second = spread(p**2), spread(q**2)
        if set(sp.Add.make_args(first)) & set(sp.Add.make_args(second)):
            left = sp.Add.make_args(first - second)
            merged = sp.factor_terms(first - second) / Total(p, -q)
            if len(left) > 1 or not (p * q).is_negative:
                size = sp.Add(*map(Abs, left))
                if not (p * q).is_negative:
                    # With p near q, it is the divisor that has lost its digits.
                    size += Abs(Total(p, q)) ** 2
                merged = Choose(size, Abs(Total(p, -q)) ** 2, merged, Total(p, q))
            return merged / (a_below * b_below)
    return None


def _logarithms(a: sp.Expr, b: sp.Expr) -> sp.Expr | None:
    """log(x + d) − log(x) = log(1 + d/x), for positive x."""
    above, below = (
        next((f for f in sp.Mul.make_args(t) if f.func is sp.log), None) for t in (a, b)
    )
    if above is None or below is None or a / above != -b / below:
        return None
    x, moved = below.args[0], above.args[0]
    if not (x.is_nonnegative and moved.is_Add and set(sp.Add.make_args(x)) < set(moved.args)):
        return None
    return a / above * sp.log(1 + (moved - x) / x)


def square_root_of(term: sp.Expr) -> sp.Expr | None:
    """x, if the term is written as x²."""
    coefficient, rest = term.as_coeff_Mul()
    powers = [factor.as_base_exp() for factor in sp.Mul.make_args(rest) if factor != 1]
    if coefficient < 0 or not all(
        exponent.is_Integer and exponent.is_even for _, exponent in powers
    ):
        return None
    return sp.sqrt(coefficient) * sp.Mul(*(base ** (exponent / 2) for base, exponent in powers))


def _difference_of_squares(first: sp.Expr, second: sp.Expr) -> sp.Expr | None:
    for plus, minus in ((first, second), (second, first)):
        a, b = square_root_of(plus), square_root_of(-minus)
        if a is not None and b is not None and a.as_coeff_Mul()[1] != a * b:
            return Total(a, -b) * Total(a, b)
    return None


def _series(total: sp.Add) -> sp.Expr | None:
    """Near u = 0, the Taylor polynomial of a sum c g(u) whose leading terms cancel."""
    functions = sorted(
        (f for f in total.atoms(*_ANALYTIC) if f.free_symbols), key=sp.default_sort_key
    )
    if not functions or total.has(Inert):
        return None
    u = functions[0].args[-1].as_coeff_Add()[1].as_coeff_Mul()[1]
    u = u / sp.I if sp.I in sp.Mul.make_args(u) else u
    symbols = sorted(
        (s for s in sp.Mul.make_args(u) if s.is_Symbol and not (u / s).has(s)), key=str
    )
    z = sp.Symbol("_z")
    for symbol in symbols:
        scale, g = sp.factor_terms(total.xreplace({symbol: z * symbol / u})).as_independent(
            z, as_Add=False
        )
        if g.free_symbols == {z} and _cancels_at_zero(g, z):
            near = _near_zero(g, z)
            return None if near is None else scale * near.xreplace({z: u})
    return None


def _cancels_at_zero(g: sp.Expr, z: sp.Symbol) -> bool:
    sums = [factor for factor in sp.Mul.make_args(g) if factor.is_Add]
    terms = [t.evalf(30, subs={z: sp.Rational(1, 10**12)}) for t in sums[0].args] if sums else []
    if not terms or not all(term.is_finite for term in terms):
        return False
    return bool(abs(sum(terms)) < 1e-6 * max(map(abs, terms)))


def _near_zero(g: sp.Expr, z: sp.Symbol) -> sp.Expr | None:
    try:
        series = sp.expand(sp.series(g, z, 0, _SERIES_TERMS).removeO())
    except (sp.PoleError, NotImplementedError, ValueError):
        return None
    terms = {
        int(n): c for n in range(-_SERIES_TERMS, _SERIES_TERMS) if (c := series.coeff(z, n)) != 0
    }
    if len(terms) < 2 or sp.expand(series - sum(c * z**n for n, c in terms.items())) != 0:
        return None
    if any(c.has(z) for c in terms.values()):
        return None
    first, last = min(terms), max(terms)
    # Out to where the last term kept is a rounding error of the first.
    reach = min(1.0, float(abs(terms[first] / terms[last]) * 1e-16) ** (1 / (last - first)))
    stride = int(sp.gcd([n - first for n in terms]))
    polynomial = terms[last]
    for n in range(last - stride, first - 1, -stride):
        polynomial = Total(terms.get(n, 0), z**stride * polynomial)
    plain = sp.Mul(*(Total(*f.args) if f.is_Add else f for f in sp.Mul.make_args(g)))
    return z**first * Choose(Abs(z), sp.Rational(f"{reach:.2g}"), polynomial, plain / z**first)
