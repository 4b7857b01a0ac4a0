"""A document as claims: each neighbouring pair of a chain, with the prose that introduces it."""

from __future__ import annotations

import re
from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from emsym.checker.findings import Patch
from emsym.checker.knowledge import plain, says, table, words
from emsym.documents import Document, Formula
from emsym.latex.grammar import parse_side
from emsym.latex.macros import Macro, definitions
from emsym.latex.statements import Statement, span_of, statements
from emsym.latex.tokens import ReadError, Span, Token
from emsym.latex.tree import Node
from emsym.latex.units import factors, typed_unit

_LONGEST_FORMULA = 20_000
_FEW_SENTENCES = 250
_SENTENCE_END = re.compile(
    r"(?<!\b[A-Za-z])(?<!\bEq)[.!?。](?:\s|$)|\n\s*(?:[-*•]|\d+\.|\\item|#+)\s"
)
_PROSE_UNIT = re.compile(
    r"[$`)\\]*(?: {0,2}\n? {0,4}|\s|~|\\,|&nbsp;)([A-Za-zµμΩ°%][\w/µμΩ²³^·-]*)(?![\w'(])"
)
_NOT_UNITS = frozenset({"A", "as", "am", "bar", "min", "ms.", "As", "Am", "Pa", "mil"})
_RELATION = re.compile(r"=|\\approx|\\simeq")
EQUALITIES = ("=", ":=", "≈", "~")


@dataclass(eq=False)
class Side:
    tokens: list[Token]
    formula: Formula
    #: Which statement of the formula it is in, and which side of that.
    address: tuple[int, int]

    @cached_property
    def parsed(self) -> Node | ReadError:
        try:
            return parse_side(self.tokens)
        except ReadError as error:
            return error

    @property
    def tree(self) -> Node:
        if isinstance(self.parsed, ReadError):
            raise self.parsed
        return self.parsed

    @property
    def span(self) -> Span:
        return span_of(self.tokens)

    @cached_property
    def nodes(self) -> list[Node]:
        return [] if isinstance(self.parsed, ReadError) else list(self.parsed.walk())

    @cached_property
    def is_figure(self) -> bool:
        """Whether it is a result: a number, perhaps complex or with π, and then its one unit."""
        items = (
            [item for term in self.nodes[0].children for item in term.children]
            if self.nodes
            else []
        )
        units = [node for node in self.nodes if node.kind == "unit" and node.value != "°"]
        named = {node.letter.base for node in self.nodes if node.kind == "letter"}
        numbers = [n for n in items if n.kind == "number" and not n.is_power_of_ten]
        worked = any(node.kind in ("frac", "function", "sqrt") for node in items)
        return (
            bool(units)
            and units == items[-1:]
            and named <= {r"\pi", "j", "i", "e"}
            and len(numbers) <= len(self.nodes[0].children)
            and not worked
        )


@dataclass(eq=False)
class Chain:
    """A statement in its place. Later formulas that start with a relation join it."""

    sides: list[Side]
    signs: list[Token]
    formula: Formula
    joint: str
    #: The words since the statement before, and those of its whole sentence so far.
    lead: str
    sentence: str
    #: The words after it, up to the next formula or the end of the sentence.
    after: str
    #: These count through the document: headings, sentences, and displayed formulas.
    section: int
    passage: int
    block: int
    #: Whether more values follow after a comma, as in n = 1, 2, 3.
    listed: bool = False
    #: The bare letters before it that share its relation, as in a, b > 0.
    sharing: list[Side] = field(default_factory=list)

    def leads_with(self, cue: str) -> bool:
        """Whether one of the last few words before the statement is that cue."""
        clause = re.split(r"[,;.]\s*(?=\S)", plain(self.lead).rstrip(" ,:(;"))[-1]
        return bool(words(table("cues")[cue]).search(" ".join(clause.split()[-4:])))


@dataclass(eq=False)
class Claim:
    chain: Chain
    index: int
    left: Side
    right: Side

    @property
    def sign(self) -> str:
        return self.chain.signs[self.index].text

    @property
    def span(self) -> Span:
        sign = self.chain.signs[self.index]
        together = self.left.formula == self.right.formula
        return span_of([*(self.left.tokens if together else ()), sign, *self.right.tokens])

    @cached_property
    def nodes(self) -> list[Node]:
        return self.left.nodes + self.right.nodes


