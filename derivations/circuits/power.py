"""The power of an alternating current."""

from sympy import Abs, conjugate, cos, exp, re, sqrt

from emsym.algebra import Quantity, Relation, t
from emsym.codegen import Function
from emsym.physics import j, omega
from emsym.proof import Derivation, Relations, result

from ..arguments import phasor
from ..electrostatics.quantities import voltage
from ..steady_currents.quantities import current, power
from ..steady_currents.resistors import electric_power
from .impedances import I_ac, V_ac, Z, circuit_impedance, i, v
from .resonance import lead

power_t = power.like("power(t)", "p", "power at one instant", depends=(t,))
mean = power.like("mean_circuit_power", "P", "mean power")
V_peak = Quantity("V_peak", "V_{0}", "V", "peak voltage", positive=True)
I_peak = Quantity("I_peak", "I_{0}", "A", "peak current", positive=True)
V_rms, I_rms = (
    q.like(f"{q.name[0]}_rms", rf"{q.name[0]}_{{\mathrm{{rms}}}}", "root mean square")
    for q in (V_peak, I_peak)
)


FUNCTIONS: list[Function] = []


@result("An alternating voltage and current")
def alternating_signals(d: Derivation) -> Relations:
    """In a linear circuit both have the frequency of the source, but their phases may differ."""
    return (
        d.assume(v, "=", V_peak * cos(omega * t + lead), why="Let the voltage lead by some angle."),
        d.assume(i, "=", I_peak * cos(omega * t), why="Let the current set the zero of phase."),
    )


def instant_power(d: Derivation) -> Relation:
    return d.use(electric_power, {power: power_t, voltage: v, current: i})


@result("Root-mean-square values")
def rms_values(d: Derivation) -> Relations:
    """A steady voltage of this size would heat a resistor just as much. The mains are rated by it."""
    found = []
    for name, signal in zip((V_rms, I_rms), d.use(alternating_signals), strict=True):
        square = Quantity(
            f"{name.name}_square",
            rf"\overline{{{signal.lhs.latex}^{{2}}}}",
            f"{name.unit}^2",
            "mean square",
            positive=True,
        )
        averaged = d.average(
            d.square(signal, why="Square the signal."), square, why="Average over a period."
        )
        found.append(
            d.substitute(
                d.define(name, sqrt(square), why="Take the root."),
                averaged,
                why="Put in the mean.",
            )
        )
    return tuple(found)


@result("Mean power")
def ac_power(d: Derivation) -> Relations:
    """The cosine of the phase between voltage and current is called the power factor. It is zero
    for a coil or a capacitor, which gives back all the energy that it takes.
    """
    taken = d.substitute(instant_power(d), *d.use(alternating_signals), why="Put in both signals.")
    taken = d.average(taken, mean, why="Average over a period.")
    return taken, d.rewrite(
        taken,
        V_rms * I_rms * cos(lead),
        *d.use(rms_values),
        why="The half goes into the rms values.",
    )


@result("Mean power from phasors")
def phasor_power(d: Derivation) -> Relations:
    """The mean power can be found straight from the phasors, with a factor of one half since they
    are peak values. Only the real part of an impedance takes power.
    """
    turn = exp(j * omega * t)
    signals = [
        d.assume(
            signal,
            "=",
            (phasor * turn + conjugate(phasor * turn)) / 2,
            why="The signal is the real part of its turning phasor.",
        )
        for signal, phasor in ((v, V_ac), (i, I_ac))
    ]
    taken = d.substitute(instant_power(d), *signals, why="Put in both.")
    taken = d.average(
        taken,
        mean,
        why="Average over a period.",
        tidy=re(V_ac * conjugate(I_ac), evaluate=False) / 2,
    )
    return taken, d.rewrite(
        taken,
        Abs(I_ac) ** 2 * re(Z) / 2,
        d.use(circuit_impedance),
        why="Write the voltage through the impedance.",
    )


voltage_arg = phasor("voltage", "V", "V", "peak voltage phasor", 325)
current_arg = phasor("current", "I", "A", "peak current phasor", 2)
FUNCTIONS += [
    Function(
        "ac_power",
        phasor_power,
        [voltage_arg, current_arg],
        {V_ac: voltage_arg, I_ac: current_arg},
        returns=mean,
    )
]
