"""The one reader of zip archives, Word files among them. It trusts nothing that they declare."""

from __future__ import annotations

import io
import re
import stat
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from emsym.documents.decoding import refuse_other_formats
from emsym.documents.limits import (
    DEEPEST_ARCHIVE,
    DEEPEST_FOLDER,
    LARGEST_ARCHIVE,
    MOST_MEMBERS,
    MOST_UNPACKED,
    DocumentError,
)

_DIRECTORY_ENTRY = b"PK\1\2"
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800
# The other methods cannot be unpacked a bounded piece at a time.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)
_UNSAFE_NAME = re.compile(r"^/|^[A-Za-z]:|(?:^|/)\.\.[. ]*(?:/|$)")


class Member(NamedTuple):
    """A file of an archive. One that has a `fault` must not be written anywhere."""

    name: PurePosixPath
    data: bytes = b""
    fault: str = ""


def members(path: Path, wanted: Callable[[PurePosixPath], bool]) -> list[Member]:
    """Each file, with no data unless it is wanted. An inner zip appears as a folder."""
    try:
        with path.open("rb") as stream:
            size = path.stat().st_size
            data = stream.read(min(size, LARGEST_ARCHIVE) + 1)
    except OSError as error:
        raise DocumentError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > LARGEST_ARCHIVE:
        raise DocumentError(f"{path} is larger than the limit of {LARGEST_ARCHIVE // 10**6} MB")
    if not data.startswith(b"PK"):
        refuse_other_formats(data[:8], str(path))
    try:
        return list(_Reader(path, wanted).read(data, PurePosixPath(), 1))
    except _DAMAGE:
        fault = "is damaged, or is not what its name says" if data else "is empty"
        raise DocumentError(f"{path} {fault}; save or download it again") from None


def unpack(files: list[Member], folder: Path) -> list[Member]:
    """Write plain files into a new folder, and return those that were not written."""
    left = [member for member in files if member.fault]
    for member in (member for member in files if not member.fault):
        target = folder.joinpath(*member.name.parts)
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            with target.open("xb") as stream:
                stream.write(member.data)
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or "its name is not allowed here"
            left.append(Member(member.name, fault=f"it cannot be unpacked: {cause}"))
    return left


class _Reader:
    def __init__(self, path: Path, wanted: Callable[[PurePosixPath], bool]) -> None:
        self._path, self._wanted = path, wanted
        self._bytes_left, self._members_left = MOST_UNPACKED, MOST_MEMBERS

    def read(self, data: bytes, prefix: PurePosixPath, depth: int) -> Iterator[Member]:
        # zipfile parses the whole directory at once, so a huge one must be refused before.
        self._allow_members(data.count(_DIRECTORY_ENTRY) // (DEEPEST_ARCHIVE + 1))
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            self._allow_members(len(archive.infolist()))
            self._members_left -= len(archive.infolist())
            for entry in archive.infolist():
                spelled = _name_of(entry)
                name = prefix / spelled.lstrip("/")
                if spelled.endswith("/") or "__MACOSX" in name.parts:
                    continue
                if fault := _fault_of(entry, spelled, name, depth):
                    yield Member(name, fault=fault)
                elif name.suffix.lower() == ".zip":
                    yield from self._inner(self._data(archive, entry), name, depth + 1)
                else:
                    yield Member(name, self._data(archive, entry) if self._wanted(name) else b"")

    def _inner(self, data: bytes, name: PurePosixPath, depth: int) -> list[Member]:
        try:
            return list(self.read(data, name, depth))
        except _DAMAGE:
            return [Member(name, fault="it is damaged")]

    def _allow_members(self, count: int) -> None:
        if count > self._members_left:
            raise DocumentError(f"{self._path} holds more than the limit of {MOST_MEMBERS:,} files")

    def _data(self, archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
        pieces = []
        with archive.open(entry) as stream:
            while piece := stream.read(1 << 20):
                self._bytes_left -= len(piece)
                if self._bytes_left < 0:
                    limit = f"{MOST_UNPACKED // 10**6} MB"
                    raise DocumentError(f"{self._path} unpacks to more than the limit of {limit}")
                pieces.append(piece)
        return b"".join(pieces)


def _name_of(entry: zipfile.ZipInfo) -> str:
    """macOS writes UTF-8 without saying so, and some programs on Windows write backslashes."""
    name = entry.filename
    if not entry.flag_bits & _UTF8_NAME:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    return name.replace("\\", "/")


def _fault_of(entry: zipfile.ZipInfo, spelled: str, name: PurePosixPath, depth: int) -> str:
    if _UNSAFE_NAME.search(spelled) or re.search("/[A-Za-z]:", spelled):
        return "its name leads out of the archive"
    if stat.S_ISLNK(entry.external_attr >> 16):
        return "it is a link"
    if len(name.parts) > DEEPEST_FOLDER + 1:
        return f"it lies more than {DEEPEST_FOLDER} folders deep"
    if name.suffix.lower() == ".zip" and depth == DEEPEST_ARCHIVE:
        return f"archives are nested more than {DEEPEST_ARCHIVE} deep"
    if entry.flag_bits & _ENCRYPTED:
        return "it has a password"
    if entry.compress_type not in _METHODS:
        return "it is packed by an unusual method; zip it again with the usual one, deflate"
    return ""
