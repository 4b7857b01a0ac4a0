"""A step while a move works on it: its inputs, its checks, and the hypotheses that they add."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial, reduce
from operator import or_
from typing import Any

import sympy as sp

from emsym.algebra import Norm, Partial, Relation, decide
from emsym.algebra.asymptotics import remainder_order
from emsym.algebra.components import UnsupportedError
from emsym.algebra.consistency import is_evident, linked
from emsym.algebra.identities import worked_out
from emsym.algebra.logarithms import with_ratios_in_logarithms
from emsym.algebra.matrices import as_expression
from emsym.algebra.relation import EQUALITIES, ORDERINGS, Op
from emsym.algebra.roots import signs_settled
from emsym.algebra.singularities import divisors_in
from emsym.algebra.spans import Sweep, sweeps_in
from emsym.algebra.substitution import exposing, rewritten
from emsym.algebra.tidying import tidied
from emsym.proof import domains, limits
from emsym.proof.cases import is_met, nonzero
from emsym.proof.grounds import Grounds, fixed_by
from emsym.proof.hypotheses import Hypothesis, Kind
from emsym.proof.kernel import Kernel, letters_in, require_consistent
from emsym.proof.results import Evidence, RejectedError, Shadow, Step
from emsym.proof.stages.sheet import Working, Workings

#: A form that the author prefers: for the right side, or as (left, right).
Tidy = Any
_MOST_ROUNDS = 8
#: An identity among any other functions is analytic, and so holds whatever the inequalities.
_ONE_VALUED = (sp.exp, sp.sin, sp.cos, sp.tan, sp.sinh, sp.cosh, sp.tanh)


class Draft:
    def __init__(self, kernel: Kernel, move: str, why: str, inputs: Sequence[Relation]) -> None:
        self.kernel, self.inputs = kernel, tuple(inputs)
        self._move, self._why = move, why
        self._inherited = {id(line): kernel.line(line).grounds for line in inputs}
        self._own = Grounds()
        self._is_phrased = False
        #: The evidence of each check.
        self.links: list[Evidence] = []
        #: The sides as they stood when `replaced` put in its last rule.
        self.unworked: list[sp.Expr] = []
        self._workings: list[Working] = []

    @property
    def grounds(self) -> Grounds:
        return reduce(or_, (*self._inherited.values(), self._own))

    @property
    def conditions(self) -> list[Hypothesis]:
        """The inequalities in force, and those that mark out the domain of the inputs."""
        everything = (*self._inherited.values(), self._own)
        regions = (h for g in everything for h in g.of_kind(Kind.DOMAIN) if h.op in ORDERINGS)
        return list(dict.fromkeys([*self.kernel.conditions, *regions]))

    def sign(self, *equations: Relation) -> Op:
        """The sign of what follows from these equations, or else from all the inputs."""
        for equation in equations or self.inputs:
            if equation.op not in EQUALITIES:
                raise RejectedError(f"an equation is needed, and {equation} is none")
        signs = {equation.op for equation in equations or self.inputs}
        return next((op for op in (Op.APPROX, Op.TENDS_TO) if op in signs), Op.EQUAL)

    # What the new line rests on

    def add(self, grounds: Grounds) -> None:
        self._own |= grounds

    def suppose(self, relation: Relation, kind: Kind, **details: Any) -> None:
        if relation.op is Op.UNEQUAL and kind in (Kind.CONDITION, Kind.SINGULARITY):
            whole = replace(Hypothesis._of(relation, kind, self.kernel.name), **details)
            self.add(Grounds(tuple(nonzero(whole))))
        elif kind is Kind.ASSUMPTION or not is_evident(relation):
            hypothesis = replace(Hypothesis._of(relation, kind, self.kernel.name), **details)
            binds = kind in (Kind.ASSUMPTION, Kind.DEFINITION, Kind.CHOICE, Kind.DOMAIN)
            self.add(Grounds((hypothesis,), fixed_by(relation) if binds else frozenset()))

    def fix(self, *variables: sp.Symbol) -> None:
        """The new line holds only at the present values of these."""
        self.add(Grounds(fixed=frozenset(variables)))

    def divide_by(self, *divisors: sp.Expr) -> None:
        for divisor in dict.fromkeys(divisors):
            self.suppose(Relation(divisor, "≠", 0), Kind.CONDITION)

    def rely_on_conditions(self, *exprs: sp.Expr) -> list[Hypothesis]:
        """The inequalities that bear on these expressions. The new line will rest on them."""
        related = linked(self.conditions, set().union(*(e.free_symbols for e in exprs)))
        self.add(Grounds(tuple(h for h in related if h.kind is not Kind.DOMAIN)))
        return related

    def release(self, line: Relation, change: Callable[[Grounds], Grounds]) -> None:
        """Pass on less than all the grounds of an input, where a check has discharged some."""
        self._inherited[id(line)] = change(self._inherited[id(line)])

    def vary(self, line: Relation, sweep: Sweep, *, only_there: bool = False) -> None:
        """Use a line at the other points that `sweep` looks at, which its domain must hold.

        `only_there` says that it is used nowhere else, so that its domain is not passed on.
        """
        grounds = self.kernel.line(line).grounds
        # Up to x itself, the line's own region may be what keeps the span inside; then it stays.
        keeps_region = sweep.follows_the_point and bool(domains.bounds_on(grounds, sweep))
        own = [] if keeps_region else domains.bounds_on(grounds, sweep)
        domains.require_within(line, grounds, sweep, [c for c in self.conditions if c not in own])
        for demand in limits.interchanges(line, grounds, sweep):
            self.suppose(demand, Kind.CONDITION)
        for demand, side in domains.continuity_at_edges(line, grounds, sweep):
            self.suppose(demand, Kind.CONDITION, where=(side,))
        for regime in domains.regimes_at_the_ends(grounds, sweep):
            if not is_met(regime):
                self.suppose(regime, Kind.REGIME)
        if sweep.span and domains.bounds_on(grounds, sweep):
            self.rely_on_conditions(*(end for limit in sweep.span.limits for end in limit[1:]))
        if sweep.differentiates:
            for place in domains.singular_places(line, grounds, sweep):
                self.suppose(Relation(place, "≠", 0), Kind.SINGULARITY)
        if only_there and sweep.span and not keeps_region:
            self.release(line, lambda passed: domains.without_domain(passed, sweep))
        elif only_there and sweep.is_boundary and not sweep.span:
            self.release(line, lambda passed: domains.for_the_boundary(passed, True))
        self.add(Grounds(swept=frozenset(sweep.variables)))

    def note(self, *exprs: sp.Expr, by_theorems: bool = False) -> None:
        """Take note of the divisors and singular points of expressions, before they cancel."""
        self.divide_by(*(divisor for expr in exprs for divisor in divisors_in(expr)))
        for sweep in sweeps_in(*exprs, by_theorems=by_theorems):
            self.add(Grounds(swept=frozenset(sweep.variables)))
            domains.require_smooth_integrand(sweep, self.conditions)
            for place in (
                domains.poles_and_jumps(sweep.operand, sweep) if sweep.differentiates else ()
            ):
                self.suppose(Relation(place, "≠", 0), Kind.SINGULARITY)

    # Checks

    def require(
        self, lhs: sp.Expr, rhs: sp.Expr, what: str, given: Sequence[Relation] = ()
    ) -> tuple[Relation, ...]:
        """Check an equation by the second route. Gives what solving `given` took for granted."""
        lhs, rhs = sp.sympify(lhs, strict=True), sp.sympify(rhs, strict=True)
        if lhs == rhs and not lhs.has(sp.nan, sp.zoo):
            return ()
        sides = [lhs, rhs, *(side for fact in given for side in (fact.lhs, fact.rhs))]
        conditions = self.rely_on_conditions(*sides) if any(map(_branches, sides)) else []
        decision = decide(lhs, rhs, assuming=conditions, given=given)
        if decision.fails:
            raise RejectedError(f"{what} is false: {decision.witness}")
        if not decision.holds:
            self.require_consistent()
            raise RejectedError(f"{what} could not be checked: {decision.reason}")
        self.links.append(Evidence.of(decision))
        return decision.provisos

    def require_consistent(self) -> None:
        hypotheses = self.kernel.with_limits(self.grounds).hypotheses
        require_consistent(hypotheses, hypotheses)

    def infer(self, lhs: sp.Expr, rhs: sp.Expr, what: str, facts: Sequence[Relation]) -> None:
        """Check a claim that follows from some of the inputs."""
        self.note(lhs, rhs, by_theorems=True)
        limits.require_continuous(facts, lhs - rhs)
        for fact, sweep in domains.facts_under_sweeps(lhs - rhs if lhs != rhs else lhs, facts):
            if fact in self.kernel:
                self.vary(fact, sweep)
        for proviso in self.require(lhs, rhs, what, facts):
            self.suppose(proviso, Kind.CONDITION if proviso.op is Op.UNEQUAL else Kind.CHOICE)

    # Working out

    def show(self, working: Callable[..., None], *arguments: Any) -> None:
        """Note a piece of work. `working(*arguments, sheet)` will write its stages."""
        self._workings.append(partial(working, *arguments))

    def shortest(self, expr: sp.Expr) -> sp.Expr:
        if expr.has(sp.nan, sp.zoo):
            self.require_consistent()
            raise RejectedError("it divides by zero")
        return with_ratios_in_logarithms(
            tidied(signs_settled(tidied(worked_out(expr)), self.conditions))
        )

    def worked(self, raw: Relation, tidy: Tidy = None) -> Relation:
        """Work out and shorten both sides by identities, and check that in components."""
        chosen = tidy if isinstance(tidy, tuple) else (None, tidy)
        sides = []
        for side, form in zip((raw.lhs, raw.rhs), chosen, strict=True):
            short = self.shortest(side) if form is None else as_expression(form)
            offered = form is not None and short != side
            self.note(side, *([short] if offered else []), by_theorems=offered)
            self.require(short, side, "the simplification" if form is None else "the tidy form")
            sides.append(short)
        self._is_phrased |= chosen[1] is not None
        return Relation(sides[0], raw.op, sides[1])

    def replaced(self, sides: list[sp.Expr], rules: Sequence[Relation]) -> list[sp.Expr]:
        """Alternate between replacing and working out, since each opens the way for the other."""
        unused, elsewhere = list(rules), set()
        self.unworked = sides
        for _ in range(_MOST_ROUNDS):
            before = sides
            for rule in rules:
                if rule not in unused and rule.rhs.has(rule.lhs):
                    continue
                exposed = [exposing(side, rule.lhs) for side in sides]
                after = [rewritten(side, rule.lhs, rule.rhs) for side in exposed]
                if after == exposed:
                    continue
                sides = exposed
                limits.require_continuous([rule], sp.Tuple(*sides))
                if domains.occurs_outside_spans(rule, sides) and id(rule) in self._inherited:
                    elsewhere.add(id(rule))
                    self._inherited[id(rule)] = self.kernel.line(rule).grounds
                for sweep in domains.sweeps_over(rule, sides):
                    self.vary(rule, sweep, only_there=id(rule) not in elsewhere)
                    # Now, because SymPy takes a Piecewise out of a derivative under an integral.
                    filled = replace(sweep, operand=rewritten(sweep.operand, rule.lhs, rule.rhs))
                    domains.require_smooth_integrand(filled, self.conditions)
                unused = [other for other in unused if other != rule]
                sides = self.unworked = after
            if any(side.has(sp.nan, sp.zoo) for side in sides):
                self.require_consistent()
                raise RejectedError("it divides by zero")
            self.note(*sides)
            worked = [worked_out(side) for side in sides]
            for short, side in zip(worked, sides, strict=True):
                self.require(short, side, "an identity")
            sides = worked
            if sides == before:
                break
        else:
            raise RejectedError("the rules lead round in a circle")
        if unused:
            raise RejectedError(f"{unused[0].lhs} does not occur, so it cannot be replaced")
        return sides

    # Finishing

    def conclude(
        self, raw: Relation, tidy: Tidy = None, shadow: Shadow | None = None, **details: Any
    ) -> Relation:
        """Record a relation that follows from the inputs by construction, once it is worked out."""
        limits.require_continuous(self.inputs, raw.lhs)
        relation = self.worked(raw, tidy)
        if shadow:
            self.measure_again(relation, shadow)
        return self.record(relation, **details)[0]

    def measure_again(self, relation: Relation, shadow: Shadow) -> None:
        """Cancellation can leave an approximation with nothing but its own error."""
        try:
            exact = worked_out(shadow.exact) if shadow.exact.has(Partial) else shadow.exact
            order = remainder_order(exact, relation.rhs, shadow.scaling, self.conditions)
        except UnsupportedError:
            return
        if order is not None and order <= 0:
            raise RejectedError("the terms that were dropped earlier are not small here")
        self.kernel.shadows[relation] = shadow
        self.links += [] if order is None else [Evidence("asymptotic", order)]

    def record(
        self,
        *relations: Relation,
        evidence: Evidence | None = None,
        each: Iterable[Grounds] | None = None,
        **details: Any,
    ) -> tuple[Relation, ...]:
        """Hand the step to the kernel. `each` gives further grounds for each relation."""
        for condition in details.get("regime", ()) if each is None else ():
            self.suppose(condition, Kind.REGIME)
        if each is None:
            self.divide_by(*(d for r in relations for e in (r.lhs, r.rhs) for d in divisors_in(e)))
        limits.require_no_vanishing_divisor(self._inherited.values(), self._own)
        shared = self.grounds
        grounds = [shared] * len(relations) if each is None else [shared | own for own in each]
        number = len(self.kernel.steps) + 1
        if self._workings:
            name = f"{self.kernel.name}: step {number}, {self._move} ({self._why})"
            conditions = tuple(h._statement for h in self.conditions)
            letters = self.kernel.letters | letters_in(relations)
            pieces = tuple(self._workings)
            details["_workings"] = Workings(name, pieces, relations, conditions, letters)
        step = Step(
            number,
            self._move,
            self._why,
            relations,
            tuple(dict.fromkeys(self.kernel.line(line).step for line in self.inputs)),
            evidence or Evidence.weakest(self.links),
            needs=self.inputs,
            **details,
        )
        settled = (
            g.hypotheses for g in (grounds if each is not None else self._inherited.values())
        )
        checked = (
            [h for own in settled for h in own]
            if each is not None
            else max(settled, key=len, default=())
        )
        self.kernel.admit(step, grounds, checked)
        self.kernel.phrased.update(map(id, relations) if self._is_phrased else ())
        return relations


def _branches(expr: sp.Expr) -> bool:
    """Whether an inequality could matter to an identity that holds `expr`."""
    return any(
        not node.exp.is_integer if node.is_Pow else not isinstance(node, _ONE_VALUED)
        for node in expr.atoms(sp.Pow, sp.Function, sp.Max, sp.Min, sp.Integral, Norm)
    )
