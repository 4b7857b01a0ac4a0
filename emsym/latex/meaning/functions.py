"""The values of functions and operators, once it is known what they act on."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp

from emsym.algebra.functions import Rect, Sinc
from emsym.algebra.written import (
    TRANSVERSE,
    At,
    Dirac,
)
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Letter, Node

if TYPE_CHECKING:
    from emsym.latex.meaning.nodes import Meaning

_ACROSS = ("t", "T", "⊥", "tr")


def named(meaning: Meaning, name: str, arguments: list[sp.Expr], item: Node) -> sp.Expr:
    if name not in ("ln", "log", "lg"):
        if name == "sinc":
            return Sinc(arguments[0] / sp.pi if meaning.doubt("sinc") else arguments[0])
        if name == "exp":
            return meaning.exponential(arguments[0], item)
        angle = arguments[0]
        is_large = angle.is_Rational and abs(angle) >= 10
        if name in ("sin", "cos", "tan") and is_large and meaning.doubt("degrees"):
            arguments = [angle * sp.pi / 180]
        value = (Rect if name == "rect" else getattr(sp, name))(*arguments, evaluate=False)
        if name in ("asin", "acos", "atan") and value.is_number and meaning.doubt("degrees"):
            return value * 180 / sp.pi
        return value
    value = sp.log(arguments[0], evaluate=False)
    if item.lower and item.lower.children:
        return value / sp.log(meaning.variable(item.lower.children[0]))
    decimal = name == "lg" or (name == "log" and meaning.doubt("logarithm"))
    return value / sp.log(10) if decimal else value


def delta(meaning: Meaning, item: Node, argument: Node) -> sp.Expr | None:
    """Dirac's function. A δ before (1 + …) is a depth, and one with a subscript a letter."""
    letter = item.letter
    if letter.normal()._replace(sup="", primes=0) != Letter(r"\delta"):
        return None
    if argument.kind != "group" or argument.value not in "([" or argument.lower:
        return None
    order = item.upper.alone().value if item.upper else letter.sup.strip("()")
    inside = argument.children[0]
    terms = inside.children if inside.kind == "sum" else ()
    if len(terms) > 1 and [node.value for node in terms[0].children] == ["1"]:
        return None
    if order not in ("3", "4") and not letter.sup and meaning.doubt("delta"):
        return None
    if letter.primes or argument.upper or len(argument.children) > 1 or order not in "1234":
        raise ReadError("this delta function is not supported", item.span, "unsupported")
    value = meaning.group(argument)
    dimensions = int(order or (3 if meaning.is_vector(value) else 1))
    return meaning.seen(item.but(end=argument.end), Dirac(value, dimensions))


def nabla_variable(meaning: Meaning, item: Node) -> sp.Expr | None:
    """What ∇′ or ∇ with a subscript differentiates in. None is the usual position."""
    letter = Letter("r", frozenset({"vec"}), primes=item.letter.primes)
    if item.lower and item.lower.value in _ACROSS and not letter.primes:
        return TRANSVERSE
    if item.lower:
        named = item.lower.children[0].alone().letter if item.lower.children else Letter("")
        if "vec" not in named.normal().marks and named.base not in ("r", "k"):
            raise ReadError("∇ with this subscript is not supported", item.span, "unsupported")
        letter = named._replace(marks=letter.marks, primes=named.primes or letter.primes)
    if letter.base in ("r", "x") and not (letter.primes or letter.sub):
        return None
    return meaning.letter(Node("letter", *item.span, letter=letter))


def at_point(
    meaning: Meaning, derivative: sp.Expr, variables: list[sp.Expr], point: Node
) -> sp.Expr:
    """(∂f/∂x)(0) is no product."""
    entries = point.children
    values = [meaning.variable(n.children[-1] if n.value == "=" else n) for n in entries]
    if all(n.alone().kind == "letter" and not n.alone().letter.sub for n in entries) and (
        len(entries) > 1 or values[0] in variables or meaning.is_vector(values[0])
    ):
        return derivative
    if len(entries) > 1 or len(set(variables)) > 1 or meaning.is_vector(values[0]):
        raise ReadError("a derivative at this point is not supported", point.span, "unsupported")
    named = entries[0].value == "="
    variable = meaning.variable(entries[0].children[0]) if named else variables[0]
    return At(derivative, variable, values[0])
