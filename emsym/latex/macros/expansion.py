"""The expansion of macros, with every token's place kept."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from functools import lru_cache

from emsym.latex.lexicon import COMMANDS
from emsym.latex.macros.definition_forms import (
    ALIASES,
    DEFINER,
    KEEP_MEANING,
    ORIGINAL,
    Macro,
    Parameter,
    Texts,
    definitions,
    read_definition,
)
from emsym.latex.macros.guesses import guess, guess_by_stem
from emsym.latex.macros.tables import packaged
from emsym.latex.tokens import NO_MARKS, ReadError, Stream, Token, new_token, spelled

__all__ = ["Expander", "Macro", "definitions", "expand"]

MOST_EXPANDED_TOKENS = 50_000
_NO_VALUE, _TRUE, _FALSE = r"\NoValue", r"\BooleanTrue", r"\BooleanFalse"
_PLACES = {f"#{n}": n - 1 for n in range(1, 10)}
_COMPARISON = re.compile(r"(-?\d{1,9})([<=>])(-?\d{1,9})")


def _compares(text: str) -> bool:
    if not (match := _COMPARISON.fullmatch(text)):
        raise ValueError(text)
    difference = int(match[1]) - int(match[3])
    return "=><"[(difference > 0) - (difference < 0)] == match[2]


def _holds(test: str) -> bool:
    r"""The tests of `\ifthenelse`."""
    if match := re.fullmatch(r"\\equal\{(.*?)\}\{(.*)\}|\\isempty\{(.*)\}", test):
        return match[1] == match[2] and not match[3]
    return _compares(test)


#: Conditionals that take their branches as arguments: how many they test, and how.
_TESTS: dict[str, tuple[int, Callable[..., bool]]] = {
    r"\IfNoValue": (1, lambda a: a == _NO_VALUE),
    r"\IfValue": (1, lambda a: a != _NO_VALUE),
    r"\IfBoolean": (1, lambda a: a == _TRUE),
    r"\IfBlank": (1, lambda a: not a),
    r"\tl_if_empty:n": (1, lambda a: not a),
    r"\tl_if_blank:n": (1, lambda a: not a),
    r"\str_if_eq:nn": (2, str.__eq__),
    r"\int_compare:n": (1, _compares),
}
_CONDITIONALS = {
    name + branches: (*test, branches)
    for name, test in _TESTS.items()
    for branches in ("TF", "T", "F")
}
_CONDITIONALS |= {
    r"\IfStrEq": (2, str.__eq__, "TF"),
    r"\IfEq": (2, str.__eq__, "TF"),
    r"\IfSubStr": (2, lambda a, b: bool(b) and b in a, "TF"),
    r"\IfBeginWith": (2, str.startswith, "TF"),
    r"\ifstrequal": (2, str.__eq__, "TF"),
    r"\ifstrempty": (1, lambda a: not a, "TF"),
    r"\ifblank": (1, lambda a: not a, "TF"),
    r"\ifthenelse": (1, _holds, "TF"),
}
_SETTLED = {r"\iftrue": True, r"\ifmmode": True, r"\iffalse": False}
_TEX_TESTS = frozenset(r"\if \ifx \ifnum \ifcat \ifdefined \ifcsname".split())
_OTHER_PRIMITIVES = _TEX_TESTS | frozenset(
    r"\@ifstar \@ifnextchar \csname \StrCount \prg_replicate:nn".split()
)
#: The commands of siunitx, and how many arguments stand before the unit.
_WITH_UNIT = {r"\SI": 1, r"\si": 0, r"\unit": 0}
_DIFFERENTIALS = (r"\d", r"\dd")
_NO_ARGUMENT = frozenset({"", "\\\\", r"\right", r"\end", *"})]=+-&,.^_"})
#: A body with one of these draws a sign, and does not say what it means.
_DRAWING = frozenset(
    r"\includegraphics \ooalign \mathpalette \rlap \llap \rotatebox \reflectbox \mathchar".split()
) | {r"\tikz"}


@lru_cache(maxsize=5000)
def _is_built_in(name: str) -> bool:
    primitive = name in _CONDITIONALS or name in _SETTLED or name in _OTHER_PRIMITIVES
    guessed = guess(name) or guess_by_stem(name, 1) or guess_by_stem(name, 2)
    known = name in packaged() or name[-1] == ORIGINAL or name in _WITH_UNIT
    return primitive or known or bool(DEFINER.fullmatch(name) or guessed)


def expand(tokens: list[Token], macros: Mapping[str, Macro]) -> list[Token]:
    """Replace macros by their bodies. A body's tokens take the place of the whole call."""
    return Expander(macros).expand(tokens)


