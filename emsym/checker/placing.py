"""Give a ruling its place in the file."""

from __future__ import annotations

from dataclasses import replace

from emsym.checker.claims import Claim, Reading
from emsym.checker.findings import Finding, Span
from emsym.checker.rulings import Ruling

_WIDEST_FINDING = 3


def finding_for(reading: Reading, claim: Claim, ruling: Ruling) -> Finding:
    span, place = claim.span, reading.document.place
    patch = ruling.patch
    if place(span[1] - 1).line - place(span[0]).line > _WIDEST_FINDING:
        on_left = patch is not None and patch.span[0] < claim.right.span[0]
        span = claim.left.span if on_left else (claim.chain.signs[claim.index].start, span[1])
        if patch and place(span[1] - 1).line - place(span[0]).line > _WIDEST_FINDING:
            span = patch.span
    elif patch and patch.span[0] < span[0]:
        span = claim.left.span
    return placed(
        reading, span, replace(ruling, focus=ruling.focus or (patch.span if patch else None))
    )


def placed(reading: Reading, span: Span, ruling: Ruling) -> Finding:
    document, patch = reading.document, ruling.patch
    span = reading.balanced(span)
    start, end = document.place(span[0]), document.place(max(span[1] - 1, span[0]))
    latex = document.quoted(*span)
    fix = (
        document.quoted(span[0], patch.span[0])
        + patch.text
        + document.quoted(patch.span[1], span[1])
        if patch
        else None
    )
    focus = ruling.focus if ruling.focus and span[0] <= ruling.focus[0] < span[1] else span
    where = start.line, start.column, end.line
    return Finding(
        *where,
        ruling.verdict,
        ruling.code,
        ruling.message,
        latex,
        fix,
        ruling.see,
        start.cell,
        span,
        focus,
        patch,
    )
