"""Whether a trial shows a claim to be right, or only holds by an accident of reading."""

from __future__ import annotations

from dataclasses import replace

from emsym.checker.claims import terms as tm
from emsym.checker.claims.figures import is_one_figure, unit_names
from emsym.checker.claims.readings import Manner, read
from emsym.checker.evaluation.premise_pools import one_sided
from emsym.checker.evaluation.prover import Prover
from emsym.checker.evaluation.rounding import Closeness, closeness
from emsym.checker.evaluation.sensitivity import idle_terms
from emsym.checker.evaluation.trials import Outcome, Trial
from emsym.checker.laws.search import match_of
from emsym.checker.pipeline import quantities
from emsym.checker.pipeline.wording import grounds, laws_used
from emsym.checker.scopes.premises import Reach
from emsym.checker.verdicts.evidence import Code, Remark, Support
from emsym.latex.units import LEVELS

#: A claim that holds only when read in one of these ways is neither verified nor wrong.
LENIENT = {
    "uniform": "it holds if the fields in it are uniform, which the text does not say",
    "symmetric": "it holds if the fields depend only on the coordinates that it names",
    "face-value": "the digits agree if the units are left out, so a prefix may be implied",
    "plain-level": "it adds the figures of two powers in decibels, which multiplies the powers",
    "symmetric-tensor": "it holds if its tensors are symmetric",
    "antisymmetric-tensor": "it holds if its tensors are antisymmetric",
    "degrees": "it holds if an angle without a degree sign is in degrees",
    "real": "it holds for real values, but the text takes their conjugates",
    "arguments": "it holds if its brackets are factors, but they look like arguments",
}
_PLAINLY = {Code.ARITHMETIC: "the arithmetic is right"}
_PLAINLY[Code.IDENTITY] = "it holds at every test point"
_NARROWING = (({"Abs"}, "signed", "positive"), ({"conjugate", "re", "im"}, "complex", "real"))


def retried(prover: Prover, trial: Trial, manner: Manner) -> Trial:
    """The same trial with another reading. Raises one of `UNREADABLE`."""
    scope, reading = trial.goal.scope, trial.goal.reading
    if reading.doubts & (manner.unusual ^ reading.manner.unusual):
        reading = read(reading.trees, scope.survey.alphabet, manner)
        scope = scope.survey.scope(scope.claim, reading)
    goal = prover.goal(scope, replace(reading, manner=manner))
    return prover.trial(goal, trial.pool, trial.background)


def agrees(trial: Trial) -> bool:
    if trial.outcome in (Outcome.HOLDS, Outcome.UNKNOWN):
        return trial.outcome is Outcome.HOLDS and not trial.vanishes
    return closeness(trial) is Closeness.AGREES


def judged(prover: Prover, trial: Trial) -> Support | Remark | None:
    """The support that a trial gives, or a reason for doubt, or nothing."""
    if trial.outcome is Outcome.UNKNOWN:
        return None
    if trial.is_numeric and (reason := quantities.level_doubt(trial)):
        return Remark(Code.AMBIGUOUS, reason)
    if _is_sign_open(trial):
        return Remark(Code.AMBIGUOUS, "its sign depends on a convention for a root or a letter")
    if trial.outcome is not Outcome.HOLDS:
        near = closeness(trial)
        if near is Closeness.UNSURE and (trial.is_numeric or not trial.sources):
            message = "the sides differ by no more than the rounding of the inputs may explain"
            return Remark(Code.UNDETERMINED, message)
        if near is not Closeness.AGREES:
            return None
    elif trial.vanishes and (trial.sources or not trial.sides[2].any()) and trial.goal.atoms:
        return None
    else:
        trial = prover.minimal(trial)
    if trial.is_numeric and quantities.unit_clash(trial):
        return None
    if _drops_a_unit(trial) or _multiplies_by_zero(trial):
        return None
    if reason := _doubt(prover, trial):
        return Remark(Code.AMBIGUOUS, reason)
    if trial.outcome is Outcome.HOLDS and _hides_a_term(trial):
        return None
    return support(trial, "to the digits shown" * (trial.outcome is not Outcome.HOLDS))


