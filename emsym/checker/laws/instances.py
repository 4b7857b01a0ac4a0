"""A law with the customary relations, solved once in letters of its own for all documents."""

from __future__ import annotations

from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from emsym.algebra.units import BASE_UNITS, LENGTH, Dimension
from emsym.checker.claims import terms as tm
from emsym.checker.claims.alphabet import UNWRITTEN, Alphabet
from emsym.checker.claims.conversion import UNITS
from emsym.checker.claims.figures import Rounding
from emsym.checker.claims.terms import Term
from emsym.checker.evaluation.budget import Budget
from emsym.checker.evaluation.components import Setting
from emsym.checker.evaluation.lowering import equations_of
from emsym.checker.evaluation.models import Model, Rule
from emsym.checker.evaluation.solving import Equation, solved
from emsym.checker.evaluation.values import FEW_POINTS, POINTS, Values
from emsym.checker.knowledge import constants
from emsym.checker.laws.customary_relations import Groups, relations_for
from emsym.checker.laws.labels import MEDIUM
from emsym.checker.laws.lawbook import AND, Law, sides_of, spelled
from emsym.checker.scopes.ranges import Ranges
from emsym.checker.scopes.variation import CURVED, Variation
from emsym.latex.tree import Letter

_ALPHABET = Alphabet(())
_BOUND = tm.kinds("integral", "antiderivative", "sum", "at", "limit", "mean")
#: The regions whose integrand is a vector, of which the part along the element counts.
DIRECTED = ("circulation", "flux", "outward flux")
_ELEMENT = tm.letter(Letter("∫", sub="element_direction"), True)
_VACUUM = (r"\epsilon_0", r"\mu_0")


class Variant(NamedTuple):
    """How a law is bent to a document."""

    #: Whether j becomes −j, since the laws are made for exp(+jωt).
    mirrored: bool = False
    #: The sources that are absent, and the quantities that count the other way.
    absent: frozenset[Term] = frozenset()
    flipped: frozenset[Term] = frozenset()
    #: The author's name for the one region that the law integrates over.
    region: str = ""
    #: The letters that are the author's too, and need no link.
    shared: frozenset[Term] = frozenset()


def hidden(name: Term) -> Term:
    """A law's letter, which no author's can be confused with."""
    letter = name.letter._replace(sup=name.letter.sup + UNWRITTEN)
    if letter.base in MEDIUM and letter.sub == "r":
        letter = letter._replace(sub="rel")  # It is no radial component.
    return tm.letter(letter, name.vector)


def measured(value: float, unit: str, slack: float = 0) -> Term:
    powers = zip(BASE_UNITS, Dimension.parse(unit).powers, strict=True)
    factors = [tm.power(UNITS[name], tm.number(float(power))) for name, power in powers]
    factors += [tm.term("rounding", (), Rounding("", 0, slack, constant=unit))] * bool(slack)
    return tm.mul(tm.number(value), *factors)


@cache
def constant(name: str) -> tuple[Term, Law]:
    row = constants()[name]
    source = Law(f"the value of {tm.shown(spelled(name))}", is_customary=True, only=not row.firm)
    return measured(row.value, row.unit, row.slack), source


@lru_cache(maxsize=600)
def _equations(law: Law, variant: Variant) -> list[Equation]:
    written = [side for latex in law.latex.split(AND) for side in sides_of(latex)]
    has_geometry = any(side.has(tm.DERIVATIVE | _BOUND | tm.kinds("axis")) for side in written)
    coordinates = (n for n, unit in law.units.items() if unit in (Dimension(), LENGTH))
    kept = [name for name in coordinates if name in CURVED and has_geometry]

    def change(part: Term) -> Term | None:
        if part.op == "number" and variant.mirrored:
            return tm.number(part.data.conjugate())
        if part.op == "region" and variant.region:
            body, measure = (tm.transformed(arg, change) for arg in part.args)
            body = tm.term("dot", (body, _ELEMENT)) if part.data in DIRECTED else body
            return tm.term("region", (body, measure), variant.region, part.vector)
        if part not in law.units or part in kept or part in variant.shared:
            return None
        if part in variant.absent:
            return tm.term("omitted", vector=part.vector)
        return tm.negative(hidden(part)) if part in variant.flipped else hidden(part)

    sides = [tm.transformed(side, change) for side in written]
    setting = Setting.of(Variation.alone(_ALPHABET, sides))
    same = [Equation(hidden(name), name, setting) for name in kept]
    pairs = zip(sides[::2], sides[1::2], strict=True)
    return [*(equation for pair in pairs for equation in equations_of(pair, setting, law)), *same]


@lru_cache(maxsize=600)
def rules_of(
    law: Law | None, variant: Variant, groups: Groups, *, valued: bool
) -> dict[Term, Rule]:
    """`valued` gives ε₀ and μ₀ their values."""
    equations = list(_equations(law, variant)) if law else []
    setting = Setting.of(Variation.alone(_ALPHABET, ()))
    for name in _VACUUM if valued else ():
        value, source = constant(name)
        equations.append(Equation(hidden(tm.letter(spelled(name))), value, setting, (source,)))
    for relation in relations_for(groups, law):
        equations += _equations(relation, Variant())
    budget, costly = Budget(), law is not None and any(s.has(_BOUND) for s in sides_of(law.latex))
    values = Values(Ranges(_ALPHABET).domain, budget, FEW_POINTS if costly else POINTS)
    with np.errstate(all="ignore"):
        return dict(solved(Model({}, budget), equations, values).rules)
