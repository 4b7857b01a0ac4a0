"""A line that ends in a load at z = 0, seen from a distance ℓ in front of it."""

from sympy import exp, pi, tan, tanh

from emsym.algebra import Relation, z
from emsym.codegen import Function
from emsym.physics import j
from emsym.proof import Derivation, Relations, result

from .quantities import (
    LOADED,
    R_0,
    Z_0,
    Z_L,
    Gamma,
    V_minus,
    V_plus,
    Z_in,
    beta,
    beta_arg,
    ell,
    gamma,
    gamma_arg,
    length_arg,
    load_arg,
    real_z0_arg,
    reflection_arg,
    z0_arg,
)
from .waves import line_current, line_voltage

Gamma_in = Gamma.like("Gamma_in", r"\Gamma_{\mathrm{in}}", "reflection coefficient at the input")
tau = Gamma.like("load_tau", r"\tau", "voltage on the load, over that of the forward wave")
Z_short = Z_in.like("Z_short", r"Z_{\mathrm{sc}}", "input impedance with the far end shorted")
Z_open = Z_in.like("Z_open", r"Z_{\mathrm{oc}}", "input impedance with the far end open")

FUNCTIONS: list[Function] = []


@result("The waves on a loaded line")
def loaded_line_waves(d: Derivation) -> Relations:
    """The load sends back a fixed share of the wave that reaches it."""
    share = d.define(Gamma, V_minus / V_plus, why="Compare the two waves at the load.")
    back = d.solve(share, V_minus, why="Solve for the backward wave.")
    forward, backward = exp(-gamma * z), Gamma * exp(gamma * z)
    return (
        d.substitute(
            d.use(line_voltage),
            back,
            why="Put this into the voltage.",
            tidy=V_plus * (forward + backward),
        ),
        d.substitute(
            d.use(line_current),
            back,
            why="Put this into the current.",
            tidy=V_plus / Z_0 * (forward - backward),
        ),
    )


@result("The load from its reflection")
def load_impedance(d: Derivation) -> Relation:
    """Each reflection of modulus less than one belongs to just one passive load. The Smith chart is
    a picture of this relation.
    """
    ratio = d.divide(*d.use(loaded_line_waves), why="Divide the voltage by the current.")
    at_load = d.evaluate(ratio, z, 0, why="Go to the load.")
    load = d.define(Z_L, at_load.lhs, why="The load fixes this ratio.")
    return d.substitute(load, at_load, why="Put it in.", tidy=Z_0 * (1 + Gamma) / (1 - Gamma))


@result("The reflection of a load")
def load_reflection(d: Derivation) -> Relation:
    """It is 0 for a matched load, −1 for a short circuit and 1 for an open end."""
    return d.solve(
        d.use(load_impedance),
        Gamma,
        why="Solve for the reflection.",
        tidy=(Z_L - Z_0) / (Z_L + Z_0),
    )


FUNCTIONS += [
    Function("load_reflection", load_reflection, [z0_arg, load_arg], LOADED),
    Function(
        "load_impedance",
        load_impedance,
        [z0_arg, reflection_arg],
        {Z_0: z0_arg, Gamma: reflection_arg},
    ),
]


@result("The voltage that reaches the load")
def load_transmission(d: Derivation) -> Relation:
    """The voltage on the load is the sum of the forward and the reflected wave. At an open end it
    is twice that of the forward wave.
    """
    voltage, _ = d.use(loaded_line_waves)
    at_load = d.evaluate(voltage, z, 0, why="Go to the load.")
    share = d.define(tau, at_load.lhs / V_plus, why="Compare with the forward wave.")
    return d.substitute(share, at_load, d.use(load_reflection), why="Put in the reflection.")


@result("The input impedance of a line")
def line_input_impedance(d: Derivation) -> Relation:
    """A line transforms its load. A matched line, or a long lossy one, shows its own impedance."""
    ratio = d.divide(*d.use(loaded_line_waves), why="Divide the voltage by the current.")
    at_input = d.evaluate(ratio, z, -ell, why="Go to the input.")
    seen = d.define(Z_in, at_input.lhs, why="That ratio is the input impedance.")
    turn = tanh(gamma * ell)
    return d.substitute(
        seen,
        at_input,
        d.use(load_reflection),
        why="Put in the reflection of the load.",
        tidy=Z_0 * (Z_L + Z_0 * turn) / (Z_0 + Z_L * turn),
    )


