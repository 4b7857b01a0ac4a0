"""Makes one topic of the modules of a package."""

import sys
from importlib import import_module
from typing import Any

from emsym.proof import DerivationError


def gather(package: str, *parts: str) -> None:
    """Call it from the package's `__init__`, with the modules in the order of the chapter.

    The package then has their results, quantities and `FUNCTIONS`, as if it were one module.
    """
    names: dict[str, Any] = {}
    results: dict[str, Any] = {}
    functions: list[Any] = []
    for module in (import_module(f"{package}.{part}") for part in parts):
        functions += getattr(module, "FUNCTIONS", [])
        for name, value in vars(module).items():
            if _home_of_result(value) == module.__name__:
                if name in parts or results.setdefault(name, value) is not value:
                    raise DerivationError(f"{package} has two things named {name}; rename one")
            elif not name.startswith("_"):
                names.setdefault(name, value)
    own = vars(sys.modules[package])
    others = {name: value for name, value in names.items() if name not in results | own}
    own.update(others | results, FUNCTIONS=functions)


def _home_of_result(value: object) -> str | None:
    """The module that declares it, if it is a result."""
    return getattr(getattr(value, "function", None), "__module__", None)
