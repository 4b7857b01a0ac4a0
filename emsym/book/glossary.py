"""What the letters mean: said after the result that brings them in, and listed at the back."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping

from emsym.algebra import Quantity, Relation
from emsym.algebra.coordinates import BASIS, SPACE_TIME
from emsym.book.document import Span, Symbol
from emsym.book.spans import joined, listed, maths, mixed, text, with_letters
from emsym.latex.printer import Printer
from emsym.latex.printer_order import is_unit
from emsym.proof.axioms import FIELDS_AND_MEDIA
from emsym.proof.catalogue import Topic
from emsym.proof.lettering import quantities_in
from emsym.proof.recipes import Premise, Recipe
from emsym.proof.results import Result

_GREEK = """
    alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau
    upsilon phi chi psi omega
""".split()
_FAMILIAR = {*BASIS, *SPACE_TIME}
_DECORATION = re.compile(r"\\(math[a-z]+|boldsymbol|hat|bar|tilde|vec|underline|dot)|[{} ]")


class Glossary:
    """Remembers what the reader has been told."""

    def __init__(self, topics: Iterable[Topic], results: Mapping[str, Result]) -> None:
        self._results = results
        self._declared = {entry.name: _declared(entry, t) for t in topics for entry in t.entries}
        #: The meaning that each letter had last, in the book and in the present chapter.
        self._in_book: dict[str, str] = {}
        self._in_chapter: set[tuple[str, str]] = set()

    def start_chapter(self) -> None:
        self._in_chapter.clear()

    def explain(self, lines: Iterable[Relation], printer: Printer, result: Result) -> list[Span]:
        """A sentence on the letters that are new.

        One that has kept its meaning is explained again only where a chapter first states a result
        with it.
        """
        stated = set(quantities_in(result.relations))
        subjects = {relation.lhs for relation in result.relations}
        letters = defaultdict(list)
        for quantity in self._described(lines, result):
            letter, meaning = printer(quantity), quantity.description
            is_worth_repeating = quantity in stated and quantity not in FIELDS_AND_MEDIA
            is_standing = self._in_book.get(letter) == meaning and not is_worth_repeating
            is_in_title = quantity in subjects and meaning.lower() in result.title.lower()
            if not (is_standing or is_in_title) and (letter, meaning) not in self._in_chapter:
                letters[meaning].append(maths(letter))
            self._in_book[letter] = meaning
            if not is_standing:
                self._in_chapter.add((letter, meaning))
        single = [(group[0], meaning) for meaning, group in letters.items() if len(group) == 1]
        clauses = [
            listed(
                text(letter, " " if index else " is ", _with_article(meaning))
                for index, (letter, meaning) in enumerate(single)
            ),
            *(
                text("each of ", listed(group), " is ", _with_article(meaning, is_one_of_many=True))
                for meaning, group in letters.items()
                if len(group) > 1
            ),
        ]
        explained = {letter.text for group in letters.values() for letter in group}
        opening = "Above, " if explained.isdisjoint(map(printer, stated)) else "Here "
        return text(opening, joined(clauses, "; "), ".") if letters else []

    def symbols_of(self, result: Result, printer: Printer) -> list[Symbol]:
        lines = [*result.relations, *(r for step in result.steps for r in result._shown(step))]
        found = {(printer(q), q.description): q.unit for q in self._described(lines, result)}
        return [
            Symbol(letter, meaning, mixed("" if unit == "1" else unit), result.name)
            for (letter, meaning), unit in found.items()
        ]

    def _described(self, lines: Iterable[Relation], result: Result) -> list[Quantity]:
        own = (q for q in quantities_in(lines) if q not in _FAMILIAR and not is_unit(q))
        return [q for q in (self._as_declared(q, result) for q in own) if q.description]

    def _as_declared(self, quantity: Quantity, result: Result) -> Quantity:
        """Quantities that differ only in description are equal, and SymPy may swap them.

        So the description is taken from the result's own module, or from its nearest premise's.
        """
        names = [result.name]
        for name in names:
            if quantity in self._declared.get(name, {}):
                return self._declared[name][quantity]
            names += (premise for premise in self._results[name].premises if premise not in names)
        return quantity


def _declared(entry: Premise, topic: Topic) -> Mapping[Quantity, Quantity]:
    """The quantities of the entry's module, and then those of the rest of its topic."""
    recipes = (e for e in (entry, *topic.entries) if isinstance(e, Recipe))
    modules = {id(r.function.__globals__): r.function.__globals__ for r in recipes}
    values = (value for module in reversed(modules.values()) for value in module.values())
    return {value: value for value in values if isinstance(value, Quantity)}


def _with_article(meaning: str, *, is_one_of_many: bool = False) -> list[Span]:
    if re.match(r"(the|an?|any|its|one|half|how|\w+'s) |\w+ \d$", meaning):
        return with_letters(meaning)
    indefinite = "an" if re.match("[aeio]|x ", meaning) else "a"
    return with_letters(f"{indefinite if is_one_of_many else 'the'} {meaning}")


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
