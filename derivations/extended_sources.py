"""Extended sources.

Any current is a sum of dipoles. Far away its potential is one spherical wave, weighted by a Fourier
transform of the current.
"""

from sympy import cos, exp, pi, sin

from emsym.algebra import (
    Cross,
    Curl,
    Div,
    Dot,
    Grad,
    Quantity,
    Relation,
    VolumeIntegral,
    phi,
    phi_hat,
    r,
    r_hat,
    source_position,
    theta,
    theta_hat,
    x_source,
    y_source,
    z_hat,
    z_source,
)
from emsym.codegen import Function
from emsym.physics import A, E, H, eta, j, k, mu
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .field_regions import BOTH, POINTS, R, law_of_cosines, offset, offset_arg, source_distance
from .hertzian_dipole import FRAUNHOFER as FIELDS
from .hertzian_dipole import (
    dipole_potential,
    electric_field_from_potential,
    magnetic_field_from_potential,
    moment,
)
from .notes import extended
from .plane_waves import BY_WAVELENGTH, medium_constants

SOURCE = x_source, y_source, z_source
G = Quantity("G", "G", "1/m", "potential of a unit point source", depends=BOTH)
J = Quantity(
    "J_source", r"\mathbf{J}", "A/m^2", "current density in the source", vector=True, depends=SOURCE
)
U = Quantity("U", r"\mathbf{U}", "A m", "equivalent moment", vector=True, depends=(theta, phi))
k_x, k_y, k_z = (
    Quantity(
        f"k_{n}_far",
        f"k_{{{n}}}",
        "1/m",
        "component of the wave vector",
        real=True,
        depends=(theta, phi),
    )
    for n in "xyz"
)

FRAUNHOFER = "Limite di Fraunhofer"
notes = extended.with_letters({r"\underline{J}": J, r"\underline{U}": U, "r'": offset})
COMPONENTS = {
    "E_r": Dot(r_hat, E),
    r"\underline{E}_\theta": Dot(theta_hat, E),
    r"E_\phi": Dot(phi_hat, E),
    r"A_\theta": Dot(theta_hat, A),
    r"A_\phi": Dot(phi_hat, A),
}
outgoing = exp(-j * k * r) / r

#: The numeric functions. They are for the vacuum. `emsym.solvers` sums over real sources.
FUNCTIONS: list[Function] = []


@result("The potential of a unit source")
def green_function(d: Derivation) -> Relation:
    """The medium is the same everywhere and in all directions, so only the distance from the source matters."""
    potential = d.use(dipole_potential, {r: R})
    unit = d.define(G, Dot(z_hat, A) / (mu * moment), why="Divide by the strength of the source.")
    return d.substitute(unit, potential, why="Put in the potential of a dipole.")


FUNCTIONS += [
    Function(
        "green_function",
        [green_function, *BY_WAVELENGTH],
        [args.distance, args.wavelength],
        args.VACUUM | {R: args.distance},
    )
]


@result("Superposition of sources")
def source_superposition(d: Derivation) -> Relation:
    """The wave equation is linear, so the potential of any current is the sum of those of its
    elements.
    """
    return d.assume(
        A,
        "=",
        mu * VolumeIntegral(G * J),
        why="Each element of the current adds its own potential.",
    )


@result(
    "The retarded potential",
    printed=notes(
        "(1)",
        r"\underline{A}(\underline{r}) = \mu_0 \iiint_V \frac{\underline{c} \cdot \underline{J}(\underline{r}')}{4\pi |\underline{r}-\underline{r}'|} d\underline{r}'",
        letters={r"\underline{c}": Quantity("c", "c", "1")},
    ),
)
def retarded_potential(d: Derivation) -> Relation:
    """Each element arrives with its own delay."""
    return d.substitute(
        d.use(source_superposition),
        d.use(green_function),
        d.use(source_distance),
        why="Put in the potential of each element.",
    )


@result("A distant point source")
def fraunhofer_kernel(d: Derivation) -> Relation:
    """The offset of the source no longer matters in the amplitude, but it always does in the phase."""
    exact = d.substitute(
        d.use(green_function), d.use(law_of_cosines), why="Write out the distance."
    )
    return d.expand(
        exact,
        small=(offset / r, k * offset**2 / r),
        why="The observer is in the Fraunhofer region.",
    )


FUNCTIONS += [
    Function(
        "fraunhofer_kernel",
        [fraunhofer_kernel, *BY_WAVELENGTH],
        [*POINTS[0], args.wavelength],
        POINTS[1],
        example={offset_arg: 0.05},
    )
]


@result(
    "The far potential",
    printed=[
        notes(
            FRAUNHOFER,
            r"\underline{A}(\underline{r}) \sim \mu_0 \frac{e^{-jk_0 r}}{4\pi r} \iiint_V \underline{J}(\underline{r}') e^{jk_0 \hat{\underline{r}} \cdot \underline{r}'} d\underline{r}'",
        ),
        notes(
            FIELDS,
            r"\underline{A} = \mu_0 \frac{e^{-jk_0 r}}{4\pi r} \iiint_V \underline{J}(\underline{r}') e^{j k_0 \hat{\underline{z}} \cdot \underline{r}'} d\underline{r}'",
        ),
    ],
)
def far_potential(d: Derivation) -> Relation:
    """In the far field, the factor with the distance is the same for every element, and comes out
    of the integral.
    """
    return d.substitute(
        d.use(source_superposition), d.use(fraunhofer_kernel), why="Put in the distant form."
    )


