"""Plane waves.

In a homogeneous medium without sources, Maxwell's equations have solutions whose only dependence
on position is one exponential. The wave vector may be complex.
"""

from sympy import conjugate, cos, exp, pi, re, sqrt

from emsym.algebra import (
    Cross,
    Curl,
    Div,
    Dot,
    Laplacian,
    Norm,
    Partial,
    Quantity,
    Relation,
    position,
    t,
    x_hat,
    y_hat,
    z_hat,
)
from emsym.codegen import Argument, Function
from emsym.physics import (
    E,
    H,
    J_i,
    J_im,
    electric_medium,
    epsilon,
    epsilon_0,
    epsilon_c,
    eta,
    eta_c,
    instant,
    j,
    k,
    k_c,
    magnetic_medium,
    mu,
    omega,
    sigma,
    wavelength,
)
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .maxwell import gauss_law, gauss_magnetic_law, phasor_maxwell, source_free_curl_equations
from .notes import fields
from .quantities import S, epsilon_1, eta_1, k_1, mu_1

k_vector = Quantity("k_vector", r"\mathbf{k}", "1/m", "wave vector", vector=True)
alpha = Quantity(
    "alpha", r"\boldsymbol{\alpha}", "1/m", "attenuation vector", vector=True, real=True
)
beta = Quantity("beta", r"\boldsymbol{\beta}", "1/m", "phase vector", vector=True, real=True)
u_hat = Quantity("u_hat", r"\hat{\mathbf{u}}", "1", "direction of travel", unit_length=True)
E_amplitude = Quantity("E_amplitude", r"\mathbf{E}_{0}", "V/m", "electric amplitude", vector=True)
H_amplitude = Quantity("H_amplitude", r"\mathbf{H}_{0}", "A/m", "magnetic amplitude", vector=True)
speed = Quantity("speed", "u", "m/s", "phase velocity", positive=True)
angle = Quantity("angle", r"\theta", "rad", "angle from the phase vector", bounds=(0, pi / 2))

WAVES = "§6, Onde piane in mezzi uniformi"
RELATIONS = "§6, Relazioni tra campi e vettore di propagazione"
notes = fields.with_letters({r"\mathbf{r}": position})
# These passages leave some vectors in light type.
light = notes.with_letters({r"\alpha": alpha, r"\beta": beta, r"\beta_0": u_hat})
moduli = notes.with_letters({r"\alpha": Norm(alpha), r"\beta": Norm(beta)})

#: The numeric functions.
FUNCTIONS: list[Function] = []
_FIRST = {k: k_1, eta: eta_1, epsilon: epsilon_1, mu: mu_1}


@result("The wave equation")
def wave_equation(d: Derivation) -> Relations:
    """Taking the curl of one curl equation, and putting in the other, leaves an equation for each
    field alone. The conductivity damps the wave.
    """
    faraday, ampere = d.use(source_free_curl_equations)
    electric, magnetic = d.use(electric_medium), d.use(magnetic_medium)
    faraday = d.substitute(faraday, magnetic, why="Write B through H.")
    ampere = d.substitute(ampere, electric, why="Write D through E.")
    no_charge = d.substitute(
        d.use(gauss_law, {instant.charge_density: 0}), electric, why="There is no electric charge."
    )
    no_poles = d.substitute(
        d.use(gauss_magnetic_law), magnetic, why="Nor is there magnetic charge."
    )
    waves = []
    for field, law, other, solenoidal in (
        (instant.E, faraday, ampere, no_charge),
        (instant.H, ampere, faraday, no_poles),
    ):
        solenoidal = d.solve(solenoidal, Div(field), why="So the field has no divergence.")
        twice = d.apply(Curl, law, why="Take the curl of one curl equation.")
        twice = d.substitute(twice, other, solenoidal, why="Put in the other.")
        rate = Partial(field, t)
        form = mu * epsilon * Partial(rate, t) + mu * sigma * rate
        waves.append(d.solve(twice, Laplacian(field), why="Solve for the Laplacian.", tidy=form))
    return tuple(waves)


@result("The complex permittivity")
def complex_permittivity(d: Derivation) -> Relation:
    """Conduction and displacement currents act together, so one complex constant serves for both."""
    return d.define(
        epsilon_c,
        epsilon - j * sigma / omega,
        why="Add the conduction current to the displacement current, and name their joint factor.",
    )