class Reading:
    """All that a document's formulas state."""

    def __init__(self, document: Document, macros: str = "") -> None:
        self.document = document
        self._own = list(definitions(document.definitions))
        self._macros = {name: macro for _, name, macro in reversed(self._own)}
        for source in (macros, *document.preambles):
            self._macros |= {name: macro for _, name, macro in definitions(source)}
        self.chains: list[Chain] = []
        #: What cannot be split into claims, with the reason.
        self.unread: list[tuple[Span, ReadError]] = []
        self._passage = self._block = 0
        self._sentence = ""
        ends = [0, *(formula.end for formula in document.formulas)]
        starts = [*(formula.start for formula in document.formulas), len(document.text)]
        gaps = [document.prose[end:start] for end, start in zip(ends, starts, strict=True)]
        for formula, (before, after) in zip(document.formulas, pairwise(gaps), strict=True):
            self._read(formula, before, after)
        self.claims = [
            Claim(chain, index, left, right)
            for chain in self.chains
            for index, (left, right) in enumerate(pairwise(chain.sides))
            if left.tokens and right.tokens
        ]

        self._following = dict(pairwise(self.chains))
        self._links: dict[Chain, list[Claim]] = {chain: [] for chain in self.chains}
        for claim in self.claims:
            self._links[claim.chain].append(claim)

    def after(self, chain: Chain) -> Chain | None:
        return self._following.get(chain)

    def claims_of(self, chain: Chain) -> list[Claim]:
        return self._links[chain]

    def prose_of(self, section: int) -> str:
        edges = [
            0,
            *(heading.offset for heading in self.document.headings),
            len(self.document.text),
        ]
        return self.document.prose[edges[section] : edges[section + 1]]

    def prose_before(self, claim: Claim) -> str:
        """The last two or three sentences."""
        start = claim.chain.formula.start
        return self.document.prose[max(start - _FEW_SENTENCES, 0) : start]

    def glosses(self, number: int) -> list[Chain]:
        """The statements that explain the formula which starts with that chain."""
        first = self.chains[number]
        found: list[Chain] = []
        for chain in self.chains[number + 1 : number + 12]:
            same = chain.formula == first.formula
            explains = chain.leads_with("gloss") and len(plain(chain.lead).split()) <= 5
            if same:
                bounds = bool(chain.signs) and chain.signs[0].text not in EQUALITIES
                if explains or chain.joint == "(" or bounds or (found and chain.joint == ","):
                    found.append(chain)
            elif (
                chain.section != first.section
                or chain.passage > first.passage + first.formula.display
            ):
                break
            elif (
                explains
                and not re.match(
                    r"[\W\d]*(?:If|For|When|Se|Per|Si|Pour|Para|F.r|With|Mit|Con)\b", chain.lead
                )
            ) or (found and len(plain(chain.lead)) < 40 and not chain.formula.display):
                found.append(chain)
            else:
                break
        return found

    def balanced(self, span: Span) -> Span:
        """The span, with the closing braces that its tokens leave outside."""
        text, (start, end) = self.document.text, span
        while text.count("{", start, end) > text.count("}", start, end) and text[end : end + 1] in (
            "}",
            " ",
        ):
            end += 1
        return start, end

    def macros_at(self, offset: int) -> dict[str, Macro]:
        return self._macros | {name: macro for at, name, macro in self._own if at < offset}

    def section_at(self, offset: int) -> int:
        return bisect_right(self.document.headings, offset, key=lambda heading: heading.offset)

    def _statements(self, formula: Formula, latex: str) -> list[Statement]:
        if formula.fault:
            raise ReadError(formula.fault, formula[:2])
        if len(latex) > _LONGEST_FORMULA:
            raise ReadError("the formula is too long", formula[:2], "unsupported")
        found = statements(latex, self.macros_at(formula.start), formula.start)
        last = found[-1].sides[-1] if found else []
        unit = _PROSE_UNIT.match(self.document.text, formula.end)
        if (
            unit
            and _is_figure(last)
            and (unit[1] not in _NOT_UNITS or _is_ampere(found[-1], unit[1]))
        ):
            name = typed_unit(unit[1])
            if factors(name):
                last.append(Token(name, last[-1].end, last[-1].end, "unit"))
        return found

    def edited(self, side: Side, patch: Patch) -> Node:
        """The side as it reads once the patch is made."""
        formula, text = side.formula, self.document.text
        latex = text[formula.start : patch.span[0]] + patch.text + text[patch.span[1] : formula.end]
        found = self._statements(formula, latex)
        statement, index = side.address
        if statement >= len(found) or index >= len(found[statement].sides):
            raise ReadError("the edit changes the statement", patch.span)
        return parse_side(found[statement].sides[index])

    def _read(self, formula: Formula, before: str, after: str) -> None:
        latex = self.document.text[formula.start : formula.end]
        self._block += formula.display
        *finished, lead = _SENTENCE_END.split(before)
        follows_display = bool(self.chains) and self.chains[-1].formula.display
        if finished and not plain(lead).strip(":`") and formula.display:
            lead = finished[-1]  # a sentence that ends before the formula that it introduces
        if finished or (follows_display and re.match(r"[\W\d]*[A-Z]", before)):
            self._passage += 1
            self._sentence = ""
        self._sentence = f"{self._sentence[-400:]} {lead[-400:]}"
        try:
            found = self._statements(formula, latex)
        except ReadError as error:
            if formula.display or formula.fault or _RELATION.search(latex):
                self.unread.append((formula[:2], error))
            return
        following = _SENTENCE_END.split(after)[0][:200]
        for number, statement in enumerate(found):
            self._sentence += statement.lead
            if not statement.tokens:
                continue
            sides = [Side(tokens, formula, (number, n)) for n, tokens in enumerate(statement.sides)]
            introduction = (
                lead[-400:] if number == 0 or not statement.lead else ""
            ) + statement.lead
            section = self.section_at(formula.start)
            counts = section, self._passage, self._block
            prose = introduction, self._sentence, following
            chain = Chain(sides, statement.signs, formula, statement.joint, *prose, *counts)
            self._add(chain, plain(before))

    def _add(self, chain: Chain, between: str) -> None:
        previous = self.chains[-1] if self.chains else None
        if chain.signs and not chain.sides[0].tokens:
            earlier = self._continued(chain, between)
            if earlier is not None:
                if not earlier.sides[-1].tokens:
                    earlier.sides.pop()
                    earlier.signs.pop()
                earlier.sides += chain.sides[1:]
                earlier.signs += chain.signs
                return
            if chain.formula.display and chain.sides[-1].tokens and len(chain.signs) == 1:
                span = span_of([*chain.signs, *chain.sides[-1].tokens])
                self.unread.append((span, ReadError("it has no left side", span, "undetermined")))
        elif previous and previous.signs and not previous.sides[-1].tokens and not between:
            previous.sides[-1:] = chain.sides
            previous.signs += chain.signs
            return
        if previous and previous.formula == chain.formula and chain.joint == ",":
            previous.listed = bool(previous.signs) and not chain.signs
            if not previous.signs:
                chain.sharing = [*previous.sharing, previous.sides[0]]
        if not chain.signs and chain.formula.display:
            error = chain.sides[0].parsed
            if isinstance(error, ReadError) and error.code != "unsupported":
                self.unread.append((chain.sides[0].span, error))
        self.chains.append(chain)

    def _continued(self, chain: Chain, between: str) -> Chain | None:
        """The chain that a formula which starts with a relation goes on with."""
        if chain.signs[0].text not in EQUALITIES or not chain.formula.display:
            return None
        for earlier in reversed(self.chains[-4:]):
            dangling = not earlier.sides[-1].tokens
            if earlier.formula.display and earlier.section == chain.section:
                is_aside = earlier.joint in ("(", "gap") and says("gloss", earlier.lead)
                if not is_aside:
                    return earlier if dangling or len(between) < 60 else None
        return None


def _is_ampere(statement: Statement, word: str) -> bool:
    """After the value of a current, A is no article."""
    return word == "A" and any(token.text in ("I", "i") for token in statement.sides[0][:1])


def _is_figure(side: list[Token]) -> bool:
    numeric = all(t.kind not in ("letter", "unit", "word") or t.text == r"\pi" for t in side)
    return numeric and any(token.kind == "number" for token in side)
