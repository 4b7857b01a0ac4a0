"""The errors that users see as a message and not as a traceback."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches
from typing import Any


class EmsymError(Exception):
    """A fault in the input, with a message that names its cause."""


class UnknownNameError(EmsymError, LookupError):
    """A name that does not exist, with the nearest ones that do."""

    def __init__(self, kind: str, name: str, known: Iterable[str]) -> None:
        names = sorted(known)
        wanted = name.lower().replace("-", "_").replace(" ", "_")
        near = get_close_matches(wanted, names, n=3)
        near += [n for n in names if wanted and wanted in n and n not in near]
        hint = f"; did you mean {' or '.join(near[:3])}?" if near else ""
        super().__init__(f"there is no {kind} named {name!r}{hint}")
        self._given = kind, name, names

    def __reduce__(self) -> tuple[Any, ...]:
        # The default passes the message alone, which breaks the pool whose worker raised this.
        return type(self), self._given, vars(self)
