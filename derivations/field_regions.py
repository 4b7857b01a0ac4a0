"""Near and far.

Each point of a source lies at its own distance from the observer. Expanding that distance shows how
far away one must be before the source looks like a point.
"""

from collections.abc import Callable

from sympy import Rational, cos, pi, sin, sqrt

from emsym.algebra import (
    SPACE,
    Dot,
    Grad,
    Norm,
    Quantity,
    Relation,
    phi,
    position,
    r,
    r_hat,
    source_position,
    theta,
    theta_hat,
    x,
    x_source,
    y,
    y_source,
    z,
    z_source,
)
from emsym.codegen import Argument, Function
from emsym.physics import k, metre, wavelength
from emsym.proof import Derivation, Relations, derive, result

from . import arguments as args
from .notes import diffraction, extended
from .plane_waves import BY_WAVELENGTH, wavelength_definition

BOTH = (*SPACE, x_source, y_source, z_source)
R = Quantity("R", "R", "m", "distance from a point of the source", positive=True, depends=BOTH)
R_kept = R.like("R_kept", r"\tilde{R}", "distance, as approximated")
size = Quantity("size", "D", "m", "greatest dimension of the source", positive=True)
psi = Quantity(
    "psi", r"\psi", "rad", "angle between the source point and the observer", bounds=(0, pi)
)
slip = Quantity("slip", r"\Delta\Phi", "rad", "error of phase", real=True, depends=BOTH)
worst = Quantity(
    "worst", r"\Delta\Phi_{\mathrm{max}}", "rad", "greatest error of phase", positive=True
)
r_F = Quantity("r_F", "r_{F}", "m", "Fraunhofer distance", positive=True)

offset = Norm(source_position)

EXPANSION = "Sviluppo della distanza"
FRAUNHOFER = "Limite di Fraunhofer"
EXAMPLES = "Esempi di calcolo limite di Fraunhofer"
# The scan has z for the handwritten r throughout this passage.
notes = extended.with_letters(
    {
        "z": r,
        "z'": offset,
        "r'": offset,
        r"\underline{z}'": source_position,
        r"\underline{\hat{z}}": r_hat,
    }
)
series = notes.with_letters({"x": (2 * Dot(position, source_position) - offset**2) / r**2})
examples = extended.with_letters({"D_{max}": size, r"\Delta l": size})

#: The numeric functions.
FUNCTIONS: list[Function | Callable[[], Function]] = []


@result("The distance from a point of the source")
def source_distance(d: Derivation) -> Relation:
    """Take the origin within the source. The distance from any point of it to the observer is the
    length of the difference of their positions.
    """
    return d.define(R, Norm(position - source_position), why="Take the length of the difference.")


@result(
    "The law of cosines",
    printed=[
        notes(
            EXPANSION,
            r"|z - z'| = \sqrt{z^2 + (z')^2 - 2z \cdot z'} = z \sqrt{1 + \left(\frac{z'}{z}\right)^2 - 2 \frac{z \cdot z'}{z^2}}",
        ),
        series(EXPANSION, r"\approx z \sqrt{1 - x^2}", of=R),
    ],
)
def law_of_cosines(d: Derivation) -> Relation:
    """The distance depends on the angle between the two positions. No approximation has been made
    yet.
    """
    square = d.square(d.use(source_distance, {position: r * r_hat}), why="Square the distance.")
    return d.solve(square, R, why="Take the positive root.")


offset_arg = Argument(
    "r_source",
    "r'",
    "m",
    "distance of the source point from the origin",
    args.NONNEGATIVE,
    example=0.4,
)
psi_arg = args.polar_angle.renamed(
    "psi", r"\psi", "angle between the source point and the observer"
)
POINTS = (
    [args.radial_distance, offset_arg, psi_arg],
    args.VACUUM | {source_position: offset_arg * (cos(psi_arg) * r_hat + sin(psi_arg) * theta_hat)},
)
BY_HALF_ANGLE = {R: sqrt((r - offset_arg) ** 2 + 4 * r * offset_arg * sin(psi_arg / 2) ** 2)}
TOUCHING = {offset_arg: [args.radial_distance, 2 * args.radial_distance * cos(psi_arg)]}
FUNCTIONS += [
    Function("source_distance", law_of_cosines, *POINTS, stable=BY_HALF_ANGLE, edges=TOUCHING),
    Function(
        "path_difference",
        law_of_cosines,
        *POINTS,
        returns=R - r,
        title="How much farther the observer is from a source point than from the origin",
        stable=BY_HALF_ANGLE | {R - r: offset_arg * (offset_arg - 2 * r * cos(psi_arg)) / (R + r)},
        edges=TOUCHING,
    ),
]


