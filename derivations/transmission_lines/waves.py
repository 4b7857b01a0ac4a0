"""The two waves on a line, their speed and their loss."""

from sympy import exp, pi, sqrt

from emsym.algebra import Quantity, Relation, z
from emsym.codegen import Function
from emsym.physics import frequency, j, omega, wavelength
from emsym.proof import Derivation, Relations, result

from .. import arguments as args
from .quantities import (
    LINE,
    R_0,
    Z_0,
    C,
    G,
    L,
    R,
    V,
    V_minus,
    V_plus,
    alpha,
    beta,
    capacitance_arg,
    conductance_arg,
    current,
    gamma,
    inductance_arg,
    resistance_arg,
)
from .telegrapher import line_constant_relations, phasor_telegrapher_equations

speed = Quantity("line_speed", "v_{p}", "m/s", "phase velocity on the line", positive=True)
series, shunt = R + j * omega * L, G + j * omega * C
RLGC = [resistance_arg, inductance_arg, conductance_arg, capacitance_arg]

FUNCTIONS: list[Function] = []


@result("The wave equation of a line")
def line_wave_equation(d: Derivation) -> Relation:
    """Removing the current leaves one equation for the voltage. The current obeys the same
    equation.
    """
    drop, leak = d.use(phasor_telegrapher_equations)
    curvature = d.differentiate(drop, z, why="Differentiate the first equation.")
    return d.substitute(curvature, leak, why="Put in the second.", tidy=series * shunt * V)


@result("The propagation constant of a line")
def line_propagation_constant(d: Derivation) -> Relation:
    """Its real part is the attenuation, and its imaginary part the phase constant."""
    equation = d.use(line_wave_equation)
    named = d.assume(
        equation.lhs, "=", gamma**2 * V, why="Name the factor that each derivative brings."
    )
    equation = d.substitute(equation, named, why="Put this in.")
    square = d.solve(equation, gamma**2, why="The voltage cancels.", tidy=series * shunt)
    return d.decaying_root(
        square, why="Take the root for which exp(−γz) does not grow.", tidy=sqrt(series * shunt)
    )


FUNCTIONS += [
    Function("line_propagation_constant", line_propagation_constant, [args.frequency, *RLGC], LINE)
]


@result("The voltage on a line")
def line_voltage(d: Derivation) -> Relation:
    """One wave runs each way, and there is no other solution."""
    equation = d.rewrite(
        d.use(line_wave_equation),
        gamma**2 * V,
        d.use(line_propagation_constant),
        why="Recognise the propagation constant.",
    )
    waves = exp(-gamma * z), exp(gamma * z)
    return d.solve_ode(
        equation, V, constants=[V_plus, V_minus], basis=waves, why="Solve the equation."
    )


@result("The impedance of one wave")
def line_wave_impedance(d: Derivation) -> Relation:
    """This ratio of the constants has the unit of an impedance. It will turn out to be the ratio of
    voltage to current in a forward wave.
    """
    return d.define(
        Z_0, series / gamma, why="Name the factor that the first equation puts between them."
    )


@result("The characteristic impedance")
def characteristic_impedance(d: Derivation) -> Relation:
    """An endless line shows this impedance at its input. It takes power as a resistor would, but
    carries that power away and does not turn it into heat.
    """
    return d.substitute(
        d.use(line_wave_impedance),
        d.use(line_propagation_constant),
        why="Put in the propagation constant.",
        tidy=sqrt(series / shunt),
    )


FUNCTIONS += [
    Function("characteristic_impedance", characteristic_impedance, [args.frequency, *RLGC], LINE)
]


@result("The current on a line")
def line_current(d: Derivation) -> Relation:
    """The backward wave carries its current the other way."""
    drop, _ = d.use(phasor_telegrapher_equations)
    flow = d.solve(drop, current, why="The slope of the voltage gives the current.")
    flow = d.substitute(flow, d.use(line_voltage), why="Put in the two waves.")
    form = (V_plus * exp(-gamma * z) - V_minus * exp(gamma * z)) / Z_0
    return d.rewrite(flow, form, d.use(line_wave_impedance), why="Recognise the impedance.")


