"""Put one reading of a claim to the test, at points where some premises hold."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import combinations
from typing import Any

import numpy as np
import sympy as sp

from emsym.algebra.batch import Array, Batch, Budget, unknowns
from emsym.algebra.components import Parts
from emsym.algebra.vectors import Partial
from emsym.algebra.written import OMITTED, UNITS
from emsym.checker.atoms import parts_of
from emsym.checker.context import Premise
from emsym.checker.expansion import Definition, symbols_in
from emsym.checker.geometry import Geometry
from emsym.checker.letters import HAT, VEC, Letters, Symbol, symbol
from emsym.checker.readings import Manner, Sides
from emsym.checker.scalars import Scalars
from emsym.checker.variation import CARTESIAN, CURVED_AXES, POSITION, Variation, component_of
from emsym.checker.worlds import Equation, World, integrates
from emsym.latex.tree import Letter

ORDERINGS = {"<": np.less, "≤": np.less_equal, ">": np.greater, "≥": np.greater_equal}


@dataclass(eq=False)
class Posed:
    """A reading as pairs of scalars."""

    sides: Sides
    pairs: list[tuple[sp.Expr, sp.Expr]]
    scalars: Scalars
    doubts: set[str]

    @cached_property
    def atoms(self) -> frozenset[sp.Symbol]:
        return self.atoms_of(0) | self.atoms_of(1)

    @cached_property
    def is_heavy(self) -> bool:
        return any(integrates(side) for pair in self.pairs for side in pair)

    def atoms_of(self, side: int) -> frozenset[sp.Symbol]:
        return frozenset().union(*(unknowns(pair[side]) for pair in self.pairs))


@dataclass(frozen=True)
class Setting:
    """What is needed to lower the formulas at one place in a document."""

    variation: Variation
    cylindrical: bool

    def including(self, sides: Sides) -> Setting:
        """The same, for a further formula that is not in the document."""
        variation = Variation(self.variation.letters).survey((sides.lhs, sides.rhs))
        variation.add(self.variation)
        return Setting(variation, self.cylindrical)

    def pose(
        self, sides: Sides, definitions: Mapping[sp.Expr, Definition], budget: Budget
    ) -> Posed:
        doubts = set(sides.doubts)

        def doubt(name: str) -> bool:
            doubts.add(name)
            return name in sides.manner.unusual

        lhs, rhs = (
            side.xreplace({OMITTED: sp.S.Zero}) if OMITTED in symbols_in(side) else side
            for side in (sides.lhs, sides.rhs)
        )
        own = set(symbols_in(lhs) | symbols_in(rhs))
        cylindrical = self.cylindrical != ("cylindrical" in sides.manner.unusual)
        geometry = Geometry.of(self.variation, own, cylindrical=cylindrical)
        scalars = Scalars(self.variation, geometry, definitions, doubt, budget)
        left, right = scalars.parts(lhs), scalars.parts(rhs)
        if any(map(integrates, (lhs, rhs))) and (
            variable := _antiderivative_variable(left + right)
        ):
            left, right = (scalars.parts(Partial(side, variable)) for side in (lhs, rhs))
        if scalars.curved or (POSITION in own and geometry.radius in own):
            scalars.curved = True
            doubts.add("cylindrical")
        size = max(len(left), len(right))
        pairs = [(left[n % len(left)], right[n % len(right)]) for n in range(size)]
        return Posed(sides, pairs, scalars, doubts)


def _antiderivative_variable(parts: Parts) -> sp.Symbol | None:
    """An integral without limits is checked by differentiating both sides."""
    limits = (node.args[-1] for part in parts for node in part.atoms(sp.Integral))
    return next((limit[0] for limit in limits if len(limit) == 1), None)


def ties(
    atoms: frozenset[sp.Symbol], posed: Posed, letters: Letters, *, optional: bool
) -> list[Equation]:
    """What notation itself says: that n̂ has length 1, that k is the length of k⃗, and so on."""
    found: dict[tuple[sp.Expr, sp.Expr], None] = {}
    scalars = posed.scalars
    for atom in sorted((a for a in atoms if type(a) is Symbol), key=lambda a: a.name):
        letter = atom.letter
        part = component_of(letter, letters)
        vector = symbol(letter._replace(marks=letter.marks | VEC), True)
        if (
            part
            and part[1] in CURVED_AXES
            and not atoms.isdisjoint(parts_of(whole := symbol(part[0], True)))
        ):
            axis = scalars.geometry.axis(part[1])
            found[atom, sp.Add(*(a * b for a, b in zip(parts_of(whole), axis, strict=True)))] = None
        elif (
            not part
            and vector != POSITION
            and vector.letter in letters.used
            and not atoms.isdisjoint(parts_of(vector))
        ):
            found[atom, _length(vector)] = None
        elif part and letters.is_unit(part[0]):
            found |= dict.fromkeys(_of_direction(part[0], atoms))
    everything = atoms.union(*(unknowns(value) for _, value in found))
    curved = not everything.isdisjoint(scalars.geometry.coordinates[: 3 if scalars.curved else 1])
    if curved and not everything.isdisjoint(CARTESIAN) and (scalars.curved or optional):
        found |= dict.fromkeys(scalars.geometry.links)
    return [Equation(lhs, rhs, implied=True) for lhs, rhs in found]


def _length(vector: sp.Symbol) -> sp.Expr:
    return sp.sqrt(sp.Add(*(part**2 for part in parts_of(vector))))


def _of_direction(letter: Letter, atoms: frozenset[sp.Symbol]) -> list[tuple[sp.Expr, sp.Expr]]:
    x, y, z = parts_of(symbol(letter, True))
    along = symbol(letter._replace(marks=letter.marks - HAT | VEC), True)
    if "hat" in letter.marks and not atoms.isdisjoint(parts_of(along)):
        return [(a, b / _length(along)) for a, b in zip((x, y, z), parts_of(along), strict=True)]
    return [(x**2 + y**2 + z**2, sp.S.One)]


@dataclass(eq=False)
class Trial:
    """`status` is holds, fails, mixed (true at some points only) or unknown."""

    posed: Posed
    world: World
    status: str = "unknown"
    #: The points that count, as indices into the world's, and the components there.
    chosen: Array = None
    left: Array = None
    right: Array = None
    size: Array = None
    agrees: Array = None
    rough: bool = False
    #: The laws that were assumed, if any.
    law: Any = None
    #: The equations that were offered, of which `sources` stated those that mattered.
    pool: Sequence[Equation] = ()
    #: Whether those are just the definitions of the claim's letters.
    is_definitions: bool = False

    @property
    def manner(self) -> Manner:
        return self.posed.sides.manner

    @cached_property
    def sources(self) -> list[Any]:
        """The premises and laws that the values rest on."""
        support = self.world.support(self.posed.atoms)
        found = (*self.posed.scalars.used, *(s for e in support for s in e.sources))
        return list(dict.fromkeys(found))

    @property
    def premises(self) -> list[Premise]:
        """The sources that the document states."""
        return [source for source in self.sources if isinstance(source, Premise)]

    @property
    def is_numeric(self) -> bool:
        """Whether both sides have one value at all points."""
        return self.left is not None and _is_steady(self.left) and _is_steady(self.right)

    @cached_property
    def lacks_a_value(self) -> bool:
        """Whether a figure only seems settled, as a letter without a value is lost beside 10⁹."""
        free = self.world.free(self.posed.atoms)
        if not (free and self.sources and self.is_numeric):
            return False
        world = self.world.at(self.chosen[:1])
        base = world.batch(free)
        scales = np.array([1e-15, 1e15])[:, None]
        moved = {atom: base(atom) * scales for atom in free if atom not in world.moved}
        left, right, size = values_of(world.batch(self.posed.atoms, moved), self.posed, 1)
        gap = (self.left - self.right)[:, :1]
        after = (left - right).reshape(len(gap), -1)
        return bool((np.abs(after - gap) > 0.1 * size.reshape(-1)).any())

    @cached_property
    def is_hollow(self) -> bool:
        """Whether premises leave so little freedom that the agreement of the sides shows nothing.

        Lines from different cases can often be reconciled, but only at θ = π/4 or with σ = 0.
        """
        support = self.world.support(self.posed.atoms)
        sides = self.posed.sides
        vanishes = np.abs(self.left).max() <= 1e-12 * self.size.max()
        if vanishes and 0 not in (sides.lhs, sides.rhs):
            # Sides that vanish by themselves, as ∇·∇×A does, have terms of some size.
            lettered = symbols_in(sides.lhs) - set(UNITS) and symbols_in(sides.rhs) - set(UNITS)
            return bool(self.sources or (lettered and not self.size.any()))
        if not any(equation.sources for equation in support):
            return False
        if self.world.loose and self._merges_media(support):
            return True
        measured = any(symbols_in(side) & set(UNITS) for side in (sides.lhs, sides.rhs))
        if self.is_numeric and (measured or not all(map(self.posed.atoms_of, (0, 1)))):
            return False
        if self.law is not None and self._loses_a_letter():
            return True
        stated = self._stated_values(support)
        parameters = [a for a in self.posed.atoms - stated if self.world.domain(a).rigidity]
        batch = self.world.at(self.chosen).batch(parameters)
        for atom in parameters:
            sizes = np.abs(np.nan_to_num(batch(atom), nan=1))
            pinned = sizes.std() <= 1e-7 * sizes.mean() and not self.posed.sides.rhs.is_number
            is_component = isinstance(atom, Symbol) and atom.letter.sub.endswith(tuple("xyz"))
            if not is_component and (pinned or not 1e-3 < np.median(sizes) < 1e4):
                return True
        return False

    def _merges_media(self, support: list[Equation]) -> bool:
        """Whether the premises were reconciled by making two media the same, with k₁ = k₂."""
        atoms = {a for equation in support for a in equation.atoms if type(a) is Symbol}
        twins = [
            (a, b)
            for a, b in combinations(sorted(atoms, key=str), 2)
            if {a.letter.sub, b.letter.sub} == {"1", "2"}
            and a.letter._replace(sub="") == b.letter._replace(sub="")
            and a.letter.base in ("k", "n", r"\theta")
        ]
        batch = self.world.at(self.chosen).batch([atom for pair in twins for atom in pair])
        return any(np.allclose(batch(a), batch(b)) for a, b in twins)

    def _loses_a_letter(self) -> bool:
        """Whether a law's defaults make a vector of the claim vanish, and any slip beside it."""
        sides = self.posed.sides
        if 0 in (sides.lhs, sides.rhs):
            return False
        written = symbols_in(sides.lhs) | symbols_in(sides.rhs)
        vectors = [parts_of(s) for s in written if isinstance(s, Symbol) and s.vector]
        whole = [parts for parts in vectors if self.posed.atoms.issuperset(parts)]
        batch = self.world.at(self.chosen).batch([part for parts in whole for part in parts])
        return any(all(np.abs(batch(part)).max() < 1e-9 for part in parts) for parts in whole)

    def _stated_values(self, support: list[Equation]) -> set[sp.Symbol]:
        """The unknowns that definitions fix outright, or by way of one that they set to zero."""
        fixed: set[sp.Symbol] = set()
        zeros: set[sp.Symbol] = set()
        # A result for one angle, such as a beamwidth, does not state the angle of another formula.
        stated = (e for e in support if not any(getattr(s, "see", None) for s in e.sources))
        for equation in (equation for equation in stated if equation.subject is not None):
            inputs = equation.atoms - {equation.subject}
            if inputs <= fixed or inputs & zeros:
                fixed.add(equation.subject)
                zeros |= {equation.subject} if equation.rhs == 0 or inputs & zeros else set()
        return fixed

    @property
    def is_normalised(self) -> bool:
        """Whether the sides differ as peak and mean values do, or by a direction or a phase."""
        return (ratio := self.ratio) is not None and is_normalisation(ratio)

    @property
    def ratio(self) -> complex | None:
        """The factor between the sides, if it is the same everywhere."""
        large = np.abs(self.right) > 1e-6 * self.size
        if (
            not large.any()
            or (
                np.abs(self.left[~large]) > 1e-6 * np.broadcast_to(self.size, large.shape)[~large]
            ).any()
        ):
            return None
        ratios = self.left[large] / self.right[large]
        steady = np.allclose(ratios, ratios[0], rtol=1e-5, atol=0) and abs(ratios[0]) > 1e-6
        return complex(ratios[0]) if steady else None


