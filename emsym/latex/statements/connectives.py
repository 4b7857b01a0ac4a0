"""Tell what joins two statements from what belongs to one: words, the wedge and the full stop."""

from __future__ import annotations

from emsym.latex import lexicon as lex
from emsym.latex.tokens import Token, refusal

_BINDS = ("relation", "sign", "product")
_STOPS = ("row", "gap", "implies", "punctuation", "prose")
_ENDS = ("letter", "number", "close", "unit")
_STARTS = ("letter", "number", "open", "command", "function", "operator")
#: What is typed between two vectors in place of a cross or a dot.
_VECTOR_SIGNS = {"x": "×", "circ": "·"}
_EDGE = Token("", 0, 0, "row")


def with_connectives(tokens: list[Token]) -> list[Token]:
    """Connecting words get the kind "prose". Words that name a quantity, as EIRP does, stay."""
    done = list(tokens)
    braces = depth = 0
    for n, token in enumerate(tokens):
        kind = token.kind
        if kind in ("open", "close"):
            braces += (token.text == "{") - (token.text == "}")
            depth += 1 if kind == "open" else -1
        elif kind == "word":
            done[n] = _word(tokens, n, nested=braces > 0)
        elif token.text == "." and _multiplies(tokens, n):
            done[n] = token._replace(kind="product", text="·")
        elif token.text == ":" and kind == "punctuation" and _divides(tokens, n):
            several = ":" in (_stop(tokens, n, -1).text, _stop(tokens, n, 1).text)
            ratio = token._replace(kind="product", text="/")
            done[n] = refusal("a ratio of three is not supported", token) if several else ratio
        elif kind in ("relation", "bar", "product") and (width := _parallel_sign(tokens, n)):
            done[n : n + width] = [token._replace(kind="product", text="∥")] * width
        elif kind == "product" and token.marks and depth <= 0 and _means_and(tokens, n):
            done[n] = token._replace(kind="prose", text="and")
        elif token.text in _VECTOR_SIGNS and not token.marks and _joins_vectors(tokens, n):
            done[n] = token._replace(kind="product", text=_VECTOR_SIGNS[token.text])
        elif token.text in ("e", "o", "y") and not braces and _stands_apart(tokens, n):
            done[n] = token._replace(kind="prose")
    return [t for n, t in enumerate(done) if not (n and t.text == "∥" and t is done[n - 1])]


def _at(tokens: list[Token], n: int) -> Token:
    return tokens[n] if 0 <= n < len(tokens) else _EDGE


def _stands_apart(tokens: list[Token], n: int) -> bool:
    return _at(tokens, n - 1).kind == _at(tokens, n + 1).kind == "gap"


def _word(tokens: list[Token], n: int, *, nested: bool) -> Token:
    token, before, after = tokens[n], _at(tokens, n - 1), _at(tokens, n + 1)
    name = token.text.strip()
    one_word = name.replace("-", "").isalnum()
    named = name in lex.CONSTANT_WORDS or token.text.isupper()
    connects = name.lower() in lex.CONNECTIVES
    if one_word and not connects and not _in_script(tokens, n) and _is_applied(tokens, n, named):
        return token._replace(kind="unknown", text=name, marks=frozenset({"function"}))
    operand = before.kind in _BINDS or after.kind in ("relation", "product", "script")
    operand |= after.kind == "sign" and name == token.text and not connects
    # Left out, "total charge = Q" would seem to continue the formula before it.
    sign = _at(tokens, n + 2) if after.kind == "column" else after
    leads = before.kind in (*_STOPS, "column") and sign.text in ("=", "≈", ":=", "+", "·", "×")
    if leads and not connects and (before.kind != "gap" or sign is after) and name[-1:] != ":":
        return token
    glued = before.end == token.start and token.end == after.start and before.kind == "letter"
    if glued and name == token.text and len(name) == 1 and not nested:
        return refusal(f"the letter {name} is not known", token)
    if nested or before.kind in _BINDS or (one_word and name.isascii() and (operand or named)):
        return token
    if "unit" in token.marks:
        return refusal(f"the unit {name} is not known", token)
    ends = after.kind in (*_STOPS, *_BINDS) and " " not in name and not connects
    if ends and (name[:1].isalpha() or name.startswith(r"\degree")) and _follows_figure(tokens, n):
        return refusal(f"the unit {name} is not known".replace(r"\degree", "°"), token)
    if before.kind in _ENDS and one_word and name == token.text and not (connects or token.spaced):
        return token  # With no space around it, it is a factor.
    return token._replace(kind="prose")


def _follows_figure(tokens: list[Token], n: int) -> bool:
    """Zero is the same in any unit, so a word after it can do no harm."""
    left = _reach(tokens, n, -1)[0]
    figure = bool(left) and left[0].kind in ("number", "close")
    figure = figure and not any(t.kind in ("letter", "unit", "word") for t in left)
    return figure and any(t.kind == "number" and t.text != "0" for t in left)


def _in_script(tokens: list[Token], n: int) -> bool:
    return _at(tokens, n - 2).kind == "script" and tokens[n - 1].text == "{"


