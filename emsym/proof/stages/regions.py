"""Integrals over regions: the theorems of Stokes and Gauss, and the parts of a shape."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import sympy as sp

from emsym.algebra import Circulation, Flux, OutwardFlux, Relation, VolumeIntegral
from emsym.algebra.boxes import on_box, polynomial_fields
from emsym.algebra.coordinates import has_function_of, r, rho, z
from emsym.algebra.integrals import Evaluation, Search, integrated
from emsym.algebra.regions import without_boundaries
from emsym.algebra.spans import Limits
from emsym.algebra.tidying import size, tidied
from emsym.algebra.vectors import OrderedSum, is_vector, unordered
from emsym.proof.stages.integrals import is_immediate
from emsym.proof.stages.sheet import Sheet
from emsym.proof.stages.simplifying import LONGEST

_THEOREMS = {
    Circulation: "Stokes's theorem turns the circulation into a flux through the surface.",
    OutwardFlux: "The divergence theorem turns the outward flux into an integral over the volume.",
}
_BOUNDARIES = {
    Circulation: ("loop", "side", "part along the loop"),
    OutwardFlux: ("surface", "face", "part across the surface"),
}
_COORDINATES = {r: "the radius ", rho: "the radius ", z: "the height "}


def localising(law: Relation, sheet: Sheet) -> None:
    """Each stage is tried on polynomial fields in a box, with no integral theorem."""
    fields = polynomial_fields(q for q in law.free_symbols if getattr(q, "depends", ()))

    def tried(expr: sp.Expr) -> sp.Expr:
        return on_box(expr.xreplace(fields))

    for node in sorted(law.residual.atoms(*_THEOREMS), key=sp.default_sort_key):
        links = sheet.chain(node, without_boundaries(node), meaning=tried)
        sheet.write("theorem", _THEOREMS[type(node)], *links)
    gap = sheet.outcome[0].residual
    region, word = (Flux, "surface") if is_vector(gap) else (VolumeIntegral, "volume")
    if gap.is_Add:
        claim = sheet.require(
            tried(region(gap)), tried(law.residual), Relation(region(gap), "=", 0)
        )
        why = f"Collect the terms under one integral. It is zero for every {word}, however small, "
        sheet.write("theorem", why + "so its integrand is zero.", claim)


def parts_of_a_shape(
    node: sp.Expr, parts: Sequence[tuple[Limits, sp.Expr]], search: Search, sheet: Sheet
) -> None:
    """An integral over a region as ordinary integrals, one for each part of the shape.

    Each comes with the range of the coordinate that tells it from the other parts.
    """
    log: list[Evaluation] = []
    whole = sp.Add(*(integral for _, integral in parts))
    value = tidied(total := integrated(whole, log, search))
    places = [(q, place) for (q, place, _), integral in parts if integral != 0]
    shown = OrderedSum(*(_shortened(integral) for _, integral in parts))
    sides = [shown] if shown.has(sp.Integral) and size(shown) <= LONGEST else []
    sides += [value] if all(map(is_immediate, log)) else []
    links = []
    for before, after in pairwise(dict.fromkeys([node, *sides])):
        claim = Relation(before, "=", after)
        if after == value:
            links.append(sheet.require(value, total, claim))
        else:
            links.append(sheet.require(_blank(after), _blank(whole), claim))
    terms = {
        f"place{n}": place if q in _COORDINATES or q == place else Relation(q, "=", place)
        for n, (q, place) in enumerate(places)
    }
    where = " and ".join(
        f"at {_COORDINATES.get(q, '')}{{place{n}}}" for n, (q, _) in enumerate(places)
    )
    if type(node) in _BOUNDARIES:
        whole, part, lack = _BOUNDARIES[type(node)]
        if len(places) < len(parts):
            why = f"The field has no {lack}, except on the {part}{'s' * bool(places[1:])} {where}."
            why = why if places else f"The field has no {lack}."
        else:
            why = f"Add the {part}s." if places[1:] else f"The {whole} lies {where}."
    elif places and not shown.has(sp.Integral):
        why = "The source is so thin that it counts only where the shape meets it."
    else:
        why = f"Integrate over the {'surface' if isinstance(node, Flux) else 'volume'}."
    sheet.write("shape", why, *links, **terms)


def _blank(expr: sp.Expr) -> sp.Expr:
    """Each integral as its integrand times a mark of its ranges, to compare them unevaluated."""

    def marked(integral: sp.Integral) -> sp.Expr:
        names = {
            v: sp.Symbol(f"_variable{n}", positive=True) for n, v in enumerate(integral.variables)
        }
        ranges = sp.Symbol(str([limit[1:] for limit in integral.limits]))
        return ranges * integral.function.xreplace(names)

    return unordered(expr).replace(lambda e: isinstance(e, sp.Integral), marked)


def _shortened(integral: sp.Expr) -> sp.Expr:
    """With a tidy integrand, and a prime on a variable that is also a limit."""
    if not isinstance(integral, sp.Integral):
        return integral
    body = tidied(integral.function)
    primed = {
        v: v.like(f"{v.name} primed", f"{v.latex}'")
        for v, *ends in integral.limits
        if sp.Tuple(*ends).has(v) and not has_function_of(body, v)
    }
    limits = ((primed.get(v, v), *ends) for v, *ends in integral.limits)
    return sp.Integral(body.xreplace(primed), *limits)
