"""The Lorentz model. Permittivities are relative, and frequencies are angular."""

from emsym import physics
from emsym.codegen import Argument, Function

from .. import lorentz_dispersion as lorentz
from ..quantities import epsilon_imag, epsilon_real
from .arguments import NONNEGATIVE, phasor, signed

omega = Argument(
    "omega", r"\omega", "rad/s", "angular frequency", NONNEGATIVE, example=3e15, span=(1e3, 1e19)
)
omega_p = omega.renamed("omega_p", r"\omega_{p}", "plasma frequency", example=2e15)
omega_0 = omega.renamed("omega_0", r"\omega_{0}", "resonant frequency", example=4e15)
alpha = omega.renamed("alpha", r"\alpha", "damping rate; the damping term is 2jαω", example=1e13)
rate = omega.renamed("omega", r"\omega", "angular frequency", domain="(0, inf)")
resonance = omega_0.renamed("omega_0", r"\omega_{0}", "resonant frequency", domain="(0, inf)")
detuning = signed(
    "detuning", r"\Delta\omega", "rad/s", "distance below the resonance, ω₀ − ω", 2e13
)
charge = Argument("charge_density", "q", "C/m^3", "mobile charge per unit volume", example=1.36e10)
mass = Argument("mass_density", "m", "kg/m^3", "its mass per unit volume", example=0.0774)
field = phasor("field", "E", "V/m", "peak electric field")

OSCILLATOR = {
    physics.omega: omega,
    lorentz.omega_p: omega_p,
    lorentz.omega_0: omega_0,
    lorentz.alpha: alpha,
    lorentz.q: charge,
    lorentz.m: mass,
}
PARTS = {"real": epsilon_real, "imaginary": epsilon_imag}
EDGES = {omega: [omega_0, omega_p, (omega_0**2 + omega_p**2) ** 0.5]}

FUNCTIONS = [
    Function(
        "lorentz_permittivity",
        lorentz.lorentz_permittivity,
        [omega, omega_p, omega_0, alpha],
        OSCILLATOR,
        edges=EDGES,
    ),
    Function(
        "lorentz_susceptibility",
        lorentz.lorentz_permittivity,
        [omega, omega_p, omega_0, alpha],
        OSCILLATOR,
        returns=lorentz.epsilon_rc - 1,
        title="The Lorentz permittivity less one, which keeps its digits in a gas",
        edges=EDGES,
    ),
    Function(
        "induced_polarisation",
        lorentz.induced_polarisation,
        [omega, omega_0, alpha, charge, mass, field],
        OSCILLATOR | {lorentz.field: field},
        edges={omega: [omega_0]},
    ),
    Function(
        "plasma_frequency",
        lorentz.oscillator_rates,
        [charge, mass],
        {lorentz.q: charge, lorentz.m: mass},
        returns=lorentz.omega_p,
        title="The plasma frequency",
        unit="rad/s",
    ),
    Function(
        "lorentz_low_frequency",
        lorentz.lorentz_low_frequency,
        [omega, omega_p, resonance, alpha],
        OSCILLATOR | {lorentz.omega_0: resonance},
        returns=PARTS,
        example={omega: 1e14},
    ),
    Function(
        "lorentz_high_frequency",
        lorentz.lorentz_high_frequency,
        [rate, omega_p, omega_0, alpha],
        OSCILLATOR | {physics.omega: rate},
        returns=PARTS,
        example={rate: 1e17},
        edges={rate: [omega_p]},
    ),
    Function(
        "lorentz_line_shape",
        lorentz.lorentz_line_shape,
        [detuning, omega_p, resonance, alpha],
        OSCILLATOR | {lorentz.omega_0: resonance, lorentz.detuning: detuning},
    ),
]
