"""Evaluate a scalar expression tree with mpmath. No code is generated, and threads do not meet."""

from __future__ import annotations

import threading
from collections.abc import Mapping
from functools import lru_cache, reduce
from itertools import count
from operator import mul
from typing import Any

import mpmath
import sympy as sp

from emsym.algebra.components import UnsupportedError
from emsym.algebra.functions import (
    BesselZero,
    CompleteElliptic,
    DecayingRoot,
    LegendreQ,
    Rect,
    Sinc,
)

#: An mpmath real or complex number.
Number = Any
Point = Mapping[sp.Symbol, Any]

_SAME_NAME = (
    "exp log sin cos tan cot sec csc asin acos atan acot sinh cosh tanh coth sech csch asinh acosh "
    "atanh sinc re im arg sign floor besselj bessely besseli besselk hankel1 hankel2 erf erfc erfi "
    "gamma factorial binomial fresnelc fresnels legendre"
)
_FUNCTIONS = {getattr(sp, name): name for name in _SAME_NAME.split()} | {
    Sinc: "sincpi",
    sp.Abs: "fabs",
    sp.conjugate: "conj",
    sp.ceiling: "ceil",
    sp.Si: "si",
    sp.Ci: "ci",
    sp.Ei: "ei",
    sp.elliptic_k: "ellipk",
    sp.elliptic_e: "ellipe",
}
_CONSTANTS = {sp.pi: "pi", sp.E: "e", sp.I: "j", sp.EulerGamma: "euler", sp.oo: "inf"}
_LARGEST_EXPONENT = 10**7
_MOST_TERMS = 10_000
_MOST_CALLS = 40_000
_threads = threading.local()


class NoValueError(ArithmeticError):
    """The expression has no finite value at this point, or none that can be trusted."""


def context(digits: int) -> Any:
    """This thread's mpmath context for a precision."""
    contexts = _threads.__dict__.setdefault("contexts", {})
    if digits not in contexts:
        contexts[digits] = mpmath.mp.clone()
        contexts[digits].dps = digits
    return contexts[digits]


def evaluate(expr: sp.Expr, point: Point | None = None, digits: int = 50) -> Number:
    """The value of a scalar expression. Raises NoValueError or UnsupportedError."""
    return Evaluator(point or {}, digits)(expr)


def decaying_root(mp: Any, w: Number) -> Number:
    root = mp.sqrt(w)
    return -root if mp.im(root) > 0 else root


def _complete_elliptic(mp: Any, kappa: Number, a: Number, b: Number) -> Number:
    square = kappa**2
    return (a * square * mp.elliprd(0, 1, square) + b * mp.elliprd(0, square, 1)) / 3


@lru_cache(maxsize=4096)
def _rational(mp: Any, _precision: int, above: int, below: int) -> Number:
    return mp.mpf(above) / below


@lru_cache(maxsize=1024)
def _parts_without(expr: sp.Basic, variable: sp.Symbol) -> tuple[sp.Basic, ...]:
    """The largest parts of an integrand that need evaluating only once."""
    if not expr.has(variable):
        return (expr,)
    plain = expr.is_Add or expr.is_Mul or expr.is_Pow or expr.func in _FUNCTIONS
    return tuple(p for arg in expr.args for p in _parts_without(arg, variable)) if plain else ()


def _bessel_zero(mp: Any, order: Number, count: Number, derivative: Number = 0) -> Number:
    if order < 0 or count < 1 or not mp.isint(count):
        raise NoValueError("the zeros of a Bessel function are counted from 1")
    # mpmath counts the origin as a zero of J₀′.
    return mp.besseljzero(order, int(count) + bool(derivative and not order), int(derivative))


