"""Lossy media.

Loss makes the wavenumber and the impedance complex. Whether a medium acts as a dielectric or as a
conductor depends on the ratio of its conduction current to its displacement current, and so on the
frequency.
"""

from sympy import Eq, Piecewise, im, log, oo, pi, re, sqrt, tan

from emsym.algebra import DecayingRoot, Dot, Norm, Quantity, Relation, position
from emsym.codegen import Argument, Function
from emsym.physics import E, epsilon, epsilon_0, epsilon_c, eta_c, j, k_c, mu, omega, sigma
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .notes import fields
from .plane_waves import (
    E_amplitude,
    alpha,
    amplitude_and_phase,
    beta,
    complex_permittivity,
    impedance_definition,
    u_hat,
    wave_vector_constraints,
    wavenumber,
)
from .quantities import epsilon_imag, epsilon_real

k_r = Quantity("k_r", r"\beta", "rad/m", "phase constant", positive=True)
k_j = Quantity("k_j", r"\alpha", "Np/m", "attenuation constant", positive=True)
depth = Quantity("depth", "d", "m", "distance travelled", positive=True)
decibels = Quantity("decibels", "A", "dB", "attenuation in decibels", real=True)
skin = Quantity("skin", r"\delta", "m", "skin depth", positive=True)
R_s = Quantity("R_s", "R_{s}", "Ω", "surface resistance", positive=True)
eps_1 = epsilon_real.like("epsilon_positive", r"\epsilon'", positive=True)
eps_2 = epsilon_imag.like("epsilon_negative", r"\epsilon''", negative=True)

gamma = Quantity("medium_gamma", r"\gamma", "1/m", "propagation constant")
loss_angle = Quantity("loss_angle", r"\delta", "rad", "loss angle", bounds=(0, pi / 2))
loss_tangent = sigma / (omega * epsilon)

notes = fields.with_letters({"k_r": k_r, "k_j": k_j})
PROPAGATION = "§6, Costante di propagazione"
IMPEDANCE = "§6, Impedenza intrinseca"

#: The numeric functions.
FUNCTIONS: list[Function] = []


@result(
    "The wavenumber of a conducting medium",
    printed=notes(PROPAGATION, r"k = \sqrt{-j\omega\mu(g + j\omega\epsilon)}"),
)
def conductor_wavenumber(d: Derivation) -> Relation:
    """With a conductivity the wavenumber is complex. Its real part turns the phase, and its
    imaginary part makes the wave decay.
    """
    return d.substitute(
        d.use(wavenumber), d.use(complex_permittivity), why="Put in the complex permittivity."
    )


any_frequency_arg = args.frequency.renamed("frequency", "f", "frequency", domain=args.NONNEGATIVE)
DOWN_TO_DC = (
    [any_frequency_arg, args.eps_r, args.conductivity, args.mu_r],
    args.MEDIUM | {omega: 2 * pi * any_frequency_arg},
)
FUNCTIONS += [
    Function(
        "conductor_wavenumber",
        conductor_wavenumber,
        *DOWN_TO_DC,
        stable={k_c: sqrt(omega * mu) * DecayingRoot(omega * epsilon - j * sigma)},
    )
]


@result("The propagation constant of a medium")
def medium_propagation_constant(d: Derivation) -> Relation:
    """Many texts write the wave as exp(−γz), with γ = α + jβ."""
    square = d.square(d.use(conductor_wavenumber), why="Square the wavenumber.")
    named = d.square(
        d.define(gamma, j * k_c, why="The propagation constant is the wavenumber times j."),
        why="Square this too.",
    )
    form = j * omega * mu * (sigma + j * omega * epsilon)
    square = d.substitute(named, square, why="Put it in.", tidy=form)
    return d.decaying_root(square, why="Take the root whose wave does not grow.", tidy=sqrt(form))


@result("The loss tangent")
def conduction_loss_tangent(d: Derivation) -> Relation:
    """It is the ratio of the conduction current to the displacement current."""
    angle = d.assume(
        tan(loss_angle),
        "=",
        -im(epsilon_c) / re(epsilon_c),
        why="Name the angle by which the permittivity lags.",
    )
    return d.substitute(angle, d.use(complex_permittivity), why="Put in its two parts.")


@result("Phase and attenuation of a uniform wave")
def propagation_constants(d: Derivation) -> Relations:
    """In a uniform wave the phase and attenuation vectors are parallel, which leaves two equations
    for their lengths.
    """
    lengths, projection = d.use(wave_vector_constraints)
    phase = d.assume(beta, "=", k_r * u_hat, why="The wave travels in one direction.")
    decay = d.assume(
        alpha, "=", k_j * u_hat, why="It is uniform, so it decays in the same direction."
    )
    return (
        d.substitute(
            lengths, phase, decay, why="The permittivity fixes the difference of the squares."
        ),
        d.substitute(projection, phase, decay, why="The conductivity fixes the product."),
    )


