"""The laws that the checker knows: the derived ones of the index, and a table of standard ones."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib.resources import files

import sympy as sp

from emsym.algebra.units import Dimension
from emsym.algebra.written import UNITS
from emsym.checker.claims import Reading
from emsym.checker.expansion import symbols_in
from emsym.checker.knowledge import plain, table, words
from emsym.checker.letters import Letters, Symbol, symbol
from emsym.checker.readings import Sides, first_reading
from emsym.documents import from_text
from emsym.errors import EmsymError
from emsym.latex.reader import letter_key
from emsym.latex.tree import Letter

_PLAIN_WORDS = frozenset({"about", "after", "between", "field", "fields", "their", "under"})


@cache
def sides_of(latex: str) -> Sides:
    reading = Reading(from_text(latex, kind="formula"))
    if len(reading.claims) != 1:
        raise EmsymError(f"{latex} is not one equation")
    claim = reading.claims[0]
    letters = Letters(reading.chains, "Bessel")
    return first_reading((claim.left.tree, claim.right.tree), letters)


def symbols_of(latex: str) -> list[Symbol]:
    sides = sides_of(latex)
    return sorted(
        (s for s in symbols_in(sides.lhs) | symbols_in(sides.rhs) if isinstance(s, Symbol)),
        key=lambda s: s.name,
    )


def letters_of(latex: str) -> list[tuple[Letter, bool]]:
    """Each letter, and whether it is a vector. A worked example with units has none."""
    sides = sides_of(latex)
    if symbols_in(sp.Tuple(sides.lhs, sides.rhs)) & set(UNITS):
        return []
    return [(s.letter, s.vector) for s in symbols_of(latex)]


@dataclass(frozen=True, eq=False)
class Law:
    title: str
    latex: str = ""
    #: The unit of each of its letters.
    units: dict[Symbol, Dimension | None] = field(default_factory=dict)
    #: The name of the result that derives it.
    see: str | None = None
    regime: tuple[str, ...] = ()
    #: The words that name it; "" if its form does, and None if its title must do.
    words: str | None = None
    unless: str = ""
    only: bool = False
    #: Whether a factor may be a matter of convention, as between peak and mean values.
    forgiving: bool = False
    gaussian: bool = False

    @cached_property
    def _title_words(self) -> list[str]:
        return [w for w in re.findall(r"[a-z]{5,}", plain(self.title)) if w not in _PLAIN_WORDS]

    def is_named_in(self, prose: str) -> bool:
        prose = plain(prose)
        if self.unless and words(self.unless, whole=False).search(prose):
            return False
        if self.words is None:
            return (
                bool(self.see)
                and len(self._title_words) > 1
                and all(word in prose for word in self._title_words)
            )
        return not self.words or bool(words(self.words, whole=False).search(prose))


@cache
def _unit(text: str) -> Dimension | None:
    try:
        return Dimension.parse(text) if text else None
    except EmsymError:
        return None


@cache
def _usual_units() -> dict[tuple[str, str], str]:
    rows = table("laws")["units"].items()
    return {
        (base, sub.strip("{}")): unit
        for unit, names in rows
        for base, _, sub in (n.partition("_") for n in names.split())
    }


def units_in(latex: str, own: dict[str, str] | None = None) -> dict[Symbol, Dimension | None]:
    usual = _usual_units()
    return {
        s: Dimension()
        if "hat" in s.letter.marks
        else _unit(
            (own or {}).get(s.letter.base)
            or usual.get((s.letter.base, s.letter.sub))
            or usual[s.letter.base, ""]
        )
        for s in symbols_of(latex)
    }


@cache
def laws() -> tuple[Law, ...]:
    index = files("emsym.checker.knowledge").joinpath("derived_laws.json")
    found = []
    for entry in json.loads(index.read_text(encoding="utf-8"))["laws"]:
        units = {
            symbol(Letter(base, frozenset(marks), *rest), vector): _unit(unit)
            for base, marks, *rest, vector, unit in entry["letters"]
        }
        patterns = table("laws")["clear"].items()
        cue = next((cue for pattern, cue in patterns if re.search(pattern, entry["name"])), None)
        title = entry["title"]
        title = title[0].lower() + title[1:] if re.match(r"(The|An?) ", title) else f'"{title}"'
        found.append(Law(title, entry["latex"], units, entry["name"], tuple(entry["regime"]), cue))
    for row in table("laws")["law"]:
        flags = {
            name: row[name]
            for name in ("words", "unless", "only", "forgiving", "gaussian")
            if name in row
        }
        found += [
            Law(row["title"], latex, units_in(latex, row.get("units")), **flags)
            for latex in row["relations"]
        ]
    return tuple(found)


@cache
def customary(group: str) -> tuple[str, ...]:
    relations = table("laws")["customary"][group]
    media = "12" if group == "media" else "N"
    return tuple(latex.replace("N", n) for n in media for latex in relations)


@cache
def spelled(latex: str) -> Letter:
    key = letter_key(latex)
    assert isinstance(key, Letter)
    return key
