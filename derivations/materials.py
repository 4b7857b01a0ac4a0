"""Materials as data sheets give them.

Optical tables give an index and an extinction coefficient, and microwave tables a loss tangent.
Ferrites and absorbers have magnetic loss too, which makes the permeability complex and changes the
reflection at their surface. This chapter goes beyond the notes.
"""

from typing import Any

from sympy import Max, asin, atan, cos, im, re, sin, sqrt

from emsym.algebra import DecayingRoot, Dot, Quantity, Relation, y_hat, z, z_hat
from emsym.codegen import Argument, Function, Requirement
from emsym.physics import (
    E_1,
    E_2,
    H_1,
    H_2,
    E,
    H,
    J_i,
    J_im,
    c_0,
    epsilon,
    epsilon_0,
    epsilon_c,
    eta_c,
    j,
    k,
    k_c,
    mu,
    mu_0,
    n_hat,
    omega,
    sigma,
)
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .boundary_conditions import tangential_continuity
from .contrast import impedance_contrast, index_contrast, normal_index_squared
from .maxwell import phasor_maxwell
from .normal_incidence import E_backward, E_r, E_t, H_incident, H_reflected, H_transmitted
from .oblique_fresnel import (
    V_0,
    WHERE,
    E_onward,
    Gamma_TE,
    Gamma_TM,
    V_r,
    V_t,
    incident,
    k_tz,
    oblique_total_field,
    oblique_waves,
    reflected,
    snell_law,
    tau_TE,
    tau_TM,
    theta_t,
    transmitted,
    u_i,
    u_r,
    u_t,
)
from .plane_waves import (
    FIRST_MEDIUM,
    E_amplitude,
    H_amplitude,
    complex_permittivity,
    dispersion_relation,
    impedance_definition,
    k_vector,
    lossless_wavenumber,
    plane_wave,
    u_hat,
    uniform_wave_fields,
)
from .quantities import E_0, epsilon_1, epsilon_2c, eta_1, k_1, k_2c, mu_1

index = Quantity("refractive_index", "n", "1", "index of refraction", positive=True)
extinction = Quantity("extinction", r"\kappa", "1", "extinction coefficient", positive=True)
tangent = Quantity("loss_tangent", r"t_{\delta}", "1", "loss tangent", positive=True)
k_vacuum = k.like("k_vacuum", "k_{0}", "wavenumber in the vacuum")
mu_c = Quantity("mu_c", r"\mu_{c}", "H/m", "complex permeability")
mu_2c = mu_c.like("mu_2c", r"\mu_{2}", "complex permeability of medium 2")

SECOND_MEDIUM = {epsilon_c: epsilon_2c, mu_c: mu_2c}

#: The numeric functions. The plane of incidence is xz, and the wave arrives from z < 0.
FUNCTIONS: list[Function] = []


@result("The permittivity from the index and the extinction coefficient")
def permittivity_from_index(d: Derivation) -> Relation:
    """Tables of optics write the complex index as n + iκ, because their time factor is exp(−iωt).
    Here the same positive κ enters as n − jκ.
    """
    dispersion = d.use(dispersion_relation, {mu: mu_0})
    vacuum = d.use(lossless_wavenumber, {k: k_vacuum, mu: mu_0, epsilon: epsilon_0})
    wave = d.assume(
        k_vector,
        "=",
        k_vacuum * (index - j * extinction) * u_hat,
        why="The index shortens the wave, and the extinction makes it decay as it travels.",
    )
    square = d.substitute(dispersion, wave, vacuum, why="The medium is not magnetic.")
    return d.solve(square, epsilon_c, why="Solve for the permittivity.")


n_arg = Argument(
    "n", "n", "", "index of refraction", args.NONNEGATIVE, example=1.5, span=(1e-3, 1e3)
)
k_arg = Argument(
    "k",
    r"\kappa",
    "",
    "extinction coefficient, positive for loss as in published n + ik",
    args.NONNEGATIVE,
    example=0.1,
    span=(1e-12, 1e3),
)
FUNCTIONS += [
    Function(
        "permittivity_from_index",
        permittivity_from_index,
        [n_arg, k_arg],
        {index: n_arg, extinction: k_arg},
        returns=epsilon_c / epsilon_0,
        title="The relative permittivity from the index and the extinction coefficient",
        stable={epsilon_c: epsilon_0 * ((n_arg - k_arg) * (n_arg + k_arg) - 2 * j * n_arg * k_arg)},
    )
]


