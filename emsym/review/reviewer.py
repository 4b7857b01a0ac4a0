"""Review one submission: check it, compare it with the solution, and set its page."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from emsym.checker.pipeline.examination import Examination
from emsym.checker.reports.page import Note, Sheet, sheets_of
from emsym.checker.reports.placing import finding_for
from emsym.checker.reports.report import Report
from emsym.checker.running import reported, surveyed
from emsym.checker.settings import settings_of
from emsym.checker.verdicts.decision import Label, Verdict
from emsym.checker.verdicts.evidence import Code
from emsym.documents import DocumentError, gather
from emsym.documents.limits import OutOfTimeError, TimeLimitError, time_limit
from emsym.latex.tokens import Span
from emsym.review import rendering, slips
from emsym.review.bundles import Bundle, ClassSettings, bundle_of
from emsym.review.outcomes import Comparison, Outcome, Slip, Status, Submission
from emsym.review.solution import Match, Solution
from emsym.review.submissions import shown

_NOT_REACHED = Verdict(Label.UNCHECKED, Code.TIMEOUT, "the time for this submission ran out")
_NOTHING_TO_CHECK = {
    Status.SCAN: "it has pictures, and no typed equation",
    Status.NO_CLAIMS: "it has text, but no equation or inequality",
    Status.EMPTY: "it has no text",
}
#: For what follows the check, however short the limit on that.
_LEAST_SECONDS = 10


@dataclass
class _Progress:
    """What has been done, which is kept if the time runs out."""

    bundle: Bundle = field(default_factory=Bundle)
    examinations: list[Examination] = field(default_factory=list)
    reports: list[Report] = field(default_factory=list)


@dataclass
class Reviewer:
    """What is the same for every submission. Each worker has a copy."""

    for_class: ClassSettings
    solution_path: Path | None
    scratch: Path
    seconds: float

    def __getstate__(self) -> dict[str, Any]:
        """A worker that is not forked reads the solution for itself."""
        return {name: value for name, value in vars(self).items() if name != "solution"}

    @property
    def seconds_on_the_clock(self) -> float:
        """After this, a worker that no limit on its processor time has stopped is killed."""
        return 3 * self.seconds + 3 * _LEAST_SECONDS

    @cached_property
    def solution(self) -> Solution | None:
        if self.solution_path is None:
            return None
        examinations = []
        for document in gather([self.solution_path], scratch=self.scratch):
            settings, home = settings_of(document)
            settings = (
                replace(settings, laws=self.for_class.settings.laws)
                if home
                else self.for_class.settings
            )
            examinations.append(surveyed(document, settings))
        return Solution(examinations, [reported(examination) for examination in examinations])

    def __call__(self, submission: Submission) -> Outcome:
        try:
            return self._reviewed(submission)
        except Exception as error:  # One submission must not cost the others their pages.
            reason = f"a fault in emsym: {error!r}"
            return rendering.with_page(Outcome(submission, Status.UNREADABLE, (reason,)))

    def _reviewed(self, submission: Submission) -> Outcome:
        solution, done = self.solution, _Progress()
        try:
            with time_limit(self.seconds, "checking it"):
                self._check(submission, done)
        except TimeLimitError:
            done.bundle.refusals.append(OutOfTimeError(out_of_time(self.seconds)))
        outcome = _outcome(submission, done)
        try:
            with time_limit(max(self.seconds, _LEAST_SECONDS), "making its page"):
                return _completed(outcome, done, solution)
        except TimeLimitError as error:
            reasons = (*outcome.reasons, str(error))
            late = replace(outcome, status=Status.OUT_OF_TIME, reasons=reasons)
            return rendering.with_page(late)

    def _check(self, submission: Submission, done: _Progress) -> None:
        done.bundle = bundle_of(submission.path, self.for_class, self.scratch)
        for job in done.bundle.jobs:
            try:
                done.examinations.append(surveyed(*job))
                done.reports.append(reported(done.examinations[-1]))
            except DocumentError as error:
                del done.examinations[len(done.reports) :]
                done.bundle.refusals.append(error)


def out_of_time(seconds: float) -> str:
    return f"it was stopped at the limit of {seconds:g} s; --time-limit allows more"


def _partial_report(examination: Examination) -> Report:
    document, verdicts = examination.document, examination.verdicts
    claims = examination.survey.claims
    findings = [finding_for(document, c, verdicts.get(c, _NOT_REACHED)) for c in claims]
    findings.sort(key=lambda finding: finding._span)
    return Report(document.path, tuple(findings), document, examination.settings.macros)


def _without_class_folder(submission: Submission, text: str) -> str:
    """Without the path of the class's folder, which is no business of a page's reader."""
    prefix = str(submission.path).removesuffix(submission.path.name)
    return shown(text.replace(prefix + submission.path.name, submission.path.name))


def _outcome(submission: Submission, done: _Progress) -> Outcome:
    bundle = done.bundle
    done.reports += map(_partial_report, done.examinations[len(done.reports) :])
    counts = Counter(finding._shown_as for report in done.reports for finding in report)
    status = bundle.status(counts.total())
    reasons = [str(error) for error in bundle.refusals]
    if bundle.jobs:
        reasons += [file.reason for file in bundle.unread_work] + bundle.unread_parts
    if not reasons and status in _NOTHING_TO_CHECK:
        reasons = [_NOTHING_TO_CHECK[status]]
    if status is Status.OUT_OF_TIME:
        reached = {report.path for report in done.reports}
        reasons += [f"{d.path} was not checked" for d, _ in bundle.jobs if d.path not in reached]
    said, overruled = (
        tuple(dict.fromkeys(_without_class_folder(submission, text) for text in texts))
        for texts in (reasons, bundle.overruled)
    )
    return Outcome(submission, status, said, counts, overruled)


def _completed(outcome: Outcome, done: _Progress, solution: Solution | None) -> Outcome:
    """With its slips, its comparisons and its page."""
    submission, bundle, sheets = outcome.submission, done.bundle, sheets_of(done.reports)
    notes = {
        examination: {note.finding._claim: note for note in sheet.notes}
        for examination, sheet in zip(done.examinations, sheets, strict=True)
    }
    found = (slip for examination in notes for slip in _slips(examination, notes[examination]))
    outcome = replace(outcome, slips=tuple(found))
    if solution and outcome.claims and outcome.status is not Status.OUT_OF_TIME:
        matches = solution.matches(done.examinations)
        outcome = replace(outcome, comparisons=tuple(_comparison(m, notes) for m in matches))
    named = set(bundle.unread_work if bundle.jobs else ())
    others = [file.reason for file in bundle.passed if file not in named]
    return rendering.with_page(
        outcome,
        done.reports,
        [_with_relative_paths(submission, sheet) for sheet in sheets],
        declared=[
            _without_class_folder(submission, text) for text in dict.fromkeys(bundle.declared)
        ],
        passed=[_without_class_folder(submission, text) for text in others],
        expected=rendering.expected_of(solution),
    )


def _with_relative_paths(submission: Submission, sheet: Sheet) -> Sheet:
    warnings = [_without_class_folder(submission, warning) for warning in sheet.warnings]
    path = _without_class_folder(submission, sheet.path).replace(os.sep, "/")
    return replace(sheet, path=path, warnings=warnings)


def _slips(examination: Examination, notes: dict[Span | None, Note]) -> Iterator[Slip]:
    for claim, verdict in examination.verdicts.items():
        if verdict.objection and (note := notes.get(claim.span)):
            patch = verdict.objection.patch()
            in_the_result = patch is None or patch.span[0] >= claim.right.span[0]
            if key := slips.key_of(examination.survey, claim, in_the_result=in_the_result):
                yield Slip(
                    key, note.verdict, note.number, note.finding.message, note.claim, note.fix
                )


def _comparison(match: Match, notes: dict[Examination, dict[Span | None, Note]]) -> Comparison:
    if (found := match.found) is None:
        return Comparison(*match.judgement)
    number = notes[found.examination][found.last.claim.span].number
    return Comparison(*match.judgement, *rendering.written(found), number)
