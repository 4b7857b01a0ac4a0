"""Keeps what the commands print about the course, for as long as nothing behind it changes.

Only text is kept, as JSON. It is never run, and never becomes a premise of a derivation. Each file
is sealed with a key that only the user can read, so one that was damaged, edited or brought from
elsewhere counts as absent.
"""

from __future__ import annotations

import hmac
import json
import os
import secrets
import stat
import tempfile
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, TypedDict

from platformdirs import user_cache_path

from emsym.cli.fingerprint import fingerprint

_KEY_BYTES = 32
#: The course takes about a fiftieth of this.
_LARGEST_FILE = 50_000_000
#: One for each of a few installations. Older files are removed.
_FILES_KEPT = 4


class Account(TypedDict):
    """All that is printed about one result."""

    shown: str
    #: Its row in `list --json`, and its rows in `verify --json`.
    listed: dict[str, Any]
    compared: list[dict[str, Any]]
    #: The text of each erratum, with the rank of its heading.
    errata: list[tuple[int, str]]


class Cache:
    """Values by name. What cannot be read or written is absent, and never an error."""

    def __init__(self, *, enabled: bool = True) -> None:
        self._folder = _folder() if enabled else None
        self._fingerprint = fingerprint() if self._folder else None
        self.values: dict[str, Any] = self._read()

    def can_store(self) -> bool:
        if self._folder is None or self._fingerprint is None:
            return False
        with suppress(OSError):
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        return os.path.isdir(self._folder) and os.access(self._folder, os.W_OK)

    def store(self, values: Mapping[str, Any]) -> None:
        # A source that was edited during the run may not be the one that ran.
        if not self.can_store() or fingerprint() != self._fingerprint:
            return
        # Another process may have added to the file meanwhile.
        content = json.dumps(self._read() | dict(values)).encode()
        with suppress(OSError):
            if (key := self._key()) is None:
                key = secrets.token_bytes(_KEY_BYTES)
                _write_private(self._path(".key"), key)
            file = self._path(f"-{self._fingerprint}.json")
            _write_private(file, self._seal(key, content) + b"\n" + content)
            files = file.parent.glob(self._path(f"-{'[0-9a-f]' * 64}.json").name)
            for old in sorted(files, key=lambda path: path.lstat().st_mtime)[:-_FILES_KEPT]:
                old.unlink()

    def _path(self, ending: str) -> Path:
        assert self._folder is not None
        return self._folder / f"emsym-results{ending}"

    def _key(self) -> bytes | None:
        key = _read_private(self._path(".key"))
        return key if len(key) == _KEY_BYTES else None

    def _seal(self, key: bytes, content: bytes) -> bytes:
        """It covers the fingerprint, so an old file is no use under a new name."""
        return (
            hmac.new(key, f"{self._fingerprint}".encode() + content, "sha256").hexdigest().encode()
        )

    def _read(self) -> dict[str, Any]:
        if self._fingerprint is None or (key := self._key()) is None:
            return {}
        seal, _, content = _read_private(self._path(f"-{self._fingerprint}.json")).partition(b"\n")
        return json.loads(content) if hmac.compare_digest(seal, self._seal(key, content)) else {}


def _folder() -> Path | None:
    try:
        if chosen := os.environ.get("EMSYM_CACHE_DIR"):
            return Path(chosen).absolute()
        folder = user_cache_path("emsym", appauthor=False)
    except (OSError, RuntimeError):
        return None
    # Without a home, the path would lead into the working folder.
    return folder if folder.is_absolute() else None


def _read_private(path: Path) -> bytes:
    """Nothing, unless it is a plain file that belongs to the user and is closed to all others."""
    # A pipe in the file's place must not make the opening wait.
    no_wait = getattr(os, "O_NONBLOCK", 0)
    with (
        suppress(OSError),
        open(path, "rb", opener=lambda name, flags: os.open(name, flags | no_wait)) as file,
    ):
        status = os.fstat(file.fileno())
        # Windows has no such modes, and keeps the user's folder private itself.
        private = os.name == "nt" or (status.st_uid == os.geteuid() and not status.st_mode & 0o077)
        if private and stat.S_ISREG(status.st_mode) and status.st_size <= _LARGEST_FILE:
            return file.read()
    return b""


def _write_private(path: Path, content: bytes) -> None:
    handle, draft = tempfile.mkstemp(".part", f".{path.name}.", path.parent)
    try:
        with open(handle, "wb") as file:
            file.write(content)
        os.replace(draft, path)
    finally:
        Path(draft).unlink(missing_ok=True)
