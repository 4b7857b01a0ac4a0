"""Findings for programs: JSON, GitHub annotations and a patch."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from pathlib import PurePath

from emsym.checker.reports.diff import as_diff, diff_warnings
from emsym.checker.reports.findings import CheckedFile
from emsym.checker.reports.text import label_of, printable

__all__ = ["as_annotations", "as_diff", "as_json", "diff_warnings"]

_LEVELS = {"wrong": "error", "suspect": "warning", "inherited": "notice"}


def as_json(reports: Sequence[CheckedFile]) -> str:
    return json.dumps({"version": 1, "files": [report.to_dict() for report in reports]}, indent=1)


def as_annotations(reports: Sequence[CheckedFile]) -> str:
    """Workflow commands, which GitHub shows beside the lines of a pull request."""

    def escaped(text: str, special: str = "") -> str:
        text = "\n".join(map(printable, text.split("\n")))
        return re.sub(f"[%\n{special}]", lambda match: f"%{ord(match.group()):02X}", text)

    lines = []
    for report in reports:
        name = PurePath(report.path).as_posix()
        for finding in (finding for finding in report if finding._shown_as in _LEVELS):
            place = {"file": name, "line": finding.line, "endLine": finding.end_line}
            place |= {"col": finding.column} if finding.line == finding.end_line else {}
            place["title"] = f"emsym: {label_of(finding)} [{finding.code}]"
            properties = ",".join(f"{key}={escaped(str(place[key]), ':,')}" for key in place)
            message = finding.message + (f"\nfix: {finding.fix}" if finding.fix else "")
            lines.append(f"::{_LEVELS[finding._shown_as]} {properties}::{escaped(message)}\n")
    return "".join(lines)
