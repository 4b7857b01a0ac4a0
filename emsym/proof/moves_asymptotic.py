"""Moves that approximate. Each measures the order of what it leaves out."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import sympy as sp

from emsym.algebra import Laplacian, Quantity, Relation, phi, r, theta
from emsym.algebra.asymptotics import (
    Scaling,
    expansion,
    limit_of,
    relative_order,
    remainder_order,
    tends_to,
)
from emsym.algebra.constraints import bind
from emsym.algebra.coordinates import BASIS, SPACE
from emsym.algebra.dimensions import require_balanced
from emsym.algebra.stationary_phase import (
    errors_against_quadrature,
    falls_as_first_power,
    stationary_value,
)
from emsym.algebra.substitution import substituted
from emsym.algebra.vectors import NABLA
from emsym.physics import far_field, j, k
from emsym.proof.ledger import Ledger, RejectedError, Tidy, move
from emsym.proof.results import Evidence, Shadow


def _regime(scaling: Scaling) -> tuple[Relation, ...]:
    for small in scaling.small:
        require_balanced(Relation(small, "≪", 1))
    return tuple(
        Relation(1 / small, "≫", 1) if sp.numer(small) == 1 else Relation(small, "≪", 1)
        for small in scaling.small
    )


def _scaling(expr: sp.Expr, small: Any, varying: Any) -> Scaling:
    parameters = list(small) if isinstance(small, Sequence) else [small]
    if varying is not None:
        return Scaling.of(parameters, varying if isinstance(varying, Sequence) else [varying])
    # A distance is the natural thing to vary; otherwise, what the parameter is proportional to.
    above = set().union(*(sp.numer(p).free_symbols for p in parameters))
    shared = expr.free_symbols & set().union(*(p.free_symbols for p in parameters))
    return Scaling.of(parameters, sorted(shared, key=lambda s: (s != r, s not in above, s.name)))


class AsymptoticMoves(Ledger):
    @move
    def expand(
        self,
        equation: Relation,
        *,
        small: Any,
        order: int = 0,
        varying: Any = None,
        why: str,
        tidy: Tidy = None,
    ) -> Relation:
        """Keep the leading term of the right side, and the corrections up to `order`.

        `small` is a pure number, or several that shrink together. `varying` names the quantities
        through which they shrink, where that matters.
        """
        self._sign(equation)
        scaling = _scaling(equation.rhs, small, varying)
        kept = expansion(equation.rhs, scaling, order)
        return self._approximated(equation, kept, scaling, order, why, tidy)

    @move
    def approximate(
        self,
        equation: Relation,
        form: Any,
        *,
        small: Any,
        order: int = 0,
        varying: Any = None,
        why: str,
    ) -> Relation:
        """Replace the right side by `form`, whose relative error must fall faster than `order`."""
        self._sign(equation)
        scaling = _scaling(equation.rhs, small, varying)
        form = sp.sympify(form, strict=True)
        return self._approximated(equation, form, scaling, order, why, form)

    def _approximated(
        self, equation: Relation, kept: sp.Expr, scaling: Scaling, order: int, why: str, tidy: Tidy
    ) -> Relation:
        regime = _regime(scaling)
        measured = remainder_order(equation.rhs, kept, scaling, self._conditions)
        if measured is not None and measured <= order:
            raise RejectedError(
                f"the relative error is of order {measured}, but terms up to order {order} are kept"
            )
        links = [] if measured is None else [Evidence("asymptotic", measured)]
        raw = Relation(equation.lhs, "≈", kept)
        relation = self._conclude(
            why, raw, [equation], (equation.lhs, tidy), links, regime=regime, scaling=scaling
        )
        if equation.op == "=":
            self._shadows[relation] = Shadow(equation.rhs, scaling)
        return relation

    @move
    def dominant_balance(
        self, equation: Relation, *, small: Any, varying: Any = None, why: str, tidy: Tidy = None
    ) -> Relation:
        """Keep only the largest terms of an equation, which must then balance among themselves."""
        self._sign(equation)
        scaling = _scaling(equation.residual, small, varying)
        regime = _regime(scaling)
        terms = [sp.Add.make_args(sp.expand_mul(side)) for side in (equation.lhs, equation.rhs)]
        orders = {term: relative_order(term, sp.S.One, scaling) for side in terms for term in side}
        lowest = min(order for order in orders.values() if order is not None)
        left, right = (sp.Add(*(t for t in side if orders[t] == lowest)) for side in terms)
        measured = remainder_order(equation.residual, left - right, scaling)
        if measured is None or measured <= 0:
            raise RejectedError("no term is small beside the others")
        links = [Evidence("asymptotic", measured)]
        raw = Relation(left, "≈", right)
        return self._conclude(why, raw, [equation], tidy, links, regime=regime)

    @move
    def neglect(
        self,
        equation: Relation,
        term: sp.Expr,
        *model: Relation,
        small: Any,
        varying: Any = None,
        why: str,
    ) -> Relation:
        """Drop a term of the right side, which must be small beside the left for these fields."""
        self._sign(equation, *model)
        if term not in sp.Add.make_args(equation.rhs):
            raise RejectedError("that is not a term of the right side")
        values, _, _ = bind(model, set())
        part, whole = (substituted(expr, values) for expr in (term, equation.lhs))
        scaling = _scaling(part, small, varying)
        order = relative_order(part, whole, scaling)
        if order is None or order <= 0:
            raise RejectedError("the term is not small beside the left side")
        relation = Relation(equation.lhs, "≈", equation.rhs - term)
        links = [Evidence("asymptotic", order)]
        self._record(why, [relation], [equation, *model], links, regime=_regime(scaling))
        return relation

    @move
    def limit(
        self, equation: Relation, variable: sp.Symbol, value: Any, *, why: str, tidy: Tidy = None
    ) -> Relation:
        """Let `variable` tend to `value` on the right side."""
        self._sign(equation)
        value = sp.sympify(value, strict=True)
        found = limit_of(equation.rhs, variable, value)
        if not tends_to(equation.rhs, variable, value, found):
            raise RejectedError("the formula does not approach that value")
        raw, regime = Relation(equation.lhs, "→", found), (Relation(variable, "→", value),)
        return self._conclude(why, raw, [equation], (equation.lhs, tidy), regime=regime)

    @move
    def far_field(self, target: Relation | sp.Expr, *, why: str, tidy: Tidy = None) -> Relation:
        """Apply ∇ → −jk r̂ to an expression, or to the right side of an equation.

        Fields that are not written out must be outgoing spherical waves.
        """
        inputs = [target] if isinstance(target, Relation) else []
        equation = inputs[0] if inputs else Relation(target, "=", target)
        self._sign(*inputs)
        scaling = Scaling.of([1 / (k * r)], [k])
        orders = []
        for derivative in equation.rhs.atoms(*NABLA):
            fields = [
                q for q in derivative.free_symbols if set(SPACE) <= set(getattr(q, "depends", ()))
            ]
            exact = derivative.xreplace({q: _outgoing(q) for q in fields if q not in BASIS})
            size = k ** (2 if isinstance(exact, Laplacian) else 1) * exact.args[0]
            orders.append(relative_order(exact - far_field(exact), size, scaling))
        order = min((order for order in orders if order is not None), default=None)
        if order is None or order < 1:
            raise RejectedError("the rule needs ∇ acting on a wave that goes as exp(−jkr)")
        raw = Relation(equation.lhs, "≈", far_field(equation.rhs))
        links = [Evidence("asymptotic", order)]
        forms = (equation.lhs, tidy)
        return self._conclude(why, raw, inputs, forms, links, regime=_regime(scaling))

    @move
    def stationary_phase(
        self, equation: Relation, *point: Relation, large: sp.Expr, why: str, tidy: Tidy = None
    ) -> Relation:
        """Replace the double integral on the right by the contribution of a stationary point.

        `point` gives each variable's value there. The move confirms that the phase is stationary,
        and finds the signature of its Hessian. That no other point counts is the author's claim.
        """
        self._sign(equation, *point)
        integrals = list(equation.rhs.atoms(sp.Integral))
        place = {rule.lhs: rule.rhs for rule in point}
        if len(integrals) != 1 or set(integrals[0].variables) != set(place):
            raise RejectedError("the right side must hold one integral over just those variables")
        integral = integrals[0]
        scaling = _scaling(integral, 1 / large, None)
        value = stationary_value(integral, place, self._conditions)
        errors = errors_against_quadrature(integral, value, place, scaling, self._conditions)
        if not all(map(falls_as_first_power, errors)):
            raise RejectedError(f"quadrature disagrees: the relative errors are {errors}")
        raw = Relation(equation.lhs, "≈", substituted(equation.rhs, {integral: value}))
        links = [Evidence("asymptotic", Fraction(1))]
        return self._conclude(why, raw, [equation, *point], tidy, links, regime=_regime(scaling))


def _outgoing(field: Quantity) -> sp.Expr:
    pattern = field.like(f"{field.name}_pattern", "f", depends=(theta, phi))
    return pattern * sp.exp(-j * k * r) / r
