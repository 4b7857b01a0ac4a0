"""What an arrow, an accent, bold type or an underline does to the tokens under it."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

from emsym.latex import lexicon as lex
from emsym.latex.tidying.unit_tokens import is_figure
from emsym.latex.tokens import Stream, Token, refusal, spelled

_ARROWS = (r"\vec", r"\overrightarrow", r"\vv")
#: Raw tokens to tidy ones. It takes the keyword `upright`.
Tidy = Callable[..., list[Token]]


def marked(mark: str, raw: list[Token], command: Token, tidy: Tidy) -> list[Token]:
    """The tidy tokens for `raw` under a command, whose span takes in its argument."""
    inside = tidy(raw, upright=False)
    if len(inside) == 1 and _is_unmarked(inside[0]) and mark != "frak":
        letter = inside[0]
        span = min(command.start, letter.start), max(command.end, letter.end)
        return [Token(letter.text, *span, "letter", frozenset({mark}), letter.spaced)]
    if mark == "vec" and spelled(inside) == "0":
        return [Token("0", *command.span, "number", frozenset({mark}))]
    outer = outside_scripts(inside)
    several = len(outer) > 1 or any(mark in t.marks and t.text[1:].isupper() for t in outer)
    stressed = several and mark in ("vec", "under") and command.text not in _ARROWS
    if stressed and (answer := _answer(raw, outer, command, tidy)) is not None:
        return answer
    if spelled(inside) in ("Re", "Im") or (mark == "frak" and spelled(inside) in ("R", "I")):
        return [Token("re" if inside[0].text[0] == "R" else "im", *command.span, "function")]
    single = len(outer) == 1 or (len(outer) == 2 and outer[0].text in ("d", r"\Delta"))
    powered = any(
        a.text == "^" and b.kind == "number" for a, b in zip(inside, inside[2:], strict=False)
    )
    single = single and not (powered and mark in ("bar", "dot", "ddot"))  # a mean square
    if not single and len(outer) == 2 and all(t.text.isupper() for t in outer):
        points = "".join(t.text.replace("prime", "′") for t in inside if t.text not in "_^{}")
        return [Token(points, *command.span, "letter", frozenset({mark}))]  # the segment OP
    if not single and mark not in ("vec", "cal", "under"):
        start, end = raw[0].start if raw else command.end, command.end
        opener, closer = Token("{", start, start, "open"), Token("}", end, end, "close")
        return [Token(mark, *command.span, "command"), opener, *tidy(raw), closer]
    chosen = _bearers(mark, outer, single=single)
    if command.text in _ARROWS and len(chosen) > 1 and all(t.kind == "letter" for t in outer):
        chosen = {id(outer[-1])}  # One arrow over Il makes one vector.
    directed = any(t.marks & {"vec", "hat"} or t.text in ("nabla", "grad") for t in inside)
    if command.text in _ARROWS and len(outer) > 1 and not (chosen or directed):
        return [*inside, refusal("this arrow stands over no letter", command)]
    inside = [_with_mark(token, mark) if id(token) in chosen else token for token in inside]
    return stretched(inside, *command.span) if single else inside


def _is_unmarked(token: Token) -> bool:
    return token.kind == "letter" and not token.marks and token.text != r"\Delta"


def _with_mark(token: Token, mark: str) -> Token:
    twice = mark in ("bar", "under") and mark in token.marks
    return token._replace(marks=token.marks - {"upright"} | {"tensor" if twice else mark})


def _bearers(mark: str, outer: list[Token], *, single: bool) -> set[int]:
    """The identities of the letters that take the mark."""
    chosen = {id(t) for t in outer if t.kind == "letter" and (t is outer[-1] or t.text != "d")}
    chosen -= {id(t) for t in outer[: None if mark == "vec" else -1] if t.text == r"\Delta"}
    if not single:
        chosen -= {id(token) for token in _scalar_arguments(outer)}
        # A gradient takes a scalar, and \mathbf has no bold for small Greek letters.
        chosen -= {id(t) for sign, t in pairwise(outer) if sign.text in ("nabla", "grad")}
        if any(t.kind == "letter" and t.text.isalpha() and t.text != "d" for t in outer):
            chosen -= {id(t) for t in outer if t.text[0] == "\\" and t.text[1:].islower()}
    return chosen


def _scalar_arguments(outer: list[Token]) -> list[Token]:
    """The t of a bold E(r, t), and the coordinates of a bold E(x, y, z)."""
    texts = [token.text for token in outer]
    if texts[1:2] != ["("] or texts[-1] != ")" or len(texts) % 2 or set(texts[3:-1:2]) - {","}:
        return []
    positions = ("r", "k", "R") if "y" in texts or r"\theta" in texts else ("r", "k", "R", "x")
    return [token for token in outer[2:-1:2] if token.text not in positions]


def _answer(raw: list[Token], outer: list[Token], command: Token, tidy: Tidy) -> list[Token] | None:
    """Bold or an underline around a figure or a whole statement marks no vector."""
    kinds = {token.kind for token in outer}
    underlined = lex.MARKS.get(command.text) == "under"
    twice = underlined and lex.MARKS.get(Stream(raw).peek()) == "under"
    if twice:
        nested = Stream(raw)
        nested.argument()
        raw = nested.argument() + nested.ahead(len(raw))
    if "number" in kinds and command.text in (r"\mathbf", r"\textbf"):
        upright = tidy(raw, upright=True)
        # 2A may be twice a vector, but not 2\,A or 2.5A.
        if any(t.spaced or t.kind == "word" or "." in t.text for t in upright) and is_figure(
            upright
        ):
            return upright
    vectorial = any(t.text in ("nabla", "×", "·") or t.kind == "operator" for t in outer)
    stated = "relation" in kinds and not vectorial
    worked = underlined and (twice or "number" in kinds or outer[0].text in ("frac", "sqrt"))
    if not (stated or worked or "number" in kinds):
        return None
    plain = tidy(raw)
    return plain if stated or worked or is_figure(plain) else None


def outside_scripts(tokens: list[Token]) -> list[Token]:
    outer, depth = [], 0
    for token in tokens:
        depth += token.text == "{"
        if depth == 0 and token.kind != "script" and token.text != "prime":
            outer.append(token)
        depth -= token.text == "}"
    return outer


def outside_brackets(tokens: list[Token]) -> list[Token]:
    """A bracket counts as its opener alone."""
    outer, depth = [], 0
    for token in outside_scripts(tokens):
        if depth == 0:
            outer.append(token)
        depth += (token.kind == "open") - (token.kind == "close")
    return outer


def stretched(tokens: list[Token], start: int, end: int) -> list[Token]:
    """Let a lone symbol's span take in the command and the braces around it."""
    if len(outside_scripts(tokens)) != 1:
        return tokens
    tokens = [tokens[0]._replace(start=min(start, tokens[0].start)), *tokens[1:]]
    return [*tokens[:-1], tokens[-1]._replace(end=max(end, tokens[-1].end))]
