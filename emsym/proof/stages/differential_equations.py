"""A differential equation: its characteristic roots, its general solution, and its constants."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

import sympy as sp

from emsym.algebra import Partial, Relation, ValueAt
from emsym.algebra.fundamental_systems import Basis, Homogeneous
from emsym.algebra.identities import worked_out
from emsym.algebra.logarithms import with_ratios_in_logarithms
from emsym.algebra.odes import GROWTH_DIGITS, is_bounded
from emsym.algebra.roots import either_root
from emsym.algebra.separation import Separated
from emsym.algebra.substitution import substituted
from emsym.algebra.tidying import tidied
from emsym.algebra.units import DIMENSIONLESS
from emsym.algebra.vectors import OrderedSum, unordered
from emsym.proof.results import Evidence
from emsym.proof.stages.sheet import Sheet, unit_of

_KIND = "differential equation"
_NAMED = {
    "Bessel": "This is Bessel's equation, whose solutions are known.",
    "Legendre": "This is Legendre's equation, whose solutions are known.",
}


@dataclass(frozen=True)
class Posed:
    """An equation with its conditions, and the solutions that the move found for it."""

    equation: Relation
    conditions: Sequence[Relation]
    function: sp.Symbol
    operator: Homogeneous
    source: sp.Expr
    basis: Basis
    particular: sp.Expr
    finite_at: Sequence[sp.Expr]


def solution(problem: Posed, sheet: Sheet) -> None:
    """From the equation to its one solution, or to its modes."""
    _standard_form(problem, sheet)
    _characteristic_roots(problem.operator, sheet)
    if not (problem.conditions or problem.finite_at):
        return
    y, x = problem.function, problem.operator.x
    particular, *functions = _with_units(problem, problem.particular, *problem.basis.functions)
    letters = (f"C_{{{n}}} K_{{{n}}}" if functions[1:] else "C K" for n in count(1))
    constants = [
        sheet.letter(choices, y / f) for choices, f in zip(letters, functions, strict=False)
    ]
    terms = [particular, *(c * f for c, f in zip(constants, functions, strict=True))]
    general = sp.Add(*terms)
    unit_of(general)
    line = Relation(y, problem.equation.op, OrderedSum(*terms))
    links = [sheet.require(problem.operator.applied_to(general), problem.source, line)]
    why = _NAMED.get(problem.basis.form, "Write the general solution.")
    if problem.operator.p[0] == 0 and len(functions) == 2:
        why, slope = "Integrate once, and then again.", tidied(general.diff(x))
        links.insert(
            0, sheet.require(Partial(general, x), slope, Relation(Partial(y, x), line.op, slope))
        )
    elif problem.operator.p == (0,):
        why = "Integrate, with a constant."
    elif particular != 0:
        why = "Add a particular solution, {particular}, to that of the equation with no source."
    sheet.write(_KIND, why, *links, particular=tidied(particular))
    for constant, f in zip(list(constants), functions, strict=True):
        if _drop_if_infinite(problem, constant, f, sheet):
            constants.remove(constant)
            general = general.xreplace({constant: sp.S.Zero})
    if problem.conditions and constants:
        _fit(problem, general, constants, sheet)


def _with_units(problem: Posed, *solutions: sp.Expr) -> list[sp.Expr]:
    """Write ln x as ln(x/a), for a place a of a condition. The constants take up the change."""
    x = problem.operator.x
    places = [n.args[2] for line in problem.conditions for n in line.residual.atoms(ValueAt)]
    place = next((p for p in reversed(places) if p.is_positive and p.is_finite), None)
    rule = (
        {sp.log(x): sp.log(x / place)} if place is not None and unit_of(x) != DIMENSIONLESS else {}
    )
    return [y.xreplace(rule) for y in solutions]


def _standard_form(problem: Posed, sheet: Sheet) -> None:
    operator, derivatives = problem.operator, [problem.function]
    for _ in operator.p:
        derivatives.append(Partial(derivatives[-1], operator.x))
    terms = [c * d for c, d in zip((*operator.p, 1), derivatives, strict=True)]
    residual, name = worked_out(problem.equation.residual), sp.Dummy()
    lead = tidied(residual.xreplace({derivatives[-1]: name}).diff(name))
    if lead not in (1, -1) or residual != problem.equation.residual:
        line = Relation(OrderedSum(*terms[::-1]), problem.equation.op, problem.source)
        sheet.require(lead * (sp.Add(*terms) - problem.source), problem.equation.residual, line)
        sheet.write(_KIND, "Write it in the standard form.", line)


def _characteristic_roots(operator: Homogeneous, sheet: Sheet) -> None:
    """An exponential solves an equation with constant factors, and a power one of Euler's."""
    x = operator.x
    if operator.p[0] == 0 or len(operator.p) > 2:
        return
    if any(factor.has(x) for factor in operator.p):
        s = sheet.letter("s p", positive=True)
        trial, weight = (x / operator.scale) ** s, x ** len(operator.p)
    else:
        s = sheet.letter(r"s p \lambda", 1 / x)
        trial, weight = sp.exp(s * x), sp.S.One
    applied = weight * operator.applied_to(trial)
    if (polynomial := sp.expand(sp.powsimp(sp.expand(applied / trial)))).has(x):
        return
    factors = list(map(tidied, sp.Poly(polynomial, s).all_coeffs()))
    terms = [c * s ** (len(factors) - n) for n, c in enumerate(factors, 1)]
    links = [sheet.require(applied, sp.Add(*terms) * trial, Relation(OrderedSum(*terms), "=", 0))]
    roots = _roots(factors[1:], operator)
    for index, root in enumerate(dict.fromkeys(roots), 1):
        name = s.like(f"{s.name}{index}", f"{s.latex}_{{{index}}}") if len(set(roots)) > 1 else s
        product = sp.Mul(*(s - other for other in roots))
        links.append(sheet.require(product, polynomial, Relation(name, "=", root)))
    why = "Try {trial}, which gives the characteristic equation."
    if len(set(roots)) < len(roots):
        why += " Its root is double, so the second solution has a further factor."
    elif len(roots) == 2 and roots[0].has(sp.I) and weight == 1:
        why += " The two exponentials combine into a cosine and a sine."
    sheet.write("characteristic equation", why, *links, trial=trial)


