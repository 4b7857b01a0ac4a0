"""What a reader keeps in mind of a line, and whether the line brings in something new."""

from __future__ import annotations

from collections.abc import Iterator

from emsym.checker.claims import terms as tm
from emsym.checker.claims.chains import EQUALITIES
from emsym.checker.claims.readings import Reading, subject_of
from emsym.checker.claims.terms import Term, term
from emsym.checker.evaluation.premise_pools import one_sided, unexplained
from emsym.checker.pipeline.wording import listed
from emsym.checker.scopes.premises import Condition, Premise, Reach, family_of
from emsym.checker.scopes.survey import Scope
from emsym.checker.verdicts.evidence import Code, Remark

_PRODUCTS: dict[str, tm.Op] = {"∥": "cross", "⊥": "dot"}
#: With no word that says so, a formula in more letters than this is taken for a result.
_MOST_IN_A_DEFINITION = 2


def _reach(scope: Scope, left: Term, right: Term) -> Reach:
    stance = scope.stance

    if not right.unknowns and right.has(tm.kinds("unit", "rounding")):
        return Reach.VALUE
    is_multiple = right.op == "mul" and len(right.args) == 2 and right.args[0].op == "number"
    simple = not right.unknowns or right.op == "letter"
    if subject_of(left) is not None and not right.unknowns:
        return Reach.CASE
    is_posed = (stance.conditional or stance.changed) and not (stance.drawn or scope.claim.index)
    return Reach.CASE if is_posed and (simple or is_multiple) else Reach.GENERAL


def premises_of(scope: Scope, reading: Reading) -> Iterator[Premise]:
    """In A = B = C, what is kept of the second link is A = C."""
    claim, (left, right) = scope.claim, reading.sides
    if claim.sign in _PRODUCTS and left.vector and right.vector:
        product = term(_PRODUCTS[claim.sign], (left, right), None, claim.sign == "∥")
        yield Premise(claim, scope.place, (product, tm.ZERO), scope.variation, reach=Reach.CASE)
    open_ended = right.has(tm.kinds("constant")) or right is tm.INFINITY
    has_several = claim.chain.listed or "lower-sign" in reading.doubts
    if claim.sign not in EQUALITIES or open_ended or has_several:
        return
    start, variation = claim.chain.claims[0], scope.variation
    signs = [sign.text for sign in claim.chain.signs[start.index : claim.index + 1]]
    is_unbroken = start is not claim and set(signs) <= set(EQUALITIES)
    first = scope.survey.readings.get(start) if is_unbroken else None
    if first and first.sides[0].vector == right.vector and first.sides[0].unknowns:
        left = first.sides[0]
    approximate = not set(signs) <= {"=", ":="} or right.has(tm.kinds("omitted"))
    unusual, reach = reading.manner.unusual, _reach(scope, left, right)
    yield Premise(claim, scope.place, (left, right), variation, unusual, reach, approximate)


def condition_of(scope: Scope) -> Condition:
    return Condition(scope.claim, scope.place, scope.reading.sides, scope.variation)


def novelty(scope: Scope, premises: list[Premise]) -> Remark:
    """What to say of a claim for which nothing speaks, and nothing against."""
    claim, reading, stance = scope.claim, scope.reading, scope.stance
    if claim.sign in ("↔", "∝", "~"):
        return Remark(Code.UNSUPPORTED, "this relation is not supported")
    if name := _defined(scope):
        is_left = name in reading.sides[0].atoms
        what = "a meaning" if reading.sides[is_left].unknowns else "a value"
        return Remark(Code.DEFINITION, f"it gives {name!r} {what}")
    if claim.sign == ":=":
        return Remark(Code.DEFINITION, "it is marked as a definition")
    posed = stance.conditional or stance.defining or stance.to_solve
    is_assumed = posed and not claim.index and _is_short(scope)
    if not stance.drawn and (claim.sign not in EQUALITIES or is_assumed):
        return Remark(Code.CONDITION, "it is an assumption, or a condition to meet")
    missing = unexplained(one_sided(reading), premises)
    names = sorted({repr(atom) for atom in reading.letters if family_of(atom.letter) in missing})
    message = "the lines before and the known laws are not enough to decide it"
    if names:
        message = f"no earlier line and no known law ties {listed(names[:4])} to the rest"
    return Remark(Code.UNDETERMINED, message)


def _is_short(scope: Scope) -> bool:
    """A "for" or an "if" stands before laws too, but an assumption has little in it."""
    return not scope.reading.has(tm.INTEGRAL) and len(scope.reading.letters) < 4


def _defined(scope: Scope) -> Term | None:
    """The letter that a claim brings in, or gives a value. A law or a result does neither."""
    claim, (left, right), stance = scope.claim, scope.reading.sides, scope.stance
    if claim.sign not in ("=", ":=", "≈"):
        return None
    last = subject_of(right)
    if last is not None and last not in left.atoms and claim.index and scope.is_new(last):
        return last
    is_at_a_point = left.op == "apply" and not right.unknowns
    name = subject_of(left.args[0] if is_at_a_point else left)
    if name is None or name in right.atoms or claim.index:
        return None
    if stance.defining:
        return name
    if not right.unknowns:
        is_one_value = not right.has(tm.OPERATOR) and len(right.figures) < 3
        return name if is_one_value and (stance.explaining or not stance.drawn) else None
    if stance.explaining:
        return name if scope.is_fresh(name) else None
    # "The field of a wire is B = …" states a result for a quantity that is already known.
    binding = scope.survey.units.binding(claim, name)
    is_known = name.vector or (binding and binding.is_named) or scope.is_offered
    is_worked_out = right.has(tm.OPERATOR) or len(right.unknowns) > _MOST_IN_A_DEFINITION
    return name if scope.is_new(name) and not (stance.drawn or is_known or is_worked_out) else None