@result("The phase constant of a lossless line")
def lossless_line_phase_constant(d: Derivation) -> Relation:
    """The wave keeps its amplitude, and its phase turns in proportion to the frequency."""
    constant = d.use(line_propagation_constant, {R: 0, G: 0, gamma: j * beta})
    return d.solve(constant, beta, why="Without loss the root is imaginary.")


@result("The impedance of a lossless line")
def lossless_line_impedance(d: Derivation) -> Relation:
    """It is real, and the same at every frequency."""
    impedance = d.use(line_wave_impedance, {R: 0, gamma: j * beta, Z_0: R_0})
    return d.substitute(
        impedance, d.use(lossless_line_phase_constant), why="The frequency cancels."
    )


@result("The speed on a lossless line")
def line_phase_velocity(d: Derivation) -> Relation:
    """All frequencies travel alike, so a pulse keeps its shape."""
    crest = d.define(speed, omega / beta, why="A crest moves so that its phase stays the same.")
    return d.substitute(crest, d.use(lossless_line_phase_constant), why="Put in the constant.")


@result("A TEM wave travels at the speed of light")
def tem_velocity(d: Derivation) -> Relation:
    """The medium sets the speed. The conductors only guide the wave."""
    product, _ = d.use(line_constant_relations)
    inductance = d.solve(product, L, why="The inductance follows from the capacitance.")
    return d.substitute(d.use(line_phase_velocity), inductance, why="The capacitance cancels.")


@result("The wavelength on a line")
def line_wavelength(d: Derivation) -> Relation:
    """A pair of conductors must be treated as a line once its length is more than a small part of
    the wavelength on it.
    """
    turn = d.define(wavelength, 2 * pi / beta, why="The phase turns once in a wavelength.")
    cycles = d.assume(omega, "=", 2 * pi * frequency, why="Count in cycles.")
    length = d.substitute(
        turn, d.use(lossless_line_phase_constant), cycles, why="Put in the phase constant."
    )
    return d.rewrite(
        length, speed / frequency, d.use(line_phase_velocity), why="Recognise the speed."
    )


@result("A line with little loss")
def low_loss_line(d: Derivation) -> Relations:
    """The conductors and the dielectric each add their own attenuation. The phase constant is that
    of the lossless line.
    """
    exact = d.use(line_propagation_constant, {gamma: alpha + j * beta})
    lossless = d.use(lossless_line_impedance)
    first = d.approximate(
        exact,
        j * omega * sqrt(L * C) + (R * sqrt(C / L) + G * sqrt(L / C)) / 2,
        small=(R / (omega * L), G / (omega * C)),
        varying=(R, G),
        order=1,
        why="Keep the first order in both losses.",
    )
    decay, phase = d.real_and_imaginary(first, why="Separate real and imaginary parts.")
    form = R / (2 * R_0) + G * R_0 / 2
    return d.rewrite(decay, form, lossless, why="Recognise the impedance."), phase


FUNCTIONS += [
    Function(
        "low_loss_line_attenuation",
        [low_loss_line, lossless_line_impedance],
        [args.frequency, *RLGC],
        LINE,
        returns=alpha,
        title="The attenuation of a line with little loss",
        unit="Np/m",
    )
]


@result("The distortionless line")
def distortionless_line(d: Derivation) -> Relation:
    """Under Heaviside's condition every frequency has the same loss and the same speed, so a pulse
    shrinks without changing its shape.
    """
    balanced = d.assume(G, "=", R * C / L, why="Both losses have the same time constant.")
    return d.substitute(
        d.use(line_propagation_constant),
        balanced,
        why="The root can then be taken.",
        tidy=R * sqrt(C / L) + j * omega * sqrt(L * C),
    )
