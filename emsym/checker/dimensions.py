"""Dimensions, inferred from each letter's usual senses, the prose and the equations."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from itertools import pairwise

import sympy as sp

from emsym.algebra.units import LENGTH, Dimension
from emsym.algebra.vectors import NABLA, Partial
from emsym.algebra.written import UNITS
from emsym.checker.balance import Balance, Choices, spoken
from emsym.checker.claims import Chain, Claim
from emsym.checker.context import subject_of
from emsym.checker.conversions import dimension_of, without_figure
from emsym.checker.expansion import symbols_in
from emsym.checker.knowledge import says
from emsym.checker.letters import Letters, Symbol, shown, symbol
from emsym.checker.readings import Sides, unit_names
from emsym.checker.senses import Senses, without_places
from emsym.checker.variation import T, spherical_phases
from emsym.latex.lexicon import ANGLES
from emsym.latex.tree import Letter
from emsym.latex.units import LEVELS

_COMPARES = ("=", ":=", "≈", "<", ">", "≤", "≥", "≪", "≫")
#: Bare letters that are as often the variables of pure mathematics.
_ABSTRACT = frozenset("xyzuvwstrabk")
#: A magnetic or a relative counterpart has another unit than its letter suggests.
_MODIFYING = ("m", "M", "r", "rel")
_RESULT = Letter("result")
_SHORT_TEXT = 25
_FEW_SENSES = 5
_SPATIAL = frozenset(Letter(name) for name in "xyzr")
_NUMBER, _TIME = Dimension(), Dimension.parse("s")


@dataclass(frozen=True)
class Clash:
    message: str
    letters: frozenset[Letter]


def _has_directed_elements(claim: Claim) -> bool:
    """Which of several integral signs each dr⃗ belongs to is not sure."""
    pairs = (pair for node in claim.nodes for pair in pairwise(node.children))
    return any(a.letter.base == "d" and b.letter.base == "r" and not a.upper for a, b in pairs)


def _is_doubtful(claim: Claim) -> bool:
    """Whether the claim's own units are in doubt, as with an italic letter after a number."""
    items = claim.right.nodes[1].children
    trailing = (
        len(items) == 2
        and items[0].kind == "number"
        and items[1].spaced
        and items[1].kind == "letter"
    )
    regions = sum(node.kind == "integral" and node.upper is None for node in claim.nodes)
    return (
        trailing
        or (regions > 1 and _has_directed_elements(claim))
        or any("bare" in node.letter.marks for node in claim.nodes)
    )


