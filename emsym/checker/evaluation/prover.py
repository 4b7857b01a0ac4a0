"""Make the trials of one claim. What one has worked out serves the next."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial

from emsym.checker.claims import terms as tm
from emsym.checker.claims.chains import ORDERINGS
from emsym.checker.claims.readings import Reading
from emsym.checker.claims.terms import Term, term
from emsym.checker.evaluation.budget import Budget
from emsym.checker.evaluation.components import Components, Setting
from emsym.checker.evaluation.implied_relations import ties
from emsym.checker.evaluation.lowering import Lowering
from emsym.checker.evaluation.models import Model
from emsym.checker.evaluation.solving import solved
from emsym.checker.evaluation.trials import Background, Goal, Outcome, Trial
from emsym.checker.evaluation.values import FEW_POINTS, POINTS, Values
from emsym.checker.scopes.premises import Condition, Premise
from emsym.checker.scopes.survey import Scope
from emsym.checker.scopes.variation import Variation

_WIDENING = frozenset({"real", "whole", "signed", "complex"})

_MAY_BE_COSTLY = tm.kinds("integral", "limit", "mean")


class Prover:
    def __init__(self, lowering: Lowering | None = None) -> None:
        self._lowering = lowering or Lowering()
        self.budget = Budget()
        #: The inequalities that hold near the present claim.
        self._conditions: list[Term] = []

        self._values: dict[object, Values] = {}
        self._models: dict[object, Model] = {}

    def begin(self, steps: int, conditions: Sequence[Condition]) -> None:
        """Set the budget, and the inequalities that hold."""
        self.budget.steps, self.budget.cut_short = steps, False
        self._conditions = []
        for condition in (c for c in conditions if c.claim.sign in ORDERINGS):
            for pair in self.scalars(condition.sides, condition.variation):
                ascending = pair[:: 1 if condition.claim.sign in "<≤" else -1]
                self._conditions.append(term("less", ascending))

    @staticmethod
    def scalars(sides: tuple[Term, Term], variation: Variation) -> list[tuple[Term, Term]]:
        """The two sides of a condition, if they are scalars with values."""
        if any(side.vector or side.has(tm.OPERATOR) for side in sides):
            return []
        return Components(Setting.of(variation)).pairs(*sides)

    def goal(self, scope: Scope, reading: Reading | None = None) -> Goal:
        reading = reading or scope.reading
        return Goal(scope, reading, self._lowering.setting(scope.variation, reading.manner.unusual))

    def trial(
        self, goal: Goal, pool: tuple[Premise, ...] = (), background: Background | None = None
    ) -> Trial:
        stated = [equation for premise in pool for equation in self._lowering.equations(premise)]
        sides = (side for premise in pool for side in premise.sides)
        costly = goal.reading.has(_MAY_BE_COSTLY) or any(s.has(_MAY_BE_COSTLY) for s in sides)
        values = self._values_for(goal, FEW_POINTS if costly else POINTS)
        atoms = goal.atoms.union(*(equation.atoms for equation in stated))
        tied = ties(atoms, goal.setting, curved=goal.is_curved)
        key = pool, background, tuple((tie.left, tie.right) for tie in tied), values
        if key not in self._models:
            start = Model(background.rules if background else {}, self.budget)
            equations = [*stated, *(background.links if background else ()), *tied]
            self._models[key] = solved(start, equations, values)
        return Trial(goal, self._models[key], values, pool, background, self._conditions)

    def _values_for(self, goal: Goal, count: int) -> Values:
        widened = goal.reading.manner.unusual & _WIDENING
        widened |= {"whole"} if goal.reading.has(tm.kinds("sum") | tm.COUNTING) else set()
        key = goal.scope.ranges, widened, count
        if key not in self._values:
            domain = cache(partial(goal.scope.ranges.domain, widened=widened))
            self._values[key] = Values(domain, self.budget, count)
        return self._values[key]

    def minimal(self, trial: Trial) -> Trial:
        """A trial that holds, without the premises that it can do without."""
        if not any(rule.is_solved for rule in trial.rules.values()):
            return trial
        for premise in trial.premises[::-1] if len(trial.premises) > 1 else ():
            fewer = tuple(other for other in trial.premises if other is not premise)
            if len(fewer) < len(trial.premises):
                smaller = self.trial(trial.goal, fewer, trial.background)
                trial = smaller if smaller.outcome is Outcome.HOLDS else trial
        return trial
