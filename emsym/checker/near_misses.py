"""When a claim that is one edit from a law is a slip in that law."""

from __future__ import annotations

from functools import partial

from emsym.checker.accusing import Accuser
from emsym.checker.edits import Edit
from emsym.checker.fixes import Fix, same_words
from emsym.checker.instances import CUSTOM
from emsym.checker.knowledge import says
from emsym.checker.laws import customary_units
from emsym.checker.letters import Symbol
from emsym.checker.trials import Trial, is_normalisation
from emsym.checker.worlds import Equation
from emsym.latex.tree import Letter

_LONG_FORMULA = 26


def near_miss(accuser: Accuser, failed: list[Trial]) -> tuple[Trial, Fix] | None:
    """A law that is clearly meant, and the edit after which the claim follows from it."""
    if accuser.chain.joint == "(" or "lower-sign" in accuser.inquiry.first.doubts:
        return None
    tried = [
        t for t in failed if t.law is not None and t.status == "fails" and not accuser.loners(t)
    ]
    meant = [t for t in tried if t.law.is_clear or _is_distinctive(accuser, t)]
    if accuser.claim.sign == "~":
        meant = []
    others = [t for t in tried if t not in meant and len(accuser.families(t.posed.atoms)) > 1]
    for trial in (*meant[:5], *others[:3]):
        for fix in accuser.search.fixes(
            trial, partial(_may_mend, accuser, trial), thorough=trial.law.is_clear
        ):
            telling = accuser.is_telling(trial, fix)
            if (telling or trial in meant) and _shows_slip(accuser, trial, fix, telling):
                return trial, fix
    return None


def _is_distinctive(accuser: Accuser, trial: Trial) -> bool:
    """So long a formula does not come within one edit of a law by chance."""
    letters = accuser.families(trial.posed.atoms)
    if trial.law.law is CUSTOM:
        usual = {name.letter for name in customary_units(("relations", "lossless"))}
        usual.add(Letter("c"))
        return (
            trial.sources == [CUSTOM]
            and len(letters) > 1
            and letters <= usual
            and not accuser.is_posed
        )
    return (
        trial.law.see is not None and len(accuser.claim.nodes) > _LONG_FORMULA and len(letters) > 3
    )


def _may_mend(accuser: Accuser, trial: Trial, edit: Edit) -> bool:
    if edit.kind == "letter":
        old, new = edit.letters
        return (trial.law.is_clear or old.base == new.base) and accuser.is_plausible(edit, trial)
    if edit.kind == "factor" and trial.law.law.forgiving:
        return edit.factor is not None and not is_normalisation(edit.factor)
    return edit.kind in ("sign", "factor", "function", "swap", "inverse", "power")


def _shows_slip(accuser: Accuser, trial: Trial, fix: Fix, telling: bool) -> bool:
    law, clear = trial.law.law, trial.law.is_clear
    sources = accuser.inquiry.minimal(fix.trial).sources
    rests_on_it = law in sources or (law.words and clear and sources == [CUSTOM])
    if not rests_on_it or same_words(fix.trees):
        return False
    if fix.edit.kind == "factor" and says(
        "change", accuser.inquiry.scene.reading.prose_before(accuser.claim)
    ):
        return False
    if telling:
        return True
    # Unless the law is named, a factor of the whole may be another normalisation.
    varied = says("variant", accuser.chain.sentence[-200:])
    ratio = trial.ratio
    normalised = (
        ratio is not None
        and trial.is_normalised
        and (not clear or (varied and abs(abs(ratio) - 1) > 1e-6))
    )
    support = fix.trial.world.support(trial.posed.atoms)
    # Leaving out μ_r turns no ratio over.
    defaults = [e for e in support if e.rhs == 1 and (fix.edit.kind != "inverse" or not _is_mu(e))]
    return not (normalised or (law is CUSTOM and defaults))


def _is_mu(equation: Equation) -> bool:
    return isinstance(equation.lhs, Symbol) and equation.lhs.letter.base == r"\mu"
