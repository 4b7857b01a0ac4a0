"""A figure of the book."""

from __future__ import annotations

from dataclasses import dataclass
from importlib import import_module
from typing import Literal

Format = Literal["pdf", "svg", "png"]


@dataclass(frozen=True)
class Figure:
    """It stands after `result`. The function `name` of the module `drawn_in` draws it."""

    name: str
    result: str
    drawn_in: str
    caption: str

    def render(self, format: Format) -> bytes:
        """The same bytes on every run, for a text width of 16 cm."""
        from emsym.book.figures.canvas import render

        module = import_module(f"{__package__}.{self.drawn_in}")
        return render(getattr(module, self.name), format)
