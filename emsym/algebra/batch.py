"""Evaluate a scalar expression at many points at once, in floating point.

Searches need thousands of evaluations, which `numeric.py` is too slow for. Each value comes with
the size of the terms that made it, so that rounding can be told from a difference.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import lru_cache, reduce
from typing import Any

import numpy as np
import sympy as sp

from emsym.algebra import batch_calculus
from emsym.algebra.components import UnsupportedError
from emsym.algebra.functions import Sinc
from emsym.algebra.written import UNITS, At, Tends

#: A complex array, or a number that broadcasts to one.
Array = Any

_ELEMENTARY: dict[type, Callable[..., Array]] = {
    **{
        getattr(sp, n): getattr(np, n) for n in ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh")
    },
    sp.cot: lambda x: 1 / np.tan(x),
    sp.sec: lambda x: 1 / np.cos(x),
    sp.csc: lambda x: 1 / np.sin(x),
    sp.coth: lambda x: 1 / np.tanh(x),
    sp.sech: lambda x: 1 / np.cosh(x),
    sp.Abs: np.abs,
    sp.re: np.real,
    sp.im: np.imag,
    sp.conjugate: np.conj,
    sp.sign: lambda x: np.sign(x.real),
    sp.floor: lambda x: np.floor(x.real),
    sp.ceiling: lambda x: np.ceil(x.real),
    sp.atan2: lambda y, x: np.arctan2(y.real, x.real),
    Sinc: np.sinc,
}
_WITH_CUTS: dict[type, Callable[..., Array]] = {
    **{
        getattr(sp, f"a{n}"): getattr(np, f"arc{n}")
        for n in ("sin", "cos", "tan", "sinh", "cosh", "tanh")
    },
    sp.acot: lambda x: np.arctan(1 / x),
    sp.log: np.log,
    sp.arg: np.angle,
}
_SPECIAL = {
    sp.besselj: "jv",
    sp.bessely: "yv",
    sp.erf: "erf",
    sp.erfc: "erfc",
    sp.factorial: "gamma",
}
_CONSTANTS = {sp.pi: np.pi, sp.E: np.e, sp.I: 1j, sp.oo: np.inf, -sp.oo: -np.inf}
_CONSTANTS |= {sp.nan: np.nan, sp.zoo: np.nan} | dict.fromkeys(UNITS, 1.0)
_KEEP_SIZE = (sp.Abs, sp.re, sp.im, sp.conjugate)
_BOUNDED = (sp.sin, sp.cos, sp.log, sp.besselj, Sinc, sp.tan, sp.arg)
_ORDERINGS = {sp.Lt: np.less, sp.Le: np.less_equal, sp.Gt: np.greater, sp.Ge: np.greater_equal}
_ELEMENTS_PER_STEP = 150


class OutOfTimeError(Exception):
    """The budget is spent."""


class Budget:
    """Counts steps, so that the same input stops at the same place. The clock is a last resort."""

    def __init__(self, steps: float = 1e7, seconds: float = 60) -> None:
        self.steps = steps
        self._floor = 0.0
        self.cut_short = False
        #: Integrals and limits, which are too costly to work out twice.
        self.worked_out: dict[object, tuple[Array, Array, bool]] = {}
        self._deadline = time.thread_time() + seconds
        self._next_look = steps - 1000

    @contextmanager
    def share(self, steps: float) -> Iterator[None]:
        """Give up a search, and go on with the rest, once it has taken so many steps."""
        outer, self._floor = self._floor, max(self._floor, self.steps - steps)
        try:
            yield
        except OutOfTimeError:
            if self.steps < outer or time.thread_time() > self._deadline:
                raise
            self.cut_short = True
        finally:
            self._floor = outer

    def spend(self, steps: float) -> None:
        self.steps -= steps
        if self.steps < self._floor:
            raise OutOfTimeError
        if self.steps < self._next_look:
            self._next_look = self.steps - 1000
            if time.thread_time() > self._deadline:
                raise OutOfTimeError


@lru_cache(maxsize=100_000)
def unknowns(expr: sp.Basic) -> frozenset[sp.Symbol]:
    """The symbols that need a value."""
    if expr.is_Atom:
        return frozenset({expr} if expr.is_Symbol and expr not in _CONSTANTS else ())
    if isinstance(expr, At):
        return (unknowns(expr.args[0]) - unknowns(expr.args[1])) | unknowns(expr.args[2])
    if isinstance(expr, sp.Integral | sp.Sum):
        found = unknowns(expr.args[0])
        for variable, *ends in expr.args[1:]:
            found = (found - {variable}).union(*map(unknowns, ends)) if ends else found | {variable}
        return found
    return frozenset().union(*map(unknowns, expr.args))


def on_axis(value: Array) -> Array:
    """Rounding must not choose the side of a branch cut."""
    return np.where(abs(value.imag) <= 1e-13 * abs(value.real), value.real + 0j, value)


class Batch:
    """Values at the points that `values` lists. Use it within `np.errstate(all="ignore")`."""

    def __init__(self, values: Mapping[sp.Symbol, Array], budget: Budget) -> None:
        self.known: dict[sp.Basic, Array] = dict(values)
        self.budget = budget
        #: How often each point left the real domain of a root, a logarithm or an arcsine.
        self.strays: Array = 0
        #: Whether a quadrature or an extrapolation went into a value.
        self.rough = False
        self.sizes: dict[sp.Basic, Array] = {}

    def __call__(self, expr: sp.Basic) -> Array:
        value = self.known.get(expr)
        if value is None:
            value = self.known[expr] = self._compute(expr)
            self.budget.spend(1 + value.size // _ELEMENTS_PER_STEP)
        return value

    def within(self, expr: sp.Basic, bound: Mapping[sp.Symbol, Array], *, spread: bool) -> Batch:
        """A batch for `expr` with some symbols bound, along a new last axis if `spread`."""
        free = {s: self(s) for s in unknowns(expr) if s not in bound}
        inner = {s: value[..., None] if spread else value for s, value in free.items()}
        return Batch({**inner, **bound}, self.budget)

    def size(self, expr: sp.Basic) -> Array:
        """What the value would be if nothing cancelled."""
        value = abs(self(expr))
        if expr not in self.sizes:
            if expr.is_Add or expr.is_Mul:
                value = reduce(np.add if expr.is_Add else np.multiply, map(self.size, expr.args))
            elif expr.is_Pow and expr.exp.is_Rational and expr.exp > 0:
                value = self.size(expr.base) ** float(expr.exp)
            elif isinstance(expr, _KEEP_SIZE):
                value = self.size(expr.args[0])
            elif isinstance(expr, _BOUNDED):
                value = np.maximum(value, np.minimum(self.size(expr.args[-1]), 1))
            self.sizes[expr] = value
        return self.sizes[expr]

    def _compute(self, expr: sp.Basic) -> Array:
        if expr.is_Mul or expr.is_Add:
            return reduce(np.multiply if expr.is_Mul else np.add, map(self, expr.args))
        if expr.is_Atom:
            return _atom(expr)
        if expr.is_Pow:
            return self._power(expr)
        kind = type(expr)
        if kind in _ELEMENTARY:
            return _ELEMENTARY[kind](*map(self, expr.args)) + 0j
        if kind in _WITH_CUTS:
            argument = on_axis(self(expr.args[0]))
            value = _WITH_CUTS[kind](argument) + 0j
            self.strays = self.strays + ((argument.imag == 0) & (value.imag != 0))
            return value
        if kind in _SPECIAL:
            return self._special(expr)
        if isinstance(expr, sp.Piecewise):
            value = np.complex128(np.nan)
            for piece, condition in reversed(expr.args):
                value = np.where(self._is_true(condition), self(piece), value)
            return value
        rule = {sp.Integral: batch_calculus.integral, sp.Sum: batch_calculus.series}
        rule |= {At: batch_calculus.value_at, Tends: batch_calculus.limit}
        if kind not in rule:
            raise UnsupportedError(f"{kind.__name__} cannot be evaluated")
        inputs = (self(s) for s in sorted(unknowns(expr), key=id))
        key = expr, tuple((value.shape, value.tobytes()) for value in inputs)
        if key not in self.budget.worked_out:
            rough, self.rough = self.rough, False
            self.budget.worked_out[key] = *rule[kind](self, expr), self.rough
            self.rough = rough
        value, self.sizes[expr], rough = self.budget.worked_out[key]
        self.rough |= rough
        return value

    def _power(self, expr: sp.Pow) -> Array:
        base, exponent = self(expr.base), expr.exp
        if exponent.is_Integer and abs(exponent.p) < 100:
            return 1 / base if exponent.p == -1 else base**exponent.p
        base = on_axis(base)
        if not expr.base.is_number:
            self.strays = self.strays + ((base.imag == 0) & (base.real < 0))
        return np.sqrt(base) if exponent is sp.S.Half else base ** self(exponent)

    def _special(self, expr: sp.Function) -> Array:
        from scipy import special

        *orders, argument = map(self, expr.args)
        argument = argument + isinstance(expr, sp.factorial)
        self.budget.spend(argument.size // 10)
        argument = argument if argument.imag.any() else argument.real
        return getattr(special, _SPECIAL[type(expr)])(*(n.real for n in orders), argument) + 0j

    def _is_true(self, condition: sp.Basic) -> Array:
        if isinstance(condition, sp.And):
            return reduce(np.logical_and, map(self._is_true, condition.args))
        if type(condition) in _ORDERINGS:
            return _ORDERINGS[type(condition)](self(condition.lhs).real, self(condition.rhs).real)
        if condition not in (sp.true, sp.false):
            raise UnsupportedError("this condition cannot be evaluated")
        return bool(condition)


@lru_cache(maxsize=10_000)
def _atom(atom: sp.Basic) -> Array:
    if atom in _CONSTANTS:
        return np.complex128(_CONSTANTS[atom])
    if not atom.is_number:
        raise UnsupportedError(f"{atom} has no value")
    value = complex(atom)
    return np.complex128(value if value or atom == 0 else np.nan)
