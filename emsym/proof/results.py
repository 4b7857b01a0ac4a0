"""What a derivation leaves behind: steps, evidence and a result."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

import sympy as sp

from emsym.algebra import Decision, Relation
from emsym.algebra.asymptotics import Scaling
from emsym.errors import EmsymError
from emsym.latex.printer import Printer, to_latex
from emsym.proof.grounds import Grounds, listed
from emsym.proof.hypotheses import PLACES, Hypothesis
from emsym.proof.printed import Printed

_ORDINALS: dict[object, str] = {
    n: f"{word} order" for n, word in enumerate(("first", "second", "third", "fourth"), 1)
}
#: Stands between the formulas of one result.
SEPARATOR = r", \qquad "
#: From the firmest to the weakest. A chain of steps has the kind of its weakest link.
_COMPUTED = ("proved", "numeric", "asymptotic")


class DerivationError(EmsymError):
    """A step that does not hold, named by its result, number and move."""


class RejectedError(EmsymError):
    """Why a move does not hold. The move adds which step it was."""


@dataclass(frozen=True)
class Evidence:
    """Why a relation may be believed.

    `kind` is "proved" (exact algebra), "numeric" (tested to `digits`) or "asymptotic" (the relative
    error falls with the power `order` of the small parameter); or, for what is not derived,
    "axiom", "definition" or "assumption".
    """

    kind: str = "proved"
    order: Fraction | None = None
    digits: int | None = None
    #: Whether `order` was measured on earlier lines only, and later steps may have changed it.
    inherited: bool = False

    @classmethod
    def of(cls, decision: Decision) -> Evidence:
        return cls() if decision.proved else cls("numeric", digits=decision.digits)

    @classmethod
    def weakest(cls, links: Iterable[Evidence]) -> Evidence:
        computed = [link for link in links if link.kind in _COMPUTED]
        return cls(
            max((link.kind for link in computed), key=_COMPUTED.index, default="proved"),
            min((link.order for link in computed if link.order is not None), default=None),
            min((link.digits for link in computed if link.digits is not None), default=None),
        )

    @property
    def is_derived(self) -> bool:
        return self.kind in _COMPUTED

    def __str__(self) -> str:
        if self.kind == "asymptotic":
            size = _ORDINALS.get(self.order, f"order {self.order}")
            if self.inherited:
                return f"asymptotic; it rests on an approximation with a relative error of {size}"
            return f"asymptotic, with a relative error of {size}"
        return f"numeric, to {self.digits} digits" if self.kind == "numeric" else self.kind


@dataclass(frozen=True)
class Shadow:
    """The exact value behind an approximation, by which later steps measure its error again."""

    exact: sp.Expr
    scaling: Scaling


Term: TypeAlias = sp.Expr | Relation


@dataclass(frozen=True)
class Stage:
    """A part of the working of one step, computed and checked like any line.

    Where one of the `relations` starts with the side on which the one before it ends, the two
    form a chain. `kind` names the sort of work, such as "pillbox" or "curl".
    """

    kind: str
    _template: str
    relations: tuple[Relation, ...]
    evidence: Evidence
    _terms: Mapping[str, Term] = field(default_factory=dict, repr=False, hash=False)

    @property
    def why(self) -> str:
        """What is done, in text with LaTeX between dollar signs."""
        return self._sentence(Printer())

    def _sentence(self, printer: Printer) -> str:
        def maths(term: Term) -> str:
            return f"${printer.relation(term) if isinstance(term, Relation) else printer(term)}$"

        return self._template.format_map({name: maths(t) for name, t in self._terms.items()})

    def _chains(self) -> list[list[Relation]]:
        chains: list[list[Relation]] = []
        for relation in self.relations:
            if chains and relation.lhs == chains[-1][-1].rhs != 0:
                chains[-1].append(relation)
            else:
                chains.append([relation])
        return chains


@dataclass(frozen=True, eq=False)
class Step:
    """One move: why it was made, what it gave, and how that was checked."""

    number: int
    move: str
    why: str
    relations: tuple[Relation, ...]
    inputs: tuple[Step, ...] = field(default=(), repr=False)
    evidence: Evidence = Evidence()
    #: The name of the result that a `use` step brings in.
    premise: str | None = None
    regime: tuple[Relation, ...] = ()
    #: The particular case for which a `use` step brings it in.
    case: tuple[Relation, ...] = ()
    #: The relations of `inputs` that the move was given.
    needs: tuple[Relation, ...] = field(default=(), repr=False)
    scaling: Scaling | None = field(default=None, repr=False)
    #: Where the relations were shown to hold, if not everywhere.
    place: tuple[Relation, ...] = ()
    _workings: Callable[[], tuple[Stage, ...]] | None = field(default=None, repr=False)

    @cached_property
    def stages(self) -> tuple[Stage, ...]:
        """The working that leads to `relations`, if the move did much at once.

        It is computed and checked when first asked for. A false stage raises DerivationError.
        """
        return self._workings() if self._workings else ()

    def chain(self) -> list[Step]:
        """This step and all that it rests on, in order."""
        found, pending = {self}, [self]
        while pending:
            for step in set(pending.pop().inputs) - found:
                found.add(step)
                pending.append(step)
        return sorted(found, key=lambda step: step.number)


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A formula with the derivation that led to it."""

    name: str
    topic: str
    title: str
    explanation: str
    relations: tuple[Relation, ...]
    evidence: Evidence
    steps: tuple[Step, ...] = ()
    #: The names of the results and axioms that it uses directly.
    premises: tuple[str, ...] = ()
    #: Its own special cases and models, and the inequalities that it inherits.
    assumptions: tuple[Relation, ...] = ()
    #: Where an approximation or a limit holds.
    regime: tuple[Relation, ...] = ()
    printed: tuple[Printed, ...] = ()
    _shadows: dict[Relation, Shadow] = field(default_factory=dict)
    _is_single: bool = True
    #: What each relation rests on.
    _grounds: tuple[Grounds, ...] = ()

    @property
    def hypotheses(self) -> tuple[Hypothesis, ...]:
        """All that is taken on trust, here or in a premise. If none, the axioms alone give it."""
        return listed(self._grounds)

    @property
    def domain(self) -> tuple[Hypothesis, ...]:
        """Those hypotheses that say where it holds. If none, it holds everywhere."""
        return tuple(h for h in self.hypotheses if h.kind in PLACES and not h.is_remote)

    @property
    def relation(self) -> Relation:
        """The formula of a result that has just one."""
        if len(self.relations) != 1:
            raise EmsymError(f"{self.name} has {len(self.relations)} formulas; use .relations")
        return self.relations[0]

    @property
    def latex(self) -> str:
        return SEPARATOR.join(map(to_latex, self.relations))

    def _shown(self, step: Step) -> tuple[Relation, ...]:
        """The relations of a step, less those of a premise that nothing goes on to use."""
        wanted = set(map(id, (*self.relations, *(r for later in self.steps for r in later.needs))))
        return tuple(r for r in step.relations if id(r) in wanted or not step.premise)

    def _repr_latex_(self) -> str:
        return f"$${self.latex}$$"

    def __repr__(self) -> str:
        return f"<Result {self.name}: {self.latex}>"