def _is_sign_open(trial: Trial) -> bool:
    """Whether the sides differ in sign, and a root, a conjugate or a modulus may account for it."""
    parts = [part for side in trial.goal.reading.sides for part in side.parts("pow", "call")]
    if trial.outcome is not Outcome.FAILS or trial.is_numeric:
        return False
    if trial.sources:  # The E beside a vector E⃗ may be its component, and not its length.
        is_open = any(p.data == "Abs" and not p.args[0].args for p in parts if trial.background)
        ties = (r.value for r in trial.rules.values() if not r.sources and tm.HALF in r.value.args)
        squares = {trial.model(root.args[0]) for root in ties}
        powers = (p for pair in trial.pairs for side in pair for p in side.parts("pow"))
        is_open |= any(p.args[0] in squares and _is_fractional(p.args[1]) for p in powers)
    else:
        roots = (p for p in parts if p.args[-1] is tm.HALF and p.has(tm.IMAGINARY) and p.unknowns)
        is_open = any(roots) or any(p.data == "conjugate" and not p.args[0].args for p in parts)
    return is_open and abs((trial.ratio or 0) + 1) < 1e-6


def _is_fractional(exponent: tm.Term) -> bool:
    return exponent.op != "number" or not exponent.data.real.is_integer()


def _drops_a_unit(trial: Trial) -> bool:
    """Whether a reading leaves out what the author cannot have meant to be left out."""
    reading = trial.goal.reading
    if "plain-level" in reading.manner.unusual:
        # A gain against another reference, as in dBd, keeps its offset in any sum.
        gains = {name for name, (offset, unit) in LEVELS.items() if offset and unit == "1"}
        shifted = {gains.isdisjoint(unit_names(tree.walk())) for tree in reading.trees}
        return len(shifted) > 1 or all(map(is_one_figure, reading.trees))
    is_angle = reading.sides[0].data in ("asin", "acos", "atan")
    at_face_value = "face-value" in reading.manner.unusual
    return at_face_value and (is_angle or not quantities.prefix_may_be_implied(trial))


def _usual_arguments(trial: Trial) -> list[tm.Term]:
    """The first argument of each function, in the claim's usual reading."""
    scope = trial.goal.scope
    usual = scope.survey.readings.get(scope.claim, trial.goal.reading)
    return [part.args[1] for side in usual.sides for part in side.parts("apply")]


def _multiplies_by_zero(trial: Trial) -> bool:
    """Nobody writes I(0) for I times zero."""
    is_product = "arguments" in trial.goal.reading.manner.unusual
    return is_product and tm.ZERO in _usual_arguments(trial)


def _doubt(prover: Prover, trial: Trial) -> str | None:
    reading = trial.goal.reading
    if (match := match_of(trial)) and match.doubt and match.law in trial.sources:
        return match.doubt
    for own, theirs in match.renaming.items() if match and match.law else ():
        is_other = own.op == theirs.op == "letter" and own.letter.base != theirs.letter.base
        if is_other and trial.goal.scope.is_a_multiple(theirs, own):
            return f"it holds if {own!r} stands for {theirs!r}, but the text tells them apart"
    if trial.is_numeric and (reason := quantities.agreement_doubt(trial)):
        return reason
    for doubt in sorted(reading.manner.unusual & LENIENT.keys()):
        if not _is_fair(doubt, trial):
            return LENIENT[doubt]
    if "lower-sign" in reading.doubts - reading.manner.unusual:
        lower = retried(prover, trial, reading.manner.also("lower-sign"))
        # x = ±a says that x is one of the two.
        is_either = not has_both_signs(trial) and lower.ratio and abs(lower.ratio + 1) < 1e-6
        if not (agrees(lower) or is_either):
            return "it holds for the upper sign only"
    conjugates = any(p.data == "conjugate" for side in reading.sides for p in side.parts("call"))
    is_general = not trial.premises and (conjugates or not trial.sources)
    if is_general and trial.outcome is Outcome.HOLDS and (kind := _narrowness(prover, trial)):
        return f"it holds for {kind} values only, and the text does not say that they are"
    return None


def has_both_signs(trial: Trial) -> bool:
    trees = trial.goal.reading.trees
    return all(any(node.value in ("±", "∓") for node in tree.walk()) for tree in trees)


