"""Whether each claim's units balance, given what the rest of the document shows of its letters."""

from __future__ import annotations

import math
import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache, partial
from typing import NamedTuple

from emsym.algebra.units import Dimension
from emsym.checker.claims import terms as tm
from emsym.checker.claims.alphabet import Alphabet
from emsym.checker.claims.chains import Chain, Claim
from emsym.checker.claims.readings import Reading
from emsym.checker.claims.terms import Term
from emsym.checker.knowledge import Sense, usual_senses
from emsym.checker.scopes import balance as forms
from emsym.checker.scopes.balance import Form, Need, decoded, needs_of, value_of, written_part
from emsym.checker.scopes.bindings import Binding, Bindings, System, key_of
from emsym.checker.scopes.conventions import Conventions
from emsym.checker.scopes.outline import Place
from emsym.checker.scopes.senses import Naming
from emsym.latex.tree import Letter

_COMPARING = ("=", ":=", "≈", "<", ">", "≤", "≥", "≪", "≫")
_BEAM = 40
#: A fit that costs more than this is worth a second look.
SURPRISING = 2.5
_NO_FIT = 14.0


class Fit(NamedTuple):
    """The likeliest units under which a claim balances."""

    cost: float
    units: Mapping[Letter, int]
    #: The letter that has to have a unit which nothing suggests.
    stranger: Letter | None = None


@dataclass(frozen=True)
class Balance:
    """How well a claim's units balance. `cost` is 0 if every letter has its likeliest unit."""

    cost: float = 0
    #: How many conditions were tested.
    tests: int = 0
    #: The letter that most cheaply takes the blame, and what is known of it.
    culprit: Letter | None = None
    binding: Binding | None = None
    #: Whether no likely units balance it at all.
    clashes: bool = False
    #: Whether directives give the units that clash, but for those of letters such as ω.
    is_declared: bool = False
    #: By what unit its terms differ if each letter has its likeliest.
    misfit: int | None = None
    message: str = ""
    #: Whether the clash lies within one side, and not between the two.
    is_inner: bool = False


def _cheapest(rows: list[Form], bindings: Mapping[Letter, Binding], most: float) -> Fit | None:
    """A beam search, whose state is the sum so far in each row."""
    order = list(dict.fromkeys(k for row in sorted(rows, key=len) for k in row if k in bindings))
    letters = [key for key in order if isinstance(key, Letter)]
    best = {key: bindings[key].best for key in letters}
    if all(value_of(row, best) == 0 for row in rows):
        return Fit(0, best)
    last = [max((n for n, key in enumerate(letters) if key in row), default=-1) for row in rows]
    if any(end < 0 and round(written_part(row)) for end, row in zip(last, rows, strict=True)):
        return None
    states: dict[tuple[int, ...], tuple[float, tuple[int, ...]]]
    states = {tuple(round(written_part(row)) for row in rows): (0, ())}
    for n, key in enumerate(letters):
        powers = [row.get(key, 0) for row in rows]
        closing = [k for k, end in enumerate(last) if end == n]
        grown: dict[tuple[int, ...], tuple[float, tuple[int, ...]]] = {}
        for unit, cost in bindings[key].costs.items():
            shifts = [round(power * unit) for power in powers]
            for sums, (spent, chosen) in states.items():
                if spent + cost > most:
                    break
                if not closing or all(sums[k] == -shifts[k] for k in closing):
                    state = tuple(map(operator.add, sums, shifts))
                    if state not in grown or grown[state][0] > spent + cost:
                        grown[state] = spent + cost, (*chosen, unit)
        states = dict(sorted(grown.items(), key=lambda item: item[1][0])[:_BEAM])
    if not states:
        return None
    cost, chosen = min(states.values())
    return Fit(cost, dict(zip(letters, chosen, strict=True)))


def _fit(
    gaps: list[Form], bindings: Mapping[Letter, Binding], most: float = _NO_FIT
) -> tuple[Fit, bool, int]:
    """The best fit up to a cost, whether it needs a stranger, and the number of conditions."""
    rows = forms.without(gaps, lambda key: key not in bindings)
    fit = _cheapest(rows, bindings, most if most < _NO_FIT else math.inf)
    clashes, best = fit is None, fit or Fit(_NO_FIT, {})
    involved = {key: binding for key, binding in bindings.items() if any(key in r for r in rows)}
    for key, binding in sorted(involved.items(), key=lambda item: item[1].other):
        if binding.other >= min(best.cost, most):
            break
        others = forms.without(rows, partial(Letter.__eq__, key))
        rest = _cheapest(others, bindings, min(best.cost, most) - binding.other)
        if rest is not None and rest.cost + binding.other < best.cost:
            best = Fit(rest.cost + binding.other, rest.units, key)
    return best, clashes, len(rows)


