"""One reading of a claim, put to the test at points where some premises hold."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property, reduce

import numpy as np

from emsym.algebra.quadrature import Array
from emsym.checker.claims import terms as tm
from emsym.checker.claims.readings import Reading
from emsym.checker.claims.terms import ZERO, Term
from emsym.checker.evaluation.components import Components, Setting
from emsym.checker.evaluation.derivatives import derivative, name_of
from emsym.checker.evaluation.models import Model, Rule
from emsym.checker.evaluation.solving import Equation
from emsym.checker.evaluation.values import COSTLY, Values, on_axis
from emsym.checker.scopes.premises import Premise
from emsym.checker.scopes.ranges import Kind, Rigidity
from emsym.checker.scopes.survey import Scope
from emsym.checker.scopes.variation import CURVED_AXES, POSITION

Pairs = list[tuple[Term, Term]]
_ROUGH = COSTLY | tm.kinds("at")
_ANTIDERIVATIVE = tm.kinds("antiderivative")


class Outcome(Enum):
    HOLDS = auto()
    FAILS = auto()
    #: True at some points only.
    MIXED = auto()
    UNKNOWN = auto()


@dataclass(frozen=True, eq=False)
class Goal:
    """A reading as pairs of scalars."""

    scope: Scope
    reading: Reading
    setting: Setting

    @cached_property
    def components(self) -> Components:
        return Components(self.setting)

    @cached_property
    def pairs(self) -> Pairs:
        return self.components.pairs(*self.reading.sides)

    @cached_property
    def marked(self) -> Pairs:
        """With a marker on each piece of the source."""
        return self.components.pairs(*self.reading.written)

    @cached_property
    def atoms(self) -> frozenset[Term]:
        return frozenset().union(*(side.atoms for pair in self.pairs for side in pair))

    @cached_property
    def is_curved(self) -> bool:
        """Whether r and the angles must be tied to x, y and z."""
        own, curved = self.setting.variation.own, set(self.setting.geometry.coordinates)
        if own.spatial & CURVED_AXES or {POSITION, self.setting.geometry.radius} <= own.spatial:
            return True
        return bool(own.spatial & curved) and self.reading.has(tm.DERIVATIVE)


@dataclass(frozen=True, eq=False)
class Background:
    """Knowledge from outside the document: rules in letters of its own, and their links."""

    rules: dict[Term, Rule]
    links: tuple[Equation, ...]
    #: What it stands for.
    source: object


@dataclass(frozen=True, eq=False)
class Trial:
    goal: Goal
    model: Model
    values: Values
    #: The premises that were offered, of which `premises` mattered.
    pool: tuple[Premise, ...] = ()
    background: Background | None = None
    #: Terms that are 1 where the inequalities nearby hold.
    conditions: Sequence[Term] = field(default=(), repr=False)

    def reduced(self, pairs: Pairs) -> Pairs:
        """An integral without limits is checked by differentiating both sides."""
        pairs = [(self.model(left), self.model(right)) for left, right in pairs]
        open_ = (p for pair in pairs for s in pair if s.kinds & _ANTIDERIVATIVE for p in s.walk())
        if found := next((part for part in open_ if part.op == "antiderivative"), None):
            by = found.args[1], self.goal.setting
            return [(derivative(left, *by), derivative(right, *by)) for left, right in pairs]
        return pairs

    @cached_property
    def pairs(self) -> Pairs:
        return self.reduced(self.goal.pairs)

    def has(self, mask: int) -> bool:
        return any(side.kinds & mask for pair in self.pairs for side in pair)

    def unknowns(self, *sides: int) -> frozenset[Term]:
        chosen = (pair[n] for pair in self.pairs for n in sides or (0, 1))
        return frozenset().union(*(side.unknowns for side in chosen))

    @cached_property
    def _sampled(self) -> tuple[Array, Array, Array]:
        return sampled(self.pairs, self.values)

    @cached_property
    def _agrees(self) -> Array:
        return agreement(*self._sampled, rough=self.has(_ROUGH))

    @cached_property
    def points(self) -> Array:
        """Those that count: where all has a value, and the least strays from the real domain."""
        left, right, size = self._sampled
        valid = np.isfinite((left + right).sum(axis=0) + size)
        if self._agrees.all() or self.is_numeric:
            return np.flatnonzero(valid)
        values, model = self.values, self.model
        strays = sum(values.strays(side) for pair in self.pairs for side in pair)
        for atom, rule in self.rules.items():
            if rule.guard:
                gap = model(rule.guard[0])
                valid &= abs(values(gap)) <= 1e-7 * values.size(gap)
            domain = values.domain(atom) if rule.is_solved else None
            if domain and domain.kind is Kind.POSITIVE and domain.rigidity > Rigidity.FIELD:
                value = on_axis(values(model(atom)))
                strays = strays + ((value.imag != 0) | (value.real < 0))
        for condition in map(model, self.conditions):
            if condition.unknowns <= self.unknowns():
                met = valid & (values(condition) != 0)
                valid = met if met.sum() >= 2 else valid
        valid = valid if valid.sum() >= 2 else np.isfinite((left + right).sum(axis=0) + size)
        strays = np.where(valid, strays, np.inf)
        return np.flatnonzero(valid & (strays <= np.sort(strays)[1]))

    @cached_property
    def sides(self) -> tuple[Array, Array, Array]:
        """The components of each side, and the size of their terms, at the points that count."""
        left, right, size = self._sampled
        return left[:, self.points], right[:, self.points], size[self.points]

    @cached_property
    def _plainly_differs(self) -> bool:
        """Most trials end here, at their first component, and need no sizes."""
        left, right = (self.model(side) for side in self.goal.pairs[0])
        if (left.kinds | right.kinds) & (_ROUGH | _ANTIDERIVATIVE | tm.UNIT):
            return False
        a, b = self.values(left), self.values(right)
        return bool((abs(a - b) > 1e-4 * (abs(a) + abs(b)) + 1e-6).all())

    @cached_property
    def outcome(self) -> Outcome:
        try:
            if self.has(tm.DISTRIBUTION) and not self._agrees[self.points].all():
                return Outcome.UNKNOWN  # It may hold once it is integrated.
            if self._plainly_differs:
                return Outcome.FAILS
            if len(self.points) < 2:
                return Outcome.UNKNOWN
        except tm.UnsupportedError:
            return Outcome.UNKNOWN
        agrees, rough = self._agrees[self.points], self.has(_ROUGH)
        if agrees.all():
            return Outcome.HOLDS
        left, right, size = self.sides
        if not (np.abs(left - right).max(axis=0) > (1e-4 if rough else 1e-7) * size).any():
            return Outcome.UNKNOWN
        return Outcome.MIXED if agrees.mean() > (0.3 if rough else 0.1) else Outcome.FAILS

    @cached_property
    def rules(self) -> dict[Term, Rule]:
        return self.model.used(side for pair in self.goal.pairs for side in pair)

    @cached_property
    def sources(self) -> list[object]:
        return list(dict.fromkeys(s for rule in self.rules.values() for s in rule.sources))

    @cached_property
    def premises(self) -> tuple[Premise, ...]:
        return tuple(premise for premise in self.pool if premise in self.sources)

    @cached_property
    def is_numeric(self) -> bool:
        """Whether both sides have one value, whatever the letters that are left may be."""
        for value in (self.values(side) for side in self.pairs[0] if self._plainly_differs):
            if value.ndim and abs(value[0] - value[1]) > 1e-6 * abs(value[0]) + 1e-9:
                return False
        if not (unknowns := self.unknowns()):
            return True
        left, right, size = self._sampled
        if not (_is_steady(left) and _is_steady(right)):
            return False
        # A letter without a value may be lost beside 10⁹.
        scales = np.array([1e-9, 1e9])[:, None] if size.max() > 1e4 or self.has(tm.UNIT) else 1
        far = self.values.moved({atom: self.values(atom) * scales for atom in unknowns})
        gap = far(self.pairs[0][0]) - far(self.pairs[0][1])
        return not (abs(gap - (left - right)[0, 0]) > 1e-3 * size.max()).any()

    @cached_property
    def is_formal(self) -> bool:
        """Whether an integral of something unknown was replaced by a weight."""
        return any(atom.letter.base == "∫" for atom in (*self.unknowns(), *self.rules))

    @cached_property
    def ratio(self) -> complex | None:
        """The factor between the sides, if it is the same everywhere."""
        left, right, size = self.sides
        if len(left) == 1 and not self.unknowns():
            return complex(left[0, 0] / right[0, 0]) if left[0, 0] and right[0, 0] else None
        large = np.abs(right) > 1e-6 * size
        if not large.any() or (np.abs(left) > 1e-6 * size)[~large].any():
            return None
        ratios = left[large] / right[large]
        steady = (abs(ratios - ratios[0]) <= 1e-5 * abs(ratios[0])).all()
        return complex(ratios[0]) if steady and ratios[0] else None

    @property
    def vanishes(self) -> bool:
        """Whether the premises make nothing of two sides, neither of which is written as zero."""
        left, _, size = self.sides
        is_zero = np.abs(left).max() <= 1e-12 * size.max()
        return bool(is_zero) and ZERO not in self.goal.reading.sides

    def witness(self) -> str:
        """The two values at a point where they differ."""
        left, right, size = self.sides
        if self.ratio is not None and not self.is_numeric:
            if abs(self.ratio + 1) < 1e-6:
                return "the sides have opposite signs"
            return f"the left side is {figure(self.ratio)} times the right"
        point = int(np.argmin(self._agrees[self.points]))
        part = int(np.abs(left - right)[:, point].argmax())
        a, b = (v[part, point] * (abs(v[part, point]) > 1e-9 * size[point]) for v in (left, right))
        digits = next((n for n in range(4, 13) if figure(a, n) != figure(b, n)), 4)
        what = f"the {'xyz'[part % 3]} component is" if len(left) > 1 else "it is"
        if len(left) > 1 and self.goal.reading.has(tm.ARRAY):
            what = f"entry {part + 1} of {len(left)} is"
        sides = f"{what} {figure(a, digits)} on the left and {figure(b, digits)} on the right"
        atoms = sorted((a for a in self.goal.atoms if a.kinds & tm.UNKNOWN), key=name_of)
        if self.is_numeric or not atoms:
            return sides
        if len(atoms) > 7 or self.is_formal or self.goal.reading.has(tm.OPERATOR):
            return f"at a test point {sides}"
        values = (self.values.spread(self.model(atom))[self.points[point]] for atom in atoms)
        pairs = zip(map(name_of, atoms), map(figure, values), strict=True)
        return f"at {', '.join(f'{name} = {value}' for name, value in pairs)} {sides}"


def sampled(pairs: Pairs, values: Values) -> tuple[Array, Array, Array]:
    """The components of both sides along the first axis, and the size of their terms."""
    found = [values(pair[side]) for side in (0, 1) for pair in pairs]
    size = reduce(np.maximum, (values.size(side) for pair in pairs for side in pair))
    shapes = {value.shape for value in found} | {size.shape, (values.count,)}
    shape = max(shapes, key=len) if len(shapes - {()}) == 1 else np.broadcast_shapes(*shapes)
    both = np.empty((len(found), *shape), complex)
    for n, value in enumerate(found):
        both[n] = value
    return both[: len(pairs)], both[len(pairs) :], size + np.zeros(shape)


def agreement(left: Array, right: Array, size: Array, *, rough: bool) -> Array:
    return np.abs(left - right).max(axis=0) <= (3e-6 if rough else 1e-10) * size


def _is_steady(values: Array) -> bool:
    return bool((np.abs(values - values[:, :1]) <= 1e-7 * np.abs(values).max()).all())


def figure(value: complex, digits: int = 4) -> str:
    real, imag = (part if abs(part) > abs(value) * 1e-9 else 0 for part in (value.real, value.imag))
    if not imag:
        return f"{real:.{digits}g}"
    return f"{real:.{digits}g}{imag:+.{digits}g}j" if real else f"{imag:.{digits}g}j"
