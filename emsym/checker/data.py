"""The values that a problem states, and whether a figure was worked out from just those."""

from __future__ import annotations

import re
from bisect import bisect_left
from functools import cached_property
from typing import NamedTuple

import sympy as sp

from emsym.algebra.units import Dimension
from emsym.algebra.written import UNITS
from emsym.checker.claims import Claim, Reading
from emsym.checker.context import Context, Premise
from emsym.checker.conversions import dimension_of
from emsym.checker.expansion import symbols_in
from emsym.checker.knowledge import says
from emsym.latex.units import factors, siunitx_text, size_of, typed_unit

_PROSE_FIGURE = re.compile(r"(\d+(?:[.,]\d+)?)(?:\s|~|\\,|&nbsp;|-)?([A-Za-zµμΩ°][\w/µμΩ²³^·-]*)")
_SIUNITX = re.compile(r"\\(?:SI|qty)\{([^{}]*)\}\{([^{}]*)\}")
_UNIT_PIECE = re.compile(r"\\[A-Za-z]+|\\?.")
#: A lone digit is more often a label, as in "medium 2".
_BARE_FIGURE = re.compile(r"(?<![\w.(])(?:\d+[.,]\d+|\d\d+|(?:of|to|di|de|von|auf) +\d)(?![\w)])")
#: How many sentences a value is kept in mind for, and how many characters a bare number.
_FARTHEST_PASSAGE = 60
_BESIDE = 160
_PROBLEM_LENGTH = 3000
_HERTZ = Dimension.parse("Hz")


class Figure(NamedTuple):
    """A quantity that stands in no equation. `hertz` is its value, if it is a plain frequency."""

    offset: int
    dimension: Dimension
    hertz: float | None


def _figure(offset: int, number: str, unit: str) -> Figure | None:
    if not (found := factors(typed_unit(unit))):
        return None
    total = Dimension()
    for name, power in found:
        total *= size_of(name)[1] ** power
    name, power = found[0]
    # 2,450 MHz could be read in two ways.
    plain = len(found) == power == 1 and re.fullmatch(r"\d+(\.\d+|,\d\d?)?", number)
    is_frequency = plain and name.endswith("Hz")
    hertz = float(number.replace(",", ".")) * float(size_of(name)[0]) if is_frequency else None
    return Figure(offset, total, hertz)


def _is_latest(premise: Premise, visible: list[Premise]) -> bool:
    """An earlier link of a chain serves too, if the later ones were shown to follow from it."""
    if premise.valued is None:
        return True
    later = (p for p in visible if p.claim.span > premise.claim.span and not p.is_reversed)
    kin = (p for p in later if p.valued == premise.valued)
    return not premise.disputed and all(p.chain is premise.chain for p in kin)


class Data:
    """A text may change a value in words, as in "at 5 GHz", and no formula shows it."""

    def __init__(self, reading: Reading, context: Context) -> None:
        self._reading, self._context = reading, context

    @cached_property
    def _loose(self) -> list[Figure]:
        in_prose = _PROSE_FIGURE.finditer(self._reading.document.prose)
        found = [(match.start(), match[1], match[2]) for match in in_prose]
        for match in _SIUNITX.finditer(self._reading.document.prose):
            found.append((match.start(), match[1], siunitx_text(_UNIT_PIECE.findall(match[2]))))
        for side in (chain.sides[0] for chain in self._reading.chains if not chain.signs):
            number = side.nodes[2].value if len(side.nodes) == 4 else ""
            found += [(n.start, number, n.value) for n in side.nodes if n.kind == "unit"]
        return [figure for row in sorted(found) if (figure := _figure(*row))]

    def _between(self, start: int, end: int) -> list[Figure]:
        first, last = (bisect_left(self._loose, n, key=lambda f: f.offset) for n in (start, end))
        return self._loose[first:last]

    def frequency(self, claim: Claim) -> tuple[float, bool] | None:
        """The latest that the problem names in words, and whether it names no other."""
        section = self._context.problem_of(claim.chain)
        start = self._reading.document.headings[section - 1].offset if section else 0
        figures = self._between(max(start, claim.span[0] - _PROBLEM_LENGTH), claim.span[0])
        named = [figure.hertz for figure in figures if figure.dimension == _HERTZ]
        if not named or named[-1] is None:
            return None
        after = self._between(claim.span[0], claim.span[1] + len(claim.chain.after))
        prose = self._reading.document.prose[figures[0].offset : claim.span[0]]
        changes = says("change", prose) or any(figure.dimension == _HERTZ for figure in after)
        return named[-1], len(set(named)) == 1 and not changes

    def are_current(self, claim: Claim, premises: list[Premise]) -> bool:
        """Whether each premise gives its letter the value that a reader would put in."""
        visible = self._context.visible(claim, numeric=True, tainted=True)
        others = [premise for premise in visible if premise.chain is not claim.chain]
        return all(
            premise.chain is not claim.chain
            and claim.chain.passage - premise.chain.passage <= _FARTHEST_PASSAGE
            and _is_latest(premise, others)
            and not self._is_outdated(premise)
            and not self.is_changed_in_words(claim, premise)
            for premise in premises
        )

    def _is_outdated(self, premise: Premise) -> bool:
        """A result that could not be traced to its data may rest on a datum that has changed."""
        if not premise.claim.index or premise.rests_on:
            return False
        changed = {p.defined[0] for p in self._context.ended if p.defined and p.scope != "general"}
        later = (p for p in self._context.premises if p.claim.span > premise.claim.span)
        return any(p.defined and p.defined[0] in changed and not p.claim.index for p in later)

    def speaks_of_change(self, claim: Claim, premise: Premise) -> bool:
        return says("change", self._reading.document.prose[premise.claim.span[1] : claim.span[0]])

    def is_changed_in_words(self, claim: Claim, premise: Premise) -> bool:
        start, here = premise.claim.span[1], claim.span[0]
        end = claim.span[1] + len(claim.chain.after)
        prose = self._reading.document.prose
        if self.speaks_of_change(claim, premise):
            return True
        if symbols_in(premise.sides.rhs) - set(UNITS):
            return False
        dimension = dimension_of(premise.sides.rhs)
        if dimension == Dimension():
            # Its unit may have been left out, so any figure close by may replace it.
            start = max(start, here - _BESIDE)
            return bool(_BARE_FIGURE.search(prose, start, here) or self._between(start, here))
        return any(figure.dimension == dimension for figure in self._between(start, end))

    def dimensions(self, claim: Claim) -> dict[sp.Expr, Dimension]:
        """The unit that each letter's latest value has, where it has one."""
        found: dict[sp.Expr, Dimension] = {}
        near = (
            p
            for p in reversed(self._context.visible(claim, numeric=True, tainted=False))
            if p.defined and p.chain is not claim.chain and not p.is_reversed
        )
        for premise in near:
            assert premise.defined
            name, value = premise.defined[0], premise.sides.rhs
            found.pop(name, None)
            dimension = dimension_of(value) if premise.claim.right.is_figure else None
            if dimension not in (None, Dimension()) and premise.scope == "value":
                found[name] = dimension
        return found
