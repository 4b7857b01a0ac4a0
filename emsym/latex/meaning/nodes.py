"""The neutral tree as a SymPy expression, once a vocabulary says what the letters mean.

Where notation is ambiguous the usual reading is taken, and the doubt is noted in `doubts`.
Naming a doubt in `unusual` takes the other reading.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Protocol

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra import vectors
from emsym.algebra.quantity import Quantity
from emsym.algebra.units import Dimension
from emsym.algebra.written import CONSTANT, OMITTED, Beside, Mean, si_unit
from emsym.latex import lexicon as lex
from emsym.latex import units
from emsym.latex.constructs import construct
from emsym.latex.meaning import matrices
from emsym.latex.meaning.differentials import with_whole_integrands
from emsym.latex.meaning.evaluated import evaluated
from emsym.latex.meaning.index_names import index_names
from emsym.latex.meaning.indices import IndexReader
from emsym.latex.meaning.juxtaposed import shared_unit, with_wide_bars
from emsym.latex.meaning.matrices import AXES, MatrixReader
from emsym.latex.meaning.products import Product
from emsym.latex.meaning.special_functions import is_order
from emsym.latex.notation import Notation
from emsym.latex.tidying.numerals import COMMA
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Letter, Node

is_vector = lru_cache(maxsize=20_000)(vectors.is_vector)

_ORDER = {"<": sp.Lt, ">": sp.Gt, "≤": sp.Le, "≥": sp.Ge}
_LARGEST_POWER = 1000
_MOST_DIGITS = 300
_PLAIN = Notation()
#: The dots after a sum of vectors.
OMITTED_VECTOR = Quantity("omitted_vectors", r"\dots", vector=True)


class Vocabulary(Protocol):
    def knows(self, letter: Letter) -> bool:
        """Whether this is a symbol in its own right, as dE, Δω or J₁ may or may not be."""

    def value(self, letter: Letter) -> sp.Expr | None: ...

    def whole(self, node: Node) -> sp.Expr | None:
        """The meaning of a compound that is used as one symbol, such as ⟨S⟩."""

    def as_vector(self, letter: Letter) -> sp.Expr | None:
        """The vector that a plain letter must mean if it stands in a cross product."""

    def takes(self, letter: Letter, arguments: Node) -> bool | None:
        """Whether a bracket after the letter holds its arguments. None if it surely does not."""

    def applied(self, letter: Letter, arguments: Node, reader: Meaning) -> sp.Expr: ...


@dataclass(frozen=True)
class Figure:
    """A number as written: `value` and `last_place` are in SI units."""

    value: Fraction
    dimension: Dimension
    digits: int
    last_place: Fraction


class Meaning:
    def __init__(
        self,
        vocabulary: Vocabulary,
        unusual: frozenset[str] = frozenset(),
        notation: Notation = _PLAIN,
    ) -> None:
        self.vocabulary, self.notation = vocabulary, notation
        #: The nodes of both sides, while a claim is read for the checker.
        self.claim: Sequence[Node] = ()
        self.tensors: IndexReader | None = None
        self.matrices: MatrixReader | None = None
        self._first_shape: tuple[bool, bool] | None = None
        self.unusual = unusual
        self.doubts: set[str] = set()
        #: Meanings that hold only within an integral or a sum.
        self.local: dict[Letter, sp.Expr] = {}
        self.indices: set[str] = set()
        #: The variable of the latest definite integral.
        self.integrated: sp.Expr | None = None

    def doubt(self, name: str) -> bool:
        self.doubts.add(name)
        return name in self.unusual

    def seen(self, node: Node, expr: sp.Expr) -> sp.Expr:
        """Every term and factor passes through here, for subclasses that mark them."""
        return expr

    def is_vector(self, expr: sp.Expr) -> bool:
        return is_vector(expr)

    def read_side(self, tree: Node, other: Node, nodes: Sequence[Node]) -> sp.Expr:
        """One side of a claim, whose `nodes` say whether it has indices or matrices."""
        if not self.claim:
            self._consider((tree, other), nodes)
        if not (self.tensors or self.matrices):
            return self.read(tree)
        try:
            value = self.read(tree)
            shape = self.is_vector(value), matrices.shape_of(value) is not None
        except vectors.ShapeError as error:
            if self.tensors or (self.matrices and self.matrices.are_present):
                raise ReadError(f"as read, {error}", tree.span, "unsupported") from None
            raise
        first, self._first_shape = self._first_shape or shape, shape if value != 0 else None
        if first[0] != shape[0] and value != 0 and (self.tensors or first[1] or shape[1]):
            raise ReadError("the shapes of its sides do not match", tree.span, "unsupported")
        return value

    def _consider(self, trees: tuple[Node, Node], nodes: Sequence[Node]) -> None:
        self.claim = nodes
        if names := index_names(trees, nodes, self.notation):
            self.tensors = IndexReader(self, names)
        letters = matrices.matrix_letters(nodes, self.notation)
        if letters is None and not matrices.has_tuples(nodes, indexed=bool(names)):
            return
        self.matrices = MatrixReader(self, {} if names else letters or {}, nodes)
        for tree, other in (trees, trees[::-1]) if not names else ():
            if name := matrices.name_of(tree):  # It takes the shape of the other side.
                scratch = Meaning(self.vocabulary, self.unusual, self.notation)
                scratch.claim = nodes
                scratch.matrices = MatrixReader(scratch, self.matrices.letters, nodes)
                if shape := matrices.shape_of(scratch.read(other)):
                    self.matrices.name(name.letter, shape)

    def read(self, node: Node) -> sp.Expr:
        if node.kind != "sum":
            return self.item(node)
        terms = node.children
        if len(terms) == 1:
            return self.term(terms[0])
        terms = with_whole_integrands(with_wide_bars(terms, self.doubt))
        if unit := shared_unit(terms, self.doubt):
            last = terms[-1].but(children=terms[-1].children[:-1])
            return sp.Add(*map(self.term, (*terms[:-1], last))) * self.item(unit)
        values = [self.term(term) for term in terms]
        omitted = [n for n, value in enumerate(values) if value.has(OMITTED)]
        if omitted and any(map(self.is_vector, values)):
            for n in (n for n in omitted if not self.is_vector(values[n])):
                values[n] = OMITTED_VECTOR
        return sp.Add(*values)

    def term(self, node: Node) -> sp.Expr:
        sign, value = self.sign(node.value), self.product(node.children)
        return self.seen(node, value if sign == 1 else sign * value)

    def variable(self, node: Node) -> sp.Expr:
        """A node that names something, and is no factor."""
        return self.read(node)

    def sign(self, text: str) -> int:
        if text in "+-":
            return 1 if text == "+" else -1
        return 1 if (text == "±") != self.doubt("lower-sign") else -1

    def product(self, items: Sequence[Node]) -> sp.Expr:
        if len(items) == 1 and items[0].kind == "number":
            return self.item(items[0])
        value = self.matrices.multiplied(Product(self, items)) if self.matrices else None
        value = Product(self, items).value() if value is None else value
        return self.tensors.summed(value, items[0]) if self.tensors else value

    def item(self, node: Node) -> sp.Expr:
        if (whole := self.vocabulary.whole(node)) is not None:
            return whole
        if node.kind == "at" or (node.kind == "group" and node.lower is not None):
            return self.seen(node, evaluated(self, node))
        if self.is_euler(node) and node.upper is not None:
            return self.seen(node, self.exponential(self.read(node.upper), node))
        return self.raised(self.base(node), node)

    def is_euler(self, node: Node) -> bool:
        if node.letter.base != "e" or node.kind != "letter" or node.letter.normal() != Letter("e"):
            return False
        squared = node.upper is not None and node.upper.alone().kind == "number"
        return not squared or self.letter(node) == sp.E

    def raised(self, base: sp.Expr, node: Node) -> sp.Expr:
        if node.upper is None:
            return self.seen(node, base)
        exponent = (self.variable if self.is_vector(base) else self.read)(node.upper)
        if self.is_vector(base):
            if not exponent.is_even:
                raise vectors.ShapeError("a vector is raised to a power")
            return self.seen(node, self.power(vectors.Dot(base, base), exponent / 2, node))
        return self.seen(node, self.power(base, exponent, node))

    def exponential(self, exponent: sp.Expr, node: Node) -> sp.Expr:
        return self.power(sp.E, exponent, node) if exponent.has(sp.log) else sp.exp(exponent)

    @staticmethod
    def power(base: sp.Expr, exponent: sp.Expr, node: Node) -> sp.Expr:
        """SymPy works out a power of numbers at once, and exp(n ln 9) is one too."""
        if base.is_Symbol and exponent.is_Integer and abs(exponent.p) <= _LARGEST_POWER:
            return base**exponent
        logarithmic = [t for t in sp.Add.make_args(exponent) if t.has(sp.log) and t.is_number]
        counts = [exponent] if exponent.is_Number else [t.as_coeff_Mul()[0] for t in logarithmic]
        if any(abs(count) * _length(base) > _LARGEST_POWER for count in counts):
            raise ReadError("this power is too large to work out", node.span, "unsupported")
        return base**exponent

    def base(self, node: Node) -> sp.Expr:
        match node.kind:
            case "letter":
                return self.letter(node)
            case "number":
                return self.number(node)
            case "unit":
                return self.unit(node)
            case "group":
                return self.group(node)
            case "frac":
                above, below = map(self.read, node.children)
                return above / below
            case "sqrt":
                index = (
                    self.variable(node.children[0]) if len(node.children) == 2 else sp.Integer(2)
                )
                return self.power(self.read(node.children[-1]), 1 / index, node)
            case "conjugate":
                inside = self.read(node.children[0])
                if node.value == "†" and self.matrices and self.matrices.is_array(inside):
                    inside = self.matrices.transposed(inside, node)
                return self.conjugate(inside)
            case "transpose" if self.matrices:
                return self.matrices.transposed(self.read(node.children[0]), node)
            case "accent" if node.value == "bar":
                inside = self.read(node.children[0])
                return self.conjugate(inside) if self.doubt("bar") else Mean(inside)
            case "factorial":
                factorial = sp.factorial2 if node.value == "!!" else sp.factorial
                return factorial(self.read(node.children[0]), evaluate=False)
            case "matrix":
                return self.matrix(node)
            case "cases":
                return self.cases(node)
            case "infty":
                return sp.oo
            case "dots":
                return OMITTED
        raise ReadError("this has no value on its own", node.span, "unsupported")

    def number(self, node: Node) -> sp.Expr:
        value = _number(node)
        if COMMA in node.letter.marks and self.doubt("thousands"):
            return value * 1000
        return Beside(value, self.sign(node.letter.sup)) if node.letter.sup else value

    def conjugate(self, expr: sp.Expr) -> sp.Expr:
        return sp.conjugate(expr, evaluate=False)

    def letter(self, node: Node) -> sp.Expr:
        letter = node.letter
        if self.local and letter.normal() in self.local:
            return self.local[letter.normal()]
        if self.matrices and (matrix := self.matrices.letter(letter)) is not None:
            return matrix
        if self.indices and not self.claim and self.is_indexed(node):
            raise ReadError("a sum over indexed letters is not supported", node.span, "unsupported")
        if letter.base in lex.CONSTANT_WORDS:
            return CONSTANT
        if letter.marks & {"dot", "ddot"} and not self.vocabulary.knows(letter):
            plain = letter._replace(marks=letter.marks - {"dot", "ddot"})
            rate = self.letter(Node("letter", *node.span, letter=plain))
            for _ in range(2 if "ddot" in letter.marks else 1):
                rate = vectors.Partial(rate, self.time())
            return rate
        if (value := self.vocabulary.value(letter)) is None:
            raise ReadError(f"the letter {letter} has no meaning here", node.span, "undetermined")
        return value

    def is_indexed(self, node: Node) -> bool:
        below = (n.letter for n in (node.lower.walk() if node.lower else ()))
        names = {letter.base for letter in below if "upright" not in letter.marks}
        return not self.indices.isdisjoint({node.letter.sub, node.letter.sup.strip("()"), *names})

    def time(self) -> sp.Expr:
        found = self.vocabulary.value(Letter("t"))
        return co.t if found is None else found

    def unit(self, node: Node) -> sp.Expr:
        if (factors := units.factors(node.value)) is None:
            raise ReadError(f"the unit {node.value} is not known", node.span, "unsupported")
        total = sp.S.One
        for name, power in factors:
            size, dimension = units.size_of(name)
            scale = sp.pi / 180 if name in units.DEGREES else sp.Rational(size)
            total *= self.power(scale * si_unit(dimension), sp.S(power), node)
        return total

    def group(self, node: Node) -> sp.Expr:
        if any(child.kind == "relation" for child in node.children):
            raise ReadError("a relation stands inside a value", node.span, "unsupported")
        table = node.children[0].alone()
        if node.value == "|" and table.kind == "matrix" and len(table.children[0].children) > 1:
            return matrices.determinant(self, table)
        if node.value == "[" and (pair := self.crossed_pair(node)):
            return vectors.Cross(*pair)
        parts = [self.read(child) for child in node.children]
        if len(parts) == 3 and node.value in "([⟨":
            return self.column(parts, node)
        if len(parts) == 2 and node.value in "(⟨" and all(map(self.is_vector, parts)):
            product, sizes = vectors.Dot(*parts), sp.Mul(*map(vectors.Norm, parts))
            return sp.acos(product / sizes) if self.doubt("angle-between") else product
        if len(parts) > 1 and self.matrices and node.value in ("(", r"\{"):
            return self.matrices.table([[part] for part in parts], node)
        if len(parts) != 1:
            raise ReadError("a list is not a value", node.span, "unsupported")
        (inside,) = parts
        if node.value == "|" and self.matrices and matrices.shape_of(inside):
            return construct("matrix", "det", inside)
        if node.value == "|":
            return (
                vectors.Norm(inside) if self.is_vector(inside) else sp.Abs(inside, evaluate=False)
            )
        wrap = {"⟨": Mean, "⌊": sp.floor, "⌈": sp.ceiling}.get(node.value)
        return wrap(inside) if wrap else inside

    def crossed_pair(self, bracket: Node) -> list[sp.Expr]:
        """In Russian texts [ab] and [a, b] are the cross product."""
        items = [item for child in bracket.children for item in child.items() or (bracket,)]
        if len(items) != 2 or not all("vec" in n.letter.marks and not n.upper for n in items):
            return []
        return [self.item(item) for item in items]

    def column(self, parts: list[sp.Expr], node: Node) -> sp.Expr:
        if len(parts) != 3 or any(map(self.is_vector, parts)):
            raise ReadError("matrices are not supported", node.span, "unsupported")
        return sp.Add(*(part * axis for part, axis in zip(parts, AXES, strict=True)))

    def matrix(self, node: Node) -> sp.Expr:
        is_curl = matrices.curl_of(node) is not None
        if is_curl or (node.value == "vmatrix" and len(node.children[0].children) > 1):
            return matrices.determinant(self, node)
        rows = [[self.read(cell) for cell in row.children] for row in node.children]
        if self.matrices:
            return self.matrices.table(rows, node)
        cells = [cell for row in rows for cell in row]
        return self.column(cells if len(rows) in (1, len(cells)) else [], node)

    def by_whole_numbers(self, node: Node) -> sp.Expr:
        """Cases such as n = m and n ≠ m, of which one must cover what is left."""
        total, left, is_covered = sp.S.Zero, sp.S.One, False
        for value, *conditions in (row.children for row in node.children):
            share = left
            for condition in conditions:
                if len(condition.children) != 2 or not all(map(is_order, condition.children)):
                    raise ReadError("this case has no inequality", condition.span, "unsupported")
                same = construct("call", "kronecker", *map(self.variable, condition.children))
                share *= same if condition.value == "=" else 1 - same
            total, left = total + share * self.read(value), left - share
            is_covered |= all(condition.value == "≠" for condition in conditions)
        if not is_covered:
            raise ReadError("these cases leave some values open", node.span, "unsupported")
        return total

    def cases(self, node: Node) -> sp.Expr:
        conditions = [relation for row in node.children for relation in row.children[1:]]
        if self.claim and conditions and all(c.value in ("=", "≠") for c in conditions):
            return self.by_whole_numbers(node)
        pieces = []
        for row in node.children:
            conditions = []
            for relation in row.children[1:]:
                signs = relation.value.split()
                if relation.kind != "relation" or not set(signs) <= set(_ORDER):
                    raise ReadError("this case has no inequality", relation.span, "unsupported")
                sides = [self.read(side) for side in relation.children]
                pairs = zip(signs, sides, sides[1:], strict=False)
                conditions += [_ORDER[sign](a, b, evaluate=False) for sign, a, b in pairs]
            pieces.append((self.read(row.children[0]), sp.And(*conditions)))
        return sp.Piecewise(*pieces, evaluate=False)


def _length(base: sp.Expr) -> int:
    """Roughly the digits that each further power adds, which keeps towers of powers in check."""
    numbers = base.atoms(sp.Rational)
    return max((max(abs(n.p), n.q).bit_length() // 12 + 1 for n in numbers), default=1)


def _number(node: Node) -> sp.Expr:
    mantissa, _, power = node.value.partition("e")
    if len(power) > 9 or len(mantissa) + abs(int(power or 0)) > _MOST_DIGITS:
        raise ReadError(f"this number has over {_MOST_DIGITS} digits", node.span, "unsupported")
    if mantissa.count(".") > 1:
        raise ReadError(f"{node.value[:20]} is not a number that can be used", node.span)
    return _exact(node.value)


@lru_cache(maxsize=5000)
def _exact(decimal: str) -> sp.Expr:
    return sp.Rational(Fraction(decimal))


def figures(side: Node) -> list[Figure]:
    """The numbers of a side, each with the power of ten and the unit that follow it."""
    found = []
    for term in (node for node in side.walk() if node.kind == "term"):
        items = term.children
        for n, item in enumerate(items):
            scaling = n > 0 and item.is_power_of_ten
            if item.kind == "number" and item.upper is None and not scaling:
                found.append(_figure(item, items[n + 1 :]))
    return found


def _figure(number: Node, after: tuple[Node, ...]) -> Figure:
    mantissa, _, power = number.value.partition("e")
    scale, dimension = Fraction(10) ** int(power or 0), Dimension()
    after = after[1:] if after and after[0].kind == "product" and after[0].value in "·×" else after
    if after and after[0].value == "10" and after[0].upper is not None:
        term = after[0].upper.children[0]
        if term.children[0].value.isdigit() and term.value in "+-":
            scale *= Fraction(10) ** int(term.value + term.children[0].value)
        after = after[1:]
    if after and after[0].kind == "unit":
        for name, exponent in units.factors(after[0].value) or ():
            size, unit = units.size_of(name)
            scale, dimension = scale * size**exponent, dimension * unit**exponent
    digits = len(mantissa.replace(".", "").lstrip("0"))
    last_place = scale / 10 ** len(mantissa.partition(".")[2])
    return Figure(Fraction(mantissa) * scale, dimension, digits, last_place)
