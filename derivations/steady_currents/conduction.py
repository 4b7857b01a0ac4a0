"""How charge moves in a conductor."""

from sympy import cos, exp, pi

from emsym.algebra import Disc, Flux, Partial, Quantity, Relation, ValueAt, t, z_hat
from emsym.codegen import Function
from emsym.physics import charge, electric_current, epsilon, force, omega, sigma, velocity
from emsym.physics.instant import E, J, J_i, charge_density
from emsym.proof import Derivation, Relations, result

from ..arguments import high_conductivity
from ..electrostatics import arguments as args
from ..electrostatics.capacitors import E_n, conductor_surface_field
from ..electrostatics.gauss import electric_force, gauss_law_in_medium
from ..electrostatics.quantities import a, area, sheet_charge
from ..maxwell import continuity_equation
from .quantities import carriers, current, mass, tau

resistivity = Quantity("resistivity", r"\rho", "Ω m", "resistivity", positive=True)
between_collisions = tau.like("collision_time", r"\tau", "mean time between collisions")
density = charge_density.like("rho_of_t", r"\rho", depends=(t,))
first_density = charge_density.like("rho_0", r"\rho_{0}", "charge density at the start", depends=())


drift = Quantity("drift", "v", "m/s", "drift velocity along the wire", real=True)
J_z = Quantity("J_along", "J", "A/m^2", "current density along the wire", real=True)


FUNCTIONS: list[Function] = []


@result("Current")
def current_definition(d: Derivation) -> Relation:
    """A current is the charge that crosses a surface each second."""
    return d.define(current, Flux(J), why="Sum the current density over the surface.")


@result("The current in a wire")
def wire_current(d: Derivation) -> Relation:
    """For the same current, a thin wire has the greater current density."""
    total = d.use(current_definition)
    even = d.assume(J, "=", J_z * z_hat, why="A steady current fills a straight wire evenly.")
    total = d.over(total, Disc(a), even, why="Take a round wire.")
    section = d.define(area, pi * a**2, why="Name its cross-section.")
    return d.rewrite(total, J_z * area, section, why="Write it through the area.")


@result("Moving charge is a current")
def convection_current(d: Derivation) -> Relation:
    """In each second, a surface is crossed by all the charge that lies within one second's travel of it."""
    return d.define(J, charge_density * velocity, why="Let a cloud of charge move as a whole.")


@result("The drift current")
def drift_current(d: Derivation) -> Relation:
    """A metal has so many free electrons that they drift at less than a millimetre a second."""
    mobile = d.assume(
        charge_density, "=", carriers * charge, why="Count only the charges that can move."
    )
    return d.substitute(d.use(convection_current), mobile, why="Put in their density.")


@result("The drift speed in a wire")
def drift_speed(d: Derivation) -> Relation:
    """A lamp lights at once, though its electrons creep, because all of them start together."""
    along = d.use(drift_current, {J: J_z * z_hat, velocity: drift * z_hat})
    (flow,) = d.components(along, why="The charges drift along the wire.")
    total = d.substitute(d.use(wire_current), flow, why="Sum over the cross-section.")
    return d.solve(total, drift, why="Solve for the drift.")


@result("Ohm's law at a point")
def local_ohm_law(d: Derivation) -> Relation:
    """In a conductor, the current density is in proportion to the electric field, and follows its
    lines.
    """
    passive = d.assume(J_i, "=", 0, why="There is no source here.")
    return d.substitute(d.use(electric_current), passive, why="Only the field drives the current.")


@result("Resistivity")
def resistivity_definition(d: Derivation) -> Relation:
    """The resistivity is the inverse of the conductivity. Tables of metals usually give it in that
    form.
    """
    return d.define(resistivity, 1 / sigma, why="Name the inverse of the conductivity.")


@result("Conductivity from collisions")
def drift_conductivity(d: Derivation) -> Relations:
    """Collisions act as friction, so a field gives the charges a steady speed, and not a steady acceleration."""
    field = E.like("E_steady", r"\mathbf{E}", depends=())
    pushed = d.use(electric_force, {E: field})
    friction = d.assume(
        force,
        "=",
        mass * velocity / between_collisions,
        why="At each collision a charge loses the momentum that it gained.",
    )
    drift = d.solve(
        d.substitute(pushed, friction, why="Gain and loss balance."),
        velocity,
        why="Solve for the drift.",
    )
    flow = d.substitute(d.use(drift_current), drift, why="Put it into the current.")
    flow = d.substitute(flow, d.use(local_ohm_law, {E: field}), why="Compare with Ohm's law.")
    return drift, d.solve(
        d.dot(field, flow, why="Both lie along the field."), sigma, why="The field cancels."
    )


@result("Charge leaves the inside of a conductor")
def charge_relaxation(d: Derivation) -> Relations:
    """Charge that is put into a conductor flows to its surface. In a metal this is so fast that
    other effects set the pace; in a good insulator it takes days.
    """
    even = {charge_density: density}
    law = d.substitute(
        d.use(continuity_equation, even),
        d.use(local_ohm_law),
        d.use(gauss_law_in_medium, even),
        why="Watch a patch of even charge. Put in Ohm's law, and then Gauss's.",
    )

    start = d.assume(
        ValueAt(density, t, 0), "=", first_density, why="Name the density at the start."
    )
    decay = d.solve_ode(law, density, start, why="Solve the equation.")
    time = d.define(tau, epsilon / sigma, why="Name the relaxation time.")
    return d.rewrite(
        decay, first_density * exp(-t / tau), time, why="Recognise the relaxation time."
    ), time


FUNCTIONS += [
    Function(
        "relaxation_time",
        charge_relaxation,
        [high_conductivity, args.eps_r],
        args.USUAL | {sigma: high_conductivity},
        returns=tau,
        example={high_conductivity: 0.01},
    )
]


@result("Plasma oscillation")
def plasma_oscillation(d: Derivation) -> Relation:
    """Without collisions, charges that are pushed aside swing back and forth at one frequency."""
    shift = Quantity("slab_shift", "s", "m", "shift of the mobile charges", real=True, depends=(t,))
    field = E_n.like("E_restoring", "E", "field in the slab", depends=(t,))
    omega_p = omega.like("omega_plasma", r"\omega_{p}", "plasma frequency")
    faces = d.use(conductor_surface_field, {E_n: field, sheet_charge: -carriers * charge * shift})
    pushed = d.use(
        electric_force, {E: field * z_hat, force: mass * Partial(Partial(shift, t), t) * z_hat}
    )
    (motion,) = d.components(
        pushed, why="The shift charges the faces of a slab, like a capacitor. Apply Newton's law."
    )
    swing = d.assume(shift, "=", a * cos(omega_p * t), why="Try an oscillation.")
    motion = d.substitute(motion, faces, swing, why="Put in the field and the motion.")
    motion = d.evaluate(motion, t, 0, why="The equation holds at every instant, so take the first.")
    return d.solve(motion, omega_p**2, why="The amplitude cancels.")
