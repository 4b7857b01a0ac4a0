"""Checked derivations, a checker and numeric functions for electromagnetics."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from emsym.errors import EmsymError

__all__ = ["EmsymError", "check", "derive", "formulas", "lambdify", "parse", "solvers"]

if TYPE_CHECKING:
    from emsym import formulas, solvers
    from emsym.checker import check, parse
    from emsym.codegen import lambdify
    from emsym.proof import derive
else:
    # Loaded on first use, so that `emsym.formulas` and `emsym --help` never wait for SymPy.
    _HOMES = {"check": "checker", "derive": "proof", "lambdify": "codegen", "parse": "checker"}

    def __getattr__(name: str) -> Any:
        if name in _HOMES:
            return getattr(import_module(f"emsym.{_HOMES[name]}"), name)
        if name in __all__:
            return import_module(f"emsym.{name}")
        raise AttributeError(f"module 'emsym' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
