"""The results that a document states: a quantity, with its formula or its figure, in a problem."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from emsym.checker.claims import terms as tm
from emsym.checker.claims.chains import Chain, Claim, Side
from emsym.checker.claims.readings import Reading, subject_of
from emsym.checker.claims.terms import Term
from emsym.checker.pipeline.examination import Examination
from emsym.checker.scopes.variation import POSITION, SPATIAL, T
from emsym.checker.verdicts.evidence import Code
from emsym.review.problems import Address, problems_of

_STATING = ("=", ":=", "≈")
#: What may stand round a letter in the name of a quantity, as in |Γ| or tan δ.
_OF_A_LETTER = ("call", "norm", "mean")


class Form(NamedTuple):
    """The right side of one link of a chain."""

    claim: Claim
    #: None if it cannot be read.
    reading: Reading | None

    @property
    def side(self) -> Side:
        return self.claim.right

    @property
    def value(self) -> Term:
        assert self.reading
        return self.reading.sides[1]

    @property
    def is_figure(self) -> bool:
        return self.reading is not None and not self.value.unknowns


@dataclass(frozen=True, eq=False)
class Result:
    examination: Examination
    address: Address
    quantity: Term
    #: The quantity as it is written.
    name: Side
    #: Each form that it is given, of which the last is the result.
    forms: tuple[Form, ...]

    @property
    def last(self) -> Form:
        return self.forms[-1]

    @property
    def formula(self) -> Form | None:
        """The last form that has letters."""
        return next((f for f in self.forms[::-1] if f.reading and not f.is_figure), None)

    def latex(self, side: Side) -> str:
        """As written, with the braces and the unit that its tokens leave outside."""
        text, (start, end) = self.examination.document.text, side.span
        while start and text[start - 1] == "{" and _depth(text[start:end]) < 0:
            start -= 1
        latex = " ".join(text[start:end].split())
        latex += "}" * _depth(latex)
        is_in_prose = (
            side.tokens[-1].kind == "unit" and side.tokens[-1].start == side.tokens[-1].end
        )
        return latex + rf"\ \text{{{side.source.word_after}}}" * is_in_prose


def _depth(latex: str) -> int:
    return latex.count("{") - latex.count("}")


def results_of(examinations: Sequence[Examination]) -> list[Result]:
    """In order. The steps towards a result are folded into it."""
    found: list[Result] = []
    outlines = problems_of([examination.document for examination in examinations])
    for examination, problems in zip(examinations, outlines, strict=True):
        latest: dict[tuple[Address, Term], Result] = {}
        for chain in examination.survey.chains:
            for result in _stated(examination, chain, problems.at(chain.formula.start)):
                before = latest.get((result.address, result.quantity))
                if before and _continues(result, before):
                    found.remove(before)
                    result = replace(result, forms=before.forms + result.forms)
                latest[result.address, result.quantity] = result
                found.append(result)
    return found


def _stated(examination: Examination, chain: Chain, address: Address) -> Iterator[Result]:
    """α = β = 0.4 gives two, and E/H = η = 377 Ω one."""
    survey, claims = examination.survey, list(chain.claims)
    while claims and claims[-1].sign not in _STATING:  # as in Q = 90 ≫ 1
        claims.pop()
    if not claims or claims[0].index or chain.listed or any(c.sign not in _STATING for c in claims):
        return
    if len(claims) == 1 and _is_a_case(examination, claims[0]):
        return
    forms = tuple(Form(claim, survey.readings.get(claim)) for claim in claims)
    for number, (claim, reading) in enumerate(forms):
        quantity = _quantity(reading.sides[0]) if reading else _unread_name(examination, claim)
        if quantity is None or (number and subject_of(quantity) is None):
            continue
        if not (forms[-1].reading and quantity.unknowns & forms[-1].value.unknowns - _VARIABLES):
            yield Result(examination, address, quantity, claim.left, forms[number:])


_VARIABLES = frozenset({*SPATIAL, POSITION, T})


def _unread_name(examination: Examination, claim: Claim) -> Term | None:
    if (letter := claim.left.lone_letter) is None:
        return None
    letter = examination.survey.alphabet.normal(letter)
    return tm.letter(letter, "vec" in letter.marks)


def _quantity(side: Term) -> Term | None:
    """V(r) is V, but V(a) and V(0) are quantities of their own."""
    if side.op == "apply":
        return side.args[0] if set(side.args[1:]) <= _VARIABLES else side
    is_of_a_letter = side.op in _OF_A_LETTER and subject_of(side.args[0]) is not None
    return side if side.op == "letter" or is_of_a_letter else None


def _is_a_case(examination: Examination, claim: Claim) -> bool:
    """As in "at r = a" or "for z = 0"."""
    reading = examination.survey.readings.get(claim)
    if reading is None or claim.chain.formula.display or reading.has(tm.UNIT):
        return False
    verdict = examination.verdicts.get(claim)
    is_condition = verdict is not None and verdict.code is Code.CONDITION
    is_short = reading.sides[1].length < 3
    return is_short and (is_condition or examination.survey.scope(claim).stance.conditional)


def _continues(result: Result, before: Result) -> bool:
    """Whether it repeats the one before, follows from it, or puts figures into its formula."""
    if not (before.last.reading and result.last.reading):
        return False
    if result.forms[0].reading and result.forms[0].value is before.last.value:
        return True
    if not before.last.is_figure and all(form.is_figure for form in result.forms):
        return True
    verdicts = (result.examination.verdicts.get(form.claim) for form in result.forms)
    grounds = (v.objection.rests_on if v.objection else v.rests_on for v in verdicts if v)
    return any(before.last.claim in claims for claims in grounds)