def _roots(factors: list[sp.Expr], operator: Homogeneous) -> list[sp.Expr]:
    if len(factors) == 1:
        return [-factors[0]]
    middle = -factors[0] / 2
    square = tidied(factors[1] - middle**2)
    if square == 0:
        return [middle] * 2
    spread = sp.I * either_root(square) if operator.oscillates(square) else either_root(-square)
    return [middle + spread, middle - spread]


def _drop_if_infinite(problem: Posed, constant: sp.Symbol, f: sp.Expr, sheet: Sheet) -> bool:
    x = problem.operator.x
    for point in problem.finite_at:
        finite, is_exact = is_bounded(f, x, point, problem.operator.conditions)
        if not finite:
            evidence = Evidence() if is_exact else Evidence("numeric", digits=GROWTH_DIGITS)
            line = sheet.accept(Relation(constant, "=", 0), evidence)
            why = "As {place}, {f} grows without bound, so it is left out."
            sheet.write(_KIND, why, line, f=f, place=Relation(x, "→", point))
            return True
    return False


def _fit(problem: Posed, general: sp.Expr, constants: list[sp.Symbol], sheet: Sheet) -> None:
    """Put the general solution into each condition, and solve for the constants."""
    links = []
    for condition in problem.conditions:
        raw = condition.map(lambda side: substituted(side, {problem.function: general}))
        line = raw.map(lambda side: _collected(worked_out(side), constants))
        unit_of(line.lhs)
        sheet.require(line.lhs, raw.lhs, line)
        links.append(sheet.require(line.rhs, raw.rhs, line))
    why = f"Put it into the condition{'s' * (len(links) > 1)}."
    sheet.write("conditions", why, *links)
    if len(links) != len(constants):
        return
    residuals = sp.Matrix([line.map(unordered).residual for line in links])
    slopes = residuals.jacobian(constants)
    determinant = tidied(slopes.det(method="laplace"))
    if len(sheet.outcome) == 2:
        if sheet.outcome[0].lhs.is_Symbol and links[1:]:
            line = sheet.require(determinant, slopes.det(), Relation(determinant, "=", 0))
            eigenvalue = sheet.outcome[0]
            sheet.require(determinant.xreplace({eigenvalue.lhs: eigenvalue.rhs}), sp.S.Zero, line)
            why = "For a solution other than zero, the determinant of these must vanish."
            sheet.write("conditions", why, line)
        return
    rest = residuals.xreplace(dict.fromkeys(constants, sp.S.Zero))
    values = dict(zip(constants, map(_short, -slopes.adjugate() * rest / determinant), strict=True))
    found = [Relation(constant, "=", value) for constant, value in values.items()]
    for line in found:
        sheet.require(general.xreplace(values), sheet.outcome[0].rhs, line)
    if not set(found) <= set(links):
        # One constant follows at a glance, so it joins its condition.
        sheet.write("conditions", "Solve for the constants." if found[1:] else why, *found)


def _collected(side: sp.Expr, constants: list[sp.Symbol]) -> sp.Expr:
    rest = side.xreplace(dict.fromkeys(constants, sp.S.Zero))
    return OrderedSum(_short(rest), *(_short(side.diff(c)) * c for c in constants))


def _short(expr: sp.Expr) -> sp.Expr:
    return with_ratios_in_logarithms(tidied(expr))


def separation(equation: Relation, factor: sp.Symbol, parts: Separated, sheet: Sheet) -> None:
    own = sp.Add(*(term / factor for term in sp.Add.make_args(parts.own)))
    line, divisor = Relation(own, equation.op, -parts.rest), parts.multiplier * factor
    sheet.require(divisor * line.residual, equation.residual, line)
    why = (
        "Divide by {divisor}. The left side varies with {x} alone, and the right side does not "
        "vary with it, so both are one constant."
    )
    sheet.write("separation", why, line, divisor=divisor, x=factor.depends[0])
