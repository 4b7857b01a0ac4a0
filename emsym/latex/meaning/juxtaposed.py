"""Neighbours that belong together, though nothing in the notation says so: 1¼, 1.5m, 3×10⁸."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import gcd

from emsym.algebra.units import Dimension
from emsym.latex import units
from emsym.latex.tokens import ReadError
from emsym.latex.tree import LONE_BAR, Letter, Node, run_of

_LARGEST_DENOMINATOR = 16
_VARIABLES = frozenset(map(Letter, (*"xyzrstu", r"\theta", r"\phi", r"\varphi", r"\rho")))


def regrouped(items: list[Node], doubt: Callable[[str], bool]) -> list[Node]:
    if len(items) < 2 or not any(item.kind in ("number", "frac") for item in items):
        return items
    for n in range(len(items) - 1, 0, -1):
        first, second = items[n - 1], items[n]
        if not _is_plain_number(first) or (n > 1 and items[n - 2].kind != "product"):
            continue
        if _is_plain_number(second):
            raise ReadError("two numbers stand side by side", second.span, "ambiguous")
        if _is_mixed(first, second) and not doubt("mixed-number"):
            terms = run_of([first]).children + run_of([second]).children
            whole = Node("sum", first.start, second.end, children=terms)
            items[n - 1 : n + 1] = [Node("group", *whole.span, "{", (whole,))]
    if (found := italic_unit(items)) and doubt("italic-unit"):
        return [*items[: found[0]], found[1]]
    return items


def _is_plain_number(item: Node) -> bool:
    return item.kind == "number" and item.upper is None and item.lower is None


def _is_mixed(whole: Node, fraction: Node) -> bool:
    """1¼, but not 2·(3/2) or 4·(2/8)."""
    if fraction.kind != "frac" or fraction.upper is not None:
        return False
    parts = [whole, *(child.alone() for child in fraction.children)]
    if not all(_is_plain_number(p) and p.value.isdigit() and len(p.value) < 4 for p in parts):
        return False
    above, below = int(parts[1].value), int(parts[2].value)
    return 0 < above < below <= _LARGEST_DENOMINATOR and gcd(above, below) == 1


def italic_unit(items: Sequence[Node]) -> tuple[int, Node] | None:
    """Where the letters after a figure start, and the unit that they spell, as in 1.5m."""
    start = next((n for n, item in enumerate(items) if not _is_numeric(item)), 0)
    if not start or items[start - 1].kind == "product":
        return None
    found = _unit_factors(items[start:])
    if not found:
        return None
    name = " ".join(f"{symbol}^{power}" for symbol, power in found)
    return start, Node("unit", items[start].start, items[-1].end, name)


def _unit_factors(items: Sequence[Node]) -> units.Factors | None:
    """Those of letters in a row, in a fraction, or in square brackets."""
    only = items[0] if len(items) == 1 and not (items[0].upper or items[0].lower) else None
    if only and only.value == "[" and len(only.children) == 1:
        return _unit_factors(only.children[0].items())
    if only and only.value == "(" and any(n.value == "/" for n in only.children[0].items()):
        return _unit_factors(only.children[0].items())
    if only and only.kind == "frac":
        above, below = (_unit_factors(part.items()) for part in only.children)
        return above and below and (*above, *((name, -power) for name, power in below))
    text = _unit_text(items)
    return units.factors(text) if text else None


def _unit_text(items: Sequence[Node]) -> str:
    text = ""
    for item in items:
        letter = item.letter
        if item.kind == "product" and item.value in "/·":
            text += item.value.replace("·", " ")
            continue
        if item.value == "(" and text.endswith("/") and not item.upper:
            text += f"({_unit_text(item.children[0].items()).strip() or '?'})"
            continue
        if item.kind != "letter" or letter.normal() != Letter(letter.base):
            return ""
        text += " " * item.spaced + units.SYMBOLS.get(letter.base, letter.base)
        if item.upper is not None:
            term, *others = item.upper.children
            if others or len(term.children) > 1 or not term.children[0].value.isdigit():
                return ""
            text += f"^{term.value.strip('+')}{term.children[0].value} "
    return text


def _is_numeric(item: Node) -> bool:
    named = (node for node in item.walk() if node.kind in ("letter", "unit"))
    plain = item.kind in ("number", "product", "frac", "sqrt", "letter")
    return plain and all(node.letter.base == r"\pi" for node in named)


def scales(items: Sequence[Node], n: int) -> bool:
    """Whether the n-th item is the × of a figure such as 3×10⁸."""
    if not 0 < n < len(items) - 1 or items[n].kind != "product" or items[n].value not in "·×":
        return False
    return _is_plain_number(items[n - 1]) and items[n + 1].is_power_of_ten


def follows_plain_fraction(items: Sequence[Node], n: int) -> bool:
    """Whoever types a space in 1/2 mv² means half of it."""
    numbers = n > 2 and all(_is_plain_number(items[k]) for k in (n - 3, n - 1))
    spaced = items[n].start > items[n - 1].end and items[n].letter.base != r"\pi"
    return numbers and items[n - 2].value == "/" and spaced


def shared_unit(terms: Sequence[Node], doubt: Callable[[str], bool]) -> Node | None:
    """The unit at the end of 3 + 4j Ω, which is that of every term."""
    unit = terms[-1].children[-1]
    if unit.kind != "unit" or len(terms[-1].children) < 2:
        return None
    sizes = (units.size_of(name)[1] for name, _ in units.factors(unit.value) or ())
    if all(dimension == Dimension() for dimension in sizes):
        return None
    items = [item for term in terms for item in term.children][:-1]
    if any(n.kind == "unit" and "°" not in n.value for item in items for n in item.walk()):
        return None
    return unit if all(map(_is_figure, terms)) != doubt("unit-reach") else None


def _is_figure(term: Node) -> bool:
    """Whether its letters are only π, j, unit vectors, or the arguments of functions."""
    for item in term.children:
        if item.kind == "function":
            return True
        plain = item.letter.base in ("e", "i", "j") or "hat" in item.letter.marks
        if not (plain or item.kind == "unit" or _is_numeric(item) or item.value == "{"):
            return False
    return True


def may_be_labelled(item: Node) -> bool:
    """H_t^2 may be the field in the second medium."""
    if item.upper is None or item.letter.sup or not (item.letter.sub or item.letter.base.isupper()):
        return False
    power = item.upper.alone()
    if power.kind == "group":
        return power.value == "(" and power.upper is None
    lone = _is_plain_number(power) and power.value in ("2", "3", "4")
    return bool(item.letter.sub) and (lone or (power.kind == "letter" and power.upper is None))


def with_wide_bars(terms: tuple[Node, ...], doubt: Callable[[str], bool]) -> tuple[Node, ...]:
    """In x² + x|₀¹ the limits are for both terms, since the first has the variable too."""
    done: list[Node] = []
    for term in terms:
        bar = term.children[0]
        start = len(done)
        if bar.letter is LONE_BAR and len(term.children) == 1:
            variables = {node.letter for node in bar.children[0].walk()} & _VARIABLES
            for n in range(len(done) - 1, -1, -1):
                nodes = list(done[n].walk())
                if any(
                    node.kind in ("at", "integral") or (node.lower and node.kind == "group")
                    for node in nodes
                ):
                    break
                start = n if any(node.letter in variables for node in nodes) else start
        if start < len(done) and not doubt("bar-reach"):
            last = bar.children[0].children[0].but(value=term.value)
            whole = Node("sum", done[start].start, last.end, children=(*done[start:], last))
            done[start:] = run_of([bar.but(start=whole.start, children=(whole,))]).children
        else:
            done.append(term)
    return tuple(done)
