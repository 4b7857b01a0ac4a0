"""The macros that a site generator hands to MathJax or KaTeX for every page."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from contextlib import suppress

#: The files beside or above a page in which such macros stand.
SITE_FILES = ("conf.py", "_config.yml", "myst.yml", "_quarto.yml", "mathjax.js", "macros.tex")

_TABLE = re.compile(r"""(?im)(?:macros|^ *math)["']?\]? *[:=]\s*(\{)?""")
_STRING = r"""r?(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\n]|'')*')"""
_ENTRY = re.compile(
    rf"""[\s,]*(?:(?:\#|//)[^\n]*\s*)*["']?\\{{0,2}}([A-Za-z]+)["']? *: *\[?\s*"""
    rf"""({_STRING}|\\[^\n]*)(?: *, *\d *\])?\]?"""
)


def macros_in(name: str, text: str) -> str:
    """LaTeX that defines what one of those files does. It is only read, and never run."""
    if name.endswith(".tex"):
        return text
    found = []
    for command, body in _entries(text):
        count = max(map(int, re.findall(r"#(\d)", body)), default=0)
        found.append(rf"\newcommand{{\{command}}}[{count}]{{{body}}}")
    return "\n".join(found)


def _entries(text: str) -> Iterator[tuple[str, str]]:
    for table in _TABLE.finditer(text):
        at = table.end()
        while entry := _ENTRY.match(text, at):
            at = entry.end()
            if "\\" in entry[2]:  # Other settings may follow the macros.
                yield entry[1], _unquoted(entry[2])


def _unquoted(written: str) -> str:
    if written[0] == '"':
        with suppress(ValueError):
            return str(json.loads(written))
    if written[0] == "r":
        return written[2:-1]
    return written if written[0] == "\\" else re.sub(r"\\\\(?=[A-Za-z,;!{}])", r"\\", written[1:-1])
