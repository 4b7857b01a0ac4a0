"""Inductance, and the energy of a magnetic field."""

from sympy import Abs, Expr, Integral, log, pi, sqrt

from emsym.algebra import (
    Circle,
    Circulation,
    Cross,
    Disc,
    Div,
    Dot,
    Flux,
    Norm,
    OutwardFlux,
    Partial,
    Rectangle,
    Relation,
    VolumeIntegral,
    phi_hat,
    position,
    rho,
    z,
    z_hat,
)
from emsym.codegen import Argument, Function, Requirement
from emsym.physics import magnetic_medium, mu, mu_0
from emsym.physics.instant import B, E, H, J
from emsym.proof import Derivation, Relations, result

from ..arguments import NONNEGATIVE
from ..electrostatics import arguments as args
from ..electrostatics.quantities import W, a, area, b, gap, height, length
from ..poynting_time import energy, energy_density
from ..steady_currents.quantities import I_1, current
from .ampere import magnetostatic_curl, solenoid_field, toroid_field
from .biot_savart import (
    flux_by_potential,
    magnetic_vector_potential,
    path,
    u,
    u_1,
    u_2,
    wire_vector_potential,
)
from .loops import A_phi, loop_field_by_distances, loop_vector_potential, shape_of
from .quantities import COIL, N_1, N_2, A, B_rho, L, M, flux, turns, winding

linkage = flux.like("linkage", r"\Psi", "flux linkage: the flux through all the turns")


FUNCTIONS: list[Function] = []


@result("Self-inductance")
def flux_linkage(d: Derivation) -> Relation:
    """The field of a coil is in proportion to its current, and so is the flux that threads its turns.
    The ratio depends only on the shape and the medium.
    """
    return d.define(linkage, L * current, why="Name the ratio of the flux linkage to the current.")


def linked(
    d: Derivation, count: Expr, turn: Disc | Rectangle, field: Relation, direction: Expr
) -> Relation:
    """The flux through `count` turns of one shape."""
    total = d.assume(linkage, "=", count * Flux(B), why="The same flux threads each turn.")
    form = d.assume(B, "=", B_rho * direction, why="The field is normal to the turns.")
    return d.over(
        total,
        turn,
        d.substitute(form, field, why="Put in its strength."),
        why="Integrate over one turn.",
    )


def inductance_of(d: Derivation, total: Relation) -> Relation:
    law = d.substitute(d.use(flux_linkage), total, why="Put in the flux.")
    return d.solve(law, L, why="The current cancels.")


def round_section(d: Derivation) -> Relation:
    return d.define(area, pi * a**2, why="Name the cross-section.")


@result("The inductance of a long solenoid")
def solenoid_inductance(d: Derivation) -> Relations:
    """Twice the turns make twice the field, and link it twice as often."""
    field = d.use(solenoid_field, {winding: turns / length})
    found = inductance_of(d, linked(d, turns, Disc(a), field, z_hat))
    found = d.rewrite(
        found, mu * turns**2 * area / length, round_section(d), why="Write it through the area."
    )
    density = d.assume(turns, "=", winding * length, why="Count the turns per unit length.")
    return found, d.substitute(found, density, why="Put that in.")


FUNCTIONS += [
    Function(
        "solenoid_inductance",
        solenoid_inductance,
        [args.turns, args.area, args.length, args.mu_r],
        COIL,
        returns=L,
    )
]


@result("The inductance of a toroid")
def toroid_inductance(d: Derivation) -> Relation:
    """The ring has a rectangular cross-section. The field falls across it as the inverse of the
    radius, which gives a logarithm.
    """
    d.assume(b, ">", a, why="The ring lies between an inner and an outer radius.")
    turn = Rectangle(rho=(a, b), phi=0, z=(0, height))
    return inductance_of(d, linked(d, turns, turn, d.use(toroid_field), phi_hat))


height_arg = Argument("height", "h", "m", "height of the ring", example=0.01)
FUNCTIONS += [
    Function(
        "toroid_inductance",
        toroid_inductance,
        [args.turns, args.inner, args.outer, height_arg, args.mu_r],
        COIL | args.NESTED | {height: height_arg},
        requires=args.IN_ORDER,
    )
]


@result("The inductance of a coaxial cable")
def coaxial_inductance(d: Derivation) -> Relation:
    """A cable is a toroid of one turn. This counts the flux between the conductors, which is all
    there is at high frequencies.
    """
    ring = d.use(toroid_inductance, {turns: 1, height: length})
    return d.simplify(
        ring,
        why="The current goes out on one conductor and back on the other.",
        tidy=mu * length / (2 * pi) * log(b / a),
    )


FUNCTIONS += [
    Function(
        "coaxial_inductance",
        coaxial_inductance,
        [args.inner, args.outer, args.length, args.mu_r],
        args.NESTED,
        requires=args.IN_ORDER,
    )
]


@result("Mutual inductance")
def mutual_linkage(d: Derivation) -> Relation:
    """The flux that the current of one coil sends through another is in proportion to that current."""
    return d.define(linkage, M * I_1, why="Name the ratio of the flux linkage to the current.")


