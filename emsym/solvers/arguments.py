"""Reads the solvers' arguments, and refuses the unphysical and the oversized before any copy."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from emsym.errors import EmsymError
from emsym.formulas import DomainError
from emsym.formulas.runtime.arguments import aligned, as_numbers, in_si, onto_edges
from emsym.formulas.runtime.checks import check_domain
from emsym.formulas.runtime.definition import Domain, Parameter

Reals = NDArray[np.float64]
Phasors = NDArray[np.complex128]

#: Of sources, directions, points of observation or states of the air.
MOST_POINTS = 10_000_000

ANY = Domain()
POSITIVE = Domain(0)
NONNEGATIVE = Domain(0, open_low=False)


class SizeError(EmsymError, ValueError):
    """A problem past a stated limit of memory or time."""


class SamplingWarning(UserWarning):
    """A grid is too coarse or too small for the field that it carries."""


def require_at_most(what: str, size: float, most: int, advice: str = "") -> None:
    if size > most:
        found = f"{size:,.0f}" if size < 1e15 else f"{size:.3g}"
        raise SizeError(f"too many {what}: {found}, and the most is {most:,}{advice}")


def aligned_by_label(**arguments: Any) -> list[Any]:
    """Arguments that broadcast together. Labelled ones do so by the names of their axes."""
    return aligned(list(arguments), list(arguments.values()))


def reals(name: str, value: Any, unit: str, domain: Domain = ANY, most: int = MOST_POINTS) -> Reals:
    return _reals(Parameter(name, unit, domain=domain), value, most)


def gains(name: str, value: Any) -> Reals:
    return _reals(Parameter(name, domain=POSITIVE, decibels=10), value, MOST_POINTS)


def _reals(parameter: Parameter, value: Any, most: int) -> Reals:
    array = onto_edges(_finite(parameter, value, most), parameter.domain.closed_ends)
    array = array.astype(np.float64, copy=False)
    if array.size and parameter.domain is not ANY:
        check_domain(parameter, [array.min(), array.max()])
    return array


def phasors(name: str, value: Any, unit: str, most: int) -> Phasors:
    array = _finite(Parameter(name, unit, imaginary=ANY), value, most)
    return array.astype(np.complex128, copy=False)


def number(name: str, value: Any, unit: str, domain: Domain = POSITIVE) -> float:
    array = reals(name, value, unit, domain)
    if array.ndim:
        raise DomainError(f"{name} must be one number, but has the shape {array.shape}")
    return float(array)


def real_vectors(name: str, value: Any, unit: str) -> Reals:
    array = reals(name, value, unit, most=3 * MOST_POINTS)
    require_vectors(name, array)
    return array


def require_vectors(name: str, array: NDArray[Any]) -> None:
    if array.shape[-1:] != (3,):
        raise DomainError(f"{name} must have the shape (..., 3), not {array.shape}")


def common_shape(what: str, most: int = MOST_POINTS, **arrays: NDArray[Any]) -> tuple[int, ...]:
    try:
        shape = np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in arrays.items())
        raise DomainError(f"the shapes do not broadcast: {shapes}") from None
    require_at_most(what, math.prod(shape), most)
    return shape


def blocks(count: int, size: int) -> Iterator[slice]:
    size = max(size, 1)
    return (slice(start, min(start + size, count)) for start in range(0, count, size))


def _finite(parameter: Parameter, value: Any, most: int) -> NDArray[Any]:
    what = f"numbers in {parameter.name}"
    if isinstance(value, range):
        require_at_most(what, len(value), most)
    # Asked first, so that a lazy array is not computed.
    require_at_most(what, math.prod(getattr(value, "shape", ())), most)
    value = in_si(parameter, value)
    if np.ma.is_masked(value):
        raise DomainError(f"{parameter.name} has masked values: fill them or leave them out")
    array = as_numbers(parameter, value)
    require_at_most(what, array.size, most)
    if not np.isfinite(array).all():
        raise DomainError(f"{parameter.name} must be finite, but holds NaN or infinity")
    return array