def is_normalisation(factor: complex) -> bool:
    sizes = (
        2**n * np.pi**k for n in (-3, -2, -1, -0.5, 0, 0.5, 1, 2, 3) for k in (-2, -1, 0, 1, 2)
    )
    return any(abs(abs(factor) / size - 1) < 1e-4 for size in sizes)


def _is_steady(values: Array) -> bool:
    return bool(np.all(np.abs(values - values[:, :1]) <= 1e-7 * np.abs(values).max()))


def values_of(batch: Batch, posed: Posed, count: int) -> tuple[Array, Array, Array]:
    """The components of both sides along the first axis, and the size of their terms."""
    sides = [[batch(pair[side]) for pair in posed.pairs] for side in (0, 1)]
    size = reduce(np.maximum, (batch.size(side) for pair in posed.pairs for side in pair))
    *values, size, _ = np.broadcast_arrays(*sides[0], *sides[1], size, np.zeros(count))
    return np.array(values[: len(posed.pairs)]), np.array(values[len(posed.pairs) :]), size


def agreement(left: Array, right: Array, size: Array, *, rough: bool) -> Array:
    gap = np.abs(left - right).max(axis=0)
    value = np.maximum(np.abs(left), np.abs(right)).max(axis=0)
    return gap <= (3e-6 * size if rough else np.maximum(5e-11 * size, 5e-10 * value))


