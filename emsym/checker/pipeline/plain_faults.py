"""Objections that need no premise: a term that cancels itself, a stray figure, a wrong shape."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from itertools import combinations
from typing import SupportsFloat

from emsym.checker.claims import terms as tm
from emsym.checker.claims.chains import Claim
from emsym.checker.claims.figures import is_one_figure
from emsym.checker.claims.readings import UNREADABLE, Manner, Reading, read
from emsym.checker.repairs.edits import operator_patches
from emsym.checker.repairs.patches import Patch
from emsym.checker.scopes.data import written_figures
from emsym.checker.scopes.recurrences import fingerprints, sighting
from emsym.checker.scopes.survey import Scope, Survey
from emsym.checker.verdicts import features
from emsym.checker.verdicts.evidence import Code, Objection, Support
from emsym.latex.reader import shape_of
from emsym.latex.tree import Node


def self_cancelling(scope: Scope) -> Iterator[Objection]:
    """A term minus itself, or over itself, as in (Z₂ − Z₂)/(Z₂ + Z₁)."""
    if scope.claim.chain.ends_in_zero:
        return  # It is written out to show that it cancels.
    for node in scope.claim.right.nodes if scope.claim.index else scope.claim.nodes:
        pairs: list[tuple[Node, Node]] = []
        if node.kind == "frac":
            pairs = [(node.children[0], node.children[1])]
        elif node.kind == "sum" and len(node.children) < 4:
            pairs = [(a, b) for a, b in combinations(node.children, 2) if a.value != b.value]
        for a, b in pairs:
            letters = [n for n in a.walk() if n.kind == "letter"]
            if letters and list(map(shape_of, a.children)) == list(map(shape_of, b.children)):
                action = "divided by" if node.kind == "frac" else "taken from"
                found = features.of_claim(scope) | {
                    "cancels_itself": 1,
                    "cancels_in_fraction": node.kind == "frac",
                    "cancels_indexed": any(n.letter.sub for n in letters),
                    "cancels_alone": node.kind == "frac" or len(node.children) == 2,
                }
                yield Objection(Code.IDENTITY, f"{scope.quote(b.span)} is {action} itself", found)
                return


def stray_figures(scope: Scope) -> Iterator[Objection]:
    """A figure is put into a formula, and the problem states another one in that unit."""
    claim, (left, right) = scope.claim, scope.reading.sides
    is_worked = right.has(tm.UNIT) and not is_one_figure(claim.right.tree)
    if right.unknowns or not (left.unknowns and is_worked):
        return
    stated = scope.survey.data.before(claim.chain.formula.start)
    put_in = written_figures(claim.right.tree)

    def is_same(a: SupportsFloat, b: SupportsFloat) -> bool:
        return math.isclose(abs(float(a)), abs(float(b)), rel_tol=0.01)

    alike = ((f, d) for f in put_in for d in stated if d.dimension == f.dimension)
    met = [figure for figure, datum in alike if is_same(datum.value, figure.value)]
    known = [figure for figure in put_in if figure in met]
    for figure in (f for f in put_in if f not in known):
        kin = [d for d in stated if d.dimension == figure.dimension]
        unused = [d for d in kin if not any(is_same(d.value, f.value) for f in put_in)]
        if unused:
            found = features.of_claim(scope) | {"figures_known": len(known) / len(put_in)}
            found["figure_distance"] = math.log1p((claim.span[0] - unused[-1].offset) / 200)
            stray = f"{float(figure.value):g} {figure.dimension}"
            message = f"it puts in {stray}, but the text has {unused[-1].text}"
            yield Objection(Code.ARITHMETIC, message, found)
            return


def misshapen(
    survey: Survey, claim: Claim, error: Exception, prove: Callable[[Scope], Support | None]
) -> Objection:
    """A forgotten arrow is common usage. A dot for a cross shows in that the other one holds."""
    best: tuple[Patch, Reading, Support | None] | None = None
    patches = operator_patches(claim.nodes, survey.document.text)
    for patch in patches if len(claim.nodes) < 150 else ():
        side = int(patch.span[0] >= claim.right.span[0])
        try:
            reading = read(claim.edited(side, patch.span, patch.text), survey.alphabet, Manner())
            support = prove(survey.scope(claim, reading))
        except UNREADABLE:
            continue
        if best is None or support:
            best = patch, reading, support
        if support:
            break
    found, message = features.of_shape(survey, claim, error), str(error)
    if best is None:
        return Objection(Code.SHAPE, message, found)
    patch, reading, support = best
    found |= {"operator_mends_shape": 1, "mended_holds": support is not None}
    found["mended_by_law"] = support is not None and support.code is Code.LAW
    scope = survey.scope(claim, reading)
    seen = [any(sighting(scope, part)) for part in fingerprints(reading.sides)]
    found["mended_stands_elsewhere"] = sum(seen) / max(len(seen), 1)
    found["spoils_units"] = min(survey.units.cost(claim, reading.sides), 10) / 4
    if support is None:
        return Objection(Code.SHAPE, message, found)
    basis = support.rests_on, support.see
    return Objection(Code.SHAPE, message, found, lambda: patch, reading, *basis)
