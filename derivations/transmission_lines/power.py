"""The power that a line and its source deliver."""

from sympy import Abs, conjugate, exp, im, log, re

from emsym.algebra import Quantity, Relation, z
from emsym.codegen import Argument, Function
from emsym.physics import j
from emsym.proof import Derivation, Relations, result

from .. import arguments as args
from .loads import loaded_line_waves
from .quantities import (
    R_0,
    R_L,
    X_L,
    Z_0,
    Gamma,
    V,
    V_plus,
    alpha,
    beta,
    current,
    gamma,
    real_z0_arg,
    reflection_arg,
)
from .standing_waves import MODULUS, PASSIVE

P = Quantity("line_P", "P", "W", "mean power along the line", depends=(z,))
P_L = Quantity("P_L", "P_{L}", "W", "mean power into the load", real=True)
P_i = P_L.like("P_i", "P_{i}", "mean power of the forward wave")
P_r = P_L.like("P_back", "P_{r}", "mean power that comes back")
P_av = P_L.like("P_av", r"P_{\mathrm{av}}", "available power")
RL = Quantity("return_loss", r"L_{\mathrm{ret}}", "dB", "return loss", real=True)
ML = RL.like("mismatch_loss", r"L_{\mathrm{mis}}", "mismatch loss")
V_g = V_plus.like("V_g", "V_{g}", "open-circuit voltage of the source")
R_g = R_L.like("R_g", "R_{g}", "resistance of the source")
X_g = X_L.like("X_g", "X_{g}", "reactance of the source")

FUNCTIONS: list[Function] = []


@result("Power on a line")
def line_power_definition(d: Derivation) -> Relation:
    """The power on a line is the flux of the Poynting vector through its cross-section. It has a
    factor of one half because phasors are peak values.
    """
    return d.define(
        P, re(V * conjugate(current)) / 2, why="Take the mean of voltage times current."
    )


@result("The power of the forward wave")
def line_incident_power(d: Derivation) -> Relation:
    """A single wave carries this power, and a matched load takes all of it."""
    waves = d.use(loaded_line_waves, {gamma: j * beta, Z_0: R_0, Gamma: 0})
    flow = d.use(line_power_definition, {P: P_i})
    return d.substitute(flow, *waves, why="Put in one wave on a lossless line.")


@result("The power delivered to a load")
def load_power(d: Derivation) -> Relation:
    """Each wave carries its own power, and the load keeps the difference."""
    waves = d.use(loaded_line_waves, {gamma: j * beta, Z_0: R_0})
    return d.substitute(
        d.use(line_power_definition, {P: P_L}),
        *waves,
        why="The cross terms are imaginary, so the power is the same all along the line.",
        tidy=Abs(V_plus) ** 2 / (2 * R_0) * (1 - Abs(Gamma) ** 2),
    )


forward_arg = args.phasor("voltage", "V^{+}", "V", "peak voltage of the forward wave", example=10)
FUNCTIONS += [
    Function(
        "load_power",
        load_power,
        [forward_arg, real_z0_arg, reflection_arg],
        MODULUS | {V_plus: forward_arg, R_0: real_z0_arg},
        requires=PASSIVE,
    )
]


@result("The shares of the power")
def load_power_shares(d: Derivation) -> Relations:
    """A reflection of one third, or a standing-wave ratio of 2, sends back a ninth of the power."""
    kept = d.rewrite(
        d.use(load_power),
        P_i * (1 - Abs(Gamma) ** 2),
        d.use(line_incident_power),
        why="Recognise the power of the forward wave.",
    )
    back = d.define(P_r, P_i - P_L, why="The rest comes back.")
    return kept, d.substitute(back, kept, why="Put in what the load keeps.")


@result("Return loss")
def return_loss(d: Derivation) -> Relation:
    """The return loss says how many decibels the echo lies below the forward wave. A better match
    has a greater return loss.
    """
    _, back = d.use(load_power_shares)
    level = d.define(RL, -10 * log(P_r / P_i, 10), why="Compare the two powers in decibels.")
    return d.substitute(level, back, why="Put in the echo.", tidy=-20 * log(Abs(Gamma), 10))


@result("Mismatch loss")
def mismatch_loss(d: Derivation) -> Relation:
    """The mismatch loss says how many decibels the load would gain if nothing were reflected."""
    kept, _ = d.use(load_power_shares)
    level = d.define(ML, -10 * log(P_L / P_i, 10), why="Compare the two powers in decibels.")
    return d.substitute(
        level, kept, why="Put in the load's share.", tidy=-10 * log(1 - Abs(Gamma) ** 2, 10)
    )


