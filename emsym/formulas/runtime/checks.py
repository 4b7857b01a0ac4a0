"""Refuses arguments that are not physical, and warns outside an approximation's regime."""

from __future__ import annotations

import sys
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

from emsym.formulas.runtime.definition import Condition, Definition, Parameter
from emsym.formulas.runtime.errors import DomainError, RegimeWarning


def as_numbers(parameter: Parameter, value: Any) -> NDArray[Any]:
    """The argument as an array of numbers, without a copy if it is one."""
    try:
        array = np.asarray(value)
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


def check_domains(definition: Definition, inputs: list[Any]) -> None:
    """`inputs` are the real inputs of the program. NaN is missing data, and passes."""
    values = iter(inputs)
    for parameter in definition.parameters:
        for domain in filter(None, (parameter.domain, parameter.imaginary)):
            value = np.asarray(next(values))
            outside = (value < domain.least) | (value > domain.greatest)
            if not outside.any():
                continue
            subject, unit = parameter.name, f" {parameter.unit}".rstrip()
            hint = " (angles are in radians)" if parameter.unit == "rad" else ""
            if domain is not parameter.domain:
                subject, hint = (
                    f"the imaginary part of {subject}",
                    " (with exp(+jωt), loss is negative)",
                )
            raise DomainError(
                f"{subject} must be in {domain}{unit}, "
                f"but is {float(value[outside].flat[0])!r}{hint}"
            )


def check_condition(name: str, condition: Condition, worst: float) -> None:
    if not worst > condition.limit:
        return
    if not condition.is_regime:
        raise DomainError(f"{name} needs {condition.text}")
    message = (
        f"{name} assumes {condition.text} ≪ 1 (at most {condition.limit:g}), but it is {worst:.3g}"
    )
    warn(RegimeWarning(message, worst))


def warn(warning: Warning) -> None:
    """Warn at the user's own line, however deep in emsym this is."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("emsym."):
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)
