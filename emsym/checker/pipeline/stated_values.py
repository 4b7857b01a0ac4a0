"""Premises from a problem's words: its figures, and the situation that it names."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from emsym.checker.claims import terms as tm
from emsym.checker.claims.figures import Rounding
from emsym.checker.claims.readings import subject_of
from emsym.checker.evaluation.premise_pools import Pools
from emsym.checker.laws.instances import measured
from emsym.checker.scopes.data import Datum
from emsym.checker.scopes.letter_values import worded_values
from emsym.checker.scopes.premises import Premise, Reach, Wording, families_of, family_of
from emsym.checker.scopes.situations import situations
from emsym.checker.scopes.survey import Scope

_RECENT = 6


def stated_values(scope: Scope, premises: list[Premise]) -> list[Premise]:
    """What the claim works out is never taken from the words."""
    left, right = scope.reading.sides
    if not scope.states_figures or right.unknowns or not left.unknowns:
        return []
    definitions = Pools(scope.reading, premises).definitions()
    head = scope.survey.readings.get(scope.claim.chain.claims[0], scope.reading)
    sought = {subject_of(left), head.subject}
    defined = {premise.defines for premise in definitions}
    letters = scope.reading.letters.union(*(premise.letters for premise in definitions))
    open_ = [n for n in tm.ordered(letters - sought) if family_of(n.letter) not in defined]
    return [
        Premise(
            scope.claim,
            scope.place,
            (name, _value(datum)),
            scope.variation,
            reach=Reach.VALUE,
            wording=Wording(datum.text, is_beside),
        )
        for name, datum, is_beside in worded_values(scope, tuple(open_))
    ]


def stated_situations(scope: Scope, premises: list[Premise]) -> Iterator[list[Premise]]:
    """For the letters that the lines just before have, and that the claim has done away with."""
    own = families_of(scope.reading.letters)
    near = (p for p in premises[:_RECENT] if p.place.section == scope.place.section)
    letters = {n for p in near if len(p.families & own) > 1 for n in p.letters}
    gone = (name for name in letters if family_of(name.letter) not in own)
    for title, values in situations(scope, gone):
        common = scope.variation, frozenset[str](), Reach.CASE
        stated = (Premise(scope.claim, scope.place, sides, *common) for sides in values.items())
        yield [replace(premise, wording=Wording(title, True)) for premise in stated]


def _value(datum: Datum) -> tm.Term:
    figure = datum.text.split()[0].replace(",", ".")
    whole, _, decimals = figure.partition(".")
    value = measured(datum.value, str(datum.dimension))
    if not (whole + decimals).isdigit() or not float(figure):
        return value
    spread = 0.5 * 10.0 ** -len(decimals) / float(figure)
    rounding = Rounding(figure, len((whole + decimals).lstrip("0")), spread)
    return tm.mul(value, tm.term("rounding", (), rounding))