FUNCTIONS += [
    Function(loss.name, loss, [reflection_arg], MODULUS, unit="dB", requires=PASSIVE)
    for loss in (return_loss, mismatch_loss)
]


@result("Power along a lossy line")
def line_power_decay(d: Derivation) -> Relation:
    """Power falls twice as fast as voltage. The line is matched, and its loss is so small that its
    impedance is real.
    """
    waves = d.use(loaded_line_waves, {gamma: alpha + j * beta, Z_0: R_0, Gamma: 0})
    flow = d.substitute(d.use(line_power_definition), *waves, why="Put in one decaying wave.")
    return d.rewrite(
        flow, P_i * exp(-2 * alpha * z), d.use(line_incident_power), why="Compare with z = 0."
    )


@result("The power from a source")
def source_load_power(d: Derivation) -> Relation:
    """A source with an impedance of its own feeds a load. That load may be the input of a line,
    which passes all the power on if it has no loss.
    """
    load = R_L + j * X_L
    voltage = d.assume(V, "=", load * current, why="This much voltage falls on the load.")
    loop = d.assume(
        V_g, "=", (R_g + j * X_g) * current + V, why="The rest falls within the source."
    )
    loop = d.substitute(loop, voltage, why="Put in the voltage on the load.")
    flow = d.solve(loop, current, why="Solve for the current.")
    return d.substitute(
        d.use(line_power_definition, {P: P_L}),
        voltage,
        flow,
        why="Put both in.",
        tidy=Abs(V_g) ** 2 * R_L / (2 * ((R_g + R_L) ** 2 + (X_g + X_L) ** 2)),
    )


source_arg = args.phasor("voltage", "V_{g}", "V", "peak open-circuit voltage", example=10)
z_source_arg = Argument(
    "z_source", "Z_{g}", "Ω", "impedance of the source", imaginary=args.ANY, example=50
)
z_load_arg = z_source_arg.renamed(
    "z_load", "Z_{L}", "impedance of the load", domain=args.NONNEGATIVE, example=75
)
FUNCTIONS += [
    Function(
        "source_load_power",
        source_load_power,
        [source_arg, z_source_arg, z_load_arg],
        {
            V_g: source_arg,
            R_g: re(z_source_arg),
            X_g: im(z_source_arg),
            R_L: re(z_load_arg),
            X_L: im(z_load_arg),
        },
    )
]


@result("The conjugate match")
def conjugate_match(d: Derivation) -> Relations:
    """A source gives most to the complex conjugate of its own impedance."""
    below = (R_g + R_L) ** 2 + (X_g + X_L) ** 2
    level = d.stationary(
        d.use(source_load_power),
        X_L,
        why="At the best reactance the power has no slope.",
        tidy=-(Abs(V_g) ** 2) * R_L * (X_g + X_L) / below**2,
    )
    reactance = d.solve(level, X_L, why="The reactances must cancel.")
    tuned = d.use(source_load_power, {X_L: reactance.rhs})
    level = d.stationary(tuned, R_L, why="At the best resistance it has no slope either.")
    return d.solve(level, R_L, why="The resistances must be equal."), reactance


@result("Available power")
def available_power(d: Derivation) -> Relation:
    """A matched load draws this much. As much again is lost in the source."""
    best = d.use(source_load_power, {P_L: P_av})
    return d.substitute(best, *d.use(conjugate_match), why="Put in the best load.")


source_resistance_arg = Argument("resistance", "R_{g}", "Ω", "resistance of the source", example=50)
FUNCTIONS += [
    Function(
        "available_power",
        available_power,
        [source_arg, source_resistance_arg],
        {V_g: source_arg, R_g: source_resistance_arg},
    )
]


@result("No load draws more")
def available_power_bound(d: Derivation) -> Relation:
    """The power of any load is the available power, less a term that is never negative. So the
    conjugate match is a true maximum.
    """
    most = Abs(V_g) ** 2 / (8 * R_g)
    missed = ((R_g - R_L) ** 2 + (X_g + X_L) ** 2) / ((R_g + R_L) ** 2 + (X_g + X_L) ** 2)
    power = d.rewrite(
        d.use(source_load_power), most - most * missed, why="Split off what the mismatch costs."
    )
    return d.bound(power, "<=", most, why="That is never negative.")
