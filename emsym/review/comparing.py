"""Whether a student's result is the teacher's, by the checker's own evaluation."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from emsym.checker.claims import terms as tm
from emsym.checker.claims.readings import UNREADABLE, Manner, Reading, read
from emsym.checker.claims.terms import Term
from emsym.checker.evaluation.budget import OutOfStepsError
from emsym.checker.evaluation.prover import Prover
from emsym.checker.evaluation.trials import Outcome, Trial
from emsym.checker.pipeline.proving import Search
from emsym.checker.pipeline.recording import premises_of
from emsym.checker.scopes.premises import Premise, families_of, family_of
from emsym.checker.verdicts.decision import Label
from emsym.checker.verdicts.evidence import Code, Support
from emsym.review.figures import has_level, how_far, of_figures, unit_clash
from emsym.review.outcomes import Agreement, Judgement, not_found
from emsym.review.results import Form, Result

_STEPS = 60_000
_DEEPEST_DEFINITION = 3
_MOST_READINGS = 4
_OF_UNITS = frozenset("face-value plain-level neper power-ratio field-ratio lower-sign".split())


class Comparer:
    """Holds one result of the solution, with all that the solution states before it."""

    def __init__(self, expected: Result, solution: list[Result]) -> None:
        self.expected = expected
        self._premises = _premises_before(expected, solution)

    def judge(self, found: Result, submission: list[Result]) -> Judgement:
        if found.last.reading is None:
            return not_found("its result could not be read")
        expected, formula = self.expected.last, self.expected.formula
        earlier = _before(found, submission)
        if not found.last.is_figure:
            return self._judged_with_doubts(formula or expected, found.last, found, earlier)
        judgement = self._judged_with_doubts(expected, found.last, found, earlier)
        if formula and found.formula and judgement.agreement is not Agreement.AGREES:
            working = self._judged_with_doubts(formula, found.formula, found, earlier)
            if judgement.agreement is Agreement.NOT_FOUND and not expected.is_figure:
                return working  # The solution has no figure to compare with.
            if working.agreement is Agreement.AGREES:
                return judgement._replace(remark=f"{judgement.remark}; its formula agrees")
        return judgement

    def _judged_with_doubts(
        self, ours: Form, theirs: Form, found: Result, earlier: list[Result]
    ) -> Judgement:
        """Nothing is said to differ that may only be read, or meant, in another way."""
        if _has_two_signs(ours) != _has_two_signs(theirs):
            return not_found("only one of the two has a ±")
        judgement = self._evaluated(ours, theirs, found, earlier)
        if judgement.agreement is not Agreement.DIFFERS:
            return judgement
        if reason := _other_convention(self.expected, found, ours, theirs):
            return not_found(reason)
        pairs = [(other, theirs) for other in _read_otherwise(self.expected, ours)]
        pairs += [(ours, other) for other in _read_otherwise(found, theirs)]
        if any(self._evaluated(*p, found, earlier).agreement is Agreement.AGREES for p in pairs):
            return not_found("one of the two can be read in two ways, and agrees in the less usual")
        return judgement

    def _evaluated(
        self, ours: Form, theirs: Form, found: Result, earlier: list[Result]
    ) -> Judgement:
        if ours.value.vector != theirs.value.vector and tm.ZERO not in (ours.value, theirs.value):
            return not_found("one is a vector and the other is not")
        try:
            with np.errstate(all="ignore"):
                if ours.is_figure and theirs.is_figure:
                    return self._figures(ours, theirs)
                return self._expressions(ours, theirs, found, earlier)
        except (*UNREADABLE, OutOfStepsError):
            return not_found("the two could not be evaluated together")

    def _search(self, ours: Form, reading: Reading, premises: list[Premise]) -> Search:
        survey, prover = self.expected.examination.survey, Prover()
        prover.begin(_STEPS, [])
        goal = prover.goal(survey.scope(ours.claim, reading))
        return Search(prover, goal, premises, [], survey.conventions.time_sign)

    def _figures(self, ours: Form, theirs: Form) -> Judgement:
        trees = ours.side.tree, theirs.side.tree
        readings = [_equated(ours, theirs), _equated(theirs, ours)]
        if has_level(trees):  # What a level comes to depends on what it is set equal to.
            alphabet = self.expected.examination.survey.alphabet
            readings = [read(pair, alphabet, Manner()) for pair in (trees, trees[::-1])]
        return of_figures(*(self._search(ours, reading, []).bare for reading in readings))

    def _expressions(
        self, ours: Form, theirs: Form, found: Result, earlier: list[Result]
    ) -> Judgement:
        if ours.value is theirs.value:
            return Judgement(Agreement.AGREES, "the same expression")
        known = tm.letters_in(ours.value).union(*(premise.letters for premise in self._premises))
        value = _in_letters(theirs.value, known, earlier)
        reading = _equated(ours, theirs)
        reading = replace(reading, written=(ours.value, value), pieces=())
        search = self._search(ours, reading, self._premises)
        if ours.value.unknowns == value.unknowns and (clash := unit_clash(ours.value, value)):
            return Judgement(Agreement.DIFFERS, clash)
        if search.bare.outcome is Outcome.HOLDS:
            return Judgement(Agreement.AGREES, "an equal expression")
        if reading.has(tm.DERIVATIVE):  # Another line or a law might make a constant of a letter.
            return self._difference(search, theirs, found, by_data=False)
        # A formula is right for any data, so these serve only where one of the two is a figure.
        with_data = ours.is_figure or theirs.is_figure or reading.has(tm.UNIT)
        premises = [p for p in self._premises if with_data or p.sides[1].unknowns]
        search = self._search(ours, reading, premises)
        if support := search.support():
            return _by_support(search, support, with_data)
        if search.doubts:
            return not_found(search.doubts[0].message)
        return self._difference(search, theirs, found, with_data)

    def _difference(self, search: Search, theirs: Form, found: Result, by_data: bool) -> Judgement:
        """Expressions in different letters may be equal through something that nobody states."""
        bare = search.bare
        for trial in (bare, *search.failed):
            if trial.outcome is Outcome.FAILS and _leaves_nothing_open(trial, by_data):
                return Judgement(Agreement.DIFFERS, how_far(trial))
        if by_data:
            return not_found("the solution lacks the data to compare a figure with a formula")
        if bare.outcome is Outcome.FAILS and not bare.is_formal:
            verdict = found.examination.verdicts.get(theirs.claim)
            if verdict and verdict.label in (Label.WRONG, Label.INHERITED):
                return Judgement(Agreement.DIFFERS, "another expression, which emsym flags")
            ours, its = (families_of(bare.unknowns(side)) for side in (0, 1))
            if its < ours and all(premise.defines not in ours - its for premise in self._premises):
                lacking = (a for a in bare.unknowns(0) if family_of(a.letter) not in its)
                names = ", ".join(sorted({tm.shown(atom.letter) for atom in lacking}))
                return Judgement(Agreement.DIFFERS, f"it does not depend on {names}")
        return not_found("it is in other letters, and nothing that is stated links them")


def _by_support(search: Search, support: Support, with_data: bool) -> Judgement:
    if support.code is Code.APPROXIMATION:
        return not_found("one is an approximation of the other")
    if support.rests_on:
        how = "with the solution's data" if with_data else "given the solution's other lines"
        return Judgement(Agreement.AGREES, f"equal, {how}")
    if not (search.passed and search.passed.background):
        return Judgement(Agreement.AGREES, "equal, to the digits shown")
    if not with_data and any(side.op == "letter" for side in search.goal.reading.sides):
        return not_found("one is a lone letter, which may or may not mean the other")
    return Judgement(Agreement.AGREES, "equal, by a known law")


def _leaves_nothing_open(trial: Trial, by_data: bool) -> bool:
    """Whether both sides have come to figures, or to the same letters."""
    left, right = trial.goal.reading.sides
    if trial.is_formal:
        return False
    if not trial.sources and left.unknowns == right.unknowns:
        return True
    if trial.goal.reading.has(tm.OPERATOR):
        return False
    ours, its = (families_of(trial.unknowns(side)) for side in (0, 1))
    return trial.is_numeric if by_data else ours == its


def _has_two_signs(form: Form) -> bool:
    return any(node.value in ("±", "∓") for node in form.side.nodes)


def _other_convention(expected: Result, found: Result, ours: Form, theirs: Form) -> str:
    surveys = expected.examination.survey, found.examination.survey
    is_complex = ours.value.has(tm.IMAGINARY) or theirs.value.has(tm.IMAGINARY)
    if is_complex and surveys[0].conventions.time_sign * surveys[1].conventions.time_sign < 0:
        return "it is in the other time convention"
    if not theirs.is_figure and len({survey.units.bindings.system for survey in surveys}) > 1:
        return "it is in another system of units"
    if any(form.claim.chain.statement.guessed for form in (ours, theirs)):
        return "a macro in one of the two is defined nowhere"
    return ""


def _read_otherwise(result: Result, form: Form) -> Iterator[Form]:
    """The less usual readings of an ambiguous form, such as 1/2π f. Units keep their usual one."""
    assert form.reading
    alphabet, manner = result.examination.survey.alphabet, form.reading.manner
    for doubt in sorted(form.reading.doubts - _OF_UNITS)[:_MOST_READINGS]:
        with suppress(*UNREADABLE):
            other = Form(form.claim, read(form.reading.trees, alphabet, manner.also(doubt)))
            yield from [other] * (other.value is not form.value)


def _equated(left: Form, right: Form) -> Reading:
    """One result set equal to the other, each as its own document reads it."""
    trees = left.side.tree, right.side.tree
    return Reading(trees, Manner(), frozenset(), (left.value, right.value), ())


def _before(result: Result, results: list[Result]) -> list[Result]:
    """The other quantities of its problem, and of the text before any problem; the latest first.

    A "where" may follow a formula, so those after it come last.
    """
    index = results.index(result)
    near = (r for r in (*results[:index][::-1], *results[index + 1 :]) if r.last.reading)
    problems = "", result.address.problem
    return [r for r in near if r.address.problem in problems and r.quantity is not result.quantity]


def _premises_before(expected: Result, solution: list[Result]) -> list[Premise]:
    """The latest formula and the latest figure of each other quantity."""
    premises, seen = [], set()
    for result in _before(expected, solution):
        survey = result.examination.survey
        if result.examination is not expected.examination or result.quantity in seen:
            continue
        seen.add(result.quantity)
        for form in dict.fromkeys((result.last, result.formula)):
            if form and form.reading:
                stated = premises_of(survey.scope(form.claim), form.reading)
                premises += [replace(p, sides=(result.quantity, form.value)) for p in stated]
    return premises


def _in_letters(value: Term, known: frozenset[Term], earlier: list[Result]) -> Term:
    """With the student's own definitions in place of letters that the solution does not have."""
    definitions = {r.quantity: (r.formula or r.last).value for r in earlier[::-1]}
    for _ in range(_DEEPEST_DEFINITION):
        own = {atom: definitions[atom] for atom in value.unknowns - known if atom in definitions}
        value = tm.substituted(value, own)
    return value
