"""Replace parts of an expression without capturing a variable that is bound or differentiated."""

from __future__ import annotations

from collections.abc import Mapping

import sympy as sp

from emsym.algebra.components import UnsupportedError
from emsym.algebra.coordinates import COORDINATES
from emsym.algebra.identities import worked_out
from emsym.algebra.regions import REGIONS
from emsym.algebra.vectors import NABLA, Partial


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
        return expr.func(body, *limits) if body != 0 else body
    if isinstance(expr, Partial) and expr.args[1] in rules:
        raise UnsupportedError(f"take the derivative before giving {expr.args[1]} a value")
    if isinstance(expr, (*NABLA, *REGIONS)) and any(old in COORDINATES for old in rules):
        raise UnsupportedError(f"work out the {type(expr).__name__} before fixing a coordinate")
    operands = [substituted(arg, rules) for arg in expr.args]
    return expr if operands == list(expr.args) else expr.func(*operands)


def rewritten(expr: sp.Expr, old: sp.Expr, new: sp.Expr) -> sp.Expr:
    """Replace `old`, which may also be a product, a power or a sum that `expr` holds in part."""
    expr = substituted(expr, {old: new})
    if old.is_Symbol or new.has(old):
        return expr
    scale, core = worked_out(old).as_coeff_Mul()
    if core.is_Mul or core.is_Pow or core.is_Add:
        return expr.subs(core, new / scale)
    return substituted(expr, {core: new / scale}) if core.args else expr
