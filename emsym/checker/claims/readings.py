"""The ways in which a claim may be read."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import combinations, pairwise
from typing import NamedTuple

import sympy as sp

from emsym.algebra.units import Dimension
from emsym.algebra.vectors import Grad, Partial, ShapeError
from emsym.algebra.written import OMITTED, Applied, si_unit
from emsym.checker.claims import terms as tm
from emsym.checker.claims.alphabet import VEC, Alphabet, Symbol, symbol
from emsym.checker.claims.conversion import DECIBEL, Pinned, Site, converted
from emsym.checker.claims.figures import Rounding, level_of, roundings, unit_names
from emsym.checker.claims.operators import applied_to_a_field
from emsym.checker.claims.terms import Term, UnsupportedError, term
from emsym.latex import units
from emsym.latex.meaning import Meaning, is_vector
from emsym.latex.opaque import negative
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Letter, Node

UNREADABLE = (ReadError, ShapeError, UnsupportedError)
Trees = tuple[Node, Node]

_E = Letter("e")
_MOST_RESHAPED = 10
#: Scalars that some authors set in bold.
_BOLD = (r"\Phi", r"\Psi")
#: How the factor between nepers and decibels begins, either way.
_NEPER_FACTORS = ("8.6", "8.7", "4.3", "0.11", "0.23")


@dataclass(frozen=True)
class Manner:
    """How to read: the doubts settled the unusual way, and the letters whose arrow is wrong."""

    unusual: frozenset[str] = frozenset()
    reshaped: frozenset[Letter] = frozenset()

    def also(self, *doubts: str) -> Manner:
        return replace(self, unusual=self.unusual.union(doubts))


class Piece(NamedTuple):
    """A term or a factor of the source, on the left side (0) or the right (1)."""

    node: Node
    side: int
    rounding: Rounding | None


@dataclass(frozen=True, eq=False)
class Reading:
    """A claim's two sides, read in one manner."""

    trees: Trees
    manner: Manner
    doubts: frozenset[str]
    #: The sides, with a `site` round the value of each piece.
    written: tuple[Term, Term]
    pieces: tuple[Piece, ...]

    @cached_property
    def sides(self) -> tuple[Term, Term]:
        return without_sites(self.written[0]), without_sites(self.written[1])

    @cached_property
    def letters(self) -> frozenset[Term]:
        return tm.letters_in(*self.sides)

    def has(self, mask: int) -> bool:
        return self.sides[0].has(mask) or self.sides[1].has(mask)

    def value_of(self, piece: Piece) -> Term:
        sites = self.written[piece.side].parts("site")
        return next(without_sites(site) for site in sites if self.pieces[site.data] is piece)

    @property
    def subject(self) -> Term | None:
        """The letter that stands alone on the left."""
        return subject_of(self.sides[0])


def subject_of(side: Term) -> Term | None:
    """The letter of `f` or of `f(x, y)`."""
    parts = side.args if side.op in ("apply", "entry") and side.args else (side,)
    return parts[0] if all(part.op == "letter" for part in parts) else None


def without_sites(written: Term) -> Term:
    if not written.kinds & _SITE:
        return written
    if written.op == "site":
        return without_sites(written.args[0])
    return tm.rebuilt(written, map(without_sites, written.args))


_SITE = tm.kinds("site")


@lru_cache(maxsize=64)
def _nodes(tree: Node) -> tuple[Node, ...]:
    """A side is read in several manners, and with each of its neighbours."""
    return tuple(tree.walk())


