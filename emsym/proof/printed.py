"""Formulas as a text prints them, kept as LaTeX, with what their letters mean."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from emsym.proof.recipes import Premise

#: A letter in LaTeX, and the expression that it stands for. A tuple offers several meanings, of
#: which the first that the derivation uses is taken.
Letters = Mapping[str, Any]


@dataclass(frozen=True, eq=False)
class Printed:
    source: Source
    reference: str
    latex: str
    letters: Letters
    #: What the formula is the value of, when it is printed with no left side.
    of: Any = None
    #: Further results that the text relies on at this place.
    given: tuple[Premise, ...] = ()
    #: Another reading of the text, as (printed, meant), under which it could be defended.
    reading: tuple[str, str] | None = None
    shorthand: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True, eq=False)
class Source:
    """A text to compare with. Call it with a reference and a formula, as it is printed.

    `letters` are those that differ from the quantities' own. `lookalikes` are pairs of glyphs,
    (printed, meant), that were confused when the text was scanned or typed up. `shorthand`
    spells out, in the same form, what the text leaves to the reader, such as vector marks.
    """

    title: str
    letters: Letters = field(default_factory=dict)
    lookalikes: Sequence[tuple[str, str]] = ()
    shorthand: Sequence[tuple[str, str]] = ()

    def __call__(
        self,
        reference: str,
        latex: str,
        *,
        letters: Letters | None = None,
        of: Any = None,
        given: Sequence[Premise] = (),
        reading: tuple[str, str] | None = None,
        shorthand: Sequence[tuple[str, str]] = (),
    ) -> Printed:
        meanings = {**self.letters, **(letters or {})}
        return Printed(
            self,
            reference,
            latex,
            meanings,
            of,
            tuple(given),
            reading,
            (*shorthand, *self.shorthand),
        )

    def with_letters(self, letters: Letters) -> Source:
        """The same text, in a passage that has letters of its own."""
        return replace(self, letters={**self.letters, **letters})
