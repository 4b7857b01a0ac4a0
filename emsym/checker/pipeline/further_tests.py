"""Further tests for a claim that does not follow as it stands."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from emsym.checker.pipeline.left_sides import bridge, total_of
from emsym.checker.pipeline.objecting import Failure, Objector
from emsym.checker.pipeline.proving import Search
from emsym.checker.pipeline.replacements import by_replacement
from emsym.checker.pipeline.solutions import Solution
from emsym.checker.pipeline.standing import Standing
from emsym.checker.pipeline.stated_values import stated_situations
from emsym.checker.pipeline.wording import lines_of
from emsym.checker.verdicts.decision import Label
from emsym.checker.verdicts.evidence import Code, Support


class FurtherTests:
    def __init__(self, search: Search, standing: Standing) -> None:
        self._search, self._standing, self._scope = search, standing, search.goal.scope
        self._solution, self._total = Solution(search), total_of(self._scope, search.premises)

    @cached_property
    def _from_its_start(self) -> Search | None:
        """In Γ = E_r/E_i = …, a law may give Γ, if the links between hold or say what Γ is."""
        claim, standing = self._scope.claim, self._standing
        links = [link for link in claim.chain.claims if link.index < claim.index]
        if not links or not self._scope.reading.sides[1].unknowns:
            return None
        for link in links:
            found = standing.verdicts.get(link)
            names_it = not link.index and link.left.lone_letter and not self._search.failed[1:]
            if found is None or found.objection or link.sign == "≈":
                return None
            if not (found.label is Label.VERIFIED or names_it):
                return None
        whole = bridge(self._scope, links[0], claim)
        others = standing.beside(claim)
        return standing.search(self._search.prover, whole, others) if whole else None

    @cached_property
    def _summed(self) -> Search | None:
        prover, sound = self._search.prover, self._search.premises
        return self._standing.search(prover, self._total.scope, sound) if self._total else None

    def support(self) -> Support | None:
        whole = self._from_its_start
        if whole and (found := whole.from_laws()) and found.code is Code.LAW:
            return replace(found, reading=None)
        total, summed = self._total, self._summed
        if total and summed and (found := summed.alone() or summed.from_context()):
            message = f"it is the integral of {lines_of(self._scope, total.rests_on)}"
            return Support(Code.CONTEXT, message, rests_on=found.rests_on | total.rests_on)
        return (
            self._solution.support()
            or self._in_its_situation()
            or by_replacement(self._search, self._standing)
        )

    def _in_its_situation(self) -> Support | None:
        prover, sound = self._search.prover, self._search.premises
        for stated in stated_situations(self._scope, sound):
            search = self._standing.search(prover, self._scope, [*stated, *sound])
            if found := search.from_context():
                return found
        return None

    def failures(self) -> Iterator[Failure]:
        if (whole := self._from_its_start) and not whole.doubts:
            yield from _on_the_right(Objector(whole, ()).against_laws(), "from_its_start")
        total, summed = self._total, self._summed
        if total and summed and total.has_limits and not summed.doubts:
            start = f"it is not the integral of {lines_of(self._scope, total.rests_on)}"
            for failure in _on_the_right(Objector(summed, ()).failures(), "of_a_total"):
                message = f"{start}: {failure.objection.message}"
                told = replace(failure.objection, code=Code.CONTEXT, message=message)
                yield replace(failure, objection=replace(told, rests_on=total.rests_on))
        yield from self._solution.failures()


def _on_the_right(failures: Iterator[Failure], feature: str) -> Iterator[Failure]:
    """With another left side, only a repair on the right is one of the claim."""
    for failure in failures:
        if failure.repair and failure.repair.side:
            yield replace(failure, trial=None).with_features({feature: 1})
