"""A coil as an element of a circuit."""

from sympy import Integral

from emsym.algebra import Cylinder, Partial, Relation, phi_hat, t
from emsym.codegen import Function
from emsym.physics.instant import B
from emsym.proof import Derivation, Relations, result

from ..electrostatics import arguments as args
from ..electrostatics.quantities import V_1, V_2, W, a, length, voltage
from ..magnetostatics.ampere import thick_wire_field
from ..magnetostatics.inductance import flux_linkage, linkage, magnetostatic_energy, mutual_linkage
from ..magnetostatics.quantities import B_rho, L
from ..steady_currents.networks import kirchhoff_current_law, kirchhoff_voltage_law
from ..steady_currents.quantities import I_1, I_2, I_1t, I_2t, I_t, V_1t, V_2t, V_t, current
from .faraday import emf_t, flux_rule, flux_t

L_1, L_2 = (L.like(f"L_{n}", f"L_{{{n}}}", f"self-inductance of coil {n}") for n in (1, 2))
L_i = L.like("L_internal", "L_{i}", "inductance of the field inside the wire")
linkage_t = linkage.like("linkage(t)", linkage.latex, depends=(t,))

#: Kirchhoff's laws at each instant.
LOOP = {voltage: V_t, V_1: V_1t, V_2: V_2t}
JUNCTION = {current: I_t, I_1: I_1t, I_2: I_2t}


FUNCTIONS: list[Function] = []


@result("The voltage across a coil")
def coil_voltage(d: Derivation) -> Relation:
    """A source must work against the induced emf to change the flux."""
    balance = d.assume(
        V_t,
        "=",
        -emf_t,
        why="The wire has no resistance, so the applied voltage just balances the emf.",
    )
    return d.substitute(balance, d.use(flux_rule, {flux_t: linkage_t}), why="Put in the flux rule.")


@result("The inductor")
def inductor_voltage(d: Derivation) -> Relation:
    """The voltage across a coil is in proportion to the rate of change of its current. So the
    current cannot jump, since that would take an infinite voltage.
    """
    own = d.use(flux_linkage, {linkage: linkage_t, current: I_t})
    return d.substitute(d.use(coil_voltage), own, why="The flux is that of the coil's own current.")


@result("The induced emf, by the inductances")
def induced_emf(d: Derivation) -> Relations:
    """A changing current induces an emf in its own coil, and another in any coil that shares its flux."""
    law = d.use(flux_rule, {flux_t: linkage_t})
    own = d.use(flux_linkage, {linkage: linkage_t, current: I_t})
    other_emf, other_flux = (
        emf_t.like("emf_2(t)", r"\mathcal{E}_{2}"),
        linkage_t.like("linkage_2(t)", r"\Psi_{2}"),
    )
    second = d.use(flux_rule, {flux_t: other_flux, emf_t: other_emf})
    shared = d.use(mutual_linkage, {linkage: other_flux, I_1: I_1t})
    return d.substitute(law, own, why="Put in the coil's own flux."), d.substitute(
        second, shared, why="Put in the flux that reaches a second coil."
    )


@result("The energy of an inductor")
def inductor_energy(d: Derivation) -> Relation:
    """The work that builds up the current is stored in the field, and comes back when the current falls."""
    so_far = current.like("current_so_far", "i", "current that has been reached so far")
    stage = linkage.like("linkage_so_far", linkage.latex, depends=(so_far,))
    d.multiply(
        d.use(coil_voltage), I_t, why="The power is the current times the growth of the flux."
    )
    work = d.define(
        W,
        Integral(so_far * Partial(stage, so_far), (so_far, 0, current)),
        why="So sum the current times each gain of flux.",
    )
    work = d.substitute(
        work,
        d.use(flux_linkage, {linkage: stage, current: so_far}),
        why="The flux grows with the current.",
    )
    return d.integrate(work, why="Sum the work.")


FUNCTIONS += [
    Function(
        "inductor_energy",
        inductor_energy,
        [args.inductance, args.current],
        {L: args.inductance, current: args.current},
    )
]


@result("The energy of an inductor, by its flux")
def inductor_energy_by_flux(d: Derivation) -> Relations:
    """The flux is to a coil what the charge is to a capacitor."""
    stored, own = d.use(inductor_energy), d.use(flux_linkage)
    return d.rewrite(stored, linkage * current / 2, own, why="Recognise the flux."), d.rewrite(
        stored, linkage**2 / (2 * L), own, why="Write the energy through the flux alone."
    )


@result("The inductance of the inside of a wire")
def internal_inductance(d: Derivation) -> Relation:
    """The field inside a wire stores energy too. The inductance that this adds does not depend on
    the radius. At high frequencies the current leaves the inside, and this part vanishes.
    """
    by_field, _ = d.use(magnetostatic_energy)
    circling = d.assume(B, "=", B_rho * phi_hat, why="The field circles the axis.")
    inside = d.substitute(circling, d.use(thick_wire_field), why="Put in its strength.")
    by_field = d.over(
        by_field, Cylinder(a, (0, length)), inside, why="Sum the energy inside the wire."
    )
    by_current = d.use(inductor_energy, {L: L_i})
    return d.solve(
        d.substitute(by_current, by_field, why="The two energies must agree."),
        L_i,
        why="The current cancels.",
    )


@result("Inductors in series")
def series_inductance(d: Derivation) -> Relation:
    """They add as resistors do, if neither's flux threads the other."""
    parts = [d.use(inductor_voltage, {V_t: v, L: own}) for v, own in ((V_1t, L_1), (V_2t, L_2))]
    total = d.substitute(
        d.use(kirchhoff_voltage_law, LOOP),
        d.use(inductor_voltage),
        *parts,
        why="One current flows through both.",
    )
    return d.solve(total, L, why="Its rate cancels.")


@result("Inductors in parallel")
def parallel_inductance(d: Derivation) -> Relations:
    """Their inverses add, if neither's flux threads the other."""
    rates = [
        d.solve(
            d.use(inductor_voltage, {I_t: i, L: own}),
            Partial(i, t),
            why="Each has the same voltage.",
        )
        for i, own in ((I_t, L), (I_1t, L_1), (I_2t, L_2))
    ]
    total = d.differentiate(
        d.use(kirchhoff_current_law, JUNCTION), t, why="The currents add, and so do their rates."
    )
    inverse = d.multiply(
        d.substitute(total, *rates, why="Put in each rate."),
        1 / V_t,
        why="The voltage cancels.",
        tidy=1 / L_1 + 1 / L_2,
    )
    return inverse, d.solve(inverse, L, why="Solve for the inductance.")
