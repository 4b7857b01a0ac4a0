"""Which letter of a text stands for which quantity, for reading it and for writing as it does."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

import sympy as sp

from emsym import algebra, physics
from emsym.algebra import Quantity, Relation
from emsym.algebra.coordinates import COORDINATES
from emsym.latex.reader import ReadError, letter_key
from emsym.proof.printed import Printed
from emsym.proof.results import Result

#: Stands for the left side of a formula that is printed without one.
SUBJECT = r"\Upsilon"
_VECTOR_MARK = re.compile(r"\\(mathbf|boldsymbol|vec|underline|hat|mathcal)")
_key = cache(letter_key)


def quantities_in(relations: Iterable[Relation]) -> list[Quantity]:
    sides = (side for relation in relations for side in (relation.lhs, relation.rhs))
    return list(dict.fromkeys(q for side in sides for q in sorted(side.atoms(Quantity), key=str)))


def _used(result: Result, further: Sequence[Relation] = ()) -> list[Quantity]:
    """Those of the conclusion first, since two quantities may share a letter."""
    steps = (relation for step in reversed(result.steps) for relation in step.relations)
    return quantities_in([*result.relations, *steps, *further])


def _chosen(meaning: Any, used: list[Quantity]) -> sp.Expr:
    if not isinstance(meaning, tuple):
        return sp.sympify(meaning, strict=True)
    return next((quantity for quantity in used if quantity in meaning), meaning[0])


def vocabulary(result: Result, printed: Printed, further: Sequence[Relation]) -> dict[str, sp.Expr]:
    """The text's own letters, then the derivation's, then those of physics at large."""
    used = _used(result, further)
    public = (getattr(package, name) for package in (physics, algebra) for name in package.__all__)
    usual = sorted((q for q in public if isinstance(q, Quantity)), key=lambda q: not q.is_real)
    offers = [(letter, _chosen(m, used)) for letter, m in reversed(list(printed.letters.items()))]
    offers += [(q.latex, q) for q in (*used, *usual) if not q.latex.startswith(r"\mathrm")]
    if printed.of is not None:
        offers.insert(0, (SUBJECT, printed.of))
    letters: dict[Any, tuple[str, sp.Expr]] = {}
    for letter, meaning in offers:
        try:
            letters.setdefault(_key(letter), (letter, meaning))
        except ReadError:
            continue  # a quantity may be printed as something that is no single letter
    return dict(letters.values())


def spellings(result: Result, neighbours: Iterable[Result] = ()) -> dict[sp.Expr, str]:
    """The text's letters for a result's quantities, wherever that leaves them unambiguous.

    A result that the text does not print takes those that all its neighbours have in common.
    """
    tables = [printed.source.letters for printed in result.printed]
    if not tables and (others := [p.source.letters for other in neighbours for p in other.printed]):
        tables = [{k: v for k, v in others[0].items() if all(o.get(k) == v for o in others)}]
    used = _used(result)
    found: dict[sp.Expr, str] = {}
    for letter, meaning in (item for table in tables for item in table.items()):
        for q in (q for q in used if q in (meaning if isinstance(meaning, tuple) else (meaning,))):
            # Light type for a vector, or one coordinate for another, is a slip and not a letter.
            if q not in COORDINATES and (not q.vector or _VECTOR_MARK.search(letter)):
                found.setdefault(q, letter)
    for quantity in list(found):
        rivals = (o for o in used if o.latex != quantity.latex)
        if any(_same(found[quantity], found.get(rival, rival.latex)) for rival in rivals):
            del found[quantity]
    return found | ({sp.I: "i"} if any(table.get("i") is sp.I for table in tables) else {})


def _same(first: str, second: str) -> bool:
    return re.sub("[{} ]", "", first) == re.sub("[{} ]", "", second)
