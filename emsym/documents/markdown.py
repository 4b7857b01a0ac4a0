"""Markdown, with the dialects of MyST and Quarto."""

from __future__ import annotations

import re
from bisect import bisect_left
from functools import cache
from itertools import accumulate
from typing import TYPE_CHECKING

from emsym.documents.delimiters import find_maths
from emsym.documents.escapes import undoubled, unescaped
from emsym.documents.limits import DEEPEST_FENCE, DocumentError
from emsym.documents.model import Document, Formula, Heading
from emsym.documents.outline import PROBLEM_WORDS, problem, typed_items, typed_problems
from emsym.documents.raw_text import blanked, directives_in
from emsym.documents.rst import label_in, rst_maths
from emsym.documents.strays import find_strays

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

_MATH_FENCES = ("math", "{math}", "{.math}", "katex", "mathjax")
_RAW_LATEX = re.compile(r"\{=(?:la)?tex\}|\{raw\} +latex")
_COLON_FENCE = re.compile(
    r"(?m)^[ \t>]*(:{3,})[ \t]*(?:\{math\}|math\b|\{code[\w-]*\}).*\n(?:(?![ \t>]*:::).*\n)*"
    r"[ \t>]*(:{3,})"
)
_PROBLEM = re.compile(
    rf"(?im)^[ \t]*(?::{{3,}}|`{{3,}}|~{{3,}}) *\{{(?:(?:prf:|\.)?(?:{PROBLEM_WORDS})\b|#ex[mr]-"
    rf"|admonition\}} *(?={PROBLEM_WORDS}))(?:[^}}\n]*\}})?(.*)"
)
_LABEL = re.compile(r"\$\$[ \t]*(?:\{#([\w:.-]+)[^}\n]*\}|\(([\w:.-]+)\)[ \t]*(?:\n|\Z))")
_CODE_DIRECTIVES = re.compile(
    r"\{(?:code|literalinclude|raw|eval-rst|mermaid|=|\.|python|r\b|julia)"
)
_PROSE_DIRECTIVE = re.compile(r"\{[a-z][\w:-]*\}")
_OPTION = re.compile(r"(?m)^[ \t]*:[\w-]+:.*$|\A\s*---\n(?s:.*?)\n[ \t]*---")
_COMMENT = re.compile(r"(?s:<!--.*?-->)|(?m:^%.*$)|\{/\*(?s:(?!\{/\*).)*?\*/\}")
_SPAN = re.compile(r"(\{math\}|\$)?(?<![`\\])(`+)((?:(?!\n\s*\n).)+?)(?<!`)\2(?!`)(\$)?", re.DOTALL)
_QUOTE = re.compile(r"(?m)^[ \t]*(?:>[ \t]?)+")
_FRONT = re.compile(r"---[ \t]*\n((?:.*\n)*?)(?:---|\.\.\.)[ \t]*(?:\n|\Z)")
_YAML_KEY = r"""(?:\w[\w ./:-]*|"[^"\n]*"|'[^'\n]*'[ ]*):(?=\s)"""
_YAML_QUOTED = re.compile(r"""(?<=: )(?:"(?:[^"\\]|\\[\s\S])*"|'[^']*')(?=[ \t]*\n)""")
# An indented or blank line, a comment, an item of a list, the end of a bracket, or a key.
_YAML_LINE = re.compile(rf"[\s#\]}}]|-\s|{_YAML_KEY}")


def _front_matter(text: str, opens_document: bool) -> re.Match[str] | None:
    """What stands between two rules is front matter only if it is laid out as a YAML mapping."""
    front = _FRONT.match(text)
    if front is None:
        return None
    body = _YAML_QUOTED.sub("", front[1])
    if not all(_YAML_LINE.match(line + "\n") for line in body.split("\n")):
        return None
    # "Note: …" is YAML and prose alike, so such a key counts only at the very top.
    at_the_top = opens_document and re.match(r"""["']?[\w.-]+["']?:\s""", body)
    return front if at_the_top or re.search(r"(?m)^[a-z_][\w.-]* *:\s", body) else None


def read_markdown(document: Document, text: str, offset: int = 0) -> None:
    """Adds to the document, so that a notebook can be read cell by cell."""
    front = _front_matter(text, opens_document=offset == 0)
    document.definitions += text[: front.end()] if front else ""
    problems = list(_PROBLEM.finditer(text))
    reader = _Reader(_with_plain_fences(blanked(text, [front.span()]) if front else text))
    reader.blocks(0, len(text))
    text = blanked(reader.text, reader.hidden)
    for comment in _COMMENT.finditer(text):
        document.directives += directives_in(comment.group(), offset + comment.start())
    text = blanked(text, [comment.span() for comment in _COMMENT.finditer(text)])
    hidden = _quote_marks(text)
    for span in _SPAN.finditer(blanked(text, [f[:2] for f in reader.formulas])):
        if span[1] == "{math}" or (span[1] and span[4]):
            reader.formulas.append(Formula(*span.span(3), display=False))
            hidden += [(span.start(), span.start(3)), (span.end(3), span.end())]
        else:
            hidden.append((span.start(2), span.end(3) + len(span[2])))
    text = undoubled(blanked(text, hidden))
    outside = blanked(text, [f[:2] for f in reader.formulas])
    found = reader.formulas + find_maths(outside, markdown=True, code=reader.indented)
    found += find_strays(blanked(text, reader.indented), found, markdown=True)
    found = sorted(_labelled(formula, text) for formula in found)
    text = unescaped(text, found)
    document.text += text
    document.definitions += text[front.end() :] if front else text
    document.formulas += [f._replace(start=f.start + offset, end=f.end + offset) for f in found]
    headings = reader.headings + [
        problem(match.start(), match[1].strip())
        for match in problems
        if not any(start < match.start() < end for start, end in reader.code)
    ]
    headings = sorted(headings + typed_problems(text, headings), key=lambda h: h.offset)
    for heading in headings:
        before = bisect_left(found, heading.offset + 2, key=lambda formula: formula.start)
        if not before or found[before - 1].end <= heading.offset:
            document.headings.append(heading._replace(offset=heading.offset + offset))
    items = typed_items(text, found, headings)
    document.items += [item._replace(offset=item.offset + offset) for item in items]


