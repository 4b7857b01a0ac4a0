"""Matrices, columns and determinants, and their products in the order that is written."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise, permutations
from typing import TYPE_CHECKING

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra.vectors import Dot
from emsym.algebra.written import OMITTED
from emsym.latex.constructs import Construct, Shape, construct
from emsym.latex.meaning.operators import expanded_determinant
from emsym.latex.notation import MATRIX, Notation, shape_marked
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Letter, Node

if TYPE_CHECKING:
    from emsym.latex.meaning.nodes import Meaning
    from emsym.latex.meaning.products import Product

AXES = (co.x_hat, co.y_hat, co.z_hat)
LARGEST = 6
_BOLD = frozenset({"vec", "set"})
#: A plain capital before a column acts on it, unless it is one of these.
_AMPLITUDES = frozenset("ABCEHINUVZ")
_FUNCTIONS = ("det", "tr", "diag")
#: The shape of the identity, which fits any square.
_ANY: Shape = (0, 0)


def table_of(node: Node) -> Node | None:
    """The matrix that a node is, within any brackets."""
    while node.kind == "group" and len(node.children) == 1 and node.value != "|":
        node = node.children[0].alone()
    return node if node.kind == "matrix" and node.value != "vmatrix" else None


def written_shape(table: Node) -> Shape:
    """A vector in a column counts as three entries."""
    if all(len(row.children) == 1 for row in table.children):
        last = table.children[-1]
        has_vector = len(table.children) == 2 and _is_vector_cell(last)
        return len(table.children) + 2 * has_vector, 1
    return len(table.children), len(table.children[0].children)


def _is_vector_cell(row: Node) -> bool:
    items = [item for term in row.children[0].children for item in term.children]
    return any("vec" in i.letter.marks and not i.upper for i in items) and all(
        i.value != "·" for i in items
    )


def as_matrix(letter: Letter, shape: Shape) -> Letter:
    if shape in ((2, 1), (3, 1)):
        return letter._replace(marks=letter.marks | {"vec"})
    marks = letter.marks - {"vec", "tensor", "set", "hat", "bar", "under"}
    return letter._replace(marks=marks | {f"{MATRIX}{shape[0]}{shape[1]}"})


@lru_cache(maxsize=2000)
def shape_of(expr: sp.Expr) -> Shape | None:
    """None for a scalar or a vector."""
    if isinstance(expr, Construct):
        return expr.tag.shape
    if not expr.args:
        return shape_marked(expr.letter) if hasattr(expr, "letter") else None
    return max(filter(None, map(shape_of, expr.args)), default=None)


def _kin_shape(letter: Letter, notation: Notation) -> Shape | None:
    """M_2 is a matrix if M_1 is. M_12 with no mark is rather an entry."""
    if letter in notation.matrices:
        return notation.matrices[letter]
    marks = letter.marks - {"upright"}
    if not marks and letter.sub.isdigit() and len(letter.sub) > 1:
        return None
    known = notation.matrices.items()
    shapes = {shape for other, shape in known if (other.base, other.marks) == (letter.base, marks)}
    return shapes.pop() if len(shapes) == 1 and (marks or letter.base.isupper()) else None


def matrix_letters(nodes: Sequence[Node], notation: Notation) -> dict[Letter, Shape] | None:
    """The shape of each letter that is a matrix in a claim, or None if the claim has no matrix."""
    tables = [n for n in nodes if n.kind == "matrix" and n.value != "vmatrix"]
    operates = any(
        n.kind == "transpose" or n.value == "†" or (n.kind == "function" and n.value in _FUNCTIONS)
        for n in nodes
    )
    found = {n.letter: (3, 3) for n in nodes if "tensor" in n.letter.marks}
    if not (tables or operates or found or notation.matrices):
        return None
    cells = {inner for table in tables for inner in table.walk()}
    letters = [n.letter for n in nodes if n.kind == "letter" and n not in cells]
    known = {letter: shape for letter in letters if (shape := _kin_shape(letter, notation))}
    runs = [[i for i in n.children if i.value != "·"] for n in nodes if n.kind == "term"]
    if not (tables or operates or found or _are_multiplied(runs, known)):
        return None
    found |= known
    in_cells = {node.letter.base for node in cells}
    for run in runs:
        for item, following in reversed(list(pairwise(run))):
            table = table_of(following)
            rows = written_shape(table)[0] if table else found.get(following.letter, (0, 0))[0]
            is_capital = item.letter.base.lstrip("\\")[:1].isupper()
            is_amplitude = item.letter.base in _AMPLITUDES or item.letter.base in in_cells
            acts = item.letter.marks & _BOLD or (table and not (is_amplitude or item.upper))
            if is_capital and acts and rows in (2, 4):
                found.setdefault(item.letter, (rows, rows))
    return {letter: shape for letter, shape in found.items() if max(shape) <= LARGEST}


def is_four_tuple(group: Node) -> bool:
    """(c, v), but not the arguments (t, r)."""
    if len(group.children) != 2 or group.children[0].alone().letter.base == "t":
        return False
    return [_is_vector_cell(group.but(children=(cell,))) for cell in group.children] == [
        False,
        True,
    ]


def has_tuples(nodes: Sequence[Node], *, indexed: bool) -> bool:
    """Whether a claim about vectors has a list such as (x, y) or (φ/c, A) for one."""
    if not any(node.kind == "group" and len(node.children) > 1 for node in nodes):
        return False
    runs = [node.children for node in nodes if node.kind == "term"]
    lists = [node for node in nodes if node.kind == "group" and len(node.children) > 1]
    is_called = {b for run in runs for a, b in pairwise(run) if a.kind in ("letter", "function")}
    is_called -= {node for node in lists if indexed and is_four_tuple(node)}
    free = [node for node in lists if node not in is_called and node.value in ("(", r"\{")]
    has_vectors = indexed or any(node.letter.marks & {"vec", "hat"} for node in nodes)
    return has_vectors and any(len(node.children) != 3 or node.value != "(" for node in free)


def name_of(tree: Node) -> Node | None:
    """The letter of a side such as M, M⁻¹ or R(θ)."""
    braced = tree.alone()
    run = (
        braced.children[0] if braced.value == r"\{" and not braced.children[1:] else tree
    ).items()
    is_call = len(run) == 2 and run[1].value == "(" and not table_of(run[1])
    return run[0] if run and run[0].kind == "letter" and (len(run) == 1 or is_call) else None


def _are_multiplied(runs: list[list[Node]], known: dict[Letter, Shape]) -> bool:
    """The M of a matrix may be a magnetisation elsewhere, so it takes two, or a vector after it."""
    square = {letter for letter, shape in known.items() if shape[1] > 1}
    if len(square) > 1:
        return True
    for run in runs:
        letters = [item for item in run if item.kind == "letter"]
        for item, following in pairwise(letters):
            is_column = following.letter in known or "vec" in following.letter.marks
            is_crossed = any(other.value == "×" for other in run)
            if item.letter in square and item.letter.marks and is_column and not is_crossed:
                return True
    return any(n.letter in square and n.letter.marks and n.upper for run in runs for n in run)


class MatrixReader:
    """Reads the matrices of one claim."""

    def __init__(
        self, meaning: Meaning, letters: dict[Letter, Shape], nodes: Sequence[Node]
    ) -> None:
        self.meaning, self.letters = meaning, letters
        shapes = [written_shape(node) for node in nodes if node.kind == "matrix"]
        #: Whether the claim has more than columns of three, which are plain vectors.
        self.are_present = bool(letters) or not shapes or not set(shapes) <= {(3, 1), (1, 3)}
        #: Beside nothing but other rows, a row is just a way to write a vector.
        self._has_rows = any(rows > 1 for rows, _ in [*shapes, *letters.values()])
        #: Beside voltages, a bold I is a column of currents.
        self._has_currents = any(node.letter.base in ("V", "U", "Z", "Y") for node in nodes)

    def letter(self, letter: Letter) -> sp.Expr | None:
        if letter in self.letters:
            return self.meaning.vocabulary.value(as_matrix(letter, self.letters[letter]))
        is_identity = letter.base == "I" and letter.marks & _BOLD and not self._has_currents
        return construct("matrix", "identity", sp.S.One, shape=_ANY) if is_identity else None

    def table(self, rows: list[list[sp.Expr]], node: Node) -> sp.Expr:
        is_vector = self.meaning.is_vector
        if len(rows) == 1 and not self._has_rows:
            rows = [[cell] for cell in rows[0]]
        is_null = node.kind == "matrix" and written_shape(node) == (4, 1)
        if [len(row) for row in rows] == [1, 1] and (is_vector(rows[1][0]) or is_null):
            first = (
                [[Dot(rows[0][0], axis)] for axis in AXES] if is_vector(rows[0][0]) else rows[:1]
            )
            rows = [*first, *([Dot(rows[1][0], axis)] for axis in AXES)]
        cells, shape = [cell for row in rows for cell in row], (len(rows), len(rows[0]))
        is_ragged = len(cells) != shape[0] * shape[1] or max(shape) > LARGEST
        if is_ragged or any(is_vector(c) or shape_of(c) or c.has(OMITTED) for c in cells):
            raise ReadError("this matrix is not a table of scalars", node.span, "unsupported")
        if shape == (1, 1):
            return cells[0]
        if shape == (3, 1) and not self.are_present:
            return sp.Add(*(cell * axis for cell, axis in zip(cells, AXES, strict=True)))
        if shape in ((2, 1), (3, 1)):
            return construct("matrix", shape, *cells, vector=True)
        return construct("matrix", shape, *cells, shape=shape)

    def name(self, letter: Letter, shape: Shape) -> None:
        if shape != _ANY and self.letter(letter) is None:
            self.letters[letter] = shape

    def is_array(self, value: sp.Expr) -> bool:
        return shape_of(value) is not None or self.meaning.is_vector(value)

    def transposed(self, value: sp.Expr, node: Node) -> sp.Expr:
        rows, columns = shape_of(value) or ((3, 1) if self.meaning.is_vector(value) else (1, 1))
        if (rows, columns) == (1, 1):
            raise ReadError("it is not clear what is transposed", node.span, "unsupported")
        if rows == 1 and columns < 4:
            return construct("matrix", "transpose", value, vector=True)
        return construct("matrix", "transpose", value, shape=(columns, rows))

    def function(self, product: Product, item: Node) -> sp.Expr:
        argument = product.take()
        if item.value == "diag":
            cells = [self.meaning.read(child) for child in argument.children]
            count = range(len(cells) if argument.kind == "group" else 0)
            rows = [[cells[m] if m == n else sp.S.Zero for n in count] for m in count]
            if len(rows) > 1:
                return self.table(rows, argument)
        elif (table := table_of(argument)) and item.value == "det" and not argument.upper:
            return determinant(self.meaning, table)
        else:
            product.at -= 1
            value = product.factor()
            if (shape := shape_of(value)) and shape[0] == shape[1] > 0:
                return construct("matrix", item.value, value)
        raise ReadError(f"{item.value} needs a matrix that is known", item.span, "unsupported")

    def multiplied(self, product: Product) -> sp.Expr | None:
        """None if no factor is a matrix."""
        if not any(self._may_be_matrix(item) for item in product.items):
            return None
        scalars: list[sp.Expr] = []
        chain: list[sp.Expr] = []
        while item := product.ahead():
            if item.kind != "product":
                value = product.factor()
                (chain if self.is_array(value) else scalars).append(value)
            elif product.take().value == "/":
                scalars.append(1 / product.denominator())
            elif item.value not in "·×*":
                return None
        if not any(map(shape_of, chain)):
            return None
        has_cross = any(item.value == "×" for item in product.items)
        if any(map(shape_of, scalars)) or (has_cross and not all(map(shape_of, chain[:-1]))):
            raise ReadError("this product is not supported", product.items[0].span, "unsupported")
        value = chain[0]
        for factor in chain[1:]:
            value = self._times(value, factor, product.items[0])
        return sp.Mul(*scalars, value)

    def _may_be_matrix(self, item: Node) -> bool:
        return any(
            node.kind in ("matrix", "transpose") or node.value in ("†", "diag")
            or (node.kind == "letter" and self.letter(node.letter) is not None)
            for node in item.walk()
        )  # fmt: skip

    def _times(self, left: sp.Expr, right: sp.Expr, node: Node) -> sp.Expr:
        a, b, is_vector = shape_of(left), shape_of(right), self.meaning.is_vector
        if not (a or is_vector(left)):
            return left * right  # A row and a column have made a scalar.
        if not (a or b):
            raise ReadError("this product is not supported", node.span, "unsupported")
        if not a and b and b[0] != 1:  # A vector before a matrix is a row.
            return self.transposed(self._times(self.transposed(left, node), right, node), node)
        a, b = a or (3, 1), b or (3, 1)
        shape = b if a == _ANY else a if b == _ANY else (a[0], b[1])
        if shape in ((1, 1), (2, 1), (3, 1)):
            return construct("matrix", "product", left, right, vector=shape != (1, 1))
        return construct("matrix", "product", left, right, shape=shape)


def curl_of(table: Node) -> Node | None:
    """A table with a row of derivatives is a determinant, whatever its brackets."""
    return expanded_determinant(table.but(value="vmatrix", upper=None))


def determinant(meaning: Meaning, table: Node) -> sp.Expr:
    if curl := curl_of(table):
        return meaning.group(curl)
    rows = [[meaning.read(cell) for cell in row.children] for row in table.children]
    if {len(row) for row in rows} != {len(rows)} or len(rows) > 4:
        raise ReadError("this determinant is not supported", table.span, "unsupported")
    total = sp.S.Zero
    for order in permutations(range(len(rows))):
        sign = (-1) ** sum(a > b for n, a in enumerate(order) for b in order[n + 1 :])
        total += sign * sp.Mul(*(row[column] for row, column in zip(rows, order, strict=True)))
    return total
