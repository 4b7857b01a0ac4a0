"""The rectangular waveguide.

A lossless medium fills a perfectly conducting pipe along z, with one corner on the axis. Only
certain patterns fit between the walls, and each travels only above its own frequency.
"""

from collections.abc import Mapping
from typing import Any

from sympy import Abs, Expr, Integral, conjugate, pi, re, sqrt

from emsym.algebra import (
    DecayingRoot,
    Dot,
    Partial,
    Quantity,
    Relation,
    ValueAt,
    x,
    x_hat,
    y,
    y_hat,
    z,
    z_hat,
)
from emsym.codegen import Argument, Function, Requirement
from emsym.physics import (
    E,
    H,
    c_0,
    epsilon,
    epsilon_0,
    eta,
    eta_c,
    hertz,
    j,
    k,
    metre,
    mu,
    mu_0,
    omega,
)
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .constitutive_relations import vacuum_speed
from .guided_waves import (
    E_z,
    H_z,
    alpha,
    at_a_wall,
    beta,
    cutoff,
    cutoff_wavelength,
    cutoff_wavenumber,
    guide_axial_equations,
    guide_cutoff,
    guide_fields,
    guide_phase_constant,
    guide_transverse_fields,
    k_cut,
    k_z,
)
from .lossy_media import R_s
from .notes import diffraction
from .plane_waves import LOSSLESS, medium_constants, poynting_vector
from .quantities import E_0, S, a, b
from .transmission_lines.conductor_loss import WALL, H_t, wall_arg, wall_loss, wall_loss_density

m, n = (
    Quantity(
        f"mode_{name}", name, "1", "half-waves across the guide", integer=True, nonnegative=True
    )
    for name in "mn"
)
voltage = Quantity("voltage", "U", "V", "amplitude of a TE mode")
loop = Quantity("loop", "I", "A", "amplitude of a TM mode")
H_0 = Quantity("guide_H0", "H_{0}", "A/m", "peak axial magnetic field")
X, Y = (
    Quantity(f"guide_{name}", name, "1", f"shape of the mode along {axis}", depends=(axis,))
    for name, axis in (("X", x), ("Y", y))
)
A_x, A_y = (Quantity(f"guide_A{axis}", f"A_{{{axis}}}", "1", "scale of a factor") for axis in "xy")
k_x, k_y = (
    Quantity(f"guide_k{axis}", f"k_{{{axis}}}", "1/m", f"wavenumber along {axis}", nonnegative=True)
    for axis in "xy"
)

GUIDE = "§8.4"

#: The numeric functions. The guide is along z, with walls at x = 0 and a, and at y = 0 and b.
FUNCTIONS: list[Function] = []


def on_the_walls(
    d: Derivation, axial: Mapping[Expr, Any], along_x: Expr, along_y: Expr
) -> Relations:
    conditions = []
    for normal, unknown, axis, far in ((x_hat, along_x, x, a), (y_hat, along_y, y, b)):
        wall = at_a_wall(d, normal, axial, unknown)
        conditions += [
            d.at_surface(wall, axis, place, why="Apply that on the two opposite walls.")
            for place in (0, far)
        ]
    return tuple(conditions)


def separated(
    d: Derivation, equation: Relation, size: Quantity, absent: Quantity, *held: Expr
) -> Relations:
    """The axial field and the cutoff wavenumber, given what the walls hold at zero."""
    field = equation.lhs.args[0]
    product = d.assume(field, "=", size * X * Y, why="Look for a product of two shapes.")
    equation = d.substitute(equation, product, why="Put it in.")
    along_x, rest = d.separate(
        equation,
        X,
        -(k_x**2),
        why="One term depends on x alone and the rest do not, so it must be a constant.",
    )
    shares = d.assume(
        k_cut**2,
        "=",
        k_x**2 + k_y**2,
        why="Name the part of the cutoff wavenumber that is left for y.",
    )
    along_y = d.substitute(rest, shares, why="This is the equation of the other shape.")
    walls = on_the_walls(d, {absent: 0, field: product.rhs}, *held)
    rate_x, shape_x = d.modes(
        along_x,
        X,
        *walls[:2],
        eigenvalue=k_x,
        index=m,
        constants=[A_x],
        why="Only whole half-waves fit the width.",
    )
    rate_y, shape_y = d.modes(
        along_y,
        Y,
        *walls[2:],
        eigenvalue=k_y,
        index=n,
        constants=[A_y],
        why="Only whole half-waves fit the height.",
    )
    scale = d.assume(
        A_y, "=", 1 / A_x, why="One amplitude is enough, so let the two constants multiply to one."
    )
    return (
        d.substitute(product, shape_x, shape_y, scale, why="Multiply the shapes."),
        d.substitute(shares, rate_x, rate_y, why="Add the squares."),
    )


