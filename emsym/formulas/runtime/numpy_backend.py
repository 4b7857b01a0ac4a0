"""Runs a program with NumPy, on blocks that fit the cache, in a few arrays that it reuses."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from emsym.formulas.runtime.definition import Definition
from emsym.formulas.runtime.numpy_math import QUICK, TYPES, Array, by_tangent, operation
from emsym.formulas.runtime.passes import Kind, expand, fitted, varying
from emsym.formulas.runtime.program import LEAVES, Program
from emsym.formulas.runtime.source import compiled_kernel
from emsym.formulas.runtime.special import SPECIAL

#: Given one block's inputs and the arrays to fill, it returns the program's other outputs.
Run = Callable[[Sequence[Any], Sequence[Array]], list[Any]]

_CACHE_LINE = 64


def aligned_array(size: int, dtype: type = float) -> Array:
    """An array that starts on a cache line, so that no vector store spans two."""
    spare: Array = np.empty(size + _CACHE_LINE, dtype)
    start = -spare.ctypes.data % _CACHE_LINE // spare.itemsize
    return spare[start : start + size]


class Tape:
    """A program for one pattern of scalars and arrays, with its registers allocated.

    Its first `filled` outputs are written into arrays that each block supplies.
    """

    def __init__(self, program: Program, kinds: tuple[Kind, ...], filled: int) -> None:
        self._program, self._filled = program, filled
        varies, uses = varying(program, kinds), program.uses()
        last_read = {i: n for n, step in enumerate(program.steps) for i in step.operands}
        last_read |= dict.fromkeys(program.outputs, len(program.steps))

        self._registers: list[type] = []
        self._held: dict[int, int] = {}  # the register of each step
        self._direct: dict[int, int] = {}  # the step that is computed straight into an output
        self._once: list[tuple[Callable[..., Any], tuple[int, ...], type]] = []
        self._arrays: list[tuple[int, int]] = []
        free: list[int] = []
        calls = []
        for index, (name, operands, literal) in enumerate(program.steps):
            dtype = TYPES.get(name, float)
            if name in LEAVES:
                self._arrays += [(index, int(literal))] if varies[index] else []
                continue
            if not varies[index]:
                self._once.append((operation(name), (*operands, index), dtype))
                continue
            spent = {i for i in operands if last_read[i] == index and i in self._held}
            free += [self._held[i] for i in sorted(spent)]
            if uses[index] == 1 and index in program.outputs[:filled]:
                self._direct[program.outputs.index(index)] = index
            else:
                self._held[index] = self._take(free, dtype)
            calls.append(f" {name}_({', '.join(f's[{i}]' for i in (*operands, index))})")
        functions = {f"{name}_": operation(name) for name in program.operations - set(LEAVES)}
        self._kernel = compiled_kernel(["def kernel(s):", *calls, " return"], functions)

    def _take(self, free: list[int], dtype: type) -> int:
        for register in reversed(free):
            if self._registers[register] is dtype:
                free.remove(register)
                return register
        self._registers.append(dtype)
        return len(self._registers) - 1

    @property
    def register_count(self) -> int:
        return len(self._registers) - self._registers.count(bool)

    def start(self, inputs: Sequence[Any], size: int) -> Run:
        """Compute what the scalars decide, and return the function of one block."""
        outputs = self._program.outputs
        slots: list[Any] = [
            np.asarray(float(literal) if name == "constant" else inputs[int(literal)])
            if literal
            else None
            for name, _, literal in self._program.steps
        ]
        for function, operands, dtype in self._once:
            slots[operands[-1]] = np.empty((), dtype)
            function(*[slots[i] for i in operands])
        registers = [aligned_array(size, dtype) for dtype in self._registers]
        copied = [n for n in range(self._filled) if n not in self._direct]
        current = -1

        def run(block: Sequence[Any], targets: Sequence[Array]) -> list[Any]:
            nonlocal current
            if len(targets[0]) != current:
                current = len(targets[0])
                views = [register[:current] for register in registers]
                for index, register in self._held.items():
                    slots[index] = views[register]
            for index, position in self._arrays:
                slots[index] = block[position]
            for position, index in self._direct.items():
                slots[index] = targets[position]
            self._kernel(slots)
            for position in copied:
                targets[position][...] = slots[outputs[position]]
            return [slots[i] for i in outputs[self._filled :]]

        return run


class Tapes:
    """The careful tape is right everywhere, the quick one where it raises no NumPy flag."""

    def __init__(self, definition: Definition, kinds: tuple[Kind, ...]) -> None:
        self._program = fitted(definition, kinds, by_tangent())
        self._kinds, self._filled = kinds, definition.part_count
        self.careful = Tape(self._program, kinds, self._filled)
        operations = self._program.operations
        #: The flags that the quick tape must raise. Underflow harms only a sum of squares.
        self.flags: Any = {"all": "raise", "under": "raise" if "hypot" in operations else "ignore"}
        #: Whether NaN or infinity can arise with no flag.
        self.fails_silently = bool(operations & SPECIAL.keys() - QUICK.keys()) or any(
            step.literal.endswith(("nan", "inf")) for step in self._program.steps
        )

    @cached_property
    def quick(self) -> Tape:
        program = expand(self._program, QUICK, varying(self._program, self._kinds))
        return Tape(program, self._kinds, self._filled)
