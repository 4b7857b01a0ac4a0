"""What a magnetic field does to charges, wires and loops."""

from sympy import Expr, Integral, cos, pi, sin

from emsym.algebra import (
    SPACE_TIME,
    Cross,
    Dot,
    Grad,
    Partial,
    Quantity,
    Relation,
    rho,
    x,
    x_hat,
    y,
    y_hat,
    z,
    z_hat,
)
from emsym.codegen import Argument, Function
from emsym.physics import charge, force, lorentz_force, mu, mu_0, velocity
from emsym.physics.instant import B, E, J, charge_density
from emsym.proof import Derivation, result

from ..electrostatics import arguments as args
from ..electrostatics.capacitors import plate_field
from ..electrostatics.gauss import E_z
from ..electrostatics.quantities import V_0, F, U, a, area, gap, height, length, torque
from ..maxwell import gauss_magnetic_law
from ..steady_currents.conduction import (
    convection_current,
    drift,
    drift_speed,
)
from ..steady_currents.quantities import I_1, I_2, carriers, current, mass, speed, tau
from .ampere import wire_field
from .biot_savart import path, u
from .loops import CIRCLE
from .quantities import B_0, B_rho, B_uniform, m, m_vector, piece

f = Quantity(
    "force_density",
    r"\mathbf{f}",
    "N/m^3",
    "force per unit volume",
    vector=True,
    real=True,
    depends=SPACE_TIME,
)
volume = Quantity("volume", r"\Delta V", "m^3", "small volume", positive=True)
orbit = a.like("orbit", "r", "radius of the orbit")
V_H = V_0.like("V_Hall", "V_{H}", "Hall voltage")
share = force.like("F_of_piece", r"\mathbf{F}'", "force per radian of the loop", depends=(u,))
tilt = Quantity("tilt", r"\theta", "rad", "angle from the field to the moment", real=True)


FUNCTIONS: list[Function] = []


@result("The magnetic force on a charge")
def magnetic_force(d: Derivation) -> Relation:
    """It is at right angles to the motion, so it bends a path and never changes a speed."""
    none = d.assume(E, "=", 0, why="There is no electric field.")
    return d.substitute(d.use(lorentz_force), none, why="Only the magnetic part is left.")


@result("The radius of a charge's orbit")
def cyclotron_radius(d: Derivation) -> Relation:
    """The radius measures the momentum, and a mass spectrometer sorts ions by it."""
    pull = d.use(magnetic_force, {B: B_0 * z_hat, velocity: speed * x_hat})
    circling = d.assume(
        force,
        "=",
        -mass * speed**2 / orbit * y_hat,
        why="By Newton's law, clockwise motion on a circle needs a force towards the centre.",
    )
    return d.solve(
        d.substitute(pull, circling, why="The field supplies this force."),
        orbit,
        why="Solve for the radius.",
    )


mass_arg = Argument("mass", "m", "kg", "mass of the particle", example=9.109e-31)
speed_arg = Argument("speed", "v", "m/s", "speed across the field", example=1e6, span=(1e-3, 3e8))
size_arg = Argument("charge", "q", "C", "size of its charge", example=1.602e-19)
field_arg = Argument("flux_density", "B", "T", "magnetic flux density", example=0.1)
FUNCTIONS += [
    Function(
        "cyclotron_radius",
        cyclotron_radius,
        [mass_arg, speed_arg, size_arg, field_arg],
        {mass: mass_arg, speed: speed_arg, charge: size_arg, B_0: field_arg},
    )
]


@result("The force on charges and currents")
def lorentz_force_density(d: Derivation) -> Relation:
    """This is the Lorentz force on a unit volume of matter."""
    small = d.use(lorentz_force, {charge: charge_density * volume, force: f * volume})
    small = d.solve(small, f, why="Divide by the volume.")
    return d.rewrite(
        small,
        charge_density * E + Cross(J, B),
        d.use(convection_current),
        why="Recognise the current.",
    )


@result("The force on a wire")
def wire_force(d: Derivation) -> Relation:
    """The wire is pushed sideways. This force turns every electric motor."""
    transit = tau.like("transit", r"\Delta t", "time that the charges take to cross the piece")
    pushed = d.use(magnetic_force, {B: B_uniform, velocity: piece / transit})
    passing = d.assume(
        charge,
        "=",
        current * transit,
        why="The mobile charge of the piece is the current, times the time that it takes to pass through.",
    )
    return d.substitute(pushed, passing, why="The time cancels.")


@result("The force between parallel wires")
def parallel_wire_force(d: Derivation) -> Relation:
    """Currents that flow the same way attract. Until 2019 this force defined the ampere."""
    field, _, _ = d.use(wire_field, {B_rho: B_0, current: I_1, rho: gap})
    pushed = d.use(wire_force, {current: I_2, piece: length * z_hat, B_uniform: B_0 * y_hat})
    pull = d.define(
        F, Dot(-x_hat, force), why="The second wire is at x = d. Count the force towards the first."
    )
    return d.substitute(pull, pushed, field, why="It sits in the field of the first.")