def _completed(fit: Fit, gaps: list[Form], bindings: Mapping[Letter, Binding]) -> dict[Letter, int]:
    """Add the letters whose unit the others fix."""
    units = dict(fit.units)
    rows = forms.without(gaps, lambda key: not isinstance(key, Letter))
    for row in rows * 2:
        open_ = [key for key in row if isinstance(key, Letter) and key not in units]
        unknown = [key for key in open_ if key not in bindings or key == fit.stranger]
        known = {key: bindings[key].best for key in open_ if key not in unknown}
        # A guess at one letter's unit is too little to go by for another's.
        if len(unknown) == 1 and all(bindings[key].other > 3 for key in known):
            rest = value_of(row, {**units, **known, unknown[0]: 0})
            units[unknown[0]] = round(-(rest or 0) / row[unknown[0]])
    return units


def _compared(claim: Claim, readings: Mapping[Claim, Reading]) -> tuple[Term, Term]:
    """A result is compared with its formula, and not with the figures that were put into that."""
    left, right = readings[claim].sides
    if claim.chain.ends_in_zero:  # Whatever vanishes is equal.
        return left, tm.mul(right, tm.OMITTED)
    if not left.unknowns and not right.unknowns and right.has(tm.UNIT):
        links = (readings[c] for c in claim.chain.claims if c.index < claim.index and c in readings)
        left = [left, *(link.sides[0] for link in links if link.sides[0].unknowns)][-1]
    return left, right


