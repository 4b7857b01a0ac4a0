"""Fields that symmetry and Gauss's law settle."""

from sympy import pi

from emsym.algebra import (
    Cylinder,
    Div,
    Dot,
    OutwardFlux,
    Quantity,
    Relation,
    Sphere,
    ValueAt,
    VolumeIntegral,
    r,
    r_hat,
    rho,
    rho_hat,
    t,
    z,
    z_hat,
)
from emsym.codegen import Function
from emsym.physics import (
    charge,
    electric_medium,
    epsilon,
    force,
    gauss_electric_integral,
    line_source,
    lorentz_force,
    point_source,
    sheet_source,
)
from emsym.physics.instant import B, E, charge_density
from emsym.proof import Derivation, Relations, result

from ..arguments import signed
from ..maxwell import gauss_law
from . import arguments as args
from .quantities import F, Q, a, length, line_charge, q_1, q_2, sheet_charge

Q_enclosed = Q.like("Q_enclosed", r"Q_{\mathrm{enc}}", "enclosed charge", depends=(t,))
E_r, E_rho, E_z = (
    Quantity(f"E_of_{q.name}", "E", "V/m", "strength of the field", real=True, depends=(q,))
    for q in (r, rho, z)
)


FUNCTIONS: list[Function] = []


@result("Gauss's law with the enclosed charge")
def gauss_enclosed_charge(d: Derivation) -> Relations:
    """Only the charge within a closed surface adds to the flux through it. The lines from a charge
    outside enter and leave again.
    """
    law = d.use(gauss_electric_integral)
    enclosed = d.define(Q_enclosed, VolumeIntegral(charge_density), why="Sum the charge within.")
    law = d.rewrite(law, Q_enclosed, enclosed, why="Recognise the enclosed charge.")
    medium = d.use(electric_medium)
    return law, d.deduce(
        OutwardFlux(E), Q_enclosed / epsilon, law, medium, why="Write D through E."
    )


@result("Gauss's law for the electric field")
def gauss_law_in_medium(d: Derivation) -> Relation:
    """Field lines start on positive charge and end on negative charge."""
    law = d.substitute(d.use(gauss_law), d.use(electric_medium), why="Write D through E.")
    return d.solve(law, Div(E), why="Divide by the permittivity.")


SURFACES = {
    Sphere: "a sphere about the centre, on which the field is normal and equally strong",
    Cylinder: "a closed cylinder, on each face of which the field is either normal or tangential",
}


def flux_through(
    d: Derivation, shape: Sphere | Cylinder, source: Relation, form: Relation
) -> Relation:
    law = d.substitute(
        d.use(gauss_electric_integral), d.use(electric_medium), why="Write D through E."
    )
    return d.over(law, shape, source, form, why=f"Take {SURFACES[type(shape)]}.")


def with_direction(d: Derivation, form: Relation, strength: Relation) -> Relations:
    """The strength of a field, and the field as a vector."""
    return strength, d.substitute(form, strength, why="Write the field as a vector.")


@result("The field of a point charge")
def point_charge_field(d: Derivation) -> Relations:
    """The same flux passes through every sphere about the charge, so the field falls as the
    inverse square of the distance.
    """
    source = d.assume(
        charge_density, "=", charge * point_source(), why="One charge is at the origin."
    )
    radial = d.assume(E, "=", E_r * r_hat, why="No direction is special.")
    law = flux_through(d, Sphere(r), source, radial)
    return with_direction(d, radial, d.solve(law, E_r, why="Solve for the field."))


FUNCTIONS += [
    Function(
        "point_charge_field",
        point_charge_field,
        [args.charge, args.distance, args.eps_r],
        args.USUAL | {r: args.distance},
        returns=E_r,
    )
]


@result("The electric force on a charge")
def electric_force(d: Derivation) -> Relation:
    """The electric field is the force per unit charge."""
    none = d.assume(B, "=", 0, why="There is no magnetic field.")
    return d.substitute(d.use(lorentz_force), none, why="Only the electric part is left.")


