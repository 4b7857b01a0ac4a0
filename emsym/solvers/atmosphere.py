"""Air as a sum of oxygen and water lines, by Recommendation ITU-R P.676-12, Annex 1.

Inside this module the units are the Recommendation's: GHz, hPa, and refractivity in millionths.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from emsym.formulas import RegimeWarning
from emsym.formulas.runtime.checks import warn
from emsym.formulas.runtime.units import DECIBELS_PER_NEPER
from emsym.solvers.arguments import (
    MOST_POINTS,
    NONNEGATIVE,
    POSITIVE,
    Phasors,
    Reals,
    aligned_by_label,
    blocks,
    common_shape,
    reals,
)
from emsym.solvers.spectral_lines import OXYGEN, WATER

#: From GHz times the loss part of the refractivity to Np/m. The Recommendation rounds it so.
_ATTENUATION = 0.1820 / (1000 * DECIBELS_PER_NEPER)
#: The vapour pressure in Pa is this times the density in kg/m³ and the temperature.
VAPOUR_CONSTANT = 1e5 / 216.7
_BAND = (1e9, 1e12)
_COLDEST = 100
WETTEST = 0.1
_BLOCK = 1024
_OXYGEN, _WATER = np.array(OXYGEN).T, np.array(WATER).T


def atmospheric_attenuation(
    frequency: ArrayLike, dry_pressure: ArrayLike, temperature: ArrayLike, vapour_density: ArrayLike
) -> Reals:
    """The attenuation constant of the field in Np/m, from Hz, Pa, K and kg/m³, which broadcast.

    1 Np/m is 8686 dB/km. Outside 1 to 1000 GHz there is a `RegimeWarning`.
    """
    oxygen, water = gas_attenuation(frequency, dry_pressure, temperature, vapour_density)
    return oxygen + water


def gas_attenuation(
    frequency: ArrayLike, dry_pressure: ArrayLike, temperature: ArrayLike, vapour_density: ArrayLike
) -> tuple[Reals, Reals]:
    """The shares of dry air and of water vapour in `atmospheric_attenuation`."""
    state = _read(frequency, dry_pressure, temperature, vapour_density)
    return _blockwise(Air.dry_attenuation, float, state), _blockwise(
        Air.wet_attenuation, float, state
    )


def atmospheric_permittivity(
    frequency: ArrayLike, dry_pressure: ArrayLike, temperature: ArrayLike, vapour_density: ArrayLike
) -> Phasors:
    """The relative permittivity of the same lines, whose imaginary part is negative."""
    state = _read(frequency, dry_pressure, temperature, vapour_density)
    permittivity: Phasors = _blockwise(Air.permittivity, complex, state)
    return permittivity


def read_frequency(frequency: Any) -> Reals:
    hertz = reals("frequency", frequency, "Hz", POSITIVE)
    low, high = hertz.min(initial=_BAND[0]), hertz.max(initial=_BAND[1])
    if (ratio := max(_BAND[0] / low, high / _BAND[1])) > 1 + 1e-12:
        worst = low if low < _BAND[0] else high
        message = f"the model of the air holds from 1 to 1000 GHz, but is used at {worst:.4g} Hz"
        warn(RegimeWarning(message, ratio))
    return hertz


@dataclass(frozen=True)
class _Lines:
    """The last axis runs over the lines. `overlap` is the interference between them."""

    centre: Reals
    strength: Reals
    width: Reals
    overlap: Reals | float = 0.0

    def loss(self, f: Reals) -> Any:
        shape = sum(
            (self.width - self.overlap * gap) / (gap**2 + self.width**2)
            for gap in (self.centre - f, self.centre + f)
        )
        return f * (self.strength / self.centre * shape).sum(axis=-1, keepdims=True)

    def dispersion(self, f: Reals) -> Any:
        below, above = (
            (gap + self.overlap * self.width) / (gap**2 + self.width**2)
            for gap in (self.centre - f, self.centre + f)
        )
        return f * (self.strength / self.centre * (below - above)).sum(axis=-1, keepdims=True)


class Air:
    """States of the air, in SI units. The methods take hertz, which broadcast with the states."""

    def __init__(self, dry_pressure: Reals, temperature: Reals, vapour_density: Reals) -> None:
        self.dry = dry_pressure[..., None] / 100
        self.vapour = (VAPOUR_CONSTANT * vapour_density * temperature)[..., None] / 100
        self.theta = 300 / temperature[..., None]

    def dry_attenuation(self, frequency: Reals) -> Any:
        f = frequency[..., None] / 1e9
        return (_ATTENUATION * f * (self._oxygen().loss(f) - self._continuum(f).imag))[..., 0]

    def wet_attenuation(self, frequency: Reals) -> Any:
        f = frequency[..., None] / 1e9
        return (_ATTENUATION * f * self._water().loss(f))[..., 0]

    def refractivity(self) -> Any:
        """n − 1 far below every line, by Recommendation ITU-R P.453."""
        cold = self.theta / 300
        return (1e-6 * cold * (77.6 * self.dry + (72 + 3.75e5 * cold) * self.vapour))[..., 0]

    def permittivity(self, frequency: Reals) -> Any:
        f = frequency[..., None] / 1e9
        lines = sum(x.dispersion(f) - 1j * x.loss(f) for x in (self._oxygen(), self._water()))
        return (1 + self.refractivity() + 1e-6 * (lines + self._continuum(f))[..., 0]) ** 2

    def _oxygen(self) -> _Lines:
        centre, a1, a2, a3, a4, a5, a6 = _OXYGEN
        dry, vapour, theta = self.dry, self.vapour, self.theta
        collisions = 1e-4 * a3 * (dry * theta ** (0.8 - a4) + 1.1 * vapour * theta)
        return _Lines(
            centre,
            strength=1e-7 * a1 * dry * theta**3 * np.exp(a2 * (1 - theta)),
            width=np.hypot(collisions, 1.5e-3),  # Zeeman splitting sets the least width
            overlap=1e-4 * (a5 + a6 * theta) * (dry + vapour) * theta**0.8,
        )

    def _water(self) -> _Lines:
        centre, b1, b2, b3, b4, b5, b6 = _WATER
        dry, vapour, theta = self.dry, self.vapour, self.theta
        collisions = 1e-4 * b3 * (dry * theta**b4 + b5 * vapour * theta**b6)
        doppler_squared = 2.1316e-12 * centre**2 / theta
        return _Lines(
            centre,
            strength=0.1 * b1 * vapour * theta**3.5 * np.exp(b2 * (1 - theta)),
            width=0.535 * collisions + np.sqrt(0.217 * collisions**2 + doppler_squared),
        )

    def _continuum(self, f: Reals) -> Any:
        """Oxygen's Debye spectrum, and the absorption that pressure induces in nitrogen."""
        width = 5.6e-4 * (self.dry + self.vapour) * self.theta**0.8
        debye = -6.14e-5 / (f - 1j * width)
        nitrogen = 1.4e-12 * self.dry * self.theta**1.5 / (1 + 1.9e-5 * f**1.5)
        return f * self.dry * self.theta**2 * (debye - 1j * nitrogen)


