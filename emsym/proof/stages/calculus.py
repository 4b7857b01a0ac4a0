"""Short pieces of working: a change of basis or of variables, a slope, a maximum."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import sympy as sp

from emsym.algebra import Determinant, Matrix, Partial, Relation
from emsym.algebra.components import in_frame
from emsym.algebra.coordinates import BASIS, FRAMES
from emsym.algebra.identities import worked_out
from emsym.algebra.tidying import size, tidied
from emsym.algebra.vectors import is_vector, vector_terms
from emsym.proof.stages.sheet import Sheet
from emsym.proof.stages.simplifying import LONGEST


def unit_vectors(vector: sp.Expr, frame_name: str, sheet: Sheet) -> None:
    """`frame_name` stands for the frame, which is known by its identity and cannot be pickled."""
    frame = next(frame for frame in FRAMES if frame.name == frame_name)
    used = vector_terms(vector) if is_vector(vector) else {}
    foreign = sorted(BASIS.intersection(used) - set(frame.basis), key=str)
    links = [sheet.require(unit, in_frame(unit, frame)) for unit in foreign]
    why = f"Write {'each' if len(links) > 1 else 'the'} unit vector in the {frame.name} basis."
    sheet.write("basis", why, *links)


def jacobian(rules: Mapping[sp.Expr, sp.Expr], new: Sequence[sp.Symbol], sheet: Sheet) -> None:
    """`rules` give the old variables through the `new` ones."""
    if len(new) == 1:
        ((old, value),) = rules.items()
        slope = tidied(value.diff(new[0]))
        line = sheet.require(
            Partial(value, new[0]), slope, Relation(Partial(value, new[0]), "=", slope)
        )
        sheet.write(
            "Jacobian",
            "The element of {old} is that of {new} times this slope.",
            line,
            old=old,
            new=new[0],
        )
        return
    values = sp.Matrix(list(rules.values()))
    if tidied(values.jacobian(list(new)).det()).could_extract_minus_sign():
        new = [new[1], new[0], *new[2:]]
    slopes = values.jacobian(list(new))
    written = Matrix([[Partial(value, v) for v in new] for value in values])
    links = sheet.chain(Determinant(Matrix(slopes.tolist())), tidied(slopes.det()))
    sheet.require(Determinant(written), links[0].rhs, links[0])
    why = (
        "The element is scaled by the Jacobian: the determinant of the slopes of the old variables."
    )
    sheet.write("Jacobian", why, *links)


def maximum(equation: Relation, variable: sp.Symbol, place: sp.Expr, sheet: Sheet) -> None:
    """Where the maximum lies. The move has compared it with a scan of the range."""
    derivative = Partial(equation.rhs, variable)
    slope = tidied(equation.rhs.diff(variable))
    if tidied(slope.xreplace({variable: place})) != 0 or size(slope) > LONGEST:
        return
    line = sheet.require(
        derivative, slope, Relation(Partial(equation.lhs, variable), equation.op, slope)
    )
    sheet.require(slope.xreplace({variable: place}), sp.S.Zero, line)
    why = "The slope vanishes at {place}, and no other value in the range is greater."
    sheet.write("maximum", why, line, place=Relation(variable, "=", place))


def characteristic_polynomial(matrix: Matrix, sheet: Sheet) -> None:
    shift = sheet.letter(r"\lambda s", sheet.outcome[0].lhs)
    shifted = Matrix((sp.Matrix(matrix.rows) - shift * sp.eye(len(matrix.rows))).tolist())
    expanded = sp.Poly(worked_out(Determinant(shifted)), shift)
    polynomial = sp.Add(*(tidied(c) * shift**n for (n,), c in expanded.terms()))
    why = "The eigenvalues are the values of {shift} at which this determinant is zero."
    sheet.write("eigenvalues", why, *sheet.chain(Determinant(shifted), polynomial), shift=shift)