class Units:
    """Learns the units of a document's letters from all its formulas, and then tests each."""

    def __init__(
        self,
        readings: Mapping[Claim, Reading],
        places: Mapping[Chain, Place],
        alphabet: Alphabet,
        words: tuple[Sequence[Naming], frozenset[Sense]],
        declared: Mapping[Letter, Dimension],
        conventions: Conventions,
    ) -> None:
        self._places, self.key = places, cache(partial(key_of, alphabet=alphabet))
        keyed = [(k, n) for n in words[0] if (k := self.key(tm.letter(n.letter)))]
        fixed = {self.key(tm.letter(name)) or name: unit for name, unit in declared.items()}
        self._fresh = partial(Bindings, declared=fixed, namings=keyed, topics=words[1])
        claims = (claim for claim in readings if claim.sign in _COMPARING)
        self._needs = {claim: needs_of(_compared(claim, readings), self.key) for claim in claims}
        # Other systems have fewer units, so more claims always balance in them.
        is_open = not conventions.shows_si or (
            conventions.names_other_units and not conventions.keeps_to_si
        )
        self.bindings = self._fresh(System.SI)
        first = System.GAUSSIAN if conventions.is_gaussian else System.SI
        self.bindings, surprises = self._learned(first)
        for system in (s for s in System if is_open and s is not first and len(surprises) > 1):
            plain = self._fresh(system)
            mended = sum(self._fit(c, self._needs[c], plain, 2).cost < 2 for c in surprises)
            if mended > max(1, len(surprises) / 3):
                bindings, fewer = self._learned(system)
                if len(fewer) < 0.7 * len(surprises):
                    self.bindings, surprises = bindings, fewer
        self._surprises, self._at = surprises, lru_cache(maxsize=64)(self.bindings.at)
        self._balances: dict[Claim, Balance] = {}
        #: The share of the claims whose units are surprising, in steps, so that it seldom changes.
        self.disorder = round(40 * len(surprises) / (len(self._needs) + 20)) / 40

    def _bound(self, claim: Claim, gaps: list[Form], source: Bindings) -> dict[Letter, Binding]:
        keys = dict.fromkeys(key for gap in gaps for key in gap if isinstance(key, Letter))
        at = self._at if source is self.bindings else source.at
        found = ((key, at(key, claim.chain, self._places[claim.chain])) for key in keys)
        return {key: binding for key, binding in found if binding}

    def _fit(self, claim: Claim, needs: list[Need], source: Bindings, most: float) -> Fit:
        gaps = [need.gap for need in needs]
        return _fit(gaps, self._bound(claim, gaps, source), most)[0]

    def _learned(self, system: System) -> tuple[Bindings, list[Claim]]:
        source, surprises = self._fresh(system), []
        noted: set[tuple[Letter, Chain]] = set()
        for claim, needs in self._needs.items():
            gaps = [need.gap for need in needs]
            bindings = self._bound(claim, gaps, source)
            fit = _fit(gaps, bindings)[0]
            surprises += [claim] * (fit.cost > SURPRISING)
            units = _completed(fit, gaps, bindings)
            # E₁ = E₂ balances whatever E is.
            if len({key.base for key in units}) < 2 and not any(map(written_part, gaps)):
                continue
            for key, unit in units.items():
                if (key, claim.chain) not in noted:
                    noted.add((key, claim.chain))
                    weight = math.exp(-0.15 * fit.cost)
                    source.note(key, claim.chain, self._places[claim.chain], unit, weight)
        return source, surprises

    def binding(self, claim: Claim, letter: Term) -> Binding | None:
        key = self.key(letter)
        return self._at(key, claim.chain, self._places[claim.chain]) if key else None

    def cost(self, claim: Claim, sides: tuple[Term, Term], most: float = _NO_FIT) -> float:
        """How well other sides would balance in a claim's place. Beyond `most` it is not exact."""
        return self._fit(claim, needs_of(sides, self.key), self.bindings, most).cost

    def shared(self, claim: Claim) -> int:
        """How many other statements blame the same letter, or are off by the same unit."""
        own = self.balance(claim)
        others = ((other.chain, self.balance(other)) for other in self._surprises)
        blaming = ((chain, b.culprit, b.misfit) for chain, b in others if b.culprit)
        alike = {c for c, key, off in blaming if key == own.culprit or off == (own.misfit or 0)}
        return len(alike - {claim.chain})

    def balance(self, claim: Claim) -> Balance:
        if claim not in self._balances:
            self._balances[claim] = self._balance(claim)
        return self._balances[claim]

    def _balance(self, claim: Claim) -> Balance:
        if (needs := self._needs.get(claim)) is None:
            return Balance()
        gaps = [need.gap for need in needs]
        bindings = self._bound(claim, gaps, self.bindings)
        fit, clashes, tests = _fit(gaps, bindings)
        explained = _explained(needs, bindings) if fit.cost > SURPRISING else None
        # Units such as kg^(39/2) come from a label that was read as a power.
        if explained is None or any(p.denominator > 4 for p in decoded(explained[0] or 0).powers):
            return Balance(min(fit.cost, SURPRISING), tests)
        costs = {key: bindings[key].costs[unit] for key, unit in fit.units.items()}
        culprit = fit.stranger or max(costs, key=costs.__getitem__, default=None)
        binding = bindings[culprit] if culprit else None
        undeclared = [key for key in bindings if bindings[key].other < math.inf]
        is_sure = len(undeclared) < len(bindings) and all(usual_senses(k)[1] for k in undeclared)
        return Balance(fit.cost, tests, culprit, binding, clashes, is_sure, *explained)


def _explained(
    needs: list[Need], bindings: Mapping[Letter, Binding]
) -> tuple[int | None, str, bool]:
    """The condition that fails if each letter has its likeliest unit."""
    units = {key: binding.best for key, binding in bindings.items()}
    for need in needs:
        first, second = value_of(need.first, units), value_of(need.second, units)
        if first is not None and second is not None and first != second:
            named = [key for key in units if key in need.first or key in need.second]
            listed = ", ".join(
                f"{tm.shown(key._replace(sup=''))} in {decoded(units[key])}"
                for key in sorted(named, key=tm.shown)
                if units[key]
            )
            complaint = need.complaint.format(spoken(decoded(first)), spoken(decoded(second)))
            complaint += f" (with {listed})" * bool(listed and len(named) < 7)
            return first - second, complaint, need is not needs[-1]
    return None, "the units of its terms do not agree", False


def spoken(dimension: Dimension) -> str:
    return "a pure number" if dimension == Dimension() else f"in {dimension}"
