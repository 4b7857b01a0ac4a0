"""The potential and the field of any charge, as a sum over point charges."""

from typing import Any

from sympy import Expr, Integral, pi, sqrt

from emsym.algebra import (
    SPACE,
    Norm,
    Quantity,
    Relation,
    VolumeIntegral,
    position,
    r,
    rho,
    rho_hat,
    source_position,
    z,
    z_hat,
)
from emsym.codegen import Function
from emsym.physics import charge, epsilon
from emsym.physics.instant import E
from emsym.proof import Derivation, result

from ..arguments import signed
from . import arguments as args
from .gauss import E_rho, E_z
from .potential import V_r, V_rho, V_z, electrostatic_potential, point_charge_potential
from .quantities import SOURCE, Q, R, V, a, along, angle, length, line_charge, sheet_charge

G = Quantity(
    "G_static", "G", "1/m", "potential of a unit source", real=True, depends=SPACE + SOURCE
)
source_density = Quantity(
    "rho_source", r"\rho", "C/m^3", "charge density in the source", real=True, depends=SOURCE
)
radius = a.like("ring_radius", "a'", "radius of one ring")
share = V.like("V_share", "V'", "potential of one element", depends=SPACE + SOURCE)


FUNCTIONS: list[Function] = []


def potential_of(d: Derivation, name: Expr, source: Expr, distance: Expr) -> Relation:
    """The potential of one point charge among several."""
    return d.use(point_charge_potential, {V_r: name, charge: source, r: distance})


@result("The static Green's function")
def static_green_function(d: Derivation) -> Relation:
    """The potential of a unit point source is called the Green's function. The medium is the same
    everywhere, so it depends only on the distance from the source.
    """
    potential = potential_of(d, share, charge, R)
    unit = d.define(G, epsilon * share / charge, why="Divide by the strength of the source.")
    return d.substitute(unit, potential, why="Put in the potential of a point charge.")


@result("The potential of any charge")
def potential_integral(d: Derivation) -> Relation:
    """Potentials add as plain numbers, so this is usually the easiest way to a field."""
    total = d.assume(
        V,
        "=",
        VolumeIntegral(G * source_density) / epsilon,
        why="Poisson's equation is linear, so each element adds its own potential.",
    )
    kernel = d.use(static_green_function)
    apart = d.assume(R, "=", Norm(position - source_position), why="The element is at r′.")
    return d.substitute(total, kernel, apart, why="Put in the potential of each element.")


@result("The field of any charge")
def coulomb_integral(d: Derivation) -> Relation:
    """The field is the gradient of that potential. The result is Coulomb's law, summed over the
    source.
    """
    apart = position - source_position
    return d.substitute(
        d.use(electrostatic_potential),
        d.use(potential_integral),
        why="Take the gradient under the integral.",
        tidy=VolumeIntegral(source_density * apart / Norm(apart) ** 3) / (4 * pi * epsilon),
    )


def field_on_axis(d: Derivation, potential: Relation, tidy: Expr | None = None) -> Relation:
    gradient = d.use(electrostatic_potential, {V: V_z, E: E_z * z_hat})
    (slope,) = d.components(gradient, why="On the axis, the field lies along it.")
    return d.substitute(slope, potential, why="Differentiate the potential.", tidy=tidy)


def summed(d: Derivation, potential: Expr, density: Expr, distance: Expr, *limits: Any) -> Relation:
    """The potential of a charge that has `density` per unit of the variables in `limits`."""
    kernel = G.like("G_element", "G", depends=(*potential.depends, *(v for v, _, _ in limits)))
    element = d.use(static_green_function, {G: kernel, R: distance})
    total = d.assume(
        potential,
        "=",
        Integral(kernel * density, *limits) / epsilon,
        why="The potentials of the elements add.",
    )
    total = d.substitute(total, element, why="Put in the distance of each element.")
    return d.integrate(total, why="Sum over the source.")


@result("The potential on the axis of a ring")
def ring_potential(d: Derivation) -> Relation:
    """All the charge is equally far from a point of the axis."""
    return summed(d, V_z, Q / (2 * pi), sqrt(a**2 + z**2), (angle, 0, 2 * pi))


@result("The field on the axis of a ring")
def ring_field(d: Derivation) -> Relation:
    """It vanishes at the centre, where the pulls cancel. From far away the ring is a point charge."""
    return field_on_axis(d, d.use(ring_potential))


FUNCTIONS += [
    Function(
        "charged_ring_field",
        ring_field,
        [args.height, args.radius, args.charge, args.eps_r],
        args.USUAL | {z: args.height},
    )
]


@result("The potential on the axis of a disc")
def disc_potential(d: Derivation) -> Relation:
    """Cut the disc into thin rings, and add their potentials."""
    d.assume(z, ">", 0, why="Look above the disc; below, the potential is the mirror image.")
    rings = (angle, 0, 2 * pi), (radius, 0, a)
    return summed(d, V_z, sheet_charge * radius, sqrt(radius**2 + z**2), *rings)


@result("The field on the axis of a disc")
def disc_field(d: Derivation) -> Relation:
    """Close to the disc it is the field of an infinite sheet."""
    return field_on_axis(
        d, d.use(disc_potential), sheet_charge / (2 * epsilon) * (1 - z / sqrt(a**2 + z**2))
    )


above_arg = args.height.renamed("z", "z", "height above the disc", domain="(0, inf)")
sheet_arg = signed("surface_charge", r"\sigma", "C/m^2", "charge per unit area", 1e-6)
FUNCTIONS += [
    Function(
        "charged_disc_field",
        disc_field,
        [above_arg, args.radius, sheet_arg, args.eps_r],
        args.USUAL | {z: above_arg, sheet_charge: sheet_arg},
    )
]


@result("The potential beside a charged rod")
def rod_potential(d: Derivation) -> Relation:
    """The rod lies along the z axis, and we look in the plane through its middle."""
    return summed(d, V_rho, line_charge, sqrt(rho**2 + along**2), (along, -length / 2, length / 2))


@result("The field beside a charged rod")
def rod_field(d: Derivation) -> Relation:
    """From near by the rod is an infinite line, and from far away a point."""
    gradient = d.use(electrostatic_potential, {V: V_rho, E: E_rho * rho_hat})
    (slope,) = d.components(
        gradient, why="In the middle plane, the field points straight outwards."
    )
    return d.substitute(slope, d.use(rod_potential), why="Differentiate the potential.")
