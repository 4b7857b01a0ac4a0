"""Factor a rational function in bounded time.

SymPy factors in many letters by a random search, which now and then runs for many minutes on a sum
that it usually settles at once.
"""

from __future__ import annotations

from functools import lru_cache, partial

import sympy as sp

from emsym.algebra.quantity import common_factor
from emsym.algebra.time_limit import attempt

#: The time grows exponentially with the letters of a sum times its terms.
_HARDEST = 150
_MOST_UNWATCHED_LETTERS = 4
_TRIES, _SECONDS = 3, 3.0


@lru_cache(maxsize=8192)
def factored(expr: sp.Expr) -> sp.Expr:
    expr = common_factor(expr)
    if any(len(s.free_symbols) * len(s.args) > _HARDEST for s in expr.atoms(sp.Add)):
        return expr
    factors = []
    for factor in sp.Mul.make_args(expr):
        base, power = factor.as_base_exp()
        is_sum = base.is_Add and power.is_Integer
        factors += [f**power for f in sp.Mul.make_args(_factored_sum(base))] if is_sum else [factor]
    return sp.Mul(*factors)


@lru_cache(maxsize=8192)
def _factored_sum(expr: sp.Expr) -> sp.Expr:
    polynomial = expr.as_poly(*sorted(expr.free_symbols, key=str)) if expr.free_symbols else None
    if polynomial is not None and polynomial.domain.is_ZZ and _is_plainly_irreducible(polynomial):
        content, rest = sp.Poly(expr).primitive()
        sign = sp.sign(rest.LC())
        return sp.Mul(sign * content, (rest * sign).as_expr(), evaluate=False)
    return factor_in_time(expr)


@lru_cache(maxsize=8192)
def factor_in_time(expr: sp.Expr) -> sp.Expr:
    """SymPy's `factor`, or the expression as it is if that takes too long."""
    # To SymPy, each function and each root is one more letter.
    letters = expr.free_symbols | expr.atoms(sp.Function)
    letters |= {power for power in expr.atoms(sp.Pow) if not power.exp.is_Integer}
    if len(letters) <= _MOST_UNWATCHED_LETTERS:
        return sp.factor(expr)
    tries = (attempt(partial(sp.factor, expr), _SECONDS) for _ in range(_TRIES))
    return next((found for found in tries if found is not None), expr)


def _is_plainly_irreducible(polynomial: sp.Poly) -> bool:
    """A u + B, where A or B is a single term and no letter divides all the terms."""
    columns = list(zip(*polynomial.monoms(), strict=True))
    is_linear = (max(c) == 1 and 1 in (c.count(0), c.count(1)) for c in columns)
    return all(0 in column for column in columns) and any(is_linear)
