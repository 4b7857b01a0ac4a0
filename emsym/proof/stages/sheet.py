"""The sheet on which the stages of one step are written. It admits only what it has checked."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise
from typing import Any

import sympy as sp
from sympy.polys.polyerrors import BasePolynomialError

from emsym.algebra import Quantity, Relation, decide
from emsym.algebra.components import UnsupportedError
from emsym.algebra.consistency import linked
from emsym.algebra.dimensions import dimension_of, require_balanced
from emsym.algebra.numeric import NoValueError
from emsym.algebra.relation import Op
from emsym.algebra.units import Dimension, DimensionError
from emsym.algebra.vectors import unordered
from emsym.errors import EmsymError
from emsym.proof.results import DerivationError, Evidence, RejectedError, Stage, Term

Relations = tuple[Relation, ...]
#: The ways in which emsym and SymPy say that they cannot do something.
_DEFEATS = (
    UnsupportedError,
    NoValueError,
    BasePolynomialError,
    sp.PoleError,
    ArithmeticError,
    NotImplementedError,
    TypeError,
    ValueError,
)


class Sheet:
    def __init__(self, outcome: Relations, conditions: Relations, letters: Iterable[str]) -> None:
        #: The lines of the step, to which the stages lead.
        self.outcome = outcome
        #: The inequalities in force.
        self.conditions = conditions
        self.stages: list[Stage] = []
        self._letters = set(letters)
        self._checked: dict[Relation, Evidence] = {}

    def letter(self, choices: str, like: sp.Expr = sp.S.One, **properties: Any) -> Quantity:
        """A new quantity in the unit of `like`, with a letter that the derivation does not use."""
        numbered = (f"{choices.split()[0]}_{{{n}}}" for n in count(1))
        free = (c for group in (choices.split(), numbered) for c in group if c not in self._letters)
        self._letters.add(latex := next(free))
        return Quantity(f"stage {latex}", latex, unit_of(like), **properties)

    def require(self, lhs: sp.Expr, rhs: sp.Expr, claim: Relation | None = None) -> Relation:
        """Check that lhs = rhs, and so accept `claim`, of which that is the testable form."""
        claim = claim or Relation(lhs, "=", rhs)
        lhs, rhs = unordered(lhs), unordered(rhs)
        symbols = sp.Tuple(lhs, rhs).free_symbols
        decision = decide(lhs, rhs, assuming=linked(self.conditions, symbols))
        if decision.fails:
            raise RejectedError(f"its stage {claim} is false: {decision.witness}")
        if not decision.holds:
            raise UnsupportedError(f"{claim} could not be checked: {decision.reason}")
        return self.accept(claim, Evidence.of(decision))

    def accept(self, claim: Relation, evidence: Evidence) -> Relation:
        """For a claim that has passed a test other than that of equality."""
        require_balanced(claim)
        self._checked[claim] = Evidence.weakest([evidence, self._checked.get(claim, evidence)])
        return claim

    def name(self, name: sp.Expr, value: sp.Expr) -> Relation:
        """Say what a new letter stands for."""
        return self.accept(Relation(name, "=", value), Evidence("definition"))

    def chain(
        self,
        *sides: sp.Expr,
        meaning: Callable[[sp.Expr], sp.Expr] = lambda side: side,
        sign: Op = Op.EQUAL,
    ) -> Relations:
        """a = b = c, less any side that repeats an earlier one.

        `meaning` puts in what the letters stand for. The link at which they go has `sign`.
        """
        links = []
        distinct: dict[sp.Expr, sp.Expr] = {}
        for side in sides:
            distinct.setdefault(unordered(side), side)
        for a, b in pairwise(distinct):
            op = sign if meaning(a) != a and meaning(b) == b else Op.EQUAL
            claim = Relation(distinct[a], op, distinct[b])
            links.append(self.require(meaning(a), meaning(b), claim))
        return tuple(links)

    def write(self, kind: str, why: str, *relations: Relation, **terms: Term) -> None:
        """Add a stage. `why` names each of the `terms` in braces."""
        if not relations:
            return
        if unchecked := [r for r in relations if r not in self._checked]:
            raise RejectedError(f"its stage {unchecked[0]} was not checked")
        evidence = Evidence.weakest(self._checked[r] for r in relations)
        terms = {name: term for name, term in terms.items() if f"{{{name}}}" in why}
        self.stages.append(Stage(kind, why, relations, evidence, terms))


def unit_of(expr: sp.Expr) -> Dimension:
    """Working may pass through a form with no unit, such as ln x. It is then not shown."""
    try:
        return dimension_of(expr)
    except DimensionError as error:
        raise UnsupportedError(str(error)) from error


#: Writes the stages of one piece of work. It must survive pickling, as a `partial` does.
Working = Callable[[Sheet], None]


@dataclass(frozen=True)
class Workings:
    """What a step did. Calling it gives the stages."""

    #: The step, as an error names it.
    step: str
    pieces: tuple[Working, ...]
    outcome: Relations
    conditions: Relations
    #: The LaTeX of the quantities so far.
    letters: frozenset[str]

    def __call__(self) -> tuple[Stage, ...]:
        stages: list[Stage] = []
        for piece in self.pieces:
            sheet = Sheet(self.outcome, self.conditions, self.letters)
            try:
                piece(sheet)
            except _DEFEATS:
                continue  # The step has its own check. Working that has none is left out.
            except EmsymError as error:
                raise DerivationError(f"{self.step}: {error}") from error
            stages += sheet.stages
        return _joined(stages)


def _joined(stages: Sequence[Stage]) -> tuple[Stage, ...]:
    """Say nothing twice: a run of stages with one sentence becomes one stage."""
    joined: list[Stage] = []
    for index, stage in enumerate(stages):
        last = joined[-1] if joined else None
        if any(stage.relations == earlier.relations for earlier in stages[:index]):
            continue
        if last and (last._template, last._terms) == (stage._template, stage._terms):
            evidence = Evidence.weakest([last.evidence, stage.evidence])
            joined[-1] = replace(
                last, relations=last.relations + stage.relations, evidence=evidence
            )
        else:
            joined.append(stage)
    return tuple(joined)