@result(
    "The phase constant",
    printed=notes(
        PROPAGATION,
        r"k_r = \omega \sqrt{\frac{\mu\epsilon}{2} \left[ \sqrt{1 + \left(\frac{g}{\omega\epsilon}\right)^2} + 1 \right]}",
    ),
)
def phase_constant(d: Derivation) -> Relation:
    """Loss makes the phase constant greater than it would be without, and so shortens the
    wavelength.
    """
    squares, product = d.use(propagation_constants)
    other = d.solve(product, k_j, why="Solve the product for the attenuation.")
    quartic = d.substitute(
        squares, other, why="That leaves a quadratic in the square of the phase constant."
    )
    form = omega * sqrt(mu * epsilon / 2 * (sqrt(1 + loss_tangent**2) + 1))
    return d.solve(quartic, k_r, why="Only one root is positive.", tidy=form)


# Written in the two currents, and not in their ratio, nothing cancels and nothing divides by ω.
currents = sqrt((omega * epsilon) ** 2 + sigma**2) + omega * epsilon
FUNCTIONS += [
    Function(
        "phase_constant",
        phase_constant,
        *DOWN_TO_DC,
        unit="rad/m",
        stable={k_r: sqrt(omega * mu * currents / 2)},
    )
]


@result(
    "The attenuation constant",
    printed=[
        notes(
            PROPAGATION,
            r"k_j = \omega \sqrt{\frac{\mu\epsilon}{2} \left[ \sqrt{1 + \left(\frac{g}{\omega\epsilon}\right)^2} - 1 \right]}",
        ),
        notes(
            PROPAGATION,
            r"k = k_r - jk_j = \sqrt{-j\omega\mu(g + j\omega\epsilon)}",
            given=[phase_constant, conductor_wavenumber],
        ),
    ],
)
def attenuation_constant(d: Derivation) -> Relation:
    """The amplitude falls by this many nepers in each metre."""
    squares, product = d.use(propagation_constants)
    other = d.solve(product, k_r, why="Solve the product for the phase constant.")
    quartic = d.substitute(
        squares, other, why="That leaves a quadratic in the square of the attenuation."
    )
    form = omega * sqrt(mu * epsilon / 2 * (sqrt(1 + loss_tangent**2) - 1))
    return d.solve(quartic, k_j, why="Only one root is positive.", tidy=form)


FUNCTIONS += [
    Function(
        "attenuation_constant",
        attenuation_constant,
        *DOWN_TO_DC,
        unit="Np/m",
        stable={
            k_j: Piecewise(
                (0, Eq(args.conductivity, 0)), (sigma * sqrt(omega * mu / 2) / sqrt(currents), True)
            )
        },
    )
]


@result(
    "Phase constant in a good dielectric",
    printed=notes(PROPAGATION, r"k_r \simeq \omega\sqrt{\mu\epsilon}"),
)
def good_dielectric_phase_constant(d: Derivation) -> Relation:
    """A little loss leaves the wavelength as it was."""
    return d.expand(
        d.use(phase_constant), small=loss_tangent, why="Displacement dominates conduction."
    )


DIELECTRIC = [args.frequency, args.eps_r, args.conductivity, args.mu_r]
FUNCTIONS += [
    Function(
        "good_dielectric_phase_constant",
        good_dielectric_phase_constant,
        DIELECTRIC,
        args.MEDIUM,
        unit="rad/m",
    )
]


@result(
    "Attenuation in a good dielectric",
    printed=notes(PROPAGATION, r"k_j \simeq \frac{g}{2}\sqrt{\frac{\mu}{\epsilon}}"),
)
def good_dielectric_attenuation(d: Derivation) -> Relation:
    """When the loss is small, the attenuation is in proportion to the conductivity, and the
    frequency drops out.
    """
    return d.expand(
        d.use(attenuation_constant), small=loss_tangent, why="Displacement dominates conduction."
    )


FUNCTIONS += [
    Function(
        "good_dielectric_attenuation",
        good_dielectric_attenuation,
        DIELECTRIC,
        args.MEDIUM,
        unit="Np/m",
    )
]


@result("Phase constant in a good conductor")
def good_conductor_phase_constant(d: Derivation) -> Relation:
    """When conduction dominates, the permittivity drops out, and the phase constant grows only as
    the root of the frequency.
    """
    return d.expand(
        d.use(phase_constant), small=1 / loss_tangent, why="Conduction dominates displacement."
    )


CONDUCTOR = (
    [args.frequency, args.high_conductivity, args.eps_r, args.mu_r],
    args.MEDIUM | {sigma: args.high_conductivity},
)
FUNCTIONS += [
    Function(
        "good_conductor_phase_constant", good_conductor_phase_constant, *CONDUCTOR, unit="rad/m"
    )
]