def attempt(
    posed: Posed, world: World, conditions: Sequence[tuple[sp.Expr, str, sp.Expr]] = ()
) -> Trial:
    trial = Trial(posed, world)
    reach = world.free(posed.atoms) | posed.atoms
    conditions = [c for c in conditions if unknowns(c[0]) | unknowns(c[2]) <= reach]
    batch = world.batch(posed.atoms.union(*(unknowns(c[0]) | unknowns(c[2]) for c in conditions)))
    left, right, size = values_of(batch, posed, len(world.points))
    valid = np.isfinite(left).all(axis=0) & np.isfinite(right).all(axis=0) & np.isfinite(size)
    for a, sign, b in conditions:
        met = (
            np.abs(batch(a) - batch(b)) > 1e-9
            if sign == "≠"
            else ORDERINGS[sign](batch(a).real, batch(b).real)
        )
        valid = valid & met if (valid & met).sum() >= 2 else valid
    if valid.sum() < 2:
        return trial
    strays = np.where(valid, batch.strays + np.zeros(len(valid)), np.inf)
    trial.chosen = chosen = np.flatnonzero(strays <= np.sort(strays)[1])
    trial.left, trial.right, trial.size = left[:, chosen], right[:, chosen], size[chosen]
    trial.rough = batch.rough
    trial.agrees = agreement(trial.left, trial.right, trial.size, rough=trial.rough)
    clear = (
        np.abs(trial.left - trial.right).max(axis=0) > (1e-4 if trial.rough else 1e-7) * trial.size
    )
    if trial.agrees.all():
        trial.status = "holds"
    elif clear.any():
        trial.status = "mixed" if trial.agrees.mean() > (0.2 if trial.rough else 0.05) else "fails"
    return trial


