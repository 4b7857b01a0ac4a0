"""Functions without branches or calls, which the compiler can run on whole vector registers.

The polynomials are Taylor series, cut where the remainder is below half a rounding error.
"""

from __future__ import annotations

import ctypes
import math
from collections.abc import Callable
from typing import Any

import numba
from numba import extending, types

from emsym.formulas.runtime.errors import UnsupportedError
from emsym.formulas.runtime.special import SPECIAL

# The reduction below is exact enough up to here. Larger angles are left to NumPy.
LARGEST_ANGLE = 2.0**40

_HALF_PI = (1.5707963267948966, 6.123233995736766e-17, -1.4973849048591698e-33)
_LOG_2 = (0.6931471805599453, 2.3190468138462996e-17)
_ROUNDER = 1.5 * 2.0**52  # adding it leaves the nearest integer in the lowest bits
_SINE = tuple((-1) ** n / math.factorial(2 * n + 1) for n in range(8, 0, -1))
_COSINE = tuple((-1) ** n / math.factorial(2 * n) for n in range(8, -1, -1))
_EXPM1 = tuple(1 / math.factorial(n) for n in range(13, 1, -1))


def _inlined(function: Callable[..., Any]) -> Any:
    options = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return numba.njit(function, forceinline=True, error_model="numpy", **options)


def _instruction(signature: Any, emit: Callable[..., Any]) -> Any:
    """One LLVM instruction that numba has no name for."""

    def generate(context: Any, builder: Any, _: Any, operands: Any) -> Any:
        return emit(builder, context.get_value_type(signature.return_type), *operands)

    if len(signature.args) == 1:
        return extending.intrinsic(lambda _, a: (signature, generate))
    return extending.intrinsic(lambda _, a, b, c: (signature, generate))


_REAL = types.float64
_fma = _instruction(_REAL(_REAL, _REAL, _REAL), lambda code, _, *xs: code.fma(*xs))
_bits = _instruction(types.int64(_REAL), lambda code, to, x: code.bitcast(x, to))
_from_bits = _instruction(_REAL(types.int64), lambda code, to, x: code.bitcast(x, to))
where = _instruction(_REAL(types.boolean, _REAL, _REAL), lambda code, _, *xs: code.select(*xs))


def _polynomial(coefficients: tuple[float, ...]) -> Any:
    def horner(code: Any, real: Any, x: Any) -> Any:
        total = real(coefficients[0])
        for coefficient in coefficients[1:]:
            total = code.fma(total, x, real(coefficient))
        return total

    return _instruction(_REAL(_REAL), horner)


_sine_series, _cosine_series, _expm1_series = map(_polynomial, (_SINE, _COSINE, _EXPM1))


@_inlined
def turned_sine(x: float, quarter_turns: int) -> Any:
    """sin(x + quarter_turns π/2). The sine and cosine of one angle share nearly all their work."""
    rounded = _fma(x, 2 / math.pi, _ROUNDER)
    turns = _ROUNDER - rounded
    r = _fma(turns, _HALF_PI[2], _fma(turns, _HALF_PI[1], _fma(turns, _HALF_PI[0], x)))
    quadrant = _bits(rounded) + quarter_turns
    value = where(quadrant & 1 == 1, _cosine_series(r * r), _fma(_sine_series(r * r), r * r * r, r))
    return where(quadrant & 2 == 2, -value, value)


@_inlined
def exponential(x: float, less: float) -> Any:
    """exp(x) - less, where `less` is 0 or 1."""
    x = where(x < -800.0, -800.0, where(x > 800.0, 800.0, x))
    rounded = _fma(x, 1 / _LOG_2[0], _ROUNDER)
    doublings = _ROUNDER - rounded
    r = _fma(doublings, _LOG_2[1], _fma(doublings, _LOG_2[0], x))
    rest = _fma(_expm1_series(r), r * r, r)
    # The power of two is applied in halves, so that it overflows only when the result does.
    power = _bits(rounded) - _bits(_ROUNDER)
    first = _from_bits(((power >> 1) + 1023) << 52)
    second = _from_bits((power - (power >> 1) + 1023) << 52)
    near_one = _fma(rest, first * second, first * second - less)
    return where(abs(x) < 1.0, near_one, _fma(rest, first, first) * second - less)


@_inlined
def hypot(x: float, y: float) -> Any:
    size = abs(x) + abs(y)
    scale = where(size > 1e150, 2.0**-600, where(size < 1e-150, 2.0**600, 1.0))
    undo = where(size > 1e150, 2.0**600, where(size < 1e-150, 2.0**-600, 1.0))
    return math.sqrt(_fma(x * scale, x * scale, (y * scale) * (y * scale))) * undo


def special_function(name: str) -> Any:
    """SciPy's own compiled function. Its last argument is a flag of Cython's."""
    from scipy.special import cython_special

    entry = SPECIAL[name]
    count = entry.operands.count("{")
    wanted = f"double ({'double, ' * count}int __pyx_skip_dispatch)"
    for symbol, capsule in cython_special.__pyx_capi__.items():
        if symbol.removeprefix("__pyx_fuse_").lstrip(
            "0123456789_"
        ) == entry.scipy and wanted in repr(capsule):
            address = extending.get_cython_function_address(cython_special.__name__, symbol)
            return ctypes.CFUNCTYPE(*[ctypes.c_double] * (count + 1), ctypes.c_int)(address)
    raise UnsupportedError(f"numba cannot call {name}; use backend='numpy'")
