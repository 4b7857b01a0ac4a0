"""The values that a problem states in words, as in "a 10 kHz wave"."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from emsym.algebra.units import Dimension
from emsym.checker.claims.chains import Chain
from emsym.checker.claims.figures import is_one_figure
from emsym.checker.knowledge import says
from emsym.documents import Document
from emsym.latex.meaning import Figure, figures
from emsym.latex.tree import Node
from emsym.latex.units import factors, siunitx_text, size_of, typed_unit

_IN_PROSE = re.compile(r"(\d+(?:[.,]\d+)?)(?:\s|~|\\,|&nbsp;|-)?([A-Za-zµμΩ°][\w/µμΩ²³^·-]*)")
_SIUNITX = re.compile(r"\\(?:SI|qty)\{([\d.,]+(?:e-?\d{1,2})?)\}\{([^{}]*)\}")
_UNIT_PIECE = re.compile(r"\\[A-Za-z]+|\\?.")
_PROBLEM_LENGTH = 3000
_HERTZ = Dimension.parse("Hz")


class Datum(NamedTuple):
    offset: int
    dimension: Dimension
    #: In SI units.
    value: float
    text: str
    #: Whether it stands in no equation.
    is_loose: bool = True


def _datum(offset: int, number: str, unit: str) -> Datum | None:
    found = factors(typed_unit(unit))
    if not found or number.count(",") + number.count(".") > 1 or len(number) > 20:
        return None
    value, dimension = float(number.replace(",", ".")), Dimension()
    for name, power in found:
        size, own = size_of(name)
        value, dimension = value * float(size) ** power, dimension * own**power
    return Datum(offset, dimension, value, f"{number} {unit.replace('^1', '')}".strip())


def written_figures(tree: Node) -> list[Figure]:
    """The figures with units in a side, unless one is too large to work with."""
    numbers = [node for node in tree.walk() if node.kind == "number"]
    exponents = (n for node in numbers if node.upper for n in node.upper.walk())
    if any(len(n.value) > 2 for n in exponents) or any(len(n.value) > 8 for n in numbers):
        return []
    try:
        found = figures(tree)
    except ValueError:
        return []
    return [f for f in found if f.dimension != Dimension() and abs(f.value) < 1e300]


class Data:
    def __init__(self, document: Document, chains: Sequence[Chain]) -> None:
        self._document, self._chains = document, chains

    @cached_property
    def _all(self) -> list[Datum]:
        prose = self._document.prose
        rows = [(match.start(), match[1], match[2]) for match in _IN_PROSE.finditer(prose)]
        for match in _SIUNITX.finditer(prose):
            rows.append((match.start(), match[1], siunitx_text(_UNIT_PIECE.findall(match[2]))))
        found = [datum for row in rows if (datum := _datum(*row))]
        for chain in self._chains:
            side = chain.sides[-1]
            if any(n.kind == "unit" for n in side.nodes) and is_one_figure(side.tree):
                text = " ".join(self._document.text[slice(*side.span)].split())
                found += [
                    Datum(side.span[0], f.dimension, float(f.value), text, not chain.signs)
                    for f in written_figures(side.tree)
                ]
        return sorted(found, key=lambda datum: datum.offset)

    def between(self, start: int, end: int) -> list[Datum]:
        first, last = (bisect_left(self._all, n, key=lambda d: d.offset) for n in (start, end))
        return self._all[first:last]

    def before(self, offset: int) -> list[Datum]:
        """Those of the present problem."""
        headings = (h for h in self._document.headings if h.offset <= offset)
        start = max((h.offset for h in headings if says("problem", h.title)), default=0)
        return self.between(max(start, offset - _PROBLEM_LENGTH), offset)

    def chain_before(self, offset: int) -> Chain | None:
        """The last statement that starts before a place."""
        n = bisect_left(self._chains, offset, key=lambda chain: chain.formula.start)
        before = (c for c in self._chains[max(n - 2, 0) : n][::-1] if c.formula.end <= offset)
        return next(before, None)

    def frequencies(self, offset: int) -> list[float]:
        """Those that the problem names in words, the latest first."""
        named = (d.value for d in self.before(offset) if d.is_loose and d.dimension == _HERTZ)
        return list(dict.fromkeys(reversed(list(named))))

    def speaks_of_change(self, start: int, end: int) -> bool:
        return says("change", self._document.prose[max(start, end - _PROBLEM_LENGTH) : end])
