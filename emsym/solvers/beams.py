"""What a pattern amounts to: power, directivity, beamwidth and side lobes.

A source of finite size has a pattern of finite bandwidth. Every grid here is chosen from it, so no
beam is too narrow to be found.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from emsym.formulas import DomainError
from emsym.solvers.arguments import MOST_POINTS, Reals, require_at_most
from emsym.solvers.geometry import angles_of, read_angles, spherical_basis
from emsym.solvers.sources import Source

_TOO_LARGE = ". The source spans too many wavelengths"
_CANDIDATES = 256
#: Powers that differ by less than this share of the peak are not told apart.
_NOISE = 1e-9
_OVERSAMPLING = 64


@dataclass(frozen=True)
class Cut:
    """The pattern on a great circle through its peak. Angles are in radians from the peak.

    `beamwidth` is between the half-power points, or 2π if there are none. `lobes` has the angle and
    the level in dB of each other maximum, nearest first.
    """

    beamwidth: float
    lobes: tuple[tuple[float, float], ...]

    @property
    def side_lobe_level(self) -> float:
        """The highest lobe within 90° of the peak, in dB; −∞ if there is none."""
        ahead = (level for angle, level in self.lobes if abs(angle) <= math.pi / 2 + 1e-4)
        return max(ahead, default=-math.inf)


@dataclass(frozen=True)
class Beam:
    """The direction of the peak, its directivity as a ratio, and the cuts along θ̂ and φ̂ there."""

    theta: float
    phi: float
    directivity: float
    theta_cut: Cut
    phi_cut: Cut


def radiated_power(positions: ArrayLike, moments: ArrayLike, frequency: float) -> float:
    """The mean power in watts, for peak moments in A·m."""
    return _power(Source.read(positions, moments, frequency))


def directivity(
    positions: ArrayLike, moments: ArrayLike, frequency: float, theta: ArrayLike, phi: ArrayLike
) -> Reals:
    """The power per solid angle along (theta, phi), over its mean."""
    source = Source.read(positions, moments, frequency)
    outward, _, _ = spherical_basis(*read_angles(theta, phi))
    mean = _mean_intensity(source)
    return source.intensity(outward) / mean


def main_beam(positions: ArrayLike, moments: ArrayLike, frequency: float) -> Beam:
    """The strongest beam. Of equal ones, those with z ≥ 0, and then with φ = 0, come first."""
    source = Source.read(positions, moments, frequency)
    require_at_most("directions to search", 8 * float(source.degree) ** 2, MOST_POINTS, _TOO_LARGE)
    mean = _mean_intensity(source)
    theta, phi = _simplest_equal_peak(source, _refined_peak(source, _highest_candidate(source)))
    peak, polar, azimuthal = spherical_basis(theta, phi)
    gain = float(source.intensity(peak)) / mean
    return Beam(theta, phi, gain, _cut(source, peak, polar), _cut(source, peak, azimuthal))


def _power(source: Source) -> float:
    """Gauss's rule in cos θ and equal steps in φ are exact up to twice the pattern's degree."""
    from scipy.special import roots_legendre

    count = source.degree + 1
    require_at_most("directions to integrate over", 2 * float(count) ** 2, MOST_POINTS, _TOO_LARGE)
    cosines, weights = roots_legendre(count)
    phi = np.linspace(0, 2 * math.pi, 2 * count, endpoint=False)
    outward, _, _ = spherical_basis(np.arccos(cosines)[:, None], phi)
    return float(2 * math.pi * weights @ source.intensity(outward).mean(axis=1))


def _mean_intensity(source: Source) -> float:
    if not (power := _power(source)):
        raise DomainError("the source radiates nothing, so it has no directivity")
    return power / (4 * math.pi)


def _highest_candidate(source: Source) -> Reals:
    """A coarse grid may rank the lobes wrongly, so the best of them are each refined a little."""
    from scipy.ndimage import maximum_filter

    step = math.pi / (2 * source.degree)
    theta = step * np.arange(2 * source.degree + 1)
    grid, _, _ = spherical_basis(theta[:, None], step * np.arange(4 * source.degree))
    values = source.intensity(grid)
    tops = values >= maximum_filter(values, 3, mode=("nearest", "wrap"))
    tops &= values > values.max() / 4
    tops[[0, -1], 1:] = False
    found: Reals = grid[tops][np.argsort(-values[tops], kind="stable")[:_CANDIDATES]]
    moves = np.array([(a, b) for a in (0, -1, 1) for b in (0, -1, 1)])
    for _ in range(6):
        step /= 2
        tangents = np.stack(spherical_basis(*angles_of(found))[1:], axis=1)
        near = _unit(found[:, None] + step * moves @ tangents)
        values = source.intensity(near)
        found = near[np.arange(len(near)), values.argmax(axis=1)]
    best: Reals = found[values.max(axis=1).argmax()]
    return best


def _refined_peak(source: Source, start: Reals) -> Reals:
    from scipy.optimize import minimize

    tangents = np.stack(spherical_basis(*angles_of(start))[1:]) / source.degree
    scale = float(source.intensity(start))
    found = minimize(
        lambda move: -float(source.intensity(_unit(start + move @ tangents))) / scale,
        (0, 0),
        method="Nelder-Mead",
        options={"initial_simplex": [(0, 0), (0.1, 0), (0, 0.1)], "xatol": 1e-6, "fatol": 1e-14},
    )
    return _unit(start + found.x @ tangents)


def _simplest_equal_peak(source: Source, peak: Reals) -> tuple[float, float]:
    """Symmetry makes many peaks equal, and on the axis leaves φ open."""
    theta, phi = map(float, angles_of(peak))
    choices = [
        (t, p)
        for t in (0.0, *sorted((theta, math.pi - theta)))
        for p in (0.0, math.pi / 2, phi % math.pi, phi % (2 * math.pi))
    ]
    values = source.intensity(spherical_basis(*np.array(choices).T)[0])
    return choices[int(np.argmax(values >= values.max() * (1 - 1e-12)))]


def _cut(source: Source, peak: Reals, sideways: Reals) -> Cut:
    """The power on the circle is a trigonometric polynomial, which a few samples fix."""
    count = 4 * source.degree + 4
    angle = np.linspace(0, 2 * math.pi, count, endpoint=False)[:, None]
    samples = source.intensity(np.cos(angle) * peak + np.sin(angle) * sideways)
    power = np.fft.irfft(np.fft.rfft(samples), _OVERSAMPLING * count)
    power /= power[0]
    step = 2 * math.pi / len(power)
    width = 2 * math.pi
    if power.min() < 0.5:
        width = step * (_half_power(power) + _half_power(np.roll(power[::-1], 1)))
    return Cut(width, _lobes(power, step))


def _half_power(power: Reals) -> float:
    """The fractional index at which the power first falls to a half."""
    from scipy.optimize import brentq

    below = int(np.argmax(power < 0.5))
    near = np.arange(-2, 2)
    cubic = np.polynomial.Polynomial.fit(near, power.take(below + near, mode="wrap") - 0.5, 3)
    # A sample that is a half exactly could otherwise fall on the wrong side by rounding.
    if cubic(-1) * cubic(0) >= 0:
        return below - float(abs(cubic(-1)) < abs(cubic(0)))
    return below + float(brentq(cubic, -1, 0))


def _lobes(power: Reals, step: float) -> tuple[tuple[float, float], ...]:
    from scipy.signal import find_peaks

    tops, _ = find_peaks(np.append(power, power[0]), prominence=_NOISE)
    before, top, after = (power.take(tops + n, mode="wrap") for n in (-1, 0, 1))
    bend = np.maximum(2 * top - before - after, np.finfo(float).tiny)
    shift = (after - before) / (2 * bend)
    levels = 10 * np.log10(top + (after - before) * shift / 4)
    angles = math.pi - (math.pi - step * (tops + shift)) % (2 * math.pi)
    lobes = zip(angles.tolist(), levels.tolist(), strict=True)
    return tuple(sorted(lobes, key=lambda lobe: abs(lobe[0])))


def _unit(vectors: Reals) -> Reals:
    unit: Reals = vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
    return unit
