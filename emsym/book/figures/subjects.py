"""The functions that can be plotted: every derived one, and those of the atmosphere."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from emsym import formulas, solvers
from emsym.formulas.runtime.catalogue import formula_named
from emsym.formulas.runtime.definition import Domain, Output, Parameter
from emsym.formulas.runtime.formula import Formula
from emsym.formulas.runtime.units import DECIBELS_PER_NEPER
from emsym.solvers.arguments import NONNEGATIVE, POSITIVE, require_at_most
from emsym.solvers.links import ELEVATIONS, MOST_PATHS
from emsym.solvers.reference_air import HEIGHTS, SEA_LEVEL_VAPOUR, VAPOUR_DENSITIES


@dataclass(frozen=True)
class Subject:
    """`evaluate` takes a flat array for each parameter, and gives one for each output."""

    name: str
    title: str
    parameters: tuple[Parameter, ...]
    outputs: tuple[Output, ...]
    evaluate: Callable[[Sequence[Any]], Sequence[Any]]


def _through_the_air(frequency: Any, elevation: Any, height: Any, vapour: Any) -> list[Any]:
    """The solver takes one station and one profile at a time."""
    require_at_most("paths", len(frequency), MOST_PATHS)
    nepers = np.empty(len(frequency))
    for station, density in np.unique([height, vapour], axis=1).T:
        some = (height == station) & (vapour == density)
        nepers[some] = solvers.slant_attenuation(
            frequency[some], elevation[some], height=station, vapour_density=density
        )
    return [DECIBELS_PER_NEPER * nepers]


_FREQUENCY = Parameter(
    "frequency", "Hz", "frequency", Domain(1e9, 1e12, False, False), example=3e10
)
_AIR = (
    _FREQUENCY,
    Parameter("dry_pressure", "Pa", "pressure of the dry air", NONNEGATIVE, default=101325),
    Parameter("temperature", "K", "temperature", POSITIVE, default=288.15),
    Parameter("vapour_density", "kg/m^3", "water vapour", NONNEGATIVE, default=SEA_LEVEL_VAPOUR),
)
_STATION = (
    Parameter("height", "m", "height of the station", HEIGHTS, default=0),
    Parameter(
        "vapour_density",
        "kg/m^3",
        "vapour at sea level",
        VAPOUR_DENSITIES,
        default=SEA_LEVEL_VAPOUR,
    ),
)
_ELEVATION = Parameter("elevation", "rad", "angle above the horizon", ELEVATIONS, example=0.5)
_ATMOSPHERE = {
    subject.name: subject
    for subject in (
        Subject(
            "atmospheric_attenuation",
            "The attenuation by air",
            _AIR,
            (Output("attenuation", "dB/km"),),
            lambda x: [1000 * DECIBELS_PER_NEPER * solvers.atmospheric_attenuation(*x)],
        ),
        Subject(
            "atmospheric_permittivity",
            "The relative permittivity of air",
            _AIR,
            (Output("real part − 1"), Output("imaginary part")),
            lambda x: (
                (solvers.atmospheric_permittivity(*x) - 1).view(float).reshape(-1, 2).T.tolist()
            ),
        ),
        Subject(
            "zenith_attenuation",
            "The attenuation on the path to the zenith",
            (_FREQUENCY, *_STATION),
            (Output("attenuation", "dB"),),
            lambda x: _through_the_air(x[0], np.full(len(x[0]), np.pi / 2), *x[1:]),
        ),
        Subject(
            "slant_attenuation",
            "The attenuation on a slant path to space",
            (_FREQUENCY, _ELEVATION, *_STATION),
            (Output("attenuation", "dB"),),
            lambda x: _through_the_air(*x),
        ),
    )
}


def subject_names() -> list[str]:
    return [*formulas.functions(), *_ATMOSPHERE]


def subject_named(name: str) -> Subject:
    return _ATMOSPHERE[name] if name in _ATMOSPHERE else subject_of(formula_named(name))


def subject_of(formula: Formula) -> Subject:
    known = formula.definition
    evaluate = partial(formula.outputs, backend="numpy")
    return Subject(known.name, known.title, known.parameters, known.outputs, evaluate)
