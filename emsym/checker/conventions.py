"""The conventions that a document states or shows. What it leaves open may go either way."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping

import sympy as sp

from emsym.checker.claims import Claim, Reading
from emsym.checker.expansion import symbols_in
from emsym.checker.knowledge import plain, says
from emsym.checker.letters import Letters, Symbol
from emsym.checker.readings import Manner, Reader, Sides
from emsym.checker.scalars import OMEGA
from emsym.checker.settings import Settings
from emsym.checker.variation import R, T, spherical_phases
from emsym.documents.model import blanked
from emsym.errors import EmsymError
from emsym.latex.tree import Letter

_VACUUM = (Letter(r"\epsilon", sub="0"), Letter(r"\mu", sub="0"))
_TOWARDS = re.compile(
    r"(?:\b(?:from|da|dal|von|vom|aus|du|de|del|desde)\b|由|从)\D{0,22}([12])\D{1,30}([12])"
)
_BACKWARDS = re.compile(r"(?:into|towards?|verso)\D{0,16}([12])")


class Conventions:
    def __init__(
        self, reading: Reading, letters: Letters, sides: Mapping[Claim, Sides], settings: Settings
    ) -> None:
        self.reading = reading
        prose = reading.document.prose
        stated = settings.units == "gaussian" or (not settings.units and says("other_units", prose))
        in_si = settings.units == "si" or any(letter in letters.used for letter in _VACUUM)
        #: None if the document does not show its system of units.
        self.gaussian = (
            True
            if stated and not (in_si and not settings.units)
            else None
            if stated
            else False
            if in_si
            else None
        )
        self.other_units = True if stated else self.gaussian
        self._signs = (
            {1 if settings.time == "+" else -1}
            if settings.time
            else _time_signs(reading, letters) or _outgoing_signs(sides.values())
        )
        #: Whether the laws that held so far had j turned into −j.
        self._mirrored: bool | None = None
        #: The claim that first showed it.
        self.shown_by: Claim | None = None
        self._writes_j = Letter("j") in letters.used and letters.is_imaginary(Letter("j"))
        self._media = {
            claim.chain.section
            for claim, pair in sides.items()
            for name in symbols_in(pair.lhs) | symbols_in(pair.rhs)
            if isinstance(name, Symbol)
            and name.letter in (Letter("n"), Letter(r"\epsilon", sub="r"))
        }

    def mirrorings(self) -> tuple[bool, ...]:
        """Whether to turn j into −j in a law, which is made for exp(+jωt)."""
        if self.states_time:
            return (-1 in self._signs,)
        return (False, True) if self._mirrored is None else (self._mirrored,)

    @property
    def states_time(self) -> bool:
        return len(self._signs) == 1

    def wave_mirrorings(self) -> tuple[bool, ...]:
        """A wave in the other convention runs the other way, and whoever writes j means +jωt."""
        open_ = self.mirrorings()
        return open_[:1] if self._writes_j else open_

    def note(self, mirrored: bool, claim: Claim) -> None:
        if not self._signs and self._mirrored is None:
            self._mirrored, self.shown_by = mirrored, claim

    def mentions_medium(self, claim: Claim) -> bool:
        return claim.chain.section in self._media and not says("vacuum", self.prose_near(claim))

    def prose_near(self, claim: Claim) -> str:
        """The heading, and the last few sentences with their formulas left out."""
        document, start = self.reading.document, claim.chain.formula.start
        heading = document.headings[claim.chain.section - 1] if claim.chain.section else None
        title = heading.title if heading and start - heading.offset < 900 else ""
        before = " ".join(
            document.prose[max(heading.offset if heading else 0, start - 900) : start].split()
        )
        return f"{title} {before[-260:]} {claim.chain.sentence[-80:]} {claim.chain.after[:60]}"

    def normal_signs(self, claim: Claim) -> tuple[int, ...]:
        """1 if the normal points from the first medium into the second, −1 if the other way."""
        start = claim.chain.formula.start
        document = self.reading.document
        near = (
            f for f in document.formulas if start - 600 < f.end <= start and f.end - f.start > 3
        )
        text = plain(blanked(document.text[:start], [f[:2] for f in near])[-600:])
        if found := _TOWARDS.findall(text):
            return {("1", "2"): (1,), ("2", "1"): (-1,)}.get(found[-1], (1, -1))
        if found := _BACKWARDS.findall(text):
            return (1,) if found[-1] == "2" else (-1,)
        return 1, -1


def _outgoing_signs(sides: Iterable[Sides]) -> set[int]:
    """Spherical waves run outwards, so exp(−jkr)/r shows exp(+jωt), if nearly all agree."""
    votes: Counter[int] = Counter()
    for phase in (phase for pair in sides for phase in spherical_phases(pair.rhs)):
        number, rest = (phase / (sp.I * R)).as_coeff_Mul()
        if rest.is_Symbol:
            votes[-int(sp.sign(number))] += 1
    return {sign for sign, count in votes.items() if count >= max(3, 0.8 * votes.total())}


def _time_signs(reading: Reading, letters: Letters) -> set[int]:
    """The signs of jωt in the document's exponents. One that stands alone is a statement of it."""
    everywhere: set[int] = set()
    alone: set[int] = set()
    for chain in reading.chains:
        for side in chain.sides:
            named = {node.letter.base for node in side.nodes}
            if not {r"\omega", "t"} <= named or any(node.kind == "integral" for node in side.nodes):
                continue
            try:
                expr = Reader(letters, Manner()).read(side.tree)
            except (EmsymError, ArithmeticError, TypeError, ValueError):
                continue
            for power in expr.atoms(sp.exp):
                rate = sp.expand_mul(power.exp).coeff(OMEGA * T) / sp.I
                if rate in (1, -1):
                    (alone if expr == power and not chain.signs else everywhere).add(int(rate))
    return alone or everywhere
