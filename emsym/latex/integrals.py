"""Integrals: their differentials, their limits and their regions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import sympy as sp

from emsym.algebra.quantity import Quantity
from emsym.algebra.regions import Circulation, Flux, OutwardFlux, VolumeIntegral
from emsym.algebra.vectors import Dot, Norm
from emsym.algebra.written import METRE, Over
from emsym.latex import lexicon as lex
from emsym.latex.calculus import POSITIONS, derivative_parts, differential, is_d, order_of
from emsym.latex.special_functions import angles_of
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Letter, Node, run_of

if TYPE_CHECKING:
    from emsym.latex.meaning import Meaning

_MULTIPLICITY = {"int": 1, "oint": 1, "iint": 2, "oiint": 2, "iiint": 3}
#: The powers of length of the elements of regions. Lower-case s is decided by its context.
_ELEMENTS = dict.fromkeys(("V", "v", r"\tau"), 3) | dict.fromkeys(("l", r"\ell", "L", "s"), 1)
_ELEMENTS |= dict.fromkeys(("S", "A", "a", "f", "F", r"\Sigma", r"\sigma"), 2) | {r"\Omega": 0}
_NORMALS = [Letter("n", frozenset({m}), sub) for m in ("vec", "hat") for sub in ("", *"012")]
_NORMALS += [Letter(base, frozenset({m}), "n") for m in ("vec", "hat") for base in "aeu"]
_ELEMENT = Letter("element")
_DENSITIES = (r"\rho", r"\varrho", r"\sigma", r"\lambda")
_DIRECTION = Quantity("element_direction", r"\hat{\mathbf{n}}", "1", unit_length=True)
#: The element that goes with the name of a region, for an integral that shows none.
_REGIONS = dict.fromkeys(("V", r"\tau"), "V") | dict.fromkeys(("S", "A", "partialV"), "S")
_REGIONS |= dict.fromkeys(("C", r"\Gamma", "partialS", "partialA"), "l")


def _hoisted(items: Sequence[Node]) -> list[Node]:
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


def _unbraced(items: Sequence[Node]) -> list[Node]:
    """∫{f dx} is ∫ f dx."""
    done: list[Node] = []
    for item in items:
        is_brace = item.kind == "group" and item.value == "{" and not (item.lower or item.upper)
        inside = item.children[0].items() if is_brace and len(item.children) == 1 else ()
        has_element = any(differential(inside, n) for n in range(len(inside)))
        done += inside if has_element and all(i.kind != "integral" for i in inside) else [item]
    return done


def _in_place(node: Node, found: list[tuple[Node, Node]]) -> Node:
    """With its direction for each vector element inside a numerator or a bracket."""
    if node.kind == "frac" and not derivative_parts(node):
        return node.but(children=(_in_place(node.children[0], found), node.children[1]))
    if node.kind in ("group", "sum"):
        return node.but(children=tuple(_in_place(child, found) for child in node.children))
    if node.kind != "term" or any(item.kind == "integral" for item in node.children):
        return node
    items = node.children
    done: list[Node] = []
    for n, item in enumerate(items):
        if n and _is_vector_element(items, n - 1):
            found.append((items[n - 1], item))
            done[-1] = Node("letter", items[n - 1].start, item.end, letter=_ELEMENT)
        else:
            done.append(_in_place(item, found))
    return node.but(children=tuple(done))


def _is_vector_element(items: Sequence[Node], n: int) -> bool:
    if not differential(items, n) or items[n].upper or items[n + 1].upper:
        return False
    letter = items[n + 1].letter.normal()
    return "vec" in letter.marks and letter.base in (*_ELEMENTS, "r", "x") and letter.base != "F"


def _with_inner_element(meaning: Meaning, items: list[Node], start: int) -> sp.Expr | None:
    """∫ dl × r/r³ and its like, in which the element takes part in a vector product."""
    sign, rest = items[start], items[start + 1 :]
    found: list[tuple[Node, Node]] = []
    if not rest or any(item.kind == "integral" for item in rest):
        return None
    body = _in_place(Node("term", *sign.span, "+", tuple(rest)), found).children
    is_last = any(_is_vector_element(rest, n) for n in (len(rest) - 2,) if n >= 0)
    is_multiplied = any(item.value in ("×", "·") for item in _after_element(body))
    runs = (node.children for item in body for node in item.walk() if node.kind == "term")
    has_others = any(len(run) > 2 and differential(run, len(run) - 2) for run in runs)
    if len(found) != 1 or is_last or has_others or not is_multiplied:
        return None
    return _over_region(meaning, [sign], found, list(body), True)


def _after_element(body: Sequence[Node]) -> list[Node]:
    """The items that follow the element, at its own level and at those around it."""
    for n, item in enumerate(body):
        if item.letter == _ELEMENT:
            return list(body[n + 1 : n + 2])
        for term in (node for node in item.walk() if node.kind == "term"):
            if any(inner.letter == _ELEMENT for inner in term.children):
                return [*term.children, *body[n + 1 : n + 2]]
    return []


def integral(meaning: Meaning, items: list[Node], start: int) -> tuple[sp.Expr, int]:
    """The integral whose sign is `items[start]`, and the index of the item after it."""
    items[start:] = _unbraced(items[start:])
    if (whole := _with_inner_element(meaning, items, start)) is not None:
        return whole, len(items)
    items[start:] = _hoisted(items[start:])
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
    directed |= is_indexed and element.letter.base in _ELEMENTS
    volume = elements[0][0].upper is not None or signs[0].value == "iiint"
    body = [items[n] for n in range(first, end) if n not in used]
    if not body and len(elements) == 1 and _is_total(meaning, signs[0], element):
        return _total(meaning, signs[0], element), end
    if directed and not volume:
        marker = element.but(letter=_ELEMENT, upper=None)
        body.insert(found[0] - first, marker if is_indexed else marker.but(scripts=(), lower=None))
    while body and body[-1].kind == "product":
        body.pop()
    body = body[1:] if body and body[0].kind == "product" else body
    whole_space = elements[0][0].upper is not None and len(elements) == 1
    if any(sign.upper is not None for sign in signs) and not (directed or whole_space):
        return _definite(meaning, signs, [variable for _, variable in elements], body, leading), end
    return _over_region(meaning, signs, elements, body, directed and not volume), end


def _implied_element(signs: list[Node], body: list[Node]) -> list[Node]:
    """The dV that the sign of `∫_V f` implies."""
    sign = signs[0]
    name = _REGIONS.get(sign.lower.value if sign.lower and not sign.upper else "")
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
        return letter.base not in (*_ELEMENTS, *POSITIONS) or letter.base == "F"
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
        return Over(_DIRECTION, region, Norm(summed))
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


def _label_of(sign: Node) -> str:
    label = sign.lower.value if sign.lower else ""
    return label[1:-1] if len(label) == 3 and label[0] == "(" else label


def _tag(meaning: Meaning, sign: Node) -> str:
    """What tells a region from others: a word, a number, its ends, or a name beside another."""
    label = _label_of(sign)
    if sign.upper:
        limits = [
            (_label_of(n), n.upper.spelling())
            for n in meaning.claim
            if n.kind == "integral" and n.upper
        ]
        # A path has the limits of a plain integral beside it, if it runs along that variable.
        is_shared = limits.count((label, sign.upper.spelling())) == 2
        return f"{label} to {sign.upper.spelling()}" + " along" * is_shared
    others = {_label_of(n) for n in meaning.claim if n.kind == "integral" and n.value == sign.value}
    kinds = {_dimension_named(other) for other in others - {label, ""}}
    if label and _dimension_named(label) in kinds:
        return label
    inner = label.removeprefix("partial").strip()
    if inner in ("R2", "R3"):  # all of the plane or of space
        return ""
    is_kind = len(inner.strip("'")) < 3 or inner.startswith("\\") or "(" in inner
    return "".join(filter(str.isdigit, inner)) if is_kind and not set(inner) & set("<>=") else inner


def _dimension_named(label: str) -> str:
    name = label.removeprefix("partial").strip(" '0123456789")
    return "partial" * label.startswith("partial") + _REGIONS.get(name, "any")


def _bounds_another(meaning: Meaning, power: int) -> bool:
    """A surface beside an integral over a volume is its boundary, as a line beside a flux is."""
    runs = (node.children for node in meaning.claim if node.kind == "term")
    for run in (run for run in runs if any(item.kind == "integral" for item in run)):
        signs = [item for item in run if item.kind == "integral"]
        for n in (n for n in range(len(run)) if differential(run, n) and not signs[0].upper):
            other = _power_of_length(signs, run[n], run[n + 1], _label_of(signs[0]), regional=True)
            if other == power + 1 and not signs[0].value.startswith("o"):
                return True
    return False


def _over_region(
    meaning: Meaning,
    signs: list[Node],
    elements: list[tuple[Node, Node]],
    body: list[Node],
    directed: bool,
) -> sp.Expr:
    sign, (d, element) = next((s for s in signs if s.lower), signs[0]), elements[0]
    label, tag = _label_of(sign), _tag(meaning, sign)
    closed = signs[0].value.startswith("o") or label.startswith("partial")
    if element.letter.sub in ("k", "p") and not (meaning.tensors and directed):
        raise ReadError("this element is not supported", element.span, "unsupported")
    inside = [node for item in body for node in item.walk()]
    of_fields = any(n.kind in ("nabla", "operator") or "vec" in n.letter.marks for n in inside)
    fields = (*_DENSITIES, *("EBDHJ" if _ELEMENTS.get(element.letter.base) == 3 else ""))
    of_fields |= any(node.letter.base in fields for node in inside)
    is_variable = any(node.letter == element.letter for node in inside)
    regional = bool(meaning.claim) and of_fields and not is_variable
    power = (
        _power_of_length(signs, d, element, label, regional=regional)
        if len(elements) == 1
        else None
    )
    if power == 0 and meaning.claim and label in ("", r"4\pi", r"\Omega") and not sign.upper:
        return _over_directions(meaning, element, body)
    outer = dict(meaning.local)
    meaning.local[_ELEMENT] = _DIRECTION
    if power == 2 and not directed:
        meaning.local |= dict.fromkeys(_NORMALS, _DIRECTION)
    try:
        value = meaning.product(body) if body else sp.S.One
    finally:
        meaning.local = outer
    if d.upper is not None and power is None and len(elements) == 1:
        variable = meaning.letter(element)  # d³k
        size = Norm(variable) if meaning.is_vector(variable) else variable
        return Over(value, sp.Symbol(f"region {label} {element.letter.base}"), size ** order_of(d))
    if power is None:
        return _over_variables(meaning, elements, value, label, closed=closed)
    if element.letter.base == "s" and directed and power < 3 and not sign.upper:
        power = 3 - power if meaning.doubt("ds") else power
    is_open = power in (1, 2) and not (closed or tag) and value.has(_DIRECTION)
    if is_open and _bounds_another(meaning, power):
        closed = not meaning.doubt("open")
    field = _along_direction(value)
    if power == 3 and not tag:
        return VolumeIntegral(value)
    if field is not None and not tag and (power == 2 or (closed and power == 1)):
        return Circulation(field) if power == 1 else (OutwardFlux if closed else Flux)(field)
    return Over(value, sp.Symbol(f"region {'closed ' * closed}{tag}"), METRE**power)


def _over_variables(
    meaning: Meaning, elements: list[tuple[Node, Node]], value: sp.Expr, label: str, *, closed: bool
) -> sp.Expr:
    variables, element = [meaning.letter(name) for _, name in elements], elements[0][1].letter
    # ∫ dq/r adds up charges, each with an r of its own.
    distances = (n for n in meaning.claim if n.kind == "letter" and n.letter.base in ("r", "R"))
    of_charges = element.base in ("q", "Q") and not value.has(*variables) and any(distances)
    is_plain = all(v.is_Symbol and not meaning.is_vector(v) for v in variables)
    if is_plain and not (label or (of_charges and value.free_symbols)):
        return sp.Integral(value, *variables)
    region = sp.Symbol(f"region {'closed ' * closed}{label} {element.base}{element.sub}")
    return Over(value, region, sp.Mul(*(METRE if meaning.is_vector(v) else v for v in variables)))


def _over_directions(meaning: Meaning, element: Node, body: list[Node]) -> sp.Expr:
    theta, phi = map(meaning.letter, angles_of(meaning, element, element.letter.primes))
    value = (meaning.product(body) if body else sp.S.One) * sp.sin(theta, evaluate=False)
    return sp.Integral(value, (theta, 0, sp.pi), (phi, 0, 2 * sp.pi))


def _power_of_length(
    signs: list[Node], d: Node, element: Node, label: str, *, regional: bool
) -> int | None:
    """3 for a volume, 2 for a surface, 1 for a line; None for an ordinary variable."""
    letter = element.letter.normal()
    multiplicity = sum(_MULTIPLICITY[sign.value] for sign in signs)
    if d.upper is not None or element.upper is not None:
        return (
            order_of(d if d.upper else element)
            if letter.base in (*POSITIONS, *_ELEMENTS) and letter.base not in ("v", r"\Omega")
            else None
        )
    if multiplicity > 1:
        return multiplicity if letter.base != r"\Omega" else 0
    if letter.base == "s" and label in ("S", "A", "partialV"):
        return 2
    if "vec" in letter.marks:
        return _ELEMENTS.get(letter.base, 1)
    regional |= bool(label) or signs[0].value == "oint" or letter.base in ("V", "S", "A", r"\Omega")
    return _ELEMENTS.get(letter.base) if regional else None


def _along_direction(value: sp.Expr) -> sp.Expr | None:
    """F, if the value is F · n for the direction n of the element."""
    total = sp.S.Zero
    for term in sp.Add.make_args(value):
        scale, directed = term.as_independent(_DIRECTION, as_Add=False)
        if directed.is_Add and (inner := _along_direction(directed)) is not None:
            total += scale * inner
        elif isinstance(directed, Dot) and directed.args.count(_DIRECTION) == 1:
            total += scale * directed.args[directed.args[0] == _DIRECTION]
        else:
            return None
    return total
