"""Macro definitions, and their expansion with every token's place kept."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache

from emsym.latex.tokens import ReadError, Stream, Token, spelled, tokenize

MOST_EXPANDED_TOKENS = 50_000
LONGEST_DEFINITION = 2000


@dataclass(frozen=True)
class Macro:
    body: tuple[str, ...]
    arguments: int = 0
    default: tuple[str, ...] | None = None


# Authors redefine these for their looks, and the new body would hide what they mean.
KEEP_MEANING = frozenset({r"\vec", r"\hat", r"\Re", r"\Im", r"\nabla", r"\frac", r"\sqrt"})

# The physics package, and names so common that they are read even when no definition is found.
_CUSTOMARY = r"""
\def\abs#1{\left|#1\right|} \def\norm#1{\left|#1\right|} \def\absolutevalue#1{\left|#1\right|}
\def\pqty#1{\left(#1\right)} \def\bqty#1{\left[#1\right]} \def\Bqty#1{\left\{#1\right\}}
\def\vqty#1{\left|#1\right|} \def\expval#1{\langle#1\rangle} \def\ev#1{\langle#1\rangle}
\def\order#1{\mathcal{O}(#1)} \def\qq#1{\quad\text{#1}\quad} \def\qand{\quad\text{and}\quad}
\def\qc{,\quad} \def\qfor{\quad\text{for}\quad} \def\qif{\quad\text{if}\quad}
\def\grad{\nabla} \def\gradient{\nabla} \def\curl{\nabla\times} \def\rot{\nabla\times}
\def\divergence{\nabla\cdot} \def\laplacian{\nabla^2} \def\real{\Re} \def\imaginary{\Im}
\def\diff{\mathrm{d}} \def\dif{\mathrm{d}} \def\ud{\mathrm{d}} \def\d{\mathrm{d}}
\def\e{\mathrm{e}} \def\eu{\mathrm{e}} \def\iu{\mathrm{i}} \def\i{\mathrm{i}} \def\j{\mathrm{j}}
\def\eps{\epsilon} \def\vect#1{\vec{#1}} \def\uvec#1{\hat{#1}} \def\half{\frac{1}{2}}
\def\R{\mathbb{R}} \def\Z{\mathbb{Z}} \def\N{\mathbb{N}} \def\C{\mathbb{C}}
\def\ang#1{#1^\circ} \def\ohm{\Omega} \def\micro{\mu} \def\textmu{\mu} \def\textdegree{\degree}
\def\AA{\text{Å}} \def\colon{:} \def\newline{\\} \def\cr{\\} \def\textminus{-}
\def\tensor#1#2{#1#2} \def\phase#1{\angle#1} \def\pmqty#1{\begin{pmatrix}#1\end{pmatrix}}
"""

_DEFINER = re.compile(
    r"\\(?:(?:new|renew|provide)command|DeclareRobustCommand|DeclareMathOperator"
    r"|DeclarePairedDelimiter|DeclareSIUnit|(?:New|Renew|Declare)DocumentCommand|[gex]?def|let)"
    r"(?![A-Za-z])"
)


@lru_cache(maxsize=256)
def definitions(source: str) -> tuple[tuple[int, str, Macro], ...]:
    """Each macro that `source` defines: where, its name, and its meaning."""
    return tuple(_definitions(source))


def _definitions(source: str) -> Iterator[tuple[int, str, Macro]]:
    for match in _DEFINER.finditer(source):
        stream = Stream(tokenize(source[match.end() : match.end() + LONGEST_DEFINITION]))
        try:
            stream.accept("*")
            name = spelled(stream.argument()).strip()
            macro = _definition(match.group(), stream)
        except (ReadError, ValueError):
            continue  # Where the macro is used, it is reported as unknown.
        changes_nothing = match.group() == r"\let" and macro.body == (name,)
        if name.startswith("\\") and name not in KEEP_MEANING and not changes_nothing:
            yield match.start(), name, macro


def _definition(definer: str, stream: Stream) -> Macro:
    def texts(tokens: list[Token]) -> tuple[str, ...]:
        return tuple(token.text for token in tokens)

    if definer == r"\let":
        stream.accept("=")
        return Macro(texts(stream.argument()))
    if definer == r"\DeclareMathOperator":
        return Macro((r"\operatorname", "{", *texts(stream.argument()), "}"))
    if definer == r"\DeclarePairedDelimiter":
        left, right = texts(stream.argument()), texts(stream.argument())
        return Macro((r"\left", *left, "#1", r"\right", *right), 1)
    if definer.endswith("DocumentCommand"):
        signature = spelled(stream.argument()).replace(" ", "")
        if signature.strip("m"):
            raise ValueError(signature)
        return Macro(texts(stream.argument()), len(signature))
    if definer.endswith("def"):
        count = 0
        while stream.accept(f"#{count + 1}"):
            count += 1
        if stream.peek() != "{":
            raise ValueError("delimited parameters")
        return Macro(texts(stream.argument()), count)
    count = int(spelled(stream.optional() or []) or 0)
    default = stream.optional()
    return Macro(texts(stream.argument()), count, None if default is None else texts(default))


@cache
def _customary() -> dict[str, Macro]:
    return {name: macro for _, name, macro in definitions(_CUSTOMARY)}


def expand(tokens: list[Token], macros: Mapping[str, Macro]) -> list[Token]:
    """Replace macros by their bodies. A body's tokens take the place of the whole call."""
    stream, done, work = Stream(tokens), [], 0
    while stream:
        call = stream.take()
        if _DEFINER.fullmatch(call.text):
            _skip_definition(call, stream)
            continue
        macro = macros.get(call.text)
        stream.end = call.end
        if macro is None and call.text in _VARIADIC:
            macro, arguments = _VARIADIC[call.text](stream)
        elif macro := macro or _customary().get(call.text):
            arguments = _arguments(macro, stream, call)
        else:
            done.append(call)
            continue
        body: list[Token] = []
        for text in macro.body:
            if text[0] == "#" and text[1:].isdigit() and 0 < int(text[1:]) <= len(arguments):
                body += arguments[int(text[1:]) - 1]
            else:
                body.append(Token(text, call.start, stream.end))
        work += len(body) + 1
        if work > MOST_EXPANDED_TOKENS:
            raise ReadError(f"the macro {call.text} never stops expanding", call.span)
        stream.put_back(body)
    return done


