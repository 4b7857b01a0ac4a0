"""The laws that the checker knows: the derived ones of the index, and a table of definitions."""

from __future__ import annotations

import json
import re
import shlex
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.resources import files
from typing import Any

from emsym.algebra.units import Dimension
from emsym.checker.claims import terms as tm
from emsym.checker.claims.alphabet import Alphabet
from emsym.checker.claims.chains import statements_of
from emsym.checker.claims.readings import first_reading
from emsym.checker.claims.terms import Term
from emsym.checker.knowledge import table
from emsym.checker.laws.shapes import kept_in, optional_in, shape_of
from emsym.documents import from_text
from emsym.errors import EmsymError
from emsym.latex.reader import letter_key
from emsym.latex.tree import Letter

Units = dict[Term, Dimension | None]
#: One law as the index holds it: what it takes to find the law, without reading its formula.
Row = dict[str, Any]
#: Stands between the equations of a law that has several.
AND = r" \qquad "
_BUILDERS: dict[str, Callable[..., Term]] = {"add": tm.add, "mul": tm.mul, "pow": tm.power}
_STORED = ("letter", "number", "call", *_BUILDERS)
_FLAGS = ("words", "unless", "only", "forgiving", "lenient", "literal", "signless", "partner")


@dataclass(frozen=True, eq=False)
class Law:
    title: str
    latex: str = ""
    #: The unit of each of its letters, but for the coordinates that it keeps.
    units: Units = field(default_factory=dict)
    #: The name of the result that derives it.
    see: str | None = None
    regime: tuple[str, ...] = ()
    #: The tags that name it, as in "slit first | airy"; "" if its form does; None if its title.
    words: str | None = None
    title_tags: tuple[str, ...] = ()
    #: The tags of settings in which it may not be meant.
    unless: str = ""
    #: Whether it is one of several that look alike, and so counts only where it is named.
    only: bool = False
    #: Shared by the laws that differ from it by a constant factor alone.
    twins: str = ""
    #: The rules by which it was made from the derived formula.
    form: tuple[str, ...] = ()
    #: Whether a factor may be a matter of convention, as between peak and mean values.
    forgiving: bool = False
    #: Whether its letters have so many other uses that it may verify, but never accuse.
    lenient: bool = False
    #: Whether it must be named, or else written in its very letters.
    literal: bool = False
    #: Whether its sign depends on which way a current or a loop is counted.
    signless: bool = False
    #: Whether it gives one field of a wave from the other.
    partner: bool = False
    #: Whether it only ties the usual letters together, and whether it is a mere default.
    is_customary: bool = False
    is_default: bool = False


@cache
def sides_of(latex: str) -> tuple[Term, Term]:
    """Those of its first equation."""
    if stored := _index()["tabled"].get(latex, {}).get("sides"):
        return _restored(stored[0]), _restored(stored[1])
    return _read(latex)


@cache
def _read(latex: str) -> tuple[Term, Term]:
    found = statements_of(from_text(latex.partition(AND)[0], kind="formula"))
    if len(found.claims) != 1:
        raise EmsymError(f"{latex} is not one equation")
    (claim,) = found.claims
    trees = claim.left.tree, claim.right.tree
    return first_reading(trees, Alphabet(found.chains, bessel=True)).sides


def described(latex: str) -> Row:
    """What reading a formula shows. A worked example with units has no letters."""
    equations = [_read(equation) for equation in latex.split(AND)]
    sides = [side for pair in equations for side in pair]
    named = tm.letters_in(*sides) - kept_in(sides)
    if any(side.has(tm.UNIT) and not side.has(tm.kinds("region")) for side in sides):
        named = frozenset()
    letters = sorted(_key_of(atom) for atom in named if atom.letter.base not in ("∫", "∑"))
    optional = sorted({_key_of(atom) for pair in equations for atom in optional_in(pair)})
    found = {"letters": letters, "shape": " ".join(sorted(shape_of(sides)))}
    return found | ({"optional": optional} if optional else {})


def tabled(latex: str) -> Row:
    """With its sides if they are plain algebra, which every check would else have to read."""
    sides = _read(latex)
    is_plain = all(part.op in _STORED for side in sides for part in side.walk())
    return described(latex) | ({"sides": list(map(_stored, sides))} if is_plain else {})


def _stored(part: Term) -> Any:
    if part.op == "letter":
        return _key_of(part)
    if part.op == "number":
        return ["number", part.data.real, part.data.imag]
    return [part.data or part.op, *map(_stored, part.args)]


def _restored(stored: Any) -> Term:
    if isinstance(stored, str):
        return letter_of(stored)
    name, *operands = stored
    if name == "number":
        return tm.number(complex(*operands))
    parts = map(_restored, operands)
    return _BUILDERS[name](*parts) if name in _BUILDERS else tm.call(name, *parts)


