"""Free charges.

In a conductor nothing pulls the charges back. Their motion can be counted as a polarisation or as a
current, but not as both.
"""

from sympy import re

from emsym.algebra import Quantity, Relation
from emsym.codegen import Argument, Function
from emsym.physics import epsilon_0, epsilon_c, j, omega, sigma
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .lorentz_dispersion import (
    OSCILLATOR,
    alpha,
    alpha_arg,
    charge_arg,
    field,
    lorentz_parts,
    lorentz_permittivity,
    m,
    mass_arg,
    omega_0,
    omega_arg,
    omega_p,
    omega_p_arg,
    oscillator_phasor,
    oscillator_rates,
    q,
    rate_arg,
    shift_phasor,
)
from .notes import fields
from .plane_waves import complex_permittivity
from .quantities import epsilon_imag, epsilon_real

sigma_c = Quantity("sigma_c", r"\sigma", "S/m", "complex conductivity")

CONDUCTORS = "§3, Mezzi conduttori"
notes = fields.with_letters({"g": (sigma_c, sigma), "g_e": sigma})

#: The numeric functions. Permittivities are relative, and frequencies are angular.
FUNCTIONS: list[Function] = []


@result("The Drude permittivity")
def drude_permittivity(d: Derivation) -> Relation:
    """Below the plasma frequency its real part is negative, and waves cannot enter."""
    bound = d.use(lorentz_permittivity)
    return d.substitute(
        bound,
        d.assume(omega_0, "=", 0, why="The charges are free."),
        why="Drop the restoring force.",
    )


FUNCTIONS += [
    Function(
        "drude_permittivity",
        drude_permittivity,
        [rate_arg, omega_p_arg, alpha_arg],
        OSCILLATOR | {omega: rate_arg},
        edges={rate_arg: [omega_p_arg]},
    )
]


@result("A cold plasma")
def cold_plasma_permittivity(d: Derivation) -> Relation:
    """With no collisions the permittivity is real. Above the plasma frequency waves pass without loss."""
    none = d.assume(alpha, "=", 0, why="The charges hardly ever collide.")
    return d.substitute(
        d.use(drude_permittivity),
        none,
        why="Drop the friction.",
        tidy=1 - omega_p**2 / omega**2,
    )


@result(
    "The parts of the Drude permittivity",
    printed=notes(
        CONDUCTORS,
        r"\epsilon' + j\epsilon'' = 1 - \frac{q^2}{\epsilon_0 m} \frac{1}{\omega^2 + 4\alpha^2} - j \frac{q^2}{\epsilon_0 m} \frac{2\alpha}{\omega(\omega^2 + 4\alpha^2)}",
        given=[oscillator_rates],
    ),
)
def drude_parts(d: Derivation) -> Relations:
    """The imaginary part grows without bound at low frequency, as that of any conductor does."""
    parts = d.use(lorentz_parts)
    free = d.assume(omega_0, "=", 0, why="The charges are free.")
    return tuple(d.substitute(part, free, why="Drop the restoring force.") for part in parts)


@result(
    "The complex conductivity",
    printed=notes(
        CONDUCTORS,
        r"g(\omega) = \frac{q^2}{m(2\alpha + j\omega)} = \frac{q^2}{m} \frac{2\alpha}{4\alpha^2 + \omega^2} - j \frac{q^2}{m} \frac{\omega}{4\alpha^2 + \omega^2}",
    ),
)
def drude_conductivity(d: Derivation) -> Relation:
    """Inertia makes the current lag the field."""
    motion = d.use(oscillator_phasor, {omega_0: 0})
    current = d.define(
        sigma_c,
        j * omega * q * shift_phasor / field,
        why="The current is charge times velocity; divide it by the field.",
    )
    return d.substitute(
        current,
        motion,
        why="Put in the motion of free charges.",
        tidy=q**2 / (m * (2 * alpha + j * omega)),
    )


collisions_arg = alpha_arg.renamed(
    "alpha", r"\alpha", "damping rate, half the rate of collisions", domain="(0, inf)", example=2e13
)
CARRIERS = [omega_arg, collisions_arg, charge_arg, mass_arg], OSCILLATOR | {alpha: collisions_arg}
FUNCTIONS += [Function("drude_conductivity", drude_conductivity, *CARRIERS)]


@result(
    "The conductivity at low frequency",
    printed=notes(
        CONDUCTORS,
        r"g(\omega) \simeq \frac{q^2}{m} \frac{1}{2\alpha} - j \frac{q^2}{m} \frac{\omega}{4\alpha^2}",
    ),
)
def drude_low_frequency(d: Derivation) -> Relation:
    """While collisions are frequent, the conductivity is nearly real and constant: this is Ohm's law."""
    return d.expand(
        d.use(drude_conductivity), small=omega / alpha, order=1, why="Friction dominates inertia."
    )


FUNCTIONS += [
    Function("drude_low_frequency", drude_low_frequency, *CARRIERS, example={omega_arg: 1e10})
]


@result(
    "One loss, two descriptions",
    printed=notes(CONDUCTORS, r"\epsilon'' = -\frac{\text{Re}[g]}{\omega\epsilon_0}"),
)
def drude_loss(d: Derivation) -> Relation:
    """The real part of the conductivity and the imaginary part of the permittivity are the same friction."""
    _, loss = d.use(drude_parts)
    loss = d.substitute(loss, d.use(oscillator_rates)[2], why="Write out the plasma frequency.")
    return d.rewrite(
        loss,
        -re(sigma_c) / (omega * epsilon_0),
        d.use(drude_conductivity),
        why="Recognise the conductivity.",
    )


@result(
    "The equivalent conductivity",
    printed=notes(
        CONDUCTORS,
        r"\epsilon'' \simeq -\frac{g}{\omega\epsilon_0} \quad \Rightarrow \quad g_e = -\omega\epsilon_0\epsilon''",
        letters={"g": sigma},
    ),
)
def equivalent_conductivity(d: Derivation) -> Relation:
    """Any loss, whatever its cause, can be stated as a conductivity."""
    medium = d.use(complex_permittivity, {epsilon_c: epsilon_0 * (epsilon_real + j * epsilon_imag)})
    _, loss = d.real_and_imaginary(medium, why="Compare the two ways to write the permittivity.")
    return d.solve(loss, sigma, why="Solve for the conductivity.")


loss_arg = Argument(
    "eps_imag",
    r"\epsilon''",
    "",
    "imaginary part of the relative permittivity",
    args.PASSIVE,
    example=-10,
)
FUNCTIONS += [
    Function(
        "equivalent_conductivity",
        equivalent_conductivity,
        [args.frequency, loss_arg],
        {omega: args.MEDIUM[omega], epsilon_imag: loss_arg},
    )
]