@result("The permittivity from the loss tangent")
def permittivity_from_loss_tangent(d: Derivation) -> Relation:
    """The loss tangent, tan δ, lumps all the electric loss together at one frequency."""
    ratio = d.define(
        tangent, sigma / (omega * epsilon), why="Compare the two currents in the medium."
    )
    return d.substitute(
        d.use(complex_permittivity),
        d.solve(ratio, sigma, why="Solve for the conductivity."),
        why="The frequency cancels.",
    )


real_part_arg = args.eps_r.renamed(
    "eps_r", r"\epsilon_{r}", "real part of the relative permittivity", default=None
)
loss_tangent_arg = Argument(
    "loss_tangent", r"\tan\delta", "", "loss tangent", args.NONNEGATIVE, example=0.02
)
FUNCTIONS += [
    Function(
        "permittivity_from_loss_tangent",
        permittivity_from_loss_tangent,
        [real_part_arg, loss_tangent_arg],
        {epsilon: epsilon_0 * real_part_arg, tangent: loss_tangent_arg},
        returns=epsilon_c / epsilon_0,
        title="The relative permittivity from the loss tangent",
    )
]


@result("The curl equations with magnetic loss")
def magnetic_loss_maxwell(d: Derivation) -> Relations:
    """A magnetisation that lags the field acts as a magnetic current, as a lagging polarisation
    acts as an electric one.
    """
    faraday, ampere = d.use(phasor_maxwell)
    lagging = d.assume(
        J_im, "=", j * omega * (mu_c - mu) * H, why="The magnetic current follows the field."
    )
    no_source = d.assume(J_i, "=", 0, why="No electric current is impressed.")
    medium = d.solve(d.use(complex_permittivity), epsilon, why="Solve for the real permittivity.")
    return (
        d.substitute(faraday, lagging, why="Faraday's law gains a complex permeability."),
        d.substitute(ampere, no_source, medium, why="Ampère's law gains a complex permittivity."),
    )


@result("A plane wave with magnetic loss")
def magnetic_plane_wave(d: Derivation) -> Relations:
    """The complex permeability stands wherever the real one stood."""
    faraday, ampere = d.use(magnetic_loss_maxwell)
    wave = d.use(plane_wave)
    faraday = d.substitute(faraday, *wave, why="Put the wave into Faraday's law.")
    ampere = d.substitute(ampere, *wave, why="Put it into Ampère's law.")
    magnetic = d.solve(faraday, H_amplitude, why="Faraday's law gives the magnetic amplitude.")
    electric = d.solve(ampere, E_amplitude, why="Ampère's law gives the electric amplitude.")
    transverse = d.dot(k_vector, electric, why="That amplitude is normal to the wave vector.")
    alone = d.substitute(electric, magnetic, transverse, why="Eliminate the magnetic amplitude.")
    return magnetic, d.solve(alone, Dot(k_vector, k_vector), why="The electric one cancels.")


@result("The wave that enters a magnetic medium")
def magnetic_refraction(d: Derivation) -> Relations:
    """Its phase keeps in step with the incident wave's, and it does not grow with depth. Where both
    constants have negative real parts, its phase runs back towards the surface.
    """
    _, dispersion = d.use(magnetic_plane_wave, {k_vector: k_2c * u_t, **SECOND_MEDIUM})
    dispersion = d.simplify(dispersion, why="The direction has unit length.")
    first = d.use(lossless_wavenumber, {k: k_1, mu: mu_1, epsilon: epsilon_1})
    normal = d.define(k_tz, k_2c * cos(theta_t), why="Take the wave vector along the normal.")
    square = d.square(normal, why="Square it.", tidy=k_2c**2 * (1 - sin(theta_t) ** 2))
    square = d.substitute(square, d.use(snell_law), why="Put in Snell's law.")
    square = d.substitute(square, dispersion, first, why="Put in the two wavenumbers.")
    return (
        d.decaying_root(square, why="The wave must not grow with depth."),
        d.solve(normal, cos(theta_t), why="The angle of refraction follows."),
        d.decaying_root(dispersion, why="The wavenumber is the root that does not grow."),
    )


