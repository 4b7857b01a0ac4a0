"""A resistor, a coil and a capacitor, driven near their own frequency."""

from sympy import Abs, Expr, im, pi, sqrt

from emsym.algebra import Quantity, Relation
from emsym.codegen import Function
from emsym.physics import frequency, j, omega
from emsym.proof import Derivation, Relations, result

from ..electrostatics import arguments as args
from ..electrostatics.quantities import C
from ..magnetostatics.quantities import L
from ..steady_currents.quantities import R
from .impedances import (
    DRIVEN,
    Z_1,
    Z_2,
    Z_C,
    Z_L,
    Z_R,
    Z,
    capacitor_impedance,
    frequency_arg,
    inductor_impedance,
    parallel_impedance,
    resistor_impedance,
    series_impedance,
)
from .oscillations import omega_0

f_0 = frequency.like("f_natural", "f_{0}", "resonant frequency")
quality = Quantity("quality", "Q", "1", "quality factor", positive=True)
width = omega.like("bandwidth", r"\Delta\omega", "bandwidth")
omega_1, omega_2 = (
    omega.like(f"omega_edge_{n}", rf"\omega_{{{n}}}", f"{side} edge of the band")
    for n, side in ((1, "lower"), (2, "upper"))
)
lead = Quantity("lead", r"\varphi", "rad", "lead of the voltage over the current", real=True)


FUNCTIONS: list[Function] = []


def elements(d: Derivation) -> Relations:
    return d.use(resistor_impedance), d.use(inductor_impedance), d.use(capacitor_impedance)


@result("The impedance of a series circuit")
def series_rlc_impedance(d: Derivation) -> Relations:
    """The voltages of the coil and the capacitor are opposite, so their reactances subtract."""
    total, _ = d.use(series_impedance, {Z_1: Z_R, Z_2: Z_L + Z_C})
    reactance = omega * L - 1 / (omega * C)
    total = d.substitute(
        total, *elements(d), why="Put in the three elements.", tidy=R + j * reactance
    )
    return total, d.apply(Abs, total, why="Take the modulus.", tidy=sqrt(R**2 + reactance**2))


RLC = [args.resistance, args.inductance, args.capacitance]
AT_RESONANCE = {frequency_arg: [1 / (2 * pi * sqrt(args.inductance * args.capacitance))]}
FUNCTIONS += [
    Function(
        "series_rlc_impedance",
        series_rlc_impedance,
        [frequency_arg, *RLC],
        DRIVEN,
        returns=Z,
        edges=AT_RESONANCE,
    )
]


@result("The impedance of a parallel circuit")
def parallel_rlc_impedance(d: Derivation) -> Relation:
    """At resonance a current circulates between the coil and the capacitor, and the impedance is greatest."""
    pair = Z.like("Z_pair", "Z_{LC}", "impedance of the coil and the capacitor together")
    inner, _ = d.use(parallel_impedance, {Z: pair, Z_1: Z_L, Z_2: Z_C})
    total, _ = d.use(parallel_impedance, {Z_1: Z_R, Z_2: pair})
    total = d.substitute(total, inner, why="Add the three admittances.")
    admittance = 1 / R + j * (omega * C - 1 / (omega * L))
    total = d.substitute(total, *elements(d), why="Put in the elements.", tidy=admittance)
    return d.apply(lambda side: 1 / side, total, why="Take the inverse.", tidy=1 / admittance)


FUNCTIONS += [
    Function(
        "parallel_rlc_impedance",
        parallel_rlc_impedance,
        [frequency_arg, *RLC],
        DRIVEN,
        returns=Z,
        edges=AT_RESONANCE,
    )
]


def with_reactance(d: Derivation, place: Quantity, value: Expr, why: str) -> Relation:
    """The frequency at which the series circuit has that reactance."""
    own = Z.like(f"Z_at_{place.name}", "Z")
    total, _ = d.use(series_rlc_impedance, {omega: place, Z: own})
    wanted = d.assume(im(own), "=", value, why=why)
    return d.solve(
        d.substitute(wanted, total, why="Put in the impedance."),
        place,
        why="Solve for the frequency.",
    )


@result("Resonance")
def resonant_frequency(d: Derivation) -> Relations:
    """At this frequency only the resistance is left, and the current is greatest."""
    found = with_reactance(d, omega_0, 0, "The two reactances cancel.")
    cycles = d.define(f_0, omega_0 / (2 * pi), why="Count cycles, and not radians.")
    return found, d.substitute(cycles, found, why="Put in the angular frequency.")


FUNCTIONS += [
    Function(
        "resonant_frequency",
        resonant_frequency,
        [args.inductance, args.capacitance],
        DRIVEN,
        returns=f_0,
        unit="Hz",
    )
]


@result("The quality factor")
def rlc_quality_factor(d: Derivation) -> Relations:
    """The quality factor compares the reactance of the coil with the resistance. At resonance, the
    voltage across the coil or the capacitor is this many times that of the source.
    """
    named = d.define(quality, Abs(Z_L) / R, why="Compare the coil with the resistor, at resonance.")
    found = d.substitute(
        named, d.use(inductor_impedance, {omega: omega_0}), why="Put in its impedance."
    )
    return found, d.substitute(
        found, d.use(resonant_frequency)[0], why="Put in the frequency.", tidy=sqrt(L / C) / R
    )


@result("The bandwidth")
def rlc_bandwidth(d: Derivation) -> Relations:
    """Between its edges the circuit takes more than half of its greatest power. A high quality factor makes a narrow band."""
    lower = with_reactance(
        d, omega_1, -R, "At the lower edge, the reactance is minus the resistance."
    )
    upper = with_reactance(d, omega_2, R, "At the upper edge, it equals the resistance.")
    band = d.substitute(
        d.define(width, omega_2 - omega_1, why="Take the difference."),
        lower,
        upper,
        why="The roots cancel.",
    )
    return band, d.rewrite(
        band, omega_0 / quality, d.use(rlc_quality_factor)[0], why="Recognise the quality factor."
    )


FUNCTIONS += [
    Function(
        "rlc_quality_factor", [rlc_quality_factor, resonant_frequency], RLC, DRIVEN, returns=quality
    )
]
