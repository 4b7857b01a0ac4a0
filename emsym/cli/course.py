"""What the commands that derive have in common: choosing results, and showing progress."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path

import typer
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from emsym.book.record import functions_by_result
from emsym.cli.outline import Outline, chosen, is_file
from emsym.proof.catalogue import Catalogue, course
from emsym.proof.modules import load_topic
from emsym.proof.survey import Survey, survey
from emsym.workers import cores, worker_pool

DERIVATION_FAILED = 1


@dataclass(frozen=True)
class Selection:
    catalogue: Catalogue
    outline: Outline
    names: list[str]
    is_whole_course: bool

    @property
    def title(self) -> str:
        if self.is_whole_course:
            return "Electromagnetic fields, from Maxwell's equations"
        if len(self.names) == 1:
            return self.catalogue.entries[self.names[0]].title
        topics = [t for t in self.catalogue.topics if any(e.name in self.names for e in t.entries)]
        return topics[0].title if len(topics) == 1 else "Derivations"


def select(arguments: Sequence[str]) -> Selection:
    """Each argument is a result, a topic, a numeric function, or a Python file of one's own."""
    files = {a: load_topic(Path(a)) for a in arguments if is_file(a)}
    catalogue = Catalogue([*course().topics, *files.values()]) if files else course()
    outline: Outline = {
        "topics": {
            topic.name: {"title": topic.title, "results": {e.name: e.title for e in topic.entries}}
            for topic in course().topics
        },
        "functions": functions_by_result(),
    }
    own = {
        name: [entry.name for entry in topic.entries]
        for file, topic in files.items()
        for name in (file, topic.name)
    }
    return Selection(catalogue, outline, chosen(outline, arguments, own), not arguments)


@contextmanager
def pool_for(selection: Selection) -> Iterator[Executor | None]:
    with (
        worker_pool(cores() + 1)
        if selection.is_whole_course and cores() > 1
        else nullcontext() as pool
    ):
        yield pool


@contextmanager
def _progress(total: int) -> Iterator[Callable[[str], None]]:
    columns = (
        "Deriving",
        BarColumn(),
        MofNCompleteColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}", markup=False),
    )
    # It is redrawn from this thread, since a second one would not survive the start of workers.
    shown = Progress(*columns, console=Console(stderr=True), auto_refresh=False, disable=total < 20)
    with shown as bar:
        task = bar.add_task("", total=total)
        yield lambda name: bar.update(task, advance=1, description=name, refresh=True)
        bar.update(task, description="")


def run(selection: Selection, *, compare: bool, pool: Executor | None) -> Survey:
    """Exits with status 1 if a derivation fails."""
    with _progress(len(selection.names)) as advance:
        found = survey(selection.catalogue, selection.names, advance, compare=compare, pool=pool)
    # A result that only inherits a failure has the same message.
    for message in dict.fromkeys(found.failures.values()):
        print(f"emsym: failed: {message}", file=sys.stderr)
    if found.failures:
        raise typer.Exit(DERIVATION_FAILED)
    return found


def with_premises(selection: Selection, found: Survey, *, compare: bool) -> Survey:
    if selection.is_whole_course:
        return found
    names = [
        r.name for r in selection.catalogue.chain(selection.names) if r.name not in found.results
    ]
    more = survey(selection.catalogue, names, lambda name: None, compare=compare)
    return Survey(more.results | found.results, more.comparisons | found.comparisons)
