"""Approximations: shrink a parameter, and see if the error falls faster than each kept term."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from itertools import combinations, pairwise

import numpy as np

from emsym.algebra.quadrature import Array
from emsym.checker.claims import terms as tm
from emsym.checker.claims.alphabet import UNWRITTEN
from emsym.checker.claims.readings import Manner, read
from emsym.checker.claims.terms import Term
from emsym.checker.evaluation.derivatives import name_of
from emsym.checker.evaluation.prover import Prover
from emsym.checker.evaluation.sensitivity import scaled_in_turn, summands
from emsym.checker.evaluation.trials import Trial, figure, sampled
from emsym.checker.evaluation.values import Values
from emsym.checker.scopes.premises import Condition
from emsym.latex import lexicon as lex
from emsym.latex.reader import shape_of
from emsym.latex.tokens import Span
from emsym.latex.tree import Node

REGIMES = ("≪", "≫", "→", "≈")
_SMALL = np.array([3e-2, 3e-3, 3e-4, 3e-5])[:, None]
_POINTS = 3
_MOST_UNKNOWNS = 9


@dataclass(frozen=True)
class Regime:
    """Unknowns that shrink (power 1) or grow (power −1), or one that tends to a `target`."""

    atoms: tuple[Term, ...]
    power: int = 1
    target: Term | None = None

    def __str__(self) -> str:
        goal = "0" if self.power > 0 else "∞"
        if self.target is not None:
            is_number = self.target.op == "number"
            goal = figure(self.target.data) if is_number else "its stated value"
        names = (name_of(atom).replace(f"^{UNWRITTEN}", "") for atom in self.atoms)
        return f"{', '.join(names)} → {goal}"


class Order(Enum):
    #: Right in every term that is kept.
    HOLDS = auto()
    #: Right to leading order, but a kept term is off.
    WRONG_TERM = auto()
    #: Right to leading order, and the rest cannot be told.
    LEADING = auto()
    #: Off by a constant factor.
    FACTOR = auto()
    FAILS = auto()


@dataclass(frozen=True)
class Limit:
    """How the sides compare in one regime."""

    order: Order
    regime: Regime
    #: The statement of the text that the regime meets.
    condition: Condition | None = None
    #: The term that is off, or the factor.
    term: Span | None = None
    factor: complex = 1


class Approximation:
    def __init__(self, trial: Trial, conditions: Sequence[Condition]) -> None:
        self.trial, self.values = trial, trial.values.at(trial.points[:_POINTS])
        regimes = [condition for condition in conditions if condition.claim.sign in REGIMES][:4]
        pairs = ((c, pair) for c in regimes for pair in Prover.scalars(c.sides, c.variation))
        self.stated = [(condition, trial.model(a), trial.model(b)) for condition, (a, b) in pairs]

    def _regimes(self) -> list[Regime]:
        free = sorted((a for a in self.trial.unknowns() if a.letter.base != "∫"), key=name_of)
        families: dict[object, tuple[Term, ...]] = {}
        for atom in free:
            family = self.trial.goal.setting.variation.alphabet.family(atom.letter)
            families[family] = (*families.get(family, ()), atom)
        groups = list(families.values())[:_MOST_UNKNOWNS]
        for a, b in combinations(list(groups), 2):
            bases = {a[0].letter.base, b[0].letter.base}
            groups += [a + b] * (len(bases) == 1 or bases == {"x", "y"})
        groups.append(tuple(atom for atom in free if atom.letter.primes))
        groups.append(tuple(atom for atom in free if atom.letter.base in lex.ANGLES))
        smalls = [b if condition.claim.sign == "≫" else a for condition, a, b in self.stated]
        named = [tuple(atom for atom in free if atom in small.atoms) for small in smalls]
        groups += [*named, tuple(dict.fromkeys(atom for atoms in named[:2] for atom in atoms))]
        regimes = [Regime(g, power) for g in dict.fromkeys(groups) if g for power in (1, -1)]
        # No angle grows without bound, and the sine of 10²⁴ is noise.
        regimes = [
            r
            for r in regimes
            if r.power > 0 or not any(a.letter.base in lex.ANGLES for a in r.atoms)
        ]
        for condition, name, target in self.stated:
            is_finite = target not in (tm.ZERO, tm.INFINITY)
            if condition.claim.sign in "→≈" and name in free and is_finite:
                regimes.append(Regime((name,), 1, target))
        return regimes

    def _moved(self, regimes: list[Regime]) -> dict[Term, Array]:
        """Values along the axes: regime, smallness, point."""
        base, ones = self.values, np.ones((len(regimes), len(_SMALL), 1))
        moved = {atom: base.spread(atom) * ones for regime in regimes for atom in regime.atoms}
        for n, regime in enumerate(regimes):
            for atom in regime.atoms:
                scaled = base(atom) * _SMALL**regime.power
                moved[atom][n] = base(regime.target) * (1 - _SMALL) if regime.target else scaled
        return moved

    def deep_in(self, regime: Regime) -> Values:
        return self.values.moved({atom: v[0, 1] for atom, v in self._moved([regime]).items()})

    def _conditions_met(self, count: int, values: Values) -> list[Condition | None]:
        met: list[Condition | None] = [None] * count
        for condition, a, b in reversed(self.stated):
            left, right = values(a), values(b)
            if condition.claim.sign in "≪≫":
                small = left / right if condition.claim.sign == "≪" else right / left
            else:
                small = 1 / left if b is tm.INFINITY else left if b is tm.ZERO else left / right - 1
            size = np.abs(np.broadcast_to(small, (count, len(_SMALL), values.count)))[..., 0]
            for n in np.flatnonzero(size[:, -1] < 0.2 * size[:, 0]):
                met[n] = condition
        return met

    def limits(self, regimes: list[Regime] | None = None) -> Iterator[Limit]:
        if not (regimes := regimes or self._regimes()):
            return
        trial, values = self.trial, self.values.moved(self._moved(regimes))
        left, right, size = sampled(trial.pairs, values)
        if size.ndim < 3:
            return
        conditions, error = self._conditions_met(len(regimes), values), _length(left - right)
        to_number = trial.goal.scope.claim.sign == "→" and not trial.unknowns(1)
        to_zero = to_number and trial.goal.reading.sides[1] is tm.ZERO
        for n, regime in enumerate(regimes):
            whole = np.ones_like(error[n]) if to_zero else _length(right[:, n])
            if not _vanishes(error[n], whole, size[n] * (not to_number)):
                factor = _settled(left[:, n], right[:, n], to_number=to_number)
                order = Order.FAILS if factor is None else Order.FACTOR
                yield Limit(order, regime, conditions[n], factor=1 if factor is None else factor)
            elif to_number:
                yield Limit(Order.HOLDS, regime, conditions[n])
            else:
                order, span = self._kept_terms(regime, left[:, n] - right[:, n], size[n])
                yield Limit(order, regime, conditions[n], span)

    def _kept_terms(self, regime: Regime, error: Array, size: Array) -> tuple[Order, Span | None]:
        trial, trees = self.trial, self.trial.goal.reading.trees
        moved = {atom: values[0] for atom, values in self._moved([regime]).items()}
        if span := self._overstated_remainder(self.values.moved(moved), error, size):
            return Order.LEADING, span
        # A factor that is carried over unchanged is no term of the expansion.
        shared = {(shape_of(node), powers) for node, powers in _sums(trees[0])}
        carried = (n for n, powers in _sums(trees[1]) if (shape_of(n), powers) in shared)
        passed = {part for node in carried if node is not trees[1] for part in node.children}
        pieces = {n: p for n, p in summands(trial).items() if p.side and p.node not in passed}
        if not pieces:
            return Order.HOLDS, None
        values = self.values.moved(moved)
        pairs = trial.reduced(trial.goal.marked)
        right = sampled(pairs, values.moved(scaled_in_turn(list(pieces), 0.01, axes=2)))[1]
        if right.ndim < 4:
            return Order.HOLDS, None
        parts = np.moveaxis(right - sampled(pairs, values)[1][:, None], 1, 0) * 100
        found: tuple[Order, Span | None] = Order.HOLDS, None
        for piece, part in zip(pieces.values(), parts, strict=True):
            weight = _length(part)
            if (weight[0] <= 1e-13 * size[0]).all() or _vanishes(_length(error), weight, size):
                continue
            along = np.abs((error * part.conj()).sum(axis=0).real) / weight
            if not (_vanishes(along, weight, size) or _vanishes(weight, _length(error), size)):
                return Order.WRONG_TERM, piece.node.span
            found = Order.LEADING, piece.node.span
        return found

    def _overstated_remainder(self, values: Values, error: Array, size: Array) -> Span | None:
        """An O(…) that is smaller than the error which it stands for."""
        goal = self.trial.goal
        pairs = (pair for node in goal.reading.trees[1].walk() for pair in pairwise(node.children))
        for name, group in pairs:
            if name.letter.base == "O" and group.kind == "group" and group.children:
                trees = group.children[0], group.children[0]
                order = read(trees, goal.scope.survey.alphabet, Manner()).sides[0]
                bound = np.abs(values(self.trial.model(goal.components(order)[0])))
                growth = (_length(error) / bound)[:2]
                clear = (_length(error)[:2] > 1e-13 * size[:2]).all()
                if clear and np.median(growth[1] / growth[0]) > 2:
                    return name.start, group.end
        return None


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


def _middle(values: Array) -> Array:
    return np.sort(values, axis=-1)[..., values.shape[-1] // 2]


def _vanishes(part: Array, whole: Array, size: Array) -> bool:
    """Whether part/whole tends to zero, judged where rounding has not yet taken over."""
    sure = np.isfinite(part).all(axis=-1) & (_middle(whole - 1e-11 * size) > 0)
    ratios = _middle(np.maximum(part - 4e-16 * size, 0) / whole)[sure]
    if len(ratios) < 2 or not ratios[-1] < 0.1:
        return False
    falls = ratios[-1] < 0.45 * ratios[-2] or ratios[-1] < 1e-4 * min(ratios[0], 1)
    return bool(falls or ratios.max() < 1e-9)


def _settled(left: Array, right: Array, *, to_number: bool) -> complex | None:
    """The number that the left side, or else the ratio of the sides, settles on."""
    values = left[0] if to_number else (left * right.conj()).sum(axis=0) / _length(right) ** 2
    if to_number and (abs(values[-1]) < 1e-3).all():
        return 0
    last = values[-2, 0]
    if not (abs(values[-2:] - last) <= 0.02 * abs(last)).all() or abs(last) < 1e-3:
        return None
    parallel = (_length(left - values * right)[-2] < 0.02 * _length(left)[-2]).all()
    settled = complex(np.round(values[-1, 0], 2))
    return settled if to_number or (parallel and abs(last - 1) > 0.05) else None
