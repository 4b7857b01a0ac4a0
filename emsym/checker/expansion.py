"""Put in the definitions of the letters that an operator acts on."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra.batch import Budget
from emsym.algebra.components import Lowering
from emsym.algebra.vectors import Dot, Partial
from emsym.algebra.written import Applied, At, Over, as_written
from emsym.checker.geometry import Geometry
from emsym.checker.letters import Symbol, symbol
from emsym.checker.variation import (
    CURVED_AXES,
    POSITION,
    SPATIAL,
    Variation,
    component_of,
    is_explicit,
)


@dataclass(frozen=True, eq=False)
class Definition:
    """What a letter stands for. `source` is whatever stated it."""

    value: sp.Expr
    parameters: tuple[sp.Expr, ...]
    source: object


@lru_cache(maxsize=50_000)
def symbols_in(expr: sp.Basic) -> frozenset[sp.Symbol]:
    """Free and bound alike."""
    return frozenset({expr}) if expr.is_Symbol else frozenset().union(*map(symbols_in, expr.args))


def renames(definition: Definition, arguments: tuple[sp.Expr, ...]) -> bool:
    """Whether plain arguments stand for the definition's parameters, as in f(y) after f(x)."""
    parameters = definition.parameters
    if len(parameters) != len(arguments) or set(parameters) == set(arguments):
        return False
    shapes = [getattr(symbol, "vector", False) for symbol in (*parameters, *arguments)]
    same_shapes = shapes[: len(parameters)] == shapes[len(parameters) :]
    inside = symbols_in(definition.value)
    return same_shapes and all(p in inside for p in parameters if p not in arguments)


def rebuilt(expr: sp.Basic, parts: list[sp.Expr]) -> sp.Expr:
    if all(new is old or new == old for new, old in zip(parts, expr.args, strict=True)):
        return expr
    if isinstance(expr, sp.Function):
        return expr.func(*parts, evaluate=False)
    if isinstance(expr, sp.Integral | sp.Sum | sp.Piecewise):
        return as_written(type(expr), *parts)
    return expr.func(*parts)


class Expansion(Lowering):
    """The part of lowering that knows what varies, and what each letter was defined as."""

    def __init__(
        self,
        variation: Variation,
        geometry: Geometry,
        definitions: Mapping[sp.Expr, Definition],
        doubt: Callable[[str], bool],
        budget: Budget,
    ) -> None:
        super().__init__(co.CARTESIAN)
        self.variation, self.geometry, self.definitions = variation, geometry, definitions
        self.doubt, self.budget = doubt, budget
        #: The sources of the definitions that were put in.
        self.used: dict[object, None] = {}
        #: Whether an integral of something unknown was replaced by a weight times its integrand.
        self.formal = False
        #: Whether curved coordinates were tied to Cartesian ones.
        self.curved = False
        self._explicit = False
        self._moving: frozenset[sp.Expr] = frozenset()
        self._shadowed = False
        #: Letters whose definition is being lowered, and may mention them in turn.
        self._open: set[sp.Expr] = set()
        self._substituted: set[sp.Expr] = set()
        self._rates: dict[tuple[object, ...], sp.Expr] = {}

    def _put_in(self, expr: sp.Expr, variables: tuple[sp.Expr, ...]) -> sp.Expr:
        self._substituted = set()
        value = self.expanded(expr, variables)
        self._open |= self._substituted
        return value

    def _varies(self, candidate: sp.Expr, variable: sp.Expr, *, explicit: bool = False) -> bool:
        if not isinstance(candidate, Symbol) or candidate in SPATIAL - set(self._potentials()):
            return False
        if not self.variation.varies(candidate.letter, variable, explicit=explicit):
            return False
        surely = any(
            key[0] == self.variation.family(candidate.letter) for key in self.variation.direct
        )
        return surely or not self.doubt("uniform")

    def _potentials(self) -> Iterator[sp.Expr]:
        candidates = (s for s in self.variation.symbols & SPATIAL if isinstance(s, Symbol))
        return (s for s in candidates if not s.vector and not self.variation.is_coordinate(s))

    def _definition(self, name: sp.Expr) -> Definition | None:
        found = self.definitions.get(name)
        if found is None and isinstance(name, Symbol):
            part = component_of(name.letter, self.variation.letters)
            whole = part and symbol(part[0], True)
            if part and (
                (part[1] in CURVED_AXES and self.curved_in_use(part[1]))
                or whole in self.definitions
            ):
                return Definition(Dot(whole, part[1]), (), None)
        return found

    def curved_in_use(self, axis: sp.Expr) -> bool:
        return axis in self.variation.symbols or bool(
            self.variation.variables & set(self.geometry.coordinates)
        )

    def expanded(
        self,
        expr: sp.Expr,
        variables: tuple[sp.Expr, ...],
        within: frozenset[sp.Expr] = frozenset(),
    ) -> sp.Expr:
        """Put in the definition of each letter that depends on the variables."""
        self.budget.spend(3)
        plain = isinstance(expr, Applied) and all(arg.is_Symbol for arg in expr.args)
        name = expr.args[0] if plain else expr
        if name.is_Atom and not name.is_Symbol:
            return expr
        if not name.is_Symbol:
            fixed = 1 if isinstance(expr, Applied) else 0
            last = (
                1
                if isinstance(expr, Partial | At | sp.Integral | sp.Sum | Over)
                else len(expr.args)
            )
            parts = [
                self.expanded(a, variables, within) if fixed <= n < last else a
                for n, a in enumerate(expr.args)
            ]
            return rebuilt(expr, parts)
        is_free = (
            name in variables
            or name in within
            or (name in SPATIAL and POSITION in variables and name not in self._potentials())
        )
        definition = None if is_free else self._definition(name)
        if (
            definition is None
            or name in self._open
            or (plain and renames(definition, expr.args[1:]))
        ):
            return expr
        before = dict(self.used)
        value = self.expanded(definition.value, variables, within | {name})
        moving = [name, *symbols_in(value)]
        if any(is_explicit(value, v) or any(self._varies(s, v) for s in moving) for v in variables):
            self.used |= {definition.source: None} if definition.source else {}
            self._substituted.add(name)
            return value
        self.used = before
        return expr
