"""Findings as HTML: a page of the document with each claim marked, or a list for Jupyter."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from html import escape

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from emsym.checker.reports.findings import CheckedFile, Finding
from emsym.checker.reports.html.maths import Mark, typeset
from emsym.checker.reports.html.passages import Macros, Passage, passages
from emsym.checker.reports.text import printable, summary
from emsym.documents import Document
from emsym.files import MARK

#: The gravest first, with the sign that tells each apart without its colour.
LEGEND = {
    "wrong": ("✗", "It failed a test, and is very likely a slip."),
    "suspect": ("!", "It failed a test, and may be a slip."),
    "inherited": ("↳", "It carries an earlier slip forward."),
    "verified": ("✓", "It passed a test that it could have failed."),
    "given": ("≔", "A definition, a value or an assumption. It was not checked."),
    "unchecked": ("?", "emsym could not decide. It may be right or wrong."),
}
FLAGGED = ("wrong", "suspect", "inherited")
_LINES = re.compile(r"\b(?:line|paragraph)(?:s \d+(?:, \d+)* and| ) ?\d+")


@dataclass(frozen=True)
class Note:
    """A finding as the page shows it."""

    finding: Finding
    number: int
    place: str
    #: With a link for each line that it names.
    message: Markup
    #: The claim and its fix, typeset.
    claim: Markup
    fix: Markup
    #: The place of each other claim that it rests on, with that claim's number.
    grounds: dict[str, int]

    @property
    def verdict(self) -> str:
        return self.finding._shown_as


@dataclass
class Row:
    """A passage, and the notes in its margin."""

    line: str
    kind: str
    html: Markup
    notes: list[Note] = field(default_factory=list)


@dataclass(frozen=True)
class Sheet:
    """One document, set for the page."""

    path: str
    warnings: list[str]
    rows: list[Row]
    notes: list[Note]


def place_of(document: Document, offset: int) -> str:
    place = document.place(offset)
    if place.cell:
        return f"cell {place.cell}"
    return f"{'paragraph' if document.converted == 'Word' else 'line'} {place.line}"


def sheets_of(reports: Sequence[CheckedFile]) -> list[Sheet]:
    """Claims are numbered from 1 through all the reports. Claim n has the anchor #claim-n."""
    sheets, first = [], 1
    for report in reports:
        document = report._document
        macros = Macros(document, report._macros)
        notes = _notes(report, macros, first)
        rows = _rows(document, passages(document, macros, _marks(notes)), notes)
        sheets.append(Sheet(report.path, document.warnings, rows, notes))
        first += len(notes)
    return sheets


def _notes(report: CheckedFile, macros: Macros, first: int, *, every: bool = False) -> list[Note]:
    """A claim is typeset in its note if it is flagged, or if `every` one is wanted."""
    document, notes = report._document, []
    numbers = {finding._claim: number for number, finding in enumerate(report, first)}
    earlier: dict[str, int] = {}
    for number, finding in enumerate(report, first):
        known = macros.at(finding._span[0])
        spans = (span for span in finding._rests_on if span in numbers)
        grounds = {span[1] - 1: numbers[span] for span in spans if not every}
        message, others = _linked(finding.message, document, grounds, earlier)
        earlier |= {str(line): number for line in (finding.line, finding.end_line) if not every}
        is_shown = every or finding._shown_as in FLAGGED
        claim, fix = (
            safe(typeset(latex, known) if latex and is_shown else "")
            for latex in (finding.latex, finding.fix)
        )
        place = place_of(document, finding._focus[0])
        notes.append(Note(finding, number, place, message, claim, fix, others))
    return notes


def _linked(
    message: str, document: Document, grounds: dict[int, int], earlier: dict[str, int]
) -> tuple[Markup, dict[str, int]]:
    """The message with its links, and the grounds that it does not name.

    `grounds` has the numbers of claims by their offsets, and `earlier` by their lines.
    """
    by_line = {str(document.place(offset).line): number for offset, number in grounds.items()}
    linked = set()

    def link(line: re.Match[str]) -> str:
        if (number := by_line.get(line[2]) or earlier.get(line[2])) is None:
            return line[0]
        linked.add(line[2])
        return f'<a href="#claim-{number}">{line[0]}</a>'

    html = _LINES.sub(
        lambda lines: re.sub(r"(line |paragraph )?(\d+)", link, lines[0]), escape(message)
    )
    left = (at for at in grounds if str(document.place(at).line) not in linked)
    return safe(html), {place_of(document, at): grounds[at] for at in left}


def _marks(notes: list[Note]) -> list[Mark]:
    """In A = B = C, the first claim has A = B and the second = C."""
    marks, reached = [], 0
    for note in notes:
        (start, end), verdict = note.finding._span, note.verdict
        start = reached if start < reached < end else start
        reached = max(reached, end)
        title = escape(printable(f"{verdict}: {note.finding.message}"))
        badge = f'<sup class="{verdict}" data-n="{note.number}">{LEGEND[verdict][0]}</sup>'
        attributes = f'class="mark {verdict}" title="{title}"'
        marks.append(Mark((start, end), -list(LEGEND).index(verdict), attributes, badge))
    return sorted(marks, key=lambda mark: mark.span[1])


def _rows(document: Document, found: list[Passage], notes: list[Note]) -> list[Row]:
    found = found or [Passage(0, "", "prose")] * bool(notes)
    rows, starts, before = [], [passage.start for passage in found], ""
    for passage in found:
        place = place_of(document, passage.start)
        line = place.removeprefix("line ").replace("paragraph ", "¶") * (place != before)
        rows.append(Row(line, passage.kind, safe(passage.html)))
        before = place
    for note in notes:
        rows[max(bisect_right(starts, note.finding._span[1] - 1) - 1, 0)].notes.append(note)
    return rows


def safe(html: str) -> Markup:
    """Markup of our own making, without the control characters of the text in it."""
    return Markup("\n".join(map(printable, html.expandtabs(4).split("\n"))))


def _finalized(value: object) -> object:
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value


@cache
def templates() -> Environment:
    """Every value is escaped and rid of control characters, unless it is `Markup`."""
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        finalize=_finalized,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    environment.globals |= {"LEGEND": LEGEND, "FLAGGED": FLAGGED, "MARK": MARK}
    return environment


def as_page(reports: Sequence[CheckedFile], problems: Sequence[str] = ()) -> str:
    """`problems` say which files were not checked."""
    is_one_file = len(reports) == 1 and not reports[0].path.startswith("<")
    title = reports[0].path if is_one_file else "emsym check"
    page = templates().get_template("page.html.j2")
    counts = Counter(finding._shown_as for report in reports for finding in report)
    sheets, words = sheets_of(reports), summary(reports)
    return page.render(title=title, sheets=sheets, counts=counts, summary=words, problems=problems)


def fragment(reports: Sequence[CheckedFile]) -> str:
    lists = [(r.path, _notes(r, Macros(r._document, r._macros), 1, every=True)) for r in reports]
    template = templates().get_template("fragment.html.j2")
    return template.render(lists=lists, summary=summary(reports))