FUNCTIONS += [
    Function(
        "complex_permittivity",
        complex_permittivity,
        [args.frequency, args.eps_r, args.conductivity],
        args.MEDIUM,
        returns=epsilon_c / epsilon_0,
        title="The complex permittivity, relative to the vacuum",
    )
]


@result("The curl equations in a medium without sources")
def source_free_phasor_maxwell(d: Derivation) -> Relations:
    """With the complex permittivity, a lossy medium obeys the equations of a lossless one."""
    faraday, ampere = d.use(phasor_maxwell)
    no_magnetic = d.assume(J_im, "=", 0, why="No magnetic current is impressed.")
    no_electric = d.assume(J_i, "=", 0, why="Nor is an electric one.")
    conductivity = d.solve(
        d.use(complex_permittivity), epsilon, why="Solve for the real permittivity."
    )
    return (
        d.substitute(faraday, no_magnetic, why="Faraday's law loses its source."),
        d.substitute(ampere, no_electric, conductivity, why="So does Ampère's."),
    )


@result(
    "A plane wave",
    printed=notes(
        WAVES, r"\mathbf{E}(\mathbf{r}) = \mathbf{E}_0 e^{-j\mathbf{k} \cdot \mathbf{r}}"
    ),
)
def plane_wave(d: Derivation) -> Relations:
    """Try fields that depend on position only through one exponential. Their amplitudes and their
    wave vector are constant.
    """
    phase = exp(-j * Dot(k_vector, position))
    return (
        d.assume(E, "=", E_amplitude * phase, why="Try a plane wave."),
        d.assume(H, "=", H_amplitude * phase, why="The magnetic field varies in the same way."),
    )


@result(
    "The fields of a plane wave",
    printed=notes(
        RELATIONS,
        r"\mathbf{H}_0 = \frac{\mathbf{k} \times \mathbf{E}_0}{\omega \mu} ; \quad \mathbf{E}_0 = \frac{-\mathbf{k} \times \mathbf{H}_0}{\omega \epsilon}",
    ),
)
def plane_wave_fields(d: Derivation) -> Relations:
    """On a plane wave the curl is a cross product with the wave vector, so each amplitude fixes
    the other.
    """
    faraday, ampere = d.use(source_free_phasor_maxwell)
    wave = d.use(plane_wave)
    faraday = d.substitute(faraday, *wave, why="Put the wave into Faraday's law.")
    ampere = d.substitute(ampere, *wave, why="Put it into Ampère's law.")
    return (
        d.solve(faraday, H_amplitude, why="The first gives the magnetic amplitude."),
        d.solve(ampere, E_amplitude, why="The second gives the electric one."),
    )


e_parts, e_given = args.vector("e", "E", "V/m", "peak electric field", (1, 0, 0))
k_parts, k_given = args.vector("k", "k", "1/m", "wave vector", (0, 0, 50.3))
FUNCTIONS += [
    Function(
        "plane_wave_magnetic_field",
        plane_wave_fields,
        [*k_parts, *e_parts, args.frequency, args.mu_r],
        args.MEDIUM | {k_vector: k_given, E_amplitude: e_given},
        returns={"H": H_amplitude},
        title="The magnetic amplitude of a plane wave, from its wave vector and electric amplitude",
    )
]


@result("Plane waves are transverse")
def transversality(d: Derivation) -> Relations:
    """Neither field has a component along the wave vector."""
    magnetic, electric = d.use(plane_wave_fields)
    return (
        d.dot(k_vector, electric, why="A cross product is normal to its factors."),
        d.dot(k_vector, magnetic, why="The same holds for the magnetic field."),
    )


@result(
    "The dispersion relation",
    printed=notes(WAVES, r"\mathbf{k} \cdot \mathbf{k} = \omega^2 \mu \epsilon"),
)
def dispersion_relation(d: Derivation) -> Relation:
    """The two curl equations agree only if the product of the wave vector with itself has one
    value. That product has no conjugate in it.
    """
    magnetic, electric = d.use(plane_wave_fields)
    transverse, _ = d.use(transversality)
    alone = d.substitute(electric, magnetic, transverse, why="Eliminate the magnetic amplitude.")
    return d.solve(alone, Dot(k_vector, k_vector), why="The amplitude is not zero, so it cancels.")


