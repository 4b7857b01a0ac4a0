"""What a reader takes for granted of a claim's regions, four-vectors and expansions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from emsym.checker.claims import terms as tm
from emsym.checker.evaluation.premise_pools import Pools
from emsym.checker.evaluation.prover import Prover
from emsym.checker.evaluation.trials import Goal, Outcome, Trial
from emsym.checker.laws.coefficients import projections
from emsym.checker.laws.covariant import covariant_backgrounds
from emsym.checker.laws.symmetries import Symmetries
from emsym.checker.scopes.premises import Premise

_MOST_POOLS, _STEPS = 4, 5_000


def assumed(
    prover: Prover, goal: Goal, premises: Sequence[Premise], failed: Sequence[Trial]
) -> list[Trial]:
    """Those that fail are left out, unless the text states what they assume."""
    found: list[Trial] = []
    with prover.budget.share(_STEPS):  # The laws must have their turn too.
        for trial in _trials(prover, goal, premises, failed):
            if trial.outcome is not Outcome.UNKNOWN:
                found.append(trial)
            if trial.outcome is Outcome.HOLDS:
                break
    return found


def _trials(
    prover: Prover, goal: Goal, premises: Sequence[Premise], failed: Sequence[Trial]
) -> Iterator[Trial]:
    reading = goal.reading
    for pool, background in projections(goal, premises):
        counting = replace(reading, manner=reading.manner.also("whole"))
        yield prover.trial(replace(goal, reading=counting), pool, background)
    # The document's own definitions come first.
    if reading.has(tm.INDICES) and not any(t.premises and t.ratio for t in failed):
        trials = (prover.trial(goal, (), b) for b in covariant_backgrounds(goal))
        yield from (trial for trial in trials if trial.outcome is Outcome.HOLDS)
    symmetries = Symmetries(goal, premises)
    for background in symmetries.all_space():
        pools = ((), *islice(Pools(reading, premises), _MOST_POOLS))
        yield from (prover.trial(goal, pool, background) for pool in pools)
    doubtful = []
    for pool, background, is_stated in symmetries.shapes():
        trial = prover.trial(goal, pool, background)
        if trial.outcome is Outcome.HOLDS:
            yield trial
        elif trial.outcome is Outcome.FAILS:
            if abs((trial.ratio or 0) + 1) < 1e-6:
                return  # The field or the normal may point the other way.
            doubtful += [trial] * is_stated
    yield from doubtful
