"""The Hertzian dipole.

The smallest source is a current element at the origin, along z, in a lossless medium. Its vector
potential is a spherical wave, and the fields follow from that by differentiation.
"""

from sympy import Integral, cos, exp, pi, re, sin

from emsym.algebra import (
    SPACE,
    SPHERICAL,
    Dot,
    Laplacian,
    Norm,
    OutwardFlux,
    Quantity,
    Relation,
    VolumeIntegral,
    phi_hat,
    r,
    r_hat,
    theta,
    theta_hat,
    x,
    y,
    z,
    z_hat,
)
from emsym.codegen import Argument, Function
from emsym.physics import (
    A,
    E,
    H,
    J_i,
    V,
    eta,
    j,
    k,
    lorenz_gauge,
    magnetic_medium,
    mu,
    scalar_potential,
    sigma,
    vector_potential,
    wavelength,
)
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .maxwell import phasor_maxwell
from .notes import extended, fields
from .plane_waves import (
    LOSSLESS,
    lossless_wavenumber,
    medium_constants,
    poynting_vector,
    wavelength_definition,
)
from .quantities import S

moment = Quantity("moment", "M", "A m", "moment of the source")
A_z = Quantity("A_z", "A_{z}", "Wb/m", "potential along the dipole", depends=SPACE)
J_z = Quantity("J_z", "J_{z}", "A/m^2", "current density along the dipole", depends=SPACE)
C = Quantity("C", "C", "Wb", "strength of the spherical wave")
radius = Quantity("radius", "a", "m", "radius", positive=True)
current = Quantity("current", "I", "A", "peak current", positive=True)
length = Quantity("length", r"\ell", "m", "length of the wire", positive=True)
width = Quantity("width", "w", "m", "width of the wire", positive=True)
power = Quantity("power", "P", "W", "radiated power", positive=True)
R_rad = Quantity("R_rad", r"R_{\mathrm{rad}}", "Ω", "radiation resistance", positive=True)

RADIATION = "§8, Irradiazione"
WIRE = "§8, Irradiazione da sorgente corta filiforme"
FRAUNHOFER = "Approssimazioni del campo nella regione di Fraunhofer"
notes = fields.with_letters({r"\beta": k, "W_i": power, "R_i": R_rad})

#: The numeric functions. The dipole is along z, at the origin.
FUNCTIONS: list[Function] = []


@result("The magnetic field from the potential")
def magnetic_field_from_potential(d: Derivation) -> Relation:
    """The magnetic field is the curl of the vector potential."""
    medium = d.to_phasors(
        d.use(magnetic_medium), why="The constitutive relation holds for phasors."
    )
    return d.solve(
        d.substitute(d.use(vector_potential), medium, why="Write B through H."),
        H,
        why="Solve for the field.",
    )


@result(
    "The electric field from the potential",
    printed=extended(
        FRAUNHOFER,
        r"\underline{E}(\underline{r}) = -j\omega A + \frac{\nabla(\nabla \cdot A)}{j\omega\mu\epsilon}",
        letters={"A": A},
    ),
)
def electric_field_from_potential(d: Derivation) -> Relation:
    """The gauge removes the scalar potential."""
    scalar = d.solve(d.use(lorenz_gauge), V, why="Solve the gauge for the scalar potential.")
    return d.substitute(d.use(scalar_potential), scalar, why="Put it into the electric field.")


@result("The wave equation of the potential")
def potential_wave_equation(d: Derivation) -> Relation:
    """Each Cartesian component of the potential is driven by the same component of the current."""
    _, ampere = d.use(phasor_maxwell)
    lossless = d.assume(sigma, "=", 0, why="The medium has no loss.")
    magnetic, electric = d.use(magnetic_field_from_potential), d.use(electric_field_from_potential)
    ampere = d.substitute(
        ampere, lossless, magnetic, electric, why="Put the potential into Ampère's law."
    )
    wave = d.solve(ampere, Laplacian(A), why="The gradients of the divergence cancel.")
    return d.rewrite(
        wave, -(k**2) * A - mu * J_i, d.use(lossless_wavenumber), why="Recognise the wavenumber."
    )


@result(
    "The moment of a source",
    printed=notes(
        RADIATION,
        r"\mathbf{M} = M \mathbf{z}_0 = \iiint_{V'} \mathbf{J}_i(\mathbf{r}') dV",
        letters={r"\mathbf{M}": moment * z_hat, r"\mathbf{J}_i": J_z * z_hat},
    ),
)
def source_moment(d: Derivation) -> Relation:
    """Seen from outside, a small source is described by one number."""
    return d.define(moment, VolumeIntegral(J_z), why="Sum the current over the source.")