class Reader(Meaning):
    """Reads with a document's alphabet, and knows levels in decibels."""

    def __init__(self, alphabet: Alphabet, manner: Manner) -> None:
        super().__init__(alphabet, manner.unusual, alphabet.notation)
        self.alphabet, self.manner = alphabet, manner
        #: Whether decibels stand beside nepers, with no factor written to convert them.
        self._in_nepers = False
        self._in_decibels = False
        self._has_function = self._has_labels = False
        self._arguments: dict[sp.Expr, tuple[sp.Expr, ...]] = {}

    def doubt(self, name: str) -> bool:
        """Beside decibels, it is the natural logarithm that is the unusual reading of log."""
        if name == "superscript-label":
            return self._has_labels  # The 2 is a label only beside a 1 that must be one.
        if name == "star":
            return self.alphabet.multiplies_with_stars
        return super().doubt(name) != (name == "logarithm" and self._in_decibels)

    def letter(self, node: Node) -> sp.Expr:
        letter = self.alphabet.normal(node.letter)
        if letter == _E and self.doubt("euler"):
            return sp.E
        if "dddot" in letter.marks:
            twice = letter._replace(marks=letter.marks - {"dddot"} | {"ddot"})
            return Partial(self.letter(node.but(letter=twice)), self.time())
        try:
            value = super().letter(node)
        except ReadError as error:
            raise ReadError(str(error), node.span, error.code) from None
        if letter in self.manner.reshaped and isinstance(value, Symbol):
            if value.vector:
                return symbol(letter._replace(marks=letter.marks - VEC), False)
            return self.alphabet.value(letter._replace(marks=letter.marks | VEC))
        return value

    def is_euler(self, node: Node) -> bool:
        if node.letter.base != "e" or self.alphabet.normal(node.letter) != _E:
            return False
        squared = node.upper is not None and node.upper.alone().kind == "number"
        return not squared or bool(node.letter.marks) or self.doubt("euler")

    def raised(self, base: sp.Expr, node: Node) -> sp.Expr:
        if isinstance(base, Applied):
            # In f(x) + f(y) the arguments matter, though elsewhere they come and go.
            function, *arguments = base.args
            if self._arguments.setdefault(function, base.args[1:]) != base.args[1:]:
                base = Applied(function, *map(Pinned, arguments))
        return super().raised(base, node)

    def unit(self, node: Node) -> sp.Expr:
        value = super().unit(node)
        if level_of(node):
            in_nepers = self._in_nepers or self.doubt("neper")
            return value * (sp.log(10) / 20 if in_nepers else DECIBEL)
        if self._has_function and node.value == "°":
            return value  # The sine of 30° is never that of 30.
        number, unit = value.as_independent(*value.free_symbols, as_Add=False)
        return unit if number != 1 and self.doubt("face-value") else value

    def side(self, tree: Node, other: Node) -> sp.Expr:
        nodes = [*_nodes(tree), *_nodes(other)]
        names = unit_names(nodes)
        self._has_labels = any(node.letter.sup == "1" for node in nodes)
        self._has_function = "°" in names and any(n.kind == "function" for n in tree.walk())
        self._in_decibels = any(name in units.LEVELS for name in names)
        self._in_nepers = "Np" in names and not converts_nepers(nodes)
        value = self.read_side(tree, other, nodes)
        return self._as_level(value, tree, other) if self._in_decibels else value

    def _as_level(self, value: sp.Expr, tree: Node, other: Node) -> sp.Expr:
        """Levels count from the SI unit, and become that unit if the other side is in it."""
        levels = [(n, t) for n, t in enumerate(tree.children) if level_of(t.children[-1])]
        if not levels or self._in_nepers:
            return value
        unit, name, linear = "1", "", _is_linear(other)
        for n, part in levels:
            own = level_of(part.children[-1])
            offset, reference = units.LEVELS[own]
            if len(units.factors(part.children[-1].value) or ()) > 1:
                return value
            unit, name = (reference, own) if reference != "1" else (unit, name)
            if offset and (linear or not self.doubt("plain-level")):
                value += DECIBEL * sp.Rational(-offset if n and part.value == "-" else offset)
        if any(level_of(node) for node in other.walk()):
            return value
        for doubt, per_decade in (("power-ratio", 10), ("field-ratio", 20)):
            is_field = name in units.FIELD_LEVELS
            if (linear and unit != "1" and is_field == (per_decade == 20)) or self.doubt(doubt):
                ratio = sp.Pow(10, value / per_decade, evaluate=False)
                return ratio * si_unit(Dimension.parse(unit))
        return value


def _is_linear(tree: Node) -> bool:
    """Whether a side has a unit, and is neither a level nor a logarithm."""
    nodes = list(tree.walk())
    return bool(unit_names(nodes)) and not any(n.kind == "function" or level_of(n) for n in nodes)


def converts_nepers(nodes: list[Node]) -> bool:
    """Whether a logarithm, or the factor between nepers and decibels, multiplies something."""
    figures = [node.value for node in nodes if node.kind == "number"]
    factor = len(figures) > 2 and any(figure.startswith(_NEPER_FACTORS) for figure in figures)
    return factor or any(node.kind == "function" for node in nodes)


