"""Which files of a folder are checked, and why each of the others is not."""

from __future__ import annotations

import os
from collections.abc import Iterator
from enum import Enum
from pathlib import Path, PurePath
from typing import NamedTuple

from emsym.documents.decoding import FOR_A_SCAN, SAVE_AS_DOCX

FORMATS = {".tex": "tex", ".ltx": "tex", ".rst": "rst", ".ipynb": "ipynb"}
FORMATS |= dict.fromkeys((".md", ".markdown", ".qmd", ".rmd", ".myst", ".mmd", ".mdx"), "md")
FORMATS |= {".typ": "typ", ".docx": "docx", ".zip": "zip"}
_BUILT = frozenset({"_build", "_site", "_book", "node_modules", "site-packages"})


class Kind(Enum):
    SCAN = "scan"
    #: It may hold someone's work.
    DOCUMENT = "document"
    SUPPORT = "support"


class PassedOver(NamedTuple):
    """A file or a folder that was not checked. `reason` starts with its path."""

    path: Path
    reason: str
    kind: Kind


_IF_NAMED = "it is checked only if you name it"
_UNREAD = (
    ("pdf", Kind.SCAN, f"a PDF is not read; {FOR_A_SCAN}"),
    ("png jpg jpeg heic heif tif tiff gif bmp webp djvu", Kind.SCAN, "a picture is not read"),
    ("doc docm dotx odt rtf pages", Kind.DOCUMENT, f"this format is not read; {SAVE_AS_DOCX}"),
    ("lyx tm nb", Kind.DOCUMENT, "this format is not read; export it as LaTeX"),
    ("pptx ppt odp one epub", Kind.DOCUMENT, "this format is not read"),
    ("txt text html htm org adoc latex", Kind.DOCUMENT, _IF_NAMED),
    ("rar 7z tar gz tgz bz2 xz", Kind.DOCUMENT, "of archives, only zip is read"),
    ("sty cls", Kind.SUPPORT, "it is read only for its macros"),
)
_REASONS = {f".{end}": (kind, why) for ends, kind, why in _UNREAD for end in ends.split()}
_BULKY = frozenset(".eps .ps .svg .mp4 .mov .ttf .otf .npy .npz .mat .h5 .xlsx".split())


def passed_over(path: Path, why: str, kind: Kind) -> PassedOver:
    return PassedOver(path, f"{path}: {why}", kind)


def unread_format(path: Path) -> PassedOver | None:
    """Why a file of this name cannot be checked even if it is named, as a .jpg or an .odt."""
    kind, why = _REASONS.get(path.suffix.lower(), (Kind.SUPPORT, ""))
    return None if kind is Kind.SUPPORT or why == _IF_NAMED else passed_over(path, why, kind)


def may_be_read(name: PurePath) -> bool:
    """LaTeX can include a file of nearly any name, so only the known others stay packed."""
    suffix = name.suffix.lower()
    is_scan = suffix in _REASONS and _REASONS[suffix][0] is Kind.SCAN
    return not (is_scan or suffix in _BULKY or any(part[0] == "." for part in name.parts))


def contents(path: Path, output: Path | None = None) -> Iterator[Path | PassedOver | OSError]:
    """The files to check, and the others. Hidden files and Word's lock files count as neither.

    Nor does the folder `output`, in which the run writes.
    """
    errors: list[OSError] = []
    for folder, folders, files in os.walk(path, onerror=errors.append):
        shown = sorted(name for name in folders if not name.startswith("."))
        folders[:] = []
        for name in shown:
            inner = Path(folder, name)
            if os.path.realpath(inner) == str(output):
                continue
            if name in _BUILT:
                yield passed_over(inner, "this folder holds built or installed files", Kind.SUPPORT)
            elif os.path.islink(inner):
                yield passed_over(inner, "a link to a folder is not followed", Kind.DOCUMENT)
            else:
                folders.append(name)
        for name in sorted(name for name in files if not name.startswith((".", "~$"))):
            file = Path(folder, name)
            if file.suffix.lower() in FORMATS:
                yield file
            else:
                kind, why = _REASONS.get(file.suffix.lower(), (Kind.SUPPORT, "it is no document"))
                yield passed_over(file, why, kind)
    yield from errors
