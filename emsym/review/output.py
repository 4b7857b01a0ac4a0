"""The folder OUT. A review replaces what an earlier one wrote there, and nothing else."""

from __future__ import annotations

import os
import re
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from emsym.errors import EmsymError
from emsym.files import MARK, write_whole
from emsym.review import tables
from emsym.review.rendering import INDEX

_GENERATOR = f'<meta name="generator" content="{MARK} review">'.encode()
_LINK = re.compile(r'href="([\w.-]+\.html)"', re.ASCII)


@contextmanager
def scratch_in(out: Path) -> Iterator[Path]:
    """A folder in which to unpack zips. If nothing else is written, OUT is left as it was."""
    made = [folder for folder in (out, *out.parents) if not os.path.lexists(folder)]
    try:
        out.mkdir(parents=True, exist_ok=True)
        scratch = Path(tempfile.mkdtemp(prefix=".emsym-", dir=out))
    except FileExistsError:
        raise EmsymError(f"{out} is not a folder; -o takes a folder") from None
    except OSError as error:
        raise EmsymError(f"cannot write in {out}: {error.strerror}") from None
    try:
        yield scratch
    finally:
        shutil.rmtree(scratch, ignore_errors=True)
        with suppress(OSError):
            for folder in made:
                folder.rmdir()


def require_free(out: Path, names: Iterable[str]) -> None:
    for path in (out / name for name in names):
        if os.path.lexists(path) and not _is_ours(path):
            raise EmsymError(
                f"{path} exists, and is not as emsym review wrote it; move it, or use another OUT"
            )


def replace_review(out: Path, files: Mapping[str, bytes]) -> None:
    """Write all the files or none, and remove those of the last review that are left over."""
    require_free(out, files)
    index = (out / INDEX).read_text("utf-8", "replace") if _is_ours(out / INDEX) else ""
    # On a disk that ignores case, an old name may be that of a new file.
    kept = {name.lower() for name in files}
    left = {name for name in (*_LINK.findall(index), tables.RESULTS) if name.lower() not in kept}
    write_whole({out / name: content for name, content in files.items()})
    for path in (out / name for name in left):
        if _is_ours(path):
            with suppress(OSError):
                path.unlink()


def _is_ours(path: Path) -> bool:
    try:
        if path.is_symlink() or not path.is_file():
            return False
        content = path.read_bytes()
    except OSError:
        return False
    return tables.is_ours(path.name, content) if path.suffix == ".csv" else _GENERATOR in content
