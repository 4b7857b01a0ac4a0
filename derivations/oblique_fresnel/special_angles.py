"""Grazing incidence, normal incidence, and Brewster's angle."""

from sympy import asin, atan, pi, sin, sqrt

from emsym.algebra import Relation
from emsym.codegen import Function
from emsym.physics import (
    epsilon,
    eta,
    mu,
)
from emsym.proof import Derivation, Relations, result

from .. import arguments as args
from ..plane_waves import (
    lossless_impedance,
)
from ..quantities import (
    epsilon_1,
    epsilon_2,
    eta_1,
    eta_2,
    eta_2c,
    mu_1,
    mu_2,
    theta_i,
)
from .coefficients import dielectric_reflection, fresnel_tm_by_index
from .directions import WHERE, relative_index
from .quantities import COEFFICIENTS, WAVES, Gamma_TM, notes, theta_B, theta_t

#: The numeric functions. The plane of incidence is xz, and the wave arrives from z < 0.
FUNCTIONS: list[Function] = []


@result(
    "TE reflection at grazing incidence",
    printed=notes(
        COEFFICIENTS, r"\theta \rightarrow \frac{\pi}{2} \Rightarrow q_{Eh} \rightarrow 0"
    ),
)
def grazing_reflection_te(d: Derivation) -> Relation:
    """As the wave comes to skim the surface, all of it is reflected, with its sign reversed. Any
    smooth surface is a mirror when seen edge on.
    """
    te, _ = d.use(dielectric_reflection)
    return d.limit(te, theta_i, pi / 2, why="The wave skims the surface.")


@result("TM reflection at grazing incidence")
def grazing_reflection_tm(d: Derivation) -> Relation:
    """At grazing incidence the TM wave is also reflected in full."""
    _, tm = d.use(dielectric_reflection)
    return d.limit(tm, theta_i, pi / 2, why="The wave skims the surface.")


@result(
    "Both polarisations at normal incidence",
    printed=notes(f"{WAVES} (stated in words)", r"\theta = 0 \Rightarrow q_{Eh} = q_{Ev}"),
)
def head_on_reflection(d: Derivation) -> Relations:
    """At normal incidence TE and TM are the same wave, turned through a right angle. Their
    coefficients have opposite signs only because the TM directions of the incident and reflected
    waves are then opposite.
    """
    te, tm = d.use(dielectric_reflection)
    head_on = d.assume(theta_i, "=", 0, why="The wave comes along the normal.")
    return d.substitute(te, head_on, why="Put this into the TE coefficient."), d.substitute(
        tm, head_on, why="Put it into the TM coefficient."
    )


@result(
    "The condition for no TM reflection",
    printed=notes(
        COEFFICIENTS, r"n_{21} \eta_1 \cos \theta_B = \eta_2 \sqrt{n_{21}^2 - \sin^2 \theta_B}"
    ),
)
def brewster_condition(d: Derivation) -> Relation:
    """The TM reflection vanishes where the impedance times the cosine is the same in both media."""
    reflection, _ = d.use(fresnel_tm_by_index, {theta_i: theta_B, eta_2c: eta_2})
    none = d.assume(Gamma_TM, "=", 0, why="Nothing is reflected.")
    return d.solve(
        d.substitute(reflection, none, why="Set the coefficient to zero."),
        eta_2,
        why="Only the numerator can vanish.",
    )


@result(
    "The Brewster angle",
    printed=notes(
        COEFFICIENTS,
        r"\cos \theta_B = \frac{\epsilon_1}{\epsilon_2} \sqrt{\frac{\epsilon_2}{\epsilon_1} - \sin^2 \theta_B} \quad \text{da cui} \quad \sin \theta_B = \sqrt{\frac{\epsilon_2}{\epsilon_1 + \epsilon_2}}",
    ),
)
def brewster_angle(d: Derivation) -> Relation:
    """At this angle the reflected wave is purely TE, whatever comes in."""
    condition = d.use(brewster_condition)
    index, _ = d.use(relative_index)
    first = d.use(lossless_impedance, {eta: eta_1, mu: mu_1, epsilon: epsilon_1})
    second = d.use(lossless_impedance, {eta: eta_2, mu: mu_2, epsilon: epsilon_2})
    alike = d.assume(mu_2, "=", mu_1, why="Neither medium is magnetic.")
    square = d.square(condition, why="Square the condition.")
    square = d.substitute(
        square, index, first, second, alike, why="Write it through the permittivities."
    )
    return d.solve(
        square, sin(theta_B), why="Solve this, which is linear in the square of the sine."
    )


FUNCTIONS += [
    Function(
        "brewster_angle",
        brewster_angle,
        [args.eps_r1, args.eps_r2],
        WHERE,
        returns=asin(sin(theta_B)),
        unit="rad",
        stable={asin(sin(theta_B)): atan(sqrt(args.eps_r2 / args.eps_r1))},
    )
]


theta_2 = theta_i.like("theta_2", r"\theta_{t}", "angle of refraction")
# The second medium is lossless, and the wave enters it.
LOSSLESS = {eta_2c: eta_2, theta_t: theta_2}
