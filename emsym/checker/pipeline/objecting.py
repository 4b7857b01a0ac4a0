"""Turn the tests that a claim failed into objections, each with its repair and its features."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice

import numpy as np

from emsym.checker.claims import terms as tm
from emsym.checker.claims.figures import is_one_figure, unit_names
from emsym.checker.claims.readings import UNREADABLE
from emsym.checker.evaluation.approximation import Approximation, Limit, Order
from emsym.checker.evaluation.premise_pools import one_sided, unexplained
from emsym.checker.evaluation.trials import Outcome, Trial, figure
from emsym.checker.knowledge import usual_senses
from emsym.checker.laws.search import law_of, match_of
from emsym.checker.pipeline import quantities
from emsym.checker.pipeline.acceptance import agrees, has_both_signs, retried
from emsym.checker.pipeline.proving import Search
from emsym.checker.pipeline.wording import grounds, laws_used
from emsym.checker.repairs.edits import Slip
from emsym.checker.repairs.figures import recalculated
from emsym.checker.repairs.search import Repair, RepairSearch
from emsym.checker.scopes.premises import Premise, families_of
from emsym.checker.scopes.units import SURPRISING
from emsym.checker.verdicts import features
from emsym.checker.verdicts.evidence import Code, Objection, Remark

_MOST_CONTEXTS, _MOST_LAWS = 2, 3
_STEPS_PER_GROUP, _STEPS_PER_REPAIR = 9_000, 6_000
_FORMULA_SLIPS = (Slip.SIGN, Slip.POWER, Slip.INVERSE)
#: These are what it looks like to put in a value that the premises give.
_OF_A_VALUE = (Slip.LOST_LETTER, Slip.EXTRA_LETTER, Slip.LETTER)
_IN_A_SERIES = (Slip.SIGN, Slip.NUMBER, Slip.FACTOR, Slip.POWER)


@dataclass(frozen=True)
class Failure:
    """An objection with the trial behind it, so that it can be tried in other ways."""

    objection: Objection
    trial: Trial | None = None
    repair: Repair | None = None

    def with_features(self, more: Mapping[str, float]) -> Failure:
        if (known := self.objection.features) is None:
            return self
        return replace(self, objection=replace(self.objection, features={**known, **more}))


class Objector:
    def __init__(self, search: Search, lapsed: Sequence[Premise]) -> None:
        self.search, self.scope, self._lapsed = search, search.goal.scope, lapsed
        #: For each edit, the kinds of objection that it would meet.
        self._called_for: dict[object, set[str]] = defaultdict(set)

    @cached_property
    def _repairs(self) -> RepairSearch:
        return RepairSearch(self.search.goal)

    @cached_property
    def _claim_features(self) -> features.Features:
        return features.of_claim(self.scope)

    def failures(self) -> Iterator[Failure]:
        """A figure that may be right after all adds to the search's doubts, and ends the list."""
        failed = self.search.failed
        figures = [trial for trial in failed if trial.is_numeric and self.scope.states_figures]
        if reason := next(filter(None, map(self._figure_doubt, figures)), None):
            self.search.doubts.append(Remark(Code.AMBIGUOUS, reason))
            return
        yield from islice(map(self.of_figures, filter(self._bears_on_figure, figures)), 2)
        if self.search.limits:
            yield from islice(self._of_limits(), 1)
            if any(limit.order is not Order.FAILS for _, limit in self.search.limits):
                return
        others = [trial for trial in failed if trial not in figures]
        if self.scope.claim.sign in "~→" or self.scope.reading.has(tm.kinds("omitted")):
            return
        for group in (self._alone(others), self._in_context(others), self._against_laws(others)):
            found: list[Failure] = []
            with self.search.prover.budget.share(_STEPS_PER_GROUP):
                found.extend(filter(self._adds_something, group))
            yield from found

    def is_indifferent(self, passed: Trial) -> bool:
        """Whether a trial holds only since it forces a value, such as r = R, that hides a slip.

        Then fewer premises call for an edit, and the trial holds with that edit just as well.
        """
        if not any(rule.is_solved for rule in passed.rules.values()) or passed.is_numeric:
            return False
        simpler = (t for t in self.search.failed if not t.background and t.outcome is Outcome.FAILS)
        for trial in islice((t for t in simpler if t.premises or _is_closed(t)), 2):
            repair = self.repair(trial, thorough=False)
            if repair and repair.edit.slip not in _OF_A_VALUE and trial.goal is passed.goal:
                return self._repairs.made(passed, repair.edit).outcome is Outcome.HOLDS
        return False

    def against_laws(self) -> Iterator[Failure]:
        return self._against_laws([trial for trial in self.search.failed if law_of(trial)])

    def _bears_on_figure(self, trial: Trial) -> bool:
        """A letter that is given a value has that one from then on, unless it is a constant."""
        subject = self.scope.reading.subject
        is_constant = subject is not None and usual_senses(subject.letter)[1]
        if trial.background and not is_constant and quantities.unit_clash(trial):
            return False  # Its letters do not have their customary meanings.
        if subject is None or self.scope.claim.index or trial.goal.reading.sides[1].unknowns:
            return True
        if trial.premises:
            return any(p.subject is not subject or p.sides[1].unknowns for p in trial.premises)
        return is_constant

    def _figure_doubt(self, trial: Trial) -> str | None:
        data = unit_names(n for p in self.search.premises[:20] for n in p.claim.right.nodes)
        return quantities.correspondence(trial) or quantities.difference_doubt(trial, data)

    def failure(
        self, code: Code, trial: Trial, repair: Repair | None, message: str = ""
    ) -> Failure:
        basis = self.search.prover.minimal(repair.trial) if repair else trial
        law = next((law for law in laws_used(basis) if not law.is_customary), None)
        reasons = grounds(basis)
        if code is Code.CONTEXT and not reasons:
            code = Code.IDENTITY
        elif code in (Code.CONTEXT, Code.LAW):
            code = Code.LAW if law or not basis.premises else Code.CONTEXT
        message = message or trial.witness()
        message = f"it conflicts with {reasons}: {message}" if reasons else message
        found = self._claim_features | features.of_trial(trial) | features.of_law(basis)
        found |= features.of_repair(self.scope, repair)
        found |= features.of_premises(self.scope, basis, self._lapsed)
        found |= features.of_recurrence(self.scope, [repair.reading.sides] if repair else [])
        patch = (lambda: repair.patch) if repair and not repair.is_tied else lambda: None
        rests_on, see = frozenset(p.claim for p in basis.premises), law.see if law else None
        mended = repair.reading if repair else None
        objection = Objection(code, message, found, patch, mended, rests_on, see)
        return Failure(objection, trial, repair)

    def repair(self, trial: Trial, *, thorough: bool) -> Repair | None:
        others = list(match.missing) if (match := match_of(trial)) else []
        others += [name for premise in trial.pool for name in tm.ordered(premise.letters)]
        with suppress(*UNREADABLE), self.search.prover.budget.share(_STEPS_PER_REPAIR):
            edits = self._repairs.edits_for(trial, others)
            found = self._repairs.repairs(trial, edits, thorough=thorough)
            return next(filter(self._says_something, found), None)
        return None

    def _adds_something(self, failure: Failure) -> bool:
        """If earlier lines call for an edit, only a law says more. If algebra does, nothing."""
        if failure.repair is None or failure.trial is None:
            return True
        kinds, kind = self._called_for[failure.repair.edit.changes], failure.objection.kind
        is_new = not kinds or (law_of(failure.trial) is not None and kinds == {"context"})
        kinds.add(kind)
        return is_new

    def _says_something(self, repair: Repair) -> bool:
        """Any definition is one edit from saying that its letter is itself. No size is negative."""
        left, right = repair.reading.sides
        is_circular = repair.reading.subject is not None and repair.reading.subject in right.atoms
        is_empty = tm.ZERO in (left, right) and repair.edit.old and not repair.trial.sources
        is_size = left.op == "norm" or left.data == "Abs"
        is_negative = (
            is_size
            and right.op == "mul"
            and right.args[0].op == "number"
            and right.args[0].data.real < 0
        )
        return not (is_empty or is_negative or (self.search.is_definition and is_circular))

    def _alone(self, failed: list[Trial]) -> Iterator[Failure]:
        bare, reading = self.search.bare, self.scope.reading
        if bare not in failed:
            if "lower-sign" in reading.doubts and has_both_signs(bare) and agrees(bare):
                lower = retried(self.search.prover, bare, reading.manner.also("lower-sign"))
                if lower.outcome is Outcome.FAILS:
                    message = f"with the lower signs, {lower.witness()}"
                    yield self.failure(Code.IDENTITY, lower, None, message)
            return
        loners = len(one_sided(reading))
        if (self.search.is_definition and not self.search.goal.is_curved) or loners > 2:
            return
        operates, fails = reading.has(tm.OPERATOR), bare.outcome is Outcome.FAILS
        repair = self.repair(bare, thorough=operates or not loners) if fails else None
        if repair or not loners or (operates and _is_closed(bare)):
            partly = "it holds for some values only: " * (bare.outcome is Outcome.MIXED)
            yield self.failure(Code.IDENTITY, bare, repair, partly + bare.witness())

    def _in_context(self, failed: list[Trial]) -> Iterator[Failure]:
        search, wanted = self.search, one_sided(self.scope.reading)
        trials = [t for t in failed if t.premises and not law_of(t) and t.outcome is Outcome.FAILS]
        # With many premises, some edit or other fits an integral of which only linearity is known.
        integrates = self.scope.reading.has(tm.INTEGRAL)
        loose = [t for t in trials if t.background or (integrates and t.is_formal)]
        trials = [trial for trial in trials if len(trial.premises) < 3 or trial not in loose]
        trials.sort(key=lambda trial: len(unexplained(wanted, trial.pool)))
        open_ = (search.prover.trial(search.goal, pool) for pool in search.incomplete[:1])
        further = (trial for trial in open_ if trial.outcome is Outcome.FAILS and trial.premises)
        customary = [trial for trial in trials if trial.background][:1]
        plain = [trial for trial in trials if not trial.background][:_MOST_CONTEXTS]
        for n, trial in enumerate(chain(plain, further, customary)):
            if repair := self.repair(trial, thorough=n < 2):
                yield self.failure(Code.CONTEXT, trial, repair)
                return
        if closed := next(filter(_is_closed, plain), None):
            yield self.failure(Code.CONTEXT, closed, None)

    def _against_laws(self, failed: list[Trial]) -> Iterator[Failure]:
        search = self.search
        trials = [t for t in failed if t.background and (law_of(t) or not t.premises)]
        trials = [t for t in trials if (match := match_of(t)) is None or match.may_accuse]
        # What earlier lines call for by themselves needs no law beside them.
        trials = [trial for trial in trials if not (trial.premises and self._called_for)]
        trials.sort(key=lambda trial: not _is_closed(trial))
        trials.sort(key=lambda trial: not ((match := match_of(trial)) and match.is_named))
        is_worth_it = self.scope.balance.cost > SURPRISING or self.scope.reading.has(tm.DERIVATIVE)
        near = search.laws.laws(partial=True) if is_worth_it else iter(())
        partial = (search.prover.trial(search.goal, (), background) for background in near)
        partial = (trial for trial in partial if (match := match_of(trial)) and match.may_accuse)
        found = 0
        meant: Trial | None = None
        for n, trial in enumerate(chain(trials[:_MOST_LAWS], islice(partial, 3))):
            repair = self.repair(trial, thorough=n < 2) if trial.outcome is Outcome.FAILS else None
            if repair and laws_used(repair.trial):
                yield self.failure(Code.LAW, trial, repair)
                if (found := found + 1) == 2:
                    return
            elif (law := law_of(trial)) and law.partner and _is_closed(trial) and not found:
                yield self.failure(Code.LAW, trial, None)
            elif (match := match_of(trial)) and match.is_meant and trial.outcome is Outcome.FAILS:
                meant = meant or (trial if match.law in trial.sources else None)
        if meant and not found:
            yield self.failure(Code.LAW, meant, None)

    def of_figures(self, trial: Trial) -> Failure:
        reading = self.scope.reading
        edits = self._repairs.plain_edits if trial.sources else []
        edits = [edit for edit in edits if edit.slip in _FORMULA_SLIPS]
        close = self._repairs.repairs(trial, edits, thorough=False, tolerance=0.006)
        # A figure that another formula gives to three digits was worked out from that one.
        is_precise = any(atom.data.digits > 2 for atom in reading.sides[1].figures)
        repair = next((r for r in close if not r.side and is_precise and agrees(r.trial)), None)
        if repair is None and not reading.sides[1].figures:
            repair = self.repair(trial, thorough=False)
        clash, outcome = quantities.unit_clash(trial), recalculated(trial)
        message = clash or (outcome.message if outcome else "")
        failure = self.failure(Code.ARITHMETIC, trial, repair, message)
        code = Code.DIMENSION if clash else Code.CONTEXT if trial.premises else Code.ARITHMETIC
        objection = replace(failure.objection, code=code, of_figures=True)
        if outcome and not clash and (repair is None or repair.side):
            objection = replace(objection, patch=outcome.patch, mended=outcome.reading)
        if self._is_plain_arithmetic(trial):
            objection = replace(objection, features=None)
        found = {"unit_clash": bool(clash), "no_repair": not (repair or outcome)}
        found["formula_worked_out"] = bool(self.scope.claim.index and reading.sides[0].unknowns)
        known = {**(objection.features or {}), **found}
        found["values_put_in"] = features.is_substitution(known)

        return replace(failure, objection=objection).with_features(found)

    def _is_plain_arithmetic(self, trial: Trial) -> bool:
        """Whether there is a sum to work out, which is surely read and offered as right."""
        reading, claim = self.scope.reading, self.scope.claim
        if reading.letters or reading.has(tm.OPERATOR) or self.scope.stance.denied:
            return False
        if claim.chain.statement.guessed or any("bare" in n.letter.marks for n in claim.nodes):
            return False
        labelled = all(unit_names(tree.walk()) for tree in reading.trees)
        worked = not all(map(is_one_figure, reading.trees)) or any(n.upper for n in claim.nodes)
        left, right, _ = trial.sides
        rough = claim.sign != "=" and bool((np.abs(left - right) < 0.1 * np.abs(right)).all())
        is_whole = claim.sign in "=≈" and not reading.has(tm.kinds("omitted"))
        return (worked or labelled) and is_whole and not rough

    def _of_limits(self) -> Iterator[Failure]:
        ranked = sorted(self.search.limits, key=lambda row: _ORDERS.index(row[1].order))
        for trial, limit in ranked[:3]:
            stated = limit.condition in self.search.regimes
            if limit.order is Order.LEADING or (limit.order is Order.FAILS and not stated):
                continue
            repair = self._mended_approximation(trial, limit)
            to_number = self.scope.claim.sign == "→" and not trial.unknowns(1)
            if limit.order is Order.WRONG_TERM and limit.term:
                message = f"the error is as large as the term {self.scope.quote(limit.term)}"
            elif to_number:
                message = f"it tends to {figure(limit.factor, 3)}"
            elif limit.factor != 1:
                message = f"the ratio of the sides tends to {figure(limit.factor, 3)}, not 1"
            else:
                message = "the ratio of the sides does not tend to 1"
            if repair or limit.order is not Order.FAILS:
                message = f"as {limit.regime}, {message}"
                failure = self.failure(Code.APPROXIMATION, trial, repair, message)
                found = {"in_a_limit": 1}
                if to_number:  # Its form says nothing, and only the number is to be repaired.
                    found = {"bias": 1, "limit_value": 1, "premises": bool(trial.premises)}
                    failure = replace(failure, objection=replace(failure.objection, features={}))
                yield failure.with_features(found)

    def _mended_approximation(self, trial: Trial, limit: Limit) -> Repair | None:
        """Among the edits that lessen the error most, deep in the regime."""
        repairs, conditions = self._repairs, self.search.conditions
        edits = [e for e in repairs.plain_edits if e.slip in _IN_A_SERIES and repairs.side_of(e)]
        deep = Approximation(trial, conditions).deep_in(limit.regime)
        misfits = repairs.misfits(trial, edits, deep)
        best = [edits[n] for n in np.flatnonzero(misfits <= 1.5 * misfits.min(initial=1))]
        for edit in sorted(best, key=repairs.rarity)[:3]:
            after = repairs.made(trial, edit)
            if after.outcome is Outcome.UNKNOWN:
                continue
            limits = Approximation(after, conditions).limits([limit.regime])
            if after.outcome is Outcome.HOLDS or any(n.order is Order.HOLDS for n in limits):
                return Repair(edit, after)
        return None

    def of_units(self) -> Failure | None:
        balance = self.scope.balance
        if balance.cost <= SURPRISING or self.scope.balances_otherwise():
            return None
        if balance.is_declared:
            return Failure(Objection(Code.DIMENSION, balance.message, None))
        balancing = self._repairs.balancing()
        found = self._claim_features | features.of_units(self.scope, list(balancing))
        found |= features.of_recurrence(self.scope, list(balancing.values()))
        return Failure(Objection(Code.DIMENSION, balance.message, found))


_ORDERS = (Order.WRONG_TERM, Order.FACTOR, Order.FAILS, Order.LEADING, Order.HOLDS)


def _is_closed(trial: Trial) -> bool:
    """Whether both sides come to the same letters, so that the claim can add nothing."""
    left, right = (families_of(trial.unknowns(side)) for side in (0, 1))
    is_worked_out = trial.goal.reading.has(tm.OPERATOR) and not trial.is_formal
    return left == right or (is_worked_out and len(left ^ right) < 2)
