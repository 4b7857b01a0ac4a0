"""A verdict on one claim, before it is given its place in the file."""

from __future__ import annotations

from dataclasses import dataclass, field

from emsym.checker.claims import Claim
from emsym.checker.findings import Patch, Span
from emsym.checker.readings import Sides


@dataclass(frozen=True)
class Ruling:
    verdict: str
    code: str
    message: str
    patch: Patch | None = None
    see: str | None = None
    focus: Span | None = None
    #: The reading in which it holds, and for a wrong claim its mended form.
    sides: Sides | None = None
    rests_on: frozenset[Claim] = field(default=frozenset())
    #: The wrong claim that it carries forward, or may.
    slip: Claim | None = None
    #: Whether it only states an earlier formula again, which then holds anew.
    repeats: bool = False


def unchecked(message: str, code: str = "undetermined", focus: Span | None = None) -> Ruling:
    return Ruling("unchecked", code, message, focus=focus)
