"""Integrals: their differentials, their integrands and their limits."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp

from emsym.algebra.vectors import Norm
from emsym.algebra.written import Over
from emsym.latex import lexicon as lex
from emsym.latex.meaning.calculus import POSITIONS, differential, is_d
from emsym.latex.meaning.differentials import (
    ELEMENT,
    ELEMENTS,
    after_element,
    hoisted,
    in_place,
    is_vector_element,
    unbraced,
)
from emsym.latex.meaning.regions import DIRECTION, REGIONS, over_region
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Letter, Node

if TYPE_CHECKING:
    from emsym.latex.meaning.nodes import Meaning


def _with_inner_element(meaning: Meaning, items: list[Node], start: int) -> sp.Expr | None:
    """∫ dl × r/r³ and its like, in which the element takes part in a vector product."""
    sign, rest = items[start], items[start + 1 :]
    found: list[tuple[Node, Node]] = []
    if not rest or any(item.kind == "integral" for item in rest):
        return None
    body = in_place(Node("term", *sign.span, "+", tuple(rest)), found).children
    is_last = any(is_vector_element(rest, n) for n in (len(rest) - 2,) if n >= 0)
    is_multiplied = any(item.value in ("×", "·") for item in after_element(body))
    runs = (node.children for item in body for node in item.walk() if node.kind == "term")
    has_others = any(len(run) > 2 and differential(run, len(run) - 2) for run in runs)
    if len(found) != 1 or is_last or has_others or not is_multiplied:
        return None
    return over_region(meaning, [sign], found, list(body), True)


def integral(meaning: Meaning, items: list[Node], start: int) -> tuple[sp.Expr, int]:
    """The integral whose sign is `items[start]`, and the index of the item after it."""
    items[start:] = unbraced(items[start:])
    if (whole := _with_inner_element(meaning, items, start)) is not None:
        return whole, len(items)
    items[start:] = hoisted(items[start:])
    first = start
    while first < len(items) and items[first].kind == "integral":
        if (items[first].upper is None) != (items[start].upper is None):
            break  # a region within a range, or the reverse
        first += 1
    signs = items[start:first]
    found, end = _own_differentials(items, first, sum(sign.upper is not None for sign in signs))
    if not found:
        found, end = [len(items)], len(items) + 2
        items += _implied_element(signs, items[first:])
    elements = [(items[n], items[n + 1]) for n in found]
    names = {variable.letter for _, variable in elements}
    trailing = (node for item in items[end:] for node in item.walk())
    leading = found[0] == first
    another = end < len(items) and items[end].kind == "integral"
    if (leading and not another) or any(node.letter in names for node in trailing):
        end = len(items)
    elif end < len(items) and all(item.kind != "integral" for item in items[end:]):
        # In ∫ B dl cos θ the cosine varies along the path.
        inside = items[end].kind == "function" and signs[0].upper is None
        end = len(items) if inside != meaning.doubt("integrand") else end
    used = {k for n in found for k in (n, n + 1)}
    element = elements[0][1]
    directed = len(found) == 1 and bool(element.letter.normal().marks & {"vec", "hat"})
    is_indexed = bool(meaning.tensors and meaning.tensors.names.of(element))
    directed |= is_indexed and element.letter.base in ELEMENTS
    volume = elements[0][0].upper is not None or signs[0].value == "iiint"
    body = [items[n] for n in range(first, end) if n not in used]
    if not body and len(elements) == 1 and _is_total(meaning, signs[0], element):
        return _total(meaning, signs[0], element), end
    if directed and not volume:
        marker = element.but(letter=ELEMENT, upper=None)
        body.insert(found[0] - first, marker if is_indexed else marker.but(scripts=(), lower=None))
    while body and body[-1].kind == "product":
        body.pop()
    body = body[1:] if body and body[0].kind == "product" else body
    whole_space = elements[0][0].upper is not None and len(elements) == 1
    if any(sign.upper is not None for sign in signs) and not (directed or whole_space):
        return _definite(meaning, signs, [variable for _, variable in elements], body, leading), end
    return over_region(meaning, signs, elements, body, directed and not volume), end


def _implied_element(signs: list[Node], body: list[Node]) -> list[Node]:
    """The dV that the sign of `∫_V f` implies."""
    sign = signs[0]
    name = REGIONS.get(sign.lower.value if sign.lower and not sign.upper else "")
    hidden = any(is_d(node) or node.kind == "integral" for item in body for node in item.walk())
    if name is None or hidden or not body:
        raise ReadError("this integral has no differential", sign.span, "unsupported")
    d = Letter("d", frozenset({"upright"}))
    return [Node("letter", body[-1].end, body[-1].end, letter=n) for n in (d, Letter(name))]


def _is_total(meaning: Meaning, sign: Node, element: Node) -> bool:
    """In ∫₀ᵇ dI and ∮ dH the limits or the path belong to some other variable."""
    letter = element.letter.normal()
    name = letter.base.lstrip("\\")
    if "vec" in letter.marks:
        return letter.base not in (*ELEMENTS, *POSITIONS) or letter.base == "F"
    if not (sign.lower and sign.upper and name[0].isupper()):
        return False
    limits = [node for end in (sign.lower, sign.upper) for node in end.walk()]
    others = {node.letter.base.lstrip("\\").lower() for node in limits if node.kind == "letter"}
    return bool(others - {"pi"}) and name.lower() not in others and not meaning.doubt("own-limits")


def _total(meaning: Meaning, sign: Node, element: Node) -> sp.Expr:
    summed = meaning.letter(element)
    ends = " to ".join(end.spelling() for end in (sign.lower, sign.upper) if end)
    ends = "closed " * sign.value.startswith("o") + ends
    region = sp.Symbol(f"region {ends} {element.letter.base}")
    if meaning.is_vector(summed):
        return Over(DIRECTION, region, Norm(summed))
    return Over(sp.S.One, region, summed)


def _own_differentials(items: list[Node], first: int, wanted: int) -> tuple[list[int], int]:
    found: list[int] = []
    inner, n = 0, first
    while n < len(items):
        if items[n].kind == "integral":
            if found and len(found) >= wanted:
                break
            inner += 1
        elif differential(items, n):
            if inner:
                inner -= 1
            else:
                found.append(n)
            n += 1
            if wanted and len(found) == wanted:
                return found, n + 1
        elif found and len(found) >= wanted:
            break
        n += 1
    return found, found[-1] + 2 if found else n


def _definite(
    meaning: Meaning, signs: list[Node], names: list[Node], body: list[Node], leading: bool
) -> sp.Expr:
    if len(signs) > len(names) or not all(s.upper and s.lower and s.lower.children for s in signs):
        raise ReadError("the limits of this integral are not clear", signs[0].span, "unsupported")
    variables = [meaning.letter(name) for name in names]
    if not all(variable.is_Symbol for variable in variables):
        raise ReadError(
            "the variable of this integral is not a symbol", names[0].span, "unsupported"
        )
    ranges = []
    for sign in signs:
        assert sign.lower and sign.upper
        lower = sign.lower.children[0]
        lower = lower.children[-1] if lower.kind == "relation" else lower
        ranges.append((meaning.read(lower), meaning.read(sign.upper)))
    stated = [_named_variable(sign) for sign in signs]
    letters = [name.letter for name in names]
    if len(ranges) > 1 and set(stated) == set(letters) and len(set(stated)) == len(letters):
        variables = [variables[letters.index(letter)] for letter in reversed(stated)]
        ranges.reverse()
    elif len(ranges) > 1:
        angles = [name.letter.base in lex.ANGLES for name in names]
        turns = [end.has(sp.pi) for _, end in ranges]
        as_written = leading or (angles == turns and angles != turns[::-1])
        if as_written != (len(set(ranges)) > 1 and meaning.doubt("limit-order")):
            variables.reverse()
        ranges.reverse()
    value = meaning.product(body) if body else sp.S.One
    meaning.integrated = variables[0]
    return sp.Integral(value, *((v, *ends) for v, ends in zip(variables, ranges, strict=True)))


def _named_variable(sign: Node) -> Letter:
    """The x of a lower limit x = 0."""
    limit = sign.lower.children[0] if sign.lower else sign
    return limit.children[0].alone().letter if limit.kind == "relation" else Letter("")
