"""A document's formulas as chains of sides. Each neighbouring pair of sides is one claim."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from emsym.checker.claims.sources import DELIMITERS, Source, sources_of
from emsym.documents import Document, Formula
from emsym.latex.grammar import parse_side
from emsym.latex.meaning.juxtaposed import italic_unit
from emsym.latex.statements import Statement, span_of
from emsym.latex.statements.braces import brace_equations
from emsym.latex.tokens import ReadError, Span, Token
from emsym.latex.tree import Letter, Node

EQUALITIES = ("=", ":=", "≈", "~")
ORDERINGS = ("<", "≤", ">", "≥")

_LONGEST_REMARK = 60
_MOST_BRACES = 12
_INDICES = re.compile(r"(?:\\(?:mu|nu|alpha|beta) ?)+|[ijk]{2,}")
_RELATION = re.compile(r"=|\\approx|\\simeq")


def _with_italic_unit(tree: Node) -> Node:
    """In 1.5m, with nothing else on its side, the letter after such a figure is a unit."""
    term = tree.children[0]
    found = italic_unit(term.children) if len(tree.children) == 1 else None
    if found is None or term.children[0].kind != "number":
        return tree
    figure, last = term.children[: found[0]], term.children[-1]
    scaled = any(item.is_power_of_ten for item in figure)
    if len(figure[0].value) < 2 and not scaled and last.value != "[":
        return tree
    unit = replace(found[1], letter=Letter("", frozenset({"bare"})))
    return replace(tree, children=(replace(term, children=(*term.children[: found[0]], unit)),))


@dataclass(frozen=True, eq=False)
class Side:
    tokens: list[Token]
    source: Source
    #: Which statement of the formula it is in, and which side of that.
    address: tuple[int, int]

    @cached_property
    def parsed(self) -> Node | ReadError:
        try:
            return _with_italic_unit(parse_side(self.tokens))
        except ReadError as error:
            return error.with_traceback(None)

    @property
    def tree(self) -> Node:
        if isinstance(self.parsed, ReadError):
            raise self.parsed
        return self.parsed

    @cached_property
    def span(self) -> Span:
        return span_of(self.tokens)

    @cached_property
    def nodes(self) -> list[Node]:
        return [] if isinstance(self.parsed, ReadError) else list(self.parsed.walk())

    @property
    def lone_letter(self) -> Letter | None:
        node = self.nodes[0].alone() if len(self.nodes) == 3 else None
        return node.letter if node and node.kind == "letter" else None

    def edited(self, span: Span, text: str) -> Side:
        """The side as it reads with other text in a span of its formula."""
        start, latex = self.source.formula.start, self.source.latex
        found = self.source.statements(latex[: span[0] - start] + text + latex[span[1] - start :])
        statement, index = self.address
        if statement >= len(found) or index >= len(found[statement].sides):
            raise ReadError("the edit changes the statement", span)
        return replace(self, tokens=found[statement].sides[index])


@dataclass(frozen=True, eq=False)
class Chain:
    """A statement such as A = B = C. Later formulas that start with a relation are part of it."""

    sides: tuple[Side, ...]
    signs: tuple[Token, ...]
    statement: Statement
    #: Whether more values follow after a comma, as in n = 1, 2, 3.
    listed: bool = False
    #: The bare letters before it that share its relation, as in a, b > 0.
    sharing: tuple[Side, ...] = ()

    @property
    def formula(self) -> Formula:
        return self.sides[0].source.formula

    @property
    def joint(self) -> str:
        return self.statement.joint

    @property
    def ends_in_zero(self) -> bool:
        return [token.text for token in self.sides[-1].tokens] == ["0"]

    @cached_property
    def claims(self) -> tuple[Claim, ...]:
        pairs = enumerate(pairwise(self.sides))
        return tuple(Claim(self, n, a, b) for n, (a, b) in pairs if a.tokens and b.tokens)


@dataclass(frozen=True, eq=False)
class Claim:
    chain: Chain
    index: int
    left: Side
    right: Side

    @property
    def sign(self) -> str:
        return self.chain.signs[self.index].text

    @cached_property
    def span(self) -> Span:
        together = self.left.source is self.right.source
        start = self.left.tokens if together else ()
        return span_of([*start, self.chain.signs[self.index], *self.right.tokens])

    @cached_property
    def nodes(self) -> list[Node]:
        return self.left.nodes + self.right.nodes

    @property
    def has_indices(self) -> bool:
        """Whether it is written in the index notation of tensors, whose sums are not read."""
        letters = [node for node in self.nodes if node.kind == "letter" and node.letter.base != "e"]
        raised = [node.upper.alone().letter.base for node in letters if node.upper]
        scripts = [script for node in letters for script in (node.letter.sub, node.letter.sup)]
        return sum(bool(_INDICES.fullmatch(script)) for script in (*scripts, *raised)) > 1

    def edited(self, side: int, span: Span, text: str) -> tuple[Node, Node]:
        """Both trees, with other text in a span of one side."""
        tree = (self.left, self.right)[side].edited(span, text).tree
        return (self.left.tree, tree) if side else (tree, self.right.tree)


@dataclass(frozen=True)
class Statements:
    """All that a document's formulas state."""

    chains: list[Chain] = field(default_factory=list)
    #: What cannot be split into claims, with the reason.
    unread: list[tuple[Span, ReadError]] = field(default_factory=list)

    @property
    def claims(self) -> list[Claim]:
        return [claim for chain in self.chains for claim in chain.claims]


