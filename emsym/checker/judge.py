"""Decide one claim: the cheapest tests first, and an accusation only when all else has failed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import sympy as sp

from emsym.algebra.batch import OutOfTimeError, on_axis, unknowns
from emsym.algebra.written import CONSTANT
from emsym.checker.advocate import Advocate
from emsym.checker.approximation import Approximation, Outcome, binding
from emsym.checker.calculation import decades_of, figure_doubt, is_miscalculated
from emsym.checker.claims import EQUALITIES
from emsym.checker.context import Premise, subject_of
from emsym.checker.digits import Digits
from emsym.checker.edits import Edit
from emsym.checker.expansion import symbols_in
from emsym.checker.findings import Patch
from emsym.checker.fixes import Fix, same_words
from emsym.checker.inquiry import UNREADABLE
from emsym.checker.knowledge import says
from emsym.checker.near_misses import near_miss
from emsym.checker.orderings import judge_ordering
from emsym.checker.partners import PARTNER, is_one_wave
from emsym.checker.rulings import Ruling, unchecked
from emsym.checker.trials import ORDERINGS, Trial, number, witness


def _changes_units(edit: Edit) -> bool:
    return edit.kind not in ("sign", "factor")


class Judge(Advocate):
    def decide(self) -> Ruling | None:
        """None if nothing speaks for or against the claim."""
        sign, first = self.claim.sign, self.first
        if sign in ORDERINGS:
            return judge_ordering(self)
        vacuous = (
            subject_of(first.lhs)[0] is not None
            and subject_of(first.lhs)[0] == subject_of(first.rhs)[0]
        )
        if (
            sign not in (*EQUALITIES, "→")
            or sign == ":="
            or vacuous
            or CONSTANT in symbols_in(first.rhs) | symbols_in(first.lhs)
        ):
            return None
        if first.lhs == sp.I and first.rhs.is_Integer:
            return None  # an index
        if sign == "→" and not self.inquiry.scene.context.has_limit(self.claim):
            return None
        if ruling := self.support() or self.within(self.from_slips):
            return ruling
        if self.excuses:
            return self.excuses[0]
        if says("denial", self.claim.chain.sentence[-100:] + " " + self.claim.chain.after[:40]):
            return None
        return self.accusation()

    def wrong_approximation(self) -> Ruling | None:
        for trial, outcome in self.outcomes:
            stated = outcome.condition is not None and outcome in binding([outcome], self.inquiry)
            is_limit = stated and self.claim.sign == "→"
            if trial.sources and not is_limit and not self.accuser.is_recent(trial):
                continue
            if not stated and trial.posed.atoms.isdisjoint(outcome.regime.atoms):
                continue
            if outcome.status == "factor" and self.claim.sign == "→":
                if stated:
                    return Ruling(
                        "wrong",
                        "approximation",
                        f"as {outcome.regime} it tends to {outcome.detail}",
                        self._limit_patch(outcome),
                    )
                continue
            if (
                outcome.status not in ("term", "factor")
                and not (stated and outcome.status == "fails")
            ) or self.claim.sign == "~":
                continue
            fix = self._mended_approximation(trial, outcome)
            if outcome.status == "term" and (fix or not trial.sources):
                message = f"as {outcome.regime}, the error is as large as the term {outcome.detail}"
            elif fix and (stated or (outcome.status == "factor" and fix.edit.kind != "power")):
                ratio = (
                    f"tends to {outcome.detail}, not 1" if outcome.detail else "does not tend to 1"
                )
                message = f"as {outcome.regime}, the ratio of the sides {ratio}"
            else:
                continue
            return replace(
                self.wrong("approximation", message, fix),
                rests_on=frozenset(s.claim for s in trial.premises),
            )
        return None

    def _limit_patch(self, outcome: Outcome) -> Patch | None:
        return (
            Patch(self.claim.right.span, outcome.detail)
            if outcome.detail.lstrip("-").isdigit()
            else None
        )

    def _mended_approximation(self, trial: Trial, outcome: Outcome) -> Fix | None:
        search, inquiry = self.accuser.search, self.inquiry
        kinds = ("sign", "factor", "power")
        edits = [
            (side, e)
            for side, e in search.edits(trial)
            if side
            and e.kind in kinds
            and (e.kind != "power" or (e.node and e.node.kind != "term"))
        ]
        approximation = Approximation(inquiry, trial)
        deep = {
            atom: values[0, 1] for atom, values in approximation.moved([outcome.regime]).items()
        }
        for side, edit in search.asymptotic(trial, approximation.world, deep, edits):
            if (trees := search.edited(side, edit)) is None:
                continue
            try:
                after = inquiry.trial(
                    inquiry.pose(
                        inquiry.read(trial.manner, trees), trial.posed.scalars.definitions
                    ),
                    trial.pool,
                )
                if after.status == "holds" or (
                    after.status != "unknown"
                    and any(
                        o.status == "holds"
                        for o in Approximation(inquiry, after, trees).outcomes([outcome.regime])
                    )
                ):
                    return Fix(edit, side, trees, after)
            except UNREADABLE:
                continue
        return None

    def wrong(
        self, code: str, message: str, fix: Fix | None = None, see: str | None = None
    ) -> Ruling:
        patch, sides = (fix.edit.patch, fix.trial.posed.sides) if fix else (None, None)
        return Ruling("wrong", code, message, patch, see, sides=sides)

    def accusation(self) -> Ruling | None:
        alone = [t for t in self.failed if not t.sources and t.law is None][:1]
        if any(map(self._is_other_root, self.failed)):
            return unchecked("it holds for the other root of a negative number", "ambiguous")
        if doubt := next(filter(None, (figure_doubt(self.inquiry, t) for t in self.failed)), None):
            return unchecked(doubt, "ambiguous")
        for trial in self.failed:
            if ruling := self.wrong_arithmetic(trial):
                return ruling
        if self.claim.sign == "→" or (self.omits and not self.outcomes):
            return self.wrong_approximation()
        if self.is_approximate and (ruling := self.wrong_approximation()):
            return ruling
        if self.is_approximate and any(o.status in ("loose", "term") for _, o in self.outcomes):
            return unchecked(
                "it is right to leading order, but the further terms could not be confirmed"
            )
        for trial in alone if self.claim.sign != "~" else ():
            stated = all(map(self.inquiry.scene.assumptions.is_stated, trial.posed.atoms))
            if trial.status == "mixed" and not (stated and not self.accuser.is_posed):
                return unchecked(f"it holds for some values only: {witness(trial)}")
            if trial.status == "mixed":
                return self.wrong("identity", f"it holds for some values only: {witness(trial)}")
            if (
                trial.status != "unknown"
                and not self.is_fresh
                and (found := self.accuser.alone(trial))
            ):
                if isinstance(found, Fix):
                    return self.wrong("identity", self.evidence(trial), found)
                if not self.is_approximate:
                    return self.wrong("identity", self.evidence(trial))
        if any(trial.status == "mixed" for trial in self.failed):
            return None
        if shown := self.accuser.in_context(
            [t for t in self.failed if t.law is None or t.law.is_customary]
        ):
            trial, fix = shown
            basis = self.inquiry.minimal(fix.trial) if fix else trial
            return self.wrong(
                "context",
                f"it does not follow from {self.lines(basis)}: {self.evidence(trial)}",
                fix,
            )
        if self.claim.sign != "~" and (copied := self.accuser.miscopied()):
            message = f"it differs from {self.lines(copied[0])}: {self.evidence(copied[0])}"
            return self.wrong("context", message, copied[1])
        if self.accuser.cancels_itself:
            cancels = Ruling("wrong", "context", "a fraction in it cancels to 1")
            ruling = self.mended(cancels, lambda edit: edit.kind == "letter")
            if ruling.patch:
                return replace(ruling, code="law") if ruling.see else ruling
        return self.against_laws()

    def against_laws(self) -> Ruling | None:
        if not self.excuses and (missed := near_miss(self.accuser, self.failed)):
            if self.laws.holds_exchanged(self.inquiry):
                return unchecked("it holds if α and β have each other's usual meaning", "ambiguous")
            law = missed[0].law
            title, first = law.title, self.laws.conventions.shown_by
            if first and missed[1].edit.kind == "sign" and self.first.rhs.has(sp.I):
                title += f", in the time convention of line {self.line(first)}"
            return self.wrong(
                "law",
                f"it differs from {title}: {self.evidence(missed[0])}",
                missed[1],
                law.see,
            )
        beside = [t for t in self.failed if t.law and t.law.law is PARTNER and is_one_wave(t)]
        if beside and all(t.status == "fails" and not self.accuser.loners(t) for t in beside):
            message = f"by Maxwell's equations it is not the wave of {self.lines(beside[0])}"
            return self.wrong("law", f"{message}: {self.evidence(beside[0])}")
        return None

    def _is_other_root(self, trial: Trial) -> bool:
        if trial.status != "fails" or trial.ratio is None or abs(trial.ratio + 1) > 1e-6:
            return False
        roots = [
            p for side in trial.posed.pairs[0] for p in side.atoms(sp.Pow) if p.exp == sp.S.Half
        ]
        batch = trial.world.at(trial.chosen).batch(trial.posed.atoms)
        negative = any(
            (on_axis(batch(p.base)).imag == 0).all() and (batch(p.base).real < 0).all()
            for p in roots
            if unknowns(p) <= trial.posed.atoms
        )
        written = any(
            n.kind == "sqrt"
            and n.children[-1].children[0].value == "-"
            and len(n.children[-1].children) == 1
            for n in self.claim.nodes
        )
        several = (
            bool(trial.posed.atoms) and any(p.base.has(sp.I) for p in roots) and len(roots) > 2
        )
        return (
            negative
            or several
            or (written and not trial.posed.atoms and np.abs(trial.left.real).max() < 1e-12)
        )

    def contradicted(self) -> set[Premise]:
        """The premises that the claim cannot be reconciled with."""
        clashing = (
            t
            for t in self.failed
            if t.status == "fails" and t.law is None and (t.is_numeric or t.ratio is not None)
        )
        return {source for trial in clashing for source in trial.sources}

    def mended(self, ruling: Ruling, allowed: Callable[[Edit], bool] = _changes_units) -> Ruling:
        """For a claim that is surely wrong, any edit that makes it hold is its fix."""
        accuser = self.accuser
        trials = [t for t in self.failed if t.status == "fails" and len(accuser.loners(t)) <= 1]
        try:
            for trial in [*trials[:6], *self.laws.candidates(self.inquiry)]:
                for fix in accuser.search.fixes(trial, allowed, thorough=False):
                    renames = fix.edit.kind == "letter" and not fix.side
                    repeats = getattr(accuser.subject, "letter", None) in fix.edit.letters[-1:]
                    trivial = accuser.subject is not None and (renames or (repeats and fix.side))
                    if not (same_words(fix.trees) or trivial):
                        return self.wrong(
                            ruling.code, ruling.message, fix, trial.law.see if trial.law else None
                        )
        except (*UNREADABLE, OutOfTimeError):
            pass
        return ruling

    def evidence(self, trial: Trial) -> str:
        ratio = trial.ratio
        if ratio is None or trial.is_numeric:
            return witness(trial)
        return (
            "the sides have opposite signs"
            if abs(ratio + 1) < 1e-6
            else f"the left side is {number(ratio)} times the right"
        )

    def wrong_arithmetic(self, trial: Trial) -> Ruling | None:
        accuser = self.accuser
        if (
            trial.status != "fails"
            or not trial.is_numeric
            or not self.inquiry.is_numeric
            or self.claim.sign in "~→"
            or self.omits
        ):
            return None
        digits = Digits(self.inquiry, trial)
        premises = trial.premises
        mended = self._formula_patch(trial, digits) if premises else None
        # A doubled value gives a factor of 2 or 4, but no π.
        ratio = abs(trial.left[0, 0] / trial.right[0, 0])
        traced = mended is not None and not any(
            np.isclose(ratio, 2 ** (n / 2), 0.01) for n in range(-8, 9)
        )
        if not is_miscalculated(accuser, trial, digits, traced=traced):
            return None
        message = digits.evidence() or witness(trial)
        reasons = [trial.law.title] if trial.law and trial.law.frequency else []
        reasons += [self.lines(trial)] if premises else []
        message = f"by {' and '.join(reasons)}, {message}" if reasons else message
        ruling = Ruling("wrong", "context" if premises else "arithmetic", message)
        if mended:
            return replace(ruling, patch=mended)
        if not digits.is_exact and (patch := digits.patch()):
            return replace(ruling, patch=patch) if self._patch_holds(trial, patch) else ruling
        fix = next(
            accuser.search.fixes(
                trial, lambda edit: edit.kind in ("sign", "inverse"), thorough=False
            ),
            None,
        )
        patch = fix.edit.patch if fix else digits.patch()
        return replace(ruling, patch=patch) if patch and self._patch_holds(trial, patch) else ruling

    def _formula_patch(self, trial: Trial, digits: Digits) -> Patch | None:
        """A figure that another formula gives to three digits was worked out from that one."""
        if not digits.is_precise or decades_of(trial) or trial.world.loose:
            return None
        search = self.accuser.search
        # A factor of 2 is as likely to be lost in the arithmetic, and others fit by chance.
        edits = [
            (side, edit)
            for side, edit in search.edits(trial)
            if side == 0
            and (edit.kind in ("sign", "power", "inverse") or r"\pi" in edit.patch.text)
        ]
        close = (edit.patch for _, edit in search.close(trial, edits))
        return next((patch for patch in close if self._patch_holds(trial, patch)), None)

    def _patch_holds(self, trial: Trial, patch: Patch) -> bool:
        inquiry = self.inquiry
        side = int(patch.span[0] >= self.claim.right.span[0])
        if (trees := self.accuser.search.edited(side, Edit("factor", patch))) is None:
            return False
        mended = inquiry.rewritten(trees)
        after = mended.trial(mended.pose(mended.first, trial.posed.scalars.definitions), trial.pool)
        return after.status == "holds" or (
            after.status == "fails" and Digits(mended, after).verdict() == "holds"
        )
