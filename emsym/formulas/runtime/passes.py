"""Programs made from programs: fitted to a back end, or to the shape of a call."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from enum import Enum

from emsym.formulas.runtime.builder import Builder, Sign, Value
from emsym.formulas.runtime.definition import Definition
from emsym.formulas.runtime.program import Program, Step

Expansions = Mapping[str, Callable[..., Value]]


class Kind(Enum):
    """How an input behaves over the points of one call."""

    ARRAY = "array"
    SCALAR = "scalar"
    ZERO = "zero"  # the imaginary part of a real number
    ONE = "one"  # a scalar that is exactly 1, as a relative permeability usually is


def fitted(definition: Definition, kinds: tuple[Kind, ...], expansions: Expansions) -> Program:
    """The function's program for one back end, and one pattern of scalars and arrays."""
    signs = [Sign.at_least(d.least) for d in definition.input_domains]
    needs = [
        n for n, c in enumerate(definition.conditions, definition.part_count) if not c.is_regime
    ]
    builder, values = _specialise(expand(definition.program, expansions), kinds, signs)
    for place in needs:
        if (excess := values[place].negated) is not None and excess.sign is Sign.POSITIVE:
            values[place] = builder.constant(-1)
    return builder.finish(values)


def expand(program: Program, expansions: Expansions, where: Sequence[bool] = ()) -> Program:
    """Replace operations that a back end lacks, or does slowly: all, or at the steps marked."""
    builder = Builder()
    values: list[Value] = []
    for index, step in enumerate(program.steps):
        operands = [values[i] for i in step.operands]
        if step.operation in expansions and (not where or where[index]):
            values.append(expansions[step.operation](*operands))
        else:
            values.append(
                builder.apply(step.operation, *operands) if operands else _leaf(builder, step)
            )
    return builder.finish(values[i] for i in program.outputs)


def without_inputs(program: Program, kept: Sequence[bool]) -> Program:
    """The program of fewer inputs, for when the others are zero."""
    steps = list(program.steps)
    for index, step in enumerate(steps):
        if step.operation == "input":
            place = int(step.literal)
            moved = step._replace(literal=str(sum(kept[:place])))
            steps[index] = moved if kept[place] else Step("constant", literal="0.0")
    return expand(Program(tuple(steps), program.outputs), {})


def varying(program: Program, kinds: tuple[Kind, ...]) -> list[bool]:
    """For each step, whether it differs from point to point."""
    varies: list[bool] = []
    for step in program.steps:
        is_array = step.operation == "input" and kinds[int(step.literal)] is Kind.ARRAY
        varies.append(is_array or any(varies[i] for i in step.operands))
    return varies


def _specialise(
    program: Program, kinds: tuple[Kind, ...], signs: Sequence[Sign]
) -> tuple[Builder, list[Value]]:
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
                (scalar, array)
                if uses[index] == 1 or array == one
                else (one, _joined(scalar, array))
            )
            continue
        if step.operation == "neg" and parts[0][0] != one:
            factors.append((-parts[0][0], parts[0][1]))
            continue
        if parts:
            value = builder.apply(step.operation, *(_joined(*part) for part in parts))
        elif step.operation == "constant":
            value = _leaf(builder, step)
        elif (kind := kinds[int(step.literal)]) in (Kind.ZERO, Kind.ONE):
            value = builder.constant(kind is Kind.ONE)
        else:
            value = builder.append(step, signs[int(step.literal)])
        factors.append((one, value) if varies[index] else (value, one))
    return builder, [_joined(*factors[i]) for i in program.outputs]


def _joined(scalar: Value, array: Value) -> Value:
    """Their product. The builder would move a minus sign out, where it costs a pass."""
    inner = array.negated
    if inner is not None:
        scalar, array = -scalar, inner
    if scalar.negated is None or array.constant is not None:
        return scalar * array
    return array.builder.append(Step("mul", (scalar.index, array.index)))


def _leaf(builder: Builder, step: Step) -> Value:
    if step.operation == "constant":
        return builder.constant(float(step.literal))
    return builder.append(step)
