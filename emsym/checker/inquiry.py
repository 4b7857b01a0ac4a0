"""All the trials of one claim: each reading, against each likely set of premises."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from itertools import chain, combinations, zip_longest

import numpy as np
import sympy as sp

from emsym.algebra.batch import Budget
from emsym.algebra.components import UnsupportedError
from emsym.algebra.vectors import ShapeError
from emsym.algebra.written import UNITS, Applied
from emsym.checker.assumptions import Assumptions
from emsym.checker.atoms import Atom
from emsym.checker.claims import Claim, Reading
from emsym.checker.context import OPERATORS, Context, Premise, definitions_in, is_near
from emsym.checker.data import Data
from emsym.checker.definers import Definers, definitions_behind
from emsym.checker.expansion import Definition, symbols_in
from emsym.checker.letters import VEC, Letters, Symbol, symbol
from emsym.checker.readings import Manner, Reader, Sides, read_sides
from emsym.checker.trials import Posed, Setting, Trial, attempt, ties, values_of
from emsym.checker.variation import SPATIAL
from emsym.checker.worlds import Equation, World, connected, pruned, solve
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Letter, Node

UNREADABLE = (ReadError, ShapeError, UnsupportedError)
_WINDOWS = (1, 2, 4, 8)
_LIKELY_POOLS = 4
_WIDEST_WINDOW = 20
_MOST_READINGS = 9
_MOST_EQUATIONS = 90
_MOST_PROLONGED = 40


@dataclass
class Scene:
    """The state of one document's check."""

    reading: Reading
    letters: Letters
    assumptions: Assumptions
    context: Context
    first: dict[Claim, Sides]
    settings: dict[Claim, Setting]
    #: How the author writes each letter.
    spellings: dict[Letter, str]

    @cached_property
    def data(self) -> Data:
        return Data(self.reading, self.context)


