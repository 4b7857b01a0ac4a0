"""emsym review"""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Annotated

import typer

from emsym.cli.progress import progress_bar
from emsym.errors import EmsymError

_LONGEST_LIMIT = 86_400


def register(app: typer.Typer) -> None:
    app.command()(review)


def review(
    folder: Annotated[
        Path,
        typer.Argument(
            help="Each file, folder or zip in it is one submission.",
            metavar="DIR",
            show_default=False,
        ),
    ],
    out: Annotated[
        Path,
        typer.Option(
            "-o",
            "--output",
            help="The folder for index.html, a page each, and summary.csv.",
            metavar="OUT",
            show_default=False,
        ),
    ],
    solution: Annotated[
        Path | None,
        typer.Option(help="Your solution, to compare each one's results with.", metavar="FILE"),
    ] = None,
    laws: Annotated[
        list[Path] | None,
        typer.Option(help="Run your own derivations, and take them as laws.", metavar="FILE.py"),
    ] = None,
    time_limit: Annotated[
        float, typer.Option(help="The processor time for each submission.", metavar="SECONDS")
    ] = 30,
) -> None:
    """Check the submissions of a class, each apart from the others. It gives no grade."""
    if not 0 < time_limit <= _LONGEST_LIMIT:
        raise EmsymError(f"--time-limit must be above 0 and at most {_LONGEST_LIMIT} seconds")

    from emsym.checker.reports.text import printable
    from emsym.review.classes import review_of
    from emsym.review.rendering import as_text

    try:
        with review_of(folder, out, solution, time_limit, laws or []) as run:
            for warning in run.warnings:
                print(f"emsym: warning: {printable(warning)}", file=sys.stderr)
            with progress_bar("Reviewing", len(run.submissions), counted=True) as advance:
                outcomes = run.outcomes(lambda: advance(1))
            run.write(outcomes)
    except EmsymError as error:
        raise EmsymError(printable(str(error))) from None
    print(as_text(outcomes, run.left_out, out))
