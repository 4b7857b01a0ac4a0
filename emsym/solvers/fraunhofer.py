"""The far field of a sampled aperture, whose middle is the origin."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import ArrayLike

from emsym.formulas import DomainError
from emsym.formulas.runtime.checks import warn
from emsym.solvers.apertures import Aperture
from emsym.solvers.arguments import Phasors, Reals, SamplingWarning, real_vectors
from emsym.solvers.geometry import angles_of, read_angles, spherical_basis, warn_if_too_near
from emsym.solvers.sources import vacuum_impedance

_TOLERANCE = 1e-12
#: The share of the power that does not count towards the size of the aperture.
_DARK = 1e-4


def fraunhofer_pattern(
    ex: ArrayLike,
    ey: ArrayLike,
    spacing: float | tuple[float, float],
    wavelength: float,
    theta: ArrayLike,
    phi: ArrayLike,
) -> tuple[Phasors, Phasors]:
    """The pattern (F_theta, F_phi) in volts for z ≥ 0, where E = F exp(−jkr)/r.

    The samples are those of `propagate`. `theta` and `phi` broadcast.
    """
    aperture = Aperture.read(spacing, wavelength, ex=ex, ey=ey)
    polar, azimuth = read_angles(theta, phi)
    if (np.cos(polar) < -1e-12).any():
        raise DomainError("theta must be within π/2 of the z axis (angles are in radians)")
    return _pattern(aperture, polar, azimuth)


def fraunhofer_field(
    ex: ArrayLike,
    ey: ArrayLike,
    spacing: float | tuple[float, float],
    wavelength: float,
    points: ArrayLike,
) -> tuple[Phasors, Phasors]:
    """(E, H) at `points`, in Cartesian components. A point too near gives a `RegimeWarning`."""
    aperture = Aperture.read(spacing, wavelength, ex=ex, ey=ey)
    places = real_vectors("points", points, "m")
    distance = np.linalg.norm(places, axis=-1, keepdims=True)
    if (places[..., 2] < 0).any() or not distance.all():
        raise DomainError("points must have z ≥ 0, and be away from the origin")
    nearest = distance.min(initial=math.inf)
    warn_if_too_near("far", nearest, _size(aperture), aperture.wavelength)
    theta, phi = angles_of(places)
    _, polar, azimuthal = spherical_basis(theta, phi)
    wave = np.exp(-2j * math.pi * distance / aperture.wavelength) / distance
    e_theta, e_phi = (wave * part[..., None] for part in _pattern(aperture, theta, phi))
    magnetic = (e_theta * azimuthal - e_phi * polar) / vacuum_impedance()
    return e_theta * polar + e_phi * azimuthal, magnetic


def _size(aperture: Aperture) -> float:
    """The diameter of the circle around the origin that holds the light."""
    y, x = (
        step * (np.arange(n) - (n - 1) / 2)
        for n, step in zip(aperture.shape, aperture.spacing, strict=True)
    )
    step = max(aperture.spacing) / 2
    rings = (np.hypot(x, y[:, None]) / step).astype(int).ravel()
    power = sum(np.bincount(rings, np.abs(field.ravel()) ** 2) for field in aperture.components)
    within = np.cumsum(power)
    return 2 * step * (1 + int(np.argmax(within >= (1 - _DARK) * within[-1])))


def _pattern(aperture: Aperture, theta: Reals, phi: Reals) -> tuple[Phasors, Phasors]:
    cosine, sine = np.cos(phi), np.sin(phi)
    f_x, f_y = _spectra(aperture, np.sin(theta) * cosine, np.sin(theta) * sine)
    factor = 1j * aperture.wavelength
    return (
        factor * (f_x * cosine + f_y * sine),
        factor * np.cos(theta) * (f_y * cosine - f_x * sine),
    )


def _spectra(aperture: Aperture, alpha: Reals, beta: Reals) -> list[Phasors]:
    """The sums of E exp(+jk(αx + βy)) dx dy/λ²."""
    import finufft

    step_y, step_x = (step / aperture.wavelength for step in aperture.spacing)
    phases = [2 * math.pi * step_y * np.ravel(beta), 2 * math.pi * step_x * np.ravel(alpha)]
    if max(np.abs(phase).max(initial=0) for phase in phases) > math.pi * (1 + 1e-12):
        warn(
            SamplingWarning(
                "the spacing is too coarse for these directions: the pattern repeats beyond a "
                f"direction cosine of λ/(2 spacing) = {0.5 / max(step_x, step_y):.3g}"
            )
        )
    # The transform counts from the sample n // 2, which is half a step off the middle for even n.
    shift = sum(phase / 2 for phase, n in zip(phases, aperture.shape, strict=True) if n % 2 == 0)
    factor = step_x * step_y * np.exp(1j * shift)
    return [
        (
            factor * finufft.nufft2d2(*phases, np.array(field, order="C"), eps=_TOLERANCE, isign=1)
        ).reshape(np.shape(alpha))
        if np.size(alpha) and field.any()
        else np.zeros(np.shape(alpha), complex)
        for field in aperture.components
    ]
