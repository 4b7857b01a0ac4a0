"""Write a converted file down as prose with LaTeX, noting where each character came from."""

from __future__ import annotations

from collections.abc import Sequence

from emsym.documents.limits import require_short
from emsym.documents.model import Document, Formula, Heading, Item
from emsym.documents.outline import typed_items, typed_problems
from emsym.documents.raw_text import with_plain_spaces


class Transcript:
    def __init__(self) -> None:
        self._pieces: list[str] = []
        self.origins: list[int] = []
        self.formulas: list[Formula] = []
        self.headings: list[Heading] = []
        self.items: list[Item] = []

    @property
    def offset(self) -> int:
        return len(self.origins)

    def write(self, text: str, origins: Sequence[int] | int) -> None:
        """`origins` has one offset of the source for each character, or one for all."""
        require_short(self.offset + len(text))
        self._pieces.append(text)
        self.origins += [origins] * len(text) if isinstance(origins, int) else origins

    def formula(
        self, latex: str, origins: Sequence[int], *, display: bool, fault: str = "", label: str = ""
    ) -> None:
        """`origins` has two more offsets, first and last, for the dollars."""
        dollars = "$$" if display else "$"
        self.write(dollars, origins[0])
        self.formulas.append(Formula(self.offset, self.offset + len(latex), display, fault, label))
        self.write(latex, origins[1:-1])
        self.write(dollars, origins[-1])

    def fill(self, document: Document) -> None:
        self.write("\n", self.origins[-1] if self.origins else 0)
        text = with_plain_spaces("".join(self._pieces), "tex")
        document.text, document.origins, document.formulas = text, self.origins, self.formulas
        headings = self.headings + typed_problems(text, self.headings)
        document.headings = sorted(headings, key=lambda heading: heading.offset)
        items = self.items + typed_items(text, self.formulas, document.headings)
        document.items = sorted(items, key=lambda item: item.offset)
