"""Mathematics outside emsym's grammar, read by latex2sympy2. It may verify, but never accuse.

That parser is faithful only if letters are plain and products are explicit, so it gets the tidy
tokens rewritten in that form.
"""

from __future__ import annotations

import random
import threading
from itertools import pairwise

import sympy as sp

from emsym.algebra.components import UnsupportedError
from emsym.algebra.numeric import NoValueError, evaluate
from emsym.latex.grammar.scripts import label_of
from emsym.latex.tokens import Token

_NAMES = "abcfghklmnpqrstuvwxyz"
_PLAIN = {"·": r"\cdot", "×": r"\cdot", "/": "/", "|": "|", "|(": "|", ")|": "|", "=": "="}
_PLAIN |= {"⌊": r"\lfloor", "⌋": r"\rfloor", "⌈": r"\lceil", "⌉": r"\rceil", "[": "(", "]": ")"}
_PLAIN |= {name: "\\" + name for name in ("frac", "sum", "sin", "cos", "tan", "exp", "ln")}
_PLAIN |= {text: text for text in ("(", ")", "{", "}", "+", "-", "^", "_", "!", ",")}
_PLAIN |= dict.fromkeys((r"\binom", r"\dbinom", r"\tbinom"), r"\binom")
_PLAIN |= {name: name for name in (r"\pi", r"\prod", r"\gcd", r"\lcm", r"\max", r"\min")}
_PLAIN |= {r"\bmod": r"\mod", r"\mod": r"\mod", "sqrt": r"\sqrt"}
_ARGUMENTS = {"frac": 2, "sqrt": 2, r"\binom": 2, r"\dbinom": 2, r"\tbinom": 2, "^": 1, "_": 1}
_STARTS = ("letter", "number", "function", "open", "general")
_LONGEST = 120
_LARGEST = 60
_MOST_FACTORS = 10_000
_parsing = threading.Lock()


def explicit_latex(tokens: list[Token], names: dict[str, str]) -> str | None:
    """The tokens with each letter renamed and each product spelled out, if that can be done."""
    pieces: list[str] = []
    # For each command: its depth, how many arguments it still needs, and whether it is a limit.
    owed: list[tuple[int, int, bool]] = []
    depth, n, after_operand = 0, 0, False
    while n < len(tokens):
        token, n = tokens[n], n + 1
        if token.kind in ("gap", "row", "column"):
            continue
        text = token.text if token.kind == "number" else _PLAIN.get(token.text)
        if token.kind == "letter" and token.text != r"\pi":
            name = token.text
            if n + 1 < len(tokens) and tokens[n].text == "_":
                end = next(k for k in range(n, len(tokens)) if tokens[k].text == "}")
                name, n = f"{name}_{label_of(tokens[n:end])}", end + 1
            if token.marks - {"upright"} or len(names) >= len(_NAMES):
                return None
            text = names.setdefault(name, _NAMES[len(names)])
        is_large = token.kind == "number" and float(token.text.split("e")[0][:8]) > _LARGEST
        if text is None or is_large:
            return None
        is_argument = token.text == "{" and bool(owed) and owed[-1][0] == depth
        starts = token.kind in _STARTS or (token.text in _ARGUMENTS and token.kind != "script")
        if after_operand and starts and not is_argument and "mod" not in text:
            pieces.append(r"\cdot")
        pieces.append(text)
        after_operand = token.kind in ("letter", "number", "close") or token.text == "!"
        if token.text in _ARGUMENTS:
            big = token.kind == "script" and "".join(pieces[-2:-1]) in (r"\sum", r"\prod", "} ")
            owed.append((depth, _ARGUMENTS[token.text], big))
        depth += (token.text == "{") - (token.text == "}")
        if token.text == "}" and owed and owed[-1][0] == depth:
            _, left, big = owed.pop()
            owed += [(depth, left - 1, big)] if left > 1 else []
            after_operand = left == 1 and not big
            pieces[-1] += " " * big
    return " ".join(pieces).replace(r"\sqrt { }", r"\sqrt")


def parse_general(latex: str) -> sp.Expr:
    """Raises UnsupportedError if the text is refused."""
    from latex2sympy2_extended.latex2sympy2 import ConversionConfig, latex2sympy

    with _parsing:
        try:
            config = ConversionConfig(lowercase_symbols=False, interpret_as_mixed_fractions=False)
            expr = latex2sympy(latex, normalization_config=None, conversion_config=config)
        except Exception as error:  # It raises nothing more specific.
            raise UnsupportedError("latex2sympy2 cannot read it") from error
    if not isinstance(expr, sp.Expr):
        raise UnsupportedError("latex2sympy2 reads no expression in it")
    return expr


def holds_generally(left: list[Token], right: list[Token]) -> bool:
    """Whether the sides agree for many small whole numbers."""
    tokens = left + right
    marks = [token.text in ("^", "!") for token in tokens if token.kind in ("script", "command")]
    towers = any(map(all, pairwise(marks)))
    if len(tokens) > _LONGEST or (towers and sum(t.text in ("^", "!") for t in tokens) > 4):
        return False
    names: dict[str, str] = {}
    texts = [explicit_latex(side, names) for side in (left, right)]
    if None in texts or not any(token.kind == "general" for token in tokens):
        return False
    try:
        lhs, rhs = (parse_general(text or "") for text in texts)
        symbols = sorted((lhs - rhs).free_symbols, key=str)
        # gcd(a, b) of symbols is worked out at once as that of polynomials, so it proves nothing.
        if names and any(token.text in (r"\gcd", r"\lcm") for token in tokens):
            return False
        if _counts_far(lhs) or _counts_far(rhs):
            return False
        chance, count = random.Random(0), 24 if symbols else 1
        points = [{s: sp.Integer(chance.randint(1, 9)) for s in symbols} for _ in range(count)]
        agreed = [_agree(lhs.subs(point), rhs.subs(point)) for point in points]
    except (UnsupportedError, TypeError, ValueError):
        return False
    return False not in agreed and agreed.count(True) > len(points) // 3


def _counts_far(expr: sp.Expr) -> bool:
    counts = [node.args[-1] for node in expr.atoms(sp.binomial, sp.factorial)]
    counts += [node.limits[0][-1] for node in expr.atoms(sp.Product, sp.Sum)]
    sizes = (abs(count.evalf(3)) for count in counts if count.is_number)
    return any(size.is_finite and size > _MOST_FACTORS for size in sizes)


def _agree(lhs: sp.Expr, rhs: sp.Expr) -> bool | None:
    try:
        a, b = (evaluate(side.doit(), digits=30) for side in (lhs, rhs))
    except NoValueError:
        return None
    return bool(abs(a - b) <= 1e-20 * max(abs(a), abs(b)))
