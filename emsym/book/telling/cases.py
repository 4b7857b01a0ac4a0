"""Say in words for which case a premise is taken."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence

from emsym.algebra import Relation
from emsym.algebra.coordinates import BASIS
from emsym.book.document import Span
from emsym.book.line_breaks import slashed
from emsym.book.spans import joined, listed, maths, text
from emsym.latex.printer import Printer
from emsym.proof.hypotheses import case_latex


def changes(case: Sequence[Relation], printer: Printer) -> list[Relation]:
    """A replacement that keeps the letter changes only what the letter may be."""
    return [change for change in case if printer(change.lhs) != printer(change.rhs)]


def only_labels(change: Relation, printer: Printer) -> bool:
    """Whether the letter only gains a subscript or a prime, which the formula itself shows."""
    pattern = re.escape(printer(change.lhs)) + r"['_^].*"
    return bool(change.rhs.is_Symbol and re.fullmatch(pattern, printer(change.rhs)))


def in_words(case: Sequence[Relation], printer: Printer) -> list[Span]:
    """What follows "with". A value is an equation, unless a letter is both replaced and put in."""
    replaced = {printer(symbol) for change in case for symbol in change.lhs.free_symbols}
    brought_in = {printer(symbol) for change in case for symbol in change.rhs.free_symbols}

    def is_value(change: Relation) -> bool:
        old, new = ({*map(printer, side.free_symbols)} for side in (change.lhs, change.rhs))
        is_renaming = change.rhs.is_Symbol and change.rhs not in BASIS
        return not (is_renaming or new & replaced or old & brought_in)

    values = [maths(slashed(f"{printer(c.lhs)} = {printer(c.rhs)}")) for c in case if is_value(c)]
    others = [change for change in case if not is_value(change)]
    new = listed(maths(slashed(printer(change.rhs))) for change in others)
    old = listed(maths(printer(change.lhs)) for change in others)
    swaps = text(new, " in place of ", old) if others else []
    return joined([listed(values), swaps], ", and with ")


def hypotheses_in_words(case: Sequence[Relation], printer: Printer) -> list[Span]:
    """As `in_words`, but a letter may have been replaced in several ways, or by its like."""
    changed = changes(case, printer)
    ways = defaultdict(list)
    for change in changed:
        ways[printer(change.lhs)].append(change)

    def replaced(old: str, ways: list[Relation]) -> list[Span]:
        if len(ways) == 1:
            return in_words(ways, printer)
        news = dict.fromkeys(slashed(printer(way.rhs)) for way in ways)
        return text(joined(map(maths, news), " or "), " in place of ", maths(old))

    kept = (maths(case_latex(c.lhs, c.rhs, printer)) for c in case if c not in changed)
    return listed([*(replaced(old, each) for old, each in ways.items()), *kept])
