"""Integrals over a line, a surface, a volume or all directions, and what tells one from another."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp

from emsym.algebra.quantity import Quantity
from emsym.algebra.regions import Circulation, Flux, OutwardFlux, VolumeIntegral
from emsym.algebra.vectors import Dot, Norm
from emsym.algebra.written import METRE, Over
from emsym.latex.meaning.calculus import POSITIONS, differential, order_of
from emsym.latex.meaning.differentials import ELEMENT, ELEMENTS
from emsym.latex.meaning.special_functions import angles_of
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Letter, Node

if TYPE_CHECKING:
    from emsym.latex.meaning.nodes import Meaning

_MULTIPLICITY = {"int": 1, "oint": 1, "iint": 2, "oiint": 2, "iiint": 3}
_NORMALS = [Letter("n", frozenset({m}), sub) for m in ("vec", "hat") for sub in ("", *"012")]
_NORMALS += [Letter(base, frozenset({m}), "n") for m in ("vec", "hat") for base in "aeu"]
_DENSITIES = (r"\rho", r"\varrho", r"\sigma", r"\lambda")
DIRECTION = Quantity("element_direction", r"\hat{\mathbf{n}}", "1", unit_length=True)
#: The element that goes with the name of a region, for an integral that shows none.
REGIONS = dict.fromkeys(("V", r"\tau"), "V") | dict.fromkeys(("S", "A", "partialV"), "S")
REGIONS |= dict.fromkeys(("C", r"\Gamma", "partialS", "partialA"), "l")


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
    return "partial" * label.startswith("partial") + REGIONS.get(name, "any")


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


def over_region(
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
    fields = (*_DENSITIES, *("EBDHJ" if ELEMENTS.get(element.letter.base) == 3 else ""))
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
    meaning.local[ELEMENT] = DIRECTION
    if power == 2 and not directed:
        meaning.local |= dict.fromkeys(_NORMALS, DIRECTION)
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
    is_open = power in (1, 2) and not (closed or tag) and value.has(DIRECTION)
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
            if letter.base in (*POSITIONS, *ELEMENTS) and letter.base not in ("v", r"\Omega")
            else None
        )
    if multiplicity > 1:
        return multiplicity if letter.base != r"\Omega" else 0
    if letter.base == "s" and label in ("S", "A", "partialV"):
        return 2
    if "vec" in letter.marks:
        return ELEMENTS.get(letter.base, 1)
    regional |= bool(label) or signs[0].value == "oint" or letter.base in ("V", "S", "A", r"\Omega")
    return ELEMENTS.get(letter.base) if regional else None


def _along_direction(value: sp.Expr) -> sp.Expr | None:
    """F, if the value is F · n for the direction n of the element."""
    total = sp.S.Zero
    for term in sp.Add.make_args(value):
        scale, directed = term.as_independent(DIRECTION, as_Add=False)
        if directed.is_Add and (inner := _along_direction(directed)) is not None:
            total += scale * inner
        elif isinstance(directed, Dot) and directed.args.count(DIRECTION) == 1:
            total += scale * directed.args[directed.args[0] == DIRECTION]
        else:
            return None
    return total
