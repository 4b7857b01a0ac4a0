"""Which LaTeX files belong together, and which lie outside the project and are never read."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from functools import cache
from itertools import islice
from pathlib import Path

from emsym.documents.decoding import load
from emsym.documents.limits import (
    DEEPEST_INCLUSION,
    LONGEST_TEXT,
    DocumentError,
    TimeLimitError,
    seconds_to_scan,
    time_limit,
)
from emsym.documents.site_macros import SITE_FILES, macros_in
from emsym.documents.tex import visible

_INCLUDE = re.compile(
    r"\\(input|include|subfile|usepackage|RequirePackage|documentclass|(?:sub)?import"
    r"|LoadClass|InputIfFileExists)(?:WithOptions)?\*?"
    r"\s*+(?:\[[^\]]{0,2000}\])?\s*\{([^{}]*)\}(?:\{([^{}]*)\})?|\\(input)\s+([\w./-]+)"
)
_ROOT_COMMENT = re.compile(r"(?im)^%[ \t]*!\s?TeX root[ \t]*=(.+)")
_SUFFIXES = {"usepackage": ".sty", "RequirePackage": ".sty", "documentclass": ".cls"}
_SUFFIXES["LoadClass"] = ".cls"
_OWN_SUFFIX = re.compile(r"\.(?:sty|cls|inc|def|cfg|ltx|mac|defs|macros|preamble)$")
PACKAGE_SUFFIXES = frozenset(_SUFFIXES.values())
_LEVELS_UP = 2
_LEVELS_TO_SITE = 4
_MOST_NEIGHBOURS = 5000
OUTSIDE = "lies outside the project and is not read"
_REMEDY = "; to allow it, put an emsym.toml in a folder that holds both"


def real(path: Path) -> Path:
    """Unlike `Path.resolve`, this takes a loop of links for a file that is missing."""
    return Path(os.path.realpath(path))


def _root_of(name: Path) -> Path:
    folder = real(name if os.path.isdir(name) else name.parent)
    marked = (f for f in (folder, *folder.parents) if os.path.isfile(f / "emsym.toml"))
    return next(marked, folder)


class Project:
    """The named folders and those of the named files, or the folders above with an emsym.toml."""

    def __init__(self, names: Iterable[Path]) -> None:
        self._roots = {_root_of(name) for name in names}
        # Each chapter asks the same of its master.
        self.text = cache(self._text)
        self.included = cache(self._included)
        self.family = cache(self._family)
        self._namesakes = cache(self._files_below)
        self._masters = cache(self._masters_from)
        self._site_macros = cache(self._macros_of_site)
        self.real = cache(real)

    def holds(self, path: Path, master: Path | None = None) -> bool:
        """A master that includes a file of the project brings its own folder along."""
        folders = self.real(path).parents
        return not self._roots.isdisjoint(folders) or bool(
            master and self.real(master.parent) in folders
        )

    def _text(self, path: Path) -> str:
        try:
            source = load(path).text
            with time_limit(seconds_to_scan(len(source)), "reading"):
                return visible(source.replace("\r", "\n"))[0] if len(source) <= LONGEST_TEXT else ""
        except (DocumentError, TimeLimitError):
            return ""  # If it is to be checked, that will report the fault.

    def _included(self, path: Path, master: Path) -> tuple[list[Path], list[str]]:
        """The files that one file reads, and a warning for each name that leads to none."""
        found, warnings = [], []
        for name, suffix in dict.fromkeys(_names_in(self.text(path))):
            spellings = [name + suffix, name + suffix.upper()]
            if name.lower().endswith(suffix) or _OWN_SUFFIX.search(name.lower()):
                spellings = [name]
            places = [
                Path(os.path.normpath(home.parent / file))
                for file in spellings
                for home in (master, path)
            ]
            allowed = [place for place in places if self.holds(place, master)]
            if place := next((place for place in allowed if os.path.isfile(place)), None):
                found.append(place)
            elif places[0] in allowed and (moved := self._moved(spellings[0], master)):
                found.append(moved)
            elif places[0] not in allowed:
                warnings.append(f"{path} includes {name}, which {OUTSIDE}{_REMEDY}")
            elif suffix == ".tex" and Path(name).suffix.lower() in ("", suffix):
                warnings.append(f"{path} includes {name}, which was not found")
        return found, warnings

    def _moved(self, name: str, master: Path) -> Path | None:
        """The one file of that name near the master, as a search path would find it."""
        files = self._namesakes(master.parent).get(name, [])
        return files[0] if len(files) == 1 and self.holds(files[0], master) else None

    def _files_below(self, folder: Path) -> dict[str, list[Path]]:
        files: dict[str, list[Path]] = {}
        for file in islice(folder.glob("[!._]*/*.*"), _MOST_NEIGHBOURS):
            if self.holds(file, folder / "file") and os.path.isfile(file):
                files.setdefault(file.name, []).append(file)
        return files

    def _family(self, master: Path) -> dict[Path, Path]:
        """The master and all that it reads, by real path, each after those that it reads."""
        seen, family = set(), {}

        def visit(path: Path, depth: int) -> None:
            if (key := real(path)) not in seen and depth <= DEEPEST_INCLUSION:
                seen.add(key)
                for file in self.included(path, master)[0]:
                    visit(file, depth + 1)
                family[key] = path

        visit(master, 0)
        return family

    def master_of(self, path: Path, source: str) -> tuple[Path, list[str]]:
        """The file that TeX is run on, and a warning if the one that is named cannot be used."""
        if self._is_master(path):
            return path, []
        warnings = []
        if comment := _ROOT_COMMENT.search(source.replace("\r", "\n")):
            name = comment[1].strip()
            named = Path(os.path.normpath(path.parent / name))
            # Its folder will be trusted too, so a link that leads back inside is not enough.
            inside = self.holds(named) and self.holds(real(named.parent) / "file")
            if inside and os.path.isfile(named):
                return named, []
            fault = "was not found" if inside else OUTSIDE + _REMEDY
            warnings.append(f"{path} has the root {name}, which {fault}")
        own = self.real(path)
        candidates = [file for file in self._masters_near(path) if self.real(file) != own]
        for candidate in candidates:
            if own in self.family(candidate):
                return candidate if path.is_absolute() else Path(os.path.relpath(candidate)), []
        return path, warnings

    def lone_master_near(self, path: Path) -> list[Path]:
        """The one master beside a fragment that nothing includes, such as a chapter left out."""
        if re.search(r"\\(?:documentclass|begin\{document\}|bye\b)", self.text(path)):
            return []
        near = [file for file in self._masters_near(path) if self.holds(file)]
        return near if len(near) == 1 else []

    def site_macros(self, page: Path) -> list[str]:
        """For a page that is not LaTeX: the definitions in the settings of its site."""
        home = self.real(page.parent)
        folders = (home, *home.parents[:_LEVELS_TO_SITE])
        return [text for folder in folders[::-1] for text in self._site_macros(folder)]

    def _macros_of_site(self, folder: Path) -> list[str]:
        found = []
        for file in (folder / name for name in SITE_FILES):
            if self.holds(file) and os.path.isfile(file):
                with suppress(DocumentError, TimeLimitError):
                    text = self.text(file) if file.suffix == ".tex" else load(file).text
                    with time_limit(seconds_to_scan(len(text)), "reading"):
                        found.append(macros_in(file.name, text[:LONGEST_TEXT]))
        return found

    def _is_master(self, path: Path) -> bool:
        """Its class may be named in a header that it reads."""
        text = self.text(path)
        if re.search(r"\\documentclass[^\n]*\{subfiles\}", text):
            return False
        if r"\begin{document}" in text:
            return r"\documentclass" in text or bool(self.included(path, path)[0])
        reads_more = any(file.suffix == ".tex" for file in self.included(path, path)[0])
        return reads_more and any(r"\documentclass" in self.text(f) for f in self.family(path))

    def _masters_near(self, path: Path) -> list[Path]:
        home = self.real(path.parent)
        folders = (home, *home.parents[:_LEVELS_UP])
        return [file for folder in folders for file in self._masters(folder)]

    def _masters_from(self, folder: Path) -> list[Path]:
        files = sorted(folder.glob("*.[tT][eE][xX]"))
        readable = (file for file in files if os.path.isfile(file) and self.holds(file, file))
        return [f for f in readable if self._is_master(f) or r"\documentclass" in self.text(f)]


def _names_in(text: str) -> Iterator[tuple[str, str]]:
    """Each name that the text asks TeX to read, with the suffix that TeX would add."""
    for match in _INCLUDE.finditer(text):
        command, given = match[1] or match[4], match[2] or match[5] or ""
        names = given.split(",") if command in _SUFFIXES else [given]
        if command.endswith("import"):
            names = [f"{given or '.'}/{match[3]}"]
        for name in (name.strip().strip('"') for name in names):
            if name and "#" not in name:
                yield name, _SUFFIXES.get(command, ".tex")


class ProjectInEditor(Project):
    """Its open files count as they stand in the editor, and not as they are saved."""

    def __init__(self, name: Path, unsaved: Mapping[Path, str]) -> None:
        super().__init__([name])
        self._unsaved = unsaved

    def _text(self, path: Path) -> str:
        if (source := self._unsaved.get(real(path))) is None:
            return super()._text(path)
        return visible(source[:LONGEST_TEXT].replace("\r", "\n"))[0]


class ConfinedProject(Project):
    """It holds only what lies within its names, as a submission or a zip does."""

    def __init__(self, names: list[Path]) -> None:
        super().__init__(names)
        self._names = {real(name) for name in names}

    def holds(self, path: Path, master: Path | None = None) -> bool:
        place = real(path)
        if not self._names.isdisjoint((place, *place.parents)):
            return True
        # A package of TeX's own is looked for beside the file, and is no outsider.
        return any(name.parent in place.parents for name in self._names) and not (
            os.path.lexists(place)
        )
