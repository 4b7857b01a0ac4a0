"""When two figures that differ are a miscalculation, and not the values of another case."""

from __future__ import annotations

import math

from emsym.algebra.batch import on_axis
from emsym.algebra.written import UNITS, si_value
from emsym.checker.accusing import Accuser
from emsym.checker.context import Premise
from emsym.checker.digits import Digits
from emsym.checker.expansion import symbols_in
from emsym.checker.trials import Trial


def is_power_of_ten(ratio: complex) -> bool:
    decades = math.log10(abs(ratio))
    return abs(decades - round(decades)) < 0.01 and round(decades) != 0


def is_miscalculated(accuser: Accuser, trial: Trial, digits: Digits) -> bool:
    """For a trial whose sides each have one value, and differ."""
    if not (digits.shown or digits.measured) or trial.world.dropped or trial.world.loose:
        return False
    if not trial.sources:
        return not trial.posed.atoms and (digits.measured or not accuser.operates)
    if trial.lacks_a_value:
        return False
    law = trial.law
    if law is not None and not law.is_constants and not (accuser.is_drawn and law.is_customary):
        return False
    if law is not None and not law.is_firm(trial):
        return False
    if len({bool(on_axis(side).imag.any()) for side in (trial.left, trial.right)}) > 1:
        return False
    premises = [source for source in trial.sources if isinstance(source, Premise)]
    if _puts_in_data(accuser, trial, digits, premises):
        return True
    restated = accuser.subject is not None and len(trial.sources) == len(premises) == 1
    if restated or accuser.is_posed or not digits.shown:
        return False
    data = accuser.inquiry.scene.data
    if any(data.is_changed_in_words(accuser.claim, premise) for premise in premises):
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


def _puts_in_data(accuser: Accuser, trial: Trial, digits: Digits, premises: list[Premise]) -> bool:
    """In X = formula = figure, the figure can only be the formula with the problem's values."""
    inquiry, claim = accuser.inquiry, accuser.claim
    if not claim.index or accuser.subject is not None or not premises or not digits.measured:
        return False
    if (
        symbols_in(inquiry.first.rhs) - set(UNITS)
        or claim.chain.signs[claim.index].text not in "=≈"
    ):
        return False
    if not inquiry.scene.data.are_current(claim, premises):
        return False
    if any(p.approximate and p.scope == "general" and symbols_in(p.sides.rhs) for p in premises):
        return False
    if digits.shown or trial.ratio is None or not is_power_of_ten(trial.ratio):
        return True
    return _goes_on_in_si(accuser)


def _goes_on_in_si(accuser: Accuser) -> bool:
    """Numbers may be put in as centimetres, unless the result shows that they are not."""
    scene, claim = accuser.inquiry.scene, accuser.claim
    last = scene.reading.claims_of(claim.chain)[-1]
    if last is claim or not last.right.is_figure or last not in scene.first:
        return False
    put_in, result = si_value(accuser.inquiry.first.rhs), si_value(scene.first[last].rhs)
    return bool(result.is_number and result != 0 and abs(complex(put_in / result) - 1) < 0.05)
