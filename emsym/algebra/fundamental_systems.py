"""Independent solutions of the homogeneous linear equations of a first course, by their form."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import sympy as sp

from emsym.algebra.consistency import follows
from emsym.algebra.functions import LegendreQ
from emsym.algebra.relation import Relation
from emsym.algebra.roots import either_root
from emsym.algebra.tidying import tidied
from emsym.algebra.time_limit import attempt


@dataclass(frozen=True)
class Homogeneous:
    """y⁽ⁿ⁾ + … + p[1] y′ + p[0] y = 0, in the variable `x`."""

    p: tuple[sp.Expr, ...]
    x: sp.Symbol
    #: What `x` is divided by in a power or a logarithm, to make it a pure number.
    scale: sp.Expr
    conditions: Sequence[Relation]

    def applied_to(self, y: sp.Expr) -> sp.Expr:
        return sp.Add(*(c * y.diff(self.x, n) for n, c in enumerate((*self.p, 1))))

    def oscillates(self, square: sp.Expr) -> bool:
        """Whether to write y″ = −square × y with waves or with exponentials. Both are right."""
        if square.is_real and follows(Relation(square, "≥", 0), self.conditions):
            return True
        return not (square.is_real or square.is_Add or square.could_extract_minus_sign())


@dataclass(frozen=True)
class Basis:
    functions: tuple[sp.Expr, ...]
    #: They are independent as long as these hold.
    provisos: tuple[Relation, ...] = ()
    #: Whose equation it is, if it is known by a name.
    form: str = ""


def basis_of(equation: Homogeneous) -> Basis | None:
    return next(filter(None, (form(equation) for form in _FORMS)), None)


def with_wronskian(functions: Sequence[sp.Expr], x: sp.Symbol) -> Basis:
    rows = [[y.diff(x, n) for y in functions] for n in range(len(functions))]
    wronskian = tidied(sp.Matrix(rows).det(method="laplace"))
    return Basis(tuple(functions), (Relation(wronskian, "≠", 0),))


def _constant(e: Homogeneous) -> Basis | None:
    x = e.x
    if len(e.p) > 2 or any(c.has(x) for c in e.p):
        return None
    if len(e.p) == 1:
        return Basis((sp.exp(-e.p[0] * x),))
    damping = e.p[1] / 2
    square, decay = tidied(e.p[0] - damping**2), sp.exp(-damping * x)
    if square == 0:
        return Basis((decay, x * decay))
    if e.oscillates(square):
        rate = either_root(square)
        pair = decay * sp.cos(rate * x), decay * sp.sin(rate * x)
    else:
        rate = either_root(-square)
        pair = sp.exp(-(damping + rate) * x), sp.exp((rate - damping) * x)
    return Basis(pair, (Relation(rate, "≠", 0),))


def _euler(e: Homogeneous) -> Basis | None:
    c = [tidied(p * e.x ** (len(e.p) - n)) for n, p in enumerate(e.p)]
    if len(c) > 2 or any(coefficient.has(e.x) for coefficient in c):
        return None
    s = e.x / e.scale
    if len(c) == 1:
        return Basis((s ** -c[0],))
    middle = (1 - c[1]) / 2
    if (spread := either_root(middle**2 - c[0])) == 0:
        return Basis((s**middle, s**middle * sp.log(s)))
    powers = (sp.expand(middle + sign * spread) for sign in (1, -1))
    return Basis(tuple(s**power for power in powers), (Relation(spread, "≠", 0),))


def _bessel(e: Homogeneous) -> Basis | None:
    """p[1] is 1/x for a cylinder and 2/x for a sphere, and p[0] is k² − c/x²."""
    x = e.x
    if len(e.p) != 2 or (dimension := tidied(e.p[1] * x)) not in (1, 2):
        return None
    polynomial = sp.expand(e.p[0] * x**2).as_poly(x)
    if polynomial is None or polynomial.degree() != 2 or polynomial.all_coeffs()[1] != 0:
        return None
    square, _, constant = polynomial.all_coeffs()
    order = either_root(((dimension - 1) / 2) ** 2 - constant)
    waves = e.oscillates(square)
    rate = either_root(square if waves else -square)
    w = rate * x
    if dimension == 2 and constant == 0:
        pair = (sp.sin(w) / w, sp.cos(w) / w) if waves else (sp.exp(-w) / w, sp.sinh(w) / w)
    else:
        kinds = (sp.besselj, sp.bessely) if waves else (sp.besseli, sp.besselk)
        first, second = (kind(order, w) / sp.sqrt(w) ** (dimension - 1) for kind in kinds)
        pair = first, second
    return Basis(pair, (Relation(rate, "≠", 0),), "Bessel")


def _legendre(e: Homogeneous) -> Basis | None:
    """In the polar angle: p[1] is cot θ, and p[0] is ν(ν + 1) − m²/sin² θ."""
    x, cosecant = e.x, sp.Dummy()
    if len(e.p) != 2 or tidied(e.p[1].replace(sp.cot, lambda w: sp.cos(w) / sp.sin(w))) != (
        sp.cos(x) / sp.sin(x)
    ):
        return None
    polynomial = sp.expand(e.p[0].xreplace({sp.sin(x): 1 / cosecant})).as_poly(cosecant)
    if polynomial is None or polynomial.has(x) or set(polynomial.monoms()) - {(0,), (2,)}:
        return None
    degree = sp.expand(either_root(polynomial.nth(0) + sp.Rational(1, 4)) - sp.S.Half)
    order = either_root(-polynomial.nth(2))
    if not (order.is_integer and order.is_nonnegative):
        return None
    pair = sp.assoc_legendre(degree, order, sp.cos(x)), LegendreQ(degree, order, sp.cos(x))
    return Basis(pair, (Relation(degree + 1, ">", order),), "Legendre")


def _by_sympy(e: Homogeneous) -> Basis | None:
    y = sp.Function("y")(e.x)
    general = attempt(lambda: sp.dsolve(e.applied_to(y), y).rhs)
    if general is None or general.has(sp.Order, sp.Integral, y.func):
        return None
    functions = [general.diff(sp.Symbol(f"C{n + 1}")) for n in range(len(e.p))]
    return with_wronskian(functions, e.x)


_FORMS: tuple[Callable[[Homogeneous], Basis | None], ...] = (
    _constant,
    _euler,
    _bessel,
    _legendre,
    _by_sympy,
)
