"""Fill the templates. Each format has its own way to keep text as text."""

from __future__ import annotations

import json
import re
import unicodedata
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import lru_cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from emsym.book.displays import width_of
from emsym.book.document import Book, Symbol
from emsym.book.line_breaks import broken
from emsym.files import MARK

#: A line of text cannot break inside brackets, so a formula in it is cut into pieces of this width.
_LONGEST_IN_TEXT = 40
_ROMAN = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
_POWER = re.compile(r"\{\}\^\{(.*?)\}")
_RAISED = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_TEX = {
    **{sign: "\\" + sign for sign in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': "''",
    "'": "'",
    "’": "'",
    "‘": "`",
    "“": "``",
    "”": "''",
    "\N{NO-BREAK SPACE}": "~",
    "–": "--",
    "—": "---",
    "−": "$-$",
    "≈": r"$\approx$",
    "√": r"$\surd$",
    "≪": r"$\ll$",
    "≫": r"$\gg$",
    "≤": r"$\leq$",
    "≥": r"$\geq$",
    "′": "$'$",
    "″": "$''$",
    "→": r"$\to$",
    "∇": r"$\nabla$",
}
_TEX_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"


def _tex_letter(letter: str) -> str:
    if letter in _TEX or ord(letter) < 0x100:
        return _TEX.get(letter, letter if letter.isprintable() else " ")
    greek = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, ""))
    name = greek[2].lower().replace("lamda", "lambda") if greek else ""
    name = name.capitalize() if greek and greek[1] == "CAPITAL" else name
    if name and name != "omicron" and (name.islower() or name in _TEX_CAPITALS.split()):
        return f"$\\{name}$"
    kind, plain = unicodedata.decomposition(letter), unicodedata.normalize("NFKD", letter)
    if kind.startswith(("<super>", "<sub>")):
        return rf"\text{'super' if 'super' in kind else 'sub'}script{{{tex_text(plain)}}}"
    plain = plain.encode("ascii", "ignore").decode()
    return "".join(map(_tex_letter, plain)) or "?"


def tex_text(text: str) -> str:
    return "".join(map(_tex_letter, text))


def _markdown_text(text: str) -> str:
    return re.sub(r"([\\`*_\[\]<>$#|&~])", r"\\\1", text)


@lru_cache(maxsize=20_000)
def _mathml(latex: str) -> Markup:
    from emsym.latex.mathml import mathml

    return Markup(mathml(latex))


def _displayed(latex: str) -> Markup:
    """One side of a row of a display."""
    return _mathml(latex).replace(Markup("<math"), Markup('<math displaystyle="true"'), 1)


def _meanings(symbols: Sequence[Symbol]) -> str:
    """JSON for the page's script: each meaning, under the text of its letter's MathML."""
    found = defaultdict(list)
    for symbol in symbols:
        unit = "".join(span.text for span in symbol.unit)
        unit = _POWER.sub(lambda power: power[1].translate(_RAISED), unit)
        letter = re.sub(r"\s", "", _mathml(symbol.latex).striptags())
        found[letter].append(f"{symbol.meaning} ({unit})" if unit else symbol.meaning)
    return json.dumps(
        {letter: "; or ".join(all_) for letter, all_ in found.items()}, ensure_ascii=False
    )


def _anchor(key: str) -> str:
    """A name of a result may hold any letter, and a label in TeX may not."""
    return re.sub(r"[^A-Za-z0-9-]", lambda s: "." if s[0] == "_" else f":{ord(s[0])}:", key)


def render(template: str, book: Book, pictures: Mapping[str, str]) -> str:
    """`pictures` has the file or the content of each picture, by its name. Others are left out."""
    environment = Environment(
        loader=PackageLoader("emsym.book"),
        undefined=StrictUndefined,
        autoescape=template.endswith(".html"),
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        # LaTeX and CSS are full of the usual delimiters.
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
    )
    environment.filters.update(
        tex=tex_text,
        md=_markdown_text,
        mathml=_mathml,
        displayed=_displayed,
        meanings=_meanings,
        anchor=_anchor,
        stopped=lambda title: title if title.endswith(tuple(".?!")) else f"{title}.",
        widest=lambda display: width_of(display.rows),
        pieces=lambda latex: broken(latex, _LONGEST_IN_TEXT),
        roman=lambda number: "X" * (number // 10) + _ROMAN[number % 10],
    )
    environment.globals.update(
        book=book, numbers=book.numbers, passages=book.passages, pictures=pictures, mark=MARK
    )
    return environment.get_template(f"{template}.j2").render()
