"""The dipole, and the multipole expansion."""

from sympy import Expr, cos, pi, sin, sqrt

from emsym.algebra import (
    Along,
    Cross,
    Dot,
    Grad,
    Quantity,
    Relation,
    VolumeIntegral,
    phi,
    r,
    r_hat,
    theta,
    theta_hat,
    z_hat,
)
from emsym.codegen import Function
from emsym.physics import charge, epsilon, force
from emsym.physics.instant import E
from emsym.proof import Derivation, Relations, result

from ..arguments import polar_angle, radial_distance, signed
from . import arguments as args
from .energy import charge_potential_energy
from .gauss import electric_force
from .potential import electrostatic_curl, electrostatic_potential
from .quantities import SOURCE, Q, R, U, V, gap, torque
from .superposition import G, potential_of, source_density, static_green_function

p = Quantity("dipole_moment", "p", "C m", "dipole moment", real=True)
p_vector = p.like("dipole_vector", r"\mathbf{p}", vector=True)
arm = Quantity(
    "arm",
    r"\mathbf{d}",
    "m",
    "step from the negative charge to the positive",
    vector=True,
    real=True,
)
V_plus, V_minus = (
    V.like(f"V_{name}", f"V_{{{sign}}}", "potential of one charge")
    for name, sign in (("plus", "+"), ("minus", "-"))
)
F_plus, F_minus = (
    force.like(f"F_{name}", rf"\mathbf{{F}}_{{{sign}}}", "force on one charge")
    for name, sign in (("plus", "+"), ("minus", "-"))
)
E_uniform = E.like("E_uniform", r"\mathbf{E}", "uniform electric field", depends=())


FUNCTIONS: list[Function] = []


def distance_from(height: Expr) -> Expr:
    """From the point of the z axis at that height."""
    return sqrt((r * sin(theta)) ** 2 + (r * cos(theta) - height) ** 2)


@result("The dipole moment")
def electric_dipole_moment(d: Derivation) -> Relations:
    """A dipole is two opposite charges, close together. Its moment points to the positive one."""
    return (
        d.define(p, charge * gap, why="Multiply the charge by the distance."),
        d.define(
            p_vector,
            charge * arm,
            why="For a vector, multiply it by the step from the negative charge to the positive.",
        ),
    )


@result("The potential of a dipole")
def electric_dipole_potential(d: Derivation) -> Relations:
    """Two opposite charges nearly cancel, so the potential falls faster than that of one. From far
    away only the product of charge and distance can be seen.
    """
    upper = potential_of(d, V_plus, charge, distance_from(gap / 2))
    lower = potential_of(d, V_minus, -charge, distance_from(-gap / 2))
    total = d.assume(
        V, "=", V_plus + V_minus, why="The two charges lie on the z axis, and their potentials add."
    )
    total = d.substitute(total, upper, lower, why="Put in each.")
    far = d.expand(total, small=gap / r, varying=gap, why="Look from far away.")
    moment, vector = d.use(electric_dipole_moment)
    far = d.rewrite(
        far, p * cos(theta) / (4 * pi * epsilon * r**2), moment, why="Recognise the moment."
    )
    axis = d.assume(arm, "=", gap * z_hat, why="We took the z axis along the dipole.")
    return far, d.rewrite(
        far,
        Dot(p_vector, r_hat) / (4 * pi * epsilon * r**2),
        moment,
        vector,
        axis,
        why="Write it in a form that names no axes.",
    )


@result("The field of a dipole")
def electric_dipole_field(d: Derivation) -> Relations:
    """It falls as the inverse cube. On the axis it is twice as strong as beside the dipole, and opposite."""
    gradient = d.use(electrostatic_potential)
    on_axis, anyhow = d.use(electric_dipole_potential)
    scale = 1 / (4 * pi * epsilon * r**3)
    return (
        d.substitute(
            gradient,
            on_axis,
            why="Take the gradient.",
            tidy=p * scale * (2 * cos(theta) * r_hat + sin(theta) * theta_hat),
        ),
        d.substitute(
            gradient,
            anyhow,
            why="Do the same with the form that names no axes.",
            tidy=3 * scale * Dot(p_vector, r_hat) * r_hat - scale * p_vector,
        ),
    )


moment_arg = signed("moment", "p", "C m", "dipole moment, along z", 1e-9)
FUNCTIONS += [
    Function(
        "electric_dipole_field",
        electric_dipole_field,
        [radial_distance, polar_angle, moment_arg, args.eps_r],
        args.USUAL | {r: radial_distance, theta: polar_angle, p: moment_arg},
        returns={"E": E},
    )
]


