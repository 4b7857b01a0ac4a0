"""Fields that symmetry and Ampère's law settle."""

from sympy import DiracDelta, pi

from emsym.algebra import (
    Circle,
    Circulation,
    Curl,
    Flux,
    Partial,
    Quantity,
    Rectangle,
    Relation,
    ValueAt,
    phi_hat,
    rho,
    t,
    x_hat,
    y_hat,
    z,
    z_hat,
)
from emsym.codegen import Function
from emsym.physics import ampere_integral, line_source, magnetic_medium, mu, sheet_source
from emsym.physics.instant import B, D, H, J
from emsym.proof import Derivation, Relations, result

from ..electrostatics import arguments as args
from ..electrostatics.quantities import a, b, length
from ..maxwell import ampere_law
from ..steady_currents.quantities import current
from .quantities import COIL, B_rho, B_z, turns, winding

I_enclosed = current.like("I_enclosed", r"I_{\mathrm{enc}}", "enclosed current", depends=(t,))
H_rho = Quantity(
    "H_of_rho", "H", "A/m", "strength of the magnetic field", real=True, depends=(rho,)
)
K = Quantity("sheet_current", "K", "A/m", "current per unit width", real=True)


FUNCTIONS: list[Function] = []


def steady(d: Derivation) -> Relation:
    return d.assume(Partial(D, t), "=", 0, why="There is no displacement current.")


@result("Ampère's law for steady currents")
def magnetostatic_curl(d: Derivation) -> Relations:
    """The magnetic field curls round the currents."""
    law = d.substitute(d.use(ampere_law), steady(d), why="Only the current is left.")
    return law, d.deduce(Curl(B), mu * J, law, d.use(magnetic_medium), why="Write H through B.")


@result("Ampère's law with the enclosed current")
def ampere_enclosed_current(d: Derivation) -> Relations:
    """Only the current that threads a loop adds to the circulation round it."""
    law = d.substitute(d.use(ampere_integral), steady(d), why="Only the current is left.")
    enclosed = d.define(I_enclosed, Flux(J), why="Sum the current through the loop.")
    law = d.rewrite(law, I_enclosed, enclosed, why="Recognise the enclosed current.")
    return law, d.deduce(
        Circulation(B), mu * I_enclosed, law, d.use(magnetic_medium), why="Write H through B."
    )


LOOPS = {
    Circle: "a circle about the axis, along which the field is equally strong",
    Rectangle: "a rectangle with two sides along the field",
}


def round_a_loop(
    d: Derivation, loop: Circle | Rectangle, source: Relation, form: Relation
) -> Relation:
    field = d.solve(d.use(magnetic_medium), H, why="Write H through B.")
    law = d.substitute(d.use(ampere_integral), steady(d), field, why="Put that into Ampère's law.")
    return d.over(law, loop, source, form, why=f"Take {LOOPS[type(loop)]}.")


@result("The field of a long straight wire")
def wire_field(d: Derivation) -> Relations:
    """The field circles the wire. If the right thumb points along the current, the fingers curl with the field."""
    source = d.assume(
        J, "=", current * line_source() * z_hat, why="The current flows along the z axis."
    )
    circling = d.assume(B, "=", B_rho * phi_hat, why="The field lines are circles about it.")
    strength = d.solve(
        round_a_loop(d, Circle(rho), source, circling), B_rho, why="Solve for the field."
    )
    vector = d.substitute(circling, strength, why="Write the field as a vector.")
    named = d.define(H_rho, B_rho / mu, why="Divide by the permeability.")
    return strength, vector, d.substitute(named, strength, why="H does not depend on the medium.")


FUNCTIONS += [
    Function(
        "wire_magnetic_field",
        wire_field,
        [args.distance, args.current, args.mu_r],
        COIL | {rho: args.distance},
        returns=B_rho,
    )
]


@result("The field inside a thick wire")
def thick_wire_field(d: Derivation) -> Relation:
    """It grows from nothing on the axis to its greatest value at the surface."""
    inside = Relation(rho, "<", a)
    source = d.assume(
        J,
        "=",
        current / (pi * a**2) * z_hat,
        where=inside,
        why="The current fills the wire evenly.",
    )
    circling = d.assume(
        B, "=", B_rho * phi_hat, where=inside, why="The field lines are circles about the axis."
    )
    return d.solve(
        round_a_loop(d, Circle(rho), source, circling), B_rho, why="Solve for the field."
    )


@result("The field of a sheet of current")
def current_sheet_field(d: Derivation) -> Relation:
    """It is the same at every distance, and reverses across the sheet."""
    source = d.assume(
        J, "=", K * sheet_source() * y_hat, why="The current flows along y, in the plane z = 0."
    )
    across = d.assume(
        B, "=", B_z * x_hat, why="The field lies along the sheet, across the current."
    )
    law = round_a_loop(d, Rectangle(x=(0, length), y=0, z=(-z, z)), source, across)
    turned = d.assume(
        ValueAt(B_z, z, -z), "=", -B_z, why="A half turn about the current changes nothing."
    )
    return d.solve(
        d.substitute(law, turned, why="Both sides add the same."), B_z, why="The length cancels."
    )


@result("The field in a long solenoid")
def solenoid_field(d: Derivation) -> Relation:
    """Inside a long coil the field is uniform, and does not depend on the radius."""
    d.assume(b, ">", a, why="One side of the loop lies outside the coil.")
    source = d.assume(
        J,
        "=",
        winding * current * DiracDelta(rho - a) * phi_hat,
        why="The close turns make a sheet of current.",
    )
    axial = d.assume(B, "=", B_rho * z_hat, why="The coil is so long that the field lies along it.")
    d.assume(rho, "<", a, why="The other side lies anywhere inside.")
    law = round_a_loop(d, Rectangle(rho=(rho, b), phi=0, z=(0, length)), source, axial)
    none = d.assume(
        ValueAt(B_rho, rho, b), "=", 0, why="Outside, the returning flux is spread over all space."
    )
    return d.solve(
        d.substitute(law, none, why="Only the inner side counts."), B_rho, why="The length cancels."
    )


FUNCTIONS += [
    Function(
        "solenoid_field",
        solenoid_field,
        [args.turns, args.length, args.current, args.mu_r],
        COIL | {winding: args.turns / args.length},
    )
]


@result("The field in a toroid")
def toroid_field(d: Derivation) -> Relation:
    """The field stays within the ring, and is that of one wire that carries the current of all the turns."""
    source = d.assume(
        J,
        "=",
        turns * current / (2 * pi * a) * DiracDelta(rho - a) * z_hat,
        where=Relation(rho, "<", b),
        why="The turns rise on the inner wall, and fall on the outer one.",
    )
    circling = d.assume(
        B,
        "=",
        B_rho * phi_hat,
        where=[Relation(rho, ">", a), Relation(rho, "<", b)],
        why="Between the walls, the field lines are circles.",
    )
    return d.solve(
        round_a_loop(d, Circle(rho), source, circling), B_rho, why="Solve for the field."
    )


within_arg = args.distance.renamed(
    "distance", r"\rho", "distance from the axis, within the windings"
)
FUNCTIONS += [
    Function(
        "toroid_field",
        toroid_field,
        [within_arg, args.turns, args.current, args.mu_r],
        COIL | {rho: within_arg},
    )
]
