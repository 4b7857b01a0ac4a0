"""One side of a relation, from tidy tokens to the neutral tree."""

from __future__ import annotations

from emsym.latex import lexicon as lex
from emsym.latex.grammar.cases import Case, cases_of
from emsym.latex.grammar.scripts import is_second_power, is_tag, is_typed_degree, label_of
from emsym.latex.tokens import ReadError, Token
from emsym.latex.tree import LONE_BAR, Letter, Node, run_of

_CLOSER = {"(": ")", "[": "]", r"\{": r"\}", "⟨": "⟩", "|(": ")|", "⌊": "⌋", "⌈": "⌉", "{": "}"}
_ENDS_TERM = ("sign", "close", "relation", "punctuation", "end", "implies")
_LAYOUT = ("row", "column", "gap")
_WORDS = ("word", "prose")
_DEEPEST = 40


def parse_side(tokens: list[Token]) -> Node:
    """Raises ReadError unless every token finds its place."""
    for token in tokens:
        if token.kind == "refused":
            raise _unexpected(token)
    parser = _Parser(tokens)
    side = parser.sum()
    parser.finish()
    return side


class _Parser:
    def __init__(self, tokens: list[Token], depth: int = 0) -> None:
        self.tokens = tokens
        self.count = len(tokens)
        self.at = 0
        self.depth = depth
        self.in_bars = False

    def peek(self) -> Token | None:
        while self.at < self.count:
            token = self.tokens[self.at]
            if token.kind not in _LAYOUT:
                return token
            self.at += 1
        return None

    def take(self) -> Token:
        token = self.peek()
        if token is None:
            raise ReadError("the formula stops short", self.tokens[-1].span)
        self.at += 1
        return token

    def finish(self) -> None:
        if token := self.peek():
            raise _unexpected(token)

    def sum(self) -> Node:
        terms: list[Node] = []
        while True:
            sign, first = "+", self.peek()
            if first is None:
                raise ReadError("an expression is missing", _last_span(self.tokens))
            while (token := self.peek()) and token.kind == "sign":
                repeated = self.at > 0 and self.tokens[self.at - 1].kind in _LAYOUT
                self.take()
                # A sign that ends one row is often repeated at the start of the next.
                sign = token.text if repeated and sign in ("+", token.text) else _times(sign, token)
            items = self.conjugate_of(terms) if token and token.text == "c.c." else self.run()
            end = max([item.end for item in items])
            terms.append(Node("term", min(first.start, items[0].start), end, sign, items))
            if not ((token := self.peek()) and token.kind == "sign"):
                return Node("sum", terms[0].start, end, children=tuple(terms))

    def conjugate_of(self, terms: list[Node]) -> tuple[Node, ...]:
        """The c.c. that stands for the conjugate of all the terms before it."""
        token = self.take()
        if not terms:
            raise ReadError("nothing stands before this sign", token.span, "unsupported")
        before = Node("sum", terms[0].start, terms[-1].end, children=tuple(terms))
        group = Node("group", *before.span, "{", (before,))
        return (Node("conjugate", *token.span, children=(group,)),)

    def run(self) -> tuple[Node, ...]:
        items: list[Node] = []
        while token := self.peek():
            if token.kind == "sign" and items and items[-1].kind in ("product", "integral"):
                self.take()
                item = self.item()
                term = Node("term", token.start, item.end, token.text, (item,))
                negative = Node("sum", *term.span, children=(term,))
                items.append(Node("group", *term.span, "{", (negative,)))
            elif self.ends_term(token, items):
                break
            elif items and token.kind == "bar" and self.is_evaluation_bar():
                self.take()
                bar = Node("at", items[0].start, token.end, "", (run_of(items),), LONE_BAR)
                items = [self.scripts(bar)]
            elif token.kind == "product" and items and self.repeats(items[-1], token):
                self.take()
            else:
                items.append(self.item())
        if not items:
            token = self.peek()
            raise (
                _unexpected(token)
                if token
                else ReadError("it ends in a sign", self.tokens[-1].span)
            )
        return tuple(items)

    def repeats(self, last: Node, sign: Token) -> bool:
        """A sign that ends one row is often repeated at the start of the next."""
        return last.value == sign.text and self.tokens[self.at - 1].kind in _LAYOUT

    def ends_term(self, token: Token, items: list[Node]) -> bool:
        if token.kind != "bar":
            return token.kind in _ENDS_TERM
        return self.in_bars and bool(items) and items[-1].kind not in ("product", "function")

    def is_evaluation_bar(self) -> bool:
        return self.at + 1 < len(self.tokens) and self.tokens[self.at + 1].kind == "script"

    def item(self) -> Node:
        self.depth += 1
        token = self.take()
        if self.depth > _DEEPEST:
            raise ReadError("the formula is nested too deeply", token.span, "unsupported")
        node = self.scripts(self.atom(token).but(spaced=True) if token.spaced else self.atom(token))
        self.depth -= 1
        return node

    def atom(self, token: Token) -> Node:
        kind, text = token.kind, token.text
        if kind == "letter" or (kind == "word" and text.strip().replace("-", "").isalnum()):
            return Node("letter", *token.span, letter=Letter(text.strip(), token.marks))
        if kind in ("unit", "number"):
            return Node(kind, *token.span, text, letter=Letter("", token.marks))
        if kind in ("function", "operator", "product", "dots"):
            return Node(kind, *token.span, text)
        if text == "|.":
            group = self.group(token)
            return group.but(kind="at", value="")
        if kind in ("open", "bar"):
            return self.group(token)
        if kind == "begin":
            return self.table(token)
        if kind == "command" and text in ("frac", "sqrt"):
            parts = [self.braced() for _ in range(2)]
            parts = parts if parts[0] or text == "frac" else parts[1:]  # A root needs no index.
            children = tuple(self.nested(part, token) for part in parts)
            return Node(text, token.start, max(token.end, self.last_end()), children=children)
        if kind == "command" and text in lex.MARKS.values():
            child = self.nested(self.braced(), token)
            return Node("accent", token.start, self.last_end(), text, (child,))
        if kind == "command" and text in lex.INTEGRALS.values():
            return Node("integral", *token.span, text)
        if kind == "command" and text in ("nabla", "partial", "infty", "sum", "lim"):
            return Node("series" if text == "sum" else text, *token.span)
        raise _unexpected(token)

    def last_end(self) -> int:
        return self.tokens[self.at - 1].end

    def braced(self) -> list[Token]:
        start, depth = self.at, 0
        while self.at < len(self.tokens):
            text = self.tokens[self.at].text
            self.at += 1
            depth += (text == "{") - (text == "}")
            if depth == 0:
                return self.tokens[start + 1 : self.at - 1]
        raise ReadError("an argument is missing", self.tokens[-1].span)

    def nested(self, tokens: list[Token], owner: Token | Node) -> Node:
        if not tokens:
            raise ReadError("an argument is empty", owner.span)
        if len(tokens) == 1 and tokens[0].kind in ("letter", "number"):
            return self.lone(tokens[0])
        parser = _Parser(tokens, self.depth)
        node = parser.sum()
        parser.finish()
        return node

    def lone(self, token: Token) -> Node:
        """Most scripts and arguments are one letter or one number."""
        item = self.atom(token).but(spaced=True) if token.spaced else self.atom(token)
        term = Node("term", token.start, token.end, "+", (item,))
        return Node("sum", token.start, token.end, "", (term,))

    def entries(self) -> tuple[Node, ...]:
        """Expressions or relations, between commas."""
        entries = []
        while True:
            sides, signs = [self.sum()], []
            while (token := self.peek()) and token.kind == "relation":
                signs.append(self.take().text)
                sides.append(self.sum())
            span = sides[0].start, sides[-1].end
            entries.append(
                Node("relation", *span, " ".join(signs), tuple(sides)) if signs else sides[0]
            )
            if not ((token := self.peek()) and token.text in (",", ";")):
                return tuple(entries)
            self.take()

    def group(self, opener: Token) -> Node:
        outer = self.in_bars
        self.in_bars = opener.kind == "bar"
        doubled = self.in_bars and self.at < len(self.tokens) and self.tokens[self.at].kind == "bar"
        doubled = doubled and [t.kind for t in self.tokens[self.at :]].count("bar") >= 3
        self.at += doubled
        entries = self.entries()
        closer = self.peek()
        if closer is None:
            raise ReadError("this bracket is never closed", opener.span)
        bars = opener.text in ("|", "|(", "|.")
        if closer.text not in (("|", ")|") if bars else (_CLOSER[opener.text],)):
            if closer.kind == "close" and len(entries) == 2:
                raise ReadError("an interval is not a value", opener.span, "unsupported")
            raise _unexpected(closer)
        self.at += 1
        if doubled and (token := self.peek()) and token.kind == "bar":
            self.at += 1
        self.in_bars = outer
        return Node("group", opener.start, self.last_end(), "|" if bars else opener.text, entries)

    def table(self, begin: Token) -> Node:
        rows: list[list[list[Token]]] = [[[]]]
        depth = 0
        while self.at < len(self.tokens):
            token = self.tokens[self.at]
            self.at += 1
            depth += (token.kind == "begin") - (token.kind == "end")
            if depth < 0:
                break
            if depth == 0 and token.kind == "row":
                rows.append([[]])
            elif depth == 0 and token.kind == "column":
                rows[-1].append([])
            else:
                rows[-1][-1].append(token)
        rows = [row for row in rows if any(row)]
        if depth >= 0 or not rows:
            raise ReadError(f"the environment {begin.text} is empty or never ends", begin.span)
        span = begin.start, self.last_end()
        if begin.text in lex.CASES:
            cases = tuple(self.case(case, begin) for case in cases_of(rows, begin))
            return Node("cases", *span, children=cases)
        if not all(cell for row in rows for cell in row):
            raise ReadError("a matrix with empty cells is not supported", span, "unsupported")
        cells = (tuple(self.nested(cell, begin) for cell in row) for row in rows)
        return Node("matrix", *span, begin.text, tuple(Node("row", *span, "", c) for c in cells))

    def case(self, case: Case, begin: Token) -> Node:
        parser = _Parser(case.conditions, self.depth)
        conditions = parser.entries() if case.conditions else ()
        parser.finish()
        return Node("row", *begin.span, children=(self.nested(case.value, begin), *conditions))

    def scripts(self, node: Node) -> Node:
        if self.at >= self.count or self.tokens[self.at].text not in ("_", "^", "prime", "!"):
            return node
        lower: list[Token] = []
        upper: list[Token] = []
        primes, end = 0, node.end
        written: list[tuple[bool, tuple[Token, ...]]] = []
        while self.at < len(self.tokens):
            token = self.tokens[self.at]
            if token.kind == "script" and node.kind != "product":
                self.at += 1
                script = self.braced()
                if token.text == "_":
                    lower += script
                elif node.kind == "letter" and is_second_power(upper, script):
                    self.at -= len(script) + 3  # {x^2}^3
                    node = self.scripted(
                        node.but(scripts=tuple(written)), lower, upper, primes, end
                    )
                    return self.scripts(self.wrapped(node))
                else:
                    upper += script
                written.append((token.text == "^", tuple(script)))
            elif token.text == "prime" and token.kind == "command":
                self.at += 1
                primes += 1
            else:
                break
            end = max(end, self.last_end())
        node = self.scripted(node.but(scripts=tuple(written)), lower, upper, primes, end)
        if self.at < len(self.tokens) and self.tokens[self.at].text == "!":
            self.at += 1
            double = self.at < len(self.tokens) and self.tokens[self.at].text == "!"
            self.at += double
            if self.at < len(self.tokens) or not (node.kind == "unit" or node.spaced):
                return Node("factorial", node.start, self.last_end(), "!!" * double, (node,))
        return node

    def wrapped(self, node: Node) -> Node:
        return Node("group", *node.span, "{", (run_of([node]),))

    def scripted(
        self, node: Node, lower: list[Token], upper: list[Token], primes: int, end: int
    ) -> Node:
        if not (lower or upper or primes):
            return node
        if node.kind in ("integral", "series", "at", "group") and lower:
            signs = [n for n, token in enumerate(upper) if token.text == "="]
            upper = upper[signs[-1] + 1 :] if signs else upper  # the limit x = L
        conjugated, adjoint = False, "†" * any(token.text == "dagger" for token in upper)
        while upper and upper[0].text in ("prime", "*", "dagger"):
            primes += upper[0].text == "prime"
            conjugated ^= upper[0].text != "prime"
            upper = upper[1:]
        if len(upper) > 1 and upper[-1].text == "*":
            conjugated, upper = not conjugated, upper[:-1]
        node = node.but(end=end, lower=self.lenient(lower) if lower else None)
        above = label_of(upper) if upper else ""
        if above in ("circ", "°", "degree") or is_typed_degree(node, above):
            return self.wrapped_with(node, Node("unit", upper[0].start, end, "°"))
        matrix = node.kind in ("group", "matrix") or (node.letter.marks and not lower)
        if above == "top" or (above == "T" and matrix and not lower):
            plain = self.scripted(node.but(scripts=()), lower, [], primes, end)
            node = Node("transpose", *node.span, children=(plain,), spaced=node.spaced)
            return Node("conjugate", *node.span, children=(node,)) if conjugated else node
        if node.kind == "letter":
            sub = node.lower.value if node.lower else ""
            sub = "0" if sub == "circ" else sub
            letter = node.letter._replace(sub=sub, primes=primes)
            if is_tag(letter, upper):
                letter, upper = letter._replace(sup=above), []
            node = node.but(letter=letter)
        elif node.kind in ("nabla", "operator"):
            node = node.but(letter=Letter("", primes=primes))
        elif primes:
            raise ReadError("a prime on this has no sure meaning", node.span, "unsupported")
        if conjugated:
            node = Node("conjugate", *node.span, adjoint, (node,), spaced=node.spaced)
        if upper and upper[-1].kind == "sign" and node.kind == "number":
            if len(upper) > 1 or upper[0].text not in "+-":
                raise ReadError("this sign has no sure meaning", upper[-1].span, "unsupported")
            return node.but(letter=Letter("", sup=upper[0].text))  # 0^+ in a limit
        return node.but(upper=self.nested(upper, node)) if upper else node

    def wrapped_with(self, node: Node, unit: Node) -> Node:
        return Node("group", *node.span, "{", (run_of([node, unit]),), spaced=node.spaced)

    def lenient(self, tokens: list[Token]) -> Node:
        """A subscript, which may be maths or only a name."""
        span = tokens[0].start, tokens[-1].end
        if len(tokens) == 1 and tokens[0].kind in ("letter", "number"):
            return Node("subscript", *span, label_of(tokens), (self.lone(tokens[0]),))
        commas = [
            t._replace(kind="punctuation", text=",") if t.kind == "row" else t for t in tokens
        ]
        try:
            parser = _Parser(commas, self.depth)
            entries = parser.entries()
            parser.finish()
        except ReadError:
            entries = ()
        return Node("subscript", *span, label_of(tokens), entries)