lossy_mu_r2_arg = args.mu_r2.renamed(
    "mu_r2",
    r"\mu_{r2}",
    "relative permeability of medium 2",
    domain=args.ANY,
    imaginary=args.PASSIVE,
    real_in_export=True,
)
INTERFACE = [args.incidence, args.eps_r1, args.lossy_eps_r2, args.mu_r1, lossy_mu_r2_arg]
MAGNETIC = args.TWO_MEDIA | {mu_2c: mu_0 * lossy_mu_r2_arg} | WHERE
#: The critical angle, the Brewster angle, and no interface at all.
EDGES = {
    args.incidence: [
        re(asin(sqrt(re(args.lossy_eps_r2 * lossy_mu_r2_arg) / (args.eps_r1 * args.mu_r1)))),
        re(atan(sqrt(re(args.lossy_eps_r2) / args.eps_r1))),
    ],
    args.lossy_eps_r2: [args.eps_r1],
    lossy_mu_r2_arg: [args.mu_r1],
}
# With no loss at all, decay cannot tell that the phase runs backwards in such a medium.
ONE_WAY = Requirement(
    Relation(
        Max(
            re(args.lossy_eps_r2), re(lossy_mu_r2_arg), -im(args.lossy_eps_r2), -im(lossy_mu_r2_arg)
        ),
        ">",
        0,
    ),
    "some loss where eps_r2 and mu_r2 are both negative",
)
REFRACTION: list[Any] = [magnetic_refraction, *FIRST_MEDIUM]
# Each reflection is (a − b)/(a + b), and is computed as (a² − b²)/(a + b)².
MEDIA = args.eps_r1, args.mu_r1, args.lossy_eps_r2, lossy_mu_r2_arg
NORMAL = {k_tz: omega / c_0 * DecayingRoot(normal_index_squared(args.incidence, *MEDIA))}
FUNCTIONS += [
    Function(
        "refracted_normal_wavenumber",
        REFRACTION,
        [args.frequency, *INTERFACE],
        MAGNETIC,
        returns=k_tz,
        title="The transmitted wavenumber along the normal",
        stable=NORMAL,
        requires=[ONE_WAY],
        edges=EDGES,
    )
]


@result("Reflection and transmission by a magnetic medium")
def magnetic_fresnel(d: Derivation) -> Relations:
    """The Fresnel coefficients keep their form when the permeability is complex. The first medium
    is lossless, and the second may have electric and magnetic loss.
    """
    front = [
        d.use(
            uniform_wave_fields, {H_amplitude: name, E_amplitude: field, u_hat: way, eta_c: eta_1}
        )[0]
        for name, field, way in ((H_incident, incident, u_i), (H_reflected, reflected, u_r))
    ]
    onward = {H_amplitude: H_transmitted, E_amplitude: transmitted, k_vector: k_2c * u_t}
    behind, _ = d.use(magnetic_plane_wave, onward | SECOND_MEDIUM)
    fields = {E_1: incident + reflected, E_2: transmitted}
    fields |= {H_1: H_incident + H_reflected, H_2: H_transmitted}
    electric, magnetic = d.use(tangential_continuity, {n_hat: z_hat, **fields})
    magnetic = d.substitute(magnetic, *front, behind, why="Put in the magnetic amplitudes.")
    amplitudes = d.solve_together(
        [
            *d.components(electric, why="Project the electric condition on the axes."),
            *d.components(magnetic, why="Project the magnetic condition on the axes."),
        ],
        [E_r, V_r, E_t, V_t],
        why="Solve for the four amplitudes.",
    )
    _, cosine, _ = d.use(magnetic_refraction)
    impedance = d.use(impedance_definition, {eta_c: eta_1, k_c: k_1, mu: mu_1})
    return tuple(
        d.substitute(
            d.define(name, amplitude.lhs / source, why="Compare a wave with the incident one."),
            amplitude,
            cosine,
            impedance,
            why="Write it through the wavenumbers.",
        )
        for name, amplitude, source in zip(
            (Gamma_TE, Gamma_TM, tau_TE, tau_TM), amplitudes, (E_0, V_0, E_0, V_0), strict=True
        )
    )


