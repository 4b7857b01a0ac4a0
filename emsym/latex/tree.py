"""The neutral tree: what stands where, with its span, before anything is given a meaning."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import chain
from typing import Any, NamedTuple

from emsym.latex.tokens import Span, Token

_ACCENTS = ("cal", "frak", "set", "vec", "under", "bar", "tensor", "hat", "tilde", "check", "dot")
_COMMANDS = {"cal": "mathcal", "frak": "mathfrak", "set": "mathbb", "under": "underline"}


class Letter(NamedTuple):
    r"""One symbol as spelled. `prefix` is the d of dE or the Δ of Δω."""

    base: str
    marks: frozenset[str] = frozenset()
    sub: str = ""
    primes: int = 0
    sup: str = ""
    prefix: str = ""

    def normal(self) -> Letter:
        """The same for every spelling of one symbol."""
        if not self.marks:
            return self
        marks = _normal_marks(self.marks)
        return self if marks == self.marks else Letter(self.base, marks, *self[2:])

    def __str__(self) -> str:
        text = self.base if len(self.base) == 1 or "\\" in self.base else rf"\mathrm{{{self.base}}}"
        for mark in (*_ACCENTS, "ddot", "dddot"):
            if mark in self.marks:
                command = "overleftrightarrow" if mark == "tensor" else _COMMANDS.get(mark, mark)
                text = rf"\{command}{{{text}}}"
        text += "'" * self.primes
        for sign, script in (("_", self.sub), ("^", self.sup)):
            if script:
                text += sign + (script if len(script) == 1 else f"{{{script}}}")
        return f"{self.prefix} {text}".strip()


@cache
def _normal_marks(written: frozenset[str]) -> frozenset[str]:
    marks = {"vec" if mark == "under" else mark for mark in written} - {"upright"}
    return frozenset(marks - {"vec"} if "hat" in marks else marks)


class Index(NamedTuple):
    """One letter or digit of a script."""

    name: str
    raised: bool


_NO_LETTER = Letter("")
#: The `letter` of an "at" node whose bar has no `\left.` to show how far back it reaches.
LONE_BAR = Letter("", frozenset({"lone"}))


@dataclass(frozen=True, eq=False, init=False)
class Node:
    """A piece of a formula.

    A `sum` holds `term`s, whose value is their sign and whose children stand side by side:
    numbers, letters, groups, and also product signs, functions and operators. What those act on
    depends on what the letters mean, so the tree does not say.
    """

    kind: str
    start: int
    end: int
    value: str = ""
    children: tuple[Node, ...] = ()
    letter: Letter = _NO_LETTER
    lower: Node | None = None
    upper: Node | None = None
    spaced: bool = False
    #: Each script as written and in order: whether it is raised, and its tokens.
    scripts: tuple[tuple[bool, tuple[Token, ...]], ...] = ()

    def __init__(
        self,
        kind: str,
        start: int,
        end: int,
        value: str = "",
        children: tuple[Node, ...] = (),
        letter: Letter = _NO_LETTER,
        lower: Node | None = None,
        upper: Node | None = None,
        spaced: bool = False,
        scripts: tuple[tuple[bool, tuple[Token, ...]], ...] = (),
    ) -> None:
        # The constructor that a frozen dataclass gets would take a third of the time to parse.
        own = self.__dict__
        own["kind"], own["start"], own["end"], own["value"] = kind, start, end, value
        own["children"], own["letter"], own["spaced"] = children, letter, spaced
        own["lower"], own["upper"], own["scripts"] = lower, upper, scripts

    def but(self, **changes: Any) -> Node:
        """A quick `dataclasses.replace`."""
        node = object.__new__(Node)
        node.__dict__.update(self.__dict__, **changes)
        return node

    @property
    def span(self) -> Span:
        return self.start, self.end

    @property
    def is_power_of_ten(self) -> bool:
        return self.value == "10" and self.upper is not None

    @property
    def indices(self) -> tuple[Index, ...]:
        """Its scripts as indices, or none if they hold anything else. A power looks the same."""
        found: list[Index] = []
        for raised, tokens in self.scripts:
            for token in tokens:
                if token.kind == "letter" and not token.marks:
                    found.append(Index(token.text, raised))
                elif token.kind == "number" and token.text.isdigit():
                    found += [Index(digit, raised) for digit in token.text]
                elif token.text == "prime" and found and found[-1].raised == raised:
                    found[-1] = Index(found[-1].name + "'", raised)
                elif token.text not in ("prime", "*", ",", "(", ")"):
                    return ()
        return tuple(found)

    def walk(self) -> Iterator[Node]:
        """This node and all below it, but for the subscripts that are part of a letter's name."""
        waiting = [self]
        while waiting:
            yield (node := waiting.pop())
            if node.upper is not None:
                waiting.append(node.upper)
            if node.lower is not None and node.kind != "letter":
                waiting.append(node.lower)
            waiting += node.children[::-1]

    def alone(self) -> Node:
        """The one item of a sum that has no more."""
        if self.kind == "sum" and len(self.children) == 1:
            term = self.children[0]
            if term.value == "+" and len(term.children) == 1:
                return term.children[0]
        return self

    def items(self) -> tuple[Node, ...]:
        """The items of a sum that has one positive term; otherwise nothing."""
        single = self.kind == "sum" and len(self.children) == 1 and self.children[0].value == "+"
        return self.children[0].children if single else ()

    def spelling(self) -> str:
        """Its letters, digits and signs in a row, for use as part of a name."""
        parts = [child.spelling() for child in self.children]
        if self.kind == "letter":
            text = str(self.letter)
        elif self.kind == "relation":
            text = "".join(chain(*zip(parts, [*self.value.split(), ""], strict=True)))
        elif self.kind == "sum":
            text = "".join(parts).removeprefix("+")
        elif self.kind == "group" and self.value == "(":
            text = f"({','.join(parts)})"
        else:
            named = "" if self.kind == "subscript" and parts else self.value
            text = (named or self.kind * (not parts)) + ("/" * (self.kind == "frac")).join(parts)
        return text + (f"^{self.upper.spelling()}" if self.upper else "")

    def without_power(self) -> Node:
        return self.but(upper=None)


def run_of(items: tuple[Node, ...] | list[Node]) -> Node:
    """A sum of one term."""
    start, end = min(item.start for item in items), max(item.end for item in items)
    return Node("sum", start, end, children=(Node("term", start, end, "+", tuple(items)),))


def plainly_arguments(group: Node) -> bool:
    """Nobody brackets a list, a lone letter or a lone measurement in order to multiply by it."""
    if group.value != "(" or group.lower is not None:
        return False
    if len(group.children) > 1 or group.children[0].kind == "relation":
        return True
    kinds = [item.kind for item in group.children[0].items() if item.upper is None]
    alone = len(kinds) == len(group.children[0].items())
    if kinds == ["letter"] and alone:
        letter = group.children[0].alone().letter
        return group.upper is None or not letter.primes
    return alone and kinds in (["number"], ["number", "unit"]) and group.upper is None
