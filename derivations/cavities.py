"""Cavities.

Two plates close a length of guide. A mode then survives only at the frequencies at which it comes
back in step, and rings for as long as the walls let it.
"""

from sympy import Expr, Integral, conjugate, exp, pi, sin, sqrt

from emsym.algebra import Dot, Quantity, Relation, ValueAt, x, x_hat, y, z, z_hat
from emsym.codegen import Function, Requirement
from emsym.physics import E_1, E_2, E, H, epsilon, eta, frequency, j, k, mu, mu_0, n_hat, omega
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from . import circular_guide
from .boundary_conditions import tangential_e_condition
from .circular_guide import circular_tm_pattern
from .guided_waves import E_across, E_z, H_across, H_z, cutoff_wavenumber, guide_fields, k_cut, k_z
from .lossy_media import R_s
from .plane_waves import LOSSLESS, medium_constants
from .quantities import a, b
from .transmission_lines.conductor_loss import WALL, wall_arg, wall_loss
from .waveguides import (
    H_0,
    WHERE,
    WR90,
    E_peak,
    heat_on_walls,
    m,
    m_arg,
    n,
    n_arg,
    rectangular_te_pattern,
)

length = Quantity("cavity_length", "d", "m", "length of the cavity", positive=True)
p = Quantity("cavity_p", "p", "1", "half-waves along the cavity", integer=True, nonnegative=True)
resonance = frequency.like("cavity_frequency", "f_{r}", "resonant frequency")
W = Quantity("cavity_energy", "W", "J", "stored energy", positive=True)
P = Quantity("cavity_loss", "P", "W", "mean power lost", positive=True)
Q = Quantity("cavity_Q", "Q", "1", "quality factor", positive=True)
heat = wall_loss.like("cavity_heat", "p", depends=(x, z))
echo = Quantity(
    "cavity_echo_share", r"\Gamma", "1", "transverse field of the echo, over that of the mode"
)
beta = Quantity("cavity_beta", r"\beta", "rad/m", "phase constant of the mode", nonnegative=True)
E_on, E_back, H_on, H_back = (
    field.like(
        f"cavity_{field.name}_{way}",
        f"{field.latex}^{{{sign}}}",
        f"{field.description} of the {way} mode",
    )
    for field in (E, H)
    for way, sign in (("forward", "+"), ("backward", "-"))
)

#: The numeric functions.
FUNCTIONS: list[Function] = []


@result("A mode and its echo")
def cavity_waves(d: Derivation) -> Relations:
    """Between the plates a mode runs each way, with one pattern across the guide. This holds for TE
    and TM modes of any cross-section.
    """
    on = d.use(guide_fields, {E: E_on, H: H_on, k_z: beta})
    turned = {k_z: -beta, E_z: -echo * E_z, H_z: echo * H_z}
    back = d.use(guide_fields, {E: E_back, H: H_back, **turned})
    electric = d.define(E, E_on + E_back, why="Add the two electric fields.")
    magnetic = d.define(H, H_on + H_back, why="Add the two magnetic fields.")
    both, less = (exp(-j * beta * z) + sign * echo * exp(j * beta * z) for sign in (1, -1))
    e_t, h_t = (field.subs(k_z, beta) for field in (E_across, H_across))
    return (
        d.substitute(
            electric, on[0], back[0], why="Put in the modes.", tidy=both * e_t + less * E_z * z_hat
        ),
        d.substitute(
            magnetic,
            on[1],
            back[1],
            why="Put in their magnetic fields.",
            tidy=less * h_t + both * H_z * z_hat,
        ),
    )


def on_a_plate(d: Derivation, place: Expr | int, *rules: Relation) -> Relation:
    electric, _ = d.use(cavity_waves)
    plate = d.use(tangential_e_condition, {n_hat: z_hat, E_1: 0, E_2: E})
    plate = d.substitute(
        plate, electric, *rules, why="The tangential electric field vanishes on a plate."
    )
    plate = d.dot(x_hat, plate, why="Take one component.")
    return d.at_surface(plate, z, place, why="Apply that on the plane of the plate.")


@result("The echo from a plate")
def cavity_echo(d: Derivation) -> Relation:
    """The plate sends the whole mode back, with its transverse electric field reversed."""
    return d.solve(on_a_plate(d, 0), echo, why="The pattern across the guide cancels.")


@result("The waves that fit a cavity")
def cavity_phase_constant(d: Derivation) -> Relation:
    """The cavity is a whole number of half guide wavelengths long."""
    plate = on_a_plate(d, length, d.use(cavity_echo))
    node = d.solve(plate, sin(beta * length), why="The pattern across the guide cancels.")
    return d.solve(node, beta, index=p, why="The standing wave must have a node.")


@result("The resonances of a closed guide")
def cavity_resonance(d: Derivation) -> Relation:
    """The walls fix the wavenumber across the guide, and the plates fix that along it, so only
    certain frequencies are left. Only a TM mode may have p = 0; its electric field then runs
    straight from plate to plate.
    """
    left = d.use(cutoff_wavenumber, {k_z: beta, omega: 2 * pi * resonance})
    left = d.substitute(
        left, d.use(cavity_phase_constant), why="The plates fix the part along the guide."
    )
    form = sqrt(k_cut**2 + (p * pi / length) ** 2) / (2 * pi * sqrt(mu * epsilon))
    return d.solve(left, resonance, why="Solve for the frequency.", tidy=form)


