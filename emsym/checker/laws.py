"""Try a claim against the known laws, put into the author's letters and conventions."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import product

import sympy as sp

from emsym.algebra.units import Dimension
from emsym.algebra.vectors import Partial
from emsym.algebra.written import UNITS
from emsym.checker.claims import Claim
from emsym.checker.context import Premise, definitions_in
from emsym.checker.expansion import symbols_in
from emsym.checker.inquiry import Inquiry
from emsym.checker.instances import CONSTANTS, CUSTOM, Instances, frequency_equation, is_optional
from emsym.checker.knowledge import table
from emsym.checker.lawbook import Law, customary, laws, sides_of, spelled, units_in
from emsym.checker.letters import Symbol, symbol
from emsym.checker.matching import Renaming, bases_for, renamings, tag_of
from emsym.checker.partners import PARTNER, partners
from emsym.checker.trials import Trial
from emsym.checker.variation import AZIMUTHS, POLAR, POSITION, SPATIAL, T
from emsym.checker.worlds import Equation, World
from emsym.latex.meaning import is_vector
from emsym.latex.tree import Letter

_COSINES = (r"\alpha", r"\beta", r"\gamma")
_FREQUENCIES = (Letter("f"), Letter(r"\nu"), Letter(r"\omega"))
_MOST_LAWS = 7
_MOST_POOLS = 2
_CONDUCTIVITIES = bases_for(r"\sigma", Dimension.parse("S/m"))
_KEPT = frozenset(s for s in (*SPATIAL, T) if isinstance(s, Symbol) and s.letter.base in "xyzt") | {
    POSITION
}


@dataclass(frozen=True, eq=False)
class Match:
    """A law as it is applied to one claim."""

    law: Law
    #: Whether the prose, or the form of the equation, leaves no doubt that it is meant.
    is_clear: bool = False
    mirrored: bool = False
    #: The unit that the law gives each of the author's letters.
    units: tuple[tuple[Symbol, Dimension | None], ...] = ()
    #: A frequency that is taken from the prose, and the letters that surely stand for it.
    frequency: float | None = None
    firm: frozenset[Symbol] = frozenset()

    @property
    def title(self) -> str:
        if self.frequency is not None:
            return f"the frequency {self.frequency:g} Hz in the text"
        return self.law.title

    @property
    def see(self) -> str | None:
        return self.law.see

    @property
    def is_constants(self) -> bool:
        return self.law is CONSTANTS

    @property
    def is_customary(self) -> bool:
        return self.law in (CUSTOM, CONSTANTS)

    @property
    def is_sure(self) -> bool:
        return self.is_customary or not self.law.regime

    def is_firm(self, trial: Trial) -> bool:
        """Whether the constants in use are ones whose letters mean nothing else."""
        firm = {symbol(spelled(name)) for name in (*table("laws")["constants"]["firm"], "c")}
        support = trial.world.support(trial.posed.atoms)
        valued = {
            e.subject or p.valued for e in support for p in e.sources[:1] if isinstance(p, Premise)
        }
        written = trial.posed.atoms.union(*(e.atoms for e in support if e.subject in valued))
        return written - valued <= firm | self.firm and trial.posed.atoms != {symbol(Letter("c"))}


@cache
def customary_units(groups: tuple[str, ...]) -> dict[Symbol, Dimension | None]:
    cosines = dict.fromkeys(_COSINES, "1")
    relations = (latex for group in groups for latex in customary(group))
    return {s: unit for latex in relations for s, unit in units_in(latex, cosines).items()}


@cache
def _bases(law: Law) -> frozenset[str]:
    return frozenset().union(*(bases_for(s.letter.base, unit) for s, unit in law.units.items()))


@cache
def _usual_bases(groups: tuple[str, ...]) -> frozenset[str]:
    return frozenset().union(
        *(bases_for(s.letter.base, unit) for s, unit in customary_units(groups).items())
    )


@cache
def _operations(latex: str) -> tuple[bool, bool, bool]:
    """Whether a law integrates, whether it differentiates, and whether it does so in time."""
    in_time = bool(re.search(r"\{(?:\\partial|d) ?t\b", latex))
    return (
        bool(re.search(r"\\[io]*int", latex)),
        bool(re.search(r"\\nabla|\\partial|\\frac\{d[ }^]", latex)),
        in_time,
    )


def _groups(letters: Iterable[Symbol]) -> tuple[str, ...]:
    """The customary relations that some letters call for."""
    letters = list(letters)
    two = any(tag_of(s.letter) == "second" or s.letter.sub == "21" for s in letters)
    conducts = any(s.letter.base in _CONDUCTIVITIES and not s.letter.sub for s in letters)
    moment = any(s.letter.base == "M" and not s.vector for s in letters)
    return (
        "relations",
        "lossless",
        *(("moment",) if moment else ()),
        *(("media", "interface") if two else ()),
        *(("conduction",) if conducts else ()),
    )


@cache
def _law_groups(law: Law) -> tuple[str, ...]:
    return _groups(law.units)


class Laws(Instances):
    def _fits(self, claim: Claim, name: Symbol, unit: Dimension | None) -> bool:
        options = self.dimensions.options(name.letter, claim.chain.section)
        return (
            unit is None
            or options is None
            or unit in options
            or self.scene.letters.is_unit(name.letter)
        )

    def trials(
        self, inquiry: Inquiry, failed: list[Trial], *, customary: bool = False
    ) -> Iterator[Trial]:
        """`failed` holds the trials so far, whose premises the customary relations may complete."""
        pools = self._pools(inquiry, failed)
        usual = [] if self.conventions.gaussian else pools
        if not customary and not self.conventions.gaussian:
            yield from self._with_partner(inquiry, pools)
        for pool in usual[:1]:
            yield from self._with_custom(inquiry, pool)
        if not customary:
            yield from self._with_laws(inquiry, pools)
        for pool in usual[1:]:
            yield from self._with_custom(inquiry, pool)

    def _with_partner(self, inquiry: Inquiry, pools: list[Trial | None]) -> Iterator[Trial]:
        is_phasor = is_vector(inquiry.first.lhs) and not inquiry.first.rhs.has(T)
        for partner, pool in product(partners(inquiry, self.conventions), pools[:2]):
            match = Match(PARTNER, is_clear=True, mirrored=partner.mirrored)
            trial = self._trial(inquiry, match, partner.equations, pool)
            holds = trial.status == "holds"
            if (
                holds or (partner.is_only and trial.status == "fails")
            ) and PARTNER in trial.sources:
                if holds and is_phasor:
                    self.conventions.note(partner.mirrored, inquiry.claim)
                yield trial

    def _with_laws(self, inquiry: Inquiry, pools: list[Trial | None]) -> Iterator[Trial]:
        contested = False
        for match, equations, pool in self._matches(inquiry, pools):
            if (contested and not match.is_clear) or (match.law.only and not match.is_clear):
                continue
            trial = self._trial(inquiry, match, equations, pool)
            if trial.status == "holds" and not any(source is match.law for source in trial.sources):
                continue
            if trial.status == "holds" and sides_of(match.law.latex).rhs.has(sp.I):
                self.conventions.note(match.mirrored, inquiry.claim)
            contested |= bool(
                match.is_clear
                and match.law.words
                and trial.status == "fails"
                and match.law in trial.sources
                and not match.law.forgiving
                and set(inquiry.essential(trial.posed))
                <= set().union(*(e.atoms for e in equations if e.sources == (match.law,)))
            )
            yield trial

    def holds_exchanged(self, inquiry: Inquiry) -> bool:
        a, b = (symbol(spelled(name)) for name in table("laws")["special"]["exchanged"].split())
        first = inquiry.first
        if not {a, b} & (symbols_in(first.lhs) | symbols_in(first.rhs)):
            return False
        lhs, rhs = (side.xreplace({a: b, b: a}) for side in (first.lhs, first.rhs))
        other = Inquiry(self.scene, inquiry.claim, replace(first, lhs=lhs, rhs=rhs), inquiry.budget)
        return any(trial.status == "holds" for trial in self._with_laws(other, [None]))

    def candidates(self, inquiry: Inquiry) -> Iterator[Trial]:
        """Laws that a claim comes near to, though one of its letters may be out of place."""
        for match, equations, pool in self._matches(inquiry, [None], spare=1):
            if not match.law.only or match.is_clear:
                own = (e.atoms for e in equations if e.sources == (match.law,))
                trial = self._trial(inquiry, match, equations, pool, frozenset().union(*own))
                if trial.status == "fails":
                    yield trial

    def _trial(
        self,
        inquiry: Inquiry,
        match: Match,
        equations: list[Equation],
        pool: Trial | None,
        wanted: frozenset[sp.Symbol] = frozenset(),
    ) -> Trial:
        posed = pool.posed if pool else inquiry.pose(inquiry.first, {})
        stated = list(pool.pool if pool else ())
        valued = {
            equation.subject for equation in stated if not equation.rhs.free_symbols - set(UNITS)
        }
        # A letter that the author gives a value, as in h = 2 mm, is no constant of nature.
        own = [e for e in equations if not (e.sources == (CONSTANTS,) and e.subject in valued)]
        equations = [*stated, *own]
        hopeless = inquiry.uncovered(posed, equations) > (not match.is_customary)
        trial = (
            Trial(posed, World(self.scene.assumptions.domain, inquiry.budget))
            if hopeless
            else inquiry.trial(posed, equations, wanted)
        )
        trial.law = match
        return trial

    def _pools(self, inquiry: Inquiry, failed: list[Trial]) -> list[Trial | None]:
        """No premises, the definitions alone, and those that came nearest."""
        found = {
            (t.posed, frozenset(t.pool)): t
            for t in (*failed, *inquiry.incomplete)
            if t.pool and t.law is None
        }
        ranked = sorted(found.values(), key=lambda trial: not trial.is_definitions)
        return [None, *ranked[:_MOST_POOLS]]

    def _letters(self, inquiry: Inquiry, pool: Trial | None) -> tuple[list[Symbol], list[Symbol]]:
        """The claim's letters, and the further ones of its premises."""
        written = symbols_in(inquiry.first.lhs) | symbols_in(inquiry.first.rhs)
        own = {s for s in written if isinstance(s, Symbol)} - inquiry.mere_arguments
        premises = [
            s for e in (pool.pool if pool else ()) for s in e.sources if isinstance(s, Premise)
        ]
        further = {
            s for premise in premises for s in premise.symbols if isinstance(s, Symbol)
        } - own
        return sorted(own - _KEPT, key=lambda s: s.name), sorted(
            further - _KEPT, key=lambda s: s.name
        )

    def _with_custom(self, inquiry: Inquiry, pool: Trial | None) -> Iterator[Trial]:
        own, further = self._letters(inquiry, pool)
        everything = [*own, *further][:16]
        groups = _groups(everything)
        fits = partial(self._fits, inquiry.claim)
        ways = list(renamings(everything, customary_units(groups), {}, fits, len(everything)))
        for cost, renaming in ways[: 1 if pool else 3]:
            plain = all(
                a.letter.base == b.letter.base or a.letter.sub == b.letter.sub
                for a, b in renaming.items()
            )
            if (
                renaming
                and plain
                and cost <= ways[0][0] + 2
                and (len(renaming) > 1 or inquiry.is_numeric)
            ):
                equations = self._customary(inquiry, groups, renaming, everything)
                if len(renaming) > 1:
                    yield self._trial(inquiry, Match(CUSTOM), equations, pool)
                if inquiry.is_numeric:
                    known = [*equations, *self._constants(renaming, everything)]
                    yield self._trial(inquiry, Match(CONSTANTS), known, pool)
                    yield from self._with_frequency(inquiry, renaming, known, pool)
        if inquiry.is_numeric and (values := self._constants({}, everything)):
            yield self._trial(inquiry, Match(CONSTANTS), values, pool)

    def _with_frequency(
        self, inquiry: Inquiry, renaming: Renaming, known: list[Equation], pool: Trial | None
    ) -> Iterator[Trial]:
        """A problem often gives its frequency in words, as in "a 10 kHz wave"."""
        named = self.scene.data.frequency(inquiry.claim)
        stated = {premise.valued for premise in inquiry.premises() if premise.scope != "general"}
        if named is None or any(
            name is not None and name.letter in _FREQUENCIES for name in stated
        ):
            return
        hertz, is_only = named
        own = frozenset(
            a for a, b in renaming.items() if b.letter in _FREQUENCIES and not a.letter.sub
        )
        match = Match(CONSTANTS, firm=own if is_only else frozenset(), frequency=hertz)
        yield self._trial(inquiry, match, [*known, frequency_equation(renaming, hertz)], pool)

    def _matches(
        self, inquiry: Inquiry, pools: list[Trial | None], spare: int = 0
    ) -> Iterator[tuple[Match, list[Equation], Trial | None]]:
        claim = inquiry.claim
        prose = self.conventions.prose_near(claim)
        own, _ = self._letters(inquiry, None)
        defined = set(definitions_in(inquiry.premises()))
        fits = partial(self._fits, claim)
        bases = {name.letter.base for name in own} | {
            "n" for name in own if name.vector and name.letter.sub == "n"
        }
        kinds = {node.kind for node in claim.nodes}
        operations = (
            "integral" in kinds,
            inquiry.first.differentiates,
        )
        rates = (
            node for side in (inquiry.first.lhs, inquiry.first.rhs) for node in side.atoms(Partial)
        )
        in_time = any(node.args[1] == T for node in rates)
        cosines = sum(name.letter in map(Letter, _COSINES) for name in own) > 1
        own_groups = _groups(own)
        ranked: list[tuple[float, int, Match, Renaming, tuple[str, ...], bool]] = []
        for law in laws():
            if law.gaussian != bool(self.conventions.gaussian) or not (
                shared := sum(name.letter.base in _bases(law) for name in own)
            ):
                continue
            if shared < min(2, len(law.units), len(own)) and not (
                law.words is not None and law.is_named_in(prose)
            ):
                continue
            if _operations(law.latex) != (*operations, in_time):
                continue
            groups = () if law.gaussian else tuple(dict.fromkeys(own_groups + _law_groups(law)))
            if cosines and set(law.units) >= {POLAR[0], AZIMUTHS[0]}:
                groups = (*(group for group in groups if group != "conduction"), "directions")
            usual = customary_units(groups)
            needed = [s for s in law.units if not (s in usual or s in _KEPT or is_optional(s))]
            if (
                sum(bases.isdisjoint(bases_for(s.letter.base, law.units[s])) for s in needed)
                > spare
            ):
                continue
            known = _bases(law) | _usual_bases(groups)
            if (
                sum(
                    name.letter.base not in known and name not in defined and not name.vector
                    for name in own
                )
                > spare
            ):
                continue
            loose = min(sum(name in defined for name in own), 2)
            for cost, renaming in renamings(own, law.units, usual, fits, spare + loose):
                missing = [s for s in needed if s not in renaming.values() and s not in SPATIAL]
                left = [name for name in own if name not in renaming]
                direct = sum(theirs in law.units for theirs in renaming.values())
                if (
                    len(missing) > spare
                    or sum(name not in defined for name in left) > spare
                    or not direct
                ):
                    continue
                clear = law.is_named_in(prose)
                unmapped = (
                    s for s in law.units if spare and s not in renaming.values() and s not in own
                )
                renaming = renaming | {s: s for s in unmapped if s.letter in self.scene.spellings}
                if (
                    len(renaming) > 2
                    or (clear and len(renaming) > 1)
                    or (cost < 0.7 and operations[1])
                ):
                    unmet = len(law.units) - direct
                    ranked.append(
                        (
                            cost + 0.4 * unmet - 2 * clear,
                            len(ranked),
                            Match(law, clear),
                            renaming,
                            groups,
                            bool(left),
                        )
                    )
        for _, _, match, renaming, groups, incomplete in sorted(ranked)[:_MOST_LAWS]:
            usual_equations = self._customary(inquiry, groups, renaming, own) if groups else []
            for mirrored, changes in self._variants(inquiry, match.law, renaming, own):
                equations = self._lowered(inquiry, match.law.latex, renaming, match.law, changes)
                pool = (
                    next((p for p in pools if p and p.is_definitions), None) if incomplete else None
                )
                units = tuple((a, match.law.units.get(b)) for a, b in renaming.items())
                yield (
                    replace(match, mirrored=mirrored, units=units),
                    [*equations, *usual_equations],
                    pool,
                )