class Expander:
    def __init__(self, macros: Mapping[str, Macro]) -> None:
        self._macros = macros
        #: What the formula, or a macro in it, defines on the way.
        self._local: dict[str, Macro] = {}
        self._work = 0
        self._may_guess = True
        #: The calls whose meaning was guessed from their names.
        self.guessed: list[Token] = []

    def expand(self, tokens: list[Token]) -> list[Token]:
        first = next((n for n, token in enumerate(tokens) if self._acts(token.text)), None)
        if first is None:
            return tokens
        stream, done = Stream(tokens[first:]), tokens[:first]
        while stream:
            call = stream.take()
            name = call.text
            if name[0] != "\\" or not self._acts(name):
                done.append(call)
                continue
            stream.end = call.end
            macro = self._defined(name)
            if macro and _is_only_drawn(name, macro):
                macro = None
            if name[-1] == ORIGINAL:
                call = call._replace(text=(name := name[:-1]))
            if macro is None and self._primitive(call, stream):
                continue
            if macro is None and name in _WITH_UNIT:
                done += [call, *self._figure_and_unit(call, stream)]
                continue
            if macro is None and not _has_other_groups(name, stream):
                macro = packaged().get(name)
            if macro is None and self._may_guess and (macro := _fitting_guess(name, done, stream)):
                self.guessed.append(call)
            if macro is None:
                done.append(call)
            else:
                self._put_back(_body(macro, call, stream), call, stream)
        return done

    def _figure_and_unit(self, call: Token, stream: Stream) -> list[Token]:
        r"""In a unit, \A and \cm are those of siunitx, and nothing is guessed."""
        options = stream.optional()
        found = [] if options is None else _enclosed("[]", self.expand(options), call, stream)
        for _ in range(_WITH_UNIT[call.text]):
            found += _enclosed("{}", self.expand(stream.argument()), call, stream)
        unit, outer = stream.argument(), self._may_guess
        self._may_guess = False
        found += _enclosed("{}", self.expand(unit), call, stream)
        self._may_guess = outer
        return found

    def _acts(self, name: str) -> bool:
        return name[0] == "\\" and (
            name in self._macros or name in self._local or _is_built_in(name)
        )

    def _defined(self, name: str) -> Macro | None:
        return self._local.get(name) or self._macros.get(name)

    def _put_back(self, body: list[Token], call: Token, stream: Stream) -> None:
        self._work += len(body) + 1
        if self._work > MOST_EXPANDED_TOKENS:
            if self._is_circular(call.text):
                raise ReadError(f"the macro {call.text} never stops expanding", call.span)
            message = f"its macros expand to over {MOST_EXPANDED_TOKENS:,} tokens"
            raise ReadError(message, call.span, "unsupported")
        stream.put_back(body)

    def _is_circular(self, name: str) -> bool:
        """Whether it surely comes back. A test or an argument on the way may end a recursion."""
        reached: set[str] = set()
        while name not in reached and (macro := self._defined(name)):
            reached.add(name)
            name = next((text for text in macro.body if text in _PLACES or self._acts(text)), "")
        return name in reached

    def _text(self, stream: Stream) -> str:
        """The next argument, expanded. What a test looks at is not part of the formula."""
        guessed = len(self.guessed)
        tokens = stream.argument()
        absent = [token.text for token in tokens] == [_NO_VALUE]
        text = spelled(tokens if absent else self.expand(tokens))
        del self.guessed[guessed:]
        return text.replace(" ", "")

    def _primitive(self, call: Token, stream: Stream) -> bool:
        """Carry out a definition, a conditional or a computation, if the call is one."""
        name = call.text
        if name in _CONDITIONALS:
            count, test, branches = _CONDITIONALS[name]
            # These ask only whether an argument was given, which needs no expansion.
            raw = "Value" in name
            texts = [
                spelled(stream.argument()) if raw else self._text(stream) for _ in range(count)
            ]
            try:
                wanted = "T" if test(*texts) else "F"
            except ValueError:
                raise ReadError(f"this {name} is not supported", call.span, "unsupported") from None
            stream.put_back({branch: stream.argument() for branch in branches}.get(wanted, []))
        elif name in _SETTLED or name in _TEX_TESTS:
            holds = _SETTLED[name] if name in _SETTLED else self._test(call, stream)
            stream.put_back(_branch(stream, call, holds))
        elif name in (r"\@ifstar", r"\@ifnextchar"):
            sought = "*" if name == r"\@ifstar" else spelled(stream.argument())
            present, absent = stream.argument(), stream.argument()
            found = stream.accept("*") if name == r"\@ifstar" else stream.peek() == sought
            stream.put_back(present if found else absent)
        elif name == r"\csname":
            command = "\\" + spelled(self.expand(stream.until(r"\endcsname", call))).strip()
            stream.put_back([Token(command, call.start, stream.end)])
        elif name == r"\StrCount":
            whole, part = self._text(stream), self._text(stream)
            target = spelled(stream.optional() or [])
            self._local[target] = Macro(tuple(str(whole.count(part))))
        elif name == r"\prg_replicate:nn":
            times = re.fullmatch(r"(\d{1,2})([-+]\d{1,2})?", self._text(stream))
            if times is None:
                raise ReadError(f"this {name} is not supported", call.span, "unsupported")
            self._put_back(stream.argument() * (int(times[1]) + int(times[2] or 0)), call, stream)
        elif DEFINER.fullmatch(name):
            self._define(call, stream)
        else:
            return False
        return True

    def _test(self, call: Token, stream: Stream) -> bool:
        if call.text == r"\ifnum":
            match = _COMPARISON.match(spelled(stream.ahead(24)))
            if match is None:
                raise ReadError(r"this \ifnum is not supported", call.span, "unsupported")
            for _ in match[0]:
                stream.take()
            return _compares(match[0])
        if call.text == r"\ifcat":  # It tells a Greek letter from a Latin one.
            stream.accept(r"\noexpand")
            first = stream.argument()
            stream.accept(r"\noexpand")
            kinds = [spelled(tokens)[:1] == "\\" for tokens in (first, stream.argument())]
            return kinds[0] == kinds[1]
        if call.text == r"\ifcsname":
            return bool(self._defined("\\" + spelled(stream.until(r"\endcsname", call)).strip()))
        if call.text == r"\ifdefined":
            name = spelled(stream.argument())
            return bool(self._defined(name)) or name in COMMANDS
        return self._same(stream)

    def _same(self, stream: Stream) -> bool:
        r"""Two tokens are compared. `\relax\detokenize{#1}\relax` asks whether #1 is empty."""
        first = spelled(stream.argument())
        if stream.accept(r"\detokenize"):
            stream.put_back(stream.argument())
        second = spelled(stream.argument())
        meanings = [self._defined(text) or packaged().get(text) or text for text in (first, second)]
        return meanings[0] == meanings[1]

    def _define(self, definer: Token, stream: Stream) -> None:
        name, macro = read_definition(definer.text, stream)
        if definer.text in ALIASES:
            target = macro.body[0]
            macro = self._defined(target) or Macro((target + ORIGINAL * (target[0] == "\\"),))
        elif definer.text in (r"\edef", r"\xdef") and not macro.arguments:
            body = self.expand([Token(text, *definer.span) for text in macro.body])
            macro = Macro(tuple(token.text for token in body))
        if name not in KEEP_MEANING and not ("rovide" in definer.text and self._defined(name)):
            self._local[name] = macro


