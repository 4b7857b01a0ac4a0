"""Fill the templates. Each format has its own way to keep text as text."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from emsym.book.contents import Book
from emsym.book.line_breaks import broken
from emsym.files import MARK

#: For each result, the caption and the file name or the picture itself of its figures.
Pictures = Mapping[str, Sequence[tuple[str, str]]]

_LINE = 68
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
_POWER = re.compile(r"\^(?:\(([^()]*)\)|(-?\d+))")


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


def _mathml(latex: str, display: bool = False) -> Markup:
    from emsym.latex.mathml import mathml

    return Markup(mathml(latex, display))


def _mixed(text: Callable[[str], str], maths: Callable[[str], str]) -> Callable[[str], str]:
    """For findings and units, which the engine words: dollar signs hold maths, and ^ a power."""

    def render(source: str) -> str:
        pieces = []
        for index, part in enumerate(source.split("$")):
            if index % 2:
                pieces.append(maths(part))
                continue
            words = _POWER.split(part)
            for plain, bracketed, bare in zip(
                words[::3], [*words[1::3], ""], [*words[2::3], ""], strict=True
            ):
                pieces += [
                    text(plain),
                    maths(f"{{}}^{{{bracketed or bare}}}") if bracketed or bare else "",
                ]
        return "".join(pieces)

    return render


def render(template: str, book: Book, pictures: Pictures) -> str:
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
    dollars = "${}$".format
    environment.filters.update(
        tex=tex_text,
        md=_markdown_text,
        mathml=_mathml,
        lines=lambda latex: broken(latex, _LINE),
        tex_mixed=_mixed(tex_text, dollars),
        md_mixed=_mixed(_markdown_text, dollars),
        html_mixed=lambda source: Markup(_mixed(escape, _mathml)(source)),
    )
    values = {"book": book, "entries": book.entries, "pictures": pictures, "mark": MARK}
    return environment.get_template(f"{template}.j2").render(values)
