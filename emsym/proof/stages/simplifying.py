"""A line as it stands once the rules are in, where much cancels before the step is done."""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

import sympy as sp

from emsym.algebra import Relation
from emsym.algebra.coordinates import is_function
from emsym.algebra.identities import worked_out
from emsym.algebra.matrices import MatrixNode
from emsym.algebra.regions import REGIONS
from emsym.algebra.tidying import multiplied_out, real_and_imaginary_parts, size, tidied
from emsym.algebra.vectors import Operation, is_vector
from emsym.latex.printer import to_latex
from emsym.proof.stages.operators import operations
from emsym.proof.stages.rules import Rules
from emsym.proof.stages.sheet import Sheet

#: In the units of `size`: how much must vanish from a line for a reader to want to see it go,
LEAP = 7
#: and about two printed lines, beyond which working is no help.
LONGEST = 75


def substitution(start: Relation, rules: Sequence[Relation], raw: Relation, sheet: Sheet) -> None:
    """`raw` is `start` with the rules put in, before it was worked out."""
    values = operations([start.lhs, start.rhs], Rules(rules), sheet)
    (outcome,) = sheet.outcome
    if raw.residual.has(MatrixNode):
        return
    left, right = (
        _if_far(worked_out(side.xreplace(values)), end)
        for side, end in ((raw.lhs, outcome.lhs), (raw.rhs, outcome.rhs))
    )
    line = Relation(outcome.lhs if start.lhs == outcome.lhs else left, outcome.op, right)
    if (
        line == outcome
        or size(line.lhs) + size(right) > LONGEST
        or to_latex(line) == to_latex(outcome)
    ):
        return
    if (line.lhs, right) != (start.lhs, start.rhs) or not rules:
        sheet.write("algebra", "Put these in." * bool(values), _checked(line, outcome, sheet))
    if line.lhs == outcome.lhs and (found := _halfway(right, outcome.rhs)):
        why, factor, form = found
        line = Relation(outcome.lhs, outcome.op, form)
        sheet.write("algebra", why, _checked(line, outcome, sheet), factor=factor)


def _if_far(raw: sp.Expr, end: sp.Expr) -> sp.Expr:
    """`raw` if much of it cancels. To take out a common factor is no leap."""
    if size(raw) - size(end) < LEAP:
        return end
    if size(raw) > LONGEST:
        return raw
    terms = sp.Add.make_args(multiplied_out(raw))
    only_factored = _count(raw) == len(terms) and sp.Add(*terms) == multiplied_out(end)
    return end if only_factored else raw


def _count(expr: sp.Expr) -> int:
    """The number of terms that multiplying out gives, before any are collected."""
    if expr.is_Pow and expr.base.is_Add and expr.exp.is_Integer and expr.exp > 0:
        return int(_count(expr.base) ** expr.exp)
    counts = map(_count, expr.args)
    return sum(counts) if expr.is_Add else prod(counts) if expr.is_Mul else 1


def _checked(line: Relation, outcome: Relation, sheet: Sheet) -> Relation:
    sheet.require(line.lhs, outcome.lhs, line)
    return sheet.require(line.rhs, outcome.rhs, line)


def _halfway(raw: sp.Expr, end: sp.Expr) -> tuple[str, sp.Expr, sp.Expr] | None:
    """The first thing that one would do to `raw` by hand, if `end` is still some way off."""
    if is_vector(raw) or raw.has(sp.Integral, *REGIONS):
        return None
    sums = [f for f in sp.Mul.make_args(raw) if f.as_base_exp()[0].is_Add]
    below = [f.base for f in sums if f.is_Pow and f.exp == -1 and _divisor(f.base) != 1]
    factor = sp.S.One
    if len(below) == 1:
        factor, why = _divisor(below[0]), "Multiply above and below by {factor}."
        above = [f for f in sums if f.is_Add][:1]
        rest = raw * below[0] / sp.Mul(*above)
        top = _times(above[0], factor) if above else factor
        form = rest * top / _times(below[0], factor)
    elif len(sums) == 1 and sums[0].is_Add and _divisor(sums[0]).has(sp.Add):
        factor, why = _divisor(sums[0]), "Put it over one denominator."
        form = raw / sums[0] * _times(sums[0], factor) / factor
    else:
        rest = raw / sp.Mul(*(above := [f for f in sums if not f.is_Pow or f.exp == 2]))
        form, why = rest * multiplied_out(sp.Mul(*above)), "Multiply out."
    is_between = size(end) + 3 < size(form) < min(size(raw) + LEAP, LONGEST)
    return (why, factor, form) if is_between and form != raw else None


def _divisor(total: sp.Expr) -> sp.Expr:
    """The least common denominator of the terms of a sum."""
    powers: dict[sp.Expr, sp.Expr] = {}
    for factor in (f for term in total.args for f in sp.Mul.make_args(term)):
        if factor.is_Pow and factor.exp.is_Rational and factor.exp < 0:
            powers[factor.base] = max(powers.get(factor.base, sp.S.Zero), -factor.exp)
    return sp.Mul(*(base**power for base, power in powers.items()))


def _times(total: sp.Expr, factor: sp.Expr) -> sp.Expr:
    return sp.Add(*(term * factor for term in total.args))


def both_sides_of(law: Relation, solution: Sequence[Relation], sheet: Sheet) -> None:
    """A solution is put into a law, and the two sides come to the same."""
    rules = Rules([line for line in solution if line.lhs.is_Symbol])
    operations([law.lhs, law.rhs], rules, sheet)
    left, right = (tidied(rules.value(side)) for side in (law.lhs, law.rhs))
    if left != right or size(left) > LONGEST or law.lhs.is_Symbol:
        return
    links: list[Relation] = []
    for side in (side for side in (law.lhs, law.rhs) if not side.is_Atom):
        filled = rules.put_in(side)
        shown = [filled] if filled == worked_out(filled) and size(filled) <= LONGEST else []
        links += sheet.chain(side, *shown, left, meaning=rules.put_in, sign=rules.sign)
    if len(links) > 1:
        sheet.write("check", "The two sides come to the same.", *links)


def comparison(forms: Sequence[sp.Expr], facts: Sequence[Relation], sheet: Sheet) -> None:
    """Work out the operations in which two equal forms differ."""
    first, second = (form.atoms(Operation) for form in forms)
    operations(
        list(first ^ second), Rules([line for line in facts if is_function(line.lhs)]), sheet
    )


def real_denominator(equation: Relation, sheet: Sheet) -> None:
    """What comes before the real and the imaginary part of a quotient."""
    left, right = equation.lhs, equation.rhs
    below = [p.base for p in right.atoms(sp.Pow) if p.exp == -1 and p.base.is_Add and p.has(sp.I)]
    if len(below) != 1 or not all(symbol.is_real for symbol in below[0].free_symbols):
        return
    real, imaginary = map(tidied, real_and_imaginary_parts(below[0]))
    factor = real - sp.I * imaginary
    form = right.xreplace({1 / below[0]: factor / (real**2 + imaginary**2)})
    if form.has(below[0]):
        return
    line = sheet.require(form, right, Relation(left, equation.op, form))
    sheet.write("algebra", "Multiply above and below by {factor}.", line, factor=factor)
