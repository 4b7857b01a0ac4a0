"""Tell when several submissions have the same slip, however each spells it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from emsym.checker.claims import terms as tm
from emsym.checker.claims.chains import EQUALITIES, Claim
from emsym.checker.claims.readings import UNREADABLE, Reading, subject_of
from emsym.checker.claims.terms import Term
from emsym.checker.evaluation.budget import Budget
from emsym.checker.evaluation.rounding import unit_of
from emsym.checker.evaluation.values import Values
from emsym.checker.scopes.ranges import Domain
from emsym.checker.scopes.survey import Survey
from emsym.latex.tree import Letter
from emsym.review.outcomes import Outcome, Slip

_POINTS = 3
_NOT_ALGEBRA = tm.OPERATOR | tm.kinds("dot", "cross", "norm", "apply", "axis")


def key_of(survey: Survey, claim: Claim, *, in_the_result: bool) -> str | None:
    """What the claim states, or None if it has no reading.

    If the slip is `in_the_result`, the working between a letter and its result does not matter.
    """
    if (reading := survey.readings.get(claim)) is None:
        return None
    left, right = reading.sides
    start = survey.readings.get(claim.chain.claims[0])
    if in_the_result and start and subject_of(start.sides[0]) is not None:
        left = start.sides[0]
    elif left.unknowns == right.unknowns and not reading.has(_NOT_ALGEBRA):
        left, right = _renamed(survey, claim, reading)
    sides = [_fingerprint(left), _fingerprint(right)]
    return " = ".join(sorted(sides)) if claim.sign in EQUALITIES else claim.sign.join(sides)


def _renamed(survey: Survey, claim: Claim, reading: Reading) -> tuple[Term, Term]:
    """A false identity is the same slip in any letters."""
    written = (survey.alphabet.normal(node.letter) for node in claim.nodes if node.kind == "letter")
    atoms = dict.fromkeys(atom for name in written if (atom := tm.letter(name)) in reading.letters)
    names = {atom: tm.letter(Letter("x", sub=str(n))) for n, atom in enumerate(atoms)}
    return tm.substituted(reading.sides[0], names), tm.substituted(reading.sides[1], names)


def _fingerprint(side: Term) -> str:
    """Its values at points that depend only on the letters, or failing that its form."""
    side = tm.substituted(side, dict.fromkeys(side.figures, tm.ONE))
    if side.vector or side.has(_NOT_ALGEBRA):
        return repr(side)
    try:
        with np.errstate(all="ignore"):
            values = Values(lambda _: Domain(), Budget(), _POINTS).spread(side)
    except UNREADABLE:
        return repr(side)
    if not np.isfinite(values).all():
        return repr(side)
    return f"{' '.join(f'{value + 0j:.6g}' for value in values)} {unit_of(side)}"


def shared(outcomes: Sequence[Outcome]) -> list[list[tuple[Outcome, Slip]]]:
    """Each slip that two or more submissions have, the commonest first."""
    groups: dict[str, dict[str, tuple[Outcome, Slip]]] = defaultdict(dict)
    for outcome in outcomes:
        for slip in outcome.slips:
            groups[slip.key].setdefault(outcome.submission.page, (outcome, slip))
    several = (list(group.values()) for group in groups.values() if len(group) > 1)
    return sorted(several, key=len, reverse=True)
