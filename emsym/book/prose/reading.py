"""Reads the text of a topic from the TOML file beside its module."""

from __future__ import annotations

import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from typing import Any

from emsym.book.prose.records import ChapterText, Exercise, Lesson, Part, ProseError, Section
from emsym.book.prose.working import Sources, worked
from emsym.errors import EmsymError, UnknownNameError
from emsym.proof.catalogue import Catalogue, Topic, course
from emsym.proof.recipes import COURSE, Recipe, topic_name
from emsym.proof.results import Result

#: The keys of each kind of table, with their types. Those in `_REQUIRED` must be there.
_KEYS: dict[str, dict[str, type]] = {
    "chapter": {"question": str, "setup": str, "section": list, "main": dict, "exercise": list},
    "section": {"title": str, "text": str, "from": str},
    "main": {"meaning": str, "limit": str, "example": str},
    "exercise": {"question": str, "solution": str},
}
_REQUIRED = {
    "chapter": (),
    "section": ("title", "from"),
    "main": ("meaning", "limit"),
    "exercise": ("question", "solution"),
}
_TYPE_NAMES: dict[type, str] = {str: "text in quotes", list: "a list", dict: "a table"}


def course_parts() -> list[Part]:
    """The parts in teaching order. Each topic of the course is in one."""
    parts = _loaded(_course_folder() / "book_parts.toml")["part"]
    return [
        Part(part["title"], " ".join(part["text"].split()), tuple(map(topic_name, part["topics"])))
        for part in parts
    ]


def chapter_text(
    topic: Topic, results: Mapping[str, Result], *, minus_i: bool = False
) -> ChapterText:
    """The text for those of a topic's results that are in `results`.

    A chapter that lacks some of its results has no exercises. With no file, it has one section
    without a title, and no main results.
    """
    names = [entry.name for entry in topic.entries]
    path = _file_of(topic)
    with _within(str(path)):
        data = _checked("chapter", _loaded(path) if path and path.is_file() else {})
        sources = _sources(topic, results, minus_i)
        with _within("question"):
            (question,) = worked(sources, data.get("question", ""))
        with _within("setup"):
            setup = [(topic.introduction,)] * bool(topic.introduction)
            paragraphs = worked(sources, *data.get("setup", "").split("\n\n"))
        sections = _sections(data.get("section", []), names, sources)
        main = _main(data.get("main", {}), names, results, sources)
        is_whole = all(name in results for name in names)
        exercises = _exercises(data.get("exercise", []) if is_whole else [], sources)
    present = (
        Section(s.title, s.introduction, tuple(name for name in s.results if name in results))
        for s in sections
    )
    return ChapterText(
        question,
        (*setup, *filter(None, paragraphs)),
        tuple(section for section in present if section.results),
        main,
        exercises,
    )


def _course_folder() -> Path:
    return Path(str(import_module(COURSE).__file__)).parent


def _file_of(topic: Topic) -> Path | None:
    if topic in course().topics:
        return _course_folder() / f"{topic.name.replace('-', '_')}.toml"
    files = (e.function.__code__.co_filename for e in topic.entries if isinstance(e, Recipe))
    return next((Path(file).with_suffix(".toml") for file in files), None)


def _loaded(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text("utf-8-sig"))
    except UnicodeDecodeError:
        raise ProseError("save it as UTF-8") from None
    except OSError as error:
        raise ProseError(error.strerror) from None
    except tomllib.TOMLDecodeError as error:
        hint = "; put text with LaTeX between '''" if "\\" in str(error) else ""
        raise ProseError(f"{error}{hint}") from None


def _sources(topic: Topic, results: Mapping[str, Result], minus_i: bool) -> Sources:
    own = {entry.name for entry in topic.entries if entry.name not in course().entries}
    catalogue = Catalogue([*course().topics, topic], results) if own else course()

    def result_named(name: str) -> Result:
        return results[name] if name in results else catalogue.derive(name)

    return Sources({*catalogue.entries, *results}, result_named, own, minus_i)


@contextmanager
def _within(place: str) -> Iterator[None]:
    try:
        yield
    except EmsymError as error:
        raise ProseError(f"{place}: {error}") from error


def _checked(kind: str, table: Any) -> dict[str, Any]:
    if not isinstance(table, dict):
        raise ProseError(f"it must be a table with the keys {', '.join(_KEYS[kind])}")
    for key, value in table.items():
        if key not in _KEYS[kind]:
            raise UnknownNameError("key", key, _KEYS[kind])
        if not isinstance(value, _KEYS[kind][key]):
            raise ProseError(f"{key} must be {_TYPE_NAMES[_KEYS[kind][key]]}")
    for key in _REQUIRED[kind]:
        if not table.get(key):
            raise ProseError(f"{key} is missing")
    return table


def _sections(tables: list[Any], names: list[str], sources: Sources) -> list[Section]:
    """Each names its first result and runs up to the next, so no result can be left out."""
    starts: list[int] = []
    headings = []
    for number, table in enumerate(tables, 1):
        with _within(f"section {number}"):
            first = _checked("section", table)["from"]
            if first not in names:
                raise UnknownNameError("result of this chapter", first, names)
            if starts and names.index(first) <= starts[-1]:
                raise ProseError(f"{first} must come after {names[starts[-1]]} in the module")
            starts.append(names.index(first))
            headings.append((table["title"], worked(sources, table.get("text", ""))[0]))
    spans = pairwise([0, *starts, len(names)])
    return [
        Section(*heading, tuple(names[start:end]))
        for heading, (start, end) in zip([("", ()), *headings], spans, strict=True)
    ]


def _main(
    tables: dict[str, Any], names: list[str], present: Mapping[str, Result], sources: Sources
) -> dict[str, Lesson]:
    lessons = {}
    for name, table in tables.items():
        with _within(f"main.{name}"):
            if name not in names:
                raise UnknownNameError("result of this chapter", name, names)
            _checked("main", table)
            if name in present:
                texts = (table.get(key, "") for key in _KEYS["main"])
                lessons[name] = Lesson(*(worked(sources, text)[0] for text in texts))
    return lessons


def _exercises(tables: list[Any], sources: Sources) -> tuple[Exercise, ...]:
    exercises = []
    for number, table in enumerate(tables, 1):
        with _within(f"exercise {number}"):
            _checked("exercise", table)
            exercises.append(Exercise(*worked(sources, table["question"], table["solution"])))
    return tuple(exercises)
