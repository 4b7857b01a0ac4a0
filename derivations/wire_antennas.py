"""Wires and arrays.

The half-wave dipole and the uniform array have equivalent moments in closed form. This chapter goes
beyond the notes.
"""

from sympy import Rational, Sum, cos, exp, pi, sin

from emsym.algebra import (
    SPHERICAL,
    Dot,
    Quantity,
    Rect,
    Relation,
    source_position,
    theta,
    theta_hat,
    x_source,
    y_source,
    z_hat,
    z_source,
)
from emsym.codegen import Argument, Function
from emsym.physics import E, eta, j, k, ohm
from emsym.proof import Derivation, result

from . import arguments as args
from .extended_sources import (
    G,
    J,
    equivalent_moment,
    far_magnetic_field,
    fraunhofer_kernel,
    source_far_field,
)
from .field_regions import BOTH
from .hertzian_dipole import (
    current,
    current_arg,
    power_definition,
    radius,
    resistance_definition,
    width,
)
from .plane_waves import BY_WAVELENGTH, poynting_vector

index = Quantity("index", "n", "1", "number of an element", integer=True, nonnegative=True)
count = Quantity("count", "N", "1", "number of elements", integer=True, positive=True)
spacing = Quantity("spacing", "d", "m", "spacing of the elements", positive=True)
lead = Quantity("lead", r"\delta", "rad", "lead of each element over the one before", real=True)
step = Quantity(
    "step", r"\psi", "rad", "step of phase from one element to the next, as seen", real=True
)
factor = Quantity("factor", "F", "1", "array factor")
G_n = G.like("G_n", "G_{n}", "potential of one element", depends=(*BOTH, index))
G_0 = G.like("G_0", "G_{0}", "potential of the first element")

#: The numeric functions.
FUNCTIONS: list[Function] = []


@result("The current on a half-wave dipole")
def half_wave_current(d: Derivation) -> Relation:
    """On a thin wire the current is nearly a standing wave that vanishes at the ends."""
    bar = Rect(x_source / width) * Rect(y_source / width) * Rect(k * z_source / pi) / width**2
    return d.assume(
        J,
        "=",
        current * cos(k * z_source) * bar * z_hat,
        why="Take half a period of a cosine, in a thin bar.",
    )


@result("The moment of a half-wave dipole")
def half_wave_moment(d: Derivation) -> Relation:
    """The parts of the wire add in phase only broadside."""
    moment = d.substitute(
        d.use(equivalent_moment), d.use(half_wave_current), why="Put in the current."
    )
    moment = d.integrate(moment, why="Integrate over the bar.")
    form = 2 * current * cos(pi / 2 * cos(theta)) / (k * sin(theta) ** 2) * z_hat
    return d.limit(moment, width, 0, why="Let the wire become thin.", tidy=form)


@result("The far field of a half-wave dipole")
def half_wave_dipole_field(d: Derivation) -> Relation:
    """The pattern is a little narrower than that of a short dipole."""
    moment = d.in_frame(d.use(half_wave_moment), SPHERICAL, why="Go to spherical components.")
    return d.substitute(d.use(source_far_field), moment, why="Keep the transverse part.")


FUNCTIONS += [
    Function(
        "half_wave_dipole_field",
        [half_wave_dipole_field, *BY_WAVELENGTH],
        [args.radial_distance, args.polar_angle, current_arg, args.wavelength],
        args.VACUUM | {current: current_arg},
        returns=Dot(E, theta_hat),
    )
]


@result("The power of a half-wave dipole")
def half_wave_dipole_power(d: Derivation) -> Relation:
    """The integral of the pattern is a cosine integral."""
    flow = d.substitute(
        d.use(poynting_vector),
        d.use(far_magnetic_field),
        d.use(half_wave_dipole_field),
        why="Put in the far field.",
    )
    return d.on_sphere(d.use(power_definition), radius, flow, why="Integrate over a large sphere.")


FUNCTIONS += [
    Function(
        "half_wave_dipole_power",
        [half_wave_dipole_power, *BY_WAVELENGTH],
        [current_arg],
        args.VACUUM | {current: current_arg},
    )
]


@result("The resistance of a half-wave dipole")
def half_wave_dipole_resistance(d: Derivation) -> Relation:
    """It does not depend on the frequency."""
    return d.substitute(
        d.use(resistance_definition), d.use(half_wave_dipole_power), why="Put in the power."
    )


FUNCTIONS += [
    Function(
        "half_wave_dipole_resistance",
        [half_wave_dipole_resistance, *BY_WAVELENGTH],
        [args.eps_r, args.mu_r],
        args.MEDIUM,
    )
]


@result("The impedance of the vacuum")
def vacuum_impedance(d: Derivation) -> Relation:
    """The impedance of the vacuum is a measured constant, close to 120π ohms."""
    return d.assume(eta, "=", Rational("376.7303134") * ohm, why="The medium is the vacuum.")


@result("The resistance of a half-wave dipole in the vacuum")
def half_wave_dipole_ohms(d: Derivation) -> Relation:
    """A half-wave dipole is a good match to a cable of 75 ohms, which is one reason why such
    cables are common.
    """
    return d.calculate(
        d.use(half_wave_dipole_resistance),
        d.use(vacuum_impedance),
        digits=4,
        why="Put in the impedance.",
    )


@result("The uniform array")
def array_factor(d: Derivation) -> Relation:
    """Equal elements stand in a row along z. The field is that of one element times this factor."""
    element = d.use(fraunhofer_kernel, {G: G_n, source_position: index * spacing * z_hat})
    first = d.use(fraunhofer_kernel, {G: G_0, source_position: 0})
    total = d.define(
        factor,
        Sum(G_n / G_0 * exp(j * index * lead), (index, 0, count - 1)),
        why="Add the elements, each with its phase.",
    )
    total = d.substitute(total, element, first, why="Put in their positions.")
    phase = d.define(step, k * spacing * cos(theta) + lead, why="Name the step of phase.")
    total = d.substitute(
        total, d.solve(phase, lead, why="Solve for the lead."), why="The series is geometric."
    )
    form = exp(j * (count - 1) * step / 2) * sin(count * step / 2) / sin(step / 2)
    return d.integrate(total, why="Sum it.", tidy=form)


count_arg = Argument(
    "count", "N", "", "number of elements", "[1, inf)", example=8, span=(1, 1000), whole=True
)
step_arg = Argument(
    "phase_step",
    r"\psi",
    "rad",
    "step of phase between elements, as seen",
    args.ANY,
    example=0.3,
    span=(1e-12, 100),
)
FUNCTIONS += [
    Function(
        "array_factor",
        array_factor,
        [count_arg, step_arg],
        {count: count_arg, step: step_arg},
        edges={step_arg: [2 * pi, -4 * pi, 2 * pi / count_arg]},
    )
]
