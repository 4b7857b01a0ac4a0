"""An equation between operators, such as ∇² = ∂ₓ² + …, says what they make of any field."""

from __future__ import annotations

from emsym.latex.tree import Letter, Node

_FIELD = Letter("F", sub="any")


def applied_to_a_field(trees: tuple[Node, Node]) -> tuple[Node, Node]:
    """With a scalar field after each term, if each ends in an operator that has no operand."""
    terms = [term for tree in trees for term in tree.children]
    if not (terms and all(term.children and _is_open(term.children[-1]) for term in terms)):
        return trees
    left, right = (tree.but(children=tuple(map(_applied, tree.children))) for tree in trees)
    return left, right


def _is_open(item: Node) -> bool:
    if item.kind == "frac":
        above = item.children[0].items()
        return len(above) == 1 and above[0].kind == "partial"
    return item.kind in ("nabla", "partial")


def _applied(term: Node) -> Node:
    return term.but(children=(*term.children, Node("letter", term.end, term.end, letter=_FIELD)))
