"""Moves that give or solve an inequality."""

from __future__ import annotations

from itertools import islice
from typing import Any

import sympy as sp

from emsym.algebra import Relation
from emsym.algebra.constraints import pose
from emsym.algebra.equality import counterexample
from emsym.algebra.numeric import Evaluator
from emsym.algebra.relation import ORDERINGS, Op
from emsym.algebra.roots import is_never_zero, known_sign
from emsym.algebra.sampling import points
from emsym.algebra.solving import solution
from emsym.proof.ledger import Ledger, RejectedError, Tidy, move
from emsym.proof.results import Evidence

_TRIALS = 40
_REVERSED = {"<": ">", ">": "<", "≤": "≥", "≥": "≤", "≪": "≫", "≫": "≪"}


class InequalityMoves(Ledger):
    @move
    def bound(self, equation: Relation, sign: str, value: Any, *, why: str) -> Relation:
        """Show that the left side lies above or below `value`, from the sign of the right side."""
        self._sign(equation)
        claim = Relation(equation.lhs, sign, value)
        if claim.op not in (Op.LESS, Op.GREATER, Op.AT_MOST, Op.AT_LEAST):
            raise RejectedError("a bound has one of the signs <, >, <=, >=")
        point = counterexample(Relation(equation.rhs, claim.op, claim.rhs), self._conditions)
        if point is not None:
            raise RejectedError(f"the bound is false at {point}")
        gap = equation.rhs - claim.rhs
        forms = gap, sp.factor(gap)
        if ORDERINGS[claim.op] not in map(known_sign, forms):
            raise RejectedError("the bound could not be proved: the sign is not evident")
        strict = claim.op in (Op.LESS, Op.GREATER)
        if strict and not any(is_never_zero(form, self._conditions) for form in forms):
            raise RejectedError("the bound could not be proved: the two sides may be equal")
        self._record(why, [claim], [equation])
        return claim

    @move
    def edge(self, bound: Relation, name: sp.Symbol, *, why: str) -> Relation:
        """Give a name to the value at which a bound begins to hold."""
        self._require_inequality(bound)
        relation = Relation(self._fresh(name), "=", bound.rhs)
        self._record(why, [relation], [bound])
        return relation

    @move
    def solve_inequality(
        self, inequality: Relation, unknown: sp.Expr, *, why: str, tidy: Tidy = None
    ) -> Relation:
        """Turn a condition into a bound on `unknown`."""
        self._require_inequality(inequality)
        edge = Relation(inequality.lhs, "=", inequality.rhs)
        (value,) = solution([edge], [unknown], ())
        links: list[Evidence] = []
        solved = self._worked(Relation(unknown, "=", value), (unknown, tidy), links)
        links.append(self._require(edge.lhs, edge.rhs, "the edge, put back,", [solved]))
        ((old, new),) = pose(edge.residual, solved.residual, (), ()).pairs
        trials = (Evaluator(point) for point in islice(points([old, new], (), _TRIALS), _TRIALS))
        same = {at.real(old) * at.real(new) > 0 for at in trials}
        if len(same) != 1:
            raise RejectedError(f"the condition is not a simple bound on {unknown}")
        sign = inequality.op if same.pop() else _REVERSED[inequality.op]
        relation = Relation(unknown, sign, solved.rhs)
        self._record(why, [relation], [inequality], links)
        return relation

    def _require_inequality(self, relation: Relation) -> None:
        self._origin(relation)
        if relation.op not in ORDERINGS:
            raise RejectedError(f"an inequality is needed, and {relation} is none")
