"""Plane waves."""

from emsym import physics
from emsym.algebra import Dot, Norm, Relation, position, x_hat, y_hat, z_hat
from emsym.codegen import Argument, Function
from emsym.physics import E, H, epsilon_0, epsilon_c

from .. import plane_waves as waves
from ..quantities import S
from .arguments import (
    MEDIUM,
    NONNEGATIVE,
    amplitude,
    conductivity,
    eps_r,
    frequency,
    mu_r,
    signed,
    vector,
    x,
    z,
)

e_parts, e_vector = vector("e", "E", "V/m", "peak electric field", (1, 0, 0))
h_parts, h_vector = vector("h", "H", "A/m", "peak magnetic field", (0, 0.00265, 0))
k_parts, k_vector = vector("k", "k", "1/m", "wave vector", (0, 0, 50.3))
beta = Argument("beta", r"\beta", "rad/m", "phase constant", example=100)
alpha = Argument("alpha", r"\alpha", "Np/m", "attenuation constant", NONNEGATIVE, example=20)
alpha_x, alpha_z = (
    signed(f"alpha_{a}", rf"\alpha_{{{a}}}", "Np/m", f"attenuation along {a}", 20) for a in "xz"
)
beta_x, beta_z = (
    signed(f"beta_{a}", rf"\beta_{{{a}}}", "rad/m", f"phase constant along {a}", 100) for a in "xz"
)
slant = Argument(
    "theta", r"\theta", "rad", "angle from the phase vector", "[0, pi/2)", example=0.5, default=0
)

FUNCTIONS = [
    Function(
        "complex_permittivity",
        waves.complex_permittivity,
        [frequency, eps_r, conductivity],
        MEDIUM,
        returns=epsilon_c / epsilon_0,
        title="The complex permittivity, relative to the vacuum",
    ),
    Function(
        "lossless_wavenumber",
        waves.lossless_wavenumber,
        [frequency, eps_r, mu_r],
        MEDIUM,
        unit="rad/m",
    ),
    Function(
        "wavelength",
        [waves.wavelength_definition, waves.lossless_wavenumber],
        [frequency, eps_r, mu_r],
        MEDIUM,
        solve_for=[physics.wavelength],
        returns=physics.wavelength,
    ),
    Function("lossless_impedance", waves.lossless_impedance, [eps_r, mu_r], MEDIUM),
    Function("speed_of_light", waves.speed_of_light, [eps_r, mu_r], MEDIUM),
    Function(
        "phase_velocity",
        waves.phase_velocity,
        [frequency, beta, slant],
        MEDIUM | {Norm(waves.beta): beta, waves.angle: slant},
    ),
    Function(
        "nonuniform_phase_velocity",
        waves.nonuniform_phase_velocity,
        [frequency, alpha, eps_r, mu_r],
        MEDIUM | {waves.alpha: alpha * z_hat},
    ),
    Function(
        "nonuniform_phase_constant",
        waves.lossless_wave_vector_constraints,
        [frequency, alpha, eps_r, mu_r],
        MEDIUM | {waves.alpha: alpha * z_hat},
        returns=Norm(waves.beta),
        title="The phase constant of a non-uniform wave in a lossless medium",
        unit="rad/m",
    ),
    Function(
        "attenuation_phase_product",
        waves.wave_vector_constraints,
        [frequency, conductivity, mu_r],
        MEDIUM,
        returns=Dot(waves.alpha, waves.beta),
        title="The dot product of the attenuation and phase vectors; zero only without loss",
        unit="1/m^2",
    ),
    Function(
        "plane_wave_field",
        waves.amplitude_and_phase,
        [x, z, alpha_x, alpha_z, beta_x, beta_z, amplitude],
        {
            position: x * x_hat + z * z_hat,
            waves.alpha: alpha_x * x_hat + alpha_z * z_hat,
            waves.beta: beta_x * x_hat + beta_z * z_hat,
            waves.E_amplitude: amplitude * y_hat,
        },
        returns=Dot(E, y_hat),
        title="A plane wave, uniform or not, that varies in the xz plane",
        # Farther back towards its source, the wave is too large for a float.
        requires=[Relation(Dot(waves.alpha, position), ">=", -700)],
    ),
    Function(
        "plane_wave_magnetic_field",
        waves.plane_wave_fields,
        [*k_parts, *e_parts, frequency, mu_r],
        MEDIUM | {waves.k_vector: k_vector, waves.E_amplitude: e_vector},
        returns={"H": waves.H_amplitude},
        title="The magnetic amplitude of a plane wave, from its wave vector and electric amplitude",
    ),
    Function(
        "poynting_vector",
        waves.poynting_vector,
        [*e_parts, *h_parts],
        {E: e_vector, H: h_vector},
        returns={"S": S},
    ),
]