def _times(sign: str, token: Token) -> str:
    if "+" in (sign, token.text):
        return token.text if sign == "+" else sign
    if sign == token.text:
        return "+"
    return (
        {"±": "∓", "∓": "±"}[sign if token.text == "-" else token.text]
        if "-" in (sign, token.text)
        else "-"
    )


def _last_span(tokens: list[Token]) -> tuple[int, int]:
    return tokens[-1].span if tokens else (0, 0)


def _unexpected(token: Token) -> ReadError:
    if token.kind == "unknown" and token.text.startswith("\\"):
        return ReadError(f"the command {token.text} is not known", token.span, "unknown-command")
    if token.kind == "unknown" and "function" in token.marks:
        return ReadError(f"the function {token.text} is not known", token.span, "unknown-command")
    if token.kind == "refused":
        return ReadError(token.text, token.span, "unsupported")
    if token.kind == "general":
        return ReadError(f"{token.text} is outside the grammar", token.span, "unsupported")
    if token.text in ("Box", "square"):
        return ReadError("the wave operator is not supported", token.span, "unsupported")
    if token.kind in _WORDS:
        return ReadError("words stand in place of a value", token.span, "unsupported")
    if token.kind == "close":
        return ReadError("this bracket closes nothing", token.span)
    return ReadError(f"{token.text.strip()} cannot stand here", token.span)
