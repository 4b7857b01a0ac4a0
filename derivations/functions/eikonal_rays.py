"""Rays, at one point of a medium whose index varies slowly. The ray runs along z."""

from sympy import cos, sin

from emsym import physics
from emsym.algebra import Dot, Grad, x_hat, y_hat, z_hat
from emsym.codegen import Argument, Function
from emsym.physics import epsilon_0, mu_0

from .. import eikonal_rays as rays
from ..plane_waves import lossless_impedance, lossless_wavenumber, u_hat, wavelength_definition
from ..quantities import S
from .arguments import NONNEGATIVE, VACUUM, amplitude, distance, polar_angle, signed, wavelength
from .plane_waves import slant

index = Argument("n", "n", "", "index of refraction", example=1.0003, span=(1e-3, 1e3))
gradient = Argument(
    "gradient", "g", "1/m", "size of the gradient of the index", NONNEGATIVE, example=4e-8
)
across = signed("gradient", "g", "1/m", "gradient of the index across the ray", 4e-8)
steepness = gradient.renamed(
    "steepness", "g", "size of the gradient of the permittivity, over the permittivity"
)
zenith = polar_angle.renamed("zenith", r"\theta", "angle of the ray from the vertical")
delay = Argument(
    "delay", r"\tau", "s", "delay of the echo, there and back", NONNEGATIVE, example=1e-3
)

RAY = {rays.n: index, rays.s_hat: z_hat, rays.E_slow: amplitude * x_hat}
LOCAL_IMPEDANCE = (
    lossless_impedance,
    {physics.eta: rays.local_eta, physics.epsilon: epsilon_0 * index**2, physics.mu: mu_0},
)
VACUUM_WAVENUMBER = (
    lossless_wavenumber,
    {physics.k: rays.k_0, physics.epsilon: epsilon_0, physics.mu: mu_0},
)

FUNCTIONS = [
    Function(
        "ray_validity_ratio",
        [rays.coupling_ratio, wavelength_definition],
        [steepness, wavelength],
        VACUUM | {rays.steepness: steepness},
    ),
    Function("ray_speed", rays.ray_speed, [index], RAY),
    Function(
        "ray_phase_speed",
        [rays.ray_phase_speed, rays.ray_direction, VACUUM_WAVENUMBER],
        [index, slant],
        RAY | {u_hat: cos(slant) * z_hat + sin(slant) * x_hat},
    ),
    Function(
        "ray_magnetic_field",
        [rays.ray_fields, LOCAL_IMPEDANCE],
        [index, amplitude],
        RAY,
        returns=Dot(rays.H_slow, y_hat),
    ),
    Function(
        "ray_power_flow",
        [rays.ray_power_flow, LOCAL_IMPEDANCE],
        [index, amplitude],
        RAY,
        returns=Dot(S, z_hat),
    ),
    Function(
        "ray_curvature",
        rays.ray_curvature,
        [index, across],
        RAY | {rays.normal: x_hat, Grad(rays.n): across * x_hat},
    ),
    Function(
        "layered_ray_curvature",
        rays.layered_ray_curvature,
        [index, gradient, zenith],
        RAY | {rays.zenith: zenith, Grad(rays.n): gradient * x_hat},
    ),
    Function(
        "optical_path_length",
        rays.linear_eikonal,
        [index, distance],
        {rays.n_0: index, rays.s_1: 0, rays.s_2: distance},
    ),
    Function("echo_range", rays.echo_range, [delay], {rays.echo: delay}),
]