@result("The wavenumber")
def wavenumber(d: Derivation) -> Relation:
    """In a uniform wave, the wave vector is a complex number times one real direction."""
    dispersion = d.use(dispersion_relation)
    uniform = d.assume(k_vector, "=", k_c * u_hat, why="The wave is uniform.")
    square = d.substitute(dispersion, uniform, why="The direction has unit length.")
    return d.decaying_root(square, why="Take the root whose wave does not grow.")


@result("The wavenumber in a lossless medium")
def lossless_wavenumber(d: Derivation) -> Relation:
    """Without loss the wavenumber is real."""
    general = d.use(wavenumber, {k_c: k})
    lossless = d.assume(epsilon_c, "=", epsilon, why="The medium has no loss.")
    return d.substitute(general, lossless, why="The root is then the positive one.")


FUNCTIONS += [
    Function(
        "lossless_wavenumber",
        lossless_wavenumber,
        [args.frequency, args.eps_r, args.mu_r],
        args.MEDIUM,
        unit="rad/m",
    )
]


@result("The wavelength")
def wavelength_definition(d: Derivation) -> Relation:
    """The phase turns once in one wavelength."""
    return d.define(k, 2 * pi / wavelength, why="One turn of phase is one wavelength.")


FUNCTIONS += [
    Function(
        "wavelength",
        [wavelength_definition, lossless_wavenumber],
        [args.frequency, args.eps_r, args.mu_r],
        args.MEDIUM,
        solve_for=[wavelength],
        returns=wavelength,
    )
]


@result("The intrinsic impedance")
def impedance_definition(d: Derivation) -> Relation:
    """This is the ratio of the electric to the magnetic field in a uniform wave."""
    return d.define(
        eta_c, omega * mu / k_c, why="Name the ratio of the two fields that Faraday's law gives."
    )


@result(
    "The fields of a uniform plane wave",
    printed=[
        light(
            RELATIONS,
            r"\mathbf{H}_0 = \frac{\beta_0 \times \mathbf{E}_0}{\eta} \quad \mathbf{E}_0 = -\eta \beta_0 \times \mathbf{H}_0",
        ),
    ],
)
def uniform_wave_fields(d: Derivation) -> Relations:
    """The electric field, the magnetic field and the direction of travel form a right-handed
    triad, and the fields are in the ratio of the intrinsic impedance.
    """
    magnetic, electric = d.use(plane_wave_fields)
    dispersion = d.use(dispersion_relation)
    uniform = d.assume(k_vector, "=", k_c * u_hat, why="The wave is uniform.")
    impedance = d.use(impedance_definition)
    square = d.substitute(dispersion, uniform, why="The direction has unit length.")
    medium = d.solve_together(
        [square, impedance], [k_c, epsilon_c], why="Express the medium through its impedance."
    )
    return (
        d.substitute(magnetic, uniform, medium[0], why="Put this into the magnetic amplitude."),
        d.substitute(electric, uniform, *medium, why="Put this into the electric amplitude."),
    )


@result(
    "The impedance of a lossless medium",
    printed=fields(
        "§5, Relazioni tra campi e direzione di propagazione",
        r"\eta = \sqrt{\frac{\mu_0}{\epsilon}}",
        letters={r"\mu_0": mu},
    ),
)
def lossless_impedance(d: Derivation) -> Relation:
    """Without loss the impedance is real, so the two fields are in phase."""
    impedance = d.use(impedance_definition, {eta_c: eta, k_c: k})
    return d.substitute(impedance, d.use(lossless_wavenumber), why="Put in the wavenumber.")


#: The wavenumber and the impedance of a lossless medium, and of medium 1.
LOSSLESS = [lossless_wavenumber, lossless_impedance]
FIRST_MEDIUM = [(law, _FIRST) for law in LOSSLESS]
#: For a wave that is given by its wavelength.
BY_WAVELENGTH = [wavelength_definition, lossless_impedance]
FUNCTIONS += [
    Function("lossless_impedance", lossless_impedance, [args.eps_r, args.mu_r], args.MEDIUM)
]


@result("A lossless medium by its wavenumber and impedance")
def medium_constants(d: Derivation) -> Relations:
    """The permittivity and the permeability can be had back from the wavenumber and the impedance,
    so either pair describes the medium.
    """
    impedance = d.use(impedance_definition, {eta_c: eta, k_c: k})
    square = d.square(d.use(lossless_wavenumber), why="Square the wavenumber.")
    return d.solve_together([square, impedance], [mu, epsilon], why="Solve for the constants.")


