"""Alternating currents, as phasors."""

from sympy import Abs, pi, sqrt

from emsym.algebra import Quantity, Relation
from emsym.codegen import Function
from emsym.physics import j, omega
from emsym.proof import Derivation, Relations, result

from ..arguments import frequency, phasor
from ..electrostatics import arguments as args
from ..electrostatics.quantities import C, voltage
from ..induction.inductors import JUNCTION, LOOP, inductor_voltage
from ..induction.transformers import ideal_transformer
from ..steady_currents.networks import kirchhoff_current_law, kirchhoff_voltage_law
from ..steady_currents.quantities import I_1t, I_2t, I_t, R, V_1t, V_2t, V_t, current
from ..steady_currents.resistors import ohms_law
from .transients import ELEMENTS, capacitor_current

#: Here a signal has a small letter, and its peak phasor has the capital.
SIGNALS = {
    q: q.like(q.name.replace("(t)", "_signal"), q.latex.lower())
    for q in (V_t, V_1t, V_2t, I_t, I_1t, I_2t)
}
PHASORS = {
    signal: Quantity(
        q.name.replace("(t)", "_phasor"), q.latex, q.unit, f"phasor of the {q.description}"
    )
    for q, signal in SIGNALS.items()
}
v, v_1, v_2, i, i_1, i_2 = SIGNALS.values()
V_ac, V_1, V_2, I_ac, I_1, I_2 = PHASORS.values()
Z = Quantity("Z_circuit", "Z", "Ω", "impedance")
H = Quantity("transfer", "H", "1", "output voltage over input voltage")
Z_1, Z_2 = (Z.like(f"Z_element_{n}", f"Z_{{{n}}}", f"impedance {n}") for n in (1, 2))
Z_R, Z_L, Z_C = (
    Z.like(f"Z_of_{n}", f"Z_{{{n}}}", f"impedance of the {name}")
    for n, name in zip("RLC", ("resistor", "coil", "capacitor"), strict=True)
)


FUNCTIONS: list[Function] = []


def in_phasors(d: Derivation, law: Relation) -> Relation:
    signals = {signal: phasor for signal, phasor in PHASORS.items() if signal in law.symbols}
    return d.to_phasors(law, signals, why="Everything oscillates at one frequency.")


@result("Impedance")
def circuit_impedance(d: Derivation) -> Relation:
    """The impedance is the ratio of the phasors of voltage and current. Its modulus is the ratio of
    their amplitudes, and its angle is the lead of the voltage.
    """
    return d.define(V_ac, Z * I_ac, why="Name the ratio of the phasors.")


def impedance_of(d: Derivation, law: Relation, name: Quantity) -> Relation:
    law = d.substitute(
        in_phasors(d, law),
        d.use(circuit_impedance, {Z: name}),
        why="Write the voltage through the impedance.",
    )
    return d.solve(law, name, why="The current cancels.")


@result("The impedance of a resistor")
def resistor_impedance(d: Derivation) -> Relation:
    """The voltage and the current are in phase."""
    return impedance_of(d, d.use(ohms_law, {voltage: v, current: i}), Z_R)


@result("The impedance of an inductor")
def inductor_impedance(d: Derivation) -> Relation:
    """The voltage leads by a quarter of a period. A coil passes low frequencies and blocks high ones."""
    return impedance_of(d, d.use(inductor_voltage, {V_t: v, I_t: i}), Z_L)


@result("The impedance of a capacitor")
def capacitor_impedance(d: Derivation) -> Relation:
    """The current leads by a quarter of a period. A capacitor passes high frequencies and blocks low ones."""
    return impedance_of(d, d.use(capacitor_current, {V_t: v, I_t: i}), Z_C)


@result("Reactances")
def reactances(d: Derivation) -> Relations:
    """A reactance limits a current as a resistance does, but makes no heat. Both are counted positive here."""
    return tuple(
        d.substitute(
            d.define(
                R.like(f"X_{n}", f"X_{{{n}}}", "reactance"),
                Abs(own),
                why="Take the size of the impedance.",
            ),
            d.use(law),
            why="Put it in.",
        )
        for n, own, law in (("L", Z_L, inductor_impedance), ("C", Z_C, capacitor_impedance))
    )


