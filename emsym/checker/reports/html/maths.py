"""Formulas as MathML, cut at their relations so that each claim can be marked."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache
from html import escape, unescape
from itertools import groupby, pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from emsym.checker.reports.html.spelling import respelled, source_of
from emsym.latex import lexicon as lex
from emsym.latex.macros import Macro, expand
from emsym.latex.mathml import markup
from emsym.latex.tokens import ReadError, Span, Stream, Token, tokenize

_LONGEST_FORMULA = 20_000
_JOINTS = lex.GAPS | lex.IMPLICATIONS
_TAKES_THE_NEXT = lex.SIZES | {"^", "_", ":", r"\not"}
_ENVIRONMENT = re.compile(r"\\(begin|end)\{(.*)\}")
#: Browsers ignore these values of `mathvariant`, but have the letters.
_ALPHABETS = {
    "bold": ("MATHEMATICAL BOLD",),
    "bold-italic": ("MATHEMATICAL BOLD ITALIC", "MATHEMATICAL BOLD"),
    "script": ("MATHEMATICAL SCRIPT", "SCRIPT"),
    "double-struck": ("MATHEMATICAL DOUBLE-STRUCK", "DOUBLE-STRUCK"),
    "fraktur": ("MATHEMATICAL FRAKTUR", "BLACK-LETTER"),
}
_SIGNED = {before + sign for before in "=≈(<>≤≥" for sign in "−±"}
_ACCENTS = {"→": "→", "^": "ˆ", "~": "˜"}


class Mark(NamedTuple):
    """The part of a formula that one finding is about."""

    span: Span
    #: Where marks share one piece of a formula, the highest shows.
    rank: int
    #: The attributes of the element around it, as markup.
    attributes: str
    #: Markup that follows it.
    badge: str


def typeset(
    latex: str,
    macros: Mapping[str, Macro],
    marks: Sequence[Mark] = (),
    *,
    offset: int = 0,
    display: bool = False,
) -> str:
    """`offset` is where the formula starts. What cannot be converted is shown as its source."""
    try:
        if len(latex) > _LONGEST_FORMULA:
            return as_source(latex, marks)
        tokens = respelled(expand(tokenize(latex, offset), macros))
        rows = _rows(tokens, {mark.span[0] for mark in marks})
    except (ReadError, RecursionError):
        return as_source(latex, marks)
    runs = [run for row in rows for cell in row for run in cell]
    last_runs = {mark: _last_run(runs, mark) for mark in marks}

    def set_run(run: Run) -> str:
        start, end = run[0].start - offset, max(token.end for token in run) - offset
        return _converted(source_of(run), display) or as_source(latex[start:end])

    set_rows = [[_cell(cell, last_runs, set_run) for cell in row] for row in rows]
    if not display or (len(rows) == 1 and len(rows[0]) == 1):
        return " ".join(cell for row in set_rows for cell in row)
    lines = ("".join(f"<td>{cell}</td>" for cell in row) for row in set_rows)
    return f'<table class="rows">{"".join(f"<tr>{line}</tr>" for line in lines)}</table>'


def as_source(latex: str, marks: Sequence[Mark] = ()) -> str:
    return _marked(f"<code>{escape(latex)}</code>", marks, marks)


Run = list[Token]


def _rows(tokens: list[Token], starts: set[int]) -> list[list[list[Run]]]:
    """Rows of cells of runs. A run is a side with the relation before it, or a joint."""
    rows: list[list[list[Run]]] = [[[[]]]]
    stream, depth, brackets, before = Stream(tokens), 0, 0, ""
    while stream:
        token = stream.take()
        text, cell = token.text, rows[-1][-1]
        environment = _ENVIRONMENT.fullmatch(text)
        if not depth and environment and environment[2] in lex.LAYOUTS:
            if environment[1] == "begin" and environment[2] in lex.WITH_COLUMNS:
                stream.optional()
                stream.argument()
        elif not depth and text == r"\\":
            rows.append([[[]]])
        elif not depth and text == "&":
            is_lone_sign = len(cell) == 2 and source_of(cell[1]).strip() in lex.RELATIONS
            if not is_lone_sign:  # An eqnarray gives the sign a column.
                rows[-1].append([[]])
        else:
            is_joint = text in _JOINTS or (text in (",", ";") and stream.peek() not in "0123456789")
            opens = token.start in starts and not before[1:].isalpha() and text != "{"
            cuts = (
                text in lex.RELATIONS or opens or (is_joint and not brackets) or before in _JOINTS
            )
            if cuts and not depth and before not in _TAKES_THE_NEXT:
                cell.append([])
            cell[-1].append(token)
            opening = environment and environment[1]
            depth += (text in ("{", r"\left") or opening == "begin") - (
                text in ("}", r"\right") or opening == "end"
            )
            brackets = max(brackets + (text in ("(", "[")) - (text in (")", "]")), 0)
            if not depth and text in (r"\over", r"\choose", r"\atop"):
                return [[[tokens]]]
            before = text if text not in (" ", r"\;") else before
    rows = [[[run for run in cell if source_of(run).strip()] for cell in row] for row in rows]
    return [row for row in rows if any(row)]


def _covers(mark: Mark, run: Run) -> bool:
    start, end = mark.span
    return any(t.start < end and t.end > start and t.text != " " for t in run)


def _last_run(runs: list[Run], mark: Mark) -> Run | None:
    return next((run for run in reversed(runs) if _covers(mark, run)), None)


def _cell(
    runs: list[Run], last_runs: Mapping[Mark, Run | None], set_run: Callable[[Run], str]
) -> str:
    pieces = []
    for marks, group in groupby(runs, lambda run: [m for m in last_runs if _covers(m, run)]):
        members = list(group)
        ending = [mark for mark in marks if any(last_runs[mark] is run for run in members)]
        pieces.append(_marked("".join(map(set_run, members)), marks, ending))
    return "".join(pieces)


def _marked(body: str, marks: Sequence[Mark], ending: Sequence[Mark]) -> str:
    if not marks:
        return body
    highest = max(marks, key=lambda mark: mark.rank)
    return f"<span {highest.attributes}>{body}{''.join(mark.badge for mark in ending)}</span>"


@lru_cache(maxsize=4096)
def _converted(latex: str, display: bool) -> str:
    try:
        root = convert_to_element(latex)
        for element in root.iter():
            _adapt(element)
        root.attrib = {"displaystyle": "true"} if display else {}
        return markup(root)
    except Exception:  # latex2mathml has no common base for its errors.
        return ""


def _adapt(element: Element) -> None:
    """To MathML Core, which is all that Chromium knows."""
    text = unescape(element.text or "")
    for before, sign in pairwise(element):
        if before.tag == sign.tag == "mo" and unescape(f"{before.text}{sign.text}") in _SIGNED:
            sign.set("form", "prefix")
    if (variant := element.get("mathvariant")) in _ALPHABETS:
        element.text = escape("".join(_styled(letter, variant) for letter in text))
        element.set("mathvariant", "normal")
    elif element.tag == "mo" and text in ("/", "|", "∇", "∂", "°", "."):
        element.attrib |= {"lspace": "0", "rspace": "0"}
    elif element.tag == "mrow" and [unescape(child.text or "") for child in element] == [","]:
        element[0].tag = "mn"  # a decimal comma
    elif element.tag == "mover" and len(element) == 2:
        if accent := _ACCENTS.get(unescape(element[1].text or "")):
            element[1].text, element[1].attrib = accent, {"stretchy": "false"}
            element.set("accent", "false" if accent == "→" else "true")  # That makes it small.
    elif element.tag == "menclose" and "strike" in element.get("notation", ""):
        element.set("form", "struck")  # for the style sheet, since `notation` is dropped
    elif element.tag == "msup" and set(unescape(element[-1].text or "?")) <= set("′″‴"):
        element[-1].tag = "mo"


def _styled(letter: str, variant: str) -> str:
    name = unicodedata.name(letter, "")
    name = re.sub(r"^(?:LATIN|GREEK) | LETTER|LUNATE ", "", name)
    for alphabet in _ALPHABETS[variant]:
        with suppress(KeyError):
            return unicodedata.lookup(f"{alphabet} {name}")
    return letter
