"""Work out vector operations by the coordinate-free identities, as one does by hand."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra.components import components_of
from emsym.algebra.coordinates import r, r_hat, rho, theta, varies_in_space
from emsym.algebra.matrices import worked_matrices
from emsym.algebra.quantity import Quantity, common_factor
from emsym.algebra.regions import REGIONS, VolumeIntegral
from emsym.algebra.vectors import (
    COMPONENTWISE,
    NABLA,
    Along,
    Cross,
    Curl,
    Div,
    Dot,
    Grad,
    Laplacian,
    Norm,
    Operation,
    Partial,
    ValueAt,
    is_vector,
    vector_terms,
)

Rule = Callable[[sp.Expr], sp.Expr]

_COT = sp.cos(theta) / sp.sin(theta)
#: The divergence and the curl of each vector that turns from place to place.
_TURNING = {
    co.position: (sp.S(3), sp.S.Zero),
    r_hat: (2 / r, sp.S.Zero),
    co.theta_hat: (_COT / r, co.phi_hat / r),
    co.phi_hat: (sp.S.Zero, co.z_hat / rho),
    co.rho_hat: (1 / rho, sp.S.Zero),
}
_SPHERICAL_AZIMUTH = {
    co.z_hat / rho: (_COT * r_hat - co.theta_hat) / r,
    co.phi_hat / rho: co.phi_hat / (r * sp.sin(theta)),
}


@lru_cache(maxsize=8192)
def worked_out(expr: sp.Expr) -> sp.Expr:
    """Distribute every vector operation, and apply the identities that simplify it."""
    expr = worked_matrices(expr)
    return _Worker(co.frame_for(expr) is co.SPHERICAL).work(expr)


def _linear(vector: sp.Expr, rule: Rule) -> sp.Expr:
    return sp.Add(*(scale * rule(atom) for atom, scale in vector_terms(vector).items()))


def _under_the_sign(integral: sp.Expr, other: sp.Expr, product: Rule) -> sp.Expr | None:
    """A product with a vector that the integral does not vary, taken inside it."""
    if not isinstance(integral, sp.Integral) or any(
        co.varies_with(other, v) for v in integral.variables
    ):
        return None
    body = product(integral.function)
    return sp.Integral(body, *integral.limits) if body != 0 else body


def _order(vector: sp.Expr) -> tuple[Any, ...]:
    """The customary order of two vectors: n × E, k × E, E × H, E · ∇f."""
    inner = vector.args[0] if isinstance(vector, sp.conjugate) else vector
    letter = "".join(inner.latex.split("{")[1:2])[:1] if isinstance(inner, Quantity) else ""
    plain = isinstance(inner, Quantity) and inner not in (co.position, co.source_position)
    unit = getattr(inner, "unit_length", False)
    rank = (not unit, not plain, letter.isupper(), letter, inner is not vector)
    return (*rank, sp.default_sort_key(vector))


def dot_product(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    return _linear(a, lambda u: _linear(b, lambda v: _dot(u, v)))


def cross_product(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    return _linear(a, lambda u: _linear(b, lambda v: _cross(u, v)))


def _explicit(operation: sp.Expr) -> sp.Expr | None:
    """The value of a product of basis and position vectors."""
    if not set(operation.args) <= co.BASIS | {co.position}:
        return None
    frame = co.frame_for(operation)
    parts = components_of(operation, frame)
    return (
        sp.Add(*(p * u for p, u in zip(parts, frame.basis, strict=True))) if parts[1:] else parts[0]
    )


def _dot(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    if (value := _explicit(Dot(a, b))) is not None:
        return value
    if (inside := _under_the_sign(b, a, lambda body: dot_product(a, body))) is not None:
        return inside
    if a == sp.conjugate(b):
        return _norm(min(a, b, key=_order)) ** 2
    if isinstance(a, Cross) and isinstance(b, Cross):
        (p, q), (u, v) = a.args, b.args
        return _dot(p, u) * _dot(q, v) - _dot(p, v) * _dot(q, u)
    if isinstance(a, Cross) or isinstance(b, Cross):
        triple = [b, *a.args] if isinstance(a, Cross) else [a, *b.args]
        first, second, third = ordered = sorted(triple, key=_order)
        if len(set(triple)) < 3:
            return sp.S.Zero
        sign = sp.LeviCivita(*(ordered.index(vector) for vector in triple))
        if (known := _explicit(Cross(first, second))) is not None:
            return sign * dot_product(known, third)
        return sign * Dot(first, Cross(second, third))
    return Dot(*sorted((a, b), key=_order))


def _cross(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    if a == b:
        return sp.S.Zero
    if (value := _explicit(Cross(a, b))) is not None:
        return value
    if getattr(a, "unit_length", False) and b == Curl(a):
        return -Along(a, a)
    if isinstance(b, Cross):
        return _dot(a, b.args[1]) * b.args[0] - _dot(a, b.args[0]) * b.args[1]
    if isinstance(a, Cross) or _order(b) < _order(a):
        return -_cross(b, a)
    return Cross(a, b)


def _norm(vector: sp.Expr) -> sp.Expr:
    terms = vector_terms(vector)
    if len(terms) == 1:
        ((atom, scale),) = terms.items()
        length = 1 if getattr(atom, "unit_length", False) else r if atom == co.position else None
        return sp.Abs(scale) * (Norm(atom) if length is None else length)
    if any(set(terms) <= set(frame.basis) for frame in co.FRAMES):
        return sp.sqrt(sp.Add(*(scale * sp.conjugate(scale) for scale in terms.values())))
    return Norm(vector)


def _value_at(expr: sp.Expr, variable: sp.Symbol, value: sp.Expr) -> sp.Expr:
    """Put the value into what is explicit, and leave arbitrary functions marked."""
    if expr == variable:
        return value
    if expr in (co.position, co.source_position) and variable in expr.depends:
        parts = (value if axis == variable else axis for axis in expr.depends)
        return sp.Add(*(part * u for part, u in zip(parts, co.CARTESIAN.basis, strict=True)))
    if not co.varies_with(expr, variable) or (expr in co.BASIS and variable in (r, rho, co.z)):
        steady = not (expr in (r_hat, co.theta_hat) and variable != r)
        return expr if steady else ValueAt(expr, variable, value)
    if expr.is_Symbol or isinstance(
        expr, (Partial, ValueAt, sp.Integral, sp.Sum, *NABLA, *REGIONS)
    ):
        return ValueAt(expr, variable, value)
    return expr.func(*(_value_at(arg, variable, value) for arg in expr.args))


def commute(a: sp.Symbol, b: sp.Symbol) -> bool:
    """Whether two derivatives may change places. Those in x and in r may not."""
    return not (co.varies_with(a, b) or co.varies_with(b, a))


def _in_order(operand: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    """A mixed derivative, with the coordinates first in their usual order, and time last."""

    def rank(v: sp.Symbol) -> tuple[int, str]:
        return _VARIABLES.index(v if v in _VARIABLES else None), str(v)

    if isinstance(operand, Partial):
        inner, other = operand.args
        if rank(variable) < rank(other) and commute(variable, other):
            return Partial(_in_order(inner, variable), other)
    return Partial(operand, variable)


_VARIABLES = (co.x, co.y, r, rho, theta, co.phi, co.z, None, co.t)
_NO_CHAIN_RULE = (*COMPONENTWISE, sp.Abs, sp.sign, sp.floor, sp.ceiling, sp.Piecewise)


def _chain(expr: sp.Expr, varies: Callable[[sp.Expr], bool], of_leaf: Rule) -> sp.Expr:
    """A derivative by the sum, product and chain rules. `of_leaf` gives it for the rest."""

    def derive(e: sp.Expr) -> sp.Expr:
        if not varies(e):
            return sp.S.Zero
        if e.is_Add:
            return sp.Add(*map(derive, e.args))
        if e.is_Mul:
            factors = e.args
            return sp.Add(
                *(sp.Mul(*factors[:i], derive(f), *factors[i + 1 :]) for i, f in enumerate(factors))
            )
        if e.is_Pow and not varies(e.exp):
            return e.exp * e.base ** (e.exp - 1) * derive(e.base)
        if isinstance(e, sp.Function) and not isinstance(e, _NO_CHAIN_RULE):
            return sp.Add(*(e.fdiff(i) * derive(a) for i, a in enumerate(e.args, 1) if varies(a)))
        return of_leaf(e)

    return derive(expr)


class _Worker:
    def __init__(self, spherical: bool) -> None:
        self._azimuth = _SPHERICAL_AZIMUTH if spherical else {}
        self._rules: dict[type, Callable[..., sp.Expr]] = {
            Dot: dot_product,
            Cross: cross_product,
            Norm: _norm,
            Grad: self._grad,
            Div: self._div,
            Curl: self._curl,
            Laplacian: self._laplacian,
            Along: self._along,
            Partial: self._partial,
            ValueAt: _value_at,
        }

    def work(self, expr: sp.Expr) -> sp.Expr:
        if not expr.has(Operation):
            return expr
        if isinstance(expr, sp.Integral | sp.Sum):
            body = self.work(expr.function)
            return expr.func(body, *expr.limits) if body != 0 else body
        operands = [self.work(arg) for arg in expr.args]
        if isinstance(expr, Operation) and 0 in operands and not isinstance(expr, ValueAt):
            return sp.S.Zero
        if expr.is_Pow and isinstance(expr.base, Norm) and expr.exp.is_even and expr.exp > 0:
            vector = self.work(expr.base.args[0])
            return dot_product(vector, sp.conjugate(vector)) ** (expr.exp / 2)
        return self._rules.get(type(expr), expr.func)(*operands)

    def _inside(self, leaf: sp.Expr, operator: Rule, otherwise: sp.Expr) -> sp.Expr:
        """∇ passes through a time derivative, and through an integral over other variables."""
        if isinstance(leaf, Partial) and leaf.args[1] not in co.COORDINATES:
            return self._partial(operator(leaf.args[0]), leaf.args[1])
        if isinstance(leaf, sp.Integral) and not any(map(varies_in_space, leaf.limits)):
            body = operator(leaf.function)
            return sp.Integral(body, *leaf.limits) if body != 0 else body
        if isinstance(leaf, VolumeIntegral) and leaf.variables == co.SOURCE:
            body = operator(leaf.args[0])
            # With no source coordinate left, it would be read as an integral over the field point.
            if body == 0 or VolumeIntegral(body).variables == co.SOURCE:
                return VolumeIntegral(body)
        return otherwise

    def _partial(self, expr: sp.Expr, variable: sp.Symbol) -> sp.Expr:
        def of_leaf(leaf: sp.Expr) -> sp.Expr:
            if leaf == variable:
                return sp.S.One
            if isinstance(leaf, Dot | Cross):
                (a, b), product = leaf.args, self._rules[type(leaf)]
                da, db = (self._partial(operand, variable) for operand in leaf.args)
                return product(da, b) + product(a, db)
            if isinstance(leaf, Norm) and leaf.args[0].is_real:
                return dot_product(leaf.args[0], self._partial(leaf.args[0], variable)) / leaf
            if isinstance(leaf, REGIONS) and variable not in co.COORDINATES:
                return leaf.func(self._partial(leaf.args[0], variable))
            return _in_order(leaf, variable)

        return _chain(expr, lambda e: co.varies_with(e, variable), of_leaf)

    def _grad(self, expr: sp.Expr) -> sp.Expr:
        return _chain(expr, varies_in_space, self._grad_of_leaf)

    def _grad_of_leaf(self, leaf: sp.Expr) -> sp.Expr:
        for frame in co.FRAMES:
            if leaf in frame.coordinates:
                index = frame.coordinates.index(leaf)
                value = frame.basis[index] / frame.scale_factors[index]
                return self._azimuth.get(value, value)
        function = leaf
        while isinstance(function, Partial):
            function = function.args[0]
        own = set(getattr(function, "depends", ())) & co.COORDINATES
        if 0 < len(own) < 3 and any(own <= set(frame.coordinates) for frame in co.FRAMES):
            return sp.Add(*(Partial(leaf, q) * self._grad_of_leaf(q) for q in own))
        if isinstance(leaf, Dot) and co.position in leaf.args:
            other = leaf.args[leaf.args[0] == co.position]
            if not varies_in_space(other):
                return other
        if isinstance(leaf, Norm) and not varies_in_space(leaf.args[0] - co.position):
            return leaf.args[0] / leaf
        return self._inside(leaf, self._grad, Grad(leaf))

    def _div(self, field: sp.Expr) -> sp.Expr:
        return sp.Add(
            *(
                dot_product(self._grad(scale), atom) + scale * self._div_of_atom(atom)
                for atom, scale in vector_terms(field).items()
            )
        )

    def _div_of_atom(self, atom: sp.Expr) -> sp.Expr:
        if isinstance(atom, Curl) or not varies_in_space(atom):
            return sp.S.Zero
        if atom in _TURNING:
            return _TURNING[atom][0]
        if isinstance(atom, Grad):
            return Laplacian(atom.args[0])
        if isinstance(atom, Cross):
            a, b = atom.args
            return dot_product(b, self._curl(a)) - dot_product(a, self._curl(b))
        return self._inside(atom, self._div, Div(atom))

    def _curl(self, field: sp.Expr) -> sp.Expr:
        return sp.Add(
            *(
                cross_product(self._grad(scale), atom) + scale * self._curl_of_atom(atom)
                for atom, scale in vector_terms(field).items()
            )
        )

    def _curl_of_atom(self, atom: sp.Expr) -> sp.Expr:
        if isinstance(atom, Grad) or not varies_in_space(atom):
            return sp.S.Zero
        if atom in _TURNING:
            return self._azimuth.get(_TURNING[atom][1], _TURNING[atom][1])
        if isinstance(atom, Curl):
            return self._grad(self._div(atom.args[0])) - self._laplacian(atom.args[0])
        if isinstance(atom, Cross):
            a, b = atom.args
            return a * self._div(b) - b * self._div(a) + self._along(a, b) - self._along(b, a)
        return self._inside(atom, self._curl, Curl(atom))

    def _laplacian(self, expr: sp.Expr) -> sp.Expr:
        if not is_vector(expr):
            return self._div(self._grad(expr))
        total = sp.S.Zero
        for atom, scale in vector_terms(expr).items():
            total += self._laplacian(scale) * atom + 2 * self._along(atom, self._grad(scale))
            if varies_in_space(atom):
                total += scale * self._inside(atom, self._laplacian, Laplacian(atom))
        return total

    def _along(self, expr: sp.Expr, direction: sp.Expr) -> sp.Expr:
        def of_leaf(leaf: sp.Expr) -> sp.Expr:
            if not is_vector(leaf):
                return dot_product(direction, self._grad(leaf))
            return (
                direction if leaf == co.position else _linear(direction, lambda v: Along(leaf, v))
            )

        return _chain(expr, varies_in_space, of_leaf)


def constants_outside(expr: sp.Expr) -> sp.Expr:
    """Take factors that do not vary out of each integral and sum."""

    def pulled(node: sp.Expr) -> sp.Expr:
        ordinary = isinstance(node, sp.Integral | sp.Sum)
        own = node.variables if ordinary or isinstance(node, VolumeIntegral) else co.SPACE
        factors = []
        for factor in sp.Mul.make_args(common_factor(node.args[0], fraction=False)):
            terms = (
                sp.Add.make_args(sp.expand_mul(factor.exp)) if isinstance(factor, sp.exp) else ()
            )
            steady = sp.Add(
                *(term for term in terms if not any(co.varies_with(term, v) for v in own))
            )
            factors += [sp.exp(steady), sp.exp(sp.Add(*terms) - steady)] if steady else [factor]
        outside = [
            f for f in factors if not (is_vector(f) or any(co.varies_with(f, v) for v in own))
        ]
        inside = sp.Mul(*(f for f in factors if f not in outside))
        return sp.Mul(*outside) * node.func(inside, *node.args[1:])

    return expr.replace(lambda e: isinstance(e, (sp.Integral, sp.Sum, *REGIONS)), pulled)


def term_by_term(expr: sp.Expr) -> sp.Expr:
    """Split each integral over a region into the integrals of its terms."""

    def split(region: sp.Expr) -> sp.Expr:
        return sp.Add(*map(region.func, sp.Add.make_args(sp.expand_mul(region.args[0]))))

    return constants_outside(expr.replace(lambda e: isinstance(e, REGIONS), split))
