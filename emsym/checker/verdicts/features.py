"""The evidence on a failing claim, as named numbers.

A false alarm is mended by a better reading, a better binding or a general feature here, and never
by an exception for one line.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence, Set
from itertools import pairwise

import numpy as np

from emsym.algebra.units import Dimension
from emsym.algebra.vectors import ShapeError
from emsym.checker.claims import terms as tm
from emsym.checker.claims.chains import Claim
from emsym.checker.claims.figures import figures_in
from emsym.checker.claims.readings import Manner, subject_of
from emsym.checker.claims.terms import Term
from emsym.checker.evaluation.premise_pools import one_sided, unexplained
from emsym.checker.evaluation.trials import Outcome, Trial
from emsym.checker.knowledge import usual_senses
from emsym.checker.laws.lawbook import Law
from emsym.checker.laws.search import match_of
from emsym.checker.repairs.edits import Edit, Slip
from emsym.checker.repairs.search import Repair
from emsym.checker.scopes.balance import coded
from emsym.checker.scopes.offered_values import offered_as
from emsym.checker.scopes.premises import Premise, Reach, families_of, family_of
from emsym.checker.scopes.recurrences import fingerprints, sighting
from emsym.checker.scopes.survey import Scope, Survey
from emsym.checker.scopes.units import SURPRISING
from emsym.checker.scopes.variation import OMEGA
from emsym.checker.verdicts.decision import SNIPPET, Label, Verdict
from emsym.checker.verdicts.evidence import Code
from emsym.latex.meaning.calculus import OrderError
from emsym.latex.tree import Letter

Features = dict[str, float]
#: Factors such as 2 and 4π, which conventions differ by.
_NORMS = {2 ** (n / 2) * math.pi**k for n in range(-6, 7) for k in range(-2, 3)} - {1}
_MEDIUM_UNITS = {abs(coded(Dimension.parse(unit))) for unit in ("F/m", "H/m", "Ω", "Ω^2")}
_VACUUM = {Letter(base, sub="0") for base in (r"\epsilon", r"\mu", r"\eta", r"\lambda", "k", "c")}
_NEIGHBOURS = 20
_SMALL = ("0", "1", "2", "3", "4", "8", "16")
_ONES = frozenset("nmNlGRT") | {r"\eta", r"\epsilon", r"\mu", r"\gamma", "c"}


def _scale(count: float) -> float:
    return math.log1p(max(count, 0))


def _of_length(survey: Survey) -> Features:
    return {"short_document": 1 / (1 + survey.size / 12), SNIPPET: 2 / (1 + (survey.size / 4) ** 2)}


def of_claim(scope: Scope) -> Features:
    """Its form, and how it is put forward."""
    claim, reading, stance, chain = scope.claim, scope.reading, scope.stance, scope.claim.chain
    (left, right), subject, balance = reading.sides, reading.subject, scope.balance
    applied = (*left.parts("apply"), *right.parts("apply"))
    figures = [figure for tree in reading.trees for figure in figures_in(tree)]
    is_wave = OMEGA in reading.letters or reading.has(tm.kinds("call"))
    is_definition = subject is not None and subject not in right.atoms
    return {
        "bias": 1,
        "size": _scale(len(claim.nodes)) - 3,
        "tiny": len(claim.nodes) < 10,
        "letters": _scale(len(families_of(reading.letters))) - 1,
        "later_link": claim.index > 0,
        "chain_goes_on": claim.index + 1 < len(chain.signs),
        "lone_letter": is_definition,
        "of_constant": bool(subject and usual_senses(subject.letter)[1] and not right.unknowns),
        "superscripts": any(name.letter.sup for name in reading.letters),
        "bare_numbers": _scale(sum(n.value not in _SMALL for n in figures)),
        "lone_imaginary": reading.has(tm.IMAGINARY) and not is_wave,
        "names_other_units": scope.survey.conventions.names_other_units,
        "new_letter": is_definition and subject is not None and scope.is_new(subject),
        "new_letters": _scale(sum(map(scope.is_new, reading.letters))),
        "lone_right": subject_of(right) is not None,
        "number_right": not right.unknowns,
        "zero_side": tm.ZERO in (left, right),
        "approximate": claim.sign in "≈~→",
        "derivative": reading.has(tm.DERIVATIVE),
        "integral": reading.has(tm.INTEGRAL),
        "vector": left.vector or right.vector,
        "function_value": any(arg.op != "letter" for part in applied for arg in part.args),
        "has_units": any(node.kind == "unit" for node in claim.nodes),
        "doubts": _scale(len(reading.doubts)),
        "reshaped": reading.manner != Manner(),
        "guessed_macro": bool(chain.statement.guessed),
        "offered": bool(offered_as(chain)),
        "in_a_problem": scope.place.problem > 0,
        "stated_again": scope.survey.stated[frozenset(reading.sides)] > 1,
        **_of_length(scope.survey),
        **{f"cue_{name}": value for name, value in vars(stance).items()},
        "unit_cost": min(balance.cost, 6) / 4,
        "units_balance": balance.tests > 0 and balance.cost <= 1,
        "unit_disorder": 10 * scope.survey.units.disorder,
    }


def of_neighbours(scope: Scope, verdicts: Mapping[Claim, Verdict], used: Set[Claim]) -> Features:
    """A line that fails amid a derivation is likelier a slip than one in a list of new things.

    `used` are the premises of the failed test.
    """
    survey, here = scope.survey, scope.survey.order[scope.claim]
    before = [(c, verdicts.get(c)) for c in survey.claims[max(here - _NEIGHBOURS, 0) : here]]
    verified = {claim: v for claim, v in before if v and v.label is Label.VERIFIED}
    near = (c for c, _ in before[-4:] if survey.places[c.chain].section == scope.place.section)
    steps = [claim in verified and verified[claim].code is not Code.LAW for claim in near]
    return {
        "steps_before": sum(steps) / 4,
        "step_just_before": any(steps[-1:]),
        "verified_lately": 3 * (len(verified) + 1) / (len(before) + 3) - 1,
        "premise_relied_on": any(not used.isdisjoint(v.rests_on) for v in verified.values()),
    }


def of_recurrence(scope: Scope, repaired: Sequence[tuple[Term, Term]]) -> Features:
    """Whether the document has elsewhere what a repair takes away, or what it puts in."""
    written = fingerprints(scope.reading.sides)
    mended = {key: n for sides in repaired for key, n in fingerprints(sides).items()}
    lost = {key: n for key, n in written.items() if key not in mended}
    if not repaired:  # It is not known which part is at fault, so only a large one counts.
        lost = {key: n for key, n in lost.items() if n + 1 >= len(scope.reading.letters)}
    gained = {key: n for key, n in mended.items() if key not in written}

    def largest(parts: dict[str, int], when: str) -> float:
        seen = (n for key, n in parts.items() if getattr(sighting(scope, key), when))
        return _scale(max(seen, default=0))

    return {
        "written_part_before": largest(lost, "before"),
        "written_part_after": largest(lost, "after"),
        "repaired_part_before": largest(gained, "before"),
        "repaired_part_after": largest(gained, "after"),
    }


def of_units(scope: Scope, balancing: Sequence[Edit]) -> Features:
    balance, subject = scope.balance, scope.reading.subject
    binding, key = balance.binding, scope.survey.units.key
    bindings = [scope.survey.units.binding(scope.claim, name) for name in scope.reading.letters]

    culprits = [name for name in scope.reading.letters if key(name) == balance.culprit]
    return {
        "clashes": balance.clashes,
        "firm_clash": balance.cost > 7 and balance.misfit is not None,
        "inner_clash": balance.is_inner,
        "clash_with_subject": subject is not None and not balance.is_inner,
        "unexplained_clash": balance.misfit is None,
        "power_balances": any(edit.slip is Slip.POWER for edit in balancing),
        "inverse_balances": any(edit.slip is Slip.INVERSE for edit in balancing),
        "shows_si": scope.survey.conventions.shows_si,
        "off_by_medium": abs(balance.misfit or 0) in _MEDIUM_UNITS,
        "culprit_is_field": bool(balance.culprit and balance.culprit.base in "EBHD"),
        "seen_letters": sum(bool(b and b.seen > 1) for b in bindings) / max(len(bindings), 1),
        "unit_tests": _scale(balance.tests),
        "high_unit_cost": max(min(balance.cost, 10) - 6, 0) / 4,
        "least_seen": _scale(min((b.seen if b else 0 for b in bindings), default=0)),
        "culprit_is_subject": subject is not None and key(subject) == balance.culprit,
        "culprit_is_new": any(map(scope.is_new, culprits)),
        "culprit_seen": _scale(binding.seen) if binding else 0,
        "culprit_named": bool(binding and binding.is_named),
        "culprit_plain": bool(balance.culprit and not balance.culprit.sub),
        "same_misfit_elsewhere": _scale(scope.survey.units.shared(scope.claim)),
    }


def of_trial(trial: Trial) -> Features:
    """How the claim fails."""
    left, right, _ = trial.sides
    ratio, reading = trial.ratio, trial.goal.reading

    has_fields = any(atom.op == "jet" for atom in trial.unknowns())
    operating, nablas = ({s.has(mask) for s in reading.sides} for mask in (tm.OPERATOR, tm.NABLA))
    is_algebra = operating == {False} and not trial.sources and len(reading.letters) > 1
    is_steady = ratio is not None and not trial.is_numeric
    is_opposite = ratio is not None and abs(ratio + 1) < 0.02
    loners = () if trial.background else unexplained(one_sided(reading), trial.pool)
    decades = math.log10(abs(ratio)) if ratio else 0.5
    return {
        "numeric": trial.is_numeric,
        "formal": trial.is_formal,
        "mixed": trial.outcome is Outcome.MIXED,
        "steady_ratio": is_steady,
        "opposite_scalars": is_opposite and not any(name.vector for name in reading.letters),
        "opposite": is_opposite,
        "normalisation": is_steady and any(abs(abs(ratio or 0) / n - 1) < 1e-4 for n in _NORMS),
        "decades": abs(decades - round(decades)) < 0.01 and bool(round(decades)),
        "side_vanishes": not (left.any() and right.any()) and tm.ZERO not in reading.sides,
        "one_sided": _scale(len(loners)),
        "unknown_fields": has_fields,
        "common_terms": _likeness(*(families_of(side.unknowns) for side in reading.sides)),
        "same_unknowns": not trial.is_numeric and trial.unknowns(0) == trial.unknowns(1),
        "plain_algebra": is_algebra and trial.unknowns(0) == trial.unknowns(1),
        "never_met": is_algebra and len(set(np.sign((left - right).real).flat)) == 1,
        "worked_out": len(operating) == 2 and not (has_fields or trial.is_formal),
        "spelled_out": has_fields and len(nablas) == 2 and operating == {True},
    }


def _likeness(one: Set[object], other: Set[object]) -> float:
    return len(one & other) / max(len(one | other), 1)


def of_premises(scope: Scope, trial: Trial, lapsed: Sequence[Premise]) -> Features:
    """How firm and how near the premises are."""
    premises, here, subject = trial.premises, scope.place, scope.reading.subject
    if not premises:
        return {}
    others = [p for p in premises if p.claim.chain is not scope.claim.chain]
    places = [p.place for p in others] or [here]
    start = min(p.claim.span[1] for p in premises)
    replaced = {p.subject for p in lapsed} - {None}
    costs = (scope.survey.units.balance(p.claim).cost for p in premises)
    values = [premise for premise in others if not premise.sides[1].unknowns]
    gaps = [abs(here.passage - p.passage) + abs(here.block - p.block) for p in places]
    order, own, stance = scope.survey.order, trial.goal.reading, scope.stance
    is_restated = subject is not None and any(p.subject is subject for p in others)
    loose = scope.survey.data.between(start, scope.claim.span[1] + 60)
    is_step = any(abs(order[scope.claim] - order[p.claim]) == 1 for p in others)
    return {
        "premises": _scale(len(premises)),
        "own_chain": any(p.claim.chain is scope.claim.chain and not p.wording for p in premises),
        "value_in_words": any(p.wording for p in premises),
        "value_by_its_unit": any(p.wording and not p.wording.is_sure for p in premises),
        "farthest": _scale(max(gaps)),
        "nearest": _scale(min(gaps)),
        "next_line": is_step,
        "drawn_step": is_step and len(premises) < 3 and (stance.drawn or stance.wordless),
        "like_letters": max(_likeness(p.families, families_of(own.letters)) for p in premises),
        "same_sentence": any(p.place.passage == here.passage for p in values),
        "same_formula": any(p.claim.chain.formula == scope.claim.chain.formula for p in others),
        "other_section": any(p.section != here.section for p in places),
        "other_problem": any(p.problem != here.problem for p in places),
        "other_part": any(p.part != here.part for p in places),
        "cases_between": _scale(min(max(abs(here.case - p.case) for p in places), 4)),
        "case_premise": any(p.reach is Reach.CASE for p in premises),
        "value_premise": any(p.reach is Reach.VALUE for p in premises),
        "approximate_premise": any(p.approximate and p.reach is not Reach.VALUE for p in premises),
        "verified_premises": sum(p.verified for p in premises) / len(premises),
        "works_out_premise": any(_has_operator(p.sides) for p in premises)
        and not _has_operator(own.sides),
        "rearranges_premise": any(
            p.families == families_of(own.letters) and p.sides[0] is not own.sides[0]
            for p in others
        ),
        "same_subject": is_restated,
        "restated_size": is_restated * (_scale(len(scope.claim.nodes)) - 3),
        "listed_beside": is_restated and scope.claim.chain.joint in ("gap", ",", ";"),
        "same_left": any(p.sides[0] is scope.reading.sides[0] for p in others),
        "only_same_left": len(premises) == 1 and premises[0].sides[0] is scope.reading.sides[0],
        "solved": _scale(sum(rule.is_solved for rule in trial.rules.values())),
        "redefined_premise": any(p.subject in replaced for p in premises),
        "redefined_subject": subject in replaced,
        "changed_in_words": scope.survey.data.speaks_of_change(start, scope.claim.span[0]),
        "new_figure_in_words": any(datum.is_loose for datum in loose),
        "premise_unit_cost": max(min(max(costs), 10) - SURPRISING, 0) / 4,
    }


def _has_operator(sides: tuple[Term, Term]) -> bool:
    return sides[0].has(tm.OPERATOR) or sides[1].has(tm.OPERATOR)


def is_substitution(found: Features) -> bool:
    """Whether the problem's own values are put into a formula, and nothing has changed them."""
    doubts = "solved changed_in_words new_figure_in_words other_problem loose_constant"
    is_plain = found.get("formula_worked_out") and found.get("value_premise")
    return bool(is_plain) and not any(map(found.get, doubts.split()))


