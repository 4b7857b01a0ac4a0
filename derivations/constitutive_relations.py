"""Media, and the force on a charge.

Maxwell's equations leave open how matter responds. The simple media of the other chapters are one
model; here are two more, and the force that lies behind them all.
"""

from sympy import exp

from emsym.algebra import Cross, Dot, Quantity, Relation, x_hat, y_hat, z, z_hat
from emsym.codegen import Argument, Function
from emsym.physics import (
    B,
    D,
    E,
    H,
    J,
    J_m,
    c_0,
    charge,
    electric_medium,
    epsilon,
    epsilon_0,
    epsilon_r,
    force,
    instant,
    j,
    k,
    lorentz_force,
    magnetic_medium,
    mu,
    mu_0,
    mu_r,
    velocity,
)
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .maxwell import phasor_curl_equations
from .notes import fields
from .plane_waves import speed, speed_of_light
from .quantities import E_0

AXES = x_hat, y_hat, z_hat
tensor = [
    [
        Quantity(
            f"epsilon_{m}{n}",
            rf"\epsilon_{{{m}{n}}}",
            "F/m",
            "element of the permittivity tensor",
            real=True,
        )
        for n in "123"
    ]
    for m in "123"
]
chirality = Quantity("chirality", r"\xi", "s/m", "chirality", real=True)
H_0 = Quantity("H_0", "H_{0}", "A/m", "amplitude of the magnetic field")
k_plus, k_minus = (
    k.like(f"k_{name}", f"k_{{{sign}}}", "wavenumber of one circular wave")
    for name, sign in (("plus", "+"), ("minus", "-"))
)
mass = Quantity("mass", "m", "kg", "mass of the particle", positive=True)
B_0 = Quantity("B_0", "B_{0}", "T", "steady magnetic flux density", positive=True)
omega_c = Quantity("omega_c", r"\omega_{c}", "rad/s", "cyclotron frequency", real=True)
v_0 = Quantity("v_0", "v", "m/s", "speed of the particle", positive=True)

DEFINITIONS = "§1, Definizioni e relazioni fondamentali"

#: The numeric functions.
FUNCTIONS: list[Function] = []


@result(
    "Relative permittivity and permeability",
    printed=[
        fields(DEFINITIONS, r"\mathbf{D} = \epsilon \mathbf{E} = \epsilon_0 \epsilon_r \mathbf{E}"),
        fields(
            DEFINITIONS, r"\mathbf{H} = \frac{\mathbf{B}}{\mu} = \frac{\mathbf{B}}{\mu_0 \mu_r}"
        ),
    ],
)
def relative_constants(d: Derivation) -> Relations:
    """A medium is usually described by comparison with the vacuum."""
    permittivity = d.define(
        epsilon, epsilon_0 * epsilon_r, why="Name the ratio of the permittivities."
    )
    permeability = d.define(mu, mu_0 * mu_r, why="Name the ratio of the permeabilities.")
    return (
        d.substitute(d.use(electric_medium), permittivity, why="Put in the first."),
        d.substitute(d.use(magnetic_medium), permeability, why="Put in the second."),
    )


@result("The speed of light in the vacuum")
def vacuum_speed(d: Derivation) -> Relation:
    """Two constants of electricity and magnetism give the speed of light."""
    return d.use(speed_of_light, {speed: c_0, mu: mu_0, epsilon: epsilon_0})


@result("An anisotropic medium")
def anisotropic_medium(d: Derivation) -> Relation:
    """In a crystal, a field along one axis can polarise the medium along the others."""
    rows = (sum(e * Dot(axis, E) for e, axis in zip(row, AXES, strict=True)) for row in tensor)
    response = sum(row * axis for row, axis in zip(rows, AXES, strict=True))
    return d.assume(D, "=", response, why="The response is linear, but depends on the direction.")


@result("In a crystal, D is not along E")
def anisotropic_deflection(d: Derivation) -> Relation:
    """Even with a diagonal tensor, the two are parallel only along an axis, or where two of the
    permittivities are equal.
    """
    medium = d.use(
        anisotropic_medium, {tensor[m][n]: 0 for m in range(3) for n in range(3) if m != n}
    )
    slanted = d.assume(E, "=", E_0 * (x_hat + y_hat), why="Take a field between two axes.")
    return d.compute(
        Cross(E, D), medium, slanted, why="The cross product vanishes only for parallel vectors."
    )


