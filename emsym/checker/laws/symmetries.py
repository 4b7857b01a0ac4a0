"""The shape of a region, and a field that has its symmetry, as in ∮E·dA = 4πr²E."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice, product
from typing import NamedTuple

from emsym.checker.claims import terms as tm
from emsym.checker.claims.terms import ONE, ZERO, Term, mul, term
from emsym.checker.evaluation.components import parts_of, weight
from emsym.checker.evaluation.geometry import Parts
from emsym.checker.evaluation.models import Rule
from emsym.checker.evaluation.premise_pools import Pool
from emsym.checker.evaluation.regions import DIRECTION, SHAPES, Region, region_of, shape_atom
from emsym.checker.evaluation.trials import Background, Goal
from emsym.checker.knowledge import table
from emsym.checker.laws.lawbook import Law
from emsym.checker.scopes.premises import Premise, family_of
from emsym.checker.scopes.regions import Surroundings
from emsym.checker.scopes.variation import CARTESIAN, POSITION, RHO, R

_MOST_SIZES, _RECENT = 3, 12
_UP = (ZERO, ZERO, ONE)
_ALL_SPACE = Law("an integration by parts over all space")
_ALIGNED = Law("a field that lies along the element")
_ANGLE = Law("the angle between the field and the element")
_UNIFORM = Law("an integrand that is uniform")
_STRAIGHT = Law("a path along the field")
_NORMALS = {"sphere": Law("the normal of a sphere"), "cylinder": Law("the normal of a cylinder")}
_LAWS = {name: Law(row["title"]) for name, row in table("regions")["shapes"].items()}


class Attempt(NamedTuple):
    pool: Pool
    background: Background
    #: Whether the text names the shape, so that a failure counts against the claim.
    is_stated: bool = False


def _letters(kind: str, among: frozenset[Term]) -> list[Term]:
    bases = table("regions")["letters"][kind].split()
    found = (
        n for n in tm.ordered(among) if n.letter.base in bases and not (n.vector or n.letter.prefix)
    )
    return sorted(found, key=lambda name: bases.index(name.letter.base))[:_MOST_SIZES]


class Symmetries:
    def __init__(self, goal: Goal, premises: Sequence[Premise]) -> None:
        self.goal, self._letters = goal, goal.reading.letters
        self._recent = [
            p for p in premises[:_RECENT] if p.place.section == goal.scope.place.section
        ]
        self._integrals = [part for side in goal.reading.sides for part in side.parts("region")]

    @cached_property
    def _text(self) -> Surroundings:
        return Surroundings(self.goal.scope)

    def _background(self, law: Law, values: dict[Term, Term]) -> Background:
        rules = {name: Rule(value, self.goal.setting, (law,)) for name, value in values.items()}
        return Background(rules, (), law)

    def all_space(self) -> Iterator[Background]:
        """Beside a surface term that is written out, nothing may be dropped."""
        regions = {region_of(integral)[0] for integral in self._integrals}
        if regions == {Region(3, False, "")} and self._text.says("all_space"):
            yield self._background(_ALL_SPACE, {shape_atom(3): term("call", (ONE,), "all space")})

    def shapes(self) -> Iterator[Attempt]:
        if self._integrals:
            yield from self._of_integrals(self._integrals, ())
            return
        yield from self._normals()
        # After ∮E·dA = q/ε₀, the next line may have the area in place of the integral.
        near = [p for p in self._recent[:3] if p.place.is_near(self.goal.scope.place)]
        for premise in islice((p for p in near if p.sides[0].parts("region")), 1):
            integrals = [part for side in premise.sides for part in side.parts("region")]
            attempts = self._of_integrals(integrals, (premise,))
            yield from (attempt._replace(is_stated=False) for attempt in attempts)

    def _definitions(self, names: frozenset[Term]) -> Pool:
        """The formulas that say how these letters vary in space."""
        found: dict[Term, Premise] = {}
        for premise in self._recent:
            value = premise.sides[1]
            is_explicit = premise.subject in names and not value.has(tm.OPERATOR)
            if (
                premise.subject
                and is_explicit
                and (value.has(tm.kinds("axis")) or not value.vector)
            ):
                found.setdefault(premise.subject, premise)
        return tuple(found.values())

    def _normals(self) -> Iterator[Attempt]:
        alphabet, axes = self.goal.scope.survey.alphabet, self.goal.setting.geometry.axes
        names = [n for n in self._letters if n.letter.base == "n" and alphabet.is_unit(n.letter)]
        if (
            len(names) != 1
            or self.goal.reading.subject is names[0]
            or not self._text.says("normal")
        ):
            return
        named = [shape for shape in _NORMALS if self._text.names(shape, nearby=True)]
        for shape in named:
            normal = dict(zip(parts_of(names[0]), axes[SHAPES[shape].direction], strict=True))
            pool = self._definitions(frozenset(n for n in self._letters if n.vector) - {*names})
            yield Attempt(pool, self._background(_NORMALS[shape], normal), len(named) == 1)

    def _of_integrals(self, integrals: list[Term], given: Pool) -> Iterator[Attempt]:
        regions, bodies = zip(*map(region_of, integrals), strict=True)
        operates = any(body.has(tm.OPERATOR) for body in bodies)
        if operates or len(set(regions)) > 1 or not (region := regions[0]).dimension:
            return
        inside = frozenset().union(*(body.unknowns for body in bodies)) - {DIRECTION, POSITION}
        defined = self._definitions(inside) if not given else ()
        for pool in dict.fromkeys(((), defined)):
            open_ = [n for n in inside - {p.subject for p in pool} if n.vector]
            is_directed = any(DIRECTION in body.atoms for body in bodies)
            if len(open_) > 1:
                continue
            field = open_[0] if open_ and is_directed else None
            yield from self._known_shapes(region, field, (*given, *pool), is_directed=is_directed)
            if not given:
                yield from self._any_shape(region, field, pool, is_directed=is_directed)

    def _along(self, field: Term | None, direction: Parts) -> dict[Term, Term]:
        """The field as its size, or as the one component that the claim has, times a direction."""
        if field is None:
            return {}
        kin = (
            n for n in tm.ordered(self._letters) if family_of(n.letter) == family_of(field.letter)
        )
        plain = tm.letter(field.letter._replace(marks=field.letter.marks - {"vec"}))
        size = next((name for name in kin if not name.vector), plain)
        values = dict(zip(parts_of(field), (mul(size, part) for part in direction), strict=True))
        return {} if size in values else values

    def _known_shapes(
        self, region: Region, field: Term | None, pool: Pool, *, is_directed: bool
    ) -> Iterator[Attempt]:
        rows, text = table("regions")["shapes"], self._text
        fitting = [name for name, shape in SHAPES.items() if shape.dimension == region.dimension]
        # A closed cylinder has ends, through which only a flux may be nothing.
        unclosed = {"disc"} | (set() if is_directed else {"cylinder"})
        fitting = [name for name in fitting if not (region.closed and name in unclosed)]
        named = [name for name in fitting if text.names(name, nearby=False)]
        barred = {rows[name].get("rival") for name in named} - set(named)
        nearby = [name for name in named if text.names(name, nearby=True)]
        is_whole = (region.closed or region.dimension == 3) and not text.says("part")
        radii = _letters("radius", self._letters)
        for name in sorted(set(fitting) - barred, key=lambda name: (name not in named, name)):
            shape = SHAPES[name]
            lengths = _letters("length", self._letters) if "z" in shape.running else [ONE]
            along = self._along(field, self.goal.setting.geometry.axes[shape.direction])
            for radius, length in (
                pair for pair in product(radii, lengths) if pair[0] is not pair[1]
            ):
                rule = {shape_atom(region.dimension): term("call", (radius, length), name)}
                is_stated = nearby == [name] and is_whole and len(radii) == 1 + (length in radii)
                yield Attempt(pool, self._background(_LAWS[name], rule | along), is_stated)

    def _any_shape(
        self, region: Region, field: Term | None, pool: Pool, *, is_directed: bool
    ) -> Iterator[Attempt]:
        def attempt(law: Law, name: str, operands: Parts, values: dict[Term, Term]) -> Attempt:
            rule = {shape_atom(region.dimension): term("call", operands, name)}
            return Attempt(pool, self._background(law, rule | values))

        sides, whole = self.goal.reading.sides, (*_UP, weight(*region))
        if not is_directed:
            for size in _letters(str(region.dimension), self._letters):
                yield attempt(_UNIFORM, "uniform", (*_UP, size), {})
        elif len(self._integrals) > 1 and field:
            cosines = [p for side in sides for p in side.parts("call") if p.data == "cos"]
            if len(cosines) == 1 and cosines[0].args[0].op == "letter":
                tilted = (tm.call("sin", *cosines[0].args), ZERO, cosines[0])
                yield attempt(_ANGLE, "any", whole, self._along(field, tilted))
            elif self._text.says("aligned") or any(
                self._text.names(s, nearby=True) for s in SHAPES
            ):
                yield attempt(_ALIGNED, "any", whole, self._along(field, _UP))
        elif region.tag.endswith(" along"):
            for line in (part for side in sides for part in side.parts("integral")):
                direction = self._direction_of(line.args[1])
                operands = (*direction, *line.args[1:])
                yield attempt(_STRAIGHT, "straight", operands, self._along(field, direction))

    def _direction_of(self, variable: Term) -> Parts:
        name = tm.letter(variable.letter._replace(primes=0))
        if name in (R, RHO):
            return self.goal.setting.geometry.axes["r" if name is R else "rho"]
        return (
            tuple(ONE if axis is name else ZERO for axis in CARTESIAN) if name in CARTESIAN else _UP
        )
