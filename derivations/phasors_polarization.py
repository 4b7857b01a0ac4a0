"""Phasors and polarisation.

A field that oscillates at one frequency is described by one complex vector. The tip of the real
field runs round an ellipse.
"""

from collections.abc import Callable

from sympy import Abs, asin, atan, atan2, cos, fraction, im, pi, re, sin, sqrt, tan

from emsym.algebra import Cross, Dot, Norm, Partial, Quantity, Relation, t, x_hat, y_hat
from emsym.codegen import Argument, Function
from emsym.physics import in_time, j
from emsym.proof import Derivation, Relations, derive, result

from . import arguments as args
from .notes import fields

phasor = Quantity("phasor", r"\mathbf{E}", "V/m", "phasor of the electric field", vector=True)
E_real, E_imag = (
    phasor.like(f"E_{n}", rf"\mathbf{{E}}_{{{n[0]}}}", f"{n} part of the phasor", real=True)
    for n in ("real", "imaginary")
)
signal = phasor.like("signal", r"\mathbf{E}(t)", "electric field in time", real=True, depends=(t,))
E_x, E_y = (
    Quantity(f"E_{n}", f"E_{{{n}}}", "V/m", f"amplitude along {n}", positive=True) for n in "xy"
)
E_max, E_min = (
    E_x.like(f"E_{n}", rf"E_{{\mathrm{{{n}}}}}", "semi-axis of the ellipse") for n in ("max", "min")
)
delta = Quantity(
    "delta", r"\delta", "rad", "lead of the y component over the x component", real=True
)
psi = Quantity("psi", r"\psi", "rad", "angle from the x axis", bounds=(-pi / 2, pi / 2))
chi = Quantity("chi", r"\chi", "rad", "angle of ellipticity", bounds=(0, pi / 4))
reach = Quantity(
    "reach", "p", "V^2/m^2", "square of the reach of the ellipse in one direction", positive=True
)

notes = fields.with_letters(
    {
        r"\hat{\mathbf{E}}": phasor,
        r"\mathbf{E}(t)": signal,
        r"\mathbf{E}": signal,
        r"\mathbf{E}_j": E_imag,
    }
)

#: The numeric functions. The ellipse lies in the xy plane.
FUNCTIONS: list[Function | Callable[[], Function]] = []


@result("The phasor of a field")
def phasor_definition(d: Derivation) -> Relations:
    """The phasor holds the amplitude and the phase of each component."""
    return (
        d.define(signal, in_time(phasor), why="The field is the real part of a turning phasor."),
        d.assume(phasor, "=", E_real + j * E_imag, why="Name the two real vectors in it."),
    )


@result(
    "From the phasor to time",
    printed=notes(
        "§3, Notazioni complesse",
        r"\mathbf{E}(t) = \text{Re}[\hat{\mathbf{E}} e^{j\omega t}] = \mathbf{E}_r \cos \omega t - \mathbf{E}_j \sin \omega t",
    ),
)
def phasor_to_time(d: Derivation) -> Relation:
    """The field stays in the plane of the two vectors, and passes through each in turn."""
    return d.substitute(
        *d.use(phasor_definition), why="Put in the two parts, and use Euler's formula."
    )


field_arg = args.phasor("phasor", "E", "V/m", "peak phasor")
time_arg = args.signed("t", "t", "s", "time", 1e-10)
FUNCTIONS += [
    Function(
        "phasor_to_time",
        phasor_to_time,
        [field_arg, args.frequency, time_arg],
        args.MEDIUM | {E_real: re(field_arg) * x_hat, E_imag: im(field_arg) * x_hat, t: time_arg},
        returns=Dot(signal, x_hat),
    )
]


@result("Circular polarisation")
def circular_polarisation(d: Derivation) -> Relation:
    """The field turns without changing its length."""
    field = d.use(phasor_to_time)
    normal = d.assume(Dot(E_real, E_imag), "=", 0, why="Let the two vectors be at right angles.")
    equal = d.assume(Norm(E_imag), "=", Norm(E_real), why="Let them be equally long.")
    return d.compute(Dot(signal, signal), field, normal, equal, why="Take the square of the field.")


@result("The turning of the field")
def polarisation_turning(d: Derivation) -> Relation:
    """The field sweeps area at a steady rate. It stays on one line just when the two vectors are parallel."""
    return d.compute(
        Cross(signal, Partial(signal, t)),
        d.use(phasor_to_time),
        why="Multiply the field by its rate of change.",
    )


@result("The reach of the ellipse")
def ellipse_reach(d: Derivation) -> Relation:
    """The component along any direction oscillates, and its amplitude is how far the ellipse
    reaches that way.
    """
    _, parts = d.use(
        phasor_definition,
        {E_real: E_x * x_hat + E_y * cos(delta) * y_hat, E_imag: E_y * sin(delta) * y_hat},
    )
    along = Dot(cos(psi) * x_hat + sin(psi) * y_hat, phasor)
    square = d.assume(
        reach,
        "=",
        along * along.conjugate(),
        why="Take the squared amplitude along a direction in the plane.",
    )
    form = (
        (E_x * cos(psi)) ** 2
        + (E_y * sin(psi)) ** 2
        + 2 * E_x * E_y * cos(delta) * sin(psi) * cos(psi)
    )
    return d.substitute(square, parts, why="Put in the components.", tidy=form)