def witness(trial: Trial) -> str:
    """The two values at a point where they differ."""
    gaps = np.abs(trial.left - trial.right)
    point = int(np.flatnonzero(~trial.agrees)[0])
    part = int(gaps[:, point].argmax())
    left, right = trial.left[part, point], trial.right[part, point]
    digits = next((n for n in range(4, 13) if number(left, n) != number(right, n)), 4)
    noise = 1e-9 * trial.size[point]
    left, right = (number(0 if abs(v) < noise else v, digits) for v in (left, right))
    what = f"the {'xyz'[part]} component is" if len(gaps) > 1 else "it is"
    sides = f"{what} {left} on the left and {right} on the right"
    atoms = sorted(
        (a for a in trial.posed.atoms if isinstance(a, Symbol) and a.letter.base != "∫"),
        key=lambda a: a.name,
    )
    if trial.is_numeric or not atoms:
        return sides
    if len(atoms) > 7:
        return f"at a test point {sides}"
    batch, count = trial.world.batch(atoms), len(trial.world.points)
    values = (np.broadcast_to(batch(atom), count)[trial.chosen[point]] for atom in atoms)
    listed = ", ".join(f"{a.name} = {number(v)}" for a, v in zip(atoms, values, strict=True))
    return f"at {listed} {sides}"


def number(value: complex, digits: int = 4) -> str:
    real, imag = (part if abs(part) > abs(value) * 1e-9 else 0 for part in (value.real, value.imag))
    if not imag:
        return f"{real:.{digits}g}"
    return f"{real:.{digits}g}{imag:+.{digits}g}j" if real else f"{imag:.{digits}g}j"
