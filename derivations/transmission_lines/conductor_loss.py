"""The loss in metal walls, found from the fields of perfect ones."""

from sympy import Abs, pi, re

from emsym.algebra import Dot, Quantity, Relation, phi_hat, rho, y_hat, z_hat
from emsym.codegen import Function
from emsym.physics import E, H, epsilon, epsilon_0, mu, mu_0, sigma
from emsym.proof import Derivation, result

from .. import arguments as args
from ..lossy_media import R_s, good_conductor_impedance, surface_resistance
from ..plane_waves import (
    H_amplitude,
    lossless_impedance,
    poynting_vector,
    u_hat,
    uniform_wave_fields,
)
from ..quantities import S
from .cables import COAX, a, b, coax_impedance, coax_line_fields, inner_arg, outer_arg
from .quantities import G, R, i
from .waves import low_loss_line

H_t = Quantity("H_wall", "H_{t}", "A/m", "tangential magnetic field at the wall")
wall_loss = Quantity("wall_loss", "p", "W/m^2", "mean power lost per unit area", real=True)
I_0 = Quantity("I_peak", "I", "A", "peak current", positive=True)
sigma_w = sigma.like("sigma_wall", r"\sigma_{w}", "conductivity of the wall")
mu_w = mu.like("mu_wall", r"\mu_{w}", "permeability of the wall")
epsilon_w = epsilon.like("epsilon_wall", r"\epsilon_{w}", "permittivity of the wall")
METAL = {sigma: sigma_w, mu: mu_w, epsilon: epsilon_w}

wall_arg = args.high_conductivity.renamed("conductivity", r"\sigma", "conductivity of the metal")
#: For numeric functions: the surface resistance of a metal that is not magnetic.
WALL = surface_resistance, {sigma: wall_arg, mu: mu_0, epsilon: epsilon_0}

FUNCTIONS: list[Function] = []


@result("The loss in a metal wall")
def wall_loss_density(d: Derivation) -> Relation:
    """The magnetic field at a good conductor is nearly that at a perfect one. It drives a plane
    wave into the metal, and all the power of that wave turns to heat.
    """
    _, electric = d.use(uniform_wave_fields, {H_amplitude: H_t * y_hat, u_hat: z_hat})
    flow = d.use(poynting_vector, {E: electric.lhs, H: H_t * y_hat})
    loss = d.define(wall_loss, re(Dot(z_hat, S)), why="Take the mean power that enters the wall.")
    loss = d.substitute(loss, flow, electric, why="Put in the fields at its surface.")
    loss = d.substitute(loss, d.use(good_conductor_impedance, METAL), why="The wall conducts well.")
    resistance = d.use(surface_resistance, METAL)
    return d.rewrite(
        loss, R_s * Abs(H_t) ** 2 / 2, resistance, why="Recognise the surface resistance."
    )


@result("The resistance of a coaxial cable")
def coax_line_resistance(d: Derivation) -> Relation:
    """The current keeps to a thin skin, so the resistance grows as the root of the frequency. Most
    of it is in the core.
    """
    _, magnetic = d.use(coax_line_fields, {i: I_0})
    field = d.dot(phi_hat, magnetic, why="The field is tangential to both conductors.")
    on_core, on_shield = (
        d.use(
            wall_loss_density,
            {
                H_t: field.rhs.subs(rho, radius),
                wall_loss: wall_loss.like(f"p_{name}", f"p_{{{name}}}"),
            },
        )
        for name, radius in (("a", a), ("b", b))
    )
    heat = 2 * pi * (a * on_core.lhs + b * on_shield.lhs)
    resistance = d.assume(
        R, "=", 2 * heat / I_0**2, why="A resistor with this value takes the same power."
    )
    form = R_s / (2 * pi) * (1 / a + 1 / b)
    return d.substitute(resistance, on_core, on_shield, why="Put in both losses.", tidy=form)


@result("The attenuation of a coaxial cable")
def coax_line_attenuation(d: Derivation) -> Relation:
    """This is the attenuation from the conductors alone. For a given shield it is least when the
    ratio of the radii is about 3.6.
    """
    decay, _ = d.use(low_loss_line, {G: 0})
    return d.substitute(
        decay, d.use(coax_line_resistance), d.use(coax_impedance), why="Put in the cable."
    )


FUNCTIONS += [
    Function(
        "coax_line_resistance",
        [coax_line_resistance, WALL],
        [args.frequency, inner_arg, outer_arg, wall_arg],
        COAX,
    ),
    Function(
        "coax_line_attenuation",
        [coax_line_attenuation, WALL, lossless_impedance],
        [args.frequency, inner_arg, outer_arg, wall_arg, args.eps_r],
        COAX | {mu: mu_0},
        unit="Np/m",
    ),
]
