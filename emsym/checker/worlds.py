"""Seeded values for all unknowns that satisfy a set of equations."""

from __future__ import annotations

import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import sympy as sp

from emsym.algebra.batch import Array, Batch, Budget, on_axis, unknowns

POINTS = 32
_NEWTON_POINTS = 6
_NEWTON_STEPS = 14
_MOST_LOOSE_ENDS = 24
_SATISFIED = 1e-12
_INVERSES = {sp.exp: np.log, sp.log: np.exp, sp.conjugate: np.conj}
_INVERSES |= {sp.sin: np.arcsin, sp.cos: np.arccos, sp.tan: np.arctan}
_INVERSES |= {sp.asin: np.sin, sp.acos: np.cos, sp.atan: np.tan}


class Domain(NamedTuple):
    """Where an unknown is drawn from. `kind` is positive, signed, complex or integer.

    `rigidity` says how loath we are to solve for it: 0 for a field, which may then come out
    negative or complex; 1 for a parameter; 2 for a constant; 3 for a coordinate.
    """

    kind: str = "positive"
    low: float = 0.5
    high: float = 2.0
    rigidity: int = 1


@lru_cache(maxsize=50_000)
def drawn(name: str, domain: Domain) -> Array:
    chance = np.random.default_rng(zlib.crc32(name.encode()))
    if domain.kind == "integer":
        return chance.integers(int(domain.low), int(domain.high) + 1, POINTS) + 0j
    # Few digits, so that a counterexample can be tried by hand.
    exact = chance.uniform(domain.low, domain.high, POINTS)
    size = np.round(exact, 3 - int(np.log10(np.abs(exact).max()) // 1)) + 0j
    if domain.kind == "signed":
        return size * chance.choice((-1, 1), POINTS)
    return (
        size * np.exp(1j * chance.uniform(-0.7, 0.7, POINTS)) if domain.kind == "complex" else size
    )


@dataclass(frozen=True, eq=False)
class Equation:
    """Between scalars. `sources` stated it; one that is `implied` follows from the others."""

    lhs: sp.Expr
    rhs: sp.Expr
    sources: tuple[object, ...] = ()
    implied: bool = False

    @cached_property
    def atoms(self) -> frozenset[sp.Symbol]:
        return unknowns(self.lhs) | unknowns(self.rhs)

    @cached_property
    def is_complex(self) -> bool:
        return any(side.has(sp.I) for side in (self.lhs, self.rhs))

    @cached_property
    def is_long(self) -> bool:
        """An explicit field is better put in before differentiating than differentiated after."""
        return any(side.has(sp.exp, sp.sin, sp.cos) for side in (self.lhs, self.rhs))

    @cached_property
    def subject(self) -> sp.Symbol | None:
        """The unknown that it defines."""
        for name, value in ((self.lhs, self.rhs), (self.rhs, self.lhs)):
            if name.is_Symbol and name in self.atoms and name not in unknowns(value):
                return name
        return None


def pruned(equations: Iterable[Equation], wanted: frozenset[sp.Symbol]) -> list[Equation]:
    """Drop each equation that only fixes an unknown which nothing else mentions."""
    distinct: dict[tuple[sp.Expr, sp.Expr], Equation] = {}
    for equation in (equation for equation in equations if equation.atoms):
        distinct.setdefault((equation.lhs, equation.rhs), equation)
    kept = list(distinct.values())
    zeros = {equation.subject for equation in kept if equation.rhs == 0}

    def is_idle(equation: Equation, lone: frozenset[sp.Symbol]) -> bool:
        if equation.subject in lone:
            return True
        # With n = 0 the b of n/b takes up no slack, and a phase takes up only half.
        if (equation.rhs != 0 and zeros & equation.atoms) or (
            len(lone) == 1 and equation.subject in wanted and equation.is_complex
        ):
            return False
        return any(_is_absorbing(equation, atom) for atom in lone)

    while True:
        counts = Counter(atom for equation in kept for atom in equation.atoms)
        lone = {atom for atom, count in counts.items() if count == 1} - wanted
        useful = [e for e in kept if not is_idle(e, e.atoms & lone)]
        if len(useful) == len(kept):
            return connected(kept, wanted)
        kept = useful


@lru_cache(maxsize=50_000)
def _is_absorbing(equation: Equation, atom: sp.Symbol) -> bool:
    """A common factor, as in c·a = c·b or c·a = 0, takes up no slack."""
    sides = (side for side in (equation.lhs, equation.rhs) if side != 0)
    factors = [
        any(atom in unknowns(f) and not f.is_Add for f in sp.Mul.make_args(s)) for s in sides
    ]
    return not all(factors) or equation.subject == atom


def connected(equations: list[Equation], wanted: frozenset[sp.Symbol]) -> list[Equation]:
    reached, size = set(wanted), -1
    while size != len(reached):
        size = len(reached)
        reached.update(*(e.atoms for e in equations if not e.atoms.isdisjoint(reached)))
    return [e for e in equations if not e.atoms.isdisjoint(reached)]


@dataclass
class World:
    domain: Callable[[sp.Symbol], Domain]
    budget: Budget
    steps: list[tuple[sp.Symbol, Equation]] = field(default_factory=list)
    #: Equations that no step meets, and that Newton's method had to.
    loose: list[Equation] = field(default_factory=list)
    dropped: list[Equation] = field(default_factory=list)
    #: Which of the seeded points are in use, and the values that were moved away from them.
    points: Array = field(default_factory=lambda: np.arange(POINTS))
    moved: dict[sp.Symbol, Array] = field(default_factory=dict)

    def batch(
        self, atoms: Iterable[sp.Symbol], moved: dict[sp.Symbol, Array] | None = None
    ) -> Batch:
        """Values for the atoms. Those in `moved` may have axes before that of the points."""
        steps = self.steps_for(atoms)
        free = set(atoms).union(*(e.atoms for _, e in steps)) - {atom for atom, _ in steps}
        values = {atom: drawn(atom.name, self.domain(atom))[self.points] for atom in free}
        given = self.moved | (moved or {})
        batch = Batch(values | {atom: given[atom] for atom in free if atom in given}, self.budget)
        for atom, equation in steps:
            value = _solved(batch, equation, atom)
            batch.known[atom] = value + np.zeros(len(self.points))
            if self._must_be_positive(atom, equation):
                batch.strays = batch.strays + ~((on_axis(value).imag == 0) & (value.real >= 0))
        return batch

    def at(self, chosen: Array) -> World:
        """The same, at some of its points."""
        moved = {atom: values[chosen] for atom, values in self.moved.items()}
        return replace(self, points=self.points[chosen], moved=moved)

    def _must_be_positive(self, atom: sp.Symbol, equation: Equation) -> bool:
        domain = self.domain(atom)
        return domain.kind == "positive" and domain.rigidity > 0 and atom != equation.subject

    def steps_for(self, atoms: Iterable[sp.Symbol]) -> list[tuple[sp.Symbol, Equation]]:
        needed, steps = set(atoms), []
        for atom, equation in reversed(self.steps):
            if atom in needed:
                needed |= equation.atoms
                steps.append((atom, equation))
        return steps[::-1]

    def support(self, atoms: Iterable[sp.Symbol]) -> list[Equation]:
        """The equations that the values of these atoms rest on."""
        everything = set(atoms).union(*(equation.atoms for equation in self.loose))
        return [equation for _, equation in self.steps_for(everything)] + self.loose

    def free(self, atoms: Iterable[sp.Symbol]) -> set[sp.Symbol]:
        steps = self.steps_for(atoms)
        return set(atoms).union(*(e.atoms for _, e in steps)) - {atom for atom, _ in steps}

    def settle(self, equations: Sequence[Equation]) -> bool:
        """Meet the equations that ordering left over, by moving free unknowns."""
        atoms = frozenset().union(*(equation.atoms for equation in equations))
        unmet = [e for e in equations if not self._meets(e)]
        if not unmet:
            return True
        free = sorted((a for a in self.free(atoms) if self._may_move(a)), key=lambda a: a.name)
        involved = [*equations, *(e for _, e in self.steps_for(atoms))]
        costly = any(integrates(e.lhs) or integrates(e.rhs) for e in involved)
        if not free or costly or len(equations) > _MOST_LOOSE_ENDS:
            return False
        batch = self.batch(atoms)
        best = np.argsort(batch.strays + np.zeros(len(self.points)), kind="stable")[:_NEWTON_POINTS]
        trial = self.at(best)
        trial.moved |= {atom: batch(atom)[best] for atom in free}
        good = trial._newton(equations, free, atoms)
        if good.sum() < 2:
            return False
        self.points = trial.points[good]
        self.moved = {atom: value[good] for atom, value in trial.moved.items()}
        self.loose += [e for e in unmet if e not in self.loose]
        return True

    def _may_move(self, atom: sp.Symbol) -> bool:
        return self.domain(atom).kind != "integer" and self.domain(atom).rigidity < 3

    def _meets(self, equation: Equation) -> bool:
        batch = self.batch(equation.atoms)
        misfit = np.abs(_misfit(batch, equation)) + np.zeros(len(self.points))
        usual = batch.strays == np.min(batch.strays)
        return bool(
            np.mean(misfit[usual & np.ones(len(misfit), bool)] < (1e-6 if batch.rough else 1e-9))
            > 0.7
        )

    def _newton(
        self, equations: Sequence[Equation], free: list[sp.Symbol], atoms: frozenset[sp.Symbol]
    ) -> Array:
        """The smallest steps that lessen the misfit. Positive unknowns move by factors."""
        supple = {
            a for a in free if self.domain(a).kind != "positive" or not self.domain(a).rigidity
        }
        imaginary = any(e.is_complex for e in (*equations, *(e for _, e in self.steps_for(atoms))))
        ways = [(atom, 1 + 0j) for atom in free]
        ways += [
            (a, 1j)
            for a in free
            if self.domain(a).kind == "complex" or (imaginary and not self.domain(a).rigidity)
        ]
        nudges = np.vstack([np.zeros(len(ways)), 1e-7 * np.eye(len(ways))])[:, :, None]
        start = dict(self.moved)

        def shifted(steps: Array) -> dict[sp.Symbol, Array]:
            values = dict(self.moved)
            for (atom, way), step in zip(ways, np.moveaxis(steps, -2, 0), strict=True):
                values[atom] = (
                    values[atom] + way * step if atom in supple else values[atom] * np.exp(step)
                )
            return values

        history = []
        for _ in range(_NEWTON_STEPS):
            batch = self.batch(atoms, shifted(nudges))
            self.budget.spend(60 + 6 * len(ways))
            shape = len(ways) + 1, len(self.points)
            gaps = [np.broadcast_to(batch(e.lhs) - batch(e.rhs), shape) for e in equations]
            sizes = [
                np.broadcast_to(batch.size(e.lhs) + batch.size(e.rhs), shape)[0] + 1e-300
                for e in equations
            ]
            scaled = np.array([gap / size for gap, size in zip(gaps, sizes, strict=True)])
            misfits = np.nan_to_num(
                np.concatenate([scaled.real, scaled.imag]), nan=1, posinf=1, neginf=1
            ).T
            misfits = np.clip(misfits, -1e6, 1e6)  # LAPACK can loop for ever on an overflow.
            worst = np.abs(misfits[:, 0]).max(axis=1)
            history.append(np.sort(worst)[min(2, len(worst) - 1)])
            if history[-1] < 1e-14 or (len(history) > 3 and history[-1] > 0.6 * history[-3]):
                break
            slopes = np.swapaxes(misfits[:, 1:] - misfits[:, :1], 1, 2) / 1e-7
            steps = -(np.linalg.pinv(slopes, rcond=1e-5) @ misfits[:, 0, :, None])[..., 0].T
            self.moved = shifted(steps / np.maximum(1, np.abs(steps).max(axis=0)))
        batch = self.batch(atoms)
        good = np.ones(len(self.points), bool)
        for equation in equations:
            good &= np.abs(_misfit(batch, equation)) < _SATISFIED
        for atom in free:  # Equations that clash can still be met by making everything vanish.
            good &= np.abs(np.log(np.abs(self.moved[atom] / start[atom]))) < 4
        return good


def _misfit(batch: Batch, equation: Equation) -> Array:
    size = batch.size(equation.lhs) + batch.size(equation.rhs)
    return (batch(equation.lhs) - batch(equation.rhs)) / (size + 1e-300)


@lru_cache(maxsize=50_000)
def integrates(expr: sp.Basic) -> bool:
    return isinstance(expr, sp.Integral | sp.Sum) or any(map(integrates, expr.args))


def solve(
    equations: Sequence[Equation],
    domain: Callable[[sp.Symbol], Domain],
    budget: Budget,
    *,
    heavy: bool = False,
) -> World:
    """Earlier equations are the more binding: a later one that clashes with them is dropped."""
    world = World(domain, budget)
    left_over = _order(list(equations), world)
    if heavy or any(integrates(e.lhs) or integrates(e.rhs) for e in equations):
        world.points = np.arange(_NEWTON_POINTS)
    for atom, equation in list(world.steps):
        if world._must_be_positive(atom, equation) and equation.is_complex:
            # One complex equation fixes two real unknowns.
            left_over.append(Equation(sp.conjugate(atom, evaluate=False), atom, equation.sources))
    if left_over and not world.settle(left_over):
        met: list[Equation] = []
        ranked = sorted(left_over, key=lambda e: equations.index(e) if e in equations else -1)
        for n, equation in enumerate(ranked):
            if len(ranked) > 1 and not world.dropped and n < 4 and world.settle([*met, equation]):
                met.append(equation)
            else:
                world.dropped.append(equation)
    return world


def _order(pending: list[Equation], world: World) -> list[Equation]:
    """An equation that alone holds some unknown can be solved for it after all the others."""
    left_over = []
    counts = Counter(atom for equation in pending for atom in equation.atoms)
    while pending:
        world.budget.spend(len(pending))
        best = next((e for e in pending if counts.get(e.subject) == 1), None)
        atom = best.subject if best else None
        if best is None:
            choices = [
                (world.domain(a).rigidity, _degree(e, a), -n, a.name, a)
                for n, e in enumerate(pending)
                for a in e.atoms
                if counts[a] == 1
                and world.domain(a).kind != "integer"
                and _degree(e, a) < 2
                and _is_absorbing(e, a)
            ]
            if choices:
                _, _, n, _, atom = min(choices)
                best = pending[-n]
        if best is None:
            best = max(reversed(pending), key=lambda e: (e.implied, e.subject is None))
            left_over.append(best)
        else:
            world.steps.insert(0, (atom, best))
        pending.remove(best)
        counts.subtract(best.atoms)
    return left_over


@lru_cache(maxsize=50_000)
def _degree(equation: Equation, atom: sp.Symbol) -> int:
    """0 if the equation is linear in the atom, 1 if it can be undone step by step, else 2."""
    if _is_linear(equation.lhs, atom) and _is_linear(equation.rhs, atom):
        return 0
    holders = [side for side in (equation.lhs, equation.rhs) if atom in unknowns(side)]
    while len(holders) == 1 and holders[0] != atom:
        node = holders[0]
        if not (
            node.is_Add
            or node.is_Mul
            or type(node) in _INVERSES
            or (node.is_Pow and node.exp.is_number)
        ):
            return 2
        holders = [arg for arg in node.args if atom in unknowns(arg)]
    return 1 if len(holders) == 1 else 2


def _is_linear(expr: sp.Expr, atom: sp.Symbol) -> bool:
    holders = [arg for arg in expr.args if atom in unknowns(arg)]
    if expr.is_Add or (expr.is_Mul and len(holders) == 1):
        return all(_is_linear(holder, atom) for holder in holders)
    return not holders


def _solved(batch: Batch, equation: Equation, atom: sp.Symbol) -> Array:
    holder, other = equation.lhs, equation.rhs
    if atom == equation.subject:
        return batch(other if holder == atom else holder)
    if _degree(equation, atom) == 0:
        (a, b), (c, d) = (_line(batch, side, atom) for side in (holder, other))
        return (d - b) / (a - c)
    if atom not in unknowns(holder):
        holder, other = other, holder
    value = batch(other)
    while holder != atom:
        inner = next(arg for arg in holder.args if atom in unknowns(arg))
        rest = [batch(arg) for arg in holder.args if arg is not inner]
        if holder.is_Add:
            value = value - sum(rest)
        elif holder.is_Mul:
            value = value / np.prod(np.broadcast_arrays(*rest), axis=0)
        elif holder.is_Pow:
            # A root is never negative, so a negative value has no solution.
            unreachable = (abs(rest[0].real) < 1) & (value.real < 0)
            value = np.where(unreachable, np.nan, on_axis(value) ** (1 / rest[0]))
        else:
            value = _INVERSES[type(holder)](on_axis(value))
        holder = inner
    return value


def _line(batch: Batch, expr: sp.Expr, atom: sp.Symbol) -> tuple[Array, Array]:
    """The slope and the offset of an expression that is linear in the atom."""
    zero = np.complex128(0)
    if atom not in unknowns(expr):
        return zero, batch(expr)
    if expr == atom:
        return zero + 1, zero
    lines = [_line(batch, arg, atom) for arg in expr.args]
    if expr.is_Add:
        return sum(slope for slope, _ in lines), sum(offset for _, offset in lines)
    slope, offset = zero + 1, zero + 1
    for arg, (a, b) in zip(expr.args, lines, strict=True):
        slope, offset = slope * (a if atom in unknowns(arg) else b), offset * b
    return slope, offset
