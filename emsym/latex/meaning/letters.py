"""A letter in a product, with the d or the Δ before it and the bracket after it."""

from __future__ import annotations

from typing import TYPE_CHECKING

import sympy as sp

from emsym.algebra.vectors import Laplacian
from emsym.algebra.written import OMITTED
from emsym.latex.meaning import calculus, juxtaposed
from emsym.latex.meaning.special_factors import special_letter
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Letter, Node

if TYPE_CHECKING:
    from emsym.latex.meaning.products import Product

BRACKETS = ("(", "[", r"\{")
_PREFIXES = (Letter("d"), Letter(r"\Delta"), Letter(r"\delta"))
_PREFIX_NAMES = frozenset(prefix.base for prefix in _PREFIXES)


def lettered(product: Product, item: Node) -> sp.Expr:
    meaning, letter, following = product.meaning, item.letter, product.ahead()
    if juxtaposed.may_be_labelled(item) and meaning.doubt("superscript-label"):
        assert item.upper
        letter = letter._replace(sup=item.upper.spelling())
        item = item.but(letter=letter, upper=None)
    if (special := special_letter(product, item)) is not None:
        return special
    if letter.base not in _PREFIX_NAMES and (following is None or following.kind != "group"):
        return meaning.item(item)
    rate = letter.normal() == Letter("d", sub="t") and item.upper is None
    if rate and following and (letter.marks or product.is_vector_item(following)):
        return product.differentiated([meaning.time()])
    if following and calculus.is_volume_element(item, following):
        if letter.marks or not meaning.doubt("d"):
            volume = Letter("V", primes=product.take().letter.primes, prefix="d")
            return meaning.item(Node("letter", item.start, following.end, letter=volume))
    elif following and item.upper and letter == Letter("d", frozenset({"upright"})):
        raise ReadError("this differential is not supported", item.span, "unsupported")
    prefix = letter.base if letter.normal() in _PREFIXES else ""
    if prefix and following and following.kind == "letter" and item.upper is None:
        joined = following.letter._replace(prefix=prefix)
        upright = prefix == "d" and letter.marks and meaning.vocabulary.value(joined) is not None
        if upright or (meaning.vocabulary.knows(joined) and not _is_other_prefix(product, item)):
            return lettered(product, product.take().but(letter=joined, start=item.start))
    if prefix == r"\Delta" and following and not meaning.vocabulary.knows(letter):
        return Laplacian(product.operand())
    if following is None or following.kind != "group" or following.value not in BRACKETS:
        return meaning.item(item)
    if letter.base == "O" and ("cal" in letter.marks or not meaning.vocabulary.knows(letter)):
        product.take()
        return OMITTED
    if meaning.is_euler(item) and item.upper is not None:
        return meaning.item(item)
    if any(n.kind == "relation" and n.value not in ("=", "→") for n in following.children):
        # E(r > R) is the field of one region, and not its value at R.
        region = ",".join(child.spelling() for child in product.take().children)
        named = letter._replace(sub=f"{letter.sub}|{region}")
        value = meaning.letter(Node("letter", item.start, following.end, letter=named))
    else:
        takes = meaning.vocabulary.takes(letter, following)
        sure = len(following.children) > 1
        if letter.base == "H" and letter.sub and letter.sup in ("(1)", "(2)"):
            takes = sure = True  # Hankel's functions
        if takes is None or takes == (not sure and meaning.doubt("arguments")):
            return meaning.item(item)
        value = meaning.vocabulary.applied(letter, product.take(), meaning)
    return product.raised_call(value, item, following)


def _is_other_prefix(product: Product, item: Node) -> bool:
    """d and δ may be distances, and Δ the Laplacian."""
    if item.letter.base != r"\Delta":
        return not item.letter.marks and product.meaning.doubt("d")
    return product.meaning.doubt("laplacian")
