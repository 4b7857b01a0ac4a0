"""The laws that may be meant by one claim, each with the links to the author's letters."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from emsym.checker.claims import terms as tm
from emsym.checker.claims.readings import Reading, subject_of
from emsym.checker.claims.terms import Term
from emsym.checker.evaluation.premise_pools import Pool, one_sided, unexplained
from emsym.checker.evaluation.solving import Equation
from emsym.checker.evaluation.trials import Background, Goal, Trial
from emsym.checker.knowledge import constants, table
from emsym.checker.laws.customary_relations import all_units, groups_for, units_in
from emsym.checker.laws.index import MEDIUM, Entry, index_with, kind_of
from emsym.checker.laws.instances import Variant, constant, hidden, measured, rules_of
from emsym.checker.laws.labels import tag_of
from emsym.checker.laws.lawbook import Law, sides_of, spelled
from emsym.checker.laws.match import Match
from emsym.checker.laws.naming import doubt_about, is_named
from emsym.checker.laws.renaming import Renaming, renamings, reversed_pair, role
from emsym.checker.laws.roles import MOST_LETTERS, Cast
from emsym.checker.laws.shapes import COORDINATES, OPERATIONS, Shape, shape_of
from emsym.checker.laws.systems import Convention, conventions_for
from emsym.checker.laws.variants import Variants
from emsym.checker.scopes.balance import coded, needs_of, value_of
from emsym.checker.scopes.premises import families_of
from emsym.checker.scopes.topics import Topics, topics_here, topics_near
from emsym.checker.scopes.units import SURPRISING
from emsym.checker.scopes.variation import T
from emsym.latex.tree import Letter

#: How many candidates are looked for in the prose, how many are renamed, and how many tested.
_MOST_CANDIDATES, _MOST_TRIED, _MOST_MATCHES = 40, 12, 5
#: A match that costs this much more than the best one is not tested.
_FAR_BEHIND = 3
#: A renaming that costs less than this changes no more than a subscript.
_LITERAL = 0.9
_OF_FIELDS = ("grad", "div", "curl", "laplacian", "integral")
_FREQUENCY = tm.letter(Letter("f"))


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
        self.goal, self.scope, self._variants = goal, goal.scope, Variants(goal, time_sign)
        self._index = index_with(self.scope.survey.settings.laws)
        self._conventions = conventions_for(self.scope)
        self._casts: dict[Pool, Cast] = {}

    def _cast(self, pool: Pool) -> Cast:
        if pool not in self._casts:
            sides = (*self.goal.reading.sides, *(side for p in pool for side in p.sides))
            self._casts[pool] = Cast(self.scope, sides, self._index)
        return self._casts[pool]

    @cached_property
    def _near(self) -> Topics:
        return topics_near(self.scope)

    @cached_property
    def _here(self) -> Topics:
        return topics_here(self.scope)

    @cached_property
    def _shape(self) -> Shape:
        return shape_of(self.goal.reading.sides)

    def customary(self, pool: Pool) -> Iterator[Background]:
        """The usual relations between the letters, and then the values of constants too."""
        for convention in self._conventions:
            yield from self._customary(pool, convention)

    def _customary(self, pool: Pool, convention: Convention) -> Iterator[Background]:
        cast, gaps = self._cast(pool), unexplained(one_sided(self.goal.reading), pool)
        sides = [*self.goal.reading.sides, *(premise.sides[1] for premise in pool)]
        usual = units_in(groups := groups_for(cast.labels.values(), None))
        offered = ((own, roles) for own, roles in cast.options(convention).items())
        options = {own: roles for own, roles in offered if own in cast.letters}
        options = {n: rs for n, rs in options.items() if any(r.letter in usual for r in rs)}
        if len(gaps - families_of(frozenset(options))) > self.scope.states_figures * 2:
            return
        ways = renamings(options, cast.labels, (usual, {}), options, 0)
        for cost, renaming in ways[: 1 if pool else 2]:
            names = [(cast.labels[own], theirs.letter) for own, theirs in renaming.items()]
            kin = (a.base == b.base or b.sub in (a.sub, "r", "e") for a, b in names)
            if not all(kin) or cost > ways[0][0] + 2:
                continue
            if len(gaps - families_of(frozenset(renaming))) > self.scope.states_figures * 2:
                continue
            match = Match(None, renaming, cost, convention=convention)
            defaults = self._variants.groups(groups, match)
            links = self._variants.links(match, defaults)
            if len(renaming) > 1 and cast.own & renaming.keys():
                yield Background(rules_of(None, Variant(), defaults, valued=False), links, match)
            if self.scope.states_figures and not convention and any(s.figures for s in sides):
                rules = rules_of(None, Variant(), defaults, valued=True)
                links += self._constants(cast.letters, renaming)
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
        free = frozenset(p.subject for p in pool if p.subject)
        yield from self._backgrounds(self._cast(pool), free, int(partial), partner=False)

    def partners(self, pool: Pool) -> Iterator[Background]:
        """Maxwell's equations, which give a wave's field from the other one in the pool."""
        cast = self._cast(pool)
        free = cast.letters - {self.goal.reading.subject, pool[0].subject}
        yield from self._backgrounds(cast, free, 0, partner=True)

    def _backgrounds(
        self, cast: Cast, free: frozenset[Term], spare: int, *, partner: bool
    ) -> Iterator[Background]:
        if len(cast.letters) > MOST_LETTERS:
            return
        shape = self._shape
        if partner:
            shape = frozenset({"derivative", "curl", *["time"] * (T in self.goal.atoms)})
        found = []
        for convention in self._conventions:
            ranked = self._ranked(cast, convention, shape, free, spare, partner=partner)
            named = [entry.law for entry, is_named in ranked if is_named]
            for entry, _ in ranked:
                for match in self._matches(
                    cast, Match(entry.law, {}, convention=convention), entry, free, spare, named
                ):
                    cost = match.cost + entry.unlikeness(shape) + _handicap(entry.law, named)
                    found.append((cost, match, entry))
        has_figures = self.scope.states_figures and "integral" not in shape
        if has_figures or self.scope.claim.sign != "=":
            # A figure or a limit that a law does not give counts against the claim at once.
            found = [row for row in found if row[1].may_accuse]
        found.sort(key=lambda row: row[0])
        meant = next((match.law for _, match, _ in found if match.is_meant), None)
        for cost, match, entry in found[:_MOST_MATCHES]:
            if meant and entry.law.words and not (match.is_named or shape & OPERATIONS):
                doubt = f"it agrees with {entry.law.title}, but the text speaks of {meant.title}"
                match = replace(match, doubt=doubt)
            # Laws with operators are few, and one that is built otherwise may well imply the claim.
            if cost < found[0][0] + _FAR_BEHIND + 2 * found[0][1].is_named or shape & OPERATIONS:
                yield from self._variants.of_law(cast, match, entry)

    def _ranked(
        self,
        cast: Cast,
        convention: Convention,
        shape: Shape,
        free: frozenset[Term],
        spare: int,
        *,
        partner: bool,
    ) -> list[tuple[Entry, bool]]:
        """The likeliest laws, and whether the prose names each."""
        options, loose = cast.options(convention), free | cast.spatial | cast.implied
        if sum(not roles for own, roles in options.items() if own not in loose) > spare:
            return []
        listed = self._index.candidates(options, shape, loose, spare)
        listed = [row for row in listed if row[1].row.get("partner", False) == partner]
        if "axis" not in shape and not (cast.spatial or partner):
            listed = [row for row in listed if "axis" not in row[1].shape]
        ranked = []
        for cost, entry in sorted(listed, key=lambda row: row[0])[:_MOST_CANDIDATES]:
            law = entry.law
            # Series and parallel are often spoken of in turn, so only the sentence can tell.
            topics = self._here if entry.is_sum else self._near
            named = is_named(law, topics, topics)
            if not spare or self._may_differ_in_a_letter(entry, named=named):
                ranked.append((cost + _handicap(law, [law] * named), entry, named))
        ranked.sort(key=lambda row: row[0])
        # Several results may end in one formula.
        distinct = {entry.law.latex: (entry, named) for _, entry, named in reversed(ranked)}
        return [(e, n) for _, e, n in ranked if distinct[e.law.latex][0] is e][:_MOST_TRIED]

    def _may_differ_in_a_letter(self, entry: Entry, *, named: bool) -> bool:
        """Other letters than the usual ones are no slip, but among fields or against the units."""
        if self.scope.balance.cost > SURPRISING:
            return named or not entry.law.only
        return entry.law.words == "" or (named and not entry.shape.isdisjoint(_OF_FIELDS))

    def _matches(
        self,
        cast: Cast,
        blank: Match,
        entry: Entry,
        free: frozenset[Term],
        spare: int,
        named: list[Law],
    ) -> Iterator[Match]:
        law, options = entry.law, cast.options(blank.convention)
        usual = units_in(groups_for(cast.labels.values(), law), law)
        keeps = not entry.shape.isdisjoint(("derivative", "axis", "limits"))
        free = free | cast.implied | (cast.spatial if keeps else frozenset())
        options = {
            own: {offered: gap for offered, gap in roles.items() if entry.takes(offered)}
            for own, roles in options.items()
            if not (keeps and own in COORDINATES)
        }
        ways = renamings(options, cast.labels, (law.units, usual), free, spare)
        # Beside ε₀ or c, a plain ε may well be a relative one.
        margin = 5 if any(n.sub == "0" or n.base == "c" for n in cast.labels.values()) else 0.5
        for rank, (cost, renaming) in enumerate(w for w in ways if w[0] <= ways[0][0] + margin):
            taken = set(renaming.values())
            kinds = {kind_of(role(n, law.units.get(n) or usual.get(n))) for n in taken}
            wanted = (r for r in entry.roles if r.letter not in taken | entry.implied)
            lacking = [r for r in wanted if r.letter not in usual or entry.lacks(r, kinds)]
            is_partial = bool(lacking or options.keys() - free - renaming.keys())
            is_by_name = law in named or law.words == ""
            telling = len(renaming) > 2 or (len(renaming) > 1 and is_by_name)
            telling |= cost < 2.5 and not entry.shape.isdisjoint(("derivative", "integral"))
            telling |= cost < 1.5 and sum(own.vector for own in renaming) > 1
            telling |= cost < 3 and "boundary" in law.form
            is_telltale = not entry.is_geometry or _is_literal(renaming, cast)
            telling &= law in named or (is_telltale and not entry.is_sum)
            telling &= "time" not in entry.shape or not _takes_emf_for_voltage(renaming, cast)
            is_wanted = len(lacking) <= spare and (is_partial or not spare or law in named)
            is_literal = cost < _LITERAL and not (spare or entry.is_sum)
            telling &= law in named or is_literal or not law.literal
            is_slight = not telling and is_literal and len(renaming) == len(law.units) == 2
            if not ((telling or is_slight) and is_wanted and kinds & entry.kinds):
                continue
            missing = tuple(n for n in law.units if n not in taken and n not in cast.labels)
            cost += 0.4 * len(law.units.keys() - taken - entry.implied) + 0.5 * rank
            doubt = doubt_about(law, named, self._near)
            if pair := reversed_pair(renaming, law.units):
                doubt = f"it agrees with {law.title} if {pair[0]} and {pair[1]} change places"
            if doubt and any(n.twins == law.twins != "" and self._is_offered(n) for n in named):
                continue  # Its twin is meant, and must not be shielded.
            match = replace(blank, renaming=renaming, cost=cost, missing=missing, doubt=doubt)
            is_alike = entry.unlikeness(self._shape) < 1 and not (is_partial or doubt)
            is_meant = law in named and is_alike and self._is_meant(match)
            match = replace(match, is_named=law in named, is_partial=is_partial)
            yield replace(match, is_meant=is_meant, is_slight=is_slight)

    def _is_offered(self, law: Law) -> bool:
        """Whether the claim's own sentence names the law, and no variant of it."""
        is_plain = self._here.are_complete and not self.scope.stance.variant
        return bool(law.words) and is_plain and is_named(law, self._here, self._near)

    def _is_meant(self, match: Match) -> bool:
        """Whether it is offered as the law itself, and not as a step that uses it."""
        law, subject = match.law, self.goal.reading.subject
        assert law is not None
        if self.scope.claim.index or not self._is_offered(law):
            return False
        if law.forgiving and _balances(self.goal.reading, match):
            return False
        has_figures = any(
            not f.data.is_whole or f.data.digits > 2
            for s in self.goal.reading.sides
            for f in s.figures
        )
        if has_figures or match.renaming.keys() - self._cast(()).labels.keys():
            return False
        given, theirs = subject_of(sides_of(law.latex)[0]), match.renaming.get(subject or tm.ZERO)
        if given not in law.units or theirs is None:
            return "boundary" in law.form
        kinds = {kind_of(role(n, law.units.get(n) or all_units().get(n))) for n in (given, theirs)}
        return given is theirs or (len(kinds) == 1 and MEDIUM not in kinds)


