"""The submissions in a folder, each with a page name of its own."""

from __future__ import annotations

import os
import re
import unicodedata
import zlib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from emsym.documents.projects import real
from emsym.errors import EmsymError
from emsym.review.outcomes import Submission

#: What operating systems, editors and version control leave in a folder.
_LITTER = re.compile(
    r"__MACOSX|\.DS_Store|\._.*|Thumbs\.db|desktop\.ini|~\$.*\.docx?|\.~lock\..*#|\..*\.swp"
    r"|\.git(?:ignore|attributes|keep)?|\.svn|\.ipynb_checkpoints|\.vscode|\.idea",
    re.IGNORECASE,
)
#: The index, and what Windows takes for devices whatever follows the dot.
_RESERVED = re.compile(r"index$|(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)")
_LONGEST_NAME = 120


def submissions_in(folder: Path, others: Mapping[Path, str]) -> tuple[list[Submission], list[str]]:
    """All the entries of the folder, and a remark on each that is no submission.

    `others` are real paths that are none, each with what it is.
    """
    try:
        names = sorted(os.listdir(folder), key=_natural_order)
    except NotADirectoryError:
        raise EmsymError(
            f"{folder} is a file; give the folder that holds the submissions"
        ) from None
    except OSError as error:
        raise EmsymError(f"cannot read {folder}: {error.strerror}") from None
    submissions, left_out, taken = [], [], set[str]()
    for name in names:
        if what := others.get(real(folder) / name):
            left_out.append(f"{shown(name)} ({what})")
        elif _LITTER.fullmatch(name):
            left_out.append(f"{shown(name)} (left by a program)")
        else:
            submissions.append(Submission(folder / name, shown(name), _page_for(name, taken)))
    return submissions, left_out


def shown(name: str) -> str:
    """Names that differ only in characters that cannot be shown must still look different."""
    hidden = r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]"
    # In an ASCII locale, the bytes of a name in UTF-8 arrive undecoded.
    with suppress(UnicodeError):
        name = name.encode(errors="surrogateescape").decode(errors="backslashreplace")
    return re.sub(hidden, lambda match: ascii(match[0])[1:-1], name)


def _natural_order(name: str) -> tuple[list[str | int], str]:
    """student2 comes before student10."""
    pieces = re.split("([0-9]+)", unicodedata.normalize("NFKD", name).casefold())
    return [int(piece) if n % 2 else piece for n, piece in enumerate(pieces)], name


def _page_for(name: str, taken: set[str]) -> str:
    """In ASCII, and distinct without regard to case, so that OUT can be copied to any system."""
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", shown(name)))
    stem = re.sub(r"[^A-Za-z0-9._-]+", "_", letters)[:_LONGEST_NAME].strip("._-")
    if not letters.isascii():
        stem = f"{zlib.crc32(letters.encode()):08x}-{stem}".rstrip("-")
    if not stem or _RESERVED.match(stem.lower()):
        stem = f"submission-{stem}"
    page, count = stem, 1
    while page.lower() in taken:
        count += 1
        page = f"{stem}-{count}"
    taken.add(page.lower())
    return f"{page}.html"
