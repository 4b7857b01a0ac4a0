"""Checked derivations, a checker and numeric functions for electromagnetics."""

from __future__ import annotations

from importlib import import_module
from typing import Any

# Loaded on first use, so that `emsym.formulas` and `emsym --help` never wait for SymPy.
_HOMES = {
    "check": "emsym.checker",
    "derive": "emsym.proof",
    "lambdify": "emsym.codegen",
    "parse": "emsym.checker",
}


def __getattr__(name: str) -> Any:
    if name == "formulas":
        return import_module("emsym.formulas")
    if name not in _HOMES:
        raise AttributeError(f"module 'emsym' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
