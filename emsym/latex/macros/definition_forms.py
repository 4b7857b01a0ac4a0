"""What each way of defining a macro says about its arguments and its body."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, NamedTuple

from emsym.latex.tokens import ReadError, Stream, Token, spelled, tokenize

LONGEST_DEFINITION = 20_000
Texts = tuple[str, ...]


class Parameter(NamedTuple):
    """How a call gives one argument. A "literal" gives none, and only has to stand there."""

    kind: Literal["required", "optional", "flag", "script", "until", "literal"] = "required"
    marks: Texts = ()
    default: Texts | None = None


@dataclass(frozen=True)
class Macro:
    body: Texts
    arguments: int = 0
    default: Texts | None = None
    #: For arguments that are not given as `\newcommand` takes them.
    parameters: tuple[Parameter, ...] = ()


#: After a command's name, this says that it has LaTeX's meaning and not the author's.
ORIGINAL = "\0"
# Authors redefine these for their looks, and the new body would hide what they mean.
KEEP_MEANING = frozenset(
    "\\" + name
    for name in (
        "vec hat Re Im nabla frac sqrt int iint iiint oint oiint overline underline overrightarrow "
        "partial cdot times label tag left right boxed underbrace overbrace cancel"
    ).split()
)
DEFINER = re.compile(
    r"\\(?:(?:new|renew|provide)(?:command|robustcmd)|DeclareRobustCommand|DeclareMathOperator"
    r"|DeclarePairedDelimiterX?|DeclareSIUnit|DeclareMathAlphabet"
    r"|[gex]?def|let|LetLtxMacro|(?:New|Renew)CommandCopy"
    r"|(?:New|Renew|Declare|Provide)(?:Expandable)?DocumentCommand)(?![A-Za-z@])"
)
ALIASES = frozenset({r"\let", r"\LetLtxMacro", r"\NewCommandCopy", r"\RenewCommandCopy"})
_SIZED = Parameter("flag", ("*",)), Parameter("optional", ("[", "]"))
_SWITCH = re.compile(r"\\newif\s*\\if([A-Za-z@]+)")
_EXPL_SYNTAX = re.compile(r"\\ExplSyntax(On|Off)")


@lru_cache(maxsize=256)
def definitions(source: str) -> tuple[tuple[int, str, Macro], ...]:
    """Each macro that `source` defines: where, its name, and its meaning."""
    written = list(_written(source))
    last = {name: at for at, _, name, _ in written}
    known: dict[str, Macro] = {}
    found = []
    for at, definer, name, macro in written:
        if definer in ALIASES:
            # An alias keeps the meaning of that moment, whatever is redefined later.
            target = macro.body[0]
            later = Macro((target + ORIGINAL,)) if last.get(target, -1) >= at else macro
            macro = known.get(target, later)
        if name not in KEEP_MEANING and not (name in known and "rovide" in definer):
            known[name] = macro
            found.append((at, name, macro))
    for switch in _SWITCH.finditer(source):
        settings = re.findall(rf"(?m)^\\{switch[1]}(true|false)\b", source) or ["false"]
        found.append((switch.start(), rf"\if{switch[1]}", Macro((rf"\if{settings[-1]}",))))
    return tuple(sorted(found, key=lambda definition: definition[0]))


def _written(source: str) -> Iterator[tuple[int, str, str, Macro]]:
    """The definitions that are in force. One within the body of another waits for its call."""
    modes = list(_EXPL_SYNTAX.finditer(source))
    at = 0
    while match := DEFINER.search(source, at):
        at = match.end()
        expl = [mode[1] for mode in modes if mode.start() < at][-1:] == ["On"]
        for length in (150, 1500, LONGEST_DEFINITION):
            text = source[at : at + length]
            stream = Stream(tokenize(text, at, expl=expl))
            try:
                name, macro = read_definition(match.group(), stream)
            except ReadError:
                continue  # If it stays unread, it is reported as unknown where it is used.
            if stream or len(text) < length:
                at = stream.end
                if name.startswith("\\"):
                    yield match.start(), match.group(), name, macro
                break


def read_definition(definer: str, stream: Stream) -> tuple[str, Macro]:
    """The name and the meaning that follow a defining command."""
    stream.accept("*")
    if definer == r"\DeclareSIUnit":
        stream.optional()
    name = spelled(opener := stream.argument()).strip()
    if name == r"\csname":
        name = "\\" + spelled(stream.until(r"\endcsname", opener[0])).strip()
    if definer in ALIASES:
        stream.accept("=")
        return name, Macro(_texts(stream.argument()) or (r"\relax",))
    if definer == r"\DeclareMathAlphabet":
        _, family, series, _ = (spelled(stream.argument()) for _ in range(4))
        light = r"\mathit" if family in ("cmm", "cmr", "ptm", "lmm", "lmr") else r"\mathcal"
        return name, Macro((r"\mathbf" if series.startswith("b") else light,))
    if definer == r"\DeclareMathOperator":
        return name, Macro((r"\operatorname", "{", *_texts(stream.argument()), "}"))
    if definer == r"\DeclarePairedDelimiter":
        left, right = _texts(stream.argument()), _texts(stream.argument())
        takes = (*_SIZED, Parameter())
        return name, Macro((r"\left", *left, "#3", r"\right", *right), 3, None, takes)
    if definer == r"\DeclarePairedDelimiterX":
        count = _count(stream)
        left, right, body = (_texts(stream.argument()) for _ in range(3))
        body = tuple(f"#{int(t[1]) + 2}" if re.fullmatch("#[1-7]", t) else t for t in body)
        body = tuple(text for text in body if text != r"\delimsize")
        own = _SIZED + (Parameter(),) * count
        return name, Macro((r"\left", *left, *body, r"\right", *right), count + 2, None, own)
    if definer.endswith(("DocumentCommand", "def")):
        read = _parameter_text if definer.endswith("def") else _signature
        parameters = tuple(read(stream))
        count = sum(parameter.kind != "literal" for parameter in parameters)
        plain = all(parameter.kind == "required" for parameter in parameters)
        return name, Macro(_texts(stream.argument()), count, None, () if plain else parameters)
    count, default = _count(stream), stream.optional()
    body = _texts(stream.argument())
    return name, Macro(body, count, None if default is None else _texts(default))


def _count(stream: Stream) -> int:
    digit = spelled(stream.optional() or []).strip() or "0"
    if not re.fullmatch("[0-9]", digit):
        raise _unsupported(stream)
    return int(digit)


def _texts(tokens: list[Token]) -> Texts:
    return tuple(token.text for token in tokens)


def _unsupported(stream: Stream) -> ReadError:
    span = max(stream.end - 1, 0), stream.end
    return ReadError("this definition is not supported", span, "unsupported")


def _parameter_text(stream: Stream) -> Iterator[Parameter]:
    r"""The `(#1,#2)` of `\def\pair(#1,#2){…}`."""
    stream.skip_spaces()
    runs: list[list[str]] = [[]]
    while stream and stream.ahead(1)[0].text != "{":
        text = stream.take().text
        if re.fullmatch(r"#\d", text):
            runs.append([])
        else:
            runs[-1].append(text)
    if runs[0]:
        yield Parameter("literal", tuple(runs[0]))
    yield from (Parameter("until", tuple(run)) if run else Parameter() for run in runs[1:])


def _signature(outer: Stream) -> Iterator[Parameter]:
    """The argument types of xparse."""
    stream = Stream(outer.argument())
    while stream.peek():
        kind = spelled(stream.argument())
        if kind in ("+", "!"):
            continue
        if kind == "m":
            yield Parameter()
        elif kind in ("s", "t"):
            yield Parameter("flag", ("*",) if kind == "s" else _texts(stream.argument()))
        elif kind == "e":
            yield from (Parameter("script", (t.text,)) for t in stream.argument() if t.text != " ")
        elif kind.lower() in ("o", "g", "d", "r"):
            pair = {"o": ("[", "]"), "g": ("{", "}")}.get(kind.lower())
            marks = pair or (spelled(stream.argument()), spelled(stream.argument()))
            default = _texts(stream.argument()) if kind.isupper() else None
            yield Parameter("optional", marks, default)
        else:
            raise _unsupported(outer)
