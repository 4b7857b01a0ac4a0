"""The definitions that a Typst file makes or imports, and the files that it includes."""

from __future__ import annotations

import os
import re
import tomllib
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path

from emsym.documents.decoding import load
from emsym.documents.limits import DEEPEST_INCLUSION, LONGEST_TEXT, DocumentError
from emsym.documents.projects import OUTSIDE, real
from emsym.documents.typst.maths import Definition
from emsym.documents.typst.syntax import NAME, pieces_of

_LET = re.compile(rf"#let\s+(?:({NAME})|\(([^()]*)\))")
_FILE = re.compile(r'#(import|include)\s*"([^"\n]*)"(?:\s*as\s+[\w-]+)?\s*(?::(.*))?', re.DOTALL)
_PACKAGE = re.compile(r"@[\w-]+/([\w-]+)")
_CHOSEN = re.compile(rf"({NAME})(?:\s+as\s+({NAME}))?")


@cache
def _packages() -> dict[str, list[Definition]]:
    table = tomllib.loads(Path(__file__).with_name("packages.toml").read_text("utf-8"))
    return {
        package: [Definition(name, f"#let {name}{code}") for name, code in names.items()]
        for package, names in table.items()
    }


class Imports:
    """`holds` says whether a file lies in the project. Without it, no file is opened."""

    def __init__(
        self, holds: Callable[[Path], bool] | None = None, unsaved: Mapping[Path, str] | None = None
    ) -> None:
        self._holds, self._unsaved = holds, unsaved or {}
        self._exports: dict[Path, list[Definition]] = {}
        self._depth = 0
        self.included: list[Path] = []
        self.warnings: list[str] = []

    def definitions(self, statement: str, path: Path) -> list[Definition]:
        if bound := _LET.match(statement):
            if bound[1]:
                return [Definition(bound[1], statement.rstrip("\n;"))]
            return [Definition(name) for name in re.findall(NAME, bound[2])]
        match = _FILE.match(statement)
        if match is None:
            return []
        verb, name, chosen = match[1], match[2], re.sub(r"//.*", "", match[3] or "")
        if package := _PACKAGE.match(name):
            offered = _packages().get(package[1], [])
        elif (file := self._found(verb, name, path)) and verb == "import":
            offered = self._exported(file)
        else:
            self.included += [file] if file and not self._depth else []
            offered = []
        return offered if chosen.strip("; \n") == "*" else _chosen(offered, chosen)

    def _found(self, verb: str, name: str, path: Path) -> Path | None:
        if self._holds is None:
            return None
        # A name that starts with a slash is from the root of the project, wherever that is.
        homes = real(path).parents if name.startswith("/") else [path.parent]
        places = [Path(os.path.normpath(home / name.lstrip("/"))) for home in homes]
        allowed = [place for place in places if "\0" not in name and self._holds(place)]
        found = next((place for place in allowed if os.path.isfile(place)), None)
        if found is None:
            self.warnings.append(
                f"{path} {verb}s {name}, which {'was not found' if allowed else OUTSIDE}"
            )
        return found

    def _exported(self, path: Path) -> list[Definition]:
        key = real(path)
        if key in self._exports or self._depth >= DEEPEST_INCLUSION:
            return self._exports.get(key, [])
        self._exports[key] = []
        try:
            source = self._unsaved[key] if key in self._unsaved else load(path).text
            source = source[:LONGEST_TEXT].replace("\r\n", "\n").replace("\r", "\n")
            pieces = pieces_of(source)
        except DocumentError as error:
            self.warnings.append(f"the definitions in {path} are not used: {error}")
            return []
        self._depth += 1
        statements = [source[p.start : p.end] for p in pieces if p.role == "statement"]
        found = [new for statement in statements for new in self.definitions(statement, path)]
        self._depth -= 1
        # Files that import one another twice over must not double the list each time.
        self._exports[key] = list(dict.fromkeys(found))
        return self._exports[key]


def _chosen(offered: list[Definition], chosen: str) -> list[Definition]:
    """Each name keeps the helpers of its own file, which must not leak into the importing one."""
    found = []
    for name, alias in _CHOSEN.findall(chosen):
        if any(definition.name == name for definition in offered):
            body = "\n".join(d.code[1:] for d in _used_by(name, offered))
            found.append(
                Definition(alias or name, f"#let {alias or name} = {{\n{body}\n{name}\n}}")
            )
        else:
            found.append(Definition(alias or name))
    return found


def _used_by(name: str, offered: list[Definition]) -> list[Definition]:
    wanted, used = {name}, []
    for definition in reversed(offered):
        if definition.name in wanted:
            used.append(definition)
            wanted |= {*re.findall(NAME, definition.code), *re.findall(r"[^\W_]+", definition.code)}
    return used[::-1]
