"""The sections, slides, problems and numbered items of a LaTeX file."""

from __future__ import annotations

import re

from emsym.documents.model import Document, Heading, Item
from emsym.documents.outline import FRAME_LEVEL, PROBLEM_WORDS, problem, typed_items, typed_problems
from emsym.documents.raw_text import group_end

_LEVELS = ("part", "chapter", "section", "subsection", "subsubsection", "paragraph")
_MARK = re.compile(
    r"\\(begin|end)\{([^{}]+?)\*?\}"
    rf"|\\({'|'.join(_LEVELS)}|frametitle|item|(?:sub)+part|(?i:(?:titled)?(?:{PROBLEM_WORDS})))"
    r"(?![A-Za-z])\*?"
)
_OPTIONS = re.compile(r"(?:\s*<[^<>\n]*>)?(?:\s*\[([^\]]{0,200})\])?\s*")
_THEOREM = re.compile(
    rf"(?i)\\new(?:tcb|md)?theorem(?:env)?\*?\{{(\w+)\}}(?:\[\w*\])?\{{(?:{PROBLEM_WORDS})"
)
_PROBLEM = re.compile(rf"(?i)\w*(?:{PROBLEM_WORDS})(?:box|block)?|prob|exo|exer|ex")
_NUMBERED = re.compile(r"\w*enum\w*|(?:sub)*parts|tasks")
_LISTS = re.compile(rf"{_NUMBERED.pattern}|\w*item\w*|description")


def outline(document: Document) -> tuple[list[Heading], list[Item]]:
    text = document.text
    sources = (*document.preambles, document.definitions)
    own = {name for source in sources for name in _THEOREM.findall(source)}
    headings: list[Heading] = []
    items: list[Item] = []
    # Each open environment, with the numbers of headings and of items before it.
    opened: list[tuple[str, int, int]] = []
    for mark in _MARK.finditer(text):
        at, name = mark.start(), mark[2] or mark[3]
        options = _OPTIONS.match(text, mark.end())
        assert options
        title = None
        if text.startswith("{", options.end()):
            title = text[options.end() + 1 : group_end(text, options.end()) - 1]
        lists = [outer for outer, _, _ in opened if _LISTS.fullmatch(outer)]
        depth = sum(bool(_NUMBERED.fullmatch(outer)) for outer in lists)
        if mark[1] == "end":
            if opened and opened[-1][0] == name:
                _, first_heading, first_item = opened.pop()
                if name == "frame" or name in own or _PROBLEM.fullmatch(name):
                    own_heading = headings[first_heading : first_heading + 1]
                    headings[first_heading : first_heading + 1] = [
                        h._replace(end=mark.end()) if h.kind != "section" else h
                        for h in own_heading
                    ]
                items[first_item:] = [i._replace(end=i.end or at) for i in items[first_item:]]
        elif mark[1]:
            opened.append((name, len(headings), len(items)))
            if name in own or _PROBLEM.fullmatch(name):
                headings.append(problem(at, options[1] or ""))
            elif name == "frame" and title:
                headings.append(Heading(at, FRAME_LEVEL, title, "frame"))
        elif name == "item":
            lettered = re.fullmatch(r"\(?\w{1,3}[.)]+", options[1] or "")
            if lettered or (lists and _NUMBERED.fullmatch(lists[-1])):
                items.append(Item(at, max(depth, 1), options[1] or ""))
        elif name.endswith("part") and (title is None or name != "part" or "parts" in lists):
            items.append(Item(at, max(depth, name.count("sub") + 1)))
        elif name == "frametitle":
            headings.append(Heading(at, FRAME_LEVEL, title or "", "frame"))
        elif name not in _LEVELS:
            headings.append(problem(at))
        elif title is not None:
            headings.append(Heading(at, _LEVELS.index(name), title))
    headings = sorted(headings + typed_problems(text, headings), key=lambda h: h.offset)
    items += typed_items(text, document.formulas, headings)
    return headings, sorted(items, key=lambda item: item.offset)
