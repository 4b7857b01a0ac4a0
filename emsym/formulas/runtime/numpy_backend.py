"""Runs a program with NumPy, on blocks that fit the cache, in a few arrays that it reuses."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.lib.introspect import opt_func_info
from numpy.typing import NDArray

from emsym.formulas.runtime.builder import Value
from emsym.formulas.runtime.passes import Expansions, Kind, expand, specialise, varying
from emsym.formulas.runtime.program import LEAVES, Program
from emsym.formulas.runtime.special import SPECIAL, special_function

Array = NDArray[Any]

_CACHE_LINE = 64
_RENAMED = {
    "sub": "subtract",
    "mul": "multiply",
    "div": "divide",
    "neg": "negative",
    "min": "minimum",
    "max": "maximum",
}


def _where(holds: Any, first: Any, second: Any, out: Array) -> None:
    count = np.count_nonzero(holds)
    if count in (0, np.size(holds)):
        out[...] = first if count else second
    else:
        out[...] = np.where(holds, first, second)


def _quotient(above: Any, below: Any, limit: Any, out: Array) -> None:
    zero = below == 0
    if np.count_nonzero(zero):
        out[...] = np.where(zero, limit, above / below)
    else:
        np.divide(above, below, out)


def _hypot(x: Any, y: Any, out: Array) -> None:
    # np.hypot is five times slower, and is needed only when a square leaves the range of floats.
    try:
        with np.errstate(over="raise", under="raise"):
            squares = x * x
            squares += y * y
    except FloatingPointError:
        np.hypot(x, y, out)
    else:
        np.sqrt(squares, out)


def _aligned(size: int, dtype: type) -> Array:
    """An array that starts on a cache line, so that no vector store spans two."""
    spare: Array = np.empty(size + _CACHE_LINE, dtype)
    start = -spare.ctypes.data % _CACHE_LINE // spare.itemsize
    return spare[start : start + size]


def _writing(function: Callable[..., Any]) -> Callable[..., Any]:
    def write(*operands: Any) -> None:
        operands[-1][...] = function(*operands[:-1])

    return function if isinstance(function, np.ufunc) else write


def _operation(name: str) -> Callable[..., Any]:
    """The function that takes the operands and then the array to fill, which may be one of them."""
    own: dict[str, Callable[..., Any]] = {"where": _where, "quotient": _quotient, "hypot": _hypot}
    if name in own:
        return own[name]
    if name in SPECIAL:
        return _writing(special_function(name))
    function: Callable[..., Any] = getattr(np, _RENAMED.get(name, name))
    if name in ("min", "max"):
        return lambda x, y, out: function(x, y, out=out)
    return function


def _sine(x: Value) -> Value:
    half = (x * 0.5).apply("tan")
    return (half + half) / (half * half + 1)


def _cosine(x: Value) -> Value:
    return 1 / ((x * 0.5).apply("tan") * x.apply("tan") + 1)


@cache
def _expansions() -> Expansions:
    """Where NumPy vectorises the tangent, it gives the sine and cosine several times faster.

    Neither identity cancels, so both keep their relative accuracy at the zeros.
    """
    loops = opt_func_info("^tan$", "float64").get("tan", {}).values()
    vectorised = any(not loop["current"].startswith("baseline") for loop in loops)
    return {"sin": _sine, "cos": _cosine} if vectorised else {}


class Tape:
    """A program for one pattern of scalars and arrays, with its registers allocated."""

    def __init__(self, program: Program, kinds: tuple[Kind, ...]) -> None:
        self._program = program = specialise(expand(program, _expansions()), kinds)
        varies = varying(program, kinds)
        last_read = {i: n for n, step in enumerate(program.steps) for i in step.operands}
        last_read |= dict.fromkeys(program.outputs, len(program.steps))

        self._registers: list[type] = []
        self._held: dict[int, int] = {}  # the register of each step
        self._once: list[tuple[Callable[..., Any], tuple[int, ...], type]] = []
        self._each: list[tuple[Callable[..., Any], tuple[int, ...]]] = []
        self._arrays: list[tuple[int, int]] = []
        free: list[int] = []
        for index, (name, operands, literal) in enumerate(program.steps):
            dtype = bool if name == "less" else float
            if name in LEAVES:
                self._arrays += [(index, int(literal))] if varies[index] else []
            elif not varies[index]:
                self._once.append((_operation(name), (*operands, index), dtype))
            else:
                spent = {i for i in operands if last_read[i] == index and i in self._held}
                free += [self._held[i] for i in sorted(spent)]
                self._held[index] = self._take(free, dtype)
                self._each.append((_operation(name), (*operands, index)))

    def _take(self, free: list[int], dtype: type) -> int:
        for register in reversed(free):
            if self._registers[register] is dtype:
                free.remove(register)
                return register
        self._registers.append(dtype)
        return len(self._registers) - 1

    @property
    def register_count(self) -> int:
        return self._registers.count(float)

    def start(self, inputs: Sequence[Any], size: int) -> Callable[[Sequence[Any], int], list[Any]]:
        """Compute what the scalars decide, and return the function of one block's inputs."""
        slots: list[Any] = [
            np.float64(literal) if name == "constant" else inputs[int(literal)] if literal else None
            for name, _, literal in self._program.steps
        ]
        for function, operands, dtype in self._once:
            slots[operands[-1]] = np.empty((), dtype)
            function(*[slots[i] for i in operands])
        registers: list[Array] = [_aligned(size, dtype) for dtype in self._registers]
        current = -1

        def run(block: Sequence[Any], length: int) -> list[Any]:
            nonlocal current
            if length != current:
                current, views = length, [register[:length] for register in registers]
                for index, register in self._held.items():
                    slots[index] = views[register]
            for index, position in self._arrays:
                slots[index] = block[position]
            for function, operands in self._each:
                function(*[slots[i] for i in operands])
            return [slots[i] for i in self._program.outputs]

        return run
