"""The circular loop, and the magnetic dipole."""

from sympy import Abs, Expr, cos, elliptic_e, elliptic_k, pi, sin, sqrt

from emsym.algebra import (
    CompleteElliptic,
    Cross,
    Dot,
    Quantity,
    Relation,
    phi_hat,
    position,
    r,
    r_hat,
    rho,
    rho_hat,
    theta,
    theta_hat,
    x_hat,
    y_hat,
    z,
    z_hat,
)
from emsym.codegen import Argument, Function, Requirement
from emsym.physics import mu, mu_0
from emsym.physics.instant import B
from emsym.proof import Derivation, Relations, result

from ..arguments import NONNEGATIVE, polar_angle, radial_distance, signed
from ..electrostatics import arguments as args
from ..electrostatics.quantities import a, area, gap
from ..steady_currents.quantities import current
from .biot_savart import (
    biot_savart_wire,
    magnetic_vector_potential,
    path,
    u,
    u_1,
    u_2,
    wire_vector_potential,
)
from .quantities import B_0, COIL, A, B_z, m, m_vector, turns

A_phi = Quantity(
    "A_phi", r"A_{\phi}", "Wb/m", "vector potential round the axis", real=True, depends=(rho, z)
)
B_radial, B_axial = (
    B_0.like(f"B_{q.name}_of_loop", f"B_{{{q.latex}}}", depends=(rho, z)) for q in (rho, z)
)

#: A circle about the z axis, in the plane z = 0.
CIRCLE = {path: a * (cos(u) * x_hat + sin(u) * y_hat), u_1: -pi, u_2: pi}
#: The squares of the least and the greatest distance from the wire.
NEAR, FAR = (a - rho) ** 2 + z**2, (a + rho) ** 2 + z**2
parameter = Quantity(
    "elliptic_parameter", "m", "1", "square of the modulus", real=True, depends=(rho, z)
)


FUNCTIONS: list[Function] = []


@result("The field on the axis of a loop")
def loop_axis_field(d: Derivation) -> Relation:
    """The sideways fields of opposite pieces cancel. Far away the field falls as the inverse cube."""
    law = d.use(biot_savart_wire, CIRCLE | {position: z * z_hat, B: B_z * z_hat})
    (field,) = d.components(
        d.integrate(law, why="Go round the loop."), why="The field lies along the axis."
    )
    return field


@result("The field at the centre of a loop")
def loop_centre_field(d: Derivation) -> Relation:
    """At the centre, the fields of all the pieces point the same way. A flat coil multiplies the
    field by the number of its turns.
    """
    return d.at(
        d.use(loop_axis_field),
        B_0,
        d.assume(z, "=", 0, why="Go to the centre."),
        why="Put that in.",
    )


@result("Helmholtz coils")
def helmholtz_coils(d: Derivation) -> Relations:
    """Two equal coils that are one radius apart make a very even field between them."""
    B_1, B_2 = (B_z.like(f"B_of_coil_{n}", f"B_{{{n}}}", f"field of coil {n}") for n in (1, 2))
    coils = [
        d.use(loop_axis_field, {B_z: field, z: z + side * gap / 2, current: turns * current})
        for field, side in ((B_1, 1), (B_2, -1))
    ]
    total = d.substitute(
        d.define(B_z, B_1 + B_2, why="The fields of the two coils add."), *coils, why="Put in each."
    )
    bend = d.evaluate(
        d.differentiate(total, z, z, why="Find the curvature; the slope vanishes by symmetry."),
        z,
        0,
        why="Go to the middle.",
    )
    flat = d.assume(bend.lhs, "=", 0, why="Ask for no curvature there.")
    spacing = d.solve(d.substitute(flat, bend, why="Put it in."), gap, why="Solve for the spacing.")
    middle = d.evaluate(total, z, 0, why="Go to the middle.")
    return spacing, d.at(middle, B_0, spacing, why="Put in the spacing.")


