"""The text of each formula, with the macros in force there and what the prose adds to it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

from emsym.checker.claims.prose_figures import goes_on, typed_figure, unit_after
from emsym.documents import Document, Formula
from emsym.latex.macros import Macro, definitions
from emsym.latex.statements import Statement, statements
from emsym.latex.tokens import ReadError, Token, refusal
from emsym.latex.units import factors

DELIMITERS = re.compile(r"(?:[\s$]|\\\\|\\[][()]|\\newline|<br ?/?>)*")

_LONGEST_FORMULA = 20_000
_LONGEST_NAME = 40
_NOT_UNITS = frozenset({"A", "as", "am", "bar", "min", "ms.", "As", "Am", "Pa", "mil"})
_ENDS_OPEN = re.compile(r"(?:(?<![_^])[-+]|\\cdot|\\times)\s*$")
_STARTS_OPEN = re.compile(r"\s*(?:\+|\\cdot\b|\\times\b)")
_ENDS_IN_RELATION = re.compile(r"(?:=|\\approx|\\simeq)(?:\s|~|\\[,; ])*$")
_ENDS_IN_FIGURE = re.compile(r"(?:(?<!_)(?<!_\{)\d|\\pi|\\circ)(?:\W|\\right|\\mu)*$")


@dataclass(frozen=True, eq=False)
class Source:
    """The text of one formula, which may run over several pairs of delimiters."""

    formula: Formula
    latex: str
    macros: dict[str, Macro]
    #: The words just after it, which may be the unit of its last figure.
    word_after: str = ""
    #: Whether the prose multiplies that figure by something.
    is_cut_short: bool = False

    def statements(self, latex: str | None = None) -> list[Statement]:
        latex = self.latex if latex is None else latex
        if self.formula.fault:
            raise ReadError(self.formula.fault, self.formula[:2])
        if len(latex) > _LONGEST_FORMULA:
            raise ReadError("the formula is too long", self.formula[:2], "unsupported")
        found = statements(latex, self.macros, self.formula.start)
        if found and (self.word_after or self.is_cut_short):
            found[-1].sides[-1] = self._completed(found[-1])
        return found

    def _completed(self, statement: Statement) -> list[Token]:
        side, word = statement.sides[-1], self.word_after
        figure = side
        if len(side) > 1 and side[-1].text == r"\mu" and factors("µ" + word):
            figure, word = side[:-1], "µ" + word
        numeric = all(t.kind not in ("letter", "unit", "word") or t.text == r"\pi" for t in figure)
        if not (numeric and any(token.kind == "number" for token in figure)):
            return side
        place = Token("", side[-1].end, side[-1].end)
        if self.is_cut_short:
            return [*side, refusal("this figure goes on in the prose", side[-1])]
        if word in ("C", "F") and any(token.text == "circ" for token in side):
            return [*side, refusal("temperatures must be in kelvin", side[-1])]
        # After the value of a current, A is no article.
        amperes = word == "A" and any(t.text in ("I", "i") for t in statement.sides[0][:1])
        is_unit = (amperes or word not in _NOT_UNITS) and factors(word)
        return [*figure, place._replace(text=word, kind="unit")] if is_unit else side


def sources_of(document: Document, macros: str) -> Iterator[Source]:
    own = list(definitions(document.definitions))
    known = {name: macro for _, name, macro in reversed(own)}
    for text in (macros, *document.preambles):
        known |= {name: macro for _, name, macro in definitions(text)}
    for formula, latex in _joined(document):
        while own and own[0][0] < formula.start:
            _, name, macro = own.pop(0)
            known = known | {name: macro}
        if not (formula.display or formula.fault):
            latex += _figure_after(document.text, formula, latex)
            formula = formula._replace(end=formula.start + len(latex))
        if _ENDS_IN_FIGURE.search(latex[-_LONGEST_NAME:]):
            after = document.text, formula.end
            yield Source(formula, latex, known, unit_after(*after), goes_on(*after))
        else:
            yield Source(formula, latex, known)


def _figure_after(text: str, formula: Formula, latex: str) -> str:
    if _ENDS_IN_RELATION.search(latex[-_LONGEST_NAME:]):
        return typed_figure(text, formula.end, with_sign=False)
    is_name = len(latex) < _LONGEST_NAME and "=" not in latex
    return typed_figure(text, formula.end, with_sign=True) if is_name else ""


def _joined(document: Document) -> list[tuple[Formula, str]]:
    """A sum that is broken over two pairs of delimiters is one formula."""
    done: list[tuple[Formula, str]] = []
    for formula in document.formulas:
        latex = document.text[formula.start : formula.end]
        if done and not (formula.fault or done[-1][0].fault):
            before, start = done[-1]
            gap = document.text[before.end : formula.start]
            is_open = _ENDS_OPEN.search(start[-20:]) or _STARTS_OPEN.match(latex)
            if is_open and DELIMITERS.fullmatch(gap):
                if start.rstrip()[-1:] == latex.lstrip()[:1]:  # The sign is repeated.
                    start = start.rstrip()[:-1].ljust(len(start))
                done[-1] = before._replace(end=formula.end), start + " " * len(gap) + latex
                continue
        done.append((formula, latex))
    return done
