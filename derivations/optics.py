"""Optics by the refractive index.

Glass, water and air are not magnetic, so one number describes each. These are the laws of the last
chapters as an optician writes them. Light goes from medium 1 into medium 2.
"""

from sympy import cos, pi, re, sin, tan

from emsym.algebra import Dot, Quantity, Relation, x_hat, z_hat
from emsym.codegen import Argument, Function
from emsym.physics import E, H, eta, eta_c, k, k_c, mu, mu_0, wavelength
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .oblique_fresnel import (
    R_power,
    T_power,
    fresnel_te,
    fresnel_tm,
    snell_law,
    theta_2,
    theta_B,
    theta_t,
)
from .plane_waves import (
    E_amplitude,
    H_amplitude,
    impedance_definition,
    lossless_impedance,
    poynting_vector,
    u_hat,
    uniform_wave_fields,
    wavelength_definition,
)
from .quantities import E_0, S, eta_1, eta_2, eta_2c, k_1, k_2, k_2c, theta_i
from .total_reflection import theta_c

n = Quantity("optical_n", "n", "1", "refractive index", positive=True)
n_1, n_2 = (n.like(f"n_{i}", f"n_{{{i}}}", f"refractive index of medium {i}") for i in "12")
k_0 = k.like("k_0", "k_{0}", "wavenumber in the vacuum")
eta_0 = eta.like("eta_0", r"\eta_{0}", "impedance of the vacuum")
lambda_0 = wavelength.like("lambda_0", r"\lambda_{0}", "wavelength in the vacuum")
irradiance = Quantity("irradiance", "S", "W/m^2", "mean power per unit area", positive=True)
passed = irradiance.like("irradiance_passed", "I", "irradiance behind the polariser")
arriving = irradiance.like("irradiance_arriving", "I_{0}", "irradiance in front of it")
turn = Quantity(
    "polariser_angle", r"\theta", "rad", "angle from the field to the polariser's axis", real=True
)

index_1_arg = Argument(
    "n1", "n_{1}", "", "refractive index of medium 1", example=1, span=(1e-2, 1e3)
)
index_2_arg = index_1_arg.renamed("n2", "n_{2}", "refractive index of medium 2", example=1.5)

#: The numeric functions.
FUNCTIONS: list[Function] = []


@result("The wavenumber by the index")
def refractive_wavenumber(d: Derivation) -> Relation:
    """The frequency stays the same in every medium, and the wavelength shrinks by the index."""
    index = d.define(n, k / k_0, why="The index compares the medium with the vacuum.")
    vacuum = d.use(wavelength_definition, {k: k_0, wavelength: lambda_0})
    return d.solve(
        d.substitute(index, vacuum, why="Put in the wavelength."),
        k,
        why="Solve for the wavenumber.",
    )


@result("The impedance by the index")
def refractive_impedance(d: Derivation) -> Relation:
    """A denser medium has a lower impedance, if it is not magnetic."""
    medium = d.use(impedance_definition, {eta_c: eta, k_c: k, mu: mu_0})
    vacuum = d.use(impedance_definition, {eta_c: eta_0, k_c: k_0, mu: mu_0})
    index = d.define(n, k / k_0, why="The index compares the medium with the vacuum.")
    return d.rewrite(medium, eta_0 / n, vacuum, index, why="Compare the two impedances.")


@result("The irradiance of a plane wave")
def plane_wave_irradiance(d: Derivation) -> Relation:
    """The mean flow of power in a plane wave follows from its electric field alone."""
    magnetic, _ = d.use(uniform_wave_fields, {E_amplitude: E_0 * x_hat, u_hat: z_hat, eta_c: eta})
    flow = d.use(poynting_vector, {E: E_0 * x_hat, H: H_amplitude})
    mean = d.define(irradiance, re(Dot(z_hat, S)), why="Take the mean flow along the wave.")
    return d.substitute(mean, flow, magnetic, why="Put in the fields.")


FUNCTIONS += [
    Function(
        "plane_wave_irradiance",
        [plane_wave_irradiance, lossless_impedance],
        [args.amplitude, args.eps_r, args.mu_r],
        args.MEDIUM | {E_0: args.amplitude},
    )
]


@result("Malus's law")
def malus_law(d: Derivation) -> Relation:
    """An ideal polariser passes the part of the field that lies along its axis."""
    before = d.use(plane_wave_irradiance, {irradiance: arriving})
    after = d.use(plane_wave_irradiance, {irradiance: passed, E_0: E_0 * cos(turn)})
    return d.rewrite(after, arriving * cos(turn) ** 2, before, why="Compare the two.")


@result("Snell's law by the indices")
def snell_by_indices(d: Derivation) -> Relation:
    """The product of the index and the sine is the same on both sides."""
    snell = d.use(snell_law, {k_2c: k_2, theta_t: theta_2})
    media = (
        d.use(refractive_wavenumber, {k: medium, n: index})
        for medium, index in ((k_1, n_1), (k_2, n_2))
    )
    snell = d.substitute(snell, *media, why="The wavelength cancels.")
    return d.multiply(snell, n_2, why="Clear the fraction.")


