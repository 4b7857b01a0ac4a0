"""Cut a document into paragraphs and displayed formulas, and set each as HTML."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from itertools import pairwise
from textwrap import dedent
from typing import NamedTuple

from emsym.checker.reports.html.light_prose import markdown_prose, rst_prose
from emsym.checker.reports.html.maths import Mark, as_source, typeset
from emsym.checker.reports.html.tex_prose import tex_prose
from emsym.checker.reports.numbering import item_labels
from emsym.documents import Document, Formula
from emsym.documents.raw_text import group_end
from emsym.latex.macros import Macro, definitions

_OPENER = re.compile(r"(?:\$\$?|\\\\?[\[(]|<math[^>]*>|\[(?:i?tex|latex|math)\])\s*\Z")
_CLOSER = re.compile(r"\s*(?:\$\$?|\\\\?[\])]|</math>|\[/(?:i?tex|latex|math)\])")
#: What the readers blank and a reader would miss. `code` is shown, and else a word for it.
_CODE = {
    "md": r"(?ms)^[ \t>]*(`{3,}|~{3,})[^\n]*\n(?P<code>.*?)^[ \t>]*\1"
    r"|(?<!`)(`{1,2})(?P<word>[^`\n]+)\3",
    "rst": r"(?m)^([ \t]*)\.\. +(?:code|code-block|sourcecode)::.*\n"
    r"(?P<code>(?:\1[ \t]+.*\n?|[ \t\r]*\n)+)",
    "tex": r"(?s)\\begin\{([vV]erbatim\*?|lstlisting|minted)\}[^\n]*(?P<code>.*?)\\end\{\1\}"
    r"|\\verb([^A-Za-z\s])(?P<word>[^\n]*?)\3|\\url\{(?P<address>[^}]*)\}"
    r"|\\begin\{(tikzpicture|circuitikz)\}.*?\\end\{\6\}",
}
#: A formula waits between two characters for private use while the words around it are set.
_WAITING = re.compile("\ue000([0-9]{1,9})\ue001")


class Passage(NamedTuple):
    start: int
    html: str
    #: "prose", "display" or "code".
    kind: str


class _Insert(NamedTuple):
    """Something that is set by other rules than the words."""

    start: int
    end: int
    html: str
    kind: str = ""
    is_marked: bool = False


class Macros:
    """Those in force at each place of a document."""

    def __init__(self, document: Document, more: str) -> None:
        own = definitions(document.definitions)
        known = {name: macro for _, name, macro in reversed(own)}
        for text in (more, *document.preambles):
            known |= {name: macro for _, name, macro in definitions(text)}
        self._changes, self._tables = [0], [known]
        for offset, name, macro in own:
            if self._tables[-1][name] != macro:
                self._changes.append(offset)
                self._tables.append(self._tables[-1] | {name: macro})

    def at(self, offset: int) -> Mapping[str, Macro]:
        return self._tables[bisect_right(self._changes, offset) - 1]


def passages(document: Document, macros: Macros, marks: Sequence[Mark]) -> list[Passage]:
    """`marks` are in order, and none starts within the one before."""
    inserts = sorted([*_formulas(document, macros, marks), *_code(document), *_numbers(document)])
    inserts = [b for a, b in pairwise([None, *inserts]) if b and (not a or a.end <= b.start)]
    starts = [insert.start for insert in inserts]
    found = []
    for start, end in _spans(document, inserts):
        inside = inserts[bisect_left(starts, start) : bisect_left(starts, end)]
        if inside and inside[0].kind:
            found.append(Passage(start, inside[0].html, inside[0].kind))
        elif html := _prose(document, macros.at(start), (start, end), inside):
            text = document.text[start:end]
            first = min(end - len(text.lstrip()), inside[0].start if inside else end)
            found.append(Passage(first, html, "prose"))
    return found


def _formulas(document: Document, macros: Macros, marks: Sequence[Mark]) -> Iterator[_Insert]:
    text, ends, done = document.text, [mark.span[1] for mark in marks], 0
    for formula in document.formulas:
        start, end = formula.start, formula.end
        own = []
        for mark in (marks[n] for n in range(bisect_right(ends, start), len(marks))):
            if mark.span[0] >= end:
                break
            own.append(mark if mark.span[1] <= end else mark._replace(badge=""))
        if formula.fault:
            html = as_source(text[start:end], own)
        else:
            latex, known = text[start:end], macros.at(start)
            html = typeset(latex, known, own, offset=start, display=formula.display)
        start, done = _with_delimiters(text, formula, done)
        yield _Insert(start, done, html, "display" * formula.display, bool(own))


def _with_delimiters(text: str, formula: Formula, earliest: int) -> tuple[int, int]:
    opener = _OPENER.search(text, max(formula.start - 40, earliest), formula.start)
    closer = _CLOSER.match(text, formula.end)
    if opener and closer and not formula.fault:
        # In $a$$b$, each formula has one of the two dollars in the middle.
        return opener.start(), closer.end() - (opener[0].strip() == "$" and "$$" in closer[0])
    return formula.start, formula.end


def _code(document: Document) -> Iterator[_Insert]:
    if document.origins is not None or document.kind not in _CODE:
        return
    for match in re.finditer(_CODE[document.kind], document.written(0, len(document.text))):
        if document.text[slice(*match.span())].strip() or _is_commented(document, match.start()):
            continue
        parts = match.groupdict()
        if parts["code"] is not None:
            code = dedent(parts["code"].replace("\r", "")).strip("\n")
            yield _Insert(*match.span(), f"<pre>{escape(code)}</pre>", "code")
        else:
            words = parts.get("word") or parts.get("address")
            yield _Insert(*match.span(), f"<code>{escape(words)}</code>" if words else "[picture]")


def _is_commented(document: Document, offset: int) -> bool:
    before = document.written(max(offset - 2000, 0), offset)
    if document.kind == "tex":
        return bool(re.search(r"(?<!\\)%[^\n]*\Z", before))
    return before.rfind("<!--") > before.rfind("-->")


def _numbers(document: Document) -> Iterator[_Insert]:
    """Those that LaTeX would add."""
    if document.kind != "tex":
        return
    command = re.compile(r"\\[a-z]+\b(?!\s*[\[{])|\\(?:sub)*part\[\d+\]")
    for item, label in item_labels(document).items():
        if not item.label and (match := command.match(document.text, item.offset)):
            yield _Insert(*match.span(), f"<b>{escape(label)}</b> ")
    opening = re.compile(r"\\begin\{[^}]*\}(?:\[[^\]$]*\])?|\\question\b(?:\[\d+\])?")
    problems = [heading for heading in document.headings if heading.kind == "problem"]
    for number, heading in enumerate(problems, 1):
        if match := opening.match(document.text, heading.offset):
            title = heading.title.removeprefix("problem").strip()
            has_own = title[:1].isdigit() or re.match(r"\{\d", document.text[match.end() :][:2])
            words = f"Problem {title}" if has_own else f"Problem {number}. {title}"
            yield _Insert(*match.span(), f"<b>{escape(words)}</b> ")


def _spans(document: Document, inserts: list[_Insert]) -> Iterator[tuple[int, int]]:
    text = document.text
    begin = text.find(r"\begin{document}") if document.kind == "tex" else 0
    # A line that holds only a comment is blank in the text, but ends no paragraph.
    lines = document.written(0, len(text)).replace("\r\n", " \n")
    cuts = {match.end() for match in re.finditer(r"[\r\n][ \t>]*[\r\n]", lines)}
    cuts |= {heading.offset for heading in document.headings if document.kind != "rst"}
    if document.kind == "tex":
        cuts |= {item.start() for item in re.finditer(r"\\item\b", text)}
        cuts |= {item.offset for item in document.items if text[item.offset] == "\\"}
    starts = [insert.start for insert in inserts]
    cuts = {at for at in cuts if not (n := bisect_left(starts, at)) or inserts[n - 1].end <= at}
    cuts |= {at for insert in inserts if insert.kind for at in (insert.start, insert.end)}
    for title in re.finditer(r"\\(?:title|author)\s*(?=\{)", text[: max(begin, 0)]):
        yield title.start(), group_end(text, title.end())
    first = max(begin, 0)
    yield from pairwise(sorted({first, len(text), *(at for at in cuts if first < at < len(text))}))


def _prose(
    document: Document, macros: Mapping[str, Macro], span: tuple[int, int], inserts: list[_Insert]
) -> str:
    pieces, (done, end) = [], span
    for number, insert in enumerate(inserts):
        pieces += [_words(document, done, insert.start), f"\ue000{number}\ue001"]
        done = insert.end
    text = "".join(pieces) + _words(document, done, end)
    if document.kind == "tex":
        html = tex_prose(text, macros)
    else:
        html = rst_prose(text) if document.kind == "rst" else markdown_prose(text)
    waiting = dict(enumerate(inserts))

    def placed(match: re.Match[str]) -> str:
        insert = waiting.pop(int(match[1]), None)
        return insert.html if insert else ""

    html = _WAITING.sub(placed, html)
    # A claim is shown even if it stands in an argument that prints nothing.
    return " ".join([html, *(left.html for left in waiting.values() if left.is_marked)]).strip()


def _words(document: Document, start: int, end: int) -> str:
    """Without the spaces that stand for comments and markup."""
    text, written = document.text[start:end], document.written(start, end)
    if text != written:
        pairs = zip(text, written, strict=False)
        text = "".join(ours for ours, theirs in pairs if ours != " " or theirs.isspace())
    return re.sub("[\ue000\ue001]", "\ufffd", text)
