"""The book as it is printed, in no particular format. Maths is LaTeX; all else is plain text.

Whatever can be cited has a key. Its number is in `Book.numbers`, since an equation is numbered only
once it is known that something cites it.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, Protocol


@dataclass(frozen=True)
class Style:
    notes_letters: bool = False
    minus_i: bool = False
    #: Whether every step is printed with its premises, and none is folded.
    every_step: bool = False


@dataclass(frozen=True)
class Span:
    """A piece of a sentence. The `text` of an "equation" or a "link" is the key that it cites."""

    kind: Literal["words", "emphasis", "code", "maths", "equation", "link"]
    text: str


Text = Sequence[Span]


@dataclass(frozen=True)
class Paragraph:
    text: Text
    #: The words in bold that open it.
    label: str = ""
    #: A "step" hangs from its label, and a "note" is in small type.
    kind: Literal["paragraph", "step", "note"] = "paragraph"


@dataclass(frozen=True)
class Row:
    """One line of a display. The rows of a display line up between `left` and `right`."""

    left: str
    right: str
    #: The key of the equation that ends on this row.
    key: str | None = None
    #: The key of an equation that is numbered elsewhere, and repeated here.
    repeats: str | None = None


@dataclass(frozen=True)
class Display:
    rows: Sequence[Row]
    boxed: bool = False
    kind: Literal["display"] = "display"


@dataclass(frozen=True)
class Working:
    """The stages of one step, which a reader may skip."""

    blocks: Sequence[Block]
    kind: Literal["working"] = "working"


@dataclass(frozen=True)
class Example:
    key: str
    text: Text
    kind: Literal["example"] = "example"


class Drawing(Protocol):
    @property
    def name(self) -> str: ...

    def render(self, format: Literal["pdf", "svg", "png"]) -> bytes: ...


@dataclass(frozen=True)
class Picture:
    drawing: Drawing
    caption: Text
    #: A plot fills the width of the text, and a sketch keeps its own size.
    is_wide: bool
    kind: Literal["picture"] = "picture"

    @property
    def key(self) -> str:
        return f"figure-{self.drawing.name}"


Block = Paragraph | Display | Working | Example | Picture


@dataclass(frozen=True)
class Symbol:
    latex: str
    meaning: str
    unit: Text
    #: The name of the result in which it first stands.
    first_in: str


@dataclass(frozen=True)
class Passage:
    """One result, with its derivation. Its name is its key."""

    name: str
    title: str
    is_main: bool
    #: A word for its evidence, with a star if it rests on hypotheses.
    mark: str
    opening: Text
    blocks: Sequence[Block]
    #: Every step, with none folded.
    record: Sequence[Block]
    #: Its evidence, hypotheses and names.
    facts: Text
    symbols: Sequence[Symbol]
    #: The keys of the equations that it states.
    equations: Sequence[str]


@dataclass(frozen=True)
class Section:
    key: str
    #: Empty for results that stand directly under the chapter's heading.
    title: str
    introduction: Text
    passages: Sequence[Passage]


@dataclass(frozen=True)
class Exercise:
    key: str
    question: Sequence[Block]
    solution: Sequence[Block]


@dataclass(frozen=True)
class Chapter:
    key: str
    title: str
    question: Text
    opening: Sequence[Block]
    sections: Sequence[Section]
    #: The name of each main result, with its formulas.
    summary: Sequence[tuple[str, Sequence[Display]]]
    exercises: Sequence[Exercise]

    @property
    def passages(self) -> list[Passage]:
        return [passage for section in self.sections for passage in section.passages]


@dataclass(frozen=True)
class Part:
    #: Empty in a book that is too short for parts.
    title: str
    introduction: str
    chapters: Sequence[Chapter]


@dataclass(frozen=True)
class Correction:
    """An erratum, or a formula that is disputed."""

    key: str
    heading: str
    result: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Headword:
    """An entry of the index, with the names of the results that it points to."""

    words: str
    results: Sequence[str]
    narrower: Sequence[Headword] = ()


@dataclass(frozen=True)
class Book:
    title: str
    style: Style
    preface: Sequence[Block]
    parts: Sequence[Part]
    corrections: Sequence[Correction]
    symbols: Sequence[Symbol]
    index: Sequence[Headword]
    numbers: Mapping[str, str] = field(default_factory=dict)

    @property
    def chapters(self) -> list[Chapter]:
        return [chapter for part in self.parts for chapter in part.chapters]

    @property
    def passages(self) -> dict[str, Passage]:
        return {passage.name: passage for chapter in self.chapters for passage in chapter.passages}

    @property
    def pictures(self) -> list[Picture]:
        blocks = (block for chapter in self.chapters for block in blocks_of(chapter))
        return [block for block in blocks if isinstance(block, Picture)]


def blocks_of(chapter: Chapter) -> Iterator[Block]:
    """In the order of reading, with the solutions last."""
    yield Paragraph(chapter.question)
    yield from chapter.opening
    for section in chapter.sections:
        yield Paragraph(section.introduction)
        for passage in section.passages:
            yield Paragraph(passage.opening)
            yield from passage.blocks
    yield from (block for exercise in chapter.exercises for block in exercise.question)
    yield from (block for exercise in chapter.exercises for block in exercise.solution)
