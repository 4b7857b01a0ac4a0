"""The one way in: any argument of a function or a solver becomes numbers in SI units.

No library of containers is imported here: a user who passes one of their objects has done so.
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from emsym.formulas.runtime.definition import Parameter
from emsym.formulas.runtime.errors import DomainError
from emsym.formulas.runtime.units import CyclesError, from_pint, from_text

NUMBERS = frozenset({float, int, complex, bool, np.float64, np.float32, np.int64, np.complex128})
_UNIT_KEYS = ("units", "unit", "Units", "Unit")
_PLAIN_SEQUENCES = (str, bytes, bytearray, memoryview, range)
DEEPEST = 32
_DOUBLE = np.finfo(float).eps


def is_a(value: Any, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_quantity(value: Any) -> bool:
    return is_a(value, "pint.facets.plain", "PlainQuantity")


def is_labelled(value: Any) -> bool:
    return is_a(value, "xarray", "DataArray")


def is_list(value: Any) -> bool:
    """Whether NumPy would take it item by item, and strip each of its unit."""
    return isinstance(value, Sequence) and not isinstance(value, _PLAIN_SEQUENCES)


def _is_table(value: Any) -> bool:
    return is_a(value, "pandas", "Series") or is_a(value, "pandas", "DataFrame")


def quantity_in(value: Any) -> Any:
    """The Pint quantity that this is or wraps, or None."""
    if is_labelled(value):
        value = value.data
    elif is_a(value, "pandas", "Series"):
        value = getattr(value.array, "quantity", None)
    return value if is_quantity(value) else None


def unit_label(value: Any) -> str:
    """The unit in the attributes, as netCDF files have it, or that of a library other than Pint."""
    attributes = getattr(value, "attrs", None)
    if isinstance(attributes, Mapping):
        labels = [attributes.get(key) for key in _UNIT_KEYS]
    else:
        labels = [getattr(value, key, None) for key in _UNIT_KEYS]
    label = next((label for label in labels if label is not None), "")
    return (label.decode(errors="replace") if isinstance(label, bytes) else str(label)).strip()


def without_label(value: Any) -> Any:
    if is_labelled(value):
        bare = copy(value)
        bare.attrs = {}
        return bare
    if _is_table(value):
        kinds = {dtype.kind for dtype in np.atleast_1d(np.array(value.dtypes, object))}
        # Whole numbers have no NaN to stand for what is missing.
        return value.to_numpy(float, na_value=np.nan) if kinds <= set("biu") else value.to_numpy()
    return np.ma.masked_array(value) if np.ma.isMaskedArray(value) else np.asarray(value)


def in_si(parameter: Parameter, value: Any, digits: int | None = None, depth: int = 0) -> Any:
    """The value in the parameter's unit. Labelled, lazy and masked arrays stay what they are.

    With `digits`, text gives mpmath numbers that are good for so many.
    """
    if type(value) in NUMBERS or depth > DEEPEST:
        return value
    if isinstance(value, str):
        return _from_text(parameter, value, digits)
    if is_list(value):
        if NUMBERS.issuperset(map(type, value)):
            return value
        items = (in_si(parameter, item, digits, depth + 1) for item in value)
        return [_unmasked(item) for item in items]
    if type(value) is np.ndarray:
        holds_objects = value.dtype.kind in "OU"
        return in_si(parameter, value.tolist(), digits, depth + 1) if holds_objects else value
    if (quantity := quantity_in(value)) is not None:
        numbers = _from_quantity(parameter, quantity)
        return without_label(value).copy(data=numbers) if is_labelled(value) else numbers
    if label := unit_label(value):
        return _from_label(parameter, without_label(value), label)
    if _is_table(value):
        return in_si(parameter, without_label(value), digits, depth + 1)
    return np.nan if value is getattr(sys.modules.get("pandas"), "NA", ...) else value


def _unmasked(item: Any) -> Any:
    """NumPy drops the masks of the arrays in a list."""
    return np.where(item.mask, np.nan, item.data) if np.ma.is_masked(item) else item


def _from_quantity(parameter: Parameter, quantity: Any) -> Any:
    try:
        conversion = from_pint(parameter, quantity)
    except CyclesError as error:
        raise DomainError(
            f"{error}. Pint does not keep track of 2π: for a frequency f, "
            'pass (2*np.pi*f).to("rad/s")'
        ) from None
    return conversion(quantity.magnitude)


def _from_label(parameter: Parameter, value: Any, label: str) -> Any:
    try:
        conversion = from_text(parameter, label)
    except CyclesError as error:
        raise DomainError(
            f'{error}. Give 2π times the number of Hz, and set its units to "rad/s"'
        ) from None
    if value.dtype.kind not in "biufc":
        value = as_numbers(Parameter(parameter.name, imaginary=parameter.imaginary), value)
    converted = conversion(value)
    return without_label(converted) if is_labelled(converted) else converted


def _from_text(parameter: Parameter, text: str, digits: int | None) -> Any:
    from emsym.formulas.runtime.text_values import is_bare_number, read_values

    if is_bare_number(text):
        if digits is not None:
            return text
        # Such text is more often a column that was never parsed than a value in SI units.
        if parameter.unit:
            raise DomainError(
                f"{parameter.name} must be a number, or text with a unit, not {text!r:.60}"
            )
    values = read_values(parameter, text, digits or 17).values
    if digits is None:
        values = [complex(x) if x.imag else float(x.real) for x in values]
    return values if len(values) > 1 else values[0]


def as_numbers(parameter: Parameter, value: Any) -> NDArray[Any]:
    """The argument as an array in SI units, without a copy if it is one."""
    plain = in_si(parameter, value)
    try:
        array = np.asarray(plain)
        if array.dtype.kind == "O" and not any(x is None or isinstance(x, str) for x in array.flat):
            array = array.astype(complex)
            array = array if array.imag.any() else array.real
    except (TypeError, ValueError, OverflowError):
        array = np.asarray(None)
    if array.dtype.kind not in "biufc":
        raise DomainError(
            f"{parameter.name} must be a number or an array of numbers, not {value!r:.60}"
        )
    if array.dtype.kind == "c" and parameter.imaginary is None:
        if array.imag.any():
            raise DomainError(f"{parameter.name} must be real")
        return array.real
    return array


def is_narrow(array: NDArray[Any]) -> bool:
    return array.dtype.kind == "f" and bool(np.finfo(array.dtype).eps > _DOUBLE)


def onto_edges(array: NDArray[Any], edges: Iterable[float]) -> NDArray[Any]:
    """In single precision π/2 is above π/2. What only rounding tells from an edge is that edge."""
    if not is_narrow(array):
        return array
    widened, rounding = array, float(np.finfo(array.dtype).eps)
    for edge in (np.float64(edge) for edge in edges if edge and np.isfinite(edge)):
        near = (abs(array - edge) <= rounding * abs(edge)) & (array != edge)
        widened = np.where(near, edge, widened) if near.any() else widened
    return widened


def aligned(names: Sequence[str], values: Sequence[Any]) -> list[Any]:
    """Labelled arrays broadcast by name. Anything else is paired by position."""
    require_same_rows(names, values)
    places = [n for n, value in enumerate(values) if is_labelled(value) and value.ndim]
    if len(places) < 2:
        return list(values)
    xarray = sys.modules["xarray"]
    try:
        arrays = xarray.broadcast(*xarray.align(*(values[n] for n in places), join="exact"))
    except ValueError:
        raise different_labels(names[n] for n in places) from None
    stretched = dict(zip(places, arrays, strict=True))
    return [stretched.get(n, value) for n, value in enumerate(values)]


def different_labels(names: Iterable[str]) -> DomainError:
    return DomainError(
        f"the labels of {' and '.join(names)} differ: align them, or pass plain arrays"
    )


def require_same_rows(names: Sequence[str], values: Sequence[Any]) -> None:
    """pandas would pair by label what is paired here by position, so the two must agree."""
    tables = [(name, x.index) for name, x in zip(names, values, strict=True) if _is_table(x)]
    for (first, one), (second, other) in combinations(tables, 2):
        if not one.equals(other) and one.isin(other).any():
            raise different_labels([first, second])
