"""The coefficients of an expansion in Legendre polynomials or in sines, by orthogonality."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from emsym.checker.claims import terms as tm
from emsym.checker.claims.terms import ONE, ZERO, Term, UnsupportedError, mul, term
from emsym.checker.evaluation.premise_pools import Pool
from emsym.checker.evaluation.solving import Equation
from emsym.checker.evaluation.sums import with_index
from emsym.checker.evaluation.trials import Background, Goal
from emsym.checker.laws.lawbook import Law
from emsym.checker.scopes.premises import Premise
from emsym.checker.scopes.variation import POLAR, SPATIAL
from emsym.latex.tree import Letter

_LAW = Law("the orthogonality of its terms")
_RECENT = 8
_ORDERS = ("l", r"\ell", "n", "m", "k")


def projections(goal: Goal, premises: Sequence[Premise]) -> Iterator[tuple[Pool, Background]]:
    """If the claim gives a coefficient, its value by the latest expansion that has it."""
    name = goal.reading.subject
    label = name.letter.sub if name and not name.vector else ""
    if name is None or not (label in _ORDERS or (label.isdigit() and len(label) == 1)):
        return
    order = tm.number(int(label)) if label.isdigit() else tm.letter(Letter(label))
    for premise in premises[:_RECENT]:
        if not any(side.has(tm.COUNTING | tm.kinds("sum")) for side in premise.sides):
            continue
        # Φ(r, θ) = Σ … only says what Φ is.
        is_condition = premise.subject is None or premise.sides[0].op != "apply"
        is_condition |= any(s.has(tm.INTEGRAL) for s in goal.reading.sides)
        if is_condition and (value := _projected(tm.minus(*premise.sides), name, order)):
            with suppress(UnsupportedError):
                (formula,) = goal.components(value)
                link = Equation(name, formula, goal.setting, (_LAW, premise))
                yield (premise,), Background({}, (link,), _LAW)
            return


def _projected(gap: Term, name: Term, order: Term) -> Term | None:
    sums = gap.parts("sum")
    if gap.vector or any(part.args[0].has(tm.kinds("sum")) for part in sums):
        return None
    label = name.letter.sub + " " * name.letter.sub.startswith("\\")
    one_term = {s: with_index(s.args[0], s.args[1], order, label) for s in sums}
    gap = tm.transformed(gap, one_term.get)
    if (factor := _factor_of(name, gap)) is None:
        return None
    waves = [p for p in factor.parts("call") if p.data == "legendre"]
    waves = waves or [p for p in factor.parts("call") if p.data in ("sin", "cos") and sums]
    waves = [wave for wave in waves if len(wave.atoms & SPATIAL) == 1]
    if len(waves) != 1 or (found := _measure(waves[0], sums)) is None:
        return None
    density, *limits = found

    def integral(body: Term) -> Term:
        return term("integral", (mul(body, waves[0], density), *limits))

    return tm.negative(tm.over(integral(tm.substituted(gap, {name: ZERO})), integral(factor)))


def _factor_of(name: Term, part: Term) -> Term | None:
    """None unless the part is linear in the letter."""
    holders = [_factor_of(name, arg) for arg in part.args if name in arg.atoms]
    found = [factor for factor in holders if factor is not None]
    if part is name or not found or len(found) < len(holders):
        return ONE if part is name else None
    if part.op == "mul" and len(found) == 1:
        return mul(*found, *(arg for arg in part.args if name not in arg.atoms))
    return tm.add(*found) if part.op == "add" else None


def _measure(wave: Term, sums: list[Term]) -> tuple[Term, Term, Term, Term] | None:
    """The weight, the variable and the limits under which the terms are orthogonal."""
    (variable,) = wave.atoms & SPATIAL
    if wave.data == "legendre":
        if variable in POLAR and wave.args[2] is tm.call("cos", variable):
            return tm.call("sin", variable), variable, ZERO, tm.PI
        return (ONE, variable, tm.MINUS_ONE, ONE) if wave.args[2] is variable else None
    terms = [(p, s.args[1]) for s in sums for p in s.parts("call") if p.data in ("sin", "cos")]
    own = [(part, index) for part, index in terms if {variable, index} <= part.atoms]
    if not own or own[0][0].args[0].op != "mul":
        return None
    rate = tm.substituted(own[0][0].args[0], {variable: ONE, own[0][1]: ONE})
    kinds = tm.number(len({part.data for part, _ in own}))  # Sines alone span half a period.
    return ONE, variable, ZERO, tm.over(mul(kinds, tm.PI), rate)