first_arg, second_arg = (
    args.current.renamed(f"current_{n}", f"I_{{{n}}}", f"current in wire {n}") for n in (1, 2)
)
FUNCTIONS += [
    Function(
        "parallel_wire_force",
        parallel_wire_force,
        [first_arg, second_arg, args.distance, args.length],
        {I_1: first_arg, I_2: second_arg, gap: args.distance, length: args.length, mu: mu_0},
    )
]


def moment_of_loop(d: Derivation) -> Relation:
    return d.define(m_vector, current * pi * a**2 * z_hat, why="Name the magnetic moment.")


@result("The torque on a loop")
def magnetic_dipole_torque(d: Derivation) -> Relation:
    """A uniform field turns a loop until its moment lies along the field, as it does a compass needle."""
    place = CIRCLE[path]
    pushed = d.use(wire_force, {force: share, piece: Partial(place, u)})
    total = d.define(
        torque, Integral(Cross(place, share), (u, -pi, pi)), why="Take moments about the centre."
    )
    total = d.integrate(
        d.substitute(total, pushed, why="Put in the force on each piece."), why="Go round the loop."
    )
    return d.rewrite(
        total,
        Cross(m_vector, B_uniform),
        moment_of_loop(d),
        why="Write it in a form that names no axes.",
    )


@result("The energy of a magnetic dipole in a field")
def magnetic_dipole_energy(d: Derivation) -> Relation:
    """It is the work that turns the dipole from a right angle, while its current is kept steady."""
    passing = tilt.like("tilt_on_the_way", r"\theta'")
    felt = torque.like("torque_on_the_way", torque.latex, depends=(passing,))

    def field_at(angle: Expr) -> Expr:
        return B_0 * (cos(angle) * z_hat - sin(angle) * x_hat)

    turning = d.use(magnetic_dipole_torque, {torque: felt, B_uniform: field_at(passing)})
    along = d.assume(m_vector, "=", m * z_hat, why="Let the axes turn with the dipole.")
    work = d.define(
        U,
        Integral(-Dot(y_hat, felt), (passing, pi / 2, tilt)),
        why="Turn it about y, against the torque.",
    )
    work = d.integrate(
        d.substitute(work, turning, along, why="Put in the torque."), why="Sum the work."
    )
    last = d.assume(B_uniform, "=", field_at(tilt), why="This is the field at the end.")
    return d.rewrite(
        work, -Dot(m_vector, B_uniform), along, last, why="Write it in a form that names no axes."
    )


@result("The force on a magnetic dipole")
def magnetic_dipole_force(d: Derivation) -> Relation:
    """A magnet that lies along the field is drawn to where the field is stronger."""
    middle = B_uniform.like("B_middle", r"\mathbf{B}_{0}", "field at the centre")
    slopes = [
        Quantity(
            f"B_slope_{q}",
            rf"\mathbf{{g}}_{{{q}}}",
            "T/m",
            f"slope of the field along {q}",
            vector=True,
            real=True,
        )
        for q in "xyz"
    ]

    def field_at(*point: Expr) -> Expr:
        return middle + sum(q * slope for q, slope in zip(point, slopes, strict=True))

    linear = d.assume(
        B, "=", field_at(x, y, z), why="The loop is so small that the field is linear across it."
    )
    closed = d.substitute(d.use(gauss_magnetic_law), linear, why="Its divergence is zero.")
    pushed = d.use(
        wire_force,
        {
            force: share,
            piece: Partial(CIRCLE[path], u),
            B_uniform: field_at(a * cos(u), a * sin(u), 0),
        },
    )
    total = d.assume(force, "=", Integral(share, (u, -pi, pi)), why="The forces on the pieces add.")
    total = d.integrate(d.substitute(total, pushed, why="Put in each."), why="Go round the loop.")
    return d.rewrite(
        total,
        Grad(Dot(m_vector, B)),
        moment_of_loop(d),
        linear,
        closed,
        why="Write it in a form that names no axes.",
    )


@result("The Hall voltage")
def hall_voltage(d: Derivation) -> Relation:
    """A magnetic field pushes the moving charges to one edge of a strip, until their own field holds
    them back. The sign of the voltage tells the sign of the charges.
    """
    sideways = d.use(
        lorentz_force, {force: 0, E: E_z * z_hat, velocity: drift * x_hat, B: -B_0 * y_hat}
    )
    (balance,) = d.components(sideways, why="Across the strip, the two forces cancel.")
    _, field = d.use(plate_field, {V_0: V_H})
    flow = d.use(drift_speed, {area: gap * height})
    balance = d.substitute(
        balance,
        field,
        flow,
        why="The strip has the width d, and the thickness h along the magnetic field.",
    )
    return d.solve(balance, V_H, why="The width cancels.")


thickness_arg = Argument("thickness", "h", "m", "thickness along the field", example=1e-4)
carriers_arg = Argument(
    "carrier_density", "n", "1/m^3", "mobile charges per unit volume", example=1e22
)
FUNCTIONS += [
    Function(
        "hall_voltage",
        hall_voltage,
        [args.current, field_arg, thickness_arg, carriers_arg, size_arg],
        {
            current: args.current,
            B_0: field_arg,
            height: thickness_arg,
            carriers: carriers_arg,
            charge: size_arg,
        },
    )
]
