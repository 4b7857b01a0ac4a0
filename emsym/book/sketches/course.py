"""Which sketches a book has, and the letters that they take from its quantities."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from emsym import algebra, physics
from emsym.algebra import Quantity
from emsym.book.sketches import subjects
from emsym.book.sketches.sketch import Declared, Sketch
from emsym.physics import boundary
from emsym.proof.catalogue import course
from emsym.proof.lettering import quantities_in, spellings
from emsym.proof.recipes import COURSE
from emsym.proof.results import Result

_SUBJECTS = [
    import_module(f"{subjects.__name__}.{m.name}") for m in iter_modules(subjects.__path__)
]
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
        own = [_letters_of(r, spellings(r, chapter) if notes_letters else {}) for r in chapter]
        for index, result in enumerate(chapter):
            for sketch in (sketch for sketch in SKETCHES if sketch.result == result.name):
                # A quantity has the letter with which the reader will meet it next.
                nearest = (*own[index:], *reversed(own[:index]), _declared_letters(topic.name))
                found.append(replace(sketch, letters=dict(ChainMap(*nearest))))
    return found


@cache
def _declared_letters(topic: str) -> dict[str, str]:
    """Those of the topic and of all before it. A sketch may show more than its result uses."""
    topics, module = import_module(COURSE).TOPICS, topic.replace("-", "_")
    earlier = topics[: topics.index(module) + 1] if module in topics else ()
    homes = [algebra, physics, physics.instant, boundary]
    homes += [import_module(f"{COURSE}.{name}") for name in ("quantities", *earlier)]
    values = (value for home in homes for value in vars(home).values())
    # An argument of a numeric function is a kind of quantity, and may share a name with one.
    return {value.name: value.latex for value in values if type(value) is Quantity}


def _letters_of(result: Result, spelled: Mapping[Quantity, str]) -> dict[str, str]:
    lines = (relation for step in result.steps for relation in step.relations)
    used = quantities_in([*result.relations, *lines])
    return {quantity.name: spelled.get(quantity, quantity.latex) for quantity in reversed(used)}
