"""A current distribution, as elementary dipoles around their centre."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from emsym import formulas
from emsym.solvers.arguments import (
    MOST_POINTS,
    Phasors,
    Reals,
    aligned_by_label,
    common_shape,
    number,
    phasors,
    real_vectors,
    require_at_most,
    require_vectors,
)
from emsym.solvers.fourier_sums import degree_within, fourier_sum
from emsym.solvers.geometry import dot

#: Beyond this, rounding spoils the phases.
_MOST_WAVELENGTHS = 10**12


def vacuum_impedance() -> float:
    return float(formulas.lossless_impedance(1, 1))


@dataclass(frozen=True)
class Source:
    centre: Reals
    offsets: Reals
    moments: Phasors
    frequency: float

    @classmethod
    def read(cls, positions: Any, moments: Any, frequency: Any) -> Source:
        positions, moments = aligned_by_label(positions=positions, moments=moments)
        places = real_vectors("positions", positions, "m")
        currents = phasors("moments", moments, "A m", 3 * MOST_POINTS)
        require_vectors("moments", currents)
        shape = common_shape(
            "numbers in the source", 3 * MOST_POINTS, positions=places, moments=currents
        )
        places = np.broadcast_to(places, shape).reshape(-1, 3)
        currents = np.broadcast_to(currents, shape).reshape(-1, 3)
        # Where no current flows there is no source, which matters to its size.
        if not (flowing := currents.any(axis=1)).all():
            places, currents = places[flowing], currents[flowing]
        centre = (places.min(axis=0) + places.max(axis=0)) / 2 if len(places) else np.zeros(3)
        source = cls(centre, places - centre, currents, number("frequency", frequency, "Hz"))
        across = 2 * float(np.abs(source.offsets).max(initial=0)) / source.wavelength
        require_at_most("wavelengths across the source", across, _MOST_WAVELENGTHS)
        return source

    @cached_property
    def wavelength(self) -> float:
        return float(formulas.wavelength(self.frequency))

    @property
    def wavenumber(self) -> float:
        return 2 * math.pi / self.wavelength

    @cached_property
    def size(self) -> float:
        """The diameter of the ball around the centre that holds every source."""
        return 2 * math.sqrt(dot(self.offsets, self.offsets).max(initial=0))

    @property
    def degree(self) -> int:
        """Of the highest spherical harmonic that matters in the pattern."""
        return degree_within(self.wavenumber * self.size / 2) + 1

    @cached_property
    def pattern_factor(self) -> complex:
        """The pattern is this times the transverse moment: −jωμ/4π."""
        return -1j * vacuum_impedance() / (2 * self.wavelength)

    def moment(self, directions: Reals) -> Phasors:
        """The equivalent moment along unit vectors, with its phase taken at the centre."""
        phases, flat = self.wavenumber * self.offsets, directions.reshape(-1, 3)
        return fourier_sum(phases, self.moments, flat).reshape(directions.shape)

    def intensity(self, directions: Reals) -> Reals:
        """The power per solid angle."""
        across = np.cross(directions, self.moment(directions))
        squares: Reals = dot(across.real, across.real) + dot(across.imag, across.imag)
        return squares * (abs(self.pattern_factor) ** 2 / (2 * vacuum_impedance()))
