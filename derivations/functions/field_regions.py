"""Distances from an extended source, and where its regions begin."""

from sympy import cos, sin, sqrt

from emsym import algebra
from emsym.algebra import Quantity, Relation, r, r_hat, source_position, theta_hat
from emsym.codegen import Argument, Function
from emsym.proof import derive

from .. import field_regions as regions
from ..field_regions import R
from .arguments import (
    BY_WAVELENGTH,
    NONNEGATIVE,
    VACUUM,
    polar_angle,
    radial_distance,
    wavelength,
    x,
    y,
    z,
)

size = Argument("size", "D", "m", "greatest dimension of the source", example=0.8)
offset = Argument(
    "r_source", "r'", "m", "distance of the source point from the origin", NONNEGATIVE, example=0.4
)
psi = polar_angle.renamed("psi", r"\psi", "angle between the source point and the observer")
sine = Quantity("sine", r"\sin\theta", "1", positive=True)

SOURCE = VACUUM | {regions.size: size}
POINTS = (
    [radial_distance, offset, psi],
    VACUUM | {source_position: offset * (cos(psi) * r_hat + sin(psi) * theta_hat)},
)
BY_HALF_ANGLE = {R: sqrt((r - offset) ** 2 + 4 * r * offset * sin(psi / 2) ** 2)}
TOUCHING = {offset: [radial_distance, 2 * radial_distance * cos(psi)]}

FUNCTIONS = [
    Function(
        "source_distance", regions.law_of_cosines, *POINTS, stable=BY_HALF_ANGLE, edges=TOUCHING
    ),
    Function(
        "path_difference",
        regions.law_of_cosines,
        *POINTS,
        returns=R - r,
        title="How much farther the observer is from a source point than from the origin",
        stable=BY_HALF_ANGLE | {R - r: offset * (offset - 2 * r * cos(psi)) / (R + r)},
        edges=TOUCHING,
    ),
    Function("distance_first_order", regions.distance_first_order, *POINTS),
    Function("distance_second_order", regions.distance_second_order, *POINTS),
    Function(
        "quadratic_phase_error",
        [regions.quadratic_phase_error, *BY_WAVELENGTH],
        [radial_distance, size, wavelength],
        SOURCE,
        unit="rad",
    ),
    Function(
        "cubic_phase_error",
        [regions.cubic_phase_error, *BY_WAVELENGTH],
        [radial_distance, size, wavelength],
        SOURCE,
        unit="rad",
    ),
    Function("fraunhofer_distance", regions.fraunhofer_distance, [size, wavelength], SOURCE),
    Function(
        "fresnel_distance",
        regions.fresnel_region,
        [size, wavelength],
        SOURCE,
        returns=derive(regions.fresnel_region).relation.rhs,
        title="Where the Fresnel region begins",
    ),
    Function(
        "axial_sine",
        [(regions.axial_angle, {sin(algebra.theta): sine})],
        [x, y, z],
        {algebra.x: x, algebra.y: y, r: sqrt(x**2 + y**2 + z**2)},
        solve_for=[sine],
        returns=sine,
        title="The sine of the angle from the z axis",
        requires=[Relation(x**2 + y**2 + z**2, ">", 0)],
    ),
]
