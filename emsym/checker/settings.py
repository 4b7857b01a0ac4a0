"""What a project, or a comment in a document, tells the checker."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

from emsym.algebra.units import Dimension
from emsym.checker.knowledge import senses
from emsym.documents import Document, DocumentError
from emsym.documents.decoding import load
from emsym.errors import EmsymError
from emsym.latex.reader import letter_key
from emsym.latex.tree import Letter

_CHOICES = {"units": ("si", "gaussian"), "time": ("+", "-")}
_KINDS = ("real", "complex", "integer", "positive")
_EVERY_LINE = 10**9
_TIME_FACTOR = re.compile(r"(?:exp\(|e\^\{)?([-+]?)[ij](?:w|ω|\\omega)t[)}]?")


class SettingsError(EmsymError):
    """A setting or a directive that cannot be understood."""


@dataclass(frozen=True)
class Settings:
    #: "si" or "gaussian", and the sign in exp(±jωt). Empty leaves them to the text.
    units: str = ""
    time: str = ""
    #: LaTeX that defines macros, for documents whose definitions are out of reach.
    macros: str = ""
    exclude: tuple[str, ...] = ()
    vectors: frozenset[Letter] = frozenset()
    kinds: Mapping[Letter, str] = field(default_factory=dict)
    dimensions: Mapping[Letter, Dimension] = field(default_factory=dict)
    silenced: tuple[tuple[int, int], ...] = ()
    #: Rows of the law index from the user's own derivations. No file and no comment can set them.
    laws: tuple[str, ...] = ()
    #: Let a fault in the checker itself surface, as the tests want.
    strict: bool = False

    def silences(self, line: int) -> bool:
        return any(first <= line <= last for first, last in self.silenced)

    def excludes(self, path: Path, home: Path | None) -> bool:
        """`home` is the folder of the file that these settings come from."""
        path = path.parent.resolve() / path.name
        if home is None or not path.is_relative_to(home):
            return False
        inside = path.relative_to(home)
        parts = [part.as_posix() for part in (inside, *inside.parents[:-1])]
        return any(fnmatch(part, pattern.rstrip("/")) for pattern in self.exclude for part in parts)

    def choosing(self, name: str, value: object) -> Settings:
        text = str(value).lower().replace(" ", "")
        if name == "time" and (match := _TIME_FACTOR.fullmatch(text)):
            text = match[1] or "+"
        if text not in _CHOICES[name]:
            allowed = "exp(+jwt) or exp(-iwt)" if name == "time" else "si or gaussian"
            raise SettingsError(f"{name} must be {allowed}, not {value!r}")
        return replace(self, units=text) if name == "units" else replace(self, time=text)

    def declaring(self, latex: str, description: str) -> Settings:
        """`description` has a quantity or a unit, and words such as vector or real."""
        letter = letter_key(latex)
        if not isinstance(letter, Letter):
            raise SettingsError(f"{latex} is not one letter")
        words = re.sub(r"^(?:an?|the|in) ", "", description.strip()).replace(",", " ").split()
        settings, shapes = self, () if "potential" in words else ("vector",)
        if set(words) & set(shapes):
            settings = replace(settings, vectors=self.vectors | {letter})
        for word in set(words) & set(_KINDS):
            settings = replace(settings, kinds={**settings.kinds, letter: word})
        if not (rest := [word for word in words if word not in (*_KINDS, *shapes, "in")]):
            return settings
        return replace(settings, dimensions={**settings.dimensions, letter: _dimension(rest)})

    def with_directives(self, document: Document) -> Settings:
        settings, silenced = self, list(self.silenced)
        for number, (offset, text) in enumerate(document.directives):
            line = document.place(offset).line
            try:
                if text == "ignore":
                    silenced.append(_ignored_lines(document, offset))
                elif text == "off":
                    end = next((at for at, word in document.directives[number:] if word == "on"), 0)
                    silenced.append((line, document.place(end).line if end else _EVERY_LINE))
                elif match := re.fullmatch(r"(units|time)\s*[=: ]\s*(.+)", text):
                    settings = settings.choosing(match[1], match[2])
                elif match := re.fullmatch(r"(.+?)\s+(?:is|are)\s+(.+)", text):
                    for name in re.split(r",(?![^{]*\})", match[1].replace("$", "")):
                        settings = settings.declaring(name, match[2])
                elif text != "on":
                    raise SettingsError("write ignore, off, on, units …, time … or LETTER is …")
            except EmsymError as error:
                place = f"{document.path}:{line}"
                document.warnings.append(f"{place}: 'emsym: {text}' is not understood: {error}")
        return replace(settings, silenced=tuple(silenced))


def _dimension(words: list[str]) -> Dimension:
    sense, text = senses().get("_".join(words).lower()), " ".join(words)
    try:
        return sense.dimension if sense and sense.dimension is not None else Dimension.parse(text)
    except EmsymError:
        message = f"{text!r} is no SI unit such as S/m, nor a quantity such as power"
        raise SettingsError(message) from None


def _ignored_lines(document: Document, offset: int) -> tuple[int, int]:
    """The comment's own line if that has maths, and else all of the next formula."""
    line = document.place(offset).line
    start = document.text.rfind("\n", 0, offset) + 1
    on_its_line = any(f.start < offset and f.end > start for f in document.formulas)
    beside = on_its_line and document.text[start:offset].strip()
    following = next((formula for formula in document.formulas if formula.end > offset), None)
    if beside or following is None:
        return line, line
    return line, line + 1 if following.start < offset else document.place(following.end).line


