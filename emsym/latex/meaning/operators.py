"""Operators that stand apart from what they act on, as in (∇² + k²)E, written out term by term."""

from __future__ import annotations

from collections.abc import Sequence

from emsym.latex.meaning.calculus import derivative_parts, with_slashed_derivatives
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Letter, Node, run_of

_LAPLACIAN = Letter(r"\Delta")
#: The sign, and the columns of its three factors, for each term of a determinant.
_PERMUTATIONS = {
    (0, 1, 2): "+", (1, 2, 0): "+", (2, 0, 1): "+", (0, 2, 1): "-", (1, 0, 2): "-", (2, 1, 0): "-",
}  # fmt: skip


def is_operator(group: Node) -> bool:
    """Whether a bracket holds an operator that still lacks its operand."""
    if group.kind != "group" or len(group.children) != 1 or group.children[0].kind != "sum":
        return False
    if group.upper is not None or group.value in ("|", "⟨"):
        return False
    terms = [_ordered(term, group) for term in group.children[0].children]
    lone_delta = any(len(items) == 1 and items[0].letter == _LAPLACIAN for items in terms)
    return lone_delta or any(_lacks_operand(items[-1]) for items in terms)


def applied(operator: Node, after: Sequence[Node]) -> list[Node]:
    """The terms of a bracket, each with the items after the bracket as its operand."""
    sign = list(after[:1]) if after[0].value in ("·", "×") and len(after) > 1 else []
    operand = _bracketed(after[len(sign) :], operator)
    terms = []
    for term in operator.children[0].children:
        items = _ordered(term, operator)
        if sign and len(items) > 1 and items[-2].value == "×":  # (m × ∇) × B is not m × (∇ × B).
            raise ReadError("this product with ∇ is not supported", operator.span, "unsupported")
        # The dot of (x̂ ∂/∂x)·A stands after the x̂. That of (∂/∂x)·f says nothing.
        at = next((n for n, item in enumerate(items) if _is_scalar_operator(item)), len(items))
        is_needed = at > 0 and items[at - 1].kind != "product" and not _is_along(items)
        terms.append(term.but(children=(*items[:at], *sign[:is_needed], *items[at:], operand)))
    return terms


def expanded_determinant(item: Node) -> Node | None:
    """A determinant with operators in its middle row, which is how a curl is remembered."""
    inside = item.children[0].alone() if item.kind == "group" and item.value == "|" else item
    if inside.kind != "matrix" or (inside is item and item.value != "vmatrix") or item.upper:
        return None
    rows = [row.children for row in inside.children]
    if [len(row) for row in rows] != [3, 3, 3]:
        return None
    operators = [_bracketed_sum(cell) for cell in rows[1]]
    if not any(map(is_operator, operators)):
        return None
    terms = []
    for columns, sign in _PERMUTATIONS.items():
        first, middle, last = (row[column] for row, column in zip(rows, columns, strict=True))
        acting = middle.but(children=tuple(applied(_bracketed_sum(middle), [_bracketed_sum(last)])))
        factors = _bracketed_sum(first), _bracketed_sum(acting)
        terms.append(Node("term", *item.span, sign, factors))
    return _bracketed_sum(Node("sum", *item.span, children=tuple(terms)))


def as_nabla(item: Node) -> Node | None:
    """The ∇ that a column or a list of ∂/∂x, ∂/∂y and ∂/∂z spells out."""
    inside = item.children[0].alone() if item.value in ("(", "[") else item
    if inside.kind == "matrix" and inside.value != "vmatrix":
        entries = tuple(cell for row in inside.children for cell in row.children)
    else:
        entries = item.children if item.value == "(" else ()
    if len(entries) != 3 or item.upper or item.lower:
        return None
    names = [_variable_of(entry) for entry in entries]
    return Node("nabla", *item.span) if names == ["x", "y", "z"] else None


def _variable_of(entry: Node) -> str:
    """The x of a lone ∂/∂x or ∂ₓ."""
    items = with_slashed_derivatives(list(entry.items()))
    if len(items) != 1 or items[0].upper or not _is_scalar_operator(items[0]):
        return ""
    if parts := derivative_parts(items[0]):
        return "".join(str(variable.letter) for variable in parts[1])
    return items[0].lower.value if items[0].kind == "partial" and items[0].lower else ""


def is_material_derivative(fraction: Node) -> bool:
    above, below = ([item.letter for item in part.items()] for part in fraction.children)
    return below == [Letter("D"), Letter("t")] and above[:1] == [Letter("D")]


def _ordered(term: Node, group: Node) -> list[Node]:
    """In (∂/∂x x̂ + ∂/∂y ŷ) the derivatives are not those of the unit vectors."""
    items = with_slashed_derivatives(list(term.children))
    if len(items) > 1 and _is_direction(items[-1]) and len(group.children[0].children) > 1:
        before = items[:-2] if items[-2].value == "·" else items[:-1]
        if before and _is_scalar_operator(before[-1]):
            return [items[-1], *before]
    return items


def _is_direction(item: Node) -> bool:
    letter = item.letter
    named = letter.base in "ijk" or (letter.base in "aeu" and bool(letter.sub))
    return "hat" in letter.marks or ("vec" in letter.marks and named)


def _is_scalar_operator(item: Node) -> bool:
    if item.kind == "frac":
        try:
            parts = derivative_parts(item)
        except ReadError:  # It is reported when its own claim is read, and spoils no other.
            return False
        return parts is not None and not parts[0]
    squared = item.kind == "nabla" and item.upper is not None
    return squared or item.kind == "partial" or item.letter == _LAPLACIAN


def _lacks_operand(item: Node) -> bool:
    if item.kind == "letter":
        return False
    return item.kind in ("nabla", "operator") or _is_scalar_operator(item) or is_operator(item)


def _is_along(items: list[Node]) -> bool:
    """(v·∇) is a scalar, so a dot after it says nothing."""
    return len(items) > 2 and items[-2].value == "·" and items[-1].kind in ("nabla", "operator")


def _bracketed(items: Sequence[Node], place: Node) -> Node:
    return Node("group", *place.span, "{", (run_of(list(items)),))


def _bracketed_sum(inside: Node) -> Node:
    return Node("group", *inside.span, "{", (inside,))
