"""Index notation: entries of vectors and tensors, ∂_i, and the sum over a repeated index."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import TYPE_CHECKING

import sympy as sp

from emsym.algebra.vectors import Grad
from emsym.algebra.written import OMITTED, GradIn
from emsym.latex.constructs import Construct, Entry, Slot, construct
from emsym.latex.meaning import calculus
from emsym.latex.meaning.index_names import (
    GREEK,
    METRICS,
    IndexNames,
    is_basis,
    is_kronecker,
    is_levi_civita,
    summed_names,
)
from emsym.latex.meaning.matrices import shape_of
from emsym.latex.notation import INDEXED
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Index, Letter, Node

if TYPE_CHECKING:
    from emsym.latex.meaning.nodes import Meaning
    from emsym.latex.meaning.products import Product

_VEC = frozenset({"vec"})
#: The letters whose tensor of rank two is that of the field, even with Latin indices.
_FIELD_TENSORS = ("F", "G")


class IndexReader:
    """Reads what has indices in one claim."""

    def __init__(self, meaning: Meaning, names: IndexNames) -> None:
        self.meaning, self.names = meaning, names
        #: The indices of the written sums that are being read.
        self._held: set[str] = set()

    def factor(self, product: Product, item: Node) -> sp.Expr | None:
        """None if the item has no index."""
        if item.kind == "series":
            return self._sum(product, item)
        if item.kind == "frac":
            return self._fraction(product, item)
        if item.kind == "partial" and item.lower and not item.indices:
            below = [child.alone() for child in item.lower.children]
            return self._rate(product.operand(), below[0]) if self._are_positions(below) else None
        if not (self.names.of(item) or self._has_fixed_slots(item)):
            return None
        if item.kind in ("partial", "nabla"):
            return self._derivative(product, item)
        return self._lettered(product, item) if item.kind == "letter" else self._bracket(item)

    def summed(self, value: sp.Expr, node: Node) -> sp.Expr:
        """A product, summed over each index that it has twice."""
        try:
            slots = [slot for slot in open_slots(value) if slot.name not in self._held]
        except ValueError as error:
            raise ReadError(str(error), node.span, "unsupported") from None
        counts = Counter(slot.name for slot in slots)
        repeated = sorted(name for name, count in counts.items() if count > 1)
        for name in repeated:
            own = [slot for slot in slots if slot.name == name]
            if len(own) > 2 or (own[0].four and own[0].raised == own[1].raised):
                message = f"the index {name} is neither free nor summed in the usual way"
                raise ReadError(message, node.span, "unsupported")
        return self._contraction(value, repeated)

    def _contraction(self, value: sp.Expr, names: Iterable[str]) -> sp.Expr:
        if not (summed := tuple(names)):
            return value
        return construct("contraction", summed, value, vector=self.meaning.is_vector(value))

    def _sum(self, product: Product, sign: Node) -> sp.Expr | None:
        names = summed_names(sign)
        if not names or not self.names.names.issuperset(names):
            return None
        outer, self._held = self._held, self._held | set(names)
        try:
            return self._contraction(product.rest(), names)
        finally:
            self._held = outer

    def _has_fixed_slots(self, item: Node) -> bool:
        """δ_11, or the u⁰ of a claim that has four-vectors."""
        if item.kind != "letter" or not item.scripts:
            return False
        rank = self.meaning.notation.ranks.get(item.letter.base) if self.names.four else None
        is_entry = len(item.indices) == rank and item.letter.sup.isdigit() and not item.letter.sub
        is_fixed = all(index.name.isdigit() for index in item.indices)
        return is_entry or (is_fixed and (is_kronecker(item) or is_levi_civita(item)))

    def _slot(self, index: Index, *, metric: bool) -> Slot:
        four = self.names.four and index.name in GREEK
        return Slot(index.name, index.raised and (four or metric), four)

    def _entry(
        self, source: str, indices: Iterable[Index], *operands: sp.Expr, metric: bool = False
    ) -> sp.Expr:
        slots = tuple(self._slot(index, metric=metric) for index in indices)
        signature = 0
        if metric or any(slot.four for slot in slots):
            signature = self.meaning.notation.signature
            signature = signature or (-1 if self.meaning.doubt("signature") else 1)
        entry = Entry(
            source, slots, signature, bool(signature) and not self.meaning.notation.signature
        )
        return construct("entry", entry, *operands, vector=source == "basis")

    def _rate(self, operand: sp.Expr, by: Node, index: Index | None = None) -> sp.Expr:
        """`by` is the ∂_i or the x_i of a derivative."""
        if self.meaning.is_vector(operand):
            raise ReadError("∂ with an index on a vector is not supported", by.span, "unsupported")
        if index is None:  # ∂/∂x^μ is ∂_μ.
            (own,) = self.names.of(by)
            index = Index(own.name, not own.raised)
        source = self._letter(by, Letter("r", _VEC, primes=by.letter.primes))
        gradient = GradIn(operand, source) if by.letter.primes else Grad(operand)
        return self._entry("rate", [index], gradient) if operand != 0 else operand

    def _derivative(self, product: Product, item: Node) -> sp.Expr:
        indices = self.names.of(item)
        others = [index.name for index in item.indices if index not in indices]
        if others not in ([], ["2"]) or (others and indices[0].raised):
            raise ReadError("this derivative is not supported", item.span, "unsupported")
        value = product.operand()
        for index in indices * (1 + len(others)):
            value = self._rate(value, item, index)
        return value

    def _are_positions(self, nodes: list[Node]) -> bool:
        return bool(nodes) and all(
            node.letter.base in ("x", "r") and len(self.names.of(node)) == 1 for node in nodes
        )

    def _fraction(self, product: Product, item: Node) -> sp.Expr | None:
        parts = calculus.derivative_parts(item)
        if parts is None:
            return None
        above, below = parts
        if not any(self.names.of(node) for node in below):
            if not self._are_positions(above):
                return None
            # In dx^μ/dt, x is the place of a particle and no coordinate.
            path = above[0].letter._replace(marks=above[0].letter.marks | {"path"})
            above = [above[0].but(letter=path)]
        value = self.meaning.product(above) if above else product.operand()
        for variable in below:
            if self._are_positions([variable]):
                value = self._rate(value, variable)
            elif self.names.of(variable):
                raise ReadError("this derivative is not supported", item.span, "unsupported")
            else:
                value = product.differentiated([self.meaning.variable(variable)], value)
        return self.meaning.raised(value, item)

    def _bracket(self, item: Node) -> sp.Expr:
        indices, plain = self.names.of(item), item.but(lower=None, upper=None, scripts=())
        inside = self.meaning.base(plain)
        if any(node.kind == "matrix" for node in plain.walk()) and shape_of(inside):
            return inside
        if len(item.indices) != 1 or not self.meaning.is_vector(inside):
            raise ReadError("this index has no sure meaning", item.span, "unsupported")
        return self.meaning.seen(item, self._entry("vector", indices, inside))

    def _letter(self, item: Node, letter: Letter) -> sp.Expr:
        return self.meaning.letter(Node("letter", *item.span, letter=letter))

    def _lettered(self, product: Product, item: Node) -> sp.Expr:
        letter, named = item.letter, self.names.of(item)
        rank = self.meaning.notation.ranks.get(letter.base, 0) if self.names.four else 0
        is_greek = self.names.four and any(index.name in GREEK for index in named)
        is_field = letter.base in _FIELD_TENSORS or item.indices[0].raised
        is_full = len(item.indices) == rank and (is_greek or not named or (rank > 1 and is_field))
        if is_kronecker(item) or is_levi_civita(item):
            value = self._symbol(item)
        elif is_basis(item) and len(named) == 1 and not is_greek:
            value = self._entry("basis", named)
        elif is_greek or is_full:
            value = self._in_spacetime(item, list(item.indices) if is_full else named)
        else:
            value = self._in_space(item, named)
        is_power = item.upper is not None and not any(index.raised for index in named)
        item = item if is_power else item.without_power()
        following = product.ahead()
        if following is not None and _are_coordinates(following):
            return product.raised_call(value, item, product.take())
        return self.meaning.raised(value, item)

    def _symbol(self, item: Node) -> sp.Expr:
        indices = item.indices
        if is_levi_civita(item):
            value = self._entry("epsilon", indices, metric=len(indices) == 4)
            return -value if len(indices) == 4 and self.meaning.doubt("orientation") else value
        value = self._entry("delta", indices)
        if value.tag.data.signature and indices[0].raised == indices[1].raised:
            raise ReadError("δ needs one index up and one down", item.span, "unsupported")
        return value

    def _unindexed(self, item: Node, indices: list[Index]) -> Letter:
        """The letter with what is left of its scripts, which are labels."""
        labels = [index for index in item.indices if index not in indices]
        sub = "".join(f"{i.name} " if "\\" in i.name else i.name for i in labels if not i.raised)
        sup = "" if any(index.raised for index in indices) else item.letter.sup
        return item.letter._replace(sub=sub.strip(), sup=sup)

    def _symmetry(self, letter: Letter, indices: list[Index]) -> str:
        """A tensor may have one that only the prose states. That of the field always has."""
        if len(indices) != 2:
            return "tensor"
        if self.names.four and letter.base in _FIELD_TENSORS:
            return "antisymmetric"
        kinds = (
            kind for kind in ("symmetric", "antisymmetric") if self.meaning.doubt(f"{kind}-tensor")
        )
        return min(kinds, default="tensor")

    def _in_space(self, item: Node, indices: list[Index]) -> sp.Expr:
        letter = self._unindexed(item, indices)
        if len(indices) > 1:
            whole = self._letter(item, letter._replace(marks=letter.marks | {INDEXED}))
            return self._entry(self._symmetry(letter, indices), indices, whole)
        if letter.base == "x":
            letter = letter._replace(base="r")
        is_vector = letter.base == "element"
        vector = self._letter(
            item, letter if is_vector else letter._replace(marks=letter.marks | _VEC)
        )
        return self._entry("vector", indices, vector)

    def _in_spacetime(self, item: Node, indices: list[Index]) -> sp.Expr:
        letter = self._unindexed(item, indices)
        if letter.base in METRICS and len(indices) == 2 and not letter.prefix:
            return self._entry("metric", indices, metric=True)
        whole = self._letter(item, letter._replace(marks=letter.marks | {INDEXED}))
        return self._entry(self._symmetry(letter, indices), indices, whole, metric=True)


def _are_coordinates(group: Node) -> bool:
    """The (r, t) after an entry, which says nothing new."""
    inside = [child.alone() for child in group.children]
    plain = (
        n.letter.base in ("r", "x", "t") and not (n.scripts or n.letter.primes) for n in inside
    )
    return group.kind == "group" and group.value == "(" and not group.lower and all(plain)


@lru_cache(maxsize=2000)
def open_slots(expr: sp.Expr) -> tuple[Slot, ...]:
    """The indices that are not yet summed over. Raises ValueError if terms differ in them."""
    if not expr.args:
        return ()
    if expr.is_Add:
        terms = [sorted(set(open_slots(part))) for part in expr.args if not part.has(OMITTED)]
        if any(slots != terms[0] for slots in terms):
            raise ValueError("its terms do not have the same free indices")
        return tuple(terms[0]) if terms else ()
    inside = tuple(slot for arg in expr.args for slot in open_slots(arg))
    if expr.is_Pow and inside:
        exponent = expr.exp
        while not exponent.is_Atom and len(exponent.args) == 2 and exponent.is_number:
            exponent = exponent.args[0]
        return inside * 2 if exponent == 2 else inside
    if isinstance(expr, Construct) and expr.tag.kind == "contraction":
        return tuple(slot for slot in inside if slot.name not in expr.tag.data)
    if isinstance(expr, Construct) and expr.tag.kind == "entry":
        named = (slot for slot in expr.tag.data.slots if not slot.name.isdigit())
        return (*inside, *(slot._replace(raised=slot.raised and slot.four) for slot in named))
    return inside
