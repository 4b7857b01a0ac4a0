"""The ways in which a claim may be read."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from itertools import combinations

import sympy as sp

from emsym.algebra.units import Dimension
from emsym.algebra.vectors import NABLA, Partial, ShapeError
from emsym.algebra.written import Applied, si_unit
from emsym.checker.letters import VEC, Letters, Symbol, symbol
from emsym.latex import units
from emsym.latex.meaning import Meaning, is_vector
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Letter, Node

#: A claim that holds only when read in one of these ways is neither verified nor wrong.
EXCUSES = {
    "uniform": "it holds if the fields in it are uniform, which the text does not say",
    "symmetric": "it holds if the fields depend only on the coordinates that it names",
    "face-value": "the digits agree if the units are left out, so a prefix may be implied",
    "plain-level": "it adds the figures of two powers in decibels, which multiplies the powers",
    "degrees": "it holds if an angle without a degree sign is in degrees",
    "real": "it holds for real values, but the text takes their conjugates",
}
_MOST_PROMOTED = 10
#: How the factor between nepers and decibels begins, either way.
_NEPER_FACTORS = ("8.6", "8.7", "4.3", "0.11", "0.23")


@dataclass(frozen=True)
class Manner:
    """How to read: the doubts settled the unusual way, and the letters whose arrow is wrong."""

    unusual: frozenset[str] = frozenset()
    reshaped: frozenset[Letter] = frozenset()

    def also(self, doubt: str) -> Manner:
        return replace(self, unusual=self.unusual | {doubt})


class Reader(Meaning):
    """Reads both sides of one claim."""

    def __init__(self, letters: Letters, manner: Manner) -> None:
        super().__init__(letters, manner.unusual)
        self.letters, self.manner = letters, manner
        #: Numbers to read as other values, by their node.
        self.numbers: Mapping[Node, Fraction] = {}
        #: Whether decibels stand beside nepers, with no factor written to convert them.
        self.in_nepers = False
        self.in_decibels = False
        self._has_function = False
        self._arguments: dict[sp.Expr, tuple[sp.Expr, ...]] = {}

    def doubt(self, name: str) -> bool:
        """Beside decibels, it is the natural logarithm that is the unusual reading of log."""
        return super().doubt(name) != (name == "logarithm" and self.in_decibels)

    def letter(self, node: Node) -> sp.Expr:
        letter = self.letters.normal(node.letter)
        if letter == Letter("e") and self.doubt("euler"):
            return sp.E
        try:
            value = super().letter(node)
        except ReadError as error:
            raise ReadError(str(error), node.span, error.code) from None
        if letter in self.manner.reshaped and isinstance(value, Symbol):
            if value.vector:
                return symbol(letter._replace(marks=letter.marks - VEC), False)
            return self.letters.value(letter._replace(marks=letter.marks | VEC))
        return value

    def is_euler(self, node: Node) -> bool:
        squared = node.upper is not None and node.upper.alone().kind == "number"
        is_e = node.kind == "letter" and self.letters.normal(node.letter) == Letter("e")
        return is_e and (not squared or bool(node.letter.marks) or self.doubt("euler"))

    def base(self, node: Node) -> sp.Expr:
        return sp.Rational(self.numbers[node]) if node in self.numbers else super().base(node)

    def raised(self, base: sp.Expr, node: Node) -> sp.Expr:
        if isinstance(base, Applied):
            # In f(x) + f(y) the arguments matter, though elsewhere they come and go.
            function, arguments = base.args[0], base.args[1:]
            if self._arguments.setdefault(function, arguments) != arguments:
                base = _distinct(base)
        return super().raised(base, node)

    def unit(self, node: Node) -> sp.Expr:
        value = super().unit(node)
        if _level(node) and (self.in_nepers or self.doubt("neper")):
            return value * sp.log(10) / 20
        if self._has_function and node.value == "°":
            return value  # The sine of 30° is never that of 30.
        return sp.S.One if value != 1 and self.doubt("face-value") else value

    def side(self, tree: Node, other: Node) -> sp.Expr:
        nodes = [*tree.walk(), *other.walk()]
        names = unit_names(nodes)
        self._has_function = "°" in names and any(n.kind == "function" for n in tree.walk())
        self.in_decibels = any(name in units.LEVELS for name in names)
        self.in_nepers = "Np" in names and not converts_nepers(nodes)
        value = self.read(tree)
        levels = [(n, term) for n, term in enumerate(tree.children) if _level(term.children[-1])]
        if not levels or len(units.factors(levels[0][1].children[-1].value) or ()) > 1:
            return value
        unit, in_watts = "1", is_linear(other)
        for n, term in levels:
            offset, name = units.LEVELS[_level(term.children[-1])]
            unit = name if name != "1" else unit
            if offset and (in_watts or not self.doubt("plain-level")):
                value += -offset if n and term.value == "-" else offset
        if not any(_level(node) for node in other.walk()):
            for doubt, per_decade in (("power-ratio", 10), ("field-ratio", 20)):
                if (in_watts and unit != "1") or self.doubt(doubt):
                    return sp.Pow(10, value / per_decade, evaluate=False) * si_unit(
                        Dimension.parse(unit)
                    )
        return value


def unit_names(nodes: Iterable[Node]) -> list[str]:
    found = (units.factors(node.value) or () for node in nodes if node.kind == "unit")
    return [name for factors in found for name, _ in factors]


def is_linear(tree: Node) -> bool:
    """Whether a side has a unit, and is neither a level nor a logarithm."""
    nodes = list(tree.walk())
    return bool(unit_names(nodes)) and not any(n.kind == "function" or _level(n) for n in nodes)


def converts_nepers(nodes: Iterable[Node]) -> bool:
    """Whether a logarithm, or the factor between nepers and decibels, multiplies something."""
    nodes = list(nodes)
    figures = [node.value for node in nodes if node.kind == "number"]
    factor = len(figures) > 2 and any(figure.startswith(_NEPER_FACTORS) for figure in figures)
    return factor or any(node.kind == "function" for node in nodes)


def _level(node: Node) -> str:
    names = unit_names([node]) if node.kind == "unit" else []
    return next((name for name in names if name in units.LEVELS), "")


def _distinct(applied: Applied) -> sp.Expr:
    """Arguments that are no plain letters are never dropped."""
    function, first, *rest = applied.args
    return Applied(
        function, sp.Mul._from_args((sp.S.One, first)) if first.is_Symbol else first, *rest
    )


@dataclass(frozen=True)
class Sides:
    """A claim's two sides, read in one manner."""

    lhs: sp.Expr
    rhs: sp.Expr
    manner: Manner
    doubts: frozenset[str] = field(default=frozenset(), compare=False)

    @property
    def differentiates(self) -> bool:
        return any(side.has(Partial, *NABLA) for side in (self.lhs, self.rhs))


