"""Typeset the book with whichever TeX engine is installed."""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from pathlib import Path

from emsym.errors import EmsymError

NO_ENGINE = (
    "no TeX engine is on the PATH; for the PDF, install TeX Live "
    "(on Debian, texlive-latex-recommended and lmodern), MacTeX or MiKTeX"
)
_ENGINES = ("pdflatex", "lualatex", "xelatex")
_SECONDS = 300


def engine() -> str | None:
    return next(filter(None, map(shutil.which, _ENGINES)), None)


def typeset(source: str, files: Mapping[str, bytes]) -> tuple[bytes, str]:
    """The PDF and the log. `files` are those that the source includes."""
    program = engine()
    if program is None:
        raise EmsymError(NO_ENGINE)
    command = [program, "-no-shell-escape", "-interaction=batchmode", "-halt-on-error"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, content in {"book.tex": source.encode(), **files}.items():
            (folder / file).parent.mkdir(exist_ok=True)
            (folder / file).write_bytes(content)
        # The first pass finds the page numbers for the contents, which may then shift them.
        _run([*command, "-no-pdf" if "xelatex" in program else "-draftmode"], folder)
        before = _contents(folder)
        log = _run(command, folder)
        if _contents(folder) != before or "Rerun to get cross-references" in log:
            log = _run(command, folder)
        return (folder / "book.pdf").read_bytes(), log


def _contents(folder: Path) -> list[bytes]:
    return [file.read_bytes() for file in folder.glob("book.toc")]


def _run(command: list[str], folder: Path) -> str:
    """One pass, and its log."""
    try:
        done = subprocess.run(
            [*command, "book.tex"],
            cwd=folder,
            env={**os.environ, "openin_any": "p", "openout_any": "p"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise EmsymError(f"TeX did not finish in {_SECONDS} s") from None
    record = folder / "book.log"
    log = record.read_text("utf-8", "replace") if record.exists() else ""
    if done.returncode:
        fault = next((line[2:] for line in log.splitlines() if line.startswith("! ")), "")
        raise EmsymError(f"TeX stopped: {fault or done.stderr.decode(errors='replace')}")
    return log
