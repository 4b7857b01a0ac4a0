"""Tell the environments that only arrange rows from those that are values, as matrices are."""

from __future__ import annotations

from itertools import accumulate

from emsym.latex import lexicon as lex
from emsym.latex.tokens import Token

_BINDS = ("relation", "sign", "product")
_FIELDS = frozenset("BDEHIUV")
_NAMES = ("letter", "number", "close", "unit", "dots")


def without_layouts(tokens: list[Token]) -> list[Token]:
    """Environments that only arrange rows go. Matrices and definitions by cases stay."""
    done: list[Token] = []
    dropped: list[bool] = []
    for n, token in enumerate(tokens):
        if token.kind == "begin":
            before = next((t for t in reversed(done) if t.kind not in ("column", "gap")), None)
            operand = before is not None and before.kind in (*_BINDS, *_NAMES, "open")
            if token.text in lex.MATRICES and token.text != "matrix":
                drop = False
            elif token.text in lex.LAYOUTS:
                drop = True
            else:
                drop = not operand or _rows_are_relations(tokens[n + 1 :])
            dropped.append(drop)
            if drop:
                done += (
                    [] if operand and token.text in lex.LAYOUTS else [token._replace(kind="row")]
                )
                continue
        elif token.kind == "end" and dropped and dropped.pop():
            done.append(token._replace(kind="gap"))
            continue
        done.append(token)
    return done


def with_columns(tokens: list[Token]) -> list[Token]:
    """A binomial is a short way to type a column, if it stands beside a matrix or holds fields."""
    binomials = [n for n, t in enumerate(tokens) if t.kind == "general" and "binom" in t.text]
    if not binomials:
        return tokens
    beside = any(t.kind == "begin" and t.text in (*lex.MATRICES, "array") for t in tokens)
    done = list(tokens)
    for n in reversed(binomials):
        middle = _closer(done, n + 1)
        end = _closer(done, middle + 1)
        letters = (token for token in done[n:end] if token.kind == "letter")
        if not (beside or any(token.marks or token.text in _FIELDS for token in letters)):
            continue
        done[end] = done[end]._replace(kind="end", text="pmatrix")
        done[middle : middle + 2] = [done[middle]._replace(kind="row", text="\\\\")]
        done[n : n + 2] = [done[n]._replace(kind="begin", text="pmatrix")]
    return done


def _closer(tokens: list[Token], opener: int) -> int:
    depths = accumulate((t.text == "{") - (t.text == "}") for t in tokens[opener:])
    return opener + list(depths).index(0)


def _rows_are_relations(tokens: list[Token]) -> bool:
    stops = ("row", "column", "end", "word", "gap", "punctuation")
    return next((t.text for t in tokens if t.kind in stops or t.kind == "relation"), "") == "="
