"""Directions, and the distances at which the regions around a source begin."""

from __future__ import annotations

import math
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from emsym import formulas
from emsym.formulas.runtime.checks import warn
from emsym.solvers.arguments import Reals, aligned_by_label, common_shape, reals

Region = Literal["fresnel", "far"]


def read_angles(theta: Any, phi: Any) -> tuple[Reals, Reals]:
    theta, phi = aligned_by_label(theta=theta, phi=phi)
    polar, azimuth = reals("theta", theta, "rad"), reals("phi", phi, "rad")
    common_shape("directions", theta=polar, phi=azimuth)
    return polar, azimuth


def spherical_basis(theta: ArrayLike, phi: ArrayLike) -> tuple[Reals, Reals, Reals]:
    """The unit vectors along r, θ and φ."""
    sine, cosine, cos_phi, sin_phi = np.broadcast_arrays(
        np.sin(theta), np.cos(theta), np.cos(phi), np.sin(phi)
    )
    return (
        np.stack([sine * cos_phi, sine * sin_phi, cosine], axis=-1),
        np.stack([cosine * cos_phi, cosine * sin_phi, -sine], axis=-1),
        np.stack([-sin_phi, cos_phi, np.zeros_like(cos_phi)], axis=-1),
    )


def angles_of(vectors: Reals) -> tuple[Reals, Reals]:
    x, y, z = np.moveaxis(vectors, -1, 0)
    return np.arctan2(np.hypot(x, y), z), np.arctan2(y, x)


def dot(first: Any, second: Any) -> Any:
    """Along the last axis, with no conjugate."""
    return np.einsum("...i,...i->...", first, second)


def warn_if_too_near(region: Region, distance: float, size: float, wavelength: float) -> None:
    """The phase must be right to π/8, and the neglected terms of the amplitude small."""
    starts = {"10/k": 10 * wavelength / (2 * math.pi)}
    if size and region == "far":
        starts["5D"] = 5 * size
        starts["2D²/λ"] = float(formulas.fraunhofer_distance(size, wavelength))
    elif size:
        starts["0.62 √(D³/λ)"] = float(formulas.fresnel_distance(size, wavelength))
    if broken := [f"{rule} = {start:.3g} m" for rule, start in starts.items() if distance < start]:
        name = "far-field" if region == "far" else "Fresnel"
        message = (
            f"the {name} formula is used at {distance:.3g} m, inside {' and '.join(broken)} "
            f"(D = {size:.3g} m, λ = {wavelength:.3g} m)"
        )
        warn(formulas.RegimeWarning(message, max(starts.values()) / distance))
