"""Check many documents, on several cores if that is worth the start."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import as_completed
from dataclasses import replace
from fnmatch import fnmatch
from functools import cache
from pathlib import Path

from emsym.checker.laws.index import prepare
from emsym.checker.pipeline.examination import Examination
from emsym.checker.reports.findings import Finding, Report
from emsym.checker.settings import Settings, SettingsError, settings_for
from emsym.documents import Document
from emsym.documents.limits import DocumentError, TimeLimitError, seconds_to_survey, time_limit
from emsym.errors import EmsymError
from emsym.workers import cores, worker_pool

Advance = Callable[[float], None]
#: With fewer formulas than this, other processes cost more than they save.
_WORTH_SHARING = 150
_CAUSES = {RecursionError: "it is nested too deeply", MemoryError: "there is not enough memory"}


def check_documents(
    documents: Sequence[Document],
    advance: Advance,
    refuse: Callable[[EmsymError], None],
    laws: tuple[str, ...] = (),
) -> list[Report]:
    """`advance` is told how many more formulas are done, and `refuse` why a document is not."""
    jobs = [(d, replace(own, laws=laws)) for d, own in _with_settings(documents, refuse)]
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
    for (document, _), outcome in zip(jobs, outcomes, strict=True):
        if isinstance(outcome, DocumentError):
            refuse(outcome)
        else:
            findings, document.warnings = outcome
            reports.append(Report(document.path, findings, document))
    return reports


def examined(document: Document, settings: Settings, advance: Advance | None = None) -> Report:
    """Raises DocumentError if the document as a whole is past a limit."""
    size = len(document.text) + sum(map(len, document.preambles))
    try:
        with time_limit(seconds_to_survey(size), "reading its formulas"):
            examination = Examination(document, settings)
        share = len(document.formulas) / max(len(examination.survey.claims), 1)
        return examination.run(lambda: advance(share) if advance else None)
    except (TimeLimitError, RecursionError, MemoryError) as error:
        cause = _CAUSES.get(type(error), error)
        raise DocumentError(f"cannot check {document.path}: {cause}") from None


def _outcome(
    document: Document, settings: Settings, advance: Advance | None = None
) -> tuple[tuple[Finding, ...], list[str]] | DocumentError:
    try:
        return examined(document, settings, advance).findings, document.warnings
    except DocumentError as error:
        return error
    except Exception as error:  # One student's file must not cost the others their reports.
        return DocumentError(f"cannot check {document.path}: a fault in emsym: {error!r}")


def _with_settings(
    documents: Sequence[Document], refuse: Callable[[EmsymError], None]
) -> list[tuple[Document, Settings]]:
    found, jobs = cache(settings_for), []
    for document in documents:
        try:
            settings, home = found(Path(document.path).parent)
        except SettingsError as error:
            refuse(DocumentError(f"cannot check {document.path}: {error}"))
            continue
        if not _is_excluded(Path(document.path), settings, home):
            jobs.append((document, settings))
    return jobs


def is_excluded(path: Path) -> bool:
    try:
        return _is_excluded(path, *settings_for(path.parent))
    except (SettingsError, RuntimeError):  # The second is a loop of links.
        return False


def _is_excluded(path: Path, settings: Settings, home: Path | None) -> bool:
    path = path.parent.resolve() / path.name
    if home is None or not path.is_relative_to(home):
        return False
    inside = path.relative_to(home)
    parts = [part.as_posix() for part in (inside, *inside.parents[:-1])]
    return any(fnmatch(part, pattern.rstrip("/")) for pattern in settings.exclude for part in parts)
