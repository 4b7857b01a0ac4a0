"""From names of files and folders to documents, following what LaTeX files include."""

from __future__ import annotations

import codecs
import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from emsym.documents.markdown import read_markdown
from emsym.documents.model import Document, Formula
from emsym.documents.notebook import read_notebook
from emsym.documents.rst import read_rst
from emsym.documents.tex import read_tex, visible
from emsym.errors import EmsymError

FORMATS = {".tex": "tex", ".ltx": "tex", ".rst": "rst", ".ipynb": "ipynb"}
FORMATS |= dict.fromkeys((".md", ".markdown", ".qmd", ".rmd", ".myst"), "md")
_STALE = frozenset({"_build", "_site", "_book", "node_modules", "site-packages"})
_INCLUDE = re.compile(
    r"\\(input|include|subfile|usepackage|RequirePackage|documentclass|(?:sub)?import)\*?"
    r"\s*(?:\[[^\]]*\])?\s*\{([^{}]*)\}(?:\{([^{}]*)\})?|\\(input)\s+([\w./-]+)"
)
_SUFFIXES = {"usepackage": ".sty", "RequirePackage": ".sty", "documentclass": ".cls"}
_LEVELS_UP = 3


class DocumentError(EmsymError):
    """A file that cannot be read."""


def from_text(text: str, path: str = "<text>", kind: str | None = None) -> Document:
    """`kind` is tex, md, rst, ipynb, or "formula" for bare maths. None tells it from the text."""
    document = Document(path, text.removeprefix("\ufeff"))
    _read(document, kind or _kind_of(document.source))
    return document


def _kind_of(text: str) -> str:
    if text.lstrip().startswith("{") and '"cells"' in text:
        return "ipynb"
    if re.search(r"\\(?:documentclass|usepackage|(?:sub)*section|begin\{document\})", text):
        return "tex"
    if re.search(r"\.\. +math::|:math:`", text):
        return "rst"
    if re.search(r"\$|\\\[|\\\(|```|\{math\}|\\begin\{(?:equation|align|gather|eqnarray)", text):
        return "md"
    wordy = re.search(r"(?<![\\{\w])[^\W\d_]{3,} [^\W\d_]{2,} [^\W\d_]{3,}", text)
    return "md" if wordy and r"\text" not in text else "formula"


def _read(document: Document, kind: str) -> None:
    text = document.source.replace("\r\n", " \n").replace("\r", "\n")
    if kind == "formula":
        document.text = document.definitions = text
        document.formulas = [Formula(0, len(text), display=True)]
    elif kind == "ipynb":
        try:
            read_notebook(document, document.source)
        except (ValueError, RecursionError) as error:
            raise DocumentError(f"{document.path} is not a Jupyter notebook: {error}") from None
    elif reader := {"tex": read_tex, "md": read_markdown, "rst": read_rst}.get(kind):
        reader(document, text)
    else:
        raise DocumentError(f"the format {kind!r} is not one of tex, md, rst, ipynb and formula")


