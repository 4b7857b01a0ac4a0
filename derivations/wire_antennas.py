"""Wires and arrays.

Two sources whose equivalent moments have closed forms. This chapter goes beyond the notes.
"""

from sympy import Rational, Sum, cos, exp, pi, sin

from emsym.algebra import (
    SPHERICAL,
    Quantity,
    Rect,
    Relation,
    source_position,
    theta,
    x_source,
    y_source,
    z_hat,
    z_source,
)
from emsym.physics import eta, j, k, ohm
from emsym.proof import Derivation, result

from .extended_sources import (
    G,
    J,
    equivalent_moment,
    far_magnetic_field,
    fraunhofer_kernel,
    source_far_field,
)
from .field_regions import BOTH
from .hertzian_dipole import current, power_definition, radius, resistance_definition, width
from .plane_waves import poynting_vector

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


@result("The resistance of a half-wave dipole")
def half_wave_dipole_resistance(d: Derivation) -> Relation:
    """It does not depend on the frequency."""
    return d.substitute(
        d.use(resistance_definition), d.use(half_wave_dipole_power), why="Put in the power."
    )


@result("The impedance of the vacuum")
def vacuum_impedance(d: Derivation) -> Relation:
    """This is a measured value."""
    return d.assume(eta, "=", Rational("376.7303134") * ohm, why="The medium is the vacuum.")


@result("The resistance of a half-wave dipole in the vacuum")
def half_wave_dipole_ohms(d: Derivation) -> Relation:
    """This is why cables of 75 ohms are common."""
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
        total, d.solve(phase, lead, why="Turn this round."), why="The series is geometric."
    )
    form = exp(j * (count - 1) * step / 2) * sin(count * step / 2) / sin(step / 2)
    return d.integrate(total, why="Sum it.", tidy=form)
