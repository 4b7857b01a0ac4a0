"""The plane waves of a padded window, a few rows at a time, and those that it carries badly."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

import numpy as np

from emsym import formulas
from emsym.solvers.apertures import Aperture
from emsym.solvers.arguments import Phasors, Reals, blocks, require_at_most

MOST_PADDED_SAMPLES = 8192**2
LONGEST_SIDE = 2**21
#: Spatial frequencies above this share of the highest that the samples carry are suspect.
_OUTER_BAND = 0.8
_BLOCK = 2**15
_ROUNDING = 1e-14


class Fault(Enum):
    COARSE = auto()  # near the highest spatial frequency
    WRAPPED = auto()  # walks out of the padded window
    RETURNING = auto()  # does so, or runs along the plane
    GRAZING = auto()  # runs along a periodic plane


#: The share of the power that may be at fault without a warning.
TOLERATED = {Fault.COARSE: 0.01, Fault.WRAPPED: 0.002, Fault.GRAZING: 0.002}


@dataclass(frozen=True)
class Waves:
    """Some rows of the spectrum. Its arrays are even in α and β, so only a quadrant is computed."""

    rows: slice
    beta: Reals
    faults: dict[Fault, Any]
    transfer: Phasors
    # A scalar wave needs neither.
    gamma: Any = None
    inverse_gamma: Any = None


class Spectrum:
    """The plane waves of the padded window, and what a distance does to each."""

    def __init__(self, aperture: Aperture, z: float, pad: float) -> None:
        from scipy.fft import next_fast_len

        # A single row or column is a field that does not vary that way.
        padded = [pad > 1 and n > 1 for n in aperture.shape]
        wanted = [n * pad if more else n for n, more in zip(aperture.shape, padded, strict=True)]
        require_at_most("samples with the padding", math.prod(wanted), MOST_PADDED_SAMPLES)
        require_at_most("samples along one side with the padding", max(wanted), LONGEST_SIDE)
        self.shape = [
            next_fast_len(math.ceil(n)) if more else int(n)
            for n, more in zip(wanted, padded, strict=True)
        ]
        self.is_vector, self.is_periodic = len(aperture.components) == 2, not any(padded)
        self.z, self.wavelength = z, aperture.wavelength
        self.highest = [self.wavelength / (2 * step) for step in aperture.spacing]
        # A wave along +x goes as exp(−jkαx), which the transform calls a negative frequency.
        self.beta, self.alpha = (
            -2 * top * np.fft.fftfreq(n) for n, top in zip(self.shape, self.highest, strict=True)
        )
        # How far a wave may walk sideways before the next period's light reaches the samples.
        self.clearance = [math.inf, math.inf]
        for axis in np.flatnonzero(padded).tolist():
            first, last = aperture.lit_span(axis, TOLERATED[Fault.WRAPPED] / 4)
            reach = max(last, aperture.shape[axis] - 1 - first)
            self.clearance[axis] = (self.shape[axis] - reach) * aperture.spacing[axis]

    def __iter__(self) -> Iterator[Waves]:
        height, width = self.shape
        alpha = np.abs(self.alpha[: width // 2 + 1])
        for rows in blocks(height // 2 + 1, _BLOCK // width):
            beta = np.abs(self.beta[rows, None])
            gamma = np.asarray(formulas.axial_cosine(alpha, beta, backend="numpy"), complex)
            transfer = np.exp(gamma * (-2j * math.pi * self.z / self.wavelength))
            faults = self._faults(alpha, beta, gamma)
            even = [self._unfolded(transfer)]
            if self.is_vector:
                even += map(self._unfolded, (gamma, self._inverse_gamma(alpha, beta, gamma)))
            yield Waves(rows, self.beta[rows, None], faults, *even)

            low, high = max(rows.start, 1), min(rows.stop, (height + 1) // 2)
            if low < high:
                back = np.arange(low, high)[::-1] - rows.start
                mirror = slice(height - high + 1, height - low + 1)
                faults = {name: mask[back] for name, mask in faults.items()}
                yield Waves(mirror, self.beta[mirror, None], faults, *(x[back] for x in even))

    def _unfolded(self, half: Any) -> Any:
        return np.concatenate([half, half[:, (self.shape[1] - 1) // 2 : 0 : -1]], axis=1)

    def _change_across_cell(self, alpha: Reals, beta: Reals) -> Reals:
        """Across a cell, γ² changes by twice this."""
        step_y, step_x = (2 * top / n for n, top in zip(self.shape, self.highest, strict=True))
        return np.sqrt((alpha * step_x) ** 2 + (beta * step_y) ** 2)

    def _inverse_gamma(self, alpha: Reals, beta: Reals, gamma: Phasors) -> Phasors:
        """1/γ, or its mean over a cell that the circle γ = 0 crosses, which is finite."""
        square, change = gamma.real**2 - gamma.imag**2, self._change_across_cell(alpha, beta)
        crossed = np.abs(square) < (_ROUNDING if self.is_periodic else change)
        if crossed.any():
            square, change, gamma = square[crossed], change[crossed], gamma.copy()
            inside, outside = np.sqrt(np.abs([change + square, change - square]))
            gamma[crossed] = (inside - 1j * outside) / 2
        return 1 / gamma

    def _faults(self, alpha: Reals, beta: Reals, gamma: Phasors) -> dict[Fault, Any]:
        outer_y, outer_x = (_OUTER_BAND * top for top in self.highest)
        masks = {Fault.COARSE: (alpha > outer_x) | (beta > outer_y)}
        if not self.is_periodic:
            slope_y, slope_x = (self.z / room for room in self.clearance)
            walks = np.maximum(alpha * slope_x, beta * slope_y) > gamma.real
            masks[Fault.WRAPPED] = walks & (gamma.real > 0)
            # No cell may lie near enough to γ = 0 to be in that mask, so those beside it count too.
            grazes = gamma.real**2 + gamma.imag**2 < 2 * self._change_across_cell(alpha, beta)
            masks[Fault.RETURNING] = masks[Fault.WRAPPED] | grazes
        elif self.is_vector:
            masks[Fault.GRAZING] = gamma.real**2 + gamma.imag**2 < _ROUNDING
        return {name: self._unfolded(mask) for name, mask in masks.items() if mask.any()}