@result("The resonances of a box")
def rectangular_cavity_resonance(d: Derivation) -> Relation:
    """In a box the three sides enter alike. At most one of the indices may be zero."""
    _, size = d.use(rectangular_te_pattern)
    form = sqrt((m / a) ** 2 + (n / b) ** 2 + (p / length) ** 2) / (2 * sqrt(mu * epsilon))
    return d.substitute(d.use(cavity_resonance), size, why="Put in the cross-section.", tidy=form)


p_arg = m_arg.renamed("p", "p", "number of half-waves along z")
length_arg = args.a.renamed("length", "d", "length along z", example=0.03)
BOX = WHERE | {p: p_arg, length: length_arg}
FUNCTIONS += [
    Function(
        "rectangular_cavity_resonance",
        rectangular_cavity_resonance,
        [m_arg, n_arg, p_arg, args.a, args.b, length_arg, args.eps_r, args.mu_r],
        BOX,
        unit="Hz",
        requires=[
            Requirement(
                Relation(m_arg * n_arg + n_arg * p_arg + p_arg * m_arg, ">", 0),
                "two of m, n and p to be above zero",
            )
        ],
        example=WR90,
    )
]


@result("The resonances of a can")
def cylindrical_cavity_resonance(d: Derivation) -> Relation:
    """These are the TM modes of a closed round pipe. The one with m = 0, n = 1 and p = 0 does not
    depend on the length, and is used to accelerate particles.
    """
    _, zeros = d.use(circular_tm_pattern)
    form = sqrt(zeros.rhs**2 + (p * pi / length) ** 2) / (2 * pi * sqrt(mu * epsilon))
    return d.substitute(d.use(cavity_resonance), zeros, why="Put in the cross-section.", tidy=form)


FUNCTIONS += [
    Function(
        "tm010_resonance",
        [(cylindrical_cavity_resonance, {circular_guide.m: 0, circular_guide.n: 1, p: 0})],
        [circular_guide.radius_arg, args.eps_r, args.mu_r],
        args.MEDIUM | {circular_guide.a: circular_guide.radius_arg},
        title="The resonance of the TM010 mode of a can",
        unit="Hz",
    )
]


@result("The lowest mode of a box")
def te101_fields(d: Derivation) -> Relations:
    """The two fields are a quarter of a period apart, so the energy passes from one to the
    other.
    """
    axial, size = d.use(
        rectangular_te_pattern, {m: 1, n: 0, H_0: -pi * E_peak / (2 * omega * mu * a)}
    )
    plates = d.use(cavity_echo), d.use(cavity_phase_constant, {p: 1})
    return tuple(
        d.substitute(
            field, axial, size, *plates, why="One half-wave fits the width, and one the length."
        )
        for field in d.use(cavity_waves, {E_z: 0})
    )


@result("The energy in the box")
def te101_energy(d: Derivation) -> Relation:
    """When the electric field is at its peak, it holds all the energy."""
    electric, _ = d.use(te101_fields)
    inside = (x, 0, a), (y, 0, b), (z, 0, length)
    stored = d.define(
        W,
        Integral(epsilon * Dot(E, conjugate(E)) / 2, *inside),
        why="Sum the peak electric energy.",
    )
    return d.integrate(d.substitute(stored, electric, why="Put in the field."), why="Integrate.")


@result("The heat in the walls of the box")
def te101_wall_loss(d: Derivation) -> Relation:
    """The magnetic field is tangential on all six walls, and opposite walls are alike."""
    _, magnetic = d.use(te101_fields)
    density = heat_on_walls(d, magnetic, heat)
    walls = (
        Integral(heat, (x, 0, a), (z, 0, length))
        + b * Integral(ValueAt(heat, x, 0), (z, 0, length))
        + b * Integral(ValueAt(heat, z, 0), (x, 0, a))
    )
    total = d.define(
        P,
        2 * walls,
        why="Sum over the floor, a side and an end, and double that for the opposite walls.",
    )
    return d.integrate(d.substitute(total, density, why="Put it in."), why="Integrate.")


@result("The quality factor of the box")
def te101_quality_factor(d: Derivation) -> Relation:
    """The quality factor compares the stored energy with the loss in one radian. It is of the order
    of the volume of the box, divided by the volume of the skin of its walls.
    """
    quality = d.define(Q, omega * W / P, why="Compare the energy with what is lost in one radian.")
    quality = d.substitute(
        quality,
        d.use(te101_energy),
        d.use(te101_wall_loss),
        *d.use(medium_constants),
        why="The amplitude cancels.",
    )
    rim = 2 * a**3 * b + 2 * b * length**3 + a**3 * length + a * length**3
    return d.rewrite(
        quality,
        (k * a * length) ** 3 * b * eta / (2 * pi**2 * R_s * rim),
        why="Collect the sides of the box into one fraction.",
    )


FUNCTIONS += [
    Function(
        "te101_quality_factor",
        [te101_quality_factor, WALL, *LOSSLESS, (rectangular_cavity_resonance, {m: 1, n: 0, p: 1})],
        [args.a, args.b, length_arg, wall_arg, args.eps_r],
        BOX | {mu: mu_0, omega: 2 * pi * resonance},
        example=WR90,
    )
]
