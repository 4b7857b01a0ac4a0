"""Guided waves.

A lossless medium fills a perfectly conducting pipe along z. Whatever its cross-section, the two
axial components give the whole field. A TE mode has no axial electric field, and a TM mode no
axial magnetic field. One number, which the walls fix, then says how the mode travels.
"""

from collections.abc import Mapping
from typing import Any

from sympy import Expr, exp, pi, sqrt

from emsym.algebra import (
    Cross,
    Grad,
    Laplacian,
    Partial,
    Quantity,
    Relation,
    x,
    x_hat,
    y,
    y_hat,
    z,
    z_hat,
)
from emsym.codegen import Function
from emsym.physics import (
    E_1,
    E_2,
    E,
    H,
    epsilon,
    epsilon_c,
    eta,
    frequency,
    j,
    k,
    mu,
    n_hat,
    omega,
    wavelength,
)
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .boundary_conditions import tangential_e_condition
from .plane_waves import (
    lossless_impedance,
    lossless_wavenumber,
    medium_constants,
    source_free_phasor_maxwell,
    speed,
    speed_of_light,
    wavelength_definition,
)

E_x, E_y, E_z = (
    Quantity(f"guide_E{n}", f"E_{{{n}}}", "V/m", f"electric field along {n}", depends=(x, y))
    for n in "xyz"
)
H_x, H_y, H_z = (
    Quantity(f"guide_H{n}", f"H_{{{n}}}", "A/m", f"magnetic field along {n}", depends=(x, y))
    for n in "xyz"
)
k_z = Quantity("k_z", "k_{z}", "1/m", "wavenumber along the guide")
k_cut = k.like("k_cut", "k_{c}", "cutoff wavenumber")
beta = Quantity("guide_beta", r"\beta", "rad/m", "phase constant of the mode", positive=True)
alpha = Quantity(
    "guide_alpha", r"\alpha", "Np/m", "attenuation constant of the mode", positive=True
)
cutoff = frequency.like("cutoff", "f_{c}", "cutoff frequency")
cutoff_wavelength = wavelength.like("cutoff_wavelength", r"\lambda_{c}", "cutoff wavelength")
lambda_g = wavelength.like("lambda_g", r"\lambda_{g}", "wavelength along the guide")
v_p = speed.like("guide_vp", "v_{p}", "phase velocity")
v_g = speed.like("guide_vg", "v_{g}", "group velocity")
Z_TE, Z_TM = (
    eta.like(f"Z_{kind}", rf"Z_{{\mathrm{{{kind}}}}}", f"wave impedance of a {kind} mode")
    for kind in ("TE", "TM")
)
loss_tangent = Quantity("guide_tan_delta", r"\tan\delta", "1", "loss tangent", positive=True)

along = exp(-j * k_z * z)
#: Above the cutoff, this factor stands in nearly every formula.
slant = sqrt(1 - (cutoff / frequency) ** 2)

#: The numeric functions. They take the cutoff frequency of the mode in the filled guide.
FUNCTIONS: list[Function] = []


@result("A guided wave")
def guided_wave(d: Derivation) -> Relations:
    """The guide is the same at every z, so a pattern can travel along it unchanged."""
    return (
        d.assume(
            E,
            "=",
            (E_x * x_hat + E_y * y_hat + E_z * z_hat) * along,
            why="Look for an electric field that travels with a fixed pattern.",
        ),
        d.assume(
            H,
            "=",
            (H_x * x_hat + H_y * y_hat + H_z * z_hat) * along,
            why="Give the magnetic field the same form.",
        ),
    )


@result("The cutoff wavenumber")
def cutoff_wavenumber(d: Derivation) -> Relation:
    """The cutoff wavenumber is the part of the wavenumber that lies across the guide. It is zero
    only for a TEM wave.
    """
    return d.assume(
        k_cut**2,
        "=",
        omega**2 * mu * epsilon - k_z**2,
        why="Name what is left of the squared wavenumber, after the travel along the guide.",
    )


def curl_components(d: Derivation) -> tuple[Relations, Relations]:
    wave = d.use(guided_wave)
    faraday, ampere = (
        d.components(
            d.multiply(
                d.substitute(law, *wave, why="Put in the wave."),
                1 / along,
                why="Cancel the common exponential.",
            ),
            why="Take the components.",
        )
        for law in d.use(source_free_phasor_maxwell, {epsilon_c: epsilon})
    )
    return faraday, ampere


@result("The transverse fields from the axial ones")
def guide_transverse_fields(d: Derivation) -> Relations:
    """Four of the six curl equations have no derivative of a transverse component, so algebra
    solves them.
    """
    faraday, ampere = curl_components(d)
    solved = d.solve_together(
        [*faraday[:2], *ampere[:2]], [E_x, E_y, H_x, H_y], why="Solve the transverse equations."
    )
    forms = (
        k_z * Partial(E_z, x) + omega * mu * Partial(H_z, y),
        k_z * Partial(E_z, y) - omega * mu * Partial(H_z, x),
        k_z * Partial(H_z, x) - omega * epsilon * Partial(E_z, y),
        k_z * Partial(H_z, y) + omega * epsilon * Partial(E_z, x),
    )
    across = d.use(cutoff_wavenumber)
    return tuple(
        d.rewrite(line, -j / k_cut**2 * form, across, why="Recognise the cutoff wavenumber.")
        for line, form in zip(solved, forms, strict=True)
    )


