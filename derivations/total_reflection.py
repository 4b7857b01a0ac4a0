"""Total reflection.

A wave that leaves a denser lossless medium bends away from the normal. Past a critical angle it
cannot follow the incident wave along the surface except by decaying away from it.
"""

from sympy import asin, atan2, conjugate, pi, re, sin, sqrt

from emsym.algebra import Quantity, Relation, x_hat, y_hat, z, z_hat, z_source
from emsym.codegen import Function
from emsym.physics import E, H, c_0, epsilon, j, k, mu, omega
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .contrast import index_contrast, normal_index_squared
from .normal_incidence import E_t
from .notes import fields
from .oblique_fresnel import (
    WHERE,
    fresnel_te,
    k_ix,
    k_tx,
    phase_matching,
    refracted_cosine,
    relative_index,
    theta_t,
)
from .plane_waves import (
    E_amplitude,
    H_amplitude,
    alpha,
    beta,
    k_vector,
    lossless_wave_vector_constraints,
    lossless_wavenumber,
    nonuniform_phase_velocity,
    plane_wave,
    plane_wave_fields,
    poynting_vector,
    speed,
)
from .quantities import S, epsilon_1, epsilon_2, eta_2, eta_2c, k_1, k_2c, mu_1, mu_2, n_21, theta_i

theta_c = theta_i.like("theta_c", r"\theta_{c}", "critical angle")
decay = Quantity("decay", r"\alpha", "Np/m", "rate of decay away from the surface", positive=True)
glide = Quantity("glide", r"\beta", "rad/m", "phase constant along the surface", positive=True)

TOTAL = "§7, Riflessione totale"
POWER = "§7, Trasporto di potenza"
notes = fields.with_letters(
    {
        r"\theta": theta_i,
        r"\theta'": theta_t,
        r"\theta_L": theta_c,
        r"\alpha'": decay,
        r"\beta'": glide,
        "E'_0": E_t,
        r"\mathbf{E}'": E,
        r"\mathbf{E}'_0": E_t * y_hat,
        r"\mathbf{H}'_0": H_amplitude,
        r"\mathcal{P}'": S,
    }
)

#: The numeric functions. The plane of incidence is xz, and the evanescent wave is in z > 0.
FUNCTIONS: list[Function] = []


@result(
    "Refraction in terms of the media",
    printed=notes(
        TOTAL,
        r"\sin \theta' = \frac{\sin \theta}{n_{21}} = \sqrt{\frac{\mu_1 \epsilon_1}{\mu_2 \epsilon_2}} \sin \theta",
    ),
)
def refraction_angle(d: Derivation) -> Relation:
    """On the way into a medium of lower index, the angle of refraction is greater than the angle of
    incidence.
    """
    index, snell = d.use(relative_index)
    return d.substitute(snell, index, why="Write out the relative index.")


@result(
    "The critical angle",
    printed=notes(TOTAL, r"\sin \theta_L = \sqrt{\frac{\mu_2 \epsilon_2}{\mu_1 \epsilon_1}}"),
)
def critical_angle(d: Derivation) -> Relation:
    """At this angle the refracted wave runs along the surface."""
    grazing = d.use(refraction_angle, {theta_t: pi / 2, theta_i: theta_c})
    d.assume(mu_1 * epsilon_1, ">", mu_2 * epsilon_2, why="The first medium is the denser.")
    return d.solve(grazing, sin(theta_c), why="Solve for the angle of incidence.")


MEDIA = [args.eps_r1, args.eps_r2, args.mu_r1, args.mu_r2]
GLASS_TO_AIR = {args.eps_r1: 2.25, args.eps_r2: 1, args.incidence: 1}
SIDES = args.eps_r1, args.mu_r1, args.eps_r2, args.mu_r2
FUNCTIONS += [
    Function(
        "critical_angle",
        critical_angle,
        MEDIA,
        WHERE,
        returns=asin(sin(theta_c)),
        unit="rad",
        stable={
            asin(sin(theta_c)): atan2(sqrt(args.eps_r2 * args.mu_r2), sqrt(-index_contrast(*SIDES)))
        },
        requires=[Relation(args.eps_r2 * args.mu_r2, "<=", args.eps_r1 * args.mu_r1)],
        example=GLASS_TO_AIR,
        edges={args.eps_r2: [args.eps_r1]},
    )
]


