"""The directions of the reflected and the refracted wave."""

from sympy import asin, atan2, cos, exp, sin, sqrt

from emsym.algebra import Relation, x, y_hat, z, z_hat
from emsym.codegen import Function
from emsym.physics import (
    E_1,
    E_2,
    epsilon,
    j,
    k,
    mu,
    n_hat,
)
from emsym.proof import Derivation, Relations, result

from .. import arguments as args
from ..boundary_conditions import tangential_e_condition
from ..contrast import normal_index_squared
from ..normal_incidence import (
    E_r,
    E_t,
)
from ..plane_waves import (
    lossless_wavenumber,
)
from ..quantities import (
    E_0,
    epsilon_1,
    epsilon_2,
    k_1,
    k_2,
    k_2c,
    mu_1,
    mu_2,
    n_21,
    theta_i,
)
from .quantities import ANGLES, k_ix, k_rx, k_tx, k_tz, notes, theta_r, theta_t

#: The numeric functions. The plane of incidence is xz, and the wave arrives from z < 0.
FUNCTIONS: list[Function] = []


@result(
    "Phase matching",
    printed=[
        notes(
            "§7, Incidenza obliqua",
            r"\mathbf{E}_{0t} e^{-j\beta_x x} + \mathbf{E}_{0t}'' e^{j\beta_x'' x} = \mathbf{E}_{0t}' e^{-j\beta_x' x}",
            letters={
                r"\mathbf{E}_{0t}": E_0 * y_hat,
                r"\mathbf{E}_{0t}''": E_r * y_hat,
                r"\mathbf{E}_{0t}'": E_t * y_hat,
            },
        ),
        notes(ANGLES, r"e^{-j\beta_x x} = e^{-j\beta_x'' x} = e^{-j\beta_x' x}"),
        notes(ANGLES, r"\beta_x = \beta_x'' = \beta_x'"),
    ],
)
def phase_matching(d: Derivation) -> Relations:
    """The boundary condition must hold all along the surface, so the three waves keep in step there."""
    before = (E_0 * exp(-j * k_ix * x) + E_r * exp(-j * k_rx * x)) * y_hat
    condition = d.use(
        tangential_e_condition, {n_hat: z_hat, E_1: before, E_2: E_t * exp(-j * k_tx * x) * y_hat}
    )
    return d.match_phases(
        condition, x, why="Exponentials with different rates cannot cancel everywhere."
    )


@result("The law of reflection", printed=notes(ANGLES, r"\theta = \theta''"))
def law_of_reflection(d: Derivation) -> Relation:
    """The incident and reflected waves have the same wavenumber, so to keep in step they must make
    the same angle with the normal.
    """
    matched, _ = d.use(phase_matching, {k_ix: k_1 * sin(theta_i), k_rx: k_1 * sin(theta_r)})
    return d.solve(matched, theta_r, why="Both angles are acute.")


@result(
    "Snell's law", printed=notes(ANGLES, r"\frac{\sin \theta}{\sin \theta'} = \frac{\beta'}{\beta}")
)
def snell_law(d: Derivation) -> Relation:
    """The wave bends towards the normal in the medium with the shorter wavelength."""
    _, matched = d.use(phase_matching, {k_ix: k_1 * sin(theta_i), k_tx: k_2c * sin(theta_t)})
    return d.solve(matched, sin(theta_t), why="Solve for the angle of refraction.")


@result(
    "The relative index",
    printed=notes(
        ANGLES,
        r"\frac{\sin \theta}{\sin \theta'} = \frac{\beta'}{\beta} = \frac{\sqrt{\mu_2 \epsilon_2}}{\sqrt{\mu_1 \epsilon_1}} = n_{21}",
        letters={r"\beta'": k_2},
    ),
)
def relative_index(d: Derivation) -> Relations:
    """Between lossless media, one number sets the refraction."""
    snell = d.use(snell_law, {k_2c: k_2})
    first = d.use(lossless_wavenumber, {k: k_1, mu: mu_1, epsilon: epsilon_1})
    second = d.use(lossless_wavenumber, {k: k_2, mu: mu_2, epsilon: epsilon_2})
    index = d.define(n_21, k_2 / k_1, why="Name the ratio of the wavenumbers.")
    return (
        d.substitute(index, first, second, why="Write it through the media."),
        d.substitute(
            snell,
            d.solve(index, k_2, why="Solve for the second wavenumber."),
            why="Put it into Snell's law.",
        ),
    )


WHERE = args.TWO_MEDIA | {theta_i: args.incidence, x: args.x, z: args.depth_in_front}
FUNCTIONS += [
    Function(
        "refraction_angle",
        relative_index,
        [args.incidence, args.eps_r1, args.eps_r2, args.mu_r1, args.mu_r2],
        WHERE,
        returns=asin(sin(theta_t)),
        title="The angle of refraction, by Snell's law",
        unit="rad",
        stable={
            asin(sin(theta_t)): atan2(
                sqrt(args.eps_r1 * args.mu_r1) * sin(args.incidence),
                sqrt(
                    normal_index_squared(
                        args.incidence, args.eps_r1, args.mu_r1, args.eps_r2, args.mu_r2
                    )
                ),
            )
        },
        requires=[Relation(sin(theta_t), "<=", 1)],
    )
]


@result("The direction of the refracted wave")
def refracted_cosine(d: Derivation) -> Relation:
    """Snell's law gives the cosine but for its sign. The right root is the one whose wave does not
    grow with depth, and past the critical angle that is not the principal root.
    """
    snell = d.use(snell_law)
    normal = d.define(
        k_tz, k_2c * cos(theta_t), why="Take the part of the wave vector along the normal."
    )
    square = d.square(normal, why="Square it.", tidy=k_2c**2 * (1 - sin(theta_t) ** 2))
    square = d.substitute(square, snell, why="Put in Snell's law.")
    root = d.decaying_root(square, why="The wave must not grow with depth.")
    return d.solve(
        d.substitute(root, normal, why="Return to the angle."),
        cos(theta_t),
        why="Solve for its cosine.",
    )