@result("The tilt of the ellipse")
def polarisation_tilt(d: Derivation) -> Relation:
    """The axes lie where the reach is stationary. A circle has no tilt."""
    slope = d.stationary(d.use(ellipse_reach), psi, why="At an axis the reach is stationary.")
    form = (E_y**2 - E_x**2) * sin(2 * psi) + 2 * E_x * E_y * cos(delta) * cos(2 * psi)
    slope = d.rewrite(slope, form, why="Go to the double angle.")
    sine = d.solve(slope, sin(2 * psi), why="Solve for its sine.")
    return d.multiply(
        sine, 1 / cos(2 * psi), why="Divide by its cosine.", tidy=(tan(2 * psi), None)
    )


e_x_arg, e_y_arg = (
    Argument(
        f"e_{axis}",
        f"E_{{{axis}}}",
        "V/m",
        f"amplitude along {axis}",
        args.NONNEGATIVE,
        example=size,
    )
    for axis, size in (("x", 2), ("y", 1))
)
lead_arg = Argument(
    "delta",
    r"\delta",
    "rad",
    "lead of the y component over the x component",
    "[-pi, pi]",
    example=1,
    span=(1e-12, 4),
)
COMPONENTS = {E_x: e_x_arg, E_y: e_y_arg, delta: lead_arg}
CIRCULAR = {e_y_arg: [e_x_arg], lead_arg: [pi / 2, -pi / 2]}
FUNCTIONS += [
    lambda: Function(
        "polarisation_tilt",
        polarisation_tilt,
        [e_x_arg, e_y_arg, lead_arg],
        COMPONENTS,
        # The signs of the two parts of the tangent pick the major axis.
        returns=atan2(*fraction(derive(polarisation_tilt).relation.rhs)) / 2,
        unit="rad",
        edges=CIRCULAR,
    )
]


@result("The equation of the semi-axes")
def ellipse_axes_equation(d: Derivation) -> Relation:
    """Removing the angle leaves one quadratic equation, whose roots are the squares of the two
    semi-axes.
    """
    value = d.use(ellipse_reach)
    slope = d.stationary(value, psi, why="At an axis the reach is stationary.")
    first = d.apply(
        lambda p, q: p * cos(psi) - q * sin(psi) / 2,
        value,
        slope,
        why="Combine the two so that the sine and the cosine enter linearly.",
    )
    second = d.apply(
        lambda p, q: p * sin(psi) + q * cos(psi) / 2,
        value,
        slope,
        why="Combine them the other way, for a second such equation.",
    )
    second = d.substitute(
        second,
        d.solve(first, sin(psi), why="Solve the first for the sine."),
        why="Put it into the second.",
    )
    return d.deduce(
        (reach - E_x**2) * (reach - E_y**2),
        (E_x * E_y * cos(delta)) ** 2,
        second,
        why="The angle cancels.",
    )


@result("The semi-axes of the ellipse")
def polarisation_axes(d: Derivation) -> Relations:
    """They are equal for equal amplitudes in quadrature. The minor one vanishes when the components are in phase."""
    mean = (E_x**2 + E_y**2) / 2
    spread = sqrt((E_x**2 - E_y**2) ** 2 + 4 * (E_x * E_y * cos(delta)) ** 2) / 2
    d.assume(
        E_max**2, ">", mean, why="The greater root lies above the mean of the squared amplitudes."
    )
    d.assume(E_min**2, "<", mean, why="The smaller root lies below it.")
    return (
        d.solve(
            d.use(ellipse_axes_equation, {reach: E_max**2}),
            E_max**2,
            why="Solve for the major axis.",
            tidy=mean + spread,
        ),
        d.solve(
            d.use(ellipse_axes_equation, {reach: E_min**2}),
            E_min**2,
            why="Solve for the minor axis.",
            tidy=mean - spread,
        ),
    )


major, minor = (
    Quantity(name, rf"E_{{\mathrm{{{name}}}}}^{{2}}", "V^2/m^2", positive=True)
    for name in ("max", "min")
)
AXES = polarisation_axes, {E_max: sqrt(major), E_min: sqrt(minor)}
SOME_FIELD = [Relation(e_x_arg + e_y_arg, ">", 0)]
# The product of the axes, from which the minor one follows without cancelling.
area = E_x * E_y * sin(delta)
FUNCTIONS += [
    Function(
        "polarisation_axes",
        [AXES],
        [e_x_arg, e_y_arg, lead_arg],
        COMPONENTS,
        returns={"major": sqrt(major), "minor": sqrt(minor)},
        stable={minor: area**2 / major},
        requires=SOME_FIELD,
        edges=CIRCULAR,
    )
]


@result("The ellipticity")
def polarisation_ellipticity(d: Derivation) -> Relation:
    """The ellipticity is the angle whose tangent is the ratio of the minor axis to the major. Only
    its size is found here, since which sense of turning counts as positive is a convention.
    """
    angle = d.define(chi, atan(E_min / E_max), why="Its tangent is the ratio of the axes.")
    double = d.compute(
        sin(2 * chi) ** 2,
        angle,
        why="The double angle is symmetric in them.",
        tidy=4 * E_max**2 * E_min**2 / (E_max**2 + E_min**2) ** 2,
    )
    double = d.substitute(double, *d.use(polarisation_axes), why="Put in the axes.")
    d.assume(
        sin(delta), ">", 0, why="The y component leads; otherwise the ellipse is the mirror image."
    )
    return d.solve(double, sin(2 * chi), why="Take the root.")


FUNCTIONS += [
    Function(
        "polarisation_ellipticity",
        [polarisation_ellipticity, AXES],
        [e_x_arg, e_y_arg, lead_arg],
        COMPONENTS | {delta: Abs(lead_arg)},
        returns=asin(sin(2 * chi)) / 2,
        unit="rad",
        stable={asin(sin(2 * chi)): 2 * atan(area / major)},
        requires=SOME_FIELD,
        edges=CIRCULAR,
    )
]
