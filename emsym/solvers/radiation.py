"""The field of any current distribution in the vacuum: exact, Fresnel and far."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from emsym import formulas
from emsym.formulas import DomainError
from emsym.solvers.arguments import Phasors, Reals, blocks, real_vectors, require_at_most
from emsym.solvers.fourier_sums import MOST_PAIRS
from emsym.solvers.geometry import Region, dot, read_angles, spherical_basis, warn_if_too_near
from emsym.solvers.sources import Source, vacuum_impedance

_BLOCK = 2**14


def far_field(
    positions: ArrayLike, moments: ArrayLike, frequency: float, theta: ArrayLike, phi: ArrayLike
) -> tuple[Phasors, Phasors]:
    """The pattern (F_theta, F_phi) in volts, where E = F exp(−jkr)/r and r is from the origin.

    `positions` (m) and `moments` (A·m: current times length, or density times volume) have the
    shape (..., 3). `theta` and `phi` broadcast.
    """
    source = Source.read(positions, moments, frequency)
    outward, polar, azimuthal = spherical_basis(*read_angles(theta, phi))
    moment = source.moment(outward)
    factor = source.pattern_factor * np.exp(1j * source.wavenumber * (outward @ source.centre))
    return factor * dot(moment, polar), factor * dot(moment, azimuthal)


def radiated_field(
    positions: ArrayLike,
    moments: ArrayLike,
    frequency: float,
    points: ArrayLike,
    *,
    method: Literal["exact", "fresnel", "far"] = "exact",
) -> tuple[Phasors, Phasors]:
    """(E, H) at `points`, in Cartesian components.

    "exact" adds the whole field of each dipole. "fresnel" and "far" expand the distance around the
    centre of the source to second and first order, and give a `RegimeWarning` at a point too near.
    """
    if method not in ("exact", "fresnel", "far"):
        raise DomainError(f"method must be 'exact', 'fresnel' or 'far', not {method!r}")
    source = Source.read(positions, moments, frequency)
    places = real_vectors("points", points, "m")
    if method != "far":
        pairs = len(source.offsets) * (places.size // 3)
        require_at_most("pairs of a source and a point", pairs, MOST_PAIRS)
    seen = places.reshape(-1, 3) - source.centre
    electric, magnetic = _exact(source, seen) if method == "exact" else _wave(source, seen, method)
    return electric.reshape(places.shape), magnetic.reshape(places.shape)


def _pairs(source: Source, count: int) -> Iterator[tuple[slice, Reals, Phasors]]:
    """Some of the points, with the offsets and moments of some of the dipoles."""
    for part in blocks(len(source.offsets), _BLOCK):
        for rows in blocks(count, _BLOCK // (part.stop - part.start)):
            yield rows, source.offsets[part], source.moments[part]


def _exact(source: Source, points: Reals) -> tuple[Phasors, Phasors]:
    electric, magnetic = np.zeros((2, *points.shape), complex)
    for rows, offsets, moments in _pairs(source, len(points)):
        arms = points[rows].T[:, :, None] - offsets.T[:, None, :]
        distance = np.sqrt((arms**2).sum(axis=0))
        if not distance.all():
            point = points[rows][np.argmin(distance.min(axis=1))] + source.centre
            raise DomainError(f"the point {point.tolist()} is on a source: its field is infinite")
        arms /= distance
        # One call gives the fields of a unit moment along the line of sight and of one across it:
        # those are the two parts of a moment of √2 at 45°.
        along, across, around = map(
            np.asarray,
            formulas.hertzian_dipole_field(
                distance, math.pi / 4, source.frequency, math.sqrt(2), backend="numpy"
            ),
        )
        radial = (along + across) * sum(arms[i] * moments[:, i] for i in range(3))
        electric[rows] += np.einsum("ipn,pn->pi", arms, radial) - across @ moments
        x, y, z = (arms * around) @ moments
        magnetic[rows] += np.stack([z[:, 1] - y[:, 2], x[:, 2] - z[:, 0], y[:, 0] - x[:, 1]], -1)
    return electric, magnetic


def _wave(source: Source, points: Reals, region: Region) -> tuple[Phasors, Phasors]:
    distance = np.linalg.norm(points, axis=1, keepdims=True)
    if not distance.all():
        raise DomainError("a point is at the centre of the source: use method='exact' there")
    warn_if_too_near(region, distance.min(initial=math.inf), source.size, source.wavelength)
    outward = points / distance
    moment = source.moment(outward) if region == "far" else _fresnel(source, outward, distance)
    wave = source.pattern_factor * np.exp(-1j * source.wavenumber * distance) / distance
    turned = wave * np.cross(outward, moment)
    return np.asarray(np.cross(turned, outward), complex), turned / vacuum_impedance()


def _fresnel(source: Source, outward: Reals, distance: Reals) -> Phasors:
    moment = np.zeros(outward.shape, complex)
    for rows, offsets, moments in _pairs(source, len(outward)):
        along = outward[rows] @ offsets.T
        lead = along - (dot(offsets, offsets) - along**2) / (2 * distance[rows])
        moment[rows] += np.exp(1j * source.wavenumber * lead) @ moments
    return moment
