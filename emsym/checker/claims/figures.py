"""Numbers as they are written: their digits, and how far rounding may have moved them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from emsym.checker.knowledge import customary_figures
from emsym.latex.tidying.numerals import CUT
from emsym.latex.tree import Node
from emsym.latex.units import LEVELS, factors

_WORKING = ("frac", "sqrt", "function")
#: Cutting moves a figure by up to a whole last place, as in 0.99… = 1.
_CUT_SPREAD = 2.02
_IN_A_RESULT = ("number", "unit", "product", "letter", "group")


class Rounding(NamedTuple):
    """A factor of 1 ± `spread` that goes with a figure."""

    text: str
    digits: int
    spread: float
    #: Whether the figure is its side's outcome, with nothing left to work out.
    is_result: bool = False
    #: Whether it stands with no unit, and so may hide one.
    is_bare: bool = False
    #: The unit of the constant that it customarily stands for, as 377 does.
    constant: str = ""

    @property
    def is_whole(self) -> bool:
        return self.text.isdigit()


def figures_in(tree: Node) -> list[Node]:
    """The numbers that are neither exponents nor the ten of a power of ten."""
    found = [tree] if tree.kind == "number" and not tree.is_power_of_ten else []
    return found + [figure for child in tree.children for figure in figures_in(child)]


def is_result(tree: Node) -> bool:
    """Whether it has one figure for each part of a number or a vector, and nothing to work out."""
    items = [item for term in tree.children for item in term.children]
    if not all(item.kind in _IN_A_RESULT and item.value != "/" for item in items):
        return False
    nodes = list(tree.walk())
    if any(node.kind in _WORKING for node in nodes):
        return False
    further = (n for n in nodes if n.value == "∠" or n.letter.base in ("i", "j") or n.letter.marks)
    return 0 < len(figures_in(tree)) <= 1 + sum(n.kind not in ("unit", "number") for n in further)


def is_one_figure(tree: Node) -> bool:
    """Whether it is a figure and its unit, with no letter such as π."""
    worked = any(node.kind in ("letter", *_WORKING) for node in tree.walk())
    return not worked and len(figures_in(tree)) <= 1


def unit_names(nodes: Iterable[Node]) -> list[str]:
    found = (factors(node.value) or () for node in nodes if node.kind == "unit")
    return [name for parts in found for name, _ in parts]


def level_of(node: Node) -> str:
    """The name of the level in decibels that a unit holds, if any."""
    names = unit_names([node]) if node.kind == "unit" else []
    return next((name for name in names if name in LEVELS), "")


def roundings(tree: Node) -> dict[Node, Rounding]:
    """For each number that may have been rounded. The small whole numbers of algebra are exact."""
    found, result = {}, is_result(tree)
    for node, after in _with_followers(tree):
        mantissa, _, exponent = node.value.partition("e")
        whole, _, decimals = mantissa.partition(".")
        if not (whole + decimals).isdigit() or not float(mantissa) or len(exponent) > 4:
            continue
        decades = _decades(after) + int(exponent or 0)
        scaling = (n for n in after if n.kind != "product" and not n.is_power_of_ten)
        following = next((n for n in scaling if n.letter.base != r"\pi"), None)
        has_unit = following is not None and following.kind == "unit"
        scaled = decades or (has_unit and result)
        if not (decimals or len(whole) > 1 or scaled) or abs(decades) > 300:
            continue
        digits = len((whole + decimals).lstrip("0"))
        zeros = 0 if decimals else min(len(whole) - len(whole.rstrip("0")), max(digits - 2, 0))
        spread = 0.5 * 10.0 ** (zeros - len(decimals)) / float(mantissa)
        spread *= _CUT_SPREAD if CUT in node.letter.marks else 1
        beside_pi = bool(after) and after[0].letter.base == r"\pi"
        value = float(mantissa) * 10.0**decades * (math.pi if beside_pi else 1)
        constant = next((u for v, u in customary_figures() if abs(value / v - 1) < 0.004), "")
        hides = bool(decades) or (digits > 1 and bool(decimals or 6**8 % int(whole) or digits > 2))
        bare = hides and not has_unit
        found[node] = Rounding(node.value, digits - zeros, spread, result, bare, constant)
    return found


def _with_followers(tree: Node) -> Iterator[tuple[Node, tuple[Node, ...]]]:
    for n, child in enumerate(tree.children):
        if child.kind == "number" and not child.is_power_of_ten:
            yield child, tree.children[n + 1 :]
        yield from _with_followers(child)


def _decades(after: tuple[Node, ...]) -> int:
    after = after[1:] if after and after[0].kind == "product" and after[0].value != "/" else after
    if not after or not after[0].is_power_of_ten or after[0].upper is None:
        return 0
    exponent = after[0].upper.children[0]
    digits = exponent.children[0].value
    return int(exponent.value + digits) if digits.isdigit() and exponent.value in "+-" else 0
