"""Polarised matter."""

from sympy import Expr, cos, pi, sin, tan

from emsym.algebra import (
    SPACE_TIME,
    Div,
    Dot,
    Grad,
    Partial,
    Quantity,
    Relation,
    ValueAt,
    r,
    r_hat,
    t,
    theta,
    x_hat,
    z_hat,
)
from emsym.codegen import Function
from emsym.physics import (
    D_1,
    D_2,
    E_1,
    E_2,
    electric_medium,
    epsilon,
    epsilon_0,
    epsilon_r,
    n_hat,
    surface_charge,
)
from emsym.physics.instant import D, E, J, charge_density
from emsym.proof import Derivation, Relations, result

from ..arguments import signed
from ..boundary_conditions import normal_d_condition, normal_e_condition, tangential_e_condition
from ..maxwell import gauss_law
from ..quantities import epsilon_1, epsilon_2
from . import arguments as args
from .capacitors import E_n, conductor_surface_field
from .dipoles import p, p_vector
from .potential import V_r, laplace_equation
from .quantities import V, a, sheet_charge

P = D.like("P(t)", r"\mathbf{P}", "polarisation")
P_1 = D_1.like("P_1", r"\mathbf{P}", "polarisation just inside the surface")
chi_e = Quantity("chi_e", r"\chi_{e}", "1", "electric susceptibility", real=True)
bound_density = charge_density.like("rho_bound", r"\rho_{b}", "bound charge per unit volume")
bound_sheet = surface_charge.like("sigma_bound", r"\sigma_{b}", "bound charge per unit area")
E_0 = Quantity("E_applied", "E_{0}", "V/m", "applied field", real=True)
E_i = E_0.like("E_inside", "E_{i}", "field inside the sphere")
A = E_0.like("growing", "A", "strength of the part that grows outwards")
B = Quantity("falling", "B", "V m^2", "strength of the part that falls", real=True)
count = Quantity("molecules", "N", "1/m^3", "molecules per unit volume", positive=True)
alpha = Quantity(
    "polarisability", r"\alpha", "F m^2", "dipole moment of a molecule per unit field", real=True
)
V_in, V_out = (
    V.like(f"V_{n}", rf"V_{{\mathrm{{{n}}}}}", f"potential {n}side", depends=(r, theta))
    for n in ("in", "out")
)


FUNCTIONS: list[Function] = []


@result("Polarisation")
def polarisation_definition(d: Derivation) -> Relation:
    """The polarisation is what matter adds to the flux density of the vacuum. It is the dipole
    moment per unit volume.
    """
    return d.define(P, D - epsilon_0 * E, why="Name the excess over the vacuum.")


@result("Electric susceptibility")
def electric_susceptibility(d: Derivation) -> Relations:
    """In a linear medium, the polarisation is in proportion to the field."""
    polarisation = d.substitute(
        d.use(polarisation_definition), d.use(electric_medium), why="Write D through E."
    )
    named = d.define(
        chi_e, epsilon / epsilon_0 - 1, why="Name the excess of the relative permittivity over one."
    )
    return d.rewrite(
        polarisation, epsilon_0 * chi_e * E, named, why="Recognise the susceptibility."
    ), d.solve(named, epsilon, why="Solve for the permittivity.", tidy=epsilon_0 * (1 + chi_e))


@result("Bound charge in a volume")
def bound_volume_charge(d: Derivation) -> Relations:
    """Where the polarisation spreads out, it leaves charge of the opposite sign behind."""
    bound = d.define(
        bound_density,
        epsilon_0 * Div(E) - charge_density,
        why="The bound charge is what a vacuum would need, beyond the free charge, to have this field.",
    )
    flux = d.solve(d.use(polarisation_definition), D, why="Solve for the flux density.")
    free = d.substitute(d.use(gauss_law), flux, why="Put it into Gauss's law.")
    free = d.solve(free, charge_density, why="This is the free charge.")
    return flux, d.substitute(bound, free, why="Subtract the free charge.")


