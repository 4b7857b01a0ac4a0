"""The Hertzian dipole, along z at the origin."""

from emsym import algebra, physics
from emsym.algebra import Dot, Relation, phi_hat, r_hat, theta_hat, z_hat
from emsym.codegen import Argument, Function
from emsym.physics import A, E, H

from .. import hertzian_dipole as dipole
from ..plane_waves import wavelength_definition
from .arguments import (
    LOSSLESS,
    MEDIUM,
    NONNEGATIVE,
    eps_r,
    frequency,
    mu_r,
    phasor,
    polar_angle,
    radial_distance,
    wavelength,
)

moment = phasor("moment", r"I\ell", "A m", "peak current moment", 0.01)
current = Argument("current", "I", "A", "peak current", NONNEGATIVE, example=1)
length = Argument(
    "length", r"\ell", "m", "length of the wire, whose current is uniform", example=0.001
)

POINT = [radial_distance, polar_angle, frequency, moment, eps_r, mu_r]
WHERE = MEDIUM | {algebra.r: radial_distance, algebra.theta: polar_angle, dipole.moment: moment}
WIRE = MEDIUM | {
    algebra.r: radial_distance,
    algebra.theta: polar_angle,
    dipole.current: current,
    dipole.length: length,
    physics.wavelength: wavelength,
}
FAR = {"E_theta": Dot(E, theta_hat), "H_phi": Dot(H, phi_hat)}
ALL = {"E_r": Dot(E, r_hat), **FAR}
SHORT = [Relation(dipole.length, "<<", physics.wavelength)]
IN_MEDIUM = [wavelength_definition, *LOSSLESS]

FUNCTIONS = [
    Function(
        "hertzian_dipole_field",
        [dipole.hertzian_dipole_field, *LOSSLESS],
        POINT,
        WHERE,
        returns=ALL,
    ),
    Function(
        "dipole_near_field",
        [dipole.dipole_near_field, *LOSSLESS],
        POINT,
        WHERE,
        returns=ALL,
        example={frequency: 1e3},
    ),
    Function("dipole_far_field", [dipole.dipole_far_field, *LOSSLESS], POINT, WHERE, returns=FAR),
    Function(
        "dipole_potential",
        [dipole.dipole_potential, *LOSSLESS],
        [radial_distance, frequency, moment, eps_r, mu_r],
        WHERE,
        returns=Dot(A, z_hat),
        unit="Wb/m",
    ),
    Function(
        "dipole_power", [dipole.dipole_power, *LOSSLESS], [frequency, moment, eps_r, mu_r], WHERE
    ),
    Function(
        "wire_far_field",
        [dipole.wire_far_field, *IN_MEDIUM],
        [radial_distance, polar_angle, current, length, wavelength, eps_r, mu_r],
        WIRE,
        regime=SHORT,
        returns=FAR,
    ),
    Function(
        "radiated_power",
        [dipole.radiated_power, *IN_MEDIUM],
        [current, length, wavelength, eps_r, mu_r],
        WIRE,
        regime=SHORT,
    ),
    Function(
        "radiation_resistance",
        [dipole.radiation_resistance, *IN_MEDIUM],
        [length, wavelength, eps_r, mu_r],
        WIRE,
        regime=SHORT,
    ),
]
