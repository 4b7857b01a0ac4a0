"""Marks the points where a quotient is 0/0 to within rounding, so that mpmath takes them.

In floating point such a quotient is one rounding error over another: a finite, plausible and wrong
number. The rewrites remove the cases that they know, and this catches the rest.
"""

from __future__ import annotations

import sympy as sp

from emsym.codegen.nodes import Abs, Choose, Inert, Quotient, Total

#: Below this share of its scale, a factor has lost half its digits.
_LOST = sp.Rational(1, 2**26)
#: Below this one, a factor is near a zero.
_SMALL = sp.Rational(1, 2**6)
_OSCILLATING = (sp.sin, sp.cos, sp.tan, sp.besselj, sp.bessely)
_DOUBLE_BITS = 53


def guarded(expr: sp.Expr) -> sp.Expr:
    """The same value, but NaN at those points. Comparisons are left alone: they would drop it."""
    if not expr.args or expr.is_number or isinstance(expr, sp.Min | sp.Max | Quotient):
        return expr
    if isinstance(expr, Choose):
        return Choose(*expr.args[:2], *map(guarded, expr.args[2:]))
    result = expr.func(*map(guarded, expr.args))
    return result * _marks(expr) if expr.is_Mul else result


def _marks(product: sp.Expr) -> sp.Expr:
    sides: tuple[list[sp.Expr], list[sp.Expr]] = [], []
    for factor in product.args:
        base, power = factor.args if factor.is_Pow else (factor, sp.S.One)
        if base.free_symbols and power.is_Rational:
            sides[bool(power < 0)].append(base.args[0] if isinstance(base, Abs) else base)
    marks = sp.S.One
    for one, other in (sides, sides[::-1]):
        for factor in (f.args[0] if isinstance(f, Quotient) else f for f in one):
            if (error := _rounding_scale(factor)) is None:
                continue
            mark = sp.S.One
            for partner in other:
                mark = _if_small(partner, factor, mark)
            if mark != 1:
                marks *= Choose(Abs(factor), _LOST * error, mark, 1)
    return marks


def _if_small(partner: sp.Expr, factor: sp.Expr, otherwise: sp.Expr) -> sp.Expr:
    """NaN where the partner is near a zero. A null of the factor alone is no trouble."""
    if isinstance(partner, sp.Add | Total):
        if _never_cancels(partner):
            return otherwise
        return Choose(Abs(partner), _SMALL * sp.Add(*map(Abs, partner.args)), sp.nan, otherwise)
    if isinstance(partner, Quotient):
        # Its zero at the origin is taken care of.
        above, below, _ = partner.args
        return Choose(Abs(below), 1, otherwise, _if_small(above, factor, otherwise))
    if partner.is_Symbol:
        # It has no scale of its own, so the factor's size stands for its nearness to zero.
        return sp.nan if _cancels_at_zero(factor, partner) else otherwise
    if partner.is_positive:
        return otherwise
    return Choose(Abs(partner), _SMALL, sp.nan, otherwise)


def _cancels_at_zero(factor: sp.Expr, symbol: sp.Symbol) -> bool:
    plain = factor.replace(Total, sp.Add)
    if not plain.has(symbol) or (plain.is_Function and symbol in sp.Mul.make_args(plain.args[-1])):
        return False
    return bool(plain.has(Inert) or plain.subs(symbol, 0) == 0)


def _rounding_scale(factor: sp.Expr) -> sp.Expr | None:
    """What the factor's rounding error is proportional to, if that can be far above the factor."""
    if isinstance(factor, sp.Add | Total):
        is_exact = len(factor.args) == 2 and all(map(_is_exact, factor.args))
        return None if is_exact or _never_cancels(factor) else sp.Add(*map(Abs, factor.args))
    if factor.func is sp.log and not _is_exact(factor.args[0]):
        return sp.S.One
    if factor.func in _OSCILLATING and not _is_exact(angle := factor.args[-1]):
        # Only a Bessel function is rightly far smaller than its argument near zero.
        if factor.func in (sp.besselj, sp.bessely):
            return Choose(Abs(angle), Abs(factor.args[0]) + 1, 0, 1)
        return Abs(angle) if (inner := _rounding_scale(angle)) is None else inner
    return None


def _never_cancels(total: sp.Expr) -> bool:
    return all(t.is_nonnegative for t in total.args) or all(t.is_nonpositive for t in total.args)


def _is_exact(term: sp.Expr) -> bool:
    """An argument times a power of two, or a number that a float holds."""
    number, rest = term.as_coeff_Mul()
    if not number.is_Rational or number.q.bit_count() > 1:
        return False
    if rest == 1:
        return bool(abs(number.p).bit_length() <= _DOUBLE_BITS)
    return bool(rest.is_Symbol and abs(number.p).bit_count() == 1)