@result("Bound charge on a surface")
def bound_surface_charge(d: Derivation) -> Relation:
    """Where the dipoles end on the surface, no neighbour cancels their charge. The normal points
    out of the dielectric.
    """
    inside = d.solve(
        d.use(polarisation_definition, {D: D_1, E: E_1, P: P_1}),
        D_1,
        why="Look just inside the surface.",
    )
    outside = d.use(electric_medium, {D: D_2, E: E_2, epsilon: epsilon_0})
    free = d.substitute(
        d.use(normal_d_condition), inside, outside, why="There is a vacuum outside."
    )
    bound = d.define(
        bound_sheet,
        epsilon_0 * Dot(n_hat, E_2 - E_1) - surface_charge,
        why="The bound charge is what the jump of the field needs, beyond the free charge.",
    )
    return d.substitute(
        bound,
        d.solve(free, surface_charge, why="This is the free charge."),
        why="Subtract the free charge.",
    )


@result("The polarisation current")
def polarisation_current(d: Derivation) -> Relations:
    """Part of the displacement current is a real motion of bound charge, and conserves that charge."""
    J_p = J.like("J_polarisation", r"\mathbf{J}_{p}", "polarisation current density")
    flux, bound = d.use(bound_volume_charge)
    named = d.define(
        J_p, Partial(D, t) - epsilon_0 * Partial(E, t), why="Take away what a vacuum would carry."
    )
    flow = d.substitute(named, flux, why="Put in the flux density.")
    return flow, d.deduce(
        Div(J_p), -Partial(bound_density, t), flow, bound, why="Take the divergence."
    )


def slanted(name: str, unit: str, side: int) -> tuple[Expr, Quantity]:
    """A field beside the surface z = 0, and its angle from the normal."""
    size = Quantity(
        f"{name}_size_{side}", f"{name}_{{{side}}}", unit, f"field in medium {side}", positive=True
    )
    slant = Quantity(
        f"slant_{side}",
        rf"\theta_{{{side}}}",
        "rad",
        "its angle from the normal",
        bounds=(0, pi / 2),
    )
    return size * (sin(slant) * x_hat + cos(slant) * z_hat), slant


def bending(
    d: Derivation, tangential: Relation, normal: Relation, angles: tuple[Expr, Expr], ratio: Expr
) -> Relation:
    (along,) = d.components(tangential, why="The fields along the surface are equal.")
    return d.deduce(
        tan(angles[0]) / tan(angles[1]),
        ratio,
        along,
        normal,
        why="Divide one condition by the other.",
    )


@result("Field lines bend at a dielectric")
def electric_field_refraction(d: Derivation) -> Relation:
    """The two boundary conditions together fix the turn of a field line. The lines lie further from
    the normal where the permittivity is greater.
    """
    (first, before), (second, after) = slanted("E", "V/m", 1), slanted("E", "V/m", 2)
    sides = {E_1: first, E_2: second, n_hat: z_hat}
    tangential = d.use(tangential_e_condition, sides)
    normal = d.use(normal_e_condition, sides | {surface_charge: 0})
    return bending(d, tangential, normal, (before, after), epsilon_1 / epsilon_2)


@result("Potentials that go as the cosine")
def cosine_potential(d: Derivation) -> Relation:
    """Laplace's equation has just two solutions that vary as cos θ. One is the potential of a
    uniform field, and the other that of a dipole.
    """
    radial = V_r.like("radial_factor", "f")
    form = d.assume(
        V,
        "=",
        radial * cos(theta),
        why="The potential has the symmetry of a uniform field along z.",
    )
    law = d.substitute(d.use(laplace_equation), form, why="Put it into Laplace's equation.")
    law = d.multiply(law, r**2 / cos(theta), why="The angle drops out.")
    return d.substitute(
        form,
        d.solve_ode(
            law, radial, constants=(B, A), basis=(1 / r**2, r), why="Solve for the radial factor."
        ),
        why="Put it back.",
        tidy=(A * r + B / r**2) * cos(theta),
    )


def outside_a_sphere(d: Derivation) -> Relation:
    """The applied field, and a dipole of unknown strength."""
    return d.use(cosine_potential, {V: V_out, A: -E_0})


