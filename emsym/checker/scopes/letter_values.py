"""The values that letters have from the words of a problem, as in "a 5 cm coil of radius a"."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from emsym.algebra.units import Dimension
from emsym.checker.claims.terms import Term
from emsym.checker.knowledge import plain, says, usual_senses
from emsym.checker.scopes.balance import coded
from emsym.checker.scopes.data import Datum
from emsym.checker.scopes.questions import question
from emsym.checker.scopes.survey import Scope

_DELIMITERS = re.compile(r"\\[()]|[$`~]|:math:")
_LONGEST_GAP = 16
_RATE = Dimension.parse("Hz")


class Worded(NamedTuple):
    letter: Term
    datum: Datum
    #: Whether the figure stands right after its letter, and is not just the only one in its unit.
    is_beside: bool


@question
def worded_values(scope: Scope, letters: tuple[Term, ...]) -> list[Worded]:
    return list(_worded(scope, letters))


def _worded(scope: Scope, letters: Iterable[Term]) -> Iterator[Worded]:
    """A figure goes to a letter only if neither could go to another."""
    data = [d for d in scope.survey.data.before(scope.claim.span[0]) if d.is_loose]
    open_ = [name for name in letters if not name.vector and _may_be_stated(name)] if data else []
    for name in list(open_):
        if datum := _beside(scope, name, data):
            open_.remove(name)
            data = [other for other in data if other.value != datum.value]
            yield Worded(name, datum, True)
    units = {name: b.best for name in open_ if (b := scope.survey.units.binding(scope.claim, name))}
    for name, unit in units.items():
        fitting = {d.value: d for d in data if coded(d.dimension) == unit and _suits(name, d)}
        if unit and len(fitting) == 1 and list(units.values()).count(unit) == 1:
            yield Worded(name, next(iter(fitting.values())), False)


def _suits(name: Term, datum: Datum) -> bool:
    """Hertz and radians a second have one dimension, and are no values of one letter."""
    counts_cycles = any(sense.name == "frequency" for sense in usual_senses(name.letter)[0])
    return datum.dimension != _RATE or counts_cycles == datum.text.endswith("Hz")


def _may_be_stated(name: Term) -> bool:
    is_constant = name.letter.sub == "0" and usual_senses(name.letter)[1]
    return name.op == "letter" and not is_constant


def _beside(scope: Scope, name: Term, data: list[Datum]) -> Datum | None:
    """The latest figure that follows the letter with only "=", "of" or "is" between."""
    survey = scope.survey
    for datum in reversed(data):
        chain = survey.data.chain_before(datum.offset)
        letter = chain.sides[0].lone_letter if chain and not chain.signs else None
        if chain and letter and survey.alphabet.normal(letter) == name.letter:
            gap = survey.document.text[chain.sides[0].span[1] : datum.offset]
            words = plain(_DELIMITERS.sub("", gap))
            is_link = words == "=" or (" " not in words and says("amounts_to", words))
            if len(gap) < _LONGEST_GAP and is_link and _suits(name, datum):
                return datum
    return None
