"""The transforms of Fourier and Laplace, as the integrals that they stand for."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp

from emsym.algebra.quantity import Quantity
from emsym.algebra.written import At
from emsym.latex.meaning.matrices import name_of
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Letter, Node

if TYPE_CHECKING:
    from emsym.latex.meaning.nodes import Meaning
    from emsym.latex.meaning.products import Product

#: Each variable with its partner in a transform.
_PAIRS = {
    "F": (("t", r"\omega"), ("x", "k"), ("t", "f"), ("t", r"\nu"), ("z", "k")),
    "L": (("t", "s"), ("t", "p")),
}
_ALONG = Quantity("index contour", r"\vartheta")
#: Talbot's contour as Weideman gives it, with a scale that encloses the poles at test points.
_SCALE, _SHIFT, _WIDTH, _RATE, _HEIGHT = map(sp.Float, (32, -0.6122, 0.5017, 0.6407, 0.2645))


def is_transform(item: Node, following: Node) -> bool:
    is_marked = "cal" in item.letter.marks or item.upper is not None
    is_bracket = following.kind == "group" and following.value in ("[", r"\{")
    return item.letter.base in ("L", "F", "H") and is_marked and is_bracket


def transform(product: Product, item: Node) -> sp.Expr:
    meaning, bracket = product.meaning, product.take()
    power = item.upper.spelling() if item.upper else ""
    name = name_of(bracket.children[0])
    is_known = item.letter.base in _PAIRS and power in ("", "-1") and not item.letter.sub
    if not (meaning.claim and is_known) or len(bracket.children) > 1 or (name and not name.upper):
        raise ReadError("this transform is not supported", item.span, "unsupported")
    own, other = _variables(meaning, item, bracket, inverse=bool(power))
    body = meaning.read(bracket.children[0])
    if (after := product.ahead()) and after.value == "(" and after.spelling() == f"({other})":
        product.take()
    variable, dual = (meaning.letter(Node("letter", *item.span, letter=n)) for n in (own, other))
    if item.letter.base == "F":
        return _fourier(meaning, body, variable, dual, {own.base, other.base}, inverse=bool(power))
    if not power:
        return sp.Integral(body * sp.exp(-dual * variable), (variable, 0, sp.oo))
    angle = _RATE * _ALONG
    place = _SCALE * (_SHIFT + _WIDTH * _ALONG * sp.cot(angle) + sp.I * _HEIGHT * _ALONG)
    slope = _SCALE * (_WIDTH * (sp.cot(angle) - angle / sp.sin(angle) ** 2) + sp.I * _HEIGHT)
    integrand = At(body, variable, place / dual) * sp.exp(place) * slope / dual
    return sp.Integral(integrand, (_ALONG, -sp.pi, sp.pi)) / (2 * sp.pi * sp.I)


def _variables(
    meaning: Meaning, item: Node, bracket: Node, *, inverse: bool
) -> tuple[Letter, Letter]:
    inside = set(bracket.walk())
    own = {node.letter for node in inside}
    outside = {node.letter for node in meaning.claim if node not in inside}
    pairs = [tuple(map(Letter, pair[:: -1 if inverse else 1])) for pair in _PAIRS[item.letter.base]]
    fitting = [(a, b) for a, b in pairs if a in own and b not in own]
    if not fitting:
        raise ReadError("the variable of this transform is not clear", item.span, "unsupported")
    return next((pair for pair in fitting if pair[1] in outside), fitting[0])


def _fourier(
    meaning: Meaning,
    body: sp.Expr,
    variable: sp.Expr,
    dual: sp.Expr,
    names: set[str],
    *,
    inverse: bool,
) -> sp.Expr:
    """As the document defines it, or else with any of the usual signs and places for 2π."""
    sign, halves = meaning.notation.fourier or (
        1 if meaning.doubt("transform-sign") else -1,
        1 if meaning.doubt("unitary") else 2 * meaning.doubt("transform-scale"),
    )
    in_cycles = not names.isdisjoint(("f", r"\nu"))
    rate = (-sign if inverse else sign) * sp.I * (2 * sp.pi if in_cycles else 1)
    scale = 1 if in_cycles else (2 * sp.pi) ** -sp.Rational(2 - halves if inverse else halves, 2)
    return scale * sp.Integral(body * sp.exp(rate * dual * variable), (variable, -sp.oo, sp.oo))