@result("Impedances in series")
def series_impedance(d: Derivation) -> Relations:
    """They add, and share the voltage, as resistances do."""
    first, second = (
        d.use(circuit_impedance, {V_ac: drop, Z: part}) for drop, part in ((V_1, Z_1), (V_2, Z_2))
    )
    total = d.substitute(
        in_phasors(
            d, d.use(kirchhoff_voltage_law, {q: SIGNALS[signal] for q, signal in LOOP.items()})
        ),
        first,
        second,
        why="One current flows through both.",
    )
    whole = d.solve(
        d.substitute(total, d.use(circuit_impedance), why="Treat the pair as one."),
        Z,
        why="The current cancels.",
    )
    return whole, d.substitute(
        second,
        d.solve(total, I_ac, why="Solve for the current."),
        why="Find the share of the second.",
    )


@result("Impedances in parallel")
def parallel_impedance(d: Derivation) -> Relations:
    """Their inverses, the admittances, add."""
    parts = [
        d.solve(
            d.use(circuit_impedance, {I_ac: flow, Z: part}), flow, why="Each has the same voltage."
        )
        for flow, part in ((I_ac, Z), (I_1, Z_1), (I_2, Z_2))
    ]
    total = d.substitute(
        in_phasors(
            d, d.use(kirchhoff_current_law, {q: SIGNALS[signal] for q, signal in JUNCTION.items()})
        ),
        *parts,
        why="Add the currents.",
    )
    inverse = d.multiply(total, 1 / V_ac, why="The voltage cancels.", tidy=1 / Z_1 + 1 / Z_2)
    return inverse, d.solve(inverse, Z, why="Solve for the impedance.")


first_arg, second_arg = (
    phasor(f"impedance_{n}", f"Z_{{{n}}}", "Ω", f"impedance {n}", 50 * n) for n in (1, 2)
)
FUNCTIONS += [
    Function(
        "parallel_impedance",
        parallel_impedance,
        [first_arg, second_arg],
        {Z_1: first_arg, Z_2: second_arg},
        returns=Z,
        requires=[Relation(Z_1 + Z_2, "≠", 0)],
    )
]


@result("The RC low-pass filter")
def rc_low_pass(d: Derivation) -> Relations:
    """Above the corner frequency, the output falls by 20 dB a decade."""
    corner = omega.like("omega_corner", r"\omega_{c}", "corner frequency")
    _, share = d.use(series_impedance, {Z_1: Z_R, Z_2: Z_C})
    ratio = d.define(H, V_2 / V_ac, why="Take the output across the capacitor.")
    ratio = d.substitute(
        ratio,
        share,
        d.use(resistor_impedance),
        d.use(capacitor_impedance),
        why="Put in the two impedances.",
        tidy=1 / (1 + j * omega * R * C),
    )
    named = d.define(
        corner, 1 / (R * C), why="Name the frequency at which both impedances are equally large."
    )
    gain = d.apply(Abs, ratio, why="Take the modulus.")
    return (
        ratio,
        d.rewrite(
            gain, 1 / sqrt(1 + (omega / corner) ** 2), named, why="There half the power passes."
        ),
        named,
    )


frequency_arg = frequency.renamed("frequency", "f", "frequency", example=1e5)
DRIVEN = ELEMENTS | {omega: 2 * pi * frequency_arg}
FUNCTIONS += [
    Function(
        "rc_low_pass",
        rc_low_pass,
        [frequency_arg, args.resistance, args.capacitance],
        DRIVEN,
        returns=H,
    )
]


@result("A load seen through a transformer")
def reflected_impedance(d: Derivation) -> Relation:
    """A transformer scales an impedance by the square of its turns ratio, and so can match a load to a source."""
    voltages, currents = d.use(ideal_transformer, {V_1t: v_1, V_2t: v_2, I_1t: i_1, I_2t: i_2})
    voltages = in_phasors(d, d.solve(voltages, v_1, why="Solve for the primary voltage."))
    currents = in_phasors(d, currents)
    load = d.use(circuit_impedance, {V_ac: V_2, I_ac: -I_2, Z: Z_2})
    seen = d.substitute(
        voltages,
        load,
        currents,
        d.use(circuit_impedance, {V_ac: V_1, I_ac: I_1, Z: Z_1}),
        why="The secondary current flows out through the load.",
    )
    return d.solve(seen, Z_1, why="The current cancels.")
