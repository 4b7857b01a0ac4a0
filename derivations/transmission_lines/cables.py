"""Three cross-sections: the coaxial cable, two wires and two strips."""

from sympy import Expr, Integral, S, cos, cosh, log, oo, sin, sinh

from emsym.algebra import (
    Circle,
    Circulation,
    Quantity,
    Relation,
    ValueAt,
    rho,
    x,
    y,
    y_hat,
    z,
)
from emsym.codegen import Argument, Function
from emsym.physics import eta, instant, mu, mu_0, sigma
from emsym.proof import Derivation, Relations, result

from .. import arguments as args
from ..plane_waves import lossless_impedance
from .quantities import C, G, L, R, i, psi, shape
from .telegrapher import line_constants, tem_fields, tem_potential_equation
from .waves import lossless_line_impedance

a = Quantity("inner_radius", "a", "m", "radius of the inner conductor, or of a wire", positive=True)
b = a.like("outer_radius", "b", "inner radius of the shield")
D = a.like("wire_spacing", "D", "distance between the axes of the wires")
s = a.like("focus", "s", "distance of each focus from the middle")
w = a.like("strip_width", "w", "width of the strips")
h = a.like("strip_gap", "d", "gap between the strips")
K = Quantity("pattern_scale", "K", "1", "scale of the pattern", positive=True)
u = K.like("wire_parameter", "u", "parameter of the circle that a wire fills")
around = Quantity("wire_angle", r"\varphi", "rad", "angle round a wire", real=True)
psi_rho = psi.like("line_psi_rho", r"\psi", depends=(rho,))
psi_x = psi.like("line_psi_x", r"\psi", depends=(x,))

leak_arg = args.conductivity.renamed(
    "conductivity", r"\sigma", "conductivity of the dielectric", default=0
)
PER_METRE = {"inductance": L, "capacitance": C, "conductance": G}

FUNCTIONS: list[Function] = []


def constants_of(d: Derivation, factor: Relation) -> Relations:
    return tuple(
        d.substitute(constant, factor, why="Put in the shape factor.")
        for constant in d.use(line_constants)
    )


@result("The impedance from the cross-section")
def tem_impedance(d: Derivation) -> Relation:
    """It is the impedance of the medium, scaled by the shape."""
    inductance, capacitance, _ = d.use(line_constants)
    impedance = d.substitute(
        d.use(lossless_line_impedance), inductance, capacitance, why="Put in the constants."
    )
    return d.rewrite(impedance, eta / shape, d.use(lossless_impedance), why="Recognise the medium.")


@result("The pattern in a coaxial cable")
def coax_line_pattern(d: Derivation) -> Relation:
    """By symmetry it varies with the radius alone."""
    laplace = d.use(tem_potential_equation, {psi: psi_rho})
    d.assume(b, ">", a, why="The shield lies outside.")
    core = d.assume(ValueAt(psi_rho, rho, a), "=", 1, why="The pattern is 1 on the core.")
    shield = d.assume(ValueAt(psi_rho, rho, b), "=", 0, why="It is 0 on the shield.")
    return d.solve_ode(
        laplace,
        psi_rho,
        core,
        shield,
        why="Solve Laplace's equation between them.",
        tidy=log(b / rho) / log(b / a),
    )


@result("The shape factor of a coaxial cable")
def coax_line_shape(d: Derivation) -> Relation:
    """The current on the core fixes the shape factor, which depends only on the ratio of the radii."""
    _, magnetic = d.use(tem_fields, {psi: psi_rho})
    magnetic = d.substitute(magnetic, d.use(coax_line_pattern), why="Put in the pattern.")
    enclosed = d.assume(
        Circulation(instant.H), "=", i, why="A path round the core holds the current."
    )
    enclosed = d.over(enclosed, Circle(rho, z), magnetic, why="Take a circle.")
    return d.solve(enclosed, shape, why="The current cancels.")


