"""A bar or a bracket with a subscript: a value at a point, or between two limits."""

from __future__ import annotations

from bisect import bisect
from typing import TYPE_CHECKING

import sympy as sp

from emsym.algebra import vectors
from emsym.algebra.written import At
from emsym.latex.meaning.matrices import AXES
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Node

if TYPE_CHECKING:
    from emsym.latex.meaning.nodes import Meaning

_OVER_TIME = ("T", "t", "time")
_USUAL_VARIABLES = frozenset({"x", "y", "z", "r", "t", "u", r"\theta", r"\phi", r"\varphi"})


def evaluated(meaning: Meaning, node: Node) -> sp.Expr:
    """`f|_{x=a}`, and `[F]_a^b` for F(b) − F(a)."""
    lower, label = (node.lower.children, node.lower.value) if node.lower else ((), "")
    inside = meaning.group(node) if node.kind == "group" else meaning.read(node.children[0])
    is_point = bool(lower) and all(entry.value in ("=", "→") for entry in lower)
    if is_point and (node.upper is None or node.value == "|"):
        for entry in lower:
            inside = At(
                inside, meaning.variable(entry.children[0]), meaning.read(entry.children[-1])
            )
        return _raised(meaning, inside, node)
    if len(lower) == 1 and node.upper is not None and node.value not in ("|", "⟨"):
        return _between(meaning, inside, lower[0], node.upper, node)
    if label in ("x", "y", "z") and meaning.is_vector(inside):
        return vectors.Dot(inside, AXES["xyz".index(label)])
    if node.value == "⟨" and label in _OVER_TIME:
        return meaning.item(node.but(lower=None, scripts=()))
    if node.value == "|" and label == "2" and isinstance(inside, vectors.Norm):
        return _raised(meaning, inside, node)
    single = node.children[0].alone()
    if single.kind == "letter" and not single.upper and label and node.value in ("", "⟨"):
        tag = single.letter._replace(sub=f"{single.letter.sub}|{label}")
        return meaning.letter(Node("letter", *node.span, letter=tag))
    raise ReadError("this subscript has no sure meaning", node.span, "unsupported")


def _raised(meaning: Meaning, value: sp.Expr, node: Node) -> sp.Expr:
    return value if node.upper is None else meaning.power(value, meaning.read(node.upper), node)


def _between(meaning: Meaning, inside: sp.Expr, lower: Node, upper: Node, node: Node) -> sp.Expr:
    is_named = lower.kind == "relation"
    start, end = meaning.read(lower.children[-1] if is_named else lower), meaning.read(upper)
    if is_named:
        variable = meaning.variable(lower.children[0])
    else:
        variable = _running(meaning, inside, start.free_symbols | end.free_symbols, node)
    return At(inside, variable, end) - At(inside, variable, start)


def _running(meaning: Meaning, inside: sp.Expr, in_limits: set[sp.Expr], node: Node) -> sp.Expr:
    """The variable of the integral before it, or the only candidate."""
    letters = {symbol for symbol in inside.free_symbols if not symbol.is_Dummy}
    free = letters - in_limits
    if meaning.integrated in letters:
        return meaning.integrated
    if len(free or letters) == 1:
        return next(iter(free or letters))
    named = {getattr(symbol, "letter", None): symbol for symbol in letters}
    earlier = meaning.notation.differentials
    place = bisect(earlier, node.start, key=lambda row: row[0])
    for _, letter in reversed(earlier[max(place - 3, 0) : place]):
        if letter in named:
            return named[letter]
    usual = [s for n, s in named.items() if n and str(n) in _USUAL_VARIABLES and s in free]
    if len(usual) == 1:
        return usual[0]
    raise ReadError("it is not clear which variable takes the limits", node.span, "ambiguous")
