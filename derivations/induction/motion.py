"""A steady field, and a conductor that moves."""

from sympy import Expr, Integral

from emsym.algebra import (
    SPACE,
    Dot,
    Partial,
    Relation,
    phi_hat,
    rho,
    rho_hat,
    t,
    x,
    x_hat,
    y,
    y_hat,
    z_hat,
)
from emsym.physics import charge, force, omega, velocity
from emsym.physics.instant import B
from emsym.proof import Derivation, Relations, result

from ..electrostatics.quantities import F, a, length, voltage
from ..magnetostatics.forces import magnetic_force, wire_force
from ..magnetostatics.quantities import B_0, B_uniform, piece
from ..steady_currents.quantities import current, emf, speed
from ..steady_currents.resistors import joule_power, ohms_law
from .faraday import flux_t


def work_along(
    d: Derivation, motion: Expr, direction: Expr, limits: tuple[Expr, Expr, Expr]
) -> Relation:
    """The emf of a conductor that moves across a uniform field along z."""
    push = force.like("F_on_carrier", force.latex, depends=SPACE)
    felt = d.use(magnetic_force, {force: push, velocity: motion, B: B_0 * z_hat})
    felt = d.dot(
        direction,
        felt,
        why="The charges move with the conductor, so the field pushes them along it.",
    )
    work = d.define(
        emf, Integral(felt.lhs / charge, limits), why="The emf is the work on a unit charge."
    )
    return d.integrate(d.substitute(work, felt, why="Put in the force."), why="Go from end to end.")


@result("Motional emf")
def motional_emf(d: Derivation) -> Relation:
    """A bar that cuts across field lines is a battery. The bar, the field and the motion are at right angles."""
    return work_along(d, speed * x_hat, -y_hat, (y, 0, length))


@result("The flux rule for a sliding bar")
def sliding_bar_flux_rule(d: Derivation) -> Relation:
    """The flux rule holds for a moving circuit too, though its cause is then the magnetic force, and
    not an electric field.
    """
    through = d.assume(
        flux_t,
        "=",
        Integral(-B_0, (y, 0, length), (x, 0, speed * t)),
        why="The bar slides on rails. Go round the way in which it drives; the normal is then against the field.",
    )
    through = d.integrate(through, why="Sum the flux through the area that the bar has swept.")
    return d.rewrite(
        d.use(motional_emf),
        -Partial(flux_t, t),
        through,
        why="Compare with the change of the flux.",
    )


@result("Magnetic braking")
def magnetic_braking(d: Derivation) -> Relations:
    """The induced current drags on the bar. The work that keeps the bar moving is just the heat in the resistor."""
    law = d.substitute(
        d.use(ohms_law, {voltage: emf}), d.use(motional_emf), why="A resistor closes the circuit."
    )
    flow = d.solve(law, current, why="Solve for the current.")
    pushed = d.use(wire_force, {piece: -length * y_hat, B_uniform: B_0 * z_hat})
    drag = d.define(F, Dot(-x_hat, force), why="Count the force against the motion.")
    drag = d.substitute(drag, pushed, flow, why="The field pushes on that current.")
    heat = d.substitute(d.use(joule_power)[0], flow, why="Find the heat.")
    return drag, d.rewrite(heat, F * speed, drag, why="Compare it with the work against the drag.")


@result("Faraday's disc")
def faraday_disc_emf(d: Derivation) -> Relation:
    """A disc that spins in a field gives a steady emf between its axle and its rim, though no flux changes."""
    return work_along(d, omega * rho * phi_hat, rho_hat, (rho, 0, a))
