"""Results in the container that the arguments came in: labelled, with units, lazy or masked."""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any, Protocol

import numpy as np

from emsym.formulas.runtime.arguments import (
    different_labels,
    in_si,
    is_a,
    is_labelled,
    is_quantity,
    quantity_in,
)
from emsym.formulas.runtime.definition import Definition
from emsym.formulas.runtime.units import pint_unit


class Evaluator(Protocol):
    """As much of a `Formula` as is needed here."""

    definition: Definition

    def outputs(self, values: Sequence[Any], backend: str) -> Sequence[Any]: ...


Adapter = Callable[[Evaluator, Sequence[Any], str], Sequence[Any]]


def _with_units(formula: Evaluator, values: Sequence[Any], backend: str) -> Sequence[Any]:
    definition = formula.definition
    quantity = next(type(value) for value in values if is_quantity(value))
    results = formula.outputs(list(map(in_si, definition.parameters, values)), backend)
    return [
        quantity(x, pint_unit(output.unit))
        for x, output in zip(results, definition.outputs, strict=True)
    ]


def _with_labels(formula: Evaluator, values: Sequence[Any], backend: str) -> Sequence[Any]:
    definition, xarray = formula.definition, sys.modules["xarray"]
    labelled = {
        p.name: x for p, x in zip(definition.parameters, values, strict=True) if is_labelled(x)
    }
    try:
        xarray.align(*labelled.values(), join="exact", copy=False)
    except ValueError:
        raise different_labels(labelled) from None
    results = xarray.apply_ufunc(
        partial(_apply, formula, backend, [None] * len(values)),
        *values,
        output_core_dims=[()] * len(definition.outputs),
        dask="allowed",
        keep_attrs=False,
    )
    results = results if isinstance(results, tuple) else (results,)
    return [
        result.rename(output.name).assign_attrs({"units": output.unit} if output.unit else {})
        for result, output in zip(results, definition.outputs, strict=True)
    ]


def _lazily(formula: Evaluator, values: Sequence[Any], backend: str) -> Sequence[Any]:
    dask = sys.modules["dask.array"]
    arrays = dask.broadcast_arrays(*(dask.asarray(value) for value in values if np.ndim(value)))
    lazy = [bool(np.ndim(value)) or isinstance(value, dask.Array) for value in values]
    stretched = iter(arrays)
    operands = [
        next(stretched) if np.ndim(v) else v
        for v, is_lazy in zip(values, lazy, strict=True)
        if is_lazy
    ]
    fixed = [None if is_lazy else value for value, is_lazy in zip(values, lazy, strict=True)]
    metas = tuple(
        np.empty(0, complex if o.is_complex else float) for o in formula.definition.outputs
    )
    results = dask.apply_gufunc(
        partial(_apply, formula, backend, fixed),
        f"{','.join(['()'] * len(operands))}->{','.join(['()'] * len(metas))}",
        *operands,
        meta=metas if len(metas) > 1 else metas[0],
    )
    return results if isinstance(results, tuple) else (results,)


def _with_mask(formula: Evaluator, values: Sequence[Any], backend: str) -> Sequence[Any]:
    mask = reduce(np.logical_or, map(np.ma.getmaskarray, values))
    filled = [np.where(np.ma.getmaskarray(v), np.nan, np.ma.getdata(v)) for v in values]
    return [np.ma.masked_array(x, mask.copy()) for x in formula.outputs(filled, backend)]


def _apply(formula: Evaluator, backend: str, fixed: Sequence[Any], *arrays: Any) -> Any:
    """The function of the arguments that are not fixed, returning as a ufunc does."""
    rest = iter(arrays)
    results = formula.outputs([next(rest) if x is None else x for x in fixed], backend)
    results = [np.asarray(x) if isinstance(x, float | complex) else x for x in results]
    return tuple(results) if len(results) > 1 else results[0]


# Outermost first: a labelled array may hold a quantity, which may hold a lazy array.
_ADAPTERS: list[tuple[str, str, Adapter]] = [
    ("xarray", "DataArray", _with_labels),
    ("pint.facets.plain", "PlainQuantity", _with_units),
    ("dask.array", "Array", _lazily),
    ("numpy.ma", "MaskedArray", _with_mask),
]


def in_container(formula: Evaluator, values: Sequence[Any], backend: str) -> Sequence[Any] | None:
    """The outputs, if an argument is in a container that they keep."""
    for module, name, adapter in _ADAPTERS:
        if any(is_a(value, module, name) for value in values):
            # A quantity keeps its unit until its own adapter, which gives the results theirs.
            values = [
                value if _keeps_unit(value) else in_si(parameter, value)
                for parameter, value in zip(formula.definition.parameters, values, strict=True)
            ]
            return adapter(formula, values, backend)
    return None


def _keeps_unit(value: Any) -> bool:
    return is_quantity(value) or (is_labelled(value) and quantity_in(value) is not None)