@result("The fields in a coaxial cable")
def coax_line_fields(d: Derivation) -> Relations:
    """Both are strongest on the core, and nothing leaks out of the shield."""
    electric, magnetic = d.use(tem_fields, {psi: psi_rho, R: 0})
    pattern = d.use(coax_line_pattern)
    return (
        d.substitute(electric, pattern, why="Put in the pattern."),
        d.substitute(
            magnetic,
            pattern,
            d.use(coax_line_shape),
            why="Put in the pattern and the shape factor.",
        ),
    )


@result("The constants of a coaxial cable")
def coax_line_constants(d: Derivation) -> Relations:
    """The inductance leaves out the flux inside the metal, which is small at high frequencies."""
    return constants_of(d, d.use(coax_line_shape))


@result("The impedance of a coaxial cable")
def coax_impedance(d: Derivation) -> Relation:
    """The shape factor of the cable gives its impedance. With polyethylene, a ratio of radii of
    about 3.5 gives 50 ohms.
    """
    return d.substitute(d.use(tem_impedance), d.use(coax_line_shape), why="Put in the shape.")


inner_arg = Argument("inner_radius", "a", "m", "radius of the core", example=4.5e-4)
outer_arg = inner_arg.renamed("outer_radius", "b", "inner radius of the shield", example=1.5e-3)
COAX = args.MEDIUM | {a: inner_arg, b: outer_arg}
FUNCTIONS += [
    Function(
        "coax_line_constants",
        coax_line_constants,
        [inner_arg, outer_arg, args.eps_r, leak_arg, args.mu_r],
        COAX | {sigma: leak_arg},
        returns=PER_METRE,
    ),
    Function(
        "coax_impedance",
        [coax_impedance, lossless_impedance],
        [inner_arg, outer_arg, args.eps_r],
        COAX | {mu: mu_0},
    ),
]


@result("The pattern round two wires")
def two_wire_line_pattern(d: Derivation) -> Relation:
    """This is the potential of two opposite line charges, at the foci x = ±s."""
    trial = d.assume(
        psi,
        "=",
        (1 + K * log(((x + s) ** 2 + y**2) / ((x - s) ** 2 + y**2))) / 2,
        why="Try the logarithm of the ratio of the distances to two points.",
    )
    d.satisfy(d.use(tem_potential_equation), trial, why="It solves Laplace's equation.")
    return trial


@result("The wires fit the pattern")
def two_wire_line_surface(d: Derivation) -> Relation:
    """The pattern is constant on circles round each focus, so a wire may fill one. The other wire
    is its mirror image.
    """
    focus = d.assume(s, "=", a * sinh(u), why="Describe the focus by a parameter.")
    pattern = d.substitute(d.use(two_wire_line_pattern), focus, why="Put it in.")
    on_wire = d.evaluate(
        pattern,
        x,
        a * cosh(u) + a * cos(around),
        why="Go round a circle with the radius of a wire.",
    )
    on_wire = d.evaluate(
        on_wire,
        y,
        a * sin(around),
        why="The angle drops out, so the pattern is constant on it.",
        tidy=(1 + 2 * K * u) / 2,
    )
    level = d.assume(on_wire.lhs, "=", 1, why="Let the first wire fill it.")
    scale = d.solve(
        d.substitute(on_wire, level, why="The pattern is 1 there."), K, why="Solve for the scale."
    )
    axis = d.assume(a * cosh(u), "=", D / 2, why="The wire has its axis at x = D/2.")
    centre = d.solve(axis, u, why="Solve for the parameter.")
    return d.substitute(scale, centre, why="Put in the spacing.")


def shape_from(d: Derivation, magnetic: Relation, path: tuple[Expr, Expr]) -> Relation:
    across = d.dot(y_hat, magnetic, why="Take the field across the gap.")
    across = d.evaluate(across, x, 0, why="Go to the plane x = 0.")
    enclosed = d.assume(
        i,
        "=",
        -Integral(across.lhs, (y, *path)),
        why="The current is the circulation round one conductor, on a path that closes where there is no field.",
    )
    enclosed = d.integrate(d.substitute(enclosed, across, why="Put it in."), why="Integrate.")
    return d.solve(enclosed, shape, why="The current cancels.")


