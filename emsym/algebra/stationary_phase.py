"""The method of stationary phase for double integrals, and its check by quadrature."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import islice
from typing import Any

import sympy as sp

from emsym.algebra.asymptotics import Scaling
from emsym.algebra.components import UnsupportedError
from emsym.algebra.equality import decide
from emsym.algebra.functions import DecayingRoot
from emsym.algebra.numeric import NoValueError, Point, evaluate
from emsym.algebra.relation import Relation
from emsym.algebra.sampling import points
from emsym.algebra.substitution import substituted
from emsym.algebra.tidying import tidied
from emsym.algebra.vectors import is_vector, vector_terms

#: The window's half-width, and the grid's, in widths of the stationary zone.
_WINDOW, _REACH, _NODES = 16.0, 22.0, 361
_LARGE = (1e5, 1e6)
_NOISE = 2e-8


def amplitude_and_phase(
    integrand: sp.Expr, variables: Sequence[sp.Symbol]
) -> tuple[sp.Expr, sp.Expr]:
    waves = [f for f in sp.Mul.make_args(integrand) if isinstance(f, sp.exp) and f.has(*variables)]
    if len(variables) != 2 or not waves:
        raise UnsupportedError("stationary phase needs a double integral of an amplitude × exp(jΦ)")
    return integrand / sp.Mul(*waves), sp.expand_mul(sp.Add(*(w.exp for w in waves)) / sp.I)


def stationary_value(
    integral: sp.Integral, point: Mapping[sp.Symbol, sp.Expr], assuming: Sequence[Relation]
) -> sp.Expr:
    """The leading contribution of a stationary point, for any signature of the Hessian."""
    u, v = integral.variables
    amplitude, phase = amplitude_and_phase(integral.function, (u, v))

    def there(expr: sp.Expr) -> sp.Expr:
        return with_signs(tidied(substituted(expr, point)), assuming)

    for variable in (u, v):
        if not decide(there(phase.diff(variable)), 0, assuming=assuming, prove=False).holds:
            raise UnsupportedError(f"the phase is not stationary in {variable} at that point")
    uu, uv, vv = (there(phase.diff(*pair)) for pair in ((u, u), (u, v), (v, v)))
    determinant = tidied(uu * vv - uv**2)
    if determinant == 0:
        raise UnsupportedError("the Hessian is singular: the stationary point is a caustic")
    # The eigenvalues share the sign of the trace at an extremum, and cancel at a saddle.
    signature = (1 + sp.sign(determinant)) * sp.sign(uu + vv)
    spread = 2 * sp.pi / sp.sqrt(sp.Abs(determinant)) * sp.exp(sp.I * sp.pi * signature / 4)
    return with_signs(spread, assuming) * there(amplitude) * sp.exp(sp.I * there(phase))


def with_signs(expr: sp.Expr, assuming: Sequence[Relation]) -> sp.Expr:
    """Drop each modulus and sign whose argument keeps one sign under the assumptions."""

    def settled(node: sp.Expr) -> sp.Expr:
        inner = node.args[0]
        for sign in (1, -1):
            value = sign * inner if isinstance(node, sp.Abs) else sp.S(sign)
            if decide(node, value, assuming=assuming, prove=False).holds:
                return value
        return node

    return expr.replace(lambda e: isinstance(e, sp.Abs | sp.sign), settled)


def errors_against_quadrature(
    integral: sp.Integral,
    value: sp.Expr,
    point: Mapping[sp.Symbol, sp.Expr],
    scaling: Scaling,
    assuming: Sequence[Relation],
) -> list[tuple[float, float]]:
    """The relative error of `value` at two sizes of the large parameter, a decade apart.

    A smooth window isolates the stationary point. Arbitrary functions are held constant.
    """
    bodies = vector_terms(integral.function) if is_vector(value) else {1: integral.function}
    values = vector_terms(value) if is_vector(value) else {1: value}
    errors = []
    for atom, body in bodies.items():
        exprs = [body, values.get(atom, sp.S.Zero), *(point[v] for v in integral.variables)]
        for sample in islice(points(exprs, assuming, 2), 2):
            pair = []
            for large in _LARGE:
                scaled = {
                    s: sample[s] * large ** -float(p) for s, p in scaling.powers if s in sample
                }
                found = _quadrature(body, integral.variables, point, {**sample, **scaled})
                pair.append(abs(complex(evaluate(exprs[1], {**sample, **scaled})) / found - 1))
            errors.append((pair[0], pair[1]))
    if not errors:
        raise NoValueError("no point meets the assumptions")
    return errors


def falls_as_first_power(errors: tuple[float, float]) -> bool:
    return errors[0] < 1e-2 and errors[1] < max(errors[0] / 5, _NOISE)


def _quadrature(
    body: sp.Expr,
    variables: Sequence[sp.Symbol],
    centre: Mapping[sp.Symbol, sp.Expr],
    sample: Point,
) -> complex:
    import numpy as np

    def root(w: Any) -> Any:
        return np.conj(np.sqrt(np.conj(w) + 0j))

    def compiled(expr: sp.Expr) -> Callable[..., Any]:
        others = sorted(expr.free_symbols - set(variables), key=str)
        names = {s: sp.Symbol(f"a{i}") for i, s in enumerate((*variables, *others))}
        modules = [{DecayingRoot.__name__: root}, "numpy"]
        function = sp.lambdify(list(names.values()), expr.xreplace(names), modules)
        return lambda u, v: function(u + 0j, v + 0j, *(sample[s] for s in others))

    origin = np.array([complex(evaluate(centre[v], sample)).real for v in variables])
    phase = compiled(amplitude_and_phase(body, variables)[1])
    steps = 1e-4 * np.eye(2)
    hessian = [
        [
            sum(i * j * phase(*(origin + i * a + j * b)).real for i in (1, -1) for j in (1, -1))
            for b in steps
        ]
        for a in steps
    ]
    curvatures, axes = np.linalg.eigh(np.array(hessian) / 4e-8)
    widths = axes / np.sqrt(abs(curvatures))
    s = np.linspace(-_REACH, _REACH, _NODES)
    grid = np.stack(np.meshgrid(s, s))
    u, v = origin[:, None, None] + np.tensordot(widths, grid, 1)
    window = np.exp(-((grid / _WINDOW) ** 12).sum(axis=0))
    return complex(
        (compiled(body)(u, v) * window).sum() * (s[1] - s[0]) ** 2 * abs(np.linalg.det(widths))
    )
