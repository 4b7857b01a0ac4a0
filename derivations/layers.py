"""A dielectric layer.

A wave falls at normal incidence on a layer between two half-spaces. Inside the layer, waves run
both ways. This chapter goes beyond the notes.
"""

from sympy import Abs, Expr, Piecewise, cos, exp, pi, sin

from emsym.algebra import Quantity, Relation, y_hat, z_hat
from emsym.codegen import Argument, Function
from emsym.physics import E_1, E_2, H_1, H_2, epsilon_0, epsilon_c, eta_c, j, k_c, mu, mu_0, n_hat
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .boundary_conditions import tangential_continuity
from .contrast import impedance_contrast
from .normal_incidence import E_r, E_t, Gamma, H_incident, H_reflected, H_transmitted, eta1_arg, tau
from .plane_waves import (
    FIRST_MEDIUM,
    E_amplitude,
    H_amplitude,
    impedance_definition,
    u_hat,
    uniform_wave_fields,
    wavenumber,
)
from .quantities import E_0, epsilon_2c, eta_1, eta_2, eta_2c, k_2c, mu_2

thickness = Quantity("thickness", "d", "m", "thickness of the layer", positive=True)
eta_3 = eta_1.like("eta_3", r"\eta_{3}", "impedance of medium 3")
eta_3c = eta_2c.like("eta_3c", r"\eta_{3}", "complex impedance of medium 3")
E_plus, E_minus = (
    E_0.like(f"E_{n}", f"E_{{{sign}}}", "amplitude in the layer, at its front face")
    for n, sign in (("plus", "+"), ("minus", "-"))
)
H_plus, H_minus = (
    H_amplitude.like(f"H_{n}", rf"\mathbf{{H}}_{{{sign}}}")
    for n, sign in (("plus", "+"), ("minus", "-"))
)
depth = k_2c * thickness

#: The numeric functions.
FUNCTIONS: list[Function] = []


@result("The four conditions on a layer")
def slab_conditions(d: Derivation) -> Relations:
    """Both tangential fields are continuous at both faces."""
    waves = (
        (H_incident, E_0, z_hat, eta_1),
        (H_reflected, E_r, -z_hat, eta_1),
        (H_plus, E_plus, z_hat, eta_2c),
        (H_minus, E_minus, -z_hat, eta_2c),
        (H_transmitted, E_t, z_hat, eta_3c),
    )
    magnetic = [
        d.use(
            uniform_wave_fields,
            {H_amplitude: name, E_amplitude: amplitude * y_hat, u_hat: way, eta_c: medium},
        )[0]
        for name, amplitude, way, medium in waves
    ]
    trip = exp(-j * depth)
    front = d.use(
        tangential_continuity,
        {
            n_hat: z_hat,
            E_1: (E_0 + E_r) * y_hat,
            E_2: (E_plus + E_minus) * y_hat,
            H_1: H_incident + H_reflected,
            H_2: H_plus + H_minus,
        },
    )
    back = d.use(
        tangential_continuity,
        {
            n_hat: z_hat,
            E_1: (E_plus * trip + E_minus / trip) * y_hat,
            E_2: E_t * y_hat,
            H_1: H_plus * trip + H_minus / trip,
            H_2: H_transmitted,
        },
    )
    conditions = (
        front[0],
        d.substitute(
            front[1], *magnetic[:4], why="Put in the magnetic amplitudes at the front face."
        ),
        back[0],
        d.substitute(
            back[1], *magnetic[2:], why="Put in the magnetic amplitudes at the back face."
        ),
    )
    return tuple(
        d.components(condition, why="Take the only component that is not zero.")[0]
        for condition in conditions
    )


@result("Reflection and transmission by a layer")
def slab_coefficients(d: Derivation) -> Relations:
    """Solving the four conditions accounts for all the echoes within the layer at once."""
    conditions = d.use(slab_conditions)
    below = eta_2c * (eta_3c + eta_1) * cos(depth) + j * (eta_2c**2 + eta_1 * eta_3c) * sin(depth)
    above = eta_2c * (eta_3c - eta_1) * cos(depth) + j * (eta_2c**2 - eta_1 * eta_3c) * sin(depth)
    forms = (
        E_0 * above / below,
        2 * E_0 * eta_2c * eta_3c / below,
        E_0 * eta_2c * (eta_3c + eta_2c) * exp(j * depth) / below,
        E_0 * eta_2c * (eta_3c - eta_2c) * exp(-j * depth) / below,
    )
    back, onward, _, _ = d.solve_together(
        conditions, [E_r, E_t, E_plus, E_minus], why="Solve the four conditions.", tidy=forms
    )
    reflection = d.define(
        Gamma, E_r / E_0, why="Compare the reflected field with the incident one."
    )
    transmission = d.define(
        tau, E_t / E_0, why="Compare the transmitted field with the incident one."
    )
    return d.substitute(reflection, back, why="Put in the amplitude."), d.substitute(
        transmission, onward, why="Put in the transmitted amplitude."
    )


