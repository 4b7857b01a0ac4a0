"""Factors with a meaning of their own, such as J₁(x), δ(x) and a sum with what it adds up."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp

from emsym.latex.meaning import functions, integrals, sums, transforms
from emsym.latex.meaning.matrices import is_four_tuple
from emsym.latex.meaning.special_functions import special_function
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Node

if TYPE_CHECKING:
    from emsym.latex.meaning.products import Product


def special_sign(product: Product, item: Node) -> sp.Expr | None:
    """The value of an item that is no letter, with what it takes from the rest of the product."""
    tensors, matrices = product.meaning.tensors, product.meaning.matrices
    if tensors and (value := tensors.factor(product, item)) is not None:
        return value
    if item.kind == "integral":
        value, product.at = integrals.integral(product.meaning, product.items, product.at - 1)
        return value
    if item.kind == "series":
        return sums.series(product, item)
    if item.kind == "function" and item.value in ("det", "tr", "diag"):
        if matrices:
            return matrices.function(product, item)
        raise ReadError("matrices are not supported", item.span, "unsupported")
    return None


def special_letter(product: Product, item: Node) -> sp.Expr | None:
    """The value of a letter that names a known function, with the bracket that follows it."""
    meaning, following = product.meaning, product.ahead()
    if meaning.tensors and (value := meaning.tensors.factor(product, item)) is not None:
        return value
    if item.lower and (value := special_function(product, item)) is not None:
        return value
    if following is None or following.kind != "group":
        return None
    if meaning.tensors and meaning.tensors.names.four and is_four_tuple(following):
        return meaning.item(item)  # γ(c, v) is a product.
    if (value := functions.delta(meaning, item, following)) is not None:
        product.take()
        return value
    return transforms.transform(product, item) if transforms.is_transform(item, following) else None
