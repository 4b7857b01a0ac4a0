"""Magnetised matter, and magnetic circuits."""

from sympy import Expr

from emsym.algebra import Circulation, Cross, Curl, Quantity, Relation, z_hat
from emsym.codegen import Function
from emsym.physics import B_1, B_2, H_1, H_2, magnetic_medium, mu, mu_0, n_hat, surface_current
from emsym.physics.instant import B, H, J
from emsym.proof import Derivation, Relations, result

from ..boundary_conditions import normal_h_condition, tangential_h_condition
from ..electrostatics import arguments as args
from ..electrostatics.dielectrics import bending, slanted
from ..electrostatics.quantities import area, gap, length
from ..quantities import mu_1, mu_2
from ..steady_currents.quantities import current
from .ampere import I_enclosed, ampere_enclosed_current, magnetostatic_curl
from .quantities import B_0, COIL, flux, turns

M = H.like("M(t)", r"\mathbf{M}", "magnetisation")
M_1 = H_1.like("M_1", r"\mathbf{M}", "magnetisation just inside the surface")
chi_m = Quantity("chi_m", r"\chi_{m}", "1", "magnetic susceptibility", real=True)
J_b = J.like("J_bound", r"\mathbf{J}_{b}", "bound current density")
K_b = surface_current.like("K_bound", r"\mathbf{K}_{b}", "bound surface current")
reluctance = Quantity("reluctance", r"\mathcal{R}", "1/H", "reluctance", positive=True)


FUNCTIONS: list[Function] = []


@result("Magnetisation")
def magnetisation_definition(d: Derivation) -> Relation:
    """The magnetisation is what matter adds to the field. It is the magnetic moment per unit volume."""
    return d.define(M, B / mu_0 - H, why="Name the excess over the vacuum.")


@result("Magnetic susceptibility")
def magnetic_susceptibility(d: Derivation) -> Relations:
    """In a linear medium, the magnetisation is in proportion to the field. The factor is tiny in
    most materials, and may have either sign. In iron it reaches thousands.
    """
    magnetisation = d.substitute(
        d.use(magnetisation_definition), d.use(magnetic_medium), why="Write B through H."
    )
    named = d.define(
        chi_m, mu / mu_0 - 1, why="Name the excess of the relative permeability over one."
    )
    return d.rewrite(magnetisation, chi_m * H, named, why="Recognise the susceptibility."), d.solve(
        named, mu, why="Solve for the permeability.", tidy=mu_0 * (1 + chi_m)
    )


@result("Bound current in a volume")
def bound_volume_current(d: Derivation) -> Relations:
    """The currents of neighbouring atoms cancel, except where the magnetisation varies."""
    bound = d.define(
        J_b,
        Curl(B) / mu_0 - J,
        why="The bound current is what a vacuum would need, beyond the free current, to have this field.",
    )
    free = d.solve(d.use(magnetostatic_curl)[0], J, why="This is the free current.")
    flux = d.solve(
        d.use(magnetisation_definition), B, why="Solve for the flux density.", tidy=mu_0 * (H + M)
    )
    return flux, d.substitute(bound, free, flux, why="Put in both.")


@result("Bound current on a surface")
def bound_surface_current(d: Derivation) -> Relation:
    """At the surface no neighbour cancels the atoms' currents, so a bar magnet is like a solenoid.
    The normal points out of the magnet.
    """
    inside = d.solve(
        d.use(magnetisation_definition, {B: B_1, H: H_1, M: M_1}),
        B_1,
        why="Look just inside the surface.",
    )
    outside = d.use(magnetic_medium, {B: B_2, H: H_2, mu: mu_0})
    bound = d.define(
        K_b,
        Cross(n_hat, B_2 - B_1) / mu_0 - surface_current,
        why="The bound current is what the jump of the field needs, beyond the free current.",
    )
    free = d.solve(d.use(tangential_h_condition), surface_current, why="This is the free current.")
    return d.substitute(
        bound,
        free,
        inside,
        outside,
        why="Subtract the free current. There is a vacuum outside.",
        tidy=Cross(M_1, n_hat),
    )


@result("Field lines bend at a magnetic material")
def magnetic_field_refraction(d: Derivation) -> Relation:
    """Lines leave iron almost at right angles, and inside it they run along the surface."""
    (first, before), (second, after) = slanted("H", "A/m", 1), slanted("H", "A/m", 2)
    sides = {H_1: first, H_2: second, n_hat: z_hat}
    tangential = d.use(tangential_h_condition, sides | {surface_current: 0})
    return bending(d, tangential, d.use(normal_h_condition, sides), (before, after), mu_1 / mu_2)


def round_the_core(d: Derivation, drop: Expr) -> Relation:
    law, _ = d.use(ampere_enclosed_current, {I_enclosed: turns * current})
    path = d.assume(
        Circulation(H), "=", drop, why="All the flux follows the core, and fills it evenly."
    )
    return d.substitute(law, path, why="Take Ampère's law along the middle of the core.")


@result("A magnetic circuit")
def magnetic_circuit(d: Derivation) -> Relations:
    """The ampere-turns drive a flux round a core, as a voltage drives a current round a wire."""
    law = round_the_core(d, flux / (mu * area) * length)
    named = d.define(
        reluctance, length / (mu * area), why="Name the reluctance, which is like a resistance."
    )
    return d.rewrite(
        d.solve(law, flux, why="Solve for the flux."),
        turns * current / reluctance,
        named,
        why="Recognise the reluctance.",
    ), named


@result("The field in the gap of an electromagnet")
def air_gap_field(d: Derivation) -> Relation:
    """A thin gap counts for as much as a length of core that is μ/μ₀ times as long, so the gap usually sets the field."""
    law = round_the_core(d, B_0 / mu * length + B_0 / mu_0 * gap)
    return d.solve(
        law, B_0, why="Solve for the field.", tidy=turns * current / (length / mu + gap / mu_0)
    )


core_arg = args.length.renamed("length", r"\ell", "length of the path in the core")
iron_arg = args.mu_r.renamed(
    "mu_r", r"\mu_{r}", "relative permeability of the core", example=2000, default=None
)
FUNCTIONS += [
    Function(
        "air_gap_field",
        air_gap_field,
        [args.turns, args.current, core_arg, args.gap, iron_arg],
        COIL | {length: core_arg, mu: mu_0 * iron_arg},
    )
]
