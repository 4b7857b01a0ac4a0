"""What the lines so far have left in force at one claim."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from emsym.checker.claims.chains import Claim
from emsym.checker.evaluation.prover import Prover
from emsym.checker.pipeline.proving import Search
from emsym.checker.scopes.premises import Condition, Premise
from emsym.checker.scopes.survey import Scope
from emsym.checker.verdicts.decision import Verdict


@dataclass(frozen=True)
class Standing:
    #: The latest first. Those that a flagged line has tainted are among them.
    premises: list[Premise]
    lapsed: list[Premise]
    conditions: list[Condition]
    verdicts: dict[Claim, Verdict]
    time_sign: int

    @cached_property
    def sound(self) -> list[Premise]:
        return [premise for premise in self.premises if premise.slip is None]

    def beside(self, claim: Claim) -> list[Premise]:
        """The sound premises outside a claim's own chain."""
        return [premise for premise in self.sound if premise.claim.chain is not claim.chain]

    def search(self, prover: Prover, scope: Scope, premises: list[Premise]) -> Search:
        return Search(prover, prover.goal(scope), premises, self.conditions, self.time_sign)

    def previous_link(self, claim: Claim) -> tuple[Claim, Verdict] | None:
        before = next((c for c in claim.chain.claims if c.index == claim.index - 1), None)
        verdict = self.verdicts.get(before) if before else None
        return (before, verdict) if before and verdict else None
