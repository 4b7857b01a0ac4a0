"""Circuits with one store of energy."""

from sympy import Expr, Integral, exp, oo

from emsym.algebra import (
    OutwardFlux,
    Partial,
    Relation,
    ValueAt,
    VolumeIntegral,
    t,
)
from emsym.codegen import Function
from emsym.physics import epsilon
from emsym.physics.instant import J, charge_density
from emsym.proof import Derivation, Relations, result

from ..electrostatics import arguments as args
from ..electrostatics.capacitors import capacitor_charge, plate_capacitance, plate_field
from ..electrostatics.gauss import E_z
from ..electrostatics.quantities import V_0, V_1, V_2, C, Q, W, area, voltage
from ..induction.inductors import inductor_voltage
from ..magnetostatics.quantities import L
from ..maxwell import continuity_equation
from ..steady_currents.networks import kirchhoff_voltage_law
from ..steady_currents.quantities import I_t, Q_t, R, V_t, current, power, tau
from ..steady_currents.resistors import joule_power, ohms_law

V_R, V_L = (
    V_t.like(f"V_{n}(t)", f"V_{{{n}}}", f"voltage across the {name}")
    for n, name in (("R", "resistor"), ("L", "coil"))
)
I_0 = current.like("I_0", "I_{0}", "current at the start")


FUNCTIONS: list[Function] = []


@result("The current into a conductor")
def charging_current(d: Derivation) -> Relation:
    """Charge is conserved, so what flows in stays there."""
    balance = d.over_volume(
        d.use(continuity_equation), why="Integrate over a volume round the conductor."
    )
    inflow = d.define(I_t, -OutwardFlux(J), why="Name the current that enters.")
    held = d.define(Q_t, VolumeIntegral(charge_density), why="Name the charge within.")
    return d.deduce(
        I_t, Partial(Q_t, t), inflow, held, balance, why="Write the balance with these."
    )


@result("The capacitor")
def capacitor_current(d: Derivation) -> Relation:
    """The current into a capacitor is in proportion to the rate of change of its voltage. So the
    voltage cannot jump, since that would take an infinite current.
    """
    held = d.use(capacitor_charge, {Q: Q_t, voltage: V_t})
    return d.substitute(d.use(charging_current), held, why="The charge follows the voltage.")


@result("The displacement current in a capacitor")
def displacement_current(d: Derivation) -> Relations:
    """No charge crosses the gap, but the changing field there carries on the current of the wire."""
    E_t = E_z.like("E_of_t", "E", depends=(t,))
    I_d = I_t.like("I_displacement", "I_{d}", "displacement current")
    named = d.define(
        I_d,
        area * Partial(epsilon * E_t, t),
        why="Sum the rate of the flux density over the plate.",
    )
    named = d.substitute(
        named, d.use(plate_field, {E_z: E_t, V_0: V_t})[1], why="Put in the field."
    )
    return named, d.rewrite(
        named, I_t, d.use(capacitor_current), d.use(plate_capacitance), why="Recognise the current."
    )


def with_resistor(d: Derivation, source: Expr, other: Relation) -> Relation:
    """A source, a resistor and one more element in a loop."""
    loop = d.use(kirchhoff_voltage_law, {voltage: source, V_1: V_R, V_2: V_t})
    drop = d.use(ohms_law, {voltage: V_R, current: I_t})
    return d.substitute(
        loop,
        drop,
        other,
        why="One current flows through both elements, and their voltages add.",
    )


def starting(d: Derivation, signal: Expr, value: Expr, why: str) -> Relation:
    return d.assume(ValueAt(signal, t, 0), "=", value, why=why)


@result("A capacitor discharges")
def rc_discharge(d: Derivation) -> Relations:
    """In each time constant the voltage falls to 37% of what it was."""
    loop = with_resistor(d, 0, d.use(capacitor_current))
    decay = d.solve_ode(
        loop, V_t, starting(d, V_t, V_0, "The capacitor starts charged."), why="Solve the equation."
    )
    return decay, d.define(tau, R * C, why="Name the time constant.")


ELEMENTS = args.USUAL | {R: args.resistance, L: args.inductance, C: args.capacitance, t: args.time}
FUNCTIONS += [
    Function(
        "rc_discharge",
        rc_discharge,
        [args.time, args.resistance, args.capacitance, args.voltage],
        ELEMENTS,
        returns=V_t,
    )
]


@result("A capacitor charges")
def rc_charging(d: Derivation) -> Relations:
    """At first the empty capacitor is like a short circuit, and in the end like an open one."""
    law = d.use(capacitor_current)
    rise = d.solve_ode(
        with_resistor(d, V_0, law),
        V_t,
        starting(d, V_t, 0, "The capacitor starts empty."),
        why="Solve the equation.",
        tidy=V_0 * (1 - exp(-t / (R * C))),
    )
    return rise, d.substitute(law, rise, why="Differentiate for the current.")


FUNCTIONS += [
    Function(
        "rc_charging",
        rc_charging,
        [args.time, args.resistance, args.capacitance, args.voltage],
        ELEMENTS,
        returns={"capacitor_voltage": V_t, "current": I_t},
    )
]


@result("The heat of charging")
def rc_charging_loss(d: Derivation) -> Relation:
    """As much energy is lost as is stored, however small the resistance."""
    power_t = power.like("power(t)", "P", depends=(t,))
    heat, _ = d.use(joule_power, {power: power_t, current: I_t, voltage: V_R})
    lost = d.define(
        W.like("W_lost", "W_{R}", "heat in the resistor"),
        Integral(power_t, (t, 0, oo)),
        why="Sum the heat over all time.",
    )
    lost = d.substitute(lost, heat, d.use(rc_charging)[1], why="Put in the current.")
    return d.integrate(lost, why="The resistance cancels.")


@result("The current in a coil dies away")
def rl_decay(d: Derivation) -> Relations:
    """The stored energy keeps the current going. A larger resistance uses it up sooner."""
    loop = with_resistor(d, 0, d.use(inductor_voltage))
    decay = d.solve_ode(
        loop, I_t, starting(d, I_t, I_0, "A current flows at the start."), why="Solve the equation."
    )
    return decay, d.define(tau, L / R, why="Name the time constant.")


@result("The current in a coil builds up")
def rl_growth(d: Derivation) -> Relations:
    """At first the coil is like an open circuit, and in the end like a short one."""
    law = d.use(inductor_voltage)
    rise = d.solve_ode(
        with_resistor(d, V_0, law),
        I_t,
        starting(d, I_t, 0, "No current flows at the start."),
        why="Solve the equation.",
        tidy=V_0 / R * (1 - exp(-R * t / L)),
    )
    return rise, d.substitute(law, rise, why="Differentiate for the voltage across the coil.")


FUNCTIONS += [
    Function(
        "rl_growth",
        rl_growth,
        [args.time, args.resistance, args.inductance, args.voltage],
        ELEMENTS,
        returns={"current": I_t, "coil_voltage": V_t},
    )
]
