"""Expressions to straight-line programs, and those to code. `python -m emsym.codegen` regenerates
`emsym.formulas`.
"""

from emsym.codegen.user_function import lambdify

__all__ = ["lambdify"]
