"""LaTeX files."""

from __future__ import annotations

import re

from emsym.documents.delimiters import ENVIRONMENTS, find_maths
from emsym.documents.model import Document, Heading, blanked, directives_in

_HIDDEN = re.compile(
    r"\\begin\{(verbatim\*?|Verbatim|lstlisting|minted|comment|tikzpicture|circuitikz)\}.*?"
    r"\\end\{\1\}|\\(?:verb\*?|lstinline)([^A-Za-z\s{]).*?\2|\\(?:url|href)\{[^}]*\}"
    r"|\\iffalse\b.*?\\(?:fi|else)\b|\\end\{document\}.*|(\\.)|%[^\n]*",
    re.DOTALL,
)
_DEFINITION = re.compile(
    r"\\(?:(?:new|renew|provide)command|DeclareRobustCommand|[gex]?def|(?:re)?new(environment))"
    r"\*?\s*\{?\s*(\\[A-Za-z@]+|\\.|[A-Za-z*]+)\s*\}?((?:\s*\[[^\]]*\]|\s*#\d)*)\s*(?=\{)"
)
_LEVELS = ("part", "chapter", "section", "subsection", "subsubsection", "paragraph")
_HEADING = re.compile(
    rf"\\({'|'.join(_LEVELS)})\*?\s*(?:\[[^\]]*\])?\s*(?=\{{)"
    r"|\\begin\{(?:problem|exercise|question|example|aufgabe|exercice|esercizio)\*?\}"
    r"|\\(?:question|problem|exercise)\b"
)
_OPENS = re.compile(rf"\s*(?:\\begin\{{(?:{ENVIRONMENTS})\*?\}}|\\\[|\$\$?)")
_CLOSES = re.compile(rf"(?:\\end\{{(?:{ENVIRONMENTS})\*?\}}|\\\])\s*$")


def visible(source: str) -> tuple[str, list[tuple[int, str]]]:
    """The source without comments and verbatim text, and the directives in its comments."""
    hidden = [match for match in _HIDDEN.finditer(source) if not match[3]]
    comments = (match for match in hidden if match.group().startswith("%"))
    directives = [found for c in comments for found in directives_in(c.group(), c.start())]
    return blanked(source, [match.span() for match in hidden]), directives


def read_tex(document: Document, text: str) -> None:
    document.definitions, document.directives = visible(text)
    text = document.definitions
    shorthands: dict[str, str] = {}
    for source in (*document.preambles, text):
        shorthands |= _shorthands(source)
    document.text = text = blanked(text, [span for span, _, _ in _definitions(text)])
    document.formulas = find_maths(text, markdown=False, shorthands=shorthands)
    for match in _HEADING.finditer(text):
        title = text[match.end() + 1 : _group_end(text, match.end()) - 1] if match[1] else "problem"
        level = _LEVELS.index(match[1]) if match[1] else _LEVELS.index("subsection")
        document.headings.append(Heading(match.start(), level, title))


def _group_end(text: str, start: int) -> int:
    depth = 0
    for match in re.compile(r"\\.|[{}]", re.DOTALL).finditer(text, start):
        depth += (match.group() == "{") - (match.group() == "}")
        if depth <= 0:
            return match.end()
    return start + 1


def _definitions(text: str) -> list[tuple[tuple[int, int], str, str]]:
    """The span, the name and the body of each macro and environment."""
    found = []
    for match in _DEFINITION.finditer(text):
        end = _group_end(text, match.end())
        body = text[match.end() + 1 : end - 1]
        if match[1] and (second := re.compile(r"\s*(?=\{)").match(text, end)):
            end = _group_end(text, second.end())
        found.append(((match.start(), end), match[2], body))
    return found


def _shorthands(text: str) -> dict[str, str]:
    r"""The author's own delimiters, such as \be … \ee and \eq{…}."""
    pairs, waiting = {}, []
    for _, name, body in _definitions(text):
        opens, closes = _OPENS.match(body), _CLOSES.search(body)
        if opens and not name.startswith("\\"):
            pairs[rf"\begin{{{name}}}"] = rf"\end{{{name}}}"
        elif opens and closes and body[opens.end() : closes.start()].strip() == "#1":
            pairs[name] = "}"
        elif opens and opens.end() == len(body.rstrip()):
            waiting.append(name)
        elif closes and not body[: closes.start()].strip() and waiting:
            pairs[waiting.pop(0)] = name
    return pairs
