"""Σ wₙ exp(+j û·xₙ) for many unit vectors û, by the cheapest of three methods.

Positions are in units of 1/k, around the origin.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from emsym.solvers.arguments import Phasors, Reals, blocks, require_at_most
from emsym.solvers.sphere_sums import SphereSum
from emsym.workers import openmp_threads

Method = Callable[[Reals, Phasors, Reals], Phasors]

#: Of the non-uniform FFT, relative to the root mean square of the sums.
TOLERANCE = 1.5e-11
MOST_PAIRS = 10**10
_MOST_CELLS = 2**26
_BLOCK = 2**15

#: The width of the spreading kernel, for each factor by which a grid is oversampled.
_WIDTHS = {2.0: 12, 1.5: 15}
# Rough costs, in units of one term of the direct sum.
_PLAN, _RING, _CELL, _SPREAD, _PRODUCT = 3e4, 5e3, 0.5, 0.015, 0.004


def degree_within(radius: float) -> int:
    """The spherical harmonics of the sum above this degree are below the tolerance."""
    return math.ceil(radius + 8 * math.cbrt(radius)) + 5


def fourier_sum(positions: Reals, weights: Phasors, directions: Reals) -> Phasors:
    """`positions` is (N, 3), `weights` (N, C) and `directions` (M, 3). The result is (M, C)."""
    sums = np.zeros((len(directions), weights.shape[1]), complex)
    used = weights.any(axis=0)
    if not used.any() or not len(directions):
        return sums
    pairs = len(positions) * len(directions)
    fast = list(_fast_methods(positions, int(used.sum()), directions)) if pairs > _PLAN else []
    if not fast:
        advice = ". The source spans too many wavelengths for the fast transform"
        require_at_most("pairs of a source and a direction", pairs, MOST_PAIRS, advice)
    _, method = min([(pairs, direct_sum), *fast], key=lambda choice: choice[0])
    sums[:, used] = method(positions, weights[:, used], directions)
    return sums


def direct_sum(positions: Reals, weights: Phasors, directions: Reals) -> Phasors:
    sums = np.zeros((len(directions), weights.shape[1]), complex)
    for sources in blocks(len(positions), _BLOCK):
        near = positions[sources].T
        for rows in blocks(len(directions), _BLOCK // near.shape[1]):
            sums[rows] += np.exp(1j * (directions[rows] @ near)) @ weights[sources]
    return sums


def transform(
    positions: Reals, weights: Phasors, directions: Reals, oversampling: float
) -> Phasors:
    """A flat or straight source needs fewer dimensions."""
    import finufft

    axes = positions.any(axis=0)
    options = {"isign": 1, "maxbatchsize": 1, "upsampfac": oversampling}
    plan = finufft.Plan(
        3, int(axes.sum()), weights.shape[1], eps=TOLERANCE, nthreads=openmp_threads(), **options
    )
    plan.setpts(
        **dict(zip("xyz", np.ascontiguousarray(positions.T[axes]), strict=False)),
        **dict(zip("stu", np.ascontiguousarray(directions.T[axes]), strict=False)),
    )
    sums: Phasors = plan.execute(np.ascontiguousarray(weights.T))
    return sums.reshape(-1, len(directions)).T


def _fast_methods(
    positions: Reals, columns: int, directions: Reals
) -> Iterator[tuple[float, Method]]:
    """Those whose grids fit in memory, with their costs."""
    sources, targets = len(positions), len(directions)
    extent = 2 * np.array([np.abs(axis).max() for axis in positions.T])
    spans = [
        float(size * np.ptp(axis)) / (2 * math.pi)
        for size, axis in zip(extent, directions.T, strict=True)
        if size
    ]
    if not spans:
        yield 0, lambda _, weights, __: weights.sum(axis=0)
        return
    for factor, width in _WIDTHS.items():
        cells = math.prod(factor * max(factor * span + width, 2 * width) for span in spans)
        if cells <= _MOST_CELLS:
            work = _CELL * cells + _SPREAD * (sources + targets) * width ** len(spans)
            yield _PLAN + columns * work, partial(transform, oversampling=factor)

    radius = math.sqrt(np.einsum("ni,ni->n", positions, positions).max())
    sphere, width = SphereSum(extent, degree_within(radius), TOLERANCE), _WIDTHS[2.0]
    if len(spans) == 3 and columns * sphere.cells <= _MOST_CELLS:
        work = _PRODUCT * sphere.products + _SPREAD * width**2 * (width * sources + targets)
        yield _PLAN + _RING * sphere.rings + columns * work, sphere
