"""The conventions that a document states or shows. What it leaves open may go either way."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from emsym.checker.claims import terms as tm
from emsym.checker.claims.alphabet import Alphabet
from emsym.checker.claims.chains import Chain
from emsym.checker.claims.readings import UNREADABLE, Manner, Reading, read
from emsym.checker.claims.terms import Term
from emsym.checker.knowledge import plain, says
from emsym.checker.scopes.variation import OMEGA, R, T
from emsym.checker.settings import Settings
from emsym.documents import Document
from emsym.latex.tree import Letter

_VACUUM = (Letter(r"\epsilon", sub="0"), Letter(r"\mu", sub="0"))
_TOWARDS = re.compile(
    r"(?:\b(?:from|da|dal|von|vom|aus|du|de|del|desde)\b|由|从)\D{0,22}([12])\D{1,30}([12])"
)
_BACKWARDS = re.compile(r"(?:into|towards?|verso)\D{0,16}([12])")
_REACH = 600
_SHARE_IN_SI = 0.04


@dataclass(frozen=True)
class Conventions:
    #: Whether the text names units other than SI, and whether it has ε₀ or μ₀.
    names_other_units: bool
    shows_si: bool
    #: The sign in exp(±jωt), or 0 if it is open.
    time_sign: int
    #: Whether ε₀ and μ₀ stand in too many of its claims for a passing comparison with SI.
    keeps_to_si: bool

    @property
    def is_gaussian(self) -> bool:
        return self.names_other_units and not self.shows_si


def conventions_of(
    document: Document,
    chains: Sequence[Chain],
    readings: Collection[Reading],
    alphabet: Alphabet,
    settings: Settings,
) -> Conventions:
    if settings.units:
        other, si = settings.units == "gaussian", settings.units == "si"
    else:
        other, si = says("other_units", document.prose), not alphabet.used.isdisjoint(_VACUUM)
    sides = [side for reading in readings for side in reading.sides if side.has(tm.IMAGINARY)]
    signs = {1 if settings.time == "+" else -1} if settings.time else set()
    signs = signs or _stated_signs(chains, alphabet) or _time_signs(sides) or _outgoing(sides)
    in_si = sum(any(name.letter in _VACUUM for name in reading.letters) for reading in readings)
    keeps_to_si = si and in_si > max(2, _SHARE_IN_SI * len(readings))
    return Conventions(other, si, sum(signs), keeps_to_si)


def _rate_of(exponent: Term, variables: set[Term]) -> complex:
    """The number that multiplies just these letters in an exponent."""
    scale, factors = 1 + 0j, list(exponent.args if exponent.op == "mul" else (exponent,))
    if factors[0].op == "number":
        scale = factors.pop(0).data
    if len(factors) == 1 and factors[0].op == "add":
        return scale * sum(_rate_of(part, variables) for part in factors[0].args)
    return scale if set(factors) == variables else 0


def _time_signs(sides: Iterable[Term]) -> set[int]:
    plain_sides = (side for side in sides if not side.has(tm.INTEGRAL))
    powers = (part for side in plain_sides for part in side.parts("call") if part.data == "exp")
    rates = (_rate_of(power.args[0], {OMEGA, T}) for power in powers)
    return {int(rate.imag) for rate in rates if rate in (1j, -1j)}


def _stated_signs(chains: Sequence[Chain], alphabet: Alphabet) -> set[int]:
    """An exp(jωt) that stands alone is a statement of the convention."""
    alone = []
    for side in (chain.sides[0] for chain in chains if not chain.signs):
        if {"e", r"\omega", "t"} <= {node.letter.base for node in side.nodes}:
            try:
                alone.append(read((side.tree, side.tree), alphabet, Manner()).sides[0])
            except UNREADABLE:
                continue
    return _time_signs(side for side in alone if side.data == "exp")


def _outgoing(sides: Iterable[Term]) -> set[int]:
    """Spherical waves run outwards, so exp(−jkr)/r shows exp(+jωt), if nearly all agree."""
    votes: Counter[int] = Counter()
    for phase in (phase for side in sides for phase in _spherical_phases(side)):
        for wavenumber in phase.unknowns - {R}:
            if (rate := _rate_of(phase, {wavenumber, R})) in (1j, -1j):
                votes[-int(rate.imag)] += 1
    return {sign for sign, count in votes.items() if count >= max(3, 0.8 * votes.total())}


def _spherical_phases(side: Term) -> list[Term]:
    """The exponent of each wave such as exp(−jkr)/r."""
    waves = (part for part in side.parts("mul") if tm.power(R, tm.MINUS_ONE) in part.args)
    return [f.args[0] for wave in waves for f in wave.args if f.data == "exp" and R in f.atoms]


def normal_signs(document: Document, chain: Chain) -> tuple[int, ...]:
    """1 if the normal points from the first medium into the second, −1 if the other way."""
    start = max(chain.formula.start - _REACH, 0)
    text = list(document.prose[start : chain.formula.start])
    for formula in document.formulas:  # A medium's number may be set as maths.
        is_before = start <= formula.start and formula.end < chain.formula.start
        if is_before and formula.end - formula.start <= 3:
            piece = document.text[formula.start : formula.end]
            text[formula.start - start : formula.end - start] = piece
    words = plain("".join(text))
    if found := _TOWARDS.findall(words):
        return {("1", "2"): (1,), ("2", "1"): (-1,)}.get(found[-1], (1, -1))
    if found := _BACKWARDS.findall(words):
        return (1,) if found[-1] == "2" else (-1,)
    return 1, -1
