"""When two figures that differ are a miscalculation, and not the values of another case."""

from __future__ import annotations

import math

import sympy as sp

from emsym.algebra.batch import on_axis
from emsym.algebra.written import UNITS, si_value
from emsym.checker.accusing import Accuser
from emsym.checker.balance import may_hide_unit
from emsym.checker.claims import Side
from emsym.checker.context import Premise
from emsym.checker.digits import Digits
from emsym.checker.expansion import symbols_in
from emsym.checker.inquiry import Inquiry
from emsym.checker.readings import unit_names
from emsym.checker.trials import Trial
from emsym.latex.units import LEVELS, size_of

_PER_DECADE = {"10", "20"}


def decades_of(trial: Trial) -> int:
    """The power of ten by which two figures differ, or 0 if their digits differ too."""
    left, right = trial.left[0, 0], trial.right[0, 0]
    if len(trial.left) > 1 or not (left * right.conjugate()).real > 0:
        return 0
    decades = math.log10(abs(left / right))
    return round(decades) if abs(decades - round(decades)) < 0.01 else 0


def figure_doubt(inquiry: Inquiry, trial: Trial) -> str | None:
    """Why two figures that differ may still be what the author means."""
    if trial.status != "fails" or not trial.is_numeric:
        return None
    claim, decades = inquiry.claim, decades_of(trial)
    items = claim.right.tree.items()
    if claim.sign == "≈" and items and items[0].is_power_of_ten and _is_same_order(trial):
        return "it gives only the order of magnitude, which is right"
    values = [source.claim.right for source in trial.premises]
    stated = (p.claim.right for p in inquiry.premises()[:20] if p.scope == "value")
    names = [name for side in (claim.right, *stated) for name in unit_names(side.nodes)]
    has_centi = any(name.startswith("c") for name in names) and abs(decades) > 1
    by_prefix = bool(decades) and (decades % 3 == 0 or has_centi)
    if by_prefix and _is_unscaled(claim.left) and claim.right.is_figure:
        return "the digits agree if the numbers are in units with a prefix"
    prefixed = any(size_of(name)[0] != 1 for side in values for name in unit_names(side.nodes))
    if not (prefixed or (trial.law and trial.law.frequency)):
        return None
    # Only in a product do the prefixes leave the digits alone.
    formula = inquiry.first.lhs
    is_product = not formula.has(sp.Add, sp.Function) and not any(n.endswith("eV") for n in names)
    if not decades and is_product:
        return None
    is_worked = sum(node.kind == "number" for node in claim.right.nodes) > 1
    if is_worked and _is_unscaled(claim.right) and not _goes_on_in_si(inquiry):
        return "its numbers may be put in with the prefixes of their units left out"
    figures = {node.value for node in claim.left.nodes if node.kind == "number"} - _PER_DECADE
    if (by_prefix or not is_product) and any(may_hide_unit(sp.Rational(n)) for n in figures):
        return "a number in it may be meant for units other than those of SI"
    return None


def _is_same_order(trial: Trial) -> bool:
    return bool(0.2 < abs(trial.left[0, 0] / trial.right[0, 0]) < 5)


def _is_unscaled(side: Side) -> bool:
    """Whether it is a sum to work out, with none of the powers of ten that SI units call for."""
    return not any(
        node.kind == "unit"
        or (node.kind == "letter" and node.letter.base not in (r"\pi", "j"))
        or node.is_power_of_ten
        or node.value.startswith("0.0")
        or (node.kind == "number" and "e" in node.value)
        for node in side.nodes
    )


def _goes_on_in_si(inquiry: Inquiry) -> bool:
    scene, claim = inquiry.scene, inquiry.claim
    last = scene.reading.claims_of(claim.chain)[-1]
    if last is claim or not last.right.is_figure or last not in scene.first:
        return False
    put_in, result = si_value(inquiry.first.rhs), si_value(scene.first[last].rhs)
    return bool(result.is_number and result != 0 and abs(complex(put_in / result) - 1) < 0.05)


def is_miscalculated(accuser: Accuser, trial: Trial, digits: Digits, *, traced: bool) -> bool:
    """For a trial whose sides each have one value, and differ.

    `traced` says that a mended formula gives the figure, which shows that the values are its own.
    """
    if not (digits.shown or digits.measured) or trial.world.dropped or trial.world.loose:
        return False
    if not trial.sources:
        return not trial.posed.atoms and (digits.measured or not accuser.operates)
    law = trial.law
    if law is not None and not law.is_constants and not (accuser.is_drawn and law.is_customary):
        return False
    if len({bool(on_axis(side).imag.any()) for side in (trial.left, trial.right)}) > 1:
        return False
    premises = trial.premises
    if traced and not trial.lacks_a_value and _puts_in_data(accuser, digits, premises):
        return all(premise.chain is not accuser.chain for premise in premises)
    if law is not None and not law.is_firm(trial):
        return False
    if not accuser.has_its_values(trial) or _mixes_levels(accuser, premises):
        return False
    if _puts_in_data(accuser, digits, premises):
        return True
    restated = accuser.subject is not None and len(trial.sources) == len(premises) == 1
    if restated or accuser.is_posed or not digits.shown:
        return False
    return (
        accuser.is_firm(trial)
        and accuser.is_recent(trial)
        and (
            accuser.is_drawn
            or (law is not None and not premises)
            or accuser.applies_data(trial)
            or (accuser.subject is None and digits.measured)
        )
    )


def _mixes_levels(accuser: Accuser, premises: list[Premise]) -> bool:
    """Values in decibels can be added to each other, and no more."""
    levels = [not set(unit_names(p.claim.right.nodes)).isdisjoint(LEVELS) for p in premises]
    divides = any(node.kind == "frac" or node.value == "/" for node in accuser.claim.left.nodes)
    return any(levels) and divides


def _puts_in_data(accuser: Accuser, digits: Digits, premises: list[Premise]) -> bool:
    """In X = formula = figure, the figure can only be the formula with the problem's values."""
    claim, figure = accuser.claim, accuser.inquiry.first.rhs
    if not claim.index or accuser.subject is not None or not premises or not digits.measured:
        return False
    if symbols_in(figure) - set(UNITS) or claim.sign not in "=≈":
        return False
    return all(
        premise.valued is not None
        and not (
            premise.approximate
            and premise.scope == "general"
            and premise.symbols - {premise.valued}
        )
        for premise in premises
    )