E_across = -j / k_cut**2 * (k_z * Grad(E_z) - omega * mu * Cross(z_hat, Grad(H_z)))
H_across = -j / k_cut**2 * (k_z * Grad(H_z) + omega * epsilon * Cross(z_hat, Grad(E_z)))


@result("The fields of a mode")
def guide_fields(d: Derivation) -> Relations:
    """Written with gradients, the fields hold in any coordinates across the guide."""
    electric, magnetic = d.use(guided_wave)
    transverse = d.use(guide_transverse_fields)
    return (
        d.substitute(
            electric,
            *transverse[:2],
            why="Collect the components into gradients.",
            tidy=(E_z * z_hat + E_across) * along,
        ),
        d.substitute(
            magnetic,
            *transverse[2:],
            why="Collect those of the magnetic field too.",
            tidy=(H_z * z_hat + H_across) * along,
        ),
    )


@result("The equations of the axial fields")
def guide_axial_equations(d: Derivation) -> Relations:
    """Each axial field obeys the equation of a drumhead, and the two do not mix."""
    faraday, ampere = curl_components(d)
    transverse = d.use(guide_transverse_fields)
    electric = d.substitute(
        ampere[2], *transverse[2:], why="Put the transverse fields into Ampère's law."
    )
    magnetic = d.substitute(
        faraday[2], *transverse[:2], why="Put the transverse fields into Faraday's law."
    )
    return (
        d.deduce(
            Laplacian(E_z),
            -(k_cut**2) * E_z,
            electric,
            why="Cancel the common factor, and recognise the Laplacian.",
        ),
        d.deduce(
            Laplacian(H_z),
            -(k_cut**2) * H_z,
            magnetic,
            why="Do the same for the magnetic field.",
        ),
    )


def at_a_wall(d: Derivation, normal: Expr, axial: Mapping[Expr, Any], unknown: Expr) -> Relation:
    """What a wall with this normal asks of one factor of the axial field."""
    electric, _ = d.use(guide_fields, axial)
    wall = d.use(tangential_e_condition, {n_hat: normal, E_1: 0, E_2: E})
    wall = d.substitute(wall, electric, why="The tangential electric field vanishes on a wall.")
    way = z_hat if axial[E_z] == 0 else Cross(z_hat, normal)
    return d.solve(
        d.dot(way, wall, why="Take one component."),
        unknown,
        why="Cancel the factors that are not zero.",
    )


@result("The phase constant of a mode")
def guide_phase_constant(d: Derivation) -> Relation:
    """A mode travels only if the wavenumber of the medium exceeds its cutoff wavenumber."""
    across = d.use(cutoff_wavenumber, {k_z: beta})
    across = d.rewrite(
        across, k**2 - beta**2, d.use(lossless_wavenumber), why="Recognise the wavenumber."
    )
    d.assume(k, ">", k_cut, why="The frequency is high enough.")
    return d.solve(across, beta, why="Take the wave that runs forward.", tidy=sqrt(k**2 - k_cut**2))


@result("The cutoff of a mode")
def guide_cutoff(d: Derivation) -> Relations:
    """At this frequency the wave only bounces between the walls. The wavelength is that in the open
    medium.
    """
    standing = d.use(cutoff_wavenumber, {k_z: 0, omega: 2 * pi * cutoff})
    turn = d.use(wavelength_definition, {k: k_cut, wavelength: cutoff_wavelength})
    return (
        d.solve(standing, cutoff, why="Nothing travels along the guide."),
        d.solve(turn, cutoff_wavelength, why="The phase across it turns once in this length."),
    )


@result("The dispersion of a guide")
def guide_dispersion(d: Derivation) -> Relation:
    """Far above the cutoff, the mode travels like a plane wave."""
    lowest, _ = d.use(guide_cutoff)
    medium = d.use(lossless_wavenumber, {omega: 2 * pi * frequency})
    across, _ = d.solve_together(
        [lowest, medium], [k_cut, epsilon], why="Compare the cutoff with the frequency."
    )
    d.assume(frequency, ">", cutoff, why="The mode travels.")
    return d.substitute(d.use(guide_phase_constant), across, why="Put it in.", tidy=k * slant)


@result("The wavelength in a guide")
def guide_wavelength(d: Derivation) -> Relation:
    """It is longer than in the open medium, and infinite at the cutoff."""
    turn = d.define(lambda_g, 2 * pi / beta, why="The phase turns once in this length.")
    return d.substitute(
        turn,
        d.use(guide_dispersion),
        d.use(wavelength_definition),
        why="Put in the phase constant.",
        tidy=wavelength / slant,
    )


