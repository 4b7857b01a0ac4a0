"""Make the book from the results, the text of their chapters and the figures."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from emsym.book.chapters import ChapterComposer, Sources
from emsym.book.document import Book, Chapter, Correction, Part, Style
from emsym.book.glossary import Glossary, table_of
from emsym.book.index import index_of
from emsym.book.numbering import numbers_of
from emsym.book.preface import preface
from emsym.book.prose.reading import course_parts
from emsym.book.record import HEADINGS, functions_by_result
from emsym.book.sketches import sketches_of
from emsym.proof.catalogue import Topic, course
from emsym.proof.survey import Survey

#: The numbers of results from which a book has contents and an index, and from which it has parts.
_INDEXED, _IN_PARTS = 12, 150


def compose(
    title: str, topics: Sequence[Topic], survey: Survey, style: Style, named: Collection[str] = ()
) -> Book:
    """`named` are the results that were asked for. Each is boxed, unless its whole chapter was."""
    sketches = sketches_of(survey.results, notes_letters=style.notes_letters)
    outline = _parts(topics, survey)
    entries = (entry for *_, members in outline for topic in members for entry in topic.entries)
    order = {entry.name: place for place, entry in enumerate(entries)}
    glossary = Glossary(topics, survey.results)
    sources = Sources(survey, style, named, functions_by_result(), sketches, order, glossary)
    parts, corrections = [], list[Correction]()
    for heading, introduction, members in outline:
        composers = [ChapterComposer(topic, sources) for topic in members]
        parts.append(Part(heading, introduction, [composer.chapter() for composer in composers]))
        corrections += (item for composer in composers for item in composer.corrections)
    chapters = [chapter for part in parts for chapter in part.chapters]
    passages = [passage for chapter in chapters for passage in chapter.passages]
    phrases = sorted(_phrases(chapters, survey), key=lambda phrase: order[phrase[1]])
    ranks = list(HEADINGS.values())
    book = Book(
        title,
        style,
        preface(style, len(survey.all_comparisons())),
        parts,
        sorted(corrections, key=lambda item: ranks.index(item.heading)),
        table_of(symbol for passage in passages for symbol in passage.symbols),
        index_of(phrases) if len(passages) >= _INDEXED else [],
    )
    return replace(book, numbers=numbers_of(book))


def _parts(topics: Sequence[Topic], survey: Survey) -> list[tuple[str, str, list[Topic]]]:
    """The course in teaching order, and then the topics that are not of the course."""
    present = [t for t in topics if any(entry.name in survey.results for entry in t.entries)]
    of_course = {topic.name: topic for topic in present if topic in course().topics}
    parts = [
        (part.title, part.introduction, [of_course[n] for n in part.topics if n in of_course])
        for part in course_parts()
    ]
    placed = [topic for _, _, members in parts for topic in members]
    parts.append(("Further topics", "", [topic for topic in present if topic not in placed]))
    if len(survey.results) < _IN_PARTS:
        return [("", "", [topic for _, _, members in parts for topic in members])]
    return [part for part in parts if part[2]]


def _phrases(chapters: Sequence[Chapter], survey: Survey) -> Iterator[tuple[str, str]]:
    """The titles of chapters, sections and results, and a quantity where it is first given."""
    seen = set()
    for chapter in chapters:
        yield chapter.title, chapter.passages[0].name
        yield from ((s.title, s.passages[0].name) for s in chapter.sections if s.title)
    for passage in (passage for chapter in chapters for passage in chapter.passages):
        yield passage.title, passage.name
        for relation in survey.results[passage.name].relations:
            meaning = getattr(relation.lhs, "description", "")
            is_explained = any(symbol.meaning == meaning for symbol in passage.symbols)
            if is_explained and meaning not in seen and len(meaning.split()) <= 3:
                seen.add(meaning)
                yield meaning, passage.name