@result("The outgoing spherical wave")
def spherical_wave(d: Derivation) -> Relation:
    """Away from the source, this solves the wave equation and carries energy outwards."""
    wave = d.use(potential_wave_equation, {A: A_z * z_hat, J_i: 0})
    trial = d.assume(
        A_z, "=", C * exp(-j * k * r) / r, why="Try a wave that depends only on the distance."
    )
    d.satisfy(wave, trial, why="It solves the equation wherever there is no current.")
    return trial


@result(
    "The potential of a current element",
    printed=[
        extended(
            "(2)",
            r"\underline{A}(\underline{r}) = \mu_0 I_0 \Delta l \frac{e^{-jk_0 r}}{4\pi r} \hat{z}",
            letters={"I_0": moment / length, r"\Delta l": length},
        ),
        extended(
            "Limite di Fraunhofer, sorgente puntiforme elementare",
            r"\underline{A}(\underline{r}) = \mu_0 \underbrace{I_0 \Delta \underline{z}}_{\hat{\underline{z}}} \frac{e^{-jk_0 r}}{4\pi r}",
            letters={"I_0": moment / length, r"\Delta \underline{z}": length * z_hat},
        ),
    ],
)
def dipole_potential(d: Derivation) -> Relation:
    """The strength of the wave is found by integrating the wave equation over a ball that holds
    the source.
    """
    wave = d.use(potential_wave_equation, {A: A_z * z_hat, J_i: J_z * z_hat})
    trial = d.use(spherical_wave)
    source = d.solve(
        d.use(source_moment), VolumeIntegral(J_z), why="All the current is at the origin."
    )
    balance = d.over_volume(
        d.dot(z_hat, wave, why="Take the component along the dipole."),
        why="Integrate over a volume.",
    )
    balance = d.on_sphere(
        balance,
        radius,
        trial,
        source,
        why="Take a ball of any radius, and put in the spherical wave.",
    )
    strength = d.solve(balance, C, why="The radius drops out.")
    along = d.assume(A, "=", A_z * z_hat, why="No other component is driven.")
    return d.substitute(along, trial, strength, why="Put the pieces together.")


moment_arg = args.phasor("moment", r"I\ell", "A m", "peak current moment", 0.01)
WHERE = args.MEDIUM | {r: args.radial_distance, theta: args.polar_angle, moment: moment_arg}
FUNCTIONS += [
    Function(
        "dipole_potential",
        [dipole_potential, *LOSSLESS],
        [args.radial_distance, args.frequency, moment_arg, args.eps_r, args.mu_r],
        WHERE,
        returns=Dot(A, z_hat),
        unit="Wb/m",
    )
]


@result(
    "The fields of the Hertzian dipole",
    printed=notes(
        RADIATION,
        r"\begin{aligned} \mathbf{E} &= \frac{\eta M}{2\pi r^2} \left( 1 + \frac{1}{jkr} \right) e^{-jkr} \cos \theta \mathbf{r}_0 \\ &+ \frac{j\omega\mu M}{4\pi r} \left( 1 + \frac{1}{jkr} - \frac{1}{k^2 r^2} \right) e^{-jkr} \sin \theta \boldsymbol{\theta}_0 \\ \mathbf{H} &= \frac{jkM}{4\pi r} \left( 1 + \frac{1}{jkr} \right) e^{-jkr} \sin \theta \boldsymbol{\phi}_0 \end{aligned}",
    ),
)
def hertzian_dipole_field(d: Derivation) -> Relations:
    """The magnetic field circles the dipole, and the electric field lies in the meridian planes.
    These expressions are exact at every distance.
    """
    potential = d.in_frame(d.use(dipole_potential), SPHERICAL, why="Go to spherical components.")
    medium = d.use(medium_constants)
    wave, near = moment * exp(-j * k * r) / (4 * pi * r), 1 / (j * k * r)
    radial = 2 * eta / r * wave * (1 + near) * cos(theta) * r_hat
    polar = j * k * eta * wave * (1 + near + near**2) * sin(theta) * theta_hat
    return (
        d.substitute(
            d.use(electric_field_from_potential),
            potential,
            *medium,
            why="Put the potential into the electric field.",
            tidy=radial + polar,
        ),
        d.substitute(
            d.use(magnetic_field_from_potential),
            potential,
            why="Take the curl.",
            tidy=j * k * wave * (1 + near) * sin(theta) * phi_hat,
        ),
    )


