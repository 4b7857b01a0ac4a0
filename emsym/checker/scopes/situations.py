"""The values that words such as "in vacuum" or "the shell is neutral" give to letters."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache
from typing import NamedTuple

from emsym.checker.claims import terms as tm
from emsym.checker.claims.terms import Term
from emsym.checker.knowledge import table, words
from emsym.checker.scopes.outline import words_before
from emsym.checker.scopes.questions import question
from emsym.checker.scopes.survey import Scope
from emsym.latex.reader import letter_key
from emsym.latex.tree import Letter

_NUMBERS = {"1": tm.ONE, r"\pi/2": tm.mul(tm.HALF, tm.PI)}


class Situation(NamedTuple):
    title: str
    values: dict[Term, Term]


def situations(scope: Scope, letters: Iterable[Term]) -> Iterator[Situation]:
    """Each that the last sentences name, with what it makes of these letters."""
    names = [name for name in tm.ordered(letters) if name.op == "letter"]
    for row in table("situations").values():
        equal = {_letter(name): value for name, value in row.get("equal", {}).items()}
        values = {n: tm.ZERO for n in names if n.letter.base in row.get("zero", "").split()}
        values |= {n: _NUMBERS.get(equal[n]) or _letter(equal[n]) for n in names if n in equal}
        if values and words(row["words"]).search(_words_before(scope)):
            yield Situation(row["title"], values)


@question
def _words_before(scope: Scope) -> str:
    return words_before(scope.survey.document, scope.claim.chain, scope.place)


@cache
def _letter(spelling: str) -> Term:
    name = letter_key(spelling)
    assert isinstance(name, Letter)
    return tm.letter(name)