@result("Phase and attenuation vectors")
def wave_vector_parts(d: Derivation) -> Relation:
    """A complex wave vector is made of two real ones."""
    return d.define(k_vector, beta - j * alpha, why="Name the real and imaginary parts.")


@result(
    "Amplitude and phase factors",
    printed=[
        notes(WAVES, r"\mathbf{k} = \boldsymbol{\beta} - j\boldsymbol{\alpha}"),
        light(
            WAVES,
            r"\mathbf{E}(\mathbf{r}) = \mathbf{E}_0 e^{-j\mathbf{k} \cdot \mathbf{r}} = \mathbf{E}_0 e^{-j(\beta - j\alpha) \cdot \mathbf{r}} = \mathbf{E}_0 e^{-\alpha \cdot \mathbf{r}} \cdot e^{-j\beta \cdot \mathbf{r}}",
        ),
    ],
)
def amplitude_and_phase(d: Derivation) -> Relation:
    """The amplitude is constant on planes normal to the attenuation vector, and the phase on planes
    normal to the phase vector. The wave is uniform when the two sets of planes coincide.
    """
    wave, _ = d.use(plane_wave)
    return d.substitute(wave, d.use(wave_vector_parts), why="Split the exponent.")


alpha_x_arg, alpha_z_arg = (
    args.signed(f"alpha_{a}", rf"\alpha_{{{a}}}", "Np/m", f"attenuation along {a}", 20)
    for a in "xz"
)
beta_x_arg, beta_z_arg = (
    args.signed(f"beta_{a}", rf"\beta_{{{a}}}", "rad/m", f"phase constant along {a}", 100)
    for a in "xz"
)
FUNCTIONS += [
    Function(
        "plane_wave_field",
        amplitude_and_phase,
        [args.x, args.z, alpha_x_arg, alpha_z_arg, beta_x_arg, beta_z_arg, args.amplitude],
        {
            position: args.x * x_hat + args.z * z_hat,
            alpha: alpha_x_arg * x_hat + alpha_z_arg * z_hat,
            beta: beta_x_arg * x_hat + beta_z_arg * z_hat,
            E_amplitude: args.amplitude * y_hat,
        },
        returns=Dot(E, y_hat),
        title="A plane wave, uniform or not, that varies in the xz plane",
        # Farther back towards its source, the wave is too large for a float.
        requires=[Relation(Dot(alpha, position), ">=", -700)],
    )
]


@result(
    "Constraints on the phase and attenuation vectors",
    printed=light(WAVES, r"\alpha \neq 0 ; \quad \alpha \not\parallel \beta"),
)
def wave_vector_constraints(d: Derivation) -> Relations:
    """In a lossy medium the two vectors are never at right angles. They may well be parallel: that
    is the uniform wave.
    """
    dispersion = d.use(dispersion_relation)
    parts, medium = d.use(wave_vector_parts), d.use(complex_permittivity)
    dispersion = d.substitute(dispersion, parts, medium, why="Write out both sides.")
    lengths, projection = d.real_and_imaginary(dispersion, why="Separate real and imaginary parts.")
    return lengths, d.solve(projection, Dot(alpha, beta), why="The loss fixes their product.")


FUNCTIONS += [
    Function(
        "attenuation_phase_product",
        wave_vector_constraints,
        [args.frequency, args.conductivity, args.mu_r],
        args.MEDIUM,
        returns=Dot(alpha, beta),
        title="The dot product of the attenuation and phase vectors; zero only without loss",
        unit="1/m^2",
    )
]


@result(
    "Non-uniform waves in a lossless medium",
    printed=[
        light(WAVES, r"-\alpha \perp \boldsymbol{\beta}"),
        moduli(WAVES, r"\beta > \alpha"),
    ],
)
def lossless_wave_vector_constraints(d: Derivation) -> Relations:
    """Without loss, a wave can decay only at right angles to its travel, and its phase then turns
    faster than that of a uniform wave.
    """
    lengths, projection = d.use(wave_vector_constraints)
    lossless = d.assume(sigma, "=", 0, why="The medium has no loss.")
    return (
        d.solve(lengths, Norm(beta), why="The phase vector is the longer one."),
        d.substitute(projection, lossless, why="The two are at right angles."),
    )