IN_AIR = COIL | {mu: mu_0}
FUNCTIONS += [
    Function(
        "helmholtz_field",
        helmholtz_coils,
        [args.radius, args.turns, args.current],
        IN_AIR,
        returns=B_0,
    )
]


def shape_of(m: Expr) -> Expr:
    """The elliptic integrals, as they stand in the potential."""
    return (1 - m / 2) * elliptic_k(m) - elliptic_e(m)


@result("The vector potential of a loop")
def loop_vector_potential(d: Derivation) -> Relations:
    """Off the axis no elementary function will do. K and E are the complete elliptic integrals,
    and their argument is the square of the modulus.
    """
    law = d.use(
        wire_vector_potential, CIRCLE | {position: rho * x_hat + z * z_hat, A: A_phi * y_hat}
    )
    law = d.dot(
        y_hat, law, why="Look from the plane y = 0, where the way round the axis is along y."
    )
    scale, ratio = mu * current * sqrt(FAR) / (2 * pi * rho), 4 * a * rho / FAR
    found = d.integrate(law, why="Go round the loop.", tidy=scale * shape_of(ratio))
    named = d.define(
        parameter, ratio, why="Name the argument. It is 0 on the axis, and 1 on the wire."
    )
    return d.rewrite(
        found, scale * shape_of(parameter), named, why="Write the potential through that argument."
    ), named


@result("The field of a loop, off its axis")
def loop_field(d: Derivation) -> Relations:
    """Near the wire the field circles it, as it does a straight one. Far away it is the field of a dipole."""
    curl = d.use(
        magnetic_vector_potential, {A: A_phi * phi_hat, B: B_radial * rho_hat + B_axial * z_hat}
    )
    potential, named = d.use(loop_vector_potential)
    radial, axial = d.components(curl, why="The curl has two components.")
    first, second = elliptic_k(parameter), elliptic_e(parameter)
    scale = mu * current / (2 * pi * sqrt(FAR))
    forms = {
        radial: scale * z / rho * ((a**2 + rho**2 + z**2) / NEAR * second - first),
        axial: scale * ((a**2 - rho**2 - z**2) / NEAR * second + first),
    }
    fields = (
        d.rewrite(part, form, potential, named, why="Differentiate the potential.")
        for part, form in forms.items()
    )
    return *fields, named


@result("The loop, in a form for computing")
def loop_field_by_distances(d: Derivation) -> Relations:
    """Near the axis and far away, K and E nearly cancel, and a computer loses its digits. Landen's
    transformation leaves one integral with no such difference: cel(κ, α, β) is the integral of
    (α cos²θ + β sin²θ)/√(cos²θ + κ² sin²θ) from 0 to π/2.
    """
    (radial, axial, named), (potential, _) = d.use(loop_field), d.use(loop_vector_potential)
    r_1, r_2, kappa, g = (
        Quantity(name, latex, unit, description, real=True, depends=(rho, z))
        for name, latex, unit, description in (
            ("r_near", "r_{1}", "m", "least distance from the wire"),
            ("r_far", "r_{2}", "m", "greatest distance from the wire"),
            ("kappa", r"\kappa", "1", "complementary modulus"),
            ("slant", "g", "1", "a number from −1 to 1"),
        )
    )
    names = (
        d.define(r_1, sqrt(NEAR), why="Name the least distance from the wire."),
        d.define(r_2, sqrt(FAR), why="Name the greatest distance."),
        d.define(
            kappa,
            2 * sqrt(r_1 * r_2) / (r_1 + r_2),
            why="Name the ratio of their geometric mean to their arithmetic mean.",
        ),
        d.define(
            g,
            ((a - rho) * (a + rho) + z**2) / (r_1 * r_2),
            why="Name one more ratio, which the axial field needs.",
        ),
    )
    scale = 8 * mu * current * a**2 / (pi * (r_1 + r_2) ** 3)
    forms = {
        potential: scale * rho * CompleteElliptic(kappa, 0, 1),
        radial: scale * rho * z / (r_1 * r_2) * CompleteElliptic(kappa, 2 / kappa**2, 1),
        axial: scale * CompleteElliptic(kappa, g / kappa**2, (1 + g) / 2),
    }
    return *(
        d.rewrite(line, form, named, *names, why="Apply Landen's transformation.")
        for line, form in forms.items()
    ), *names


