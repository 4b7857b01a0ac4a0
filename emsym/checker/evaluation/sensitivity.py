"""Whether a test could have failed: a change to any term must break the agreement."""

from __future__ import annotations

import numpy as np

from emsym.algebra.quadrature import Array
from emsym.checker.claims.readings import Piece
from emsym.checker.claims.terms import Term, term
from emsym.checker.evaluation.trials import Trial, agreement, sampled
from emsym.checker.evaluation.values import COSTLY

_CHANGE = 0.37


def marker(number: int) -> Term:
    return term("marker", (), number)


def summands(trial: Trial, *, whole: bool = False) -> dict[int, Piece]:
    """The written terms of sums and exponents, by their numbers. `whole` adds the right side."""
    reading = trial.goal.reading
    nodes = [node for tree in reading.trees for node in tree.walk()]
    exponents = {node.upper for node in nodes if node.letter.base == "e"}
    sums = (n for n in nodes if n.kind == "sum" and (len(n.children) > 1 or n in exponents))
    terms = {part for node in (*sums, *reading.trees[1:] * whole) for part in node.children}
    return {n: piece for n, piece in enumerate(reading.pieces) if piece.node in terms}


def scaled_in_turn(numbers: list[int], by: float, axes: int = 1) -> dict[Term, Array]:
    """Values for the markers, of which the n-th is changed in the n-th row."""
    rows = 1 + by * np.eye(len(numbers), dtype=complex)
    return {marker(n): row.reshape(-1, *[1] * axes) for n, row in zip(numbers, rows, strict=True)}


def idle_terms(trial: Trial, *, whole: bool = False) -> list[Piece]:
    """The terms that could be of any size, for all that a trial which holds shows."""
    pieces = summands(trial, whole=whole)
    if not pieces or trial.has(COSTLY):
        return []
    present = frozenset().union(*(side.atoms for pair in trial.goal.marked for side in pair))
    numbers = [n for n in pieces if marker(n) in present]
    values = trial.values.at(trial.points[:2]).moved(scaled_in_turn(numbers, _CHANGE))
    agrees = agreement(*sampled(trial.reduced(trial.goal.marked), values), rough=False)
    same = np.broadcast_to(agrees, (len(numbers), values.count))
    return [pieces[n] for n, points in zip(numbers, same, strict=True) if points.all()]
