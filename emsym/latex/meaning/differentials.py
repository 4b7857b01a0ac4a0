"""Where the differential of an integral stands: in a numerator, in a bracket, or after a sum."""

from __future__ import annotations

from collections.abc import Sequence

from emsym.latex.meaning.calculus import derivative_parts, differential, is_d
from emsym.latex.tree import Letter, Node, run_of

#: The powers of length of the elements of regions. Lower-case s is decided by its context.
ELEMENTS = dict.fromkeys(("V", "v", r"\tau"), 3) | dict.fromkeys(("l", r"\ell", "L", "s"), 1)
ELEMENTS |= dict.fromkeys(("S", "A", "a", "f", "F", r"\Sigma", r"\sigma"), 2) | {r"\Omega": 0}
ELEMENT = Letter("element")


def hoisted(items: Sequence[Node]) -> list[Node]:
    """Move differentials out of numerators."""
    done = []
    for item in items:
        above = list(item.children[0].items()) if item.kind == "frac" else []
        found = next((n for n in range(len(above)) if differential(above, n)), None)
        if found is None or derivative_parts(item):
            done.append(item)
            continue
        end = found
        while differential(above, end):
            end += 2
        rest = above[:found] + above[end:] or [Node("number", *item.span, "1")]
        sign = [rest.pop()] if rest[-1].kind == "product" else []
        fraction = item.but(children=(run_of(rest), item.children[1]))
        done += [fraction, *sign, *above[found:end]]
    return done


def with_whole_integrands(terms: tuple[Node, ...]) -> tuple[Node, ...]:
    """∫ a + b dx, whose integrand has no brackets."""
    for start, term in enumerate(terms[:-1]):
        signs = [n for n, item in enumerate(term.children) if item.kind == "integral"]
        if len(signs) != 1 or any(map(is_d, term.walk())):
            continue
        for end, last in enumerate(terms[start + 1 :], start + 1):
            items = last.children
            if any(item.kind == "integral" for item in items):
                break
            if len(items) > 2 and differential(items, len(items) - 2):
                first = term.but(value="+", children=term.children[signs[0] + 1 :])
                inside = first, *terms[start + 1 : end], last.but(children=items[:-2])
                if not first.children:
                    break
                span = first.children[0].start, items[-3].end
                inside = inside[0].but(start=span[0]), *inside[1:-1], inside[-1].but(end=span[1])
                group = Node("group", *span, "{", (Node("sum", *span, children=inside),))
                whole = (*term.children[: signs[0] + 1], group, *items[-2:])
                joined = term.but(children=whole, end=last.end)
                return with_whole_integrands((*terms[:start], joined, *terms[end + 1 :]))
    return terms


def unbraced(items: Sequence[Node]) -> list[Node]:
    """∫{f dx} is ∫ f dx."""
    done: list[Node] = []
    for item in items:
        is_brace = item.kind == "group" and item.value == "{" and not (item.lower or item.upper)
        inside = item.children[0].items() if is_brace and len(item.children) == 1 else ()
        has_element = any(differential(inside, n) for n in range(len(inside)))
        done += inside if has_element and all(i.kind != "integral" for i in inside) else [item]
    return done


def in_place(node: Node, found: list[tuple[Node, Node]]) -> Node:
    """With its direction for each vector element inside a numerator or a bracket."""
    if node.kind == "frac" and not derivative_parts(node):
        return node.but(children=(in_place(node.children[0], found), node.children[1]))
    if node.kind in ("group", "sum"):
        return node.but(children=tuple(in_place(child, found) for child in node.children))
    if node.kind != "term" or any(item.kind == "integral" for item in node.children):
        return node
    items = node.children
    done: list[Node] = []
    for n, item in enumerate(items):
        if n and is_vector_element(items, n - 1):
            found.append((items[n - 1], item))
            done[-1] = Node("letter", items[n - 1].start, item.end, letter=ELEMENT)
        else:
            done.append(in_place(item, found))
    return node.but(children=tuple(done))


def is_vector_element(items: Sequence[Node], n: int) -> bool:
    if not differential(items, n) or items[n].upper or items[n + 1].upper:
        return False
    letter = items[n + 1].letter.normal()
    return "vec" in letter.marks and letter.base in (*ELEMENTS, "r", "x") and letter.base != "F"


def after_element(body: Sequence[Node]) -> list[Node]:
    """The items that follow the element, at its own level and at those around it."""
    for n, item in enumerate(body):
        if item.letter == ELEMENT:
            return list(body[n + 1 : n + 2])
        for term in (node for node in item.walk() if node.kind == "term"):
            if any(inner.letter == ELEMENT for inner in term.children):
                return [*term.children, *body[n + 1 : n + 2]]
    return []
