"""Matching a load to a lossless line."""

from sympy import Piecewise, atan, atan2, im, pi, re, sqrt, tan

from emsym.algebra import Quantity, Relation
from emsym.codegen import Argument, Function
from emsym.physics import j
from emsym.proof import Derivation, Relations, result

from .. import arguments as args
from .loads import lossless_input_impedance, quarter_wave_line, shorted_line_impedance
from .quantities import R_0, R_L, X_L, Z_L, Z_in, beta, ell, real_z0_arg

Z_1 = R_0.like("Z_section", "Z_{1}", "impedance of the matching section")
d_stub = ell.like("stub_distance", "d", "distance from the load to the stub")
turn = Quantity("stub_turn", "t", "1", "tangent of the phase from the load to the stub", real=True)
G_in = Quantity("G_in", "G", "S", "conductance of the loaded line, at the stub", real=True)
B_in = G_in.like("B_in", "B", "susceptance of the loaded line, at the stub")

FUNCTIONS: list[Function] = []


@result("The quarter-wave transformer")
def quarter_wave_transformer(d: Derivation) -> Relation:
    """A section with the geometric mean of the two impedances matches a resistor, at one
    frequency.
    """
    section = d.use(quarter_wave_line, {R_0: Z_1, Z_L: R_L, Z_in: R_0})
    return d.solve(
        section, Z_1, why="Its input must equal the line's impedance.", tidy=sqrt(R_0 * R_L)
    )


resistor_arg = Argument("r_load", "R_{L}", "Ω", "resistance of the load", example=100)
FUNCTIONS += [
    Function(
        "quarter_wave_transformer",
        quarter_wave_transformer,
        [real_z0_arg, resistor_arg],
        {R_0: real_z0_arg, R_L: resistor_arg},
    )
]


@result("The admittance in front of a load")
def line_admittance(d: Derivation) -> Relations:
    """A stub in parallel can cancel the susceptance, but leaves the conductance as it is."""
    seen = d.use(lossless_input_impedance, {Z_L: R_L + j * X_L, ell: d_stub})
    phase = d.define(turn, tan(beta * d_stub), why="Name the tangent.")
    seen = d.substitute(
        seen,
        d.solve(phase, tan(beta * d_stub), why="Solve for the tangent."),
        why="Put it in.",
    )
    parts = d.assume(G_in + j * B_in, "=", 1 / Z_in, why="Name the parts of the admittance.")
    below = R_L**2 + (X_L + R_0 * turn) ** 2
    forms = (
        R_L * (1 + turn**2) / below,
        (R_L**2 * turn - (R_0 - X_L * turn) * (X_L + R_0 * turn)) / (R_0 * below),
    )
    parts = d.substitute(parts, seen, why="Put in the impedance.")
    return d.real_and_imaginary(parts, why="Separate them.", tidy=forms)


@result("Where a stub goes")
def stub_position(d: Derivation) -> Relation:
    """Twice in each half wavelength, the conductance is that of the line. The other place has the
    other sign of the root.
    """
    conductance, _ = d.use(line_admittance, {G_in: 1 / R_0})
    root = sqrt(R_L * ((R_0 - R_L) ** 2 + X_L**2) / R_0)
    return d.choose(
        conductance, turn, (X_L + root) / (R_L - R_0), why="Take one root of this quadratic."
    )


@result("What the stub must cancel")
def stub_susceptance(d: Derivation) -> Relation:
    """Where the conductance is right, this susceptance is left over. At the other such place it has
    the opposite sign.
    """
    _, susceptance = d.use(line_admittance)
    form = sqrt(((R_0 - R_L) ** 2 + X_L**2) / (R_0 * R_L)) / R_0
    return d.substitute(susceptance, d.use(stub_position), why="Go to the stub.", tidy=form)


@result("The length of a shorted stub")
def stub_length(d: Derivation) -> Relation:
    """With this stub in parallel, the line sees its own impedance, and nothing comes back."""
    stub = d.use(shorted_line_impedance)
    cancel = d.assume(1 / Z_in, "=", -j * B_in, why="The stub cancels the susceptance.")
    cancel = d.substitute(cancel, stub, why="Put in its impedance.")
    return d.solve(cancel, tan(beta * ell), why="Solve for its length.")


lossy_load_arg = Argument(
    "z_load", "Z_{L}", "Ω", "impedance of the load", imaginary=args.ANY, example=100
)
spread = sqrt(R_L * ((R_0 - R_L) ** 2 + X_L**2) / R_0)
FUNCTIONS += [
    Function(
        "stub_match",
        [stub_length, stub_susceptance, stub_position],
        [real_z0_arg, lossy_load_arg, args.wavelength],
        {
            R_0: real_z0_arg,
            R_L: re(lossy_load_arg),
            X_L: im(lossy_load_arg),
            beta: 2 * pi / args.wavelength,
        },
        # Each is the shortest length that has its tangent.
        returns={"distance": atan2(1, 1 / turn) / beta, "length": atan(tan(beta * ell)) / beta},
        title="The distance from the load to a shorted stub in parallel, and the length of the stub",
        # For a capacitive load the two terms above the line would cancel.
        stable={
            turn: Piecewise(
                ((R_L * (R_L - R_0) + X_L**2) / (R_0 * (spread - X_L)), X_L < 0),
                ((X_L + spread) / (R_L - R_0), True),
            )
        },
    )
]
