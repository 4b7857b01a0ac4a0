"""The record of a derivation. Nothing enters it unchecked."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

import sympy as sp

from emsym.algebra import Relation, decide
from emsym.algebra.asymptotics import remainder_order
from emsym.algebra.components import UnsupportedError
from emsym.algebra.constraints import as_equation
from emsym.algebra.dimensions import require_balanced
from emsym.algebra.identities import worked_out
from emsym.algebra.numeric import NoValueError
from emsym.algebra.relation import EQUALITIES, Op
from emsym.algebra.roots import signs_settled
from emsym.algebra.tidying import tidied
from emsym.algebra.vectors import same_shape
from emsym.errors import EmsymError
from emsym.proof.results import DerivationError, Evidence, Result, Shadow, Step

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")
Owner = TypeVar("Owner", bound="Ledger")
#: A form that the author prefers: for the right side, or as (left, right).
Tidy = Any


class RejectedError(EmsymError):
    """Why a move does not hold. `move` adds which step it was."""


def move(
    method: Callable[Concatenate[Owner, Arguments], Value],
) -> Callable[Concatenate[Owner, Arguments], Value]:
    """Mark a method as a move, so that a failure in it names the step."""

    @wraps(method)
    def named(self: Owner, /, *args: Arguments.args, **options: Arguments.kwargs) -> Value:
        self._move = method.__name__
        try:
            return method(self, *args, **options)
        except DerivationError:
            raise
        except (EmsymError, NoValueError) as error:
            why = f" ({options['why']})" if options.get("why") else ""
            step = f"step {len(self._steps) + 1}, {method.__name__}{why}"
            raise DerivationError(f"{self._name}: {step}: {error}") from error

    return named


class Ledger:
    def __init__(self, name: str, derive: Callable[[Any], Result]) -> None:
        self._name, self._derive = name, derive
        self._move = ""
        self._steps: list[Step] = []
        #: By identity, since two steps may reach the same relation by different routes.
        self._origins: dict[int, Step] = {}
        self._shadows: dict[Relation, Shadow] = {}
        self._assumed: list[Relation] = []
        #: The inequalities in force.
        self._conditions: list[Relation] = []

    def _record(
        self,
        why: str,
        relations: Sequence[Relation],
        inputs: Iterable[Relation] = (),
        evidence: Iterable[Evidence] | Evidence = (),
        **details: Any,
    ) -> None:
        for relation in relations:
            same_shape(relation.lhs, relation.rhs)
            require_balanced(relation)
        details["needs"] = tuple(inputs)
        sources = tuple(dict.fromkeys(map(self._origin, details["needs"])))
        if not isinstance(evidence, Evidence):
            evidence = Evidence.weakest(evidence)
        number = len(self._steps) + 1
        step = Step(number, self._move, why, tuple(relations), sources, evidence, **details)
        self._steps.append(step)
        self._origins.update(dict.fromkeys(map(id, relations), step))

    def _origin(self, relation: Relation) -> Step:
        if id(relation) not in self._origins:
            raise RejectedError(
                f"{getattr(relation, 'name', relation)} is not a step of this derivation; "
                "bring a premise in with `use`, or declare it with `assume`"
            )
        return self._origins[id(relation)]

    def _fresh(self, name: sp.Expr) -> sp.Symbol:
        """A name may be given only to something new, or naming would be assuming."""
        if not name.is_Symbol:
            raise RejectedError("only a quantity can be a name; use `assume` for a condition")
        if any(
            name in relation.free_symbols for step in self._steps for relation in step.relations
        ):
            raise RejectedError(f"{name} is already in use; use `assume` to give it a value")
        return name

    def _sign(self, *equations: Relation) -> Op:
        """The sign of what follows from these equations."""
        for equation in equations:
            self._origin(equation)
            if equation.op not in EQUALITIES:
                raise RejectedError(f"an equation is needed, and {equation} is none")
        signs = {equation.op for equation in equations}
        return next((op for op in (Op.APPROX, Op.TENDS_TO) if op in signs), Op.EQUAL)

    def _require(
        self, lhs: sp.Expr, rhs: sp.Expr, what: str, given: Sequence[Relation] = ()
    ) -> Evidence:
        conditions = [c for c in self._conditions if not as_equation(c)]
        decision = decide(lhs, rhs, assuming=conditions, given=given)
        if decision.fails:
            raise RejectedError(f"{what} is false: {decision.witness}")
        if not decision.holds:
            raise RejectedError(f"{what} could not be checked: {decision.reason}")
        return Evidence.of(decision)

    def _worked(self, raw: Relation, tidy: Tidy, links: list[Evidence]) -> Relation:
        """Work out and shorten both sides by identities, and check that in components."""
        chosen = tidy if isinstance(tidy, tuple) else (None, tidy)
        sides = []
        for side, form in zip((raw.lhs, raw.rhs), chosen, strict=True):
            short = self._shortest(side) if form is None else sp.sympify(form, strict=True)
            what = "the simplification" if form is None else "the tidy form"
            links.append(self._require(short, side, what))
            sides.append(short)
        return Relation(sides[0], raw.op, sides[1])

    def _shortest(self, expr: sp.Expr) -> sp.Expr:
        return tidied(signs_settled(tidied(worked_out(expr)), self._conditions))

    def _conclude(
        self,
        why: str,
        raw: Relation,
        inputs: Sequence[Relation],
        tidy: Tidy = None,
        links: Iterable[Evidence] = (),
        shadow: Shadow | None = None,
        **details: Any,
    ) -> Relation:
        """Record a relation that follows from `inputs` by construction, once it is worked out."""
        checked = list(links)
        relation = self._worked(raw, tidy, checked)
        if shadow:
            checked.append(self._remeasured(relation, shadow))
        self._record(why, [relation], inputs, checked, **details)
        return relation

    def _remeasured(self, relation: Relation, shadow: Shadow) -> Evidence:
        """Cancellation can leave an approximation with nothing but its own error."""
        try:
            order = remainder_order(shadow.exact, relation.rhs, shadow.scaling, self._conditions)
        except UnsupportedError:
            return Evidence()
        if order is not None and order <= 0:
            raise RejectedError("the terms that were dropped earlier are not small here")
        self._shadows[relation] = shadow
        return Evidence() if order is None else Evidence("asymptotic", order)