alpha_arg = Argument(
    "alpha", r"\alpha", "Np/m", "attenuation constant", args.NONNEGATIVE, example=20
)
FUNCTIONS += [
    Function(
        "nonuniform_phase_constant",
        lossless_wave_vector_constraints,
        [args.frequency, alpha_arg, args.eps_r, args.mu_r],
        args.MEDIUM | {alpha: alpha_arg * z_hat},
        returns=Norm(beta),
        title="The phase constant of a non-uniform wave in a lossless medium",
        unit="rad/m",
    )
]


@result(
    "Phase velocity in any direction",
    printed=moduli(WAVES, r"\frac{\omega}{\beta \cos \theta}", of=speed),
)
def phase_velocity(d: Derivation) -> Relation:
    """Along a line that is inclined to the phase vector, the crests are farther apart and so move
    faster. Nothing is carried at that speed.
    """
    parts = d.use(wave_vector_parts)
    slant = d.assume(
        Dot(u_hat, beta),
        "=",
        Norm(beta) * cos(angle),
        why="Follow a line at an angle to the phase vector.",
    )
    crest = d.assume(
        omega, "=", re(Dot(k_vector, speed * u_hat)), why="Move so that the phase stays the same."
    )
    crest = d.substitute(crest, parts, slant, why="Only the phase vector counts.")
    return d.solve(crest, speed, why="Solve for the speed.")


beta_arg = Argument("beta", r"\beta", "rad/m", "phase constant", example=100)
slant_arg = Argument(
    "theta", r"\theta", "rad", "angle from the phase vector", "[0, pi/2)", example=0.5, default=0
)
FUNCTIONS += [
    Function(
        "phase_velocity",
        phase_velocity,
        [args.frequency, beta_arg, slant_arg],
        args.MEDIUM | {Norm(beta): beta_arg, angle: slant_arg},
    )
]


@result(
    "Phase velocity of a non-uniform wave",
    printed=moduli(
        WAVES,
        r"\frac{\omega}{\beta} = \frac{\omega}{\sqrt{\omega^2 \mu\epsilon + \alpha^2}} < c",
        of=speed,
        letters={"c": 1 / sqrt(mu * epsilon)},
    ),
)
def nonuniform_phase_velocity(d: Derivation) -> Relation:
    """In a lossless medium, a non-uniform wave is slower than light."""
    along = d.use(phase_velocity, {angle: 0})
    length, _ = d.use(lossless_wave_vector_constraints)
    return d.substitute(along, length, why="Put in the length of the phase vector.")


FUNCTIONS += [
    Function(
        "nonuniform_phase_velocity",
        nonuniform_phase_velocity,
        [args.frequency, alpha_arg, args.eps_r, args.mu_r],
        args.MEDIUM | {alpha: alpha_arg * z_hat},
    )
]


@result(
    "Phase velocity of a uniform wave",
    printed=notes(
        WAVES, r"\frac{\omega}{\omega \sqrt{\mu\epsilon}} = \frac{1}{\sqrt{\mu\epsilon}}", of=speed
    ),
)
def speed_of_light(d: Derivation) -> Relation:
    """A uniform wave in a lossless medium travels at the speed of light in that medium."""
    slow = d.use(nonuniform_phase_velocity)
    uniform = d.assume(alpha, "=", 0, why="The wave is uniform.")
    return d.substitute(slow, uniform, why="Drop the attenuation.")


FUNCTIONS += [Function("speed_of_light", speed_of_light, [args.eps_r, args.mu_r], args.MEDIUM)]


@result(
    "The complex Poynting vector",
    printed=fields(
        "§4, Teorema di Poynting",
        r"\mathcal{P} = \frac{1}{2} \mathbf{E} \times \mathbf{H}^*",
        letters={r"\mathcal{P}": S},
    ),
)
def poynting_vector(d: Derivation) -> Relation:
    """The flow of power is found from the phasors of the two fields. The real part of this vector
    is the mean power that crosses unit area. It has a factor of one half because phasors are peak
    values.
    """
    return d.define(S, Cross(E, conjugate(H)) / 2, why="Name the product of the fields.")


h_parts, h_given = args.vector("h", "H", "A/m", "peak magnetic field", (0, 0.00265, 0))
FUNCTIONS += [
    Function(
        "poynting_vector",
        poynting_vector,
        [*e_parts, *h_parts],
        {E: e_given, H: h_given},
        returns={"S": S},
    )
]
