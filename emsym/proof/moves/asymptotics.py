"""Moves that approximate. Each measures the order of what it leaves out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import sympy as sp

from emsym.algebra import Laplacian, Quantity, Relation, phi, position, r, theta
from emsym.algebra.asymptotics import (
    Scaling,
    approaches,
    expansion,
    limit_of,
    relative_order,
    remainder_order,
    signed_stand_ins,
    tends_to,
)
from emsym.algebra.constraints import bind
from emsym.algebra.coordinates import BASIS, SPACE
from emsym.algebra.dimensions import require_balanced
from emsym.algebra.relation import Op
from emsym.algebra.singularities import divisors_in
from emsym.algebra.stationary_phase import (
    errors_against_quadrature,
    falls_as_first_power,
    stationary_value,
)
from emsym.algebra.substitution import substituted
from emsym.algebra.vectors import NABLA
from emsym.physics import far_field, j, k
from emsym.proof.draft import Draft, Tidy
from emsym.proof.grounds import Grounds
from emsym.proof.hypotheses import Kind
from emsym.proof.moving import Moves, move, require_explicit_in
from emsym.proof.results import Evidence, RejectedError, Shadow
from emsym.proof.stages.series import approach, approximation
from emsym.proof.stages.stationary_phase import stationary_point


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


class AsymptoticMoves(Moves):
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
        draft = self._draft(why, equation)
        draft.sign()
        scaling = _scaling(equation.rhs, small, varying)
        kept = expansion(equation.rhs, scaling, order)
        return _approximated(draft, kept, scaling, order, tidy)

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
        draft = self._draft(why, equation)
        draft.sign()
        scaling = _scaling(equation.rhs, small, varying)
        form = sp.sympify(form, strict=True)
        return _approximated(draft, form, scaling, order, form)

    @move
    def dominant_balance(
        self, equation: Relation, *, small: Any, varying: Any = None, why: str, tidy: Tidy = None
    ) -> Relation:
        """Keep only the largest terms of an equation, which must then balance among themselves."""
        draft = self._draft(why, equation)
        draft.sign()
        scaling = _scaling(equation.residual, small, varying)
        regime = _regime(scaling)
        terms = [sp.Add.make_args(sp.expand_mul(side)) for side in (equation.lhs, equation.rhs)]
        orders = {term: relative_order(term, sp.S.One, scaling) for side in terms for term in side}
        lowest = min(order for order in orders.values() if order is not None)
        left, right = (sp.Add(*(t for t in side if orders[t] == lowest)) for side in terms)
        measured = remainder_order(equation.residual, left - right, scaling)
        if measured is None or measured <= 0:
            raise RejectedError("no term is small beside the others")
        draft.links.append(Evidence("asymptotic", measured))
        return draft.conclude(Relation(left, "≈", right), tidy, regime=regime)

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
        draft = self._draft(why, equation, *model)
        draft.sign()
        if term not in sp.Add.make_args(equation.rhs):
            raise RejectedError("that is not a term of the right side")
        values, _, _ = bind(model, set())
        part, whole = (substituted(expr, values) for expr in (term, equation.lhs))
        scaling = _scaling(part, small, varying)
        order = relative_order(part, whole, scaling)
        if order is None or order <= 0:
            raise RejectedError("the term is not small beside the left side")
        relation = Relation(equation.lhs, "≈", equation.rhs - term)
        draft.links.append(Evidence("asymptotic", order))
        return draft.record(relation, regime=_regime(scaling))[0]

    @move
    def limit(
        self, equation: Relation, variable: sp.Symbol, value: Any, *, why: str, tidy: Tidy = None
    ) -> Relation:
        """Let `variable` tend to `value` on the right side, from every side that its range allows.

        For a limit from one side, `assume` first that the variable lies on that side.
        """
        draft = self._draft(why, equation)
        draft.sign()
        value = sp.sympify(value, strict=True)
        require_explicit_in(draft, equation, variable)
        conditions = draft.rely_on_conditions(variable, equation.rhs)
        paths = approaches(variable, value, conditions)
        if not paths:
            raise RejectedError(f"{variable} cannot approach {value} within its range")
        signed = signed_stand_ins(conditions, but=variable)
        expr, written = equation.rhs.xreplace(signed), {v: k for k, v in signed.items()}
        found = limit_of(expr, variable, value, paths[0])
        for path in paths:
            if not tends_to(expr, variable, path, found):
                sides = "" if path is paths[0] else " from every side; `assume` on which it lies"
                raise RejectedError(
                    f"{equation.rhs} does not approach {found.xreplace(written)}{sides}"
                )
        found = found.xreplace(written)
        draft.show(approach, equation, variable, value)
        draft.release(equation, lambda grounds: _near(grounds, variable, value))
        # a/(a + b) tends to 0 with a, unless b is zero too.
        divisors = (d.xreplace({variable: value}) for d in divisors_in(equation.rhs))
        draft.divide_by(*(d for d in divisors if d.free_symbols and not value.is_infinite))
        raw, regime = Relation(equation.lhs, "→", found), (Relation(variable, "→", value),)
        return draft.conclude(raw, (equation.lhs, tidy), regime=regime)

    @move
    def far_field(self, target: Relation | sp.Expr, *, why: str, tidy: Tidy = None) -> Relation:
        """Apply ∇ → −jk r̂ to an expression, or to the right side of an equation.

        Fields that are not written out must be outgoing spherical waves.
        """
        inputs = [target] if isinstance(target, Relation) else []
        equation = inputs[0] if inputs else Relation(target, "=", target)
        draft = self._draft(why, *inputs)
        draft.sign()
        scaling = Scaling.of([1 / (k * r)], [k])
        orders = []
        for derivative in equation.rhs.atoms(*NABLA):
            fields = [
                q for q in derivative.free_symbols if set(SPACE) <= set(getattr(q, "depends", ()))
            ]
            exact = derivative.xreplace({q: _outgoing(q) for q in fields if q not in BASIS})
            for field in sorted(set(fields) - BASIS - {position}, key=str):
                draft.suppose(Relation(field, "∝", sp.exp(-j * k * r) / r), Kind.ASSUMPTION)
            size = k ** (2 if isinstance(exact, Laplacian) else 1) * exact.args[0]
            orders.append(relative_order(exact - far_field(exact), size, scaling))
        order = min((order for order in orders if order is not None), default=None)
        if order is None or order < 1:
            raise RejectedError("the rule needs ∇ acting on a wave that goes as exp(−jkr)")
        raw = Relation(equation.lhs, "≈", far_field(equation.rhs))
        draft.links.append(Evidence("asymptotic", order))
        return draft.conclude(raw, (equation.lhs, tidy), regime=_regime(scaling))

    @move
    def stationary_phase(
        self, equation: Relation, *point: Relation, large: sp.Expr, why: str, tidy: Tidy = None
    ) -> Relation:
        """Replace the double integral on the right by the contribution of a stationary point.

        `point` gives each variable's value there. The move confirms that the phase is stationary,
        and finds the signature of its Hessian. That no other point counts is listed as a choice.
        """
        draft = self._draft(why, equation, *point)
        draft.sign()
        integrals = list(equation.rhs.atoms(sp.Integral))
        place = {rule.lhs: rule.rhs for rule in point}
        if len(integrals) != 1 or set(integrals[0].variables) != set(place):
            raise RejectedError("the right side must hold one integral over just those variables")
        integral = integrals[0]
        scaling = _scaling(integral, 1 / large, None)
        conditions = draft.rely_on_conditions(integral)
        value = stationary_value(integral, place, conditions)
        errors = errors_against_quadrature(integral, value, place, scaling, conditions)
        if not all(map(falls_as_first_power, errors)):
            raise RejectedError(f"quadrature disagrees: the relative errors are {errors}")
        raw = Relation(equation.lhs, "≈", substituted(equation.rhs, {integral: value}))
        draft.links.append(Evidence("asymptotic", Fraction(1)))
        draft.show(stationary_point, integral, place)
        for rule in point:
            draft.suppose(rule, Kind.CHOICE)
        return draft.conclude(raw, tidy, regime=_regime(scaling))


def _approximated(
    draft: Draft, kept: sp.Expr, scaling: Scaling, order: int, tidy: Tidy
) -> Relation:
    (equation,) = draft.inputs
    regime = _regime(scaling)
    measured = remainder_order(equation.rhs, kept, scaling, draft.rely_on_conditions(equation.rhs))
    if measured is not None and measured <= order:
        raise RejectedError(
            f"the relative error is of order {measured}, but terms up to order {order} are kept"
        )
    draft.links += [] if measured is None else [Evidence("asymptotic", measured)]
    draft.show(approximation, equation, scaling, order)
    raw = Relation(equation.lhs, "≈", kept)
    relation = draft.conclude(raw, (equation.lhs, tidy), regime=regime, scaling=scaling)
    if equation.op is Op.EQUAL:
        draft.kernel.shadows[relation] = Shadow(equation.rhs, scaling)
    return relation


def _near(grounds: Grounds, variable: sp.Symbol, value: sp.Expr) -> Grounds:
    """A limit needs the line only near the point, so a divisor may vanish at the point itself."""
    kept = []
    for hypothesis in grounds.hypotheses:
        if hypothesis._is_binding and variable in hypothesis.symbols:
            there = hypothesis.residual.xreplace({variable: value})
            if hypothesis.op is Op.UNEQUAL and (there == 0 or there.has(sp.oo, -sp.oo, sp.nan)):
                continue
            stated = hypothesis.kind is Kind.ASSUMPTION and hypothesis.op is Op.EQUAL
            if stated and hypothesis.lhs == variable and hypothesis.rhs.is_number:
                raise RejectedError(f"the line holds only where {hypothesis}")
            if hypothesis.kind is Kind.REGIME and hypothesis.op is not Op.TENDS_TO:
                limit = hypothesis.map(lambda side: side.xreplace({variable: value}))
                small, large = (limit.lhs, limit.rhs)[:: 1 if limit.op is Op.MUCH_LESS else -1]
                if small.has(sp.zoo, sp.oo) or large == 0:
                    raise RejectedError(f"the limit leaves the regime {hypothesis}")
        kept.append(hypothesis)
    return replace(grounds, hypotheses=tuple(kept))


def _outgoing(field: Quantity) -> sp.Expr:
    pattern = field.like(f"{field.name}_pattern", "f", depends=(theta, phi))
    return pattern * sp.exp(-j * k * r) / r
