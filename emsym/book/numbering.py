"""Give a number to all that the book cites."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count

from emsym.book.document import (
    Block,
    Book,
    Chapter,
    Display,
    Example,
    Paragraph,
    Picture,
    blocks_of,
)


def numbers_of(book: Book) -> dict[str, str]:
    """By key. A result goes by the numbers of its equations."""
    numbers = {item.key: str(number) for number, item in enumerate(book.corrections, 1)}
    for number, chapter in enumerate(book.chapters, 1):
        numbers[chapter.key] = str(number)
        for keys in _series(chapter):
            numbers |= {key: f"{number}.{n}" for key, n in zip(keys, count(1))}
    for passage in book.passages.values():
        numbers[passage.name] = _range([numbers[key] for key in passage.equations])
    return numbers


def _series(chapter: Chapter) -> Iterator[list[str]]:
    blocks = list(blocks_of(chapter))
    wanted = {*_cited(blocks), *(key for p in chapter.passages for key in p.equations)}
    rows = (row for block in blocks if isinstance(block, Display) for row in block.rows)
    yield [row.key for row in rows if row.key and row.key in wanted]
    yield [section.key for section in chapter.sections if section.title]
    yield [block.key for block in blocks if isinstance(block, Picture)]
    yield [block.key for block in blocks if isinstance(block, Example)]
    yield [exercise.key for exercise in chapter.exercises]


def _cited(blocks: Sequence[Block]) -> Iterator[str]:
    texts = (block.text for block in blocks if isinstance(block, Paragraph))
    return (span.text for spans in texts for span in spans if span.kind == "equation")


def _range(numbers: list[str]) -> str:
    """Such as "(3.4)", "(3.4–6)" or "(3.4, 3.7)"."""
    chapter = numbers[0].partition(".")[0]
    places = sorted({int(number.partition(".")[2]) for number in numbers})
    if len(places) > 1 and places[-1] - places[0] == len(places) - 1:
        return f"({chapter}.{places[0]}–{places[-1]})"
    return f"({', '.join(f'{chapter}.{place}' for place in places)})"
