"""The Drude model. Permittivities are relative, and frequencies are angular."""

from emsym import physics
from emsym.codegen import Argument, Function

from .. import drude_conductors as drude
from .. import lorentz_dispersion as lorentz
from ..quantities import epsilon_imag
from .arguments import MEDIUM, PASSIVE, frequency
from .lorentz_dispersion import OSCILLATOR, alpha, charge, mass, omega, omega_p, rate

collisions = alpha.renamed(
    "alpha", r"\alpha", "damping rate, half the rate of collisions", domain="(0, inf)", example=2e13
)
loss = Argument(
    "eps_imag",
    r"\epsilon''",
    "",
    "imaginary part of the relative permittivity",
    PASSIVE,
    example=-10,
)

CARRIERS = [omega, collisions, charge, mass], OSCILLATOR | {lorentz.alpha: collisions}

FUNCTIONS = [
    Function(
        "drude_permittivity",
        drude.drude_permittivity,
        [rate, omega_p, alpha],
        OSCILLATOR | {physics.omega: rate},
        edges={rate: [omega_p]},
    ),
    Function("drude_conductivity", drude.drude_conductivity, *CARRIERS),
    Function("drude_low_frequency", drude.drude_low_frequency, *CARRIERS, example={omega: 1e10}),
    Function(
        "equivalent_conductivity",
        drude.equivalent_conductivity,
        [frequency, loss],
        {physics.omega: MEDIUM[physics.omega], epsilon_imag: loss},
    ),
]
