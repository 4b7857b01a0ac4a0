"""Algebraic equations: collecting the terms in one unknown, and elimination in a system."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from emsym.algebra import Relation
from emsym.algebra.coordinates import BASIS
from emsym.algebra.identities import worked_out
from emsym.algebra.quantity import common_factor
from emsym.algebra.tidying import multiplied_out, size, tidied
from emsym.algebra.vectors import OrderedSum, is_vector, unordered, vector_terms
from emsym.proof.stages.sheet import Sheet
from emsym.proof.stages.simplifying import LEAP, LONGEST

#: A linear equation: the factor of each unknown, and under the key 1 the right side.
Row = dict[sp.Expr, sp.Expr]
_KNOWN = sp.S.One


def collecting(equation: Relation, unknown: sp.Expr, sheet: Sheet) -> None:
    """An unknown that stands in several places, in an equation of the first or second degree."""
    residual, name = worked_out(equation.residual), sp.Dummy()
    if is_vector(unknown) or not unknown.is_Symbol or residual.count(unknown) < 2:
        return
    if is_component := is_vector(residual):
        axes = sorted(vector_terms(residual).items(), key=lambda item: (size(item[1]), str(item)))
        if not set(dict(axes)) <= BASIS:
            return
        residual = next(part for _, part in axes if part.has(unknown))
    above, below = sp.together(residual.xreplace({unknown: name})).as_numer_denom()
    shared, above = common_factor(above).as_independent(name, as_Add=False)
    polynomial = above.as_poly(name)
    if polynomial is None or polynomial.degree() not in (1, 2):
        return
    factors = list(map(tidied, polynomial.all_coeffs()))
    sign = -1 if factors[0].could_extract_minus_sign() else 1
    *leading, rest = (sign * factor for factor in factors)
    terms = [c * unknown ** (len(leading) - n) for n, c in enumerate(leading)]
    is_quadratic = len(leading) == 2 and leading[1] != 0 and rest != 0
    line = (
        Relation(OrderedSum(*terms, rest), equation.op, 0)
        if is_quadratic
        else Relation(sp.Add(*terms), equation.op, tidied(-rest))
    )
    is_plain = not is_quadratic and (rest == 0 or not leading[0].has(sp.Add))
    gap = sp.Add(*terms, rest)
    if is_plain or line == equation or not LEAP < size(gap) <= LONGEST:
        return
    sheet.require(
        unordered(line.lhs) - line.rhs,
        sign * below.xreplace({name: unknown}) * residual / shared,
        line,
    )
    why = "Clear the fractions, and collect" if below != 1 else "Collect"
    why = "Take one component. " * is_component + why
    why += " the terms in {unknown}." + " This is a quadratic equation." * is_quadratic
    sheet.write("collecting", why, line, unknown=unknown)


def elimination(equations: Sequence[Relation], unknowns: Sequence[sp.Expr], sheet: Sheet) -> None:
    """Remove one unknown at a time from a linear system, as one does by hand."""
    rows = _rows([entry for equation in equations for entry in equation.entries()], unknowns)
    solution = {line.lhs: line.rhs for line in sheet.outcome}
    if rows is None or sum(map(size, solution.values())) < 1.5 * LEAP:
        return
    sign = sheet.outcome[0].op

    def implied(lhs: sp.Expr, rhs: sp.Expr) -> Relation:
        # The system has one solution, so an equation follows from it if it holds there.
        return sheet.require(
            lhs.xreplace(solution), rhs.xreplace(solution), Relation(lhs, sign, rhs)
        )

    while pivots := [(r, u) for r in rows for u in _unknowns(r) if _is_shared(u, r, rows)]:
        pivot, unknown = min(pivots, key=lambda pair: _effort(pair[0], pair[1], rows, unknowns))
        value = {key: tidied(c / pivot[unknown]) for key, c in pivot.items() if key != unknown}
        found = value.get(_KNOWN, 0) - _left(value)
        links = [implied(unknown, min(found, common_factor(found), key=size))]
        rows.remove(pivot)
        for index, row in enumerate(rows):
            if unknown in row:
                rows[index] = new = _without(unknown, row, value)
                if _unknowns(new):
                    links.append(implied(_left(new), new.get(_KNOWN, sp.S.Zero)))
        if max(size(link.residual) for link in links) > LONGEST:
            return
        others = "another" if len(links) == 2 else "the others"
        why = f"Solve one equation for {{unknown}}, and put that into {others}."
        if not any(_is_shared(u, row, rows) for row in rows for u in _unknowns(row)):
            why += " That leaves one unknown, from which the rest follow."
        sheet.write("elimination", why, *links, unknown=unknown)


def _rows(equations: Sequence[Relation], unknowns: Sequence[sp.Expr]) -> list[Row] | None:
    names = {unknown: sp.Dummy() for unknown in unknowns}
    if any(map(is_vector, unknowns)):
        return None
    rows = []
    for equation in equations:
        residual = worked_out(equation.residual)
        for part in vector_terms(residual).values() if is_vector(residual) else [residual]:
            part = part.xreplace(names)
            row = {unknown: tidied(part.diff(name)) for unknown, name in names.items()}
            if any(factor.has(*names.values()) for factor in row.values()):
                return None
            row[_KNOWN] = tidied(-part.xreplace(dict.fromkeys(names.values(), sp.S.Zero)))
            rows.append({key: factor for key, factor in row.items() if factor != 0})
    rows = [row for row in rows if _unknowns(row)]
    return rows if len(rows) == len(unknowns) else None


def _unknowns(row: Row) -> list[sp.Expr]:
    return [key for key in row if key != _KNOWN]


def _left(row: Row) -> sp.Expr:
    return sp.Add(*(row[unknown] * unknown for unknown in _unknowns(row)))


def _is_shared(unknown: sp.Expr, row: Row, rows: list[Row]) -> bool:
    return any(unknown in other for other in rows if other is not row)


def _effort(
    row: Row, unknown: sp.Expr, rows: list[Row], order: Sequence[sp.Expr]
) -> tuple[float, ...]:
    """Short equations and plain factors first, and the first unknown is the last to go."""
    spread = (len(_unknowns(row)) - 1) * (sum(unknown in other for other in rows) - 1)
    return (
        spread,
        size(abs(row[unknown]) if row[unknown].is_Number else row[unknown]),
        -order.index(unknown),
    )


def _without(unknown: sp.Expr, row: Row, value: Row) -> Row:
    """Put in the value of an unknown, and clear the fractions."""
    keys = dict.fromkeys(key for key in (*row, *value) if key != unknown)
    new = {key: tidied(row.get(key, 0) - row[unknown] * value.get(key, 0)) for key in keys}
    new = {key: factor for key, factor in new.items() if factor != 0}
    divisors = [
        sp.together(c.replace(sp.exp, lambda _: sp.S.One)).as_numer_denom()[1] for c in new.values()
    ]
    below = sp.lcm_list([d for d in divisors if d.is_polynomial()])
    cleared = {key: tidied(multiplied_out(factor * below)) for key, factor in new.items()}
    row = min(new, cleared, key=lambda row: sum(map(size, row.values())))
    is_negative = bool(_unknowns(row)) and row[_unknowns(row)[0]].could_extract_minus_sign()
    return {key: -factor for key, factor in row.items()} if is_negative else row
