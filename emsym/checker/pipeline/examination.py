"""Check one document from top to bottom, keeping in mind what each line states."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from emsym.algebra.vectors import ShapeError
from emsym.checker.claims import terms as tm
from emsym.checker.claims.chains import EQUALITIES, Claim, statements_of
from emsym.checker.claims.readings import UNREADABLE, subject_of
from emsym.checker.evaluation.budget import OutOfStepsError
from emsym.checker.evaluation.lowering import Lowering
from emsym.checker.evaluation.premise_pools import within_reach
from emsym.checker.evaluation.prover import Prover
from emsym.checker.laws.lawbook import sides_of
from emsym.checker.laws.search import match_of
from emsym.checker.pipeline.blame import earlier_faults
from emsym.checker.pipeline.gathering import Gatherer
from emsym.checker.pipeline.plain_faults import misshapen
from emsym.checker.pipeline.recording import condition_of, premises_of
from emsym.checker.pipeline.standing import Standing
from emsym.checker.reports.placing import finding_for, unread_finding
from emsym.checker.reports.report import Report
from emsym.checker.scopes.offered_values import offered_as, with_offered
from emsym.checker.scopes.premises import Ledger
from emsym.checker.scopes.survey import Scope, Survey
from emsym.checker.settings import Settings
from emsym.checker.verdicts.decision import Label, Verdict, score, verdict
from emsym.checker.verdicts.evidence import Code, Evidence, Objection, Remark, Support
from emsym.documents import Document
from emsym.documents.limits import TimeLimitError, time_limit
from emsym.latex.general import holds_generally
from emsym.latex.meaning.calculus import OrderError
from emsym.latex.tokens import ReadError

#: The work allowed for one claim: about a second, and then a limit on the clock as a last resort.
STEPS, SECONDS = 250_000, 20
_CLAIMS_BETWEEN_SWEEPS = 32
_CUT_SHORT = Remark(Code.UNDETERMINED, "no way to derive it was found in the time allowed")


class Inquiry(NamedTuple):
    """All that comes of testing one claim."""

    evidence: Evidence
    #: The earlier claims that may be at fault instead.
    accused: tuple[tuple[Claim, Objection], ...] = ()
    #: The time convention, if the law that it follows shows one.
    time_sign: int = 0


def _undecided(code: Code, message: str) -> Evidence:
    return Evidence(Remark(code, message))


def _explains(gloss: Scope, scope: Scope) -> bool:
    """Whether a later statement gives a letter a meaning, or is written under a part of a claim."""
    start, end = gloss.claim.left.span
    is_brace = scope.claim.left.span[0] <= start and end <= scope.claim.right.span[1]
    return is_brace or any(subject_of(side) is not None for side in gloss.reading.sides)


def _time_sign_shown(gatherer: Gatherer) -> int:
    match = match_of(trial) if (trial := gatherer.search.passed) else None
    if match and match.law and any(s.has(tm.IMAGINARY) for s in sides_of(match.law.latex)):
        return -1 if match.mirrored else 1
    return 0


class Examination:
    def __init__(self, document: Document, settings: Settings) -> None:
        self.document, self.settings = document, settings.with_directives(document)
        self._statements, units = with_offered(document, statements_of(document, settings.macros))
        declared = replace(self.settings, dimensions={**self.settings.dimensions, **units})
        self.survey = Survey(document, self._statements, declared)
        self.evidence: dict[Claim, Evidence] = {}
        self.verdicts: dict[Claim, Verdict] = {}
        self._ledger, self._lowering = Ledger(), Lowering()
        #: The first law that holds in one time convention fixes it for the rest.
        self._time_sign = self.survey.conventions.time_sign

    def run(self, advance: Callable[[], None] = lambda: None) -> Report:
        # An outer limit keeps the timer running, which is dear to start for each claim.
        with np.errstate(all="ignore"), time_limit(math.inf, "checking"):
            for number, claim in enumerate(self.survey.claims):
                if number % _CLAIMS_BETWEEN_SWEEPS == 0:
                    self._lowering = Lowering()
                    tm.forget_unused()
                self._examine(claim)
                advance()
            findings = [finding_for(self.document, *pair) for pair in self.reported()]
        findings += [unread_finding(self.document, *pair) for pair in self._statements.unread]
        findings.sort(key=lambda finding: finding._span)
        return Report(self.document.path, tuple(findings), self.document)

    def reported(self) -> list[tuple[Claim, Verdict]]:
        """A bare expression counts as a claim only if it can be decided."""
        return [
            (claim, found)
            for claim, found in self.verdicts.items()
            if found.objection or found.label is Label.VERIFIED or not offered_as(claim.chain)
        ]

    def _examine(self, claim: Claim) -> None:
        try:
            with time_limit(SECONDS, "deciding it"):
                self._decide(claim)
        except TimeLimitError as error:
            self._settle(claim, _undecided(Code.TIMEOUT, str(error)))
        except Exception as error:  # One claim must not end the run.
            if self.settings.strict:
                raise
            message = f"it could not be evaluated ({type(error).__name__})"
            self._settle(claim, _undecided(Code.UNSUPPORTED, message))

    def _settle(self, claim: Claim, evidence: Evidence) -> None:
        reading = self.survey.readings.get(claim)
        if reading and "signature" in reading.doubts:
            # Its premises may be meant with the other metric.
            evidence = replace(
                evidence, objections=tuple(o for o in evidence.objections if not o.rests_on)
            )
        if evidence.objections and claim.has_indices and not (reading and reading.has(tm.INDICES)):
            evidence = _undecided(Code.UNSUPPORTED, "index notation is not supported")
        guesses = claim.chain.statement.guessed
        found = verdict(evidence, guesses)
        if found.objection and (name := offered_as(claim.chain)):
            found = replace(
                found, message=f"taken as the {name} that the text names, {found.message}"
            )
        self.evidence[claim], self.verdicts[claim] = evidence, found

    def _decide(self, claim: Claim) -> None:
        evidence, accused, time_sign = self._inquire(claim)
        self._settle(claim, evidence)
        for earlier, objection in accused:
            self._blame(claim, earlier, objection)
        self._time_sign = self._time_sign or time_sign
        if claim in self.survey.readings:
            self._record(self.survey.scope(claim))

    def _inquire(self, claim: Claim) -> Inquiry:
        """It changes nothing, and reads only the survey and `_standing`: the editor reuses it."""
        if claim in self.survey.faults:
            return Inquiry(self._silenced(claim) or self._unread(claim))
        scope = self.survey.scope(claim)
        gatherer = self._gatherer(scope)
        try:
            evidence = self._silenced(claim) or gatherer.evidence()
            is_open = evidence.otherwise.code is Code.UNDETERMINED and not evidence.objections
            if is_open and gatherer.prover.budget.cut_short:
                evidence = replace(evidence, otherwise=_CUT_SHORT)
        except OutOfStepsError:
            evidence = _undecided(Code.TIMEOUT, "it took too long to decide")
        except UNREADABLE as error:
            reason = Remark(Code.UNSUPPORTED, str(error))
            evidence = Evidence(reason, objections=gatherer.unit_objections())
        accused: list[tuple[Claim, Objection]] = []
        if evidence.objections:
            with gatherer.prover.budget.share(STEPS / 10):
                accused += earlier_faults(gatherer)
        return Inquiry(evidence, tuple(accused), _time_sign_shown(gatherer))

    def _silenced(self, claim: Claim) -> Evidence | None:
        if not self.settings.silences(self.document.place(claim.right.span[0]).line):
            return None
        return _undecided(Code.UNDETERMINED, "a comment asks for it to be left alone")

    def _gatherer(self, scope: Scope) -> Gatherer:
        """A new prover, so that no claim's budget depends on what those before it worked out."""
        standing, prover = self._standing(scope), self._prover()
        prover.begin(STEPS, [c for c in standing.conditions[:6] if c.place.is_near(scope.place)])
        return Gatherer(prover, scope, standing)

    def _prover(self) -> Prover:
        return Prover(self._lowering)

    def _standing(self, scope: Scope) -> Standing:
        """A "where" or a "for" after a formula applies to it."""
        survey, ledger, place = self.survey, self._ledger, scope.place
        chains = survey.glosses[scope.claim.chain]
        claims = (claim for chain in chains for claim in chain.claims[:2])
        glosses = [survey.scope(claim) for claim in claims if claim in survey.readings]
        ahead = (s for s in glosses if not s.claim.index and _explains(s, scope))
        premises = [premise for s in ahead for premise in premises_of(s, s.reading)]
        stated = ledger.in_force(place, figures=scope.states_figures)
        conditions = [condition_of(s) for s in glosses if s.claim.sign not in EQUALITIES]
        conditions += ledger.conditions_at(place)
        premises += [premise for premise in stated if scope.claim not in premise.rests_on]
        lapsed = ledger.lapsed(place, stated)
        premises = within_reach(scope.reading, premises)
        return Standing(premises, lapsed, conditions, self.verdicts, self._time_sign)

    def _unread(self, claim: Claim) -> Evidence:
        error = self.survey.faults[claim]
        if isinstance(error, TimeLimitError):
            return _undecided(Code.TIMEOUT, str(error))
        if isinstance(error, RecursionError):
            return _undecided(Code.UNSUPPORTED, "the formula is nested too deeply")
        if isinstance(error, ShapeError | OrderError):
            evidence = _undecided(Code.AMBIGUOUS, f"as read, {error}")
            if claim.sign not in EQUALITIES:
                return evidence
            found = misshapen(self.survey, claim, error, lambda s: self._gatherer(s).support())
            return replace(evidence, objections=(found,))
        evidence = _undecided(Code.UNSUPPORTED, "it could not be evaluated")
        if claim.sign == "=" and holds_generally(claim.left.tokens, claim.right.tokens):
            return replace(evidence, support=Support(Code.IDENTITY, "it holds at every test point"))
        if isinstance(error, ReadError):
            return Evidence(Remark(Code(error.code), str(error), error.span))
        return evidence

    def _blame(self, claim: Claim, earlier: Claim, objection: Objection) -> None:
        """The line with more against it takes the blame, and the other is let off."""
        before, own = self.evidence[earlier], self.evidence[claim]
        if self.verdicts[earlier].objection or self._silenced(earlier) or before.doubts:
            return
        self._settle(earlier, replace(before, objections=(*before.objections, objection)))
        if not self.verdicts[earlier].objection:
            return
        rivals = [o for o in own.objections if earlier in o.rests_on]
        if max(map(score, rivals), default=-np.inf) > score(objection):
            self._settle(earlier, before)
        else:
            others = tuple(o for o in own.objections if o not in rivals)
            self._settle(claim, replace(own, objections=others))
            self._ledger.withdraw(earlier)
            self._record(self.survey.scope(earlier))

    def _record(self, scope: Scope) -> None:
        claim, ledger = scope.claim, self._ledger
        evidence, found = self.evidence[claim], self.verdicts[claim]
        support, objection = evidence.support, found.objection
        if claim.sign not in ("=", ":=") and not (support or objection):
            ledger.conditions.append(condition_of(scope))
        if offered_as(claim.chain) or (
            support and support.code is Code.IDENTITY and not claim.index
        ):
            return
        reading = support.reading if support and support.reading else scope.reading
        # A result keeps its unit, though the sum was done without.
        reading = scope.reading if "face-value" in reading.manner.unusual else reading
        slip = claim if objection else evidence.carried.slip if evidence.carried else None
        basis = support or evidence.carried
        rests_on = basis.rests_on if basis else frozenset()
        inherited = {p.reach for p in ledger.premises[-60:] if p.claim in rests_on}
        for premise in premises_of(scope, reading):
            # What follows from a case lasts no longer than the case.
            reach = max({premise.reach, *inherited})
            approximate = premise.approximate or bool(support and support.approximate)
            firm = replace(premise, verified=found.label is Label.VERIFIED, approximate=approximate)
            ledger.add(replace(firm, reach=reach, rests_on=rests_on, slip=slip))
        if objection and objection.mended and objection.patch():
            for premise in premises_of(scope, objection.mended):
                ledger.add(replace(premise, rests_on=objection.rests_on))
