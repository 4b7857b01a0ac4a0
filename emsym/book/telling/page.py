"""The text of one result while it is written, and what its reader has seen so far."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from emsym.algebra import Relation
from emsym.book.displays import Equation, displays, side_by_side
from emsym.book.document import Block, Paragraph, Span, Text
from emsym.book.line_breaks import fits_in_text
from emsym.book.spans import equation_key, maths, text
from emsym.book.telling.folding import Usage
from emsym.latex.printer import Printer
from emsym.proof.results import Result, Step


@dataclass
class Setting:
    """What the results of a chapter share."""

    #: The conditions that its opening states, and that no formula repeats.
    regime: Collection[Relation] = ()
    #: The place of each result in the book.
    order: Mapping[str, int] = field(default_factory=dict)
    #: The key of each line that has been displayed and need not be again, by what it says.
    displayed: dict[object, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Line:
    """A relation with the step that made it, or with a chain of steps that ends in it."""

    steps: Sequence[Step]
    relation: Relation
    #: Whether it follows from the line above it in its display.
    follows: bool = False


def lines_of(step: Step) -> list[Line]:
    return [Line([step], relation) for relation in step.relations]


def equation_of(line: Line, usage: Usage, printer: Printer, setting: Setting) -> Equation:
    """A regime stands beside the line that brings it in, and beside each stated line within it."""
    last, position, name = line.steps[-1], usage.position(line.relation), usage.result.name
    if position is None:
        key = f"{name}-step{last.number}-{index_in(last, line.relation) + 1}"
        steps = [step for step in line.steps if not step.premise]
    else:
        key, steps = equation_key(usage.result, position), last.chain()
    regime = (c for s in steps for c in s.regime if not (s.premise and c in setting.regime))
    chain = [*(step.relations[0] for step in line.steps[:-1]), line.relation]
    return Equation.of(chain, printer, [*last.place, *regime], key)


def stated_equations(result: Result, printer: Printer, setting: Setting) -> list[Equation]:
    """The formulas of a result, each with the place and the regime in which it holds."""
    usage = Usage(result)
    return [
        equation_of(Line([usage.maker(relation)], relation), usage, printer, setting)
        if result.steps
        else Equation.of([relation], printer, key=equation_key(result, index))
        for index, relation in enumerate(result.relations)
        if usage.position(relation) == index
    ]


def index_in(step: Step, relation: Relation) -> int:
    return next(index for index, own in enumerate(step.relations) if own is relation)


class Page:
    """Relations go by their identity, since two steps may reach the same one."""

    def __init__(
        self,
        result: Result,
        premises: Mapping[str, Result],
        printer: Printer,
        setting: Setting,
        *,
        boxed: bool,
    ) -> None:
        self.premises = premises
        self.usage, self.printer, self.setting, self.boxed = Usage(result), printer, setting, boxed
        #: How each relation is cited: by a number, or by saying it again.
        self.citations: dict[int, Span] = {}
        #: The relations that the reader has just seen.
        self.at_hand: set[int] = set()
        #: All that have been printed.
        self.printed: list[Relation] = []
        self._blocks: list[Block] = []
        self._paragraph: list[Span] = []

    def equation(self, line: Line) -> Equation:
        return equation_of(line, self.usage, self.printer, self.setting)

    def is_stated(self, relation: Relation) -> bool:
        return self.usage.position(relation) is not None

    def fits_in_text(self, line: Line, limit: float) -> bool:
        return fits_in_text(self.equation(line).in_text, limit)

    def say(self, *parts: str | Span | Text) -> None:
        if words := text(*parts):
            if self._paragraph[-1:] == text(".") and words[0].text.startswith(("and ", "or ")):
                self._paragraph[-1:] = text(",")
            self._paragraph += text(" " if self._paragraph else "", words)

    def inline(self, line: Line) -> Span:
        """The formula, for the sentence that is being said."""
        formula = maths(self.equation(line).in_text)
        self.citations[id(line.relation)] = formula
        self.at_hand.add(id(line.relation))
        self.printed.append(line.relation)
        return formula

    def display(self, lines: Sequence[Line], stop: str) -> None:
        runs = [
            (is_boxed, list(run))
            for is_boxed, run in groupby(lines, lambda x: self.boxed and self.is_stated(x.relation))
        ]
        for number, (is_boxed, run) in enumerate(runs, 1):
            equations = [replace(self.equation(line), follows=line.follows) for line in run]
            joint = side_by_side(equations) if self._go_together(run) else None
            equations = [joint] * len(run) if joint else equations
            shown = [joint] if joint else equations
            self.add(displays(shown, boxed=is_boxed, stop=stop if number == len(runs) else ","))
            for line, equation in zip(run, equations, strict=True):
                self.citations[id(line.relation)] = Span("equation", str(equation.key))
                self.at_hand.add(id(line.relation))
                self.printed += [*(step.relations[0] for step in line.steps[:-1]), line.relation]

    def _go_together(self, lines: Sequence[Line]) -> bool:
        """Whether the lines are only ever cited together, and so may share a number."""
        users = {frozenset(self.usage.users(line.relation)) for line in lines}
        steps = {step for line in lines for step in line.steps}
        is_stated = any(self.is_stated(line.relation) for line in lines)
        return len(users) == 1 and len(steps) == 1 and not is_stated

    def add(self, blocks: Sequence[Block]) -> None:
        if self._paragraph:
            self._blocks.append(Paragraph(self._paragraph))
        self._paragraph = []
        self._blocks += blocks

    def finished(self) -> list[Block]:
        self.add([])
        return self._blocks