@result(
    "The distance to first order",
    printed=diffraction(
        "§8.14",
        r"r'' \simeq r - \hat{u}_r \cdot \vec{r}'",
        letters={"r''": R, r"\hat{u}_r": r_hat, r"\vec{r}'": source_position},
    ),
)
def distance_first_order(d: Derivation) -> Relation:
    """To first order in the size of the source, the lines of sight from all its points are
    parallel.
    """
    return d.expand(
        d.use(law_of_cosines),
        small=offset / r,
        order=1,
        why="The source is small beside the distance.",
    )


FUNCTIONS += [Function("distance_first_order", distance_first_order, *POINTS)]


@result(
    "The distance to second order",
    printed=[
        notes(
            EXPANSION,
            r"|z - z'| \approx z - \underline{z}' \cdot \underline{\hat{z}} + \frac{(z')^2}{2z}",
        ),
        notes(
            EXPANSION,
            r"e^{-jk_0|r-r'|} \approx e^{-jk_0r} e^{jk_0\hat{z}\cdot\hat{z}'} e^{-jk_0\frac{(r')^2}{2r}}",
            letters={r"\hat{z}'": source_position / offset},
            shorthand=[("|r-r'|", "R")],
        ),
    ],
)
def distance_second_order(d: Derivation) -> Relation:
    """Only the part of the offset that lies across the line of sight enters the second term."""
    along = Dot(r_hat, source_position)
    form = r - along + (offset**2 - along**2) / (2 * r)
    return d.expand(
        d.use(law_of_cosines), small=offset / r, order=2, why="Keep one more term.", tidy=form
    )


FUNCTIONS += [Function("distance_second_order", distance_second_order, *POINTS)]


def greatest_slip(d: Derivation, kept: Relation) -> Relation:
    error = d.define(slip, k * (R - R_kept), why="Compare the phases.")
    error = d.substitute(
        error, d.use(law_of_cosines), kept, why="Put in the distance and its approximation."
    )
    angle = d.assume(
        Dot(r_hat, source_position),
        "=",
        offset * cos(psi),
        why="Take a point of the source in any direction.",
    )
    edge = d.assume(offset, "=", size / 2, why="Let it lie at the edge of the source.")
    leading = d.expand(
        d.substitute(error, angle, edge, why="Put it in."),
        small=size / r,
        why="Keep the leading term.",
    )
    return d.maximise(leading, psi, worst, why="Take the worst direction.")


@result(
    "The quadratic error of phase",
    printed=notes(FRAUNHOFER, r"\frac{(\frac{k_0 D}{2})^2}{2r}", of=worst),
)
def quadratic_phase_error(d: Derivation) -> Relation:
    """The first order leaves out a phase that is quadratic in the size of the source. It is
    greatest for a point at the edge, seen broadside.
    """
    return greatest_slip(d, d.use(distance_first_order, {R: R_kept}))


size_arg = Argument("size", "D", "m", "greatest dimension of the source", example=0.8)
SOURCE = args.VACUUM | {size: size_arg}
FUNCTIONS += [
    Function(
        "quadratic_phase_error",
        [quadratic_phase_error, *BY_WAVELENGTH],
        [args.radial_distance, size_arg, args.wavelength],
        SOURCE,
        unit="rad",
    )
]


@result("The cubic error of phase")
def cubic_phase_error(d: Derivation) -> Relation:
    """The second order leaves out a phase that is cubic in the size of the source. Take the worst
    point and direction again.
    """
    return greatest_slip(d, d.use(distance_second_order, {R: R_kept}))


FUNCTIONS += [
    Function(
        "cubic_phase_error",
        [cubic_phase_error, *BY_WAVELENGTH],
        [args.radial_distance, size_arg, args.wavelength],
        SOURCE,
        unit="rad",
    )
]


@result("The tolerance on phase")
def phase_tolerance(d: Derivation) -> Relation:
    """Experience shows that this much error changes the field by a fraction of a decibel."""
    return d.assume(worst, "<", pi / 8, why="Allow a sixteenth of a turn.")


