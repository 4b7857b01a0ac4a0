"""Functions whose convention matters."""

from __future__ import annotations

import mpmath
import sympy as sp


class Sinc(sp.Function):  # type: ignore[misc]
    """sin(πx)/(πx). The `sinc` of SymPy and mpmath lacks the π."""

    @classmethod
    def eval(cls, x: sp.Expr) -> sp.Expr | None:
        if x.is_Number and x.is_finite:
            return sp.S.One if x == 0 else sp.sin(sp.pi * x) / (sp.pi * x)
        return cls(-x) if x.could_extract_minus_sign() else None

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return (sp.cos(sp.pi * self.args[0]) - self) / self.args[0]

    def _eval_is_real(self) -> bool | None:
        return True if self.args[0].is_real else None

    def _eval_conjugate(self) -> sp.Expr:
        return self.func(sp.conjugate(self.args[0]))


class Rect(sp.Function):  # type: ignore[misc]
    """1 where |x| < 1/2, and 0 elsewhere."""

    is_real = is_nonnegative = True


class DecayingRoot(sp.Function):  # type: ignore[misc]
    """The square root with Im ≤ 0, and Re ≥ 0 when it is real.

    Under exp(+jωt) this is the wavenumber whose wave exp(−jkz) does not grow. It differs from the
    principal root on the negative axis, which is where evanescent waves are.
    """

    @classmethod
    def eval(cls, w: sp.Expr) -> sp.Expr | None:
        if w.is_nonnegative:
            return sp.sqrt(w)
        return -sp.I * sp.sqrt(-w) if w.is_nonpositive else None

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return 1 / (2 * self)

    def _eval_power(self, exponent: sp.Expr) -> sp.Expr | None:
        return self.args[0] ** (exponent / 2) if exponent.is_even else None

    def _eval_is_complex(self) -> bool:
        return True


class CompleteElliptic(sp.Function):  # type: ignore[misc]
    """`CompleteElliptic(κ, a, b)` is ∫ (a cos²θ + b sin²θ)/√(cos²θ + κ² sin²θ) dθ from 0 to π/2.

    This is Bulirsch's form. It is any sum of K(1 − κ²) and E(1 − κ²), without the cancellation.
    """

    nargs = 3

    def _eval_is_real(self) -> bool | None:
        return True if all(operand.is_real for operand in self.args) else None


class BesselZero(sp.Function):  # type: ignore[misc]
    """`BesselZero(m, n)` is the n-th positive zero of Jₘ, and `BesselZero(m, n, 1)` that of Jₘ′."""

    nargs = (2, 3)
    is_real = is_positive = True

    def _eval_evalf(self, prec: int) -> sp.Expr | None:
        order, count, slope = (*self.args, sp.S.Zero)[:3]
        if not (all(a.is_Integer for a in self.args) and order >= 0 and count >= 1):
            return None
        # mpmath counts the origin as a zero of J₀′.
        place = int(count) + bool(slope and not order)
        with mpmath.workprec(prec):
            return sp.Float(mpmath.besseljzero(int(order), place, int(slope)), precision=prec)


class LegendreQ(sp.Function):  # type: ignore[misc]
    """`LegendreQ(ν, m, x)` is the Legendre function of the second kind, for −1 < x < 1."""

    def fdiff(self, argindex: int = 3) -> sp.Expr:
        if argindex != 3:
            raise sp.core.function.ArgumentIndexError(self, argindex)
        degree, order, x = self.args
        return (degree * x * self - (degree + order) * self.func(degree - 1, order, x)) / (x**2 - 1)


def spelled_out(expr: sp.Expr) -> sp.Expr:
    """Write Sinc as a quotient, for methods that know only elementary functions."""
    return expr.replace(Sinc, lambda x: sp.sin(sp.pi * x) / (sp.pi * x))