POINT = [args.radial_distance, args.polar_angle, args.frequency, moment_arg, args.eps_r, args.mu_r]
FAR = {"E_theta": Dot(E, theta_hat), "H_phi": Dot(H, phi_hat)}
ALL = {"E_r": Dot(E, r_hat), **FAR}
FUNCTIONS += [
    Function("hertzian_dipole_field", [hertzian_dipole_field, *LOSSLESS], POINT, WHERE, returns=ALL)
]


@result(
    "The near field",
    printed=notes(
        RADIATION,
        r"E \propto \frac{1}{r^3} \qquad H \propto \frac{1}{r^2}",
        letters={"E": Norm(E), "H": Norm(H)},
    ),
)
def dipole_near_field(d: Derivation) -> Relations:
    """Close to the source the fields are those of statics, a quarter of a period apart."""
    electric, magnetic = d.use(hertzian_dipole_field)
    return (
        d.expand(electric, small=k * r, why="Keep the term that grows fastest towards the source."),
        d.expand(magnetic, small=k * r, why="Keep the leading term of the magnetic field."),
    )


FUNCTIONS += [
    Function(
        "dipole_near_field",
        [dipole_near_field, *LOSSLESS],
        POINT,
        WHERE,
        returns=ALL,
        example={args.frequency: 1e3},
    )
]


@result(
    "The far field, as a limit",
    printed=notes(
        RADIATION,
        r"\mathbf{E} \simeq j \frac{\eta M}{2\lambda r} e^{-j\beta r} \sin \theta \boldsymbol{\theta}_0; \quad \mathbf{H} \simeq \frac{jM}{2\lambda r} e^{-j\beta r} \sin \theta \boldsymbol{\phi}_0; \quad \mathbf{H} = \frac{\mathbf{r}_0 \times \mathbf{E}}{\eta}",
        given=[wavelength_definition],
    ),
)
def dipole_far_field(d: Derivation) -> Relations:
    """Far away the field is locally a plane wave that falls as the inverse of the distance. On the
    axis it vanishes, and the radial field that was dropped is all there is.
    """
    electric, magnetic = d.use(hertzian_dipole_field)
    return (
        d.expand(electric, small=1 / (k * r), why="Keep the term that falls slowest."),
        d.expand(magnetic, small=1 / (k * r), why="Keep the leading term of the magnetic field."),
    )


FUNCTIONS += [
    Function("dipole_far_field", [dipole_far_field, *LOSSLESS], POINT, WHERE, returns=FAR)
]


@result("The far field, by the far-field rule")
def dipole_far_field_by_rule(d: Derivation) -> Relations:
    """The same fields come with no derivative taken."""
    potential = d.in_frame(d.use(dipole_potential), SPHERICAL, why="Go to spherical components.")
    permeability, permittivity = d.use(medium_constants)
    electric = d.far_field(
        d.use(electric_field_from_potential), why="Replace each derivative by the wave vector."
    )
    magnetic = d.far_field(
        d.use(magnetic_field_from_potential), why="Replace the curl in the same way."
    )
    electric = d.substitute(
        electric,
        potential,
        permeability,
        permittivity,
        why="Put in the potential; the radial part cancels.",
    )
    magnetic = d.substitute(magnetic, potential, why="Put it into the magnetic field.")
    for limit, by_rule in zip(d.use(dipole_far_field), (electric, magnetic), strict=True):
        d.satisfy(limit, by_rule, why="This agrees with the limit of the exact field.")
    return electric, magnetic


@result("Radiated power")
def power_definition(d: Derivation) -> Relation:
    """The imaginary part of the flux only swings in and out."""
    return d.define(power, OutwardFlux(re(S)), why="The mean power is the real part of the flux.")


@result("The power of a dipole")
def dipole_power(d: Derivation) -> Relation:
    """The same power crosses every sphere, however small. That is why a radiated field must fall as
    the inverse of the distance.
    """
    flow = d.substitute(
        d.use(poynting_vector), *d.use(hertzian_dipole_field), why="Put in the exact fields."
    )
    return d.on_sphere(
        d.use(power_definition), radius, flow, why="Integrate over a sphere of any radius."
    )


