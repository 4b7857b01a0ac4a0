"""Moves of algebra: substitute, do the same to both sides, solve."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import sympy as sp

from emsym.algebra import Cross, DecayingRoot, Dot, Relation
from emsym.algebra.components import in_frame
from emsym.algebra.coordinates import Frame, frame_for
from emsym.algebra.identities import worked_out
from emsym.algebra.relation import EQUALITIES, Op
from emsym.algebra.solving import solution
from emsym.algebra.substitution import rewritten, substituted
from emsym.algebra.tidying import real_and_imaginary_parts, tidied
from emsym.algebra.vectors import is_vector, vector_terms
from emsym.proof.ledger import Ledger, RejectedError, Tidy, move
from emsym.proof.recipes import Relations
from emsym.proof.results import Evidence, Shadow

_MOST_ROUNDS = 8


class AlgebraMoves(Ledger):
    @move
    def substitute(
        self, target: Relation, *rules: Relation, why: str, tidy: Tidy = None
    ) -> Relation:
        """Replace the left side of each rule by its right side, wherever it occurs in `target`."""
        self._origin(target)
        sign = self._sign(target, *rules) if target.op in EQUALITIES else target.op
        links: list[Evidence] = []
        sides = self._replaced([target.lhs, target.rhs], rules, links)
        raw = Relation(sides[0], sign, sides[1])
        return self._conclude(why, raw, [target, *rules], tidy, links, self._carried(target, rules))

    @move
    def simplify(self, equation: Relation, *, why: str, tidy: Tidy = None) -> Relation:
        """Work out the vector operations and derivatives, and shorten both sides."""
        self._origin(equation)
        if tidy is None and equation.map(self._shortest) == equation:
            return equation
        return self._both_sides(lambda side: side, [equation], why, tidy)

    @move
    def compute(self, expr: sp.Expr, *rules: Relation, why: str, tidy: Tidy = None) -> Relation:
        """Work out an expression with the rules put in, and state `expr = value`."""
        links: list[Evidence] = []
        (value,) = self._replaced([expr], rules, links)
        start = Relation(expr, "=", expr)
        raw = Relation(expr, self._sign(*rules), value)
        return self._conclude(why, raw, rules, (expr, tidy), links, self._carried(start, rules))

    def _replaced(
        self, sides: list[sp.Expr], rules: Sequence[Relation], links: list[Evidence]
    ) -> list[sp.Expr]:
        """Alternate between replacing and working out, since each opens the way for the other."""
        self._sign(*rules)
        unused = list(rules)
        for _ in range(_MOST_ROUNDS):
            before = sides
            for rule in rules:
                if rule not in unused and rule.rhs.has(rule.lhs):
                    continue
                after = [rewritten(side, rule.lhs, rule.rhs) for side in sides]
                if after != sides and rule in unused:
                    unused.remove(rule)
                sides = after
            worked = [worked_out(side) for side in sides]
            links += [
                self._require(a, b, "an identity") for a, b in zip(worked, sides, strict=True)
            ]
            sides = worked
            if sides == before:
                break
        else:
            raise RejectedError("the rules lead round in a circle")
        if unused:
            raise RejectedError(f"{unused[0].lhs} does not occur, so it cannot be replaced")
        return sides

    def _carried(self, target: Relation, rules: Sequence[Relation]) -> Shadow | None:
        """The exact counterpart of a substitution that has one approximation in it."""
        approximate = [r for r in (target, *rules) if r.op is Op.APPROX]
        shadows = [self._shadows[r] for r in approximate if r in self._shadows]
        if len(shadows) < len(approximate) or len({s.scaling for s in shadows}) != 1:
            return None
        scaling = shadows[0].scaling
        if any(rule.lhs.has(symbol) for rule in rules for symbol, _ in scaling.powers):
            return None
        exact = self._shadows[target].exact if target in self._shadows else target.rhs
        for rule in (*rules, *rules):
            if target.lhs.has(rule.lhs) and rule.op is Op.APPROX and target.lhs != target.rhs:
                return None
            value = self._shadows[rule].exact if rule in self._shadows else rule.rhs
            exact = rewritten(exact, rule.lhs, value)
        return Shadow(exact, scaling)

    @move
    def rewrite(self, equation: Relation, form: Any, *using: Relation, why: str) -> Relation:
        """Give the right side another form, which must be shown equal with the help of `using`."""
        relation = Relation(equation.lhs, self._sign(equation, *using), form)
        evidence = self._require(relation.rhs, equation.rhs, "the new form", using)
        self._record(why, [relation], [equation, *using], [evidence])
        if equation in self._shadows and not using:
            self._shadows[relation] = self._shadows[equation]
        return relation

    @move
    def deduce(self, lhs: Any, rhs: Any, *facts: Relation, why: str) -> Relation:
        """State an equation, which must be shown to follow from `facts`."""
        relation = Relation(lhs, self._sign(*facts), rhs)
        evidence = self._require(relation.lhs, relation.rhs, "the claim", facts)
        self._record(why, [relation], facts, [evidence])
        return relation

    @move
    def satisfy(
        self, law: Relation, *solution: Relation, at: Mapping[Any, Any] | None = None, why: str
    ) -> Relation:
        """Show that a solution obeys a law, everywhere or `at` given values of coordinates."""
        sign = self._sign(law, *solution)
        place = [Relation(name, "=", value) for name, value in (at or {}).items()]
        evidence = self._require(
            law.lhs, law.rhs, "the law, for this solution,", [*solution, *place]
        )
        relation = Relation(law.lhs, sign, law.rhs)
        self._record(why, [relation], [law, *solution], [evidence], place=tuple(place))
        return relation

    def _both_sides(
        self, operation: Callable[..., sp.Expr], equations: Sequence[Relation], why: str, tidy: Tidy
    ) -> Relation:
        sign = self._sign(*equations)
        left, right = [e.lhs for e in equations], [e.rhs for e in equations]
        shadow = None
        if len(equations) == 1 and (known := self._shadows.get(equations[0])):
            shadow = Shadow(operation(known.exact), known.scaling)
        raw = Relation(operation(*left), sign, operation(*right))
        return self._conclude(why, raw, equations, tidy, shadow=shadow)

    @move
    def apply(
        self, operation: Callable[..., sp.Expr], *equations: Relation, why: str, tidy: Tidy = None
    ) -> Relation:
        """Do the same to both sides: `Curl`, `Div`, `conjugate`, `re`, or your own function."""
        return self._both_sides(operation, equations, why, tidy)

    @move
    def multiply(self, equation: Relation, factor: Any, *, why: str, tidy: Tidy = None) -> Relation:
        return self._both_sides(lambda side: side * factor, [equation], why, tidy)

    @move
    def square(self, equation: Relation, *, why: str, tidy: Tidy = None) -> Relation:
        return self._both_sides(lambda side: side**2, [equation], why, tidy)

    @move
    def dot(self, vector: sp.Expr, equation: Relation, *, why: str, tidy: Tidy = None) -> Relation:
        return self._both_sides(lambda side: Dot(vector, side), [equation], why, tidy)

    @move
    def cross(
        self, vector: sp.Expr, equation: Relation, *, why: str, tidy: Tidy = None
    ) -> Relation:
        return self._both_sides(lambda side: Cross(vector, side), [equation], why, tidy)

    @move
    def add(self, *equations: Relation, why: str, tidy: Tidy = None) -> Relation:
        return self._both_sides(sp.Add, equations, why, tidy)

    @move
    def subtract(
        self, first: Relation, second: Relation, *, why: str, tidy: Tidy = None
    ) -> Relation:
        return self._both_sides(lambda a, b: a - b, [first, second], why, tidy)

    @move
    def divide(self, first: Relation, second: Relation, *, why: str, tidy: Tidy = None) -> Relation:
        return self._both_sides(lambda a, b: a / b, [first, second], why, tidy)

    @move
    def real_and_imaginary(
        self, equation: Relation, *, why: str, tidy: Sequence[Tidy] = (None, None)
    ) -> Relations:
        """Split a complex equation into two real ones."""
        sign = self._sign(equation)
        links: list[Evidence] = []
        parts = []
        for index, part in enumerate((sp.re, sp.im)):
            sides = (equation.lhs, equation.rhs)
            split = [real_and_imaginary_parts(side)[index] for side in sides]
            for side, found in zip(sides, split, strict=True):
                links.append(self._require(found, part(side, evaluate=False), "the split"))
            parts.append(self._worked(Relation(split[0], sign, split[1]), tidy[index], links))
            if known := self._shadows.get(equation):
                shadow = Shadow(part(known.exact, evaluate=False), known.scaling)
                links.append(self._remeasured(parts[-1], shadow))
        self._record(why, parts, [equation], links)
        return tuple(parts)

    @move
    def components(self, equation: Relation, *, why: str) -> Relations:
        """One scalar equation for each axis that says something."""
        sign = self._sign(equation)
        frame = frame_for(equation.lhs, equation.rhs)
        links: list[Evidence] = []
        parts = [
            self._worked(
                Relation(Dot(axis, equation.lhs), sign, Dot(axis, equation.rhs)), None, links
            )
            for axis in frame.basis
        ]
        parts = [
            part.map(lambda side: tidied(-side)) if part.lhs.could_extract_minus_sign() else part
            for part in parts
            if part.lhs != part.rhs
        ]
        self._record(why, parts, [equation], links)
        return tuple(parts)

    @move
    def in_frame(
        self, equation: Relation, frame: Frame, *, why: str, tidy: Tidy = None
    ) -> Relation:
        """Write the right side in the basis of `CARTESIAN`, `CYLINDRICAL` or `SPHERICAL`."""
        if is_vector(equation.rhs):
            terms = vector_terms(equation.rhs).items()
            value = sp.Add(*(scale * in_frame(atom, frame) for atom, scale in terms))
        else:
            value = in_frame(equation.rhs, frame)
        link = self._require(value, equation.rhs, "the change of frame")
        raw = Relation(equation.lhs, self._sign(equation), value)
        return self._conclude(why, raw, [equation], tidy, [link], self._shadows.get(equation))

    @move
    def solve(
        self, equation: Relation, unknown: sp.Expr, *, why: str, tidy: Tidy = None
    ) -> Relation:
        """Solve for a quantity or a whole expression. Its range must hold just one solution."""
        return self._solve([equation], [unknown], why, [tidy])[0]

    @move
    def solve_together(
        self,
        equations: Sequence[Relation],
        unknowns: Sequence[sp.Expr],
        *,
        why: str,
        tidy: Sequence[Tidy] | None = None,
    ) -> Relations:
        """Solve a system. Gives one equation for each unknown, in their order."""
        return self._solve(equations, unknowns, why, tidy or [None] * len(unknowns))

    def _solve(
        self,
        equations: Sequence[Relation],
        unknowns: Sequence[sp.Expr],
        why: str,
        tidy: Sequence[Tidy],
    ) -> Relations:
        sign = self._sign(*equations)
        links: list[Evidence] = []
        values = solution(equations, unknowns, self._conditions)
        solved = [
            self._worked(Relation(unknown, sign, value), (unknown, form), links)
            for unknown, value, form in zip(unknowns, values, tidy, strict=True)
        ]
        links += [self._require(e.lhs, e.rhs, "the solution, put back,", solved) for e in equations]
        self._record(why, solved, equations, links)
        return tuple(solved)

    @move
    def decaying_root(self, square: Relation, *, why: str, tidy: Tidy = None) -> Relation:
        """From k² = w, take the root whose wave does not grow as it travels."""
        base, power = square.lhs.as_base_exp()
        if power != 2:
            raise RejectedError("the left side must be a square")
        root = Relation(base, self._sign(square), DecayingRoot(square.rhs))
        link = self._require(substituted(square.lhs, {base: root.rhs}), square.rhs, "the root")
        return self._conclude(why, root, [square], (base, tidy), [link])