FUNCTIONS += [
    Function(
        "line_input_impedance",
        line_input_impedance,
        [z0_arg, load_arg, gamma_arg, length_arg],
        LOADED,
    )
]


@result("The reflection along a line")
def line_reflection(d: Derivation) -> Relation:
    """The wave goes to the load and back. So the reflection turns once in half a wavelength, and
    any loss makes the load look better matched.
    """
    seen = d.use(load_reflection, {Gamma: Gamma_in, Z_L: Z_in})
    seen = d.substitute(seen, d.use(line_input_impedance), why="The loaded line is itself a load.")
    form = Gamma * exp(-2 * gamma * ell)
    return d.rewrite(seen, form, d.use(load_reflection), why="Recognise the reflection at its end.")


FUNCTIONS += [
    Function(
        "line_reflection",
        line_reflection,
        [reflection_arg, gamma_arg, length_arg],
        LOADED | {Gamma: reflection_arg},
    )
]


@result("The input impedance of a lossless line")
def lossless_input_impedance(d: Derivation) -> Relation:
    """It repeats every half wavelength."""
    general = d.use(line_input_impedance, {gamma: j * beta, Z_0: R_0})
    turn = j * tan(beta * ell)
    form = R_0 * (Z_L + R_0 * turn) / (R_0 + Z_L * turn)
    return d.rewrite(general, form, why="The hyperbolic tangent becomes a circular one.")


@result("A shorted line")
def shorted_line_impedance(d: Derivation) -> Relation:
    """It is an inductor up to a quarter of a wavelength, and then a capacitor. Such a stub can give
    any reactance.
    """
    short = d.assume(Z_L, "=", 0, why="The far end is shorted.")
    return d.substitute(d.use(lossless_input_impedance), short, why="Put this in.")


@result("An open line")
def open_line_impedance(d: Derivation) -> Relation:
    """It is a capacitor up to a quarter of a wavelength, where it looks like a short circuit."""
    ratio = d.divide(
        *d.use(loaded_line_waves, {Gamma: 1, gamma: j * beta, Z_0: R_0}),
        why="No current leaves an open end, so the whole wave comes back in phase.",
    )
    at_input = d.evaluate(ratio, z, -ell, why="Go to the input.")
    seen = d.define(Z_in, at_input.lhs, why="That ratio is the input impedance.")
    return d.substitute(seen, at_input, why="Put it in.", tidy=-j * R_0 / tan(beta * ell))


FUNCTIONS += [
    Function(stub.name, stub, [real_z0_arg, beta_arg, length_arg], LOADED)
    for stub in (shorted_line_impedance, open_line_impedance)
]


@result("Measuring a line")
def open_and_short_impedances(d: Derivation) -> Relation:
    """Two measurements at one end give the characteristic impedance, whatever the length."""
    shorted = d.use(shorted_line_impedance, {Z_in: Z_short})
    opened = d.use(open_line_impedance, {Z_in: Z_open})
    return d.compute(Z_short * Z_open, shorted, opened, why="The tangents cancel.")


@result("A half-wave line")
def half_wave_line(d: Derivation) -> Relation:
    """The load appears unchanged, whatever the impedance of the line."""
    half = d.assume(ell, "=", pi / beta, why="The line is half a wavelength long.")
    return d.substitute(d.use(lossless_input_impedance), half, why="The tangent vanishes.")


@result("A quarter-wave line")
def quarter_wave_line(d: Derivation) -> Relation:
    """It inverts its load: a short circuit looks open, and an inductor like a capacitor."""
    quarter = {gamma: j * beta, Z_0: R_0}
    ratio = d.divide(*d.use(loaded_line_waves, quarter), why="Divide the voltage by the current.")
    at_input = d.evaluate(ratio, z, -pi / (2 * beta), why="Go back a quarter of a wavelength.")
    seen = d.define(Z_in, at_input.lhs, why="That ratio is the input impedance.")
    return d.substitute(
        seen, at_input, d.use(load_reflection, {Z_0: R_0}), why="Put in the reflection."
    )
