"""LaTeX files."""

from __future__ import annotations

import re
from functools import lru_cache

from emsym.documents.delimiters import CALL, ENVIRONMENTS, find_maths
from emsym.documents.model import Document
from emsym.documents.raw_text import blanked, directives_in, group_end
from emsym.documents.strays import find_strays
from emsym.documents.tex_outline import outline

_HIDDEN = re.compile(
    r"\\begin\{(verbatim\*?|Verbatim|lstlisting|minted|comment|tikzpicture|circuitikz)\}.*?"
    r"\\end\{\1\}|\\(?:verb\*?|lstinline)([^A-Za-z\s{]).*?\2|\\(?:url|href)\{[^}]*\}"
    r"|\\iffalse\b.*?\\(?:fi|else)\b|\\end\{document\}.*|(\\.)|%[^\n]*",
    re.DOTALL,
)
_DEFINITION = re.compile(
    r"\\(?:(?:new|renew|provide)command|DeclareRobustCommand|[gex]?def|(?:re)?new(environment)"
    r"|(?:New|Renew)Environ|DeclareMathOperator|DeclareSIUnit|(?:New|Renew|Provide|Declare)\w*(DocumentCommand))"
    r"\*?\s*\{?\s*(\\[A-Za-zÀ-ÿ@]+|\\.|[A-Za-z*]+)\s*\}?"
    r"(?:(?:\s*\[[^\]]*\])*\s*|[^{}\n]{0,40}#\d[^{}\n]{0,20})(?=\{)"
)
_OPENS = re.compile(rf"\s*(?:\\begin\{{(?:{ENVIRONMENTS})\*?\}}|\\\[|\$\$?)")
_CLOSES = re.compile(rf"(?:\\end\{{(?:{ENVIRONMENTS})\*?\}}|\\\])\s*$")
_CLOSES_EARLY = re.compile(r"\\\]|\\end\{(?:equation|align|eqnarray|gather)\*?\}")
#: Pairs that stand for delimiters so often that they do so even if their package is missing.
_CUSTOMARY = {rf"\b{end}": rf"\e{end}" for end in ("e", "eq", "ea", "eqa", "eqn", "eqs", "al")}


def visible(source: str) -> tuple[str, list[tuple[int, str]]]:
    """The source without comments and verbatim text, and the directives in its comments."""
    hidden = [match for match in _HIDDEN.finditer(source) if not match[3]]
    comments = (match for match in hidden if match.group().startswith("%"))
    directives = [found for c in comments for found in directives_in(c.group(), c.start())]
    return blanked(source, [match.span() for match in hidden]), directives


def read_tex(document: Document, text: str) -> None:
    source = text
    document.definitions, document.directives = visible(text)
    text = document.definitions
    shorthands = _undefined_pairs(text, document.preambles)
    for preamble in (*document.preambles, text):
        shorthands |= _shorthands(preamble)
    document.text = text = blanked(text, [span for span, _, _ in _definitions(text)])
    found = find_maths(_without_comment_lines(text, source), markdown=False, shorthands=shorthands)
    body = max(text.find(r"\begin{document}"), 0)
    found += find_strays(blanked(text, [(0, body)]), found, markdown=False)
    document.formulas = sorted(found)
    document.headings, document.items = outline(document)


def _without_comment_lines(text: str, source: str) -> str:
    """A line with only a comment is blank by now, but it ends no paragraph."""
    pieces, done = [], 0
    for comment in re.finditer(r"\n(?=[ \t]*%)", source):
        pieces += [text[done : comment.start()], " "]
        done = comment.end()
    return "".join(pieces) + text[done:]


def _definitions(text: str) -> list[tuple[tuple[int, int], str, str]]:
    """The span, the name and the body of each macro and environment."""
    found = []
    for match in _DEFINITION.finditer(text):
        start, end = match.end(), group_end(text, match.end())
        body = text[start + 1 : end - 1]
        if (match[1] or match[2]) and (second := re.compile(r"\s*(?=\{)").match(text, end)):
            start, end = second.end(), group_end(text, second.end())
            body = text[start + 1 : end - 1] if match[2] else body
        found.append(((match.start(), end), match[3], body))
    return found


def _undefined_pairs(text: str, preambles: list[str]) -> dict[str, str]:
    def holds(source: str, pattern: str) -> bool:
        return bool(re.search(pattern + "(?![A-Za-z])", source))

    used = {a: b for a, b in _CUSTOMARY.items() if all(holds(text, re.escape(n)) for n in (a, b))}
    definer = r"(?:command\*?|def|let)\s*\{?"
    sources = (*preambles, text)
    return {
        a: b for a, b in used.items() if not any(holds(s, definer + re.escape(a)) for s in sources)
    }


def _groups_taken(head: str, body: str, inside: int) -> int:
    """How many groups a macro takes, if all its body is one formula. Otherwise 0."""
    maths = _CLOSES.sub("", body[inside:]) if "$" not in body[:inside] else body[inside:]
    is_closed = maths != body[inside:] or re.fullmatch(r"[^$]*\$\$?\s*", maths)
    if not (is_closed and "#" in maths) or _CLOSES_EARLY.search(maths):
        return 0
    if "DocumentCommand" in head:
        return head.rpartition("{")[2].count("m")
    if count := re.search(r"\[(\d)\]\s*(\[)?", head):
        return int(count[1]) - bool(count[2])
    return head.count("#")


@lru_cache(maxsize=256)  # Each chapter has the same headers.
def _shorthands(text: str) -> dict[str, str]:
    r"""The author's own delimiters, such as \be … \ee and \eq{…}."""
    pairs, waiting = {}, []
    for (start, _), name, body in _definitions(text):
        opens, closes = _OPENS.match(body), _CLOSES.search(body)
        head = text[start : text.index("{" + body, start + 1)] if opens else ""
        if opens and not name.startswith("\\"):
            pairs[rf"\begin{{{name}}}"] = rf"\end{{{name}}}"
        elif closes and (closer := re.search(r"#1(\\[A-Za-z]+)\s*$", head)):
            pairs[name] = closer[1]
        elif opens and (count := _groups_taken(head, body, opens.end())):
            pairs[name] = CALL * count + "$" * (opens[0].strip() == "$")
        elif opens and opens.end() == len(body.rstrip()):
            waiting.append(name)
        elif closes and not body[: closes.start()].strip() and waiting:
            pairs[waiting.pop(0)] = name
    return pairs
