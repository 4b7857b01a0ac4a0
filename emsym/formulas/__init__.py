"""The results of the course as numeric functions: SI units, exp(+jωt), peak phasors.

Arguments are numbers or arrays, which broadcast. Each function also takes `backend=`, and has
`.exact(…, digits=50)` and `.derivation`, the name of the result that it was generated from.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from emsym.formulas.runtime.errors import AccuracyWarning as AccuracyWarning
from emsym.formulas.runtime.errors import DomainError as DomainError
from emsym.formulas.runtime.errors import RegimeWarning as RegimeWarning

if TYPE_CHECKING:
    from emsym.formulas.generated import *  # noqa: F403
    from emsym.formulas.runtime.catalogue import Function


def functions() -> dict[str, Function[..., Any]]:
    """Every function by its name, in the order of the course."""
    generated = import_module(f"{__name__}.generated")
    return {name: getattr(generated, name) for name in generated.__all__}


if not TYPE_CHECKING:
    # Lazy, since the generator imports the runtime and must work when what it wrote is broken.
    def __getattr__(name: str) -> Any:
        from emsym.errors import UnknownNameError

        if name == "__all__":
            return ["AccuracyWarning", "DomainError", "RegimeWarning", "functions", *functions()]
        known = {} if name.startswith("_") or name in ("generated", "runtime") else functions()
        if name not in known:
            raise AttributeError(str(UnknownNameError("function", name, known)))
        globals().update(known)
        return known[name]

    def __dir__() -> list[str]:
        return __getattr__("__all__")
