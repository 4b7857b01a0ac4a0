"""The CSV files of a review. No cell is taken for a formula by a spreadsheet."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence

from emsym.checker.reports.text import printable
from emsym.review.outcomes import COUNTED, Agreement, Outcome, Status
from emsym.review.rendering import Expected

SUMMARY, RESULTS = "summary.csv", "results.csv"
_HEADERS = {
    SUMMARY: ("submission", "status", "claims", *COUNTED),
    RESULTS: ("submission", "comparison", "problem", "expected", "found", "remark"),
}
_SECOND_COLUMN: dict[str, set[str]] = {SUMMARY: set(Status), RESULTS: set(Agreement)}
Row = Sequence[object]


def summary(outcomes: Sequence[Outcome]) -> bytes:
    rows = (
        (o.submission.name, o.status, o.claims, *(o.counts.get(name, 0) for name in COUNTED))
        for o in outcomes
    )
    return _table(_HEADERS[SUMMARY], rows)


def results(outcomes: Sequence[Outcome], expected: Sequence[Expected]) -> bytes:
    rows = (
        (outcome.submission.name, its.agreement, ours.problem, ours.latex, its.latex, its.remark)
        for outcome in outcomes
        for ours, its in zip(expected, outcome.comparisons, strict=False)
    )
    return _table(_HEADERS[RESULTS], rows)


def is_ours(name: str, data: bytes) -> bool:
    """Not once a teacher has added a column of marks, or a row of notes."""
    try:
        header, *rows = csv.reader(io.StringIO(data.decode("utf-8-sig"), newline=""))
    except (ValueError, csv.Error):
        return False
    is_whole = (len(row) == len(header) and row[1] in _SECOND_COLUMN[name] for row in rows)
    return tuple(header) == _HEADERS[name] and all(is_whole)


def _table(header: Row, rows: Iterable[Row]) -> bytes:
    lines = (",".join(map(_cell, row)) + "\n" for row in (header, *rows))
    return "".join(lines).encode()


def _cell(value: object) -> str:
    """In much of Europe a spreadsheet parts cells at semicolons, so one may start a cell too."""
    text = printable(str(value))
    pieces = [f"'{piece}" if _is_formula(piece) else piece for piece in text.split(";")]
    text = ";".join(pieces)
    return '"' + text.replace('"', '""') + '"' if re.search('[",;]', text) else text


def _is_formula(text: str) -> bool:
    return bool(re.match(r'[\s"]*[-+=@]', unicodedata.normalize("NFKC", text)))