@result(
    "The equivalent moment",
    printed=notes(
        FRAUNHOFER,
        r"\underline{U}(\hat{\underline{r}}) = \iiint_V \underline{J}(\underline{r}') e^{jk_0 \hat{\underline{r}} \cdot \underline{r}'} d\underline{r}'",
    ),
)
def equivalent_moment(d: Derivation) -> Relation:
    """The integral that is left is called the equivalent moment. It depends on the direction of the
    observer, and not on the distance.
    """
    return d.define(
        U, VolumeIntegral(J * exp(j * k * Dot(r_hat, source_position))), why="Name the integral."
    )


@result(
    "A source seen from afar",
    printed=notes(
        FRAUNHOFER,
        r"\underline{A}(\underline{r}) \equiv \mu_0 \underline{U}(\hat{\underline{r}}) \frac{e^{-jk_0 r}}{4\pi r}",
    ),
)
def far_potential_by_moment(d: Derivation) -> Relation:
    """From far away, any source is a dipole whose moment changes with the direction from which it
    is seen.
    """
    return d.rewrite(
        d.use(far_potential),
        mu * U * outgoing / (4 * pi),
        d.use(equivalent_moment),
        why="Recognise the moment.",
    )


u_theta_arg = args.phasor(
    "moment_theta", r"U_{\theta}", "A m", "θ component of the equivalent moment", 0.01
)
u_phi_arg = args.phasor(
    "moment_phi", r"U_{\phi}", "A m", "φ component of the equivalent moment", 0.005
)
MOMENT = (
    [args.radial_distance, u_theta_arg, u_phi_arg, args.wavelength],
    args.VACUUM | {U: u_theta_arg * theta_hat + u_phi_arg * phi_hat},
)
FUNCTIONS += [
    Function(
        "far_potential",
        [far_potential_by_moment, *BY_WAVELENGTH],
        *MOMENT,
        returns={"A": A},
        unit="Wb/m",
    )
]


@result(
    "The moment is a Fourier transform",
    printed=[
        notes(FRAUNHOFER, r"\underline{r}' = x' \hat{x} + y' \hat{y} + z' \hat{z}"),
        notes(
            FRAUNHOFER,
            r"\hat{\underline{r}} \cdot \underline{r}' = x' \sin \theta \cos \phi + y' \sin \theta \sin \phi + z' \cos \theta",
        ),
        notes(
            FRAUNHOFER,
            r"\Rightarrow e^{+j k_0 \hat{\underline{r}} \cdot \underline{r}'} = e^{j k_x x'} e^{j k_y y'} e^{j k_z z'}",
        ),
        notes(
            FRAUNHOFER,
            r"U(\underline{r}) = \iiint_V \underline{\Sigma}(x', y', z') e^{j k_x x'} e^{j k_y y'} e^{j k_z z'} dx' dy' dz'",
            letters={"U": U},
            shorthand=[("dx' dy' dz'", r"d\underline{r}'")],
        ),
    ],
)
def moment_as_transform(d: Derivation) -> Relation:
    """The far field shows only those spatial frequencies of the current that lie on a sphere."""
    moment = d.use(equivalent_moment)
    rates = (
        d.define(
            k_x,
            k * sin(theta) * cos(phi),
            why="Name the x component of the wave vector towards the observer.",
        ),
        d.define(k_y, k * sin(theta) * sin(phi), why="Name its y component."),
        d.define(k_z, k * cos(theta), why="Name its z component."),
    )
    phase = k_x * x_source + k_y * y_source + k_z * z_source
    return d.rewrite(
        moment, VolumeIntegral(J * exp(j * phase)), *rates, why="Write the phase in components."
    )


@result(
    "The potential in the Fresnel region",
    printed=notes(
        "Regione di Fresnel",
        r"A(r) \approx \frac{\mu_0}{4\pi} e^{-jk_0 r} \iiint_V \underline{J}(r') e^{jk_0 \hat{r} \cdot r'} e^{-jk_0 \frac{(r')^2}{2z}} d\underline{r}'",
        letters={"A": A, "z": r},
    ),
)
def fresnel_potential(d: Derivation) -> Relation:
    """The distance stays in the integral, so the pattern changes on the way out."""
    exact = d.substitute(
        d.use(green_function), d.use(law_of_cosines), why="Write out the distance."
    )
    kernel = d.expand(
        exact,
        small=(offset / r, k * offset**3 / r**2),
        varying=(r, k),
        why="Only the cubic phase is negligible.",
    )
    return d.substitute(d.use(source_superposition), kernel, why="Sum over the source.")


