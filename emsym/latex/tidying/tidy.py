"""Raw tokens to meaningful ones: decoration goes, fonts become marks, arguments get braces.

The kinds that come out are number, letter, word, unit, function, operator, relation, implies,
sign, product, open, close, bar, script, command, general, dots, begin, end, row, column, gap,
punctuation, unknown and refused.
"""

from __future__ import annotations

import re
from string import ascii_letters, digits

from emsym.latex import lexicon as lex
from emsym.latex.tidying import siunitx, stacking, texts
from emsym.latex.tidying.italic_words import italic_word
from emsym.latex.tidying.marks import marked, outside_brackets, outside_scripts, stretched
from emsym.latex.tidying.numerals import read_numeral
from emsym.latex.tidying.plain_tex import space_of
from emsym.latex.tidying.spellings import CONJUGATE_TERMS
from emsym.latex.tokens import (
    NO_MARKS,
    ReadError,
    Stream,
    Token,
    new_token,
    refusal,
    spelled,
    wrapped,
)
from emsym.latex.units import SIUNITX_COMMANDS, siunitx_text

_SIMPLE = (
    ("relation", lex.RELATIONS),
    ("sign", lex.SIGNS),
    ("product", lex.PRODUCTS),
    ("open", lex.OPENERS),
    ("close", lex.CLOSERS),
    ("letter", lex.LETTERS),
    ("command", lex.INTEGRALS | lex.OTHER_SYMBOLS),
    ("bar", dict.fromkeys(lex.BARS, "|")),
    ("implies", dict.fromkeys(lex.IMPLICATIONS, "⇒")),
    ("gap", dict.fromkeys(lex.GAPS, " ")),
    ("dots", dict.fromkeys(lex.DOTS, "…")),
    ("command", {name: name[1:] for name in lex.SYMBOLS} | {"'": "prime", "!": "!"}),
    ("command", {CONJUGATE_TERMS: "c.c."}),
    ("gap", dict.fromkeys(lex.ASIDES, " ")),
    ("general", {name: name for name in lex.GENERAL}),
    ("punctuation", {mark: mark for mark in ",;.:?"}),
    ("column", {"&": "&"}),
    ("word", {r"\forall": "for all", r"\exists": "there is", r"\lor": " or ", r"\vee": " or "}),
    ("word", {r"\&": " and ", r"\mho": "mho"}),
    ("function", {f"\\{spelling}": name for spelling, name in lex.FUNCTIONS.items()}),
)
_KINDS = {text: (kind, name) for kind, table in _SIMPLE for text, name in table.items()}
_PAIRS = {(":", "="): ":=", ("=", ":"): ":=", ("<", "<"): "≪", (">", ">"): "≫"}
_PAIRS |= {("<", "="): "≤", (">", "="): "≥"}
_OPERAND_ENDS = ("number", "letter", "close", "unit")
_UPRIGHT = frozenset({"upright"})

_SIDED_BARS = (r"\lvert", r"\rvert", r"\lVert", r"\rVert")
_TEN = re.compile(r" ?10 ?\^")
# TeX prints x^-1 and 10^12 with only their first character raised.
_UNBRACED = {False: re.compile(r"-\d"), True: re.compile(r"[-\d]\d")}
_LEFT_SIDE = re.compile(
    r" ?(?:\\(?:vec|hat|mathbf) ?)?\{?(?:[A-Za-z]|\\(?!text|math|Omega)[A-Za-z]+)\}?'*"
    r"(?:_(?:\w|\{[^{}]*\}))?(?:\([^()]*\))? ?[=<>]"
)
_ENDS_MEAN = {",", ";", "&", "\\\\", r"\land", r"\lor", *lex.RELATIONS, *lex.GAPS, *lex.TEXT}
_ENDS_MEAN |= lex.IMPLICATIONS
_NUMBERED = frozenset(ascii_letters) - set("deijx")
_WEDGES = (r"\wedge", r"\land")
#: What has one kind, whatever follows it.
_PLAIN = {text: kind for text, kind in _KINDS.items() if text not in (*":=<>.", *_WEDGES)}
_PLAIN = {text: kind for text, kind in _PLAIN.items() if not text.endswith("binom")}
#: What an argument of one token is.
_LONE = {text: kind for text, kind in _PLAIN.items() if kind[0] == "letter"}
_LONE |= {c: ("letter", c) for c in ascii_letters} | {c: ("number", c) for c in digits}
_TAKES = dict.fromkeys((*lex.MARKS, *lex.UPRIGHT, *lex.TEXT), 1) | dict.fromkeys(lex.FRACTIONS, 2)