def _has_other_groups(name: str, stream: Stream) -> bool:
    r"""\d{f}{x} is no differential, and \e{x} and \E{3} are no plain letters."""
    if name in _DIFFERENTIALS:
        return stream.groups_ahead() == 2
    return name in (r"\e", r"\E") and stream.peek() == "{"


def _fitting_guess(name: str, before: list[Token], stream: Stream) -> Macro | None:
    """A guess that needs an argument is wrong where none follows, as in a subscript."""
    if _has_other_groups(name, stream):
        return packaged()[r"\dv"] if name in _DIFFERENTIALS else None
    macro = guess(name) or guess_by_stem(name, stream.groups_ahead())
    if macro is None or macro.parameters or not macro.arguments or stream.peek() == "{":
        return macro
    return None if stream.peek() in _NO_ARGUMENT or spelled(before[-1:]) in ("_", "^") else macro


def _enclosed(pair: str, inside: list[Token], call: Token, stream: Stream) -> list[Token]:
    return [Token(pair[0], call.end, call.end), *inside, Token(pair[1], stream.end, stream.end)]


def _is_only_drawn(name: str, macro: Macro) -> bool:
    """Whether its name says more than its body does."""
    return not _DRAWING.isdisjoint(macro.body) and (name in COMMANDS or guess(name) is not None)


