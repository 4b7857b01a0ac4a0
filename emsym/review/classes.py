"""The review of a whole class, from its folder to the files in OUT."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from emsym.checker.laws.index import prepare
from emsym.checker.reports.page import place_of
from emsym.checker.running import collect_less
from emsym.checker.settings import settings_for
from emsym.documents.projects import real
from emsym.errors import EmsymError
from emsym.review import output, rendering, tables
from emsym.review.bundles import ClassSettings
from emsym.review.outcomes import Outcome, Status, Submission
from emsym.review.reviewer import Reviewer, out_of_time
from emsym.review.solution import Solution
from emsym.review.submissions import shown, submissions_in
from emsym.review.supervising import Loss, supervised

_CRASH = "the process that checked it ended, perhaps for lack of memory"


@dataclass(frozen=True)
class Review:
    folder: Path
    out: Path
    submissions: list[Submission]
    #: The entries of the folder that are no submissions, each with what it is.
    left_out: list[str]
    #: What is amiss in the solution.
    warnings: list[str]
    reviewer: Reviewer

    def outcomes(self, advance: Callable[[], None]) -> list[Outcome]:
        """`advance` is called as each submission ends."""
        prepare()  # Workers that are forked then share it.
        collect_less()
        found, seconds = {}, self.reviewer.seconds_on_the_clock
        with closing(supervised(self.reviewer, self.submissions, seconds)) as ending:
            for submission, result in ending:
                found[submission] = (
                    self._lost(submission, result) if isinstance(result, Loss) else result
                )
                advance()
        return [found[submission] for submission in self.submissions]

    def _lost(self, submission: Submission, loss: Loss) -> Outcome:
        if loss is Loss.HUNG:
            outcome = Outcome(submission, Status.OUT_OF_TIME, (out_of_time(self.reviewer.seconds),))
        else:
            outcome = Outcome(submission, Status.UNREADABLE, (_CRASH,))
        return rendering.with_page(outcome)

    def write(self, outcomes: list[Outcome]) -> None:
        expected, home = rendering.expected_of(self.reviewer.solution), self.reviewer.for_class.home
        remarks = [f"Not submissions: {', '.join(self.left_out)}."] * bool(self.left_out)
        remarks += [f"The settings in {home} apply to all, but for exclude."] * bool(home)
        title = shown(real(self.folder).name)
        pages = {outcome.submission.page: outcome.html for outcome in outcomes}
        pages[rendering.INDEX] = rendering.index(title, outcomes, expected, remarks + self.warnings)
        files = {name: page.encode(errors="replace") for name, page in pages.items()}
        files[tables.SUMMARY] = tables.summary(outcomes)
        if expected:
            files[tables.RESULTS] = tables.results(outcomes, expected)
        output.replace_review(self.out, files)


@contextmanager
def review_of(
    folder: Path, out: Path, solution: Path | None, seconds: float, laws: Sequence[Path] = ()
) -> Iterator[Review]:
    """All that can be refused is refused before any submission is checked."""
    others = _not_submissions(folder, out, solution) | {real(path): "your laws" for path in laws}
    submissions, left_out = submissions_in(folder, others)
    if not submissions:
        raise EmsymError(f"{folder} holds no submission")
    names = [rendering.INDEX, tables.SUMMARY, *[tables.RESULTS] * bool(solution)]
    output.require_free(out, names + [submission.page for submission in submissions])
    settings, home = settings_for(folder)
    if laws:
        from emsym.checker.law_index import learned

        settings = replace(settings, laws=learned(laws))
    with output.scratch_in(out) as scratch:
        reviewer = Reviewer(ClassSettings(settings, home), solution, scratch, seconds)
        if reviewer.solution and not reviewer.solution.results:
            raise EmsymError(f"{solution} states no result, such as $C = 59\\,\\mathrm{{pF}}$")
        warnings = _faults_of(reviewer.solution) if reviewer.solution else []
        yield Review(folder, out, submissions, left_out, warnings, reviewer)


def _not_submissions(folder: Path, out: Path, solution: Path | None) -> dict[Path, str]:
    home, target = real(folder), real(out)
    if target == home:
        raise EmsymError(f"OUT must not be DIR itself; try -o {folder / 'review'}")
    others = {home / "emsym.toml": "settings for the class", target: "the output"}
    if target.is_relative_to(home) and target.parent != home:
        top = folder / target.relative_to(home).parts[0]
        raise EmsymError(f"{out} lies within {top}, which would be a submission; use another OUT")
    if solution:
        others |= dict.fromkeys(
            (real(solution), real(solution.parent) / solution.name), "the solution"
        )
    return others


def _faults_of(solution: Solution) -> list[str]:
    faults = [warning for report in solution.reports for warning in report._document.warnings]
    for report in solution.reports:
        slips = (finding for finding in report if finding._shown_as in ("wrong", "suspect"))
        for slip in slips:
            place = f"{report.path}, {place_of(report._document, slip._focus[0])}"
            faults.append(
                f"the solution itself has a {slip._shown_as} claim in {place}: {slip.message}"
            )
    for result in solution.unread:
        document = result.examination.document
        place = f"{document.path}, {place_of(document, result.last.claim.span[0])}"
        faults.append(f"the solution's result in {place} cannot be read, and is not compared")
    return faults
