"""reStructuredText."""

from __future__ import annotations

import re

from emsym.documents.delimiters import find_maths
from emsym.documents.model import Document, Formula, Heading
from emsym.documents.outline import PROBLEM_WORDS, problem, typed_items, typed_problems
from emsym.documents.raw_text import blanked, directives_in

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
_PROBLEM = re.compile(
    rf"(?im)^([ \t]*)\.\. +(?:(?:prf:|proof:)?(?:{PROBLEM_WORDS})::"
    rf"|(?:admonition|topic|rubric):: *(?={PROBLEM_WORDS}))(?=([^\n]*)){_BODY}"
)
_LABEL = re.compile(r"(?m)^[ \t]*:?(?:label|name): *(\S+)")


def read_rst(document: Document, text: str) -> None:
    for match in _CODE.finditer(text):
        document.directives += directives_in(match.group(), match.start())
    shown = _without_code(text)
    headings = [problem(m.start(), m[2].strip(), m.end()) for m in _PROBLEM.finditer(shown)]
    styles: list[str] = []
    for match in _HEADING.finditer(shown):
        styles += [match[2]] if match[2] not in styles else []
        headings.append(Heading(match.start(), styles.index(match[2]) + 1, match[1]))
    document.headings = sorted(headings + typed_problems(shown, headings), key=lambda h: h.offset)
    document.text, document.formulas = rst_maths(text)
    document.definitions = document.text
    document.items = typed_items(document.text, document.formulas, document.headings)


def label_in(block: str) -> str:
    """The name that the options of a directive give it."""
    label = _LABEL.search(block)
    return label[1] if label else ""


def _without_code(text: str) -> str:
    hidden = [match.span(2) for match in _LITERAL.finditer(text)]
    return blanked(text, hidden + [match.span() for match in _CODE.finditer(text)])


def rst_maths(source: str) -> tuple[str, list[Formula]]:
    """The text without code and markup, and its formulas."""
    source = _without_code(source)
    text = blanked(source, [option.span() for option in _OPTION.finditer(source)])
    formulas = []
    for match in _MATH.finditer(text):
        pieces = re.finditer(
            r"(?s)\S.*\S" if r"\begin" in match[2] else r"(?m)(?:^[^\S\n]*\S[^\n]*\n?)+", match[2]
        )
        start, label = match.start(2), label_in(source[match.start(2) : match.end()])
        formulas += [Formula(start + p.start(), start + p.end(), True, label=label) for p in pieces]
    for match in _ROLE.finditer(blanked(text, [formula[:2] for formula in formulas])):
        if match.lastindex:
            formulas.append(Formula(*match.span(match.lastindex), display=False))
    markup = [match.span() for match in re.finditer(r":math:|\.\. +math *::|`", text)]
    text = blanked(text, markup)
    # Sphinx has extensions for dollars, and a default role that makes maths of `a = b`.
    rest = blanked(source, [formula[:2] for formula in formulas])
    rest = re.sub(r"(?s)``.+?``", lambda literal: " " * len(literal[0]), rest)
    if re.search(r"default-role:: *math", source):
        roles = re.finditer(r"(?<![:`\w])`([^`\s][^`]*)`(?![_`\w])", rest)
        formulas += [Formula(*role.span(1), display=False) for role in roles]
    for formula in find_maths(blanked(rest, [formula[:2] for formula in formulas]), markdown=True):
        if not formula.fault and re.search(r"[\\^]| = ", text[formula.start : formula.end]):
            formulas.append(formula)
    return text, sorted(formulas)
