"""Replace parts of an expression without capturing a variable that is bound or differentiated."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from functools import reduce
from itertools import combinations

import sympy as sp

from emsym.algebra.components import UnsupportedError
from emsym.algebra.coordinates import COORDINATES, varies_with
from emsym.algebra.identities import commute, worked_out
from emsym.algebra.matrices import Matrix, entry_pairs
from emsym.algebra.regions import REGIONS
from emsym.algebra.vectors import NABLA, Partial, ValueAt


def substituted(expr: sp.Expr, rules: Mapping[sp.Expr, sp.Expr]) -> sp.Expr:
    """Apply all the rules at once. Only whole subexpressions match."""
    if expr in rules:
        return rules[expr]
    if not expr.args:
        return expr
    if isinstance(expr, sp.Integral | sp.Sum):
        bound = set(expr.variables)
        inner = {old: new for old, new in rules.items() if old not in bound}
        limits = [(v, *(substituted(end, rules) for end in ends)) for v, *ends in expr.limits]
        body = substituted(expr.function, inner)
        if body.has(sp.Piecewise):
            # SymPy lifts the cases to the top, even out of a value at another point.
            body = body.xreplace({node: worked_out(node) for node in body.atoms(ValueAt)})
        return expr.func(body, *limits) if body != 0 else body
    if isinstance(expr, ValueAt):
        operand, variable, value = expr.args
        inner = {old: new for old, new in rules.items() if old != variable}
        if any(operand.has(old) and _captures(old, new, variable) for old, new in inner.items()):
            raise UnsupportedError(f"{variable} has another meaning inside {expr}")
        return ValueAt(substituted(operand, inner), variable, substituted(value, rules))
    if isinstance(expr, Partial) and expr.args[1] in rules:
        raise UnsupportedError(f"take the derivative before giving {expr.args[1]} a value")
    if isinstance(expr, (*NABLA, *REGIONS)) and any(old in COORDINATES for old in rules):
        raise UnsupportedError(f"work out the {type(expr).__name__} before fixing a coordinate")
    operands = [substituted(arg, rules) for arg in expr.args]
    return expr if operands == list(expr.args) else expr.func(*operands)


def _captures(old: sp.Expr, new: sp.Expr, variable: sp.Symbol) -> bool:
    return old.is_Symbol and varies_with(new, variable) and not varies_with(old, variable)


def exposing(expr: sp.Expr, wanted: sp.Expr) -> sp.Expr:
    """Write each mixed derivative as a derivative of `wanted`, if it is one in some order."""
    if not isinstance(wanted, Partial):
        return expr
    return expr.replace(lambda e: isinstance(e, Partial), lambda e: _reordered(e, wanted))


def _reordered(derivative: Partial, wanted: Partial) -> sp.Expr:
    (function, variables), (other, inner) = _unrolled(derivative), _unrolled(wanted)
    rest = Counter(variables) - Counter(inner)
    if function != other or not Counter(inner) <= Counter(variables) or derivative.has(wanted):
        return derivative
    if not all(commute(a, b) for a, b in combinations(set(variables), 2)):
        return derivative
    return reduce(Partial, rest.elements(), wanted)


def _unrolled(expr: sp.Expr) -> tuple[sp.Expr, list[sp.Symbol]]:
    variables = []
    while isinstance(expr, Partial):
        variables.append(expr.args[1])
        expr = expr.args[0]
    return expr, variables[::-1]


def rewritten(expr: sp.Expr, old: sp.Expr, new: sp.Expr) -> sp.Expr:
    """Replace `old`, which may also be a product, a power or a sum that `expr` holds in part."""
    expr = substituted(expr, {old: new})
    if isinstance(old, Matrix):
        return substituted(
            expr, {a: b for a, b in entry_pairs(old, new) if not (a.is_number or new.has(a))}
        )
    if old.is_Symbol or new.has(old):
        return expr
    scale, core = worked_out(old).as_coeff_Mul()
    if core.is_Mul or core.is_Pow or core.is_Add:
        return expr.subs(core, new / scale)
    return substituted(expr, {core: new / scale}) if core.args else expr
