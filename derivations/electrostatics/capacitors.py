"""Conductors and capacitors."""

from sympy import Expr, log, oo, pi

from emsym.algebra import Dot, Quantity, Relation, ValueAt, r, r_hat, rho, rho_hat, z_hat
from emsym.codegen import Function
from emsym.physics import D_1, D_2, E_2, electric_medium, epsilon, n_hat, surface_charge
from emsym.physics.instant import D, E
from emsym.proof import Derivation, Relations, result

from ..boundary_conditions import normal_d_condition
from . import arguments as args
from .gauss import E_r, E_rho, E_z
from .potential import V_r, V_rho, V_z, electrostatic_potential, laplace_equation
from .quantities import (
    V_0,
    V_1,
    V_2,
    C,
    Q,
    V,
    a,
    area,
    b,
    gap,
    length,
    q_1,
    q_2,
    sheet_charge,
    voltage,
)

E_n = Quantity("E_n", "E_{n}", "V/m", "field that leaves the conductor", real=True)
C_1, C_2 = (C.like(f"C_{n}", f"C_{{{n}}}", f"capacitance {n}") for n in (1, 2))


FUNCTIONS: list[Function] = []


@result("The field at the surface of a conductor")
def conductor_surface_field(d: Derivation) -> Relation:
    """The charge of a conductor sits on its surface. All its flux goes outwards, so the field is
    twice that of a free sheet.
    """
    jump = d.use(normal_d_condition, {surface_charge: sheet_charge})
    inside = d.assume(D_1, "=", 0, why="Charge moves until no field is left in the conductor.")
    outside = d.use(electric_medium, {D: D_2, E: E_2})
    jump = d.substitute(jump, inside, outside, why="Put in the two sides.")
    normal = d.define(E_n, Dot(n_hat, E_2), why="Name the outward field.")
    return d.substitute(
        normal, d.solve(jump, Dot(n_hat, E_2), why="Solve for the normal field."), why="Put it in."
    )


@result("Capacitance")
def capacitor_charge(d: Derivation) -> Relation:
    """Two conductors carry opposite charges. Laplace's equation is linear, so the charge is in
    proportion to the voltage between them, and the ratio depends only on the shape and the medium.
    """
    return d.define(Q, C * voltage, why="Name the ratio of the charge to the voltage.")


def between(
    d: Derivation, potential: Expr, live: Expr, earthed: Expr, tidy: Expr | None = None
) -> Relation:
    """The potential between two conductors, each at one value of its coordinate."""
    (coordinate,) = potential.depends
    law = d.use(laplace_equation, {V: potential})
    first = d.assume(
        ValueAt(potential, coordinate, live),
        "=",
        V_0,
        why="One conductor is at the applied voltage.",
    )
    second = d.assume(ValueAt(potential, coordinate, earthed), "=", 0, why="The other is at zero.")
    return d.solve_ode(
        law, potential, first, second, why="Solve Laplace's equation between them.", tidy=tidy
    )


def field_of(d: Derivation, potential: Relation, field: Expr, tidy: Expr | None = None) -> Relation:
    gradient = d.use(electrostatic_potential, {V: potential.lhs, E: field})
    (slope,) = d.components(gradient, why="The field has one component.")
    return d.substitute(slope, potential, why="Differentiate the potential.", tidy=tidy)


def capacitance_of(
    d: Derivation, field: Relation, place: Expr, surface: Expr, tidy: Expr | None = None
) -> Relation:
    """From the field that leaves the live conductor, which has the area `surface`."""
    (coordinate,) = field.lhs.depends
    leaving = d.evaluate(
        field, coordinate, place, why="Go to the conductor that is at the applied voltage."
    )
    density = d.solve(
        d.use(conductor_surface_field, {E_n: leaving.lhs}),
        sheet_charge,
        why="The field at its surface gives the density of its charge.",
    )
    total = d.assume(
        Q,
        "=",
        sheet_charge * surface,
        why="The charge is that density times the area of the conductor.",
    )
    total = d.substitute(total, density, leaving, why="Put in the field.")
    law = d.substitute(d.use(capacitor_charge, {voltage: V_0}), total, why="Put in the charge.")
    return d.solve(law, C, why="The voltage cancels.", tidy=tidy)


@result("The field between parallel plates")
def plate_field(d: Derivation) -> Relations:
    """The plates are wide beside their gap, so the fringe at their edges is left out. The field is uniform."""
    potential = between(d, V_z, 0, gap)
    return potential, field_of(d, potential, E_z * z_hat)


