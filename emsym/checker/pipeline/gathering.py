"""Gather the evidence on one claim."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from emsym.algebra.vectors import ShapeError
from emsym.checker.claims import terms as tm
from emsym.checker.claims.chains import EQUALITIES, ORDERINGS
from emsym.checker.claims.readings import subject_of
from emsym.checker.evaluation.prover import Prover
from emsym.checker.evaluation.trials import Outcome
from emsym.checker.pipeline import inequalities, inheritance, quantities
from emsym.checker.pipeline.further_tests import FurtherTests
from emsym.checker.pipeline.later_lines import LaterLines
from emsym.checker.pipeline.objecting import Failure, Objector
from emsym.checker.pipeline.other_meanings import excuse
from emsym.checker.pipeline.plain_faults import misshapen, self_cancelling, stray_figures
from emsym.checker.pipeline.recording import novelty
from emsym.checker.pipeline.standing import Standing
from emsym.checker.pipeline.stated_values import stated_values
from emsym.checker.scopes.premises import Premise
from emsym.checker.scopes.survey import Scope
from emsym.checker.verdicts import features
from emsym.checker.verdicts.decision import Label, score, weights
from emsym.checker.verdicts.evidence import Code, Evidence, Objection, Remark, Support

#: Units that clash this badly outweigh an earlier line that happens to imply the claim.
_FIRM_CLASH = 6.5
#: An objection that scores this much less than a suspect one is not looked into any further.
_HOPELESS = 3.5
_STEPS_PER_LOOK = 8_000


class Gatherer:
    def __init__(self, prover: Prover, scope: Scope, standing: Standing) -> None:
        self.prover, self.scope, self.standing = prover, scope, standing
        self._sound = [*standing.sound, *stated_values(scope, standing.sound)]
        self.search = standing.search(prover, scope, self._sound)
        #: The failed tests, for a look at whether a premise is to blame.
        self.failures: list[Failure] = []

    @cached_property
    def _objector(self) -> Objector:
        return Objector(self.search, self.standing.lapsed)

    def evidence(self) -> Evidence:
        scope, search = self.scope, self.search
        plain = Evidence(novelty(scope, self._sound))
        if scope.claim.sign in ORDERINGS:
            found = inequalities.decided(search)
            if isinstance(found, Support):
                return replace(plain, support=found)
            return replace(plain, objections=(*filter(None, [found]), *self.unit_objections()))
        if not self._is_testable():
            return replace(plain, objections=self.unit_objections())
        if not (scope.reading.letters or scope.reading.has(tm.OPERATOR) or len(search.bare.points)):
            return Evidence(
                Remark(Code.UNSUPPORTED, "a number in it is too large, or has no value")
            )
        if scope.states_figures and (settled := self._by_units(plain)):
            return settled
        further = FurtherTests(search, self.standing)
        support = search.support() or search.within(further.support)
        if support and not (search.passed and self._objector.is_indifferent(search.passed)):
            return self._supported(plain, support)
        if carried := inheritance.carried(search, self.standing):
            return replace(plain, carried=carried)
        self.failures = [] if search.doubts else list(self._objector.failures())
        if not (search.doubts or any(failure.repair for failure in self.failures)):
            with self.prover.budget.share(_STEPS_PER_LOOK):
                self.failures.extend(further.failures())
        likely = [f for f in self.failures if score(f.objection) > weights().suspect - _HOPELESS]
        if likely and (support := search.within(lambda: self._otherwise(likely))):
            return self._supported(plain, support)
        if search.doubts:
            self.failures = []
        faults = () if search.doubts else tuple(self._plain_faults())
        failures = [*self.failures, *filter(None, [self._objector.of_units()])]
        objections = (*self._with_later_lines(failures), *faults)
        return replace(plain, doubts=tuple(search.doubts), objections=objections)

    def _plain_faults(self) -> Iterator[Objection]:
        scope = self.scope
        yield from (*self_cancelling(scope), *stray_figures(scope))
        # Zero fits either shape, and so does a letter whose arrow is taken to be forgotten.
        if scope.reading.manner.reshaped or tm.ZERO in scope.reading.sides:
            message = "it holds with a dot for a cross or the reverse, and not as it stands"
            found = misshapen(scope.survey, scope.claim, ShapeError(message), self.support)
            yield from [found] * (found.mended is not None)

    def support(self, scope: Scope | None = None) -> Support | None:
        """With a scope, that of another reading in the claim's place."""
        return self.standing.search(self.prover, scope or self.scope, self._sound).support()

    def _is_testable(self) -> bool:
        claim, (left, right) = self.scope.claim, self.scope.reading.sides
        if claim.sign == "→":
            here = self.scope.place.passage
            if subject_of(left) in right.atoms:  # t → −t
                return False
            return any(c.place.passage >= here and c.claim.sign != "≈" for c in self.search.regimes)
        is_index = left is tm.J and not right.unknowns  # i = 1
        same = subject_of(left) is not None and subject_of(left) is subject_of(right)
        has_constant = self.scope.reading.has(tm.kinds("constant"))
        is_equation = claim.sign in EQUALITIES and claim.sign != ":="
        return is_equation and not (is_index or same or has_constant)

    def _by_units(self, plain: Evidence) -> Evidence | None:
        """Figures in different units are never equal, whatever their digits."""
        bare = self.search.bare
        if self.scope.reading.letters or bare.outcome is Outcome.UNKNOWN:
            return None
        if reason := quantities.correspondence(bare):
            return replace(plain, doubts=(Remark(Code.AMBIGUOUS, reason),))
        if not quantities.unit_clash(bare):
            return None
        return replace(plain, objections=(self._objector.of_figures(bare).objection,))

    def unit_objections(self, **more: float) -> tuple[Objection, ...]:
        failure = self._objector.of_units()
        return (failure.with_features(more).objection,) if failure else ()

    def _supported(self, plain: Evidence, support: Support) -> Evidence:
        """What holds may still only restate an assumption, or carry the wrong unit."""
        scope, trial = self.scope, self.search.passed
        premises = [p for p in self._sound if trial and p in trial.premises]
        premises = [premise for premise in premises if premise.claim in support.rests_on]
        is_dependent = (premises or scope.reading.has(tm.UNIT)) and not support.see
        if is_dependent and scope.balance.cost > _FIRM_CLASH:
            message = "it agrees with what came before, but its units do not seem to balance"
            objections = self.unit_objections(holds_otherwise=1)
            return Evidence(Remark(Code.AMBIGUOUS, message), objections=objections)
        is_unchecked = premises and not any(premise.verified for premise in premises)
        if trial and not trial.background and is_unchecked and (remark := self._restated(premises)):
            law = self.search.within(self.search.from_laws)
            return replace(plain, support=law) if law and not law.rests_on else Evidence(remark)
        carried = inheritance.carried_in_chain(scope, self.standing)
        return replace(plain, carried=carried) if carried else replace(plain, support=support)

    def _restated(self, premises: list[Premise]) -> Remark | None:
        scope, first = self.scope, premises[0]
        if len(premises) == 1 and set(first.sides) == set(scope.reading.sides):
            earlier = self.standing.verdicts.get(first.claim)
            message = f"it restates line {scope.line_of(first.claim)}"
            if earlier is None or earlier.label is Label.GIVEN:
                return Remark(earlier.code if earlier else Code.CONDITION, message)
            return Remark(Code.UNDETERMINED, message + ", which is unchecked")
        is_value = scope.reading.subject is not None and not scope.reading.sides[1].unknowns
        is_far = not all(premise.place.is_near(scope.place) for premise in premises)
        is_new = is_value and is_far and not (scope.stance.drawn or scope.states_figures)
        return novelty(scope, premises) if is_new else None

    def _otherwise(self, failures: list[Failure]) -> Support | None:
        """Another reading may support the claim, and another meaning may excuse it."""
        trials = [failure.trial for failure in failures if failure.trial]
        if found := self.search.reread(dict.fromkeys(trials[:3])):
            return found
        self.search.doubts.extend(filter(None, [excuse(self.search, self.standing, trials)]))
        return None

    def _with_later_lines(self, failures: list[Failure]) -> list[Objection]:
        later, found = LaterLines(self.prover, self.scope, self._sound), []
        shared = {
            "units_object": any(f.objection.code is Code.DIMENSION for f in failures),
            "repaired_by_other": any(f.repair for f in failures),
        }
        for failure in failures:
            used = failure.objection.rests_on
            around = features.of_neighbours(self.scope, self.standing.verdicts, used)
            failure = failure.with_features(shared | around)
            if weights().suspect - _HOPELESS < score(failure.objection) < float("inf"):
                with self.prover.budget.share(_STEPS_PER_LOOK):
                    failure = failure.with_features(later.features(failure))
            found.append(failure.objection)
        return found
