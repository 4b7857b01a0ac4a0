"""reStructuredText."""

from __future__ import annotations

import re

from emsym.documents.model import Document, Formula, Heading, blanked, directives_in

# A line that starts a block, then every line that is blank or indented further.
_BODY = r"[^\n]*(?:\n(?:\1[ \t]+[^\n]*|[ \t]*(?=\n)))*"
_MATH = re.compile(r"(?m)^([ \t]*)(?:[-*] +)?\.\. +math *::(" + _BODY + ")")
_CODE = re.compile(
    r"(?m)^([ \t]*)(?:\.\. +"
    r"(?:code|code-block|sourcecode|literalinclude|raw|plot|ipython|testcode)::"
    r"|\.\.(?! +[\w:|. -]+::| +\[| +_)(?= |$))" + _BODY
)
_LITERAL = re.compile(r"(?m)^([ \t]*)(?![ \t]|\.\. )[^\n]*::[ \t]*(?=\n[ \t]*\n)(" + _BODY + ")")
_ROLE = re.compile(r"``.+?``|:math:`([^`]+)`|`([^`]+)`:math:", re.DOTALL)
_OPTION = re.compile(r"(?m)^[ \t]*:[\w-]+:(?!`).*$")
_HEADING = re.compile(r"(?m)^(\S[^\n]*)\n([=\-~^*#\"+'`])\2{2,}[ \t]*$")


def read_rst(document: Document, text: str) -> None:
    hidden = [match.span(2) for match in _LITERAL.finditer(text)]
    for match in _CODE.finditer(text):
        hidden.append(match.span())
        document.directives += directives_in(match.group(), match.start())
    text = blanked(text, hidden)
    text = blanked(text, [option.span() for option in _OPTION.finditer(text)])
    formulas = []
    for match in _MATH.finditer(text):
        pieces = re.finditer(
            r"(?s)\S.*\S" if r"\begin" in match[2] else r"(?m)(?:^[^\S\n]*\S[^\n]*\n?)+", match[2]
        )
        start = match.start(2)
        formulas += [Formula(start + p.start(), start + p.end(), display=True) for p in pieces]
    for match in _ROLE.finditer(blanked(text, [formula[:2] for formula in formulas])):
        if match.lastindex:
            formulas.append(Formula(*match.span(match.lastindex), display=False))
    styles: list[str] = []
    for match in _HEADING.finditer(text):
        styles += [match[2]] if match[2] not in styles else []
        document.headings.append(Heading(match.start(), styles.index(match[2]) + 1, match[1]))
    markup = [match.span() for match in re.finditer(r":math:|\.\. +math *::|`", text)]
    document.text = document.definitions = blanked(text, markup)
    document.formulas = sorted(formulas)