@result("The axial field of a TE mode")
def rectangular_te_pattern(d: Derivation) -> Relations:
    """The axial magnetic field must have a crest on every wall. Each pair of indices gives a mode,
    unless both are zero.
    """
    _, equation = d.use(guide_axial_equations)
    return separated(d, equation, H_0, E_z, Partial(X, x), Partial(Y, y))


@result("The axial field of a TM mode")
def rectangular_tm_pattern(d: Derivation) -> Relations:
    """It vanishes on every wall, so neither index may be zero."""
    equation, _ = d.use(guide_axial_equations)
    return separated(d, equation, E_0, H_z, X, Y)


@result("The TE modes")
def waveguide_te_mode(d: Derivation) -> Relations:
    """The electric field is transverse. At least one of the two indices must be other than zero."""
    axial, size = d.use(rectangular_te_pattern)
    scale = d.assume(
        H_0, "=", j * k_cut**2 * voltage / (omega * mu), why="Measure the amplitude in volts."
    )
    electric, magnetic = d.use(guide_fields, {E_z: 0})
    return (
        d.substitute(electric, axial, scale, why="Put in the axial field."),
        d.substitute(magnetic, axial, scale, size, why="Do the same for the magnetic field."),
    )


@result("The TM modes")
def waveguide_tm_mode(d: Derivation) -> Relations:
    """The magnetic field is transverse. Neither index may be zero."""
    axial, size = d.use(rectangular_tm_pattern)
    scale = d.assume(
        E_0, "=", -j * k_cut**2 * loop / (omega * epsilon), why="Measure the amplitude in amperes."
    )
    electric, magnetic = d.use(guide_fields, {H_z: 0})
    return (
        d.substitute(electric, axial, scale, size, why="Put in the axial field."),
        d.substitute(magnetic, axial, scale, why="Do the same for the magnetic field."),
    )


@result("The wavenumber of a mode")
def waveguide_wavenumber(d: Derivation) -> Relation:
    """TE and TM modes with the same indices share it. Below the cutoff it is imaginary."""
    _, size = d.use(rectangular_te_pattern)
    left = d.substitute(
        d.use(cutoff_wavenumber), size, why="The walls fix the part across the guide."
    )
    form = omega**2 * mu * epsilon - (m * pi / a) ** 2 - (n * pi / b) ** 2
    square = d.solve(left, k_z**2, why="The rest is along it.", tidy=form)
    return d.decaying_root(square, why="Take the root that does not grow.", tidy=DecayingRoot(form))


m_arg = Argument(
    "m",
    "m",
    "",
    "number of half-waves along x",
    args.NONNEGATIVE,
    example=1,
    span=(1, 50),
    whole=True,
)
n_arg = m_arg.renamed("n", "n", "number of half-waves along y", example=0)
x_arg, y_arg = (
    Argument(
        axis,
        axis,
        "m",
        f"distance from the wall {axis} = 0",
        args.NONNEGATIVE,
        example=0.004,
        span=(1e-8, 1e2),
    )
    for axis in "xy"
)
z_arg = args.depth_behind.renamed("z", "z", "distance along the guide")
voltage_arg = args.phasor("amplitude", "V", "V", "amplitude of the mode", default=1)
loop_arg = args.phasor("amplitude", "I", "A", "amplitude of the mode", default=1)
MODE = [m_arg, n_arg, args.a, args.b, args.eps_r, args.mu_r]
WHERE = args.MEDIUM | {
    m: m_arg,
    n: n_arg,
    a: args.a,
    b: args.b,
    x: x_arg,
    y: y_arg,
    z: z_arg,
    voltage: voltage_arg,
    loop: loop_arg,
}
WR90 = {args.a: 0.02286, args.b: 0.01016, args.frequency: 2e10}
SOME_MODE = [Relation(m_arg + n_arg, ">", 0)]
INSIDE = [*SOME_MODE, Relation(x_arg, "<=", args.a), Relation(y_arg, "<=", args.b)]
CUTOFF = {
    args.frequency: [
        c_0 / 2 * sqrt(((m_arg / args.a) ** 2 + (n_arg / args.b) ** 2) / (args.eps_r * args.mu_r))
    ]
}
FUNCTIONS += [
    Function(
        "waveguide_wavenumber",
        waveguide_wavenumber,
        [args.frequency, *MODE],
        WHERE,
        requires=SOME_MODE,
        example=WR90,
        edges=CUTOFF,
    ),
    *(
        Function(
            mode.name,
            [mode, waveguide_wavenumber],
            [x_arg, y_arg, z_arg, args.frequency, *MODE, size],
            WHERE,
            returns={"E": E, "H": H},
            requires=INSIDE,
            example=WR90 | {n_arg: 1},
        )
        for mode, size in ((waveguide_te_mode, voltage_arg), (waveguide_tm_mode, loop_arg))
    ),
]


