"""Moves that give or solve an inequality."""

from __future__ import annotations

from itertools import islice
from typing import Any

import sympy as sp

from emsym.algebra import Relation
from emsym.algebra.consistency import can_hold
from emsym.algebra.constraints import pose
from emsym.algebra.equality import counterexample
from emsym.algebra.factoring import factor_in_time
from emsym.algebra.numeric import Evaluator
from emsym.algebra.relation import ORDERINGS, Op
from emsym.algebra.roots import is_never_zero, known_sign
from emsym.algebra.sampling import points
from emsym.algebra.solving import solution_set
from emsym.proof.draft import Tidy
from emsym.proof.moving import Moves, move, name_value
from emsym.proof.results import Evidence, RejectedError

_TRIALS = 40
_REVERSED = {"<": ">", ">": "<", "≤": "≥", "≥": "≤", "≪": "≫", "≫": "≪"}


class InequalityMoves(Moves):
    @move
    def bound(self, equation: Relation, sign: str, value: Any, *, why: str) -> Relation:
        """Show that the left side lies above or below `value`, from the sign of the right side."""
        draft = self._draft(why, equation)
        draft.sign()
        claim = Relation(equation.lhs, sign, value)
        if claim.op not in (Op.LESS, Op.GREATER, Op.AT_MOST, Op.AT_LEAST):
            raise RejectedError("a bound has one of the signs <, >, <=, >=")
        gap = equation.rhs - claim.rhs
        conditions = draft.rely_on_conditions(gap)
        point = counterexample(Relation(equation.rhs, claim.op, claim.rhs), conditions)
        if point is not None:
            raise RejectedError(f"the bound is false at {point}")
        forms = gap, factor_in_time(gap)
        if ORDERINGS[claim.op] not in map(known_sign, forms):
            raise RejectedError("the bound could not be proved: the sign is not evident")
        if claim.op in (Op.LESS, Op.GREATER):
            if not any(is_never_zero(form, conditions) for form in forms):
                raise RejectedError("the bound could not be proved: the two sides may be equal")
            draft.divide_by(forms[1])
        return draft.record(claim)[0]

    @move
    def edge(self, bound: Relation, name: sp.Symbol, *, why: str) -> Relation:
        """Give a name to the value at which a bound begins to hold."""
        draft = self._draft(why, bound)
        _require_inequality(bound)
        relation = Relation(self._kernel.fresh(name), "=", bound.rhs)
        name_value(draft, relation)
        return draft.record(relation)[0]

    @move
    def solve_inequality(
        self, inequality: Relation, unknown: sp.Expr, *, why: str, tidy: Tidy = None
    ) -> Relation:
        """Turn a condition into a bound on `unknown`."""
        draft = self._draft(why, inequality)
        _require_inequality(inequality)
        edge = Relation(inequality.lhs, "=", inequality.rhs)
        found = solution_set([edge], [unknown], ())
        if not found.is_single:
            raise RejectedError(
                f"the condition is no simple bound on {unknown}: its edges are {found}"
            )
        draft.divide_by(*found.divisors)
        solved = draft.worked(Relation(unknown, "=", found.rows[0][0]), (unknown, tidy))
        draft.require(edge.lhs, edge.rhs, "the edge, put back,", [solved])
        ((old, new),) = pose(edge.residual, solved.residual, (), ()).pairs
        trials = (Evaluator(point) for point in islice(points([old, new], (), _TRIALS), _TRIALS))
        same = {at.real(old) * at.real(new) > 0 for at in trials}
        direction = 1 if True in same else -1
        if len(same) != 1 or can_hold([Relation(direction * old * new, "<", 0)]):
            raise RejectedError(f"the condition is not a simple bound on {unknown}")
        if known_sign(factor_in_time(old / new)) != direction:
            draft.links.append(Evidence("numeric", digits=Evaluator({}).digits))
        sign = inequality.op if direction == 1 else _REVERSED[inequality.op]
        return draft.record(Relation(unknown, sign, solved.rhs))[0]


def _require_inequality(relation: Relation) -> None:
    if relation.op not in ORDERINGS:
        raise RejectedError(f"an inequality is needed, and {relation} is none")