@result(
    "The constants of the evanescent wave",
    printed=[
        notes(
            TOTAL,
            r"\beta' = \sqrt{\alpha'^2 + \omega^2 \mu_2 \epsilon_2} = \omega \sqrt{\mu_1 \epsilon_1} \sin \theta",
        ),
        notes(
            TOTAL,
            r"\alpha' = \omega \sqrt{\mu_1 \epsilon_1} \sqrt{\sin^2 \theta - \frac{\mu_2 \epsilon_2}{\mu_1 \epsilon_1}}",
        ),
    ],
)
def evanescent_constants(d: Derivation) -> Relations:
    """Phase matching fixes the phase constant, and the dispersion relation then needs a decay."""
    _, matched = d.use(phase_matching, {k_ix: k_1 * sin(theta_i), k_tx: glide})
    along = d.substitute(
        matched,
        d.use(lossless_wavenumber, {k: k_1, mu: mu_1, epsilon: epsilon_1}),
        why="Put in the first medium.",
    )
    length, _ = d.use(
        lossless_wave_vector_constraints,
        {alpha: decay * z_hat, beta: glide * x_hat, mu: mu_2, epsilon: epsilon_2},
    )
    d.assume(
        mu_1 * epsilon_1 * sin(theta_i) ** 2,
        ">",
        mu_2 * epsilon_2,
        why="The angle is past the critical one.",
    )
    square = d.substitute(
        d.square(length, why="Square the length of the phase vector."),
        along,
        why="Put in the phase constant.",
    )
    return along, d.solve(square, decay, why="Solve for the decay.")


EDGES = {args.incidence: [re(asin(sqrt(args.eps_r2 * args.mu_r2 / (args.eps_r1 * args.mu_r1))))]}
DECAY = {decay: omega / c_0 * sqrt(-normal_index_squared(args.incidence, *SIDES))}
FUNCTIONS += [
    Function(
        "evanescent_constants",
        evanescent_constants,
        [args.frequency, args.incidence, *MEDIA],
        WHERE,
        returns={"beta": glide, "alpha": decay},
        unit={"beta": "rad/m", "alpha": "Np/m"},
        stable=DECAY,
        example=GLASS_TO_AIR,
        edges=EDGES,
    )
]


@result(
    "The evanescent wave is slow",
    printed=notes(
        TOTAL,
        r"u' = \frac{\omega}{\beta'} = \frac{\omega}{\sqrt{\alpha'^2 + k'^2}} < \frac{1}{\sqrt{\mu_2 \epsilon_2}}",
        letters={"u'": speed, "k'": omega * sqrt(mu_2 * epsilon_2)},
        given=[evanescent_constants],
    ),
)
def evanescent_speed(d: Derivation) -> Relation:
    """It keeps pace with the incident wave, and so is slower than light in its own medium."""
    slow = d.use(nonuniform_phase_velocity, {alpha: decay * z_hat, mu: mu_2, epsilon: epsilon_2})
    return d.substitute(slow, d.use(evanescent_constants)[1], why="Put in the decay.")


FUNCTIONS += [
    Function(
        "evanescent_speed",
        evanescent_speed,
        [args.incidence, *MEDIA],
        WHERE,
        example=GLASS_TO_AIR,
        edges=EDGES,
    )
]