@result("The three wavelengths")
def guide_wavelength_by_cutoff(d: Derivation) -> Relation:
    """The inverse squares of the wavelengths along and across the guide add up to that of the open
    medium.
    """
    turn = d.define(lambda_g, 2 * pi / beta, why="The phase turns once in this length.")
    across = d.solve(
        d.use(guide_cutoff)[1], k_cut, why="Describe the mode by its cutoff wavelength."
    )
    d.assume(wavelength, "<", cutoff_wavelength, why="The mode travels.")
    return d.substitute(
        turn,
        d.use(guide_phase_constant),
        across,
        d.use(wavelength_definition),
        why="Put in the phase constant.",
        tidy=wavelength / sqrt(1 - (wavelength / cutoff_wavelength) ** 2),
    )


@result("The phase velocity in a guide")
def guide_phase_velocity(d: Derivation) -> Relation:
    """The crests outrun light, as those of a slanting wave do along a shore. They carry no
    signal.
    """
    crest = d.define(
        v_p, 2 * pi * frequency / beta, why="A crest moves so that its phase stays the same."
    )
    medium = d.use(lossless_wavenumber, {omega: 2 * pi * frequency})
    return d.substitute(
        crest,
        d.use(guide_dispersion),
        medium,
        why="Put in the phase constant.",
        tidy=1 / (sqrt(mu * epsilon) * slant),
    )


@result("The group velocity in a guide")
def guide_group_velocity(d: Derivation) -> Relation:
    """A pulse is slower than light, and stands still at the cutoff."""
    varying = beta.like("guide_beta_f", r"\beta", depends=(frequency,))
    medium = 2 * pi * frequency * sqrt(mu * epsilon)
    phase = d.use(guide_dispersion, {beta: varying, k: medium})
    slope = d.differentiate(
        phase, frequency, why="See how the phase constant grows with the frequency."
    )
    pulse = d.define(
        v_g,
        2 * pi / slope.lhs,
        why="A pulse is where neighbouring frequencies are in phase, so it moves at dω/dβ.",
    )
    return d.substitute(pulse, slope, why="Put in the slope.", tidy=slant / sqrt(mu * epsilon))


@result("The product of the two velocities")
def guide_velocity_product(d: Derivation) -> Relation:
    """The phase velocity exceeds the speed of light in the medium by the same factor by which the
    group velocity falls short of it.
    """
    velocities = d.use(guide_phase_velocity), d.use(guide_group_velocity)
    return d.compute(v_p * v_g, *velocities, why="The root cancels.")


def wave_impedance(d: Derivation, name: Quantity, absent: Quantity, form: Expr) -> Relation:
    across, _, _, upward = d.use(guide_transverse_fields, {absent: 0, k_z: beta})
    ratio = d.define(name, E_x / H_y, why="Compare the transverse fields.")
    ratio = d.substitute(ratio, across, upward, why="The pattern cancels.")
    permeability, permittivity = d.use(medium_constants)
    medium = permeability if ratio.rhs.has(mu) else permittivity
    return d.substitute(
        ratio, medium, d.use(guide_dispersion), why="Put in the phase constant.", tidy=form
    )


@result("The wave impedance of a TE mode")
def guide_te_impedance(d: Derivation) -> Relation:
    """The wave impedance is the ratio of the transverse electric and magnetic fields. For a TE mode
    it is greater than the impedance of the medium.
    """
    return wave_impedance(d, Z_TE, E_z, eta / slant)


@result("The wave impedance of a TM mode")
def guide_tm_impedance(d: Derivation) -> Relation:
    """For a TM mode the ratio is less than the impedance of the medium, by the same factor."""
    return wave_impedance(d, Z_TM, H_z, eta * slant)


cutoff_arg = args.frequency.renamed(
    "cutoff", "f_{c}", "cutoff frequency of the mode", example=6.557e9
)
MODE = [args.frequency, cutoff_arg, args.eps_r, args.mu_r]
ABOVE = args.MEDIUM | {frequency: args.frequency, cutoff: cutoff_arg, wavelength: speed / frequency}
X_BAND = {args.frequency: 1e10}
FUNCTIONS += [
    Function(
        law.name, [law, *media], MODE, ABOVE, example=X_BAND, edges={args.frequency: [cutoff_arg]}
    )
    for law, media in (
        (guide_wavelength, [speed_of_light]),
        (guide_phase_velocity, []),
        (guide_group_velocity, []),
        (guide_te_impedance, [lossless_impedance]),
        (guide_tm_impedance, [lossless_impedance]),
    )
]


@result("A mode below its cutoff")
def guide_evanescence(d: Derivation) -> Relation:
    """The field dies away with no loss: the power is reflected. This is why a mesh can shield."""
    across = d.use(cutoff_wavenumber, {k_z: -j * alpha})
    across = d.rewrite(
        across, k**2 + alpha**2, d.use(lossless_wavenumber), why="Recognise the wavenumber."
    )
    d.assume(k, "<", k_cut, why="The frequency is too low.")
    return d.solve(across, alpha, why="Take the field that decays.", tidy=sqrt(k_cut**2 - k**2))
