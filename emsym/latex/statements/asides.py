"""What stands in a formula and is no part of its sides: labels, remarks and hints."""

from __future__ import annotations

from emsym.latex.statements.labels import is_label
from emsym.latex.tokens import Token

_LAYOUT = ("row", "column", "gap")
_STOPS = ("row", "gap", "implies", "punctuation", "prose")


def without_operations(tokens: list[Token]) -> list[Token]:
    """In `a = b | ·2`, what follows the bar says what is done to both sides next."""
    if not any(token.kind == "bar" or token.text == "/" for token in tokens):
        return tokens
    done, start = list(tokens), 0
    ends = [n for n, token in enumerate(tokens) if token.kind in ("row", "implies")]
    for end in (*ends, len(tokens)):
        if (n := _operation_in(tokens[start:end])) is not None:
            states = any(token.kind == "relation" for token in tokens[start + n : end])
            aside = slice(start + n, start + n + 1 if states else end)
            done[aside] = [token._replace(kind="gap") for token in tokens[aside]]
        start = end + 1
    return done


def _operation_in(row: list[Token]) -> int | None:
    bars = [n for n, token in enumerate(row) if token.kind == "bar"]
    slashes = [n for n, token in enumerate(row) if token.text == "/" and row[n - 1].kind in _LAYOUT]
    n = bars[-1] if len(bars) % 2 else slashes[-1] if slashes else 0
    if not 0 < n < len(row) - 1 or not any(token.kind == "relation" for token in row[:n]):
        return None
    opened = sum((t.kind in ("open", "begin")) - (t.kind in ("close", "end")) for t in row[:n])
    # In |a| f|₀ the odd bar is the one with a subscript.
    if opened or any(row[k + 1].kind == "script" for k in bars if k <= n):
        return None
    multiplies, apart = row[n + 1].text in ("·", "×", ":", "div"), row[n - 1].kind in _LAYOUT
    acts = multiplies or row[n + 1].kind == "sign"
    if bars != [n]:
        return n if acts and apart else None
    return n if multiplies or apart or (acts and row[n].spaced) else None


def without_asides(tokens: list[Token]) -> tuple[list[Token], list[Token]]:
    """Set labels such as (8.1.3) apart, and open up brackets that hold a remark or a condition."""
    done, labels = list(tokens), []
    opened: list[int] = []
    for n, token in enumerate(tokens):
        if token.kind in ("open", "begin"):
            opened.append(n)
        elif token.kind in ("close", "end") and opened:
            start = opened.pop()
            if opened or token.kind == "end":
                continue
            if _is_hint(tokens, start, n):
                done[start : n + 1] = [t._replace(kind="gap") for t in tokens[start : n + 1]]
                continue
            if tokens[start].text not in ("(", "["):
                continue
            inside = tokens[start + 1 : n]
            before = tokens[start - 1] if start else None
            after = tokens[n + 1].kind if n + 1 < len(tokens) else "row"
            apart = before is None or before.kind in (*_STOPS, "column")
            if is_label(inside) and apart and after in (*_STOPS, "column"):
                labels.append(token._replace(text="".join(t.text for t in inside).split("^")[0]))
                done[start : n + 1] = [t._replace(kind="gap") for t in tokens[start : n + 1]]
            elif _is_remark(inside) and (
                apart or tokens[start].spaced or inside[0].kind == "prose"
            ):
                done[start] = tokens[start]._replace(kind="aside")
                done[n] = token._replace(kind="punctuation", text=";")
    return done, labels


def _is_hint(tokens: list[Token], start: int, end: int) -> bool:
    """A reason that stands between two equals signs, as in a = {by Gauss's law} = b."""
    if not start or tokens[start - 1].kind != "relation":
        return False
    after = next((token for token in tokens[end + 1 :] if token.kind not in _LAYOUT), None)
    inside = tokens[start + 1 : end]
    worded = any(token.kind == "word" and " " in token.text.strip() for token in inside)
    return after is not None and after.kind == "relation" and (worded or _is_remark(inside))


def _is_remark(inside: list[Token]) -> bool:
    depth = 0
    for token in inside:
        depth += (token.kind in ("open", "begin")) - (token.kind in ("close", "end"))
        if depth == 0 and token.kind in ("relation", "prose"):
            return True
    return False
