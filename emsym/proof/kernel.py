"""The one place where lines are made. A line is `hypotheses ⊢ relation`, on a domain."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import sympy as sp

from emsym.algebra import Relation
from emsym.algebra.coordinates import FRAMES, SPACE, is_function, t
from emsym.algebra.dimensions import require_balanced
from emsym.algebra.matrices import MatrixNode
from emsym.algebra.relation import ORDERINGS, Op
from emsym.algebra.roots import is_never_zero, known_sign
from emsym.algebra.singularities import jumps_in
from emsym.algebra.vectors import Operation, is_vector, same_shape
from emsym.proof.grounds import INDEPENDENT, Grounds, conflict, in_the_limit, narrowed_to
from emsym.proof.hypotheses import UNLISTED, Hypothesis, Kind
from emsym.proof.limits import require_one_limit
from emsym.proof.results import RejectedError, Shadow, Step


@dataclass(frozen=True)
class Line:
    step: Step
    grounds: Grounds


class Kernel:
    def __init__(self, name: str) -> None:
        self.name = name
        self.steps: list[Step] = []
        self.shadows: dict[Relation, Shadow] = {}
        #: The equations and inequalities that the author declared.
        self.assumed: list[Relation] = []
        #: The inequalities in force.
        self.conditions: list[Hypothesis] = []
        #: By identity, the relations whose form the author chose.
        self.phrased: set[int] = set()
        #: The LaTeX of each quantity so far.
        self.letters: frozenset[str] = frozenset()
        #: By identity, since two steps may reach the same relation by different routes.
        self._lines: dict[int, Line] = {}

    def __contains__(self, relation: object) -> bool:
        return id(relation) in self._lines

    def line(self, relation: Relation) -> Line:
        if relation not in self:
            raise RejectedError(
                f"{getattr(relation, 'name', relation)} is not a step of this derivation; "
                "bring a premise in with `use`, or declare it with `assume`"
            )
        return self._lines[id(relation)]

    def has_used(self, name: sp.Symbol) -> bool:
        return any(name in relation.symbols for step in self.steps for relation in step.relations)

    def fresh(self, name: sp.Expr) -> sp.Symbol:
        """A name may be given only to something new, or naming would be assuming."""
        if not getattr(name, "is_Symbol", False):
            raise RejectedError("only a quantity can be a name; use `assume` for a condition")
        if self.has_used(name):
            raise RejectedError(f"{name} is already in use; use `assume` to give it a value")
        return name

    def with_limits(self, grounds: Grounds) -> Grounds:
        hypotheses: Sequence[Hypothesis] = grounds.hypotheses
        for zero in (
            h for h in grounds.of_kind(Kind.ASSUMPTION) if h.op is Op.EQUAL and h.rhs == 0
        ):
            hypotheses = in_the_limit(hypotheses, zero.lhs, self.name)
        return replace(grounds, hypotheses=tuple(dict.fromkeys(hypotheses)))

    def admit(self, step: Step, grounds: Sequence[Grounds], checked: Iterable[Hypothesis]) -> None:
        """Enter a step, with the grounds of each relation. `checked` are known to hold together."""
        known = set(checked)
        lines = []
        for relation, given in zip(step.relations, grounds, strict=True):
            own = self.with_limits(given)
            same_shape(relation.lhs, relation.rhs)
            require_balanced(relation)
            require_consistent(own.hypotheses, [h for h in own.hypotheses if h not in known])
            require_one_limit(own)
            _require_possible(relation, own)
            lines.append(narrowed_to(own, relation, self.name))
        domains = [[h._statement for h in own.of_kind(Kind.DOMAIN)] for own in lines]
        shared = (
            [place for place in domains[0] if all(place in d for d in domains)] if lines else []
        )
        step = replace(step, place=step.place or tuple(shared))
        self.steps.append(step)
        self.letters |= letters_in(step.relations)
        for relation, own in zip(step.relations, lines, strict=True):
            self._lines[id(relation)] = Line(step, own)


def letters_in(relations: Iterable[Relation]) -> frozenset[str]:
    return frozenset(getattr(s, "latex", s.name) for r in relations for s in r.symbols)


def require_consistent(hypotheses: Sequence[Hypothesis], new: Sequence[Hypothesis]) -> None:
    if not new or not (clash := conflict(hypotheses, new)):
        return
    *others, last = sorted(clash, key=lambda h: (h.op is Op.UNEQUAL, h.kind is Kind.REGIME))
    given = " and ".join(map(str, others))
    if last.op is Op.UNEQUAL and last.kind is not Kind.ASSUMPTION:
        fault = "is singular" if last.kind is Kind.SINGULARITY else "divides by zero"
        cause = f": {last.lhs} is zero when {given}" if others else ""
        raise RejectedError(f"it {fault}{cause}")
    if last.kind is Kind.REGIME:
        when = f" when {given}" if others else ""
        raise RejectedError(f"it is outside the regime of {last.origin}: {last} is false{when}")
    if not others:
        raise RejectedError(f"{last} can never hold")
    raise RejectedError(f"the hypotheses contradict each other: {given} rule out {last}")


def _require_possible(relation: Relation, grounds: Grounds) -> None:
    """Hypotheses that contradict an axiom show it by leading to something plainly false."""
    sides = relation.lhs, relation.rhs
    if relation.op is not Op.EQUAL or relation.lhs.has(MatrixNode) or any(map(is_vector, sides)):
        return
    gap = relation.residual
    if gap.is_number:
        impossible = gap.is_nonzero and not gap.has(sp.Float)
    elif _may_be_at_an_edge(gap, grounds):
        impossible = False
    else:
        of_one_sign = known_sign(gap) is not None and is_never_zero(gap)
        impossible = of_one_sign or _fails_somewhere(gap, grounds)
    if impossible:
        raise RejectedError(f"it gives {relation}, so its hypotheses contradict each other")


def _may_be_at_an_edge(gap: sp.Expr, grounds: Grounds) -> bool:
    """A positive quantity may be set to zero, as σ is; then terms of one sign can all vanish."""
    return any(
        (h.kind in UNLISTED and h.lhs in gap.free_symbols) or (h.rhs == 0 and h.lhs.is_nonzero)
        for h in grounds.hypotheses
        if h.op is Op.EQUAL
    )


def _fails_somewhere(gap: sp.Expr, grounds: Grounds) -> bool:
    """A line that is claimed for every x, as 0 = x/L is, must have no slope in x either."""
    places = gap.free_symbols & INDEPENDENT
    if not (places and grounds.of_kind(Kind.ASSUMPTION)) or grounds.fixed & INDEPENDENT:
        return False
    one_frame = any(places - {t} <= set(frame.coordinates) for frame in FRAMES)
    explicit = not (gap.has(Operation, sp.Integral, sp.Sum, sp.Float) or jumps_in(gap))
    if not (one_frame and explicit) or any(map(is_function, gap.free_symbols)):
        return False
    demands = [gap, *(gap.diff(place) for place in sorted(places, key=str))]
    if not any(h.op in ORDERINGS and h.symbols & places for h in grounds.hypotheses):
        origin = dict.fromkeys(places & {*SPACE, t}, sp.S.Zero)
        demands += [v for e in demands if (v := e.xreplace(origin)).is_finite]
    return any(is_never_zero(demand) for demand in demands if demand != 0)
