"""The letters of a claim and its premises, each with the roles that it may take in a law."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from emsym.checker.claims import terms as tm
from emsym.checker.claims.alphabet import HAT, VEC
from emsym.checker.claims.terms import Term
from emsym.checker.evaluation.premise_pools import operands
from emsym.checker.laws.index import Index
from emsym.checker.laws.labels import MEDIUM, relabelled
from emsym.checker.laws.renaming import Options, Role
from emsym.checker.laws.shapes import COORDINATES
from emsym.checker.laws.systems import Convention, has_counterpart
from emsym.checker.scopes.bindings import System
from emsym.checker.scopes.survey import Scope
from emsym.checker.scopes.variation import R_HAT, RHO_HAT, T
from emsym.latex.tree import Letter

MOST_LETTERS = 14
#: A role is ruled out if its unit costs more than this for the letter.
_UNLIKELY_UNIT = 5.5
_FIELDS = frozenset("EDBHJA")
_OUTWARDS = Letter("R", HAT)


def named_in(sides: Iterable[Term]) -> frozenset[Term]:
    found = frozenset().union(*map(operands, sides)) - {T}
    return frozenset(name for name in found if name.letter.base not in ("∫", "∑"))


def _as_vectors(letters: frozenset[Term]) -> frozenset[Term]:
    """An equation with several axes among its subscripts is a component of one between vectors."""
    parts = {n for n in letters if n.letter.sub in ("x", "y", "z") and n.letter.base in _FIELDS}
    if len({part.letter.sub for part in parts}) < 2:
        return letters
    whole = (part.letter._replace(sub="", marks=part.letter.marks | VEC) for part in parts)
    return letters - parts | {tm.letter(letter, True) for letter in whole}


class Cast:
    """The letters that a law must find roles for, as a play finds them for its cast."""

    def __init__(self, scope: Scope, sides: tuple[Term, ...], index: Index) -> None:
        """`sides` has those of the claim, and then those of its premises."""
        self._scope, self._sides, self._index = scope, sides, index
        self.own, everything = named_in(sides[:2]), named_in(sides)
        if any(side.has(tm.DERIVATIVE) for side in sides[:2]):
            self.own, everything = _as_vectors(self.own), _as_vectors(everything)
        #: Without x, y, z and the position, which only some laws have as letters.
        self.letters = everything - COORDINATES
        self._ordered = sorted(everything, key=lambda atom: (atom not in self.own, atom.order))
        letters = [name.letter for name in self._ordered]
        found = relabelled(letters, scope.survey.spellings)
        self.is_oriented = found.is_oriented
        self.labels = {
            name: self._marked(name, found.letters[name.letter]) for name in self._ordered
        }
        axes = {axis for side in sides[:2] for axis in side.parts("axis")}
        self._outwards = [axis for axis in (R_HAT, RHO_HAT) if axis in axes]
        self.labels |= dict.fromkeys(self._outwards, _OUTWARDS)
        #: What a law that keeps the coordinates needs no counterpart for.
        self.spatial = frozenset((*(everything & COORDINATES), *self._outwards))
        self._options: dict[bool, Options] = {}

    def _marked(self, name: Term, label: Letter) -> Letter:
        """Only a unit vector has a hat, and each has one: e⃗_n is n̂."""
        if not name.vector:
            return label._replace(base=r"\rho") if label.base == r"\varrho" else label
        if not self._scope.survey.alphabet.is_unit(name.letter):
            return label._replace(marks=label.marks - HAT | VEC)
        is_named = label.base in "aeu" and label.sub in ("n", "t", "k", "R", "s")
        return Letter(label.sub, HAT) if is_named else label._replace(marks=HAT)

    @cached_property
    def implied(self) -> frozenset[Term]:
        """The r and the r̂ beside a vector r⃗, which notation alone ties to it."""
        arrows = {name.letter for name in self.own if name.vector}
        beside = (n for n, a in self.labels.items() if "vec" not in a.marks or "hat" in a.marks)
        found = {n for n in beside if self.labels[n]._replace(marks=VEC) in arrows}
        return frozenset(found).union(self._outwards if Letter("r", VEC) in arrows else ())

    @cached_property
    def _lengths(self) -> frozenset[Term]:
        """The vectors of which only the length counts."""

        def without_length(part: Term) -> Term | None:
            is_length = part.op == "norm" or (part.op == "dot" and part.args[0] is part.args[1])
            inner = part.args[0].args if is_length and part.args[0].op == "apply" else part.args
            return tm.ONE if is_length and inner[0].op == "letter" else None

        others = named_in(tm.transformed(side, without_length) for side in self._sides)
        return frozenset(name for name in self.own - others if name.vector)

    def options(self, convention: Convention) -> Options:
        key = bool(convention)
        if key not in self._options:
            names = [*self._ordered[:MOST_LETTERS], *self._outwards]
            self._options[key] = {name: self._roles(name, is_si=not key) for name in names}
        return self._options[key]

    def _roles(self, own: Term, *, is_si: bool) -> dict[Role, float]:
        """A letter takes only the roles whose unit it may have here."""
        label, units = self.labels[own], self._scope.survey.units
        if not is_si and label.base in MEDIUM and not label.sub.startswith("r"):
            label = label._replace(sub=f"r{label.sub}")
        roles = self._index.roles_of(tm.letter(label, own.vector))
        if own in self._lengths:
            roles = roles | self._index.roles_of(tm.letter(label._replace(marks=label.marks - VEC)))
        if not is_si:
            return {role: gap for role, gap in roles.items() if has_counterpart(role.unit)}
        is_bound = own.op == "letter" and units.bindings.system is System.SI
        if (binding := units.binding(self._scope.claim, own) if is_bound else None) is None:
            return roles
        costs = {
            r: 0 if r.code is None else binding.costs.get(r.code, binding.other) for r in roles
        }
        return {r: roles[r] + 0.25 * cost for r, cost in costs.items() if cost <= _UNLIKELY_UNIT}
