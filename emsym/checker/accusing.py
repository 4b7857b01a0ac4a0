"""When a claim that fails is wrong, and not a condition, a new case or something unknown to us.

A formula that one small edit turns into an identity, or into a consequence of the lines before, is
hardly ever a coincidence. The rules here name the coincidences that do occur.
"""

from __future__ import annotations

from collections import Counter
from functools import partial

import numpy as np
import sympy as sp

from emsym.algebra.vectors import NABLA, Partial
from emsym.checker.atoms import Atom
from emsym.checker.claims import Claim
from emsym.checker.context import Premise, subject_of
from emsym.checker.edits import Edit
from emsym.checker.expansion import symbols_in
from emsym.checker.fixes import Fix, Search, same_words
from emsym.checker.inquiry import Inquiry
from emsym.checker.knowledge import says
from emsym.checker.slips import is_plausible, is_telling
from emsym.checker.stance import OPERATIONS, Stance
from emsym.checker.trials import Trial
from emsym.checker.variation import CARTESIAN
from emsym.latex.tree import Letter

_LONG_FORMULA = 40
_LONG_SIDE = 20
_MOST_WORLDS = 7


def _is_among(kinds: tuple[str, ...], edit: Edit) -> bool:
    return edit.kind in kinds


def _is_measured(trial: Trial) -> bool:
    values = (s for s in trial.sources if isinstance(s, Premise) and s.scope == "value")
    return trial.is_numeric and any(values)


def _compares_values(claim: Claim) -> bool:
    """f(a) = f(−a) states a symmetry, however its brackets are read."""
    sides = [side.tree.items() for side in (claim.left, claim.right)]
    shapes = {tuple(item.kind for item in items) for items in sides}
    return shapes == {("letter", "group")} and sides[0][0].letter == sides[1][0].letter


class Accuser(Stance):
    def __init__(self, inquiry: Inquiry) -> None:
        super().__init__(inquiry)
        self.search = Search(inquiry)

    def is_plausible(self, edit: Edit, trial: Trial) -> bool:
        return is_plausible(self.inquiry, trial, edit)

    def is_telling(self, trial: Trial, fix: Fix) -> bool:
        if (self.subject is not None and not fix.side) or same_words(fix.trees):
            return False
        if not is_telling(self.inquiry, trial, fix):
            return False
        basis = self.inquiry.minimal(fix.trial)
        premises = basis.premises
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
            not restated
            or recalled
            or fix.edit.kind in ("power", "letter")
            or self.inquiry.first.differentiates
        )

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
        if _compares_values(self.claim):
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
        is_figure = self.inquiry.first.rhs.is_number and abs(self.inquiry.first.rhs) != 1
        if is_figure and fix.edit.letters and not self.operates:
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
        if posed.sides.lhs.has(*OPERATIONS):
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
        guarded = self.may_be_new()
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
        premises = trial.premises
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
