"""Kirchhoff's laws, and resistors together."""

from emsym.algebra import Circulation, Flux, OutwardFlux, Partial, Relation, VolumeIntegral, t
from emsym.codegen import Function
from emsym.physics import faraday_integral
from emsym.physics.instant import B, E, J, J_m, charge_density
from emsym.proof import Derivation, Relations, result

from ..electrostatics import arguments as args
from ..electrostatics.quantities import V_1, V_2, voltage
from ..maxwell import continuity_equation
from .quantities import I_1, I_2, R_1, R_2, R, current, emf, power
from .resistors import joule_power, ohms_law

R_i = R.like("R_internal", "R_{i}", "internal resistance of the source")


FUNCTIONS: list[Function] = []


@result("A steady current has no sources")
def steady_current(d: Derivation) -> Relations:
    """Its lines close on themselves, so a direct current needs a closed circuit."""
    steady = d.assume(Partial(charge_density, t), "=", 0, why="Charge gathers nowhere.")
    local = d.substitute(
        d.use(continuity_equation), steady, why="Drop the rate of change of the charge."
    )
    return local, d.over_volume(local, why="Integrate over any volume.")


@result("A steady current crosses a boundary")
def normal_current_condition(d: Derivation) -> Relation:
    """What arrives at the boundary of two conductors goes on into the second."""
    return d.across_boundary(d.use(steady_current)[1], why="Flatten a pillbox onto the surface.")


@result("Kirchhoff's current law")
def kirchhoff_current_law(d: Derivation) -> Relation:
    """What flows into a junction flows out of it."""
    balance = d.over_volume(
        d.use(continuity_equation), why="Integrate over a volume round the junction."
    )
    empty = d.assume(
        VolumeIntegral(Partial(charge_density, t)), "=", 0, why="No charge gathers there."
    )
    wires = d.assume(
        OutwardFlux(J), "=", I_1 + I_2 - current, why="One wire enters, and two leave."
    )
    return d.solve(
        d.substitute(balance, empty, wires, why="Put in the wires."),
        current,
        why="Solve for what enters.",
    )


@result("Kirchhoff's voltage law")
def kirchhoff_voltage_law(d: Derivation) -> Relation:
    """The voltage between two points is the same by every path."""
    law = d.substitute(
        d.use(faraday_integral),
        d.assume(J_m, "=", 0, why="There are no magnetic currents."),
        why="Drop the magnetic current.",
    )
    still = d.assume(
        Flux(Partial(B, t)),
        "=",
        0,
        why="No changing flux threads the path, which passes outside any coil.",
    )
    path = d.assume(
        Circulation(E),
        "=",
        V_1 + V_2 - voltage,
        why="Go down through two elements, and back up by another way.",
    )
    return d.solve(
        d.substitute(law, still, path, why="Put in the path."),
        voltage,
        why="Solve for the whole voltage.",
    )


def in_series(d: Derivation) -> Relations:
    """The whole voltage, and that across the second resistor."""
    first, second = (d.use(ohms_law, {voltage: v, R: r}) for v, r in ((V_1, R_1), (V_2, R_2)))
    return d.substitute(
        d.use(kirchhoff_voltage_law), first, second, why="One current flows through both."
    ), second


def in_parallel(d: Derivation) -> Relations:
    """The whole current, and that in the first resistor."""
    first, second = (
        d.solve(d.use(ohms_law, {current: i, R: r}), i, why="Each has the same voltage.")
        for i, r in ((I_1, R_1), (I_2, R_2))
    )
    return d.substitute(d.use(kirchhoff_current_law), first, second, why="Add the currents."), first


@result("Resistors in series")
def series_resistance(d: Derivation) -> Relation:
    """End to end, resistances add, as the lengths of wires do."""
    total, _ = in_series(d)
    return d.solve(
        d.substitute(total, d.use(ohms_law), why="Treat the pair as one resistor."),
        R,
        why="The current cancels.",
    )


@result("Resistors in parallel")
def parallel_resistance(d: Derivation) -> Relations:
    """Side by side, conductances add. The pair has less resistance than either one."""
    total, _ = in_parallel(d)
    whole = d.solve(d.use(ohms_law), current, why="Treat the pair as one resistor.")
    inverse = d.multiply(
        d.substitute(total, whole, why="Put that in."),
        1 / voltage,
        why="The voltage cancels.",
        tidy=1 / R_1 + 1 / R_2,
    )
    return inverse, d.solve(inverse, R, why="Solve for the resistance.")


first_arg, second_arg = (
    args.resistance.renamed(f"resistance_{n}", f"R_{{{n}}}", f"resistance {n}") for n in (1, 2)
)
FUNCTIONS += [
    Function(
        "parallel_resistance",
        parallel_resistance,
        [first_arg, second_arg],
        {R_1: first_arg, R_2: second_arg},
        returns=R,
    )
]


@result("The voltage divider")
def voltage_divider(d: Derivation) -> Relation:
    """The larger resistor takes the larger share. This holds while the output draws no current."""
    total, second = in_series(d)
    return d.substitute(
        second,
        d.solve(total, current, why="Solve for the current."),
        why="Put it into the second resistor.",
    )


@result("The current divider")
def current_divider(d: Derivation) -> Relation:
    """The smaller resistor takes the larger share."""
    total, first = in_parallel(d)
    return d.substitute(
        first,
        d.solve(total, voltage, why="Solve for the voltage."),
        why="Put it into the first resistor.",
    )


@result("A source with a load")
def loaded_source(d: Derivation) -> Relations:
    """A real source has a resistance of its own, so its voltage sags when it gives current."""
    loop = d.use(kirchhoff_voltage_law, {voltage: emf, V_2: voltage})
    loop = d.substitute(
        loop,
        d.use(ohms_law, {voltage: V_1, R: R_i}),
        why="Part of the emf is lost inside the source.",
    )
    terminals = d.solve(loop, voltage, why="The rest reaches the terminals.")
    flow = d.solve(
        d.substitute(loop, d.use(ohms_law), why="Connect the load."),
        current,
        why="Solve for the current.",
    )
    return terminals, flow


@result("The greatest power from a source")
def maximum_power_transfer(d: Derivation) -> Relations:
    """The load takes most when it matches the source. Half of all the power is then lost in the source."""
    heat, _ = d.use(joule_power)
    heat = d.substitute(heat, d.use(loaded_source)[1], why="Put in the current.")
    best = d.solve(
        d.stationary(
            heat,
            R,
            why="The power vanishes for a short and for an open circuit, and peaks between.",
        ),
        R,
        why="Solve for the load.",
    )
    return best, d.at(
        heat, power.like("P_max", r"P_{\mathrm{max}}", "greatest power"), best, why="Put it back."
    )
