"""The words of a LaTeX passage as HTML. An unknown command shows the text of its arguments."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from contextlib import suppress
from html import escape

from emsym.checker.reports.html.maths import typeset
from emsym.checker.reports.html.spelling import source_of
from emsym.latex import lexicon as lex
from emsym.latex.macros import Macro, expand
from emsym.latex.tokens import ReadError, Stream, Token, spelled

_PIECE = re.compile(r"\\[A-Za-z@]+|\\.|---?|``|''|\s+|.", re.DOTALL)
_TAGS = {
    "h2": "title part chapter",
    "h3": "section frametitle",
    "h4": "subsection subsubsection framesubtitle",
    "b": "textbf paragraph subparagraph",
    "i": "emph textit textsl caption author date",
    "u": "underline",
    "code": "texttt",
    "small": "footnote",
}
_TAG_OF = {f"\\{name}": tag for tag, names in _TAGS.items() for name in names.split()}
_SWITCHES = {r"\bf": "b", r"\bfseries": "b", r"\it": "i", r"\itshape": "i", r"\em": "i"}
_SIGNS = {"~": "\xa0", "--": "–", "---": "—", "``": "“", "''": "”", "&": "\u2003", "$": ""}
_SIGNS |= {f"\\{sign}": escape(sign) for sign in "#$%&_{}"}
_SIGNS |= dict.fromkeys((r"\\", r"\newline", r"\par"), "<br>")
_SIGNS |= dict.fromkeys((*lex.THIN_SPACES - {"~"}, *lex.GAPS), " ")
_SIGNS |= dict.fromkeys((r"\dots", r"\ldots"), "…")
_SIGNS |= {
    f"\\{name}": sign
    for name, sign in map(str.split, (
        "ss ß", "o ø", "O Ø", "ae æ", "oe œ", "aa å", "l ł", "S §", "glqq „", "grqq “", "og «",
        "fg »", "LaTeX LaTeX", "TeX TeX", "checkmark ✓", "degree °", "times ×", "qed ∎",
    ))
}  # fmt: skip
_SIGNS |= {command: letter for letter, command in lex.UNICODE.items() if command in lex.LETTERS}
_ACCENTS = {
    "`": "\u0300", "'": "\u0301", "^": "\u0302", "~": "\u0303", "=": "\u0304", "u": "\u0306",
    ".": "\u0307", '"': "\u0308", "r": "\u030a", "H": "\u030b", "v": "\u030c", "c": "\u0327",
}  # fmt: skip
#: Commands that print nothing, by how many arguments go with them.
_SILENT = {
    1: "label vspace hspace color textcolor colorbox index pagestyle thispagestyle stepcounter "
    "refstepcounter arabic alph roman bibliography bibliographystyle usepackage documentclass "
    "phantom cline parbox graphicspath selectlanguage pagenumbering linespread usetheme",
    2: "setcounter addtocounter addtolength fontsize markboth",
    3: "addcontentsline definecolor",
}
_DROPPED = {f"\\{name}": count for count, names in _SILENT.items() for name in names.split()}
_CITING = {r"\eqref": "({})", r"\cite": "[{}]", r"\input": "[{}]", r"\include": "[{}]"}
_QUANTITIES = {r"\SI": 2, r"\num": 1, r"\si": 1, r"\unit": 1}
#: Environments that only arrange things, by how many arguments say how. Others show their name.
_ARRANGING = {
    0: "document center flushleft flushright figure table quote quotation frame columns parts "
    "subparts questions small footnotesize landscape tcolorbox mdframed framed block description",
    1: "tabular longtable minipage multicols column subfigure thebibliography",
    2: "tabularx wrapfigure",
}
_ARGUMENTS_OF = {name: count for count, names in _ARRANGING.items() for name in names.split()}


def tex_prose(text: str, macros: Mapping[str, Macro]) -> str:
    pieces = (" " if piece.isspace() else piece for piece in _PIECE.findall(text))
    tokens = [Token(piece, n, n + 1) for n, piece in enumerate(pieces)]
    with suppress(ReadError, RecursionError):
        tokens = expand(tokens, macros)
    stream, html = Stream(tokens), []
    # What closes each open group. One that began in an earlier passage has nothing here.
    closers = [""]
    while stream:
        name = stream.take().text
        if name == "{":
            closers.append("")
        elif name == "}":
            html.append(closers.pop() if len(closers) > 1 else "")
        elif tag := _SWITCHES.get(name):
            html.append(f"<{tag}>")
            closers[-1] = f"</{tag}>{closers[-1]}"
        elif tag := _TAG_OF.get(name):
            stream.accept("*")
            with suppress(ReadError):
                stream.optional()
            if stream.accept("{"):
                html.append(f"<{tag}>")
                closers.append(f"</{tag}>" + " " * name.endswith("paragraph"))
        elif name in _SIGNS or name[0] != "\\":
            html.append(_SIGNS.get(name, escape(name)))
        else:
            with suppress(ReadError):
                html.append(_command(name, stream))
    whole = "".join([*html, *reversed(closers)])
    lines = (re.sub(r"^\[-?[\d.]+[a-z]{2}\]", "", line).strip() for line in whole.split("<br>"))
    return "<br>".join(filter(None, lines))


def _command(name: str, stream: Stream) -> str:
    if name[1:] in _ACCENTS:
        letter = spelled(stream.argument()).replace(r"\mathrm", "").strip("{}\\")
        return escape(unicodedata.normalize("NFC", letter + _ACCENTS[name[1:]]))
    if name in (r"\begin", r"\end"):
        environment = spelled(stream.argument()).rstrip("*")
        return _environment(environment, stream) if name == r"\begin" else " "
    if name == r"\item":
        label = stream.optional()
        stream.put_back([Token("{", 0, 0), Token(r"\bf", 0, 0), *(label or []), Token("}", 0, 0)])
        return "" if label else "•"
    if name in _CITING or name in _QUANTITIES or name in _DROPPED or name == r"\includegraphics":
        stream.accept("*")
        stream.optional()
        count = _DROPPED.get(name) or _QUANTITIES.get(name, 1)
        arguments = [stream.argument() for _ in range(count)]
        if name in _QUANTITIES:
            return typeset(name + "".join(f"{{{source_of(given)}}}" for given in arguments), {})
        if name in _DROPPED:
            return ""
        return escape(_CITING.get(name, "[picture: {}]").format(spelled(arguments[0])))
    return ""


def _environment(name: str, stream: Stream) -> str:
    is_list = re.search("enum|item", name)
    if is_list or name in _ARGUMENTS_OF or name in lex.LAYOUTS:
        stream.optional()
        for _ in range(_ARGUMENTS_OF.get(name, 0)):
            stream.argument()
        return " "
    return f"<b>{escape(name.capitalize())}.</b> "
