"""Reflection from a conductor."""

from sympy import Abs, sin

from emsym.algebra import Dot, Relation, x_hat, y_hat, z, z_hat
from emsym.codegen import Function
from emsym.physics import epsilon, eta, eta_c, j, mu
from emsym.proof import Derivation, Relations, result

from .. import arguments as args
from ..lossy_media import good_conductor_impedance
from ..plane_waves import (
    FIRST_MEDIUM,
    lossless_impedance,
    poynting_vector,
)
from ..quantities import E_0, S, epsilon_1, eta_1, eta_2c, k_1, mu_1, mu_2
from .coefficients import (
    IMPEDANCES,
    eta2_arg,
    normal_magnetic_coefficients,
    normal_reflection,
    normal_transmission,
)
from .quantities import CONDUCTOR, Gamma, Gamma_real, notes, total
from .total_fields import FIELDS, WAVE, normal_total_fields

#: The numeric functions. The electric field is along y, and the wave arrives from z < 0.
FUNCTIONS: list[Function] = []


@result(
    "A conductor's impedance beside a dielectric's",
    printed=notes(
        CONDUCTOR,
        r"\frac{\eta_2}{\eta_1} = \sqrt{\frac{\omega\mu_2}{2g} \cdot \frac{\epsilon_1}{\mu_1}} + j\sqrt{\frac{\omega\mu_2}{2g} \cdot \frac{\epsilon_1}{\mu_1}}",
    ),
)
def conductor_impedance_ratio(d: Derivation) -> Relation:
    """The impedance of a good conductor is far below that of a dielectric, unless the conductor is
    strongly magnetic.
    """
    metal = d.use(good_conductor_impedance, {eta_c: eta_2c, mu: mu_2})
    dielectric = d.use(lossless_impedance, {eta: eta_1, mu: mu_1, epsilon: epsilon_1})
    return d.divide(metal, dielectric, why="Divide one by the other.")


@result("Reflection from a good conductor")
def good_conductor_reflection(d: Derivation) -> Relation:
    """Nearly everything comes back, with the electric field reversed."""
    return d.expand(
        d.use(normal_reflection),
        small=eta_2c / eta_1,
        order=1,
        why="The conductor's impedance is small.",
    )


FUNCTIONS += [
    Function(
        "good_conductor_reflection",
        good_conductor_reflection,
        *IMPEDANCES,
        example={eta2_arg: 0.01 + 0.01j},
    )
]


@result(
    "Reflection from a perfect conductor",
    printed=notes(CONDUCTOR, r"q_E \simeq -1, \quad q_H \simeq -1, \quad t_E \simeq 0"),
)
def perfect_conductor_reflection(d: Derivation) -> Relations:
    """At the wall the electric field cancels and the magnetic field doubles."""
    electric, transmitted = d.use(normal_reflection), d.use(normal_transmission)
    magnetic, _ = d.use(normal_magnetic_coefficients)
    short = d.assume(eta_2c, "=", 0, why="A perfect conductor has no impedance.")
    return (
        d.substitute(electric, short, why="The electric field is reversed."),
        d.substitute(magnetic, short, why="The magnetic field is not."),
        d.substitute(transmitted, short, why="No field enters the conductor."),
    )


@result(
    "The standing wave before a perfect conductor",
    printed=[
        total(
            CONDUCTOR,
            r"\mathbf{E}_{tot} = \mathbf{E}_0 e^{-j\beta z} + \mathbf{E}_0'' e^{j\beta z} = \mathbf{E}_0 (e^{-j\beta z} - e^{j\beta z}) = -2j\mathbf{E}_0 \sin \beta z",
            letters={r"\mathbf{E}_0": E_0 * y_hat, r"\mathbf{E}_0''": Gamma_real * E_0 * y_hat},
        ),
        total(
            CONDUCTOR,
            r"\mathbf{H}_{tot} = \mathbf{H}_0 e^{-j\beta z} + \mathbf{H}_0'' e^{j\beta z} = \mathbf{H}_0 (e^{-j\beta z} + e^{j\beta z}) = 2\mathbf{H}_0 \cos \beta z",
            letters={
                r"\mathbf{H}_0": -E_0 / eta_1 * x_hat,
                r"\mathbf{H}_0''": Gamma_real * E_0 / eta_1 * x_hat,
            },
        ),
    ],
)
def standing_wave(d: Derivation) -> Relations:
    """With the whole wave reflected, nothing travels. The two fields are a quarter of a period and
    a quarter of a wavelength apart.
    """
    electric, magnetic = d.use(normal_total_fields)
    reflection, _, _ = d.use(perfect_conductor_reflection, {Gamma: Gamma_real})
    return (
        d.substitute(electric, reflection, why="The travelling part vanishes."),
        d.substitute(magnetic, reflection, why="The magnetic field has a crest at the wall."),
    )


IN_FRONT = [args.depth_in_front, args.frequency, args.eps_r1, args.mu_r1, args.amplitude]
FUNCTIONS += [
    Function("standing_wave", [standing_wave, *FIRST_MEDIUM], IN_FRONT, WAVE, returns=FIELDS)
]


@result(
    "The standing wave carries no power",
    printed=total(
        CONDUCTOR,
        r"\mathcal{P}_{tot} = -j \frac{|E_0|^2}{\eta} \sin(2\beta z) \mathbf{z}_0",
        letters={r"\eta": eta_1},
    ),
)
def standing_wave_poynting_vector(d: Derivation) -> Relation:
    """The Poynting vector is imaginary: energy only swings between the two fields."""
    form = -j * Abs(E_0) ** 2 / eta_1 * sin(2 * k_1 * z) * z_hat
    return d.substitute(
        d.use(poynting_vector), *d.use(standing_wave), why="Put in the standing wave.", tidy=form
    )


FUNCTIONS += [
    Function(
        "standing_wave_poynting_vector",
        [standing_wave_poynting_vector, *FIRST_MEDIUM],
        IN_FRONT,
        WAVE,
        returns=Dot(S, z_hat),
    )
]