@result("A dielectric sphere in a uniform field")
def dielectric_sphere(d: Derivation) -> Relations:
    """The sphere is medium 1. The field in it is uniform, and weaker than the applied one if its
    permittivity is the greater. Outside, it adds the field of a dipole.
    """
    inside = d.use(cosine_potential, {V: V_in, A: -E_i, B: 0})
    outside = outside_a_sphere(d)
    level = d.assume(
        ValueAt(V_in, r, a), "=", ValueAt(V_out, r, a), why="The potential is continuous."
    )
    level = d.substitute(level, inside, outside, why="Put in both potentials.")
    sides = {E_1: ValueAt(-Grad(V_in), r, a), E_2: ValueAt(-Grad(V_out), r, a)}
    flux = d.use(normal_e_condition, {n_hat: r_hat, surface_charge: 0} | sides)
    flux = d.substitute(flux, inside, outside, why="The normal flux density is continuous too.")
    field, strength = d.solve_together([level, flux], [E_i, B], why="Solve the two conditions.")
    moment = d.define(p, 4 * pi * epsilon_2 * B, why="Compare with the potential of a dipole.")
    return (
        field,
        d.substitute(moment, strength, why="This is the induced moment."),
        d.substitute(
            outside, strength, why="Put the strength of the dipole into the potential outside."
        ),
    )


field_arg = signed("field", "E_{0}", "V/m", "applied field", 100)
sphere_arg = args.eps_r.renamed(
    "eps_r1", r"\epsilon_{r1}", "relative permittivity of the sphere", default=None
)
around_arg = args.eps_r.renamed("eps_r2", r"\epsilon_{r2}", "relative permittivity around it")
FUNCTIONS += [
    Function(
        "dielectric_sphere",
        dielectric_sphere,
        [field_arg, args.radius, sphere_arg, around_arg],
        {
            E_0: field_arg,
            a: args.radius,
            epsilon_1: epsilon_0 * sphere_arg,
            epsilon_2: epsilon_0 * around_arg,
        },
        returns={"field_inside": E_i, "moment": p},
    )
]


@result("A conducting sphere in a uniform field")
def conducting_sphere(d: Derivation) -> Relations:
    """The field is three times the applied one at the poles, which is why sparks start at bumps."""
    outside = outside_a_sphere(d)
    level = d.assume(ValueAt(V_out, r, a), "=", 0, why="The sphere is at one potential.")
    strength = d.solve(
        d.substitute(level, outside, why="Put in the potential."), B, why="Solve for the dipole."
    )
    potential = d.substitute(
        outside, strength, why="Put it back.", tidy=-E_0 * (r - a**3 / r**2) * cos(theta)
    )
    density = sheet_charge.like("sigma_of_theta", r"\sigma", depends=(theta,))
    surface = d.use(
        conductor_surface_field, {E_n: ValueAt(-Partial(V_out, r), r, a), sheet_charge: density}
    )
    surface = d.substitute(surface, potential, why="Find the field at the surface.")
    return potential, d.solve(surface, density, why="It tells the induced charge.")


@result("The susceptibility of a gas")
def gas_susceptibility(d: Derivation) -> Relations:
    """The molecules are so far apart that each feels only the mean field."""
    induced = p_vector.like(
        "induced_moment", p_vector.latex, "moment of one molecule", depends=SPACE_TIME
    )
    each = d.define(induced, alpha * E, why="The field stretches a molecule in proportion.")
    total = d.assume(P, "=", count * induced, why="Sum the moments in a unit volume.")
    total = d.substitute(total, each, why="Put in each.")
    law = d.substitute(
        d.use(electric_susceptibility)[0], total, why="Compare with the susceptibility."
    )
    return (
        each,
        total,
        d.solve(d.dot(E, law, why="Both lie along the field."), chi_e, why="The field cancels."),
    )


@result("The Clausius–Mossotti relation")
def clausius_mossotti(d: Derivation) -> Relation:
    """In a dense medium each molecule also feels its neighbours. This relation allows for that, and
    ties the permittivity to the polarisability of one molecule.
    """

    _, moment, _ = d.use(
        dielectric_sphere, {epsilon_1: epsilon_0 * epsilon_r, epsilon_2: epsilon_0}
    )
    summed = d.assume(
        p,
        "=",
        count * 4 * pi * a**3 / 3 * alpha * E_0,
        why="In a sphere the fields of the other molecules cancel, so each feels just the applied one.",
    )
    return d.multiply(
        d.substitute(summed, moment, why="The two moments must agree."),
        1 / (4 * pi * epsilon_0 * a**3 * E_0),
        why="The size and the field cancel.",
    )
