"""The numeric functions that a module declares, be it a topic of the course or a user's own."""

from __future__ import annotations

import keyword
from collections.abc import Sequence
from importlib import import_module
from types import ModuleType

from emsym.codegen.declaration import Argument, Function
from emsym.codegen.lowering import Constants
from emsym.codegen.resolution import DeclarationError
from emsym.physics import Law
from emsym.proof.recipes import COURSE, Recipe


def constants() -> Constants:
    values: Constants = import_module(f"{COURSE}.constants").CONSTANTS
    return values


def declared_in(module: ModuleType) -> list[Function]:
    """Its `FUNCTIONS`. An entry that needs a derived formula is a lambda, and is called now."""
    entries = getattr(module, "FUNCTIONS", [])
    if not isinstance(entries, list | tuple):
        raise DeclarationError("FUNCTIONS must be a list: write FUNCTIONS = [Function(...)]")
    functions = [entry() if _is_deferred(entry) else entry for entry in entries]
    for function in functions:
        _require_well_formed(function)
    require_distinct("function", [function.name for function in functions])
    return functions


def require_distinct(kind: str, names: Sequence[str]) -> None:
    if repeated := sorted({name for name in names if names.count(name) > 1}):
        raise DeclarationError(f"more than one {kind} is named {', '.join(repeated)}")


def _is_deferred(entry: object) -> bool:
    return callable(entry) and not isinstance(entry, type)


def _require_well_formed(function: object) -> None:
    if not isinstance(function, Function):
        kind = type(function).__name__
        raise DeclarationError(f"each of FUNCTIONS must be an emsym.codegen.Function, not a {kind}")
    name, arguments = function.name, function.arguments
    if not isinstance(arguments, Sequence) or not all(isinstance(a, Argument) for a in arguments):
        raise DeclarationError(f"{name}: its arguments must be a list of emsym.codegen.Argument")
    if not arguments:
        raise DeclarationError(f"{name}: it needs at least one argument")
    if not function.premises or not all(isinstance(p, Recipe | Law) for p, _ in function.premises):
        raise DeclarationError(f"{name}: it must refer to a result, as marked with @result")
    outputs = list(function.returns) if isinstance(function.returns, dict) else []
    # These become the names of files, and of variables in generated code.
    for word in (name, *(argument.name for argument in arguments), *outputs):
        if not (isinstance(word, str) and word.isascii() and word.isidentifier()):
            raise DeclarationError(f"{word!r} cannot be a name in code; use letters, digits and _")
        if keyword.iskeyword(word):
            raise DeclarationError(f"{word!r} is a keyword of Python; choose another name")
    require_distinct(f"argument of {name}", [argument.name for argument in arguments])
