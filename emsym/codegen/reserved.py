"""Refuses names that exported code could not use. A user's function may have any."""

from __future__ import annotations

import math
import re

from emsym.formulas.runtime.definition import Definition
from emsym.formulas.runtime.errors import UnsupportedError

#: Keywords, and what the writers' own code refers to. Python's keywords are refused earlier.
_RESERVED = {
    "python": "np special float complex ValueError",
    "c": """
        auto bool case char complex const default do double enum extern float goto inline int long
        register restrict short signed sizeof static struct switch typedef union unsigned void
        volatile I INFINITY NAN
    """,
    "fortran": "dp value ieee_value ieee_quiet_nan ieee_positive_inf real64",
    "julia": """
        baremodule begin catch const do elseif end export false function let local macro module
        quote struct true using im Inf NaN
    """,
    "matlab": """
        case catch classdef elseif end function nargin otherwise parfor persistent spmd
        switch value Inf NaN
    """,
}
#: Python's `math` has most of the functions of C's, which no function may redefine.
_MATH_H = {name for name, value in vars(math).items() if callable(value)}
_MATH_H |= {"abs", "j0", "j1", "jn", "round", "y0", "y1", "yn"}


def require_usable_names(definition: Definition, language: str, code: str) -> None:
    arguments = [parameter.name for parameter in definition.parameters]
    names = [definition.name, *arguments]
    fold = str.lower if language == "fortran" else str
    taken = set(_RESERVED[language].split())
    # A variable would hide a function that the code calls, unless that is in a module: np.power.
    called = set(map(fold, re.findall(r"(?<![\w.])(\w+)\(", code))) - {fold(definition.name)}
    clashes = [name for name in names if fold(name) in taken]
    clashes += [name for name in arguments if fold(name) in called]
    clashes += [definition.name] * (definition.name in _MATH_H)
    if language == "fortran":
        clashes += [name for name in names if list(map(fold, names)).count(fold(name)) > 1]
    if clashes:
        raise UnsupportedError(f"the name {clashes[0]} is taken in {language}; choose another")
