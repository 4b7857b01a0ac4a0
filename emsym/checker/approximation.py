"""Approximations: shrink a parameter, and see if the error falls faster than each kept term."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np
import sympy as sp

from emsym.algebra.batch import Array, unknowns
from emsym.checker.context import Condition, is_near
from emsym.checker.fixes import Marking
from emsym.checker.inquiry import UNREADABLE, Inquiry
from emsym.checker.letters import Symbol
from emsym.checker.readings import Reader, Sides, read_sides
from emsym.checker.trials import Trial, number, values_of
from emsym.checker.worlds import World
from emsym.latex import lexicon as lex
from emsym.latex.reader import shape_of
from emsym.latex.tree import Node

_SMALL = np.array([3e-2, 3e-3, 3e-4, 3e-5])[:, None]
_POINTS = 5
_MOST_UNKNOWNS = 9
_REGIMES = ("≪", "≫", "→", "≈")


@dataclass(frozen=True)
class Regime:
    """Unknowns that shrink (power 1) or grow (power −1), or one that tends to a `target`."""

    atoms: tuple[sp.Symbol, ...]
    power: int = 1
    target: sp.Expr | None = None

    def __str__(self) -> str:
        goal = self.target if self.target is not None else 0 if self.power > 0 else "∞"
        return f"{', '.join(atom.name for atom in self.atoms)} → {str(goal).replace('pi', 'π')}"


@dataclass(frozen=True)
class Outcome:
    """`status`: holds; term (right to leading order, but a kept term is off); factor (off by a
    constant); loose (right to leading order); or fails."""

    status: str
    regime: Regime
    condition: Condition | None = None
    detail: str = ""


class Approximation:
    def __init__(
        self, inquiry: Inquiry, trial: Trial, trees: tuple[Node, Node] | None = None
    ) -> None:
        self.inquiry, self.trial = inquiry, trial
        self.trees = trees or inquiry.trees
        self.stated: list[tuple[Condition, sp.Expr, sp.Expr]] = []
        for condition in inquiry.scene.context.conditions_for(inquiry.claim):
            if condition.sign in _REGIMES and len(self.stated) < 4:
                try:
                    pairs = inquiry.setting.pose(condition.sides, {}, inquiry.budget).pairs
                except UNREADABLE:
                    continue
                self.stated += [(condition, *pair) for pair in pairs[:1]]
        wanted = frozenset().union(*(unknowns(a) | unknowns(b) for _, a, b in self.stated))
        world = inquiry.world(trial.posed, trial.pool, wanted)
        usable = world.points is trial.world.points or len(world.points) == len(trial.world.points)
        self.world: World = world.at(
            trial.chosen[:_POINTS] if usable else np.arange(min(_POINTS, len(world.points)))
        )

    def _regimes(self) -> list[Regime]:
        free = [
            a
            for a in self.world.free(self.trial.posed.atoms)
            if isinstance(a, Symbol) and a.letter.base != "∫"
        ]
        free.sort(key=lambda atom: atom.name)
        families: dict[object, list[sp.Symbol]] = {}
        for atom in free:
            families.setdefault(self.trial.posed.scalars.variation.family(atom.letter), []).append(
                atom
            )
        groups = [tuple(members) for members in families.values()][:_MOST_UNKNOWNS]
        groups += [
            a + b
            for a, b in combinations(groups, 2)
            if a[0].letter.base == b[0].letter.base
            or {a[0].letter.base, b[0].letter.base} <= set("xy")
        ]
        for test in (lambda a: a.letter.primes > 0, lambda a: a.letter.base in lex.ANGLES):
            groups.append(tuple(filter(test, free)))
        named = [
            tuple(a for a in free if a in unknowns(small if c.sign != "≫" else large))
            for c, small, large in self.stated
        ]
        groups += [*named, tuple(dict.fromkeys(atom for atoms in named[:2] for atom in atoms))]
        regimes = [
            Regime(group, power) for group in dict.fromkeys(groups) if group for power in (1, -1)
        ]
        for condition, name, target in self.stated:
            if (
                condition.sign in "→≈"
                and name in free
                and target != 0
                and target.is_finite is not False
            ):
                regimes.append(Regime((name,), 1, target))
        return regimes

    def moved(self, regimes: list[Regime]) -> dict[sp.Symbol, Array]:
        """Values along the axes: regime, smallness, point."""
        atoms = {atom for regime in regimes for atom in regime.atoms}
        base = self.world.batch(
            atoms.union(*(unknowns(r.target) for r in regimes if r.target is not None))
        )
        moved = {atom: base(atom) * np.ones((len(regimes), len(_SMALL), 1)) for atom in atoms}
        for n, regime in enumerate(regimes):
            for atom in regime.atoms:
                shifted = regime.target is not None
                moved[atom][n] = (
                    base(regime.target) * (1 - _SMALL)
                    if shifted
                    else base(atom) * _SMALL**regime.power
                )
        return moved

    def _conditions_met(
        self, regimes: list[Regime], moved: dict[sp.Symbol, Array]
    ) -> list[Condition | None]:
        met: list[Condition | None] = [None] * len(regimes)
        shape = len(regimes), len(_SMALL), len(self.world.points)
        for condition, a, b in reversed(self.stated):
            batch = self.world.batch(unknowns(a) | unknowns(b), moved)
            left, right = batch(a), batch(b)
            if condition.sign in "≪≫":
                small = left / right if condition.sign == "≪" else right / left
            else:
                small = 1 / left if b.is_infinite else left - right if b == 0 else left / right - 1
            size = np.median(np.abs(np.broadcast_to(small, shape)), axis=-1)
            for n in np.flatnonzero(size[:, -1] < 0.2 * size[:, 0]):
                met[n] = condition
        return met

    def outcomes(self, regimes: list[Regime] | None = None) -> Iterator[Outcome]:
        """For each regime in which the sides have values."""
        regimes = regimes or self._regimes()
        if not regimes or self.world.loose:
            return
        moved, posed = self.moved(regimes), self.trial.posed
        shape = len(posed.pairs), len(regimes), len(_SMALL), len(self.world.points)
        left, right, size = values_of(self.world.batch(posed.atoms, moved), posed, shape[-1])
        left, right = (
            np.broadcast_to(side.reshape(shape[0], *[1] * (4 - side.ndim), *side.shape[1:]), shape)
            for side in (left, right)
        )
        size = np.broadcast_to(size, shape[1:])
        conditions = self._conditions_met(regimes, moved)
        error = _length(left - right)
        limit = self.inquiry.claim.sign == "→" and not posed.atoms_of(1)
        for n, regime in enumerate(regimes):
            whole = (
                np.ones_like(error[n]) if limit and posed.sides.rhs == 0 else _length(right[:, n])
            )
            if _vanishes(error[n], whole, size[n] * (not limit)):
                status, detail = (
                    ("holds", "")
                    if limit
                    else self._kept_terms(regime, left[:, n] - right[:, n], size[n])
                )
            else:
                status, detail = _limit_of(left[:, n], right[:, n], numeric=limit)
            yield Outcome(status, regime, conditions[n], detail)

    def _kept_terms(self, regime: Regime, error: Array, size: Array) -> tuple[str, str]:
        inquiry = self.inquiry
        # A factor that is carried over unchanged is no term of the expansion.
        shared = {(shape_of(node), power) for node, power in _sums(self.trees[0])}
        carried = {n for n, power in _sums(self.trees[1]) if (shape_of(n), power) in shared}
        carried.discard(self.trees[1])
        exponents = {n.upper for n in self.trees[1].walk() if n.letter.base == "e" and n.upper}
        sums = [
            n
            for n in self.trees[1].walk()
            if n.kind == "sum" and (len(n.children) > 1 or n in exponents)
        ]
        terms = [term for node in sums if node not in carried for term in node.children]
        if remainder := self._overstated_remainder(regime, error, size):
            return "loose", remainder
        if not terms:
            return "holds", ""
        reader = Marking(inquiry.scene.letters, self.trial.manner, set(terms))
        posed = inquiry.setting.pose(
            read_sides(self.trees, reader), self.trial.posed.scalars.definitions, inquiry.budget
        )
        moved = {atom: values[0] for atom, values in self.moved([regime]).items()}
        for marker in reader.markers.values():
            nudged = [1.01 if reader.marker(term) == marker else 1 for term in terms]
            moved[marker] = np.array([1, *nudged], complex)[:, None, None]
        _, right, _ = values_of(self.world.batch(posed.atoms, moved), posed, len(self.world.points))
        if right.ndim < 4:
            return "holds", ""
        status = "holds", ""
        for term, part in zip(
            terms, np.moveaxis(right[:, 1:] - right[:, :1], 1, 0) * 100, strict=True
        ):
            weight = _length(np.broadcast_to(part, error.shape))
            if (weight[0] <= 1e-13 * size[0]).all() or _vanishes(_length(error), weight, size):
                continue
            along = np.abs((error * part.conj()).sum(axis=0).real) / weight
            text = " ".join(inquiry.scene.reading.document.text[slice(*term.span)].split()).lstrip(
                "+- "
            )
            if _vanishes(along, weight, size) or _vanishes(weight, _length(error), size):
                status = "loose", text
            else:
                return "term", text
        return status

    def _overstated_remainder(self, regime: Regime, error: Array, size: Array) -> str:
        """An O(…) that is smaller than the error which it stands for."""
        inquiry = self.inquiry
        pairs = (pair for node in self.trees[1].walk() for pair in pairwise(node.children))
        for name, group in pairs:
            if name.letter.base == "O" and group.kind == "group" and group.children:
                order = Reader(inquiry.scene.letters, self.trial.manner).read(group.children[0])
                posed = inquiry.pose(Sides(order, sp.S.Zero, self.trial.manner), {})
                moved = {atom: values[0] for atom, values in self.moved([regime]).items()}
                batch = self.world.batch(posed.atoms, moved)
                bound = np.abs(batch(posed.pairs[0][0])) + np.zeros(error.shape[1:])
                clear = _length(error)[:2] > 1e-13 * size[:2]
                growth = (_length(error) / bound)[:2]
                if clear.all() and np.median(growth[1] / growth[0]) > 2:
                    return inquiry.scene.reading.document.text[name.start : group.end]
        return ""


def _sums(node: Node, powers: tuple[object, ...] = ()) -> Iterator[tuple[Node, tuple[object, ...]]]:
    """Each sum, with the roots, denominators, powers and exponents that it stands in."""
    if node.kind == "sum":
        yield node, powers
    if node.upper is not None:
        yield from _sums(node.upper, (*powers, "exponent"))
        powers = (*powers, shape_of(node.upper))
    for n, child in enumerate(node.children):
        below = (node.kind == "frac" and n == 1) or (n > 0 and node.children[n - 1].value == "/")
        step = ("inverse",) if below else ("root",) if node.kind == "sqrt" else ()
        yield from _sums(child, powers + step)


def _length(components: Array) -> Array:
    return np.sqrt((np.abs(components) ** 2).sum(axis=0))


def _vanishes(part: Array, whole: Array, size: Array) -> bool:
    """Whether part/whole tends to zero, judged where rounding has not yet taken over."""
    sure = np.isfinite(part).all(axis=-1) & (np.median(whole - 1e-11 * size, axis=-1) > 0)
    ratios = np.median(np.maximum(part - 4e-16 * size, 0) / whole, axis=-1)[sure]
    return (
        len(ratios) > 1
        and ratios[-1] < 0.1
        and (
            ratios[-1] < 0.45 * ratios[-2]
            or ratios[-1] < 1e-4 * min(ratios[0], 1)
            or ratios.max() < 1e-9
        )
    )


def _limit_of(left: Array, right: Array, *, numeric: bool) -> tuple[str, str]:
    """Whether the left side, or else the ratio of the sides, settles on one number."""
    values = left[0] if numeric else (left * right.conj()).sum(axis=0) / _length(right) ** 2
    last = values[-2]
    settled = np.isfinite(last).all() and np.allclose(values[-2:], last[0], rtol=0.02, atol=0)
    parallel = numeric or (_length(left - values * right)[-2] < 0.02 * _length(left)[-2]).all()
    if settled and parallel and abs(last[0]) > 1e-3 and (numeric or abs(last[0] - 1) > 0.05):
        return "factor", number(complex(np.round(values[-1, 0], 2)), 3)
    return "fails", ""


def binding(outcomes: list[Outcome], inquiry: Inquiry) -> list[Outcome]:
    """Those in the regime that the text has just stated."""
    near = [
        o for o in outcomes if o.condition and is_near(o.condition.claim.chain, inquiry.claim.chain)
    ]
    latest = max((o.condition.claim.chain.passage for o in near if o.condition), default=0)
    return [o for o in near if o.condition and o.condition.claim.chain.passage == latest]
