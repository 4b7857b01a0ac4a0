"""The pages, the index and the terminal's summary of a review."""

from __future__ import annotations

import base64
import hashlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from jinja2 import ChoiceLoader, Environment, PackageLoader
from markupsafe import Markup

from emsym.checker.reports.html.maths import typeset
from emsym.checker.reports.page import Sheet, safe, templates
from emsym.checker.reports.report import Report
from emsym.checker.reports.text import printable, summary
from emsym.review.outcomes import COUNTED, Agreement, Outcome, Status
from emsym.review.results import Result
from emsym.review.slips import shared
from emsym.review.solution import Solution

INDEX = "index.html"


class Expected(NamedTuple):
    """One result of the solution, as it is shown."""

    problem: str
    latex: str
    html: Markup


def written(result: Result) -> tuple[str, Markup]:
    """The quantity and its last form, in LaTeX and typeset."""
    side = result.last.side
    sign = "=" if result.last.claim.sign != "≈" else r"\approx"
    latex = f"{result.latex(result.name)} {sign} {result.latex(side)}"
    return latex, safe(typeset(latex, side.source.macros))


@lru_cache(maxsize=1)
def expected_of(solution: Solution | None) -> list[Expected]:
    return [Expected(str(r.address), *written(r)) for r in solution.results] if solution else []


@cache
def _templates() -> Environment:
    checker = templates()
    assert checker.loader
    return checker.overlay(loader=ChoiceLoader([PackageLoader(__package__), checker.loader]))


def with_page(
    outcome: Outcome,
    reports: Sequence[Report] = (),
    sheets: Sequence[Sheet] = (),
    *,
    declared: Sequence[str] = (),
    passed: Sequence[str] = (),
    expected: Sequence[Expected] = (),
) -> Outcome:
    page = _templates().get_template("submission.html.j2")
    html = page.render(
        outcome=outcome,
        title=outcome.submission.name,
        sheets=sheets,
        counts=Counter(outcome.counts),
        summary=summary(reports) if any(reports) else "",
        problems=outcome.reasons,
        declared=declared,
        passed=passed,
        compared=list(zip(expected, outcome.comparisons, strict=False)),
    )
    return replace(outcome, html=html)


def index(
    title: str, outcomes: Sequence[Outcome], expected: Sequence[Expected], remarks: Sequence[str]
) -> str:
    script = _templates().get_template("sorting.js.j2").render()
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    page = _templates().get_template("index.html.j2")
    return page.render(
        title=title,
        outcomes=outcomes,
        headline=headline(outcomes),
        shared=shared(outcomes),
        expected=expected,
        remarks=remarks,
        script=Markup(script),
        digest=digest,
        COUNTED=COUNTED,
        Agreement=Agreement,
    )


def headline(outcomes: Sequence[Outcome]) -> str:
    statuses = Counter(outcome.status for outcome in outcomes)
    listed = ", ".join(f"{statuses[status]} {status}" for status in Status if statuses[status])
    counts = sum((Counter(outcome.counts) for outcome in outcomes), Counter[str]())
    lines = [f"{len(outcomes)} submission{'s' * (len(outcomes) != 1)}: {listed}."]
    if total := counts.total():
        verdicts = ", ".join(f"{counts[verdict]} {verdict}" for verdict in COUNTED)
        undecided = counts["suspect"] + counts["given"] + counts["unchecked"]
        lines += [f"{total} claim{'s' * (total != 1)}: {verdicts}."]
        lines += [f"Undecided (suspect, given or unchecked): {undecided} of {total}."]
    return "\n".join(lines)


def as_text(outcomes: Sequence[Outcome], left_out: Sequence[str], out: Path) -> str:
    lines = []
    for outcome in outcomes:
        name = outcome.submission.name
        if outcome.status is not Status.CHECKED:
            more = f" (and {len(outcome.reasons) - 1} more)" * (len(outcome.reasons) > 1)
            lines.append(f"{name}: {outcome.status}: {''.join(outcome.reasons[:1])}{more}")
        if outcome.overruled:
            lines.append(f"{name}: it asks for parts to be left out; they were checked anyway")
    lines += [f"Not submissions: {', '.join(left_out)}"] * bool(left_out)
    lines += [*headline(outcomes).split("\n"), f"Open {out / INDEX}"]
    return "\n".join(map(printable, lines))
