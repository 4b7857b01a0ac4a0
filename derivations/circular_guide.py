"""The circular waveguide.

In a round pipe the axial field is a Bessel function of the radius, times a wave that closes on
itself round the axis. The zeros of the Bessel functions and of their slopes give the cutoffs.
"""

from sympy import Expr, pi

from emsym.algebra import Partial, Quantity, Relation, ValueAt, phi, rho, rho_hat
from emsym.codegen import Argument, Function
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .guided_waves import E_z, H_z, at_a_wall, guide_axial_equations, guide_cutoff, k_cut
from .quantities import E_0
from .waveguides import H_0

a = Quantity("pipe_radius", "a", "m", "radius of the pipe", positive=True)
R = Quantity("pipe_R", "R", "1", "shape of the mode along the radius", depends=(rho,))
Phi = Quantity("pipe_Phi", r"\Phi", "1", "shape of the mode round the axis", depends=(phi,))
nu = Quantity("pipe_nu", r"\nu", "1", "rate of the wave round the axis", nonnegative=True)
m = Quantity("pipe_m", "m", "1", "whole waves round the axis", integer=True, nonnegative=True)
n = Quantity("pipe_n", "n", "1", "number of the zero", integer=True, positive=True)
A, B, C = (Quantity(f"pipe_{name}", name, "1", "scale of a factor") for name in "ABC")

#: The numeric functions.
FUNCTIONS: list[Function] = []


def separated(
    d: Derivation, equation: Relation, size: Quantity, absent: Quantity, held: Expr
) -> Relations:
    """The axial field and the cutoff wavenumber, given what the wall holds at zero."""
    product = d.assume(
        equation.lhs.args[0], "=", size * R * Phi, why="Look for a product of two shapes."
    )
    equation = d.substitute(equation, product, why="Put it in.")
    around, radial = d.separate(
        equation,
        Phi,
        -(nu**2),
        why="One term depends on φ alone and the rest do not, so it must be a constant.",
    )
    closed = [
        d.assume(ValueAt(f, phi, pi), "=", ValueAt(f, phi, -pi), why=why)
        for f, why in (
            (Phi, "After one turn round the axis, the field must have the same value."),
            (Partial(Phi, phi), "It must have the same slope too."),
        )
    ]
    turns, ring = d.modes(
        around,
        Phi,
        *closed,
        eigenvalue=nu,
        index=m,
        constants=[A, B],
        why="Only a whole number of periods fits round the axis.",
    )
    radial = d.substitute(radial, turns, why="What is left is Bessel's equation.")
    wall = at_a_wall(d, rho_hat, {absent: 0, product.lhs: product.rhs}, held)
    edge = d.at_surface(wall, rho, a, why="Apply that at the radius of the wall.")
    zeros, spoke = d.modes(
        radial,
        R,
        edge,
        finite_at=0,
        eigenvalue=k_cut,
        index=n,
        constants=[C],
        why="Keep the solution that is finite on the axis, and fit the wall.",
    )
    scale = d.assume(
        C, "=", 1, why="The other constants already set the scale, so let this one be 1."
    )
    return d.substitute(product, spoke, ring, scale, why="Multiply the shapes."), zeros


@result("The TM modes of a round pipe")
def circular_tm_pattern(d: Derivation) -> Relations:
    """The wall lies on a zero of the Bessel function. For m > 0 the two constants give two
    orientations of one mode.
    """
    equation, _ = d.use(guide_axial_equations)
    return separated(d, equation, E_0, H_z, R)


@result("The TE modes of a round pipe")
def circular_te_pattern(d: Derivation) -> Relations:
    """The wall lies on a crest or a trough of the Bessel function."""
    _, equation = d.use(guide_axial_equations)
    return separated(d, equation, H_0, E_z, Partial(R, rho))


@result("The cutoffs of the TM modes")
def circular_tm_cutoff(d: Derivation) -> Relation:
    """Each zero of a Bessel function gives a cutoff. The lowest is that of TM₀₁, whose field is the
    same all round the axis.
    """
    _, zeros = d.use(circular_tm_pattern)
    return d.substitute(d.use(guide_cutoff)[0], zeros, why="Put in the zeros.")


@result("The cutoffs of the TE modes")
def circular_te_cutoff(d: Derivation) -> Relation:
    """Each zero of the slope of a Bessel function gives a cutoff. The lowest of all is that of
    TE₁₁.
    """
    _, zeros = d.use(circular_te_pattern)
    return d.substitute(d.use(guide_cutoff)[0], zeros, why="Put in the zeros.")


radius_arg = Argument("radius", "a", "m", "radius of the pipe", example=0.012)


FUNCTIONS += [
    Function(
        name,
        [(law, {m: order, n: 1})],
        [radius_arg, args.eps_r, args.mu_r],
        args.MEDIUM | {a: radius_arg},
        title=f"The cutoff of the {mode} mode of a round pipe",
        unit="Hz",
    )
    for name, law, order, mode in (
        ("circular_te11_cutoff", circular_te_cutoff, 1, "TE11"),
        ("circular_tm01_cutoff", circular_tm_cutoff, 0, "TM01"),
    )
]


@result("The dominant mode of a round pipe")
def circular_dominant_mode(d: Derivation) -> Relation:
    """The first mode to travel is TE₁₁, whose wall lies on the first crest of J₁."""
    _, zeros = d.use(circular_te_pattern, {m: 1, n: 1})
    return d.calculate(zeros, digits=5, why="Find the first crest of J₁.")


@result("The second mode of a round pipe")
def circular_second_mode(d: Derivation) -> Relation:
    """TM₀₁ follows at about 1.3 times the frequency of TE₁₁. So the band of one mode is narrower
    than in a rectangle.
    """
    _, zeros = d.use(circular_tm_pattern, {m: 0, n: 1})
    return d.calculate(zeros, digits=5, why="Find the first zero of J₀.")