def decoded(data: bytes, name: str) -> tuple[str, str]:
    """The text of a file, and its encoding."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace"), "utf-16"
    if b"\0" in data:
        raise DocumentError(f"{name} is not a text file")
    try:
        return data.decode("utf-8-sig"), "utf-8-sig" if data[:3] == codecs.BOM_UTF8 else "utf-8"
    except UnicodeDecodeError:
        pass
    # Western text has lone accented letters, on which statistical detection is unreliable.
    encoding = "cp1252"
    if re.search(rb"[\x80-\xff]{4}", data):
        from charset_normalizer import from_bytes

        best = from_bytes(data).best()
        encoding = best.encoding if best else encoding
    return data.decode(encoding, errors="replace"), encoding


def _load(path: Path) -> tuple[str, str]:
    try:
        return decoded(path.read_bytes(), str(path))
    except OSError as error:
        raise DocumentError(f"cannot read {path}: {error.strerror}") from None


def gather(names: Sequence[str | Path]) -> list[Document]:
    """Each file once, whether it is named, lies in a named folder or is included."""
    projects = _Projects()
    queue = [path for name in names for path in _files_in(Path(name))]
    documents: dict[Path, Document] = {}
    for path in queue:
        if (real := path.resolve()) in documents:
            continue
        source, encoding = _load(path)
        document = documents[real] = Document(str(path), source, encoding=encoding)
        kind = FORMATS.get(path.suffix.lower()) or _kind_of(source)
        if kind == "tex":
            master = projects.master_of(path)
            family = [file for file in projects.family(master) if file.resolve() != real]
            document.preambles = [projects.text(file) for file in family]
            included, missing = projects.included(path, master)
            queue += [file for file in included if file.suffix not in _SUFFIXES.values()]
            document.warnings = [f"{path} includes {name}, which was not found" for name in missing]
        _read(document, "md" if kind == "formula" else kind)
    return list(documents.values())


def _files_in(path: Path) -> Iterator[Path]:
    if not path.is_dir():
        yield path
        return
    empty = True
    for folder, folders, files in os.walk(path):
        folders[:] = sorted(f for f in folders if f not in _STALE and not f.startswith("."))
        for file in (Path(folder, name) for name in sorted(files) if not name.startswith(".")):
            if file.suffix.lower() in FORMATS and file.is_file():
                empty = False
                yield file
    if empty:
        raise DocumentError(f"{path} holds no LaTeX, Markdown, reStructuredText or notebook file")


class _Projects:
    """Which LaTeX files belong together."""

    def __init__(self) -> None:
        self._texts: dict[Path, str] = {}

    def text(self, path: Path) -> str:
        if path not in self._texts:
            try:
                self._texts[path] = visible(_load(path)[0])[0]
            except DocumentError:
                self._texts[path] = ""  # If it is to be checked, that will report the fault.
        return self._texts[path]

    def included(self, path: Path, master: Path) -> tuple[list[Path], list[str]]:
        """The files that one file reads, and the names that lead nowhere."""
        found, missing = [], []
        for match in _INCLUDE.finditer(self.text(path)):
            command = match[1] or match[4]
            names = (match[2] or match[5] or "").split(",")
            if command.endswith("import"):
                names = [f"{names[0]}/{match[3]}"]
            for name in (name.strip().strip('"') for name in names if "#" not in name):
                suffix = _SUFFIXES.get(command, ".tex")
                file = name if name.endswith((suffix, ".sty")) else name + suffix
                places = (Path(os.path.normpath(home.parent / file)) for home in (master, path))
                if place := next((place for place in places if os.path.isfile(place)), None):
                    found.append(place)
                elif suffix == ".tex" and not Path(name).suffix.strip(".tex"):
                    missing.append(name)
        return found, missing

    def family(self, master: Path) -> list[Path]:
        """The master and all that it reads, each file after those that it reads."""
        seen: set[Path] = set()

        def visit(path: Path) -> Iterator[Path]:
            if path.resolve() not in seen:
                seen.add(path.resolve())
                for file in self.included(path, master)[0]:
                    yield from visit(file)
                yield path

        return list(visit(master))

    def master_of(self, path: Path) -> Path:
        if re.search(r"\\documentclass(?![^\n]*\{subfiles\})", self.text(path)):
            return path
        named = re.search(r"(?im)^%\s*!TeX root\s*=\s*(.+?)\s*$", _load(path)[0])
        if named and os.path.isfile(path.parent / named[1]):
            return path.parent / named[1]
        for folder in path.resolve().parents[:_LEVELS_UP]:
            for candidate in sorted(folder.glob("*.tex")):
                is_master = candidate.is_file() and r"\documentclass" in self.text(candidate)
                others = self.family(candidate)[:-1] if is_master else []
                if path.resolve() in (file.resolve() for file in others):
                    return candidate if path.is_absolute() else Path(os.path.relpath(candidate))
        return path
