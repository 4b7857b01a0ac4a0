"""Which problem, and which part of it, each place in a submission belongs to."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import PurePath
from typing import NamedTuple

from emsym.checker.knowledge import plain, says
from emsym.checker.reports.numbering import item_labels
from emsym.documents import Document, Heading
from emsym.documents.outline import PROBLEM_WORDS
from emsym.latex.units import factors

_WORDS = plain(f"{PROBLEM_WORDS}|solution|answer|losung|soluzione|solucion|prob|ex|no|nr|q|p")
_NUMBER = r"(\d{1,3}(?:\.\d{1,3})*)(?![\d,]\d)(?: ?[.-]?\(?([a-h])\b(?=\)|[.:]|$))?"
_NAMED = re.compile(rf"(?<![^\W\d])(?:{_WORDS})s?[ .:#~_-]*(?:n[or°]\.? ?)?{_NUMBER}")
_LEADING = re.compile(rf"^[#\s]*{_NUMBER}(?:[.):]|\s|$)")
_PART = re.compile(r"^[#\s]*(?:(?:part|teil|parte|partie) \(?([a-h])\b|\(?([a-h])[.)])")
#: A bold "5.1" at the start of a line, which the readers take for no heading.
_BOLD_NUMBER = re.compile(
    r"(?m)^[ \t]*(?:\\noindent\s*)?(?:\*\*|\\textbf\{)(Q?\d+(?:\.\d+)*)[.:)]?(?:\*\*|\})"
)


class Address(NamedTuple):
    """Either is empty if the text does not give it."""

    problem: str = ""
    part: str = ""

    def __str__(self) -> str:
        return f"{self.problem} ({self.part})".strip() if self.part else self.problem


@dataclass(frozen=True)
class Problems:
    """Those of one document."""

    #: Where each address comes into force.
    starts: list[tuple[int, Address]]

    def at(self, offset: int) -> Address:
        index = bisect_right(self.starts, offset, key=lambda start: start[0])
        return self.starts[index - 1][1] if index else Address()


def problems_of(documents: Sequence[Document]) -> list[Problems]:
    """Problems that LaTeX numbers are counted on from one document to the next."""
    counter = count(1)
    # "Problem set 3" in the name of a lone file is not problem 3.
    return [_problems(document, counter, len(documents) > 1) for document in documents]


def _problems(document: Document, counter: Iterator[int], by_file_name: bool) -> Problems:
    starts = _by_headings(document, counter)
    labels = {item: label.strip("().").lower() for item, label in item_labels(document).items()}
    outer = [item for item in labels if item.depth == 1 and labels[item].isdigit()]
    named = _NAMED.search(plain(PurePath(document.path).stem)) if by_file_name else None
    if not starts and named:
        starts = [(0, Address(_tidy(named[1]), named[2] or ""))]
    elif not starts and len({labels[item] for item in outer}) == len(outer):
        starts = [(item.offset, Address(labels[item])) for item in outer]
    whole = Problems(starts)
    parts = [(i.offset, label) for i, label in labels.items() if re.fullmatch("[a-h]", label)]
    for heading in document.headings:
        if match := _PART.match(plain(heading.title)):
            parts.append((heading.offset, match[1] or match[2]))
    within = [(offset, Address(whole.at(offset).problem, part)) for offset, part in parts]
    return Problems(sorted([*starts, *within]))


def _by_headings(document: Document, counter: Iterator[int]) -> list[tuple[int, Address]]:
    found: list[tuple[Heading, Address]] = []
    for heading in document.headings:
        title = plain(_title_with_argument(document, heading))
        if match := _NAMED.search(title):
            found.append((heading, Address(_tidy(match[1]), match[2] or "")))
        elif _is_counted_by_tex(document, heading):
            found.append((heading, Address(str(next(counter)))))
    if len(found) < 2:  # One alone may name the whole sheet, as "Exercise 6" does.
        numbered = _bare_numbers(document)
        if len(numbered) > 1 or not found:
            return numbered
    return [(heading.offset, address) for heading, address in found]


def _title_with_argument(document: Document, heading: Heading) -> str:
    r"""The number in \begin{problem}{3} or \problem{3} is no part of the title."""
    argument = re.compile(r"(?:\\begin\{\w+\}|\\\w+)\{(\d[\d.]*[a-h]?)\}")
    match = argument.match(document.text, heading.offset) if heading.kind == "problem" else None
    return f"problem {match[1]}" if match else heading.title


def _is_counted_by_tex(document: Document, heading: Heading) -> bool:
    opening = document.text[heading.offset : heading.offset + 40]
    if heading.kind == "problem":
        return bool(re.match(r"\\(?!textbf|noindent)", opening))
    return opening.startswith(r"\section{") and says("problem", heading.title.partition(" ")[0])


def _bare_numbers(document: Document) -> list[tuple[int, Address]]:
    """Headings such as "3. The coax", and bold numbers."""
    headings = (heading for heading in document.headings if not _starts_with_figure(heading.title))
    titles = [(heading.offset, plain(heading.title)) for heading in headings]
    titles += [(m.start(), m[1].lstrip("Q")) for m in _BOLD_NUMBER.finditer(document.prose)]
    matches = ((offset, _LEADING.match(title)) for offset, title in sorted(titles))
    return [(offset, Address(_tidy(m[1]), m[2] or "")) for offset, m in matches if m]


def _starts_with_figure(title: str) -> bool:
    """As "50 Hz mains" does."""
    match = re.match(r"[#\s]*[\d.]*\d[ ~](\w{2,})", title)
    return bool(match and factors(match[1]))


def _tidy(number: str) -> str:
    return ".".join(str(int(piece)) for piece in number.split("."))
