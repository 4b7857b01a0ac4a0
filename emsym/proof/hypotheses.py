"""What a line rests on, besides the axioms."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import StrEnum

import sympy as sp

from emsym.algebra import Relation
from emsym.algebra.relation import Op
from emsym.latex.printer import Printer


class Kind(StrEnum):
    #: A model, a special case or a trial form that the author declared.
    ASSUMPTION = "assumption"
    #: A trial form that was shown to satisfy a law. The field could still be another solution.
    SOLUTION = "solution"
    #: A premise is applied with the right side in the place of the left.
    CASE = "case"
    #: One member of a solution set.
    CHOICE = "choice"
    #: Where an approximation or a limit holds.
    REGIME = "regime"
    #: What a move needs: a divisor that is not zero, or an integral that converges.
    CONDITION = "condition"
    #: The region, surface or point on which the line holds.
    DOMAIN = "domain"
    #: A point that is left out of the domain, because a derivative does not exist there.
    SINGULARITY = "singularity"
    #: A name. It is listed, as an assumption, only if it turns out to restrict something else.
    DEFINITION = "definition"
    #: True by the ranges of the quantities. Never listed, but kept, since a case may break it.
    EVIDENT = "evident"


UNLISTED = (Kind.DEFINITION, Kind.EVIDENT)
PLACES = (Kind.DOMAIN, Kind.SINGULARITY)


@dataclass(frozen=True, eq=False)
class Hypothesis(Relation):
    """A relation that is taken on trust, with its `kind` and the result that is its `origin`.

    It holds only `where` those conditions do, if there are any.
    """

    kind: Kind = Kind.ASSUMPTION
    origin: str = ""
    where: tuple[Relation, ...] = ()
    #: Whether it describes the setting of a premise, whose letters are not the present ones.
    is_remote: bool = field(default=False, repr=False)
    #: Whether a domain binds only the boundary of the region in an integral, and not its inside.
    on_boundary: bool = field(default=False, repr=False)

    @classmethod
    def _of(cls, relation: Relation, kind: Kind, origin: str) -> Hypothesis:
        return cls(relation.lhs, relation.op, relation.rhs, kind, origin)

    def _mapped(self, function: Callable[[sp.Expr], sp.Expr]) -> Hypothesis:
        where = tuple(condition.map(function) for condition in self.where)
        return replace(self, lhs=function(self.lhs), rhs=function(self.rhs), where=where)

    @property
    def _statement(self) -> Relation:
        return Relation(self.lhs, self.op, self.rhs)

    @property
    def _is_binding(self) -> bool:
        """Whether it is exact and about the present quantities, so others may contradict it."""
        loose = self.op in (Op.APPROX, Op.TENDS_TO, Op.PROPORTIONAL)
        return not (self.is_remote or loose or self.kind is Kind.CASE)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Relation):
            return NotImplemented
        same = (self.op, self.lhs, self.rhs) == (other.op, other.lhs, other.rhs)
        if same and isinstance(other, Hypothesis):
            mine, theirs = ((h.kind, h.where, h.is_remote, h.on_boundary) for h in (self, other))
            return mine == theirs
        return same

    def __hash__(self) -> int:
        return hash((self.lhs, self.op, self.rhs))

    def __str__(self) -> str:
        text = f"{self.lhs} ↦ {self.rhs}" if self.kind is Kind.CASE else super().__str__()
        return text + (f" where {', '.join(map(str, self.where))}" if self.where else "")


def case_latex(old: sp.Expr, new: sp.Expr, printer: Printer) -> str:
    """A replacement. If it keeps the letter, "I ↦ I" would say nothing, so say what does change."""
    if (letter := printer(new)) != printer(old):
        return rf"{printer(old)} \mapsto {letter}"
    if (variables := getattr(new, "depends", ())) != getattr(old, "depends", ()):
        listed = ", ".join(map(printer, variables))
        return (
            rf"{letter} = {letter}\left({listed}\right)"
            if listed
            else rf"\text{{one value of }} {letter}"
        )
    if (bounds := getattr(new, "bounds", None)) and bounds != getattr(old, "bounds", None):
        return f"{printer(bounds[0])} < {letter} < {printer(bounds[1])}"
    if new.is_positive and not old.is_positive:
        return f"{letter} > 0"
    return rf"\text{{{'real' if new.is_real and not old.is_real else 'another'} }} {letter}"
