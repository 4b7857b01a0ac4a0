"""An expression as a program for mpmath, node for node. It shares no rewrite with the fast one."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from emsym.algebra.functions import BesselZero, CompleteElliptic, DecayingRoot
from emsym.codegen.lowering import Constants, operation_name
from emsym.codegen.nodes import Choose, Inert, Quotient, Total
from emsym.formulas.runtime.builder import Builder, Value
from emsym.formulas.runtime.errors import UnsupportedError
from emsym.formulas.runtime.program import Program, Step


class _CarlsonD(Inert):
    """Carlson's symmetric integral of the second kind."""


_NUMBERS = {
    sp.pi: "pi",
    sp.I: "j",
    sp.E: "e",
    sp.EulerGamma: "euler",
    sp.oo: "inf",
    -sp.oo: "ninf",
    sp.nan: "nan",
}
_OPERATIONS = {
    sp.Add: "add",
    Total: "add",
    sp.Mul: "mul",
    sp.Pow: "pow",
    DecayingRoot: "decaying_root",
    BesselZero: "bessel_zero",
    Quotient: "quotient",
    _CarlsonD: "elliprd",
}


def reference_program(
    exprs: Sequence[sp.Expr], symbols: Sequence[sp.Symbol], constants: Constants
) -> Program:
    builder = Builder()
    known = {symbol: builder.input(n) for n, symbol in enumerate(symbols)}

    def step(operation: str, *operands: Value) -> Value:
        return builder.append(Step(operation, tuple(operand.index for operand in operands)))

    def visit(expr: sp.Expr) -> Value:
        if expr not in known:
            known[expr] = convert(expr)
        return known[expr]

    def convert(expr: sp.Expr) -> Value:
        if expr in constants:
            return visit(constants[expr])
        if expr.is_Rational or expr in _NUMBERS:
            return builder.append(Step("constant", literal=_NUMBERS.get(expr, str(expr))))
        if expr.is_Symbol:
            raise UnsupportedError(f"{expr} is not one of the arguments")
        if isinstance(expr, CompleteElliptic):
            kappa, a, b = expr.args
            square = kappa**2
            return visit((a * square * _CarlsonD(0, 1, square) + b * _CarlsonD(0, square, 1)) / 3)
        commutes = expr.is_Add or expr.is_Mul
        operands = list(
            map(visit, sorted(expr.args, key=sp.default_sort_key) if commutes else expr.args)
        )
        if isinstance(expr, Choose):
            return step("where", step("less", *operands[:2]), *operands[2:])
        return step(_OPERATIONS.get(expr.func) or operation_name(expr), *operands)

    return builder.finish([visit(expr) for expr in exprs])