@result("Neumann's formula")
def neumann_formula(d: Derivation) -> Relation:
    """The two circuits enter in the same way, so each sends the same flux per ampere through the other."""
    v, v_1, v_2 = (
        q.like(q.name.replace("u", "v"), q.latex.replace("u", "v"), "the same for the second wire")
        for q in (u, u_1, u_2)
    )
    second = path.like("second_path", r"\mathbf{r}''", "point of the second wire", depends=(v,))
    there = A.like(
        "A_on_wire", r"\mathbf{A}_{2}", "vector potential at the second wire", depends=(v,)
    )
    potential = d.use(wire_vector_potential, {A: there, position: second, current: I_1})
    rim = d.assume(
        Circulation(A),
        "=",
        Integral(Dot(there, Partial(second, v)), (v, v_1, v_2)),
        why="Follow the second wire with a parameter of its own.",
    )
    through = d.substitute(
        d.use(flux_by_potential, {flux: linkage}), rim, why="This gives its flux."
    )
    through = d.substitute(through, potential, why="Put in the potential of the first.")
    each = Dot(Partial(path, u), Partial(second, v)) / Norm(second - path)
    law = d.substitute(d.use(mutual_linkage), through, why="Put in the flux.")
    return d.solve(
        law,
        M,
        why="The current cancels.",
        tidy=mu / (4 * pi) * Integral(each, (u, u_1, u_2), (v, v_1, v_2)),
    )


@result("Two coils on one long core")
def solenoid_mutual_inductance(d: Derivation) -> Relation:
    """All the flux of one coil threads the other. The result is the same whichever of the two
    carries the current.
    """
    field = d.use(solenoid_field, {winding: N_1 / length, current: I_1})
    law = d.substitute(
        d.use(mutual_linkage), linked(d, N_2, Disc(a), field, z_hat), why="Put in the flux."
    )
    found = d.solve(law, M, why="The current cancels.")
    return d.rewrite(
        found, mu * N_1 * N_2 * area / length, round_section(d), why="Write it through the area."
    )


@result("Two loops on one axis")
def loop_mutual_inductance(d: Derivation) -> Relations:
    """The flux through the second loop is the circulation of the potential of the first. The result
    is due to Maxwell, and stays the same when the loops change places.
    """
    through = d.use(flux_by_potential, {flux: linkage})
    circling = d.assume(
        A, "=", A_phi * phi_hat, why="The potential of the first loop circles the axis."
    )
    through = d.over(through, Circle(rho, z), circling, why="Go round the second loop.")
    general = d.solve(
        d.substitute(d.use(mutual_linkage), through, why="Put in the flux."),
        M,
        why="Divide by the current.",
    )
    found = d.substitute(
        general, *d.use(loop_vector_potential, {current: I_1}), why="Put in the potential."
    )
    place = (
        d.assume(rho, "=", b, why="The second loop has the radius b."),
        d.assume(z, "=", gap, why="It lies at the distance d from the first."),
    )
    far = (a + b) ** 2 + gap**2
    found = d.substitute(
        found, *place, why="Put those in.", tidy=mu * sqrt(far) * shape_of(4 * a * b / far)
    )
    return general, found


first_arg, second_arg = (
    args.radius.renamed(f"radius_{n}", f"a_{{{n}}}", f"radius of loop {n}") for n in (1, 2)
)
apart_arg = args.distance.renamed(
    "distance", "d", "distance between their planes", domain=NONNEGATIVE
)
FUNCTIONS += [
    Function(
        "loop_mutual_inductance",
        [loop_mutual_inductance, loop_field_by_distances],
        [first_arg, second_arg, apart_arg],
        {a: first_arg, rho: second_arg, z: apart_arg, I_1: current, mu: mu_0},
        returns=M,
        requires=[
            Requirement(
                Relation(Abs(first_arg - second_arg) + apart_arg, ">", 0),
                "two loops that do not coincide",
            )
        ],
        edges={second_arg: [first_arg]},
    )
]


@result("The energy density of a magnetic field")
def magnetic_energy_density(d: Derivation) -> Relations:
    """A magnetic field stores energy in proportion to its square. The density is also the pressure
    with which the field pulls on a pole.
    """
    density, medium = (
        d.simplify(d.use(energy_density, {E: 0}), why="There is no electric field."),
        d.use(magnetic_medium),
    )
    return (
        density,
        d.rewrite(density, Norm(B) ** 2 / (2 * mu), medium, why="Write the energy through B."),
        d.rewrite(density, Dot(B, H) / 2, medium, why="Write it through both B and H."),
    )


@result("The energy of a steady current")
def magnetostatic_energy(d: Derivation) -> Relations:
    """The same energy may be counted where the field is, or where the current is."""
    _, by_field, by_both = d.use(magnetic_energy_density)
    laws = d.use(magnetic_vector_potential), d.use(magnetostatic_curl)[0]
    parts = d.rewrite(
        by_both, Dot(A, J) / 2 + Div(Cross(A, H)) / 2, *laws, why="Differentiate by parts."
    )
    far = d.assume(
        OutwardFlux(Cross(A, H)),
        "=",
        0,
        why="Far away, the product of potential and field falls faster than the surface grows.",
    )
    total = d.define(W, VolumeIntegral(energy), why="Sum the energy density over all space.")
    return (
        d.substitute(total, by_field, why="Count the energy by the field."),
        d.substitute(
            total,
            d.over_volume(parts, why="Integrate over a volume."),
            far,
            why="Count the energy by the current.",
        ),
    )