def _skip_definition(definer: Token, stream: Stream) -> None:
    """Markdown keeps its macros within formulas; `definitions` has found them already."""
    stream.accept("*")
    stream.argument()
    try:
        _definition(definer.text, stream)
    except ValueError:
        raise ReadError("this definition is not supported", definer.span, "unsupported") from None


def _arguments(macro: Macro, stream: Stream, call: Token) -> list[list[Token]]:
    arguments = []
    if macro.arguments and [token.text for token in stream.ahead(1)] == ["*"]:
        stream.take()
    if macro.default is not None:
        given = stream.optional()
        arguments.append([Token(t, *call.span) for t in macro.default] if given is None else given)
    return arguments + [stream.argument() for _ in range(macro.arguments - len(arguments))]


_Call = tuple[Macro, list[list[Token]]]


def _template(latex: str, *arguments: list[Token]) -> _Call:
    return Macro(tuple(token.text for token in tokenize(latex))), list(arguments)


def _derivative(d: str) -> Callable[[Stream], _Call]:
    def read(stream: Stream) -> _Call:
        stream.accept("*")
        order = stream.optional() or []
        power = "^{#1}" if order else ""
        parts = [stream.argument()]
        while stream.peek() == "{" and len(parts) < (3 if d == r"\partial" else 2):
            parts.append(stream.argument())
        forms = (
            rf"\frac{{{d}{power}}}{{{d} #2{power}}}",
            rf"\frac{{{d}{power} #2}}{{{d} #3{power}}}",
            rf"\frac{{{d}^2 #2}}{{{d} #3 {d} #4}}",
        )
        return _template(forms[len(parts) - 1], order, *parts)

    return read


def _differential(stream: Stream) -> _Call:
    order = stream.optional()
    return _template(r"\mathrm{d}^{#1}", order) if order else _template(r"\mathrm{d}")


def _quantity(stream: Stream) -> _Call:
    r"""`\qty` is a bracket in physics, and a number with its unit in siunitx."""
    if stream.peek() != "{":
        return _template("")
    first = stream.argument()
    if stream.peek() == "{":
        return _template(r"\SI{#1}{#2}", first, stream.argument())
    return _template(r"\left\{#1\right\}", first)


def _evaluated(stream: Stream) -> _Call:
    return _template(r"\left.#1\right|", stream.argument())


_VARIADIC: dict[str, Callable[[Stream], _Call]] = {
    r"\dv": _derivative(r"\mathrm{d}"),
    r"\odv": _derivative(r"\mathrm{d}"),
    r"\derivative": _derivative(r"\mathrm{d}"),
    r"\pdv": _derivative(r"\partial"),
    r"\partialderivative": _derivative(r"\partial"),
    r"\dd": _differential,
    r"\qty": _quantity,
    r"\eval": _evaluated,
}
