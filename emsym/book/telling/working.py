"""The stages of a step that does much at once."""

from __future__ import annotations

from emsym.book.displays import Equation, displays, side_by_side
from emsym.book.document import Block, Paragraph, Span, Working
from emsym.book.line_breaks import fits_in_text, slashed, width
from emsym.book.spans import joined, listed, maths, mixed, text
from emsym.latex.printer import Printer
from emsym.proof.results import Stage, Step

#: The width in letters up to which the equations of a stage stand in its sentence.
_IN_SENTENCE = 30
#: The letters on a line of small type, which has no number.
_LINE = 64


def working(step: Step, printer: Printer) -> list[Block]:
    blocks: list[Block] = []
    paragraph: list[Span] = []
    for stage in step.stages:
        words = _words(stage, printer)
        equations = [Equation.of(chain, printer) for chain in stage._chains()]
        if words and _are_short(equations):
            formulas = listed(maths(equation.in_text) for equation in equations)
            paragraph = joined([paragraph, text(joined([words, formulas], ": "), ".")], " ")
            continue
        paragraph = joined([paragraph, text(words, ":") if words else ""], " ")
        blocks += [Paragraph(paragraph)] if paragraph else []
        joint = side_by_side(equations) if equations else None
        blocks += displays([joint] if joint else equations, stop=".", line=_LINE)
        paragraph = []
    blocks += [Paragraph(paragraph)] if paragraph else []
    return [Working(blocks)] if blocks else []


def _are_short(equations: list[Equation]) -> bool:
    formulas = [equation.in_text for equation in equations]
    are_low = all(fits_in_text(latex, _IN_SENTENCE) for latex in formulas)
    return are_low and sum(map(width, formulas)) <= _IN_SENTENCE


def _words(stage: Stage, printer: Printer) -> list[Span]:
    """Without the last stop."""
    words = stage._sentence(printer).removesuffix(".")
    if stage.evidence.kind == "numeric":
        words = f"{words} (checked numerically)" if words else "Checked numerically"
    return [maths(slashed(span.text)) if span.kind == "maths" else span for span in mixed(words)]