@result("The impedance of a TE mode")
def waveguide_te_impedance(d: Derivation) -> Relation:
    """It is greater than that of the medium, and reactive below the cutoff."""
    electric, _, _, magnetic = d.use(guide_transverse_fields, {E_z: 0})
    ratio = d.define(eta_c, electric.lhs / magnetic.lhs, why="Compare the transverse fields.")
    return d.substitute(ratio, electric, magnetic, why="The pattern cancels.")


FUNCTIONS += [
    Function(
        "waveguide_te_impedance",
        [waveguide_te_impedance, waveguide_wavenumber],
        [args.frequency, *MODE],
        WHERE,
        requires=SOME_MODE,
        example=WR90,
    )
]


@result("The cutoff frequency")
def waveguide_cutoff(d: Derivation) -> Relation:
    """At this frequency the wave only bounces between the walls."""
    standing = d.square(
        d.use(waveguide_wavenumber, {k_z: 0, omega: 2 * pi * cutoff}),
        why="Nothing travels along the guide.",
    )
    return d.solve(
        standing,
        cutoff,
        why="Solve for the frequency.",
        tidy=sqrt((m / a) ** 2 + (n / b) ** 2) / (2 * sqrt(mu * epsilon)),
    )


FUNCTIONS += [
    Function(
        "waveguide_cutoff",
        waveguide_cutoff,
        MODE,
        WHERE,
        unit="Hz",
        requires=SOME_MODE,
        example=WR90,
    )
]


def worked_cutoff(d: Derivation, indices: tuple[int, int]) -> Relations:
    general = d.use(waveguide_cutoff, {m: indices[0], n: indices[1], mu: mu_0, epsilon: epsilon_0})
    light = d.solve(d.use(vacuum_speed), mu_0, why="The guide is empty.")
    general = d.substitute(general, light, why="Bring in the speed of light.")
    side, centimetres = (a, 1) if indices[0] else (b, 2)
    size = d.assume(side, "=", centimetres * metre / 100, why="Only one side of the guide enters.")
    rounded = d.assume(c_0, "=", 3 * 10**8 * metre * hertz, why="Round the speed of light.")
    lowest = d.substitute(general, size, rounded, why="Put in the numbers.")
    length = d.define(cutoff_wavelength, c_0 / cutoff, why="Take the wavelength in the vacuum.")
    return lowest, d.substitute(length, lowest, rounded, why="Put in the frequency.")


notes = diffraction.with_letters(
    {
        r"\nu_{cTE_{01}}": cutoff,
        r"\nu_{cTE_{10}}": cutoff,
        r"\lambda_{cTE_{01}}": cutoff_wavelength,
        r"\lambda_{cTE_{10}}": cutoff_wavelength,
    }
)


@result(
    "The lowest mode of a guide of 1 cm by 2 cm",
    printed=[
        notes(GUIDE, r"\nu_{cTE_{01}} = 7,5\text{GHz}"),
        notes(GUIDE, r"\lambda_{cTE_{01}} = 4\text{cm}"),
    ],
)
def te01_cutoff_example(d: Derivation) -> Relations:
    """The lowest mode starts when half a wavelength spans the wider side. The speed of light is
    rounded here, as in the notes.
    """
    return worked_cutoff(d, (0, 1))


@result(
    "The next mode of the same guide",
    printed=[
        notes(GUIDE, r"\nu_{cTE_{10}} = 15\text{GHz}"),
        notes(GUIDE, r"\lambda_{cTE_{10}} = 2\text{cm}"),
    ],
)
def te10_cutoff_example(d: Derivation) -> Relations:
    """Between the two frequencies the guide carries one mode only."""
    return worked_cutoff(d, (1, 0))


heat = wall_loss.like("guide_heat", "p", depends=(x,))
E_peak = E_0.like(
    "guide_E_peak", "E_{0}", "peak electric field, in the middle of the guide", positive=True
)
P = Quantity("guide_power", "P", "W", "mean power along the guide", positive=True)
lost = Quantity("guide_lost", "P'", "W/m", "mean power lost per unit length", positive=True)