@result(
    "The gradient of a spherical wave",
    printed=notes(
        FIELDS,
        r"\begin{aligned} \text{ex } \nabla \left(\frac{e^{-jk_0 r}}{r} \right) &= \frac{d}{dr} \left(\frac{e^{-jk_0 r}}{r} \right) \hat{\underline{z}} = \\ &= \left(-jk_0 \frac{e^{-jk_0 r}}{r} - \frac{e^{-jk_0 r}}{r^2} \right) \hat{\underline{z}} = \frac{e^{-jk_0 r}}{r} \left(-jk_0 - \frac{1}{r} \right) \hat{\underline{z}} \end{aligned}",
        shorthand=[(r"\text{ex }", "")],
    ),
)
def spherical_wave_gradient(d: Derivation) -> Relation:
    """The gradient of a spherical wave has two terms, one from its phase and one from its
    amplitude.
    """
    return d.apply(
        Grad,
        d.use(green_function, {R: r}),
        why="Differentiate the wave from a source at the origin.",
        tidy=(-j * k - 1 / r) * outgoing * r_hat / (4 * pi),
    )


@result(
    "The far-field rule",
    printed=notes(
        FIELDS,
        r"\nabla \left(\frac{e^{-jk_0 r}}{r} \right) = -jk_0 \hat{r} \left(\frac{e^{-jk_0 r}}{r} \right)",
        reading=("=", r"\approx"),
    ),
)
def far_field_rule(d: Derivation) -> Relations:
    """On any outgoing wave, only the derivative of the phase counts. The rule does for space what
    phasors do for time.
    """
    exact = d.use(spherical_wave_gradient)
    gradient = d.expand(
        exact, small=1 / (k * r), why="The amplitude changes slowly beside the phase."
    )
    gradient = d.rewrite(
        gradient,
        -j * k * G * r_hat,
        d.use(green_function, {R: r}),
        why="Recognise the wave itself.",
    )
    divergence = d.far_field(
        Div(A),
        why="The divergence of an outgoing wave behaves in the same way, whatever its pattern.",
    )
    return (
        gradient,
        divergence,
        d.far_field(Curl(A), why="So does the curl: the derivatives of the pattern fall faster."),
    )


@result(
    "The far electric field from the potential",
    printed=[
        notes(
            FIELDS,
            r"\begin{aligned} \underline{E}(r) &\sim -j\omega \underline{A} + \frac{-jk_0 \hat{r} (-jk_0 \hat{r} \cdot \underline{A})}{j\omega \mu \epsilon} = \\ &= -j\omega \underline{A} - j \frac{k_0^2 [\hat{r} \cdot (\underline{A} \cdot \hat{r})]}{\omega \mu \epsilon} \end{aligned}",
            given=[medium_constants],
        ),
        notes(
            FIELDS,
            r"\underline{E}(r) \sim -j\omega \left[\underline{A} - (\hat{r} \cdot \underline{A}) \hat{r} \right]",
        ),
        notes(
            FIELDS,
            r"E_r \approx 0; \quad \underline{E}_\theta = -j\omega A_\theta; \quad E_\phi = -j\omega A_\phi",
            letters=COMPONENTS,
        ),
    ],
)
def far_electric_field(d: Derivation) -> Relation:
    """The scalar potential cancels the radial part of the vector potential, and leaves the rest."""
    field = d.far_field(d.use(electric_field_from_potential), why="Apply the far-field rule.")
    return d.substitute(field, *d.use(medium_constants), why="Put in the wavenumber.")


@result(
    "The far magnetic field",
    printed=notes(FIELDS, r"\underline{H} = \frac{1}{\eta_0} \hat{r} \times \underline{E}"),
)
def far_magnetic_field(d: Derivation) -> Relation:
    """The magnetic field follows from the electric one just as in a plane wave that travels
    outwards.
    """
    field = d.far_field(d.use(magnetic_field_from_potential), why="Apply the far-field rule.")
    permeability, _ = d.use(medium_constants)
    return d.rewrite(
        field,
        Cross(r_hat, E) / eta,
        d.use(far_electric_field),
        permeability,
        why="Recognise the electric field.",
    )


@result(
    "The far field of any current",
    printed=notes(
        FIELDS,
        r"\underline{E} = -j\mu_0 k_0 \frac{e^{-jk_0 r}}{4\pi r} \iiint_V \left[\underline{J} - (\hat{r} \cdot \underline{J}) \hat{r} \right] e^{jk_0 \hat{r} \cdot \underline{r}'} d\underline{r}' \quad \star",
        given=[equivalent_moment, medium_constants],
        shorthand=[(r"\quad \star", "")],
    ),
)
def source_far_field(d: Derivation) -> Relation:
    """Only the current across the line of sight radiates."""
    return d.substitute(
        d.use(far_electric_field),
        d.use(far_potential_by_moment),
        d.use(medium_constants)[0],
        why="Put in the potential.",
    )


FUNCTIONS += [
    Function(
        "source_far_field",
        [source_far_field, far_magnetic_field, *BY_WAVELENGTH],
        *MOMENT,
        returns={"E": E, "H": H},
    )
]
