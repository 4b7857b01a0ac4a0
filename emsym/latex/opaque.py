"""Values that SymPy leaves as they are. Arithmetic on them skips its search for simpler forms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy as sp

from emsym.algebra.vectors import Operation


class Opaque(Operation):
    """`Opaque(value, n)`, where no other in its expression has the same number."""

    takes, gives = (None, None), None
    # Unless it is told that these are unknown, SymPy searches every nested value for each.
    is_real = is_extended_real = is_imaginary = is_hermitian = is_antihermitian = None
    is_zero = is_nonzero = is_integer = is_rational = is_even = is_odd = is_polar = None
    is_positive = is_negative = is_nonnegative = is_nonpositive = is_algebraic = None
    is_extended_positive = is_extended_negative = is_extended_nonnegative = None

    def __new__(cls, *operands: Any) -> Any:
        return sp.Expr.__new__(cls, *operands)

    @property
    def is_number(self) -> bool:
        return bool(self.args[0].is_number)

    def compare(self, other: sp.Basic) -> int:
        if type(other) is type(self) and (difference := self.args[1].p - other.args[1].p):
            return 1 if difference > 0 else -1
        return int(super().compare(other))

    def __truediv__(self, other: Any) -> sp.Expr:
        if not isinstance(other, Opaque):
            return super().__truediv__(other)
        inverse = sp.Pow(other, sp.S.NegativeOne, evaluate=False)
        return sp.Mul._from_args((self, inverse), is_commutative=True)


def negative(value: sp.Expr) -> sp.Expr:
    factors = sp.Mul.make_args(value)
    if all(isinstance(factor, Opaque) for factor in factors):
        return sp.Mul._from_args((sp.S.NegativeOne, *factors), is_commutative=True)
    return -1 * value


def product_of(factors: Sequence[sp.Expr]) -> sp.Expr:
    if len(factors) == 1:
        return factors[0]
    if all(isinstance(factor, Opaque) for factor in factors):
        return sp.Mul._from_args(tuple(factors), is_commutative=True)
    return sp.Mul(*factors)
