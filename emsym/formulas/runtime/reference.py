"""Evaluates the formula as it was derived, in mpmath, with as many digits as it needs."""

from __future__ import annotations

import threading
from collections.abc import Callable, Collection, Sequence
from fractions import Fraction
from functools import lru_cache, partial, reduce
from numbers import Rational
from operator import mul
from typing import Any

import mpmath

from emsym.formulas.runtime.definition import Definition
from emsym.formulas.runtime.program import Program

_GUARD_DIGITS = 15
_KEEP_ZERO = {"pow", "abs", "re", "im", "conj", "sin", "tan", "asin", "atan"}
_LOCAL = threading.local()


def context() -> Any:
    """This thread's own mpmath, since precision is a setting that all its users share."""
    if not hasattr(_LOCAL, "context"):
        _LOCAL.context = mpmath.MPContext()
    return _LOCAL.context


def _decaying_root(mp: Any, z: Any) -> Any:
    root = mp.sqrt(z)
    return -root if root.imag > 0 else root


_OPERATIONS: dict[str, Any] = {
    "add": lambda mp, *terms: mp.fsum(terms),
    "mul": lambda mp, *factors: reduce(mul, factors),
    "pow": lambda mp, base, exponent: base**exponent,
    "abs": lambda mp, z: abs(z),
    "min": lambda mp, *xs: min(x.real for x in xs),
    "max": lambda mp, *xs: max(x.real for x in xs),
    "atan2": lambda mp, y, x: mp.atan2(y.real, x.real),
    "less": lambda mp, a, b: a.real < b.real,
    "decaying_root": _decaying_root,
    # mpmath counts the origin as a zero of J₀′.
    "bessel_zero": lambda mp, order, count, slope=0: mp.besseljzero(
        order, int(count) + bool(slope and not order), int(slope)
    ),
    "quotient": lambda mp, above, below, limit: above / below if below else limit,
}


def run(program: Program, arguments: Sequence[Any]) -> list[Any]:
    """The outputs at the present precision. Of a choice, only the side taken is evaluated."""
    mp = context()
    known: dict[int, Any] = {}

    def value(index: int) -> Any:
        if index not in known:
            known[index] = compute(*program.steps[index])
        return known[index]

    def compute(operation: str, operands: tuple[int, ...], literal: str) -> Any:
        if operation == "input":
            return arguments[int(literal)]
        if operation == "constant":
            return +getattr(mp, literal) if literal.isalpha() else mp.mpf(literal)
        if operation == "where":
            return value(operands[1] if value(operands[0]) else operands[2])
        values = [value(i) for i in operands]
        if operation in _OPERATIONS:
            return _OPERATIONS[operation](mp, *values)
        return getattr(mp, operation)(*values)

    return [value(i) for i in program.outputs]


def convert(number: Any) -> Any:
    """A float is taken at its exact binary value, and text at its exact decimal one."""
    mp = context()
    if isinstance(number, Rational):
        fraction = Fraction(number)
        return mp.mpf(int(fraction.numerator)) / int(fraction.denominator)
    return mp.convert(number.item() if hasattr(number, "item") else number)


def exact_outputs(definition: Definition, arguments: Sequence[Any], digits: int) -> list[Any]:
    return _exact_part(definition, slice(len(definition.outputs)), arguments, digits)


def exact_conditions(definition: Definition, arguments: Sequence[Any], digits: int) -> list[float]:
    """Apart from the outputs, so that a limit which those need does not move these off a tie."""
    values = _exact_part(definition, slice(len(definition.outputs), None), arguments, digits)
    return [float(value.real) for value in values]


def _exact_part(
    definition: Definition, part: slice, arguments: Sequence[Any], digits: int
) -> list[Any]:
    program = _returning(definition.reference, definition.reference.outputs[part])
    wholes = [n for n, parameter in enumerate(definition.parameters) if parameter.domain.whole]
    return exact_values(program, arguments, digits, wholes) if program.outputs else []


_returning = lru_cache(maxsize=64)(Program.returning)


