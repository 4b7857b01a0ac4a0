"""The mean annual global reference atmosphere of Recommendation ITU-R P.835-6."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from emsym.formulas.runtime.definition import Domain
from emsym.solvers.arguments import Reals, number, reals
from emsym.solvers.atmosphere import VAPOUR_CONSTANT, WETTEST

TOP = 100e3
HEIGHTS = Domain(0, TOP, open_low=False, open_high=False)
VAPOUR_DENSITIES = Domain(0, WETTEST, open_low=False, open_high=False)
SEA_LEVEL_VAPOUR = 7.5e-3

_GEOPOTENTIAL_RADIUS = 6356.766e3
#: The weight of air over its gas constant, in K/m.
_HYDROSTATIC = 34.1632e-3
#: The geopotential height in m and the temperature in K where the lapse rate changes.
_LEVELS = (
    (0, 288.15),
    (11e3, 216.65),
    (20e3, 216.65),
    (32e3, 228.65),
    (47e3, 270.65),
    (51e3, 270.65),
    (71e3, 214.65),
    (84.852e3, 186.946),
)
#: Above this the pressure in hPa is the exponential of a polynomial in kilometres.
_THERMOSPHERE = 86e3
_LOG_PRESSURE = (95.571899, -4.011801, 6.424731e-2, -4.789660e-4, 1.340543e-6)
_VAPOUR_SCALE_HEIGHT = 2e3
_LEAST_MIXING_RATIO = 2e-6

#: The heights at which the profile has a corner.
CORNERS = tuple(_GEOPOTENTIAL_RADIUS * h / (_GEOPOTENTIAL_RADIUS - h) for h, _ in _LEVELS[1:])


def reference_atmosphere(
    height: ArrayLike, vapour_density: float = SEA_LEVEL_VAPOUR
) -> tuple[Reals, Reals, Reals]:
    """(dry_pressure, temperature, vapour_density) in Pa, K and kg/m³, up to a height of 100 km.

    The argument `vapour_density` is that at sea level.
    """
    heights = reals("height", height, "m", HEIGHTS)
    at_sea = number("vapour_density", vapour_density, "kg/m^3", VAPOUR_DENSITIES)
    pressure, temperature = np.where(
        heights < _THERMOSPHERE, _hydrostatic(heights), _thermosphere(heights)
    )
    density = at_sea * np.exp(-heights / _VAPOUR_SCALE_HEIGHT)
    least = _LEAST_MIXING_RATIO * pressure / (VAPOUR_CONSTANT * temperature)
    density = np.maximum(density, np.minimum(least, at_sea))
    return pressure - VAPOUR_CONSTANT * density * temperature, temperature, density


def _hydrostatic(heights: Reals) -> Reals:
    level = _GEOPOTENTIAL_RADIUS * heights / (_GEOPOTENTIAL_RADIUS + heights)
    fall = np.zeros(heights.shape)
    for (low, below), (high, above) in pairwise(_LEVELS):
        climb, lapse = np.clip(level, low, high) - low, (above - below) / (high - low)
        fall += np.log1p(lapse * climb / below) / lapse if lapse else climb / below
    return np.array([101325 * np.exp(-_HYDROSTATIC * fall), np.interp(level, *np.array(_LEVELS).T)])


def _thermosphere(heights: Reals) -> Reals:
    km = np.maximum(heights, _THERMOSPHERE) / 1000
    temperature = 263.1905 - 76.3232 * np.sqrt(1 - (np.maximum(km - 91, 0) / 19.9429) ** 2)
    return np.array([100 * np.exp(np.polyval(_LOG_PRESSURE[::-1], km)), temperature])
