"""What the letters mean: said after the result that brings them in, and listed at the back."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable

from emsym.algebra import Quantity, Relation
from emsym.algebra.coordinates import BASIS, SPACE_TIME
from emsym.book.document import Span, Symbol
from emsym.book.spans import joined, listed, maths, mixed, text, with_letters
from emsym.latex.printer import Printer
from emsym.latex.printer_order import is_unit
from emsym.proof.axioms import FIELDS_AND_MEDIA
from emsym.proof.lettering import quantities_in
from emsym.proof.results import Result

_GREEK = """
    alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau
    upsilon phi chi psi omega
""".split()
_DECORATION = re.compile(r"\\(math[a-z]+|boldsymbol|hat|bar|tilde|vec|underline|dot)|[{} ]")


class Glossary:
    """Remembers what the reader has been told."""

    def __init__(self) -> None:
        #: The meaning that each letter had last, in the book and in the present chapter.
        self._in_book: dict[str, str] = {}
        self._in_chapter: set[tuple[str, str]] = set()

    def start_chapter(self) -> None:
        self._in_chapter.clear()

    def explain(self, lines: Iterable[Relation], printer: Printer, result: Result) -> list[Span]:
        """A sentence on the letters that are new. The fields and the media are not new twice."""
        subjects = {relation.lhs for relation in result.relations}
        letters = defaultdict(list)
        for quantity in _described(lines):
            letter, meaning = printer(quantity), quantity.description
            is_standing = quantity in FIELDS_AND_MEDIA and self._in_book.get(letter) == meaning
            is_in_title = quantity in subjects and meaning.lower() in result.title.lower()
            if not (is_standing or is_in_title) and (letter, meaning) not in self._in_chapter:
                letters[meaning].append(maths(letter))
            self._in_book[letter] = meaning
            self._in_chapter.add((letter, meaning))
        single = [(group[0], meaning) for meaning, group in letters.items() if len(group) == 1]
        clauses = [
            listed(
                text(letter, " " if index else " is ", _with_article(meaning))
                for index, (letter, meaning) in enumerate(single)
            ),
            *(
                text("each of ", listed(group), " is ", _with_article(meaning))
                for meaning, group in letters.items()
                if len(group) > 1
            ),
        ]
        return text("Here ", joined(clauses, "; "), ".") if letters else []


def _with_article(meaning: str) -> list[Span]:
    needs_none = re.match(r"(the|an?|any|its|one|half|how|\w+'s) |\w+ \d$", meaning)
    return with_letters(meaning if needs_none else f"the {meaning}")


def _described(lines: Iterable[Relation]) -> list[Quantity]:
    return [
        quantity
        for quantity in quantities_in(lines)
        if quantity.description
        and not (quantity in BASIS or quantity in SPACE_TIME or is_unit(quantity))
    ]


def symbols_of(result: Result, printer: Printer) -> list[Symbol]:
    lines = [*result.relations, *(line for step in result.steps for line in result._shown(step))]
    found = {(printer(q), q.description): q.unit for q in _described(lines)}
    return [
        Symbol(letter, meaning, mixed("" if unit == "1" else unit), result.name)
        for (letter, meaning), unit in found.items()
    ]


def table_of(symbols: Iterable[Symbol]) -> list[Symbol]:
    """Each meaning of each letter once: the Latin alphabet, then the Greek."""
    first: dict[tuple[str, str], Symbol] = {}
    for symbol in symbols:
        first.setdefault((symbol.latex, symbol.meaning), symbol)
    return sorted(first.values(), key=lambda symbol: _alphabetical(symbol.latex))


def _alphabetical(latex: str) -> tuple[int, str, bool, str, str]:
    plain = (
        _DECORATION.sub("", latex.replace(" ", "|")).replace(r"\ell", "l").replace(r"\var", "\\")
    )
    found = re.match(r"\\([A-Za-z]+)|.?", plain)
    assert found
    name, rest = found[1] or found[0], plain[found.end() :]
    rank = _GREEK.index(name.lower()) if name.lower() in _GREEK else -1
    return rank, name.lower(), name.islower(), rest, latex
