"""Compiles a program with numba into one loop, which also checks its inputs and results."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numba
from numba import types

from emsym.formulas.runtime import numba_math
from emsym.formulas.runtime.definition import LARGEST, Definition
from emsym.formulas.runtime.passes import Kind, expand, specialise
from emsym.formulas.runtime.portable import PORTABLE
from emsym.formulas.runtime.source import ELEMENTARY, Dialect, assignments, calls, define
from emsym.formulas.runtime.special import SPECIAL

_NUMBA = Dialect(
    "numba",
    calls([*ELEMENTARY, "abs"])
    | {name: f"{name}({entry.operands}, 0)" for name, entry in SPECIAL.items()}
    | {
        "sin": "turned_sine({0}, zero)",
        "cos": "turned_sine({0}, zero + 1)",
        "exp": "exponential({0}, 0.0)",
        "expm1": "exponential({0}, 1.0)",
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


def compile_loop(definition: Definition, kinds: tuple[Kind, ...]) -> Callable[..., bool]:
    """`loop(size, *inputs, *outputs)` fills the outputs, and says whether all was in order."""
    program = specialise(expand(definition.program, PORTABLE), kinds)
    angles = tuple(s.operands[0] for s in program.steps if s.operation in ("sin", "cos"))
    program = replace(program, outputs=program.outputs + angles)
    inputs = [f"x{n}" for n in range(len(kinds))]
    outputs = [f"out{n}" for n in range(len(definition.outputs))]
    lines, codes = assignments(program, _NUMBA, inputs)

    values = [f"y{n}" for n in range(len(codes))]
    count = definition.part_count
    conditions = zip(values[count:], definition.conditions, strict=False)
    checks = [f"abs({y}) <= {LARGEST!r}" for y in values[:count]]
    checks += [f"{y} <= {condition.limit!r}" for y, condition in conditions]
    checks += [
        f"abs({y}) < {numba_math.LARGEST_ANGLE!r}" for y in values[len(values) - len(angles) :]
    ]
    for x, (low, high) in zip(inputs, definition.ordinary_ranges, strict=True):
        checks += [f"{x} >= {low!r}", f"{x} <= {high!r}"]
    results = definition.join(values, "complex({}, {})")

    body = [
        *(f"{x} = in_{x}{'[i]' * (k is Kind.ARRAY)}" for x, k in zip(inputs, kinds, strict=True)),
        *(f"{name} = {code}" for name, code, _ in lines),
        *(f"{y} = {code}" for y, code in zip(values, codes, strict=True)),
        *(f"{out}[i] = {code}" for out, code in zip(outputs, results, strict=True)),
        f"ordinary &= {' & '.join(f'({check})' for check in checks)}",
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
    loop: Callable[..., bool] = jit(define(source, namespace))
    return loop
