"""Rewrites products that are 0/0 somewhere, so that they take their limit there and near it."""

from __future__ import annotations

import sympy as sp

from emsym.algebra.factoring import factor_in_time
from emsym.codegen.nodes import Abs, Choose, Expm1, Inert, Log1p, Quotient, Re, Total

# Functions that vanish at zero, with their slope there.
_SLOPES = {
    **dict.fromkeys((sp.sin, sp.tan, sp.sinh, sp.tanh, sp.asin, sp.atan, sp.asinh, sp.atanh), 1),
    **dict.fromkeys((Expm1, Log1p, sp.fresnelc, sp.Si), 1),
    **dict.fromkeys((sp.erf, sp.erfi), 2 / sp.sqrt(sp.pi)),
}
_PARTNERS = {sp.sin: sp.cos, sp.cos: sp.sin}


def without_singularities(product: sp.Mul) -> sp.Expr:
    return _common_zero(_shifted_zeros(_periodic_zeros(product)))


def wave_of_a_wave(expr: sp.Expr) -> sp.Expr | None:
    """A wave of a wave that vanishes where the inner one turns, as cos(π/2 cos u) at u = 0 and π.

    Its argument is taken from that zero: 1 − |cos u| = sin²u/(1 + |cos u|).
    """
    if expr.func not in _PARTNERS:
        return None
    reach, inner = expr.args[0].as_independent(*expr.free_symbols, as_Add=False)
    if inner.func not in _PARTNERS or not inner.is_real or expr.func(reach) != 0:
        return None
    short = reach * _PARTNERS[inner.func](*inner.args) ** 2 / Total(1, Abs(inner))
    if expr.func is sp.cos:
        return sp.sin(reach) * sp.sin(short)
    near = -sp.cos(reach) * sp.sin(short)
    return Choose(Abs(inner), sp.S.Half, expr, Choose(inner, 0, -near, near))


def _powers(product: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    pairs = (f.args if f.is_Pow else (f, sp.S.One) for f in sp.Mul.make_args(product))
    return {base: power for base, power in pairs if base.free_symbols and power.is_Rational}


def _slope(function: sp.Expr) -> sp.Expr | None:
    if function.func is sp.besselj:
        return sp.S.Half if function.args[0] == 1 else None
    return _SLOPES.get(function.func)


def _common_zero(product: sp.Expr) -> sp.Expr:
    """f(u) = u (f(u)/u), where a factor of u then cancels."""
    powers = _powers(product)
    vanishing = {
        f: sp.factor_terms(f.args[-1]) for f, n in powers.items() if n.is_Integer and _slope(f)
    }
    orders = list(powers.items())
    orders += [
        (base, n * powers[f])
        for f, u in vanishing.items()
        for base, n in _powers(u).items()
        if n > 0
    ]
    for function, u in vanishing.items():
        zeros = {base for base, n in _powers(u).items() if n > 0}
        if any(base in zeros and n * powers[function] < 0 for base, n in orders):
            ratio = Quotient(function, function.args[-1], _slope(function))
            product = sp.Mul(
                product, function ** -powers[function], (u * ratio) ** powers[function]
            )
    return product


def _periodic_zeros(product: sp.Expr) -> sp.Expr:
    """sin(N u)/sin(u), for whole N, from the distance to the nearest multiple of π."""
    sines = {f: n for f, n in _powers(product).items() if f.func is sp.sin and n.is_Integer}
    for above, power in sines.items():
        for below in (f for f, n in sines.items() if n == -power and power > 0):
            u = below.args[0]
            count = sp.cancel(above.args[0] / u)
            if count.is_integer and not u.has(Inert):
                turns = sp.floor(Total(Re(u / sp.pi), sp.S.Half))
                rest, flips = Total(u, -sp.pi * turns), Total(count, -1) * turns
                sign = Total(1, -2 * Total(flips, -2 * sp.floor(flips / 2)))
                ratio = sign * Quotient(sp.sin(count * rest), sp.sin(rest), count)
                return product / (above / below) ** power * ratio**power
    return product


def _shifted_zeros(product: sp.Expr) -> sp.Expr:
    """A sine or cosine over a polynomial with which it shares zeros, as cos(πx)/(1 − 4x²)."""
    powers = _powers(product)
    waves = [f for f, n in powers.items() if f.func in (sp.sin, sp.cos) and n.is_Integer and n > 0]
    for wave in waves:
        belows = [b for b, n in powers.items() if n == -powers[wave] and b.func in (sp.Add, Total)]
        u = wave.args[0]
        below = sp.Mul(*belows)
        polynomial = below.replace(Total, sp.Add)
        if not belows or not (u * polynomial).is_rational_function():
            continue
        ratio = wave / below
        zeros = _shared_zeros(wave, polynomial)
        if wave.func is sp.cos and u.is_real and len(zeros) == 2 and sum(zeros) == 0:
            # It is even in u, so one form serves at both zeros and everywhere else.
            zero, zeros = zeros[1], []
            offset, rest = (
                Total(Abs(u), -zero),
                factor_in_time(sp.cancel((u**2 - zero**2) / polynomial)),
            )
            ratio = -sp.sin(zero) * Quotient(sp.sin(offset), offset, 1) * rest / Total(Abs(u), zero)
        for zero in zeros:
            offset, slope = Total(u, -zero), wave.fdiff().xreplace({u: zero})
            rest = factor_in_time(sp.cancel(sp.together((u - zero) / polynomial)))
            near = slope * Quotient(sp.sin(offset), offset, 1) * rest
            ratio = Choose(Abs(offset), 1, near, ratio)
        product = product / (wave / below) ** powers[wave] * ratio ** powers[wave]
    return product


def _shared_zeros(wave: sp.Expr, polynomial: sp.Expr) -> list[sp.Expr]:
    """The values of the wave's argument at which both vanish."""
    u, zeros = wave.args[0], set()
    for symbol in u.free_symbols & polynomial.free_symbols:
        for root, multiplicity in sp.roots(sp.numer(sp.together(polynomial)), symbol).items():
            angle = sp.cancel(u.xreplace({symbol: root}))
            if multiplicity == 1 and angle.is_number and angle.is_finite and wave.func(angle) == 0:
                zeros.add(angle)
    return sorted(zeros)
