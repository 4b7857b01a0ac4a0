"""Whether a claim only carries forward a slip from an earlier line."""

from __future__ import annotations

from emsym.checker.claims.chains import Claim
from emsym.checker.pipeline.left_sides import bridge
from emsym.checker.pipeline.proving import Search
from emsym.checker.pipeline.standing import Standing
from emsym.checker.scopes.premises import Premise, families_of
from emsym.checker.scopes.survey import Scope
from emsym.checker.verdicts.decision import Label
from emsym.checker.verdicts.evidence import Carried

_RECENT = 25


def carried_in_chain(scope: Scope, standing: Standing) -> Carried | None:
    """A link that holds carries on the slip in the side that it starts from."""
    chain = scope.claim.chain
    latest = next((p for p in standing.premises if p.slip and p.claim.chain is chain), None)
    if latest is None or (link := standing.previous_link(scope.claim)) is None:
        return None
    patch = link[1].objection.patch() if link[1].objection else None
    on_the_left = patch is not None and patch.span[0] < link[0].right.span[0]
    is_carried = latest.claim is link[0] and not on_the_left
    return _carrying(scope, standing, latest) if is_carried else None


def carried(search: Search, standing: Standing) -> Carried | None:
    """Whether a claim that `search` could not support holds once flagged lines count."""
    scope, prover = search.goal.scope, search.prover
    claim, own = scope.claim, families_of(scope.reading.letters)
    tainted = [premise for premise in standing.premises[:_RECENT] if premise.slip]
    tainted = [p for p in tainted if p.families & own or p.claim.chain is claim.chain]
    if not tainted:
        return None
    link = standing.previous_link(claim)
    if link and link[1].objection and tainted[0].claim is link[0]:
        # In A = B = C with B at fault, the second link fails too.
        whole = bridge(scope, link[0], claim)
        if whole and standing.search(prover, whole, standing.beside(claim)).support():
            return _carrying(scope, standing, tainted[0])
    flagged = {premise.claim for premise in standing.premises if premise.slip}
    as_written = [p for p in standing.premises if p.slip or p.claim not in flagged]
    other = standing.search(prover, scope, as_written)
    # A law sees a flagged line only as a definition, or in a trial that failed.
    found = other.within(other.from_context)
    offered = (*other.definitions, *(p for trial in other.failed for p in trial.pool))
    if found is None and any(premise.slip for premise in offered):
        found = other.within(other.from_laws) or other.within(other.approximately)
    if found is None or other.passed is None:
        return None
    if (used := next((p for p in other.passed.premises if p.slip), None)) is None:
        return None
    # Far from a slip, a line that agrees with what came of it may have reasons of its own.
    fails_without = any(p.claim is used.slip for trial in search.failed for p in trial.premises)
    is_tied = fails_without or used.claim is used.slip or used.place.is_near(scope.place)
    return _carrying(scope, standing, used, found.rests_on) if is_tied else None


def _carrying(
    scope: Scope, standing: Standing, premise: Premise, rests_on: frozenset[Claim] = frozenset()
) -> Carried:
    assert premise.slip is not None
    is_wrong = standing.verdicts[premise.slip].label is Label.WRONG
    return Carried(premise.slip, scope.line_of(premise.slip), is_wrong, rests_on)
