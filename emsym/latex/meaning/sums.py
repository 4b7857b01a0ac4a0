"""Sums, with their limits or without."""

from __future__ import annotations

import re
from functools import reduce
from typing import TYPE_CHECKING

import sympy as sp

from emsym.algebra.quantity import Quantity
from emsym.latex.constructs import construct
from emsym.latex.meaning.index_names import GREEK, LATIN, summed_names
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Letter, Node

if TYPE_CHECKING:
    from emsym.latex.meaning.nodes import Meaning
    from emsym.latex.meaning.products import Product

_USUAL_INDICES = ("i", "j", "k", "n", "l", r"\alpha")
_INDICES = LATIN | GREEK | {*"abrsuvwN*", r"\ell"}
_MOST_INDICES = 3
_PARITIES = {
    -1: re.compile(r"=135|=13\D|odd|ungerade|dispari|impa[ir]"),
    1: re.compile(r"=0?24|even|gerade|pari$"),
}


def series(product: Product, sign: Node) -> sp.Expr:
    meaning = product.meaning
    entries = sign.lower.children if sign.lower else ()
    start = next((entry.children[-1] for entry in entries if entry.value == "="), None)
    is_bounded = start is not None and sign.upper is not None
    if not meaning.claim and not (is_bounded and len(entries) == 1):
        raise ReadError("a sum without limits is not supported", sign.span, "unsupported")
    parity, names = _parity(sign), summed_names(sign) or _implied_index(product, sign)
    names = [n for n in names if n.rstrip("'") in _INDICES] if parity else names
    relations = {entry.value for entry in entries if entry.kind == "relation"}
    is_listed = start is not None and entries[-1].kind != "relation" and not parity
    is_named = 0 < len(names) <= _MOST_INDICES and all(n.rstrip("'") in _INDICES for n in names)
    if is_listed or not is_named or not relations <= {"=", "≠"}:
        raise ReadError("the range of this sum is not clear", sign.span, "unsupported")
    ends = [meaning.variable(end) for end in (start, sign.upper) if end is not None]
    ends = [sp.S.One, *ends] if (sign.upper or parity) and start is None else ends
    ends += [sp.oo] * bool(parity and len(ends) == 1)
    ends = ends or _limits_elsewhere(meaning)
    outer, before = dict(meaning.local), set(meaning.indices)
    own = [name for name in dict.fromkeys(names) if not _is_fixed(meaning, product, sign, name)]
    try:
        indices = [_bound(meaning, name) for name in own]
        body = product.rest()
        for index in indices if parity else ():
            body *= (1 + parity * sp.cos(sp.pi * index, evaluate=False)) / 2
        for pair in (entry.children for entry in entries if entry.value == "≠"):
            body *= 1 - construct("call", "kronecker", *map(meaning.variable, pair))
    finally:
        meaning.local, meaning.indices = outer, before

    def around(inner: sp.Expr, index: sp.Expr) -> sp.Expr:
        if not meaning.claim:
            return sp.Sum(inner, (index, *ends))
        return construct("sum", None, inner, index, *ends, vector=meaning.is_vector(inner))

    return reduce(around, reversed(indices), body)


def _parity(sign: Node) -> int:
    """−1 for a sum over odd numbers, 1 for one over even numbers, and else 0."""
    written = sign.lower.value.replace(" ", "") if sign.lower else ""
    return next((parity for parity, form in _PARITIES.items() if form.search(written)), 0)


def _limits_elsewhere(meaning: Meaning) -> list[sp.Expr]:
    """Limits are often written on the first sum of a claim, and left off the rest."""
    signs = (node for node in meaning.claim if node.kind == "series")
    below = ((entry, s.upper) for s in signs if s.lower and s.upper for entry in s.lower.children)
    ends = [(entry.children[-1], upper) for entry, upper in below if entry.value == "="]
    if len({(start.spelling(), end.spelling()) for start, end in ends}) != 1:
        return []
    return [meaning.variable(end) for end in ends[0]]


def _bound(meaning: Meaning, name: str) -> sp.Expr:
    letter = Letter(name.rstrip("'"), primes=name.count("'"))
    index = meaning.local[letter] = Quantity(f"index {name}", name, "1", integer=True)
    meaning.indices.add(letter.base)
    return index


def _is_fixed(meaning: Meaning, product: Product, sign: Node, name: str) -> bool:
    """The i of Σ_{j≠i}, if an outer sum has it or it stands outside."""
    entries = sign.lower.children if sign.lower else ()
    if not any(e.value == "≠" and e.children[1].spelling() == name for e in entries):
        return False
    inside = {node for item in product.items[product.at :] for node in item.walk()}
    outside = (node for node in meaning.claim if node.kind == "letter" and node not in inside)
    return name in meaning.indices or any(name in (i.name for i in n.indices) for n in outside)


def _implied_index(product: Product, sign: Node) -> list[str]:
    """The i of Σ E_i. With none to be seen, every letter may differ from term to term."""
    if sign.lower is not None:
        return []
    nodes = (node for item in product.items[product.at :] for node in item.walk())
    shown = {index.name for node in nodes for index in node.indices if not index.raised}
    free = [n for n in _USUAL_INDICES if n in shown and n not in product.meaning.indices]
    return free[:1] or ["*"]