@result("A chiral medium")
def chiral_medium(d: Derivation) -> Relations:
    """In a medium of small helices, each field also induces a response of the other kind."""
    return (
        d.assume(
            D,
            "=",
            epsilon * E - j * chirality * H,
            why="The magnetic field helps to polarise the medium.",
        ),
        d.assume(
            B, "=", mu * H + j * chirality * E, why="The electric field helps to magnetise it."
        ),
    )


def circular_wavenumber(d: Derivation, hand: int, wavenumber: Quantity) -> Relation:
    electric, magnetic = d.use(chiral_medium)
    shape = (x_hat - hand * j * y_hat) * exp(-j * wavenumber * z)
    wave = (
        d.assume(E, "=", E_0 * shape, why="Try a circular wave."),
        d.assume(H, "=", H_0 * shape, why="Give its magnetic field the same form."),
    )
    faraday, ampere = d.use(phasor_curl_equations, {J: 0, J_m: 0})
    faraday = d.substitute(faraday, magnetic, *wave, why="Put the wave into Faraday's law.")
    ampere = d.substitute(ampere, electric, *wave, why="Put the wave into Ampère's law.")
    ampere = d.substitute(
        ampere,
        d.solve(faraday, H_0, why="Solve the first for the magnetic amplitude."),
        why="Put that into the second.",
    )
    d.assume(chirality**2, "<", mu * epsilon, why="The chirality is weak.")
    return d.solve(ampere, wavenumber, why="Take the root that travels forwards.")


@result("A right-handed wave in a chiral medium")
def chiral_wavenumber_right(d: Derivation) -> Relation:
    """A circular wave keeps its form in a chiral medium."""
    return circular_wavenumber(d, 1, k_plus)


@result("A left-handed wave in a chiral medium")
def chiral_wavenumber_left(d: Derivation) -> Relation:
    """The other hand travels at another speed, so the plane of a linear wave turns as it goes."""
    return circular_wavenumber(d, -1, k_minus)


chirality_arg = args.signed("chirality", r"\kappa", "s/m", "chirality", 1e-10)
FUNCTIONS += [
    Function(
        "chiral_wavenumbers",
        [chiral_wavenumber_right, chiral_wavenumber_left],
        [args.frequency, chirality_arg, args.eps_r, args.mu_r],
        args.MEDIUM | {chirality: chirality_arg},
        returns={"right": k_plus, "left": k_minus},
        title="The wavenumbers of the two circular waves in a chiral medium",
        unit="rad/m",
    )
]


@result("The power of the Lorentz force")
def lorentz_force_power(d: Derivation) -> Relation:
    """The magnetic field bends a path, but does no work."""
    return d.dot(velocity, d.use(lorentz_force), why="Power is force times velocity.")


@result("The cyclotron frequency")
def cyclotron_frequency(d: Derivation) -> Relation:
    """A charge circles in a steady magnetic field, at a rate that does not depend on its speed."""
    magnetic = d.use(lorentz_force, {instant.E: 0, instant.B: B_0 * z_hat, velocity: v_0 * x_hat})
    turning = d.assume(
        force,
        "=",
        -mass * omega_c * v_0 * y_hat,
        why="By Newton's law, clockwise motion on a circle needs a force towards the centre.",
    )
    return d.solve(
        d.substitute(magnetic, turning, why="The field supplies this force."),
        omega_c,
        why="The speed cancels.",
    )


flux_density_arg = Argument(
    "flux_density", "B_{0}", "T", "steady magnetic flux density", args.NONNEGATIVE, example=5e-5
)
charge_arg = args.signed("charge", "q", "C", "charge of the particle", 1.602e-19)
mass_arg = Argument("mass", "m", "kg", "mass of the particle", example=9.109e-31)
FUNCTIONS += [
    Function(
        "cyclotron_frequency",
        cyclotron_frequency,
        [flux_density_arg, charge_arg, mass_arg],
        {B_0: flux_density_arg, charge: charge_arg, mass: mass_arg},
        unit="rad/s",
    )
]
