"""Integrals over all space, where integrands that differ by a divergence are the same."""

from __future__ import annotations

from collections.abc import Callable

from emsym.checker.claims import terms as tm
from emsym.checker.claims.terms import MINUS_ONE, Term, mul
from emsym.checker.evaluation.derivatives import Jet, jet_of
from emsym.checker.evaluation.geometry import Parts
from emsym.checker.evaluation.sources import SOURCE
from emsym.checker.scopes.variation import CARTESIAN
from emsym.latex.tree import Letter

_NAMELESS = tm.letter(Letter("∫", sub="field"))


def without_divergences(
    body: Term, fields: set[Term], by: Parts, rate: Callable[[Term, Term], Term]
) -> Term:
    """A term that is linear in the body, and zero just if the body is a divergence.

    It is the sum of the body's Euler–Lagrange derivatives, each with a free weight. `fields` are
    the unknowns that vary, and `by` the coordinates of the integral.
    """
    terms = [tm.substituted(body, dict.fromkeys(fields, tm.ZERO))]
    for field in tm.ordered(fields):
        # Under its own name a field such as φ might be taken for a coordinate.
        jet, slope = jet_of(field), rate(tm.substituted(body, {field: _NAMELESS}), _NAMELESS)
        found = tm.substituted(slope, {_NAMELESS: field})
        for variable in (v for v in jet.variables if v in CARTESIAN):
            found = mul(MINUS_ONE, rate(found, by[CARTESIAN.index(variable)]))
        others = tuple(v for v in jet.variables if v not in CARTESIAN)
        name = str(Jet(jet.root, others, jet.point if by is not SOURCE else ()))
        terms.append(mul(tm.letter(Letter("∫", sub=f"variation {name}")), found))
    return tm.add(*terms)
