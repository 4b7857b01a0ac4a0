"""Evaluates a function over arrays: broadcasts, walks in blocks, and deals with odd points."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import Any

import numpy as np

from emsym.formulas.runtime.checks import check_condition, check_domains, warn
from emsym.formulas.runtime.definition import Definition
from emsym.formulas.runtime.errors import AccuracyWarning, NotRealError
from emsym.formulas.runtime.numpy_backend import Run, Tapes, aligned_array
from emsym.formulas.runtime.numpy_math import Array
from emsym.formulas.runtime.passes import Kind

_BLOCK = 16384
_SCRATCH = 8 * _BLOCK  # floats in all the registers together, for each real output
_POINTS_PER_THREAD = 1 << 18
#: After so many failures in a row, the quick tape is not tried again.
_TRIES = 3
RESCUE_LIMIT = 2000


def _within(values: Array, low: float, high: float) -> bool:
    # Read as whole numbers, negative floats and NaN lie above all others, so one pass may do.
    if low == 0 and np.maximum.reduce(values.view(np.uint64)) <= np.float64(high).view(np.uint64):
        return True
    return bool(low <= np.minimum.reduce(values) and np.maximum.reduce(values) <= high)


def _in_order(array: Array) -> bool:
    """Whether it is flat without a copy."""
    steps = zip(array.strides, array.strides[1:], array.shape[1:], strict=False)
    return all(outer == inner * length for outer, inner, length in steps)


def _all_finite(arrays: Sequence[Array]) -> bool:
    return all(np.isfinite(array).all() for array in arrays)


class Sweep:
    """One call. With `rescue`, a point where the program fails is evaluated again in mpmath."""

    def __init__(
        self, definition: Definition, arguments: Sequence[Array], rescue: bool = True
    ) -> None:
        self._definition = definition
        self._shape = np.broadcast_shapes(*(argument.shape for argument in arguments))
        self.size = math.prod(self._shape)
        self._inputs: list[Any] = []
        kinds = []
        for parameter, argument in zip(definition.parameters, arguments, strict=True):
            parts = [argument.real, argument.imag] if argument.dtype.kind == "c" else [argument]
            for part in parts:
                kinds.append(Kind.SCALAR if part.size == 1 else Kind.ARRAY)
                self._inputs.append(np.float64(part.flat[0]) if part.size == 1 else part)
            if argument.size == 1 and len(parts) == 1 and self._inputs[-1] == 1:
                kinds[-1] = Kind.ONE if parameter.default == 1 or not parameter.unit else kinds[-1]
            if parameter.imaginary is not None and len(parts) == 1:
                kinds.append(Kind.ZERO)
                self._inputs.append(np.float64(0))
        self.kinds = tuple(kinds)
        self._outputs = [
            np.empty(self.size, complex if o.is_complex else float) for o in definition.outputs
        ]
        self._worst = [-math.inf] * len(definition.conditions)
        self._rescued: dict[tuple[Any, ...], list[Any]] = {}
        self._rescue, self._abandoned = rescue, 0

    def _blocks(self, start: int, stop: int, size: int) -> Iterator[tuple[int, int, list[Any]]]:
        """Runs of points, with the inputs there. Only what is not contiguous floats is copied."""
        places = [n for n, kind in enumerate(self.kinds) if kind is Kind.ARRAY]
        inputs, arrays = list(self._inputs), [self._inputs[n] for n in places]
        if start == stop:
            return
        # The parts of a complex array are in order too, though not contiguous.
        if all(a.size == self.size and (a.ndim == 1 or _in_order(a)) for a in arrays):
            flat = [array.reshape(-1) for array in arrays]
            buffers = [
                None if a.dtype == float and a.flags.carray else aligned_array(min(size, _BLOCK))
                for a in flat
            ]
            size = min([size, *(len(buffer) for buffer in buffers if buffer is not None)])
            for first in range(start, stop, size):
                last = min(first + size, stop)
                for place, array, buffer in zip(places, flat, buffers, strict=True):
                    inputs[place] = array[first:last]
                    if buffer is not None:
                        buffer[: last - first] = inputs[place]
                        inputs[place] = buffer[: last - first]
                yield first, last, inputs
            return
        access: Any = [["readonly", "contig", "aligned"]] * len(arrays)
        walker: Any = np.nditer(
            arrays,
            ["external_loop", "buffered", "ranged"],
            access,
            [float] * len(arrays),
            order="C",
            casting="same_kind",
            buffersize=min(size, _BLOCK // 2),
        )
        walker.iterrange = (start, stop)
        for _ in walker:
            for n, place in enumerate(places):
                inputs[place] = walker[n]
            length = len(walker[0])
            yield start, start + length, inputs
            start += length

    def run_compiled(self, loop: Callable[..., bool], threads: int) -> list[tuple[int, int]]:
        """Fill the outputs, and return the runs of points that need a closer look."""

        def run(span: tuple[int, int]) -> list[tuple[int, int]]:
            return [
                (first, last)
                for first, last, inputs in self._blocks(*span, 4 * _BLOCK)
                if not loop(last - first, *inputs, *(out[first:last] for out in self._outputs))
            ]

        threads = min(threads, self.size // _POINTS_PER_THREAD)
        if threads < 2:
            return run((0, self.size))
        cuts = [self.size * n // threads for n in range(threads + 1)]
        with ThreadPoolExecutor(threads) as pool:
            return [span for spans in pool.map(run, pairwise(cuts)) for span in spans]

    def run_tapes(self, tapes: Tapes, spans: Sequence[tuple[int, int]], try_quick: bool) -> None:
        """With `try_quick`, each block tries the quick tape first, until that fails too often."""
        definition = self._definition
        parts = [
            part
            for out in self._outputs
            for part in ([out.real, out.imag] if out.dtype == complex else [out])
        ]
        registers = (tapes.quick if try_quick else tapes.careful).register_count
        size = min(2 * _BLOCK, _SCRATCH * len(parts) // (registers + 2), self.size)
        bounds = [(n, *ends) for n, ends in enumerate(definition.ordinary_ranges)]
        array_bounds = [bound for bound in bounds if self.kinds[bound[0]] is Kind.ARRAY]
        scalars_inside = all(
            low <= self._inputs[n] <= high
            for n, low, high in bounds
            if self.kinds[n] is not Kind.ARRAY
        )
        quick = self._start_quick(tapes, size) if try_quick and scalars_inside else None
        careful, tries_left = None, _TRIES
        for span in spans:
            for first, last, inputs in self._blocks(*span, size):
                targets = [part[first:last] for part in parts]
                inside = scalars_inside and all(
                    _within(inputs[n], low, high) for n, low, high in array_bounds
                )
                if inside and quick is not None and tries_left:
                    done = self._run_quick(tapes, quick, inputs, targets)
                    tries_left = _TRIES if done else tries_left - 1
                    if done:
                        continue
                if not inside:
                    check_domains(definition, inputs)
                with np.errstate(all="ignore"):
                    careful = careful or tapes.careful.start(self._inputs, size)
                    self._note_conditions(careful(inputs, targets))
                    if not (inside and _all_finite(targets)):
                        self._redo_odd_points(inputs, [out[first:last] for out in self._outputs])

    def _start_quick(self, tapes: Tapes, size: int) -> Run | None:
        try:
            with np.errstate(**tapes.flags):
                return tapes.quick.start(self._inputs, size)
        except FloatingPointError:
            return None

    def _run_quick(self, tapes: Tapes, run: Run, inputs: list[Any], targets: list[Array]) -> bool:
        try:
            with np.errstate(**tapes.flags):
                conditions = run(inputs, targets)
        except FloatingPointError:
            return False
        self._note_conditions(conditions)
        return not tapes.fails_silently or _all_finite(targets)

    def _note_conditions(self, values: list[Any]) -> None:
        for n, (condition, value) in enumerate(
            zip(self._definition.conditions, values, strict=True)
        ):
            worst = np.fmax.reduce(value) if value.ndim else value
            self._worst[n] = max(self._worst[n], float(worst))
            if not condition.is_regime:
                check_condition(self._definition.name, condition, self._worst[n])

    def _redo_odd_points(self, inputs: list[Any], outputs: list[Array]) -> None:
        """Pass missing data on, and take limits at the points that are singular or huge."""
        missing, odd = np.zeros((2, len(outputs[0])), bool)
        for value in inputs:
            missing |= np.isnan(value)
            odd |= abs(value) > self._definition.largest
        for value in outputs:
            odd |= ~np.isfinite(value)
        for output in outputs:
            output[missing] = np.nan
        for index in np.flatnonzero(odd & ~missing) if self._rescue else ():
            point = tuple(float(value[index] if value.ndim else value) for value in inputs)
            if point not in self._rescued and len(self._rescued) < RESCUE_LIMIT:
                self._rescued[point] = self._exact(point)
            if point in self._rescued:
                for output, value in zip(outputs, self._rescued[point], strict=True):
                    output[index] = output[index] if cmath.isnan(value) else value
            elif self._definition.assumes_real:
                raise NotRealError(f"{self._definition.name} has no real value at many points")
            else:
                self._abandoned += 1

    def _exact(self, point: tuple[float, ...]) -> list[Any]:
        from emsym.formulas.runtime.reference import exact_outputs

        definition, parts = self._definition, iter(point)
        arguments = [
            complex(next(parts), next(parts)) if p.imaginary else next(parts)
            for p in definition.parameters
        ]
        values: list[Any] = []
        for output, value in zip(
            definition.outputs, exact_outputs(definition, arguments, 17), strict=True
        ):
            number = complex(value)
            if (
                not output.is_complex
                and cmath.isfinite(number)
                and abs(number.imag) > 1e-15 * abs(number.real)
            ):
                where = ", ".join(
                    f"{p.name}={x!r}" for p, x in zip(definition.parameters, arguments, strict=True)
                )
                raise NotRealError(f"{definition.name} is not real at {where}")
            values.append(number if output.is_complex else number.real)
        return values

    def finish(self) -> list[Any]:
        name = self._definition.name
        for condition, worst in zip(self._definition.conditions, self._worst, strict=True):
            check_condition(name, condition, worst)
        if self._abandoned:
            warn(
                AccuracyWarning(
                    f"{name} is singular or overflows at {self._abandoned} more points "
                    f"than the {RESCUE_LIMIT} that were evaluated in high precision"
                )
            )
        return [out.reshape(self._shape) if self._shape else out.item() for out in self._outputs]
