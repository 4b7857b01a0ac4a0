"""Check many documents, on several cores if that is worth the start."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from concurrent.futures import as_completed
from fnmatch import fnmatch
from functools import cache
from pathlib import Path

from emsym.checker.examination import Examination
from emsym.checker.findings import Finding, Report
from emsym.checker.settings import Settings, settings_for
from emsym.documents import Document
from emsym.workers import cores, worker_pool

#: With fewer formulas than this, other processes cost more than they save.
_WORTH_SHARING = 150


def check_documents(
    documents: Sequence[Document], advance: Callable[[float], None]
) -> list[Report]:
    """`advance` is told how many more formulas are done."""
    found = cache(settings_for)
    jobs = [(document, *found(Path(document.path).parent)) for document in documents]
    kept = [(d, settings) for d, settings, home in jobs if not _is_excluded(d, settings, home)]
    sizes = sorted(len(document.formulas) for document, _ in kept)
    if cores() == 1 or sum(sizes[:-1]) < _WORTH_SHARING:
        return [_watched(document, settings, advance) for document, settings in kept]
    reports = {}
    with worker_pool(min(cores(), len(kept))) as pool:
        longest_first = sorted(kept, key=lambda job: -len(job[0].formulas))
        futures = {pool.submit(_findings, *job): job[0] for job in longest_first}
        for future in as_completed(futures):
            document = futures[future]
            findings, document.warnings = future.result()
            reports[id(document)] = Report(document.path, findings, document)
            advance(len(document.formulas))
    return [reports[id(document)] for document, _ in kept]


def _is_excluded(document: Document, settings: Settings, home: Path | None) -> bool:
    path = Path(document.path).resolve()
    if home is None or not path.is_relative_to(home):
        return False
    inside = path.relative_to(home)
    return any(
        fnmatch(part.as_posix(), pattern.rstrip("/"))
        for pattern in settings.exclude
        for part in (inside, *inside.parents[:-1])
    )


def _watched(document: Document, settings: Settings, advance: Callable[[float], None]) -> Report:
    examination = Examination(document, settings)
    share = len(document.formulas) / max(len(examination.reading.claims), 1)
    return examination.run(lambda: advance(share))


def _findings(document: Document, settings: Settings) -> tuple[tuple[Finding, ...], list[str]]:
    return Examination(document, settings).run().findings, document.warnings