FUNCTIONS += [
    Function(
        "dipole_power",
        [dipole_power, *LOSSLESS],
        [args.frequency, moment_arg, args.eps_r, args.mu_r],
        WHERE,
    )
]


@result("The moment of a short wire", printed=notes(WIRE, r"M = I\ell"))
def wire_moment(d: Derivation) -> Relation:
    """The current is taken to be the same all along the wire."""
    volume = (x, 0, width), (y, 0, width), (z, 0, length)
    total = d.use(source_moment)
    uniform = d.assume(
        VolumeIntegral(J_z),
        "=",
        Integral(current / width**2, *volume),
        why="The current fills a thin bar evenly.",
    )
    return d.integrate(
        d.substitute(total, uniform, why="Put it in."), why="The cross-section cancels."
    )


@result(
    "The far field of a short wire",
    printed=notes(
        WIRE,
        r"\mathbf{E}_\infty(\mathbf{r}) = j \frac{\eta I}{2} \frac{\ell}{\lambda} \frac{e^{-j\beta r}}{r} \sin \theta \boldsymbol{\theta}_0; \quad \mathbf{H}_\infty = \frac{\mathbf{r}_0 \times \mathbf{E}_\infty}{\eta}",
        letters={r"\mathbf{E}_\infty": E, r"\mathbf{H}_\infty": H},
    ),
)
def wire_far_field(d: Derivation) -> Relations:
    """The field is in proportion to the length in wavelengths."""
    electric, magnetic = d.use(dipole_far_field)
    rules = d.use(wire_moment), d.use(wavelength_definition)
    return (
        d.substitute(electric, *rules, why="Put the moment into the electric field."),
        d.substitute(magnetic, *rules, why="Put the moment into the magnetic field."),
    )


current_arg = Argument("current", "I", "A", "peak current", args.NONNEGATIVE, example=1)
length_arg = Argument(
    "length", r"\ell", "m", "length of the wire, whose current is uniform", example=0.001
)
ON_WIRE = args.MEDIUM | {
    r: args.radial_distance,
    theta: args.polar_angle,
    current: current_arg,
    length: length_arg,
    wavelength: args.wavelength,
}
SHORT = [Relation(length, "<<", wavelength)]
IN_MEDIUM = [wavelength_definition, *LOSSLESS]
FUNCTIONS += [
    Function(
        "wire_far_field",
        [wire_far_field, *IN_MEDIUM],
        [
            args.radial_distance,
            args.polar_angle,
            current_arg,
            length_arg,
            args.wavelength,
            args.eps_r,
            args.mu_r,
        ],
        ON_WIRE,
        regime=SHORT,
        returns=FAR,
    )
]


@result(
    "The power of a short wire",
    printed=notes(WIRE, r"W_i = \frac{\pi}{3} \eta I^2 \left(\frac{\ell}{\lambda}\right)^2"),
)
def radiated_power(d: Derivation) -> Relation:
    """A wire that is short beside the wavelength radiates little."""
    return d.substitute(
        d.use(dipole_power),
        d.use(wire_moment),
        d.use(wavelength_definition),
        why="Put in the moment and the wavelength.",
    )


FUNCTIONS += [
    Function(
        "radiated_power",
        [radiated_power, *IN_MEDIUM],
        [current_arg, length_arg, args.wavelength, args.eps_r, args.mu_r],
        ON_WIRE,
        regime=SHORT,
    )
]


@result("The resistance that stands for radiation")
def resistance_definition(d: Derivation) -> Relation:
    """The current is a peak value, hence the factor of two."""
    return d.define(
        R_rad, 2 * power / current**2, why="A resistor of this value takes the same power."
    )


@result(
    "The radiation resistance of a short wire",
    printed=notes(
        WIRE, r"R_i = \frac{2W_i}{I^2} = \frac{2}{3} \pi \eta \left(\frac{\ell}{\lambda}\right)^2"
    ),
)
def radiation_resistance(d: Derivation) -> Relation:
    """To its generator the wire is a resistor that would take the same power."""
    return d.substitute(
        d.use(resistance_definition), d.use(radiated_power), why="Put in the power."
    )


FUNCTIONS += [
    Function(
        "radiation_resistance",
        [radiation_resistance, *IN_MEDIUM],
        [length_arg, args.wavelength, args.eps_r, args.mu_r],
        ON_WIRE,
        regime=SHORT,
    )
]
