"""Derive many results and compare them with what is printed, on several cores if that pays."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from dataclasses import dataclass, field, replace

from emsym.proof.catalogue import Catalogue, Topic, course
from emsym.proof.recipes import Recipe
from emsym.proof.results import DerivationError, Result
from emsym.proof.verification import Comparison, compare_all
from emsym.workers import cores

#: A result with its comparisons, or why it failed.
Outcome = tuple[Result, list[Comparison]] | str


@dataclass
class Survey:
    results: dict[str, Result] = field(default_factory=dict)
    comparisons: dict[str, list[Comparison]] = field(default_factory=dict)
    #: The message of each result that could not be derived.
    failures: dict[str, str] = field(default_factory=dict)

    def all_comparisons(self) -> list[Comparison]:
        return [comparison for found in self.comparisons.values() for comparison in found]


def survey(
    catalogue: Catalogue,
    names: Sequence[str],
    advance: Callable[[str], None],
    *,
    compare: bool = True,
    pool: Executor | None = None,
) -> Survey:
    """`advance` is told each name that is done. Only the whole course may be given to a `pool`."""
    if pool is None:
        stream = ((name, _outcome(catalogue, name, compare)) for name in names)
    else:
        stream = _in_parallel(catalogue, compare, pool)  # type: ignore[assignment]
    outcomes = {}
    for name, outcome in stream:
        outcomes[name] = outcome
        advance(name)
    found = Survey()
    for name in names:
        if isinstance(outcome := outcomes[name], str):
            found.failures[name] = outcome
        else:
            printed = getattr(catalogue.entries[name], "printed", ())
            found.results[name] = replace(outcome[0], printed=printed)
            found.comparisons[name] = outcome[1]
    return found


def _outcome(catalogue: Catalogue, name: str, compare: bool) -> Outcome:
    try:
        result = catalogue.derive(name)
        for step in result.steps:
            _ = step.stages  # checked here, and kept with the step
        comparisons = compare_all(catalogue, result) if compare else []
    except DerivationError as error:
        return str(error)
    # Printed formulas refer to functions, which cannot be sent between processes.
    return replace(result, printed=()), comparisons


def _imported(topic: Topic) -> set[str]:
    """The results of other topics that a topic's module refers to."""
    modules = {sys.modules[e.function.__module__] for e in topic.entries if isinstance(e, Recipe)}
    values = (value for module in modules for value in vars(module).values())
    return {v.name for v in values if isinstance(v, Recipe) and v.topic != topic.name}


def _topic_outcomes(name: str, known: dict[str, Result], compare: bool) -> dict[str, Outcome]:
    catalogue = Catalogue(course().topics, known)
    topic = next(topic for topic in catalogue.topics if topic.name == name)
    return {entry.name: _outcome(catalogue, entry.name, compare) for entry in topic.entries}


def _work_ahead(catalogue: Catalogue, needs: dict[str, set[str]]) -> dict[str, int]:
    """The length, in results, of the longest line of topics that waits for each."""
    ahead: dict[str, int] = {}
    for topic in reversed(catalogue.topics):
        own = {entry.name for entry in topic.entries}
        later = (length for name, length in ahead.items() if needs[name] & own)
        ahead[topic.name] = len(own) + max(later, default=0)
    return ahead


def _in_parallel(
    catalogue: Catalogue, compare: bool, pool: Executor
) -> Iterator[tuple[str, Outcome]]:
    """A topic starts when its premises are done, and is handed them."""
    waiting = {topic.name: _imported(topic) for topic in catalogue.topics}
    ahead = _work_ahead(catalogue, waiting)
    done: dict[str, Outcome] = {}
    running: set[Future[dict[str, Outcome]]] = set()
    while waiting or running:
        ready = [name for name, needs in waiting.items() if needs <= done.keys()]
        ready.sort(key=lambda name: -ahead[name])
        for name in (ready or ([] if running else list(waiting)[:1]))[: cores() - len(running)]:
            outcomes = {premise: done.get(premise) for premise in waiting.pop(name)}
            known = {premise: o[0] for premise, o in outcomes.items() if isinstance(o, tuple)}
            running.add(pool.submit(_topic_outcomes, name, known, compare))
        finished, running = wait(running, return_when=FIRST_COMPLETED)
        for future in finished:
            done |= future.result()
            yield from future.result().items()
