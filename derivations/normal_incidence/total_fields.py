"""The fields and the power on both sides."""

from sympy import Abs, exp, sin

from emsym.algebra import Dot, Relation, x_hat, y_hat, z, z_hat
from emsym.codegen import Argument, Function
from emsym.physics import E, H, epsilon, eta, j, k, mu
from emsym.proof import Derivation, Relations, result

from .. import arguments as args
from ..plane_waves import (
    FIRST_MEDIUM,
    E_amplitude,
    H_amplitude,
    k_vector,
    lossless_impedance,
    lossless_wavenumber,
    plane_wave,
    poynting_vector,
)
from ..quantities import E_0, S, epsilon_2, eta_1, eta_2, eta_2c, k_1, k_2, mu_2
from .coefficients import (
    eta1_arg,
    eta2_arg,
    normal_amplitudes,
    normal_magnetic_amplitudes,
    normal_reflection,
)
from .quantities import (
    DIELECTRIC,
    E_backward,
    E_forward,
    E_r,
    E_t,
    Gamma,
    Gamma_real,
    H_backward,
    H_forward,
    H_incident,
    H_reflected,
    H_transmitted,
    beyond,
    notes,
    total,
)

#: The numeric functions. The electric field is along y, and the wave arrives from z < 0.
FUNCTIONS: list[Function] = []


@result(
    "The incident and reflected waves",
    printed=[
        notes(
            DIELECTRIC,
            r"\mathbf{E}(\mathbf{r}) = E_0 e^{-j\beta z} \mathbf{y}_0",
            letters={r"\mathbf{E}": E_forward},
        ),
        notes(
            DIELECTRIC,
            r"\mathbf{E}''(\mathbf{r}) = q_E E_0 e^{j\beta z} \mathbf{y}_0",
            letters={r"\mathbf{E}''": E_backward},
        ),
        notes(
            DIELECTRIC,
            r"\mathbf{H}(\mathbf{r}) = -\frac{E_0}{\eta_1} e^{-j\beta z} \mathbf{x}_0",
            letters={r"\mathbf{H}": H_forward},
        ),
        notes(
            DIELECTRIC,
            r"\mathbf{H}''(\mathbf{r}) = q_E \frac{E_0}{\eta_1} e^{j\beta z} \mathbf{x}_0",
            letters={r"\mathbf{H}''": H_backward},
        ),
    ],
)
def normal_waves(d: Derivation) -> Relations:
    """Both media are lossless here, so the reflection coefficient is real."""
    incident, reflected, _ = d.use(normal_magnetic_amplitudes)
    ratio = d.assume(
        E_r, "=", Gamma_real * E_0, why="Write the reflected amplitude through its coefficient."
    )
    forward = d.use(
        plane_wave,
        {
            E: E_forward,
            H: H_forward,
            E_amplitude: E_0 * y_hat,
            H_amplitude: H_incident,
            k_vector: k_1 * z_hat,
        },
    )
    backward = d.use(
        plane_wave,
        {
            E: E_backward,
            H: H_backward,
            E_amplitude: E_r * y_hat,
            H_amplitude: H_reflected,
            k_vector: -k_1 * z_hat,
        },
    )
    return (
        d.simplify(forward[0], why="Write the incident electric field."),
        d.substitute(backward[0], ratio, why="Write the reflected electric field."),
        d.substitute(forward[1], incident, why="Write the incident magnetic field."),
        d.substitute(backward[1], reflected, ratio, why="Write the reflected magnetic field."),
    )