@result(
    "Attenuation in a good conductor",
    printed=notes(
        PROPAGATION,
        r"k_r \simeq k_j \simeq \sqrt{\frac{\omega\mu\epsilon}{2}}",
        given=[good_conductor_phase_constant],
    ),
)
def good_conductor_attenuation(d: Derivation) -> Relation:
    """The attenuation equals the phase constant, so the wave loses one neper for each radian of
    phase.
    """
    return d.expand(
        d.use(attenuation_constant),
        small=1 / loss_tangent,
        why="Conduction dominates displacement.",
    )


FUNCTIONS += [
    Function("good_conductor_attenuation", good_conductor_attenuation, *CONDUCTOR, unit="Np/m")
]


@result("The skin depth")
def skin_depth(d: Derivation) -> Relation:
    """Current in a good conductor keeps to a layer of about this thickness."""
    attenuation = d.use(good_conductor_attenuation)
    one_neper = d.define(skin, 1 / k_j, why="It is the depth at which one neper is lost.")
    return d.substitute(one_neper, attenuation, why="Put in the attenuation.")


FUNCTIONS += [Function("skin_depth", skin_depth, *CONDUCTOR)]


@result(
    "The wavenumber of a lossy dielectric",
    printed=notes(
        PROPAGATION,
        r"k_r - jk_j = \omega\sqrt{\mu\epsilon_0(\epsilon' + j\epsilon'')}",
        letters={"k_r": re(k_c), "k_j": -im(k_c)},
    ),
)
def dielectric_wavenumber(d: Derivation) -> Relation:
    """Here the loss lies in the polarisation, and shows as an imaginary part of the permittivity."""
    general = d.use(wavenumber)
    medium = d.assume(
        epsilon_c,
        "=",
        epsilon_0 * (epsilon_real + j * epsilon_imag),
        why="The medium does not conduct.",
    )
    d.assume(epsilon_imag, "<", 0, why="Its polarisation absorbs.")
    return d.substitute(general, medium, why="Put in its permittivity.")


FUNCTIONS += [
    Function(
        "dielectric_wavenumber",
        dielectric_wavenumber,
        [args.frequency, args.lossy_eps_r, args.mu_r],
        args.MEDIUM | {epsilon_real: re(args.lossy_eps_r), epsilon_imag: im(args.lossy_eps_r)},
        example={args.lossy_eps_r: 4 - 0.04j},
    )
]


@result(
    "A dielectric with little loss",
    printed=notes(
        PROPAGATION,
        r"k_r \simeq \omega\sqrt{\mu\epsilon_0\epsilon'}; \quad k_j \simeq \frac{\omega}{2}\sqrt{\mu\epsilon_0}\frac{|\epsilon''|}{\sqrt{\epsilon'}}",
    ),
)
def low_loss_dielectric(d: Derivation) -> Relations:
    """The attenuation grows with the frequency, so even a small loss can matter."""
    exact = d.use(
        dielectric_wavenumber, {epsilon_real: eps_1, epsilon_imag: eps_2, k_c: k_r - j * k_j}
    )
    first = d.expand(exact, small=-eps_2 / eps_1, order=1, why="Keep the first order in the loss.")
    real, imaginary = d.real_and_imaginary(first, why="Separate real and imaginary parts.")
    return real, d.solve(imaginary, k_j, why="The imaginary part gives the attenuation.")


low_loss_eps_r_arg = args.lossy_eps_r.renamed(
    "eps_r", r"\epsilon_{r}", "relative permittivity", domain="(0, inf)"
)
FUNCTIONS += [
    Function(
        "low_loss_dielectric_constants",
        low_loss_dielectric,
        [args.frequency, low_loss_eps_r_arg, args.mu_r],
        args.MEDIUM | {eps_1: re(low_loss_eps_r_arg), eps_2: im(low_loss_eps_r_arg)},
        returns={"beta": k_r, "alpha": k_j},
        unit={"beta": "rad/m", "alpha": "Np/m"},
        example={low_loss_eps_r_arg: 4 - 0.04j},
    )
]


@result(
    "Attenuation in decibels",
    printed=notes(
        PROPAGATION,
        r"A(s, s_i) = -20 \log_{10} \left| \frac{E(s)}{E(s_i)} \right| = -10 \log_{10} \frac{\mathcal{P}(s)}{\mathcal{P}(s_i)}",
        letters={
            "E(s)": Norm(E),
            "E(s_i)": Norm(E_amplitude),
            r"\mathcal{P}(s)": Norm(E) ** 2,
            r"\mathcal{P}(s_i)": Norm(E_amplitude) ** 2,
        },
    ),
)
def attenuation_in_decibels(d: Derivation) -> Relation:
    """A neper is a fall of the field by the factor e. Engineers count in decibels, of which one
    neper makes about 8.686.
    """
    wave = d.use(amplitude_and_phase)
    decay = d.assume(
        Dot(alpha, position),
        "=",
        k_j * depth,
        why="The wave has gone some way along its attenuation vector.",
    )
    ratio = d.define(
        decibels,
        -20 * log(Norm(E) / Norm(E_amplitude), 10),
        why="Compare the field with what it was.",
    )
    return d.substitute(ratio, wave, decay, why="The phase factor has unit modulus.")


