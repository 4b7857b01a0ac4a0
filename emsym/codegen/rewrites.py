"""Applies the rules that make an expression accurate in floating point."""

from __future__ import annotations

from functools import lru_cache

import sympy as sp

from emsym.codegen.cancellation import without_cancellation
from emsym.codegen.nodes import Log1p
from emsym.codegen.singularities import wave_of_a_wave, without_singularities


@lru_cache(maxsize=4096)
def stabilise(expr: sp.Expr) -> sp.Expr:
    """An equal expression with fewer cancellations and no 0/0 that a rule knows."""
    if not expr.args or expr.is_number:
        return expr
    # Sums go from the outside in, since their rules look at terms as they were written.
    if expr.is_Add and (better := without_cancellation(expr)) is not None:
        return stabilise(better)
    if expr.func is sp.log and (excess := _excess_over_one(expr.args[0])) is not None:
        return Log1p(stabilise(excess))
    if expr.func is sp.log and (power := _real_exponential_factor(expr.args[0])) is not None:
        return stabilise(sp.log(expr.args[0] / power) + power.args[0])
    if (turned := wave_of_a_wave(expr)) is not None:
        return turned
    expr = expr.func(*map(stabilise, expr.args))
    return without_singularities(expr) if expr.is_Mul else expr


def _excess_over_one(expr: sp.Expr) -> sp.Expr | None:
    above, below = sp.fraction(expr)
    shared = set(sp.Add.make_args(above)) & set(sp.Add.make_args(below))
    # Near zero the ratio itself is the more accurate, so it must not be able to get there.
    if not shared or (below != 1 and not (above - below).is_nonnegative):
        return None
    return (above - below) / below


def _real_exponential_factor(product: sp.Expr) -> sp.Expr | None:
    """It may underflow where its logarithm is an ordinary number."""
    return next(
        (f for f in sp.Mul.make_args(product) if f.func is sp.exp and f.args[0].is_real), None
    )
