"""Reciprocity and reception.

Two sets of sources at one frequency act in the same medium, which may be lossy and may vary from
place to place, as it does round an antenna. Each then works on the other alike. So how an antenna
sends says how it receives.
"""

from sympy import exp, pi

from emsym.algebra import (
    SPACE,
    Cross,
    Div,
    Dot,
    Quantity,
    Relation,
    VolumeIntegral,
    r,
    r_hat,
    theta,
    theta_hat,
)
from emsym.physics import B, D, E, H, J, J_m, epsilon_c, j, k, n_hat
from emsym.proof import Derivation, result

from .extended_sources import far_magnetic_field
from .hertzian_dipole import current, dipole_far_field, moment
from .maxwell import phasor_curl_equations
from .poynting_complex import mu_c
from .quantities import E_0

E_a, E_b, H_a, H_b, J_a, J_b = (
    field.like(
        f"{field.name}_state_{state}",
        f"{field.latex}_{{{state}}}",
        f"{field.description} in state {state}",
    )
    for field in (E, H, J)
    for state in "ab"
)
permittivity = epsilon_c.like("epsilon_varying", r"\epsilon", depends=SPACE)
permeability = mu_c.like("mu_varying", r"\mu", depends=SPACE)
V_oc = Quantity("V_oc", r"V_{\mathrm{oc}}", "V", "open-circuit voltage")
F = Quantity("pattern_size", "F", "V", "field pattern of the antenna, along the arriving field")
E_far = E_0.like("E_at_dipole", "E_{a}", "field of the antenna along the distant dipole")
E_own = E_0.like("E_of_dipole", "E_{b}", "field of the distant dipole", depends=SPACE)
distance = Quantity("test_distance", "R", "m", "distance to the dipole", positive=True)

crossed = Cross(E_a, H_b) - Cross(E_b, H_a)


@result("Lorentz's reciprocity theorem")
def reciprocity_theorem_local(d: Derivation) -> Relation:
    """Combine the curl equations of the two states. The medium cancels, because it is isotropic. In
    a magnetised ferrite or plasma it would not.
    """
    laws: list[Relation] = []
    for electric, magnetic, source in ((E_a, H_a, J_a), (E_b, H_b, J_b)):
        state = {
            E: electric,
            H: magnetic,
            D: permittivity * electric,
            B: permeability * magnetic,
            J: source,
            J_m: 0,
        }
        laws += d.use(phasor_curl_equations, state)
    return d.compute(
        Div(crossed),
        *laws,
        why="Cross the fields of the two states, and put in the curl equations.",
    )


@result("Reciprocity in a volume")
def reciprocity_theorem(d: Derivation) -> Relation:
    """Over a volume, the theorem compares two integrals. Each is the reaction of one field on the
    source of the other.
    """
    reactions = VolumeIntegral(Dot(E_b, J_a)) - VolumeIntegral(Dot(E_a, J_b))
    return d.over_volume(
        d.use(reciprocity_theorem_local), why="Integrate over a volume.", tidy=reactions
    )


@result("Far away the two terms cancel")
def reciprocity_far_flux(d: Derivation) -> Relation:
    """Both states are outgoing waves, so nothing crosses a sphere that is large enough."""
    first = d.use(far_magnetic_field, {E: E_a, H: H_a})
    second = d.use(far_magnetic_field, {E: E_b, H: H_b})
    return d.compute(Dot(r_hat, crossed), first, second, why="Put in the far fields.")


@result("The two reactions are equal")
def reaction_theorem(d: Derivation) -> Relation:
    """Over all space the surface term vanishes, and the two reactions are equal. Source and
    observer may change places.
    """
    outward = d.use(reciprocity_far_flux, {r_hat: n_hat})
    none = d.over_surface(outward, why="Let the surface be a sphere that recedes without end.")
    balance = d.substitute(d.use(reciprocity_theorem), none, why="The volume is then all space.")
    return d.solve(balance, VolumeIntegral(Dot(E_a, J_b)), why="Solve for one reaction.")


@result("The voltage that an antenna receives")
def open_circuit_voltage(d: Derivation) -> Relation:
    """With its terminals open, an antenna receives a voltage in proportion to the field that it
    would send the same way, for each ampere at those terminals.
    """
    reactions = d.use(reaction_theorem)
    gap = d.assume(
        VolumeIntegral(Dot(E_b, J_a)),
        "=",
        -V_oc * current,
        why="In the first state, a current is forced across the gap of the antenna. In the second, the gap is open.",
    )
    probe = d.assume(
        VolumeIntegral(Dot(E_a, J_b)),
        "=",
        moment * E_far,
        why="The source of the second state is a short dipole, far away and broadside to the antenna.",
    )
    sent = d.define(
        F,
        distance * exp(j * k * distance) * E_far,
        why="Divide the spherical wave out of the antenna's field.",
    )
    field, _ = d.use(dipole_far_field, {E: E_b})
    along = d.define(E_own, -Dot(theta_hat, E_b), why="Count the dipole's own field along it.")
    field = d.substitute(along, field, why="Put in the far field of the dipole.")
    field = d.evaluate(field, theta, pi / 2, why="Go to the equator of the dipole.")
    field = d.evaluate(field, r, distance, why="Go to the distance of the antenna.")
    arriving = d.substitute(
        d.define(E_0, field.lhs, why="Name the field that arrives at the antenna."),
        field,
        why="Put it in.",
    )
    voltage = d.solve(
        d.substitute(reactions, gap, probe, why="Put in both reactions."),
        V_oc,
        why="Solve for the voltage.",
    )
    return d.substitute(
        voltage,
        d.solve(arriving, moment, why="Describe the dipole by the field that arrives."),
        d.solve(sent, E_far, why="Describe the antenna by its pattern."),
        why="The distance cancels.",
    )
