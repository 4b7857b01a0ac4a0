"""The series behind an approximation or a limit."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

import sympy as sp

from emsym.algebra import DecayingRoot, Relation
from emsym.algebra.asymptotics import Scaling, expansion, relative_order, remainder_order
from emsym.algebra.components import UnsupportedError
from emsym.algebra.identities import worked_out
from emsym.algebra.substitution import substituted
from emsym.algebra.tidying import multiplied_out, size, tidied
from emsym.algebra.vectors import Norm, Operation, OrderedSum, is_vector
from emsym.proof.results import Evidence, RejectedError
from emsym.proof.stages.sheet import Sheet
from emsym.proof.stages.simplifying import LONGEST

#: Terms may cancel, so a part may be needed to this many more orders than the whole.
_SPARE_ORDERS = 4
_MOST_PARTS = 10
_NO_SERIES = (sp.Abs, sp.conjugate, sp.re, sp.im, sp.sign, sp.Piecewise, DecayingRoot)


def approximation(exact: Relation, scaling: Scaling, order: int, sheet: Sheet) -> None:
    """Expand one part at a time, from the inside out, each as far as the whole needs it."""
    whole = current = _with_lengths_as_roots(exact.rhs, sheet)
    outcome, depths = sheet.outcome[0].rhs, []
    seen: set[sp.Expr] = set()
    u = sheet.letter("u w s", real=True)
    while len(seen) < _MOST_PARTS and (
        part := min(
            (p for p in _parts(current, scaling) if p not in seen), key=_is_algebraic, default=None
        )
    ):
        seen.add(part)
        if (found := _cut_short(part, current, whole, scaling, order, sheet)) is None:
            continue
        kept, depth = found
        current = current.xreplace({part: kept})
        if size(part) + size(kept) > LONGEST:
            raise UnsupportedError("the series is too long to be of help")
        if depth or not _is_algebraic(part):
            _write_series(part, kept, scaling, depth, u, sheet)
        else:
            total, _ = _binomial(part) or (part, None)
            # The sum itself is plainer, unless it is also needed to a higher order.
            shown = part if current.has(total) else total
            claim = _close(shown, expansion(shown, scaling, 0), scaling, 0, sheet)
            sheet.write("series", "Keep only the largest term of each sum.", claim)
        # A sum that was just written out is not to be cut short again.
        seen |= kept.atoms(sp.Add) if depth else set()
        depths.append(depth)
    if any(depths) and size(outcome) + 2 < size(current) <= LONGEST:
        line = _close(exact.rhs, current, scaling, order, sheet, Relation(exact.lhs, "≈", current))
        sheet.write("series", "Put that in.", line)


def _cut_short(
    part: sp.Expr, current: sp.Expr, whole: sp.Expr, scaling: Scaling, order: int, sheet: Sheet
) -> tuple[sp.Expr, int] | None:
    """The shortest series of a part that leaves `current` close to `whole`, and its order."""
    for depth in range(1 if part.is_Add else order + _SPARE_ORDERS + 1):
        kept = expansion(part, scaling, depth)
        after = current.xreplace({part: kept})
        if after.has(sp.zoo, sp.nan) or (part.is_Add and not _are_terms_of(kept, part)):
            continue
        error = remainder_order(whole, after, scaling, sheet.conditions)
        if error is None or error > order:
            return kept, depth
    return None


def _with_lengths_as_roots(expr: sp.Expr, sheet: Sheet) -> sp.Expr:
    """|a − b| is expanded as the root of its square."""
    roots = {n: sp.sqrt(worked_out(n**2)) for n in expr.atoms(Norm) if n.args[0].is_Add}
    links = [sheet.require(n, roots[n]) for n in sorted(roots, key=sp.default_sort_key)]
    sheet.write("series", "Write the length as the root of a dot product.", *links)
    return expr.xreplace(roots)


def _parts(expr: sp.Expr, scaling: Scaling) -> Iterator[sp.Expr]:
    """The functions, roots, reciprocals and bracketed sums that can be cut short."""
    if expr.is_Atom or not expr.has(*(symbol for symbol, _ in scaling.powers)):
        return
    if isinstance(expr, sp.Function) and not isinstance(expr, _NO_SERIES):
        if _offset(expr.args[-1], scaling) is not None:
            yield expr
    elif isinstance(expr, Operation | sp.Integral | sp.Sum | sp.Piecewise):
        return
    binomial = _binomial(expr)
    for operand in binomial[0].args if binomial else expr.args:
        yield from _parts(operand, scaling)
        is_bracket = operand.is_Add and (expr.is_Mul or expr.is_Pow) and not binomial
        if is_bracket and not is_vector(operand) and _has_small_terms(operand, scaling):
            yield operand
    if binomial and _has_small_terms(binomial[0], scaling):
        yield expr


def _offset(argument: sp.Expr, scaling: Scaling) -> sp.Expr | None:
    """The constant from which the argument of a function differs by little, if there is one."""
    steady, small = argument.as_independent(*(s for s, _ in scaling.powers), as_Add=True)
    return steady if small != 0 and _is_small(small, scaling) else None


def _is_algebraic(part: sp.Expr) -> bool:
    return bool(part.is_Add or _binomial(part))


def _are_terms_of(kept: sp.Expr, total: sp.Expr) -> bool:
    return set(sp.Add.make_args(kept)) <= set(total.args)


@lru_cache(maxsize=256)
def _has_small_terms(total: sp.Expr, scaling: Scaling) -> bool:
    return len({relative_order(term, sp.S.One, scaling) for term in total.args}) > 1


def _is_small(expr: sp.Expr, scaling: Scaling) -> bool:
    return not is_vector(expr) and (relative_order(expr, sp.S.One, scaling) or 0) > 0


def _binomial(node: sp.Expr) -> tuple[sp.Expr, sp.Expr] | None:
    """The sum and the exponent of a power that needs the binomial series."""
    base, power = node.as_base_exp() if node.is_Pow else (node, sp.S.One)
    if isinstance(base, DecayingRoot):
        base, power = base.args[0], power / 2
    is_endless = (
        not (power.is_integer and power.is_positive) and not power.free_symbols & base.free_symbols
    )
    return (base, power) if base.is_Add and is_endless else None


def _write_series(
    part: sp.Expr, kept: sp.Expr, scaling: Scaling, depth: int, u: sp.Symbol, sheet: Sheet
) -> None:
    claim, binomial = _close(part, kept, scaling, depth, sheet), _binomial(part)
    if binomial:
        total, power = binomial
        lead = expansion(total, scaling, 0)
        small = sp.Add(*(tidied(term / lead) for term in sp.Add.make_args(total - lead)))
        small = min(
            small,
            tidied(multiplied_out(total / lead) - 1),
            key=lambda e: (not _is_small(e, scaling), size(e)),
        )
        sheet.require(lead * (1 + small), total)
        general = (1 + u) ** power
    else:
        offset = _offset(part.args[-1], scaling)
        small, general = part.args[-1] - offset, part.func(*part.args[:-1], offset + u)
    own, terms = Scaling.of([u], [u]), int(depth / (relative_order(small, sp.S.One, scaling) or 1))
    powers = sp.Add.make_args(expansion(general, own, terms))
    rising = OrderedSum(*sorted(powers, key=lambda term: term.as_coeff_exponent(u)[1]))
    series = _close(general, sp.Add(*powers), own, terms, sheet, Relation(general, "≈", rising))
    why = f"Use the {'binomial ' * bool(binomial)}series"
    why += (
        "."
        if general.xreplace({u: small}) == part and small.is_Symbol
        else " {series}, with {small}."
    )
    sheet.write("series", why, claim, series=series, small=sheet.name(u, small))


def _close(
    exact: sp.Expr,
    kept: sp.Expr,
    scaling: Scaling,
    order: int,
    sheet: Sheet,
    claim: Relation | None = None,
) -> Relation:
    """Check that the relative error falls faster than `order`."""
    claim = claim or Relation(exact, "≈", kept)
    error = remainder_order(exact, kept, scaling, sheet.conditions)
    if error is not None and error <= order:
        raise RejectedError(f"its stage {claim} has a relative error of order {error}")
    return sheet.accept(claim, Evidence() if error is None else Evidence("asymptotic", error))


def approach(exact: Relation, variable: sp.Symbol, value: sp.Expr, sheet: Sheet) -> None:
    """A limit at zero or at infinity that putting in the value does not give."""
    plain = substituted(exact.rhs, {variable: value})
    if value in (0, sp.oo) and plain.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
        small = variable if value == 0 else 1 / variable
        approximation(exact, Scaling.of([small], [variable]), 0, sheet)