class Inquiry:
    def __init__(self, scene: Scene, claim: Claim, first: Sides, budget: Budget) -> None:
        self.scene, self.claim, self.first, self.budget = scene, claim, first, budget
        self.trees = claim.left.tree, claim.right.tree
        self.setting = scene.settings[claim]
        self._worlds: dict[object, World] = {}
        self._premises: dict[bool, list[Premise]] = {}
        self._posed: dict[object, Posed] = {}
        self._reached: dict[object, tuple[frozenset[object], object]] = {}
        self._derived: dict[object, list[Equation]] = {}
        self._essential: dict[Posed, frozenset[sp.Symbol]] = {}
        #: Sets of premises that leave letters of the claim open, which a law may yet tie down.
        self.incomplete: list[Trial] = []

    @cached_property
    def is_numeric(self) -> bool:
        """Whether it states a figure, so that the values of its letters are of use."""
        sides = (symbols_in(side) - set(UNITS) for side in (self.first.lhs, self.first.rhs))
        figures = any(
            n.kind == "unit" or (n.kind == "number" and "." in n.value) for n in self.claim.nodes
        )
        lone_zero = (
            0 in (self.first.lhs, self.first.rhs) and self.claim.right.nodes[-1].value == "0"
        )
        return figures or (not all(sides) and not lone_zero)

    def premises(self, *, tainted: bool = False) -> list[Premise]:
        if tainted not in self._premises:
            context, numeric = self.scene.context, self.is_numeric
            self._premises[tainted] = context.visible(self.claim, numeric=numeric, tainted=tainted)
        return self._premises[tainted]

    def read(self, manner: Manner, trees: tuple[Node, Node] | None = None) -> Sides:
        if manner == self.first.manner and trees is None:
            return self.first
        return read_sides(trees or self.trees, Reader(self.scene.letters, manner))

    def rewritten(self, trees: tuple[Node, Node]) -> Inquiry:
        """The inquiry into the same claim with other sides."""
        other = Inquiry(self.scene, self.claim, self.read(self.first.manner, trees), self.budget)
        other.trees = trees
        return other

    def other_sides(self) -> Iterator[Sides]:
        measured = all(symbols_in(side) & set(UNITS) for side in (self.first.lhs, self.first.rhs))
        for doubt in sorted(self.first.doubts - ({"face-value"} if measured else set())):
            try:
                yield self.read(self.first.manner.also(doubt))
            except UNREADABLE:
                continue

    def is_mentioned(self, name: sp.Expr) -> bool:
        """Whether some premise speaks of the letter, or of its vector or its components."""
        known = Definers([], self.scene.letters, lambda premise: [])
        family = known.family(name)
        whole = known.family(symbol(self.setting.variation.family(name.letter)))
        return name.letter.base in "xyzr" or any(
            {family, whole} & known.families(p) for p in self.premises(tainted=True)
        )

    def minimal(self, trial: Trial) -> Trial:
        """A trial that holds, without the premises that it can do without."""
        needed = trial.world.support(trial.posed.atoms)
        sources = list(
            dict.fromkeys(equation.sources[0] for equation in needed if equation.sources)
        )
        for source in sources[::-1] if 1 < len(sources) <= 8 else ():
            smaller = self.trial(
                trial.posed,
                [e for e in trial.pool if e.sources[0] in sources and e.sources[0] is not source],
            )
            if smaller.status == "holds" and not smaller.is_hollow:
                smaller.law, trial = trial.law, smaller
                sources.remove(source)
        return trial

    def pose(self, sides: Sides, definitions: Mapping[sp.Expr, Definition]) -> Posed:
        key = (
            sides,
            self._definitions_for(symbols_in(sides.lhs) | symbols_in(sides.rhs), definitions),
        )
        if key not in self._posed:
            self._posed[key] = self.setting.pose(sides, definitions, self.budget)
        return self._posed[key]

    def _definitions_for(
        self, symbols: frozenset[sp.Symbol], definitions: Mapping[sp.Expr, Definition]
    ) -> frozenset[object]:
        key = symbols, id(definitions)
        if key not in self._reached:
            self._reached[key] = definitions_behind(symbols, definitions), definitions
        return self._reached[key][0]

    @cached_property
    def mere_arguments(self) -> frozenset[sp.Symbol]:
        """Letters that only say what a field depends on."""
        sides = sp.Tuple(self.first.lhs, self.first.rhs)
        bare = sides.replace(lambda node: isinstance(node, Applied), lambda node: node.args[0])
        return symbols_in(sides) - symbols_in(bare)

    def essential(self, posed: Posed) -> frozenset[sp.Symbol]:
        """Unknowns that matter to one side only, so that some premise must speak of them."""
        if posed not in self._essential:
            left, right = posed.atoms_of(0), posed.atoms_of(1)
            approximate = self.claim.sign != "=" or self.scene.context.has_regime(self.claim)
            lone = sorted(
                (right - left if approximate else left ^ right) - SPATIAL, key=lambda a: a.name
            )
            found = []
            if lone and 0 not in (posed.sides.lhs, posed.sides.rhs) and not posed.is_heavy:
                world = World(self.scene.assumptions.domain, self.budget).at(np.arange(2))
                base = world.batch(lone)
                moved = {
                    a: base(a) * (1 + 0.01 * (np.arange(-1, len(lone)) == n))[:, None]
                    for n, a in enumerate(lone)
                }
                try:
                    a, b, size = values_of(world.batch(posed.atoms, moved), posed, 2)
                    change = np.abs((a - b)[:, 1:] - (a - b)[:, :1]).max(axis=(0, 2))
                    found = [
                        atom for atom, c in zip(lone, change, strict=True) if c > 1e-9 * size.max()
                    ]
                except (UnsupportedError, IndexError, ValueError):
                    found = []
            self._essential[posed] = frozenset(found)
        return self._essential[posed]

    def uncovered(self, posed: Posed, equations: Sequence[Equation]) -> int:
        """How many essential letters the equations leave out."""
        missing = self.essential(posed).difference(*(equation.atoms for equation in equations))
        if not missing:
            return 0
        family, used = self.setting.variation.family, self.scene.letters.used
        atoms = (a for equation in equations for a in equation.atoms if isinstance(a, Symbol))
        spoken = {atom.letter.base for atom in atoms if atom.letter.sub or atom.letter.marks}
        letters = set()
        for atom in (atom for atom in missing if isinstance(atom, Symbol)):
            letter = atom.letter
            # A derivative, a component or a length is tied to its field by notation alone.
            tied = (
                isinstance(atom, Atom)
                or family(letter) != letter
                or letter._replace(marks=letter.marks | VEC) in used
            )
            if not (tied and letter.base in spoken):
                letters.add(family(letter))
        return len(letters)

    def manners(self, posed: Posed, trial: Trial | None = None) -> list[Manner]:
        """The other ways to read it, the nearest first."""
        doubts = set(posed.doubts) - {"lower-sign"} - posed.sides.manner.unusual
        domain = self.scene.assumptions.domain
        free = trial.world.free(posed.atoms) if trial else posed.atoms
        if any(domain(atom).kind == "complex" for atom in free):
            doubts.add("real")
        periodic = any(
            node.kind in ("function", "series") or node.upper for node in self.claim.nodes
        )
        if periodic and any(domain(atom, whole=True) != domain(atom) for atom in posed.atoms):
            doubts.add("whole")
        chosen = [*combinations(sorted(doubts), 1), *combinations(sorted(doubts), 2)]
        first = posed.sides.manner
        return [
            Manner(first.unusual | set(names), first.reshaped) for names in chosen[:_MOST_READINGS]
        ]

    def world(
        self,
        posed: Posed,
        equations: Sequence[Equation],
        wanted: frozenset[sp.Symbol] = frozenset(),
    ) -> World:
        wanted |= posed.atoms
        equations = [*equations, *self._prolonged(posed, equations)]
        kept = pruned(equations, wanted)
        atoms = wanted.union(*(equation.atoms for equation in kept))
        tied = ties(atoms, posed, self.scene.letters, optional=bool(equations))
        if tied:
            everything = pruned([*equations, *tied], wanted)
            kept = [*(e for e in everything if e not in tied), *tied]
        unusual = posed.sides.manner.unusual
        kinds = {"real": "real" in unusual, "whole": "whole" in unusual or self._has_series}
        wide = next((kind for kind in ("signed", "complex") if kind in unusual), "")
        key = (
            wide,
            tuple((e.lhs, e.rhs) for e in kept[:_MOST_EQUATIONS]),
            tuple(kinds.values()),
            posed.is_heavy,
        )
        if key not in self._worlds:
            domain = partial(self.scene.assumptions.domain, wide=wide, **kinds)
            self._worlds[key] = solve(
                kept[:_MOST_EQUATIONS], cache(domain), self.budget, heavy=posed.is_heavy
            )
        return self._worlds[key]

    @cached_property
    def _has_series(self) -> bool:
        return any(node.kind == "series" for node in self.claim.nodes)

    def trial(
        self,
        posed: Posed,
        equations: Sequence[Equation] = (),
        wanted: frozenset[sp.Symbol] = frozenset(),
    ) -> Trial:
        try:
            trial = attempt(posed, self.world(posed, equations, wanted), self.conditions)
            trial.pool = equations
            return trial
        except UnsupportedError:
            return Trial(posed, World(self.scene.assumptions.domain, self.budget))

    def bare_trial(self, posed: Posed, equations: Sequence[Equation]) -> Trial:
        """At all points, whether or not they meet the inequalities nearby."""
        return attempt(posed, self.world(posed, equations))

    def definitions_of(self, atoms: frozenset[sp.Symbol]) -> list[Equation]:
        general = [premise for premise in self.premises() if premise.scope == "general"]
        known = Definers(general, self.scene.letters, partial(self.equations, definitions={}))
        return known.closure([], atoms)

    @cached_property
    def conditions(self) -> list[tuple[sp.Expr, str, sp.Expr]]:
        found = []
        for condition in self.scene.context.conditions_for(self.claim):
            if condition.sign in "<≤>≥≠" and is_near(condition.claim.chain, self.claim.chain):
                try:
                    pairs = self.setting.pose(condition.sides, {}, self.budget).pairs
                except UNREADABLE:
                    continue
                found += [(a, condition.sign, b) for a, b in pairs if len(pairs) == 1]
        return found

    def equations(
        self, premise: Premise, definitions: Mapping[sp.Expr, Definition]
    ) -> list[Equation]:
        """A premise's components, with the definitions of what it differentiates or integrates."""
        own = premise.defined[0] if premise.defined else None
        key = (
            self._definitions_for(premise.symbols - {own}, definitions)
            if premise.has_operators
            else ()
        )
        if key not in premise.lowered:
            definitions = {name: value for name, value in definitions.items() if name is not own}
            try:
                setting = self.scene.settings[premise.claim]
                posed = setting.pose(premise.sides, definitions if key else {}, self.budget)
                sources = (premise, *posed.scalars.used)
                implied = bool(premise.rests_on)
                usable = not posed.is_heavy or self.trial(posed).status != "unknown"
                premise.lowered[key] = [
                    Equation(a, b, sources, implied) for a, b in posed.pairs if a != b and usable
                ]
            except UNREADABLE:
                premise.lowered[key] = []
        return premise.lowered[key]

    def _prolonged(self, posed: Posed, equations: Sequence[Equation]) -> list[Equation]:
        """The derivatives of premises that hold the derivatives which the claim needs."""
        jets = [a for a in posed.atoms if isinstance(a, Atom) and a.variables and not a.point]
        found: list[Equation] = []
        roots = {jet.root for jet in jets}
        for equation in equations if jets else ():
            if (
                roots.isdisjoint(getattr(atom, "root", atom) for atom in equation.atoms)
                or equation.is_long
            ):
                continue
            steps: dict[tuple[sp.Expr, ...], None] = {}
            for atom in (Atom.of(a) for a in equation.atoms if hasattr(a, "letter")):
                for jet in (jet for jet in jets if jet.root == atom.root and not atom.point):
                    more = Counter(jet.variables) - Counter(atom.variables)
                    if more and not Counter(atom.variables) - Counter(jet.variables):
                        steps[tuple(sorted(more.elements(), key=str))] = None
            for variables in sorted(steps, key=str):
                key = equation, variables
                if key not in self._derived:
                    try:
                        self._derived[key] = [posed.scalars.differentiated(equation, variables)]
                    except UnsupportedError:
                        self._derived[key] = []
                found += self._derived[key]
            if len(found) > _MOST_PROLONGED:
                break
        return found

    def pools(
        self, posed: Posed, premises: list[Premise], definitions: Mapping[sp.Expr, Definition]
    ) -> Iterator[list[Equation]]:
        """Sets of premises that a reader might have in mind, the likeliest first."""
        lowered = partial(self.equations, definitions=definitions)
        known = Definers(premises, self.scene.letters, lowered)

        def alone(chosen: Iterable[Premise]) -> list[Equation]:
            return [equation for premise in chosen for equation in lowered(premise)]

        roots = {
            known.family(name)
            for name in symbols_in(posed.sides.lhs) | symbols_in(posed.sides.rhs) | posed.atoms
        } - {None}
        shared = {p: len(roots & known.families(p)) for p in premises}
        related = [premise for premise in premises if shared[premise]]
        cases = [premise for premise in premises if premise.scope == "case"]
        if not related:
            return
        yield known.closure([], posed.atoms)
        yield alone(related[:1])
        alike = sorted(related, key=lambda p: -shared[p] / len(roots | known.families(p)))
        for premise in alike[:3]:
            yield alone([premise])
            yield known.closure(alone([premise]), posed.atoms)
        for size in _WINDOWS:
            yield alone(related[: size + 1])
            yield known.closure(alone(premises[:size]), posed.atoms)
        yield known.closure(alone([*cases, *alike[:4]]), posed.atoms)
        yield known.closure(
            alone(p for p in premises[:_WIDEST_WINDOW] if p.scope != "case"), posed.atoms
        )
        yield known.closure(alone(premises[:_WIDEST_WINDOW]), posed.atoms)

    def in_context(self, sides: Sides, *, tainted: bool = False) -> Iterator[Trial]:
        """Trials against the premises, with their definitions put in and without."""
        premises = self.premises(tainted=tainted)
        if not premises:
            return
        plain = self.pose(sides, {})
        seen = {(plain, id(self.world(plain, ())))}
        definitions = definitions_in(premises)
        expanded = self._trials(sides, premises, definitions, seen)
        operators = any(premise.has_operators for premise in premises[:_WIDEST_WINDOW])
        if not definitions or not (
            operators or self.first.lhs.has(*OPERATORS) or self.first.rhs.has(*OPERATORS)
        ):
            yield from expanded
            return
        # Neither way may use up the time before the other has tried its likeliest premises.
        for pair in zip_longest(self._trials(sides, premises, {}, seen), expanded):
            yield from (trial for trial in pair if trial is not None)

    def _trials(
        self,
        sides: Sides,
        premises: list[Premise],
        known: Mapping[sp.Expr, Definition],
        seen: set[tuple[Posed, int]],
    ) -> Iterator[Trial]:
        try:
            posed = self.pose(sides, known)
        except UNREADABLE:
            return
        expanded = bool(posed.scalars.used)
        posed = posed if expanded else self.pose(sides, {})
        if posed.is_heavy and self.trial(posed).status == "unknown":
            return
        for n, pool in enumerate(chain([[]] * expanded, self.pools(posed, premises, known))):
            is_definitions = n == expanded
            if gaps := self.uncovered(posed, pool):
                if n < _LIKELY_POOLS and (pool or expanded):
                    world = World(self.scene.assumptions.domain, self.budget)
                    kept = connected(pool, posed.atoms)
                    self.incomplete.append(
                        Trial(posed, world, pool=kept, is_definitions=is_definitions)
                    )
                if gaps > 1 or n >= _LIKELY_POOLS:
                    continue
            elif (
                n >= _LIKELY_POOLS
                and not posed.scalars.curved
                and self.uncovered(posed, pruned(pool, posed.atoms))
            ):
                continue
            try:
                key = posed, id(self.world(posed, pool))
            except UnsupportedError:
                continue
            if key not in seen:
                seen.add(key)
                trial = self.trial(posed, pool)
                trial.is_definitions = is_definitions
                yield trial
