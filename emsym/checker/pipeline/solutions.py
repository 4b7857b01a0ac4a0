"""A formula for a letter, put into the differential equation that an earlier line gives for it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial

from emsym.checker.claims import terms as tm
from emsym.checker.claims.terms import Term
from emsym.checker.evaluation.premise_pools import Pools
from emsym.checker.evaluation.sensitivity import idle_terms
from emsym.checker.evaluation.trials import Outcome, Trial
from emsym.checker.pipeline.objecting import Failure, Objector
from emsym.checker.pipeline.proving import Search
from emsym.checker.pipeline.wording import lines_of
from emsym.checker.repairs.search import RepairSearch
from emsym.checker.scopes.premises import Premise
from emsym.checker.scopes.variation import POSITION, is_explicit
from emsym.checker.verdicts import features
from emsym.checker.verdicts.evidence import Code, Objection, Remark, Support
from emsym.latex.tree import Node

_RECENT, _MOST_EQUATIONS = 8, 2


class Solution:
    def __init__(self, search: Search) -> None:
        self._search, self._scope = search, search.goal.scope
        self._name = self._scope.reading.subject if search.is_definition else None
        here = self._scope.place
        self._near = [p for p in search.premises[:_RECENT] if p.place.section == here.section]

    @cached_property
    def _equations(self) -> list[tuple[Premise, Term]]:
        """Each with a variable that the formula shows, and that the letter is differentiated by."""
        value = self._scope.reading.sides[1]
        if self._name is None or value.has(tm.DERIVATIVE | tm.INTEGRAL):
            return []
        found = (
            (premise, next((v for v in self._variables(premise) if is_explicit(value, v)), None))
            for premise in self._near
            if self._name in premise.letters and not self._points(premise)
        )
        return [(premise, by) for premise, by in found if by][:_MOST_EQUATIONS]

    def _variables(self, premise: Premise) -> Iterator[Term]:
        for part in (p for side in premise.sides for p in side.parts("partial", "laplacian")):
            if self._name in part.args[0].atoms:
                yield part.args[1] if part.op == "partial" else POSITION

    def _points(self, premise: Premise) -> list[Term]:
        """Where it takes the letter at one point, as I(0) does."""
        applied = (part for side in premise.sides for part in side.parts("apply"))
        own = (part for part in applied if self._name in part.args[0].atoms)
        return [part for part in own if any(arg.op != "letter" for arg in part.args[1:])]

    def _put_in(self, premise: Premise, variable: Term) -> Trial:
        reading, name = self._scope.reading, self._name

        def change(part: Term) -> Term | None:
            if part.op != "apply" or name not in part.args[0].atoms:
                return reading.written[1] if part is name else None
            inner = tm.transformed(part.args[0], change)
            is_point = len(part.args) == 2 and part.args[1].op != "letter"
            return (
                tm.term("at", (inner, variable, part.args[1]), None, inner.vector)
                if is_point
                else inner
            )

        # One term with the letter goes to the right, where a repair looks for it.
        gap = [*_summands(premise.sides[0]), *map(tm.negative, _summands(premise.sides[1]))]
        own = next(part for part in gap if name in tm.letters_in(part))
        sides = tm.negative(tm.add(*(part for part in gap if part is not own))), own
        left, right = (tm.transformed(side, change) for side in sides)
        whole = replace(reading, doubts=frozenset(), written=(left, right))
        prover, others = self._search.prover, self._search.premises
        pool = Pools(whole, [p for p in others if name not in p.letters]).definitions()
        goal = prover.goal(self._scope.survey.scope(self._scope.claim, whole))
        trial = prover.trial(goal)
        return trial if trial.outcome is Outcome.HOLDS else prover.trial(goal, tuple(pool))

    @cached_property
    def _tests(self) -> list[dict[Premise, Trial]]:
        """For each equation, its trial and then those of the initial values."""
        starts = [premise for premise in self._near if self._points(premise)][:2]
        return [
            {premise: self._put_in(premise, by) for premise in (equation, *starts)}
            for equation, by in self._equations
        ]

    def support(self) -> Support | None:
        for tests in self._tests:
            if all(trial.outcome is Outcome.HOLDS for trial in tests.values()):
                used = {*tests, *(p for trial in tests.values() for p in trial.premises)}
                message = f"it satisfies {lines_of(self._scope, (p.claim for p in used))}"
                idle = set.intersection(
                    *({p.node for p in idle_terms(t, whole=True)} for t in tests.values())
                )
                if all(map(self._is_arbitrary, idle)):
                    return Support(Code.CONTEXT, message, rests_on=frozenset(p.claim for p in used))
                message += ", but nothing fixes the size of each term"
                self._search.doubts.append(Remark(Code.UNDETERMINED, message))
        return None

    def _is_arbitrary(self, term: Node) -> bool:
        """Whether a term of any size says so, by a new letter and no number before it."""
        normal = self._scope.survey.alphabet.normal
        letters = (tm.letter(normal(n.letter)) for n in term.children if n.kind == "letter")
        is_scaled = any(node.kind in ("number", "frac") for node in term.children)
        return not is_scaled and any(map(self._scope.is_new, letters))

    def failures(self) -> Iterator[Failure]:
        """Only a formula that one edit makes a solution is taken to be meant as one."""
        search, scope = self._search, self._scope
        for tests in self._tests:
            premise, trial = next(
                (r for r in tests.items() if r[1].outcome is Outcome.FAILS), (None, None)
            )
            if premise is None or trial is None:
                continue
            found = Objector(replace(search, goal=trial.goal), ()).repair(trial, thorough=True)
            if found is None:
                continue
            repair = replace(found, trial=RepairSearch(search.goal).made(search.bare, found.edit))
            distance = math.log1p(scope.place.block - premise.place.block)
            evidence = features.of_claim(scope) | features.of_repair(scope, repair)
            evidence |= {"fails_its_equation": 1, "farthest": distance}
            message = f"it does not satisfy line {scope.line_of(premise.claim)}"
            rests_on = frozenset({premise.claim})
            yield Failure(
                Objection(
                    Code.CONTEXT,
                    message,
                    evidence,
                    partial(getattr, repair, "patch"),
                    repair.reading,
                    rests_on,
                ),
                None,
                repair,
            )
            return


def _summands(side: Term) -> tuple[Term, ...]:
    return side.args if side.op == "add" else (side,)