def settings_for(
    folder: Path, within: Path | None = None, base: Settings | None = None
) -> tuple[Settings, Path | None]:
    """From the nearest emsym.toml, or pyproject.toml with a [tool.emsym], and where that is.

    The search goes no higher than the folder `within`. What it finds is added to `base`.
    """
    for place in (folder.resolve(), *folder.resolve().parents):
        if within and not place.is_relative_to(within.resolve()):
            break
        for name in ("emsym.toml", "pyproject.toml"):
            path = place / name
            if not path.is_file():
                continue
            if not path.resolve().is_relative_to(place):
                continue  # A link could lead out of the project.
            try:
                source = load(path).text
            except DocumentError as error:
                raise SettingsError(str(error)) from None
            if name == "emsym.toml" or "tool.emsym" in source:
                return _from_text(path, source, base), place
    return base or Settings(), None


def settings_of(
    document: Document, within: Path | None = None, base: Settings | None = None
) -> tuple[Settings, Path | None]:
    """As `settings_for`, but the settings in a document's own zip come first."""
    if document.packed_settings is None:
        return settings_for(Path(document.path).parent, within, base)
    path, source = document.packed_settings
    return _from_text(Path(path), source, base), Path(path).parent.resolve()


def _from_text(path: Path, source: str, base: Settings | None) -> Settings:
    try:
        table = tomllib.loads(source.removeprefix("\ufeff"))
        table = table if path.name == "emsym.toml" else table.get("tool", {}).get("emsym", {})
        return _from_table(table, base or Settings())
    except (ValueError, AttributeError, RecursionError, EmsymError) as error:
        raise SettingsError(f"{path}: {error}") from None


def _from_table(table: dict[str, Any], settings: Settings) -> Settings:
    for name, value in table.items():
        if name in _CHOICES:
            settings = settings.choosing(name, value)
        elif name == "macros" and isinstance(value, str):
            settings = replace(settings, macros=f"{settings.macros}\n{value}".lstrip())
        elif name == "exclude" and isinstance(value, list):
            settings = replace(settings, exclude=tuple(map(str, value)))
        elif name == "symbols" and isinstance(value, dict):
            for latex, description in value.items():
                settings = settings.declaring(latex, str(description))
        else:
            raise SettingsError(
                f"{name!r} is no setting, or has the wrong type; "
                f"there are units, time, macros (text), exclude (a list) and symbols (a table)"
            )
    return settings