def _read(frequency: Any, dry_pressure: Any, temperature: Any, vapour_density: Any) -> list[Reals]:
    frequency, dry_pressure, temperature, vapour_density = aligned_by_label(
        frequency=frequency,
        dry_pressure=dry_pressure,
        temperature=temperature,
        vapour_density=vapour_density,
    )
    state = {
        "frequency": read_frequency(frequency),
        "dry_pressure": reals("dry_pressure", dry_pressure, "Pa", NONNEGATIVE),
        "temperature": reals("temperature", temperature, "K", POSITIVE),
        "vapour_density": reals("vapour_density", vapour_density, "kg/m^3", NONNEGATIVE),
    }
    common_shape("states of the air", MOST_POINTS, **state)
    # These catch degrees Celsius, and the Recommendation's own g/m³.
    if (coldest := state["temperature"].min(initial=math.inf)) < _COLDEST:
        message = f"no air is as cold as {coldest:g} K: the temperature is in kelvins"
        warn(RegimeWarning(message, _COLDEST / coldest))
    if (wettest := state["vapour_density"].max(initial=0)) > WETTEST:
        message = f"no air holds {wettest:g} kg/m³ of vapour: the density is not in g/m³"
        warn(RegimeWarning(message, wettest / WETTEST))
    return list(state.values())


def _blockwise(method: Callable[[Air, Reals], Any], kind: type, state: list[Reals]) -> Any:
    """Each point needs a row of all the lines. What does not vary is not repeated."""
    shape = np.broadcast_shapes(*(array.shape for array in state))
    result: Any = np.empty(math.prod(shape), kind)
    for part in blocks(result.size, _BLOCK):
        frequency, *air = (
            array.ravel() if array.size == 1 else np.broadcast_to(array, shape).flat[part]
            for array in state
        )
        result[part] = method(Air(*air), frequency)
    return result.reshape(shape)[()]