def least_distance(d: Derivation, error: Relation) -> Relation:
    condition = d.substitute(
        d.use(phase_tolerance),
        error,
        d.use(wavelength_definition),
        why="Hold the error within the tolerance.",
    )
    return d.solve_inequality(condition, r, why="Solve for the distance.")


@result(
    "The Fraunhofer region",
    printed=[
        notes(
            FRAUNHOFER,
            r"\frac{k_0 D^2}{8r} < \frac{\pi}{8} \Rightarrow \frac{2\pi}{\lambda} \frac{D^2}{8r} < \frac{\pi}{8}",
        ),
        notes(FRAUNHOFER, r"r > \frac{2D^2}{\lambda}"),
        diffraction("(8.13.10)", r"r \geq \frac{2D^2}{\lambda}"),
    ],
)
def fraunhofer_region(d: Derivation) -> Relation:
    """Beyond this distance the first order is enough, if the distance is also large beside the
    wavelength and the source.
    """
    return least_distance(d, d.use(quadratic_phase_error))


@result(
    "The Fresnel region", printed=notes("Regione di Fresnel", r"z > 0.5 \sqrt{\frac{D^3}{\lambda}}")
)
def fresnel_region(d: Derivation) -> Relation:
    """Beyond this distance the cubic error is within the tolerance, so the second order is enough."""
    bound = least_distance(d, d.use(cubic_phase_error))
    d.calculate(bound, digits=2, why="Round the factor.")
    return bound


FUNCTIONS += [
    lambda: Function(
        "fresnel_distance",
        fresnel_region,
        [size_arg, args.wavelength],
        SOURCE,
        returns=derive(fresnel_region).relation.rhs,
        title="Where the Fresnel region begins",
    )
]


@result("The Fraunhofer distance", printed=examples(EXAMPLES, r"r_F = \frac{2 D_{max}^2}{\lambda}"))
def fraunhofer_distance(d: Derivation) -> Relation:
    """The far field is taken to begin where the quadratic error just meets the tolerance."""
    return d.edge(d.use(fraunhofer_region), r_F, why="Name the least distance.")


FUNCTIONS += [
    Function("fraunhofer_distance", fraunhofer_distance, [size_arg, args.wavelength], SOURCE)
]


@result(
    "A dipole a tenth of a wavelength long",
    printed=examples(
        EXAMPLES, r"r_F = 2 \frac{\Delta l^2}{\lambda} = 2 \frac{\lambda}{100} = \frac{\lambda}{50}"
    ),
)
def short_dipole_distance(d: Derivation) -> Relation:
    """For so small an antenna, the formula gives a distance that lies within the reactive near
    field. The far field then begins only some wavelengths away.
    """
    return d.substitute(
        d.use(fraunhofer_distance),
        d.assume(
            size, "=", wavelength / 10, why="The size of the source is the length of the wire."
        ),
        why="Put it in.",
    )


@result(
    "A half-wave dipole",
    printed=examples(
        EXAMPLES,
        r"r_F = 2 \frac{(\frac{\lambda}{2})^2}{\lambda} = \frac{2 \lambda^2}{4 \lambda} = \frac{\lambda}{2}",
    ),
)
def half_wave_dipole_distance(d: Derivation) -> Relation:
    """The formula gives just the length of the wire. Here too, being some wavelengths away is the
    stricter condition.
    """
    return d.substitute(
        d.use(fraunhofer_distance),
        d.assume(
            size, "=", wavelength / 2, why="The size of the source is the length of the wire."
        ),
        why="Put it in.",
    )


def worked_distance(d: Derivation, size_in_cm: str, wavelength_in_cm: str) -> Relation:
    source = d.assume(
        size, "=", Rational(size_in_cm) * metre / 100, why="Take the greatest size of the source."
    )
    wave = d.assume(
        wavelength,
        "=",
        Rational(wavelength_in_cm) * metre / 100,
        why="Take the wavelength at this frequency.",
    )
    return d.calculate(
        d.use(fraunhofer_distance), source, wave, digits=3, why="Put in the numbers."
    )


# The notes work in metres, and write the unit only with the answer.
def in_metres(*numbers: str) -> list[tuple[str, str]]:
    return [(n, rf"({n.strip('()').replace(',', '.')} \text{{ m}})") for n in numbers]


