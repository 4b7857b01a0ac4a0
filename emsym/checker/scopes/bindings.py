"""The units that each letter may have at one place, with their odds.

The sources, in falling order, are a directive, the document's own formulas, the prose beside the
letter, and usual custom. Each adds weight to a unit, and more so the nearer it stands.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from typing import NamedTuple

from emsym.algebra.units import LENGTH, Dimension
from emsym.checker.claims.alphabet import Alphabet
from emsym.checker.claims.chains import Chain
from emsym.checker.claims.terms import Term
from emsym.checker.knowledge import Sense, senses, usual_senses
from emsym.checker.scopes.balance import coded
from emsym.checker.scopes.outline import Place
from emsym.checker.scopes.senses import Naming
from emsym.latex.tree import Letter

#: The weight of "some other unit", beside a total of 1 for a letter's usual ones.
_OPEN_IF_FIRM, _OPEN_IF_FIELD, _OPEN, _OPEN_IF_VAGUE = 0.003, 0.03, 0.25, 1.5
_NAMED_CLOSE, _NAMED_NEAR, _NAMED_UNUSUAL, _NAMED_ELSEWHERE = 3.0, 0.8, 0.7, 0.25
_SEEN_NEAR, _SEEN_IN_SECTION, _SEEN_ELSEWHERE, _SEEN_AS_KIN = 2.5, 1.2, 0.35, 0.3
_MOST_WEIGHT = 8.0
_MOST_OPTIONS = 6
_SPECTRAL = (r"\omega", "k", r"\nu", "f", "s")
#: After a d, these may be an element of length, area or volume.
_ELEMENTS = frozenset("asfvlrxASV") | {r"\tau", r"\sigma", r"\Omega"}
#: A magnetic or a relative counterpart has another unit than its letter suggests.
_MODIFYING = ("m", "M", "mag", "r", "rel")
_FIELDS = "EHBDJ"
_PERMITTIVITY, _SPEED = Dimension.parse("F/m"), Dimension.parse("m/s")


class System(Enum):
    SI = auto()
    GAUSSIAN = auto()
    #: Gaussian, with c = 1.
    NATURAL = auto()


@cache
def unit_in(system: System, sense: Sense) -> int | None:
    """Gaussian units come from SI by leaving out ε₀, and placing c otherwise."""
    if (unit := sense.dimension) is None:
        return None
    if system is not System.SI:
        unit = unit / _PERMITTIVITY ** (unit.powers[3] / 2) * _SPEED**sense.gaussian_speeds
    if system is System.NATURAL:
        unit *= _SPEED ** unit.powers[2]
    return coded(unit)


@dataclass(frozen=True)
class Binding:
    #: The cost of each likely unit, which is minus the logarithm of its odds against the best.
    costs: Mapping[int, float]
    #: The cost of any other unit.
    other: float
    #: How much of the document's own formulas stands behind the best unit.
    seen: float = 0
    is_named: bool = False

    @property
    def best(self) -> int:
        return next(iter(self.costs))


class _Sighting(NamedTuple):
    chain: Chain
    place: Place
    unit: int
    weight: float


def key_of(part: Term, alphabet: Alphabet) -> Letter | None:
    """dE, ⟨E⟩ and the components of E share the unit of E. A transform does not."""
    letter = (part.args[0] if part.op == "apply" else part).letter
    if alphabet.is_unit(letter) or letter.base in ("∫", "∑"):
        return None
    if letter.prefix == "d" and letter.base in _ELEMENTS:
        return letter
    letter = letter._replace(prefix="", marks=letter.marks - {"mean"})
    whole = alphabet.family(letter)
    letter = whole if whole.base.isupper() or whole.base in "kvpj" else letter
    arguments = (atom.letter.base for argument in part.args[1:] for atom in argument.unknowns)
    if any(base in _SPECTRAL for base in arguments) and letter.base.isupper():
        return letter._replace(sup="spectrum")
    return letter


def _kin(key: Letter) -> tuple[str, bool]:
    return key.base, "cal" in key.marks


class Bindings:
    def __init__(
        self,
        system: System,
        declared: Mapping[Letter, Dimension],
        namings: Iterable[tuple[Letter, Naming]],
        topics: frozenset[Sense],
    ) -> None:
        """`topics` are the senses that the prose names anywhere."""
        self.system, self._declared, self._topics = system, declared, topics
        self._namings: dict[Letter, list[Naming]] = defaultdict(list)
        for key, naming in namings:
            self._namings[key].append(naming)
        self._sightings: dict[tuple[str, bool], list[tuple[Letter, _Sighting]]] = defaultdict(list)
        self._priors: dict[tuple[Letter, int], tuple[dict[int, float], float, bool]] = {}

    def note(self, key: Letter, chain: Chain, place: Place, unit: int, weight: float) -> None:
        """A formula has shown the letter to have this unit."""
        self._sightings[_kin(key)].append((key, _Sighting(chain, place, unit, weight)))

    def shown_by(self, key: Letter, unit: int) -> list[Chain]:
        """The formulas that have shown the letter to have this unit."""
        seen = self._sightings[_kin(key)]
        return [found.chain for letter, found in seen if letter == key and found.unit == unit]

    def at(self, key: Letter, chain: Chain, place: Place) -> Binding | None:
        """What all but that chain says of a letter, or None if nothing does."""
        if key in self._declared:
            return Binding({coded(self._declared[key]): 0}, math.inf, _MOST_WEIGHT, True)
        if (key, place.section) not in self._priors:
            self._priors[key, place.section] = self._prior(key, place.section)
        prior, other, is_named = self._priors[key, place.section]
        seen = self._seen(key, chain, place)
        weights = {unit: prior.get(unit, 0) + seen.get(unit, 0) for unit in (*prior, *seen)}
        if not weights:
            return None
        ranked = sorted(weights, key=weights.__getitem__, reverse=True)[:_MOST_OPTIONS]
        top = weights[ranked[0]]
        # A letter that has been seen with several units may well have one more.
        other += 0.15 * (sum(seen.values()) - max(seen.values(), default=0)) * (other > 0.01)
        costs = {unit: math.log(top / weights[unit]) for unit in ranked}
        return Binding(costs, math.log(top / other) + 2, seen.get(ranked[0], 0), is_named)

    def _seen(self, key: Letter, chain: Chain, place: Place) -> dict[int, float]:
        own: dict[int, float] = defaultdict(float)
        kin: dict[int, float] = defaultdict(float)
        for letter, (other, where, unit, weight) in self._sightings[_kin(key)]:
            if other is chain:
                continue
            if where.section != place.section:
                weight *= _SEEN_ELSEWHERE
            else:
                weight *= _SEEN_NEAR if abs(where.block - place.block) <= 4 else _SEEN_IN_SECTION
            (own if letter == key else kin)[unit] += weight
        for unit, weight in kin.items():
            if not usual_senses(key)[1]:
                own[unit] += min(_SEEN_AS_KIN * weight, 1)
        return {unit: min(weight, _MOST_WEIGHT) for unit, weight in own.items() if weight > 0.05}

    def _prior(self, key: Letter, section: int) -> tuple[dict[int, float], float, bool]:
        usual, is_firm = usual_senses(key)
        weights: dict[int, float] = defaultdict(float)
        topics = {*self._topics, senses()["number"]}
        shares = [(sense, (1 if sense in topics else 0.3) * sense.share_of(key)) for sense in usual]
        for sense, share in shares:
            if (unit := unit_in(self.system, sense)) is not None:
                weights[unit] += share / sum(share for _, share in shares)
        if key.primes == 1 and key.base.isupper():  # It may be taken for each unit of length.
            for unit, weight in list(weights.items()):
                weights[unit - coded(LENGTH)] += 0.3 * weight
        if "hat" in key.marks:  # It may be a direction.
            weights[0] += 0.5
        if key.prefix:
            for power in (0, 1, 2, 3):
                weights[coded(LENGTH**power)] += 0.3
        other, is_named = self._openness(key, usual, is_firm), False
        # Only words right beside it can give another meaning to a letter such as θ, and none to ε₀.
        namings = (n for n in self._namings[key] if not is_firm or (n.is_close and not key.sub))
        for naming in namings:
            here = naming.place.section == section
            fitting = naming.senses.intersection(usual)
            strength = _NAMED_CLOSE if naming.is_close else _NAMED_NEAR
            strength = strength if fitting else _NAMED_UNUSUAL * naming.is_close
            strength *= 1 if here else _NAMED_ELSEWHERE
            is_named |= here and bool(fitting)
            other += 0.3 * here * (naming.is_close and bool(naming.senses) and not fitting)
            for sense in fitting or naming.senses if strength else ():
                if (unit := unit_in(self.system, sense)) is not None:
                    weights[unit] += strength / len(fitting or naming.senses)
                    for power in (1, 2, 3) if naming.is_density else ():
                        weights[unit - coded(LENGTH**power)] += strength / 3
        return weights, other, is_named

    @staticmethod
    def _openness(key: Letter, usual: tuple[Sense, ...], is_firm: bool) -> float:
        if is_firm:
            return _OPEN_IF_FIRM if key.sub in ("0", "B") else 10 * _OPEN_IF_FIRM
        if not usual or "cal" in key.marks or key.sup == "spectrum":
            return _OPEN_IF_VAGUE
        is_counterpart = key.sub.strip("\\")[:3] in _MODIFYING
        if "vec" in key.marks and key.base in _FIELDS and not is_counterpart:
            other = _OPEN_IF_FIELD
        else:
            other = _OPEN_IF_VAGUE if any(s.dimension is None for s in usual) else _OPEN
        plain_sub = key.sub in ("", "1", "2")  # The ρ₀ of ρ = ρ₀r is no density.
        decorations = (not plain_sub) + 2 * is_counterpart + bool(key.marks - {"vec"})
        return other * 1.7 ** (decorations + bool(key.primes or key.sup))