def _with_plain_fences(text: str) -> str:
    """CommonMark knows no fences of colons, so those around maths and code become tildes."""

    def tildes(match: re.Match[str]) -> str:
        head, _, rest = match[0].partition(match[1])
        return head + "~" * len(match[1]) + rest[: -len(match[2])] + "~" * len(match[2])

    return _COLON_FENCE.sub(tildes, text)


def _labelled(formula: Formula, text: str) -> Formula:
    label = _LABEL.match(text, formula.end)
    return formula._replace(label=label[1] or label[2]) if label else formula


def _quote_marks(text: str) -> list[tuple[int, int]]:
    """A > that starts a line is a relation if the `$$` before it stands outside any quotation."""
    marks = []
    dollars = [match.start() for match in re.finditer(r"\$\$", text)]
    for match in _QUOTE.finditer(text):
        before = bisect_left(dollars, match.start())
        if before % 2 == 0 or _QUOTE.match(text, text.rfind("\n", 0, dollars[before - 1]) + 1):
            marks.append(match.span())
    return marks


@cache
def _parser() -> MarkdownIt:
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark").disable(["inline", "html_block"])


class _Reader:
    def __init__(self, text: str) -> None:
        self.text = text
        self.depth = 0
        self.hidden: list[tuple[int, int]] = []
        self.code: list[tuple[int, int]] = []
        self.indented: list[tuple[int, int]] = []
        self.formulas: list[Formula] = []
        self.headings: list[Heading] = []

    def blocks(self, start: int, end: int) -> None:
        text = self.text[start:end]
        lines = [*accumulate((len(line) + 1 for line in text.split("\n")), initial=start)]
        for token in _parser().parse(text):
            if token.map is None:
                continue
            first, last = lines[token.map[0]], min(lines[token.map[1]], end)
            if token.type == "heading_open" and token.markup[0] == "#":
                self.headings.append(Heading(first, int(token.tag[1]), self.text[first:last]))
            elif token.type == "code_block" and not token.content.lstrip().startswith(
                ("$$", r"\begin")
            ):
                self.indented.append((first, last))
            elif token.type == "fence":
                closed = (
                    self.text[lines[token.map[1] - 1] : last]
                    .strip("> \t\n")
                    .startswith(token.markup)
                )
                inside = (
                    min(lines[token.map[0] + 1], last),
                    lines[token.map[1] - 1] if closed else last,
                )
                self.fence(token.info.strip(), (first, last), inside)

    def fence(self, info: str, whole: tuple[int, int], inside: tuple[int, int]) -> None:
        name = info.partition(" ")[0]
        prose = _PROSE_DIRECTIVE.fullmatch(name) and not _CODE_DIRECTIVES.match(name)
        start, end = inside
        if name not in (*_MATH_FENCES, "{eval-rst}") and not (prose or _RAW_LATEX.match(info)):
            self.hidden.append(whole)
            self.code.append(whole)
            return
        self.hidden += [(whole[0], start), (end, whole[1])]
        if name == "{eval-rst}":
            text, found = rst_maths(self.text[start:end])
            self.text = self.text[:start] + text + self.text[end:]
            self.formulas += [f._replace(start=f.start + start, end=f.end + start) for f in found]
            return
        options = _OPTION.finditer(self.text[start:end])
        self.hidden += [(start + option.start(), start + option.end()) for option in options]
        if name in _MATH_FENCES:
            pieces = re.finditer(r"(?m)(?:^[^\S\n]*\S[^\n]*\n?)+", self.text[start:end])
            spans = [(start + piece.start(), start + piece.end()) for piece in pieces]
            whole_block = r"\begin" in self.text[start:end]
            label = label_in(self.text[start:end])
            spans = [span for span in spans if _OPTION.sub("", self.text[slice(*span)]).strip()]
            spans = [inside] if whole_block else spans
            self.formulas += [Formula(*span, True, label=label) for span in spans]
            # ```{math} a = b
            if first := re.compile(r"[^\n]*?\{math\} +(\S[^\n]*)").match(self.text, *whole):
                self.hidden[self.hidden.index((whole[0], start))] = whole[0], first.start(1)
                self.formulas.append(Formula(*first.span(1), True, label=label))
        elif self.depth == DEEPEST_FENCE:
            raise DocumentError(f"its fences are nested more than {DEEPEST_FENCE} deep")
        else:
            self.depth += 1
            self.blocks(start, end)
            self.depth -= 1
