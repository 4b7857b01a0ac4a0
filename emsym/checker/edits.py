"""Small edits of a formula's source: the slips that people make, undone."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, product

import numpy as np

from emsym.algebra.batch import Array
from emsym.checker.findings import Patch
from emsym.latex.tree import Letter, Node

_FACTORS = (2, 4, 3, 8, 6)
_NUMBERS = (*range(1, 13), 15, 16, 20, 24, 32, 64)
_PARTNERS = {
    "sin": "cos",
    "cos": "sin",
    "sinh": "cosh",
    "cosh": "sinh",
    "tan": "sin",
    "re": "im",
    "im": "re",
}
_POWERS = (
    Fraction(1),
    Fraction(2),
    Fraction(3),
    Fraction(4),
    Fraction(1, 2),
    Fraction(3, 2),
    Fraction(5, 2),
)
_NO_FACTORS = ("e", "i", "j", "d", r"\pi")
_INDEX_PAIRS = ({"1", "2"}, {"i", "t"}, {"i", "r"})

#: Given a way to value a node without its power, or a letter: what the edit multiplies a node by.
Effect = Callable[[Callable[[Node | Letter], Array]], Array]


@dataclass(frozen=True)
class Edit:
    """`kind` is sign, factor, power, function, inverse, letter, insert, drop, operator or swap."""

    kind: str
    patch: Patch
    #: The node that it scales, and by what. With none it can only be tried by reading it anew.
    node: Node | None = None
    effect: Effect | None = None
    letters: tuple[Letter, ...] = ()

    @property
    def is_constant(self) -> bool:
        """Whether it scales its node by a number."""
        return self.kind in ("sign", "factor") or (
            self.node is not None and self.node.kind == "number"
        )

    @property
    def factor(self) -> complex | None:
        """That number, unless it takes the value of a letter such as π to tell."""
        if not self.is_constant or self.effect is None or self.letters:
            return None
        return complex(self.effect(lambda what: np.complex128(1)))


def _by(factor: complex) -> Effect:
    return lambda value: np.complex128(factor)


def _raised(base: Node | Letter, power: float) -> Effect:
    return lambda value: value(base) ** power


def _exchanged(node: Node, letter: Letter) -> Effect:
    return lambda value: (value(letter) / value(node)) ** (value(node.upper) if node.upper else 1)


class Editor:
    """Lists the edits of one side, the most common slips first."""

    def __init__(
        self, text: str, tree: Node, spellings: Mapping[Letter, str], imaginary: str
    ) -> None:
        self.text, self.tree, self.spellings, self.imaginary = text, tree, spellings, imaginary
        self.nodes = list(tree.walk())
        self.terms = [node for node in self.nodes if node.kind == "term"]
        exponents = (
            node.upper
            for node in self.nodes
            if node.upper and node.letter.base != "e" and node.kind != "integral"
        )
        self.in_powers = {
            inner for upper in exponents for inner in upper.walk() if upper.alone().kind == "number"
        }

    def source(self, node: Node) -> str:
        return self.text[node.start : node.end]

    def edits(self) -> Iterator[Edit]:
        for group in (
            self.signs,
            self.numbers,
            self.functions,
            self.powers,
            self.inversions,
            self.slashes,
            self.factors,
            self.letters,
            self.structure,
        ):
            yield from group()

    def _wrapped(self, span: tuple[int, int], text: str) -> Patch:
        """A bare argument needs braces once it grows, and a command needs its space."""
        before, after = self.text[: span[0]], self.text[span[1] : span[1] + 1]
        bare = before.endswith(("^", "_", "frac", "sqrt")) or (
            span[1] - span[0] == 1 and before[:-1].endswith("frac") and before[-1] != "{"
        )
        if bare and len(text) > 1:
            return Patch(span, f"{{{text}}}")
        glued = (
            before[-1:].isalpha()
            and text[:1].isalpha()
            and "\\" in before[-12:].split(" ")[-1].split("}")[-1]
        )
        trailing = after.isalpha() and text[-1:].isalpha() and "\\" in text.split("}")[-1]
        return Patch(span, " " * glued + text + " " * trailing)

    def signs(self) -> Iterator[Edit]:
        for term in self.terms:
            first = self.text[term.start]
            parent = next(node for node in self.nodes if term in node.children)
            leading = parent.children[0] is term
            if first == "-" and term.value == "-":
                yield Edit(
                    "sign",
                    Patch((term.start, term.start + 1), "" if leading else "+"),
                    term,
                    _by(-1),
                )
            elif first == "+":
                yield Edit("sign", Patch((term.start, term.start + 1), "-"), term, _by(-1))
            elif leading and term.value == "+" and term not in self.in_powers:
                yield Edit("sign", self._wrapped(term.span, "-" + self.source(term)), term, _by(-1))

    def numbers(self) -> Iterator[Edit]:
        for node in self.nodes:
            if (
                node.kind == "number"
                and node.value.isdigit()
                and int(node.value)
                and not node.upper
            ):
                old = int(node.value)
                kind = "power" if node in self.in_powers else "factor"
                alone = any(term.children == (node,) for term in self.terms)
                for new in (
                    sorted({*_NUMBERS, 2 * old, max(old // 2, 1)} - {old})
                    if kind == "factor"
                    else (n for n in (2, 3, 4) if n != old)
                ):
                    text = "" if new == 1 and not alone else str(new)
                    yield Edit(kind, self._wrapped(node.span, text), node, _by(new / old))

    def functions(self) -> Iterator[Edit]:
        for node in self.nodes:
            name = self.source(node)[:5].lstrip("\\")
            if node.kind == "function" and node.value in _PARTNERS and name.startswith(node.value):
                span = node.start, node.start + 1 + len(node.value)
                for other in {"sin": ("cos", "tan")}.get(node.value, (_PARTNERS[node.value],)):
                    yield Edit("function", Patch(span, "\\" + other))
            if node.kind == "frac" and not _is_derivative(node):
                above, below = map(self.source, node.children)
                inverted = (
                    rf"\frac{{{below}}}{{{above}}}"
                    if above != "1"
                    else f"({below})"
                    if len(node.children[1].children) > 1
                    else below
                )
                if node.upper is None:
                    yield Edit(
                        "inverse",
                        self._wrapped(node.span, inverted),
                        node,
                        _raised(node, -2),
                    )

    def powers(self) -> Iterator[Edit]:
        for node in self.nodes:
            if (
                node.kind not in ("letter", "group", "function", "frac", "sqrt")
                or node in self.in_powers
            ):
                continue
            if node.kind == "letter" and node.letter.base in ("e", "i", "j", "d"):
                continue
            if node.kind == "sqrt" and len(node.children) == 1 and not node.upper:
                inside = node.children[0]
                text = (
                    self.source(inside) if len(inside.children) == 1 else f"({self.source(inside)})"
                )
                yield Edit("power", self._wrapped(node.span, text), node, _raised(node, 1))
            if node.kind in ("letter", "group", "function"):
                yield from self._repowered(node)
            if node.kind == "frac" and not node.upper and not _is_derivative(node):
                text = rf"\left({self.source(node)}\right)^2"
                yield Edit("power", self._wrapped(node.span, text), node, _raised(node, 1))
        for term in self.terms:
            if (
                term.value == "+"
                and len(term.children) < 4
                and term not in self.in_powers
                and self.text[term.start] != "+"
            ):
                text = rf"\sqrt{{{self.source(term)}}}"
                yield Edit(
                    "power",
                    self._wrapped(term.span, text),
                    term,
                    _raised(term, -0.5),
                )

    def inversions(self) -> Iterator[Edit]:
        """A factor that multiplies where it should divide, or the other way round."""
        for term in (term for term in self.terms if term not in self.in_powers):
            for before, node in zip((None, *term.children), term.children, strict=False):
                is_letter = node.kind == "letter" and node.letter.base not in _NO_FACTORS
                if len(term.children) < 2 or node.upper or node.letter.marks & {"vec", "hat"}:
                    continue
                if not (is_letter or node.kind == "sqrt") or (before and before.kind == "function"):
                    continue
                if before is not None and before.value == "/":
                    patch = self._wrapped((before.start, node.end), self.source(node))
                elif before is not None and node is term.children[-1] and before.kind != "product":
                    gap = len(self.text[: node.start]) - len(self.text[: node.start].rstrip(" "))
                    patch = Patch((node.start - gap, node.end), "/" + self.source(node))
                else:
                    patch = self._wrapped(node.span, rf"\frac{{1}}{{{self.source(node)}}}")
                yield Edit("inverse", patch, node, _raised(node, -2))

    def slashes(self) -> Iterator[Edit]:
        """a/b turned over, and a slash that should not be there."""
        for term in (term for term in self.terms if term not in self.in_powers):
            items = term.children
            cuts = [n for n, item in enumerate(items) if item.kind == "product"]
            plain = all(item.kind in ("letter", "number", "product") for item in items)
            if len(cuts) != 1 or items[cuts[0]].value != "/" or not plain:
                continue
            slash = items[cuts[0]]
            above = self.text[items[0].start : slash.start].strip()
            below = self.text[slash.end : term.end].strip()
            if above and below and not any(item.letter.base == "d" for item in items[:1]):
                span = items[0].start, term.end
                turned = f"({above})" if cuts[0] > 1 else above
                yield Edit(
                    "inverse", self._wrapped(span, f"{below}/{turned}"), term, _raised(term, -2)
                )
                if len(items) - cuts[0] > 2:
                    yield Edit("inverse", self._wrapped(span, _joined(below, above)))

    def _repowered(self, node: Node) -> Iterator[Edit]:
        old, head = Fraction(1), self.source(node)
        if node.upper is not None:
            digits = self.source(node.upper).replace(r"\frac", "").replace("}{", "/").strip("{}")
            caret = self.text.rfind("^", node.start, node.upper.start)
            if (
                not digits.replace("/", "", 1).isdigit()
                or caret < 0
                or digits.endswith(("/0", "/"))
                or digits[0] in "/0"
            ):
                return
            tail = self.text[node.upper.end : node.end].removeprefix("}")
            old, head = Fraction(digits), self.text[node.start : caret] + tail
        for new in _POWERS if node.kind == "group" else _POWERS[:4]:
            if new != old:
                text = head + (
                    "" if new == 1 else f"^{new}" if new.denominator == 1 else f"^{{{new}}}"
                )
                effect = _raised(node, float(new - old))
                yield Edit("power", self._wrapped(node.span, text), node, effect, (node.letter,))

    def _scaled(self, term: Node, text: str, *, dividing: bool) -> Patch:
        """Put a factor where the author would: into the term's fraction, if it starts with one."""
        first = term.children[0]
        if (
            first.kind == "frac"
            and not first.upper
            and not any(n.kind == "partial" or n.letter.base == "d" for n in first.walk())
        ):
            part = first.children[dividing]
            source = self.source(part)
            if len(part.children) == 1 and part.children[0].value == "+":
                return self._wrapped(part.span, text if source == "1" else _joined(text, source))
        factor = rf"\frac{{1}}{{{text}}}" if dividing else text
        span = first.start, term.end
        return self._wrapped(span, _joined(factor, self.text[slice(*span)]))

    def _whole_terms(self) -> list[Node]:
        """Scaling a numerator is scaling its fraction, so that is not listed twice."""
        parts = {
            c.children[0]
            for n in self.nodes
            if n.kind == "frac"
            for c in n.children
            if len(c.children) == 1
        }
        return [term for term in self.terms if term not in parts and term not in self.in_powers]

    def factors(self) -> Iterator[Edit]:
        constants: list[tuple[str, complex]] = [(str(n), n) for n in _FACTORS]
        constants += [
            (r"\pi", math.pi),
            (r"2\pi", 2 * math.pi),
            (r"4\pi", 4 * math.pi),
            (r"\sqrt{2}", 2**0.5),
        ]
        for term in self._whole_terms():
            for text, value in constants:
                for dividing in (False, True):
                    effect = _by(1 / value if dividing else value)
                    yield Edit("factor", self._scaled(term, text, dividing=dividing), term, effect)
            yield Edit("factor", self._scaled(term, self.imaginary, dividing=False), term, _by(1j))

    def letters(self) -> Iterator[Edit]:
        for term in self.terms:
            for node in (
                n for n in term.children if n.kind == "letter" and n.letter.base not in ("e", "d")
            ):
                constant = node.letter.base in (r"\pi", "i", "j") and not node.letter.sub
                if node.upper is None:
                    text = "" if len(term.children) > 1 else "1"
                    kind = "factor" if constant else "drop"
                    yield Edit(
                        kind,
                        Patch(node.span, text),
                        node,
                        _raised(node, -1),
                        (node.letter,),
                    )
                if not constant:
                    yield from self._replaced(node)
            for node in (n for n in term.children if n.kind == "conjugate" and not n.upper):
                yield Edit(
                    "conjugate",
                    Patch(node.span, self.source(node).replace("^*", "").replace("^{*}", "")),
                )
        for term in self._whole_terms():
            for letter, text in self.spellings.items():
                for power in (1, -1) if not letter.marks & {"vec", "hat"} else ():
                    effect = _raised(letter, power)
                    yield Edit(
                        "insert",
                        self._scaled(term, text, dividing=power < 0),
                        term,
                        effect,
                        (letter,),
                    )

    def _replaced(self, node: Node) -> Iterator[Edit]:
        power = f"^{{{self.source(node.upper)}}}" if node.upper else ""
        arrows = {"vec", "hat", "under"}
        for letter, text in self.spellings.items():
            if text == self.source(node) or bool(letter.marks & arrows) != bool(
                node.letter.marks & arrows
            ):
                continue
            patch = self._wrapped(
                node.span,
                text + (power.replace("{", "").replace("}", "") if len(power) == 4 else power),
            )
            if letter.marks & arrows:
                yield Edit("letter", patch, letters=(node.letter, letter))
            else:
                effect = _exchanged(node, letter)
                yield Edit("letter", patch, node, effect, (node.letter, letter))

    def structure(self) -> Iterator[Edit]:
        for node in self.nodes:
            if node.kind == "product" and self.source(node) in (r"\cdot", r"\times"):
                yield Edit(
                    "operator", Patch(node.span, r"\times" if node.value == "·" else r"\cdot")
                )
        named = [node for node in self.nodes if node.kind == "letter" and not node.upper]
        for a, b in combinations(named, 2):
            kin = a.letter.base == b.letter.base and a.letter != b.letter and a.end <= b.start
            if kin and (
                {a.letter.sub, b.letter.sub} in _INDEX_PAIRS or a.letter.primes != b.letter.primes
            ):
                text = (
                    self.source(b)
                    + " " * self.text[a.end].isalpha()
                    + self.text[a.end : b.start]
                    + self.source(a)
                )
                yield Edit(
                    "swap", self._wrapped((a.start, b.end), text), letters=(a.letter, b.letter)
                )
        for fraction in (n for n in self.nodes if n.kind == "frac" and not _is_derivative(n)):
            above, below = ([n for n in part.items() if n in named] for part in fraction.children)
            for a, b in product(above, below) if len(above) * len(below) in (2, 3, 4) else ():
                text = f"{self.source(b)} {self.text[a.end : b.start]} {self.source(a)}"
                yield Edit(
                    "swap",
                    self._wrapped((a.start, b.end), text.replace(" }", "}").replace("{ ", "{")),
                    letters=(a.letter, b.letter),
                )
        yield from self._brackets()

    def _brackets(self) -> Iterator[Edit]:
        """A bracket that closes too early, so that a factor misses the terms after it."""
        for parent in (node for node in self.nodes if node.kind == "sum"):
            for term, following in zip(parent.children, parent.children[1:], strict=False):
                group = term.children[-1]
                source = self.source(group)
                closer = next(
                    (c for c in (r"\right)", r"\right]", ")", "]") if source.endswith(c)), ""
                )
                if group.kind == "group" and closer and len(term.children) > 1:
                    span = group.end - len(closer), following.end
                    yield Edit(
                        "bracket", Patch(span, self.text[group.end : following.end] + closer)
                    )


def _is_derivative(fraction: Node) -> bool:
    firsts = (item for part in fraction.children for item in part.items()[:1])
    return sum(item.kind == "partial" or item.letter.base == "d" for item in firsts) == 2


def _joined(factor: str, rest: str) -> str:
    if rest[:1].isdigit():
        digits = len(rest) - len(rest.lstrip("0123456789"))
        if factor.isdigit() and rest[digits : digits + 1] not in (".", ",", "^", "{"):
            return str(int(factor) * int(rest[:digits])) + rest[digits:]
        if (
            not factor[0].isdigit()
            and "frac" not in factor
            and rest[digits : digits + 1] not in (".", ",", "^", "{")
        ):
            return _joined(rest[:digits] + factor, rest[digits:])
        return rf"{factor}\cdot {rest}"
    return factor + (" " if factor[-1].isalpha() and rest[:1].isalpha() else "") + rest
