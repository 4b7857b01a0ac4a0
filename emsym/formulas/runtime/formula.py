"""A numeric function: chooses the back end, and keeps what it has compiled."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, cached_property, lru_cache
from importlib import import_module
from inspect import Parameter, Signature
from typing import Any, Literal

import numpy as np

from emsym.formulas.runtime.arguments import (
    aligned,
    as_numbers,
    in_si,
    is_narrow,
    onto_edges,
    require_same_rows,
)
from emsym.formulas.runtime.checks import check_condition, check_domains
from emsym.formulas.runtime.containers import in_container
from emsym.formulas.runtime.definition import Definition
from emsym.formulas.runtime.errors import DomainError, UnsupportedError
from emsym.formulas.runtime.numpy_backend import Tapes
from emsym.formulas.runtime.passes import Kind
from emsym.formulas.runtime.scalar import scalar_kernel
from emsym.formulas.runtime.sweep import Sweep

Backend = Literal["auto", "numpy", "numba"]

# With fewer points, a call is over long before numba would have compiled it.
_WORTH_COMPILING = 500_000
# With fewer, the quick tape's extra calls to NumPy cost more than they save.
_WORTH_TABLES = 4096


@cache
def has_numba() -> bool:
    try:
        import_module("numba")
    except ImportError:
        return False
    return True


class Formula:
    def __init__(self, definition: Definition) -> None:
        self.definition = definition
        self._tapes: dict[tuple[Kind, ...], Tapes] = {}
        self._loops: dict[tuple[Kind, ...], Callable[..., bool]] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return shared_formula, (self.definition,)

    @cached_property
    def scalar(self) -> Callable[..., Any]:
        return scalar_kernel(self.definition)

    @cached_property
    def signature(self) -> Signature:
        return Signature(
            [
                Parameter(
                    p.name,
                    Parameter.POSITIONAL_OR_KEYWORD,
                    default=Parameter.empty if p.default is None else p.default,
                )
                for p in self.definition.parameters
            ]
        )

    def evaluate(self, values: Sequence[Any], backend: str) -> Any:
        if backend == "auto" or backend == "numpy":
            result = self.scalar(*values)
            if result is not None:
                return result
        results = self.outputs(values, backend)
        return tuple(results) if self.definition.returns_tuple else results[0]

    def outputs(
        self,
        values: Sequence[Any],
        backend: str,
        rescue: bool = True,
        quick_from: int = _WORTH_TABLES,
    ) -> Sequence[Any]:
        if backend not in ("auto", "numpy", "numba"):
            raise UnsupportedError(f"backend must be 'auto', 'numpy' or 'numba', not {backend!r}")
        if backend == "numba" and not has_numba():
            raise UnsupportedError(
                "backend='numba' needs numba: install emsym with the extra 'fast'"
            )
        if not all(type(value) in (np.ndarray, float, int) for value in values):
            require_same_rows(list(self.signature.parameters), values)
            if (results := in_container(self, values, backend)) is not None:
                return results

        sweep = Sweep(self.definition, self._arrays(values), rescue)
        spans = [(0, sweep.size)]
        if backend == "numba" or (
            backend == "auto" and sweep.size >= _WORTH_COMPILING and has_numba()
        ):
            try:
                spans = self._run_compiled(sweep)
            except UnsupportedError:
                if backend == "numba":
                    raise
        if spans:
            if sweep.kinds not in self._tapes:
                self._tapes[sweep.kinds] = Tapes(self.definition, sweep.kinds)
            sweep.run_tapes(self._tapes[sweep.kinds], spans, sweep.size >= quick_from)
        return sweep.finish()

    def _run_compiled(self, sweep: Sweep) -> list[tuple[int, int]]:
        from emsym.formulas.runtime.numba_backend import compile_loop, thread_count

        if sweep.kinds not in self._loops:
            self._loops[sweep.kinds] = compile_loop(self.definition, sweep.kinds)
        return sweep.run_compiled(self._loops[sweep.kinds], thread_count())

    def _arrays(self, values: Sequence[Any]) -> list[Any]:
        arrays = list(map(as_numbers, self.definition.parameters, values))
        self._common_shape(arrays)
        return [
            onto_edges(array, self._edges(n, arrays)) if is_narrow(array) else array
            for n, array in enumerate(arrays)
        ]

    def _edges(self, place: int, arrays: Sequence[Any]) -> list[float]:
        """The ends of an argument's domain, and what a requirement such as x ≤ a may hold it to."""
        parameters = self.definition.parameters
        edges = parameters[place].domain.closed_ends
        if not all(condition.is_regime for condition in self.definition.conditions):
            edges += [
                float(array.real.flat[0])
                for parameter, array in zip(parameters, arrays, strict=True)
                if array.size == 1 and not is_narrow(array)
                if parameter.unit and parameter.unit == parameters[place].unit
            ]
        return edges

    def _common_shape(self, arrays: Sequence[Any]) -> tuple[int, ...]:
        parameters = self.definition.parameters
        try:
            return np.broadcast_shapes(*(array.shape for array in arrays))
        except ValueError:
            shapes = (
                f"{p.name} {a.shape}" for p, a in zip(parameters, arrays, strict=True) if a.ndim
            )
            raise DomainError(f"the shapes do not broadcast: {', '.join(shapes)}") from None

    def exact(self, *arguments: Any, digits: int = 50, **named: Any) -> Any:
        """The formula as it was derived, to `digits` digits, as mpmath numbers in SI units.

        A float counts as its exact binary value; give text, such as "0.1", for an exact decimal.
        Arrays give arrays of mpmath numbers.
        """
        if not isinstance(digits, int | np.integer) or digits < 1:
            raise DomainError(f"digits must be a positive whole number, not {digits!r}")
        bound = self.signature.bind(*arguments, **named)
        bound.apply_defaults()
        given = aligned(list(bound.arguments), bound.args)
        values = [
            _objects(parameter, in_si(parameter, value, int(digits)))
            for parameter, value in zip(self.definition.parameters, given, strict=True)
        ]
        shape = self._common_shape(values)
        results = np.empty((len(self.definition.outputs), *shape), object)
        worst = [-np.inf] * len(self.definition.conditions)
        for index in np.ndindex(shape):
            point = [np.broadcast_to(value, shape)[index] for value in values]
            results[:, *index], conditions = self._exact_point(point, int(digits))
            worst = list(map(max, worst, conditions))
        for condition, value in zip(self.definition.conditions, worst, strict=True):
            check_condition(self.definition.name, condition, value)
        return tuple(results) if self.definition.returns_tuple else results[0]

    def _exact_point(self, point: list[Any], digits: int) -> tuple[list[Any], list[float]]:
        from emsym.formulas.runtime import reference

        definition, inputs = self.definition, []
        for parameter, value in zip(definition.parameters, point, strict=True):
            try:
                number = as_numbers(parameter, complex(reference.convert(value)))
            except (TypeError, ValueError, AttributeError):
                kind = "a number" if parameter.imaginary else "a real number"
                raise DomainError(f"{parameter.name} must be {kind}, not {value!r:.60}") from None
            inputs += [number.real, number.imag] if parameter.imaginary else [number]
        check_domains(definition, inputs)
        conditions = reference.exact_conditions(definition, point, digits)
        for condition, value in zip(definition.conditions, conditions, strict=True):
            if not condition.is_regime:
                check_condition(definition.name, condition, value)
        values = reference.exact_outputs(definition, point, digits)
        results = [
            reference.as_global_mpmath(value, output.is_complex, digits)
            for value, output in zip(values, definition.outputs, strict=True)
        ]
        return results, conditions


def _objects(parameter: Any, value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = onto_edges(np.asarray(value), parameter.domain.closed_ends)
    return np.asarray(value, object)


@lru_cache(maxsize=256)
def shared_formula(definition: Definition) -> Formula:
    """One for each definition, so that a worker compiles it once and not for each task."""
    return Formula(definition)