@result("The torque on a dipole")
def electric_dipole_torque(d: Derivation) -> Relation:
    """A uniform field does not pull a dipole, but turns it to lie along the field."""
    forces = [
        d.use(electric_force, {force: name, charge: sign * charge, E: E_uniform})
        for name, sign in ((F_plus, 1), (F_minus, -1))
    ]
    turning = d.define(
        torque,
        Cross(arm / 2, F_plus) + Cross(-arm / 2, F_minus),
        why="Take moments about the middle.",
    )
    turning = d.substitute(turning, *forces, why="Put in the force on each charge.")
    _, moment = d.use(electric_dipole_moment)
    return d.rewrite(turning, Cross(p_vector, E_uniform), moment, why="Recognise the moment.")


@result("The energy of a dipole in a field")
def electric_dipole_energy(d: Derivation) -> Relation:
    """It is least when the dipole lies along the field."""
    U_plus, U_minus = (
        U.like(f"U_{name}", f"U_{{{sign}}}") for name, sign in (("plus", "+"), ("minus", "-"))
    )
    upper, _ = d.use(charge_potential_energy, {U: U_plus, V: V_plus})
    lower, _ = d.use(charge_potential_energy, {U: U_minus, V: V_minus, charge: -charge})
    step = d.assume(
        V_plus,
        "=",
        V_minus + Dot(arm, Grad(V)),
        why="The dipole is so short that the potential is linear along it.",
    )
    total = d.define(U, U_plus + U_minus, why="Add the energies of the two charges.")
    total = d.substitute(total, upper, lower, step, why="Put in each.")
    _, moment = d.use(electric_dipole_moment)
    return d.rewrite(
        total,
        -Dot(p_vector, E),
        moment,
        d.use(electrostatic_potential),
        why="Recognise the moment and the field.",
    )


@result("The force on a dipole")
def electric_dipole_force(d: Derivation) -> Relation:
    """A dipole that lies along the field is drawn to where the field is stronger."""
    pull = d.compute(-Grad(U), d.use(electric_dipole_energy), why="Take the slope of the energy.")
    downhill = d.assume(
        force, "=", -Grad(U), why="The dipole is rigid, so the force is that slope."
    )
    no_curl, _ = d.use(electrostatic_curl)
    return d.deduce(
        force, Along(E, p_vector), downhill, pull, no_curl, why="The field has no curl."
    )


offset = Quantity("offset", "r'", "m", "distance of the source from the origin", positive=True)
gamma = Quantity(
    "angle_to_source", r"\gamma", "rad", "angle between the source and the observer", real=True
)
G_far = G.like("G_far", "G", depends=(r, offset, gamma))


@result("A point source, seen from far away")
def inverse_distance_expansion(d: Derivation) -> Relation:
    """Expand the inverse distance in the offset of the source. Each term falls faster than the one
    before, and their angular factors are the Legendre polynomials.
    """
    exact = d.use(static_green_function, {G: G_far})
    apart = d.assume(
        R, "=", sqrt(r**2 + offset**2 - 2 * r * offset * cos(gamma)), why="Use the law of cosines."
    )
    exact = d.substitute(exact, apart, why="Put in the distance.")
    terms = 1 + offset / r * cos(gamma) + (offset / r) ** 2 * (3 * cos(gamma) ** 2 - 1) / 2
    return d.expand(
        exact,
        small=offset / r,
        order=2,
        varying=offset,
        why="The source is near the origin.",
        tidy=terms / (4 * pi * r),
    )


@result("The multipole expansion")
def multipole_expansion(d: Derivation) -> Relation:
    """From far away, any charge looks like a point charge, then a dipole, then a quadrupole. The
    first of these that does not vanish dominates.
    """
    reach = offset.like("offset_of_element", "r'", depends=SOURCE)
    turn = gamma.like("angle_to_element", r"\gamma", depends=(theta, phi, *SOURCE))
    kernel = d.use(
        inverse_distance_expansion,
        {G_far: G, offset: reach, gamma: turn},
    )
    total = d.assume(
        V,
        "=",
        VolumeIntegral(G * source_density) / epsilon,
        why="Each element adds its own potential.",
    )
    total = d.substitute(total, kernel, why="Put in the expansion.")
    Q_2 = Quantity(
        "quadrupole",
        "Q_{2}",
        "C m^2",
        "quadrupole moment along the line of sight",
        real=True,
        depends=(theta, phi),
    )
    p_r = Quantity(
        "p_r",
        "p_{r}",
        "C m",
        "dipole moment along the line of sight",
        real=True,
        depends=(theta, phi),
    )
    moments = (
        d.define(Q, VolumeIntegral(source_density), why="Name the total charge."),
        d.define(
            p_r,
            VolumeIntegral(source_density * reach * cos(turn)),
            why="Name the dipole moment along the line of sight.",
        ),
        d.define(
            Q_2,
            VolumeIntegral(source_density * reach**2 * (3 * cos(turn) ** 2 - 1) / 2),
            why="Name the quadrupole moment along it.",
        ),
    )
    return d.rewrite(
        total,
        sum(term / (4 * pi * epsilon) for term in (Q / r, p_r / r**2, Q_2 / r**3)),
        *moments,
        why="Integrate term by term.",
    )
