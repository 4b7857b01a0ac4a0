"""Arrays that carry more than numbers: labels, units, a task graph or a mask.

None of these libraries is imported here: a user who passes one of their objects has done so.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import TYPE_CHECKING, Any

import numpy as np

from emsym.formulas.runtime.definition import Parameter
from emsym.formulas.runtime.errors import DomainError

if TYPE_CHECKING:
    from emsym.formulas.runtime.formula import Formula

Adapter = Callable[["Formula", Sequence[Any], str], Sequence[Any]]


def is_a(value: Any, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_quantity(value: Any) -> bool:
    return is_a(value, "pint.facets.plain", "PlainQuantity")


def pint_unit(unit: str) -> str:
    """Pint's neper is a logarithmic unit, which cannot be divided by a length."""
    return unit.replace("Np", "1")


def magnitude(parameter: Parameter, value: Any) -> Any:
    """The number of a Pint quantity in the parameter's unit. Anything else passes unchanged."""
    if not is_quantity(value):
        return value
    wanted = type(value)(1, pint_unit(parameter.unit))
    if value.dimensionality != wanted.dimensionality:
        expected = f"in {parameter.unit}" if parameter.unit else "a pure number"
        raise DomainError(f"{parameter.name} must be {expected}, but its unit is {value.units}")
    # Pint takes a hertz for a radian per second, which would silently lose a factor of 2π.
    given = type(value)(1, value.units).to_root_units()
    if parameter.unit == "Hz" and "radian" in dict(given.unit_items()):
        raise DomainError(f"{parameter.name} counts cycles, in Hz, but its unit is {value.units}")
    if parameter.unit == "rad/s" and "hertz" in f"{value.units:D}":
        raise DomainError(f"{parameter.name} is angular, in rad/s: multiply a frequency by 2π")
    return value.m_as(wanted.units)


def _with_units(formula: Formula, values: Sequence[Any], backend: str) -> Sequence[Any]:
    definition = formula.definition
    quantity = next(type(value) for value in values if is_quantity(value))
    results = formula.outputs(list(map(magnitude, definition.parameters, values)), backend)
    return [
        quantity(x, pint_unit(output.unit))
        for x, output in zip(results, definition.outputs, strict=True)
    ]


def _in_declared_unit(parameter: Parameter, value: Any) -> Any:
    """Honour a `units` attribute, as netCDF files have, if Pint can read it."""
    unit = value.attrs.get("units") if is_a(value, "xarray", "DataArray") else None
    if not isinstance(unit, str) or not parameter.unit or unit == parameter.unit:
        return value
    import pint

    try:
        quantity = pint.get_application_registry().Quantity(1.0, unit)  # type: ignore[no-untyped-call]
    except Exception:  # Pint's parser raises errors of many kinds.
        return value
    return value * np.float64(magnitude(parameter, quantity))


def _with_labels(formula: Formula, values: Sequence[Any], backend: str) -> Sequence[Any]:
    definition = formula.definition
    results = sys.modules["xarray"].apply_ufunc(
        partial(_apply, formula, backend, [None] * len(values)),
        *map(_in_declared_unit, definition.parameters, values),
        output_core_dims=[()] * len(definition.outputs),
        dask="allowed",
        keep_attrs=False,
    )
    results = results if isinstance(results, tuple) else (results,)
    return [
        result.rename(output.name).assign_attrs({"units": output.unit} if output.unit else {})
        for result, output in zip(results, definition.outputs, strict=True)
    ]


def _lazily(formula: Formula, values: Sequence[Any], backend: str) -> Sequence[Any]:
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


def _with_mask(formula: Formula, values: Sequence[Any], backend: str) -> Sequence[Any]:
    mask = reduce(np.logical_or, map(np.ma.getmaskarray, values))
    filled = [np.where(np.ma.getmaskarray(v), np.nan, np.ma.getdata(v)) for v in values]
    return [np.ma.masked_array(x, mask.copy()) for x in formula.outputs(filled, backend)]


def _apply(formula: Formula, backend: str, fixed: Sequence[Any], *arrays: Any) -> Any:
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


def adapter_for(values: Sequence[Any]) -> Adapter | None:
    if all(type(value) in (np.ndarray, float, int) for value in values):
        return None
    return next(
        (a for module, name, a in _ADAPTERS if any(is_a(v, module, name) for v in values)), None
    )
