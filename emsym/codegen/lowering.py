"""An expression as a straight-line program in real arithmetic."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from copy import copy
from functools import reduce
from operator import add, mul

import sympy as sp

from emsym.algebra.functions import CompleteElliptic, DecayingRoot
from emsym.codegen import complex_math
from emsym.codegen.cancellation import square_root_of
from emsym.codegen.complex_math import BRANCHING, FUNCTIONS, PARTS, Complex
from emsym.codegen.elliptic import complete_elliptic
from emsym.codegen.nodes import Abs, Choose, Im, Inert, Quotient, Re, Total
from emsym.formulas.runtime.builder import Builder, Sign, Value
from emsym.formulas.runtime.definition import Domain, Parameter
from emsym.formulas.runtime.errors import UnsupportedError
from emsym.formulas.runtime.source import ELEMENTARY
from emsym.formulas.runtime.special import SPECIAL

Constants = Mapping[sp.Symbol, sp.Expr]

_REAL_FUNCTIONS = {*ELEMENTARY, *SPECIAL, "min", "max"}
_LARGEST_UNROLLED_POWER = 32
#: SymPy finds no number for these.
_NOT_EVALUATED = (Inert, DecayingRoot, CompleteElliptic)


def operation_name(expr: sp.Expr) -> str:
    """The operation of a function node. A user's own function is unknown, whatever its name."""
    name = type(expr).__name__.lower().replace("elliptic_", "ellip")
    known = name in _REAL_FUNCTIONS or name in PARTS
    if (
        not known
        or isinstance(expr, sp.core.function.AppliedUndef)
        or (name == "ellipe" and expr.args[1:])
    ):
        raise UnsupportedError(f"cannot make code for {type(expr).__name__}")
    return name


def _simplest_first(exprs: Sequence[sp.Expr]) -> list[sp.Expr]:
    """Plain terms meet first, since their difference is exact, and shared products line up."""
    return sorted(
        exprs,
        key=lambda e: (len(e.atoms(sp.Function, sp.Add)), sp.default_sort_key(e.as_coeff_Mul()[1])),
    )


