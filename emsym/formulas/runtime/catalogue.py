"""Joins the generated functions to their definitions, which are read when first needed."""

from __future__ import annotations

import json
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, ParamSpec, Protocol, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from emsym.errors import UnknownNameError
from emsym.formulas.runtime.definition import from_plain
from emsym.formulas.runtime.formula import Formula

DEFINITIONS = Path(__file__).parent.parent / "generated" / "definitions.json"

Real = float | NDArray[np.float64]
Complex = complex | NDArray[np.complex128]
Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned", covariant=True)


class Function(Protocol[Arguments, Returned]):
    __name__: str
    derivation: str

    def __call__(self, *args: Arguments.args, **kwargs: Arguments.kwargs) -> Returned: ...

    def exact(self, *arguments: Any, digits: int = 50, **named: Any) -> Any: ...


@cache
def _definitions() -> dict[str, Any]:
    definitions: dict[str, Any] = json.loads(DEFINITIONS.read_text("utf-8"))
    return definitions


@cache
def formula_named(name: str) -> Formula:
    if name not in _definitions():
        raise UnknownNameError("numeric function", name, _definitions())
    return Formula(from_plain(_definitions()[name]))


def generated(function: Callable[Arguments, Returned]) -> Function[Arguments, Returned]:
    """Add the attributes. It stays a plain function, which pickles by name and shows its help."""
    name = function.__name__

    def exact(*arguments: Any, digits: int = 50, **named: Any) -> Any:
        return formula_named(name).exact(*arguments, digits=digits, **named)

    exact.__module__, exact.__qualname__ = function.__module__, f"{name}.exact"
    exact.__doc__ = Formula.exact.__doc__
    vars(function).update(exact=exact, derivation=_definitions()[name]["derivation"])
    return cast("Function[Arguments, Returned]", function)
