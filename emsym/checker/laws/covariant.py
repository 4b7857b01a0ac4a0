"""The usual four-vectors and the laws in them, in a claim's own letters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice, product

from emsym.checker.claims import terms as tm
from emsym.checker.claims.terms import Term, term
from emsym.checker.evaluation.components import Setting
from emsym.checker.evaluation.lowering import equations_of
from emsym.checker.evaluation.solving import Equation
from emsym.checker.evaluation.trials import Background, Goal
from emsym.checker.knowledge import table
from emsym.checker.laws.lawbook import Law, sides_of
from emsym.checker.scopes.variation import Variation
from emsym.latex.notation import INDEXED
from emsym.latex.tree import Letter

_SIGN, _LIGHT = tm.letter(Letter("s")), tm.letter(Letter("c"))
_MOST_CHOICES = 4


@cache
def _rows(kind: str) -> list[list[Law]]:
    return [[Law(title, latex) for latex in row] for title, row in table("covariant")[kind].items()]


def _tensors(letters: frozenset[Term]) -> set[str]:
    """The table's names for those that have indices."""
    usual = {
        own: name for name, row in table("covariant")["spellings"].items() for own in row.split()
    }
    return {usual.get(n.letter.base, n.letter.base) for n in letters if INDEXED in n.letter.marks}


def covariant_backgrounds(goal: Goal) -> Iterator[Background]:
    entries = (part.data for side in goal.reading.sides for part in side.parts("entry"))
    if not any(entry.signature for entry in entries) or not (own := _tensors(goal.reading.letters)):
        return
    for law in (law for row in _rows("laws") for law in row if _is_about(law, own)):
        yield _background(goal, [law])
    rows = [
        [law for law in row if _tensors(sides_of(law.latex)[0].unknowns) <= own]
        for row in _rows("definitions")
    ]
    if any(rows):
        for laws in islice(product(*filter(None, rows)), _MOST_CHOICES):
            yield _background(goal, laws)


def _is_about(law: Law, own: set[str]) -> bool:
    """Its letters are looked for in its text first, which spares reading most rows."""
    is_likely = all(name in law.latex for name in own)
    return is_likely and _tensors(tm.letters_in(*sides_of(law.latex))) == own


def _background(goal: Goal, laws: Sequence[Law]) -> Background:
    # The claim is read with the metric that is stated, and else with (+, −, −, −).
    signature = goal.scope.survey.alphabet.notation.signature or 1
    links = tuple(link for law in laws for link in _equations(goal, law, signature))
    return Background({}, links, laws[0])


def _equations(goal: Goal, law: Law, signature: int) -> list[Equation]:
    written = {(n.letter.base, n.letter.marks) for n in goal.reading.letters}
    used = goal.scope.survey.alphabet.used

    def change(part: Term) -> Term | None:
        if part.op == "entry":
            entry = part.data._replace(
                signature=signature * abs(part.data.signature), is_open=False
            )
            return term("entry", tuple(tm.transformed(arg, change) for arg in part.args), entry)
        if part is _SIGN or part is _LIGHT:
            return tm.number(signature) if part is _SIGN else goal.setting.light
        if part.op != "letter":
            return None
        name = part.letter
        bases = name.base, *table("covariant")["spellings"].get(name.base, "").split()
        found = [b for b in bases if (b, name.marks) in written]
        found += [b for b in bases if name._replace(base=b) in used]
        return tm.letter(name._replace(base=found[0]), part.vector) if found else part

    left, right = (tm.transformed(side, change) for side in sides_of(law.latex))
    setting = Setting.of(Variation.alone(goal.scope.survey.alphabet, (left, right)))
    return equations_of((left, right), setting, law)
