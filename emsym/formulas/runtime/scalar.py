"""One point at a time, in plain Python floats."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from emsym.formulas.runtime.definition import Definition
from emsym.formulas.runtime.source import ELEMENTARY, Dialect, assignments, calls, compiled_kernel
from emsym.formulas.runtime.special import SPECIAL, special_function

_PYTHON = Dialect(
    "Python",
    calls([*ELEMENTARY, "abs"])
    | {name: f"float({name}({entry.operands}))" for name, entry in SPECIAL.items()}
    | {
        "floor": "float(floor({0}))",
        "pow": "pow({0}, {1})",
        "min": "({0} if {0} < {1} else {1})",
        "max": "({1} if {0} < {1} else {0})",
        "where": "({1} if {0} else {2})",
        "quotient": "({0} / {1} if {1} else {2})",
    },
)
_REAL = frozenset({float, int, np.float64, np.int64})


def scalar_kernel(definition: Definition) -> Callable[..., Any]:
    """The function for ordinary numbers inside its domain. It returns None for anything else."""
    arguments = [f"a{n}" for n in range(len(definition.parameters))]
    guards, loads = ["True"], []
    inputs: list[str] = []
    for name, parameter in zip(arguments, definition.parameters, strict=True):
        is_complex = parameter.imaginary is not None
        guards.append(f"type({name}) in {'COMPLEX' if is_complex else 'REAL'}")
        for part in [f"{name}.real", f"{name}.imag"] if is_complex else [name]:
            inputs.append(f"x{len(inputs)}")
            loads.append(f"{inputs[-1]} = float({part})")
    domains = zip(inputs, definition.ordinary_ranges, strict=True)
    inside = [f"{low!r} <= {x} <= {high!r}" for x, (low, high) in domains]

    lines, codes = assignments(definition.program, _PYTHON, inputs)
    parts = [f"y{n}" for n in range(definition.part_count)]
    sound = [f"isfinite({part})" for part in parts]
    conditions = zip(codes[len(parts) :], definition.conditions, strict=True)
    sound += [f"{code} <= {condition.limit!r}" for code, condition in conditions]
    result = ", ".join(definition.join(parts, "complex({}, {})")) + "," * definition.returns_tuple

    body = [
        f"if not ({' and '.join(guards)}): return None",
        *loads,
        f"if not ({' and '.join(inside) or True}): return None",
        *(f"{name} = {code}" for name, code, _ in lines),
        *(f"{part} = {code}" for part, code in zip(parts, codes, strict=False)),
        f"if {' and '.join(sound)}: return {result}",
    ]
    source = [f"def kernel({', '.join(arguments)}):", " try:", *(f"  {line}" for line in body)]
    source += [" except (ArithmeticError, ValueError): return None"]
    namespace = vars(math) | {"REAL": _REAL, "COMPLEX": _REAL | {complex, np.complex128}}
    namespace |= {n: special_function(n) for n in definition.program.operations & SPECIAL.keys()}
    kernel: Callable[..., Any] = compiled_kernel(source, namespace)
    return kernel