rho_arg = Argument("rho", r"\rho", "m", "distance from the axis", NONNEGATIVE, example=0.03)
FUNCTIONS += [
    Function(
        name,
        loop_field_by_distances,
        [rho_arg, args.height, args.radius, args.current],
        IN_AIR | {rho: rho_arg, z: args.height},
        returns=outputs,
        title=title,
        requires=[
            Requirement(
                Relation(Abs(rho_arg - args.radius) + Abs(args.height), ">", 0),
                "a point off the wire",
            )
        ],
        edges={rho_arg: [args.radius]},
    )
    for name, outputs, title in (
        (
            "loop_magnetic_field",
            {"B_rho": B_radial, "B_z": B_axial},
            "The field of a circular loop",
        ),
        ("loop_vector_potential", A_phi, "The vector potential of a circular loop"),
    )
]


@result("The magnetic moment")
def magnetic_dipole_moment(d: Derivation) -> Relation:
    """The moment of a flat loop is its current times its area, whatever its shape."""
    return d.define(m, current * area, why="Multiply the current by the area that it circles.")


@result("The magnetic moment of a coil")
def coil_magnetic_moment(d: Derivation) -> Relation:
    """The moments of the turns add."""
    coil = d.use(magnetic_dipole_moment, {current: turns * current})
    return d.simplify(coil, why="The current goes round once for each turn.")


@result("The potential of a magnetic dipole")
def magnetic_dipole_potential(d: Derivation) -> Relations:
    """From far away only the product of a loop's current and its area can be seen."""
    size = A_phi.like("A_far", r"A_{\phi}", depends=(r, theta))
    place = {
        A_phi: size,
        parameter: parameter.like("m_far", "m", depends=(r, theta)),
        rho: r * sin(theta),
        z: r * cos(theta),
    }
    exact = d.substitute(*d.use(loop_vector_potential, place), why="Write it out.")
    far = d.expand(exact, small=a / r, varying=a, why="Look from far away.")
    moment = d.use(magnetic_dipole_moment, {area: pi * a**2})
    far = d.substitute(
        d.assume(A, "=", size * phi_hat, why="The potential circles the axis."),
        far,
        why="Put in its size.",
    )
    far = d.rewrite(
        far, mu * m * sin(theta) / (4 * pi * r**2) * phi_hat, moment, why="Recognise the moment."
    )
    vector = d.define(m_vector, m * z_hat, why="It points along the axis, by the right-hand rule.")
    return far, d.rewrite(
        far,
        mu * Cross(m_vector, r_hat) / (4 * pi * r**2),
        vector,
        why="Write it in a form that names no axes.",
    )


@result("The field of a magnetic dipole")
def magnetic_dipole_field(d: Derivation) -> Relations:
    """It has the same shape as the field of an electric dipole, though there are no magnetic charges."""
    curl = d.use(magnetic_vector_potential)
    on_axis, anyhow = d.use(magnetic_dipole_potential)
    scale = mu / (4 * pi * r**3)
    return (
        d.substitute(
            curl,
            on_axis,
            why="Take the curl.",
            tidy=m * scale * (2 * cos(theta) * r_hat + sin(theta) * theta_hat),
        ),
        d.substitute(
            curl,
            anyhow,
            why="Do the same with the form that names no axes.",
            tidy=3 * scale * Dot(m_vector, r_hat) * r_hat - scale * m_vector,
        ),
    )


moment_arg = signed("moment", "m", "A m^2", "magnetic moment, along z")
FUNCTIONS += [
    Function(
        "magnetic_dipole_field",
        magnetic_dipole_field,
        [radial_distance, polar_angle, moment_arg],
        {r: radial_distance, theta: polar_angle, m: moment_arg, mu: mu_0},
        returns={"B": B},
    )
]
