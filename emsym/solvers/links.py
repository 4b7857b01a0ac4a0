"""Paths through the reference atmosphere, and the budget of a link along one."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from emsym import formulas
from emsym.formulas import DomainError
from emsym.formulas.runtime.definition import Domain
from emsym.formulas.runtime.units import DECIBELS_PER_NEPER
from emsym.solvers.arguments import (
    POSITIVE,
    Reals,
    aligned_by_label,
    blocks,
    common_shape,
    gains,
    number,
    reals,
)
from emsym.solvers.atmosphere import Air, read_frequency
from emsym.solvers.reference_air import (
    CORNERS,
    HEIGHTS,
    SEA_LEVEL_VAPOUR,
    TOP,
    reference_atmosphere,
)

MOST_PATHS = 100_000
ELEVATIONS = Domain(0, math.pi / 2, open_low=False, open_high=False)
_EARTH_RADIUS = 6371e3
#: Panels shrink towards the station, where a low ray spends a long way in each metre of height.
_PANELS = (0, *np.geomspace(1e-6, 1, 11))
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(6)
_BLOCK = 64


@dataclass(frozen=True, eq=False)
class LinkBudget:
    """The terms in dB, and the power that arrives, in watts and in dB above one watt."""

    antenna_gain: Reals
    spreading_loss: Reals
    atmospheric_loss: Reals
    received_dbw: Reals

    @property
    def received_power(self) -> Reals:
        return 10 ** (self.received_dbw / 10)


def zenith_attenuation(
    frequency: ArrayLike, *, height: float = 0, vapour_density: float = SEA_LEVEL_VAPOUR
) -> Reals:
    """The nepers that the field loses from `height` straight up to space. 1 Np is 8.686 dB.

    `vapour_density` is that of the reference atmosphere at sea level, in kg/m³.
    """
    return slant_attenuation(frequency, math.pi / 2, height=height, vapour_density=vapour_density)


def slant_attenuation(
    frequency: ArrayLike,
    elevation: ArrayLike,
    *,
    height: float = 0,
    vapour_density: float = SEA_LEVEL_VAPOUR,
) -> Reals:
    """As `zenith_attenuation`, on the bent ray that leaves at `elevation` above the horizon."""
    frequency, elevation = aligned_by_label(frequency=frequency, elevation=elevation)
    hertz, angles = read_frequency(frequency), reals("elevation", elevation, "rad", ELEVATIONS)
    station = number("height", height, "m", HEIGHTS)
    return _PathThroughAir(station, TOP - station, vapour_density).attenuation(hertz, angles)


def link_budget(
    frequency: ArrayLike,
    distance: float,
    power: ArrayLike,
    gain_1: ArrayLike,
    gain_2: ArrayLike,
    *,
    elevation: float = math.pi / 2,
    height: float = 0,
    vapour_density: float = SEA_LEVEL_VAPOUR,
) -> LinkBudget:
    """The Friis formula through clear air, for `power` in watts and gains as ratios.

    The ray leaves the lower station at `elevation`, and ends after `distance`: in space, or still
    in the air, as a link along the ground does.
    """
    frequency, power, gain_1, gain_2 = aligned_by_label(
        frequency=frequency, power=power, gain_1=gain_1, gain_2=gain_2
    )
    terms = {
        "frequency": read_frequency(frequency),
        "power": reals("power", power, "W", POSITIVE),
        "gain_1": gains("gain_1", gain_1),
        "gain_2": gains("gain_2", gain_2),
    }
    common_shape("links", MOST_PATHS, **terms)
    hertz, watts, first, second = terms.values()
    length = number("distance", distance, "m")
    angle = np.asarray(number("elevation", elevation, "rad", ELEVATIONS))
    station = number("height", height, "m", HEIGHTS)
    rise = _rise(station, angle, length, vapour_density)
    nepers = _PathThroughAir(station, rise, vapour_density).attenuation(hertz, angle)
    gain, absorbed = 10 * (np.log10(first) + np.log10(second)), DECIBELS_PER_NEPER * nepers
    clear = formulas.link_loss(length, formulas.wavelength(hertz), first, second)
    return LinkBudget(gain, clear + gain, absorbed, 10 * np.log10(watts) - clear - absorbed)


def _rise(station: float, elevation: Reals, length: float, vapour_density: float) -> float:
    """The height that the ray gains within the air."""
    from scipy.optimize import brentq

    def beyond(root: float) -> float:
        return (
            float(_PathThroughAir(station, root**2, vapour_density).lengths(elevation).sum())
            - length
        )

    whole = math.sqrt(TOP - station)
    return float(whole if beyond(whole) <= 0 else brentq(beyond, 0, whole, xtol=1e-14)) ** 2


class _PathThroughAir:
    """Gauss's rule in the root of the height gained, in which a level ray is not singular."""

    def __init__(self, station: float, rise: float, vapour_density: float) -> None:
        corners = [corner - station for corner in CORNERS if 0 < corner - station < rise]
        edges = np.sqrt(np.unique([*(rise * share for share in _PANELS), *corners]))
        half = np.diff(edges)[:, None] / 2
        roots = (edges[:-1, None] + half * (1 + _NODES)).ravel()
        gained, self.steps = roots**2, 2 * roots * (half * _WEIGHTS).ravel()
        self.air = Air(*reference_atmosphere(np.minimum(station + gained, TOP), vapour_density))

        def refractivity(height: float) -> Any:
            return Air(
                *map(np.asarray, reference_atmosphere(height, vapour_density))
            ).refractivity()

        ground, aloft = refractivity(station), self.air.refractivity()
        # Within a millimetre the difference would be mostly rounding error.
        slope = (refractivity(min(station + 1e-3, TOP)) - ground) / 1e-3
        change = np.where(gained < 1e-3, slope * gained, aloft - ground)
        self.start = (1 + ground) * (_EARTH_RADIUS + station)
        self.growth = (1 + aloft) * gained + (_EARTH_RADIUS + station) * change

    def lengths(self, elevation: Reals) -> Reals:
        """The length of the ray at each node. By Bouguer's law, n r cos(elevation) is constant."""
        upward = (self.start * np.sin(elevation)[..., None]) ** 2
        squares = upward + self.growth * (2 * self.start + self.growth)
        if (squares <= 0).any():
            raise DomainError("the air is so moist that it traps the ray: raise the elevation")
        lengths: Reals = self.steps * (self.start + self.growth) / np.sqrt(squares)
        return lengths

    def attenuation(self, frequency: Reals, elevation: Reals) -> Reals:
        shape = common_shape("paths", MOST_PATHS, frequency=frequency, elevation=elevation)
        hertz, angles = (np.broadcast_to(x, shape).ravel() for x in (frequency, elevation))
        nepers = np.empty(len(hertz))
        for part in blocks(len(hertz), _BLOCK):
            distinct, back = np.unique(hertz[part], return_inverse=True)
            local = self.air.dry_attenuation(distinct[:, None])
            local += self.air.wet_attenuation(distinct[:, None])
            nepers[part] = (local[back] * self.lengths(angles[part])).sum(axis=1)
        return nepers.reshape(shape)[()]
