"""Oblique incidence. The plane of incidence is xz, and the wave arrives from z < 0."""

from sympy import asin, atan, re, sin, sqrt

from emsym import algebra
from emsym.algebra import Dot, Relation, y_hat
from emsym.codegen import Function
from emsym.physics import E, epsilon_c, k_c, mu

from .. import oblique_fresnel as oblique
from ..normal_incidence import E_backward
from ..oblique_fresnel import V_0, E_onward, Gamma_TE, tau_TE, theta_B, theta_t
from ..plane_waves import wavenumber
from ..quantities import E_0, epsilon_2c, k_2c, mu_2, theta_i
from .arguments import (
    FIRST_MEDIUM,
    TWO_MEDIA,
    amplitude,
    depth_behind,
    depth_in_front,
    eps_r1,
    eps_r2,
    frequency,
    incidence,
    lossy_eps_r2,
    mu_r1,
    mu_r2,
    x,
)

te, tm = (
    amplitude.renamed(
        f"amplitude_{n.lower()}", rf"E_{{\mathrm{{{n}}}}}", f"peak incident {n} field"
    )
    for n in ("TE", "TM")
)

INTERFACE = [incidence, eps_r1, lossy_eps_r2, mu_r1, mu_r2]
WHERE = TWO_MEDIA | {theta_i: incidence, algebra.x: x, algebra.z: depth_in_front}
#: The critical angle, the Brewster angle, and no interface at all.
EDGES = {
    incidence: [
        re(asin(sqrt(re(lossy_eps_r2) * mu_r2 / (eps_r1 * mu_r1)))),
        re(atan(sqrt(re(lossy_eps_r2) / eps_r1))),
    ],
    lossy_eps_r2: [eps_r1],
}
# Where the permittivity vanishes, the TM limit depends on the way there.
SOME_MEDIUM = [Relation(lossy_eps_r2, "!=", 0)]
COEFFICIENTS = [
    oblique.fresnel_reflection_te,
    oblique.fresnel_reflection_tm,
    oblique.fresnel_transmission_te,
    oblique.fresnel_transmission_tm,
]
SECOND_MEDIUM = wavenumber, {k_c: k_2c, epsilon_c: epsilon_2c, mu: mu_2}

FUNCTIONS = [
    *(
        Function(result.name, result, INTERFACE, WHERE, edges=EDGES, requires=SOME_MEDIUM)
        for result in COEFFICIENTS
    ),
    Function(
        "refraction_angle",
        oblique.relative_index,
        [incidence, eps_r1, eps_r2, mu_r1, mu_r2],
        WHERE,
        returns=asin(sin(theta_t)),
        title="The angle of refraction, by Snell's law",
        unit="rad",
        requires=[Relation(sin(theta_t), "<=", 1)],
    ),
    Function(
        "brewster_angle",
        oblique.brewster_angle,
        [eps_r1, eps_r2],
        WHERE,
        returns=asin(sin(theta_B)),
        unit="rad",
        stable={asin(sin(theta_B)): atan(sqrt(eps_r2 / eps_r1))},
    ),
    Function(
        "reflected_field",
        [oblique.oblique_waves, *COEFFICIENTS, *FIRST_MEDIUM],
        [x, depth_in_front, frequency, *INTERFACE, te, tm],
        WHERE | {E_0: te, V_0: tm},
        returns={"E": E_backward},
        title="The reflected wave",
        edges=EDGES,
        requires=SOME_MEDIUM,
    ),
    Function(
        "refracted_field",
        [
            oblique.oblique_waves,
            *COEFFICIENTS,
            oblique.snell_law,
            oblique.refracted_cosine,
            *FIRST_MEDIUM,
            SECOND_MEDIUM,
        ],
        [x, depth_behind, frequency, *INTERFACE, te, tm],
        WHERE | {E_0: te, V_0: tm, algebra.z: depth_behind},
        returns={"E": E_onward},
        title="The refracted wave",
        edges=EDGES,
        requires=SOME_MEDIUM,
    ),
    Function(
        "oblique_total_field",
        [oblique.oblique_total_field, *COEFFICIENTS, *FIRST_MEDIUM],
        [x, depth_in_front, frequency, *INTERFACE, amplitude],
        WHERE | {E_0: amplitude},
        returns=Dot(E, y_hat),
        stable={Gamma_TE + 1: tau_TE},
        edges=EDGES,
        requires=SOME_MEDIUM,
    ),
]