def statements_of(document: Document, macros: str = "") -> Statements:
    found, end = Statements(), 0
    braced: list[Chain] = []
    for source in sources_of(document, macros):
        formula = source.formula
        gap, end = document.text[end : formula.start], formula.end
        try:
            parts = source.statements()
        except ReadError as error:
            if formula.display or formula.fault or _RELATION.search(source.latex):
                found.unread.append((formula[:2], error))
            continue
        for number, statement in enumerate(parts):
            if statement.tokens:
                sides = (Side(side, source, (number, n)) for n, side in enumerate(statement.sides))
                chain = Chain(tuple(sides), tuple(statement.signs), statement)
                _add(found, chain, gap if not number else None)
        braced += _braced(source)
    whole = map(_without_skipped_steps, found.chains)
    found.chains[:] = sorted((*whole, *braced), key=lambda chain: chain.formula.start)
    return found


def _without_skipped_steps(chain: Chain) -> Chain:
    """A = … = B says that A = B."""
    for n, side in enumerate(chain.sides[1:-1], 1):
        is_dots = [token.kind for token in side.tokens] == ["dots"]
        if is_dots and chain.signs[n - 1].text == "=":
            sides = chain.sides[:n] + chain.sides[n + 1 :]
            signs = chain.signs[: n - 1] + chain.signs[n:]
            return _without_skipped_steps(replace(chain, sides=sides, signs=signs))
    return chain


def _braced(source: Source) -> Iterator[Chain]:
    """What a brace says of a part is a claim too, in the manner of a remark in brackets."""
    for latex, value_first in brace_equations(source.latex)[:_MOST_BRACES]:
        part = replace(source, latex=latex, word_after="", is_cut_short=False)
        with suppress(ReadError):
            for statement in part.statements()[:1]:
                sides = tuple(Side(side, part, (0, n)) for n, side in enumerate(statement.sides))
                way = -1 if value_first else 1
                signs = tuple(statement.signs[::way])
                yield Chain(sides[::way], signs, replace(statement, joint="("))


def _add(found: Statements, chain: Chain, gap: str | None) -> None:
    """`gap` is the text since the formula before, if the chain starts its formula."""
    chains = found.chains
    previous = chains[-1] if chains else None
    is_open = not chain.sides[0].tokens or (previous and not previous.sides[-1].tokens)
    between = DELIMITERS.sub("", gap) if is_open and gap is not None else None
    if chain.signs and not chain.sides[0].tokens:
        if (n := _continued(chains, chain, between)) is not None:
            chains[n] = _extended(chains[n], chain.sides[1:], chain)
            return
        if chain.sides[-1].tokens and len(chain.signs) == 1 and chain.formula.display:
            span = span_of([*chain.signs, *chain.sides[-1].tokens])
            found.unread.append((span, ReadError("it has no left side", span, "undetermined")))
    elif previous and previous.signs and not previous.sides[-1].tokens and between == "":
        sides, signs = previous.sides[:-1] + chain.sides, previous.signs + chain.signs
        statement = _with_guesses(previous.statement, chain.statement)
        chains[-1] = replace(previous, sides=sides, signs=signs, statement=statement)
        return
    if previous and previous.formula == chain.formula and chain.joint == ",":
        if not previous.signs:
            chain = replace(chain, sharing=(*previous.sharing, previous.sides[0]))
        elif not chain.signs:
            chains[-1] = replace(previous, listed=True)
    if not chain.signs and chain.formula.display:
        error = chain.sides[0].parsed
        if isinstance(error, ReadError) and error.code != "unsupported":
            found.unread.append((chain.sides[0].span, error))
    chains.append(chain)


def _extended(chain: Chain, sides: tuple[Side, ...], more: Chain) -> Chain:
    kept = len(chain.sides) - (not chain.sides[-1].tokens)
    return replace(
        chain,
        sides=chain.sides[:kept] + sides,
        signs=chain.signs[: kept - 1] + more.signs,
        statement=_with_guesses(chain.statement, more.statement),
    )


def _with_guesses(statement: Statement, more: Statement) -> Statement:
    return replace(statement, guessed=tuple(dict.fromkeys(statement.guessed + more.guessed)))


def _continued(chains: list[Chain], chain: Chain, between: str | None) -> int | None:
    """Which chain a statement that starts with a relation goes on with."""
    if chain.signs[0].text not in EQUALITIES or not chains:
        return None
    if not chain.formula.display or (between == "" and not chains[-1].formula.display):
        return len(chains) - 1 if between == "" and chains[-1].sides[0].tokens else None
    for n in reversed(range(max(len(chains) - 4, 0), len(chains))):
        earlier = chains[n]
        is_remark = earlier.joint == "(" or (earlier.joint == "gap" and earlier.statement.lead)
        if earlier.formula.display and not is_remark:
            close = not earlier.sides[-1].tokens or len(between or "") < _LONGEST_REMARK
            return n if close and earlier.sides[0].tokens else None
    return None