def _is_fair(doubt: str, trial: Trial) -> bool:
    scope, reading = trial.goal.scope, trial.goal.reading
    if doubt == "uniform":
        return scope.stance.uniform or not (reading.has(tm.DERIVATIVE) or trial.sources)
    if doubt == "real":
        bases = (name.letter.base for name in reading.letters)
        fields = any(base in scope.ranges.conjugated and base.isupper() for base in bases)
        return not (fields and any(s.parts("norm", "call") for s in reading.sides))
    if doubt == "face-value":
        bare = [tree for tree in reading.trees if not quantities.has_unit(tree)]
        return len(bare) == 1 and quantities.is_unscaled(bare[0]) and not is_one_figure(bare[0])
    if doubt == "arguments":
        arguments = _usual_arguments(trial)
        return bool(trial.sources) or not any(a.op in ("letter", "call") for a in arguments)
    if doubt == "plain-level":
        sides = [unit_names(tree.walk()) for tree in reading.trees]
        return all(sum(LEVELS.get(n, (0, "1"))[1] != "1" for n in names) < 2 for names in sides)
    return False


def _narrowness(prover: Prover, trial: Trial) -> str:
    """Whoever writes a modulus or a conjugate does not expect it to do nothing."""
    reading = trial.goal.reading
    if not trial.unknowns() or reading.has(tm.INTEGRAL):
        return ""
    made_real = {"Abs"} if "real" in reading.manner.unusual else set()
    written = [part for side in reading.sides for part in side.parts("call")]
    for names, widened, kind in _NARROWING:
        calls = [p for p in written if p.data in names | made_real and not p.has(tm.OPERATOR)]
        gaps = (p if p.data == "im" else tm.minus(p, p.args[0]) for p in calls)
        values = (trial.model(trial.goal.components(gap)[0]) for gap in gaps)
        idle = calls and all(map(trial.values.vanishes, values))
        if idle or (widened == "signed" and reading.has(tm.kinds("cases"))):
            manner = replace(reading.manner, unusual=reading.manner.unusual - {"real"} | {widened})
            if retried(prover, trial, manner).outcome in (Outcome.FAILS, Outcome.MIXED):
                return kind
    return ""


def _hides_a_term(trial: Trial) -> bool:
    """Whether a term goes untested. A step may drop one that is known to vanish, but no more."""
    reading, here = trial.goal.reading, trial.goal.scope.place
    cases = [p for p in trial.premises if p.reach is Reach.CASE and p.place.passage < here.passage]
    is_algebra = reading.sides[1].unknowns and not one_sided(reading)
    if cases and len(cases) == len(trial.premises) and is_algebra:
        return True  # A special case from further up must not cover a slip in plain algebra.
    if not trial.sources and reading.letters:
        return False
    idle = idle_terms(trial)
    parts = (part for piece in idle for part in trial.goal.components(reading.value_of(piece)))
    values = map(trial.model, parts)
    if not reading.has(tm.OPERATOR) and not all(map(trial.values.vanishes, values)):
        return True  # It is too small for the digits at hand, or has a factor of zero.
    by_law = trial.background is not None  # A law may have been stated without its sources.
    stale = any(not p.place.is_near(here) and p.subject is not None for p in trial.premises)
    is_result = trial.goal.reading.sides[1] is not tm.ZERO
    by_case = any(premise.reach is not Reach.GENERAL for premise in trial.premises)
    return any(by_law or stale or (is_result and by_case and piece.side) for piece in idle)


def support(trial: Trial, remark: str = "", code: Code | None = None) -> Support:
    reading, laws, reasons = trial.goal.reading, laws_used(trial), grounds(trial)
    law = next((law for law in laws if not law.is_customary), None)
    figures = trial.is_numeric and not (trial.unknowns() or reading.has(tm.OPERATOR))
    if code is None and (law or trial.premises):
        code = Code.LAW if law else Code.CONTEXT
    code = code or (Code.ARITHMETIC if figures or remark else Code.LAW if laws else Code.IDENTITY)
    message = f"it follows from {reasons}" if reasons else _PLAINLY.get(code, "it holds")
    match = match_of(trial)
    if match and match.mirrored and not trial.goal.scope.survey.conventions.time_sign:
        message += ", if time goes as exp(−iωt)"
    written = (premise for premise in trial.premises if not premise.wording)
    rests_on = frozenset(c for p in written for c in (p.claim, *p.rests_on))
    see = law.see if law else None
    return Support(code, f"{message} {remark}".strip(), reading, rests_on, see, bool(remark))
