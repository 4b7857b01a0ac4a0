"""When a claim that fails is wrong, and not a condition, a new case or something unknown to us.

A formula that one small edit turns into an identity, or into a consequence of the lines before, is
hardly ever a coincidence. The rules here name the coincidences that do occur.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import cached_property, partial

import numpy as np
import sympy as sp

from emsym.algebra.vectors import NABLA, Partial
from emsym.algebra.written import At
from emsym.checker.atoms import Atom
from emsym.checker.context import Premise, is_near, subject_of
from emsym.checker.edits import Edit
from emsym.checker.expansion import symbols_in
from emsym.checker.fixes import Fix, Search, same_words
from emsym.checker.inquiry import Inquiry
from emsym.checker.knowledge import says
from emsym.checker.letters import Symbol
from emsym.checker.slips import is_plausible, is_telling
from emsym.checker.trials import Trial
from emsym.checker.variation import CARTESIAN, SPATIAL, T
from emsym.latex.tree import Letter

_OPERATIONS = (Partial, *NABLA, sp.Integral, sp.Sum, At)
_LONG_FORMULA = 40
_LONG_SIDE = 20
_MOST_WORLDS = 7
_FARTHEST_PASSAGE = 14


def _is_among(kinds: tuple[str, ...], edit: Edit) -> bool:
    return edit.kind in kinds


def _is_measured(trial: Trial) -> bool:
    values = (s for s in trial.sources if isinstance(s, Premise) and s.scope == "value")
    return trial.is_numeric and any(values)


class Accuser:
    def __init__(self, inquiry: Inquiry) -> None:
        self.inquiry, self.claim, self.chain = inquiry, inquiry.claim, inquiry.claim.chain
        self.search = Search(inquiry)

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

    def is_plausible(self, edit: Edit, trial: Trial) -> bool:
        return is_plausible(self.inquiry, trial, edit)

    def is_telling(self, trial: Trial, fix: Fix) -> bool:
        if (self.subject is not None and not fix.side) or same_words(fix.trees):
            return False
        if not is_telling(self.inquiry, trial, fix):
            return False
        basis = self.inquiry.minimal(fix.trial)
        premises = [source for source in basis.sources if isinstance(source, Premise)]
        if any(p.scope != "general" for p in premises) and not self.is_firm(basis):
            return False
        if self._is_rescaled(fix, premises) or (
            self.claim.index and self._clashes_with_own_subject(premises)
        ):
            return False
        # The formula for a sphere is that for a cylinder, but for a factor or a sign.
        restated = any(p.sides.lhs == basis.posed.sides.lhs for p in premises)
        recalled = says("recall", self.chain.lead[-80:])
        return (
            not restated or recalled or fix.edit.kind in ("power", "letter") or self.differentiates
        )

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
    def differentiates(self) -> bool:
        first = self.inquiry.first
        return bool(first.lhs.has(Partial, *NABLA) or first.rhs.has(Partial, *NABLA))

    def alone(self, trial: Trial) -> Fix | bool:
        """For a claim that fails with no premise: its fix, or whether it is wrong without one."""
        posed = trial.posed
        lettered_units = any(
            "upright" in n.letter.marks and n.letter.base.isupper() for n in self.claim.nodes
        )
        # An integral beside a long closed form is a standard result, even after "solve".
        tabled = (
            self.inquiry.first.lhs.has(sp.Integral) and len(self.claim.right.nodes) > _LONG_SIDE
        )
        if (self.is_posed and posed.atoms and not tabled) or lettered_units:
            return False
        loners = self.loners(trial)
        if len(loners) <= 2:
            for fix in self.search.fixes(
                trial, lambda e: self.is_plausible(e, trial), thorough=not loners or self.operates
            ):
                if self._mends_identity(fix):
                    return fix
        if posed.scalars.formal or trial.world.dropped:
            return False
        if not posed.atoms or (trial.is_numeric and not loners):
            return True
        return self._is_rewriting(trial, loners)

    @cached_property
    def operates(self) -> bool:
        return any(
            side.has(*_OPERATIONS) for side in (self.inquiry.first.lhs, self.inquiry.first.rhs)
        )

    def _mends_identity(self, fix: Fix) -> bool:
        sides = fix.trial.posed.sides
        fields = any(
            isinstance(atom, Atom) for atom in self.inquiry.pose(self.inquiry.first, {}).atoms
        )
        short = (
            self.inquiry.first.rhs.is_number
            and len(self.claim.nodes) < 16
            and bool(symbols_in(self.inquiry.first.lhs))
        )
        if (short or 0 in (self.inquiry.first.lhs, self.inquiry.first.rhs)) and not (
            self.is_identity or self.claim.index
        ):
            return self.operates and not fields and fix.edit.kind in ("sign", "factor")
        if fix.edit.kind == "operator" and fields:
            return self.is_identity
        if subject_of(sides.lhs)[0] is not None and sides.lhs == sides.rhs:
            return False
        # Without its slip it would say nothing, so the slip is what it says.
        return not same_words(fix.trees) or (
            self.claim.index > 0
            and fix.edit.kind in ("sign", "factor", "power")
            and len(self.claim.nodes) > 24
        )

    def _is_rewriting(self, trial: Trial, loners: set[Letter]) -> bool:
        """Whether the right side can only be meant as the left one, worked out."""
        posed = trial.posed
        left, right = (self.families(posed.atoms_of(n)) for n in (0, 1))
        coordinates = self.families((*posed.scalars.geometry.coordinates, *CARTESIAN))
        if any(isinstance(atom, Atom) for atom in posed.atoms):
            # With operators on both sides, a missing term is more likely known to vanish.
            spelled_out = self.operates and not posed.sides.rhs.has(*NABLA)
            return self.is_identity and spelled_out and loners <= coordinates
        if posed.sides.lhs.has(*_OPERATIONS):
            written = self.families(posed.sides.lhs.free_symbols) | left
            return bool(right) and right <= written and left <= right | coordinates
        # Vectors may be transverse or parallel for reasons that the formula does not show.
        vectors = (
            any("vec" in letter.marks for letter in left)
            and len(self.inquiry.scene.reading.claims) > 1
        )
        if (
            loners
            or self.subject is not None
            or (vectors and trial.ratio is None and not self.is_identity)
        ):
            return False
        alone = len(self.inquiry.scene.reading.claims) == 1 and not self.chain.sentence.strip()
        compound = all(len(side.nodes) > 8 for side in (self.claim.left, self.claim.right))
        spoken_of = any(len(p.symbols & posed.atoms) > 1 for p in self.inquiry.premises()[:20])
        restyled = (
            self.chain.formula.display
            and compound
            and len(left) > 1
            and not spoken_of
            and not self.chain.leads_with("condition")
        )
        return (
            self.claim.index > 0 or self.is_identity or trial.ratio is not None or alone or restyled
        )

    def in_context(self, trials: list[Trial]) -> tuple[Trial, Fix | None] | None:
        """The trial that shows a claim to be at odds with the lines before it."""
        guarded = self._may_be_new()
        covered = [
            t for t in trials if t.status == "fails" and t.sources and len(self.loners(t)) <= 1
        ]
        if self.inquiry.is_numeric:
            covered = [t for t in covered if not _is_measured(t) or self.has_its_values(t)]
        covered.sort(key=lambda trial: len(self.loners(trial)))
        distinct = list(
            {(trial.posed, frozenset(trial.sources)): trial for trial in reversed(covered)}.values()
        )[::-1]
        for n, trial in enumerate(
            sorted(
                distinct,
                key=lambda t: (len(self.loners(t)), t.posed.scalars.formal, covered.index(t)),
            )[:_MOST_WORLDS]
        ):
            thorough = n < 2 and not self.loners(trial) and self.is_drawn and not guarded
            for fix in self.search.fixes(
                trial, partial(self.is_plausible, trial=trial), thorough=thorough
            ):
                if self.is_telling(trial, fix) or (not guarded and self._mends_argument(fix)):
                    return trial, fix
        for trial in () if guarded else covered:
            settled = (
                trial.is_numeric and not trial.world.dropped and not trial.posed.scalars.formal
            )
            if (
                settled
                and self.claim.index > 0
                and self.is_drawn
                and self.is_firm(trial)
                and self.is_recent(trial)
                and np.abs(trial.left).max() > 1e-9 * trial.size.max()
            ):
                return trial, None
        return None

    def has_its_values(self, trial: Trial) -> bool:
        """Whether a figure was worked out from the values that the author must have meant."""
        premises = [source for source in trial.sources if isinstance(source, Premise)]
        if trial.lacks_a_value or not self.inquiry.scene.data.are_current(self.claim, premises):
            return False
        # A second figure for a letter is that of a second case.
        earlier = (p for p in self.inquiry.premises(tainted=True) if p.chain is not self.chain)
        return self.subject is None or not any(
            p.valued == self.subject and p.scope == "value" for p in earlier
        )

    def _may_be_new(self) -> bool:
        """Whether the claim may well bring in a condition, a definition or data."""
        return (
            self.is_posed
            or self.claim.sign == "~"
            or (self.chain.leads_with("definition") and not self.claim.index)
            or "lower-sign" in self.inquiry.first.doubts
            or any(n.kind in ("unit", "cases") or "." in n.value for n in self.claim.nodes)
        )

    def miscopied(self) -> tuple[Trial, Fix] | None:
        """A long formula that differs from an earlier one in a way that no other case explains."""
        inquiry, context, size = self.inquiry, self.inquiry.scene.context, len(self.claim.nodes)
        if self.subject is None or size < _LONG_FORMULA or "lower-sign" in inquiry.first.doubts:
            return None
        earlier = [
            p
            for p in (*context.ended, *context.premises)
            if subject_of(p.sides.lhs)[0] == self.subject
            and p.chain is not self.chain
            and not p.slip
            if abs(len(p.claim.right.nodes) - len(self.claim.right.nodes)) <= 3
        ]
        stated = Counter(premise.sides.rhs for premise in earlier)
        for premise in list({p.sides.rhs: p for p in earlier}.values())[:-4:-1]:
            trial = inquiry.trial(inquiry.pose(inquiry.first, {}), inquiry.equations(premise, {}))
            if trial.status != "fails" or len(self.loners(trial)) > 1 or trial.is_normalised:
                continue
            # Another wave or polarisation differs by a sign or a sine, unless this one is settled.
            kinds = (
                "factor",
                "power",
                *(("sign", "function") if stated[premise.sides.rhs] > 1 else ()),
            )
            for fix in self.search.fixes(trial, partial(_is_among, kinds), thorough=True):
                if fix.side:
                    return trial, fix
        return None

    def is_recent(self, trial: Trial) -> bool:
        """Whether a reader would still have all its premises in mind."""
        return all(self._is_fresh(s) for s in trial.sources if isinstance(s, Premise))

    def _is_fresh(self, premise: Premise) -> bool:
        earlier, chain = premise.chain, self.chain
        close = is_near(earlier, chain) or chain.passage - earlier.passage <= _FARTHEST_PASSAGE
        return close and earlier.section == chain.section

    def is_in_force(self, premise: Premise) -> bool:
        """A field equation, such as ∇·E = 0, outlasts a formula for one case."""
        return self._is_fresh(premise) or (premise.has_operators and not premise.defined)

    def applies_data(self, trial: Trial) -> bool:
        """Whether values from the claim's own sentence went into a formula for its letter."""
        premises = [source for source in trial.sources if isinstance(source, Premise)]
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
        for premise in (source for source in trial.sources if isinstance(source, Premise)):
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

    def _is_rescaled(self, fix: Fix, premises: list[Premise]) -> bool:
        """After "at three times the distance", a new factor is no slip."""
        data = self.inquiry.scene.data
        return fix.edit.kind == "factor" and any(
            data.speaks_of_change(self.claim, p) for p in premises
        )

    def _clashes_with_own_subject(self, premises: list[Premise]) -> bool:
        """Whether the failure only shows that the chain's letter now means something else."""
        first = self.inquiry.scene.reading.claims_of(self.chain)[0]
        name = (
            subject_of(self.inquiry.scene.first[first].lhs)[0]
            if first in self.inquiry.scene.first
            else None
        )
        defining = [p for p in premises if name is not None and subject_of(p.sides.lhs)[0] == name]
        if self.claim.index:
            return any(premise.chain is self.chain for premise in defining)
        # A new formula for a letter is drawn from the old one only if something was put into that.
        return (
            len(defining) == len(premises) == 1
            and not defining[0].has_operators
            and self.chain.joint != "⇒"
            and self.chain.block - defining[0].chain.block > 1
        ) or (len(defining) == len(premises) == 1 and not self.is_drawn)

    def _mends_argument(self, fix: Fix) -> bool:
        trial = self.inquiry.minimal(fix.trial)
        premises = [source for source in trial.sources if isinstance(source, Premise)]
        usual = (
            bool(trial.sources)
            and self.claim.index > 0
            and fix.edit.kind in ("sign", "factor", "inverse")
        )
        if self.subject is not None and not fix.side:
            return False
        if (
            fix.edit.kind in ("letter", "drop")
            and fix.edit.node in self.search.bound
            and self.inquiry.first.rhs.has(Partial)
        ):
            return False
        if (
            len(premises) > 2
            and self.subject is None
            and any(p.sides.lhs == trial.posed.sides.lhs for p in premises)
        ):
            return False  # The same quantity was worked out before, for another case.
        if not (premises or usual) or same_words(fix.trees):
            return False
        recent = self.is_recent(trial)
        general = all(premise.scope == "general" for premise in premises)
        if not self.is_firm(trial) or not (
            recent or (general and self.claim.index and len(self.claim.nodes) > 20)
        ):
            return False
        if self._clashes_with_own_subject(premises) or self._is_rescaled(fix, premises):
            return False
        mended = trial.posed.sides
        restated = (
            len(premises) == 1
            and any(same_words((a, b)) for a in fix.trees for b in (premises[0].claim.right.tree,))
            and premises[0].sides.lhs == mended.lhs
        )
        restated |= (
            len(premises) == 1
            and premises[0].sides.lhs == mended.lhs
            and premises[0].sides.rhs == mended.rhs
        )
        if restated or len(self.claim.nodes) < 9:
            # A variant of an earlier formula is more often another case than a slip in copying.
            return self.claim.index > 0 and self.is_drawn and not restated
        if self.is_drawn or self.applies_data(trial):
            return True
        if self.subject is not None and len(self.claim.nodes) < 19:
            return False
        chained = len(self.chain.signs) > 1
        return (chained or len(premises) > 1 or self.subject is None) and fix.edit.kind not in (
            "letter",
            "insert",
            "drop",
            "swap",
        )
