"""What earlier lines have stated, and how long a reader keeps each in mind."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import sympy as sp

from emsym.algebra.vectors import NABLA, Partial
from emsym.algebra.written import UNITS, Applied, At, Mean
from emsym.checker.claims import Chain, Claim
from emsym.checker.expansion import Definition, symbols_in
from emsym.checker.letters import Symbol
from emsym.checker.readings import Sides
from emsym.checker.variation import POSITION, T, is_explicit
from emsym.checker.worlds import Equation

#: A case such as "for z = 0" covers this many displayed formulas, or sentences without one.
_CASE_BLOCKS = 3
_CASE_PASSAGES = 3
_LONG_FORMULA = 28
_MOST_REMEMBERED = 400
_OF_ONE_LETTER = (sp.sin, sp.cos, sp.tan, sp.Abs)
OPERATORS = (Partial, *NABLA, Applied, At, Mean, sp.Integral, sp.Sum)


@dataclass(eq=False)
class Premise:
    claim: Claim
    sides: Sides
    #: A case, which soon lapses; a value, which serves arithmetic only; or a general equation.
    scope: str = "general"
    #: The wrong claim that it is, or that it carries forward.
    slip: Claim | None = None
    #: All the claims that it was shown to follow from.
    rests_on: frozenset[Claim] = frozenset()
    approximate: bool = False
    worked_out: bool = False
    #: Whether a later link of its chain could not be shown to follow from it.
    disputed: bool = False
    #: Its components, by the definitions that were put in.
    lowered: dict[object, list[Equation]] = field(default_factory=dict)
    families: frozenset[object] | None = None

    @property
    def chain(self) -> Chain:
        return self.claim.chain

    @cached_property
    def is_datum(self) -> bool:
        """Whether it is a value of the problem, as ε_r = 4 is and "at z = 0" is not."""
        plain = self.sides.rhs.is_number and self.sides.rhs != 0
        return self.scope == "value" or (plain and not self.chain.leads_with("condition"))

    @cached_property
    def valued(self) -> sp.Expr | None:
        """The letter that it fixes: the one it defines, or the δ of tan δ = 0.02."""
        if self.defined:
            return self.defined[0]
        lone = self.sides.lhs.args[0] if isinstance(self.sides.lhs, _OF_ONE_LETTER) else None
        return lone if self.scope == "value" and isinstance(lone, Symbol) else None

    @cached_property
    def symbols(self) -> frozenset[sp.Symbol]:
        return (symbols_in(self.sides.lhs) | symbols_in(self.sides.rhs)) - set(UNITS)

    @cached_property
    def has_operators(self) -> bool:
        return any(side.has(*OPERATORS) for side in (self.sides.lhs, self.sides.rhs))

    @property
    def is_reversed(self) -> bool:
        """Whether the letter that it defines stands on the right, which is less of a definition."""
        return self.defined is not None and self.defined[1].value is self.sides.lhs

    @cached_property
    def defined(self) -> tuple[sp.Expr, Definition] | None:
        """The letter that it defines, if one stands alone on a side."""
        for side, value in ((self.sides.lhs, self.sides.rhs), (self.sides.rhs, self.sides.lhs)):
            name, parameters = subject_of(side)
            if name is not None and name not in symbols_in(value):
                return name, Definition(value, parameters, self)
        return None


def subject_of(side: sp.Expr) -> tuple[Symbol | None, tuple[sp.Expr, ...]]:
    """The letter of `f` or of `f(x, y)`, and its parameters."""
    name, *parameters = side.args if isinstance(side, Applied) else (side,)
    if isinstance(name, Symbol) and all(parameter.is_Symbol for parameter in parameters):
        return name, tuple(parameters)
    return None, ()


@dataclass(frozen=True, eq=False)
class Condition:
    """An inequality, or a regime such as x ≪ 1 or x → 0."""

    claim: Claim
    sign: str
    sides: Sides


def is_near(earlier: Chain, later: Chain) -> bool:
    """Whether a case that one statement opens still holds at the other."""
    blocks, passages = later.block - earlier.block, later.passage - earlier.passage
    close = blocks <= _CASE_BLOCKS and passages <= _CASE_PASSAGES + blocks
    return earlier.section == later.section and close


class Context:
    def __init__(self, problems: set[int]) -> None:
        self.premises: list[Premise] = []
        self.ended: list[Premise] = []
        self.conditions: list[Condition] = []
        #: What a "where" or a "for" just after the present formula says.
        self.glosses: list[Premise] = []
        self.glossed_conditions: list[Condition] = []
        self._problems = sorted(problems)

    def add(self, premise: Premise, *, proves: bool) -> None:
        """Once an integral has been worked out, its value serves in its place."""
        if proves and premise.claim.index and not premise.sides.rhs.has(sp.Integral):
            for earlier in self.premises[-6:]:
                earlier.worked_out |= earlier.chain is premise.chain and earlier.sides.rhs.has(
                    sp.Integral
                )
        for earlier in self.premises[-6:] if premise.claim.index and not proves else ():
            earlier.disputed |= (
                earlier.chain is premise.chain and earlier.claim is not premise.claim
            )
        if premise.claim.index and symbols_in(premise.sides.rhs) & set(UNITS):
            # The numbers that led to a result may have been in any units.
            self.premises[-6:] = [
                earlier
                for earlier in self.premises[-6:]
                if earlier.chain is not premise.chain or symbols_in(earlier.sides.rhs)
            ]
        self.premises.append(premise)

    def supersede(self, sides: Sides, contradicted: set[Premise]) -> None:
        """A new definition ends an older one that clashes with it, and all that rests on that."""
        name = subject_of(sides.lhs)[0]
        if name is None:
            return
        ended = set()
        for premise in self.premises:
            if subject_of(premise.sides.lhs)[0] == name:
                values = premise.sides.rhs, sides.rhs
                fields = all(
                    is_explicit(value, POSITION) or is_explicit(value, T) for value in values
                )
                figures = not any(symbols_in(value) - set(UNITS) for value in values)
                if fields or figures or premise in contradicted:
                    ended.add(premise.claim)
        if ended:
            self.ended += [p for p in self.premises if p.claim in ended]
            self.premises = [
                p for p in self.premises if p.claim not in ended and ended.isdisjoint(p.rests_on)
            ]

    def same_as(self, claim: Claim, sides: Sides) -> Premise | None:
        """An earlier statement of the same formula, if it is too long to recur by chance."""
        if len(claim.nodes) < _LONG_FORMULA or "lower-sign" in sides.doubts:
            return None
        for premise in (*reversed(self.premises), *self.ended):
            same = premise.sides.lhs == sides.lhs and premise.sides.rhs == sides.rhs
            if same and premise.chain is not claim.chain and claim not in premise.rests_on:
                return premise
        return None

    def problem_of(self, chain: Chain) -> int:
        """The section in which the present problem starts."""
        return max((start for start in self._problems if start <= chain.section), default=0)

    def visible(self, claim: Claim, *, numeric: bool, tainted: bool) -> list[Premise]:
        """The premises that a claim may use, the latest first."""
        chain = claim.chain
        since = self.problem_of(chain)
        integrates = any(node.kind == "integral" for node in claim.nodes)
        found = []
        for premise in (*self.glosses, *self.premises[: -_MOST_REMEMBERED - 1 : -1]):
            if (
                (premise.slip and not tainted)
                or claim in premise.rests_on
                or premise.claim is claim
            ):
                continue
            if premise.worked_out and not integrates:
                continue
            # A case that equates two letters is a remark, and ends with the next sentence.
            brief = not premise.sides.rhs.is_number and chain.passage - premise.chain.passage > 1
            near = premise in self.glosses or (is_near(premise.chain, chain) and not brief)
            valued = numeric and premise.chain.section >= (
                since if premise.is_datum else chain.section
            )
            if premise.scope == "general" or (premise.scope == "case" and near) or valued:
                found.append(premise)
        return found

    def has_regime(self, claim: Claim) -> bool:
        near = (c for c in self.conditions_for(claim) if is_near(c.claim.chain, claim.chain))
        return any(condition.sign in ("≪", "≫") for condition in near)

    def has_range(self, claim: Claim) -> bool:
        """Whether an inequality stands in the claim's sentence."""
        beside = (c for c in self.conditions if c.claim.chain.passage == claim.chain.passage)
        return any(condition.sign in "<≤>≥" for condition in beside)

    def has_limit(self, claim: Claim) -> bool:
        """Whether an arrow gives the outcome of a limit that was just named."""
        near = (
            c for c in self.conditions_for(claim) if c.claim.chain.passage == claim.chain.passage
        )
        return any(
            (condition.sign in ("≪", "≫", "→") and condition.claim.span < claim.span)
            or condition in self.glossed_conditions
            for condition in near
        )

    def slip_behind(
        self, claim: Claim, sides: Sides, matters: Callable[[Claim], bool] = bool
    ) -> Claim | None:
        """A recent wrong claim that this one may have been worked out from."""
        own = {
            s.letter.base
            for side in (sides.lhs, sides.rhs)
            for s in symbols_in(side)
            if isinstance(s, Symbol)
        }
        for premise in self.premises[:-12:-1]:
            if (
                premise.slip
                and matters(premise.slip)
                and premise.chain.section == claim.chain.section
            ):
                letters = {s.letter.base for s in premise.symbols if isinstance(s, Symbol)}
                named = premise.defined is not None and premise.defined[0].letter.base in own
                if premise.chain is claim.chain or (
                    claim.chain.block - premise.chain.block <= 4
                    and (named or len(own & letters) > 1)
                ):
                    return premise.slip
        return None

    def conditions_for(self, claim: Claim) -> Iterator[Condition]:
        """The latest first."""
        for condition in (*self.glossed_conditions, *reversed(self.conditions)):
            if (
                condition.claim.chain.section == claim.chain.section
                and condition.claim is not claim
            ):
                yield condition


def definitions_in(premises: list[Premise]) -> dict[sp.Expr, Definition]:
    """The latest definition of each letter."""
    ranked = sorted((p for p in premises if p.scope != "case"), key=lambda p: p.is_reversed)
    return dict(premise.defined for premise in reversed(ranked) if premise.defined)