@result("The cutoff of the dominant mode")
def te10_cutoff(d: Derivation) -> Relations:
    """If the width is the larger side, TE₁₀ is the first mode to travel. Half a wavelength then
    spans the width.
    """
    _, size = d.use(rectangular_te_pattern, {m: 1, n: 0})
    size = d.solve(size, k_cut, why="Take the root.")
    return tuple(d.substitute(line, size, why="Put it in.") for line in d.use(guide_cutoff))


@result("The fields of the dominant mode")
def te10_fields(d: Derivation) -> Relations:
    """The electric field is one arch across the width, and the magnetic field closes in loops round
    it.
    """
    case = {m: 1, n: 0, k_z: beta, voltage: a * E_peak / pi}
    return tuple(
        d.simplify(field, why="Nothing varies with y.") for field in d.use(waveguide_te_mode, case)
    )


@result("The power of the dominant mode")
def te10_power(d: Derivation) -> Relation:
    """The field at which the filling breaks down sets the most that a guide can carry."""
    flow = d.substitute(d.use(poynting_vector), *d.use(te10_fields), why="Put in the fields.")
    total = d.define(
        P,
        Integral(re(Dot(z_hat, S)), (x, 0, a), (y, 0, b)),
        why="Sum the mean flow over the cross-section.",
    )
    return d.integrate(d.substitute(total, flow, why="Put it in."), why="Integrate.")


def heat_on_walls(d: Derivation, magnetic: Relation, heat: Quantity) -> Relation:
    """The loss per unit area that a wall has, if it stands where this field is tangential."""
    size = H_t.like("H_wall_varying", "H_{t}", depends=heat.depends)
    square = d.assume(
        Abs(size) ** 2, "=", Dot(H, conjugate(H)), why="On a wall the whole field is tangential."
    )
    square = d.substitute(square, magnetic, why="Put in the mode.")
    density = d.use(wall_loss_density, {wall_loss: heat, H_t: size})
    return d.substitute(density, square, why="This gives the loss per unit area.")


@result("The heat in the walls")
def te10_wall_loss(d: Derivation) -> Relation:
    """The broad walls feel both components of the magnetic field, and the narrow ones only the
    axial one.
    """
    _, magnetic = d.use(te10_fields)
    density = heat_on_walls(d, magnetic, heat)
    rim = Integral(heat, (x, 0, a)) + b * ValueAt(heat, x, 0)
    total = d.define(lost, 2 * rim, why="Go round the rim, whose opposite walls are alike.")
    return d.integrate(d.substitute(total, density, why="Put it in."), why="Integrate.")


@result("The attenuation of the dominant mode")
def te10_attenuation(d: Derivation) -> Relation:
    """It is great near the cutoff, passes a minimum, and then grows with the surface resistance."""
    decay = d.assume(
        alpha,
        "=",
        lost / (2 * P),
        why="The power falls twice as fast as the field, and what it loses is the heat.",
    )
    decay = d.substitute(
        decay, d.use(te10_wall_loss), d.use(te10_power), why="The amplitude cancels."
    )
    form = R_s * (2 * b * pi**2 + a**3 * k**2) / (a**3 * b * beta * k * eta)
    facts = d.use(guide_phase_constant, {k_cut: pi / a}), d.use(medium_constants)[0]
    return d.rewrite(decay, form, *facts, why="Bring in the wavenumber of the filling.")


te10_amplitude_arg = Argument(
    "amplitude", "E_{0}", "V/m", "peak electric field", args.NONNEGATIVE, example=3e6
)
TE10: list[Any] = [(guide_phase_constant, {k_cut: pi / a}), *LOSSLESS]
ABOVE_CUTOFF = [Requirement(Relation(k, ">=", pi / a), "frequency ≥ the cutoff of TE10")]
TRAVELS = {args.frequency: [c_0 / (2 * args.a * sqrt(args.eps_r))]}
FUNCTIONS += [
    Function(
        "te10_power",
        [te10_power, *TE10],
        [args.frequency, args.a, args.b, te10_amplitude_arg, args.eps_r],
        WHERE | {E_peak: te10_amplitude_arg, mu: mu_0},
        example=WR90 | {args.frequency: 1e10},
        requires=ABOVE_CUTOFF,
        edges=TRAVELS,
    ),
    Function(
        "te10_attenuation",
        [te10_attenuation, WALL, *TE10],
        [args.frequency, args.a, args.b, wall_arg, args.eps_r],
        WHERE | {mu: mu_0},
        unit="Np/m",
        example=WR90 | {args.frequency: 1e10},
        requires=ABOVE_CUTOFF,
        edges=TRAVELS,
    ),
]
