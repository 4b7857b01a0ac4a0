"""What the review of one submission hands back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

#: The columns of summary.csv after `claims`. Each claim is in exactly one.
COUNTED = ("verified", "wrong", "suspect", "inherited", "given", "unchecked")


class Status(StrEnum):
    CHECKED = "checked"
    #: Some of its files could not be read, or may hold work in a form that emsym does not read.
    PARTLY_CHECKED = "partly checked"
    NO_CLAIMS = "no claims"
    EMPTY = "empty"
    SCAN = "scan"
    UNREADABLE = "unreadable"
    OUT_OF_TIME = "out of time"


class Agreement(StrEnum):
    AGREES = "agrees"
    DIFFERS = "differs"
    NOT_FOUND = "not found"


class Judgement(NamedTuple):
    agreement: Agreement
    remark: str


def not_found(reason: str) -> Judgement:
    return Judgement(Agreement.NOT_FOUND, reason)


@dataclass(frozen=True)
class Submission:
    path: Path
    #: Its name in DIR, with any character that cannot be shown written as an escape.
    name: str
    #: The name of its page in OUT.
    page: str


@dataclass(frozen=True)
class Slip:
    """A wrong or suspect claim. Equal keys mean the same slip, however it is spelled."""

    key: str
    verdict: str
    #: The number of the claim on the submission's page.
    number: int
    message: str
    #: The claim and its fix, as markup.
    claim: str
    fix: str


@dataclass(frozen=True)
class Comparison:
    """One result of the solution, and what a submission has for it."""

    agreement: Agreement
    remark: str
    #: The submission's result: as written, as markup, and the number of its claim, or 0.
    latex: str = ""
    html: str = ""
    number: int = 0


@dataclass(frozen=True)
class Outcome:
    submission: Submission
    status: Status
    #: Why it was not checked, or not in full.
    reasons: tuple[str, ...] = ()
    counts: Mapping[str, int] = field(default_factory=dict)
    #: Each `exclude`, `off` and `ignore` that was not obeyed.
    overruled: tuple[str, ...] = ()
    slips: tuple[Slip, ...] = ()
    #: One for each result of the solution, or none if there was nothing to compare.
    comparisons: tuple[Comparison, ...] = ()
    html: str = ""

    @property
    def claims(self) -> int:
        return sum(self.counts.values())

    def tally(self, agreement: Agreement) -> int:
        return sum(comparison.agreement is agreement for comparison in self.comparisons)
