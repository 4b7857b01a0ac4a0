"""Which sketches a book has, and the letters that they take from its quantities."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from importlib import import_module

from emsym import algebra, physics
from emsym.algebra import Quantity
from emsym.book.sketches.sketch import Declared, Sketch
from emsym.book.sketches.subjects import interfaces, laws
from emsym.proof.catalogue import course
from emsym.proof.lettering import quantities_in, spellings
from emsym.proof.recipes import COURSE
from emsym.proof.results import Result

_SUBJECTS = (laws, interfaces)
SKETCHES = tuple(
    value.sketch
    for subject in _SUBJECTS
    for value in vars(subject).values()
    if isinstance(value, Declared)
)


def sketches_of(results: Mapping[str, Result], *, notes_letters: bool = False) -> list[Sketch]:
    """The sketches that go with these results, in the order of the course."""
    found = []
    for topic in course().topics:
        chapter = [results[entry.name] for entry in topic.entries if entry.name in results]
        for index, result in enumerate(chapter):
            for sketch in (sketch for sketch in SKETCHES if sketch.result == result.name):
                # A quantity has the letter with which the reader will meet it next.
                ahead = [*chapter[index:], *reversed(chapter[:index])]
                letters = _declared_letters(topic.name) | _letters_in(ahead, notes_letters)
                found.append(replace(sketch, letters=letters))
    return found


def _declared_letters(topic: str) -> dict[str, str]:
    """A book of a few results may use fewer quantities than its sketches show."""
    module = import_module(f"{COURSE}.{topic.replace('-', '_')}")
    homes = (algebra, physics, physics.instant, import_module(f"{COURSE}.quantities"), module)
    values = (value for home in homes for value in vars(home).values())
    return {value.name: value.latex for value in values if isinstance(value, Quantity)}


def _letters_in(results: Sequence[Result], notes_letters: bool) -> dict[str, str]:
    """The first result that uses a name decides."""
    letters: dict[str, str] = {}
    for result in results if notes_letters else results[:1]:
        spelled = spellings(result, results) if notes_letters else {}
        lines = (relation for step in result.steps for relation in step.relations)
        for quantity in quantities_in([*result.relations, *lines]):
            letters.setdefault(quantity.name, spelled.get(quantity, quantity.latex))
    return letters
