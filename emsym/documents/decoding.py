"""From the bytes of a file to its text, whatever it was saved as."""

from __future__ import annotations

import codecs
import re
from pathlib import Path
from typing import BinaryIO, NamedTuple

from emsym.documents.limits import LARGEST_FILE, DocumentError, ScanError

# The mark of UTF-32 starts with that of UTF-16, so it comes first.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}
FOR_A_SCAN = (
    "check the LaTeX, Word or Typst file that it was made from, "
    "or turn it into Markdown with an OCR program for maths and check that"
)
SAVE_AS_DOCX = "save it as .docx"
_SCANS = {b"%PDF-": "a PDF", b"\x89PNG": "a picture", b"\xff\xd8\xff": "a picture"}
_OTHER_FORMATS = {
    b"PK\3\4": "a Word document or a zip archive; give it as a file that ends in .docx or .zip",
    b"{\\rtf": f"rich text (RTF); {SAVE_AS_DOCX}",
    b"\xd0\xcf\x11\xe0": f"an old or encrypted Office file; {SAVE_AS_DOCX}, with no password",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
#: Windows-1252 for each byte that UTF-8 has escaped. Its five gaps are filled as in Latin-1.
_WESTERN = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", errors="ignore") or chr(byte)
    for byte in range(0x80, 0x100)
}


class Decoded(NamedTuple):
    text: str
    encoding: str
    #: What had to be guessed, as the end of a sentence about the file.
    doubt: str = ""


def load(path: Path) -> Decoded:
    try:
        with path.open("rb") as stream:
            return read(stream, str(path))
    except OSError as error:
        raise DocumentError(f"cannot read {path}: {error.strerror}") from None


def read(stream: BinaryIO, name: str) -> Decoded:
    data = bytearray()
    while piece := stream.read(1 << 20):
        data += piece
        if len(data) > LARGEST_FILE:
            raise DocumentError(f"{name} is larger than the limit of {LARGEST_FILE // 10**6} MB")
    refuse_other_formats(bytes(data[:8]), name)
    decoded = _decoded(bytes(data))
    sample = decoded.text[:4000]
    if "\0" in decoded.text or len(_CONTROL.findall(sample)) > len(sample) / 20:
        raise DocumentError(f"{name} is not a text file")
    return decoded


def refuse_other_formats(head: bytes, name: str) -> None:
    for start, kind in _SCANS.items():
        if head.startswith(start):
            raise ScanError(f"{name} is {kind}, which emsym cannot read; {FOR_A_SCAN}")
    for start, kind in _OTHER_FORMATS.items():
        if head.startswith(start):
            raise DocumentError(f"{name} is {kind}")


def _decoded(data: bytes) -> Decoded:
    if wide := _wide_encoding(data):
        return Decoded(data.decode(wide, errors="replace"), wide)
    encoding = "utf-8-sig" if data.startswith(codecs.BOM_UTF8) else "utf-8"
    text = data.decode(encoding, errors="surrogateescape")
    stray = re.search(r"[\udc80-\udcff]", text)
    if not stray:
        return Decoded(text, encoding)
    strays = len(text) - len(text.encode(errors="ignore").decode())
    if len(text) - len(text.encode("ascii", errors="ignore")) >= 2 * strays:
        line = text.count("\n", 0, stray.start()) + 1
        doubt = f"is UTF-8 but for some bytes, first in line {line}, which are read as Windows-1252"
        return Decoded(text.translate(_WESTERN), encoding, doubt)
    # Western text has lone accented letters, on which statistical detection is unreliable.
    if len(re.findall(rb"[\xa1-\xff]{4}", data)) * 4 > strays / 4:
        from charset_normalizer import from_bytes

        if best := from_bytes(data).best():
            doubt = f"is not UTF-8, and is read as {best.encoding}; if that is wrong, save as UTF-8"
            return Decoded(data.decode(best.encoding, errors="replace"), best.encoding, doubt)
    return Decoded(data.decode("ascii", errors="surrogateescape").translate(_WESTERN), "cp1252")


def _wide_encoding(data: bytes) -> str | None:
    """Without a mark, UTF-16 shows in the zero byte beside each ASCII character."""
    for encoding, marks in _MARKS.items():
        if data.startswith(marks):
            return encoding
    even, odd = data[:4000:2], data[1:4000:2]
    for encoding, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if len(data) % 2 == 0 and high.count(0) > len(high) / 2 and low.count(0) < len(low) / 20:
            return encoding
    return None
