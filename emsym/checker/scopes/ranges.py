"""The range of each letter: what the text states, and else what a physicist takes for granted."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, IntEnum
from itertools import pairwise
from typing import NamedTuple

from emsym.checker.claims import terms as tm
from emsym.checker.claims.alphabet import Alphabet
from emsym.checker.claims.chains import ORDERINGS, Chain, Claim
from emsym.checker.claims.readings import Reading
from emsym.checker.claims.terms import Term
from emsym.checker.knowledge import plain, says
from emsym.checker.scopes.outline import Place
from emsym.latex import lexicon as lex
from emsym.latex.tree import Letter, Node


class Kind(Enum):
    """The values are the words of a directive."""

    POSITIVE = "positive"
    SIGNED = "real"
    COMPLEX = "complex"
    INTEGER = "integer"


class Rigidity(IntEnum):
    """How loath we are to solve for a letter. A field may come out negative or complex."""

    FIELD = 0
    PARAMETER = 1
    CONSTANT = 2
    COORDINATE = 3


class Domain(NamedTuple):
    kind: Kind = Kind.POSITIVE
    low: float = 0.5
    high: float = 2.0
    rigidity: Rigidity = Rigidity.PARAMETER


_SETS = {"R": Kind.SIGNED, "C": Kind.COMPLEX, "Z": Kind.INTEGER, "N": Kind.INTEGER}
_COUNTERS = frozenset("nmlpqNM") | {r"\ell"}
_FIELDS = frozenset("EHBDJAPMSFGUV") | {r"\psi", r"\Psi", r"\Phi", "∫"}
_FIXED = {Letter(r"\epsilon", sub="0"), Letter(r"\mu", sub="0"), Letter("c"), Letter("c", sub="0")}
_COORDINATES = {Letter(name) for name in "xyztr"}
_ANGLES = lex.ANGLES | lex.OFTEN_ANGLES
_NEVER_COMPLEX = frozenset("xyztr") | {r"\omega", r"\lambda"} | _ANGLES
_NEVER_NEGATIVE = frozenset({r"\epsilon", r"\mu", r"\sigma", "g"})


@dataclass(frozen=True, eq=False)
class Ranges:
    """What is known of the letters at one place."""

    alphabet: Alphabet
    kinds: Mapping[Letter, Kind] = field(default_factory=dict)
    bounds: Mapping[Letter, tuple[float, float]] = field(default_factory=dict)
    #: The bases whose conjugate the section takes, and the letters whose modulus or real part.
    conjugated: frozenset[str] = frozenset()
    phasors: frozenset[Letter] = frozenset()

    def domain(self, atom: Term, widened: frozenset[str] = frozenset()) -> Domain:
        """`widened` holds the doubts real, whole, signed and complex, as they are settled."""
        letter = atom.letter
        owner = self.alphabet.family(letter)
        kind = self.kinds.get(letter) or self.kinds.get(owner)
        counts = letter.base in _COUNTERS and not letter.marks and "whole" in widened
        counts &= not (letter.sub and letter.base in "qpm")  # a charge, a moment or a mass
        if kind is Kind.INTEGER or counts or letter.base == "∑":
            low = max(math.floor(max(self.bounds.get(letter, (1, 1))[0], 1)), 1)
            return Domain(Kind.INTEGER, low, low + 5, Rigidity.COORDINATE)
        if self.alphabet.is_unit(owner):  # Two such components leave room for the third.
            return Domain(Kind.POSITIVE, 0.2, 0.65, Rigidity.CONSTANT)
        supple = atom.op == "jet" or letter.base in _FIELDS or bool(letter.prefix)
        if supple or (owner != letter and owner.base != "k"):
            rigidity = Rigidity.FIELD
        elif letter in _COORDINATES:
            rigidity = Rigidity.COORDINATE
        else:
            rigidity = Rigidity.CONSTANT if letter in _FIXED else Rigidity.PARAMETER
        if letter in self.bounds and atom.op == "letter":
            return _within(*self.bounds[letter], max(rigidity, Rigidity.PARAMETER))
        kind = kind or self._guessed(letter, owner, widened)
        if kind is Kind.COMPLEX and "real" not in widened:
            return Domain(kind, rigidity=Rigidity.FIELD)
        if kind is Kind.SIGNED and letter.base not in _NEVER_NEGATIVE:
            return Domain(kind, 0.2, 3, rigidity)
        if letter.base in _ANGLES:
            return Domain(Kind.POSITIVE, 0.2, 1.35, rigidity)
        return Domain(rigidity=rigidity)

    def _guessed(self, letter: Letter, owner: Letter, widened: frozenset[str]) -> Kind | None:
        if "signed" in widened and letter.base not in ("r", r"\omega", r"\lambda"):
            return Kind.SIGNED
        if letter in _FIXED or letter.base in _NEVER_COMPLEX:
            return None
        marked = letter.marks & {"tilde", "under"} or {letter, owner} & self.phasors
        is_complex = marked or letter.base in self.conjugated or "complex" in widened
        return Kind.COMPLEX if is_complex else None


def _within(low: float, high: float, rigidity: Rigidity) -> Domain:
    if math.isfinite(high - low):
        margin = (high - low) * 0.05
        return Domain(Kind.POSITIVE, low + margin, high - margin, rigidity)
    if math.isfinite(low):
        return Domain(Kind.POSITIVE, max(low, 0) * 1.1 + 0.4, max(low, 0) * 2 + 1.5, rigidity)
    if high > 0:
        return Domain(Kind.POSITIVE, high * 0.2, high * 0.9, rigidity)
    return Domain(Kind.POSITIVE, 2 * high - 2, 1.1 * high - 0.5, rigidity)


def ranges_of(
    chains: Sequence[Chain],
    places: Mapping[Chain, Place],
    glosses: Mapping[Chain, list[Chain]],
    readings: Mapping[Claim, Reading],
    start: Ranges,
) -> dict[Chain, Ranges]:
    """A kind lasts until it is stated anew, and a bound until the section ends."""
    alphabet = start.alphabet
    named = _named_kinds(chains, places)
    by_section = defaultdict(list)
    for chain in chains:
        by_section[places[chain].section].append(chain)
    found, ranges = {}, start
    for members in by_section.values():
        nodes = [node for chain in members for side in chain.sides for node in side.nodes]
        conjugated, phasors = _complex_letters(nodes, alphabet)
        ranges = replace(ranges, bounds={}, conjugated=conjugated, phasors=phasors)
        for chain in members:
            for statement in (*glosses.get(chain, ()), chain):
                ranges = _with_kind(ranges, statement, places[statement], named.get(statement))
            for gloss in glosses.get(chain, ()):
                ranges = _with_bounds(ranges, gloss, readings)
            found[chain] = ranges
            ranges = _with_bounds(ranges, chain, readings)
    return found


def _complex_letters(
    nodes: list[Node], alphabet: Alphabet
) -> tuple[frozenset[str], frozenset[Letter]]:
    conjugated, phasors = set(), set()
    for node in nodes:
        if node.kind == "conjugate":
            inside = (n for n in node.walk() if n.letter.base.isupper() or n is node.children[0])
            conjugated |= {n.letter.base for n in inside}
        if node.kind == "group" and node.value == "|" and len(node.children) == 1:
            phasors.add(alphabet.normal(node.children[0].alone().letter))
        for item, following in pairwise(node.children):
            if item.kind == "function" and item.value in ("re", "im", "arg"):
                operand = following.children[0].alone() if following.kind == "group" else following
                phasors.add(alphabet.normal(operand.letter))
    return frozenset(conjugated), frozenset(phasors)


def _named_kinds(chains: Sequence[Chain], places: Mapping[Chain, Place]) -> dict[Chain, Kind]:
    """In "for real a and b" and in "a and b real", the word covers the whole list."""
    lists: list[list[Chain]] = []
    for before, chain in pairwise((None, *chains)):
        if chain is None or chain.signs or not chain.sides[0].lone_letter:
            continue
        joined = lists and lists[-1][-1] is before and len(plain(places[chain].lead)) <= 5
        if joined or (lists and lists[-1][-1].formula == chain.formula):
            lists[-1].append(chain)
        else:
            lists.append([chain])
    found: dict[Chain, Kind] = {}
    for members in lists:
        near = plain(places[members[0]].lead).split()[-2:]
        near += plain(places[members[-1]].after).split(",")[0].split()[:3]
        kind = next((kind for kind in Kind if says(kind.value, " ".join(near))), None)
        if kind and not says("part_of", " ".join(near)):
            found |= dict.fromkeys(members, kind)
    return found


def _with_kind(ranges: Ranges, chain: Chain, place: Place, kind: Kind | None) -> Ranges:
    if (letter := chain.sides[0].lone_letter) is None:
        return ranges
    tokens = chain.sides[1].tokens if chain.signs and chain.signs[0].text == "∈" else []
    if tokens and "set" in tokens[0].marks:
        kind = _SETS.get(tokens[0].text)
    elif chain.signs and letter.base in _COUNTERS and (chain.listed or place.leads_with("integer")):
        kind = Kind.INTEGER
    if kind is None:
        return ranges
    names = (letter, *(side.lone_letter for side in chain.sharing))
    stated = {ranges.alphabet.normal(name): kind for name in names if name}
    return replace(ranges, kinds={**ranges.kinds, **stated})


def _with_bounds(ranges: Ranges, chain: Chain, readings: Mapping[Claim, Reading]) -> Ranges:
    """Note each inequality between a letter and a number."""
    for claim in (c for c in chain.claims if c.sign in ORDERINGS and c in readings):
        small, large = readings[claim].sides[:: 1 if claim.sign in "<≤" else -1]
        is_upper = not large.unknowns
        name, limit = (small, large) if is_upper else (large, small)
        name = name.args[0] if name.data == "Abs" and is_upper else name
        limit = tm.substituted(limit, dict.fromkeys(limit.parts("rounding"), tm.ONE))
        if name.op != "letter" or limit.op != "number" or not math.isfinite(abs(limit.data)):
            continue
        bounds = dict(ranges.bounds)
        shared = (side.lone_letter for side in chain.sharing)
        for letter in (name.letter, *(ranges.alphabet.normal(s) for s in shared if s)):
            low, high = bounds.get(letter, (-math.inf, math.inf))
            low, high = (low, limit.data.real) if is_upper else (limit.data.real, high)
            if low >= high:
                low, high = (-math.inf, high) if is_upper else (low, math.inf)
            bounds[letter] = low, high
        ranges = replace(ranges, bounds=bounds)
    return ranges
