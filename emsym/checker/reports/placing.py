"""Give a verdict its place in the file."""

from __future__ import annotations

import re
from dataclasses import replace

from emsym.checker.claims.chains import Claim
from emsym.checker.repairs.patches import Patch
from emsym.checker.reports.findings import Finding
from emsym.checker.verdicts.decision import Label, Verdict
from emsym.checker.verdicts.evidence import Code
from emsym.documents import Document
from emsym.latex.tokens import ReadError, Span

_WIDEST_FINDING = 3


def finding_for(document: Document, claim: Claim, verdict: Verdict) -> Finding:
    def is_wide(span: Span) -> bool:
        return document.place(span[1] - 1).line - document.place(span[0]).line > _WIDEST_FINDING

    span, patch = claim.span, verdict.objection.patch() if verdict.objection else None
    on_the_left = patch is not None and patch.span[0] < claim.right.span[0]
    if is_wide(span):
        span = claim.left.span if on_the_left else (claim.chain.signs[claim.index].start, span[1])
        span = patch.span if patch and is_wide(span) else span
    elif patch and patch.span[0] < span[0]:
        span = claim.left.span
    if patch:
        span = min(span[0], patch.span[0]), max(span[1], patch.span[1])
    grounds = verdict.objection.rests_on if verdict.objection else verdict.rests_on
    spans = tuple(sorted(other.span for other in grounds if other is not claim))
    return replace(_placed(document, span, verdict, patch), _claim=claim.span, _rests_on=spans)


def unread_finding(document: Document, span: Span, error: ReadError) -> Finding:
    verdict = Verdict(Label.UNCHECKED, Code(error.code), str(error), focus=error.span)
    return _placed(document, span, verdict, None)


def _placed(document: Document, span: Span, verdict: Verdict, patch: Patch | None) -> Finding:
    span = start, end = _balanced(document.text, span)
    first, last = document.place(start), document.place(max(end - 1, start))
    fix = None
    if patch:
        before, after = document.quoted(start, patch.span[0]), document.quoted(patch.span[1], end)
        fix = before + patch.text + after
    focus = patch.span if patch else verdict.focus
    place, text = (first.line, first.column, last.line), document.quoted(start, end)
    message = verdict.message
    if document.converted == "Word":
        message = re.sub(r"\bline(?=s? \d)", "paragraph", message)
    said = verdict.label.value, verdict.code.value, message
    focus = focus if focus and start <= focus[0] < end else span
    patch = patch if verdict.label is Label.WRONG and not _is_escaped(document, span) else None
    finding = Finding(*place, *said, text, fix, verdict.see, first.cell, span, focus, patch)
    return replace(finding, context=document.locator(start) or None)


def _is_escaped(document: Document, span: Span) -> bool:
    """Markdown's escapes are undone for reading, so a patch made of that text would lose them."""
    written = document.written(*span)
    is_changed = written.count("\\") != document.text.count("\\", *span)
    return is_changed and any(escape in written for escape in ("\\_", "\\\\", "\\*"))


def _balanced(text: str, span: Span) -> Span:
    """The span, with the closing braces that its tokens leave outside."""
    start, end = span
    while text.count("{", start, end) > text.count("}", start, end):
        if not text.startswith(("}", " "), end):
            break
        end += 1
    return start, end