def tidy(tokens: list[Token]) -> list[Token]:
    """Give each token its kind. Macros must be expanded first."""
    return _Tidier(tokens).run()


class _Tidier:
    def __init__(self, tokens: list[Token], *, upright: bool = False, label: bool = False) -> None:
        self.stream = Stream(tokens)
        self.out: list[Token] = []
        self.upright = upright
        self.label = label
        self.spaced = False
        self.lefts: list[tuple[str, int, Token]] = []

    def run(self) -> list[Token]:
        stream, out = self.stream, self.out
        while stream:
            token = stream.take()
            stream.end = token.end
            if token.text in _PLAIN:
                self.emit(*_PLAIN[token.text], token)
            elif token.text != " ":
                self.step(token)
            if out and out[-1].kind == "function" and not self.upright:
                self.function_argument()
        return self.out

    def emit(self, kind: str, text: str, first: Token, marks: frozenset[str] = frozenset()) -> None:
        end = max(first.end, self.stream.end)
        self.out.append(new_token((text, first.start, end, kind, marks, self.spaced)))
        self.spaced = False

    def extend(self, tokens: list[Token]) -> None:
        if tokens:
            self.out += [tokens[0]._replace(spaced=True), *tokens[1:]] if self.spaced else tokens
            self.spaced = False

    def inner(
        self, tokens: list[Token], *, upright: bool | None = None, label: bool | None = None
    ) -> list[Token]:
        upright = self.upright if upright is None else upright
        if len(tokens) == 1 and not upright and (kind := _LONE.get(tokens[0].text)):
            return [new_token((kind[1], tokens[0].start, tokens[0].end, kind[0], NO_MARKS, False))]
        return _Tidier(tokens, upright=upright, label=self.label if label is None else label).run()

    def argument(self) -> list[Token]:
        r"""One argument. In `x_\mathrm{a}` and `\hat\vec r` the command brings its own along."""
        name = self.stream.peek()
        tokens = self.stream.argument()
        for _ in range(_TAKES.get(name, 0)):
            inside = self.argument()
            edge = (self.stream.end - 1, self.stream.end)
            tokens += [Token("{", *tokens[0].span), *inside, Token("}", *edge)]
        return tokens

    def braced(self, tokens: list[Token], *, label: bool | None = None) -> None:
        end = self.stream.end
        start = tokens[0].start if tokens else end
        self.out.append(new_token(("{", start, start, "open", NO_MARKS, False)))
        self.out += self.inner(tokens, label=label)
        self.out.append(new_token(("}", end, end, "close", NO_MARKS, False)))

    def step(self, token: Token) -> None:
        text, stream = token.text, self.stream
        stream.end = token.end
        if text == " " or text in lex.IGNORED:
            return
        if text in lex.THIN_SPACES:
            if self.spaced and self.precedes_statement():
                self.emit("gap", " ", token)
            self.spaced = True
        elif text == "x" and self.after("number") and _TEN.match(spelled(stream.ahead(6))):
            self.emit("product", "×", token)
        elif text == "<" and not self.label and (length := self.angle_brackets()):
            *inside, closer = [stream.take() for _ in range(length)]
            stream.put_back(
                [token._replace(text=r"\langle"), *inside, closer._replace(text=r"\rangle")]
            )
        elif text.isascii() and text.isalpha():
            self.letters(token)
        elif text.isascii() and (text.isdigit() or (text == "." and self.starts_fraction())):
            self.number(token)
        elif text == "{":
            self.group(stream.until("}", token), token)
        elif text in ("_", "^"):
            if text == "^" and _UNBRACED[self.after("number")].match(spelled(stream.ahead(2))):
                self.extend([refusal("this exponent lacks its braces", token)])
            self.emit("script", text, token)
            self.braced(self.argument(), label=text == "_")
        elif (text, stream.peek()) in _PAIRS:
            self.emit("relation", _PAIRS[text, stream.argument()[0].text], token)
        elif text == "." and spelled(stream.ahead(2)) == "..":
            stream.take(), stream.take()
            self.emit("dots", "…", token)
        elif text == '"':
            self.stream.put_back([token._replace(text="'")] * 2)
        elif text.endswith("binom"):
            self.emit("general", text, token)
            self.braced(self.argument())
            self.braced(self.argument())
        elif text in _WEDGES:
            self.emit("product", "×", token, frozenset({text[1:]}))
        elif text in _KINDS:
            self.emit(*_KINDS[text], token)
        elif text.isalpha():
            while spelled(stream.ahead(1)).isalpha() and not stream.peek().isascii():
                text += stream.take().text
            self.emit("word", text, token)
        elif not (self.font(token) or self.decoration(token) or self.structure(token)):
            self.emit("unknown", text, token)

    def after(self, *kinds: str) -> bool:
        return bool(self.out) and self.out[-1].kind in kinds

    def precedes_statement(self) -> bool:
        """Several small spaces part `a = 1` from `b = 2`, as one wide one does."""
        related = self.after(*_OPERAND_ENDS, "word") and any(t.kind == "relation" for t in self.out)
        return related and bool(_LEFT_SIDE.match(spelled(self.stream.ahead(30))))

    def angle_brackets(self) -> int:
        """How many tokens lie up to the > that closes a mean such as <S>, if there is one."""
        ahead = self.stream.ahead(40)
        depth = 0
        for n, token in enumerate(ahead):
            depth += (token.text == "{") - (token.text == "}")
            if token.text == ">" and n and depth == 0 and ahead[n - 1].text not in "_^":
                compared = self.after(*_OPERAND_ENDS) and self.stream.peek_after(n + 1).isalnum()
                return 0 if compared else n + 1
            if depth < 0 or (depth == 0 and token.text in _ENDS_MEAN):
                break
        return 0

    def function_argument(self) -> None:
        r"""The braces of `\exp{-x}` cannot be seen, but they say how far the argument reaches."""
        stream = self.stream
        if re.match(r"\[\d\][({]", spelled(stream.ahead(4))):  # \sin[2](x) in physics
            self.emit("script", "^", stream.ahead(1)[0])
            self.braced(stream.optional() or [])
        while stream.peek() in ("^", "_"):
            self.step(stream.argument()[0])
        if stream.peek() != "{":
            return
        stream.skip_spaces()
        opener = stream.take()
        tokens = stream.until("}", opener)
        inside = self.inner(tokens)
        outer = outside_brackets(inside)
        signed = any(token.kind in ("sign", "product") for token in outer)
        runs_on = any(token.kind == "function" for token in outer) or stream.peek().isalpha()
        if signed or (len(outer) > 1 and not runs_on):
            closer = Token(")", stream.end - 1, stream.end, "close")
            self.out += [Token("(", *opener.span, "open"), *inside, closer]
        else:
            self.extend(stretched(inside, opener.start, stream.end))

    def starts_fraction(self) -> bool:
        after_operand = bool(self.out) and self.out[-1].kind in _OPERAND_ENDS
        return spelled(self.stream.ahead(1)).isdigit() and not after_operand

    def letters(self, token: Token) -> None:
        run = token.text
        if not (self.upright or self.stream.peek().isalpha()):
            self.emit("letter", run, token)
            return
        for following in self.stream.ahead(12):
            if not (following.text.isascii() and following.text.isalpha()):
                break
            run += following.text
        whole = not (self.out and self.out[-1].kind == "letter" and self.out[-1].end == token.start)
        after = spelled(self.stream.ahead(len(run) + 2)[len(run) - 1 :])
        name = run if self.upright else "" if self.label else italic_word(run, after, whole=whole)
        if whole and not self.label and run in lex.CONNECTIVES and self.is_set_apart(run):
            for _ in run[1:]:
                self.stream.take()
            self.emit("word", f" {run} ", token)
        elif name:
            for _ in name[1:]:
                self.stream.take()
            if name == "sqrt":
                self.structure(token._replace(text=r"\sqrt"))
            else:
                self.word(name, token, _UPRIGHT)
        else:
            self.emit("letter", token.text, token)

    def is_set_apart(self, run: str) -> bool:
        """Whether letters in italics have the spaces around them that a word would have."""
        before = self.spaced or not self.out or self.out[-1].kind in ("gap", "row", "punctuation")
        after = self.stream.peek_after(len(run) - 1) in lex.THIN_SPACES | lex.GAPS
        return before and after and (len(run) > 2 or run in ("if", "or"))

    def word(self, text: str, token: Token, marks: frozenset[str]) -> None:
        name = text.strip()
        if name in lex.FUNCTIONS and not self.label:
            self.emit("function", lex.FUNCTIONS[name], token)
        elif name in lex.OPERATORS and not self.label:
            self.emit("operator", lex.OPERATORS[name], token)
        elif len(text) == 1 and text.isascii() and text.isalpha():
            self.emit("letter", text, token, _UPRIGHT)
        elif re.fullmatch("d[AVSalrstxyz]", text) and not self.label:
            self.emit("letter", "d", token, _UPRIGHT)
            self.emit("letter", text[1], token)
        elif name:
            self.emit("word", text, token, marks)
        else:
            self.spaced = True

    def number(self, token: Token) -> None:
        listed = self.spaced and bool(self.out) and self.out[-1].text == ","
        text, marks = read_numeral(token, self.stream, [] if listed else self.out, label=self.label)
        if self.is_subscript(text, token):
            self.out.append(Token("_", token.start, token.start, "script"))
            self.braced([token], label=True)
            return
        if "/" not in text:
            self.emit("number", text, token, marks)
            return
        self.emit("command", "frac", token)
        for part in text.split("/"):
            self.braced([Token(digit, token.start, self.stream.end) for digit in part])

    def is_subscript(self, number: str, first: Token) -> bool:
        """The digit of R1, and that of R2 at the end of a factor. In B2πr and j2 it multiplies."""
        if len(number) > 1 or self.label or self.upright or not self.after("letter"):
            return False
        letter, following = self.out[-1], self.stream.peek()
        if letter.end != first.start or letter.text not in _NUMBERED or following in ("^", "_"):
            return False
        kind = _KINDS.get(following, ("relation" if following in "=" else "",))[0]
        return (
            number in "01"
            or kind in ("sign", "relation", "close")
            or following in ("/", "&", "\\\\")
        )

    def group(self, tokens: list[Token], opener: Token) -> None:
        """Braces that are no argument cannot be seen, unless a script uses them."""
        inside = self.inner(tokens)
        compound = any(token.kind == "sign" for token in outside_scripts(inside))
        if compound and len(inside) > 1 and self.stream.peek() in ("^", "_"):
            self.braced(tokens)
        else:
            self.extend(stretched(inside, opener.start, self.stream.end))

    def font(self, token: Token) -> bool:
        text, stream = token.text, self.stream
        if text in lex.SWITCHES:
            rest = [stream.take() for _ in stream.ahead(10**6)]
            stream.put_back(wrapped(lex.SWITCHES[text], rest, token._replace(end=stream.end)))
        elif text in lex.MARKS:
            stream.accept("*")
            self.marked(lex.MARKS[text], self.argument(), token)
        elif text in lex.UPRIGHT:
            stream.accept("*")
            inside = self.inner(self.argument(), upright=True)
            if text == r"\operatorname" and [t.kind for t in inside] == ["word"]:
                inside = [inside[0]._replace(marks=inside[0].marks | {"operator"})]
            self.extend(stretched(inside, token.start, stream.end))
        elif text in lex.TEXT:
            self.text(stream.argument(), token)
        else:
            return False
        return True

    def text(self, tokens: list[Token], command: Token) -> None:
        whole = command._replace(end=max(command.end, self.stream.end))
        if (maths := texts.as_maths(tokens, whole)) is not None:
            self.stream.put_back(maths)
        elif texts.is_figure_or_stop(words := texts.words_of(tokens)):
            self.stream.put_back(texts.upright(tokens, whole))
            self.spaced = True
        else:
            self.word(words, command, frozenset())

    def marked(self, mark: str, tokens: list[Token], command: Token) -> None:
        whole = command._replace(end=max(command.end, self.stream.end))
        self.extend(marked(mark, tokens, whole, self.inner))

    def decoration(self, token: Token) -> bool:
        text, stream = token.text, self.stream
        if text in lex.DROPS_ARGUMENT:
            stream.accept("*")
            stream.optional()
            stream.argument()
        elif text in lex.KEEPS_ARGUMENT:
            if text in (r"\smash", r"\bbox", r"\framebox", r"\tcboxmath", r"\tcbhighmath"):
                stream.optional()
            inside = stream.argument()
            if any(t.text in lex.SWITCHES for t in inside):  # Its font ends with it.
                inside = [Token("{", *token.span), *inside, Token("}", stream.end, stream.end)]
            stream.put_back(inside)
        elif text in (r"\hspace", r"\mspace"):
            stream.accept("*")
            stream.put_back([token._replace(text=space_of(spelled(stream.argument())))])
        elif text in lex.BRACES:
            inside = stream.argument()
            while stream.accept("_") or stream.accept("^"):
                self.argument()
            stream.put_back(inside)
        elif text in lex.STACKED:
            self.stacked(token)
        elif text in lex.LABELLED_ARROWS:
            stream.optional()
            stream.argument()
            sign = lex.LABELLED_ARROWS[text]
            self.emit("implies" if sign == "⇒" else "relation", sign, token)
        elif text in (r"\left", r"\right") or text in lex.SIZES:
            self.delimiter(token)
        else:
            return False
        return True

    def stacked(self, command: Token) -> None:
        above, base = self.argument(), self.argument()
        whole = command._replace(end=max(command.end, self.stream.end))
        if (sign := stacking.relation(above, base)) is not None:
            self.emit("relation", sign, command)
        elif (raw := stacking.unstacked(whole, above, base, self.inner(base))) is not None:
            self.stream.put_back(raw)
        else:
            self.extend([refusal("the mark on this letter has no sure meaning", command)])

    def delimiter(self, size: Token) -> None:
        text = spelled(self.stream.argument())
        if text in _SIDED_BARS and (
            size.text in (r"\left", r"\right") or self.stream.peek() == "_"
        ):
            text = "|"
        opens = size.text == r"\left"
        if size.text == r"\left":
            self.lefts.append((text, len(self.out), size))
        partner = self.lefts.pop() if size.text == r"\right" and self.lefts else None
        after_rows = bool(self.out) and self.out[-1].kind == "end"
        # F]ₐᵇ is F|ₐᵇ, unless the bracket was opened, perhaps on an earlier row.
        is_limited = text == "]" and self.stream.peek() in ("_", "^") and not self.is_in_bracket()
        text = "|" if is_limited and not partner else text
        if text == ".":
            if partner and partner[0] == r"\{":
                self.braced_rows(partner[1])
        elif text in lex.BARS and partner and partner[:2] == (".", len(self.out)):
            self.emit("bar", "|", size)
        elif partner and partner[0] == "." and (text in lex.BARS or is_limited):
            self.out.insert(partner[1], Token("|.", *partner[2].span, "open"))
            self.emit("close", ")|", size)
        elif text == r"\}" and partner and partner[0] == "." and after_rows:
            return
        elif text in lex.BARS and size.text in (r"\left", r"\right"):
            self.emit(*(("open", "|(") if opens else ("close", ")|")), size)
        elif text in ("<", ">"):
            self.emit(*(("open", "⟨") if text == "<" else ("close", "⟩")), size)
        else:
            self.emit(*_KINDS.get(text, ("unknown", text)), size)

    def is_in_bracket(self) -> bool:
        return sum((token.text == "[") - (token.text == "]") for token in self.out) > 0

    def braced_rows(self, brace: int) -> None:
        r"""`\left\{` and `\right.` around an environment are another way to write `cases`."""
        inside = self.out[brace + 1 :]
        if inside and inside[0].kind == "begin" and inside[-1].kind == "end":
            edges = (token._replace(text="cases") for token in (inside[0], inside[-1]))
            self.out[brace:] = [next(edges), *inside[1:-1], next(edges)]

    def structure(self, token: Token) -> bool:
        text, stream = token.text, self.stream
        if text in lex.FRACTIONS:
            self.emit("command", "frac", token)
            self.braced(self.argument())
            self.braced(self.argument())
        elif text == r"\sqrt":
            self.emit("command", "sqrt", token)
            self.braced(stream.optional() or [])
            self.braced(stream.optional("(", ")") or self.argument())
        elif text == "\\\\":
            stream.accept("*")
            if re.match(r"\[-?[\d.]+ ?(?:pt|em|ex|mm|cm)\]", spelled(stream.ahead(12))):
                stream.optional()
            self.emit("row", "\\\\", token)
        elif text in (r"\begin", r"\end"):
            name = spelled(stream.argument()).strip().rstrip("*")
            if text == r"\begin" and name.endswith("numcases"):
                self.extend(self.inner(stream.argument()))
            elif text == r"\begin" and name in lex.WITH_COLUMNS:
                stream.optional()
                stream.argument()
            elif text == r"\begin" and re.match(r"\[[tbc]\]", spelled(stream.ahead(3))):
                stream.optional()
            self.emit(text[1:], name, token)
        elif text == r"\not":
            relation = lex.RELATIONS.get(spelled(stream.argument()), "")
            self.emit("relation", lex.NEGATED.get(relation, "↔"), token)
        elif text == r"\div":
            divides = bool(self.out) and self.out[-1].kind in _OPERAND_ENDS
            divides &= stream.peek().isdigit()
            self.emit(*(("product", "/") if divides else ("operator", "div")), token)
        elif text in (r"\SI", r"\num", r"\si", r"\unit"):
            self.quantity(token)
        elif text in SIUNITX_COMMANDS:
            names = [text]
            while stream.peek() in SIUNITX_COMMANDS or stream.peek() in (r"\Omega", r"\squared"):
                names.append(spelled(stream.argument()))
            self.emit("word", siunitx_text(names), token, frozenset({"unit"}))
        else:
            return False
        return True

    def quantity(self, command: Token) -> None:
        value = self.stream.optional() or []
        if command.text in (r"\SI", r"\num"):
            value = self.stream.argument()
        elif command.text != r"\unit" or "=" in spelled(value):
            value = []  # These are options. The package units has \unit[5.4]{N}.
        divides = bool(self.out) and self.out[-1].text == "/"
        self.extend(self.inner(value := siunitx.figure(value, divides=divides)))
        if command.text != r"\num":
            unit = self.stream.argument()
            if not (unit or value):
                raise ReadError("the unit is empty", command.span)
            if name := siunitx_text([token.text for token in unit]):
                self.emit("word", name, command, frozenset({"unit"}))
