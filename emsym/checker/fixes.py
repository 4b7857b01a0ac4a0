"""Search the small edits of a false claim for one that makes it hold."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
import sympy as sp

from emsym.algebra.batch import Array, Batch, unknowns
from emsym.algebra.vectors import Grad
from emsym.checker.edits import Edit, Editor
from emsym.checker.expansion import symbols_in
from emsym.checker.inquiry import UNREADABLE, Inquiry
from emsym.checker.letters import Letters, Symbol
from emsym.checker.readings import Manner, Reader, read_sides
from emsym.checker.trials import Posed, Trial, agreement, attempt, values_of
from emsym.checker.worlds import World, integrates
from emsym.latex.tree import Letter, Node

_MOST_NODES = 260
_MOST_LETTERS = 12
_MOST_SLOW_EDITS = 40
_MOST_CONFIRMATIONS = 8
_ALWAYS_TRIED = ("function", "sign")
_BINDING = ("integral", "series", "lim", "nabla", "operator", "partial", "at")


@cache
def _marker(number: int) -> sp.Dummy:
    return sp.Dummy(f"marker{number}", dummy_index=number)


def _weights(posed: Posed) -> set[sp.Symbol]:
    return {atom for atom in posed.atoms if isinstance(atom, Symbol) and atom.letter.base == "∫"}


class Marking(Reader):
    """Multiplies each term and factor by a marker, so that one evaluation can try many edits."""

    def __init__(self, letters: Letters, manner: Manner, only: set[Node] | None = None) -> None:
        super().__init__(letters, manner)
        self.markers: dict[tuple[str, int, int], sp.Dummy] = {}
        self._only = only
        self._naming = False

    def variable(self, node: Node) -> sp.Expr:
        outer, self._naming = self._naming, True
        try:
            return self.read(node)
        finally:
            self._naming = outer

    def marker(self, node: Node) -> sp.Dummy | None:
        return self.markers.get((node.kind, node.start, node.end if node.kind == "term" else 0))

    def seen(self, node: Node, expr: sp.Expr) -> sp.Expr:
        if (
            self._naming
            or isinstance(expr, Grad)
            or expr.is_infinite
            or (self._only is not None and node not in self._only)
        ):
            return expr
        key = node.kind, node.start, node.end if node.kind == "term" else 0
        return expr * self.markers.setdefault(key, _marker(len(self.markers)))


@dataclass(frozen=True)
class Fix:
    edit: Edit
    #: Which side it changes, and the claim once it is made.
    side: int
    trees: tuple[Node, Node]
    trial: Trial


class Search:
    def __init__(self, inquiry: Inquiry) -> None:
        self.inquiry = inquiry
        self._marked: dict[object, tuple[Posed, Marking] | None] = {}
        self._edits: dict[tuple[Letter, ...], list[tuple[int, Edit]]] = {}
        self._reread: dict[object, tuple[Node, Node] | None] = {}
        self._plain: dict[Node, sp.Expr | None] = {}

    def edits(self, trial: Trial) -> list[tuple[int, Edit]]:
        """Slips on the right are the likelier."""
        inquiry, spellings = self.inquiry, self.inquiry.scene.spellings
        letters = inquiry.scene.letters
        own = [letters.normal(node.letter) for node in inquiry.claim.nodes if node.kind == "letter"]
        support = trial.world.support(trial.posed.atoms)
        atoms = sorted(trial.posed.atoms.union(*(e.atoms for e in support)), key=lambda a: a.name)
        others = [
            trial.posed.scalars.variation.family(a.letter) for a in atoms if isinstance(a, Symbol)
        ]
        others += [
            name
            for name in spellings
            if letters.axis(name) is not None and any(map(letters.axis, own))
        ]
        names = [
            n
            for n in dict.fromkeys([*own, *others])
            if n in spellings and letters.value(n).is_Symbol
        ]
        key = tuple(names[:_MOST_LETTERS])
        if key not in self._edits:
            text = inquiry.scene.reading.document.text
            imaginary = "i" if Letter("i") in spellings and Letter("j") not in spellings else "j"
            chosen = {name: spellings[name] for name in key}
            editors = (
                (side, Editor(text, inquiry.trees[side], chosen, imaginary)) for side in (1, 0)
            )
            self._edits[key] = [(side, edit) for side, editor in editors for edit in editor.edits()]
        return self._edits[key]

    def fixes(
        self, trial: Trial, allowed: Callable[[Edit], bool], *, thorough: bool
    ) -> Iterator[Fix]:
        """The edits after which the claim holds at the trial's points."""
        if len(self.inquiry.claim.nodes) > _MOST_NODES:
            return
        edits = [(side, edit) for side, edit in self.edits(trial) if allowed(edit)]
        if trial.posed.is_heavy:
            # Marking an integrand multiplies the cost of its quadrature, so that comes last.
            costly = [integrates(trial.posed.pairs[0][side]) for side in (0, 1)]
            for side in sorted((1, 0), key=lambda side: costly[side]):
                few = [
                    (s, e)
                    for s, e in edits
                    if s == side
                    and (
                        not costly[s]
                        or e.kind in ("sign", "power")
                        or (e.node and e.node.kind == "number")
                    )
                ]
                yield from self._among(trial, few, side, thorough=thorough)
        else:
            yield from self._among(trial, edits, None, thorough=thorough)

    def _among(
        self, trial: Trial, edits: list[tuple[int, Edit]], only: int | None, *, thorough: bool
    ) -> Iterator[Fix]:
        likely, unscreened = self._screened(trial, edits, only)
        slow = (
            unscreened if thorough else [row for row in unscreened if row[1].kind in _ALWAYS_TRIED]
        )
        for side, edit in [*likely[:_MOST_CONFIRMATIONS], *slow[:_MOST_SLOW_EDITS]]:
            if fix := self.tried(trial, side, edit):
                yield fix

    def edited(self, side: int, edit: Edit) -> tuple[Node, Node] | None:
        inquiry, key = self.inquiry, (side, edit.patch)
        if key not in self._reread:
            inquiry.budget.spend(150 + 15 * len(inquiry.claim.nodes))
            try:
                tree = inquiry.scene.reading.edited(
                    (inquiry.claim.left, inquiry.claim.right)[side], edit.patch
                )
                self._reread[key] = (inquiry.trees[0], tree) if side else (tree, inquiry.trees[1])
            except UNREADABLE:
                self._reread[key] = None
        return self._reread[key]

    def tried(self, trial: Trial, side: int, edit: Edit) -> Fix | None:
        inquiry = self.inquiry
        if (trees := self.edited(side, edit)) is None:
            return None
        try:
            posed = inquiry.pose(inquiry.read(trial.manner, trees), trial.posed.scalars.definitions)
            after = attempt(posed, trial.world, inquiry.conditions)
        except UNREADABLE:
            return None
        after.law, after.pool = trial.law, trial.pool
        return (
            Fix(edit, side, trees, after)
            if after.status == "holds"
            and not after.is_hollow
            and (
                np.abs(after.left).max() > 0 or 0 in (trial.posed.sides.lhs, trial.posed.sides.rhs)
            )
            else None
        )

    def _screened(
        self, trial: Trial, edits: list[tuple[int, Edit]], only: int | None
    ) -> tuple[list[tuple[int, Edit]], list[tuple[int, Edit]]]:
        """The edits that pass a quick test at two points, and those that cannot be tested so."""
        marked = self.marked(trial.posed, only)
        if marked is None:
            return [], edits
        try:
            rows, values = self._evaluated(trial, marked, trial.world.at(trial.chosen[:2]), edits)
        except UNREADABLE:
            return [], edits
        passed: Array = np.broadcast_to(agreement(*values, rough=True), (len(rows), 2)).all(axis=1)
        tested = {id(e) for _, e in rows if e.is_constant or e.node not in self.bound}
        unscreened = [
            (s, e) for s, e in edits if id(e) not in tested and e.kind not in ("factor", "insert")
        ]
        return [row for row, ok in zip(rows, passed, strict=True) if ok], unscreened

    def close(self, trial: Trial, edits: list[tuple[int, Edit]]) -> list[tuple[int, Edit]]:
        """The edits after which two figures agree to a few digits."""
        if (marked := self.marked(trial.posed)) is None:
            return []
        try:
            world = trial.world.at(trial.chosen[:1])
            rows, (left, right, _) = self._evaluated(trial, marked, world, edits)
        except UNREADABLE:
            return []
        near: Array = (np.abs(left - right) < 0.006 * np.abs(right)).all(axis=(0, -1))
        passed = zip(rows, np.broadcast_to(near, len(rows)), strict=True)
        return [row for row, ok in passed if ok][:_MOST_CONFIRMATIONS]

    def idle_terms(self, trial: Trial) -> list[Node]:
        """The written terms that could be of any size, for all that the trial shows."""
        nodes = self.inquiry.claim.nodes
        exponents = {node.upper for node in nodes if node.letter.base == "e"}
        sums = (n for n in nodes if n.kind == "sum" and (len(n.children) > 1 or n in exponents))
        lettered = [
            term
            for node in sums
            for term in node.children
            if any(n.kind == "letter" for n in term.walk())
        ]
        if not lettered or trial.posed.is_heavy or len(nodes) > _MOST_NODES:
            return []
        world = trial.world.at(trial.chosen[:2])
        try:
            reader = Marking(self.inquiry.scene.letters, trial.manner, set(lettered))
            sides = read_sides(self.inquiry.trees, reader)
            posed = self.inquiry.setting.pose(
                sides, trial.posed.scalars.definitions, self.inquiry.budget
            )
            terms = [
                t
                for t in lettered
                if reader.marker(t) in sides.lhs.free_symbols | sides.rhs.free_symbols
            ]
            scales = 1 + 0.37 * np.eye(len(terms), dtype=complex)[:, :, None]
            values = {m: np.ones((1, 1), complex) for m in reader.markers.values()}
            values |= {reader.marker(term): row for term, row in zip(terms, scales, strict=True)}
            after = values_of(world.batch(posed.atoms, values), posed, len(world.points))
        except UNREADABLE:
            return []
        same: Array = np.broadcast_to(agreement(*after, rough=trial.rough), (len(terms), 2)).all(
            axis=1
        )
        return [term for term, idle in zip(terms, same, strict=True) if idle]

    def asymptotic(
        self,
        trial: Trial,
        world: World,
        moved: dict[sp.Symbol, Array],
        edits: list[tuple[int, Edit]],
    ) -> list[tuple[int, Edit]]:
        """The edits that lessen the error most, at points deep in a regime."""
        marked = self.marked(trial.posed)
        if marked is None:
            return []
        world = replace(world, moved=world.moved | moved)
        rows, (left, right, _) = self._evaluated(trial, marked, world, edits)
        before = values_of(world.batch(trial.posed.atoms), trial.posed, len(world.points))
        gains = np.median(
            np.abs(left - right).max(axis=0) / np.abs(before[0] - before[1]).max(axis=0), axis=-1
        )
        gains = np.broadcast_to(np.nan_to_num(gains, nan=1), len(rows))
        return [row for row, gain in zip(rows, gains, strict=True) if gain < 0.1][
            :_MOST_CONFIRMATIONS
        ]

    def _evaluated(
        self,
        trial: Trial,
        marked: tuple[Posed, Marking],
        world: World,
        edits: list[tuple[int, Edit]],
    ) -> tuple[list[tuple[int, Edit]], tuple[Array, Array, Array]]:
        """The edits that a marker can stand for, and the sides' values after each."""
        posed, reader = marked
        plain, count = world.batch(trial.posed.atoms), len(world.points)
        rows = [
            (side, e)
            for side, e in edits
            if e.node and e.effect and reader.marker(e.node) in posed.atoms
        ]
        values = {
            atom: np.ones((len(rows), count), complex) for atom in posed.atoms if atom.is_Dummy
        }
        for row, (_, edit) in enumerate(rows):
            assert edit.node and edit.effect
            try:
                factor = edit.effect(lambda what: self._value(what, trial, world, plain))
            except UNREADABLE:
                factor = np.nan
            values[reader.marker(edit.node)][row] = factor
        return rows, values_of(world.batch(posed.atoms, values), posed, count)

    def marked(self, posed: Posed, side: int | None = None) -> tuple[Posed, Marking] | None:
        """The claim with markers on one side, or on both."""
        if (posed, side) not in self._marked:
            inquiry = self.inquiry
            inquiry.budget.spend(30 * len(inquiry.claim.nodes))
            only = None if side is None else set(inquiry.trees[side].walk())
            reader = Marking(inquiry.scene.letters, posed.sides.manner, only)
            try:
                sides = read_sides(inquiry.trees, reader)
                marked = inquiry.setting.pose(sides, posed.scalars.definitions, inquiry.budget)
                # Markers hide the form by which Stokes's theorem is applied.
                faithful = _weights(marked) == _weights(posed)
                self._marked[posed, side] = (marked, reader) if faithful else None
            except UNREADABLE:
                self._marked[posed, side] = None
        return self._marked[posed, side]

    @cached_property
    def bound(self) -> set[Node]:
        """Nodes under an integral or a derivative, whose value is not one number."""
        found: set[Node] = set()
        for term in (node for node in self.inquiry.claim.nodes if node.kind == "term"):
            for n, item in enumerate(term.children):
                derivative = item.kind == "frac" and any(
                    i.kind == "partial" or i.letter.base == "d"
                    for i in item.children[0].items()[:1]
                )
                if item.kind in _BINDING or derivative:
                    found.update(inner for later in term.children[n:] for inner in later.walk())
        return found

    def _value(self, what: Node | Letter, trial: Trial, world: World, plain: Batch) -> Array:
        letters = self.inquiry.scene.letters
        if isinstance(what, Letter):
            expr = letters.value(what)
        else:
            if what not in self._plain:
                self._plain[what] = self._alone(what, trial.posed)
            expr = self._plain[what]
        if expr is None or getattr(expr, "vector", False):
            return np.complex128(np.nan)
        if missing := [atom for atom in unknowns(expr) if atom not in plain.known]:
            further = world.batch(missing)
            plain.known |= {atom: further(atom) for atom in missing}
        return plain(expr)

    def _alone(self, node: Node, posed: Posed) -> sp.Expr | None:
        """The scalar that a node stands for, without its power."""
        reader = Reader(self.inquiry.scene.letters, posed.sides.manner)
        items: tuple[Node, ...] = (
            node.children if node.kind == "term" else (replace(node, upper=None),)
        )
        try:
            if node.kind == "function":
                term = next(
                    t for t in self.inquiry.claim.nodes if t.kind == "term" and node in t.children
                )
                value = reader.first_factor(
                    (*items, *term.children[term.children.index(node) + 1 :])
                )
            else:
                value = reader.read(node) if node.kind == "sum" else reader.product(items)
            parts = posed.scalars.parts(value) if symbols_in(value) else (value,)
        except UNREADABLE:
            return None
        return parts[0] if len(parts) == 1 else None


def same_words(trees: tuple[Node, Node]) -> bool:
    """Whether two sides are the same symbols, in whatever order."""
    left, right = (
        sorted(
            (n.kind, n.value, str(n.letter))
            for n in tree.walk()
            if n.kind not in ("sum", "product")
        )
        for tree in trees
    )
    return left == right
