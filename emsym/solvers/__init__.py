"""Numerics for what has no closed form: radiation, diffraction, layers, rays and the atmosphere.

SI units, exp(+jωt) and peak phasors, as in `emsym.formulas`. Vectors have the shape (..., 3).
"""

from emsym.solvers.arguments import SamplingWarning, SizeError
from emsym.solvers.atmosphere import (
    atmospheric_attenuation,
    atmospheric_permittivity,
    gas_attenuation,
)
from emsym.solvers.beams import Beam, Cut, directivity, main_beam, radiated_power
from emsym.solvers.diffraction import propagate, propagate_scalar
from emsym.solvers.fraunhofer import fraunhofer_field, fraunhofer_pattern
from emsym.solvers.links import LinkBudget, link_budget, slant_attenuation, zenith_attenuation
from emsym.solvers.radiation import far_field, radiated_field
from emsym.solvers.rays import Ray, trace_ray
from emsym.solvers.reference_air import reference_atmosphere
from emsym.solvers.stacks import StackResponse, multilayer

__all__ = [
    "Beam",
    "Cut",
    "LinkBudget",
    "Ray",
    "SamplingWarning",
    "SizeError",
    "StackResponse",
    "atmospheric_attenuation",
    "atmospheric_permittivity",
    "directivity",
    "far_field",
    "fraunhofer_field",
    "fraunhofer_pattern",
    "gas_attenuation",
    "link_budget",
    "main_beam",
    "multilayer",
    "propagate",
    "propagate_scalar",
    "radiated_field",
    "radiated_power",
    "reference_atmosphere",
    "slant_attenuation",
    "trace_ray",
    "zenith_attenuation",
]