def of_law(trial: Trial) -> Features:
    if (match := match_of(trial)) is None:
        return {"rests_on_assumption": trial.background is not None}
    used = [source for source in trial.sources if isinstance(source, Law)]
    found: Features = {
        "law_default": any(law.is_default for law in used),
        "loose_constant": any(law.is_customary and law.only for law in used),
        "law_cost": _scale(match.cost),
    }
    if (law := match.law) is None or law not in used:
        return found | {"only_customary": 1}
    subject = trial.goal.reading.subject
    theirs = match.renaming.get(subject) if subject else None
    return found | {
        "law_other_subject": bool(subject and theirs and subject.letter.base != theirs.letter.base),
        "law_letters": _scale(len(match.renaming)) - 1.4,
        "law_named": match.is_named,
        "law_by_form": law.words == "",
        "law_has_words": bool(law.words) and match.is_named,
        "law_meant": match.is_meant,
        "law_partial": match.is_partial,
        "law_forgiving": law.forgiving,
        "law_partner": law.partner,
    }


def of_repair(scope: Scope, repair: Repair | None) -> Features:
    """How likely the repair is as a slip, and how much else speaks for it."""
    if repair is None:
        return {"no_repair": 1}
    edit, mended, reading = repair.edit, repair.reading, scope.reading
    side, node = reading.written[repair.side], reading.pieces[edit.changes[0].piece].node
    site = next(s for s in side.parts("site") if s.data == edit.changes[0].piece)
    cost = scope.survey.units.cost(scope.claim, mended.sides)
    old, new = (n.letter if n and n.op == "letter" else None for n in (edit.old, edit.new))
    in_phase = any(site in part.walk() for part in side.parts("call"))
    alike = sum(other.args[0] is edit.old for other in side.parts("site"))
    is_doubled = edit.slip is Slip.LETTER and alike > 1
    # Two letters that stand in one other formula are not two names for the same thing.
    uses = [set(scope.survey.uses[family_of(n)]) - {scope.claim} for n in (old, new) if n]
    is_related = len(uses) == 2 and bool(uses[0] & uses[1])
    # In a long text, a letter that it never uses is more likely a law's name for the same thing.
    is_unseen = bool(old and new) and not uses[1]
    in_sum = any(site in part.args for part in side.parts("add"))
    return {
        f"slip_{edit.slip.name.lower()}": 1,
        "slip_of_axis": any(name and name.op == "axis" for name in (edit.old, edit.new)),
        "on_the_left": not repair.side,
        "rivals": _scale(repair.rivals - 1),
        "tied": repair.is_tied,
        "sign_in_phase": edit.slip is Slip.SIGN and (in_phase or site.has(tm.IMAGINARY)),
        "sign_in_sum": edit.slip is Slip.SIGN and in_sum and not in_phase,
        "drops_a_minus": edit.slip is Slip.SIGN and node.value == "-",
        "sign_of_derivative": edit.slip is Slip.SIGN and reading.has(tm.DERIVATIVE),
        "kindred_letters": edit.is_between_kin and not is_doubled,
        "both_letters_known": edit.slip is Slip.LETTER and is_related,
        "vacuum_letter": edit.is_between_kin and any(n in _VACUUM for n in (old, new)),
        "letter_only_here": bool(old and len(scope.survey.uses[family_of(old)]) == 1),
        "brings_unseen_letter": is_unseen * (1 - 1 / (1 + scope.survey.size / 12)),
        "letter_is_new": bool(old and edit.old and scope.is_new(edit.old)),
        "awkward": edit.awkward,
        "letter_often_one": not (old and new) and any(n and n.base in _ONES for n in (old, new)),
        "doubled_letter": is_doubled,
        "tautology": edit.old is not None and _is_same(*mended.sides),
        "says_nothing": (mended.sides[0] is mended.sides[1]) / _scale(len(scope.claim.nodes)),
        "mends_units": max(min(scope.balance.cost, 10) - max(cost, 1), 0) / 4,
        "spoils_units": max(min(cost, 10) - max(scope.balance.cost, 1), 0) / 4,
    }


