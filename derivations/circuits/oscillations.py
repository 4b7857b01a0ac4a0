"""Circuits with two stores of energy."""

from sympy import cos, cosh, exp, sin, sinh, sqrt

from emsym.algebra import Partial, Relation, t
from emsym.codegen import Function, Requirement
from emsym.physics import omega
from emsym.proof import Derivation, Relations, result

from ..electrostatics import arguments as args
from ..electrostatics.capacitors import capacitor_charge
from ..electrostatics.quantities import V_1, V_2, C, Q, voltage
from ..induction.inductors import inductor_voltage
from ..magnetostatics.quantities import L
from ..steady_currents.networks import kirchhoff_voltage_law
from ..steady_currents.quantities import I_t, Q_t, R, V_t, current
from ..steady_currents.resistors import ohms_law
from .transients import ELEMENTS, V_L, V_R, charging_current, starting

V_C = V_t.like("V_C(t)", "V_{C}", "voltage across the capacitor")
Q_0 = Q.like("Q_0", "Q_{0}", "charge at the start")
omega_0 = omega.like("omega_natural", r"\omega_{0}", "resonant angular frequency")
omega_d = omega.like("omega_damped", r"\omega_{d}", "angular frequency of the ringing")
alpha = omega.like("damping_rate", r"\alpha", "damping rate")
spread = omega.like("rate_spread", r"\beta", "half the difference of the two rates of decay")


FUNCTIONS: list[Function] = []


@result("The equation of a series circuit")
def rlc_equation(d: Derivation) -> Relation:
    """It is that of a mass on a spring: the coil is the mass, the resistor the friction, and the capacitor the spring."""
    loop = d.use(kirchhoff_voltage_law, {voltage: V_t, V_1: V_L + V_R, V_2: V_C})
    held = d.solve(
        d.use(capacitor_charge, {Q: Q_t, voltage: V_C}),
        V_C,
        why="The charge sets the capacitor's voltage.",
    )
    elements = d.use(inductor_voltage, {V_t: V_L}), d.use(ohms_law, {voltage: V_R, current: I_t})
    form = L * Partial(Partial(Q_t, t), t) + R * Partial(Q_t, t) + Q_t / C
    return d.substitute(
        loop,
        *elements,
        held,
        d.use(charging_current),
        why="Write each voltage through the charge.",
        tidy=form,
    )


def released(d: Derivation, equation: Relation) -> Relation:
    charged = starting(d, Q_t, Q_0, "The capacitor starts charged.")
    still = starting(d, Partial(Q_t, t), 0, "No current flows at the start.")
    return d.solve_ode(equation, Q_t, charged, still, why="Solve the equation.")


@result("The LC circuit")
def lc_oscillation(d: Derivation) -> Relations:
    """The energy swings between the capacitor and the coil, and none is lost."""
    swing = released(d, d.use(rlc_equation, {V_t: 0, R: 0}))
    named = d.define(omega_0, 1 / sqrt(L * C), why="Name the angular frequency.")
    return d.rewrite(
        swing, Q_0 * cos(omega_0 * t), named, why="Recognise the angular frequency."
    ), named


@result("The damped circuit")
def rlc_free_equation(d: Derivation) -> Relations:
    """With no source, two rates describe the circuit: that of its damping, and that of its free
    oscillation. It rings if the second is the greater, and creeps to rest if the first is.
    """
    free = d.use(rlc_equation, {V_t: 0})
    rates = (
        d.define(alpha, R / (2 * L), why="Name the damping rate."),
        d.define(omega_0, 1 / sqrt(L * C), why="Name the frequency without damping."),
    )
    form = Partial(Partial(Q_t, t), t) + 2 * alpha * Partial(Q_t, t) + omega_0**2 * Q_t
    return d.deduce(form, 0, *rates, free, why="Divide by the inductance."), *rates


@result("Ringing")
def rlc_ringing(d: Derivation) -> Relations:
    """With little resistance, the charge swings a little more slowly than without, and dies away."""
    free, _, _ = d.use(rlc_free_equation)
    d.assume(alpha, "<", omega_0, why="The damping is weak.")
    swing = released(d, free)
    named = d.define(omega_d, sqrt(omega_0**2 - alpha**2), why="Name the angular frequency.")
    form = Q_0 * exp(-alpha * t) * (cos(omega_d * t) + alpha / omega_d * sin(omega_d * t))
    return d.rewrite(swing, form, named, why="Recognise the angular frequency."), named


SERIES = [args.time, args.resistance, args.inductance, args.capacitance, args.charge]
FUNCTIONS += [
    Function(
        "rlc_ringing",
        [rlc_ringing, rlc_free_equation],
        SERIES,
        ELEMENTS | {Q_0: args.charge},
        returns=Q_t,
        requires=[
            Requirement(
                Relation(alpha, "<", omega_0),
                "resistance < 2 √(inductance/capacitance)",
            )
        ],
    )
]


@result("Critical damping")
def rlc_critical_damping(d: Derivation) -> Relations:
    """This is the least resistance at which the charge does not overshoot."""
    free, rate, natural = d.use(rlc_free_equation)
    equal = d.assume(omega_0, "=", alpha, why="The two rates are equal.")
    resistance = d.solve(
        d.substitute(equal, rate, natural, why="Put in both."), R, why="Solve for the resistance."
    )
    return resistance, released(
        d, d.substitute(free, equal, why="Only one rate is left in the equation.")
    )


@result("Overdamping")
def rlc_overdamping(d: Derivation) -> Relations:
    """With much resistance, the charge creeps away as a sum of two decays."""
    free, _, _ = d.use(rlc_free_equation)
    d.assume(alpha, ">", omega_0, why="The damping is strong.")
    creep = released(d, free)
    named = d.define(spread, sqrt(alpha**2 - omega_0**2), why="Name the root.")
    form = Q_0 * exp(-alpha * t) * (cosh(spread * t) + alpha / spread * sinh(spread * t))
    return d.rewrite(creep, form, named, why="Recognise the root."), named