@result(
    "A telephone at 1800 MHz",
    printed=examples(
        EXAMPLES,
        r"\Rightarrow r_F = \frac{2 \cdot (0.1)^2}{0.17} = 12 \text{ cm}",
        shorthand=in_metres("0.17", "(0.1)"),
    ),
)
def phone_distance(d: Derivation) -> Relation:
    """The whole handset radiates, so its length is the size that counts."""
    return worked_distance(d, "10", "17")


@result(
    "A telephone and a head",
    printed=examples(
        EXAMPLES,
        r"r_F = \frac{2 \cdot (0,3)^2}{0,17} = 1 \text{ m}",
        shorthand=in_metres("0,17", "(0,3)"),
    ),
)
def phone_and_head_distance(d: Derivation) -> Relation:
    """Currents flow in the head too, so it becomes part of the antenna, and the far field moves
    outwards.
    """
    return worked_distance(d, "30", "17")


@result(
    "A dish at 10 GHz",
    printed=examples(
        EXAMPLES,
        r"r_F = \frac{2 \cdot (0,8)^2}{3 \cdot 10^{-2}} = 43 \text{ m}",
        shorthand=in_metres(r"3 \cdot 10^{-2}", "(0,8)"),
    ),
)
def dish_distance(d: Derivation) -> Relation:
    """Even a small dish has its far field tens of metres away, so its pattern cannot be measured
    directly in a room.
    """
    return worked_distance(d, "80", "3")


@result(
    "A speed radar at 24 GHz",
    printed=examples(
        EXAMPLES,
        r"r_F = \frac{2 \cdot (0,25)^2}{1,25 \cdot 10^{-2}} = 10 \text{ m}",
        shorthand=in_metres(r"1,25 \cdot 10^{-2}", "(0,25)"),
    ),
)
def radar_distance(d: Derivation) -> Relation:
    """The wavelength is so short that a passing car may be within the Fresnel region of the
    antenna.
    """
    return worked_distance(d, "25", "1.25")


@result("Spherical coordinates")
def spherical_coordinates(d: Derivation) -> Relations:
    """The polar angle is measured from the z axis."""
    return (
        d.define(x, r * sin(theta) * cos(phi), why="Project the position on the x axis."),
        d.define(y, r * sin(theta) * sin(phi), why="Project it on the y axis."),
        d.define(z, r * cos(theta), why="Project it on the z axis."),
    )


@result(
    "The Cartesian axes in the spherical basis",
    printed=diffraction(
        "(8.10.7)",
        r"\begin{aligned} \hat{x} &= \hat{e}_r \sin \theta \cos \phi + \hat{e}_\theta \cos \theta \cos \phi - \hat{e}_\phi \sin \phi \\ \hat{y} &= \hat{e}_r \sin \theta \sin \phi + \hat{e}_\theta \cos \theta \sin \phi + \hat{e}_\phi \cos \phi \\ \hat{z} &= \hat{e}_r \cos \theta - \hat{e}_\theta \sin \theta \end{aligned}",
    ),
)
def spherical_basis(d: Derivation) -> Relations:
    """The gradient of a Cartesian coordinate is its unit vector."""
    return tuple(
        d.apply(Grad, axis, why="Take the gradient.") for axis in d.use(spherical_coordinates)
    )


@result(
    "The angle from the axis",
    printed=diffraction(
        "(8.18.4)",
        r"s = \sin \theta = \sqrt{1 - \cos^2 \theta} = \sqrt{1 - \frac{z^2}{r^2}} = \frac{\sqrt{x^2 + y^2}}{r}",
        letters={"s": sin(theta)},
    ),
)
def axial_angle(d: Derivation) -> Relation:
    """The sine of the polar angle follows from the Cartesian coordinates. Near the axis, this form
    is more accurate than the cosine.
    """
    across, upward, _ = d.use(spherical_coordinates)
    return d.compute(
        sqrt(x**2 + y**2) / r,
        across,
        upward,
        why="Divide the distance from the axis by that from the origin.",
    )


sine = Quantity("sine", r"\sin\theta", "1", positive=True)
FUNCTIONS += [
    Function(
        "axial_sine",
        [(axial_angle, {sin(theta): sine})],
        [args.x, args.y, args.z],
        {x: args.x, y: args.y, r: sqrt(args.x**2 + args.y**2 + args.z**2)},
        solve_for=[sine],
        returns=sine,
        title="The sine of the angle from the z axis",
        requires=[Relation(args.x**2 + args.y**2 + args.z**2, ">", 0)],
    )
]