attenuation_arg = Argument(
    "attenuation", r"\alpha", "Np/m", "attenuation constant", args.NONNEGATIVE, example=0.01
)
FUNCTIONS += [
    Function(
        "attenuation_in_decibels",
        attenuation_in_decibels,
        [attenuation_arg, args.distance],
        {k_j: attenuation_arg, depth: args.distance},
        unit="dB",
    )
]


@result(
    "The impedance of a conducting medium",
    printed=notes(
        IMPEDANCE,
        r"\eta = \sqrt{\frac{\mu}{\epsilon}} \sqrt{\frac{1 + j\frac{g}{\omega\epsilon}}{1 + \left(\frac{g}{\omega\epsilon}\right)^2}}",
    ),
)
def intrinsic_impedance(d: Derivation) -> Relation:
    """The magnetic field lags the electric field, by at most an eighth of a period."""
    return d.substitute(
        d.use(impedance_definition), d.use(conductor_wavenumber), why="Put in the wavenumber."
    )


any_conductivity_arg = args.conductivity.renamed(
    "conductivity", r"\sigma", "conductivity", domain="[0, inf]"
)
FUNCTIONS += [
    Function(
        "intrinsic_impedance",
        intrinsic_impedance,
        [args.frequency, args.eps_r, any_conductivity_arg, args.mu_r],
        args.MEDIUM | {sigma: any_conductivity_arg},
    )
]


@result(
    "Impedance of a good dielectric",
    printed=notes(
        IMPEDANCE,
        r"\eta_r \simeq \sqrt{\frac{\mu}{\epsilon}}; \quad \eta_j \simeq \frac{g\sqrt{\mu}}{2\omega\epsilon^{\frac{3}{2}}}",
        letters={r"\eta_r": re(eta_c), r"\eta_j": im(eta_c)},
    ),
)
def good_dielectric_impedance(d: Derivation) -> Relation:
    """Loss adds a small inductive part."""
    form = sqrt(mu / epsilon) * (1 + j * loss_tangent / 2)
    return d.expand(
        d.use(intrinsic_impedance),
        small=loss_tangent,
        order=1,
        why="Displacement dominates conduction.",
        tidy=form,
    )


FUNCTIONS += [
    Function("good_dielectric_impedance", good_dielectric_impedance, DIELECTRIC, args.MEDIUM)
]


@result(
    "Impedance of a good conductor",
    printed=[
        notes(
            IMPEDANCE,
            r"\eta_r \simeq \eta_j \simeq \sqrt{\frac{\omega\mu}{2g}}",
            letters={r"\eta_r": re(eta_c), r"\eta_j": im(eta_c)},
        ),
        notes(
            "§7, Materiale conduttore",
            r"\eta_2 = \sqrt{\frac{\omega\mu_2}{2g}} + j\sqrt{\frac{\omega\mu_2}{2g}}",
            letters={r"\eta_2": eta_c, r"\mu_2": mu},
        ),
    ],
)
def good_conductor_impedance(d: Derivation) -> Relation:
    """The impedance is small, with equal resistive and inductive parts."""
    form = (1 + j) * sqrt(omega * mu / (2 * sigma))
    return d.expand(
        d.use(intrinsic_impedance),
        small=1 / loss_tangent,
        why="Conduction dominates displacement.",
        tidy=form,
    )


FUNCTIONS += [Function("good_conductor_impedance", good_conductor_impedance, *CONDUCTOR)]


@result(
    "Impedance of a perfect conductor",
    printed=notes(IMPEDANCE, r"g \rightarrow \infty, \quad \eta \rightarrow 0"),
)
def perfect_conductor_impedance(d: Derivation) -> Relation:
    """As the conductivity grows, the impedance falls to zero. To a wave, a perfect conductor is a
    short circuit.
    """
    return d.limit(
        d.use(intrinsic_impedance), sigma, oo, why="Let the conductivity grow without bound."
    )


@result("The surface resistance")
def surface_resistance(d: Derivation) -> Relation:
    """A good conductor resists as if the current filled one skin depth evenly."""
    impedance = d.use(good_conductor_impedance)
    resistance = d.define(R_s, re(eta_c), why="It is the real part of the impedance.")
    return d.substitute(resistance, impedance, why="Put in the impedance.")


FUNCTIONS += [Function("surface_resistance", surface_resistance, *CONDUCTOR)]
