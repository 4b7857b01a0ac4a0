"""Products and powers of sines and cosines, as sums of single ones."""

from __future__ import annotations

import sympy as sp


def as_harmonics(f: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """A sum in which no term has more than one sine or cosine of `x`."""
    terms = sp.Add.make_args(sp.expand(f, power_exp=False, power_base=False, log=False))
    return sp.Add(*(_product_to_sum(term, x) for term in terms))


def _product_to_sum(term: sp.Expr, x: sp.Symbol) -> sp.Expr:
    waves = [
        wave
        for wave, power in (factor.as_base_exp() for factor in sp.Mul.make_args(term))
        if isinstance(wave, sp.sin | sp.cos) and wave.has(x) and power.is_Integer
        for _ in range(power)
    ]
    if len(waves) < 2:
        return term
    first, second = sorted(waves[:2], key=lambda wave: isinstance(wave, sp.cos))
    a, b = first.args[0], second.args[0]
    if type(first) is not type(second):
        total = sp.sin(a - b) + sp.sin(a + b)
    else:
        total = sp.cos(a - b) + (1 if isinstance(first, sp.cos) else -1) * sp.cos(a + b)
    return as_harmonics(term / (first * second) * total / 2, x)