class Dimensions(Senses):
    def __init__(
        self,
        letters: Letters,
        chains: list[Chain],
        sides: Mapping[Claim, Sides],
        prose: str,
        declared: Mapping[Letter, Dimension],
    ) -> None:
        super().__init__(letters, chains, prose)
        self._fixed = {self.key(letter): dimension for letter, dimension in declared.items()}
        self._balances = {
            claim: Balance(reading.lhs, reading.rhs, self.key, self._is_pure)
            for claim, reading in sides.items()
            if claim.sign in _COMPARES and not _is_doubtful(claim)
        }
        self._sides = sides
        self._by_law: dict[Letter, set[Dimension]] = defaultdict(set)
        self._is_long = len(sides) > _SHORT_TEXT
        exprs = [side for pair in sides.values() for side in (pair.lhs, pair.rhs)]
        self._is_time = any(side.has(*NABLA) for side in exprs) and any(
            node.args[1] == T for side in exprs for node in side.atoms(Partial)
        )
        #: The claims in which each letter has been seen to have each dimension.
        self._support: dict[Letter, dict[Dimension, set[Chain]]] = defaultdict(
            lambda: defaultdict(set)
        )
        self._settled: set[tuple[Letter, Chain]] = set()
        self._first_use = {
            n: c.chain for c in reversed(self._balances) for n in self._balances[c].letters
        }
        self._unitless = {c.chain.section for c, s in sides.items() if self._omits_units(c, s)}
        for claim in self._balances:
            self._learn(claim)
        self._clashes = {
            claim: choices
            for claim in self._balances
            if (choices := self._clashing(claim)) is not None
        }
        self._ways_out = {
            claim: self._balances[claim].ways_out(choices)
            for claim, choices in self._clashes.items()
        }
        self._shared = Counter(
            way for chain_ways in self._by_chain().values() for way in chain_ways
        )

    def settle(self, units: Iterable[tuple[Symbol, Dimension | None]]) -> None:
        """A line that is a derived law shows what its fields are, for the lines after it."""
        for name, unit in units:
            if name.vector and name.letter.base.isupper() and unit is not None:
                self._by_law[self.key(name.letter)].add(unit)

    def _by_chain(self) -> dict[Chain, set[tuple[Letter, Dimension | None]]]:
        found: dict[Chain, set[tuple[Letter, Dimension | None]]] = defaultdict(set)
        for claim, ways in self._ways_out.items():
            found[claim.chain] |= ways
        return found

    def options(self, letter: Letter, section: int) -> set[Dimension] | None:
        """The dimensions that a letter may have, or None for any."""
        key = self.key(letter)
        if key in self._fixed:
            return {self._fixed[key]}
        found = {sense.dimension for sense in self.senses_at(letter, section)}
        return (
            None
            if not found or None in found
            else {d for d in found if d} | set(self._support[key])
        )

    def _omits_units(self, claim: Claim, sides: Sides) -> bool:
        """Whether a quantity is given a bare number, after which numbers may hide units."""
        name = subject_of(sides.lhs)[0]
        if name is None or claim not in self._balances or sides.rhs == 0 or sides.rhs.is_infinite:
            return False
        usual = self.usual(self.key(name.letter))[0]
        has_unit = bool(usual) and all(sense.dimension not in (None, _NUMBER) for sense in usual)
        return has_unit and self._balances[claim].right_is_bare and claim.sign == "="

    def _learn(self, claim: Claim) -> None:
        balance = self._balances[claim]
        choices = {letter: self._possible(letter) for letter in balance.letters}
        found = balance.fitting(choices)
        name = subject_of(self._sides[claim].lhs)[0]
        if (
            found is None
            and name is not None
            and not self._is_claimed(self.key(name.letter), claim)
        ):
            # A definition gives its letter a sense, however unusual.
            key = self.key(name.letter)
            found = {
                key: dimensions
                for key, dimensions in (balance.fitting(choices | {key: None}) or {}).items()
                if key == self.key(name.letter)
            }
        for letter, dimensions in (found or {}).items():
            for dimension in dimensions if len(dimensions) <= 3 else ():
                self._support[letter][dimension].add(claim.chain)
            if len(dimensions) == 1:
                self._settled.add((letter, claim.chain))

    def _is_claimed(self, letter: Letter, claim: Claim) -> bool:
        """Whether a letter can be held to its usual senses even where it is being defined."""
        called = claim.chain.section in self._called[letter] or any(
            s in self.usual(letter)[0] for s in self._also[letter]
        )
        earlier = any(
            chain is not claim.chain and chain.formula < claim.chain.formula
            for chains in self._support[letter].values()
            for chain in chains
        )
        firm = self.usual(letter)[1] and letter.base not in ANGLES
        return letter in self._fixed or firm or called or earlier

    def _possible(self, letter: Letter) -> set[Dimension] | None:
        if letter in self._fixed:
            return {self._fixed[letter]}
        usual = self.usual(letter)[0]
        named = [sense for sense in usual if sense.name in self._named]
        # A field's rarer senses, such as a surface current, are spoken of where they are meant.
        is_field = "vec" in letter.marks and letter.base in "EHBJ" and bool(named)
        found = {
            sense.dimension for sense in (*(named if is_field else usual), *self._also[letter])
        }
        if not found or None in found:
            return None
        return {dimension for dimension in found if dimension is not None} | set(
            self._support[letter]
        )

    def _likely(self, letter: Letter, claim: Claim) -> set[Dimension] | None:
        """The dimensions that a letter can be held to, or None if it might have any."""
        if letter in self._fixed:
            return {self._fixed[letter]}
        if letter in self._by_law:
            named = (s.dimension for s in self._called[letter].get(claim.chain.section, ()))
            return self._by_law[letter] | {dimension for dimension in named if dimension}
        if letter == T.letter and self._is_time:
            return {_TIME}
        usual, firm = self.usual(letter)
        seen = {d: chains - {claim.chain} for d, chains in self._support[letter].items()}
        seen = {dimension: chains for dimension, chains in seen.items() if chains}
        kin = (letter.sub, "", "1") if letter.sub.isdigit() else (letter.sub,)
        calls = (self._called[letter._replace(sub=sub)].get(claim.chain.section) for sub in kin)
        called = next(filter(None, calls), [])
        name = subject_of(self._sides[claim].lhs)[0]
        is_subject = name is not None and self.key(name.letter) == letter
        if is_subject and not self._is_claimed(letter, claim):
            return None
        if is_subject and not called and claim.chain.formula.display:
            called = (
                [s for s in usual if s.is_named_in(without_places(claim.chain.sentence)[-160:])]
                if len(claim.chain.sentence) < 200 and not claim.chain.joint
                else []
            )
        if "cal" in letter.marks or (
            letter.sub in _MODIFYING and not (firm or (seen and not is_subject))
        ):
            return None
        firm |= "vec" in letter.marks and letter.base in "EHBJ" and not letter.sub
        if self._is_long and not (firm or letter in self._beside):
            if self._first_use.get(letter) is claim.chain and letter not in _SPATIAL:
                return None
            # A long text names everything somewhere, and shows its letters in its equations.
            called = []
            if not (
                letter in _SPATIAL
                or any((letter, c) in self._settled for cs in seen.values() for c in cs)
            ):
                return None
        if not (firm or called or self._is_anchored(letter, claim, seen)):
            return None
        if not called and (not usual or any(sense.dimension is None for sense in usual)):
            uses = sum(map(len, seen.values()))
            agreed = any(len(chains) > max(1, 0.6 * uses) for chains in seen.values())
            return set(seen) if agreed else None
        found = {sense.dimension for sense in called or (*usual, *self._also[letter])} | set(seen)
        # A phasor has the unit of the quantity that it stands for.
        found |= (
            set(self._support[letter._replace(marks=letter.marks - {"hat", "tilde", "under"})])
            if letter.marks - {"vec"}
            else set()
        )
        found |= {LENGTH} if letter in _SPATIAL else set()
        loosely = letter not in self._beside and not is_subject
        if (not (called or firm) and letter.base in _ABSTRACT and not letter.marks) or (
            loosely and any(sense.dimension == _NUMBER for sense in usual)
        ):
            found.add(_NUMBER)
        if letter.base in ("N", "n") and _NUMBER in found:
            found |= {sense.dimension for sense in usual}  # "the number of" omits "per volume"
        return None if None in found else {dimension for dimension in found if dimension}

    def _is_anchored(
        self, letter: Letter, claim: Claim, seen: Mapping[Dimension, set[Chain]]
    ) -> bool:
        """Whether anything shows that the author uses a letter in one of its usual senses."""
        usual = self.usual(letter)[0]
        if letter in _SPATIAL:
            return True
        if len(usual) > _FEW_SENSES:
            # Such a letter changes its meaning from one section to the next.
            return any(
                c.section == claim.chain.section and (letter, c) in self._settled
                for chains in seen.values()
                for c in chains
            )
        named = any(sense.name in self._named for sense in usual)
        plain_to_see = named and len({sense.dimension for sense in usual} - {_NUMBER}) <= 2
        settled = any(
            (letter, chain) in self._settled for chains in seen.values() for chain in chains
        )
        return bool(
            self._called[letter] or settled or plain_to_see or set(self._also[letter]) & set(usual)
        )

    def _clashing(self, claim: Claim) -> Choices | None:
        balance = self._balances[claim]
        if claim.chain.section in self._unitless and not balance.has_units:
            return None
        choices = {letter: self._likely(letter, claim) for letter in balance.letters}
        if any(spherical_phases(self._sides[claim].rhs)):
            # The amplitude in E₀ exp(−jkr)/r takes up the metre.
            choices |= {n: None for n in choices if n.sub == "0" and n.base in ("E", "H")}
        return choices if balance.fitting(choices) is None else None

    def _reconsider(self, claim: Claim) -> None:
        balance = self._balances.get(claim)
        if (
            balance is None
            or claim in self._clashes
            or self._by_law.keys().isdisjoint(balance.letters)
        ):
            return
        if (choices := self._clashing(claim)) is not None:
            self._clashes[claim], self._ways_out[claim] = choices, balance.ways_out(choices)

    def has_odd_unit(self, claim: Claim) -> bool:
        """Whether a stated value's unit fits no likely sense of the other side."""
        if claim not in self._balances:
            return False
        sides = self._sides[claim]
        balance = Balance(
            sides.lhs, without_figure(claim.right, sides.rhs), self.key, self._is_pure
        )
        choices = {letter: self._likely(letter, claim) for letter in balance.letters}
        return balance.fitting(choices) is None

    def misfit_unit(
        self, claim: Claim, links: list[Claim], values: Mapping[sp.Expr, Dimension]
    ) -> Clash | None:
        """Why a result's unit is not the one that its formula gives with the values stated."""
        sides = [self._sides[link].lhs for link in links if link in self._sides]
        lettered = [side for side in sides if symbols_in(side) - set(UNITS)]
        written = dimension_of(self._sides[claim].rhs)
        if not lettered or written is None or any(n in LEVELS for n in unit_names(claim.nodes)):
            return None
        result = symbol(_RESULT)
        balance = Balance(result, lettered[-1], self.key, self._is_pure)
        known = {self.key(name.letter): {dimension} for name, dimension in values.items()}
        choices = {n: known.get(n) or self._unvalued(n) for n in balance.letters}
        name = subject_of(sides[0])[0]
        usual = self.usual(self.key(name.letter))[0] if name is not None else []
        meant = {
            dimension
            for dimension in {written, *(sense.dimension for sense in usual)}
            if dimension and balance.fitting(choices | {_RESULT: {dimension}}) is not None
        }
        if written in meant:
            return None
        lone = subject_of(lettered[-1])[0]
        if len(meant) != 1 or (lone is not None and not self.usual(lone.letter)[1]):
            return None  # An engineer's formula may hide a unit in its number.
        (result_unit,) = meant
        per_length = written / result_unit in (LENGTH, LENGTH**2, LENGTH**3)
        if per_length and says("per", claim.chain.sentence + claim.chain.after):
            return None
        message = f"the result is {spoken(result_unit)}, but is written {spoken(written)}"
        return Clash(message, frozenset(balance.letters))

    def _unvalued(self, letter: Letter) -> set[Dimension] | None:
        """A letter with no unit in the text is a number, unless it is a constant or lacks one."""
        usual, firm = self.usual(letter)
        found = {sense.dimension for sense in usual}
        if not found or None in found or not (firm or len(found) <= 3):
            return None
        return {d for d in found if d is not None} | (set() if firm else {_NUMBER})

    def is_suspect(self, claim: Claim) -> bool:
        """Whether the claim's units clash, or cannot be told."""
        if claim not in self._balances or claim in self._clashes:
            return True
        return any(self._likely(letter, claim) is None for letter in self._balances[claim].letters)

    def clash(
        self,
        claim: Claim,
        others: Callable[[], Iterable[Sides]],
        values: Callable[[], Mapping[sp.Expr, Dimension]],
        *,
        gaussian: bool | None,
    ) -> Clash | None:
        """Why no reading of a claim balances. `gaussian` is None if the text leaves it open."""
        self._reconsider(claim)
        if claim not in self._clashes:
            return None
        choices, balance = self._clashes[claim], self._balances[claim]
        for letter, dimension in self._ways_out[claim]:
            sure = (
                self.usual(letter)[1]
                or claim.chain.section in self._called[letter]
                or letter in self._fixed
            )
            if self.usual(letter)[1]:
                continue
            if self._shared[letter, dimension] > 1 + 2 * (sure or dimension is None):
                return None  # The author means something else by this letter.
        # A letter that was just given a value in another unit has changed its meaning.
        stated = {self.key(name.letter): {unit} for name, unit in values().items()}
        free = {n: unit for n, unit in stated.items() if n in choices and not self.usual(n)[1]}
        if free and balance.fitting({**choices, **free}) is not None:
            return None
        if gaussian is not False and balance.fits_other_units(choices, stated=bool(gaussian)):
            return None
        for sides in others():
            other = Balance(sides.lhs, sides.rhs, self.key, self._is_pure)
            if (
                other.fitting({letter: self._likely(letter, claim) for letter in other.letters})
                is not None
            ):
                return None
        preferred = {
            letter: self._preferred(letter, claim, options) for letter, options in choices.items()
        }
        if (explanation := balance.explained(choices, preferred)) is None:
            # Several terms clash, so a letter is likelier to be misunderstood.
            sure = all(
                self.usual(n)[1] or n in self._beside or n in {*_SPATIAL, T.letter}
                for n in balance.letters
            )
            return (
                Clash("the units of its terms do not agree", frozenset(balance.letters))
                if sure
                else None
            )
        message, assumed = explanation
        units = ", ".join(
            f"{shown(letter)} in {dimension}"
            for letter, dimension in assumed.items()
            if dimension != _NUMBER
        )
        return Clash(
            f"{message} (with {units})" if units and len(assumed) < 7 else message,
            frozenset(balance.letters),
        )

    def _preferred(
        self, letter: Letter, claim: Claim, options: set[Dimension] | None
    ) -> list[Dimension]:
        order = [sense.dimension for sense in self.senses_at(letter, claim.chain.section)]

        def rank(dimension: Dimension) -> tuple[int, bool, int, str]:
            uses = len(self._support[letter].get(dimension, ()))
            place = order.index(dimension) if dimension in order else len(order)
            return -uses, dimension == _NUMBER, place, str(dimension)

        return sorted(options or (), key=rank)