@result("The critical angle by the indices")
def critical_angle_by_indices(d: Derivation) -> Relation:
    """Light that leaves a denser medium is totally reflected beyond this angle. From a glass of
    index 1.5 into air, it is about 42 degrees.
    """
    grazing = d.use(snell_by_indices, {theta_i: theta_c, theta_2: pi / 2})
    return d.solve(grazing, sin(theta_c), why="The refracted ray grazes the surface.")


def impedances(d: Derivation) -> Relations:
    return tuple(
        d.use(refractive_impedance, {eta: medium, n: index})
        for medium, index in ((eta_1, n_1), (eta_2, n_2))
    )


def by_indices(d: Derivation, coefficients: Relations) -> Relations:
    media = impedances(d)
    return tuple(d.substitute(c, *media, why="Put in the impedances.") for c in coefficients)


@result("Fresnel's formulas by the indices, TE")
def fresnel_te_by_indices(d: Derivation) -> Relations:
    """With no magnetism, each impedance is in inverse proportion to the index. In optics this
    polarisation is called s.
    """
    return by_indices(d, d.use(fresnel_te, {eta_2c: eta_2, theta_t: theta_2}))


@result("Fresnel's formulas by the indices, TM")
def fresnel_tm_by_indices(d: Derivation) -> Relations:
    """In optics this polarisation is called p. Texts differ in the sign of its reflection."""
    return by_indices(d, d.use(fresnel_tm, {eta_2c: eta_2, theta_t: theta_2}))


@result("Fresnel's sine and tangent laws")
def fresnel_by_angles(d: Derivation) -> Relations:
    """The two angles alone give both reflections. The TM reflection vanishes when they add up to a
    right angle, since the tangent of their sum is then infinite.
    """
    index = d.solve(d.use(snell_by_indices), n_2, why="Snell's law gives the second index.")
    less, more = theta_i - theta_2, theta_i + theta_2
    return (
        d.substitute(
            d.use(fresnel_te_by_indices)[0],
            index,
            why="The first then cancels.",
            tidy=-sin(less) / sin(more),
        ),
        d.substitute(
            d.use(fresnel_tm_by_indices)[0],
            index,
            why="It cancels in the TM coefficient too.",
            tidy=tan(less) / tan(more),
        ),
    )


@result("Brewster's angle by the indices")
def brewster_by_indices(d: Derivation) -> Relation:
    """Try the angle at which the reflected and refracted rays are at right angles: the TM
    reflection then vanishes. From air into a glass of index 1.5, it is about 56 degrees.
    """
    case = {theta_i: theta_B, theta_2: pi / 2 - theta_B}
    snell = d.use(snell_by_indices, case)
    reflection, _ = d.use(fresnel_tm_by_indices, case)
    d.deduce(
        reflection.lhs,
        0,
        reflection,
        snell,
        why="With the rays at right angles, Snell's law leaves no reflection.",
    )
    index = d.solve(snell, n_2, why="Solve it for the index.", tidy=n_1 * tan(theta_B))
    return d.solve(index, tan(theta_B), why="Solve for the tangent.")


@result("Reflectance and transmittance at normal incidence")
def normal_reflectance(d: Derivation) -> Relations:
    """The reflectance and the transmittance are the shares of the incident power that come back and
    go on.
    """
    back, onward = d.use(fresnel_te_by_indices, {theta_i: 0, theta_2: 0})
    waves = [
        d.use(
            plane_wave_irradiance,
            {irradiance: irradiance.like(f"S_{w}", f"S_{{{w}}}"), E_0: share * E_0, eta: medium},
        )
        for w, share, medium in (("i", 1, eta_1), ("r", back.lhs, eta_1), ("t", onward.lhs, eta_2))
    ]
    incident, reflected, transmitted = waves
    first = d.define(
        R_power, reflected.lhs / incident.lhs, why="Compare the reflected power with the incident."
    )
    second = d.define(
        T_power,
        transmitted.lhs / incident.lhs,
        why="Compare the transmitted power with the incident.",
    )
    return (
        d.substitute(
            first,
            incident,
            reflected,
            back,
            why="Put in the reflection.",
            tidy=((n_1 - n_2) / (n_1 + n_2)) ** 2,
        ),
        d.substitute(
            second,
            incident,
            transmitted,
            onward,
            *impedances(d),
            why="The second medium has its own impedance.",
        ),
    )


FUNCTIONS += [
    Function(
        "normal_reflectance",
        normal_reflectance,
        [index_1_arg, index_2_arg],
        {n_1: index_1_arg, n_2: index_2_arg},
        returns={"reflectance": R_power, "transmittance": T_power},
    )
]
