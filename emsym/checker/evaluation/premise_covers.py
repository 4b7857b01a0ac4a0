"""Small sets of premises, from anywhere in force, that leave no letter of a claim loose.

A letter that stands only once among a claim and its premises can take any value, so the claim
cannot follow. That finds a premise however far back it stands, and with no evaluation.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from emsym.checker.scopes.premises import Family, Premise

_LARGEST, _CHOICES, _MOST_STEPS = 4, 4, 40


class Covers:
    def __init__(
        self, own: frozenset[Family], free: frozenset[Family], premises: Sequence[Premise]
    ) -> None:
        """`own` are the claim's letters, and `free` those that need no second place."""
        self._met, self._steps = own | free, _MOST_STEPS
        self._rank = {premise: n for n, premise in enumerate(premises)}
        self._holders: dict[Family, list[Premise]] = defaultdict(list)
        for premise in {premise.sides: premise for premise in premises[::-1]}.values():
            for family in premise.families:
                self._holders[family].append(premise)

    def of(self, loose: frozenset[Family]) -> list[tuple[Premise, ...]]:
        """The smallest and nearest first. Each has its latest premise first."""
        if not loose or not loose <= self._holders.keys():
            return []
        found = {tuple(sorted(c, key=self._rank.__getitem__)) for c in self._grown((), loose)}
        return sorted(found, key=self._cost)

    def _cost(self, cover: tuple[Premise, ...]) -> tuple[float, list[int]]:
        ranks = [self._rank[premise] for premise in cover]
        return sum(2 + math.log1p(rank) for rank in ranks), ranks

    def _grown(
        self, chosen: tuple[Premise, ...], loose: frozenset[Family]
    ) -> Iterator[tuple[Premise, ...]]:
        if not loose:
            yield chosen
            return
        self._steps -= 1
        if len(chosen) == _LARGEST or self._steps < 0:
            return
        met = self._met.union(*(premise.families for premise in chosen))
        rarest = min(loose, key=lambda family: (len(self._holders[family]), family))
        options = [
            (left, premise)
            for premise in self._holders[rarest]
            if premise not in chosen
            for left in [(loose - premise.families) | (premise.one_sided - met)]
            if all(len(self._holders[family]) > 1 for family in left - loose)
        ]
        options.sort(key=lambda row: len(row[0]) + 0.4 * math.log1p(self._rank[row[1]]))
        for left, premise in options[:_CHOICES]:
            yield from self._grown((*chosen, premise), left)
