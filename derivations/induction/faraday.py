"""A changing field, and a circuit that stands still."""

from sympy import Expr, cos, pi, sin

from emsym.algebra import (
    Circle,
    Circulation,
    Disc,
    Div,
    Flux,
    Laplacian,
    Partial,
    Relation,
    phi_hat,
    rho,
    t,
    x_hat,
    z_hat,
)
from emsym.codegen import Function
from emsym.physics import electric_medium, epsilon, faraday_integral, magnetic_medium, mu, omega
from emsym.physics.instant import B, E, H, J, J_m, charge_density
from emsym.proof import Derivation, Relations, result

from ..arguments import frequency
from ..electrostatics import arguments as args
from ..electrostatics.gauss import E_rho, gauss_law_in_medium
from ..electrostatics.quantities import V, a, area
from ..magnetostatics.biot_savart import magnetic_vector_potential
from ..magnetostatics.forces import field_arg
from ..magnetostatics.quantities import B_0, A, flux, turns
from ..maxwell import ampere_law, faraday_law_physical
from ..steady_currents.quantities import emf

emf_t = emf.like("emf(t)", emf.latex, depends=(t,))
flux_t = flux.like("flux(t)", flux.latex, depends=(t,))
B_t = B_0.like("B_of_t", "B", depends=(t,))


FUNCTIONS: list[Function] = []


def faraday_in_nature(d: Derivation) -> Relation:
    none = d.assume(J_m, "=", 0, why="There are no magnetic currents.")
    return d.substitute(d.use(faraday_integral), none, why="Drop the magnetic current.")


@result("The flux rule")
def flux_rule(d: Derivation) -> Relation:
    """Faraday's law, applied to a circuit, gives its emf. The minus sign in it is Lenz's law: the
    current that is induced opposes the change of the flux.
    """
    law = faraday_in_nature(d)
    push = d.define(
        emf_t,
        Circulation(E),
        why="The emf is the work on a unit charge that goes round the circuit.",
    )
    through = d.define(flux_t, Flux(B), why="Name the flux through the circuit.")
    return d.deduce(
        emf_t, -Partial(flux_t, t), push, through, law, why="Write Faraday's law with these."
    )


@result("The emf of a coil")
def coil_emf(d: Derivation) -> Relation:
    """The turns are in series, so their emfs add."""
    return d.simplify(
        d.use(flux_rule, {flux_t: turns * flux_t}), why="The same flux threads each turn."
    )


@result("The field round a changing flux")
def induced_electric_field(d: Derivation) -> Relation:
    """The induced field is there with or without a wire. Its lines are closed, so it has no potential."""
    E_phi = E_rho.like("E_induced", r"E_{\phi}", depends=(rho, t))
    axial = d.assume(B, "=", B_t * z_hat, why="The magnetic field is uniform, as in a solenoid.")
    circling = d.assume(E, "=", E_phi * phi_hat, why="The electric field circles the axis.")
    law = d.over(
        faraday_in_nature(d), Circle(rho), axial, circling, why="Take a circle about the axis."
    )
    return d.solve(law, E_phi, why="Solve for the field.")


@result("The potentials of a changing field")
def time_varying_potentials(d: Derivation) -> Relation:
    """The electric field has one part from the charges, and one from the changing currents."""
    curl = d.use(magnetic_vector_potential)
    law = d.substitute(
        d.use(faraday_law_physical), curl, why="Put the vector potential into Faraday's law."
    )
    rest = d.potential(E + Partial(A, t), V, law, why="This sum has no curl, so it is a gradient.")
    return d.solve(rest, E, why="Solve for the field.")


@result("The wave equations of the potentials")
def potential_equations_in_time(d: Derivation) -> Relations:
    """Each potential obeys a wave equation, however fast the sources change. For slow changes these
    become Poisson's equations, and that is why the static formulas serve for circuits.
    """
    electric = d.use(time_varying_potentials)
    gauge = d.assume(
        Div(A),
        "=",
        -mu * epsilon * Partial(V, t),
        why="The divergence is free, and this is Lorenz's choice of it.",
    )
    gauss = d.substitute(
        d.use(gauss_law_in_medium), electric, gauge, why="Put the potentials into Gauss's law."
    )
    media = d.use(electric_medium), d.solve(d.use(magnetic_medium), H, why="Write H through B.")
    ampere = d.substitute(
        d.use(ampere_law),
        *media,
        electric,
        d.use(magnetic_vector_potential),
        gauge,
        why="Do the same in Ampère's law.",
    )

    def wave(potential: Expr) -> Expr:
        return Laplacian(potential) - mu * epsilon * Partial(Partial(potential, t), t)

    return (
        d.deduce(
            wave(V),
            -charge_density / epsilon,
            gauss,
            why="The charge alone drives the scalar potential.",
        ),
        d.deduce(wave(A), -mu * J, ampere, why="The current alone drives the vector potential."),
    )


@result("The alternator")
def generator_emf(d: Derivation) -> Relation:
    """A magnet that turns beside a coil makes a sine wave. The emf is greatest when the flux passes through zero."""
    through = d.assume(flux_t, "=", Flux(B), why="Take the flux through one turn.")
    turning = d.assume(
        B,
        "=",
        B_0 * (cos(omega * t) * z_hat + sin(omega * t) * x_hat),
        why="The field turns at a steady rate.",
    )
    through = d.over(through, Disc(a), turning, why="Only its normal part counts.")
    found = d.substitute(d.use(coil_emf), through, why="Put the flux into the flux rule.")
    section = d.define(area, pi * a**2, why="Name the area of a turn.")
    return d.rewrite(
        found,
        turns * B_0 * area * omega * sin(omega * t),
        section,
        why="Write it through the area.",
    )


turning_arg = frequency.renamed("frequency", "f", "turns of the magnet per second", example=50)
FUNCTIONS += [
    Function(
        "generator_peak_emf",
        generator_emf,
        [args.turns, field_arg, args.area, turning_arg],
        {
            turns: args.turns,
            B_0: field_arg,
            area: args.area,
            omega: 2 * pi * turning_arg,
            t: 1 / (4 * turning_arg),
        },
        title="The peak emf of an alternator",
    )
]