@result(
    "The total field before the surface",
    printed=[
        total(
            DIELECTRIC,
            r"\begin{aligned} \mathbf{E}_{\text{tot}}(\mathbf{r}) &= E_0 (e^{-j\beta z} + q_E e^{j\beta z}) \mathbf{y}_0 \\ &= E_0 (e^{-j\beta z} + q_E e^{-j\beta z} - q_E e^{-j\beta z} + q_E e^{j\beta z}) \mathbf{y}_0 \\ &= E_0 [(1 + q_E)e^{-j\beta z} + 2j q_E \sin(\beta z)] \mathbf{y}_0 \end{aligned}",
        ),
        total(
            DIELECTRIC,
            r"\begin{aligned} \mathbf{H}_{\text{tot}}(\mathbf{r}) &= -\frac{E_0}{\eta_1} (e^{-j\beta z} - q_E e^{j\beta z}) \mathbf{x}_0 \\ &= -\frac{E_0}{\eta_1} (e^{-j\beta z} - q_E e^{-j\beta z} + q_E e^{-j\beta z} - q_E e^{j\beta z}) \mathbf{x}_0 \\ &= -\frac{E_0}{\eta_1} [(1 - q_E)e^{-j\beta z} - 2j q_E \sin(\beta z)] \mathbf{x}_0 \end{aligned}",
        ),
    ],
)
def normal_total_fields(d: Derivation) -> Relations:
    """The incident and reflected waves add up to a travelling wave and a standing wave."""
    waves = d.use(normal_waves)
    electric = d.define(E, E_forward + E_backward, why="Add the two waves.")
    magnetic = d.define(H, H_forward + H_backward, why="Add their magnetic fields.")
    travelling, standing = exp(-j * k_1 * z), 2 * j * Gamma_real * sin(k_1 * z)
    return (
        d.substitute(
            electric,
            *waves[:2],
            why="Gather a sine.",
            tidy=E_0 * ((1 + Gamma_real) * travelling + standing) * y_hat,
        ),
        d.substitute(
            magnetic,
            *waves[2:],
            why="Gather a sine in the magnetic field too.",
            tidy=-E_0 / eta_1 * ((1 - Gamma_real) * travelling - standing) * x_hat,
        ),
    )


reflection_arg = Argument(
    "reflection", r"\Gamma", "", "reflection coefficient", "[-1, 1]", example=-0.2, decibels=20
)
WAVE = args.TWO_MEDIA | {E_0: args.amplitude, Gamma_real: reflection_arg, z: args.depth_in_front}
FIELDS = {"E_y": Dot(E, y_hat), "H_x": Dot(H, x_hat)}
MISMATCHED = [
    args.depth_in_front,
    args.frequency,
    reflection_arg,
    args.eps_r1,
    args.mu_r1,
    args.amplitude,
]
FUNCTIONS += [
    Function(
        "normal_total_fields",
        [normal_total_fields, *FIRST_MEDIUM],
        MISMATCHED,
        WAVE,
        returns=FIELDS,
    )
]


@result(
    "Power flow before the surface",
    printed=total(
        DIELECTRIC,
        r"\begin{aligned} \mathcal{P}_{\text{tot}} = \frac{1}{2} \mathbf{E}_{\text{tot}} \times \mathbf{H}_{\text{tot}}^* &= -\frac{|E_0|^2}{2\eta_1} (e^{-j\beta z} + q_E e^{j\beta z}) (e^{j\beta z} - q_E e^{-j\beta z}) \overbrace{(\mathbf{y}_0 \times \mathbf{x}_0)}^{-\mathbf{z}_0} \\ &= \frac{|E_0|^2}{2\eta_1} (1 - q_E e^{-2j\beta z} + q_E e^{2j\beta z} - q_E^2) \mathbf{z}_0 \\ &= \frac{|E_0|^2}{2\eta_1} [(1 - q_E^2) + 2j q_E \sin(2\beta z)] \mathbf{z}_0 \end{aligned}",
    ),
)
def normal_poynting_vector(d: Derivation) -> Relation:
    """The real part is the incident power less the reflected. The standing wave adds a reactive part."""
    form = (
        Abs(E_0) ** 2
        / (2 * eta_1)
        * (1 - Gamma_real**2 + 2 * j * Gamma_real * sin(2 * k_1 * z))
        * z_hat
    )
    return d.substitute(
        d.use(poynting_vector),
        *d.use(normal_total_fields),
        why="Put in the total fields.",
        tidy=form,
    )