def _branch(stream: Stream, call: Token, holds: bool) -> list[Token]:
    r"""The chosen part of `… \else … \fi`."""
    branches: list[list[Token]] = [[]]
    depth = 0
    while stream:
        token = stream.take()
        depth += token.text.startswith(r"\if") and token.text not in (*_CONDITIONALS, r"\iff")
        depth -= token.text == r"\fi"
        if depth < 0:
            return [*branches, []][not holds]
        if token.text == r"\else" and depth == 0:
            branches.append([])
        else:
            branches[-1].append(token)
    raise ReadError(f"this {call.text} is never closed", call.span)


def _body(macro: Macro, call: Token, stream: Stream) -> list[Token]:
    parameters = macro.parameters
    if macro.arguments and not parameters:
        if spelled(stream.ahead(1)) == "*":
            stream.take()
        first = Parameter("optional", ("[", "]"), macro.default)
        parameters = (Parameter() if macro.default is None else first,)
        parameters += (Parameter(),) * (macro.arguments - 1)
    given = [(p, _argument(p, call, stream)) for p in parameters]
    arguments = [argument for parameter, argument in given if parameter.kind != "literal"]
    start, end = call.start, stream.end
    body: list[Token] = []
    nested = False
    for text in macro.body:
        if not nested and _PLACES.get(text, 9) < len(arguments):
            body += arguments[_PLACES[text]]
        elif text != "#":
            body.append(new_token((text, start, end, "", NO_MARKS, False)))
        nested = text == "#"  # ##1 belongs to a definition within the body
    return body


def _argument(parameter: Parameter, call: Token, stream: Stream) -> list[Token]:
    kind, marks, default = parameter
    if kind == "required":
        return stream.argument()
    if kind == "flag":
        return [Token(_TRUE if stream.accept(marks[0]) else _FALSE, *call.span)]
    if kind in ("until", "literal"):
        stream.skip_spaces()
        return _delimited(marks, call, stream)
    if kind == "script":
        found = stream.argument() if stream.accept(marks[0]) else None
    else:
        found = stream.optional(*marks)
    if found is not None:
        return found
    return [Token(text, *call.span) for text in ((_NO_VALUE,) if default is None else default)]


def _delimited(marks: Texts, call: Token, stream: Stream) -> list[Token]:
    inside: list[Token] = []
    depth = 0
    while stream:
        if depth == 0 and tuple(token.text for token in stream.ahead(len(marks))) == marks:
            for _ in marks:
                stream.take()
            return inside
        inside.append(stream.take())
        depth += (inside[-1].text == "{") - (inside[-1].text == "}")
    raise ReadError(f"this use of {call.text} does not match its definition", call.span)