@result(
    "The evanescent fields",
    printed=[
        notes(
            TOTAL,
            r"\mathbf{E}' = \mathbf{E}'_0 e^{-\alpha' z' - j \beta' x}",
            letters={"z'": z_source},
            reading=("z'", "z"),
        ),
        notes(
            TOTAL,
            r"\mathbf{E}' = \mathbf{E}'_0 e^{-\omega \sqrt{\mu_1 \epsilon_1} \left( \sqrt{\sin^2 \theta - n_{21}^2} z + j \sin \theta x \right)}",
            given=[evanescent_constants, relative_index],
        ),
        notes(
            TOTAL,
            r"\mathbf{H}'_0 = \frac{(\beta' \mathbf{x}_0 - j \alpha' \mathbf{z}_0) \times \mathbf{E}'_0}{\omega \mu_2}",
        ),
        notes(
            POWER,
            r"\mathbf{H}'_0 = \frac{\beta' E'_0}{\omega \mu_2} \mathbf{z}_0 + j \frac{\alpha' E'_0}{\omega \mu_2} \mathbf{x}_0",
        ),
    ],
)
def evanescent_fields(d: Derivation) -> Relations:
    """The wave is TE. Its magnetic field has a part along the direction of travel, in quadrature."""
    case = {E_amplitude: E_t * y_hat, k_vector: glide * x_hat - j * decay * z_hat}
    amplitude = d.simplify(
        d.use(plane_wave_fields, {**case, mu: mu_2})[0], why="Work out the magnetic amplitude."
    )
    electric, magnetic = d.use(plane_wave, case)
    return d.simplify(electric, why="Split the exponent."), d.substitute(
        magnetic, amplitude, why="Put in the amplitude."
    )


surface_field_arg = args.phasor(
    "amplitude", "E_{t}", "V/m", "peak electric field at the surface", default=1
)
WAVE = WHERE | {E_t: surface_field_arg, z: args.depth_behind}
FUNCTIONS += [
    Function(
        "evanescent_fields",
        [evanescent_fields, evanescent_constants],
        [args.x, args.depth_behind, args.frequency, args.incidence, *MEDIA, surface_field_arg],
        WAVE,
        returns={"E": E, "H": H},
        stable=DECAY,
        example=GLASS_TO_AIR,
        edges=EDGES,
    )
]


@result(
    "Power flow in the evanescent wave",
    printed=notes(
        POWER,
        r"\mathcal{P}' = \frac{1}{2} j |E'_0|^2 \frac{\alpha'}{\omega \mu_2} e^{-2\alpha' z} \mathbf{z}_0 + \frac{1}{2} |E'_0|^2 \frac{\beta'}{\omega \mu_2} e^{-2\alpha' z} \mathbf{x}_0",
    ),
)
def evanescent_power_flow(d: Derivation) -> Relation:
    """Mean power flows along the surface. None crosses it."""
    return d.substitute(d.use(poynting_vector), *d.use(evanescent_fields), why="Put in the fields.")


FUNCTIONS += [
    Function(
        "evanescent_power_flow",
        [evanescent_power_flow, evanescent_constants],
        [args.depth_behind, args.frequency, args.incidence, *MEDIA, surface_field_arg],
        WAVE,
        returns={"S": S},
        stable=DECAY,
        example=GLASS_TO_AIR,
        edges=EDGES,
    )
]


@result("The reflection is total")
def total_reflection_modulus(d: Derivation) -> Relation:
    """The coefficient is a number divided by its conjugate, so only the phase changes."""
    reflection, _ = d.use(fresnel_te, {eta_2c: eta_2})
    cosine = d.use(refracted_cosine, {k_2c: n_21 * k_1})
    d.assume(sin(theta_i), ">", n_21, why="The angle is past the critical one.")
    reflection = d.substitute(
        reflection,
        d.simplify(cosine, why="The cosine of refraction is imaginary."),
        why="Put it in.",
    )
    return d.apply(
        lambda side: side * conjugate(side),
        reflection,
        why="Take the square of the modulus.",
        tidy=1,
    )
