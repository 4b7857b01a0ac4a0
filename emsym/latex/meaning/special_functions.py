"""The functions of Legendre and Bessel, spherical harmonics, and Kronecker's delta."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

import sympy as sp

from emsym.latex.constructs import construct
from emsym.latex.meaning.index_names import is_kronecker
from emsym.latex.tree import Letter, Node

if TYPE_CHECKING:
    from emsym.latex.meaning.nodes import Meaning
    from emsym.latex.meaning.products import Product

Cylindrical = Callable[[sp.Expr, sp.Expr], sp.Expr]
_DEGREES = frozenset({"l", r"\ell", "n", "m", "k", r"\nu"})
_ABSCISSAS = frozenset({"x", "u", "w", r"\mu", r"\xi", r"\zeta", r"\eta"})
POLAR, AZIMUTHAL = (r"\theta", r"\vartheta", r"\Theta"), (r"\phi", r"\varphi")
#: After these a letter is a current or a field at some time or place.
_NO_ABSCISSAS = frozenset({"t", "r", "y", r"\omega"})


def _hankel(sign: int) -> Cylindrical:
    return lambda n, x: _first(n, x) + sign * sp.I * _second(n, x)


def _first(order: sp.Expr, x: sp.Expr) -> sp.Expr:
    return sp.besselj(order, x, evaluate=False)


def _second(order: sp.Expr, x: sp.Expr) -> sp.Expr:
    return sp.bessely(order, x, evaluate=False)


#: By letter and superscript. A small letter is the spherical function of its capital.
_CYLINDRICAL: dict[tuple[str, str], Cylindrical] = {
    ("J", ""): _first,
    ("Y", ""): _second,
    ("N", ""): _second,
    ("H", "(1)"): _hankel(1),
    ("H", "(2)"): _hankel(-1),
    ("I", ""): lambda n, x: sp.besseli(n, x, evaluate=False),
    ("K", ""): lambda n, x: sp.besselk(n, x, evaluate=False),
}


def special_function(product: Product, item: Node) -> sp.Expr | None:
    """The value of a letter with an order below it, and of the bracket after it if it needs one."""
    letter, following = item.letter, product.ahead()
    if item.lower is None or letter.normal().marks or letter.prefix:
        return None
    has_bracket = following is not None and following.kind == "group" and following.value in "([{"
    bracket = following if has_bracket and following and not following.lower else None
    if product.meaning.claim and letter.base == r"\delta":
        return _kronecker(product.meaning, item)
    if (
        product.meaning.claim
        and letter.base == "Y"
        and (found := _harmonic(product, item, bracket))
    ):
        return found
    if bracket is None or len(bracket.children) > 1 or bracket.children[0].kind == "relation":
        return None
    if letter.base == "P":
        return _legendre(product, item, bracket) if product.meaning.notation.legendre else None
    return _bessel(product, item, bracket)


def is_order(node: Node) -> bool:
    """Digits and the usual letters, as in 2, l, l′, n + 1 and 2n."""
    parts = (p for p in node.walk() if p.kind not in ("sum", "term", "number", "frac", "product"))
    return node.kind == "sum" and all(
        p.letter.base in _DEGREES and not p.letter.marks for p in parts
    )


def _bessel(product: Product, item: Node, bracket: Node) -> sp.Expr | None:
    meaning, letter = product.meaning, item.letter
    orders = item.lower.children if item.lower else ()
    function = _CYLINDRICAL.get((letter.base.upper(), letter.sup))
    if function is None or len(orders) != 1 or letter.primes > 1 or not is_order(orders[0]):
        return None
    if letter.base in ("J", "Y"):
        is_meant = not meaning.vocabulary.knows(letter) and "k" not in letter.sub
    else:
        inside = bracket.children[0]
        is_plain = len(inside.children) == 1 and inside.alone().letter.base not in _NO_ABSCISSAS
        is_meant = is_plain and (meaning.notation.bessel or bool(letter.sup and meaning.claim))
        is_meant &= letter.base not in "ik" and not (letter.base in "nN" and letter.sub.isdigit())
    if not is_meant or product.is_vector_item(bracket):
        return None
    order, x = meaning.variable(orders[0]), meaning.group(product.take())

    def of(n: sp.Expr) -> sp.Expr:
        is_spherical = letter.base.islower()
        return (
            sp.sqrt(sp.pi / (2 * x)) * function(n + sp.S.Half, x)
            if is_spherical
            else function(n, x)
        )

    value = of(order)
    if letter.primes:  # f′ = (n/x) f ∓ f_{n+1} holds for all of them.
        value = order / x * value + (1 if letter.base == "I" else -1) * of(order + 1)
        if letter.base in "JY":  # This form has a value at 0.
            value = (of(order - 1) - of(order + 1)) / 2
    return product.raised_call(value, item, bracket)


def _associated(meaning: Meaning, degree: sp.Expr, order: sp.Expr, x: sp.Expr) -> sp.Expr:
    """With the phase of Condon and Shortley, or without it."""
    value = construct("call", "legendre", degree, order, x)
    return value * (-1) ** order if order != 0 and meaning.doubt("phase") else value


def _raised_order(meaning: Meaning, item: Node) -> sp.Expr | None:
    """The m of P_l^m, which the grammar takes for a label or for a power."""
    if item.upper is not None:
        return meaning.variable(item.upper) if is_order(item.upper) else None
    raised = [index.name for index in item.indices if index.raised]
    if len(raised) != 1 or not (raised[0].isdigit() or raised[0].rstrip("'") in _DEGREES):
        return None
    return _value_of(meaning, raised[0], item)


def _value_of(meaning: Meaning, name: str, item: Node) -> sp.Expr:
    if name.isdigit():
        return sp.Integer(name)
    letter = Letter(name.rstrip("'"), primes=name.count("'"))
    return meaning.letter(Node("letter", *item.span, letter=letter))


def _legendre(product: Product, item: Node, bracket: Node) -> sp.Expr | None:
    meaning, letter = product.meaning, item.letter
    degrees, inside = item.lower.children if item.lower else (), list(bracket.walk())
    names = {node.letter.base for node in inside if node.kind == "letter"}
    is_abscissa = names <= _ABSCISSAS or any(node.value in ("cos", "·") for node in inside)
    if len(degrees) != 1 or not (is_order(degrees[0]) and is_abscissa) or letter.primes > 1:
        return None
    is_square = item.upper is not None and item.upper.spelling() == "2" and meaning.doubt("square")
    order = (
        _raised_order(meaning, item) if (item.upper or letter.sup) and not is_square else sp.S.Zero
    )
    if order is None or len(degrees[0].items()) > 1 + (letter.sub[:1].isdigit()):
        return None
    degree, x = meaning.variable(degrees[0]), meaning.group(product.take())
    value = _associated(meaning, degree, order, x)
    if letter.primes:
        higher = _associated(meaning, degree + 1, order, x)
        value = ((degree - order + 1) * higher - (degree + 1) * x * value) / (x**2 - 1)
    return product.raised_call(value, item if is_square else item.without_power(), bracket)


def _two_orders(meaning: Meaning, item: Node) -> list[sp.Expr]:
    """Those of Y_lm, Y_{2,−1}, Y_10 and Y_l^m, or none."""
    entries = item.lower.children if item.lower else ()
    if not all(map(is_order, entries)):
        return []
    if item.upper or item.letter.sup:
        order = _raised_order(meaning, item) if len(entries) == 1 else None
        return [] if order is None else [meaning.variable(entries[0]), order]
    if len(entries) == 2:
        return [meaning.variable(entry) for entry in entries]
    names = [index.name for index in item.indices]
    return [_value_of(meaning, name, item) for name in names] if len(names) == 2 else []


def angles_of(meaning: Meaning, place: Node, primes: int = 0) -> list[Node]:
    """The polar angle and the azimuth as the claim writes them."""
    written = {node.letter for node in meaning.claim}
    spellings = ([Letter(name, primes=primes) for name in names] for names in (POLAR, AZIMUTHAL))
    found = (next((letter for letter in own if letter in written), own[0]) for own in spellings)
    return [Node("letter", *place.span, letter=letter) for letter in found]


def _harmonic(product: Product, item: Node, bracket: Node | None) -> sp.Expr | None:
    meaning = product.meaning
    entries = list(bracket.children) if bracket else []
    names = [{node.letter.base for node in entry.walk()} for entry in entries]
    if len(entries) == 2 and not names[0].isdisjoint(AZIMUTHAL) and names[0].isdisjoint(POLAR):
        entries.reverse()
    has_angles = len(entries) == 2 and not (names[0] | names[1]).isdisjoint((*POLAR, *AZIMUTHAL))
    is_bare = not entries and item.letter.sub[:1] in ("l", "\\") and "m" in str(item.letter)
    if (
        item.letter.primes
        or not (has_angles or is_bare)
        or not (orders := _two_orders(meaning, item))
    ):
        return None
    degree, order = orders
    if is_bare:
        theta, phi = map(meaning.letter, angles_of(meaning, item))
    else:
        theta, phi = map(meaning.read, entries)
    above, below = (sp.factorial(degree + n * order, evaluate=False) for n in (-1, 1))
    scale = sp.sqrt((2 * degree + 1) / (4 * sp.pi) * above / below)
    value = scale * _associated(meaning, degree, order, sp.cos(theta, evaluate=False))
    value *= sp.exp(sp.I * order * phi)
    if is_bare:
        return meaning.seen(item.without_power(), value)
    return product.raised_call(value, item.without_power(), product.take())


def _kronecker(meaning: Meaning, item: Node) -> sp.Expr | None:
    """δ_nm or δ_l0, if the claim has that n or l elsewhere."""
    names = [index.name for index in item.indices]
    if not is_kronecker(item) or item.upper or not {n.rstrip("'") for n in names} & _DEGREES:
        return None
    others = (node for node in meaning.claim if node.kind == "letter" and node.span != item.span)
    shown = {
        name for node in others for name in (node.letter.base, *(i.name for i in node.indices))
    }
    if shown.isdisjoint(names) or not all(n.isdigit() or n.rstrip("'") in _DEGREES for n in names):
        return None
    value = construct("call", "kronecker", *(_value_of(meaning, name, item) for name in names))
    return meaning.seen(item, value)
