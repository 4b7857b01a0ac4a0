"""The fixes of wrong claims as a patch that `git apply` and `patch -p1` take."""

from __future__ import annotations

import difflib
import json
import os
import re
import shlex
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from emsym.checker.reports.findings import CheckedFile
from emsym.checker.reports.text import printable
from emsym.documents import Document
from emsym.documents.projects import real

_LINE = re.compile(r"[^\n]*\n|[^\n]+")


def as_diff(reports: Sequence[CheckedFile], *, exact: bool = True) -> bytes:
    """In each file's own encoding and line ends.

    For a terminal it is not `exact`: it is in UTF-8 and has no control characters.
    """
    patched = _patched(reports)
    base = _base(patched)
    return b"".join(line for report in patched for line in _lines(report, base, exact))


def diff_warnings(reports: Sequence[CheckedFile]) -> list[str]:
    """Which files the patch leaves out, and where to apply it if not in the current folder."""
    obstacles = ((r.path, _obstacle(r._document)) for r in reports if _has_fixes(r))
    warnings = [f"{path} is left out of the patch: {why}" for path, why in obstacles if why]
    if (base := _base(_patched(reports))) != real(Path()):
        command = f"git -C {shlex.quote(str(base))} apply"
        warnings.append(f"git patches nothing outside its current folder, so use: {command}")
    return warnings


def _has_fixes(report: CheckedFile) -> bool:
    return any(finding._patch for finding in report)


def _patched(reports: Sequence[CheckedFile]) -> list[CheckedFile]:
    return [r for r in reports if _has_fixes(r) and not _obstacle(r._document)]


def _obstacle(document: Document) -> str:
    if document.converted:
        return f"its fixes are in LaTeX, and it is {document.converted}"
    if not document.patchable:
        return "it lies in a zip; unpack that to patch it"
    if (encoding := document.encoding.upper()).startswith(("UTF-16", "UTF-32")):
        return f"it is in {encoding}; save it as UTF-8 to patch it"
    return ""


def _base(reports: Sequence[CheckedFile]) -> Path:
    """The current folder if it holds all the files, and else the top of their repository."""
    here, folders = real(Path()), [real(Path(report.path)).parent for report in reports]
    if all(folder.is_relative_to(here) for folder in folders):
        return here
    try:
        common = Path(os.path.commonpath(folders))
    except ValueError:  # They are on several drives.
        return here
    return next((f for f in (common, *common.parents) if os.path.exists(f / ".git")), common)


def _mended(report: CheckedFile) -> str:
    document = report._document
    mended, reached = document.source, len(document.source)
    patches = {finding._patch for finding in report if finding._patch}
    for patch in sorted(patches, key=lambda patch: (patch.span, patch.text), reverse=True):
        start, end = map(document.origin, patch.span)
        if end <= reached:
            in_json = json.dumps(patch.text, ensure_ascii=False)[1:-1]
            text = in_json if document.origins else patch.text
            mended, reached = mended[:start] + text + mended[end:], start
    return mended


def _lines(report: CheckedFile, base: Path, exact: bool) -> Iterator[bytes]:
    document, path = report._document, real(Path(report.path))
    mark = "\ufeff" * (document.encoding == "utf-8-sig")
    old, new = (_LINE.findall(mark + text) for text in (document.source, _mended(report)))
    name = (path.relative_to(base) if path.is_relative_to(base) else path).as_posix()
    encoding = "utf-8" if document.encoding.startswith("utf") else document.encoding
    saved = _as_saved(path, old)
    headers = _in_header(f"a/{name}"), _in_header(f"b/{name}")
    for n, line in enumerate(difflib.unified_diff(old, new, *headers)):
        if not exact:
            yield "\n".join(map(printable, line.split("\n"))).encode()
        elif n > 1 and line[0] in " -" and line[1:] in saved:
            yield line[0].encode() + saved[line[1:]]
        else:
            yield line.encode(encoding if n > 1 else "utf-8", errors="replace")
        if not line.endswith("\n"):
            yield b"\n\\ No newline at end of file\n"


def _as_saved(path: Path, lines: list[str]) -> dict[str, bytes]:
    """The bytes of each line. If some were read by a guess, encoding would not give them back."""
    with suppress(OSError, ValueError):
        if path.is_file():
            saved = re.findall(_LINE.pattern.encode(), path.read_bytes())
            return dict(zip(lines, saved, strict=True))
    return {}


def _in_header(name: str) -> str:
    """Quoted as git does it, so that a file's name cannot add lines to the patch."""
    if printable(name) == name and not re.search(r'["\\]', name):
        return name + "\t" * (" " in name)
    codes = os.fsencode(name)
    plain = (chr(b) if 32 <= b < 127 and b not in b'"\\' else f"\\{b:03o}" for b in codes)
    return f'"{"".join(plain)}"'
