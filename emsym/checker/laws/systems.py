"""The Gaussian form of a law is its SI form with ε₀ = 1/4π, and some fields scaled by c or 4π."""

from __future__ import annotations

from functools import cache

from emsym.algebra.units import Dimension
from emsym.checker.claims import terms as tm
from emsym.checker.claims.terms import Term
from emsym.checker.knowledge import table
from emsym.checker.laws.instances import hidden
from emsym.checker.laws.lawbook import unit_of
from emsym.checker.scopes.bindings import System
from emsym.checker.scopes.survey import Scope
from emsym.checker.scopes.topics import speaks_anywhere_of
from emsym.latex.tree import Letter

#: The customary groups that make a system of units. SI needs none.
Convention = tuple[str, ...]
SI: Convention = ()
_OF_SI = {Letter(base, sub=sub) for base in (r"\epsilon", r"\mu") for sub in "0o"}
_LIGHT = hidden(tm.letter(Letter("c", sub="0")))


def conventions_for(scope: Scope) -> list[Convention]:
    """The systems of units in which a claim may be meant."""
    survey, letters = scope.survey, {name.letter for name in scope.reading.letters}
    system, stated = survey.units.bindings.system, survey.conventions
    if system is System.SI or not _OF_SI.isdisjoint(letters):
        return [SI]
    light = ("unit_light",) if system is System.NATURAL and Letter("c") not in letters else ()
    found: list[Convention] = [(*light, "gaussian")]
    if any(speaks_anywhere_of(survey, tag) for tag in ("heaviside", "rationalised")):
        found.append((*light, "heaviside"))
    # That c is 1 is only a guess from the balance of units, unless the text says so.
    is_open = stated.shows_si or (system is System.NATURAL and not stated.names_other_units)
    return [SI] * is_open + found


@cache
def has_counterpart(unit: Dimension | None) -> bool:
    """Whether a quantity in this SI unit has one agreed Gaussian form."""
    return unit not in map(unit_of, table("laws")["gaussian"]["without"])


@cache
def scale_of(letter: Letter, unit: Dimension | None, convention: Convention) -> Term:
    """What an author's quantity is, for each unit of the law's."""
    for row in table("laws")["gaussian"]["scales"] if convention else ():
        if unit_of(row["unit"]) == unit and letter.base in row.get("letters", letter.base).split():
            solid_angle = tm.mul(tm.number(4), tm.PI) if "gaussian" in convention else tm.ONE
            powers = (_LIGHT, row.get("c", 0)), (solid_angle, row.get("four_pi", 0))
            return tm.mul(*(tm.power(base, tm.number(n)) for base, n in powers))
    return tm.ONE
