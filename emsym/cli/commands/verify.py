"""`emsym verify`: compare the printed formulas with the derived ones."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Annotated, Any

import typer

from emsym.cli.arguments import Names

if TYPE_CHECKING:
    from emsym.proof.verification import Comparison


def register(app: typer.Typer) -> None:
    app.command()(verify)


def verify(
    names: Names = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print every comparison as JSON.")
    ] = False,
) -> None:
    """Compare the formulas that the notes print with the derived ones, and list the errata."""
    from emsym.book.contents import HEADINGS, erratum
    from emsym.cli import course
    from emsym.cli.plain_text import erratum_text

    selection = course.select(names or [])
    with course.pool_for(selection) as pool:
        found = course.run(selection, compare=True, pool=pool)
    comparisons = found.all_comparisons()
    if as_json:
        print(json.dumps({"version": 1, "formulas": list(map(_row, comparisons))}, indent=1))
        return
    errata = [erratum(c, found.results[c.result]) for c in comparisons if c.status != "agrees"]
    for item in sorted(errata, key=lambda item: list(HEADINGS.values()).index(item.heading)):
        print(f"{erratum_text(item)}\n  see: emsym show {item.result}\n")
    print(course.tally(found))


def _row(comparison: Comparison) -> dict[str, Any]:
    fields = ("result", "source", "reference", "printed", "derived", "status", "cause", "reason")
    witness = str(comparison.witness) if comparison.witness else None
    return {name: getattr(comparison, name) for name in fields} | {"witness": witness}