class Lowering:
    """With `stay_real`, the root or logarithm of a real number is real, and NaN where it is not."""

    def __init__(
        self,
        parameters: Mapping[sp.Symbol, Parameter],
        constants: Constants,
        stay_real: bool = True,
    ) -> None:
        self.builder = Builder()
        self._constants, self._stay_real = constants, stay_real
        self._inputs = 0
        self.assumed_real = False
        self._known: dict[sp.Expr, Complex] = {}
        for symbol, parameter in parameters.items():
            re = self._input(parameter.domain)
            im = (
                self._input(parameter.imaginary)
                if parameter.imaginary
                else self.builder.constant(0)
            )
            self._known[symbol] = Complex(re, im)
        self._arguments = dict(self._known)

    def _input(self, domain: Domain) -> Value:
        self._inputs += 1
        return self.builder.input(self._inputs - 1, Sign.at_least(domain.least))

    def __call__(self, expr: sp.Expr) -> Complex:
        if expr not in self._known:
            self._known[expr] = self._lower(expr)
        return self._known[expr]

    def _is_constant(self, expr: sp.Expr) -> bool:
        return expr.free_symbols <= self._constants.keys() and not expr.has(*_NOT_EVALUATED)

    def _lower(self, expr: sp.Expr) -> Complex:
        if expr is sp.nan:
            return Complex.real(self.builder.constant(math.nan))
        if self._is_constant(expr):
            try:
                number = complex(expr.xreplace(self._constants).evalf(30))
            except TypeError:
                raise UnsupportedError(f"cannot make code for {expr}") from None
            return Complex(self.builder.constant(number.real), self.builder.constant(number.imag))
        if expr.is_Symbol:
            raise UnsupportedError(f"{expr} is not one of the arguments")
        if expr.is_Add or isinstance(expr, Total):
            return reduce(add, map(self, _simplest_first(expr.args) if expr.is_Add else expr.args))
        if expr.is_Mul or expr.is_Pow:
            return self._product(sp.Mul.make_args(expr))
        lower = self._as_complex if isinstance(expr, Re | Im) else self
        operands = [lower(argument) for argument in expr.args]
        if isinstance(expr, Choose):
            return complex_math.choose(operands[0].re < operands[1].re, *operands[2:])
        if isinstance(expr, Quotient):
            return complex_math.quotient(*operands)
        if isinstance(expr, DecayingRoot):
            return complex_math.decaying_root(*operands)
        if isinstance(expr, CompleteElliptic):
            if not all(operand.is_real for operand in operands):
                raise UnsupportedError("cannot make code for CompleteElliptic of a complex number")
            return Complex.real(complete_elliptic(*(operand.re for operand in operands)))
        if expr.func is sp.besselj and expr.args[0] in (0, 1):
            return self._call(f"j{expr.args[0]}", operands[1])
        return self._call(operation_name(expr), *operands)

    def _as_complex(self, expr: sp.Expr) -> Complex:
        """Without `stay_real` if it can be, since taking one part may drop the NaN in the other."""
        if not self._stay_real:
            return self(expr)
        other = copy(self)
        other._stay_real, other._known = False, dict(self._arguments)
        try:
            return other(expr)
        except UnsupportedError:
            return self(expr)

    def _call(self, name: str, first: Complex, *others: Complex) -> Complex:
        if name in PARTS:
            return PARTS[name](first)
        if name == "ci" and first.is_real and not first.re.sign:
            return self._cosine_integral(first.re)
        safe = name not in BRANCHING or (first.re.sign and name in ("sqrt", "log", "log1p"))
        if all(operand.is_real for operand in (first, *others)) and (safe or self._assume_real()):
            if name == "atan2":
                return Complex.real(complex_math.angle(Complex(others[0].re, first.re)))
            if name in ("min", "max"):
                return Complex.real(reduce(lambda a, b: a.apply(name, b.re), others, first.re))
            return Complex.real(first.re.apply(name, *(other.re for other in others)))
        if name not in FUNCTIONS:
            raise UnsupportedError(f"cannot make code for {name} of a complex number")
        return FUNCTIONS[name](first)

    def _cosine_integral(self, x: Value) -> Complex:
        """It holds a logarithm, whose πj at a negative argument SciPy leaves out."""
        if self._assume_real():
            return Complex.real((x < 0).where(math.nan, x.apply("ci")))
        return Complex(x.apply("ci"), (x < 0).where(math.pi, 0))

    def _assume_real(self) -> bool:
        self.assumed_real = self._stay_real
        return self._stay_real

    def _product(self, factors: Sequence[sp.Expr]) -> Complex:
        """One division, and one square root for all the factors that cannot be negative."""
        sides: tuple[list[Complex], list[Complex]] = [], []
        roots: tuple[list[Complex], list[Complex]] = [], []
        for factor in _simplest_first([f for f in factors if not self._is_constant(f)]):
            base, exponent = factor.args if factor.is_Pow else (factor, sp.S.One)
            if not (
                exponent.is_Rational
                and exponent.q <= 2
                and abs(exponent) <= _LARGEST_UNROLLED_POWER
            ):
                sides[0].append(
                    self._general_power(self(base), self(exponent), exponent.is_integer)
                )
                continue
            below, whole = bool(exponent < 0), int(abs(exponent))
            if whole:
                squares = isinstance(base, Abs) and whole % 2 == 0
                value = Complex.real(self(base.args[0]).norm) if squares else self(base)
                sides[below].append(value.power(whole // 2 if squares else whole))
            if exponent.q == 2:
                shared = self(base).is_real and self(base).re.sign and not self._squared_terms(base)
                (roots if shared else sides)[below].append(
                    self(base) if shared else self._root(base)
                )
        if any(roots):
            sides[0].append(self._call("sqrt", self._multiply(roots[0]) / self._multiply(roots[1])))
        constant = self(sp.Mul(*filter(self._is_constant, factors)))
        reals = [self._multiply([f for f in side if f.is_real]) for side in sides]
        others = [self._multiply([f for f in side if not f.is_real]) for side in sides]
        scale = (
            reals[0] / reals[1] * constant
            if reals[0].re.constant is None
            else constant * reals[0] / reals[1]
        )
        if scale.is_real and not (others[1].is_real or others[1].re.constant == 0):
            return others[0] * others[1].conjugate * Complex.real(scale.re / others[1].norm)
        return others[0] / others[1] * scale

    def _multiply(self, factors: Sequence[Complex]) -> Complex:
        return reduce(mul, factors, self(sp.S.One))

    def _squared_terms(self, radicand: sp.Expr) -> list[Value]:
        """The real numbers that this is the sum of the squares of, if there are several."""
        terms = [square_root_of(term) for term in sp.Add.make_args(radicand)]
        if len(terms) > 1 and all(root is not None and self(root).is_real for root in terms):
            return [self(root).re for root in _simplest_first(terms)]
        return []

    def _root(self, radicand: sp.Expr) -> Complex:
        if terms := self._squared_terms(radicand):
            return Complex.real(reduce(lambda a, b: a.apply("hypot", b), terms))
        return self._call("sqrt", self(radicand))

    def _general_power(self, base: Complex, exponent: Complex, whole: bool | None) -> Complex:
        if base.is_real and exponent.is_real and (whole or base.re.sign or self._assume_real()):
            return Complex.real(base.re.apply("pow", exponent.re))
        return complex_math.exp(exponent * complex_math.log(base))