@result("The shape factor of two wires")
def two_wire_line_shape(d: Derivation) -> Relation:
    """The current on one wire fixes the shape factor. The result is exact, however close the wires
    are.
    """
    _, magnetic = d.use(tem_fields)
    magnetic = d.substitute(magnetic, d.use(two_wire_line_pattern), why="Put in the pattern.")
    factor = shape_from(d, magnetic, (-oo, oo))
    d.assume(D, ">", 2 * a, why="The wires do not touch.")
    return d.substitute(factor, d.use(two_wire_line_surface), why="Put in the scale.")


@result("The constants of two wires")
def two_wire_line_constants(d: Derivation) -> Relations:
    """The spacing enters through an inverse hyperbolic cosine, so the constants change only slowly
    with it.
    """
    return constants_of(d, d.use(two_wire_line_shape))


@result("The impedance of two wires")
def two_wire_line_impedance(d: Derivation) -> Relation:
    """Open wires have a higher impedance than a cable. In air, a spacing of about six diameters
    gives 300 ohms.
    """
    return d.substitute(d.use(tem_impedance), d.use(two_wire_line_shape), why="Put in the shape.")


radius_arg = inner_arg.renamed("radius", "a", "radius of each wire")
spacing_arg = inner_arg.renamed("spacing", "D", "distance between the axes", example=5.5e-3)
WIRES = args.MEDIUM | {a: radius_arg, D: spacing_arg, sigma: leak_arg}
FUNCTIONS += [
    Function(
        "two_wire_line_constants",
        two_wire_line_constants,
        [radius_arg, spacing_arg, args.eps_r, leak_arg, args.mu_r],
        WIRES,
        returns=PER_METRE,
    ),
    Function(
        "two_wire_line_impedance",
        [two_wire_line_impedance, lossless_impedance],
        [radius_arg, spacing_arg, args.eps_r],
        WIRES | {mu: mu_0},
    ),
]


@result("The shape factor of two strips")
def plate_line_shape(d: Derivation) -> Relation:
    """The strips are so much wider than their gap that the field beyond their edges is left out."""
    laplace = d.use(tem_potential_equation, {psi: psi_x})
    lower = d.assume(ValueAt(psi_x, x, 0), "=", 0, why="The pattern is 0 on one strip.")
    upper = d.assume(ValueAt(psi_x, x, h), "=", 1, why="It is 1 on the other.")
    pattern = d.solve_ode(
        laplace, psi_x, lower, upper, why="Solve Laplace's equation between them."
    )
    _, magnetic = d.use(tem_fields, {psi: psi_x})
    return shape_from(d, d.substitute(magnetic, pattern, why="Put in the pattern."), (S.Zero, w))


@result("The constants of two strips")
def plate_line_constants(d: Derivation) -> Relations:
    """The capacitance is that of parallel plates."""
    return constants_of(d, d.use(plate_line_shape))


@result("The impedance of two strips")
def plate_line_impedance(d: Derivation) -> Relation:
    """Wide strips have a low impedance."""
    return d.substitute(d.use(tem_impedance), d.use(plate_line_shape), why="Put in the shape.")


width_arg = inner_arg.renamed("width", "w", "width of the strips", example=0.02)
gap_arg = inner_arg.renamed("gap", "d", "gap between the strips", example=0.001)
FUNCTIONS += [
    Function(
        "plate_line_impedance",
        [plate_line_impedance, lossless_impedance],
        [width_arg, gap_arg, args.eps_r],
        args.MEDIUM | {w: width_arg, h: gap_arg, mu: mu_0},
        regime=[Relation(h, "<<", w)],
    )
]
