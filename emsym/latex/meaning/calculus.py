"""Differentials, and the derivatives and sums that are written with them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import sympy as sp

from emsym.algebra.vectors import Partial
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Letter, Node, run_of

if TYPE_CHECKING:
    from emsym.latex.meaning.nodes import Meaning

_HIGHEST_ORDER = 6
_D, _DELTA = Letter("d"), Letter(r"\delta")
_FIELDS = (r"\phi", r"\varphi", r"\psi", "g")
POSITIONS = ("r", "x", "y", "R", r"\xi")


class OrderError(ReadError):
    """A derivative has one order above the line and another below."""


def is_d(node: Node, *, partial: bool = False) -> bool:
    if node.kind == "partial":
        return partial and node.lower is None
    return node.kind == "letter" and node.letter.base == "d" and node.letter.normal() == _D


def differential(items: Sequence[Node], n: int) -> int:
    """0 if no differential starts at the n-th item, 1 if one may, 2 if the d is upright."""
    if n + 1 >= len(items) or not is_d(items[n]) or items[n + 1].kind != "letter":
        return 0
    return 2 if items[n].letter.marks else int(items[n + 1].letter.base != "e")


def order_of(node: Node) -> int:
    power = node.upper.alone().value if node.upper else "1"
    if not power.isdigit() or not 0 < int(power) <= _HIGHEST_ORDER:
        raise ReadError("a derivative of this order is not supported", node.span, "unsupported")
    return int(power)


def derivative_parts(fraction: Node) -> tuple[list[Node], list[Node]] | None:
    """What a fraction differentiates, and each variable as often as it is used."""
    if fraction.kind != "frac":
        return None
    above, below = (child.items() for child in fraction.children)
    if _has_delta_for_partial(above, below):
        above, below = (
            tuple(n.but(kind="partial") if n.letter == _DELTA else n for n in part)
            for part in (above, below)
        )
    if not (above and len(below) > 1 and all(is_d(x[0], partial=True) for x in (above, below))):
        return None
    variables: list[Node] = []
    order = 1
    for item in below:
        if is_d(item, partial=True):
            order = order_of(item)
        else:
            variables += [item.without_power()] * max(order, order_of(item))
    # In dW/dA dt one d serves for both.
    is_density = is_d(above[0]) and not above[0].upper and len(below) == 2 * len(variables)
    is_density &= len({v.letter for v in variables}) == len(variables)
    if len(variables) != order_of(above[0]) and not is_density:
        kind = OrderError if len({v.letter for v in variables}) == 1 else ReadError
        raise kind("the orders of this derivative do not match", fraction.span, "ambiguous")
    return list(above[1:]), variables


def _has_delta_for_partial(above: Sequence[Node], below: Sequence[Node]) -> bool:
    """δ/δt is ∂/∂t. With a field below, as in δS/δA or δL/δφ, it is a variation."""
    if not above or len(below) < 2 or not above[0].letter == below[0].letter == _DELTA:
        return False
    name = below[1].letter.base
    return (
        len(above) == 1
        or (name.islower() and name not in _FIELDS and len(below) == 2)
        or name in ("t", "x", "y", "z")
    )


def is_volume_element(d: Node, variable: Node) -> bool:
    """d³r, whichever letter names the position."""
    cubed = is_d(d) and d.upper is not None and d.upper.alone().value == "3"
    return cubed and variable.letter.base in POSITIONS and variable.upper is None


def with_slashed_derivatives(items: list[Node]) -> list[Node]:
    """dω/dk as a fraction."""
    for n, slash in enumerate(items[:-2]):
        if slash.value == "/" and n > 0 and is_d(items[n + 1], partial=True):
            start = next((k for k in range(n - 1, -1, -1) if is_d(items[k], partial=True)), None)
            if start is not None and items[n + 2].kind == "letter":
                parts = run_of(items[start:n]), run_of(items[n + 1 : n + 3])
                fraction = Node("frac", items[start].start, items[n + 2].end, children=parts)
                return with_slashed_derivatives([*items[:start], fraction, *items[n + 3 :]])
    return items


def jacobian(meaning: Meaning, above: list[Node], below: Node) -> sp.Expr:
    if len(above) != 1 or not len(above[0].children) == len(below.children) == 2:
        raise ReadError("this Jacobian is not supported", below.span, "unsupported")
    (f, g), (u, v) = (map(meaning.variable, node.children) for node in (above[0], below))
    return Partial(f, u) * Partial(g, v) - Partial(f, v) * Partial(g, u)
