"""Macros: their definitions, and their expansion."""

from emsym.latex.macros.expansion import Expander, Macro, definitions, expand

__all__ = ["Expander", "Macro", "definitions", "expand"]
