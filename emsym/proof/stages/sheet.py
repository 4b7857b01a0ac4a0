"""The sheet on which the stages of one step are written. It admits only what it has checked."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import sympy as sp

from emsym.algebra import Relation, decide
from emsym.algebra.components import UnsupportedError
from emsym.algebra.dimensions import require_balanced
from emsym.algebra.numeric import NoValueError
from emsym.errors import EmsymError
from emsym.proof.results import DerivationError, Evidence, RejectedError, Stage, Term

Relations = tuple[Relation, ...]


class Sheet:
    def __init__(self, conditions: Sequence[Relation] = ()) -> None:
        #: The inequalities in force at the step.
        self.conditions = tuple(conditions)
        self.stages: list[Stage] = []
        self._checked: dict[Relation, Evidence] = {}

    def require(
        self, lhs: sp.Expr, rhs: sp.Expr, claim: Relation, given: Sequence[Relation] = ()
    ) -> Relation:
        """Accept `claim` if lhs = rhs, which is the form in which it can be tested."""
        decision = decide(lhs, rhs, assuming=self.conditions, given=given)
        if decision.fails:
            raise RejectedError(f"its stage {claim} is false: {decision.witness}")
        if not decision.holds:
            raise UnsupportedError(decision.reason)
        return self.accept(claim, Evidence.of(decision))

    def accept(self, claim: Relation, evidence: Evidence) -> Relation:
        """For a claim that has passed a test other than equality."""
        require_balanced(claim)
        self._checked[claim] = Evidence.weakest([evidence, self._checked.get(claim, evidence)])
        return claim

    def name(self, name: sp.Expr, value: sp.Expr) -> Relation:
        """A letter for use within these stages. Later checks must be given it."""
        definition = Relation(name, "=", value)
        require_balanced(definition)
        self._checked[definition] = Evidence("definition")
        return definition

    def chain(self, *sides: sp.Expr, given: Sequence[Relation] = ()) -> Relations:
        """a = b = c, less any side that repeats an earlier one."""
        links = pairwise(dict.fromkeys(sides))
        return tuple(self.require(a, b, Relation(a, "=", b), given) for a, b in links)

    def write(self, kind: str, why: str, *relations: Relation, **terms: Term) -> None:
        if not relations:
            return
        if unchecked := [r for r in relations if r not in self._checked]:
            raise RejectedError(f"its stage {unchecked[0]} was not checked")
        evidence = Evidence.weakest(self._checked[r] for r in relations)
        self.stages.append(Stage(kind, why, relations, evidence, terms))


#: Writes the stages of one piece of work. It must survive pickling, as a `partial` does.
Working = Callable[[Sheet], None]


@dataclass(frozen=True)
class Workings:
    """What a step did. Calling it gives the stages."""

    #: The step, as an error names it.
    step: str
    conditions: Relations
    pieces: tuple[Working, ...]

    def __call__(self) -> tuple[Stage, ...]:
        stages: list[Stage] = []
        for piece in self.pieces:
            sheet = Sheet(self.conditions)
            try:
                piece(sheet)
            except (UnsupportedError, NoValueError):
                continue  # The step has its own check. Working that has none is left out.
            except EmsymError as error:
                raise DerivationError(f"{self.step}: {error}") from error
            stages += [stage for stage in sheet.stages if stage not in stages]
        return tuple(stages)
