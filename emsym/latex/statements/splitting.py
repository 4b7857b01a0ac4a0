"""A formula as statements: chains of sides and relations, without labels and connecting words."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise

from emsym.latex.macros import Expander, Macro
from emsym.latex.statements.asides import without_asides, without_operations
from emsym.latex.statements.connectives import with_connectives
from emsym.latex.statements.labels import labels_of, without_labels
from emsym.latex.statements.layouts import with_columns, without_layouts
from emsym.latex.tidying.plain_tex import as_latex
from emsym.latex.tidying.spellings import respelled
from emsym.latex.tidying.tidy import tidy
from emsym.latex.tidying.unit_tokens import with_units
from emsym.latex.tokens import ReadError, Span, Token, tokenize

_LAYOUT = ("row", "column", "gap")
_BINDS = ("relation", "sign", "product")
_STOPS = ("row", "gap", "implies", "punctuation", "prose")
_SHORT_BRACKET = 12


@dataclass
class Statement:
    """`sides[0] signs[0] sides[1] …`. An empty first side continues the formula before."""

    sides: list[list[Token]] = field(default_factory=lambda: [[]])
    signs: list[Token] = field(default_factory=list)
    #: What parts it from the statement before: "", ",", ";", "⇒", "(", "gap" or "row".
    joint: str = ""
    #: The words that stand before it within the formula.
    lead: str = ""
    #: Its names, from `\label{…}`, `\tag{…}` or a typed "(8.1.3)", without the brackets.
    labels: tuple[str, ...] = ()
    #: The macros in it that are defined nowhere, and whose meaning was guessed from their names.
    guessed: tuple[str, ...] = ()

    @property
    def tokens(self) -> list[Token]:
        return [token for side in self.sides for token in side] + self.signs

    @property
    def span(self) -> Span:
        return span_of(self.tokens)


def span_of(tokens: list[Token]) -> Span:
    return min(token.start for token in tokens), max(token.end for token in tokens)


def statements(
    latex: str, macros: Mapping[str, Macro] | None = None, offset: int = 0
) -> list[Statement]:
    """Raises ReadError only if the braces or a macro are at fault."""
    expander = Expander(macros or {})
    try:
        raw, labels = without_labels(expander.expand(tokenize(latex, offset)))
        tidied = with_units(with_columns(tidy(respelled(as_latex(raw)))))
    except RecursionError:
        raise ReadError(
            "the formula is nested too deeply", (offset, offset + len(latex)), "unsupported"
        ) from None
    tokens, typed = without_asides(with_connectives(without_operations(without_layouts(tidied))))
    found = _Splitter(tokens).run()
    if labels or typed or expander.guessed:
        filled = [statement for statement in found if statement.tokens]
        spans = [statement.span for statement in filled]
        names = labels_of(spans, labels, typed, tidied)
        for statement, (start, end), own in zip(filled, spans, names, strict=True):
            statement.labels = own
            calls = (call for call in expander.guessed if start <= call.end and call.start <= end)
            statement.guessed = tuple(dict.fromkeys(call.text for call in calls))
    return found


def _short_brackets(tokens: list[Token]) -> set[int]:
    """Where the brackets of the likes of E(r < a) stand, which match whatever else does not."""
    found, start = set(), None
    for n, token in enumerate(tokens):
        if token.text == "(" or token.kind in _LAYOUT:
            start = n if token.text == "(" else None
        elif token.text == ")" and start is not None:
            found |= {start, n} if n - start <= _SHORT_BRACKET else set()
            start = None
    return found


class _Splitter:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.done = [Statement()]
        kinds = [token.kind for token in tokens]
        self.balanced = kinds.count("open") == kinds.count("close")
        self.depths = self.measure()
        #: Whether some row has left its right side blank.
        self.blanks = False

    def measure(self) -> list[int]:
        """How deep each token stands. If brackets do not match, relations still part the sides."""
        depths, depth = [], 0
        paired = () if self.balanced else _short_brackets(self.tokens)
        for n, token in enumerate(self.tokens):
            counts = self.balanced or n in paired
            counts = counts or token.text in "{}" or token.kind in ("begin", "end")
            if counts and token.kind in ("close", "end"):
                depth = max(depth - 1, 0)
                depths.append(depth + 1)
                continue
            depth += counts and token.kind in ("open", "begin")
            depths.append(depth)
        return depths

    @property
    def current(self) -> Statement:
        return self.done[-1]

    def start(self, joint: str, words: str = "") -> None:
        if self.current.tokens:
            self.done.append(Statement(joint=joint))
        elif joint in ("⇒", "(") or self.current.joint in ("", "gap"):
            self.current.joint = joint if len(self.done) > 1 or joint in ("⇒", "(") else ""
        self.current.lead += words

    def run(self) -> list[Statement]:
        for n, token in enumerate(self.tokens):
            if self.depths[n]:
                self.current.sides[-1].append(token)
            elif token.kind == "row" and self.is_left_blank(n):
                self.blanks = True
                del self.current.signs[-1], self.current.sides[-1]
                self.start("row")
            elif token.kind in _LAYOUT:
                if self.parts_statements(n):
                    self.start("row" if token.kind == "row" else "gap")
                elif self.current.sides[-1]:
                    self.current.sides[-1].append(token)
            elif token.kind == "implies" or (token.text == "→" and self.is_therefore(n)):
                self.start("⇒")
            elif token.kind == "relation":
                self.relate(token)
            elif token.kind == "prose":
                if not self.continues_after(n):
                    self.start("gap", f" {token.text} ")
            elif token.kind in ("punctuation", "aside"):
                if not self.continues_after(n):
                    self.start("(" if token.kind == "aside" else "," if token.text == "," else ";")
            else:
                self.current.sides[-1].append(token)
        if self.blanks and self.current.signs and not self.current.sides[-1]:
            del self.current.signs[-1], self.current.sides[-1]
        for statement in self.done:
            statement.sides = [_trimmed(side) for side in statement.sides]
        return [statement for statement in self.done if statement.tokens or statement.lead]

    def relate(self, sign: Token) -> None:
        statement = self.current
        if statement.signs and not statement.sides[-1]:
            statement.signs[-1] = sign  # it ended one row and starts the next
        else:
            statement.signs.append(sign)
            statement.sides.append([])

    def is_left_blank(self, n: int) -> bool:
        r"""In `a &= \\ b &= c`, b starts a statement of its own."""
        sign = self.current.signs[-1] if self.current.signs else None
        if sign is None or self.current.sides[-1] or len(self.current.signs) > 1:
            return False
        ahead = self.following(n)
        aligned = any(a.kind == "column" and b.kind == "relation" for a, b in pairwise(ahead))
        blank = bool(ahead) and ahead[-1].kind == "relation" and ahead[0].kind != "relation"
        return (aligned and self.tokens[n + 1].kind != "column") or (blank and self.blanks)

    def following(self, n: int) -> list[Token]:
        """The outer tokens after the n-th, up to the next place where a statement may end."""
        found: list[Token] = []
        for k in range(n + 1, len(self.tokens)):
            token, depth = self.tokens[k], self.depths[k]
            if not found and token.kind in _LAYOUT:
                continue
            if depth == 0 and token.kind in _STOPS:
                break
            if depth == 0 or not found:
                found.append(token)
        return found

    def continues_after(self, n: int) -> bool:
        """A remark at the end of a row does not end a chain that the next row continues."""
        rest = self.tokens[n + 1 :]
        ahead = next((k for k, t in enumerate(rest) if t.kind not in (*_LAYOUT, "prose")), None)
        if ahead is None or rest[ahead].text not in ("=", "≈") or not self.current.signs:
            return False
        return any(token.kind == "row" for token in rest[:ahead])

    def is_therefore(self, n: int) -> bool:
        later = any(t.kind == "relation" and t.text != "→" for t in self.following(n))
        earlier = any(sign.text != "→" for sign in self.current.signs)
        return (earlier and later) or not self.current.tokens or not self.following(n)

    def parts_statements(self, n: int) -> bool:
        side = _trimmed(self.current.sides[-1])
        ahead = self.following(n)
        if not side or not ahead or side[-1].kind in _BINDS or ahead[0].kind == "unit":
            return False
        if ahead[0].kind == "relation":
            return False
        related = any(token.kind == "relation" for token in ahead)
        if ahead[0].kind == "product":
            return len(ahead) == 1 and ahead[0].text == "*"
        if ahead[0].kind == "sign":
            # "a = b \\ & + c = d" goes on, and "a &= b \\ -c &= d" starts anew.
            after = self.tokens[n + 1 : self.tokens.index(ahead[0], n)]
            indented = any(t.kind != "row" for t in after) or self.tokens[n].kind != "row"
            fresh = ahead[0].text != "+" and (not indented or self.tokens[n].kind == "gap")
            return related and bool(self.current.signs) and fresh
        if self.tokens[n].kind == "column":
            return related and bool(self.current.signs)
        continued = self.tokens[n].kind == "row" and self.tokens[n + 1].kind == "column"
        continued &= not self.is_flush_left(n, ahead[0])
        return related or not (continued or self.after_indent(n))

    def is_flush_left(self, n: int, first: Token) -> bool:
        """If every row starts with &, a row that starts with a letter goes on with nothing."""
        own = self.current.sides[0][:1]
        if not own or first.kind != "letter" or self.tokens[n + 2 : n + 3] != [first]:
            return False
        return self.tokens[self.tokens.index(own[0]) - 1].kind == "column"

    def after_indent(self, n: int) -> bool:
        return n > 0 and self.tokens[n].kind == "gap" and self.tokens[n - 1].kind == "column"


def _trimmed(side: list[Token]) -> list[Token]:
    end = len(side)
    while end and side[end - 1].kind in _LAYOUT:
        end -= 1
    return side[:end]