te_arg, tm_arg = (
    args.amplitude.renamed(
        f"amplitude_{n.lower()}", rf"E_{{\mathrm{{{n}}}}}", f"peak incident {n} field"
    )
    for n in ("TE", "TM")
)
# Where a constant vanishes, the limit depends on the way there.
SOME_MEDIUM: list[Relation | Requirement] = [
    Relation(args.lossy_eps_r2, "!=", 0),
    Relation(lossy_mu_r2_arg, "!=", 0),
    ONE_WAY,
]
MAGNETIC_COEFFICIENTS = [magnetic_fresnel, *REFRACTION]
normal_1, normal_2 = sqrt(args.eps_r1 * args.mu_r1) * cos(args.incidence), k_tz * c_0 / omega
head_on = impedance_contrast(*MEDIA) * cos(args.incidence) ** 2
grazing = index_contrast(*MEDIA) * sin(args.incidence) ** 2
TE = NORMAL | {
    Gamma_TE: -args.mu_r1
    * (lossy_mu_r2_arg * head_on + args.mu_r1 * grazing)
    / (lossy_mu_r2_arg * normal_1 + args.mu_r1 * normal_2) ** 2
}
TM = NORMAL | {
    Gamma_TM: args.eps_r1
    * (args.lossy_eps_r2 * head_on - args.eps_r1 * grazing)
    / (args.lossy_eps_r2 * normal_1 + args.eps_r1 * normal_2) ** 2
}
FUNCTIONS += [
    *(
        Function(
            f"fresnel_{what}_{mode.lower()}",
            MAGNETIC_COEFFICIENTS,
            INTERFACE,
            MAGNETIC,
            returns=coefficient,
            title=f"{mode} {what} in terms of the media",
            stable=stable,
            edges=EDGES,
            requires=SOME_MEDIUM,
        )
        for what, mode, coefficient, stable in (
            ("reflection", "TE", Gamma_TE, TE),
            ("reflection", "TM", Gamma_TM, TM),
            ("transmission", "TE", tau_TE, NORMAL),
            ("transmission", "TM", tau_TM, NORMAL),
        )
    ),
    Function(
        "reflected_field",
        [oblique_waves, *MAGNETIC_COEFFICIENTS],
        [args.x, args.depth_in_front, args.frequency, *INTERFACE, te_arg, tm_arg],
        MAGNETIC | {E_0: te_arg, V_0: tm_arg},
        returns={"E": E_backward},
        title="The reflected wave",
        stable=TE | TM,
        edges=EDGES,
        requires=SOME_MEDIUM,
    ),
    Function(
        "refracted_field",
        [oblique_waves, *MAGNETIC_COEFFICIENTS, snell_law],
        [args.x, args.depth_behind, args.frequency, *INTERFACE, te_arg, tm_arg],
        MAGNETIC | {E_0: te_arg, V_0: tm_arg, z: args.depth_behind},
        returns={"E": E_onward},
        title="The refracted wave",
        stable=NORMAL,
        edges=EDGES,
        requires=SOME_MEDIUM,
    ),
    Function(
        "oblique_total_field",
        [oblique_total_field, *MAGNETIC_COEFFICIENTS],
        [args.x, args.depth_in_front, args.frequency, *INTERFACE, args.amplitude],
        MAGNETIC | {E_0: args.amplitude},
        returns=Dot(E, y_hat),
        stable=TE | {Gamma_TE + 1: tau_TE},
        edges=EDGES,
        requires=SOME_MEDIUM,
    ),
]
