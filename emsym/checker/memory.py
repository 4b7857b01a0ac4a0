"""What a reader keeps in mind of each line: a premise, a case, a value or a condition."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import sympy as sp

from emsym.algebra.vectors import Cross, Dot, ShapeError
from emsym.algebra.written import CONSTANT, OMITTED, UNITS
from emsym.checker.claims import EQUALITIES, Claim
from emsym.checker.context import Condition, Premise, subject_of
from emsym.checker.expansion import symbols_in
from emsym.checker.inquiry import Scene
from emsym.checker.readings import Sides
from emsym.checker.rulings import Ruling
from emsym.latex.meaning import is_vector


class Memory:
    def __init__(self, scene: Scene, rulings: Mapping[Claim, Ruling]) -> None:
        self.scene, self.rulings = scene, rulings

    def look_ahead(self, glosses: list[Claim], number: int) -> None:
        """A "where" or a "for" after a formula applies to it."""
        context = self.scene.context
        context.glosses, context.glossed_conditions = [], []
        for chain in self.scene.reading.glosses(number):
            self.scene.assumptions.enter(chain)
        for claim in (claim for claim in glosses if claim in self.scene.first):
            sides = self.scene.first[claim]
            if claim.sign not in EQUALITIES:
                context.glossed_conditions.append(self._condition(claim, sides))
            elif (
                not claim.index and subject_of(sides.lhs)[0] is not None and not claim.chain.listed
            ):
                context.glosses.append(Premise(claim, sides, self._scope(claim, sides)))

    def _condition(self, claim: Claim, sides: Sides) -> Condition:
        if claim.sign in ("<", ">", "≤", "≥") and not symbols_in(sides.lhs * sides.rhs) & set(
            UNITS
        ):
            self.scene.assumptions.bound(claim, sides.lhs, sides.rhs)
        return Condition(claim, claim.sign, sides)

    def _scope(self, claim: Claim, sides: Sides) -> str:
        chain = claim.chain
        figure = not symbols_in(sides.rhs) - set(UNITS)
        measured = any(
            n.kind == "unit" or (n.kind == "number" and ("." in n.value or len(n.value) > 1))
            for n in claim.right.nodes
        )
        if figure and measured:
            return "case" if chain.leads_with("condition") and sides.rhs.has(sp.pi) else "value"
        simple = figure or sides.rhs.is_Symbol
        cued = chain.leads_with("condition") or chain.joint == "("
        lone = subject_of(sides.lhs)[0] is not None
        return (
            "case"
            if (simple and lone and not (chain.formula.display and sides.rhs.is_Symbol))
            or (cued and not chain.formula.display and simple)
            else "general"
        )

    def remember(self, claim: Claim, ruling: Ruling) -> None:
        context, chain = self.scene.context, claim.chain
        if claim not in self.scene.first or chain.listed:
            return
        stated = self.scene.first[claim]
        sides = ruling.sides if ruling.verdict != "wrong" and ruling.sides else stated
        if "face-value" in sides.manner.unusual:
            sides = stated  # The result keeps its unit, though the sum was done without.
        if claim.sign in ("∥", "⊥") and all(
            getattr(side, "vector", False) for side in (sides.lhs, sides.rhs)
        ):
            product = (Cross if claim.sign == "∥" else Dot)(sides.lhs, sides.rhs)
            context.premises.append(
                Premise(claim, replace(sides, lhs=product, rhs=sp.S.Zero), "case")
            )
        if claim.sign not in ("=", ":=") and ruling.verdict not in ("verified", "wrong"):
            context.conditions.append(self._condition(claim, sides))
        if (
            claim.sign not in EQUALITIES
            or CONSTANT in symbols_in(sides.rhs)
            or sides.rhs.is_infinite
            or "lower-sign" in sides.doubts
        ):
            return
        if ruling.code == "identity" and ruling.verdict == "verified" and not claim.index:
            return
        approximate = (
            claim.sign in "≈~" or OMITTED in symbols_in(sides.rhs) or "digits" in ruling.message
        )
        slip = claim if ruling.verdict == "wrong" else ruling.slip
        versions = [(sides, slip)] + (
            [(ruling.sides, None)] if ruling.verdict == "wrong" and ruling.sides else []
        )
        for version, fault in versions:
            version = self._from_start(claim, version)
            proved = ruling.rests_on or (
                frozenset({claim}) if ruling.verdict == "verified" and claim.index else frozenset()
            )
            scopes = {
                self._scope(claim, version),
                *(p.scope for p in context.premises[-60:] if p.claim in ruling.rests_on),
            }
            scope = next(scope for scope in ("value", "case", "general") if scope in scopes)
            context.add(
                Premise(claim, version, scope, fault, proved, approximate),
                proves=ruling.verdict == "verified",
            )

    def _from_start(self, claim: Claim, sides: Sides) -> Sides:
        """In A = B = C, what is kept of the second link is A = C."""
        start = next((c for c in self.scene.reading.claims_of(claim.chain) if c.index == 0), None)
        if start is None or start is claim or start not in self.scene.first:
            return sides
        exact = all(sign.text in EQUALITIES for sign in claim.chain.signs[: claim.index])
        lhs = (self.rulings[start].sides or self.scene.first[start]).lhs
        try:
            return (
                replace(sides, lhs=lhs)
                if exact and is_vector(lhs) == is_vector(sides.rhs)
                else sides
            )
        except ShapeError:
            return sides
