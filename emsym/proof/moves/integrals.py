"""Moves of integral calculus: evaluate, average, change variables, invert a transform."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy as sp

from emsym.algebra import Relation, t
from emsym.algebra.identities import worked_out
from emsym.algebra.integrals import Evaluation
from emsym.algebra.matrices import as_expression
from emsym.algebra.regions import REGIONS
from emsym.algebra.spans import Span, Sweep
from emsym.algebra.transforms import change_of_variables, fourier_inverse, require_no_cut_off
from emsym.physics import omega
from emsym.proof.draft import Tidy
from emsym.proof.integrating import evaluated
from emsym.proof.moving import Moves, move, name_value
from emsym.proof.results import RejectedError
from emsym.proof.stages.calculus import jacobian
from emsym.proof.stages.integrals import averaging, evaluation, splitting


class IntegralMoves(Moves):
    @move
    def integrate(
        self, equation: Relation, *, antiderivative: Any = None, why: str, tidy: Tidy = None
    ) -> Relation:
        """Evaluate the integrals and sums in an equation. Quadrature checks each.

        Where emsym finds no antiderivative, give one. It must differentiate back to the integrand,
        and be continuous over the range.
        """
        draft = self._draft(why, equation)
        sign = draft.sign()
        offered = None if antiderivative is None else sp.sympify(antiderivative, strict=True)

        def value_of(side: sp.Expr) -> sp.Expr:
            found = evaluated(draft, side, offered)
            if found.parts:
                draft.show(splitting, side, found.search, list(found.parts), found.value)
            for part, evidence in found.parts.items():
                draft.show(evaluation, part, evidence)
            return found.value

        left, right = equation.lhs, value_of(equation.rhs)
        if right == worked_out(equation.rhs) or not equation.rhs.has(sp.Integral, sp.Sum, *REGIONS):
            left = value_of(left)
        if (left, right) == (equation.lhs, equation.rhs):
            raise RejectedError(f"{equation} has no integral of known functions to evaluate")
        forms = tidy if isinstance(tidy, tuple) or left != equation.lhs else (left, tidy)
        return draft.conclude(Relation(left, sign, right), forms)

    @move
    def average(
        self, equation: Relation, mean: sp.Symbol | None = None, *, why: str, tidy: Tidy = None
    ) -> Relation:
        """Average both sides over one period. `mean` is a name for the left side's average."""
        draft = self._draft(why, equation)
        sign, period = draft.sign(), 2 * sp.pi / omega
        draft.vary(equation, Sweep(equation.residual, (t,), Span(((t, sp.S.Zero, period),))))

        parts: list[Evaluation] = []

        def averaged(side: sp.Expr) -> sp.Expr:
            found = evaluated(draft, sp.Integral(side, (t, 0, period)))
            parts.extend(found.parts)
            value = found.value / period
            if value.has(sp.Integral):
                raise RejectedError("put in how the fields vary with time before averaging")
            return value

        left = averaged(equation.lhs) if mean is None else self._kernel.fresh(mean)
        relation = draft.worked(Relation(left, sign, averaged(equation.rhs)), tidy)
        draft.show(averaging, parts)
        if mean is not None:
            name_value(draft, Relation(mean, "=", relation.rhs))
        return draft.record(relation)[0]

    @move
    def change_variables(
        self,
        equation: Relation,
        substitutions: Sequence[Relation],
        limits: Sequence[tuple[sp.Symbol, Any, Any]],
        *,
        why: str,
        tidy: Tidy = None,
    ) -> Relation:
        """Rewrite the integral on the right in new variables, with the Jacobian.

        `substitutions` give the old variables, and functions of them, through those in `limits`.
        """
        draft = self._draft(why, equation, *substitutions)
        sign = draft.sign()
        integrals = equation.rhs.atoms(sp.Integral)
        old = {rule.lhs: rule.rhs for rule in substitutions}
        matching = [integral for integral in integrals if set(integral.variables) <= set(old)]
        if len(matching) != 1:
            raise RejectedError("the right side must hold one integral over just those variables")
        ranges = [sp.Tuple(*map(as_expression, limit)) for limit in limits]
        ends = (end for limit in (*ranges, *matching[0].limits) for end in limit[1:])
        conditions = draft.rely_on_conditions(*ends, *old.values())
        changed, tests = change_of_variables(matching[0], old, ranges, conditions)
        for test in tests:
            how = "tried on a Gaussian" if test[0].has(sp.Integral) else "at its limits"
            draft.require(*test, f"the change of variables, {how},")
        require_no_cut_off(matching[0], old, ranges)
        draft.show(jacobian, {v: old[v] for v in matching[0].variables}, [r[0] for r in ranges])
        raw = Relation(equation.lhs, sign, equation.rhs.xreplace({matching[0]: changed}))
        return draft.conclude(raw, tidy)

    @move
    def invert_fourier(
        self,
        equation: Relation,
        spectrum: sp.Symbol,
        *variables: sp.Symbol,
        why: str,
        tidy: Tidy = None,
    ) -> Relation:
        """Solve for the function under a Fourier integral; `variables` are the left side's."""
        draft = self._draft(why, equation)
        everywhere = Span(tuple((variable, -sp.oo, sp.oo) for variable in variables))
        draft.vary(equation, Sweep(equation.residual, variables, everywhere))
        value, test = fourier_inverse(equation.lhs, equation.rhs, spectrum, variables)
        draft.require(*test, "the inversion, tried on a Gaussian,")
        return draft.conclude(Relation(spectrum, draft.sign(), value), tidy)
