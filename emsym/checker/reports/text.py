"""Findings for a terminal, in the manner of a compiler."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress

from rich.cells import cell_len
from rich.text import Text

from emsym.checker.reports.findings import VERDICTS, CheckedFile, Finding
from emsym.documents import Document
from emsym.latex.tokens import Span

Spell = Callable[[str], str]

_COLOURS = {"wrong": "bold red", "suspect": "bold yellow", "inherited": "yellow"}
_COLOURS |= {"verified": "green", "given": "blue"}
_ALWAYS_SHOWN = ("wrong", "suspect", "inherited")
_UNREAD = ("syntax", "unknown-command")
_WIDEST_SOURCE = 110


def printable(text: str) -> str:
    """A document must not be able to steer the terminal."""
    if not text.isascii():
        with suppress(UnicodeError):  # In an ASCII locale, a file's name arrives undecoded.
            text = text.encode(errors="surrogateescape").decode(errors="surrogateescape")
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]", " ", text)


def label_of(finding: Finding) -> str:
    return "warning" if finding.code == "suspect" else finding.verdict


def as_text(
    reports: Sequence[CheckedFile],
    *,
    verbose: bool = False,
    remarks: Sequence[str] = (),
    advice: str = "",
    spell: Spell = str,
) -> Text:
    """The findings, the `remarks` and the summary.

    `spell` gives text as the terminal will print it, so that the marks stay under it.
    """
    text = Text()
    for report in reports:
        for finding in report:
            if verbose or finding._shown_as in _ALWAYS_SHOWN or finding.code in _UNREAD:
                text.append_text(_finding(report, finding, spell))
    return text + Text("\n".join([*remarks, summary(reports, advice)]))


def _finding(report: CheckedFile, finding: Finding, spell: Spell) -> Text:
    cell = f" (cell {finding.cell})" if finding.cell else ""
    colour = _COLOURS.get(finding._shown_as, "dim")
    place = printable(f"{report.path}:{finding.line}:{finding.column}:{cell} ")
    message = printable(f" [{finding.code}] {finding.message}")
    text = Text.assemble((place, "bold"), (label_of(finding), colour), message + "\n")
    if finding.context:
        text += Text.assemble(("    in: ", "dim"), printable(finding.context) + "\n")
    before, marked, after = map(spell, _excerpt(report._document, finding._focus))
    number = f"{report._document.place(finding._focus[0]).line:>5}"
    text += Text.assemble((f"{number} | ", "dim"), before + marked + after + "\n")
    marks, margin = "^" * max(cell_len(marked.rstrip()), 1), f"{' ' * len(number)} | "
    text += Text.assemble((margin, "dim"), " " * cell_len(before), (marks, colour), "\n")
    if finding.fix is not None:
        fix = printable(" ".join(finding.fix.split()))
        text += Text.assemble(("   fix: ", "green"), fix + "\n")
    if finding.see:
        text += Text(f"   see: emsym show {finding.see}\n")
    return text + Text("\n")


def _excerpt(document: Document, span: Span) -> tuple[str, str, str]:
    """The span's first line: what comes before the span, the span, and what follows."""
    start, end = span
    first = document.text.rfind("\n", 0, start) + 1
    last = document.text.find("\n", start)
    last = len(document.text) if last < 0 else last
    end = min(end, last, start + _WIDEST_SOURCE)
    room = _WIDEST_SOURCE - (end - start)
    left = max(first, start - max(room * 2 // 3, room - (last - end)))
    right = min(last, left + _WIDEST_SOURCE)
    before = ("…" if left > first else "") + printable(document.written(left, start)).lstrip()
    after = printable(document.written(end, right)).rstrip() + ("…" if right < last else "")
    return before, printable(document.written(start, end)), after


def summary(reports: Sequence[CheckedFile], advice: str = "") -> str:
    """A second line says how much is left undecided, and ends with the advice."""
    counts = Counter(finding.verdict for report in reports for finding in report)
    total = counts.total()
    files = f" in {len(reports)} files" if len(reports) != 1 else ""
    if not total:
        return f"No claims were found{files}."
    shown = (v for v in VERDICTS if counts[v] or v in ("verified", "wrong", "unchecked"))
    parts = [f"{counts[verdict]} {verdict}" for verdict in shown]
    suspects = sum(finding.code == "suspect" for report in reports for finding in report)
    parts += [f"of which {suspects} suspect"] * bool(suspects)
    line = f"{total} claim{'s' * (total != 1)}{files}: {', '.join(parts)}."
    if not (undecided := counts["given"] + counts["unchecked"]):
        return line
    # Rounding must say neither that none is left, nor that all are.
    share = min(max(round(100 * undecided / total), 1), 100 - (undecided < total))
    remark = f"Undecided (given or unchecked): {undecided} of {total} ({share}%). {advice}"
    return f"{line}\n{remark.rstrip()}"
