"""Rewrites the quantities of some results in a function's own arguments."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import sympy as sp

from emsym.algebra import DecayingRoot, Relation
from emsym.algebra.components import components_of
from emsym.algebra.coordinates import BASIS, CARTESIAN, COORDINATES, frame_for
from emsym.algebra.relation import EQUALITIES
from emsym.algebra.substitution import substituted
from emsym.algebra.vectors import NABLA
from emsym.errors import EmsymError
from emsym.proof import Result

_DEEPEST = 12
_CURVED_BASIS = BASIS - set(CARTESIAN.basis)


class DeclarationError(EmsymError):
    """A declared function that does not follow from its results."""


class Resolver:
    """`where` comes before the relations, and an earlier relation before a later one."""

    def __init__(self, relations: Sequence[Relation], where: Mapping[sp.Expr, Any]) -> None:
        self.relations = [e for r in relations if r.op in EQUALITIES for e in r.entries()]
        self.rules = {r.lhs: r.rhs for r in reversed(self.relations)}
        self.rules |= {old: sp.sympify(new, strict=True) for old, new in where.items()}
        #: The left sides of the rules that have been applied.
        self.used: set[sp.Expr] = set()

    def parts(self, expr: sp.Expr) -> dict[str, sp.Expr]:
        """A scalar under the name "", or a vector's components under those of their axes."""
        # Derivatives and unit vectors need the coordinates, so those are given values last.
        expr = self._settle(
            expr, {old: new for old, new in self.rules.items() if old not in COORDINATES}
        )
        if not (expr.has(*NABLA) or expr.free_symbols & _CURVED_BASIS):
            expr = self._settle(expr, self.rules)
        frame = frame_for(expr)
        values = [_gathered(self._settle(part, self.rules)) for part in components_of(expr, frame)]
        axes = [""] if len(values) == 1 else [axis.name for axis in frame.coordinates]
        return dict(zip(axes, values, strict=True))

    def __call__(self, expr: sp.Expr) -> sp.Expr:
        return self.parts(expr)[""]

    def _settle(self, expr: sp.Expr, rules: Mapping[sp.Expr, sp.Expr]) -> sp.Expr:
        for _ in range(_DEEPEST):
            present = set(sp.preorder_traversal(expr)) & rules.keys()
            if not present:
                return expr
            self.used |= present
            expr = substituted(expr, rules)
        raise DeclarationError(f"the values of {', '.join(sorted(map(str, present)))} are circular")

    def require_admissible(self) -> None:
        """A result holds for the values that its quantities may take, and at their limits."""
        for quantity in sorted((q for q in self.used if q.is_Symbol and q.is_real), key=str):
            if any(r.lhs == quantity and r.rhs == self.rules[quantity] for r in self.relations):
                continue
            for value in self.parts(quantity).values():
                _require_admissible(quantity, value)


def _require_admissible(quantity: sp.Expr, value: sp.Expr) -> None:
    if quantity.is_real and any(not s.is_real for s in value.free_symbols) and sp.im(value) != 0:
        raise DeclarationError(f"{quantity} is real in the derivation, but {value} may be complex")
    if quantity.is_positive and value.is_Symbol and not value.is_nonnegative:
        raise DeclarationError(
            f"{quantity} is positive in the derivation, but {value} may be negative"
        )


def applied(result: Result, to: Mapping[sp.Expr, Any]) -> Result:
    """The result, about other quantities."""
    rules = {old: sp.sympify(new, strict=True) for old, new in to.items()}

    def mapped(relations: Sequence[Relation]) -> tuple[Relation, ...]:
        return tuple(relation.map(lambda side: substituted(side, rules)) for relation in relations)

    for old, new in rules.items():
        _require_admissible(old, new)
    return replace(
        result,
        relations=mapped(result.relations),
        assumptions=mapped(result.assumptions),
        regime=mapped(result.regime),
    )


def _gathered(expr: sp.Expr) -> sp.Expr:
    """Positive factors move out of sums and roots, where constants and frequency may cancel."""
    if isinstance(expr, sp.Integral) and not expr.function.has(*expr.variables):
        return expr.doit()
    if not isinstance(expr, sp.Add | sp.Mul | sp.Pow | sp.Function) or expr.is_Piecewise:
        return expr
    parts = [_gathered(argument) for argument in expr.args]
    if expr.is_Add:
        common = sp.Mul(*set.intersection(*(_positive_factors(part) for part in parts)))
        return common * sp.Add(*(part / common for part in parts))
    if isinstance(expr, DecayingRoot):
        scale = sp.Mul(*_positive_factors(parts[0]))
        return sp.sqrt(scale) * DecayingRoot(parts[0] / scale)
    return expr.func(*parts)


def _positive_factors(product: sp.Expr) -> set[sp.Expr]:
    return {
        f
        for f in sp.Mul.make_args(product)
        if f.is_positive and not f.is_Number and not f.has(sp.Add)
    }


def solved(
    relations: Sequence[Relation], unknowns: Sequence[sp.Symbol], resolve: Resolver
) -> list[Relation]:
    """The unknowns, from relations that have one solution for them."""
    equations = [
        part for relation in relations for part in resolve.parts(relation.residual).values()
    ]
    solutions = sp.solve([e for e in equations if e.has(*unknowns)], list(unknowns), dict=True)
    if len(solutions) != 1 or set(solutions[0]) != set(unknowns):
        raise DeclarationError(f"the result does not fix {', '.join(map(str, unknowns))}")
    return [Relation(unknown, "=", solutions[0][unknown]) for unknown in unknowns]
