"""Σ wₙ exp(+j q·xₙ) for many q: directly, or by a non-uniform FFT where that is cheaper."""

from __future__ import annotations

import math

import numpy as np

from emsym.solvers.arguments import Phasors, Reals, blocks, limit

#: Of the non-uniform FFT, relative to the root mean square of the sums.
TOLERANCE = 2e-11
MOST_PAIRS = 10**10
_MOST_CELLS = 2**26
_BLOCK = 2**15

# The method is chosen by these rough costs, in units of one term of the direct sum.
_PLAN_COST = 3e4
_CELL_COST = 0.3
_SPREAD_COST = 0.012
_KERNEL_WIDTH = 13


def fourier_sum(positions: Reals, weights: Phasors, waves: Reals) -> Phasors:
    """`positions` is (N, 3), `weights` (N, C) and `waves` (M, 3). The result is (M, C)."""
    sums = np.zeros((len(waves), weights.shape[1]), complex)
    used = weights.any(axis=0)
    if not used.any() or not len(waves):
        return sums
    pairs = len(positions) * len(waves)
    # A flat or straight source needs a transform in fewer dimensions.
    extent = np.ptp(positions, axis=0)
    axes = extent > 0
    cells = _cells(extent[axes], np.ptp(waves, axis=0)[axes])
    spreading = (len(positions) + len(waves)) * _KERNEL_WIDTH ** axes.sum()
    cost = _PLAN_COST + used.sum() * (_CELL_COST * cells + _SPREAD_COST * spreading)
    if axes.any() and cells <= _MOST_CELLS and cost < pairs:
        found = _transform(positions[:, axes], weights[:, used], waves[:, axes])
        if positions[0, ~axes].any():
            found *= np.exp(1j * (waves[:, ~axes] @ positions[0, ~axes]))[:, None]
        sums[:, used] = found
    else:
        advice = ". The source spans too many wavelengths for the fast transform"
        limit("pairs of a source and a direction", pairs, MOST_PAIRS, advice)
        sums[:, used] = direct_sum(positions, weights[:, used], waves)
    return sums


def direct_sum(positions: Reals, weights: Phasors, waves: Reals) -> Phasors:
    sums = np.zeros((len(waves), weights.shape[1]), complex)
    for sources in blocks(len(positions), _BLOCK):
        near = positions[sources].T
        for rows in blocks(len(waves), _BLOCK // near.shape[1]):
            sums[rows] += np.exp(1j * (waves[rows] @ near)) @ weights[sources]
    return sums


def _cells(extent: Reals, bandwidth: Reals) -> float:
    """The size of the grid that is transformed. It is oversampled twice, two times."""
    return math.prod(2 * (float(n) / math.pi + 2 * _KERNEL_WIDTH) for n in extent * bandwidth)


def _transform(positions: Reals, weights: Phasors, waves: Reals) -> Phasors:
    import finufft

    plan = finufft.Plan(
        3, positions.shape[1], weights.shape[1], TOLERANCE, isign=1, maxbatchsize=1, upsampfac=2.0
    )
    plan.setpts(
        **dict(zip("xyz", np.ascontiguousarray(positions.T), strict=False)),
        **dict(zip("stu", np.ascontiguousarray(waves.T), strict=False)),
    )
    sums: Phasors = plan.execute(np.ascontiguousarray(weights.T))
    return sums.reshape(-1, len(waves)).T
