"""How a claim is put forward, and whether the premises of a trial still hold where it stands."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

import sympy as sp

from emsym.algebra.vectors import NABLA, Partial
from emsym.algebra.written import At
from emsym.checker.atoms import Atom
from emsym.checker.context import Premise, is_near, subject_of
from emsym.checker.expansion import symbols_in
from emsym.checker.fixes import same_words
from emsym.checker.inquiry import Inquiry
from emsym.checker.knowledge import says
from emsym.checker.letters import Symbol
from emsym.checker.trials import Trial
from emsym.checker.variation import SPATIAL, T
from emsym.latex.tree import Letter

OPERATIONS = (Partial, *NABLA, sp.Integral, sp.Sum, At)
_FARTHEST_PASSAGE = 14


class Stance:
    def __init__(self, inquiry: Inquiry) -> None:
        self.inquiry, self.claim, self.chain = inquiry, inquiry.claim, inquiry.claim.chain

    @cached_property
    def is_drawn(self) -> bool:
        """Whether the author presents the claim as worked out from what came before."""
        chain = self.chain
        cued = chain.leads_with("consequence") or (
            chain.formula.display and says("consequence", chain.lead[-80:])
        )
        worked = self.claim.index > 0 and self.subject is None
        return worked or chain.joint == "⇒" or (cued and not chain.leads_with("definition"))

    @cached_property
    def is_posed(self) -> bool:
        """Whether it is put forward as a case, or as an equation to solve."""
        chain, following = self.chain, self.inquiry.scene.reading.after(self.chain)
        if self.is_identity and not says("equation", chain.sentence):
            return False
        solved = (
            following is not None
            and following.joint == "⇒"
            and self.claim.index == len(chain.signs) - 1
        )
        cued = (
            says("equation", chain.sentence[-120:])
            and not chain.leads_with("consequence")
            and self.subject is None
        )
        case = chain.leads_with("condition") and not chain.formula.display
        return (
            solved
            or chain.joint == "("
            or ((cued or case) and self.claim.index == 0)
            or chain.listed
        )

    @cached_property
    def is_identity(self) -> bool:
        return says("identity", self.chain.sentence[-160:])

    @cached_property
    def subject(self) -> sp.Expr | None:
        """The letter that stands alone on the left."""
        return subject_of(self.inquiry.first.lhs)[0]

    def families(self, atoms: Iterable[sp.Symbol]) -> set[Letter]:
        family = self.inquiry.setting.variation.family
        return {
            family(atom.letter)
            for atom in atoms
            if isinstance(atom, Symbol) and atom.letter.base != "∫"
        }

    def loners(self, trial: Trial) -> set[Letter]:
        """Letters that stand on one side only, and that no premise in use speaks of."""
        posed = trial.posed
        left, right = (
            self.families(posed.atoms_of(n) | trial.world.free(posed.atoms_of(n))) for n in (0, 1)
        )
        tied = self.families(
            a for e in trial.world.support(posed.atoms) if e.sources for a in e.atoms
        )
        written = self.families(posed.atoms)
        return {
            letter
            for letter in (left ^ right) & written - tied
            if letter.base not in "xyz" or not posed.scalars.curved
        }

    @cached_property
    def cancels_itself(self) -> bool:
        """Whether a fraction has the same letters above and below, as n₂/n₂ has."""
        fractions = (node for node in self.claim.right.nodes if node.kind == "frac")
        return any(
            same_words((node.children[0], node.children[1]))
            and any(inner.letter.sub for inner in node.walk())
            for node in fractions
        )

    @cached_property
    def operates(self) -> bool:
        return any(
            side.has(*OPERATIONS) for side in (self.inquiry.first.lhs, self.inquiry.first.rhs)
        )

    def has_its_values(self, trial: Trial) -> bool:
        """Whether a figure was worked out from the values that the author must have meant."""
        premises = trial.premises
        if trial.lacks_a_value or not self.inquiry.scene.data.are_current(self.claim, premises):
            return False
        if self.inquiry.first.differentiates and not trial.left.any():
            return False  # A value for one moment says nothing of the rate.
        # A second figure for a letter is that of a second case.
        earlier = (p for p in self.inquiry.premises(tainted=True) if p.chain is not self.chain)
        return self.subject is None or not any(
            p.valued == self.subject and p.scope == "value" for p in earlier
        )

    def may_be_new(self) -> bool:
        """Whether the claim may well bring in a condition, a definition or data."""
        return (
            self.is_posed
            or self.claim.sign == "~"
            or (self.chain.leads_with("definition") and not self.claim.index)
            or "lower-sign" in self.inquiry.first.doubts
            or any(n.kind in ("unit", "cases") or "." in n.value for n in self.claim.nodes)
        )

    def is_recent(self, trial: Trial) -> bool:
        """Whether a reader would still have all its premises in mind."""
        return all(self._is_fresh(s) for s in trial.premises)

    def _is_fresh(self, premise: Premise) -> bool:
        earlier, chain = premise.chain, self.chain
        close = is_near(earlier, chain) or chain.passage - earlier.passage <= _FARTHEST_PASSAGE
        return close and earlier.section == chain.section

    def is_in_force(self, premise: Premise) -> bool:
        """A field equation, such as ∇·E = 0, outlasts a formula for one case."""
        return self._is_fresh(premise) or (premise.has_operators and not premise.defined)

    def applies_data(self, trial: Trial) -> bool:
        """Whether values from the claim's own sentence went into a formula for its letter."""
        premises = trial.premises
        data = [
            p for p in premises if p.scope != "general" and p.chain.passage == self.chain.passage
        ]
        own = [p for p in premises if subject_of(p.sides.lhs)[0] == self.subject]
        by_formula = bool(own) and all(
            p.scope == "general" and is_near(p.chain, self.chain) and not p.rests_on for p in own
        )
        return bool(data) and by_formula and self.chain.formula.display and not self.chain.joint

    def is_firm(self, trial: Trial) -> bool:
        """Whether no premise may have lapsed unnoticed, as cases and approximations do."""
        chain, context = self.chain, self.inquiry.scene.context
        atoms = trial.posed.atoms.union(*(e.atoms for e in trial.world.support(trial.posed.atoms)))
        variables = {
            v for atom in atoms if isinstance(atom, Atom) and not atom.point for v in atom.variables
        }
        if len(variables - SPATIAL - {T}) > 1:
            return False  # Such variables, as k and ω, may depend on each other.
        if trial.world.loose and (len(trial.sources) > 2 or trial.is_numeric):
            return False  # Premises of different cases can be reconciled only at special values.
        for premise in trial.premises:
            sentences = chain.passage - premise.chain.passage
            name = premise.defined[0] if premise.defined and premise.scope != "general" else None
            if name is not None and name == self.subject:
                return False
            if sentences and any(
                p.defined and p.defined[0] == name and p.chain.section == chain.section
                for p in context.ended
            ):
                return False  # one of several values, in a list of cases
            datum = (
                self.inquiry.is_numeric
                and not premise.chain.leads_with("condition")
                and not symbols_in(premise.sides.rhs)
            )
            if (
                premise.scope == "case"
                and not datum
                and sentences > (0 if symbols_in(premise.sides.rhs) else 1)
            ):
                return False
            if (
                premise.approximate
                and premise.scope != "value"
                and (chain.block - premise.chain.block > 1 or sentences > 1 or not self.is_drawn)
            ):
                return False
            if premise.defined and any(
                p.chain.section == chain.section
                and p.scope == "general"
                and p.defined
                and p.defined[0] == premise.defined[0]
                and context.has_range(p.claim)
                for p in context.ended
            ):
                return False  # one of several definitions, each for its own region
        return True