class _Marker(Reader):
    """Wraps each term and factor in a `Site`, so that it can be changed without reading anew."""

    def __init__(self, alphabet: Alphabet, manner: Manner) -> None:
        super().__init__(alphabet, manner)
        self.pieces: list[Piece] = []
        self._numbers: dict[object, sp.Integer] = {}
        self._side, self._naming = 0, False
        self._angles: set[Node] = set()
        self._roundings: dict[Node, Rounding] = {}

    def marked(self, trees: Trees, side: int) -> sp.Expr:
        self._side, self._roundings = side, roundings(trees[side])
        terms = (node for node in _nodes(trees[side]) if len(node.children) > 1)
        pairs = (pair for node in terms for pair in pairwise(node.children))
        angles = [list(b.walk()) for a, b in pairs if a.value in ("sin", "cos", "tan")]
        self._angles = {n for nodes in angles if not unit_names(nodes) for n in nodes}
        return self.side(trees[side], trees[1 - side])

    def variable(self, node: Node) -> sp.Expr:
        outer, self._naming = self._naming, True
        try:
            return self.read(node)
        finally:
            self._naming = outer

    def seen(self, node: Node, expr: sp.Expr) -> sp.Expr:
        # The reader looks for these by their form.
        local = self.local.values()
        directs = local and any(expr.has(v) for v in local if getattr(v, "vector", False))
        if self._naming or directs or (node in self._angles and expr.is_Rational and abs(expr) > 9):
            return expr
        if isinstance(expr, Grad) or (not expr.args and expr in _UNMARKED):
            return expr
        key = self._side, node.kind, node.start, node.end, node.value, node.letter
        if key not in self._numbers:
            self._numbers[key] = sp.Integer(len(self.pieces))
            self.pieces.append(Piece(node, self._side, self._roundings.get(node)))
        return Site(expr, self._numbers[key])

    def term(self, node: Node) -> sp.Expr:
        sign, value = self.sign(node.value), self.product(node.children)
        return self.seen(node, value if sign == 1 else negative(value))

    def exponential(self, exponent: sp.Expr, node: Node) -> sp.Expr:
        if isinstance(exponent, Site):
            return sp.exp(exponent, evaluate=False)
        return super().exponential(exponent, node)

    @staticmethod
    def power(base: sp.Expr, exponent: sp.Expr, node: Node) -> sp.Expr:
        if isinstance(exponent, Site):  # SymPy works nothing out, so it cannot grow too large.
            return sp.Pow(base, exponent, evaluate=False)
        return Reader.power(base, exponent, node)

    def site(self, value: Term, number: int) -> Term:
        if rounding := self.pieces[number].rounding:
            node, factor = self.pieces[number].node, term("rounding", (), rounding)
            value = value if node.upper else tm.mul(value, factor)
        return term("site", (value,), number, value.vector)


_UNMARKED = frozenset({sp.S.Zero, sp.oo, -sp.oo, OMITTED})


def read(trees: Trees, alphabet: Alphabet, manner: Manner, *, same_shape: bool = True) -> Reading:
    """Raises one of `UNREADABLE`."""
    return _read(trees, _Marker(alphabet, manner), same_shape)


def _read(trees: Trees, reader: _Marker, same_shape: bool) -> Reading:
    trees = applied_to_a_field(trees)
    lhs, rhs = reader.marked(trees, 0), reader.marked(trees, 1)
    shapes = is_vector(lhs), is_vector(rhs)
    if same_shape and shapes[0] != shapes[1] and lhs != 0 and rhs != 0:
        names = ["a vector" if shape else "a scalar" for shape in shapes]
        raise ShapeError(f"the left side is {names[0]}, the right side {names[1]}")
    written = converted(lhs, reader.site), converted(rhs, reader.site)
    return Reading(trees, reader.manner, frozenset(reader.doubts), written, tuple(reader.pieces))


def first_reading(trees: Trees, alphabet: Alphabet, *, same_shape: bool = True) -> Reading:
    """The usual reading or, if its shapes clash, the nearest one in which they do not."""
    item = trees[0].alone()
    if item.value == "[" and not item.lower and item.children[0].alone().kind == "letter":
        raise ReadError("these brackets may name the unit of a letter", item.span, "unsupported")
    reader = _Marker(alphabet, Manner())
    try:
        return _read(trees, reader, same_shape)
    except ShapeError:
        for manner in _reshapings(trees, alphabet, reader.doubts):
            try:
                return read(trees, alphabet, manner, same_shape=same_shape)
            except UNREADABLE:
                continue
        raise


def _reshapings(trees: Trees, alphabet: Alphabet, doubts: set[str]) -> Iterator[Manner]:
    yield from (Manner(frozenset({doubt})) for doubt in sorted(doubts))
    nodes = [node for tree in trees for node in tree.walk()]
    found = dict.fromkeys(alphabet.normal(node.letter) for node in nodes if node.kind == "letter")
    inside = [letter for letter in found if isinstance(alphabet.value(letter), Symbol)]
    loose = [n for n in inside if alphabet.may_be_vector(n) or "hat" in n.marks or n.base in _BOLD]
    loose.sort(key=lambda n: n._replace(marks=n.marks | VEC) not in alphabet.used and not n.marks)
    for count in (1, 2, 3):
        for chosen in combinations(loose[: _MOST_RESHAPED - 3 * count + 2], count):
            yield Manner(reshaped=frozenset(chosen))
    if not any(node.value in ("·", "×") or node.kind == "nabla" for node in nodes):
        yield Manner(reshaped=frozenset(n for n in inside if "vec" in n.marks))  # parallel fields