def _is_applied(tokens: list[Token], n: int, is_quantity: bool) -> bool:
    """Whether a word stands as the name of a function does."""
    token = tokens[n]
    if token.text[-1] == " " or token.text.strip() in lex.CONSTANT_WORDS:
        return False
    k = n + 1
    while _at(tokens, k).kind == "script":
        k = _after_group(tokens, k + 1)
    after = _at(tokens, k)
    if "operator" in token.marks:
        return after.kind in _STARTS and (after.kind == "open" or not is_quantity)
    if after.kind != "open" or after.text == "{" or is_quantity:
        return False
    inside = tokens[k + 1 : _after_group(tokens, k) - 1]
    remark = any(t.kind == "relation" or (t.kind == "word" and " " in t.text) for t in inside)
    in_value = _at(tokens, n - 1).kind in (*_BINDS, "open") or bool(token.marks)
    return in_value or not (after.spaced or remark)


def _after_group(tokens: list[Token], start: int) -> int:
    depth = 0
    for n in range(start, len(tokens)):
        depth += (tokens[n].kind == "open") - (tokens[n].kind == "close")
        if depth <= 0:
            return n + 1
    return len(tokens)


def _reach(tokens: list[Token], n: int, step: int) -> tuple[list[Token], bool]:
    """The tokens from the n-th to the edge of its side, and whether a relation stands there."""
    found: list[Token] = []
    depth = 0
    while 0 <= (n := n + step) < len(tokens):
        token = tokens[n]
        depth += step * ((token.kind == "open") - (token.kind == "close"))
        if depth < 0 or (depth == 0 and (token.kind == "relation" or token.kind in _STOPS)):
            return found, token.kind == "relation"
        found.append(token)
    return found, False


def _is_vectorial(tokens: list[Token]) -> bool:
    return any(t.text == "nabla" or t.marks & {"vec", "hat", "under"} for t in tokens)


def _joins_vectors(tokens: list[Token], n: int) -> bool:
    start = n - 1
    if _at(tokens, start).text == "}" and _at(tokens, n - 4).text == "_":
        start = n - 5
    end = n + 1 + (_at(tokens, n + 1).text == "d")
    neighbours = _at(tokens, start), _at(tokens, end)
    if tokens[n].text == "x" and any("hat" in token.marks for token in neighbours):
        return False  # In ∇x x̂ it is a factor.
    return all(_is_vectorial([token]) for token in neighbours)


def _means_and(tokens: list[Token], n: int) -> bool:
    """In a = b ∧ c = d the wedge is "and", unless b and c can be crossed."""
    if "gap" in (_at(tokens, n - 1).kind, _at(tokens, n + 1).kind):
        return True
    (left, related), (right, relates) = _reach(tokens, n, -1), _reach(tokens, n, 1)
    if not (related and relates and left and right):
        return False
    if left[0].kind == "number":
        return True
    if _is_vectorial(left) or _is_vectorial(right):
        return not (_is_vectorial(left) and _is_vectorial(right))
    return "land" in tokens[n].marks


def _parallel_sign(tokens: list[Token], n: int) -> int:
    """How many tokens from the n-th say "in parallel with", as in R₁ ∥ R₂ and R₁ // R₂."""
    token = tokens[n]
    width = 2 if token.text in ("/", "|") and _at(tokens, n + 1).text == token.text else 1
    if (
        token.text != "∥"
        and width == 1
        and not (token.kind == "bar" and token.end == token.start + 2)
    ):
        return 0
    if _at(tokens, n - 1).kind not in _ENDS or _at(tokens, n + width).kind not in _STARTS:
        return 0
    (left, related), (right, relates) = _reach(tokens, n, -1), _reach(tokens, n + width - 1, 1)
    if _is_vectorial(left + right) or any(t.kind == "bar" for t in left + right):
        return 0
    enclosed = _at(tokens, n - len(left) - 1).kind == "open"
    return width if token.text != "∥" or related or relates or enclosed else 0


def _stop(tokens: list[Token], n: int, step: int) -> Token:
    return _at(tokens, n + step * (len(_reach(tokens, n, step)[0]) + 1))


def _divides(tokens: list[Token], n: int) -> bool:
    """The colons of a : b = 1 : 2, but not that of n = 1: a = b."""
    if _at(tokens, n - 1).kind not in _ENDS or _at(tokens, n + 1).kind not in _STARTS:
        return False
    (_, related), (right, relates) = _reach(tokens, n, -1), _reach(tokens, n, 1)
    if not relates:
        return related or ":" in (_stop(tokens, n, -1).text, _stop(tokens, n, 1).text)
    if not any(token.kind == "letter" for token in right):
        return True
    return not related and _stop(tokens, n + len(right) + 1, 1).text == ":"


def _multiplies(tokens: list[Token], n: int) -> bool:
    """The point of ∇.A and U.I, which is no full stop."""
    before, point, after = _at(tokens, n - 1), tokens[n], _at(tokens, n + 1)
    if before.text == "nabla":
        return True
    if not (before.kind in _ENDS or before.text == "prime") or after.kind not in _STARTS:
        return False
    if _reach(tokens, n, -1)[1] and _reach(tokens, n, 1)[1]:
        return after.start == point.end and not after.spaced
    return not (after.kind == "open" and after.spaced)
