"""Compiles a program with numba into one loop, which also checks its inputs and results."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numba
from numba import types

from emsym.formulas.runtime import numba_math
from emsym.formulas.runtime.builder import Value
from emsym.formulas.runtime.definition import LARGEST, Definition
from emsym.formulas.runtime.passes import Kind, fitted
from emsym.formulas.runtime.portable import portable
from emsym.formulas.runtime.program import Program
from emsym.formulas.runtime.source import ELEMENTARY, Dialect, assignments, calls, compiled_kernel
from emsym.formulas.runtime.special import SPECIAL

_NUMBA = Dialect(
    "numba",
    calls([*ELEMENTARY, "abs"])
    | {name: f"{name}({entry.operands}, 0)" for name, entry in SPECIAL.items()}
    | {
        "sin": "turned_sine({0}, zero)",
        "cos": "turned_sine({0}, zero + 1)",
        "lone_sine": "lone_sine({0})",
        "fma": "fma({0}, {1}, {2})",
        "exp": "exponential({0}, 0.0)",
        "expm1": "exponential({0}, 1.0)",
        "hypot": "sqrt(fma({0}, {0}, {1} * {1}))",
        "floor": "({0} // 1.0)",
        "pow": "pow({0}, {1})",
        "min": "where({0} < {1}, {0}, {1})",
        "max": "where({0} < {1}, {1}, {0})",
        "where": "where({0}, {1}, {2})",
        "quotient": "where({1} == 0.0, {2}, {0} / {1})",
    },
)
_INPUT = types.Array(types.float64, 1, "C", readonly=True)


def thread_count() -> int:
    return int(numba.config.NUMBA_NUM_THREADS)


def _polynomial(x: Value, coefficients: Sequence[float]) -> Value:
    terms = list(map(x.builder.constant, coefficients))
    total: Value = numba_math.two_chains(partial(x.builder.apply, "fma"), x, x * x, terms)
    return total


def _with_lone_sines(program: Program) -> Program:
    cosines = {step.operands for step in program.steps if step.operation == "cos"}
    steps = (
        s._replace(operation="lone_sine")
        if s.operation == "sin" and s.operands not in cosines
        else s
        for s in program.steps
    )
    return replace(program, steps=tuple(steps))


def _limits(program: Program) -> list[tuple[int, float, float]]:
    """Steps, each with the range in which the quick forms of the operations hold."""
    limits = []
    for index, (operation, operands, _) in enumerate(program.steps):
        if operation in ("sin", "cos", "lone_sine"):
            limits.append((operands[0], -numba_math.LARGEST_ANGLE, numba_math.LARGEST_ANGLE))
        elif operation == "hypot":
            limits.append((index, 1e-150, 1e150))
    return list(dict.fromkeys(limits))


def _inside(value: str, low: float, high: float) -> str:
    if low == -high:
        return f"(abs({value}) <= {high!r})"
    return f"({value} >= {low!r}) & " * (low > -math.inf) + f"({value} <= {high!r})"


def compile_loop(definition: Definition, kinds: tuple[Kind, ...]) -> Callable[..., bool]:
    """`loop(size, *inputs, *outputs)` fills the outputs, and says whether all was in order."""
    program = _with_lone_sines(fitted(definition, kinds, portable(_polynomial)))
    limits = _limits(program)
    program = replace(program, outputs=(*program.outputs, *(step for step, _, _ in limits)))
    inputs = [f"x{n}" for n in range(len(kinds))]
    outputs = [f"out{n}" for n in range(len(definition.outputs))]
    lines, codes = assignments(program, _NUMBA, inputs)

    values = [f"y{n}" for n in range(len(codes))]
    count = definition.part_count
    conditions = zip(values[count:], definition.conditions, strict=False)
    ranges = [(" + ".join(values[:count]), -LARGEST, LARGEST)]
    ranges += [(y, -math.inf, condition.limit) for y, condition in conditions]
    watched = zip(values[len(values) - len(limits) :], limits, strict=True)
    ranges += [(y, low, high) for y, (_, low, high) in watched]
    ranges += [(x, *ends) for x, ends in zip(inputs, definition.ordinary_ranges, strict=True)]
    results = definition.join(values, "complex({}, {})")

    body = [
        *(f"{x} = in_{x}{'[i]' * (k is Kind.ARRAY)}" for x, k in zip(inputs, kinds, strict=True)),
        *(f"{name} = {code}" for name, code, _ in lines),
        *(f"{y} = {code}" for y, code in zip(values, codes, strict=True)),
        *(f"{out}[i] = {code}" for out, code in zip(outputs, results, strict=True)),
        f"ordinary &= {' & '.join(_inside(*item) for item in ranges)}",
    ]
    source = [
        f"def kernel({', '.join(['size', *(f'in_{x}' for x in inputs), *outputs])}):",
        # A literal 0 would have its own type, and the sine would be compiled once more for it.
        " ordinary, zero = True, size * 0",
        " for i in range(size):",
        *(f"  {line}" for line in body),
        " return ordinary",
    ]
    namespace = vars(math) | vars(numba_math) | {"__name__": __name__}
    namespace |= {n: numba_math.special_function(n) for n in program.operations & SPECIAL.keys()}
    signature: list[Any] = [_INPUT if kind is Kind.ARRAY else types.float64 for kind in kinds]
    signature += [
        (types.complex128 if o.is_complex else types.float64)[::1] for o in definition.outputs
    ]
    options = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    jit = numba.njit(types.boolean(types.int64, *signature), **options)
    loop: Callable[..., bool] = jit(compiled_kernel(source, namespace))
    return loop