def read_sides(trees: tuple[Node, Node], reader: Reader, *, same_shape: bool = True) -> Sides:
    """Raises ReadError or ShapeError."""
    left, right = trees
    lhs, rhs = reader.side(left, right), reader.side(right, left)
    shapes = is_vector(lhs), is_vector(rhs)
    if same_shape and shapes[0] != shapes[1] and lhs != 0 and rhs != 0:
        names = ["a vector" if shape else "a scalar" for shape in shapes]
        raise ShapeError(f"the left side is {names[0]}, the right side {names[1]}")
    return Sides(lhs, rhs, reader.manner, frozenset(reader.doubts))


def first_reading(trees: tuple[Node, Node], letters: Letters, *, same_shape: bool = True) -> Sides:
    """The usual reading or, if its shapes clash, the nearest one in which they do not."""
    reader = Reader(letters, Manner())
    try:
        return read_sides(trees, reader, same_shape=same_shape)
    except ShapeError:
        for manner in _repairs(trees, letters, reader.doubts):
            try:
                return read_sides(trees, Reader(letters, manner), same_shape=same_shape)
            except (ShapeError, ReadError):
                continue
        raise


def _repairs(trees: tuple[Node, Node], letters: Letters, doubts: set[str]) -> Iterator[Manner]:
    yield from (Manner(frozenset({doubt})) for doubt in sorted(doubts))
    found = (letters.normal(n.letter) for tree in trees for n in tree.walk() if n.kind == "letter")
    inside = [
        letter for letter in dict.fromkeys(found) if isinstance(letters.value(letter), Symbol)
    ]
    loose = [n for n in inside if letters.may_be_vector(n) or "hat" in n.marks]
    loose.sort(key=lambda n: n._replace(marks=n.marks | VEC) not in letters.used and not n.marks)
    for count in (1, 2, 3):
        for chosen in combinations(loose[: _MOST_PROMOTED - 2 * count], count):
            yield Manner(reshaped=frozenset(chosen))
    arrows = frozenset(n for n in inside if "vec" in n.marks)
    products = any(
        n.value in ("·", "×") or n.kind == "nabla" for tree in trees for n in tree.walk()
    )
    if not products:
        yield Manner(reshaped=arrows)  # a ratio of parallel fields
