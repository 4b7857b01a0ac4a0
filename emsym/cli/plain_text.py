"""LaTeX as Unicode text for the terminal."""

from __future__ import annotations

import re
import textwrap
import unicodedata

from emsym.book.record import Erratum

_TOKEN = re.compile(r"\\(?:begin|end)\{\w+\*?\}|\\[A-Za-z]+|\\.|\s+|.", re.DOTALL)
_TABLE = re.compile(r"\\begin\{(pmatrix|cases)\}((?:(?!\\begin).)*?)\\end\{\1\}")
_SIGNS = dict(
    pair.split(":")
    for pair in """
        nabla:∇ partial:∂ cdot:· times:× simeq:≃ approx:≈ sim:~ to:→ rightarrow:→ Rightarrow:⇒
        mapsto:↦ infty:∞ ll:≪ gg:≫ leq:≤ geq:≥ neq:≠ perp:⊥ parallel:∥ nparallel:∦ not:¬ propto:∝
        int:∫ iint:∬ iiint:∭ oint:∮ oiint:∯ sum:Σ ell:ℓ pm:± mp:∓ lambda:λ varphi:φ dots:…
        varepsilon:ε langle:⟨ rangle:⟩ equiv:≡ circ:° star:⋆
    """.split()
)
_DROPPED = {"left", "right", "mathbf", "boldsymbol", "mathrm", "mathcal", "operatorname", "text"}
_ACCENTS = {
    "tilde": "\u0303",
    "hat": "\u0302",
    "bar": "\u0304",
    "vec": "\u20d7",
    "underline": "\u0332",
    "dot": "\u0307",
}
_RAISED = str.maketrans("0123456789-+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SIMPLE = re.compile(r"[∂d√]?[^\s+\-·×/]+|\([^()]*\)")


def plain_text(latex: str) -> str:
    while (flat := _TABLE.sub(_flattened, latex)) != latex:
        latex = flat
    tokens = _TOKEN.findall(latex.replace(r"\left.", ""))[::-1]
    text = ""
    while tokens:
        text += _next(tokens)
    return re.sub(r"(?<=[(\[]) | (?=[)\],])", "", " ".join(text.split()))


def plain_sentence(text: str) -> str:
    """Text with LaTeX between dollar signs."""
    return "".join(plain_text(part) if i % 2 else part for i, part in enumerate(text.split("$")))


def _flattened(table: re.Match[str]) -> str:
    """A matrix or a list of cases on one line, with a semicolon after each row."""
    body = table[2].replace(r" \\ ", "; ")
    return f"[{body.replace(' & ', ', ' if table[1] == 'pmatrix' else ' if ')}]".replace(
        r" if \text{otherwise}", r" \text{otherwise}"
    )


def _argument(tokens: list[str]) -> str:
    while tokens and tokens[-1].isspace():
        tokens.pop()
    return _next(tokens).strip() if tokens else ""


def _grouped(text: str) -> str:
    return text if _SIMPLE.fullmatch(text) else f"({text})"


def _next(tokens: list[str]) -> str:
    token = tokens.pop()
    if token == "{":
        text = ""
        while tokens and tokens[-1] != "}":
            text += _next(tokens)
        del tokens[-1:]
        return text
    if token in "^_":
        script = _argument(tokens)
        small = script.translate(_RAISED if token == "^" else _LOWERED)
        if script == "*" or (not small.isascii() and not set(small) & set(script)):
            return small
        return token + _grouped(script)
    if not token.startswith("\\"):
        return "" if token == "&" else token
    return _command(token[1:], tokens)


def _command(name: str, tokens: list[str]) -> str:
    if name == "frac":
        sides = (re.sub(r"(?<!\w)([∂d]²?) ", r"\1", _argument(tokens)) for _ in range(2))
        return "/".join(map(_grouped, sides))
    if name == "sqrt":
        return f"√{_grouped(_argument(tokens))}"
    if name in _ACCENTS:
        text = _argument(tokens)
        return text[:1] + _ACCENTS[name] + text[1:]
    if name in _DROPPED or name.startswith(("begin{", "end{")):
        return ""
    if name in _SIGNS:
        return _SIGNS[name]
    if name in ("quad", "qquad", ",", ";", " ", "\\"):
        return " "
    try:
        case = "CAPITAL" if name[0].isupper() else "SMALL"
        return unicodedata.lookup(f"GREEK {case} LETTER {name.upper()}")
    except (KeyError, IndexError):
        return name


def wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(text, 100, initial_indent=indent, subsequent_indent=indent)


def hanging(label: str, formulas: list[str]) -> str:
    """A label and its formulas, with lines broken between formulas only."""
    lines = [f"  {label}{formulas[0]}"]
    for formula in formulas[1:]:
        fits = len(lines[-1]) + len(formula) < 98
        lines[-1:] = [f"{lines[-1]};  {formula}"] if fits else [f"{lines[-1]};", f"      {formula}"]
    return "\n".join(lines)


def erratum_text(erratum: Erratum) -> str:
    finding = plain_sentence(erratum.finding)
    derived = "\n           ".join(map(plain_text, erratum.derived))
    return (
        f"{erratum.heading}: {erratum.reference}\n  printed: {plain_text(erratum.printed)}\n"
        f"  derived: {derived}\n{wrapped(finding, '  ')}"
    )
