"""Findings as diagnostics, quick fixes and hovers."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator

from lsprotocol import types

from emsym.checker.claims.terms import shown
from emsym.checker.reports.findings import Finding
from emsym.checker.reports.letters import Meaning
from emsym.checker.reports.text import printable
from emsym.latex.tokens import Span
from emsym.lsp.checking import Checked

_Severity = types.DiagnosticSeverity
_SEVERITIES = {"wrong": _Severity.Error, "suspect": _Severity.Warning}
_SEVERITIES |= {"inherited": _Severity.Information}
#: A formula that cannot be read is a hint, since one that is half typed cannot be.
_UNREAD = ("syntax", "unknown-command")
_SOURCE = "emsym"


def diagnostics(checked: Checked) -> list[types.Diagnostic]:
    found = (_diagnostic(checked, finding) for finding in checked.findings)
    return [*(_remark(checked, remark) for remark in checked.remarks), *filter(None, found)]


def _remark(checked: Checked, remark: str) -> types.Diagnostic:
    path = checked.survey.document.path if checked.survey else ""
    placed = re.match(rf"{re.escape(path)}:(\d+): ", remark)
    line, message = (int(placed[1]) - 1, remark[placed.end() :]) if placed else (0, remark)
    start = checked.buffer.offset(types.Position(line, 0))
    end = checked.buffer.offset(types.Position(line, len(checked.buffer.text)))
    where = types.Range(checked.buffer.position(start), checked.buffer.position(end))
    return types.Diagnostic(where, printable(message), _Severity.Warning, "file", source=_SOURCE)


def _diagnostic(checked: Checked, finding: Finding) -> types.Diagnostic | None:
    severity = _Severity.Hint if finding.code in _UNREAD else _SEVERITIES.get(finding._shown_as)
    if severity is None:
        return None
    related = [
        types.DiagnosticRelatedInformation(
            types.Location(checked.buffer.uri, _range(checked, span)), "it rests on this"
        )
        for span in finding._rests_on
    ]
    return types.Diagnostic(
        _range(checked, finding._span),
        printable(finding.message),
        severity,
        finding.code,
        source=_SOURCE,
        related_information=related or None,
    )


def _in_source(checked: Checked, span: Span) -> Span:
    assert checked.survey
    document, (start, end) = checked.survey.document, span
    first = document.origin(start)
    if document.converted:  # Its last character stands for the end of what it came from.
        return first, max(document.origin(max(end - 1, start)) + 1, first)
    return first, document.origin(end)


def _range(checked: Checked, span: Span) -> types.Range:
    return types.Range(*map(checked.buffer.position, _in_source(checked, span)))


def _at(checked: Checked, start: int, end: int) -> list[Finding]:
    spans = ((finding, _in_source(checked, finding._span)) for finding in checked.findings)
    return [finding for finding, (first, last) in spans if first <= end and start <= last]


def quick_fixes(checked: Checked, where: types.Range) -> Iterator[types.CodeAction]:
    """Neovim asks at the cursor, so a fix is offered anywhere in the lines of its finding."""
    buffer = checked.buffer
    start = buffer.offset(types.Position(where.start.line, 0))
    end = buffer.offset(types.Position(where.end.line, len(buffer.text)))
    for finding in _at(checked, start, end):
        if finding.fix is not None and (edit := _edit(checked, finding, finding.fix)):
            is_sure, fix = finding.verdict == "wrong", printable(" ".join(finding.fix.split()))
            yield types.CodeAction(
                f"{'Change' if is_sure else 'Perhaps change'} to {fix}",
                types.CodeActionKind.QuickFix,
                list(filter(None, [_diagnostic(checked, finding)])),
                is_preferred=is_sure,
                edit=types.WorkspaceEdit({buffer.uri: [edit]}),
            )


def _edit(checked: Checked, finding: Finding, fix: str) -> types.TextEdit | None:
    """Only the part that changes, and only where the checker read the author's own characters."""
    assert checked.survey
    document, (start, end), focus = checked.survey.document, finding._span, finding._focus
    before, after = document.quoted(start, focus[0]), document.quoted(focus[1], end)
    is_as_typed = document.written(start, end).count("\\") == document.text.count("\\", start, end)
    if not (document.patchable and is_as_typed):
        return None
    if not (fix.startswith(before) and fix.endswith(after)):
        return None
    text = fix[len(before) : len(fix) - len(after)]
    text = json.dumps(text, ensure_ascii=False)[1:-1] if document.cells else text
    return types.TextEdit(_range(checked, focus), text)


def hover(checked: Checked, position: types.Position) -> types.Hover | None:
    """The letter under the cursor, and the verdict of each claim that has that place."""
    offset = checked.buffer.offset(position)
    findings = _at(checked, offset, offset)
    parts = [*map(_about_letter, _letters_at(checked, offset, findings)), *map(_about, findings)]
    if not parts:
        return None
    return types.Hover(types.MarkupContent(types.MarkupKind.Markdown, "\n\n---\n\n".join(parts)))


def _letters_at(checked: Checked, offset: int, findings: list[Finding]) -> list[Meaning]:
    survey, spans = checked.survey, {finding._claim for finding in findings}
    if survey is None or not findings:
        return []
    claims = [claim for claim in survey.readings if claim.span in spans]
    nodes = [node for claim in claims for node in claim.nodes if node.kind == "letter"]
    if not survey.document.converted:  # There, a place is known only to the nearest sign.
        nodes = [n for n in nodes if offset in range(*_in_source(checked, n.span))]
        # A macro may stand for several letters, and a letter may have another in its exponent.
        least = min((node.end - node.start for node in nodes), default=0)
        nodes = [node for node in nodes if node.end - node.start == least]
    names = {shown(survey.alphabet.normal(node.letter)) for node in nodes}
    found = (m for m in checked.letters if m.letter in names and not spans.isdisjoint(m.spans))
    return list(found) if names else []


def _about_letter(meaning: Meaning) -> str:
    lines = [f"**{_plain(meaning.letter)}**: {_plain(meaning.sense)}"]
    lines += [f"Why: {_plain(meaning.reason)}"]
    lines += [f"To say otherwise: {_code(meaning.directive)}"] * bool(meaning.directive)
    return "\n\n".join(lines)


def _about(finding: Finding) -> str:
    code = "" if finding.code == "suspect" else f" ({finding.code})"
    lines = [_code(finding.latex), f"**{finding._shown_as}**{code}: {_plain(finding.message)}"]
    lines += [f"Fix: {_code(finding.fix)}"] if finding.fix else []
    lines += [f"See: {_code(f'emsym show {finding.see}')}"] if finding.see else []
    return "\n\n".join(lines)


def _plain(text: str) -> str:
    """A document's text stays text. An underscore within a word is no markup, and reads better."""
    return re.sub(r"[\\`*\[\]<>&$~]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", printable(text))


def _code(text: str) -> str:
    text = printable(" ".join(text.split()))
    ticks = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{ticks} {text} {ticks}" if "`" in text else f"`{text}`"
