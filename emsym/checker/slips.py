"""Which edits undo a slip, and which only turn one case or convention into another."""

from __future__ import annotations

from emsym.checker.edits import Edit
from emsym.checker.fixes import Fix
from emsym.checker.inquiry import Inquiry
from emsym.checker.knowledge import usual_senses
from emsym.checker.trials import Trial, is_normalisation
from emsym.latex.tree import Node

_OFTEN_ONE = frozenset({"n", "m", "N", "l", "G", r"\eta", r"\epsilon", r"\mu", r"\gamma", "R", "T"})
#: A formula of fewer nodes, such as m = 2 or a = b, is one edit from too many others.
_TELLING = 12
_LEAST_FACTOR = 1 / 8


def is_plausible(inquiry: Inquiry, trial: Trial, edit: Edit) -> bool:
    """Whether an edit may undo a slip, and not a special case such as μ = μ₀ or n = 1."""
    if edit.kind == "letter":
        return _may_exchange(inquiry, trial, edit)
    if (
        edit.kind == "factor"
        and edit.factor is not None
        and edit.node
        and edit.node.kind == "number"
    ):
        return _LEAST_FACTOR <= abs(edit.factor) <= 1 / _LEAST_FACTOR
    if edit.kind in ("drop", "insert"):
        letter = edit.letters[0]
        repeats = edit.kind == "insert" and edit.node and _has(edit.node, edit)
        if repeats or 0 in (trial.posed.sides.lhs, trial.posed.sides.rhs):
            return False
        numbers_only = all(
            s.dimension is not None and not any(s.dimension.powers)
            for s in usual_senses(letter, vector=False)[0]
        )
        return not (numbers_only or letter.base in _OFTEN_ONE or letter.marks & {"vec", "hat"})
    return edit.kind != "conjugate" or any(
        inquiry.scene.assumptions.is_conjugated(a) for a in trial.posed.atoms
    )


def _has(node: Node, edit: Edit) -> bool:
    return any(inner.letter == edit.letters[0] for inner in node.walk())


def _may_exchange(inquiry: Inquiry, trial: Trial, edit: Edit) -> bool:
    old, new = edit.letters
    letters = inquiry.scene.letters
    if letters.is_unit(letters.normal(old)) != letters.is_unit(new):
        return False
    pair = {letters.value(old), letters.value(new)}
    if not trial.sources and any(
        pair <= p.symbols and p.scope == "general" and (not p.defined or p.defined[0] in pair)
        for p in inquiry.premises()[:20]
    ):
        return False  # The two are tied in some way that we could not follow.
    return old.base != new.base or _mixes_indices(inquiry, edit)


def _mixes_indices(inquiry: Inquiry, edit: Edit) -> bool:
    """Whether a letter that recurs stands once for its kin, as in (n₁ − n₂)/(n₂ + n₂)."""
    old, new = edit.letters
    present = [inquiry.scene.letters.normal(node.letter) for node in inquiry.claim.nodes]
    return (
        old.base == new.base
        and present.count(old) > 1
        and new in present
        and "0" not in old.sub + new.sub
    )


def is_telling(inquiry: Inquiry, trial: Trial, fix: Fix) -> bool:
    """Whether no other case or convention explains why the claim fails without the fix.

    Those change the sign of a whole side or of a phase, or a factor such as 2 or 4π. They do not
    change a power, one sign within a sum, or a sign in an equation between derivatives.
    """
    edit, size = fix.edit, len(inquiry.claim.nodes)
    if edit.kind == "sign":
        return not _is_phase(inquiry, edit) and (
            trial.posed.sides.differentiates
            or (size >= _TELLING and trial.ratio is None and _is_in_sum(inquiry, edit))
        )
    if size < _TELLING:
        return False
    if edit.kind == "factor":
        written = edit.node is not None and edit.node.kind == "number"
        return written and edit.factor is not None and not is_normalisation(edit.factor)
    if edit.kind == "letter":
        return _mixes_indices(inquiry, edit)
    return edit.kind in ("power", "function")


def _is_in_sum(inquiry: Inquiry, edit: Edit) -> bool:
    return any(len(n.children) > 1 and edit.node in n.children for n in inquiry.claim.nodes)


def _is_phase(inquiry: Inquiry, edit: Edit) -> bool:
    """Whether the term is an imaginary part, or lies in an exponent or a sine, as kz does."""
    if edit.node is None:
        return False
    inside = list(edit.node.walk())
    if any(n.kind == "letter" and inquiry.scene.letters.is_imaginary(n.letter) for n in inside):
        return True
    for node in inquiry.claim.nodes:
        if node.upper is not None and node.letter.base == "e" and edit.node in node.upper.walk():
            return True
        for first, second in zip(node.children, node.children[1:], strict=False):
            if first.kind == "function" and edit.node in second.walk():
                return True
    return False
