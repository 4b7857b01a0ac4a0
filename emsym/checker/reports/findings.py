"""What the checker says about each claim."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from emsym.checker.repairs.patches import Patch
from emsym.documents import Document
from emsym.latex.tokens import Span

VERDICTS = ("verified", "wrong", "inherited", "given", "unchecked")


@dataclass(frozen=True)
class Finding:
    """One claim and its verdict. Lines and columns count from 1 in the physical file."""

    line: int
    column: int
    end_line: int
    verdict: str
    code: str
    message: str
    latex: str
    #: The claim as it should read, in the author's notation.
    fix: str | None = None
    #: The derivation that shows it, for `emsym show`.
    see: str | None = None
    cell: int | None = None
    _span: Span = field(default=(0, 0), repr=False, compare=False)
    _focus: Span = field(default=(0, 0), repr=False, compare=False)
    _patch: Patch | None = field(default=None, repr=False, compare=False)
    #: The span of its claim, and of each claim that it follows from or was tested against.
    _claim: Span | None = field(default=None, repr=False, compare=False)
    _rests_on: tuple[Span, ...] = field(default=(), repr=False, compare=False)
    #: For Word, the paragraph with its first words, and for Typst the line as it is typed.
    context: str | None = field(default=None, kw_only=True)

    @property
    def _shown_as(self) -> str:
        """A suspect finding is unchecked to programs, and a warning to people."""
        return "suspect" if self.code == "suspect" else self.verdict

    def to_dict(self) -> dict[str, Any]:
        names = ("line", "column", "end_line", "verdict", "code", "message", "latex", "fix")
        optional = ("see", "cell", "context")
        extras = {name: getattr(self, name) for name in optional if getattr(self, name)}
        return {name: getattr(self, name) for name in names} | extras


@dataclass(frozen=True)
class CheckedFile:
    """The findings of one document, in order."""

    path: str
    findings: tuple[Finding, ...]
    _document: Document = field(repr=False, compare=False)
    #: The macros of its project's settings.
    _macros: str = field(default="", repr=False, compare=False)

    def __iter__(self) -> Iterator[Finding]:
        return iter(self.findings)

    def __len__(self) -> int:
        return len(self.findings)

    def __getitem__(self, index: int) -> Finding:
        return self.findings[index]

    @property
    def wrong(self) -> tuple[Finding, ...]:
        return tuple(finding for finding in self if finding.verdict == "wrong")

    @property
    def counts(self) -> dict[str, int]:
        counted = Counter(finding.verdict for finding in self)
        return {verdict: counted[verdict] for verdict in VERDICTS}

    def to_dict(self) -> dict[str, Any]:
        return {"path": self.path, "findings": [finding.to_dict() for finding in self]}
