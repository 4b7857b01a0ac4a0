"""The text of a chapter, ready to be typeset."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from emsym.errors import EmsymError


class ProseError(EmsymError):
    """A fault in a file of chapter text."""


@dataclass(frozen=True)
class Maths:
    """Inline LaTeX, without the dollar signs."""

    latex: str


@dataclass(frozen=True)
class Number(Maths):
    """A value with its unit. `source` names the function or result that computed it, if any."""

    source: str | None = None
    #: In the unit that is printed, and before rounding.
    value: complex = 0


@dataclass(frozen=True)
class Citation:
    """It stands for the number of a result's equation. A partial book may lack that result."""

    result: str


#: One paragraph. Its strings are plain text.
Passage = tuple[str | Maths | Citation, ...]


@dataclass(frozen=True)
class Section:
    title: str
    introduction: Passage
    results: tuple[str, ...]


@dataclass(frozen=True)
class Lesson:
    """What follows a result that a student must know."""

    meaning: Passage
    limit: Passage
    example: Passage


@dataclass(frozen=True)
class Exercise:
    question: Passage
    solution: Passage


@dataclass(frozen=True)
class ChapterText:
    question: Passage
    setup: tuple[Passage, ...]
    sections: tuple[Section, ...]
    #: The results that a student must know, by name.
    main: Mapping[str, Lesson] = field(default_factory=dict)
    exercises: tuple[Exercise, ...] = ()


@dataclass(frozen=True)
class Part:
    title: str
    introduction: str
    topics: tuple[str, ...]