def exact_values(
    program: Program, arguments: Sequence[Any], digits: int, fixed: Collection[int] = ()
) -> list[Any]:
    """The outputs to `digits` digits. At 0/0, or at an infinite argument, they are the limits.

    A pole gives infinity, and a point without a limit gives NaN. The arguments at the places
    `fixed` do not move on the way to a limit.
    """
    mp = context()
    mp.dps = digits
    parts = [part for x in map(convert, arguments) for part in (x.real, x.imag)]
    decades = [abs(mp.mag(part)) * 3 // 10 for part in parts if part and mp.isfinite(part)]
    # If the square of a ratio vanished beside 1, two runs would agree on a wrong value.
    working = digits + _GUARD_DIGITS + 2 * sum(sorted(decades)[-2:])
    zeros = _plain_zeros(program, arguments)
    values = [mp.nan] * len(program.outputs)
    if all(map(mp.isfinite, parts)):
        try:
            values = _converge(lambda n: _at(program, arguments, n), working, digits, zeros, 4)
            if all(map(mp.isfinite, values)):
                # Rounding a decimal can turn 0/0 into 0 over a rounding error. What was not
                # rounded stays where it is, since it may stand on a step.
                fixed = {*fixed, *(n for n, x in enumerate(arguments) if _is_float(x))}
                if all(values) or len(fixed) == len(arguments):
                    return values
        except (ZeroDivisionError, ValueError):
            pass
    try:
        near = partial(_near, program, arguments, fixed)
        limits = _converge(near, working, digits, zeros, 1)
    except (ArithmeticError, ValueError):
        return values
    return [
        value if mp.isnan(limit) else limit for value, limit in zip(values, limits, strict=True)
    ]


def _is_float(number: Any) -> bool:
    value = convert(number)
    return bool(value == complex(value))


def _plain_zeros(program: Program, arguments: Sequence[Any]) -> list[bool]:
    """Which outputs have a factor that is zero without any arithmetic."""
    zero: list[bool] = []
    for operation, operands, literal in program.steps:
        flags = [zero[i] for i in operands]
        if operation == "input":
            zero.append(not convert(arguments[int(literal)]))
        elif operation == "add":
            zero.append(all(flags))
        else:
            zero.append(any(flags) if operation == "mul" else operation in _KEEP_ZERO and flags[0])
    return [zero[i] for i in program.outputs]


def _at(program: Program, arguments: Sequence[Any], working: int) -> list[Any]:
    context().dps = working
    return run(program, [+convert(x) for x in arguments])


def _near(
    program: Program, arguments: Sequence[Any], fixed: Collection[int], working: int
) -> list[Any]:
    """The outputs a tiny step away, which differs for each argument so that no tie survives."""
    mp = context()
    mp.dps = 12 * working
    step = mp.mpf(10) ** (-2 * working)
    moved = [
        mp.sign(x) / step if mp.isinf(x) else x * (1 - step / (n + 2)) if x else step / (n + 2)
        for n, x in enumerate(map(convert, arguments))
    ]
    return run(program, [convert(arguments[n]) if n in fixed else x for n, x in enumerate(moved)])


def _converge(
    evaluate: Callable[[int], list[Any]],
    working: int,
    digits: int,
    zeros: list[bool],
    doublings: int,
) -> list[Any]:
    mp = context()
    tolerance = mp.mpf(10) ** (-digits - 2)
    before, after = evaluate(working), evaluate(working + _GUARD_DIGITS)
    for _ in range(doublings):
        # Any other zero may be total cancellation, so it is believed only at the highest precision.
        pairs = zip(before, after, zeros, strict=True)
        if all((b or zero) and abs(a - b) <= tolerance * abs(b) for a, b, zero in pairs):
            return list(map(_without_noise, before, after))
        working = 2 * (working + _GUARD_DIGITS)
        before, after = after, evaluate(working)
    return [_trend(a, b, tolerance) for a, b in zip(before, after, strict=True)]


def _without_noise(before: Any, after: Any) -> Any:
    """Of two runs that agree as a whole, a part that has no digit in common is only rounding."""
    if not isinstance(after, context().mpc):
        return after
    parts = ((before.real, after.real), (before.imag, after.imag))
    return context().mpc(*(new if abs(new - old) < abs(new) / 2 else 0 for old, new in parts))


def _trend(before: Any, after: Any, tolerance: Any) -> Any:
    """Where a value is heading as the precision grows."""
    mp = context()
    if not mp.isfinite(after - before):
        return after if after == before else mp.nan
    if abs(after - before) <= tolerance * abs(after):
        return after
    if isinstance(after, mp.mpc):
        return mp.mpc(
            _trend(before.real, after.real, tolerance), _trend(before.imag, after.imag, tolerance)
        )
    if abs(after) <= tolerance * abs(before) or (not before and abs(after) < tolerance**8):
        return mp.zero
    return mp.sign(after) * mp.inf if abs(after) * tolerance > abs(before) else mp.nan


def as_global_mpmath(value: Any, is_complex: bool, digits: int) -> Any:
    """The value as an ordinary mpmath number, which keeps its digits at any global precision."""
    mp = context()
    mp.dps = digits + 2
    if is_complex or abs(value.imag) > abs(value.real) * mp.mpf(10) ** -digits:
        return mpmath.mp.make_mpc((+mp.mpc(value))._mpc_)
    return mpmath.mp.make_mpf((+value.real)._mpf_)
