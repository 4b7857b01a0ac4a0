"""Whether the next lines follow from the repaired claim, from the written one, or neither."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from emsym.checker.claims.chains import Claim
from emsym.checker.claims.readings import UNREADABLE, Reading
from emsym.checker.evaluation.premise_pools import Pools, one_sided, unexplained
from emsym.checker.evaluation.prover import Prover
from emsym.checker.pipeline.acceptance import agrees
from emsym.checker.pipeline.left_sides import bridge
from emsym.checker.pipeline.objecting import Failure
from emsym.checker.pipeline.recording import premises_of
from emsym.checker.scopes.premises import Premise, families_of
from emsym.checker.scopes.survey import Scope
from emsym.checker.verdicts.features import Features

_MOST_LINES, _FARTHEST = 3, 7


class LaterLines:
    def __init__(self, prover: Prover, scope: Scope, premises: list[Premise]) -> None:
        self._prover, self._scope, self._premises = prover, scope, premises
        self._followers: dict[Reading, frozenset[Claim]] = {}

    def features(self, failure: Failure) -> Features:
        written = self._following(self._scope.reading)
        mended = failure.objection.mended
        repaired = self._following(mended) if mended else frozenset()
        found: Features = {"chain_skips_it": self._is_skipped(failure)}
        found["next_from_written"] = bool(written - repaired)
        return found | {"next_from_repaired": bool(repaired - written)}

    def _is_skipped(self, failure: Failure) -> bool:
        """Whether the chain holds without the side at fault."""
        claim, trial = self._scope.claim, failure.trial
        links, place = claim.chain.claims, claim.chain.claims.index(claim)
        pool = tuple(p for p in trial.pool if p.claim.chain is not claim.chain) if trial else ()
        for first, last in pairwise(links[max(place - 1, 0) : place + 2]):
            if (skipping := bridge(self._scope, first, last)) is not None:
                goal = self._prover.goal(skipping)
                if agrees(self._prover.trial(goal, pool, trial.background if trial else None)):
                    return True
        return False

    def _following(self, reading: Reading) -> frozenset[Claim]:
        if reading not in self._followers:
            stated = list(premises_of(self._scope, reading))
            later = self._later() if stated else []
            following = (scope.claim for scope in later if self._follows(scope, stated[0]))
            self._followers[reading] = frozenset(following)
        return self._followers[reading]

    def _later(self) -> list[Scope]:
        survey, claim = self._scope.survey, self._scope.claim
        own = families_of(self._scope.reading.letters)
        head = survey.readings.get(claim.chain.claims[0], self._scope.reading)
        given = families_of(head.sides[0].unknowns)
        start = survey.order[claim] + 1
        found = []
        for other in survey.claims[start : start + _FARTHEST]:
            reading = survey.readings.get(other)
            if reading and other.chain is not claim.chain and other.sign in "=≈":
                theirs = families_of(reading.letters)
                if len(own & theirs) > 1 or given & theirs:
                    found.append(survey.scope(other))
        return found[:_MOST_LINES]

    def _follows(self, later: Scope, stated: Premise) -> bool:
        others = [p for p in self._premises[:40] if not p.subject or p.subject != stated.subject]
        wanted, goal = one_sided(later.reading), self._prover.goal(later)
        definitions = Pools(later.reading, [stated, *others]).definitions()
        defined = (premise for premise in definitions if premise is not stated)
        for pool in dict.fromkeys(((stated,), (stated, *defined), (stated, *others[:2]))):
            try:
                if not unexplained(wanted, pool):
                    trial = replace(self._prover.trial(goal, pool), conditions=())
                    if stated in trial.premises and agrees(trial):
                        return True
            except UNREADABLE:
                return False
        return False
