"""Programs made from programs: fitted to a back end, or to the shape of a call."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from enum import Enum

from emsym.formulas.runtime.builder import Builder, Value
from emsym.formulas.runtime.program import Program, Step

Expansions = Mapping[str, Callable[..., Value]]


class Kind(Enum):
    """How an input behaves over the points of one call."""

    ARRAY = "array"
    SCALAR = "scalar"
    ZERO = "zero"  # the imaginary part of a real number
    ONE = "one"  # an argument left at a default of 1


def expand(program: Program, expansions: Expansions) -> Program:
    """Replace operations that a back end lacks, or does slowly, by others."""
    builder = Builder()
    values: list[Value] = []
    for step in program.steps:
        operands = [values[i] for i in step.operands]
        if step.operation in expansions:
            values.append(expansions[step.operation](*operands))
        else:
            values.append(
                builder.apply(step.operation, *operands) if operands else _leaf(builder, step)
            )
    return builder.finish(values[i] for i in program.outputs)


def varying(program: Program, kinds: tuple[Kind, ...]) -> list[bool]:
    """For each step, whether it differs from point to point."""
    varies: list[bool] = []
    for step in program.steps:
        is_array = step.operation == "input" and kinds[int(step.literal)] is Kind.ARRAY
        varies.append(is_array or any(varies[i] for i in step.operands))
    return varies


def specialise(program: Program, kinds: tuple[Kind, ...]) -> Program:
    """Fold in zeros and ones, and gather the scalar factors of each product into one."""
    builder = Builder()
    one = builder.constant(1)
    uses, varies = program.uses(), varying(program, kinds)
    factors: list[tuple[Value, Value]] = []  # each step as scalar × array

    for index, step in enumerate(program.steps):
        parts = [factors[i] for i in step.operands]
        if step.operation in ("mul", "div"):
            scalar, array = (a.apply(step.operation, b) for a, b in zip(*parts, strict=True))
            if step.operation == "div" and parts[0][1] == one and varies[index]:
                scalar, array = one, scalar / parts[1][1]
            factors.append(
                (scalar, array) if uses[index] == 1 or array == one else (one, scalar * array)
            )
            continue
        if parts:
            value = builder.apply(step.operation, *(scalar * array for scalar, array in parts))
        elif step.operation == "input" and kinds[int(step.literal)] in (Kind.ZERO, Kind.ONE):
            value = builder.constant(kinds[int(step.literal)] is Kind.ONE)
        else:
            value = _leaf(builder, step)
        factors.append((one, value) if varies[index] else (value, one))
    return builder.finish(factors[i][0] * factors[i][1] for i in program.outputs)


def _leaf(builder: Builder, step: Step) -> Value:
    if step.operation == "constant":
        return builder.constant(float(step.literal))
    return builder.append(step)
