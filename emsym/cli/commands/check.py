"""emsym check"""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from emsym.cli.ascii import as_printed
from emsym.cli.progress import progress_bar
from emsym.errors import EmsymError

if TYPE_CHECKING:
    from emsym.checker import Report
    from emsym.checker.running import Job
    from emsym.documents.folders import PassedOver

SOMETHING_IS_WRONG = 1
#: In formulas.
_WORTH_A_BAR = 60
Refuse = Callable[[EmsymError], None]


def register(app: typer.Typer) -> None:
    app.command()(check)


def check(
    paths: Annotated[
        list[str] | None,
        typer.Argument(
            help="LaTeX, Markdown, rst, notebook, Word or Typst files, zips of them, folders, "
            "or - for standard input.",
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
        bool, typer.Option("--html", help="Print a page of the document, with each claim marked.")
    ] = False,
    letters: Annotated[
        bool, typer.Option("--letters", help="List what each letter is taken to mean, and why.")
    ] = False,
) -> None:
    """Check the formulas in documents. The exit status is 1 if one is wrong."""
    flags = {"json": json, "diff": diff, "github": github, "html": html, "letters": letters}
    form, *others = [name for name, is_given in flags.items() if is_given] or ["text"]
    if others:
        raise EmsymError("choose one of --json, --diff, --github, --html and --letters")
    if not (paths or formulas):
        raise EmsymError("give a file, a folder, - for standard input, or -e and a formula")

    from emsym.checker.reports.omissions import omissions
    from emsym.checker.reports.text import printable, summary

    refusals: list[EmsymError] = []
    jobs, passed = _jobs(paths or [], formulas or [], refusals.append)
    if laws:
        from emsym.checker.law_index import learned

        rows = learned(laws)
        jobs = [(document, replace(settings, laws=rows)) for document, settings in jobs]
    reports = [] if letters else _checked(jobs, refusals.append)
    lists = _letters(jobs, refusals.append) if letters else ""
    _warn(warning for document, _ in jobs for warning in document.warnings)
    skipped = omissions(passed, every=verbose)
    if form in ("text", "letters") and not (reports or lists) and refusals:
        sys.stderr.writelines(f"{line}\n" for line in skipped)
    elif form == "text":
        _show(reports, skipped, verbose=verbose or not paths)
    elif form == "letters":
        print(lists, *skipped, sep="\n")
    else:
        sys.stdout.buffer.write(_for_programs(form, reports, [*map(str, refusals), *skipped]))
        remarks = [*skipped, *[summary(reports)] * (form != "json")]
        sys.stderr.writelines(f"{line}\n" for line in remarks)
    if refusals:
        sys.stdout.flush()
        raise EmsymError("\nemsym: error: ".join(printable(str(r)) for r in refusals))
    if any(report.wrong for report in reports):
        raise typer.Exit(SOMETHING_IS_WRONG)


def _jobs(
    paths: list[str], formulas: list[str], refuse: Refuse
) -> tuple[list[Job], list[PassedOver]]:
    """The documents with their settings, and the files that are not to be checked."""
    from emsym.checker.running import is_excluded, with_settings
    from emsym.documents import DocumentError, from_text, gather
    from emsym.documents.files import from_stream
    from emsym.documents.folders import Kind, passed_over

    passed: list[PassedOver] = []

    def exclude(path: Path) -> None:
        passed.append(passed_over(path, "the setting `exclude` says so", Kind.DOCUMENT))

    def unless_excluded(path: Path, error: DocumentError) -> None:
        exclude(path) if is_excluded(path) else refuse(error)

    names = [Path(path) for path in paths if path != "-"]
    documents = gather(names, unless_excluded, passed.append)
    passed[:] = [file for file in passed if file.path.name != "emsym.toml"]
    if "-" in paths:
        try:
            documents.append(from_stream(sys.stdin.buffer, "<stdin>"))
        except DocumentError as error:
            refuse(error)
    documents += [from_text(f, "<formula>", None if "$" in f else "formula") for f in formulas]
    return with_settings(documents, refuse, lambda left: exclude(Path(left.path))), passed


def _checked(jobs: list[Job], refuse: Refuse) -> list[Report]:
    from emsym.checker.running import check_documents, collect_less

    collect_less()
    total = sum(len(document.formulas) for document, _ in jobs)
    with progress_bar("Checking", total, least=_WORTH_A_BAR) as advance:
        return check_documents(jobs, advance, refuse)


def _letters(jobs: list[Job], refuse: Refuse) -> str:
    from emsym.checker.reports.letters import as_list, letters_of
    from emsym.checker.running import surveyed

    lists = []
    for document, settings in jobs:
        try:
            lists.append(as_list(document.path, letters_of(surveyed(document, settings).survey)))
        except EmsymError as error:
            refuse(error)
    return "\n\n".join(lists)


def _warn(warnings: Iterable[str]) -> None:
    from emsym.checker.reports.text import printable

    for warning in warnings:
        print(f"emsym: warning: {printable(warning)}", file=sys.stderr)


def _for_programs(form: str, reports: list[Report], problems: list[str]) -> bytes:
    from emsym.checker.reports import machine

    if form == "diff":
        _warn(machine.diff_warnings(reports))
        return machine.as_diff(reports, exact=not sys.stdout.isatty())
    if form == "html":
        from emsym.checker.reports.page import as_page

        return as_page(reports, problems).encode(errors="replace")
    text = machine.as_json(reports) + "\n" if form == "json" else machine.as_annotations(reports)
    return text.encode(errors="replace")


def _show(reports: list[Report], skipped: list[str], *, verbose: bool) -> None:
    from rich.console import Console

    from emsym.checker.reports.text import as_text

    console = Console(soft_wrap=True, highlight=False)
    advice = "" if verbose else "--verbose lists them, and says why."
    spell = partial(as_printed, encoding=console.encoding)
    console.print(as_text(reports, verbose=verbose, remarks=skipped, advice=advice, spell=spell))
