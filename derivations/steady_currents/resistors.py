"""Resistance, and the heat that it makes."""

from emsym.algebra import OutwardFlux, Partial, Relation, z_hat
from emsym.codegen import Function
from emsym.physics import charge, sigma
from emsym.physics.instant import E, J
from emsym.proof import Derivation, Relations, result

from ..arguments import high_conductivity
from ..electrostatics import arguments as args
from ..electrostatics.capacitors import capacitor_charge, coaxial_capacitance, plate_field
from ..electrostatics.energy import charge_potential_energy
from ..electrostatics.gauss import E_z, Q_enclosed, gauss_enclosed_charge
from ..electrostatics.quantities import V_0, Q, U, V, area, gap, length, voltage
from .conduction import J_z, local_ohm_law, resistivity, resistivity_definition, wire_current
from .quantities import R, current, power

FUNCTIONS: list[Function] = []


@result("Ohm's law")
def ohms_law(d: Derivation) -> Relation:
    """The current density is in proportion to the field at each point, so the current through a
    conductor of any shape is in proportion to the voltage across it.
    """
    return d.define(voltage, R * current, why="Name the ratio of the voltage to the current.")


@result("The resistance of a wire")
def wire_resistance(d: Derivation) -> Relations:
    """In a straight wire the field and the current are uniform, so the sums for the voltage and the
    current are plain products.
    """
    _, field = d.use(plate_field, {V_0: voltage, gap: length})
    (flow,) = d.components(
        d.use(local_ohm_law, {J: J_z * z_hat, E: E_z * z_hat}),
        why="The field and the current lie along the wire.",
    )
    flow = d.substitute(
        flow, field, why="Each end is at one potential, so the field is that between plates."
    )
    total = d.substitute(d.use(wire_current), flow, why="Sum over the cross-section.")
    resistance = d.solve(
        d.substitute(d.use(ohms_law), total, why="Put the current into Ohm's law."),
        R,
        why="The voltage cancels.",
    )
    named = d.use(resistivity_definition)
    return resistance, d.rewrite(
        resistance, resistivity * length / area, named, why="Write it with the resistivity."
    )


FUNCTIONS += [
    Function(
        "wire_resistance",
        wire_resistance,
        [args.length, args.area, high_conductivity],
        args.USUAL | {sigma: high_conductivity},
        returns=R,
    )
]


@result("Electric power")
def electric_power(d: Derivation) -> Relation:
    """This is the power that any element takes from the circuit, whether it stores it or spends it."""
    moved = Q.like("Q_passed", "q", "charge that has passed")
    given = U.like("U_given", "U", "energy that it has given up", depends=(moved,))
    lost, _ = d.use(charge_potential_energy, {U: given, charge: moved, V: voltage})
    rate = d.define(
        power,
        Partial(given, moved) * current,
        why="Multiply the energy that each unit of charge gives up by the charge that passes each second.",
    )
    return d.substitute(rate, lost, why="The charge falls through the voltage.")


@result("Joule's law")
def joule_power(d: Derivation) -> Relations:
    """All the power that a resistor takes becomes heat."""
    taken, law = d.use(electric_power), d.use(ohms_law)
    return (
        d.substitute(taken, law, why="Write the power through the current."),
        d.rewrite(taken, voltage**2 / R, law, why="Write the power through the voltage."),
    )


@result("Resistance and capacitance")
def leakage_resistance(d: Derivation) -> Relation:
    """The current between two electrodes follows the lines of their field. So whoever knows the
    capacitance of a shape knows its resistance too.
    """
    leak = d.define(current, OutwardFlux(J), why="Sum the current that leaves one electrode.")
    _, flux = d.use(gauss_enclosed_charge, {Q_enclosed: Q})
    leak = d.substitute(leak, d.use(local_ohm_law), why="Put in Ohm's law.")
    leak = d.substitute(
        leak, flux, d.use(capacitor_charge), why="The flux of the field tells the charge."
    )
    return d.solve(
        d.substitute(d.use(ohms_law), leak, why="Put the current into Ohm's law."),
        R,
        why="The voltage cancels.",
    )


@result("The leakage of a coaxial cable")
def coaxial_resistance(d: Derivation) -> Relation:
    """Current leaks from the core to the shield through the insulation. A longer cable offers it
    more paths, and so has less resistance.
    """
    return d.substitute(
        d.use(leakage_resistance), d.use(coaxial_capacitance), why="Put in the capacitance."
    )