@result("Coulomb's law")
def coulomb_law(d: Derivation) -> Relations:
    """Like charges repel, and unlike charges attract, along the line that joins them."""
    _, field = d.use(point_charge_field, {charge: q_1})
    felt = d.use(electric_force, {charge: q_2})
    felt = d.substitute(felt, field, why="The second charge sits in the field of the first.")
    outward = d.define(F, Dot(r_hat, force), why="Count the force outwards.")
    return d.substitute(outward, felt, why="Take that component."), felt


first_arg, second_arg = (
    args.charge.renamed(f"charge_{n}", f"q_{{{n}}}", f"charge {n}") for n in (1, 2)
)
FUNCTIONS += [
    Function(
        "coulomb_force",
        coulomb_law,
        [first_arg, second_arg, args.distance, args.eps_r],
        args.USUAL | {q_1: first_arg, q_2: second_arg, r: args.distance},
        returns=F,
    )
]


@result("The field of a line charge")
def line_charge_field(d: Derivation) -> Relations:
    """The flux of a long line spreads over a cylinder, so the field falls only as the inverse distance."""
    source = d.assume(
        charge_density,
        "=",
        line_charge * line_source(),
        why="The charge lies evenly along the z axis.",
    )
    radial = d.assume(E, "=", E_rho * rho_hat, why="The field points straight away from it.")
    law = flux_through(d, Cylinder(rho, (0, length)), source, radial)
    return with_direction(d, radial, d.solve(law, E_rho, why="The length cancels."))


line_arg = signed("line_charge", r"\lambda", "C/m", "charge per unit length", 1e-9)
FUNCTIONS += [
    Function(
        "line_charge_field",
        line_charge_field,
        [line_arg, args.distance, args.eps_r],
        args.USUAL | {line_charge: line_arg, rho: args.distance},
        returns=E_rho,
    )
]


@result("The field of a charged sheet")
def sheet_field(d: Derivation) -> Relation:
    """Half the flux leaves on each side. It does not spread, so the field is the same at every distance."""
    source = d.assume(
        charge_density,
        "=",
        sheet_charge * sheet_source(),
        why="The charge lies evenly on the plane z = 0.",
    )
    normal = d.assume(E, "=", E_z * z_hat, why="The field is normal to it.")
    law = flux_through(d, Cylinder(a, (-z, z)), source, normal)
    mirrored = d.assume(ValueAt(E_z, z, -z), "=", -E_z, why="The two sides are mirror images.")
    law = d.substitute(law, mirrored, why="Both ends carry the same flux.")
    return d.solve(law, E_z, why="The area cancels.")


@result("The field of a charged ball")
def ball_field(d: Derivation) -> Relations:
    """Inside, the field grows in step with the radius. Outside, it is as if all the charge sat at the centre."""
    inside, outside = Relation(r, "<", a), Relation(r, ">", a)
    source = d.piecewise(
        d.assume(
            charge_density,
            "=",
            Q / (4 * pi * a**3 / 3),
            where=inside,
            why="The charge fills the ball evenly.",
        ),
        d.assume(charge_density, "=", 0, where=outside, why="There is none outside."),
        why="Join the two.",
    )
    fields = []
    for region in (inside, outside):
        radial = d.assume(E, "=", E_r * r_hat, where=region, why="No direction is special.")
        law = flux_through(d, Sphere(r), source, radial)
        fields.append(d.solve(law, E_r, why="Solve for the field."))
    return tuple(fields)


@result("The field inside an even charge")
def uniform_charge_field(d: Derivation) -> Relations:
    """Inside a ball of even charge, and inside a long cylinder, the field grows in step with the
    radius. The charge further out adds nothing.
    """
    density = charge_density.like("rho_even", r"\rho_{0}", "even charge density", depends=())
    fields = []
    for strength, direction, surface in (
        (E_r, r_hat, Sphere(r)),
        (E_rho, rho_hat, Cylinder(rho, (0, length))),
    ):
        inside = Relation(strength.depends[0], "<", a)
        source = d.assume(
            charge_density, "=", density, where=inside, why="The charge fills the body evenly."
        )
        radial = d.assume(
            E, "=", strength * direction, where=inside, why="The field points outwards."
        )
        fields.append(
            d.solve(flux_through(d, surface, source, radial), strength, why="Solve for the field.")
        )
    return tuple(fields)
