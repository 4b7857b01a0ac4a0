"""Arithmetic, to the digits that are shown."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from emsym.algebra.batch import Array
from emsym.checker.findings import Patch
from emsym.checker.inquiry import UNREADABLE, Inquiry
from emsym.checker.readings import Reader, is_linear, read_sides, unit_names
from emsym.checker.trials import Trial, number, values_of
from emsym.latex.tree import Node
from emsym.latex.units import LEVELS

#: What c = 3×10⁸, 120π and inputs of three digits leave open.
_CUSTOMARY = 0.003
#: What a result that was rounded on the way may add.
_CARRIED = 0.012
_MOST_FIGURES = 10


@dataclass(frozen=True)
class Written:
    """A number that may have been rounded."""

    node: Node
    digits: int
    last_place: Fraction

    @property
    def value(self) -> Fraction:
        return Fraction(self.node.value)


def _written(node: Node, *, loosely: bool = False) -> Written:
    mantissa, _, power = node.value.partition("e")
    whole, _, decimals = mantissa.partition(".")
    digits = len((whole + decimals).lstrip("0"))
    zeros = (
        0
        if decimals
        else min(len(whole) - len(whole.rstrip("0")), max(digits - (1 if loosely else 2), 0))
    )
    return Written(node, digits - zeros, Fraction(10) ** (zeros - len(decimals) + int(power or 0)))


def _figures(tree: Node) -> list[Node]:
    """The numbers that are neither exponents nor the ten of a power of ten."""
    found = [tree] if tree.kind == "number" and not tree.is_power_of_ten else []
    return found + [figure for child in tree.children for figure in _figures(child)]


def _is_result(tree: Node) -> bool:
    """One figure for each part of a number or a vector, with nothing left to work out."""
    plain = ("number", "unit", "product", "letter", "group")
    items = [item for term in tree.children for item in term.children]
    if not all(item.kind in plain and item.value != "/" for item in items):
        return False
    if any(node.kind in ("frac", "sqrt", "function") for node in tree.walk()):
        return False
    parts = 1 + sum(
        node.value == "∠" or node.letter.base in ("i", "j") or "hat" in node.letter.marks
        for node in tree.walk()
    )
    return 0 < len(_figures(tree)) <= parts


class Digits:
    """Compares two sides that differ, allowing for rounding."""

    def __init__(self, inquiry: Inquiry, trial: Trial) -> None:
        self.inquiry, self.trial = inquiry, trial
        trees = inquiry.trees
        self.side = 1 if _is_result(trees[1]) or not _is_result(trees[0]) else 0
        self.shown = _figures(trees[self.side]) if _is_result(trees[self.side]) else []
        self.inputs = [n for tree in trees for n in _figures(tree) if n not in self.shown]
        self.approximate = inquiry.claim.sign in "≈~"
        nodes = inquiry.claim.nodes
        premises = trial.premises
        self.measured = any(
            n.kind == "unit" or ("." in n.value and n.kind == "number") for n in nodes
        )
        self.measured |= any(node.is_power_of_ten for node in nodes) and bool(self.shown)
        self.measured |= any(premise.scope == "value" for premise in premises)
        self.carried = any(premise.approximate for premise in premises)
        constants = len(premises) < len(trial.sources) or any(
            n.letter.base == r"\pi" for n in nodes
        )
        in_decibels = any(node.kind == "unit" and "dB" in node.value for node in nodes)
        long_inputs = any(
            _written(node).digits > 2 and ("." in node.value or self.measured)
            for node in self.inputs
        )
        summed = all(len(tree.children) > 1 or _is_result(tree) for tree in trees)
        self.customary = (constants or long_inputs or self.carried) and not (in_decibels or summed)

    @property
    def is_exact(self) -> bool:
        """Whole numbers and fractions are meant exactly."""
        if self.measured or (self.approximate and self.trial.is_numeric):
            return False
        long = any(
            _written(node).digits > (1 if self.trial.is_numeric else 2)
            for node in self.shown or self.inputs
        )
        values = np.concatenate([self.trial.left[:, 0], self.trial.right[:, 0]])
        whole = self.trial.is_numeric and np.allclose(
            values, np.round(values.real), rtol=1e-12, atol=0
        )
        return not long or (
            whole
            and np.abs(values).max() < 1e6
            and not any(n.value.endswith("0") for n in self.shown)
        )

    @property
    def is_precise(self) -> bool:
        return any(_written(node).digits > 2 for node in self.shown)

    def _shift(self, figures: list[Written]) -> Array:
        """How far the sides move apart if each figure is off by one in its last place."""
        trial, inquiry = self.trial, self.inquiry
        total = np.zeros(len(trial.chosen))
        for figure in figures[:_MOST_FIGURES]:
            reader = Reader(inquiry.scene.letters, trial.manner)
            reader.numbers = {figure.node: figure.value + figure.last_place}
            try:
                posed = inquiry.pose(
                    read_sides(inquiry.trees, reader), trial.posed.scalars.definitions
                )
                left, right, _ = values_of(
                    trial.world.batch(posed.atoms), posed, len(trial.world.points)
                )
            except UNREADABLE:
                continue
            moved = (left - right)[:, trial.chosen] - (trial.left - trial.right)
            total += np.nan_to_num(np.abs(moved).max(axis=0))
        return total

    def verdict(self) -> str:
        """holds, fails, or unsure if the rounding of the inputs may explain the gap."""
        trial = self.trial
        if self.is_exact:
            return "fails"
        gap = np.abs(trial.left - trial.right).max(axis=0)
        sizes = [np.abs(side).max(axis=0) for side in (trial.left, trial.right)]
        if not trial.is_numeric and (gap > 0.05 * trial.size).any():
            return "fails"
        shown = [
            _written(node) for node in self.shown if trial.is_numeric or _written(node).digits > 1
        ]
        last_place = self._shift([figure for figure in shown if figure.value])
        slack = _CUSTOMARY * sizes[self.side] * (self.customary or not shown)
        truncated = (
            all(f.digits > 1 for f in shown)
            & (sizes[self.side] < sizes[1 - self.side])
            & (len(shown) == 1)
        )
        if (gap <= np.where(truncated, 1, 0.501) * last_place + slack).all():
            return "holds"
        inputs = [
            _written(node) for node in self.inputs if "." in node.value or _written(node).digits > 2
        ]
        spread = self._shift([figure for figure in inputs if figure.digits > 1]) / 2
        loose = (
            self._shift([_written(node, loosely=True) for node in self.shown]) / 2
            if self.approximate
            else 0
        )
        slack = slack + _CARRIED * sizes[self.side] * (self.carried or self.customary)
        place = last_place * (1.01 if all(f.digits > 1 for f in shown) or self.approximate else 0.7)
        return "unsure" if (gap <= np.maximum(place, loose) + spread + slack).all() else "fails"

    def worked_out(self) -> tuple[Node, float] | None:
        """The one figure of the result, and what it should be."""
        trial = self.trial
        if len(self.shown) != 1 or not trial.is_numeric or len(trial.left) > 1:
            return None
        figure = _written(self.shown[0])
        shown, true = ((trial.left, trial.right)[side][0, 0] for side in (self.side, 1 - self.side))
        own, other = (self.inquiry.trees[side] for side in (self.side, 1 - self.side))
        levels = [name for name in unit_names(own.walk()) if name in LEVELS]
        if levels and "Np" not in unit_names(other.walk()):
            sign = -1 if own.children[0].value == "-" else 1
            in_watts = LEVELS[levels[0]][1] != "1" and is_linear(other)
            gap = 10 * np.log10(true / shown) if in_watts else true - shown
            value = float(figure.value) + sign * gap
        else:
            value = float(figure.value) * true / shown if shown else true
        return (
            (figure.node, value.real)
            if abs(value.imag) <= 1e-9 * abs(value) and value.real > 0
            else None
        )

    def evidence(self) -> str | None:
        if not (found := self.worked_out()):
            return None
        node, value = found
        term = self.inquiry.trees[self.side].children[0]
        after = term.children[term.children.index(node) + 1 :] if node in term.children else ()
        sign = "-" if term.value == "-" else ""
        suffix = "".join(_spelled(item) for item in after)
        digits = max(_written(node).digits + 1, 3)
        rounded = f"{float(number(value, digits)):.{max(digits, 7)}g}"
        return f"it comes to {sign}{rounded}{suffix}, not {sign}{node.value}{suffix}"

    def patch(self) -> Patch | None:
        if not (found := self.worked_out()):
            return None
        node, value = found
        source = self.inquiry.scene.reading.document.text[slice(*node.span)]
        if not 1e-4 < value < 1e7 or not source[:1].isdigit() or "e" in source:
            return None
        digits = max(len(node.value.replace(".", "").lstrip("0")), 2)
        decimals = max(digits - 1 - math.floor(math.log10(value)), 0)
        text = f"{value:.{decimals}f}"
        text = text.rstrip("0").rstrip(".") if "." in text and "." not in node.value else text
        comma = "{,}" if "{,}" in source else "," if "," in source and "." in node.value else "."
        return Patch(node.span, text.replace(".", comma))


def _spelled(item: Node) -> str:
    if item.kind == "unit":
        return " " + " ".join(word.removesuffix("^1") for word in item.value.split())
    if item.kind == "number" and item.upper is not None:
        term = item.upper.children[0]
        return f"10^{term.value.strip('+')}{term.children[0].value}"
    return "×" if item.kind == "product" else "π" if item.letter.base == r"\pi" else ""
