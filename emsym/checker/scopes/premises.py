"""What earlier lines have stated, and which of it is in force at a later one."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum, auto
from functools import cached_property, lru_cache
from itertools import takewhile
from typing import NamedTuple

from emsym.checker.claims import terms as tm
from emsym.checker.claims.chains import Claim
from emsym.checker.claims.readings import subject_of
from emsym.checker.claims.terms import Term
from emsym.checker.scopes.outline import Place
from emsym.checker.scopes.variation import POSITION, T, Variation, is_explicit
from emsym.latex.tree import Letter

_MOST_REMEMBERED = 250
#: What a vector and its components share.
Family = tuple[str, str, int, str, str]


class Reach(IntEnum):
    """How long a premise lasts. Of several, the last here prevails."""

    #: Until its letter is defined anew.
    GENERAL = auto()
    #: A few formulas, as "for z = 0" does.
    CASE = auto()
    #: Until the problem ends, as a = 2 cm does.
    VALUE = auto()


@lru_cache(maxsize=4096)
def family_of(letter: Letter) -> Family:
    sub = letter.sub
    if letter.base in "xyzr" and sub in ("", "0", "1", "2") and not letter.prefix:
        return "r", sub, letter.primes, "", letter.sup
    for axis in ("x", "y", "z", r"\theta", r"\phi", r"\varphi", r"\vartheta", r"\rho"):
        sub = sub.removesuffix(axis).strip() if letter.base[0] != "\\" else sub
    sub = "" if sub == "r" and letter.base in "EHBDAJSF" else sub
    return letter.base, sub, letter.primes, letter.prefix, letter.sup


@lru_cache(maxsize=4096)
def _family_of_atom(atom: Term) -> Family:
    return family_of(atom.letter)


def families_of(letters: frozenset[Term]) -> frozenset[Family]:
    return frozenset(map(_family_of_atom, letters))


class Wording(NamedTuple):
    """How to name a premise that stands in the words, and whether they tie it to its letter."""

    text: str
    is_sure: bool


@dataclass(frozen=True, eq=False)
class Premise:
    claim: Claim
    place: Place
    sides: tuple[Term, Term]
    variation: Variation
    #: The doubts of its reading that are settled the unusual way.
    unusual: frozenset[str] = frozenset()
    reach: Reach = Reach.GENERAL
    approximate: bool = False
    verified: bool = False
    #: All the claims that it was shown to follow from.
    rests_on: frozenset[Claim] = frozenset()
    #: The flagged claim that it is, or that it carries forward.
    slip: Claim | None = None
    #: If the words state it, `claim` is the one that makes use of it.
    wording: Wording | None = None

    @cached_property
    def letters(self) -> frozenset[Term]:
        return tm.letters_in(*self.sides)

    @cached_property
    def families(self) -> frozenset[Family]:
        return families_of(self.letters)

    @cached_property
    def one_sided(self) -> frozenset[Family]:
        """The letters that cannot cancel between its sides."""
        left, right = (families_of(side.unknowns) for side in self.sides)
        return left ^ right

    @cached_property
    def subject(self) -> Term | None:
        """The letter that stands alone on the left, and not on the right."""
        name = subject_of(self.sides[0])
        return name if name is not None and name not in self.sides[1].atoms else None

    @cached_property
    def defines(self) -> Family | None:
        """What it fixes: its subject, a lone letter on the right, or the δ of tan δ = 0.02."""
        name = self.subject or subject_of(self.sides[1])
        if name is None and len(self.letters) == 1 and self.reach is Reach.VALUE:
            (name,) = self.letters
        return family_of(name.letter) if name is not None else None


@dataclass(frozen=True, eq=False)
class Condition:
    """An inequality, or a regime such as x ≪ 1 or x → 0."""

    claim: Claim
    place: Place
    sides: tuple[Term, Term]
    variation: Variation


@dataclass
class Ledger:
    """The lines so far."""

    premises: list[Premise] = field(default_factory=list)
    conditions: list[Condition] = field(default_factory=list)
    #: Those that a later definition has replaced, and all that rested on them.
    shadowed: set[Premise] = field(default_factory=set)

    def add(self, premise: Premise) -> None:
        """A new definition shadows an old one, unless it was shown to follow."""
        recent, chain = (
            self.premises[-_MOST_REMEMBERED:] if premise.subject else [],
            premise.claim.chain,
        )
        alike = [p for p in recent if p.subject is premise.subject and p.claim.chain is not chain]
        if replaced := {p.claim for p in alike if _are_rivals(p, premise)} - premise.rests_on:
            earlier = (p for p in recent if p.claim.chain is not chain)
            self.shadowed.update(p for p in earlier if p.claim in replaced or replaced & p.rests_on)
        self.premises.append(premise)

    def withdraw(self, claim: Claim) -> None:
        self.premises = [premise for premise in self.premises if premise.claim is not claim]

    def in_force(self, place: Place, *, figures: bool) -> list[Premise]:
        """The latest first. Values serve only a claim that states figures."""
        recent = self.premises[: -_MOST_REMEMBERED - 1 : -1]
        found = [p for p in recent if p not in self.shadowed and _reaches(p, place, figures)]
        cited = [p for p in self.premises if place.cites and _is_cited(p, place)]
        return list(dict.fromkeys([*cited[::-1], *found]))

    def lapsed(self, place: Place, in_force: list[Premise]) -> list[Premise]:
        """What the section has stated and is no longer in force, the latest first."""
        present = set(in_force)
        recent = self.premises[:-60:-1]
        return [p for p in recent if p not in present and p.place.section == place.section]

    def conditions_at(self, place: Place) -> Iterator[Condition]:
        """The latest first."""
        return takewhile(lambda c: c.place.section == place.section, reversed(self.conditions))


def _is_cited(premise: Premise, place: Place) -> bool:
    chain = premise.claim.chain
    return not place.cites.isdisjoint((*chain.statement.labels, chain.formula.label))


def _reaches(premise: Premise, place: Place, figures: bool) -> bool:
    home = premise.place
    if premise.reach is Reach.GENERAL:
        return True
    if premise.reach is Reach.VALUE:
        return figures and home.problem == place.problem
    if premise.sides[1].unknowns:  # A case that equates two letters is a passing remark.
        return place.passage - home.passage <= 1 and home.section == place.section
    is_datum = figures and premise.sides[1] is not tm.ZERO and home.section == place.section
    return is_datum or home.is_near(place)


def _are_rivals(earlier: Premise, later: Premise) -> bool:
    """Two formulas for one letter may both hold, as E = σ/ε and E = V/d do. Rivals cannot."""
    old, new = earlier.sides[1], later.sides[1]
    if not (old.unknowns or new.unknowns):
        return True
    if later.verified or old.has(tm.OPERATOR) != new.has(tm.OPERATOR):
        return False
    if any(is_explicit(old, by) and is_explicit(new, by) for by in (POSITION, T)):
        return True
    before, after = families_of(old.unknowns), families_of(new.unknowns)
    return bool(before and after) and len(before & after) > 0.5 * len(before | after)
