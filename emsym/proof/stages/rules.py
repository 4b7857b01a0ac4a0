"""The equations that a move puts in, for the stages to put in again, one part at a time."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import sympy as sp

from emsym.algebra import (
    Relation,
)
from emsym.algebra.coordinates import (
    is_function,
    varies_in_space,
)
from emsym.algebra.identities import worked_out
from emsym.algebra.relation import Op
from emsym.algebra.substitution import exposing, rewritten
from emsym.algebra.vectors import is_vector


@dataclass(frozen=True)
class Rules:
    lines: Sequence[Relation]

    def put_in(self, expr: sp.Expr) -> sp.Expr:
        rules = list(self.lines)
        for _ in self.lines:
            before = expr
            for rule in rules:
                expr = rewritten(exposing(expr, rule.lhs), rule.lhs, rule.rhs)
            if expr == before:
                break
            rules = [rule for rule in rules if not rule.rhs.has(rule.lhs)]
        return expr

    def value(self, expr: sp.Expr) -> sp.Expr:
        return worked_out(self.put_in(expr))

    def for_fields(self) -> Rules:
        """Without those that only rename a constant, which can wait until later."""

        def renames(line: Relation) -> bool:
            steady = not any(map(varies_in_space, (line.lhs, line.rhs))) and not is_vector(line.lhs)
            return (
                steady and bool(line.lhs.is_Symbol) and not is_function(line.lhs) and line.rhs != 0
            )

        return Rules([line for line in self.lines if not renames(line)])

    @property
    def sign(self) -> Op:
        return Op.EQUAL if all(line.op is Op.EQUAL for line in self.lines) else Op.APPROX
