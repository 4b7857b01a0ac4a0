"""Moves of algebra: substitute, claim, and do the same to both sides."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import sympy as sp

from emsym.algebra import Cross, Dot, Relation
from emsym.algebra.components import in_frame
from emsym.algebra.coordinates import Frame, frame_for
from emsym.algebra.matrices import MatrixNode, as_expression
from emsym.algebra.relation import EQUALITIES, Op
from emsym.algebra.substitution import rewritten
from emsym.algebra.tidying import real_and_imaginary_parts, tidied
from emsym.algebra.vectors import is_vector, vector_terms
from emsym.proof.draft import Draft, Tidy
from emsym.proof.hypotheses import Kind
from emsym.proof.limits import require_no_infinite_factor
from emsym.proof.moving import Moves, both_sides, move, shadows_behind
from emsym.proof.recipes import Relations
from emsym.proof.results import Shadow
from emsym.proof.stages.calculus import unit_vectors
from emsym.proof.stages.simplifying import both_sides_of, comparison, real_denominator, substitution


class AlgebraMoves(Moves):
    @move
    def substitute(
        self, target: Relation, *rules: Relation, why: str, tidy: Tidy = None
    ) -> Relation:
        """Replace the left side of each rule by its right side, wherever it occurs in `target`."""
        draft = self._draft(why, target, *rules)
        if rules:
            draft.sign(*rules)
        sign = draft.sign() if target.op in EQUALITIES else target.op
        sides = draft.replaced([target.lhs, target.rhs], rules)
        draft.show(
            substitution, target, rules, Relation(draft.unworked[0], sign, draft.unworked[1])
        )
        require_no_infinite_factor(
            draft.grounds, *(r.rhs for r in draft.inputs if r.op is not Op.TENDS_TO)
        )
        shadow = _carried(draft, target, rules)
        return draft.conclude(Relation(sides[0], sign, sides[1]), tidy, shadow)

    @move
    def simplify(self, equation: Relation, *, why: str, tidy: Tidy = None) -> Relation:
        """Work out the vector operations and derivatives, and shorten both sides."""
        draft = self._draft(why, equation)
        if tidy is None and equation.map(draft.shortest) == equation:
            return equation
        return both_sides(draft, lambda side: side, tidy)

    @move
    def compute(self, expr: sp.Expr, *rules: Relation, why: str, tidy: Tidy = None) -> Relation:
        """Work out an expression with the rules put in, and state `expr = value`."""
        draft = self._draft(why, *rules)
        sign, start = draft.sign(), Relation(expr, "=", expr)
        draft.note(start.lhs)
        require_no_infinite_factor(draft.grounds, start.lhs)
        (value,) = draft.replaced([start.lhs], rules)
        draft.show(substitution, start, rules, Relation(expr, sign, draft.unworked[0]))
        shadow = _carried(draft, start, rules)
        return draft.conclude(Relation(expr, sign, value), (expr, tidy), shadow)

    @move
    def rewrite(self, equation: Relation, form: Any, *using: Relation, why: str) -> Relation:
        """Give the right side another form, which must be shown equal with the help of `using`."""
        draft, shadows = self._draft(why, equation, *using), self._kernel.shadows
        relation = Relation(equation.lhs, draft.sign(), form)
        draft.infer(relation.rhs, equation.rhs, "the new form", using)
        draft.show(comparison, (equation.rhs, relation.rhs), using)
        draft.record(relation)
        self._kernel.phrased.add(id(relation))
        if equation in shadows and not using:
            shadows[relation] = shadows[equation]
        return relation

    @move
    def deduce(self, lhs: Any, rhs: Any, *facts: Relation, why: str) -> Relation:
        """State an equation, which must be shown to follow from `facts`."""
        draft = self._draft(why, *facts)
        relation = Relation(lhs, draft.sign(), rhs)
        require_no_infinite_factor(draft.grounds, relation.lhs, relation.rhs)
        draft.infer(relation.lhs, relation.rhs, "the claim", facts)
        return draft.record(relation)[0]

    @move
    def satisfy(
        self, law: Relation, *solution: Relation, at: Mapping[Any, Any] | None = None, why: str
    ) -> Relation:
        """Show that a solution obeys a law, everywhere or `at` given values of coordinates."""
        draft = self._draft(why, law, *solution)
        relation = Relation(law.lhs, draft.sign(), law.rhs)
        place = [Relation(name, "=", value) for name, value in (at or {}).items()]
        draft.infer(law.lhs, law.rhs, "the law, for this solution,", [*solution, *place])
        draft.show(both_sides_of, law, solution)
        for pin in place:
            draft.suppose(pin, Kind.DOMAIN)
        return draft.record(relation, place=tuple(place))[0]

    @move
    def apply(
        self, operation: Callable[..., sp.Expr], *equations: Relation, why: str, tidy: Tidy = None
    ) -> Relation:
        """Do the same to both sides: `Curl`, `Div`, `conjugate`, `re`, or your own function."""
        return both_sides(self._draft(why, *equations), operation, tidy)

    @move
    def multiply(self, equation: Relation, factor: Any, *, why: str, tidy: Tidy = None) -> Relation:
        return both_sides(
            self._draft(why, equation), lambda side: side * as_expression(factor), tidy
        )

    @move
    def square(self, equation: Relation, *, why: str, tidy: Tidy = None) -> Relation:
        return both_sides(self._draft(why, equation), lambda side: side**2, tidy)

    @move
    def dot(self, vector: sp.Expr, equation: Relation, *, why: str, tidy: Tidy = None) -> Relation:
        return both_sides(self._draft(why, equation), lambda side: Dot(vector, side), tidy)

    @move
    def cross(
        self, vector: sp.Expr, equation: Relation, *, why: str, tidy: Tidy = None
    ) -> Relation:
        return both_sides(self._draft(why, equation), lambda side: Cross(vector, side), tidy)

    @move
    def add(self, *equations: Relation, why: str, tidy: Tidy = None) -> Relation:
        return both_sides(self._draft(why, *equations), lambda *sides: sp.Add(*sides), tidy)

    @move
    def subtract(
        self, first: Relation, second: Relation, *, why: str, tidy: Tidy = None
    ) -> Relation:
        return both_sides(self._draft(why, first, second), lambda a, b: a - b, tidy)

    @move
    def divide(self, first: Relation, second: Relation, *, why: str, tidy: Tidy = None) -> Relation:
        return both_sides(self._draft(why, first, second), lambda a, b: a / b, tidy)

    @move
    def real_and_imaginary(
        self, equation: Relation, *, why: str, tidy: Sequence[Tidy] = (None, None)
    ) -> Relations:
        """Split a complex equation into two real ones."""
        draft = self._draft(why, equation)
        sign, sides = draft.sign(), (equation.lhs, equation.rhs)
        draft.show(real_denominator, equation)
        parts = []
        for index, part in enumerate((sp.re, sp.im)):
            split = [real_and_imaginary_parts(side)[index] for side in sides]
            for side, found in zip(sides, split, strict=True):
                draft.require(found, part(side, evaluate=False), "the split")
            parts.append(draft.worked(Relation(split[0], sign, split[1]), tidy[index]))
            if known := self._kernel.shadows.get(equation):
                shadow = Shadow(part(known.exact, evaluate=False), known.scaling)
                draft.measure_again(parts[-1], shadow)
        return draft.record(*parts)

    @move
    def components(self, equation: Relation, *, why: str) -> Relations:
        """One scalar equation for each axis, or each entry of a matrix, that says something."""
        draft = self._draft(why, equation)
        sign, sides = draft.sign(), (equation.lhs, equation.rhs)
        draft.note(*sides)
        axes = frame_for(*sides).basis
        scalars = [Relation(Dot(u, sides[0]), sign, Dot(u, sides[1])) for u in axes]
        is_matrix = equation.residual.has(MatrixNode)
        parts = list(map(draft.worked, equation.entries() if is_matrix else scalars))
        return draft.record(
            *(
                part.map(lambda side: tidied(-side))
                if part.lhs.could_extract_minus_sign()
                else part
                for part in parts
                if part.lhs != part.rhs
            )
        )

    @move
    def in_frame(
        self, equation: Relation, frame: Frame, *, why: str, tidy: Tidy = None
    ) -> Relation:
        """Write the right side in the basis of `CARTESIAN`, `CYLINDRICAL` or `SPHERICAL`."""
        draft = self._draft(why, equation)
        draft.note(equation.rhs)
        if is_vector(equation.rhs):
            terms = vector_terms(equation.rhs).items()
            value = sp.Add(*(scale * in_frame(atom, frame) for atom, scale in terms))
        else:
            value = in_frame(equation.rhs, frame)
        draft.require(value, equation.rhs, "the change of frame")
        draft.show(unit_vectors, equation.rhs, frame.name)
        raw = Relation(equation.lhs, draft.sign(), value)
        return draft.conclude(raw, tidy, self._kernel.shadows.get(equation))


def _carried(draft: Draft, target: Relation, rules: Sequence[Relation]) -> Shadow | None:
    """The exact counterpart of a substitution that has one approximation in it."""
    if not (shadows := shadows_behind(draft)):
        return None
    scaling, known = shadows[0].scaling, draft.kernel.shadows
    if any(rule.lhs.has(symbol) for rule in rules for symbol, _ in scaling.powers):
        return None
    exact = known[target].exact if target in known else target.rhs
    for rule in (*rules, *rules):
        if target.lhs.has(rule.lhs) and rule.op is Op.APPROX and target.lhs != target.rhs:
            return None
        exact = rewritten(exact, rule.lhs, known[rule].exact if rule in known else rule.rhs)
    return Shadow(exact, scaling)