thickness_arg = Argument(
    "thickness", "d", "m", "thickness of the layer", args.NONNEGATIVE, example=0.01
)
eps_r3_arg = args.lossy_eps_r2.renamed(
    "eps_r3", r"\epsilon_{r3}", "relative permittivity behind the layer", default=1
)
mu_r3_arg = args.mu_r2.renamed("mu_r3", r"\mu_{r3}", "relative permeability behind the layer")
k_3c = k_c.like("k_3c", "k_{3}")
# In the factor of one crossing, which never grows, a thick lossy layer does not overflow.
crossing = exp(-j * k_2c * thickness)
even, odd = 1 + crossing**2, 1 - crossing**2
Y_1, Y_2, Y_3 = 1 / eta_1, 1 / eta_2c, 1 / eta_3c
below = Y_2 * (Y_1 + Y_3) * even + (Y_1 * Y_3 + Y_2**2) * odd
LAYERS = {
    Y_1: (args.eps_r1, args.mu_r1),
    Y_2: (args.lossy_eps_r2, args.mu_r2),
    Y_3: (eps_r3_arg, mu_r3_arg),
}


def step(first: Expr, second: Expr) -> Expr:
    """The first admittance less the second, from the difference of their squares."""
    contrast = impedance_contrast(*LAYERS[second], *LAYERS[first])
    return epsilon_0 / mu_0 * contrast / (LAYERS[first][1] * LAYERS[second][1] * (first + second))


def mismatch(front: Expr, layer: Expr, back: Expr, first_step: Expr, last_step: Expr) -> Expr:
    """front × back − layer². The steps into the layer give it where the first is small."""
    return Piecewise(
        (first_step * back + layer * last_step, 2 * Abs(front - layer) < Abs(front)),
        (front * back - layer**2, True),
    )


echoes = mismatch(Y_1, Y_2, Y_3, step(Y_1, Y_2), step(Y_3, Y_2))
FUNCTIONS += [
    Function(
        "slab_coefficients",
        [
            slab_coefficients,
            *FIRST_MEDIUM,
            (wavenumber, {k_c: k_2c, epsilon_c: epsilon_2c, mu: mu_2}),
            (impedance_definition, {eta_c: eta_2c, k_c: k_2c, mu: mu_2}),
            (wavenumber, {k_c: k_3c, epsilon_c: epsilon_0 * eps_r3_arg, mu: mu_0 * mu_r3_arg}),
            (impedance_definition, {eta_c: eta_3c, k_c: k_3c, mu: mu_0 * mu_r3_arg}),
        ],
        [
            args.frequency,
            thickness_arg,
            args.eps_r1,
            args.lossy_eps_r2,
            eps_r3_arg,
            args.mu_r1,
            args.mu_r2,
            mu_r3_arg,
        ],
        args.TWO_MEDIA | {thickness: thickness_arg},
        returns={"reflection": Gamma, "transmission": tau},
        stable={
            Gamma: (Y_2 * step(Y_1, Y_3) * even + echoes * odd) / below,
            tau: 4 * Y_1 * Y_2 * crossing / below,
        },
        requires=[Relation(args.lossy_eps_r2, "!=", 0), Relation(eps_r3_arg, "!=", 0)],
    )
]


@result("A half-wave layer")
def half_wave_layer(d: Derivation) -> Relation:
    """A layer that is half a wavelength thick drops out: the reflection is what the two outer media
    would give with no layer between them.
    """
    reflection, _ = d.use(slab_coefficients)
    return d.substitute(
        reflection,
        d.assume(k_2c, "=", pi / thickness, why="The layer is half a wavelength thick."),
        why="Its impedance cancels.",
    )


@result("A quarter-wave layer")
def quarter_wave_layer(d: Derivation) -> Relation:
    """Seen through a quarter-wave layer, the medium behind has a new impedance: the square of the
    layer's, divided by its own.
    """
    reflection, _ = d.use(slab_coefficients, {eta_2c: eta_2, eta_3c: eta_3})
    return d.substitute(
        reflection,
        d.assume(
            k_2c, "=", pi / (2 * thickness), why="The layer is a quarter of a wavelength thick."
        ),
        why="The cosines vanish.",
    )


eta2_arg = eta1_arg.renamed("eta2", r"\eta_{2}", "impedance of the layer", example=300)
eta3_arg = eta1_arg.renamed("eta3", r"\eta_{3}", "impedance behind the layer", example=250)
IMPEDANCES = {eta_1: eta1_arg, eta_2: eta2_arg, eta_3: eta3_arg}
FUNCTIONS += [
    Function(
        "quarter_wave_reflection",
        quarter_wave_layer,
        [eta1_arg, eta2_arg, eta3_arg],
        IMPEDANCES,
        stable={
            Gamma: -mismatch(eta1_arg, eta2_arg, eta3_arg, eta1_arg - eta2_arg, eta3_arg - eta2_arg)
            / (eta1_arg * eta3_arg + eta2_arg**2)
        },
    )
]


@result("The matching layer")
def quarter_wave_impedance(d: Derivation) -> Relation:
    """The reflection vanishes if the impedance of the layer is the geometric mean of those on its
    two sides. This is how lenses are coated.
    """
    return d.solve(d.use(quarter_wave_layer, {Gamma: 0}), eta_2, why="Ask for no reflection.")


FUNCTIONS += [
    Function(
        "quarter_wave_impedance",
        quarter_wave_impedance,
        [eta1_arg, eta3_arg],
        {eta_1: eta1_arg, eta_3: eta3_arg},
    )
]
