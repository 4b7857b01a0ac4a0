"""Check many documents, on several cores if that is worth the start."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import as_completed
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from emsym.checker.laws.index import prepare
from emsym.checker.pipeline.examination import Examination
from emsym.checker.reports.findings import Finding
from emsym.checker.reports.report import Report
from emsym.checker.settings import Settings, SettingsError, settings_for, settings_of
from emsym.documents import Document
from emsym.documents.limits import (
    DocumentError,
    OutOfTimeError,
    TimeLimitError,
    seconds_to_survey,
    time_limit,
)
from emsym.errors import EmsymError
from emsym.workers import cores, worker_pool

Advance = Callable[[float], None]
Refuse = Callable[[EmsymError], None]
Job = tuple[Document, Settings]
#: With fewer formulas than this, other processes cost more than they save.
_WORTH_SHARING = 150
_OBJECTS_BETWEEN_COLLECTIONS = 20_000
_CAUSES = {RecursionError: "it is nested too deeply", MemoryError: "there is not enough memory"}


def collect_less() -> None:
    """For a command. The checker makes many small objects and few cycles, and imports stay."""
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)


def with_settings(
    documents: Sequence[Document], refuse: Refuse, exclude: Callable[[Document], None]
) -> list[Job]:
    """`exclude` is told of each document that its settings leave out."""
    jobs, known = [], dict[object, tuple[Settings, Path | None]]()
    for document in documents:
        key = Path(document.path).parent
        try:
            settings, home = known[key] = known.get(key) or settings_of(document)
        except SettingsError as error:
            refuse(DocumentError(f"cannot check {document.path}: {error}"))
            continue
        if settings.excludes(Path(document.path), home):
            exclude(document)
        else:
            jobs.append((document, settings))
    return jobs


def check_documents(jobs: Sequence[Job], advance: Advance, refuse: Refuse) -> list[Report]:
    """`advance` is told how many more formulas are done, and `refuse` why a document is not."""
    sizes = sorted(len(document.formulas) for document, _ in jobs)
    if cores() == 1 or sum(sizes[:-1]) < _WORTH_SHARING:
        outcomes = [_outcome(*job, advance) for job in jobs]
    else:
        prepare()  # Workers that are forked then share it.
        with worker_pool(min(cores(), len(jobs))) as pool:
            longest_first = sorted(enumerate(jobs), key=lambda job: -len(job[1][0].formulas))
            futures = {pool.submit(_outcome, *job): number for number, job in longest_first}
            for future in as_completed(futures):
                future.result()  # A lost worker ends the run now.
                advance(len(jobs[futures[future]][0].formulas))
            outcomes = [future.result() for future in sorted(futures, key=futures.__getitem__)]
    reports = []
    for (document, settings), outcome in zip(jobs, outcomes, strict=True):
        if isinstance(outcome, DocumentError):
            refuse(outcome)
        else:
            findings, document.warnings = outcome
            reports.append(Report(document.path, findings, document, settings.macros))
    return reports


@contextmanager
def _within_limits(document: Document) -> Iterator[None]:
    try:
        yield
    except TimeLimitError as error:
        raise OutOfTimeError(f"cannot check {document.path}: {error}") from None
    except (RecursionError, MemoryError) as error:
        raise DocumentError(f"cannot check {document.path}: {_CAUSES[type(error)]}") from None


def surveyed(document: Document, settings: Settings) -> Examination:
    """With its formulas read and none tested. Raises DocumentError if it is past a limit."""
    size = len(document.text) + sum(map(len, document.preambles))
    with _within_limits(document), time_limit(seconds_to_survey(size), "reading its formulas"):
        return Examination(document, settings)


def reported(examination: Examination, advance: Advance | None = None) -> Report:
    """Test the claims. Raises DocumentError if the document as a whole is past a limit."""
    document = examination.document
    share = len(document.formulas) / max(len(examination.survey.claims), 1)
    with _within_limits(document):
        report = examination.run(lambda: advance(share) if advance else None)
    return replace(report, _macros=examination.settings.macros)


def examined(document: Document, settings: Settings, advance: Advance | None = None) -> Report:
    return reported(surveyed(document, settings), advance)


def _outcome(
    document: Document, settings: Settings, advance: Advance | None = None
) -> tuple[tuple[Finding, ...], list[str]] | DocumentError:
    try:
        return examined(document, settings, advance).findings, document.warnings
    except DocumentError as error:
        return error
    except Exception as error:  # One file must not cost the others their reports.
        return DocumentError(f"cannot check {document.path}: a fault in emsym: {error!r}")


def is_excluded(path: Path) -> bool:
    try:
        settings, home = settings_for(path.parent)
        return settings.excludes(path, home)
    except (SettingsError, RuntimeError):  # The second is a loop of links.
        return False