class Evaluator:
    """Evaluates many expressions at one point, sharing their common parts."""

    def __init__(self, point: Point, digits: int = 50) -> None:
        self.mp, self.digits = context(digits), digits
        self._point = point
        self._known: dict[sp.Basic, Number] = {}
        #: Counts the integrands evaluated, together with the evaluators of inner integrals.
        self._calls = count()

    def __call__(self, expr: sp.Expr) -> Number:
        try:
            value = self._value(expr)
        except (ZeroDivisionError, ValueError, OverflowError, mpmath.libmp.NoConvergence) as error:
            raise NoValueError(str(error)) from error
        if not self.mp.isfinite(value):
            raise NoValueError("the value is not finite")
        return value

    def real(self, expr: sp.Expr) -> Number:
        """A value that must be real, up to rounding."""
        return self._as_real(self._value(expr))

    def _as_real(self, value: Number) -> Number:
        if abs(self.mp.im(value)) > abs(value) * self.mp.eps * 10**6:
            raise NoValueError("a real number is needed")
        return self.mp.re(value)

    def _value(self, expr: sp.Basic) -> Number:
        value = self._known.get(expr)
        if value is None:
            value = self._known[expr] = self._compute(expr)
        return value

    def _compute(self, expr: sp.Basic) -> Number:
        mp = self.mp
        if expr.is_Atom:
            return self._atom(expr)
        if expr.is_Add:
            return mp.fsum(map(self._value, expr.args))
        if expr.is_Mul:
            return reduce(mul, map(self._value, expr.args))
        if isinstance(expr, sp.Integral):
            return self._integral(expr)
        if isinstance(expr, sp.Sum):
            return self._sum(expr)
        if isinstance(expr, sp.Piecewise):
            for piece, condition in expr.args:
                if self._is_true(condition):
                    return self._value(piece)
            raise NoValueError("no case applies")
        if not (expr.is_Pow or isinstance(expr, sp.core.function.Application)):
            raise UnsupportedError(f"cannot evaluate {type(expr).__name__}")
        values = [self._value(arg) for arg in expr.args]
        if expr.is_Pow:
            return self._power(values[0], int(expr.exp) if expr.exp.is_Integer else values[1])
        return self._function(expr.func, values)

    def _atom(self, atom: sp.Basic) -> Number:
        mp = self.mp
        if atom.is_Symbol:
            if atom not in self._point:
                raise UnsupportedError(f"{atom} has no value")
            value = self._point[atom]
            return self._value(value) if isinstance(value, sp.Basic) else mp.convert(value)
        if atom.is_Rational:
            return _rational(mp, mp.prec, atom.p, atom.q)
        if atom.is_Float:
            return mp.mpf(atom._mpf_)
        if atom in _CONSTANTS:
            return +getattr(mp, _CONSTANTS[atom])
        if atom == -sp.oo:
            return -mp.inf
        raise NoValueError(f"{atom} is not a number")

    def _snapped(self, value: Number) -> Number:
        """Rounding must not choose the side of a branch cut."""
        mp = self.mp
        return mp.re(value) if abs(mp.im(value)) <= abs(value) * mp.eps * 10**4 else value

    def _power(self, base: Number, exponent: Number) -> Number:
        if abs(exponent) > _LARGEST_EXPONENT:
            raise NoValueError("the power is too large")
        return base**exponent if isinstance(exponent, int) else self._snapped(base) ** exponent

    def _function(self, function: type, values: list[Number]) -> Number:
        mp = self.mp
        if function is DecayingRoot:
            return decaying_root(mp, self._snapped(values[0]))
        if function is sp.atan2:
            return mp.atan2(*map(self._as_real, values))
        if function in (sp.Max, sp.Min):
            return (max if function is sp.Max else min)(map(self._as_real, values))
        if function is CompleteElliptic:
            return _complete_elliptic(mp, *map(self._as_real, values))
        if function is BesselZero:
            return _bessel_zero(mp, *map(self._as_real, values))
        if function is sp.KroneckerDelta:
            return mp.mpf(values[0] == values[1])
        if function is sp.assoc_legendre:
            return mp.legenp(*values)
        if function is LegendreQ:
            return mp.legenq(*values)
        if function is Rect:
            return mp.mpf(abs(values[0]) < 0.5)
        if function is sp.Heaviside:
            return (1 + mp.sign(self._as_real(values[0]))) / 2
        if function not in _FUNCTIONS:
            raise UnsupportedError(f"cannot evaluate {function.__name__}")
        if function in (sp.log, sp.arg, sp.asin, sp.acos):
            values = [self._snapped(value) for value in values]
        if any(mp.isfinite(value) and mp.mag(value) > 4096 for value in values):
            if function is sp.exp and mp.re(values[0]) < -abs(values[0]) / 2:
                return mp.zero
            if function not in (sp.log, sp.Abs, sp.re, sp.im, sp.conjugate, sp.sign, sp.arg):
                raise NoValueError("the argument is too large")
        return getattr(mp, _FUNCTIONS[function])(*values)

    def _is_true(self, condition: sp.Basic) -> bool:
        if condition in (sp.true, sp.false):
            return bool(condition)
        if isinstance(condition, sp.And | sp.Or):
            return (all if isinstance(condition, sp.And) else any)(
                map(self._is_true, condition.args)
            )
        if not isinstance(condition, sp.Rel):
            raise UnsupportedError(f"cannot evaluate the condition {condition}")
        sign = int(self.mp.sign(self.real(condition.lhs) - self.real(condition.rhs)))
        return bool(condition.func(sign, 0))

    def _outermost(self, expr: sp.Integral | sp.Sum) -> tuple[Any, Number, Number]:
        """The function of the outermost variable, and that variable's limits."""
        *inner, last = expr.limits
        if len(last) != 3:
            raise UnsupportedError("an integral or a sum without limits")
        body = expr.func(expr.function, *inner) if inner else expr.function

        steady = _parts_without(body, last[0])

        def function(value: Number) -> Number:
            if next(self._calls) > _MOST_CALLS:
                raise UnsupportedError("the quadrature would take too long")
            inner = Evaluator({**self._point, last[0]: value}, self.digits)
            inner._calls = self._calls
            inner._known = {part: self._value(part) for part in steady}
            return inner._value(body)

        return function, self.real(last[1]), self.real(last[2])

    def _integral(self, expr: sp.Integral) -> Number:
        mp = self.mp
        function, start, end = self._outermost(expr)
        finite = mp.isfinite(start) and mp.isfinite(end)
        if finite:
            attempts = [(mp.linspace(start, end, n), m) for n, m in _FINITE_RULES]
        else:
            low, high = sorted((start, end))
            anchor = low if mp.isfinite(low) else high if mp.isfinite(high) else 0
            cuts = [low, *(anchor + c for c in _CUTS if low < anchor + c < high), high]
            attempts = [(cuts if start < end else cuts[::-1], "tanh-sinh")]
        for cuts, method in attempts:
            sizes: list[Number] = []

            def watched(value: Number, sizes: list[Number] = sizes) -> Number:
                result = function(value)
                sizes.append(abs(result))
                return result

            value, error = mp.quad(watched, cuts, method=method, error=True, maxdegree=6)
            # An integral that cancels to zero is judged against its typical integrand.
            typical = sorted(sizes)[len(sizes) // 2] * abs(end - start) if finite else 0
            if error <= max(abs(value), typical) * mp.mpf(10) ** (4 - self.digits):
                return value
        raise NoValueError("the quadrature does not converge")

    def _sum(self, expr: sp.Sum) -> Number:
        function, start, end = self._outermost(expr)
        if not (self.mp.isint(start) and self.mp.isint(end) and end - start < _MOST_TERMS):
            raise UnsupportedError("a sum that is not over a short range of integers")
        return self.mp.fsum(function(n) for n in range(int(start), int(end) + 1))


_FINITE_RULES = ((2, "gauss-legendre"), (5, "tanh-sinh"))
_CUTS = (-10, -3, -1, 0, 1, 3, 10)
