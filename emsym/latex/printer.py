"""Expressions to the LaTeX that a physicist would write."""

from __future__ import annotations

import re
from collections.abc import Mapping
from decimal import Decimal

import sympy as sp
from sympy.core.function import AppliedUndef

from emsym.algebra import coordinates as co
from emsym.algebra.functions import (
    BesselZero,
    CompleteElliptic,
    DecayingRoot,
    LegendreQ,
    Rect,
    Sinc,
)
from emsym.algebra.matrices import Determinant, Inverse, Matrix, MatrixNode, MatrixProduct
from emsym.algebra.quantity import Quantity, common_factor, variables_of
from emsym.algebra.regions import REGIONS, Circulation, Flux, OutwardFlux, VolumeIntegral
from emsym.algebra.relation import Op, Relation
from emsym.algebra.vectors import (
    Along,
    Between,
    Cross,
    Curl,
    Div,
    Dot,
    Grad,
    Laplacian,
    Norm,
    Partial,
    PotentialOf,
    ValueAt,
)
from emsym.algebra.written import UNITS
from emsym.latex import printer_order as order
from emsym.latex.printer_products import Factor, Root, layout

SIGNS = {
    Op.EQUAL: "=",
    Op.APPROX: r"\simeq",
    Op.TENDS_TO: r"\to",
    Op.PROPORTIONAL: r"\propto",
    Op.UNEQUAL: r"\neq",
    Op.LESS: "<",
    Op.GREATER: ">",
    Op.AT_MOST: r"\leq",
    Op.AT_LEAST: r"\geq",
    Op.MUCH_LESS: r"\ll",
    Op.MUCH_GREATER: r"\gg",
    Op.PARALLEL: r"\parallel",
    Op.NOT_PARALLEL: r"\nparallel",
    Op.PERPENDICULAR: r"\perp",
    Op.NOT_PERPENDICULAR: r"\not\perp",
}
_NAMED = {
    **{
        getattr(sp, n): rf"\{n}"
        for n in ("sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "arg")
    },
    **{getattr(sp, f"a{n}"): rf"\arc{n}" for n in ("sin", "cos", "tan")},
    **{getattr(sp, f"a{n}h"): rf"\operatorname{{ar{n}h}}" for n in ("sin", "cos", "tan")},
    sp.log: r"\ln",
    sp.elliptic_k: r"\operatorname{K}",
    sp.elliptic_e: r"\operatorname{E}",
    CompleteElliptic: r"\operatorname{cel}",
    sp.re: r"\operatorname{Re}",
    sp.im: r"\operatorname{Im}",
    sp.sign: r"\operatorname{sgn}",
    sp.Si: r"\operatorname{Si}",
    sp.Ci: r"\operatorname{Ci}",
    sp.atan2: r"\operatorname{atan2}",
    Rect: r"\operatorname{rect}",
    Sinc: r"\operatorname{sinc}",
}
#: Functions whose last argument is the variable, and whose others are a lower and an upper index.
_INDEXED = {
    sp.besselj: "J",
    sp.bessely: "Y",
    sp.besseli: "I",
    sp.besselk: "K",
    sp.legendre: "P",
    sp.assoc_legendre: "P",
    LegendreQ: "Q",
}
_BARE_ARGUMENT = (sp.sin, sp.cos, sp.tan, sp.cot, sp.sinh, sp.cosh, sp.tanh)
_CONSTANTS = {sp.pi: r"\pi", sp.E: "e", sp.oo: r"\infty", sp.EulerGamma: r"\gamma_{\mathrm{E}}"}
_NABLAS = {Grad: r"\nabla", Div: r"\nabla \cdot", Curl: r"\nabla \times", Laplacian: r"\nabla^{2}"}
_REGION_FORMS = {
    Circulation: r"\oint_{C} %s \cdot d\mathbf{l}",
    Flux: r"\iint_{S} %s \cdot \hat{\mathbf{n}} \, dS",
    OutwardFlux: r"\oint_{S} %s \cdot \hat{\mathbf{n}} \, dS",
    VolumeIntegral: r"\iiint_{V} %s \, dV",
}
_AXES = {unit: q for f in co.FRAMES for unit, q in zip(f.basis, f.coordinates, strict=True)}
_LONGEST_EXPONENT = 70


def to_latex(
    item: sp.Expr | Relation, *, letters: Mapping[sp.Expr, str] | None = None, minus_i: bool = False
) -> str:
    """LaTeX for an expression or a relation.

    `letters` overrides the letters of quantities. `minus_i` rewrites a formula made for
    exp(+jωt) in the convention exp(−iωt).
    """
    printer = Printer(letters, minus_i)
    return printer.relation(item) if isinstance(item, Relation) else printer(item)


def bracketed(latex: str) -> str:
    if r"\left[" in latex:
        return rf"\left\{{{latex}\right\}}"
    depth = r"\left(" in latex and not latex.startswith(r"\left(\nabla")
    return rf"\left[{latex}\right]" if depth else rf"\left({latex}\right)"


class Printer:
    def __init__(self, letters: Mapping[sp.Expr, str] | None = None, minus_i: bool = False) -> None:
        self._letters = letters or {}
        self._minus_i = minus_i

    def __call__(self, expr: sp.Expr) -> str:
        return self.expression(self.in_convention(sp.sympify(expr, strict=True)))

    def in_convention(self, expr: sp.Expr) -> sp.Expr:
        """Under exp(−iωt) each complex quantity is the conjugate of what it is under exp(+jωt)."""
        if not self._minus_i or (expr.is_Atom and expr != sp.I):
            return expr
        if expr == sp.I:
            return -sp.I
        operands = [self.in_convention(arg) for arg in expr.args]
        if isinstance(expr, DecayingRoot):
            return DecayingRoot(*operands, evaluate=False)
        return (
            expr.func(*operands) * (-1 if isinstance(expr, sp.im | sp.arg) else 1)
            if isinstance(expr, sp.Expr)
            else expr.func(*operands)
        )

    def relation(self, relation: Relation) -> str:
        return f"{self(relation.lhs)} {SIGNS[relation.op]} {self(relation.rhs)}"

    def expression(self, expr: sp.Expr) -> str:
        """Print an expression that is already in the printer's convention."""
        return " ".join(self.terms(expr))

    def terms(self, expr: sp.Expr, like: sp.Expr | None = None) -> list[str]:
        """The terms of a sum, each but the first with its sign."""
        printed = [
            self._product(list(sp.Mul.make_args(term))) for term in order.ordered_terms(expr, like)
        ]
        signed = [f"- {term[1:]}" if term.startswith("-") else f"+ {term}" for term in printed[1:]]
        return [printed[0], *signed]

    def _product(self, factors: list[sp.Expr], slash: bool = False) -> str:
        units = [f for f in factors if order.kind_of(f) == order.UNIT]
        if units and all(f.is_Number or f in units for f in factors):
            number = sp.Mul(*(f for f in factors if f not in units))
            return rf"{_decimal(number)}\,{self._product_of_units(units)}"
        parts = layout(factors)
        sign = "-" if parts.negative else ""
        if not parts.below:
            return sign + self.juxtaposed(parts.above, alone=not sign)
        above, below = (self.juxtaposed(side, alone=True) for side in (parts.above, parts.below))
        sums = [f for f in parts.above if isinstance(f, sp.Add)]
        if sums and len(parts.below) == 1 and isinstance(parts.below[0], sp.Add):
            below = " ".join(self.terms(parts.below[0], like=sums[0]))
        if slash and len(parts.below) == 1 and not parts.after:
            above, below = (self.juxtaposed(side) for side in (parts.above, parts.below))
            return f"{sign}{above}/{below}"
        after = f" {self.juxtaposed(parts.after)}" if parts.after else ""
        return rf"{sign}\frac{{{above}}}{{{below}}}{after}"

    def _product_of_units(self, units: list[sp.Expr]) -> str:
        return r"\,".join(
            self._single(unit) for unit in sorted(units, key=lambda u: (u.is_Pow, u not in UNITS))
        )

    def juxtaposed(self, factors: list[Factor], alone: bool = False) -> str:
        if alone and len(factors) == 1 and isinstance(factors[0], sp.Add):
            return self.expression(factors[0])
        text, previous = "", None
        for factor in factors:
            piece = self._factor(factor, crowded=len(factors) > 1, last=factor is factors[-1])
            open_ended = isinstance(previous, sp.Expr) and order.kind_of(previous) >= order.FUNCTION
            gap = r" \cdot " if piece[0].isdigit() else r" \, " if open_ended else " "
            text, previous = text + gap + piece if text else piece, factor
        return text or "1"

    def _factor(self, factor: Factor, crowded: bool, last: bool) -> str:
        if isinstance(factor, Root):
            inner = [f for part in factor.radicand for f in sp.Mul.make_args(part)]
            return rf"\sqrt{{{self._product(inner)}}}"
        if factor.is_Add:
            return bracketed(self.expression(factor))
        text = self._single(factor)
        product = isinstance(factor, Dot | Cross) and not self._component(factor)
        runs_on = isinstance(factor, (*_NABLAS, Along, sp.Sum))
        return bracketed(text) if crowded and not last and (product or runs_on) else text

    def _operand(self, expr: sp.Expr) -> str:
        """An expression as one unit: bracketed unless it is a letter or closed in itself."""
        closed = expr.is_Symbol or isinstance(
            expr, Norm | sp.Abs | Partial | Grad | sp.conjugate | Matrix | Between
        )
        closed |= expr.is_Integer and _decimal(expr).isdigit()
        if closed or expr in _CONSTANTS or self._component(expr):
            return self._single(expr)
        return bracketed(self.expression(expr))

    def _single(self, expr: sp.Expr) -> str:
        """Anything that is neither a sum nor a product."""
        if expr in self._letters or expr.is_Symbol:
            return self._letter(expr)
        if expr == sp.I:
            return "i" if self._minus_i else "j"
        if expr in _CONSTANTS:
            return _CONSTANTS[expr]
        if expr.is_Float or expr.is_Integer:
            return _decimal(expr)
        if expr.is_Pow:
            return self._power(expr.base, expr.exp)
        if isinstance(expr, sp.Integral | sp.Sum):
            return self._integral(expr)
        if isinstance(expr, REGIONS):
            return self._region(expr)
        if isinstance(expr, MatrixNode):
            return self._matrix(expr)
        if isinstance(expr, sp.Function):
            return self._function(expr)
        return self._operation(expr)

    def _letter(self, symbol: sp.Expr) -> str:
        if symbol in self._letters:
            return self._letters[symbol]
        return symbol.latex if isinstance(symbol, Quantity) else str(sp.latex(symbol))

    def _raised(self, base: sp.Expr, exponent: str) -> str:
        text = self._operand(base)
        if isinstance(base, Partial | Grad | sp.conjugate | Between):
            text = bracketed(text)
        elif base.is_Symbol and re.search(r"['^]|\)$", text):
            text = f"{{{text}}}"
        return f"{text}^{{{exponent}}}"

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> str:
        if exponent == sp.S.Half:
            return rf"\sqrt{{{self.expression(base)}}}"
        if type(base) in _NAMED and exponent.is_Integer and exponent > 0:
            return self._function(base, f"^{{{exponent}}}")
        return self._raised(base, self._inline(exponent))

    def _inline(self, expr: sp.Expr) -> str:
        """For exponents, where a built-up fraction would be too small to read."""
        expr = common_factor(expr, clear=False) if expr.is_Add else expr
        return (
            self.expression(expr)
            if expr.is_Add
            else self._product(list(sp.Mul.make_args(expr)), True)
        )

    def _function(self, call: sp.Function, power: str = "") -> str:
        argument = call.args[0] if call.args else sp.S.Zero
        match call:
            case sp.exp():
                exponent = self._inline(argument)
                if len(exponent) > _LONGEST_EXPONENT or r"\frac" in exponent:
                    return (
                        rf"\exp{bracketed(self.expression(common_factor(argument, clear=False)))}"
                    )
                return f"e^{{{exponent}}}"
            case sp.Abs():
                return rf"\left|{self.expression(argument)}\right|"
            case sp.conjugate():
                return self._raised(argument, "*")
            case DecayingRoot():
                return rf"\sqrt{{{self.expression(argument)}}}"
            case sp.Piecewise():
                return self._cases(call)
            case sp.KroneckerDelta():
                return rf"\delta_{{{','.join(map(self._inline, call.args))}}}"
            case BesselZero():
                prime = "'" * len(call.args[2:])
                return f"p{prime}_{{{','.join(map(self._inline, call.args[:2]))}}}"
            case sp.DiracDelta() | sp.Heaviside():
                is_delta = isinstance(call, sp.DiracDelta)
                name = r"\delta" + "'" * sum(call.args[1:]) if is_delta else r"\operatorname{u}"
                return name + bracketed(self.expression(argument))
            case AppliedUndef():
                sizes = bracketed(", ".join(map(self.expression, call.args))) if call.args else ""
                return rf"\operatorname{{{call.name}}}{sizes}"
        if type(call) in _INDEXED:
            lower, *upper, inner = map(self.expression, call.args)
            raised = f"^{{{upper[0]}}}" if upper and upper != ["0"] else ""
            return rf"{_INDEXED[type(call)]}_{{{lower}}}{raised}\left({inner}\right)"
        if type(call) not in _NAMED:
            names = {symbol: self._letter(symbol) for symbol in call.free_symbols}
            return str(sp.latex(call, symbol_names=names, imaginary_unit=self._single(sp.I)))
        name = _NAMED[type(call)] + power
        if argument.is_Integer and isinstance(call, sp.log):
            return f"{name} {argument}"
        if argument.is_Symbol and isinstance(call, (*_BARE_ARGUMENT, sp.re, sp.im)):
            return f"{name} {self._letter(argument)}"
        return name + bracketed(", ".join(map(self.expression, call.args)))

    def _cases(self, cases: sp.Piecewise) -> str:
        def test(condition: sp.Basic) -> str:
            if isinstance(condition, sp.Rel):
                sign = Relation(0, condition.rel_op.replace("==", "="), 0).op
                return f" {SIGNS[sign]} ".join(map(self.expression, condition.args))
            word = r",\ " if isinstance(condition, sp.And) else r" \text{ or } "
            return word.join(map(test, condition.args)) or r"\text{otherwise}"

        rows = (f"{self.expression(piece)} & {test(condition)}" for piece, condition in cases.args)
        return r"\begin{cases} " + r" \\ ".join(rows) + r" \end{cases}"

    def _matrix(self, node: MatrixNode) -> str:
        if isinstance(node, Matrix):
            rows = (" & ".join(map(self.expression, row)) for row in node.rows)
            return r"\begin{pmatrix} " + r" \\ ".join(rows) + r" \end{pmatrix}"
        if isinstance(node, MatrixProduct):
            closed = Matrix | MatrixProduct | Inverse
            return " ".join(
                self._matrix(f) if isinstance(f, closed) else self._operand(f) for f in node.args
            )
        operand = self._operand(node.args[0])
        return rf"\det {operand}" if isinstance(node, Determinant) else f"{operand}^{{-1}}"

    def _component(self, expr: sp.Expr) -> str | None:
        parts = order.component_of(expr)
        letter = parts and re.fullmatch(r"\\\w+\{([A-Z])\}", self._letter(parts[0]))
        return f"{letter[1]}_{{{_AXES[parts[1]].latex}}}" if parts and letter else None

    def _operation(self, expr: sp.Expr) -> str:
        if component := self._component(expr):
            return component
        match expr:
            case Dot() | Cross():
                sign = r"\cdot" if isinstance(expr, Dot) else r"\times"
                return f" {sign} ".join(map(self._operand, expr.args))
            case Norm():
                return rf"\left|{self.expression(expr.args[0])}\right|"
            case Grad() | Div() | Curl() | Laplacian():
                return f"{_NABLAS[type(expr)]} {self._operand(expr.args[0])}"
            case PotentialOf():
                return rf"\operatorname{{potential}}{bracketed(self.expression(expr.args[0]))}"
            case Along():
                operand, direction = map(self._operand, expr.args)
                return rf"\left({direction} \cdot \nabla\right) {operand}"
            case Partial():
                return self._derivative(expr)
            case Between():
                operand, _, low, high = expr.args
                ends = f"_{{{self._inline(low)}}}^{{{self._inline(high)}}}"
                return rf"\left[{self.expression(operand)}\right]{ends}"
            case ValueAt():
                operand, variable, value = expr.args
                if getattr(operand, "depends", ()) == (variable,):
                    return rf"{self._single(operand)}\left({self.expression(value)}\right)"
                place = f"{self._single(variable)} = {self._inline(value)}"
                return rf"\left. {self._operand(operand)} \right|_{{{place}}}"
        return str(sp.latex(expr))

    def _derivative(self, expr: Partial) -> str:
        variables: list[sp.Expr] = []
        while isinstance(expr, Partial):
            variables.insert(0, expr.args[1])
            expr = expr.args[0]
        ordinary = isinstance(expr, REGIONS) or variables_of(expr) - {expr} == set(variables[:1])
        d = "d" if ordinary else r"\partial"
        above = d if len(variables) == 1 else f"{d}^{{{len(variables)}}}"
        below = " ".join(
            f"{d} {self._single(v ** variables.count(v))}" for v in dict.fromkeys(variables)
        )
        if expr.is_Symbol or self._component(expr):
            return rf"\frac{{{above} {self._single(expr)}}}{{{below}}}"
        operand = self._single(expr) if isinstance(expr, REGIONS) else self._operand(expr)
        return rf"\frac{{{above}}}{{{below}}} {operand}"

    def integral_parts(self, expr: sp.Integral | sp.Sum) -> tuple[str, str]:
        """What stands before and after the integrand."""
        signs, differentials = [], ""
        for variable, *ends in expr.limits:
            low, high = [self._inline(end) for end in ends] if len(ends) == 2 else ("", "")
            name = self._letter(variable)
            if isinstance(expr, sp.Sum):
                signs.append(rf"\sum_{{{name}={low}}}^{{{high}}}")
            else:
                signs.append(rf"\int_{{{low}}}^{{{high}}}" if low else r"\int")
                differentials += rf" \, d{name}"
        return " ".join(reversed(signs)), differentials

    def _integrand(self, body: sp.Expr) -> str:
        text = self.expression(body)
        return bracketed(text) if body.is_Add or text.startswith("-") else text

    def _integral(self, expr: sp.Integral | sp.Sum) -> str:
        before, after = self.integral_parts(expr)
        return f"{before} {self._integrand(expr.function)}{after}"

    def _region(self, expr: sp.Expr) -> str:
        body = expr.args[0]
        if not isinstance(expr, VolumeIntegral):
            return _REGION_FORMS[type(expr)] % self._operand(body)
        prime = "'" if expr.variables == co.SOURCE else ""
        return _REGION_FORMS[VolumeIntegral] % self._integrand(body) + prime


def _decimal(number: sp.Expr) -> str:
    if number.is_Integer and abs(number) < 10**6:
        return str(number)
    digits = sp.core.evalf.prec_to_dps(number._prec) if number.is_Float else 10
    value = Decimal(str(sp.Float(number, digits)))
    value = value if number.is_Float and digits < 15 else value.normalize()
    if number.is_Integer and value != int(number):
        return str(number)
    if -4 <= value.adjusted() < 6:
        return f"{value:f}"
    return rf"{value.scaleb(-value.adjusted()):f} \times 10^{{{value.adjusted()}}}"