FUNCTIONS += [
    Function(
        "normal_poynting_vector",
        [normal_poynting_vector, *FIRST_MEDIUM],
        MISMATCHED,
        WAVE,
        returns=Dot(S, z_hat),
    )
]


@result(
    "The transmitted wave",
    printed=[
        beyond(DIELECTRIC, r"\mathbf{E}'(\mathbf{r}) = (1 + q_E) E_0 e^{-j\beta' z} \mathbf{y}_0"),
        beyond(
            DIELECTRIC,
            r"\mathbf{H}'(\mathbf{r}) = -(1 - q_E) \frac{E_0}{\eta_1} e^{-j\beta' z} \mathbf{x}_0",
        ),
    ],
)
def normal_transmitted_fields(d: Derivation) -> Relations:
    """At the surface it equals the total field of the first medium."""
    _, _, amplitude = d.use(normal_magnetic_amplitudes)
    _, onward = d.use(normal_amplitudes)
    second = d.solve(
        d.use(normal_reflection, {Gamma: Gamma_real}),
        eta_2c,
        why="Describe the second medium by its reflection.",
    )
    electric, magnetic = d.use(
        plane_wave, {E_amplitude: E_t * y_hat, H_amplitude: H_transmitted, k_vector: k_2 * z_hat}
    )
    return (
        d.substitute(electric, onward, second, why="Put in the amplitude."),
        d.substitute(
            magnetic, amplitude, onward, second, why="Do the same for the magnetic field."
        ),
    )


# 1 ± Γ cancel when the media differ greatly.
THROUGH = {
    Gamma_real + 1: 2 * eta_2 / (eta_1 + eta_2),
    Gamma_real - 1: -2 * eta_1 / (eta_1 + eta_2),
}
FUNCTIONS += [
    Function(
        "normal_transmitted_fields",
        [
            normal_transmitted_fields,
            *FIRST_MEDIUM,
            (lossless_wavenumber, {k: k_2, epsilon: epsilon_2, mu: mu_2}),
            (normal_reflection, {Gamma: Gamma_real, eta_2c: eta_2}),
            (lossless_impedance, {eta: eta_2, epsilon: epsilon_2, mu: mu_2}),
        ],
        [
            args.depth_behind,
            args.frequency,
            args.eps_r1,
            args.eps_r2,
            args.mu_r1,
            args.mu_r2,
            args.amplitude,
        ],
        args.TWO_MEDIA | {E_0: args.amplitude, z: args.depth_behind},
        returns=FIELDS,
        stable=THROUGH,
    )
]


@result(
    "The transmitted power",
    printed=beyond(
        DIELECTRIC,
        r"\begin{aligned} \mathcal{P}' = \frac{1}{2} \mathbf{E}' \times \mathbf{H}'^* &= -(1 + q_E)(1 - q_E) \frac{|E_0|^2}{2\eta_1} (\mathbf{y}_0 \times \mathbf{x}_0) \\ &= (1 - q_E^2) \frac{|E_0|^2}{2\eta_1} \mathbf{z}_0 \end{aligned}",
    ),
)
def normal_transmitted_power(d: Derivation) -> Relation:
    """All the power that is not reflected goes on."""
    return d.substitute(
        d.use(poynting_vector),
        *d.use(normal_transmitted_fields),
        why="Put in the transmitted wave.",
    )


real_eta2_arg = eta2_arg.renamed("eta2", r"\eta_{2}", "impedance of medium 2", imaginary=None)
FUNCTIONS += [
    Function(
        "normal_transmitted_power",
        [normal_transmitted_power, (normal_reflection, {Gamma: Gamma_real, eta_2c: eta_2})],
        [eta1_arg, real_eta2_arg, args.amplitude],
        {E_0: args.amplitude, eta_1: eta1_arg, eta_2: real_eta2_arg},
        returns=Dot(S, z_hat),
        stable={1 - Gamma_real**2: 4 * eta_1 * eta_2 / (eta_1 + eta_2) ** 2},
    )
]
