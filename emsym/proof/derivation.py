"""A derivation: the moves together, and the result that they leave."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from emsym.algebra import Relation
from emsym.proof.moves_asymptotic import AsymptoticMoves
from emsym.proof.moves_calculus import CalculusMoves
from emsym.proof.moves_fields import FieldMoves
from emsym.proof.moves_inequalities import InequalityMoves
from emsym.proof.moves_premises import PremiseMoves
from emsym.proof.recipes import Premise, Recipe
from emsym.proof.results import DerivationError, Evidence, Result, Step


class Derivation(PremiseMoves, CalculusMoves, FieldMoves, AsymptoticMoves, InequalityMoves):
    """What a function marked with `@result` works with.

    Each move takes relations that earlier moves gave, computes a new one, checks it by a second
    route, and records it with `why`. Where a move takes `tidy`, that is a form for the right side,
    or a pair (left, right), which replaces the computed one only if it is shown to be equal.
    """


def carry_out(recipe: Recipe[Any], derive: Callable[[Premise], Result]) -> Result:
    d = Derivation(recipe.name, derive)
    returned = recipe.function(d)
    relations = tuple(returned) if isinstance(returned, tuple | list) else (returned,)
    if not relations or not all(id(r) in d._origins for r in relations):
        raise DerivationError(f"{recipe.name}: it must return relations that its own moves gave")
    chain = sorted(
        {s for r in relations for s in d._origins[id(r)].chain()}, key=lambda s: s.number
    )
    consumed = {source for step in d._steps for source in step.inputs}
    for step in d._steps:
        if step.premise and step not in consumed and step not in chain:
            raise DerivationError(
                f"{recipe.name}: step {step.number}, use: {step.premise} is never needed"
            )
    return Result(
        recipe.name,
        recipe.topic,
        recipe.title,
        recipe.explanation,
        relations,
        _evidence([d._origins[id(relation)] for relation in relations], chain),
        tuple(d._steps),
        tuple(dict.fromkeys(step.premise for step in d._steps if step.premise)),
        tuple(dict.fromkeys([*d._assumed, *d._conditions])),
        tuple(dict.fromkeys(condition for step in chain for condition in step.regime)),
        recipe.printed,
        {r: d._shadows[r] for r in relations if r in d._shadows},
        isinstance(returned, Relation),
    )


def _evidence(last: list[Step], chain: list[Step]) -> Evidence:
    """A formula that was only stated is never called proved."""
    stated = [step.evidence for step in last if not step.evidence.is_derived]
    if any(evidence.kind == "assumption" for evidence in stated) or len(stated) == len(last):
        return min(stated, key=lambda evidence: evidence.kind != "assumption")
    weakest = Evidence.weakest(step.evidence for step in chain)
    borrowed = any(step.premise and step.evidence.inherited for step in last)
    measured = all(step.evidence.order is not None for step in last) and not borrowed
    return replace(weakest, inherited=weakest.order is not None and not measured)