def _is_same(left: Term, right: Term) -> bool:
    """Whether two sides have the same leaves and operations, in whatever order."""
    parts = ([p for p in side.walk() if p.op not in ("number", "mul")] for side in (left, right))
    a, b = ({(p.op, p.data) if p.args else p for p in side} for side in parts)
    return left is right or (a == b and len(a) < 5)


def of_shape(survey: Survey, claim: Claim, error: Exception) -> Features:
    """For a claim that has no reading, since a vector meets a scalar in it."""
    nodes, lone = claim.nodes, claim.left.lone_letter
    pairs = (pair for node in nodes if node.kind == "term" for pair in pairwise(node.children))
    marks = ((a.letter.marks, b.letter.marks) for a, b in pairs)
    faults = [str(fault) for fault in survey.faults.values() if isinstance(fault, ShapeError)]
    return {
        "bias": 1,
        "size": _scale(len(nodes)) - 3,
        "later_link": claim.index > 0,
        **_of_length(survey),
        "guessed_macro": bool(claim.chain.statement.guessed),
        "lone_letter": lone is not None,
        "lone_right": claim.right.lone_letter is not None,
        "shapes_fit": claim in survey.readings,
        "orders_differ": isinstance(error, OrderError),
        "sides_differ": claim not in survey.readings
        and all(map(survey.has_a_shape, (claim.left, claim.right))),
        "speaks_of_tensors": survey.speaks_of_tensors(claim),
        "has_product": any(node.value in ("·", "×", "div", "curl") for node in nodes),
        "has_matrix": any(node.kind in ("matrix", "dots") for node in nodes),
        "integral": any(node.kind == "integral" for node in nodes),
        "adjoining_vectors": any("vec" in a and b & {"vec", "hat"} for a, b in marks),
        "shape_disorder": 10 * (len(faults) - 1) / (survey.size + 20),
        "same_fault_elsewhere": _scale(faults.count(str(error)) - 1),
    }
