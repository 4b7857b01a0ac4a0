"""Integrals, sums and limits at many points at once. A value that is not sure is NaN."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
import sympy as sp

from emsym.algebra.components import UnsupportedError
from emsym.algebra.written import as_written

if TYPE_CHECKING:
    from emsym.algebra.batch import Batch

Array = Any
#: A value, and the size of what went into it.
Sized = tuple[Array, Array]
_Integrand = Callable[[Array], Array]

_AGREEMENT = 1e-8
_LOOSE_AGREEMENT = 2e-7
_MOST_ELEMENTS = 3_000_000
_MOST_TERMS = 2000
_TAPERS = 40.0 * 2.0 ** np.arange(6)


def _sampler(batch: Batch, body: sp.Expr, variable: sp.Symbol) -> _Integrand:
    def sample(nodes: Array) -> Array:
        inner = batch.within(body, {variable: nodes + 0j}, spread=True)
        shape = np.broadcast_shapes(*(value.shape for value in inner.known.values()))
        if np.prod(shape) > _MOST_ELEMENTS:
            raise UnsupportedError("the integral needs too many points")
        return np.broadcast_to(inner(body), shape)

    return sample


def _outermost(batch: Batch, expr: sp.Integral | sp.Sum) -> tuple[_Integrand, Array, Array]:
    *inner, last = expr.args[1:]
    if len(last) != 3:
        raise UnsupportedError("an integral without limits has no value")
    body = as_written(type(expr), expr.args[0], *inner) if inner else expr.args[0]
    start, end = (batch(end) for end in last[1:])
    return _sampler(batch, body, last[0]), start[..., None], end[..., None]


def _weighted(values: Array, weights: Array) -> Sized:
    terms = values * weights
    return terms.sum(axis=-1), abs(terms).sum(axis=-1)


def _where_agreed(rough: Sized, fine: Sized, tolerance: float = _AGREEMENT) -> Sized:
    return np.where(abs(rough[0] - fine[0]) <= tolerance * fine[1], fine[0], np.nan), fine[1]


def _first_sure(rules: list[Callable[[], Sized]]) -> Sized:
    """Try further rules for as long as many points are left without a value."""
    value, size = rules[0]()
    for rule in rules[1:]:
        missing = np.isnan(value)
        if missing.mean() < (0.5 if value.ndim < 2 else 1e-9):
            break
        other = rule()
        value, size = np.where(missing, other[0], value), np.where(missing, other[1], size)
    return value, size


@cache
def _gauss(count: int) -> tuple[Array, Array]:
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2


def _by_gauss(f: _Integrand, start: Array, end: Array, count: int) -> Sized:
    rules = map(_gauss, (count * 3 // 4, count))
    rough, fine = (_weighted(f(start + (end - start) * x), (end - start) * w) for x, w in rules)
    return _where_agreed(rough, fine)


def _by_trapezoids(values: Array, weights: Array) -> Sized:
    """Ends that have died away may overflow or divide by zero without harm."""
    terms = values * weights
    outer = np.abs(np.linspace(-1, 1, terms.shape[-1])) > 0.6
    terms = np.where(outer & ~np.isfinite(terms), 0, terms)
    value, size = _where_agreed(
        _weighted(terms[..., ::2], 2), _weighted(terms, 1), _LOOSE_AGREEMENT
    )
    return np.where(abs(terms[..., [0, -1]]).max(axis=-1) <= _AGREEMENT * size, value, np.nan), size


def _by_tanh_sinh(f: _Integrand, start: Array, end: Array) -> Sized:
    t, step = np.linspace(-3.4, 3.4, 137, retstep=True)
    u = np.pi * np.sinh(t)
    weights = step * np.pi * np.cosh(t) / (2 + 2 * np.cosh(u))
    return _by_trapezoids(f(start + (end - start) / (1 + np.exp(-u))), (end - start) * weights)


def _by_exp_sinh(f: _Integrand, count: int) -> Sized:
    t, step = np.linspace(-3.6, 3.9, count, retstep=True)
    x = np.exp(np.pi / 2 * np.sinh(t))
    return _by_trapezoids(f(x), step * x * np.pi / 2 * np.cosh(t))


def _taper(x: Array) -> Array:
    """Falls smoothly from 1 to 0 before x = 1, which sums a tail that oscillates."""
    return np.exp(-((x * 1.9) ** 6))


def _extrapolated(values: list[Array]) -> tuple[Array, Array]:
    """Two estimates of the limit, where each step halves h and the error is a series in h."""
    previous = values[-1]
    for order in range(1, len(values)):
        previous = values[-1]
        values = [b + (b - a) / (2**order - 1) for a, b in pairwise(values)]
    return previous, values[0]


def _tapered(x: Array, terms: Array) -> Sized:
    sums = [(terms * _taper(x / length)).sum(axis=-1) for length in _TAPERS]
    size = abs(terms * _taper(x / _TAPERS[0])).sum(axis=-1)
    rough, fine = _extrapolated(sums)
    settled = abs(sums[-1] - sums[-2]) <= _AGREEMENT * size
    value = np.where(settled, sums[-1], _where_agreed((rough, size), (fine, size), 1e-6)[0])
    # Tapering would also give a value to what diverges, such as the integral of a sine.
    return np.where(
        abs(terms[..., -100:]).max(axis=-1) < 0.2 * abs(terms).max(axis=-1), value, np.nan
    ), size


def _by_tapering(f: _Integrand) -> Sized:
    nodes, weights = _gauss(12)
    edges = np.concatenate([np.arange(0, 4, 0.25), np.arange(4, _TAPERS[-1] + 1, 2.0)])
    widths = np.diff(edges)[:, None]
    x = (edges[:-1, None] + widths * nodes).ravel()
    return _tapered(x, f(x) * (widths * weights).ravel())


def integral(batch: Batch, expr: sp.Integral) -> Sized:
    f, start, end = _outermost(batch, expr)
    batch.rough = True
    nested = start.ndim > 2 or len(expr.args) > 2 or expr.args[0].has(sp.Integral)
    endless = [limit.is_infinite is True for limit in expr.args[-1][1:]]
    if not any(endless):
        count = 24 if len(expr.args) > 3 or start.ndim > 2 else 40
        rules = [lambda: _by_gauss(f, start, end, count), lambda: _by_gauss(f, start, end, 120)]
        return _first_sure([*rules, lambda: _by_tanh_sinh(f, start, end)])
    direction = np.sign(end.real if endless[1] else -start.real)

    def ray(x: Array) -> Array:
        if all(endless):
            return direction * (f(x) + f(-x))
        return direction * f(end - direction * x if endless[0] else start + direction * x)

    rules = [lambda: _by_exp_sinh(ray, 241)]
    rules += [] if nested else [lambda: _by_exp_sinh(ray, 1601), lambda: _by_tapering(ray)]
    return _first_sure(rules)


def series(batch: Batch, expr: sp.Sum) -> Sized:
    f, start, end = _outermost(batch, expr)
    upwards, downwards = expr.args[-1][2] == sp.oo, expr.args[-1][1] == -sp.oo
    if upwards:
        batch.rough = True
        n = np.arange(_TAPERS[-1])
        return _tapered(n, f(n) + f(-n) * (n > 0) if downwards else f(start + n))
    count = (end - start).real + 1
    whole = (abs(count - np.round(count)) < 1e-9) & (count >= 0) & (count < _MOST_TERMS)
    n = np.arange(int(np.where(whole, count, 0).max()) + 1)
    value, size = _weighted(np.where(n < count - 0.5, f(start + n), 0), 1)
    return np.where(whole[..., 0], value, np.nan), size


def _approached(f: _Integrand, target: Array, sides: tuple[int, ...] = (1,)) -> Sized:
    h = 0.02 / 2.0 ** np.arange(6)
    found = []
    for side in sides:
        values = f(np.where(np.isinf(target.real), np.sign(target.real) / h, target + side * h))
        size = abs(values).max(axis=-1)
        rough, fine = _extrapolated(list(np.moveaxis(values, -1, 0)))
        settled = abs(values[..., -1] - values[..., -2]) <= 1e-12 * size
        value = _where_agreed((rough, size), (fine, size), _LOOSE_AGREEMENT)[0]
        found.append((np.where(settled, values[..., -1], value), size))
    return _where_agreed(found[0], found[-1], 1e-6)


def limit(batch: Batch, expr: sp.Expr) -> Sized:
    """From above, since physical quantities are positive."""
    body, variable, target = expr.args
    batch.rough = True
    return _approached(_sampler(batch, body, variable), batch(target)[..., None])


def value_at(batch: Batch, expr: sp.Expr) -> Sized:
    """`At(f, variables, values)`, by continuity where it is 0/0."""
    body, variables, targets = expr.args
    bound = {variable: batch(target) for variable, target in zip(variables, targets, strict=True)}
    inner = batch.within(body, bound, spread=False)
    value, size = inner(body), inner.size(body)
    batch.rough |= inner.rough
    if np.isfinite(value).any():
        return value, size
    batch.rough = True
    variable = next(
        (v for v, target in zip(variables, targets, strict=True) if target.is_number), None
    )
    if variable is None:
        return value, size
    return _approached(_sampler(inner, body, variable), bound[variable][..., None])
