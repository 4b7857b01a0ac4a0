"""Check the formulas of a document, as a linter checks code."""

from __future__ import annotations

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

import sympy as sp

from emsym.algebra.relation import Relation
from emsym.checker.parsing import parse_formula
from emsym.checker.reports.findings import Finding
from emsym.checker.reports.report import Report
from emsym.checker.running import examined
from emsym.checker.settings import Settings
from emsym.documents import from_text
from emsym.documents.limits import time_limit
from emsym.errors import EmsymError
from emsym.latex.tokens import ReadError

__all__ = ["Finding", "Report", "check", "load_ipython_extension", "parse"]

_SECONDS_TO_PARSE = 20


def check(
    text: str, format: str | None = None, *, laws: Iterable[str | PathLike[str]] = ()
) -> Report:
    r"""Check a document, or one formula.

    `format` is tex, md, rst, ipynb, typ or formula; None guesses.
    `laws` lists Python files of your own derivations. They are run, and each result is a law.

    >>> [finding.verdict for finding in check(r"\sin 2x = 2\sin x\cos x = \sin x")]
    ['verified', 'wrong']
    """
    _require_text(text, "check")
    settings = Settings()
    if laws:
        from emsym.checker.law_index import learned

        paths = [laws] if isinstance(laws, str | PathLike) else laws
        settings = Settings(laws=learned(map(Path, paths)))
    return examined(from_text(text, kind=format), settings)


def parse(latex: str) -> sp.Expr | Relation | list[Relation]:
    r"""A formula as a SymPy expression, as a Relation, or as a list if it states several.

    >>> parse(r"1/j\omega C")
    -I/(C*omega)
    """
    _require_text(latex, "parse")
    try:
        with time_limit(_SECONDS_TO_PARSE, "reading the formula"):
            return parse_formula(latex)
    except EmsymError:
        raise
    except RecursionError:
        fault = "the formula is nested too deeply"
    except (TypeError, ValueError, ArithmeticError, NotImplementedError) as error:
        fault = f"SymPy cannot represent it: {error}"  # such as x < j, or a limit as x → x
    raise ReadError(fault, (0, len(latex)), "unsupported")


def load_ipython_extension(ipython: Any) -> None:
    """After `%load_ext emsym.checker`, a cell that starts with `%%emsym` is checked."""

    def emsym(line: str, cell: str) -> Report:
        """Check the formulas of this cell. A format such as tex or md may follow the name."""
        return check(cell, line.strip() or None)

    ipython.register_magic_function(emsym, magic_kind="cell", magic_name="emsym")


def _require_text(text: object, name: str) -> None:
    if not isinstance(text, str):
        raise EmsymError(f"{name} takes the text itself as a str, not a {type(text).__name__}")
