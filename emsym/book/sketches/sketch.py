"""A sketch of the book, and how one is declared."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module

from emsym.book.figures.figure import Format
from emsym.book.sketches.kit.sheet import Sheet

_QUANTITY = re.compile(r"<([\w()]+)>")


@dataclass(frozen=True)
class Sketch:
    """It stands before `result`, or after the introduction of its chapter if it opens that.

    The function `name` of the module `drawn_in` draws it. In its labels and its docstring, which is
    the caption, maths stands between dollar signs, and `<theta_i>` is the letter of the quantity
    of that name.
    """

    name: str
    result: str
    opens_chapter: bool
    drawn_in: str
    wording: str
    #: LaTeX, by the name of the quantity.
    letters: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)

    @property
    def caption(self) -> str:
        """Text, with maths between dollar signs."""
        return self.spelled(self.wording)

    def spelled(self, text: str) -> str:
        parts = text.split("$")
        for index, part in enumerate(parts):
            form = "{%s}" if index % 2 else "$%s$"
            pieces = _QUANTITY.split(part)
            pieces[1::2] = (form % self.letters[name] for name in pieces[1::2])
            parts[index] = "".join(pieces)
        return "$".join(parts)

    def drawn(self) -> Sheet:
        sheet = Sheet(self.spelled)
        getattr(import_module(self.drawn_in), self.name).draw(sheet)
        return sheet

    def render(self, format: Format) -> bytes:
        """The same bytes on every run, at the size at which it is to be printed."""
        from emsym.book.sketches.kit.painting import paint

        return paint(self.drawn(), format)


@dataclass(frozen=True)
class Declared:
    """A drawing function, with its sketch as yet without letters."""

    sketch: Sketch
    draw: Callable[[Sheet], None]


def before(
    result: str, *, opens_chapter: bool = False
) -> Callable[[Callable[[Sheet], None]], Declared]:
    def declare(draw: Callable[[Sheet], None]) -> Declared:
        wording = " ".join((draw.__doc__ or "").split())
        return Declared(
            Sketch(draw.__name__, result, opens_chapter, draw.__module__, wording), draw
        )

    return declare
