"""Two coils that share their flux."""

from sympy import Integral, sqrt

from emsym.algebra import Quantity, Relation, t
from emsym.proof import Derivation, Relations, result

from ..electrostatics.quantities import W
from ..magnetostatics.inductance import (
    flux_linkage,
    linkage,
    mutual_linkage,
)
from ..magnetostatics.magnetisation import magnetic_circuit, reluctance
from ..magnetostatics.quantities import N_1, N_2, L, M, flux, turns
from ..steady_currents.quantities import I_1, I_2, I_1t, I_2t, V_1t, V_2t, V_t, current, tau
from .faraday import flux_t
from .inductors import L_1, L_2, coil_voltage, linkage_t

coupling = Quantity("coupling", "k", "1", "coupling coefficient", real=True)


@result("Coupled coils")
def coupled_coils(d: Derivation) -> Relations:
    """Each coil feels the change of both currents. The sign of M depends on the way in which they are wound."""
    own, other = (
        linkage_t.like(f"linkage_{name}", rf"\Psi_{{{name[0]}}}") for name in ("self", "mutual")
    )
    voltages = []
    for v, inductance, here, there in ((V_1t, L_1, I_1t, I_2t), (V_2t, L_2, I_2t, I_1t)):
        fluxes = (
            d.use(flux_linkage, {linkage: own, L: inductance, current: here}),
            d.use(mutual_linkage, {linkage: other, I_1: there}),
        )
        law = d.use(coil_voltage, {V_t: v, linkage_t: own + other})
        voltages.append(
            d.substitute(law, *fluxes, why="In each coil, the fluxes of the two currents add.")
        )
    return tuple(voltages)


@result("The energy of coupled coils")
def coupled_energy(d: Derivation) -> Relation:
    """The energy of two coils is that of each alone, plus a mutual term. That term may have either
    sign, as the two fields aid or oppose each other.
    """
    duration = tau.like("duration", "T", "time that the currents take to rise")
    i_1, i_2 = (
        I_1t.like(f"i_{n}", f"i_{{{n}}}", f"current in coil {n} on the way") for n in (1, 2)
    )
    voltages = d.use(coupled_coils, {I_1t: i_1, I_2t: i_2})
    taken = d.compute(
        V_1t * i_1 + V_2t * i_2,
        *voltages,
        why="This is the power that the coils take.",
    )
    work = d.define(W, Integral(taken.lhs, (t, 0, duration)), why="Sum it while the currents rise.")
    ramps = [
        d.assume(now, "=", final * t / duration, why="Raise the current at a steady rate.")
        for now, final in ((i_1, I_1), (i_2, I_2))
    ]
    work = d.substitute(
        d.substitute(work, taken, why="Put in the power."), *ramps, why="Put in the currents."
    )
    return d.integrate(
        work, why="The time cancels.", tidy=L_1 * I_1**2 / 2 + L_2 * I_2**2 / 2 + M * I_1 * I_2
    )


@result("The limit of coupling")
def coupling_coefficient(d: Derivation) -> Relations:
    """The coupling coefficient measures how much of their flux two coils share. The stored energy
    is never negative, so the coefficient cannot exceed one.
    """
    stored = d.use(coupled_energy)
    least = d.solve(
        d.stationary(stored, I_2, why="Choose the second current for the least energy."),
        I_2,
        why="Solve for that current.",
    )
    least = d.substitute(stored, least, why="Put it back.")
    named = d.define(coupling, M / sqrt(L_1 * L_2), why="Name the coupling coefficient.")
    return named, d.rewrite(
        least, L_1 * I_1**2 * (1 - coupling**2) / 2, named, why="Write the least energy with it."
    )


@result("The ideal transformer")
def ideal_transformer(d: Derivation) -> Relations:
    """It trades voltage for current, and passes on all the power. Both currents are counted into their coils."""
    first, second = (
        d.simplify(
            d.use(coil_voltage, {V_t: v, linkage_t: n * flux_t}),
            why="One flux threads all the turns of both coils.",
        )
        for v, n in ((V_1t, N_1), (V_2t, N_2))
    )
    voltages = d.divide(second, first, why="The flux cancels.")
    core, _ = d.use(magnetic_circuit, {flux: flux_t, current: I_1t + N_2 * I_2t / N_1, turns: N_1})
    drive = d.solve(core, I_2t, why="The ampere-turns of both coils drive it.")
    ideal = d.assume(reluctance, "=", 0, why="An ideal core has no reluctance.")
    return voltages, d.substitute(drive, ideal, why="So the ampere-turns cancel.")
