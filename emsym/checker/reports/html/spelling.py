"""An author's LaTeX, respelled in the commands that the MathML converter knows."""

from __future__ import annotations

import re
from collections.abc import Iterator

from emsym.latex import lexicon as lex
from emsym.latex.tokens import Stream, Token, spelled, tokenize
from emsym.latex.units import SIUNITX_COMMANDS, siunitx_text

_SYNONYMS = {name: plain for name, plain in lex.LETTERS.items() if name[1:3].lower() == "up"}
_SYNONYMS |= dict.fromkeys((r"\vb", r"\vectorbold", r"\bold", r"\symbf", r"\symbfup"), r"\mathbf")
_SYNONYMS |= dict.fromkeys((r"\pmb", r"\mathbfit", r"\symbfit"), r"\boldsymbol")
_SYNONYMS |= dict.fromkeys((r"\va", r"\vv", r"\vectorarrow"), r"\vec")
_SYNONYMS |= dict.fromkeys((r"\vu", r"\vectorunit"), r"\hat")
_SYNONYMS |= dict.fromkeys((r"\nicefrac", r"\sfrac", r"\flatfrac"), r"\frac")
_SYNONYMS |= dict.fromkeys((r"\mathds", r"\mathbbm"), r"\mathbb")
_SYNONYMS |= dict.fromkeys((r"\intertext", r"\shortintertext", r"\emph", r"\textup"), r"\text")
_SYNONYMS |= {r"\Aboxed": r"\boxed", r"\degree": "°", r"\cross": r"\times", r"\vdot": r"\cdot"}
_SYNONYMS |= {r"\mathup": r"\mathrm", r"\underbar": r"\underline", r"\ensuremath": ""}
_SILENT = lex.IGNORED - {r"\!", r"\displaystyle", r"\limits", r"\checkmark"}
_SILENT_WITH_ARGUMENT = lex.DROPS_ARGUMENT - {r"\eqref", r"\ref"}
#: Accents with nothing under them, which \underaccent and \accentset take.
_STACKED = {r"\underset": {r"{\bar}": r"\underline"}, r"\overset": {r"{\bar}": r"\overline"}}
_SIUNITX = (r"\SI", r"\num", r"\si", r"\unit")
_CLOSE_TO_A_FUNCTION = ("(", r"\left", "^", "_", "[", "")


def respelled(tokens: list[Token]) -> list[Token]:
    """Each token keeps its place in the source. Raises ReadError if an argument is missing."""
    stream, done = Stream(tokens), list[Token]()
    while stream:
        token = stream.take()
        if token.text[0] != "\\":
            done += [token] * (token.text != "$")
        elif token.text == r"\mathrm":  # The converter leaves one letter alone in italics.
            inside = source_of(respelled(stream.argument()))
            done.append(token._replace(text=rf"\mathrm{{{inside}{{}}}}", end=stream.end))
        elif token.text in lex.TEXT:
            done.append(token._replace(text=_words(stream.argument()), end=stream.end))
        else:
            done += (token._replace(text=text) for text in _command(token.text, stream) if text)
    return done


def source_of(tokens: list[Token]) -> str:
    return "".join(token.text + " " * token.text[1:].isalpha() for token in tokens)


def _command(name: str, stream: Stream) -> Iterator[str]:
    if name in _SIUNITX:
        yield _quantity(name, stream)
    elif name in SIUNITX_COMMANDS and name not in (r"\mu", r"\Omega", r"\degree", r"\%"):
        names = [name]
        while stream.peek() in SIUNITX_COMMANDS:
            names.append(spelled(stream.argument()))
        yield _unit(names)
    elif name in (r"\begin", r"\end"):
        environment = spelled(stream.argument()).rstrip("*")
        yield f"{name}{{{'cases' if environment in lex.CASES else environment}}}"
    elif name in (r"\label", r"\tag", r"\eqref", r"\ref"):
        stream.accept("*")
        label = _words(stream.argument(), "({})")
        yield from (r"\qquad" * (name in (r"\label", r"\tag")), label)
    elif name == r"\\":
        stream.accept("*")
        if re.match(r"\[-?[\d.]+ ?[a-z]{2}\]", spelled(stream.ahead(10))):
            stream.optional()
        yield name
    elif name in _STACKED and (accent := _STACKED[name].get(spelled(stream.ahead(3)))):
        stream.argument()
        yield accent
    elif name in _SILENT_WITH_ARGUMENT:
        stream.argument()
    elif name[1:] in lex.FUNCTIONS or name[1:] in lex.OPERATORS:
        gap = "" if stream.peek() in _CLOSE_TO_A_FUNCTION else r"\,"
        yield from (r"\,", rf"\mathrm{{{name[1:]}}}", gap)
    elif name in lex.IMPLICATIONS:
        yield from (r"\;", name, r"\;")
    elif name not in _SILENT:
        yield _SYNONYMS.get(name, name)


def _words(tokens: list[Token], form: str = "{}") -> str:
    """Text within maths, which may hold maths again between dollars."""
    runs: list[list[Token]] = [[]]
    for token in tokens:
        if token.text in ("$", r"\(", r"\)"):
            runs.append([])
        else:
            runs[-1].append(token)
    pieces = []
    for n, run in enumerate(runs):
        if n % 2 or any(token.text[1:].isalpha() or token.text == "^" for token in run):
            spaced = [t._replace(text="~") if t.text == " " and not n % 2 else t for t in run]
            pieces.append(rf"\mathrm{{{source_of(respelled(spaced))}}}" if run else "")
        elif words := re.sub(r"\\[,;: ]|~", " ", spelled(run)).replace("\\", ""):
            pieces.append(rf"\text{{{form.format(re.sub('[{}]', '', words))}}}")
    return "{" + "".join(pieces) + "}"


def _quantity(name: str, stream: Stream) -> str:
    value = stream.optional() or []
    if name in (r"\SI", r"\num"):
        value = stream.argument()
    elif name != r"\unit" or "=" in spelled(value):
        value = []
    number = source_of(value).replace(",", "{,}").replace("\\{,}", r"\,").replace("+-", r"\pm ")
    number = re.sub(r"(\d?)[eE]\+?(-?\d+)", _power_of_ten, number)
    unit = "" if name == r"\num" else _unit([token.text for token in stream.argument()])
    gap = r"\," if number and unit and "°" not in unit else ""
    return f"{{{number}{gap}{unit}}}"


def _power_of_ten(match: re.Match[str]) -> str:
    return match[1] + r"\times" * bool(match[1]) + f"10^{{{match[2]}}}"


def _unit(pieces: list[str]) -> str:
    text = re.sub(r"\^1\b", "", siunitx_text(pieces)).replace("%", r"\%")
    text = re.sub(r"\^(-?\d+)", r"^{\1}", text).replace(" ", r"\,")
    return rf"\mathrm{{{source_of(tokenize(text)).replace(chr(92) + 'degree', '°')}{{}}}}"