@result("The parallel-plate capacitor")
def plate_capacitance(d: Derivation) -> Relation:
    """Large plates, a thin gap and a high permittivity make a large capacitance."""
    return capacitance_of(d, d.use(plate_field)[1], 0, area)


FUNCTIONS += [
    Function("plate_capacitance", plate_capacitance, [args.area, args.gap, args.eps_r], args.USUAL)
]


@result("The field between coaxial cylinders")
def coaxial_field(d: Derivation) -> Relations:
    """The field is strongest at the inner conductor, and a cable breaks down there first."""
    d.assume(b, ">", a, why="The earthed cylinder is the outer one.")
    potential = between(d, V_rho, a, b, V_0 * log(b / rho) / log(b / a))
    return potential, field_of(d, potential, E_rho * rho_hat, V_0 / (rho * log(b / a)))


FUNCTIONS += [
    Function(
        "coaxial_peak_field",
        coaxial_field,
        [args.voltage, args.inner, args.outer],
        args.NESTED | {rho: args.inner},
        returns=E_rho,
        title="The field at the inner conductor of a cable",
        requires=args.IN_ORDER,
    )
]


@result("The coaxial capacitor")
def coaxial_capacitance(d: Derivation) -> Relation:
    """The capacitance is in proportion to the length, and depends on the two radii only through
    their ratio.
    """
    return capacitance_of(
        d, d.use(coaxial_field)[1], a, 2 * pi * a * length, 2 * pi * epsilon * length / log(b / a)
    )


FUNCTIONS += [
    Function(
        "coaxial_capacitance",
        coaxial_capacitance,
        [args.inner, args.outer, args.length, args.eps_r],
        args.NESTED,
        requires=args.IN_ORDER,
    )
]


@result("The field between concentric spheres")
def spherical_capacitor_field(d: Derivation) -> Relations:
    """The field is that of a point charge at the centre."""
    d.assume(b, ">", a, why="The earthed sphere is the outer one.")
    potential = between(d, V_r, a, b, V_0 * a * (b - r) / (r * (b - a)))
    return potential, field_of(d, potential, E_r * r_hat, V_0 * a * b / (r**2 * (b - a)))


@result("The spherical capacitor")
def spherical_capacitance(d: Derivation) -> Relation:
    """With a thin gap, this is the formula for parallel plates."""
    return capacitance_of(
        d, d.use(spherical_capacitor_field)[1], a, 4 * pi * a**2, 4 * pi * epsilon * a * b / (b - a)
    )


FUNCTIONS += [
    Function(
        "spherical_capacitance",
        spherical_capacitance,
        [args.inner, args.outer, args.eps_r],
        args.NESTED,
        requires=args.IN_ORDER,
    )
]


@result("The capacitance of a lone sphere")
def sphere_capacitance(d: Derivation) -> Relation:
    """Let the outer conductor recede to infinity. The capacitance is small: that of the whole Earth
    is less than a millifarad.
    """
    field = field_of(d, between(d, V_r, a, oo), E_r * r_hat)
    return capacitance_of(d, field, a, 4 * pi * a**2)


FUNCTIONS += [
    Function("sphere_capacitance", sphere_capacitance, [args.radius, args.eps_r], args.USUAL)
]


@result("Capacitors in parallel")
def parallel_capacitance(d: Derivation) -> Relation:
    """Side by side, capacitances add, as the areas of plates do."""
    parts = [d.use(capacitor_charge, {Q: q, C: c}) for q, c in ((q_1, C_1), (q_2, C_2))]
    total = d.assume(Q, "=", q_1 + q_2, why="They share one voltage, and their charges add.")
    total = d.substitute(total, d.use(capacitor_charge), *parts, why="Put in each charge.")
    return d.solve(total, C, why="The voltage cancels.")


@result("Capacitors in series")
def series_capacitance(d: Derivation) -> Relations:
    """The chain has less capacitance than either link, as if the gap were wider."""
    drops = [
        d.solve(
            d.use(capacitor_charge, {voltage: v, C: c}),
            v,
            why="Each carries the same charge.",
        )
        for v, c in ((voltage, C), (V_1, C_1), (V_2, C_2))
    ]
    total = d.assume(voltage, "=", V_1 + V_2, why="Their voltages add.")
    total = d.substitute(total, *drops, why="Put in each voltage.")
    inverse = d.multiply(total, 1 / Q, why="The charge cancels.", tidy=1 / C_1 + 1 / C_2)
    return inverse, d.solve(inverse, C, why="Solve for the capacitance.")
