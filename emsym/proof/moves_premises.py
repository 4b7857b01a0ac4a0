"""Moves that start a line of argument."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, overload

import sympy as sp

from emsym.algebra import Norm, Partial, Relation, decide, t
from emsym.algebra.constraints import as_equation, range_of
from emsym.algebra.coordinates import COORDINATES
from emsym.algebra.dimensions import require_balanced
from emsym.algebra.equality import counterexample
from emsym.algebra.identities import worked_out
from emsym.algebra.quantity import variables_of
from emsym.algebra.relation import Op
from emsym.algebra.roots import known_sign
from emsym.algebra.substitution import substituted
from emsym.algebra.vectors import NABLA, same_shape
from emsym.physics import Law
from emsym.proof.ledger import Ledger, RejectedError, move
from emsym.proof.recipes import Conclusion, Recipe
from emsym.proof.results import Evidence, Result

Where = Mapping[Any, Any]


class PremiseMoves(Ledger):
    @overload
    def use(self, /, premise: Law, where: Where | None = None) -> Relation: ...
    @overload
    def use(self, /, premise: Recipe[Conclusion], where: Where | None = None) -> Conclusion: ...

    @move
    def use(self, premise: Law | Recipe[Any], where: Where | None = None) -> Any:
        """Bring in an axiom or an earlier result.

        `where` applies it to a particular case, such as {epsilon: epsilon_2}.
        """
        if not isinstance(premise, Law | Recipe):
            raise RejectedError("a premise is an axiom or a function marked with @result")
        source = self._derive(premise)
        rules = {old: sp.sympify(new, strict=True) for old, new in (where or {}).items()}
        relations = self._particular(source, rules)
        return relations[0] if source._is_single else relations

    def _particular(self, source: Result, rules: dict[sp.Expr, sp.Expr]) -> tuple[Relation, ...]:
        def mapped(relation: Relation) -> Relation:
            return relation.map(lambda side: substituted(side, rules))

        for old, new in rules.items():
            _require_instance(old, new, source, self._conditions)
        relations = tuple(map(mapped, source.relations))
        self._conditions += [mapped(a) for a in source.assumptions if not as_equation(a)]
        # To put a value for what a result computes, or for a part of it, is to assume an equation.
        subjects = {relation.lhs for relation in source.relations}
        self._assumed += [
            Relation(old, "=", new)
            for old, new in rules.items()
            if not old.is_Symbol or (old in subjects and not new.is_Symbol)
        ]
        if not rules:
            self._shadows.update(source._shadows)
        regime = tuple(mapped(condition).map(worked_out) for condition in source.regime)
        regime = tuple(condition for condition in regime if condition.free_symbols)
        self._record(
            source.title,
            relations,
            (),
            source.evidence,
            premise=source.name,
            case=tuple(Relation(old, "→", new) for old, new in rules.items()),
            regime=regime,
        )
        return relations

    @move
    def define(self, name: sp.Expr, value: Any, *, why: str) -> Relation:
        """Give a name to an expression. The name must be new to the derivation."""
        relation = Relation(self._fresh(name), "=", value)
        if name in relation.rhs.free_symbols:
            raise RejectedError(
                f"{name} stands in its own definition; use `assume` for a condition"
            )
        self._record(why, [relation], (), Evidence("definition"))
        return relation

    @move
    def assume(self, lhs: Any, sign: str, rhs: Any, *, why: str) -> Relation:
        """Declare a special case, a trial solution, a model or an inequality.

        The result lists it. An inequality is in force from here on.
        """
        try:
            relation = Relation(lhs, sign, rhs)
        except ValueError:
            raise RejectedError(f"{sign!r} is none of the signs {' '.join(Op)}") from None
        self._record(why, [relation], (), Evidence("assumption"))
        self._assumed.append(relation)
        if not as_equation(relation):
            self._conditions.append(relation)
        return relation


def _require_range(old: sp.Expr, new: sp.Expr, name: str, assuming: Sequence[Relation]) -> None:
    if old.is_integer and not new.is_integer:
        raise RejectedError(f"{name} needs {old} whole, and {new} may not be")
    demands = range_of(old, new)
    if bounds := getattr(old, "bounds", None):
        if any(counterexample(demand, assuming) is not None for demand in demands):
            low, high = bounds
            raise RejectedError(f"{name} needs {old} from {low} to {high}, and {new} may not be")
    elif demands and not (old.is_positive and known_sign(new) == 1):
        raise RejectedError(f"{name} needs {old} real or positive, and {new} may not be")


def _require_instance(
    old: sp.Expr, new: sp.Expr, source: Result, assuming: Sequence[Relation]
) -> None:
    """A result holds for particular values only if they are of the kind that it was derived for."""
    if not any(side.has(old) for r in source.relations for side in (r.lhs, r.rhs)):
        raise RejectedError(f"{source.name} does not contain {old}")
    same_shape(old, new)
    require_balanced(Relation(old, "=", new))
    if all(old != relation.lhs for relation in source.relations):
        _require_range(old, new, source.name, assuming)
    if getattr(old, "unit_length", False) and not decide(Norm(new), 1, prove=False).holds:
        raise RejectedError(f"{source.name} needs a unit vector for {old}")
    if (variables_of(new) - variables_of(old)) & {*COORDINATES, t}:
        sides = (side for s in source.steps for r in s.relations for side in (r.lhs, r.rhs))
        operands = (e.args[0] for side in sides for e in side.atoms(*NABLA, Partial))
        if not getattr(old, "depends", ()) and any(operand.has(old) for operand in operands):
            raise RejectedError(f"{source.name} takes {old} as constant, and {new} varies")
