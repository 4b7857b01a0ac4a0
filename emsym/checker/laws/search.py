"""The laws that may be meant by one claim, each with the links to the author's letters."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product

from emsym.algebra.units import LENGTH
from emsym.checker.claims import terms as tm
from emsym.checker.claims.readings import Reading
from emsym.checker.claims.terms import Term
from emsym.checker.evaluation.pools import Pool, one_sided, operands, unexplained
from emsym.checker.evaluation.solving import Equation
from emsym.checker.evaluation.trials import Background, Goal, Trial
from emsym.checker.knowledge import constants, cue, table, words
from emsym.checker.laws import index
from emsym.checker.laws.index import KEPT, customary_units, groups_for, roles_of
from emsym.checker.laws.instances import Variant, constant, hidden, measured, rules_of
from emsym.checker.laws.lawbook import Law, Operations, sides_of, spelled
from emsym.checker.laws.matching import Options, Renaming, Role, renamings, tag_of
from emsym.checker.scopes.balance import coded
from emsym.checker.scopes.bindings import System
from emsym.checker.scopes.premises import families_of
from emsym.checker.scopes.units import SURPRISING
from emsym.checker.scopes.variation import AZIMUTHS, POLAR, RHO, T
from emsym.latex.tree import Letter

_MOST_TRIED, _MOST_MATCHES = 7, 4
_MOST_LETTERS = 14
_MATERIAL = frozenset({r"\epsilon", "n", r"\chi", "v", "u"})
_COSINES = frozenset(map(Letter, (r"\alpha", r"\beta", r"\gamma")))
_FREQUENCY = tm.letter(Letter("f"))


@dataclass(frozen=True, eq=False)
class Match:
    """A law as it is applied to one claim. With none, the customary relations alone."""

    law: Law | None
    renaming: Renaming
    cost: float = 0
    is_named: bool = False
    #: Whether a letter of the claim or of the law has no counterpart.
    is_partial: bool = False
    mirrored: bool = False
    #: The law's letters that the claim lacks, and a repair might bring in.
    missing: tuple[Term, ...] = ()
    #: If there is one, a claim that holds by this law is neither verified nor accused.
    doubt: str = ""
    #: Whether the claim's own sentence offers it as this law, so that any difference counts.
    is_meant: bool = False


def _named(sides: Iterable[Term]) -> frozenset[Term]:
    found = frozenset().union(*map(operands, sides)) - KEPT
    return frozenset(name for name in found if name.letter.base not in ("∫", "∑"))


def match_of(trial: Trial) -> Match | None:
    source = trial.background.source if trial.background else None
    return source if isinstance(source, Match) else None


def law_of(trial: Trial) -> Law | None:
    return match.law if (match := match_of(trial)) else None


def exchanged(reading: Reading) -> Reading | None:
    """With the two letters whose meanings some authors exchange, if it has either."""
    a, b = (tm.letter(spelled(name)) for name in table("laws")["special"]["exchanged"].split())
    left, right = (tm.substituted(side, {a: b, b: a}) for side in reading.written)
    return replace(reading, written=(left, right)) if reading.letters & {a, b} else None


class LawSearch:
    def __init__(self, goal: Goal, time_sign: int) -> None:
        """`time_sign` is that in exp(±jωt), or 0 if the document leaves it open."""
        self.goal, self.scope, self._time_sign = goal, goal.scope, time_sign
        self._own = _named(goal.reading.sides)
        self._is_gaussian = self.scope.survey.units.bindings.system is not System.SI
        self._options: dict[Term, dict[Role, float]] = {}

    def _options_of(self, letters: Iterable[Term]) -> Options:
        """A letter takes only the roles whose unit it may have here."""
        found = {}
        for own in sorted(letters, key=lambda atom: (atom not in self._own, atom.order)):
            if own not in self._options:
                self._options[own] = self._roles_here(own)
            found[own] = self._options[own]
        return dict(list(found.items())[:_MOST_LETTERS])

    def _roles_here(self, own: Term) -> dict[Role, float]:
        roles, binding = roles_of(own), self.scope.survey.units.binding(self.scope.claim, own)
        if binding is None or self._is_gaussian:
            return roles
        costs = {r: binding.costs.get(coded(r.unit), binding.other) if r.unit else 0 for r in roles}
        return {role: roles[role] + 0.25 * cost for role, cost in costs.items() if cost <= 5.5}

    def _letters(self, pool: Pool) -> frozenset[Term]:
        return self._own | _named(side for premise in pool for side in premise.sides)

    @cached_property
    def _operations(self) -> Operations:
        reading = self.goal.reading
        in_time = any(p.args[1] is T for side in reading.sides for p in side.parts("partial"))
        return Operations(reading.has(tm.INTEGRAL), reading.has(tm.DERIVATIVE), in_time)

    def customary(self, pool: Pool) -> Iterator[Background]:
        """The usual relations between the letters, and then the values of constants too."""
        if self._is_gaussian:
            return
        letters, gaps = self._letters(pool), unexplained(one_sided(self.goal.reading), pool)
        sides = [*self.goal.reading.sides, *(premise.sides[1] for premise in pool)]
        usual = customary_units(groups := groups_for(letters))
        known = [own for own in letters if any(role.letter in usual for role in roles_of(own))]
        if len(gaps - families_of(frozenset(known))) > self.scope.states_figures * 2:
            return
        options = self._options_of(known)
        ways = renamings(options, usual, {}, list(options), 0)
        for cost, renaming in ways[: 1 if pool else 2]:
            names = [(own.letter, theirs.letter) for own, theirs in renaming.items()]
            kin = (a.base == b.base or a.sub == b.sub for a, b in names)
            if not all(kin) or cost > ways[0][0] + 2:
                continue
            if len(gaps - families_of(frozenset(renaming))) > self.scope.states_figures * 2:
                continue
            match = Match(None, renaming, cost)
            defaults = self._with_defaults(groups, renaming, letters)
            links = self._links(match)
            if len(renaming) > 1 and self._own & renaming.keys():
                yield Background(rules_of(None, Variant(), defaults, valued=False), links, match)
            if self.scope.states_figures and any(side.figures for side in sides):
                rules = rules_of(None, Variant(), defaults, valued=True)
                links += self._constants(letters, renaming)
                if links:
                    for more in ((), *zip(self._frequency(pool))):
                        yield Background(rules, (*links, *more), match)

    def _constants(self, letters: frozenset[Term], renaming: Renaming) -> tuple[Equation, ...]:
        found = []
        for name in constants():
            own, (value, source) = tm.letter(spelled(name)), constant(name)
            # The mass is an electron's only beside its charge.
            is_meant = name != "m" or tm.letter(Letter("e")) in letters
            if own in letters and is_meant and (own not in renaming or name in ("h", r"\hbar")):
                found.append(Equation(own, value, self.goal.setting, (source,), optional=True))
        return tuple(found)

    def _frequency(self, pool: Pool) -> Iterator[Equation]:
        """A problem often gives its frequency in words, as in "a 10 kHz wave"."""
        stated = {p.subject.letter.base for p in pool if p.subject and not p.sides[1].unknowns}
        named = self.scope.survey.data.frequencies(self.scope.claim.span[0])
        if named and stated.isdisjoint(("f", r"\nu", r"\omega")):
            title = f"the frequency {named[0]:g} Hz in the text"
            source = Law(title, is_customary=True, only=len(named) > 1)
            value = measured(named[0], "Hz")
            yield Equation(hidden(_FREQUENCY), value, self.goal.setting, (source,))

    def laws(self, pool: Pool = (), *, partial: bool = False) -> Iterator[Background]:
        """The letters that the pool defines need no counterpart in the law."""
        letters = self._letters(pool)
        free = frozenset(p.subject for p in pool if p.subject)
        strangers = sum(not roles_of(own) for own in letters - free)
        if len(letters) <= _MOST_LETTERS and strangers <= partial:
            yield from self._matches(letters, free, int(partial))

    def partners(self, pool: Pool) -> Iterator[Background]:
        """Maxwell's equations, which give a wave's field from the other one in the pool."""
        letters = self._letters(pool)
        fields = {self.goal.reading.subject, pool[0].subject}
        yield from self._matches(letters, letters - fields, 0, partner=True)

    def _matches(
        self, letters: frozenset[Term], free: frozenset[Term], spare: int, *, partner: bool = False
    ) -> Iterator[Background]:
        operations = Operations(False, True, T in self.goal.atoms) if partner else self._operations
        options, ranked = self._options_of(letters), []
        for cost, entry in index.candidates(options, operations, free, spare):
            law = entry.law
            if law.gaussian == self._is_gaussian and law.partner == partner:
                named = self._is_named(law)
                is_likely = not spare or law.words == "" or self.scope.balance.cost > SURPRISING
                if named or (is_likely and not law.only):
                    ranked.append((cost + self._handicap(law, named), named, entry))
        found = []
        for _, named, entry in sorted(ranked, key=lambda row: row[0])[:_MOST_TRIED]:
            law = entry.law
            groups = self._groups(law, letters)
            usual, usable = customary_units(groups), [name for name in options if name in free]
            for cost, renaming in renamings(options, law.units, usual, usable, spare):
                taken = set(renaming.values())
                direct = len(taken & law.units.keys())
                lacking = len(entry.needed - taken)
                is_partial = bool(lacking or options.keys() - free - renaming.keys())
                telling = len(renaming) > 2 or (len(renaming) > 1 and (named or law.words == ""))
                telling |= cost < 2 and law.operations.differentiates
                if direct and telling and lacking <= spare and (is_partial or not spare or named):
                    missing = tuple(n for n in law.units if n not in taken | letters | KEPT)
                    cost += 0.4 * (entry.size - direct)
                    match = Match(law, renaming, cost, named, is_partial, missing=missing)
                    found.append((cost + self._handicap(law, named), match, groups))
        for _, match, groups in sorted(found, key=lambda row: row[0])[:_MOST_MATCHES]:
            groups = self._with_defaults(groups, match.renaming, letters)
            yield from self._backgrounds(match, groups)

    def _handicap(self, law: Law, named: bool) -> float:
        """A law is tried early if it is named, and late if its derivatives are of another order."""
        is_other_order = law.is_second_order != self._is_second_order and not law.partner
        return 2 * is_other_order - 2 * named - (law.words == "")

    @cached_property
    def _is_second_order(self) -> bool:
        parts = (part for side in self.goal.reading.sides for part in side.walk(tm.DERIVATIVE))
        outer = [part for part in parts if tm.kinds(part.op) & tm.DERIVATIVE]
        return any(part.op == "laplacian" or part.args[0].has(tm.DERIVATIVE) for part in outer)

    def _is_named(self, law: Law) -> bool:
        if law.name is None or not self.scope.mentions(law.name):
            return False
        return not (law.unless and self.scope.mentions(words(law.unless, whole=False)))

    def _groups(self, law: Law, letters: frozenset[Term]) -> tuple[str, ...]:
        if law.gaussian:
            return ()
        groups = groups_for((*letters, *law.units))
        has_cosines = len(_COSINES.intersection(atom.letter for atom in letters)) > 1
        if has_cosines and law.units.keys() >= {POLAR[0], AZIMUTHS[0]}:
            return (*(group for group in groups if group != "conduction"), "directions")
        return groups

    def _with_defaults(
        self, groups: tuple[str, ...], renaming: Renaming, letters: frozenset[Term]
    ) -> tuple[str, ...]:
        """A medium that is not mentioned is no different from the vacuum."""
        if not groups:
            return ()
        mapped = {theirs.letter for theirs in renaming.values()}
        vectors = {name.letter.base for name in letters if name.vector}
        indices = any(n.base in ("n", r"\epsilon") and n.sub not in ("21", "0") for n in mapped)
        magnetic = any(n.base == r"\mu" and n.sub != "0" for n in mapped)
        magnetic |= sum(n.base == r"\eta" for n in mapped) > 1 and not indices
        magnetic |= "M" in vectors and not vectors.isdisjoint("BH") and "E" not in vectors
        dielectric = any(n.base in _MATERIAL and n.sub != "0" and not n.marks for n in mapped)
        dielectric |= "P" in vectors and not vectors.isdisjoint("DE")
        dielectric |= any(not n.sub and n._replace(sub="0") in mapped for n in mapped)
        has_wave = any(n.base in ("k", r"\lambda", r"\eta") and not n.sub for n in mapped)
        if has_wave and self.scope.has_medium and any(n.sub == "0" for n in mapped):
            dielectric |= not self.scope.mentions(cue("vacuum"))
        dropped = set()
        if "conduction" in groups or any("tilde" in name.letter.marks for name in renaming):
            dropped.add("lossless")
        currents = (a.letter for a, b in renaming.items() if b.letter.base == "J")
        if any(letter.sup or letter.sub not in ("", "c", "f") for letter in currents):
            dropped.add("conduction")
        further = ["nonmagnetic"] * (not magnetic) + ["vacuum"] * (not dielectric and not magnetic)
        has_figures = any(atom.op == "rounding" for atom in self.goal.atoms)
        constants_named = any(n.base in (r"\eta", r"\mu", r"\epsilon") for n in mapped)
        if has_figures and not (self.scope.states_figures or constants_named):
            further.append("round_impedance")
        if "media" in groups and Letter(r"\epsilon", sub="r") in mapped:
            further.append("one_dielectric")
        return (*(group for group in groups if group not in dropped), *further)

    def _backgrounds(self, match: Match, groups: tuple[str, ...]) -> Iterator[Background]:
        """The law under each convention that the document leaves open."""
        law, taken = match.law, set(match.renaming.values())
        assert law is not None
        conducts = any(n.letter == Letter(r"\sigma") for n in taken - law.units.keys())
        kept = {n for n in law.units if conducts and n.letter.base == "J" and not n.letter.sub}
        kept |= taken | ({RHO} if law.units.get(RHO) == LENGTH else set())
        absent = frozenset(filter(index.is_optional, law.units.keys() - kept))
        either = {spelled(name) for name in table("laws")["special"]["either_sign"].split()}
        # The charge of an electron is e or −e.
        either |= {b.letter for a, b in match.renaming.items() if a.letter == Letter("e")}
        flips = [frozenset[Term](), *(frozenset({n}) for n in taken if n.letter in either)]
        normal = next((n for n in law.units if n.vector and n.letter.base == "n"), None)
        if normal and any(tag_of(n.letter) == "second" for n in law.units):
            flips = [frozenset({normal} if sign < 0 else ()) for sign in self.scope.normal_signs]
        is_complex = any(side.has(tm.IMAGINARY) for side in sides_of(law.latex))
        mirrorings = [self._time_sign < 0] if self._time_sign else [False, True]
        if law.partner and Letter("j") in self.scope.survey.alphabet.used:
            mirrorings = mirrorings[:1]  # In the other convention a wave runs the other way.
        for mirrored, flipped in product(mirrorings if is_complex else [False], flips):
            bent = replace(match, mirrored=mirrored)
            rules = rules_of(law, Variant(mirrored, absent, flipped), groups, valued=False)
            yield Background(rules, self._links(bent), bent)

    def _links(self, match: Match) -> tuple[Equation, ...]:
        pairs = [*match.renaming.items(), *((name, name) for name in match.missing)]
        components, setting = self.goal.components, self.goal.setting
        return tuple(
            Equation(a, b, setting, (match,), optional=own in match.missing)
            for own, theirs in pairs
            for a, b in components.pairs(own, hidden(theirs))
        )
