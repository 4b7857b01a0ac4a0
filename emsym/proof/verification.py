"""Compare the formulas that a text prints with the derived ones."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from emsym.algebra import Relation
from emsym.algebra.coordinates import BASIS
from emsym.algebra.equality import Outcome, Witness
from emsym.algebra.tidying import tidied
from emsym.algebra.units import DIMENSIONLESS
from emsym.algebra.vectors import ShapeError
from emsym.latex.printer import to_latex
from emsym.latex.reader import ReadClaim, ReadError, read_claims
from emsym.proof.catalogue import Catalogue
from emsym.proof.comparing import AGREES, Judgement, judge, misshapen
from emsym.proof.lettering import SUBJECT, spellings, vocabulary
from emsym.proof.printed import Printed
from emsym.proof.results import SEPARATOR, Result
from emsym.proof.views import views
from emsym.proof.witnesses import physical_witness


@dataclass(frozen=True)
class Comparison:
    """The verdict on one printed formula.

    `status` is "agrees"; "erratum", when it is shown false; or "disputed", when it is right only on
    another reading or could not be decided. `cause` is "transcription" if putting right a pair of
    look-alike glyphs mends it, and "physics" for any other erratum.
    """

    result: str
    source: str
    reference: str
    printed: str
    derived: str
    status: str
    cause: str | None = None
    #: The part of the formula that is at fault, and what is wrong with it.
    claim: str | None = None
    reason: str | None = None
    witness: Witness | None = None


def compare_all(catalogue: Catalogue, result: Result) -> list[Comparison]:
    return [compare(catalogue, result, printed) for printed in result.printed]


def compare(catalogue: Catalogue, result: Result, printed: Printed) -> Comparison:
    further = [r for premise in printed.given for r in catalogue.derive(premise).relations]
    letters = vocabulary(result, printed, further)
    fault, judgement = _first_fault(result, printed, printed.latex, letters, further)
    derived = _derived(result, fault)
    found = Comparison(
        result.name, printed.source.title, printed.reference, printed.latex, derived, "agrees"
    )
    if judgement == AGREES:
        return found
    claim = fault.latex.replace(SUBJECT, "") if fault else None
    found = replace(found, claim=claim, reason=judgement.reason, witness=judgement.witness)

    def mended(latex: str) -> bool:
        return _first_fault(result, printed, latex, letters, further)[1] == AGREES

    if printed.reading and mended(printed.latex.replace(*printed.reading)):
        seen, meant = printed.reading
        return replace(found, status="disputed", reason=f"right only if ${seen}$ means ${meant}$")
    status = "erratum" if judgement.outcome is Outcome.FAILS else "disputed"
    if judgement.witness and judgement.refuted:
        physical = physical_witness(judgement.refuted, result.regime)
        found = replace(found, witness=physical or judgement.witness)
    for seen, meant, latex in _repairs(printed):
        if mended(latex):
            slip = f"${seen}$ is printed for ${meant}$"
            reason = f"{judgement.reason}; {slip}" if status == "erratum" else slip
            return replace(found, status=status, cause="transcription", reason=reason)
    return replace(found, status=status, cause="physics" if status == "erratum" else None)


def _repairs(printed: Printed) -> Iterator[tuple[str, str, str]]:
    for seen, meant in printed.source.lookalikes:
        if seen in printed.latex:
            yield seen, meant, printed.latex.replace(seen, meant)


def _first_fault(
    result: Result,
    printed: Printed,
    latex: str,
    letters: dict[str, sp.Expr],
    further: list[Relation],
) -> tuple[ReadClaim | None, Judgement]:
    """The first claim that is false, or else the first that could not be decided."""
    for short, full in printed.shorthand:
        latex = latex.replace(short, full)
    if printed.of is not None:
        continues = re.match(r"\s*(=|\\approx|\\simeq)", latex)
        latex = f"{SUBJECT} {latex}" if continues else f"{SUBJECT} = {latex}"
    try:
        claims = read_claims(latex, letters)
    except ShapeError as error:
        # With a single direction in the formula, the sizes along it can still be compared.
        flat = {name: 1 if meaning in BASIS else meaning for name, meaning in letters.items()}
        return None, misshapen(_relations(latex, flat), views(result, further)[0], str(error))
    except ReadError as error:
        return None, Judgement(Outcome.UNDECIDED, f"it cannot be read: {error}")
    worst: tuple[ReadClaim | None, Judgement] = (None, AGREES)
    if not claims:
        return None, Judgement(Outcome.UNDECIDED, "it states no relation")
    known = views(result, further)
    approximations = [
        (s.scaling, s.evidence.order) for s in result.steps if s.scaling and s.evidence.order
    ]
    for claim in claims:
        for relation in filter(None, (claim.relation, claim.lower)):
            judgement = judge(relation, known, _rounding(claim), approximations)
            if judgement.outcome is Outcome.FAILS:
                return claim, judgement
            if judgement != AGREES and worst[0] is None:
                worst = claim, judgement
    return worst


def _relations(latex: str, letters: dict[str, Any]) -> list[Relation]:
    try:
        return [claim.relation for claim in read_claims(latex, letters)]
    except (ShapeError, ReadError):
        return []


def _rounding(claim: ReadClaim) -> float:
    """Half a unit in the last place of a lone decimal or measurement, relative to it."""
    inexact = [f for f in claim.figures if f.last_place < 1 or f.dimension != DIMENSIONLESS]
    if len(inexact) != 1 or not inexact[0].value:
        return 0.0
    return float(abs(inexact[0].last_place / inexact[0].value)) / 2


def _derived(result: Result, fault: ReadClaim | None) -> str:
    letters = spellings(result)
    if fault and not fault.relation.free_symbols:
        value = tidied(sp.expand_complex(fault.relation.lhs))
        return f"{fault.latex.partition('=')[0].strip()} = {to_latex(value, letters=letters)}"
    relations = _counterparts(result, fault.relation) if fault else result.relations
    return SEPARATOR.join(to_latex(relation, letters=letters) for relation in relations)


def _counterparts(result: Result, claim: Relation) -> Sequence[Relation]:
    """The derived line that a false claim is about; failing that, the result."""
    lines = [relation for step in reversed(result.steps) for relation in result._shown(step)]
    for side in (claim.lhs, claim.rhs):
        if same := [line for line in lines if line.lhs == side]:
            return same[:1]
    claimed = claim.free_symbols
    if claim.lhs.is_Add:
        # A sum on the left marks a line of working, so look among the steps.
        return [
            max(lines, key=lambda r: len(r.free_symbols & claimed) / len(r.free_symbols | claimed))
        ]
    return [r for r in result.relations if r.lhs.free_symbols & claimed] or result.relations
