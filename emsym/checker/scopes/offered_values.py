"""A bare expression that the words offer as a value, as in "the largest phase error is …"."""

from __future__ import annotations

import re
from dataclasses import replace

from emsym.algebra.units import Dimension
from emsym.checker.claims.chains import Chain, Side, Statements
from emsym.checker.knowledge import Sense, cue, plain, says, senses_named, table
from emsym.documents import Document
from emsym.latex.tokens import Token
from emsym.latex.tree import Letter

_MARK = "offered"
_CLAUSE_END = re.compile(r"[.!?;:,]\s")
_REACH = 160


def with_offered(
    document: Document, found: Statements
) -> tuple[Statements, dict[Letter, Dimension]]:
    """Each such expression becomes the right side of an equation, whose letter has a known unit."""
    chains, units = list(found.chains), {}
    for n, chain in enumerate(chains):
        is_alone = all(
            c is chain or c.formula != chain.formula for c in chains[max(n - 1, 0) : n + 2]
        )
        is_worked = any(node.kind in ("frac", "sqrt", "integral") for node in chain.sides[0].nodes)
        sense = _sense(document, chain) if is_alone and is_worked and not chain.signs else None
        if sense and sense.dimension is not None:
            base = table("meanings")[sense.name]["letters"].split()[0].rstrip("!").partition("_")[0]
            marks, start = frozenset({_MARK, sense.name}), chain.sides[0].span[0]
            name = Side([Token(base, start, start, "letter", marks)], chain.sides[0].source, (0, 1))
            sign = Token("=", start, start, "relation")
            chains[n] = replace(chain, sides=(name, chain.sides[0]), signs=(sign,))
            units[Letter(base, marks)] = sense.dimension
    return replace(found, chains=chains), units


def offered_as(chain: Chain) -> str:
    """The quantity that the words name, if the chain is such an expression."""
    marks = chain.sides[0].tokens[0].marks if chain.sides[0].tokens else frozenset()
    return min(marks - {_MARK}).replace("_", " ") if _MARK in marks else ""


def _sense(document: Document, chain: Chain) -> Sense | None:
    """The clause before it ends in "is", names quantities of one unit, and has no other maths."""
    start = chain.formula.start
    before = document.prose[max(start - _REACH, 0) : start].rstrip(" \n:$`\\[(")
    clause = _CLAUSE_END.split(before)[-1]
    words = plain(clause)
    has_maths = any(start - len(clause) < f.end <= start for f in document.formulas)
    if has_maths or not cue("offering").search(words) or says("derived_quantity", words):
        return None
    named = senses_named(words)
    if len({sense.dimension for sense in named}) != 1:
        return None
    return min(named, key=lambda sense: sense.name)