def _key_of(name: Term) -> str:
    base, marks, sub, primes, sup, prefix = name.letter[:6]
    parts = base, " ".join(sorted(marks)), sub, "'" * primes, sup, prefix, "v" * name.vector
    return ";".join(parts).rstrip(";")


@cache
def letter_of(key: str) -> Term:
    base, marks, sub, primes, sup, prefix, vector = (key + ";" * 6).split(";")[:7]
    name = Letter(base, frozenset(marks.split()), sub, len(primes), sup, prefix)
    return tm.letter(name, bool(vector))


@cache
def unit_of(text: str) -> Dimension | None:
    try:
        return Dimension.parse(text) if text else None
    except EmsymError:
        return None


def units_of(row: Row) -> Units:
    return dict(zip(map(letter_of, row["letters"]), map(unit_of, row["units"]), strict=True))


@cache
def _usual_units() -> dict[tuple[str, str], str]:
    rows = table("laws")["units"].items()
    names = ((name.partition("_"), unit) for unit, names in rows for name in names.split())
    return {(base, sub.strip("{}")): unit for (base, _, sub), unit in names}


@cache
def _index() -> dict[str, Any]:
    text = files("emsym.checker.knowledge").joinpath("derived_laws.json").read_text("utf-8")
    return dict(json.loads(text))


def _tabled_row(latex: str, own_units: dict[str, str]) -> Row:
    """The index saves reading a tabled formula, unless it is new."""
    row, usual, units = _index()["tabled"].get(latex) or described(latex), _usual_units(), []
    for base, marks, sub, *_ in (letter_of(key).letter for key in row["letters"]):
        spelling = rf"\mathcal{{{base}}}" if "cal" in marks else base
        unit = own_units.get(spelling) or usual.get((base, sub)) or usual[base, ""]
        units.append("1" if "hat" in marks else unit)
    return {**row, "latex": latex, "units": units}


def rows() -> Iterator[Row]:
    yield from _index()["laws"]
    for law in table("definitions")["law"]:
        for latex in law["relations"]:
            yield law | _tabled_row(latex, law.get("units", {}))


def law_from(row: Row) -> Law:
    title, name = row["title"], row.get("name")
    flags = {"only": "twins" in row, **{flag: row[flag] for flag in _FLAGS if flag in row}}
    if name is not None:
        title = title[0].lower() + title[1:] if re.match(r"(The|An?) ", title) else f'"{title}"'
    if "module" in row:  # `emsym show` finds it only if it is told the file.
        name = f"{shlex.quote(row['module'])} {name}"
    elif name is not None:
        flags |= naming_of(name)
    form = [*row.get("form", "").split(), *["static"] * flags.pop("static", False)]
    return Law(
        title,
        row["latex"],
        units_of(row),
        name,
        tuple(row.get("regime", ())),
        title_tags=tuple(row.get("tags", ())),
        twins=row.get("twins", ""),
        form=tuple(form),
        **flags,
    )


@cache
def naming_of(result: str) -> dict[str, Any]:
    """The row of the table that says how the prose names a derived result."""
    found = (row for names, row in table("laws")["named"].items() if result in names.split())
    return next(found, {})


@cache
def customary(group: str) -> tuple[Law, ...]:
    """Relations between the usual letters, most of which are their own title."""
    own_units, found = table("laws")["customary_units"].get(group, {}), []
    for latex in _relations(group):
        name = table("laws")["titles"].get(latex)
        law = Law(name or _as_text(latex), latex, units_of(_tabled_row(latex, own_units)))
        found.append(replace(law, words=name, is_customary=True, is_default=latex.endswith("= 1")))
    return tuple(found)


def _relations(group: str) -> list[str]:
    listed = table("laws")["customary"][group]
    return list(dict.fromkeys(latex.replace("#", n) for n in "12" for latex in listed))


def tabled_formulas() -> list[str]:
    customs = (latex for group in table("laws")["customary"] for latex in _relations(group))
    return [*customs, *(latex for row in table("definitions")["law"] for latex in row["relations"])]


def _as_text(latex: str) -> str:
    text = re.sub(r"\\sqrt\{((?:[^{}]|\{[^{}]*\})*)\}", r"√(\1)", latex).replace(r"\vec ", " ")
    text = re.sub(r"\\frac\{([^{}]*)\}\{([^{}]*)\}", r"(\1/\2)", text)
    text = re.sub(r"\\[a-zA-Z]+", lambda match: tm.shown(Letter(match.group())) + " ", text)
    return " ".join(re.sub(r"[\\{}]| (?=[_)/])", "", text).split())


@cache
def spelled(latex: str) -> Letter:
    key = letter_key(latex)
    assert isinstance(key, Letter)
    return key
