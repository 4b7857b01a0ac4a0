"""The sets of premises that a reader might have in mind for a claim, the likeliest first."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from emsym.checker.claims import terms as tm
from emsym.checker.claims.readings import Reading
from emsym.checker.evaluation.premise_covers import Covers
from emsym.checker.evaluation.regions import DIRECTION
from emsym.checker.scopes.premises import Family, Premise, Reach, families_of, family_of
from emsym.checker.scopes.variation import SPATIAL, T

Pool = tuple[Premise, ...]

_NEAREST, _WINDOW, _MOST_DEFINITIONS = 6, 20, 10
_STRUCTURE = tm.OPERATOR | tm.kinds("dot", "cross", "apply", "norm") | tm.IMAGINARY
_COORDINATES = frozenset(family_of(name.letter) for name in (*SPATIAL, T) if name.op == "letter")


@lru_cache(maxsize=16)
def one_sided(reading: Reading) -> frozenset[Family]:
    """The letters that stand on one side only, so that some premise must speak of them."""
    left, right = (families_of(operands(side)) for side in reading.sides)
    return (left ^ right) - _COORDINATES


def operands(side: tm.Term) -> frozenset[tm.Term]:
    """The unknowns, but for those that only say what a field depends on."""

    def bare(part: tm.Term) -> tm.Term | None:
        plain = part.op == "apply" and all(arg.op == "letter" for arg in part.args)
        return part.args[0] if plain else None

    return tm.transformed(side, bare, tm.kinds("apply")).unknowns - {DIRECTION}


def unexplained(wanted: frozenset[Family], pool: Iterable[Premise]) -> frozenset[Family]:
    return wanted.difference(*(premise.families for premise in pool))


def within_reach(reading: Reading, premises: Sequence[Premise]) -> list[Premise]:
    """The latest premises, and those farther back that a reader would look up for this claim.

    A claim then depends on few others, which lets the editor keep its verdict after an edit.
    """
    recent, far = list(premises[:_WINDOW]), premises[_WINDOW:]
    if not far:
        return recent
    sound = [premise for premise in premises if premise.slip is None]
    wanted = {premise for pool in Pools(reading, sound).choices() for premise in pool}
    missing = one_sided(reading)
    for premise in sound:
        if not missing.isdisjoint(premise.families):
            wanted.add(premise)
            missing -= premise.families
    return recent + [premise for premise in far if premise in wanted]


class Pools:
    def __init__(self, reading: Reading, premises: Sequence[Premise]) -> None:
        """`premises` has the latest first."""
        self._is_algebraic = _is_algebraic(reading.sides)
        self._own, self._premises = families_of(reading.letters), premises
        self._loose = one_sided(reading)
        self._definers: dict[Family | None, list[Premise]] = {}
        defining = [premise for premise in premises if premise.defines]
        for premise in sorted(defining, key=lambda premise: premise.subject is None):
            self._definers.setdefault(premise.defines, []).append(premise)
        self._rank = {premise: n for n, premise in enumerate(premises)}

    def __iter__(self) -> Iterator[Pool]:
        seen: set[Pool] = {()}
        for n, premises in enumerate(self.choices()):
            # The likeliest premise stays, though the claim may have lost one of its letters.
            pool = self._pruned(premises) if n else tuple(premises)
            if pool not in seen:
                seen.add(pool)
                yield pool

    def choices(self) -> Iterator[list[Premise]]:
        own = self._own
        related = [premise for premise in self._premises if not own.isdisjoint(premise.families)]
        if not related:
            return
        alike = sorted(related, key=lambda p: -len(own & p.families) / len(own | p.families))
        yield alike[:1]
        yield self.definitions()
        yield related[:1]
        near = self._connected(self._premises[:_WINDOW])
        yield self._with_definitions(near[:3])
        yield self._with_definitions(alike[:2], cases=False)
        yield self._with_definitions(near)
        yield from map(list, Covers(own, _COORDINATES, self._premises).of(self._loose)[:3])

    def definitions(self) -> list[Premise]:
        return self._with_definitions([])

    def _connected(self, premises: Sequence[Premise]) -> list[Premise]:
        reached = set(self._own - _COORDINATES or self._own)
        found: list[Premise] = []
        for _ in range(2):
            for premise in premises:
                linked = not reached.isdisjoint(premise.families) or premise.defines in self._own
                if linked and premise not in found and len(found) < _NEAREST:
                    found.append(premise)
                    reached |= premise.families - _COORDINATES
        return sorted(found, key=self._rank.__getitem__)

    def _with_definitions(self, chosen: list[Premise], *, cases: bool = True) -> list[Premise]:
        """Add the latest definition of each letter that is left open."""
        found, defined = list(chosen), {premise.subject for premise in chosen}
        pending = sorted(self._own.union(*(premise.families for premise in chosen)))
        for family in pending:
            for premise in self._definers.get(family, ())[:6]:
                is_first = premise.subject is None and all(p.defines != family for p in found)
                is_open = is_first or premise.subject not in defined
                if is_open and premise not in found and (cases or premise.reach is not Reach.CASE):
                    found.append(premise)
                    defined.add(premise.subject)
                    pending += sorted(premise.families.difference(pending))
            if len(found) >= len(chosen) + _MOST_DEFINITIONS:
                break
        return found

    def _pruned(self, premises: list[Premise]) -> Pool:
        """Drop each premise that only fixes a letter which nothing else mentions."""
        while True:
            counts = Counter(family for premise in premises for family in premise.families)
            lone = {family for family, n in counts.items() if n == 1} - self._own - _COORDINATES
            # A letter that is zero may take the lone one with it.
            zeros = {p.defines for p in premises if p.defines and p.sides[1] is tm.ZERO}
            kept = [p for p in premises if not _is_idle(p, lone, zeros, self._is_algebraic)]
            if len(kept) == len(premises):
                return tuple(kept)
            premises = kept


def _is_algebraic(sides: tuple[tm.Term, tm.Term]) -> bool:
    return not any(side.vector or side.has(_STRUCTURE) for side in sides)


def _is_idle(premise: Premise, lone: set[Family], zeros: set[Family], algebraic: bool) -> bool:
    if lone.isdisjoint(premise.families):
        return False
    if premise.defines in lone or not zeros.isdisjoint(premise.families):
        return premise.defines in lone
    # A letter on both sides may be a common factor, and takes up no slack.
    left, right = (families_of(side.unknowns) for side in premise.sides)
    # B = ∇×A says something of B, whatever A is. B = μH does not.
    is_real = not any(side.has(tm.IMAGINARY) for side in premise.sides)  # Else it is two equations.
    is_free = (premise.subject is None and is_real) or (algebraic and _is_algebraic(premise.sides))
    return is_free and tm.ZERO not in premise.sides and not lone.isdisjoint(left ^ right)
