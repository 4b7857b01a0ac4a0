"""Signs that follow from a quantity's range, and roots with their known factors taken out."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import combinations

import sympy as sp

from emsym.algebra.factoring import factor_in_time
from emsym.algebra.functions import DecayingRoot
from emsym.algebra.quantity import is_real_valued
from emsym.algebra.relation import ORDERINGS, Op, Relation

_LARGEST_FACTORED = 150
_PLAIN_ORDERINGS = (Op.LESS, Op.GREATER, Op.AT_MOST, Op.AT_LEAST)


@lru_cache(maxsize=20_000)
def known_sign(expr: sp.Expr) -> int | None:
    """+1 if `expr` is never negative, −1 if it is never positive, None if that is not known."""
    if expr.is_nonnegative or expr.is_nonpositive:
        return 1 if expr.is_nonnegative else -1
    if isinstance(expr, sp.sin | sp.cos | sp.tan) and (bounds := _bounds(expr.args[0])):
        low, high = bounds
        shift = sp.pi / 2 if isinstance(expr, sp.cos) else 0
        width = sp.pi / 2 if isinstance(expr, sp.tan) else sp.pi
        if high.is_finite and low.is_finite:
            index = sp.floor((low + shift) / width)
            return (1, -1)[int(index % 2)] if high + shift <= (index + 1) * width else None
    if isinstance(expr, sp.Integral) and all(_runs_upwards(*limit) for limit in expr.limits):
        return known_sign(expr.function)
    if expr.is_Pow and expr.exp.is_even and is_real_valued(expr.base):
        return 1
    if expr.is_Pow and known_sign(expr.base) == 1 and expr.exp.is_real:
        return 1
    if expr.is_Add or expr.is_Mul:
        signs = [known_sign(arg) for arg in expr.args]
        if None not in signs and expr.is_Mul:
            return (1, -1)[signs.count(-1) % 2]
        return signs[0] if len(set(signs)) == 1 else None
    return None


def is_never_zero(expr: sp.Expr, assuming: Sequence[Relation] = ()) -> bool:
    """Whether the ranges of the quantities, or a strict inequality, rule out a zero."""
    stated = (c.residual for c in assuming if c.op in (Op.LESS, Op.GREATER, Op.UNEQUAL))
    if expr.is_zero is False or any(expr in (other, -other) for other in stated):
        return True
    if isinstance(expr, sp.sin | sp.cos | sp.tan):
        return bool(_bounds(expr.args[0]) and known_sign(expr))  # Bounds are open.
    if expr.is_Mul:
        return all(is_never_zero(factor, assuming) for factor in expr.args)
    if expr.is_Add and set(map(known_sign, expr.args)) in ({1}, {-1}):
        return any(is_never_zero(term, assuming) for term in expr.args)
    inherits = expr.is_Pow or isinstance(expr, sp.Abs)
    inherits |= isinstance(expr, sp.Integral) and known_sign(expr) is not None
    return inherits and is_never_zero(expr.args[0], assuming)


def _bounds(angle: sp.Expr) -> list[sp.Expr]:
    multiple, symbol = angle.as_coeff_Mul()
    return sorted(multiple * end for end in getattr(symbol, "bounds", None) or ())


def _runs_upwards(_: sp.Symbol, *ends: sp.Expr) -> bool:
    return len(ends) == 2 and bool((ends[1] - ends[0]).is_extended_positive)


def with_pythagoras(expr: sp.Expr, keep: type = sp.sin) -> sp.Expr:
    """Write even powers of the cosine with the sine, or the reverse."""
    other = sp.cos if keep is sp.sin else sp.sin
    return expr.replace(
        lambda e: e.is_Pow and isinstance(e.base, other) and e.exp.is_Integer and e.exp > 1,
        lambda e: (1 - keep(e.base.args[0]) ** 2) ** (e.exp // 2) * e.base ** (e.exp % 2),
    )


def signs_settled(expr: sp.Expr, conditions: Sequence[Relation]) -> sp.Expr:
    """Choose the branch of each decaying root, modulus and sign that an inequality settles."""
    stated = [ORDERINGS[c.op] * c.residual for c in conditions if c.op in _PLAIN_ORDERINGS]

    def settled(node: sp.Expr) -> sp.Expr:
        inner = node.args[0]
        if inner.is_Pow and inner.exp == sp.S.Half and isinstance(node, sp.Abs | sp.conjugate):
            return inner if settled(sp.sign(inner.base, evaluate=False)) == 1 else node
        if (
            isinstance(node, sp.conjugate)
            or not is_real_valued(inner)
            or sp.count_ops(inner) > _LARGEST_FACTORED
        ):
            return node
        related = [p for p in stated if p.free_symbols & inner.free_symbols]
        divisors = [*related, *(a * b for a, b in combinations(related, 2))]
        signs = (
            known_sign(factor_in_time(factor_in_time(inner) / factor_in_time(p))) for p in divisors
        )
        sign = next(filter(None, signs), None)
        if sign is None:
            return node
        if isinstance(node, DecayingRoot):
            return sp.sqrt(inner) if sign == 1 else -sp.I * sp.sqrt(-inner)
        return sign * inner if isinstance(node, sp.Abs) else sp.S(sign)

    if not stated:
        return expr
    branching = DecayingRoot | sp.Abs | sp.sign | sp.conjugate
    return expr.replace(lambda e: isinstance(e, branching), settled)


def either_root(square: sp.Expr) -> sp.Expr:
    """Either square root will do, so take the one that is plainest to write."""
    factors = (f.as_base_exp() for f in sp.Mul.make_args(factor_in_time(square)))
    even, odd = sp.sift(factors, lambda pair: bool(pair[1].is_even), binary=True)
    root = sp.Mul(*(b ** (n / 2) for b, n in even)) * sp.sqrt(sp.Mul(*(b**n for b, n in odd)))
    return root.xreplace({sp.sqrt(sign * sp.I): (1 + sign * sp.I) / sp.sqrt(2) for sign in (1, -1)})


def _acute_arcsine(value: sp.Expr) -> sp.Expr:
    bounds = getattr(value.args[0], "bounds", None) if isinstance(value, sp.sin) else None
    acute = bounds and bounds[0] >= -sp.pi / 2 and bounds[1] <= sp.pi / 2
    return value.args[0] if acute else sp.asin(value)


def plain_roots(expr: sp.Expr, apart: bool = False) -> sp.Expr:
    """Give equal roots one spelling, and drop moduli and signs that are known.

    `apart` also gives each positive sum its own root, which is canonical but hard to read.
    """
    expr = expr.replace(sp.asin, _acute_arcsine)

    def rewrite(node: sp.Expr) -> sp.Expr:
        inner = node.args[0]
        if isinstance(node, sp.Abs) and inner.is_Mul:
            known = [factor for factor in inner.args if known_sign(factor) == 1]
            return sp.Mul(*known) * sp.Abs(inner / sp.Mul(*known)) if known else node
        if isinstance(node, sp.Abs | sp.sign):
            sign = known_sign(inner)
            return node if sign is None else sign * (inner if isinstance(node, sp.Abs) else 1)
        outside, inside = _split(inner, apart)
        if isinstance(node, DecayingRoot):
            return sp.Mul(*(b ** sp.Rational(n, 2) for b, n in outside)) * DecayingRoot(inside)
        return sp.Mul(*(b ** (n * node.exp) for b, n in outside)) * inside**node.exp

    return expr.replace(
        lambda e: (
            isinstance(e, DecayingRoot | sp.Abs | sp.sign)
            or (e.is_Pow and e.exp.is_Rational and not e.exp.is_Integer and not e.base.is_Atom)
        ),
        rewrite,
    )


@lru_cache(maxsize=4096)
def _split(radicand: sp.Expr, apart: bool) -> tuple[tuple[tuple[sp.Expr, int], ...], sp.Expr]:
    """A radicand as powers of factors that are never negative, and the rest."""
    if sp.count_ops(radicand) > _LARGEST_FACTORED:
        return (), radicand
    spellings = dict.fromkeys(with_pythagoras(radicand, keep) for keep in (sp.sin, sp.cos))
    splits = []
    for spelling in spellings:
        outside, inside = [], sp.S.One
        expanded = sp.expand(sp.together(spelling), power_exp=False, power_base=False)
        for factor in sp.Mul.make_args(factor_in_time(expanded)):
            base, power = factor.as_base_exp() if factor.is_Pow else (factor, sp.S.One)
            sign = known_sign(base)
            if base.is_Add and power == 1 and not apart:
                inside *= factor
            elif sign is not None and (sign == 1 or power.is_Integer):
                outside.append((sign * base, power))
                inside *= sign**power
            elif base.is_real and power.is_even:
                outside.append((sp.Abs(base), power))
            else:
                inside *= factor
        splits.append((tuple(outside), sp.expand(inside) if inside.is_polynomial() else inside))
    # The sine spelling is the canonical one, unless the other leaves nothing under the root.
    outside_best, rest = next((split for split in splits if split[1].is_number), splits[0])
    return outside_best, rest if sp.denom(rest) != 1 else sp.expand(rest, power_exp=False)
