"""One side of a relation as a neutral tree."""

from emsym.latex.grammar.parser import parse_side

__all__ = ["parse_side"]
