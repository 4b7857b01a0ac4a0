"""Energy, and the forces that follow from it."""

from sympy import Integral, oo, pi

from emsym.algebra import (
    Div,
    Dot,
    Grad,
    OutwardFlux,
    Partial,
    Quantity,
    Relation,
    VolumeIntegral,
    r,
    r_hat,
)
from emsym.codegen import Function
from emsym.physics import charge, electric_medium, epsilon
from emsym.physics.instant import D, E, H, charge_density
from emsym.proof import Derivation, Relations, result

from ..maxwell import gauss_law
from ..poynting_time import energy, energy_density
from . import arguments as args
from .capacitors import E_n, capacitor_charge, conductor_surface_field, plate_capacitance
from .gauss import E_r, ball_field, electric_force
from .potential import V_r, electrostatic_potential, point_charge_potential
from .quantities import C, F, Q, U, V, W, area, gap, q_1, q_2, sheet_charge, voltage

so_far = Q.like("charge_so_far", "q", "charge that has been moved so far")
V_so_far = voltage.like("V_so_far", "v", "voltage at that stage", depends=(so_far,))
pressure = Quantity("pressure", "p", "N/m^2", "outward force per unit area", real=True)


FUNCTIONS: list[Function] = []


@result("The energy of a charge in a potential")
def charge_potential_energy(d: Derivation) -> Relations:
    """The force is the downhill slope of this energy. A charge that falls through a voltage gains
    the product of the two.
    """
    felt = d.substitute(
        d.use(electric_force),
        d.use(electrostatic_potential),
        why="Write the force through the potential.",
    )
    named = d.define(U, charge * V, why="Name the product of charge and potential.")
    return named, d.rewrite(felt, -Grad(U), named, why="Recognise its gradient.")


@result("The energy of two charges")
def pair_energy(d: Derivation) -> Relation:
    """The energy is the work that brings the two charges together from far apart. It is negative if
    they attract.
    """
    named, _ = d.use(charge_potential_energy, {charge: q_2, V: V_r})
    return d.substitute(
        named,
        d.use(point_charge_potential, {charge: q_1}),
        why="The second charge sits in the potential of the first.",
    )


@result("The energy of a capacitor")
def capacitor_energy(d: Derivation) -> Relations:
    """Charging a capacitor takes work. The first charge is moved against no voltage, and only the
    last against the full one, so the energy is half of the charge times the voltage.
    """
    stage = d.solve(
        d.use(capacitor_charge, {Q: so_far, voltage: V_so_far}),
        V_so_far,
        why="The voltage grows with the charge.",
    )
    work = d.define(
        W, Integral(V_so_far, (so_far, 0, Q)), why="Move the charge across, bit by bit."
    )
    work = d.integrate(d.substitute(work, stage, why="Put in the voltage."), why="Sum the work.")
    final = d.use(capacitor_charge)
    return (
        work,
        d.substitute(work, final, why="Write the energy through the voltage."),
        d.rewrite(work, Q * voltage / 2, final, why="Write it through both charge and voltage."),
    )


FUNCTIONS += [
    Function(
        "capacitor_energy",
        [capacitor_energy, capacitor_charge],
        [args.capacitance, args.voltage],
        {C: args.capacitance, voltage: args.voltage},
        returns=W,
    )
]


@result("The energy density of an electric field")
def electric_energy_density(d: Derivation) -> Relations:
    """The energy can be thought of as stored in the field, wherever that is."""
    density = d.simplify(d.use(energy_density, {H: 0}), why="There is no magnetic field.")
    return density, d.rewrite(density, Dot(E, D) / 2, d.use(electric_medium), why="Recognise D.")


@result("The energy of a charge distribution")
def electrostatic_energy(d: Derivation) -> Relations:
    """The same energy may be counted where the field is, or where the charge is."""
    by_field, by_flux = d.use(electric_energy_density)
    laws = d.use(gauss_law), d.use(electrostatic_potential)
    parts = d.rewrite(
        by_flux, charge_density * V / 2 - Div(V * D) / 2, *laws, why="Differentiate by parts."
    )
    parts = d.over_volume(parts, why="Integrate over a volume.")
    far = d.assume(
        OutwardFlux(V * D),
        "=",
        0,
        why="Far away, the product of potential and flux density falls faster than the surface grows.",
    )
    total = d.define(W, VolumeIntegral(energy), why="Sum the energy density over all space.")
    return (
        d.substitute(total, by_field, why="Count the energy by the field."),
        d.substitute(total, parts, far, why="Count the energy by the charge."),
    )


@result("The energy of a charged ball")
def ball_energy(d: Derivation) -> Relation:
    """One sixth of it lies inside the ball. It grows without limit as the ball shrinks to a point."""
    radial = energy.like("energy_of_r", "w", depends=(r,))
    density, _ = d.use(electric_energy_density, {E: E_r * r_hat, energy: radial})
    total = d.define(W, Integral(4 * pi * r**2 * radial, (r, 0, oo)), why="Sum over thin shells.")
    total = d.substitute(total, density, why="Put in the energy density.")
    field = d.piecewise(*d.use(ball_field), why="Join the fields inside and outside.")
    return d.integrate(
        d.substitute(total, field, why="Put in the field."), why="Integrate over both regions."
    )


@result("The force between parallel plates")
def plate_force(d: Derivation) -> Relation:
    """The plates attract. With the charge fixed, the force does not depend on the gap."""
    W_gap, C_gap = (q.like(f"{q.name}_of_gap", q.latex, depends=(gap,)) for q in (W, C))
    stored, _, _ = d.use(capacitor_energy, {W: W_gap, C: C_gap})
    stored = d.substitute(
        stored, d.use(plate_capacitance, {C: C_gap}), why="Put in the capacitance."
    )
    pull = d.assume(
        F,
        "=",
        Partial(W_gap, gap),
        why="With no battery, the work that parts the plates is all stored.",
    )
    return d.substitute(pull, stored, why="Differentiate at a fixed charge.")


FUNCTIONS += [
    Function(
        "plate_force",
        [plate_force, capacitor_charge, plate_capacitance],
        [args.voltage, args.area, args.gap, args.eps_r],
        {q: value for q, value in args.USUAL.items() if q != Q},
    )
]


@result("The pressure on a charged conductor")
def electrostatic_pressure(d: Derivation) -> Relations:
    """The field pulls the surface outwards, whatever the sign of the charge. The pull per unit
    area equals the energy density beside it.
    """
    pull = d.use(plate_force, {Q: sheet_charge * area})
    per_area = d.define(pressure, F / area, why="Any small patch is like a piece of a plate.")
    per_area = d.substitute(per_area, pull, why="The area cancels.")
    return per_area, d.rewrite(
        per_area,
        epsilon * E_n**2 / 2,
        d.use(conductor_surface_field),
        why="Write it through the field.",
    )
