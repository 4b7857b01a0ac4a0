"""emsym check"""

from __future__ import annotations

import gc
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from emsym.errors import EmsymError

if TYPE_CHECKING:
    from emsym.checker import Report
    from emsym.documents import Document

SOMETHING_IS_WRONG = 1
_OBJECTS_BETWEEN_COLLECTIONS = 20_000
Refuse = Callable[[EmsymError], None]


def register(app: typer.Typer) -> None:
    app.command()(check)


def check(
    paths: Annotated[
        list[str] | None,
        typer.Argument(
            help="LaTeX, Markdown, rst or notebook files, folders, or - for standard input.",
            metavar="FILE|DIR|-",
            show_default=False,
        ),
    ] = None,
    formulas: Annotated[
        list[str] | None,
        typer.Option("-e", "--expression", help="One formula in LaTeX.", metavar="LATEX"),
    ] = None,
    laws: Annotated[
        list[Path] | None,
        typer.Option(
            "--laws", help="Run your own derivations, and take them as laws.", metavar="FILE.py"
        ),
    ] = None,
    verbose: Annotated[bool, typer.Option("--verbose", "-v", help="Show every verdict.")] = False,
    json: Annotated[bool, typer.Option("--json", help="Print every finding as JSON.")] = False,
    diff: Annotated[bool, typer.Option("--diff", help="Print the fixes as a patch.")] = False,
    github: Annotated[
        bool, typer.Option("--github", help="Print annotations for GitHub Actions.")
    ] = False,
    html: Annotated[
        bool, typer.Option("--html", help="Print a page of the formulas, coloured by verdict.")
    ] = False,
) -> None:
    """Check the formulas in documents. The exit status is 1 if one is wrong."""
    if json + diff + github + html > 1:
        raise EmsymError("choose one of --json, --diff, --github and --html")
    if not (paths or formulas):
        raise EmsymError("give a file, a folder, - for standard input, or -e and a formula")
    refusals: list[EmsymError] = []
    documents = _documents(paths or [], formulas or [], refusals.append)
    reports = _checked(documents, refusals.append, _learned(laws) if laws else ())

    from emsym.checker.reports import machine, page, text

    warnings = [warning for report in reports for warning in report._document.warnings]
    for warning in warnings + (machine.diff_warnings(reports) if diff else []):
        print(f"emsym: warning: {text.printable(warning)}", file=sys.stderr)
    if json:
        print(machine.as_json(reports))
    elif diff or html or github:
        if diff:
            output = machine.as_diff(reports, exact=not sys.stdout.isatty())
        else:
            render = page.as_page if html else machine.as_annotations
            output = render(reports).encode(errors="replace")
        sys.stdout.buffer.write(output)
        print(text.summary(reports), file=sys.stderr)
    elif reports or not refusals:
        _show(reports, verbose=verbose or not paths)
    if refusals:
        sys.stdout.flush()
        raise EmsymError("\nemsym: error: ".join(text.printable(str(r)) for r in refusals))
    if any(report.wrong for report in reports):
        raise typer.Exit(SOMETHING_IS_WRONG)


def _documents(paths: list[str], formulas: list[str], refuse: Refuse) -> list[Document]:
    from emsym.documents import DocumentError, from_text, gather
    from emsym.documents.files import from_stream

    def unless_excluded(path: Path, error: DocumentError) -> None:
        from emsym.checker.running import is_excluded

        if not is_excluded(path):
            refuse(error)

    documents = gather([Path(path) for path in paths if path != "-"], unless_excluded)
    if "-" in paths:
        try:
            documents.append(from_stream(sys.stdin.buffer, "<stdin>"))
        except DocumentError as error:
            refuse(error)
    return documents + [
        from_text(latex, "<formula>", None if "$" in latex else "formula") for latex in formulas
    ]


def _learned(modules: list[Path]) -> tuple[str, ...]:
    from emsym.checker.law_index import learned

    return learned(modules)


def _checked(documents: list[Document], refuse: Refuse, laws: tuple[str, ...]) -> list[Report]:
    from emsym.checker.running import check_documents

    # The checker makes many small objects and few cycles, and the imports never go away.
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    total = sum(len(document.formulas) for document in documents)
    if total < 60 or not sys.stderr.isatty():
        return check_documents(documents, lambda done: None, refuse, laws)

    from rich.console import Console
    from rich.progress import Progress

    # It is redrawn from this thread, since a second one would not survive the start of workers.
    with Progress(console=Console(stderr=True), transient=True, auto_refresh=False) as progress:
        task = progress.add_task("Checking", total=total)
        return check_documents(
            documents, lambda done: progress.update(task, advance=done, refresh=True), refuse, laws
        )


def _show(reports: list[Report], *, verbose: bool) -> None:
    from rich.console import Console

    from emsym.checker.reports.text import as_text

    Console(soft_wrap=True, highlight=False).print(as_text(reports, verbose=verbose))
