"""Diffraction by the angular spectrum: each plane wave is carried to z, and they are added.

The transforms along y run over the aperture's own columns only. Between them, a few rows at a time
are transformed along x, multiplied and transformed back while they are in the cache.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from emsym import formulas
from emsym.formulas.runtime.checks import warn
from emsym.formulas.runtime.definition import Domain
from emsym.solvers.apertures import Aperture
from emsym.solvers.arguments import (
    NONNEGATIVE,
    Phasors,
    Reals,
    SamplingWarning,
    blocks,
    limit,
    number,
)
from emsym.solvers.sources import vacuum_impedance

MOST_PADDED_SAMPLES = 8192**2
_LONGEST_SIDE = 2**21
#: The share of the power that may be at fault without a warning.
_TOLERATED = {"coarse": 0.01, "wrapped": 0.002, "grazing": 0.002}
#: Spatial frequencies above this share of the highest that the samples carry are suspect.
_OUTER_BAND = 0.8
#: The field that may come along the plane from the next period, over the aperture's largest.
_TOLERATED_RETURN = 0.1
_BLOCK = 2**15
_ROUNDING = 1e-14

_FAULTS = {
    "coarse": "the spacing is too coarse: {} of the power is near the highest spatial frequency "
    "that the samples carry",
    "wrapped": "the padding is too small: {} of the power leaves the padded window and may come "
    "back from the other side; raise pad",
    "grazing": "{} of the power is in waves that graze the periodic plane, where E_z and H have no "
    "finite limit; the mean over neighbouring directions stands for them",
}
_RETURNS = (
    "the padding is too small: waves along the plane come back from the other side, and may put "
    "E_z and H off by several percent or more; raise pad"
)


def propagate(
    ex: ArrayLike,
    ey: ArrayLike,
    spacing: float | tuple[float, float],
    wavelength: float,
    z: float,
    pad: float = 2,
) -> tuple[Phasors, Phasors]:
    """(E, H) at the distance z ≥ 0 from a plane where the tangential field is (ex, ey).

    The samples are indexed [y, x], and so are E and H, whose last axis is the x, y, z component.
    The field is zero around the samples, in a window `pad` times as wide; with pad=1 it is
    periodic. A `SamplingWarning` says when the spacing or the padding spoils the result. Waves
    near grazing can put E_z and H off by a few percent without one: raise `pad`.
    """
    fields = _propagate(Aperture.read(spacing, wavelength, ex=ex, ey=ey), z, pad)
    return np.moveaxis(fields[:3], 0, -1), np.moveaxis(fields[3:], 0, -1)


def propagate_scalar(
    field: ArrayLike,
    spacing: float | tuple[float, float],
    wavelength: float,
    z: float,
    pad: float = 2,
) -> Phasors:
    """One tangential component of `propagate`, or any scalar wave, for a quarter of the work."""
    result: Phasors = _propagate(Aperture.read(spacing, wavelength, field=field), z, pad)[0]
    return result


@dataclass(frozen=True)
class _Waves:
    """Some rows of the spectrum. All but α and β is even in both, and is computed once for four."""

    rows: slice
    beta: Reals
    faults: dict[str, Any]
    transfer: Phasors
    # A scalar wave needs neither.
    gamma: Any = None
    secant: Any = None


class _Spectrum:
    """The plane waves of the padded window, and what a distance does to each."""

    def __init__(self, aperture: Aperture, z: float, pad: float) -> None:
        from scipy.fft import next_fast_len

        # A single row or column is a field that does not vary that way.
        padded = [pad > 1 and n > 1 for n in aperture.shape]
        wanted = [n * pad if more else n for n, more in zip(aperture.shape, padded, strict=True)]
        limit("samples with the padding", math.prod(wanted), MOST_PADDED_SAMPLES)
        limit("samples along one side with the padding", max(wanted), _LONGEST_SIDE)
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
            first, last = aperture.lit_span(axis, _TOLERATED["wrapped"] / 4)
            reach = max(last, aperture.shape[axis] - 1 - first)
            self.clearance[axis] = (self.shape[axis] - reach) * aperture.spacing[axis]

    def __iter__(self) -> Iterator[_Waves]:
        height, width = self.shape
        alpha = np.abs(self.alpha[: width // 2 + 1])
        for rows in blocks(height // 2 + 1, _BLOCK // width):
            beta = np.abs(self.beta[rows, None])
            gamma = np.asarray(formulas.axial_cosine(alpha, beta, backend="numpy"), complex)
            transfer = np.exp(gamma * (-2j * math.pi * self.z / self.wavelength))
            faults = self._faults(alpha, beta, gamma)
            even = [self._unfolded(transfer)]
            if self.is_vector:
                even += map(self._unfolded, (gamma, self._secant(alpha, beta, gamma)))
            yield _Waves(rows, self.beta[rows, None], faults, *even)

            low, high = max(rows.start, 1), min(rows.stop, (height + 1) // 2)
            if low < high:
                back = np.arange(low, high)[::-1] - rows.start
                mirror = slice(height - high + 1, height - low + 1)
                faults = {name: mask[back] for name, mask in faults.items()}
                yield _Waves(mirror, self.beta[mirror, None], faults, *(x[back] for x in even))

    def _unfolded(self, half: Any) -> Any:
        return np.concatenate([half, half[:, (self.shape[1] - 1) // 2 : 0 : -1]], axis=1)

    def _secant(self, alpha: Reals, beta: Reals, gamma: Phasors) -> Phasors:
        """1/γ, or its mean over a cell that the circle γ = 0 crosses, which is finite."""
        step_y, step_x = (2 * top / n for n, top in zip(self.shape, self.highest, strict=True))
        square = gamma.real**2 - gamma.imag**2
        # Across a cell, γ² changes by twice this.
        change = np.sqrt((alpha * step_x) ** 2 + (beta * step_y) ** 2)
        crossed = np.abs(square) < (_ROUNDING if self.is_periodic else change)
        if crossed.any():
            square, change, gamma = square[crossed], change[crossed], gamma.copy()
            inside, outside = np.sqrt(np.abs([change + square, change - square]))
            gamma[crossed] = (inside - 1j * outside) / 2
        return 1 / gamma

    def _faults(self, alpha: Reals, beta: Reals, gamma: Phasors) -> dict[str, Any]:
        outer_y, outer_x = (_OUTER_BAND * top for top in self.highest)
        masks = {"coarse": (alpha > outer_x) | (beta > outer_y)}
        if not self.is_periodic:
            slope_y, slope_x = (self.z / room for room in self.clearance)
            walks = np.maximum(alpha * slope_x, beta * slope_y) > gamma.real
            masks["wrapped"] = walks & (gamma.real > 0)
        elif self.is_vector:
            masks["grazing"] = gamma.real**2 + gamma.imag**2 < _ROUNDING
        return {name: self._unfolded(mask) for name, mask in masks.items() if mask.any()}


def _propagate(aperture: Aperture, z: float, pad: float) -> Phasors:
    from scipy import fft

    spectrum = _Spectrum(
        aperture,
        number("z", z, "m", NONNEGATIVE),
        number("pad", pad, "", Domain(1, open_low=False)),
    )
    (rows, columns), height = aperture.shape, spectrum.shape[0]
    count = 6 if spectrum.is_vector else 1
    # A row of a power of two would put a whole column on the same few lines of the cache.
    shape = height, columns + 4
    # With no rows of padding to cut off, the planes themselves become the result.
    whole = np.zeros((count, *shape), complex)[..., :columns] if height == rows else None
    planes = (
        [np.zeros(shape, complex)[:, :columns] for _ in range(count)]
        if whole is None
        else list(whole)
    )
    for plane, component in zip(planes, aperture.components, strict=False):
        if component.any():
            plane[:rows] = component
            _in_place(fft.fft, plane)
    along_plane = _carry(spectrum, planes)
    if along_plane and min(aperture.shape) > 1:
        # Such a wave falls as λF/r, where F is its angular spectrum.
        reach = min(spectrum.clearance) * aperture.wavelength
        largest = max(np.abs(component).max() for component in aperture.components)
        if along_plane * math.prod(aperture.spacing) / reach > _TOLERATED_RETURN * largest:
            warn(SamplingWarning(_RETURNS))
    if whole is not None:
        for plane in planes:
            _in_place(fft.ifft, plane)
        return whole
    fields = np.empty((count, rows, columns), complex)
    for field in fields:
        # Each plane is released as its field is filled, so that the two never add up.
        field[...] = _in_place(fft.ifft, planes.pop(0))[:rows]
    return fields


def _carry(spectrum: _Spectrum, planes: list[Phasors]) -> float:
    """From the given components to all those at z, each transformed along y only.

    Returns the largest radial amplitude among the waves that graze a padded plane.
    """
    from scipy import fft

    given, columns = planes[: 1 + spectrum.is_vector], planes[0].shape[1]
    total, spoilt = 0.0, dict.fromkeys(_FAULTS, 0.0)
    along_plane = 0.0
    for waves in spectrum:
        parts = [fft.fft(plane[waves.rows], spectrum.shape[1]) for plane in given]
        for part in parts:
            part *= waves.transfer
            total += _power(part)
            for name, mask in waves.faults.items():
                spoilt[name] += _power(part[mask])
        if spectrum.is_vector and not spectrum.is_periodic:
            along_plane = max(along_plane, _grazing_amplitude(parts, spectrum.alpha, waves))
        if spectrum.is_vector:
            parts = _all_components(parts, spectrum.alpha, waves)
        for plane, part in zip(planes, parts, strict=True):
            plane[waves.rows] = fft.ifft(part, overwrite_x=True)[:, :columns]
    for name, power in spoilt.items():
        if power > _TOLERATED[name] * total:
            warn(SamplingWarning(_FAULTS[name].format(f"{power / total:.1%}")))
    return along_plane


def _grazing_amplitude(tangential: list[Phasors], alpha: Reals, waves: _Waves) -> float:
    """Of the waves beside the circle γ = 0, one towards +x and one towards −x in each row."""
    beta = waves.beta[:, 0]
    rows = np.flatnonzero(np.abs(beta) <= 1)
    width, step = len(alpha), abs(alpha[1]) if len(alpha) > 1 else math.inf
    column = np.rint(np.sqrt(1 - beta[rows] ** 2) / step).astype(int)
    rows, column = rows[2 * column < width], column[2 * column < width]
    (f_x, f_y), largest = tangential, 0.0
    for at in (column, -column):
        radial = alpha[at] * f_x[rows, at] + beta[rows] * f_y[rows, at]
        largest = max(largest, float(np.abs(radial).max(initial=0)))
    return largest


def _power(amplitudes: Phasors) -> float:
    # Not by BLAS, whose threads would take longer to wake than the sum takes.
    parts = amplitudes.view(float).ravel()
    return float(np.einsum("i,i", parts, parts))


def _in_place(transform: Any, plane: Phasors) -> Phasors:
    result = transform(plane, axis=0, overwrite_x=True)
    if not np.may_share_memory(result, plane):
        plane[...] = result
    return plane


def _all_components(tangential: list[Phasors], alpha: Reals, waves: _Waves) -> list[Phasors]:
    """E is transverse, and H = u × E/η."""
    admittance = 1 / vacuum_impedance()
    (f_x, f_y), alpha_c, beta = tangential, alpha.astype(complex), waves.beta.astype(complex)
    f_z = (-alpha_c * f_x - beta * f_y) * waves.secant
    alpha_c, beta, gamma = admittance * alpha_c, admittance * beta, admittance * waves.gamma
    g_x, g_y = beta * f_z - gamma * f_y, gamma * f_x - alpha_c * f_z
    return [f_x, f_y, f_z, g_x, g_y, alpha_c * f_y - beta * f_x]
