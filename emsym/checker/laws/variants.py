"""A matched law under each convention that the document leaves open, with its links."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import product

from emsym.algebra.units import LENGTH
from emsym.checker.claims import terms as tm
from emsym.checker.claims.readings import subject_of
from emsym.checker.claims.terms import Term
from emsym.checker.evaluation.solving import Equation
from emsym.checker.evaluation.trials import Background, Goal
from emsym.checker.knowledge import table
from emsym.checker.laws.customary_relations import Groups, groups_for, units_in, with_defaults
from emsym.checker.laws.index import Entry
from emsym.checker.laws.instances import DIRECTED, Variant, hidden, rules_of
from emsym.checker.laws.labels import part_of, tag_of
from emsym.checker.laws.lawbook import Law, sides_of, spelled, unit_of
from emsym.checker.laws.match import Match
from emsym.checker.laws.naming import says
from emsym.checker.laws.roles import Cast
from emsym.checker.laws.shapes import COORDINATES
from emsym.checker.laws.systems import scale_of
from emsym.checker.scopes.topics import Topics, topics_near
from emsym.checker.scopes.variation import RHO
from emsym.latex.tree import Letter

_DIRECTED_UNITS = frozenset(map(unit_of, ("V/m", "T", "A/m", "N", "A")))
_CLOSED = ("circulation", "outward flux")


class Variants:
    def __init__(self, goal: Goal, time_sign: int) -> None:
        """`time_sign` is that in exp(±jωt), or 0 if the document leaves it open."""
        self.goal, self.scope, self._time_sign = goal, goal.scope, time_sign

    @cached_property
    def _near(self) -> Topics:
        return topics_near(self.scope)

    @cached_property
    def _writes_j(self) -> bool:
        return any(node.letter == Letter("j") for node in self.scope.claim.nodes)

    def groups(self, groups: Groups, match: Match) -> Groups:
        found = with_defaults(groups, match.renaming, match.law, self.scope, self._near)
        if not match.convention:
            return found
        return *match.convention, *(group for group in found if group != "round_impedance")

    def of_law(self, cast: Cast, match: Match, entry: Entry) -> Iterator[Background]:
        law, taken = entry.law, set(match.renaming.values())
        conducts = any(n.letter == Letter(r"\sigma") for n in taken - law.units.keys())
        kept = {n for n in law.units if conducts and n.letter.base == "J" and not n.letter.sub}
        absent = entry.optional - kept - taken - ({RHO} if law.units.get(RHO) == LENGTH else set())
        if len(taken) == 1 and "second" not in entry.shape and not self._may_lack(law, absent):
            return
        groups = self.groups(groups_for(cast.labels.values(), law), match)
        # An integral knows its source point by the letter, so r and r′ stay themselves if they can.
        points = (own for own, theirs in match.renaming.items() if own is theirs and own.vector)
        shared = frozenset(n for n in points if "integral" in entry.shape and n.letter.base == "r")
        # The variable of a derivative, as the k of dω/dk, stays itself too.
        variables = {p.args[1] for side in self.goal.reading.sides for p in side.parts("partial")}
        shared |= {own for own in variables - COORDINATES if match.renaming.get(own) is own}
        mirrorings = [self._time_sign < 0] if self._time_sign else [False, True]
        if law.partner and Letter("j") in self.scope.survey.alphabet.used:
            mirrorings = mirrorings[:1]  # In the other convention a wave runs the other way.
        mirrorings = mirrorings if "j" in entry.shape else [False]
        for mirrored, (flipped, doubt) in product(mirrorings, self._flips(cast, match, absent)):
            if mirrored and not self._time_sign and self._writes_j:
                doubt = "it holds if time goes as exp(−jωt), which few who write j mean"
            bent = replace(match, mirrored=mirrored, doubt=match.doubt or doubt)
            variant = Variant(mirrored, absent, flipped, self._region(law), shared)
            rules = rules_of(law, variant, groups, valued=False)
            yield Background(rules, self.links(bent, groups, shared), bent)

    def _may_lack(self, law: Law, sources: frozenset[Term]) -> bool:
        """∇×B = 0 is as likely a slip for ∇·B = 0, unless the text has no sources."""
        if all(name.letter.sub in ("m", "im") for name in sources):
            return True
        is_static = "static" not in law.form or "static" in self._near
        return is_static and says(table("laws")["special"]["no_sources"], self._near)

    def _region(self, law: Law) -> str:
        """The author's name for a region, if the claim and the law have one each of one sort."""
        own, theirs = (
            {(part.data, part.args[1]) for side in sides for part in side.parts("region")}
            for sides in (self.goal.reading.sides, sides_of(law.latex))
        )
        if len(own) != 1 or len(theirs) != 1:
            return ""
        (name, measure), (other, size) = *own, *theirs
        closed = {n in _CLOSED or "closed" in n for n in (name, other)}
        is_same = measure is size or measure.op == size.op == "letter"
        is_alike = is_same and (len(closed) == 1 or "source" in law.form)
        # A path with limits may run either way, so it can tell against no law.
        is_alike &= law.lenient or " to " not in name
        return name if is_alike and name != other and name not in DIRECTED else ""

    def _flips(
        self, cast: Cast, match: Match, absent: frozenset[Term]
    ) -> list[tuple[frozenset[Term], str]]:
        """The quantities that may count the other way, each with the doubt that this leaves."""
        law, taken = match.law, set(match.renaming.values())
        assert law is not None
        as_derived: tuple[frozenset[Term], str] = frozenset(), ""
        if "boundary" in law.form:
            jumps = frozenset(n for n in law.units if not tag_of(n.letter)) - absent
            normals = frozenset(n for n in jumps if n.vector and n.letter.base == "n")
            other_way = frozenset(n for n in normals or jumps if not part_of(n.letter))
            if not other_way or jumps == normals:
                return [as_derived]
            if any(part_of(n.letter) == "t" and not n.vector for n in law.units):
                return [as_derived, (other_way, "")]  # No direction along the surface is given.
            if cast.is_oriented:
                return [as_derived]
            return [(other_way, "") if n < 0 else as_derived for n in self.scope.normal_signs]
        either = {spelled(name) for name in table("laws")["special"]["either_sign"].split()}
        # The charge of an electron is e or −e.
        either |= {b.letter for a, b in match.renaming.items() if cast.labels[a] == Letter("e")}
        found = [as_derived, *((frozenset({n}), "") for n in taken if n.letter in either)]
        given = subject_of(sides_of(law.latex)[0])
        is_negative = any(_is_negative(side) for side in self.goal.reading.sides)
        is_signless = law.signless or not {"signless", "differences"}.isdisjoint(law.form)
        if given in law.units and (is_signless or (is_negative and _has_no_sign(law, given))):
            found.append(
                (frozenset({given}), f"it agrees with {law.title}, if its sign tells a direction")
            )
        return found

    def links(
        self, match: Match, groups: Groups, shared: Collection[Term] = ()
    ) -> tuple[Equation, ...]:
        units = units_in(groups, match.law) | (match.law.units if match.law else {})
        pairs = [*match.renaming.items(), *((name, name) for name in match.missing)]
        components, setting, found = self.goal.components, self.goal.setting, []
        for own, theirs in (pair for pair in pairs if pair[0] not in shared):
            scale = scale_of(theirs.letter, units.get(theirs), match.convention)
            written = tm.term("norm", (own,)) if own.vector and not theirs.vector else own
            for a, b in components.pairs(written, tm.mul(scale, hidden(theirs))):
                sides = (b, a) if own in COORDINATES else (a, b)
                found.append(Equation(*sides, setting, (match,), optional=own in match.missing))
        return tuple(found)


def _is_negative(side: Term) -> bool:
    return side.op == "mul" and side.args[0].op == "number" and side.args[0].data.real < 0


def _has_no_sign(law: Law, given: Term) -> bool:
    """Whether the sign of what a law gives depends on which way an axis or a loop is taken."""
    is_size = not given.vector and law.units[given] in _DIRECTED_UNITS
    is_plain = not any(side.has(tm.OPERATOR | tm.IMAGINARY) for side in sides_of(law.latex))
    return not {"size", "directed"}.isdisjoint(law.form) or (is_size and is_plain)
