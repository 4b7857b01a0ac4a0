"""Writes a program in ordinary arithmetic, sharing repeated steps and dropping idle ones."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import IntEnum

from emsym.formulas.runtime.program import Program, Step


class Sign(IntEnum):
    """What is known of a value's sign. The weaker of two facts is the smaller."""

    UNKNOWN = 0
    NONNEGATIVE = 1
    POSITIVE = 2

    @classmethod
    def at_least(cls, least: float) -> Sign:
        return cls.POSITIVE if least > 0 else cls.NONNEGATIVE if least == 0 else cls.UNKNOWN


_FOLDED: dict[str, Callable[..., float]] = {
    "add": operator.add,
    "sub": operator.sub,
    "mul": operator.mul,
    "neg": operator.neg,
    "abs": abs,
    "less": operator.lt,
}
_KEEP_SIGN = {"mul", "div", "min", "quotient", "sinh", "tanh", "atan", "expm1", "log1p"}


@dataclass(frozen=True)
class Value:
    """A real number that a program computes."""

    builder: Builder
    index: int

    @property
    def step(self) -> Step:
        return self.builder.steps[self.index]

    @property
    def sign(self) -> Sign:
        return self.builder.signs[self.index]

    @property
    def constant(self) -> float | None:
        return float(self.step.literal) if self.step.operation == "constant" else None

    @property
    def negated(self) -> Value | None:
        """`x`, if this is `-x`."""
        return Value(self.builder, self.step.operands[0]) if self.step.operation == "neg" else None

    def apply(self, operation: str, *others: Value | float) -> Value:
        return self.builder.apply(operation, self, *others)

    def __add__(self, other: Value | float) -> Value:
        return self.apply("add", other)

    def __sub__(self, other: Value | float) -> Value:
        return self.apply("sub", other)

    def __rsub__(self, other: float) -> Value:
        return -self + other

    def __mul__(self, other: Value | float) -> Value:
        return self.apply("mul", other)

    def __truediv__(self, other: Value | float) -> Value:
        return self.apply("div", other)

    def __rtruediv__(self, other: float) -> Value:
        return self.builder.apply("div", other, self)

    def __neg__(self) -> Value:
        return self.apply("neg")

    def __abs__(self) -> Value:
        return self.apply("abs")

    def __lt__(self, other: Value | float) -> Value:
        return self.apply("less", other)

    def __gt__(self, other: Value | float) -> Value:
        return self.builder.apply("less", other, self)

    def where(self, holds: Value | float, fails: Value | float) -> Value:
        return self.apply("where", holds, fails)

    __radd__ = __add__
    __rmul__ = __mul__


class Builder:
    def __init__(self) -> None:
        self.steps: list[Step] = []
        self.signs: list[Sign] = []
        self._known: dict[Step, int] = {}

    def append(self, step: Step, sign: Sign = Sign.UNKNOWN) -> Value:
        """Add a step exactly as it is, unless the program has it already."""
        if step not in self._known:
            self._known[step] = len(self.steps)
            self.steps.append(step)
            self.signs.append(sign)
        return Value(self, self._known[step])

    def input(self, position: int, sign: Sign = Sign.UNKNOWN) -> Value:
        return self.append(Step("input", literal=str(position)), sign)

    def constant(self, number: float) -> Value:
        sign = Sign.at_least(number)
        return self.append(Step("constant", literal=repr(number + 0.0)), sign)

    def apply(self, operation: str, *operands: Value | float) -> Value:
        values = [x if isinstance(x, Value) else self.constant(x) for x in operands]
        constants = [value.constant for value in values]
        if operation in _FOLDED and None not in constants:
            return self.constant(_FOLDED[operation](*constants))
        shortcut = _shortcut(operation, values) or _without_negation(operation, values)
        if shortcut is not None:
            return shortcut
        indices = [value.index for value in values]
        if operation in ("add", "mul"):
            indices.sort()
        return self.append(Step(operation, tuple(indices)), _sign(operation, values))

    def finish(self, outputs: Iterable[Value]) -> Program:
        indices = tuple(value.index for value in outputs)
        return Program(tuple(self.steps), ()).returning(indices)


def _sign(operation: str, values: list[Value]) -> Sign:
    signs = [value.sign for value in values]
    if operation in ("sqrt", "abs", "hypot") or (operation == "mul" and values[0] == values[1]):
        return max(Sign.NONNEGATIVE, *signs)
    if operation == "pow":
        return signs[0]
    if operation in ("exp", "cosh"):
        return Sign.POSITIVE
    if operation == "max" or (operation == "add" and min(signs)):
        return max(signs)
    if operation == "where":
        return min(signs[1:])
    return min(signs) if operation in _KEEP_SIGN else Sign.UNKNOWN


def _shortcut(operation: str, values: list[Value]) -> Value | None:
    """The same value without this step, where a zero, a one or a known sign allows it."""
    first, last = values[0], values[-1]
    match operation, *(value.constant for value in values):
        case ("add", 0, _) | ("mul", 1, _) | ("mul", _, 0) | ("where", 0, _, _):
            return last
        case ("add" | "sub", _, 0) | ("mul" | "div", _, 1) | ("mul" | "div", 0, _):
            return first
        case ("quotient", 0, _, 0) | ("sqrt", 0 | 1) | ("sin" | "sinh" | "expm1", 0):
            return first
        case ("cos" | "cosh" | "exp", 0):
            return first + 1
        case ("sub", 0, _) | ("mul", -1, _):
            return -last
        case ("mul", _, -1):
            return -first
        case ("where", 1, _, _):
            return values[1]
        case ("where", *_) if values[1] == last:
            return last
        case ("hypot", _, 0):
            return abs(first)
        case ("hypot", 0, _):
            return abs(last)
        case ("abs", _) | ("max", _, 0) if first.sign:
            return first
        case ("less", _, 0) if first.sign:
            return last
        case ("less", 0, _) if last.sign == Sign.POSITIVE:
            return first + 1
        case ("less" | "max", *_) if _never_above_zero(operation, first, last):
            return first.builder.constant(0)
        case ("quotient", *_) if values[1].sign == Sign.POSITIVE:
            return first / values[1]
    return None


def _never_above_zero(operation: str, first: Value, last: Value) -> bool:
    """Whether this is `0 < -x` or `max(-x, 0)` with x ≥ 0."""
    zero, other = (first, last) if operation == "less" else (last, first)
    return zero.constant == 0 and other.negated is not None and bool(other.negated.sign)


def _without_negation(operation: str, values: list[Value]) -> Value | None:
    """Move a minus sign outwards, where it merges with an addition or cancels."""
    first, last = values[0], values[-1]
    if (inner := first.negated) is not None:
        if operation == "neg":
            return inner
        if operation in ("abs", "cos", "cosh", "hypot"):
            return inner.apply(operation, *values[1:])
        if operation in ("mul", "div", "sin", "sinh"):
            return -inner.apply(operation, *values[1:])
        if operation in ("add", "sub"):
            return last - inner if operation == "add" else -(inner + last)
    if (inner := last.negated) is not None:
        if operation in ("mul", "div"):
            return -first.apply(operation, inner)
        if operation in ("add", "sub"):
            return first - inner if operation == "add" else first + inner
        if operation == "hypot":
            return first.apply(operation, inner)
    return None
