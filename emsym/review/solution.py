"""Find each of the teacher's results in a submission, by problem and quantity."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from emsym.checker.claims import terms as tm
from emsym.checker.pipeline.examination import Examination
from emsym.checker.reports.report import Report
from emsym.review.comparing import Comparer
from emsym.review.outcomes import Agreement, Judgement, not_found
from emsym.review.problems import Address
from emsym.review.results import Result, results_of

_MOST_CANDIDATES = 8
#: A figure of fewer digits may agree with another quantity's by chance.
_LEAST_DIGITS = 3


class Match(NamedTuple):
    judgement: Judgement
    #: The submission's result that the judgement is about.
    found: Result | None = None


def _missing(reason: str, found: Result | None = None) -> Match:
    return Match(not_found(reason), found)


class Solution:
    def __init__(self, examinations: Sequence[Examination], reports: Sequence[Report]) -> None:
        self.reports = reports
        stated = results_of(examinations)
        self.results = [result for result in stated if result.last.reading]
        self.unread = [result for result in stated if not result.last.reading]
        self._comparers = {result: Comparer(result, self.results) for result in self.results}

    def matches(self, examinations: Sequence[Examination]) -> list[Match]:
        """One for each of `results`."""
        pairing = _Pairing(self._comparers, results_of(examinations))
        return [pairing.match(expected) for expected in self.results]


class _Pairing:
    """One submission's results beside those of the solution."""

    def __init__(self, comparers: dict[Result, Comparer], stated: list[Result]) -> None:
        self._comparers, self._stated = comparers, stated
        self._judged: dict[tuple[Result, Result], Judgement] = {}
        # Numbers that only one of the two gives cannot tell results apart.
        self._by_problem = all(any(r.address.problem for r in rs) for rs in (comparers, stated))
        self._candidates = {expected: self._named_like(expected) for expected in comparers}

    def _may_meet(self, ours: Address, theirs: Address) -> bool:
        same_part = not (ours.part and theirs.part) or ours.part == theirs.part
        return same_part and (not self._by_problem or ours.problem == theirs.problem)

    def _named_like(self, expected: Result) -> list[Result]:
        near = (r for r in self._stated if self._may_meet(expected.address, r.address))
        named = [r for r in near if r.quantity is expected.quantity][-_MOST_CANDIDATES:]
        # If the solution has both a figure and a formula for a letter, each is met by its like.
        is_figure = expected.last.is_figure
        kin = (r for r in self._comparers if r.address == expected.address)
        if any(r.quantity is expected.quantity and r.last.is_figure != is_figure for r in kin):
            return [r for r in named if r.last.is_figure == is_figure] or named
        return named

    def _judge(self, expected: Result, found: Result) -> Judgement:
        if (expected, found) not in self._judged:
            self._judged[expected, found] = self._comparers[expected].judge(found, self._stated)
        return self._judged[expected, found]

    def _agrees(self, expected: Result, found: Result) -> bool:
        return self._judge(expected, found).agreement is Agreement.AGREES

    def match(self, expected: Result) -> Match:
        if not (candidates := self._candidates[expected]):
            return self._by_another_name(expected) or _missing(self._absence(expected))
        # A quantity may have several results, such as a field inside and outside.
        rivals = [r for r in self._comparers if set(self._candidates[r]) & set(candidates)]
        agreeing = [found for found in candidates if self._agrees(expected, found)]
        spare = [f for f in candidates if not any(self._agrees(rival, f) for rival in rivals)]
        unmet = [r for r in rivals if not any(self._agrees(r, f) for f in self._candidates[r])]
        if agreeing:
            later = candidates[candidates.index(agreeing[-1]) + 1 :]
            others = (f for f in later if f in spare and not unmet)
            if other := next((f for f in others if self._differs(expected, f)), None):
                return _missing("it gives the solution's result, and later this other one", other)
            return Match(self._judge(expected, agreeing[-1]), agreeing[-1])
        if not spare:
            return _missing("what it gives for this letter is another result of the solution")
        if len(unmet) == 1:
            return Match(self._judge(expected, spare[-1]), spare[-1])
        if (
            len(candidates) == len(rivals)
            and (found := candidates[rivals.index(expected)]) in spare
        ):
            return Match(self._judge(expected, found), found)
        return _missing("the letter has several results, and it is not clear which this is")

    def _differs(self, expected: Result, found: Result) -> bool:
        return self._judge(expected, found).agreement is Agreement.DIFFERS

    def _by_another_name(self, expected: Result) -> Match | None:
        """Only an agreement that can hardly be chance shows that two letters mean the same."""
        taken = {r.quantity for r in self._comparers if self._may_meet(expected.address, r.address)}
        for found in self._stated[::-1]:
            is_free = found.quantity not in taken and self._may_meet(
                expected.address, found.address
            )
            if (
                is_free
                and _cannot_agree_by_chance(expected, found)
                and self._agrees(expected, found)
            ):
                remark = f"{self._judge(expected, found).remark}, under another letter"
                return Match(Judgement(Agreement.AGREES, remark), found)
        return None

    def _absence(self, expected: Result) -> str:
        problem = expected.address.problem
        if self._by_problem and problem and all(r.address.problem != problem for r in self._stated):
            return f"no result stands under a problem {problem}"
        if any(result.quantity is expected.quantity for result in self._stated):
            return "this letter has a result only in another problem or part"
        return "no line gives this letter a result"


def _cannot_agree_by_chance(expected: Result, found: Result) -> bool:
    if found.last.reading is None or found.quantity.op != expected.quantity.op:
        return False
    ours, theirs = expected.last.value, found.last.value
    if expected.last.is_figure and found.last.is_figure:
        digits = (max((atom.data.digits for atom in v.figures), default=0) for v in (ours, theirs))
        return ours.has(tm.UNIT) and theirs.has(tm.UNIT) and min(digits) >= _LEAST_DIGITS
    formula = expected.formula
    return bool(formula and len(theirs.unknowns) > 2 and formula.value.unknowns == theirs.unknowns)
