"""Inequalities: between numbers, and one that is drawn from the one before."""

from __future__ import annotations

import numpy as np

from emsym.algebra.batch import Array
from emsym.checker.advocate import Advocate
from emsym.checker.context import Condition, Premise, is_near
from emsym.checker.expansion import symbols_in
from emsym.checker.findings import Patch
from emsym.checker.fixes import Fix
from emsym.checker.inquiry import UNREADABLE
from emsym.checker.knowledge import says
from emsym.checker.rulings import Ruling
from emsym.checker.trials import ORDERINGS, Posed, Trial, number, values_of
from emsym.checker.worlds import Equation

_REVERSED = {"<": ">", ">": "<", r"\le": r"\ge", r"\leq": r"\geq", "≤": "≥"}
_REVERSED |= {new: old for old, new in _REVERSED.items()}
_MOST_EARLIER = 2


def judge_ordering(advocate: Advocate) -> Ruling | None:
    inquiry = advocate.inquiry
    trial = inquiry.trial(inquiry.pose(inquiry.first, {}))
    if trial.left is None or len(trial.left) > 1 or trial.left.imag.any() or trial.right.imag.any():
        return None
    if not trial.posed.atoms:
        return _between_numbers(advocate, trial)
    earlier = [
        condition
        for condition in inquiry.scene.context.conditions_for(inquiry.claim)
        if condition.sign in ORDERINGS
        and condition.claim.span < inquiry.claim.span
        and condition.claim.chain is not inquiry.claim.chain
        and is_near(condition.claim.chain, inquiry.claim.chain)
    ]
    for n, condition in enumerate(earlier[:_MOST_EARLIER]):
        try:
            ruling = _from_condition(advocate, trial.posed, condition, adjacent=not n)
        except UNREADABLE:
            continue
        if ruling:
            return ruling
    return None


def _between_numbers(advocate: Advocate, trial: Trial) -> Ruling | None:
    claim, first = advocate.claim, advocate.first
    left, right = trial.left[0, 0].real, trial.right[0, 0].real
    if symbols_in(first.lhs) != symbols_in(first.rhs) or (
        trial.status == "holds" and claim.sign in "<>"
    ):
        return None
    if trial.status == "holds" or ORDERINGS[claim.sign](left, right):
        return Ruling("verified", "arithmetic", "the arithmetic is right")
    if advocate.accuser.is_posed or says("denial", claim.chain.sentence + claim.chain.after):
        return None
    return Ruling(
        "wrong", "arithmetic", f"it is {number(left)} on the left and {number(right)} on the right"
    )


def _from_condition(
    advocate: Advocate, posed: Posed, condition: Condition, *, adjacent: bool
) -> Ruling | None:
    """Two inequalities say the same if they share their boundary, and lie on one side of it."""
    inquiry, claim = advocate.inquiry, advocate.claim
    before = inquiry.setting.pose(condition.sides, {}, inquiry.budget)
    if len(before.pairs) > 1 or before.is_heavy or len(before.atoms & posed.atoms) < 1:
        return None
    if before.sides.lhs == posed.sides.lhs and before.sides.rhs == posed.sides.rhs:
        return None
    boundary = Equation(*before.pairs[0], (Premise(condition.claim, condition.sides, "case"),))
    line = advocate.line(condition.claim)
    drawn = adjacent and claim.chain.joint == "⇒" and not claim.index
    for pool in ([], inquiry.definitions_of(posed.atoms | before.atoms)):
        on_boundary = inquiry.bare_trial(posed, [boundary, *pool])
        if on_boundary.world.loose or on_boundary.world.dropped or not on_boundary.sources:
            continue
        if on_boundary.status == "holds" and boundary.sources[0] in on_boundary.sources:
            agrees = _same_side(advocate, (before, condition.sign), (posed, claim.sign), pool)
            if agrees.all() and (claim.sign in "≤≥" or condition.sign in "<>"):
                return Ruling("verified", "context", f"it follows from line {line}")
            if drawn and not agrees.any() and not _may_be_negative(advocate, before, posed):
                message = f"line {line} gives the opposite inequality"
                return Ruling("wrong", "context", message, _reversal(advocate))
            return None
        if drawn and (fix := _mended_bound(advocate, before, on_boundary)):
            message = f"it does not follow from line {line}, whose bound lies elsewhere"
            return Ruling("wrong", "context", message, fix.edit.patch)
    return None


def _mended_bound(advocate: Advocate, before: Posed, on_boundary: Trial) -> Fix | None:
    """A weaker bound still follows. One that the earlier boundary breaks does not."""
    if on_boundary.status != "fails" or before.atoms != on_boundary.posed.atoms:
        return None
    if ORDERINGS[advocate.claim.sign](on_boundary.left.real, on_boundary.right.real).all():
        return None
    if len(before.atoms) < 2:
        return None
    kinds = ("sign", "factor", "power", "inverse")
    fixes = advocate.accuser.search.fixes(on_boundary, lambda e: e.kind in kinds, thorough=False)
    return next((fix for fix in fixes if fix.side), None)


def _same_side(
    advocate: Advocate, first: tuple[Posed, str], second: tuple[Posed, str], pool: list[Equation]
) -> Array:
    atoms = first[0].atoms | second[0].atoms
    world = advocate.inquiry.world(second[0], pool, atoms)
    batch, truths = world.batch(atoms), []
    usable = np.ones(len(world.points), bool)
    for posed, sign in (first, second):
        left, right, _ = values_of(batch, posed, len(world.points))
        usable &= np.isfinite(left[0] + right[0]) & (np.abs((left - right)[0].imag) < 1e-9)
        truths.append(ORDERINGS[sign](left[0].real, right[0].real))
    return (truths[0] == truths[1])[usable] if usable.sum() > 3 else np.array([True, False])


def _may_be_negative(advocate: Advocate, before: Posed, posed: Posed) -> bool:
    """Dividing by a letter turns the sign round if the author knows it to be negative."""
    chain = advocate.claim.chain
    return before.atoms != posed.atoms or says("negative", chain.sentence + chain.after)


def _reversal(advocate: Advocate) -> Patch | None:
    token = advocate.claim.chain.signs[advocate.claim.index]
    written = advocate.inquiry.scene.reading.document.text[token.start : token.end]
    return Patch((token.start, token.end), _REVERSED[written]) if written in _REVERSED else None
