"""Run pandoc in its sandbox, where it can read no file and reach no network."""

from __future__ import annotations

import json
import re
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from typing import Any

from emsym.documents import limits
from emsym.documents.limits import DocumentError, NoPandocError, OutOfTimeError

#: The first version with the sandbox, and the first whose reader of Typst is good enough.
_NEEDED = {"docx": ("Word", (2, 15)), "typst": ("Typst", (3, 1, 3))}
_OUT_OF_MEMORY = 251


class RejectedError(DocumentError):
    """Input that pandoc cannot read. The message is pandoc's own."""


@cache
def _installed() -> tuple[str, tuple[int, ...]] | None:
    """The extra comes first, since a system's pandoc is often too old for Typst."""
    package = find_spec("pypandoc")
    homes = package.submodule_search_locations or [] if package else []
    found = [shutil.which("pandoc", path=f"{home}/files") for home in homes]
    for program in filter(None, [*found, shutil.which("pandoc")]):
        with suppress(OSError, subprocess.SubprocessError):
            said = subprocess.run([program, "--version"], capture_output=True, timeout=20).stdout
            if version := re.search(rb"\d+(?:\.\d+)+", said):
                return program, tuple(map(int, version[0].split(b".")))
    return None


class Pandoc:
    """Reads one format. All its runs share one limit on time."""

    def __init__(self, reader: str) -> None:
        name, needed = _NEEDED[reader]
        program, version = _installed() or ("", ())
        if version < needed:
            have = f", and this one is {_dotted(version)}" if version else ""
            raise NoPandocError(
                f"{name} needs pandoc {_dotted(needed)} or later{have}; "
                f"run pip install 'emsym[office]' in emsym's environment (with pipx: "
                f"pipx inject emsym pypandoc_binary), or put pandoc on the PATH"
            )
        self._command = [program, "+RTS", f"-M{limits.PANDOC_MEGABYTES}m", "-RTS", "--sandbox"]
        self._command += [f"--from={reader}", "--to=json"]
        self._deadline = time.monotonic() + limits.PANDOC_SECONDS

    def tree(self, data: bytes) -> Any:
        """Pandoc's syntax tree of the input."""
        pipe = subprocess.PIPE
        try:
            with subprocess.Popen(self._command, stdin=pipe, stdout=pipe, stderr=pipe) as process:
                try:
                    _limit_processor_time(process.pid)
                    output, said = process.communicate(data, self._deadline - time.monotonic())
                finally:
                    process.kill()
        except subprocess.TimeoutExpired:
            raise OutOfTimeError(f"pandoc took more than {limits.PANDOC_SECONDS} s") from None
        except OSError as error:
            raise DocumentError(f"pandoc could not be run: {error.strerror}") from None
        if process.returncode == _OUT_OF_MEMORY:
            raise DocumentError(f"pandoc needed more than {limits.PANDOC_MEGABYTES} MB")
        if process.returncode < 0:
            raise DocumentError("pandoc was killed")
        if process.returncode:
            raise RejectedError(said.decode(errors="replace").strip())
        try:
            return json.loads(output)
        except (ValueError, RecursionError):
            raise DocumentError("it is nested too deeply") from None


def _limit_processor_time(process: int) -> None:
    """An endless loop in Typst must end even if we are killed first."""
    if sys.platform == "linux":
        import resource

        seconds = int(limits.PANDOC_SECONDS) + 5
        with suppress(OSError, ValueError):
            resource.prlimit(process, resource.RLIMIT_CPU, (seconds, seconds))


def _dotted(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version))
