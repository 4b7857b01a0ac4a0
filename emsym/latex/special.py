"""Factors with a meaning of their own, such as J₁(x), δ(x) and a sum with what it adds up."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp

from emsym.latex import calculus, functions, integrals
from emsym.latex.matrices import is_four_tuple
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Node

if TYPE_CHECKING:
    from emsym.latex.products import Product

_BESSEL = {"J": sp.besselj, "Y": sp.bessely}


def special_sign(product: Product, item: Node) -> sp.Expr | None:
    """The value of an item that is no letter, with what it takes from the rest of the product."""
    tensors, matrices = product.meaning.tensors, product.meaning.matrices
    if tensors and (value := tensors.factor(product, item)) is not None:
        return value
    if item.kind == "integral":
        value, product.at = integrals.integral(product.meaning, product.items, product.at - 1)
        return value
    if item.kind == "series":
        return calculus.series(product.meaning, item, product.rest)
    if item.kind == "function" and item.value in ("det", "tr", "diag"):
        if matrices:
            return matrices.function(product, item)
        raise ReadError("matrices are not supported", item.span, "unsupported")
    return None


def special_letter(product: Product, item: Node) -> sp.Expr | None:
    """The value of a letter that names a known function, with the bracket that follows it."""
    meaning, letter, following = product.meaning, item.letter, product.ahead()
    if meaning.tensors and (value := meaning.tensors.factor(product, item)) is not None:
        return value
    if following is None or following.kind != "group":
        return None
    if meaning.tensors and meaning.tensors.names.four and is_four_tuple(following):
        return meaning.item(item)  # γ(c, v) is a product.
    if (value := functions.delta(meaning, item, following)) is not None:
        product.take()
        return value
    if following.value not in ("(", "[", r"\{"):
        return None
    is_marked = "cal" in letter.marks or item.upper
    if letter.base in ("L", "F", "H") and following.value != "(" and is_marked:
        raise ReadError("transforms are not supported", item.span, "unsupported")
    if not (item.lower and _is_bessel(product, item, following)):
        return None
    order, argument = meaning.variable(item.lower.children[0]), meaning.group(product.take())
    value = _BESSEL[letter.base](order, argument, evaluate=False)
    if letter.primes:
        lower, upper = (value.func(order + n, argument, evaluate=False) for n in (-1, 1))
        value = (lower - upper) / 2
    return product.raised_call(value, item, following)


def _is_bessel(product: Product, item: Node, arguments: Node) -> bool:
    letter = item.letter
    if letter.base not in _BESSEL or letter.normal().marks or letter.primes > 1 or letter.sup:
        return False
    order = letter.sub.rstrip("+-12") or letter.sub
    if not (order.isdigit() or order in ("n", "m", r"\nu", "l")) or len(arguments.children) > 1:
        return False
    if arguments.children[0].kind == "relation":
        return False
    return not product.meaning.vocabulary.knows(letter) and not product.is_vector_item(arguments)