def _balances(reading: Reading, match: Match) -> bool:
    """Whether a claim's units balance once its letters have those of the law."""
    known = all_units() | (match.law.units if match.law else {})
    pairs = ((own, known.get(theirs)) for own, theirs in match.renaming.items())
    units = {own.letter: coded(unit) for own, unit in pairs if unit and own.op == "letter"}
    needs = needs_of(reading.sides, lambda p: (p.args[0] if p.op == "apply" else p).letter)
    return bool(match.convention) or not any(value_of(need.gap, units) for need in needs)


def _takes_emf_for_voltage(renaming: Renaming, cast: Cast) -> bool:
    """An emf drives a current as a voltage does, but that of a coil has the other sign."""
    pairs = ((cast.labels[own], theirs.letter) for own, theirs in renaming.items())
    return any(a.base in ("E", r"\epsilon") and b.base == "V" for a, b in pairs)


def _is_literal(renaming: Renaming, cast: Cast) -> bool:
    pairs = ((cast.labels[own], theirs.letter) for own, theirs in renaming.items())
    return all(a.base.replace("var", "") == b.base and tag_of(a) == tag_of(b) for a, b in pairs)


def _handicap(law: Law, named: list[Law]) -> float:
    """A law is tried early if it is named, and a result before the forms that are made from it."""
    return 0.15 * len(law.form) - 2 * (law in named) - (law.words == "")
