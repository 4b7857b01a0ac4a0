"""Solve equations for quantities, or for whole expressions such as ∇ × H."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice

import sympy as sp

from emsym.algebra.components import UnsupportedError
from emsym.algebra.constraints import pose, range_of
from emsym.algebra.identities import worked_out
from emsym.algebra.numeric import Evaluator
from emsym.algebra.relation import Relation
from emsym.algebra.roots import known_sign, plain_roots, with_pythagoras
from emsym.algebra.sampling import meets, points
from emsym.algebra.tidying import tidied
from emsym.algebra.vectors import Operation, is_vector, vector_terms

_LARGEST_NONLINEAR = 80
_OPAQUE = (Operation, sp.Function, sp.Integral, sp.Sum)


def solution(
    equations: Sequence[Relation], unknowns: Sequence[sp.Expr], assuming: Sequence[Relation]
) -> list[sp.Expr]:
    """The one solution that lies within the ranges of the unknowns."""
    names = {unknown: sp.Symbol(f"_unknown{index}") for index, unknown in enumerate(unknowns)}
    residuals = []
    for equation in equations:
        residual = worked_out(equation.residual)
        separate = is_vector(residual) and not any(map(is_vector, unknowns))
        residuals += list(vector_terms(residual).values()) if separate else [residual]
    hidden: dict[sp.Expr, sp.Symbol] = {}
    residuals = [_hide(_name_unknowns(residual, names), names, hidden) for residual in residuals]
    wanted = list(names.values())
    try:
        candidates = [dict(zip(wanted, row, strict=True)) for row in sp.linsolve(residuals, wanted)]
    except ValueError:  # not linear
        candidates = _nonlinear(residuals, wanted)
    shown = {name: node for node, name in hidden.items()}
    rows = [
        [row[name].xreplace(shown) for name in wanted]
        for row in candidates
        if set(row) == set(wanted) and not any(value.has(*wanted) for value in row.values())
    ]
    listed = ", ".join(map(str, unknowns))
    if len(rows) > 1:
        rows = [row for row in rows if _in_range(unknowns, row, assuming)]
    if len(rows) != 1:
        count = "no solution" if not rows else f"{len(rows)} solutions"
        raise UnsupportedError(f"the equations give {count} for {listed}, where one is needed")
    return [plain_roots(value) for value in rows[0]]


def _nonlinear(residuals: list[sp.Expr], wanted: list[sp.Symbol]) -> list[dict[sp.Expr, sp.Expr]]:
    """Quadratics by their formula. SymPy's `solve` can hang, so it gets only small equations."""
    polynomial = sp.together(residuals[0]).as_numer_denom()[0].as_poly(wanted[0])
    if len(residuals) == len(wanted) == 1 and polynomial is not None:
        (step,), polynomial = polynomial.deflate()
        if polynomial.degree() == 2 and step <= 2:
            a, b, c = polynomial.all_coeffs()
            spread = plain_roots(sp.sqrt(sp.expand(b**2 - 4 * a * c)))
            roots = {tidied((sign * spread - b) / (2 * a)) for sign in (1, -1)}
            if step == 2:
                roots = {sign * sp.sqrt(root) for root in roots for sign in (1, -1)}
            return [{wanted[0]: root} for root in roots]
    if sum(map(sp.count_ops, residuals)) > _LARGEST_NONLINEAR:
        raise UnsupportedError("the equations are too involved to solve; simplify them first")
    found: list[dict[sp.Expr, sp.Expr]] = sp.solve(
        residuals, wanted, dict=True, check=False, simplify=False
    )
    return found


def _name_unknowns(residual: sp.Expr, names: dict[sp.Expr, sp.Symbol]) -> sp.Expr:
    for unknown, name in names.items():
        if isinstance(unknown, sp.sin | sp.cos):
            residual = with_pythagoras(residual, type(unknown))
        canonical = worked_out(unknown)
        if canonical.could_extract_minus_sign():
            canonical, name = -canonical, -name
        if canonical.is_Mul or canonical.is_Pow or canonical.is_Add:
            residual = _by_pattern(residual, canonical, name)
        else:
            residual = residual.xreplace({canonical: name})
    return residual


def _by_pattern(residual: sp.Expr, pattern: sp.Expr, name: sp.Expr) -> sp.Expr:
    """For a ratio such as b/a, write b as a times the ratio."""
    above, below = sp.fraction(pattern)
    return residual.subs(pattern, name) if below == 1 else residual.subs(above, name * below)


def _hide(
    expr: sp.Expr, names: dict[sp.Expr, sp.Symbol], hidden: dict[sp.Expr, sp.Symbol]
) -> sp.Expr:
    if isinstance(expr, _OPAQUE) and not expr.has(*names.values()):
        return hidden.setdefault(expr, sp.Symbol(f"_known{len(hidden)}"))
    if isinstance(expr, Operation | sp.Integral | sp.Sum):
        raise UnsupportedError(f"an unknown stands inside {type(expr).__name__}")
    return expr.func(*(_hide(arg, names, hidden) for arg in expr.args)) if expr.args else expr


def _in_range(
    unknowns: Sequence[sp.Expr], values: Sequence[sp.Expr], assuming: Sequence[Relation]
) -> bool:
    """Whether the values are possible ones at some point that meets the assumptions."""
    demands = [c for u, value in zip(unknowns, values, strict=True) for c in _demands(u, value)]
    demands += [
        c.map(lambda e: e.xreplace(dict(zip(unknowns, values, strict=True)))) for c in assuming
    ]
    conditions = pose(sp.Add(*(abs(value) for value in values)), sp.S.Zero, demands, ()).conditions
    trials = islice(points([c.residual for c in conditions], (), 60), 60)
    return any(all(meets(Evaluator(point, 30), c) for c in conditions) for point in trials)


def _demands(unknown: sp.Expr, value: sp.Expr) -> list[Relation]:
    if sign := known_sign(unknown):
        return [Relation(sign * value, ">", 0), *range_of(unknown, value)]
    return range_of(unknown, value)
