"""Lay out a product: its sign, what stands above and below the bar, and what follows."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

import sympy as sp

from emsym.algebra.coordinates import BASIS
from emsym.algebra.functions import DecayingRoot
from emsym.algebra.roots import known_sign
from emsym.algebra.vectors import is_vector
from emsym.latex import printer_order as order


@dataclass(frozen=True)
class Root:
    """Square roots gathered under one sign. SymPy would split them again."""

    radicand: list[sp.Expr]


Factor: TypeAlias = sp.Expr | Root


@dataclass
class Layout:
    negative: bool
    above: list[Factor]
    below: list[Factor]
    after: list[Factor]


def _kind(factor: Factor) -> int:
    if isinstance(factor, Root):
        return order.NUMBER if all(f.is_Integer for f in factor.radicand) else order.ROOT
    return order.kind_of(factor)


def _sorted(factors: list[Factor]) -> list[Factor]:
    return sorted(
        factors, key=lambda f: (_kind(f),) if isinstance(f, Root) else order.factor_key(f)
    )


def layout(factors: list[sp.Expr]) -> Layout:
    number = sp.Mul(*(f for f in factors if f.is_Number))
    number, rest = _signs_settled(number, [f for f in factors if not f.is_Number])
    number, rest, radicand = _roots_gathered(
        number, _exponentials_sorted(list(map(_as_root, rest)))
    )
    above: list[Factor] = [f for f in rest if not _is_reciprocal(f)]
    below: list[Factor] = [_power(f.base, -f.exp) for f in rest if _is_reciprocal(f)]
    if radicand and all(_is_reciprocal(f) or (f.is_Rational and f.p == 1) for f in radicand):
        below.append(Root([1 / f if f.is_Rational else _power(f.base, -f.exp) for f in radicand]))
    elif radicand:
        above.append(Root(radicand))
    top, bottom = (abs(number.p), number.q) if number.is_Rational else (abs(number), 1)
    above = [sp.S(top)] * (top != 1) + _sorted(above)
    below = [sp.S(bottom)] * (bottom != 1) + _sorted(below)
    if not below:
        return Layout(bool(number < 0), _amplitude_first(above), [], [])
    last = _last_kind_above(above, below)
    after = _amplitude_first([f for f in above if _kind(f) > last])
    return Layout(bool(number < 0), [f for f in above if _kind(f) <= last], below, after)


def _last_kind_above(above: list[Factor], below: list[Factor]) -> int:
    """Letters go over the bar. Brackets and functions follow it, unless the bar is long or bare."""
    kinds = [_kind(f) for f in above]
    if order.OPERATION in map(_kind, below):
        return order.OPERATION
    if max(map(_kind, below)) >= order.BRACKET or any(isinstance(f, Root) for f in below):
        return order.FUNCTION
    if any(kind <= order.LETTER for kind in kinds):
        return order.LETTER
    if len(kinds) == 1 and kinds[0] == order.VECTOR and not isinstance(above[0], sp.Add):
        return order.VECTOR if isinstance(above[0], sp.Symbol) else order.LETTER
    if kinds == [order.ROOT]:
        return order.ROOT
    simple = [kind for kind in kinds if kind in (order.BRACKET, order.FUNCTION)]
    return simple[0] if len(simple) == 1 and order.ROOT not in kinds else order.LETTER


def _power(base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
    return base if exponent == 1 else sp.Pow(base, exponent, evaluate=False)


def _is_reciprocal(factor: sp.Expr) -> bool:
    return bool(factor.is_Pow and factor.exp.is_Rational and factor.exp < 0)


def _as_root(factor: sp.Expr) -> sp.Expr:
    base, power = (factor.base, factor.exp) if factor.is_Pow else (factor, sp.S.One)
    return _power(base.args[0], power / 2) if isinstance(base, DecayingRoot) else factor


def _exponentials_sorted(factors: list[sp.Expr]) -> list[sp.Expr]:
    """One exponential for the decay and one for the phase."""
    exponents = (sp.expand_mul(f.exp, deep=False) for f in factors if isinstance(f, sp.exp))
    terms = [term for exponent in exponents for term in sp.Add.make_args(exponent)]
    phase = [term for term in terms if sp.I in sp.Mul.make_args(term)]
    if len(terms) < 2 or (
        len(phase) in (0, len(terms)) and sum(isinstance(f, sp.exp) for f in factors) == 1
    ):
        return factors
    if sum(isinstance(f, sp.exp) for f in factors) > 1 and any(sp.denom(t) != 1 for t in terms):
        return factors
    parts = (sp.Add(*terms) - sp.Add(*phase), sp.Add(*phase))
    rest = [f for f in factors if not isinstance(f, sp.exp)]
    return [*rest, *(sp.exp(part, evaluate=False) for part in parts if part != 0)]


def _amplitude_first(factors: list[Factor]) -> list[Factor]:
    """E₀ exp(−jkz), but exp(−jkz) x̂."""
    last = factors[-1] if factors else None
    if not getattr(last, "vector", False) or getattr(last, "unit_length", False):
        return factors
    return sorted(factors, key=lambda factor: isinstance(factor, sp.exp))


def _signs_settled(number: sp.Expr, factors: list[sp.Expr]) -> tuple[sp.Expr, list[sp.Expr]]:
    """Prefer (1 − x) to −(x − 1), and −(a + b) to (−a − b)."""
    factors = list(factors)
    flippable = []
    for index, factor in enumerate(factors):
        base, power = (factor.base, factor.exp) if factor.is_Pow else (factor, sp.S.One)
        if not (base.is_Add and power.is_Integer):
            continue
        real_terms = [term for term in base.args if sp.I not in sp.Mul.make_args(term)]
        first = order.ordered_terms(base)[0]
        free_vector_first = order.is_negative(first) and not first.free_symbols & BASIS
        if all(map(order.is_negative, real_terms or base.args)) or (
            is_vector(base) and free_vector_first
        ):
            factors[index], number = _power(-base, power), number * (-1) ** power
        elif power % 2 and not is_vector(base) and any(map(order.is_negative, real_terms)):
            flippable.append((index, base, power))
    if number < 0 and flippable:
        index, base, power = flippable[0]
        factors[index], number = _power(-base, power), -number
    return number, factors


def _roots_gathered(
    number: sp.Expr, factors: list[sp.Expr]
) -> tuple[sp.Expr, list[sp.Expr], list[sp.Expr]]:
    """√2 √μ √σ / 2 becomes √(μσ/2). Only roots of positive numbers may be joined to another."""
    roots = [f for f in factors if f.is_Pow and f.exp.is_Rational and f.exp.q == 2]
    roots = [f for f in roots if f.base.is_Atom or abs(f.exp.p) == 1]
    unsure = [f for f in roots if known_sign(f.base) != 1]
    if len(unsure) > 1 or any(f.exp < 0 for f in unsure):
        roots = [f for f in roots if f not in unsure]
    if any(f.exp < 0 and not f.base.is_Atom for f in roots) and any(f.exp > 0 for f in roots):
        roots = [f for f in roots if f.exp > 0 or f.base.is_Atom]
    if any(f.exp < 0 for f in roots):
        # Joined to them, a sum of fractions would stand three storeys high.
        roots = [f for f in roots if f.exp < 0 or not _has_fractions(f.base)]
    rest, radicand = [f for f in factors if f not in roots], []
    for root in roots:
        sign = sp.sign(root.exp)
        if root.base.is_Integer and number.is_Rational:
            shared = sp.gcd(root.base, number.q)
            number *= shared
            radicand.append(root.base / shared**2)
            continue
        radicand.append(_power(root.base, sign))
        if whole := root.exp - sign / 2:
            rest.append(root.base**whole)
    return number, rest, radicand


def _has_fractions(expr: sp.Expr) -> bool:
    return bool(expr.is_Add) and any(sp.denom(term) != 1 for term in expr.args)
