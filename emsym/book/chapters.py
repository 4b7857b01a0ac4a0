"""One chapter: its opening, its results in their sections, its summary and its exercises."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from emsym.algebra import Relation
from emsym.book import evidence
from emsym.book.displays import Equation, displays
from emsym.book.document import (
    Block,
    Chapter,
    Correction,
    Display,
    Example,
    Exercise,
    Paragraph,
    Passage,
    Picture,
    Section,
    Span,
    Style,
)
from emsym.book.figures import FIGURES
from emsym.book.glossary import Glossary
from emsym.book.line_breaks import slashed
from emsym.book.prose import records as prose
from emsym.book.prose.reading import chapter_text
from emsym.book.record import RememberingPrinter, entry_of
from emsym.book.sketches import Sketch
from emsym.book.spans import equation_key, joined, listed, maths, mixed, text, with_letters
from emsym.book.telling.narration import tell
from emsym.book.telling.page import Page, Setting, stated_equations
from emsym.latex.printer import Printer
from emsym.proof.catalogue import Topic, course
from emsym.proof.lettering import spellings
from emsym.proof.results import Result
from emsym.proof.survey import Survey

#: A result whose title starts so is set as an exercise.
_EXERCISE = "Exercise: "


@dataclass(frozen=True)
class Sources:
    """What the chapters of one book share."""

    survey: Survey
    style: Style
    named: Collection[str]
    functions: Mapping[str, list[str]]
    sketches: Sequence[Sketch]
    #: The place of each result in the book.
    order: Mapping[str, int]
    glossary: Glossary
    _printers: dict[frozenset[object], Printer] = field(default_factory=dict)

    def printer(self, result: Result, neighbours: Sequence[Result]) -> Printer:
        letters = spellings(result, neighbours) if self.style.notes_letters else {}
        fresh = RememberingPrinter(letters, self.style.minus_i)
        return self._printers.setdefault(frozenset(letters.items()), fresh)


class ChapterComposer:
    def __init__(self, topic: Topic, sources: Sources) -> None:
        survey, minus_i = sources.survey, sources.style.minus_i
        self._topic, self._sources, self._all = topic, sources, survey.results
        self._words = chapter_text(topic, self._all, minus_i=minus_i)
        own = [self._all[name] for section in self._words.sections for name in section.results]
        self._results = {result.name: result for result in own}
        self._is_whole = len(own) == len(topic.entries)
        self._printers = {result.name: sources.printer(result, own) for result in own}
        self._entries = {
            name: entry_of(
                result,
                self._all,
                survey.comparisons[name],
                sources.functions.get(name, []),
                self._printers[name],
                minus_i=minus_i,
            )
            for name, result in self._results.items()
        }
        self._main = self._main_results()
        self._setting = Setting(self._standing_regime(), sources.order)
        self._exercises: list[Exercise] = []
        self.corrections: list[Correction] = []

    def chapter(self) -> Chapter:
        self._sources.glossary.start_chapter()
        sections = [
            Section(
                f"section-{section.results[0]}",
                section.title,
                self._text(section.introduction) if self._is_whole else [],
                [self._passage(self._results[name]) for name in section.results],
            )
            for section in self._words.sections
        ]
        exercises = [
            Exercise(
                f"exercise-{self._topic.name}-{number}",
                [Paragraph(self._text(exercise.question))],
                [Paragraph(self._text(exercise.solution))],
            )
            for number, exercise in enumerate(self._words.exercises, 1)
        ]
        summary = [(name, self._repeated(name)) for name in self._results if name in self._main]
        return Chapter(
            f"chapter-{next(iter(self._results))}",
            self._topic.title,
            self._text(self._words.question) if self._is_whole else [],
            self._opening(),
            sections,
            summary if self._is_whole and len(self._results) > 1 else [],
            [*exercises, *self._exercises],
        )

    def _main_results(self) -> set[str]:
        """Those that the text names, or else those that the others lead up to.

        A result that was asked for by name is one too, and of a part of a chapter no other is.
        """
        named = self._results.keys() & self._sources.named
        if not self._is_whole:
            return named
        premises = {name for result in self._results.values() for name in result.premises}
        main = set(self._words.main) or self._results.keys() - premises
        return main if named == self._results.keys() else main | named

    def _standing_regime(self) -> list[Relation]:
        """The conditions that several results inherit, and that no step here brings in."""
        steps = (step for result in self._results.values() for step in result.steps)
        own = {condition for step in steps if not step.premise for condition in step.regime}
        counts = Counter(c for result in self._results.values() for c in result.regime)
        return [condition for condition, n in counts.items() if n > 2 and condition not in own]

    def _opening(self) -> list[Block]:
        setup: list[Block] = [Paragraph(self._text(paragraph)) for paragraph in self._words.setup]
        setup += (
            Picture(sketch, mixed(sketch.caption), is_wide=False)
            for sketch in self._sources.sketches
            if sketch.opens_chapter and sketch.result in self._results
        )
        assumptions = joined([self._models(), self._regime()], " ")
        return [*setup, Paragraph(assumptions, "Assumptions.", "note")] if assumptions else setup

    def _models(self) -> list[Span]:
        used = {name for entry in self._entries.values() for name in entry.models}
        models = [
            text(Span("emphasis", result.title), " ", Span("link", name))
            for name, result in self._all.items()
            if name in used
        ]
        return text("The chapter takes on trust: ", joined(models, "; "), ".") if models else []

    def _regime(self) -> list[Span]:
        conditions = []
        for condition in self._setting.regime:
            name = next(name for name, r in self._results.items() if condition in r.regime)
            conditions.append(maths(slashed(self._printers[name].relation(condition))))
        words = "Its approximations are made for "
        return text(words, listed(dict.fromkeys(conditions)), ".") if conditions else []

    def _passage(self, result: Result) -> Passage:
        name = result.name
        entry, printer, is_full = self._entries[name], self._printers[name], self._is_full
        facts = evidence.facts(result, entry, printer)
        record = evidence.every_step(result, entry, printer, in_text=is_full)
        if is_full:
            lines = [*result.relations, *(r for step in result.steps for r in result._shown(step))]
            notes = (self._sources.glossary.explain(lines, printer, result), facts)
            derivation = [*record, *(Paragraph(note, kind="note") for note in notes if note)]
        else:
            derivation = (
                self._as_exercise(result) if self._is_exercise(result) else self._told(result)
            )
        sketches = [
            Picture(sketch, mixed(sketch.caption), is_wide=False)
            for sketch in self._sources.sketches
            if sketch.result == name and not sketch.opens_chapter
        ]
        plots = [
            Picture(plot, text(with_letters(plot.caption), " See ", Span("link", name), "."), True)
            for plot in FIGURES
            if plot.result == name
        ]
        see = (text("See Figure ", Span("link", sketch.key), ".") for sketch in sketches)
        return Passage(
            name,
            _without_label(result.title) if self._is_exercise(result) else result.title,
            name in self._main,
            evidence.mark(result),
            joined([with_letters(result.explanation), *see], " "),
            [*sketches, *derivation, *self._lesson(name), *self._errata(name), *plots],
            [] if is_full else record,
            facts,
            self._sources.glossary.symbols_of(result, printer),
            list(dict.fromkeys(equation_key(result, i) for i in range(len(result.relations)))),
        )

    @property
    def _is_full(self) -> bool:
        return self._sources.style.every_step

    def _told(self, result: Result, setting: Setting | None = None) -> list[Block]:
        printer = self._printers[result.name]
        boxed = result.name in self._main
        page = Page(result, self._all, printer, setting or self._setting, boxed=boxed)
        tell(page)
        page.say(self._sources.glossary.explain(page.printed, printer, result))
        return page.finished()

    def _is_exercise(self, result: Result) -> bool:
        return result.title.startswith(_EXERCISE) and self._is_whole and not self._is_full

    def _as_exercise(self, result: Result) -> list[Block]:
        """The statement stays in its place, since others may cite it. The derivation goes back."""
        name, key, printer = result.name, f"exercise-{result.name}", self._printers[result.name]
        equations = stated_equations(result, printer, self._setting)
        letters = self._sources.glossary.explain(result.relations, printer, result)
        title = Span("emphasis", f"{_without_label(result.title)}.")
        premises = listed(Span("link", premise) for premise in result.premises)
        source = text(" from ", premises) if premises else []
        question = Paragraph(text(title, " Derive ", Span("link", name), source, "."))
        # The chapter must not go on to cite a line that only the solution shows.
        told = self._told(result, replace(self._setting, displayed=dict(self._setting.displayed)))
        keys = [equation.key for equation in equations]
        solution = [_as_repeated(b, keys) if isinstance(b, Display) else b for b in told]
        self._exercises.append(Exercise(key, [question], solution))
        pointer = text("The derivation is Exercise ", Span("link", key), ".")
        assumed = listed(
            maths(Equation.of(step.relations, printer, step.place).in_text)
            for step in result.steps
            if step.move == "assume"
        )
        pointer += text(" It assumes ", assumed, ".") if assumed else []
        stated = displays(equations, boxed=name in self._main, stop=".")
        return [*stated, Paragraph(joined([letters, pointer], " "))]

    def _lesson(self, name: str) -> list[Block]:
        if name not in self._main or not (lesson := self._words.main.get(name)):
            return []
        blocks: list[Block] = [
            Paragraph(self._text(lesson.meaning)),
            Paragraph(self._text(lesson.limit), "Limits."),
        ]
        example = Example(f"example-{name}", self._text(lesson.example))
        return [*blocks, example] if lesson.example else blocks

    def _errata(self, name: str) -> list[Block]:
        """A pointer to each printed formula that does not agree."""
        found = [
            evidence.correction(erratum, f"erratum-{name}-{number}")
            for number, erratum in enumerate(self._entries[name].errata, 1)
        ]
        self.corrections += found
        links = listed(Span("link", item.key) for item in found)
        words = text("A source prints this otherwise: see no. ", links, " of the errata.")
        return [Paragraph(words, kind="note")] if found else []

    def _repeated(self, name: str) -> list[Display]:
        """A summary is read apart from its chapter, so each formula has its whole regime."""
        equations = stated_equations(self._results[name], self._printers[name], Setting())
        return [_as_repeated(d, [e.key for e in equations]) for d in displays(equations)]

    def _text(self, passage: prose.Passage) -> list[Span]:
        def spans(piece: str | prose.Maths | prose.Citation) -> list[Span]:
            if isinstance(piece, prose.Citation) and piece.result in self._all:
                return [Span("link", piece.result)]
            if isinstance(piece, prose.Citation):
                # This book lacks the result, so its title must do.
                known = course().entries.get(piece.result)
                return text(f"“{known.title if known else piece.result}”")
            if piece == self._topic.introduction:
                return with_letters(self._topic.introduction)
            return text(piece if isinstance(piece, str) else maths(piece.latex))

        return text(*map(spans, passage))


def _without_label(title: str) -> str:
    bare = title.removeprefix(_EXERCISE)
    return bare[:1].upper() + bare[1:]


def _as_repeated(display: Display, keys: Sequence[str | None]) -> Display:
    rows = [replace(r, key=None, repeats=r.key) if r.key in keys else r for r in display.rows]
    return Display(rows)
