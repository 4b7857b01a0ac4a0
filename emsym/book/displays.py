"""Set equations on the rows of a display, lined up at their signs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from emsym.algebra import Relation
from emsym.algebra.relation import Op
from emsym.book.document import Display, Row
from emsym.book.line_breaks import broken, slashed, width
from emsym.latex.printer import SIGNS, Printer

#: The letters that fit on a line beside an equation's number.
LINE = 58
_FRAME = 3
_INDENT = 2
#: A page cannot break inside a display.
_MOST_ROWS = 7
_CONDITION_WORDS = {Op.EQUAL: "at", Op.TENDS_TO: "as"}


@dataclass(frozen=True)
class Equation:
    left: str
    #: Each further side, with its sign. More than one make a chain.
    links: Sequence[str] = ()
    #: Where it holds, if not everywhere.
    condition: str = ""
    key: str | None = None
    #: Whether an arrow shows that it follows from the equation above it.
    follows: bool = False

    @classmethod
    def of(
        cls,
        chain: Sequence[Relation],
        printer: Printer,
        conditions: Sequence[Relation] = (),
        key: str | None = None,
    ) -> Equation:
        """Each relation of the chain adds its right side."""
        links = dict.fromkeys(f"{SIGNS[link.op]} {printer(link.rhs)}" for link in chain)
        return cls(printer(chain[0].lhs), list(links), condition_latex(conditions, printer), key)

    @property
    def latex(self) -> str:
        statement = " ".join([self.left, *self.links])
        return rf"{statement} \quad {self.condition}" if self.condition else statement

    @property
    def in_text(self) -> str:
        return slashed(self.latex.replace(r" \quad ", r" \ "))


def condition_latex(conditions: Sequence[Relation], printer: Printer) -> str:
    """Such as "at z = 0, for ρ > a, ρ < b"."""
    groups: dict[str, dict[str, None]] = {}
    for condition in conditions:
        word = _CONDITION_WORDS.get(condition.op, "for")
        if condition.lhs == -condition.rhs and condition.op is Op.LESS:
            condition = Relation(condition.rhs, ">", 0)
        latex = printer.relation(condition)
        groups.setdefault(word, {})[f"{{-}}{latex[1:]}" if latex[0] == "-" else latex] = None
    return r", \ ".join(
        rf"\text{{{word} }} " + r", \ ".join(group) for word, group in groups.items()
    )


def displays(
    equations: Sequence[Equation], *, boxed: bool = False, stop: str = "", line: int = LINE
) -> list[Display]:
    """As few displays as hold them. With a `stop`, commas part the equations and it ends them."""
    limit = line - _FRAME * boxed
    groups: list[list[Row]] = []
    for number, equation in enumerate(equations, 1):
        rows = _rows(equation, limit)
        end = stop and (stop if number == len(equations) else ",")
        rows[-1] = replace(rows[-1], right=rows[-1].right + end, key=equation.key)
        if groups and _line_up(groups[-1], rows, limit):
            groups[-1] += rows
        else:
            groups.append(rows)
    return [Display(rows, boxed) for rows in groups]


def side_by_side(equations: Sequence[Equation]) -> Equation | None:
    """Short equations on one row, under the key of the first."""
    first, *others = equations
    rest = [" ".join(first.links), *(equation.latex for equation in others)]
    joint = replace(first, links=[r", \qquad ".join(rest)])
    is_plain = not any(equation.condition or equation.follows for equation in equations)
    return joint if others and is_plain and width(joint.latex) <= LINE - 6 else None


def width_of(rows: Sequence[Row]) -> float:
    return max(width(row.left) for row in rows) + max(width(row.right) for row in rows)


def _line_up(above: list[Row], below: list[Row], limit: int) -> bool:
    rows = [*above, *below]
    are_alike = bool(above[0].left) == bool(below[0].left)
    return are_alike and width_of(rows) <= limit and len(rows) <= _MOST_ROWS


def _rows(equation: Equation, limit: int) -> list[Row]:
    left, links = r"\Rightarrow \quad " * equation.follows + equation.left, equation.links
    room = limit - width(left)
    if links and width(" ".join(links)) <= room:
        rights = [" ".join(links)]
    elif links and (room >= 0.75 * limit or max(map(width, links)) <= room):
        rights = [line for link in links for line in _continued(link, room)]
    else:
        # The left side is long, so the others go beneath it and not beside it.
        rights = _continued(left, limit)
        rights += [rf"\quad {line}" for link in links for line in _continued(link, limit - _INDENT)]
        left, room = "", limit
    if equation.condition:
        beside = rf"{rights[-1]} \qquad {equation.condition}"
        rights[-1:] = [beside] if width(beside) <= room else [rights[-1], *_below(equation, room)]
    return [Row(left if index == 0 else "", right) for index, right in enumerate(rights)]


def _continued(latex: str, room: float) -> list[str]:
    if width(latex) <= room:
        return [latex]
    first, *others = broken(latex, room - _INDENT)
    return [first, *(rf"\quad {line}" for line in others)]


def _below(equation: Equation, room: float) -> list[str]:
    lines: list[str] = []
    for part in equation.condition.split(r", \ "):
        if lines and width(longer := rf"{lines[-1]}, \ {part}") <= room:
            lines[-1] = longer
        else:
            lines[-1:] = [*(f"{line}," for line in lines[-1:]), rf"\quad {part}"]
    return lines
