"""Evaluate the integrals of a draft, and check each one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from emsym.algebra import Relation, decide
from emsym.algebra.consistency import can_hold, follows
from emsym.algebra.integrals import Evaluation, Search, integrated
from emsym.algebra.relation import Op
from emsym.algebra.tidying import tidied
from emsym.proof.draft import Draft
from emsym.proof.hypotheses import Kind
from emsym.proof.results import Evidence, RejectedError


@dataclass(frozen=True)
class Evaluated:
    value: sp.Expr
    search: Search
    #: Each integral over one variable that went into it, with the evidence for its value.
    parts: dict[Evaluation, Evidence]


def evaluated(draft: Draft, expr: sp.Expr, antiderivative: sp.Expr | None = None) -> Evaluated:
    search, bound = search_for(draft, expr, antiderivative)
    draft.rely_on_conditions(*expr.atoms(sp.Integral, sp.Sum))
    log: list[Evaluation] = []
    value = integrated(expr, log, search)
    parts = {use: _check(draft, use, search.conditions, bound) for use in dict.fromkeys(log)}
    draft.links += parts.values()
    return Evaluated(value, search, parts)


def search_for(
    draft: Draft, expr: sp.Expr, antiderivative: sp.Expr | None = None
) -> tuple[Search, set[sp.Symbol]]:
    """What may be assumed within the integrals, and the variables that only they have."""
    integrals = expr.atoms(sp.Integral, sp.Sum)
    # An inequality on x says nothing of the x that an integral runs through, only of its limits.
    bound = {variable for node in integrals for variable in node.variables} - {
        s for node in integrals for limit in node.limits for e in limit[1:] for s in e.free_symbols
    }
    conditions = [c for c in draft.conditions if c.symbols.isdisjoint(bound)]
    return Search(conditions, antiderivative), bound


def _check(
    draft: Draft, use: Evaluation, conditions: Sequence[Relation], bound: set[sp.Symbol]
) -> Evidence:
    demands, links = [], []
    for proviso in (p.map(tidied) for p in use.provisos):
        if proviso.op is Op.UNEQUAL:
            if proviso.symbols.isdisjoint(bound):
                draft.divide_by(proviso.residual)
        elif not follows(proviso, conditions):
            if not can_hold([proviso, *conditions]) or not proviso.symbols.isdisjoint(bound):
                fault = f"converges only if {proviso}" if proviso.symbols else "does not converge"
                raise RejectedError(f"{use.integral} {fault}")
            draft.suppose(proviso, Kind.CONDITION)
            demands.append(proviso)
    for case in ({}, *map(_where_it_is_one, use.value.atoms(sp.KroneckerDelta))):
        value, integral = use.value.xreplace(case), use.integral.xreplace(case)
        decision = decide(value, integral, assuming=[*conditions, *demands])
        # Exact algebra stands where quadrature does not converge, as on a slow oscillation.
        if decision.fails or not (decision.holds or use.is_exact):
            cause = (
                f"is false: {decision.witness}"
                if decision.fails
                else f"could not be checked: {decision.reason}"
            )
            raise RejectedError(f"the value {value} of {integral} {cause}")
        if not use.is_exact:
            links.append(Evidence.of(decision))
    return Evidence.weakest(links)


def _where_it_is_one(delta: sp.KroneckerDelta) -> dict[sp.Expr, sp.Expr]:
    """Samples seldom make two indices equal, so that case is tried by itself."""
    gap = delta.args[0] - delta.args[1]
    for index in sorted(gap.free_symbols, key=str, reverse=True):
        if (slope := gap.diff(index)) in (1, -1):
            return {index: sp.expand(index - gap / slope)}
    return {}
