"""One plane wave of the spectrum."""

from sympy import re, sqrt

from emsym.algebra import (
    Dot,
    Relation,
    x_hat,
    y_hat,
    z_hat,
)
from emsym.codegen import Argument, Function
from emsym.physics import epsilon, epsilon_c, eta, k
from emsym.proof import Derivation, Relations, result

from .. import arguments as args
from ..plane_waves import (
    BY_WAVELENGTH,
    E_amplitude,
    H_amplitude,
    dispersion_relation,
    k_vector,
    medium_constants,
    plane_wave_fields,
    transversality,
)
from .quantities import F, F_x, F_y, F_z, G, alpha, beta, direction, gamma, notes, one_wave

#: The numeric functions. Each is for one plane wave of the spectrum, in the vacuum.
FUNCTIONS: list[Function] = []


@result("The direction cosines", printed=notes("(8.1.2)", r"\alpha^2 + \beta^2 + \gamma^2 = 1"))
def direction_cosines(d: Derivation) -> Relation:
    """The squares of the three cosines add up to one, so two of them fix the third but for its
    sign.
    """
    length = d.use(dispersion_relation, {k_vector: k * direction, epsilon_c: epsilon})
    return d.solve(
        d.substitute(length, *d.use(medium_constants), why="The medium is lossless."),
        gamma**2,
        why="Solve for the third.",
    )


@result("The third direction cosine")
def axial_cosine(d: Derivation) -> Relation:
    """The wave must leave the plane, or decay away from it."""
    return d.decaying_root(d.use(direction_cosines), why="The field stays bounded as z grows.")


alpha_arg = Argument(
    "alpha", r"\alpha", "", "direction cosine along x", args.ANY, example=0.3, span=(1e-12, 1e2)
)
beta_arg = alpha_arg.renamed("beta", r"\beta", "direction cosine along y", example=0.2)
f_x_arg = args.phasor("f_x", "F_{x}", "V/m", "angular spectrum of the x component")
f_y_arg = args.phasor("f_y", "F_{y}", "V/m", "angular spectrum of the y component", default=0)
WAVE = args.VACUUM | {alpha: alpha_arg, beta: beta_arg, F_x: f_x_arg, F_y: f_y_arg}
GRAZING = {beta_arg: [re(sqrt(1 - alpha_arg**2))], alpha_arg: [1]}
FUNCTIONS += [Function("axial_cosine", axial_cosine, [alpha_arg, beta_arg], WAVE, edges=GRAZING)]


@result("Evanescent waves")
def evanescent_cosine(d: Derivation) -> Relation:
    """Detail finer than the wavelength does not travel. The principal root would give a growing wave."""
    cosine = d.use(axial_cosine)
    d.assume(alpha**2 + beta**2, ">", 1, why="The wave lies outside the unit circle.")
    return d.simplify(cosine, why="The root is imaginary, with the sign that makes the wave decay.")


@result(
    "The spectrum of the electric field", printed=one_wave("(8.1.6)", r"\hat{u} \cdot d\vec{E} = 0")
)
def electric_spectrum(d: Derivation) -> Relation:
    """Each wave is transverse, so the axial component is not free."""
    transverse, _ = d.use(transversality, {k_vector: k * direction, E_amplitude: F})
    parts = d.assume(F, "=", F_x * x_hat + F_y * y_hat + F_z * z_hat, why="Name the components.")
    axial = d.solve(
        d.substitute(transverse, parts, why="Put them in."), F_z, why="Solve for the axial one."
    )
    return d.substitute(parts, axial, why="Only the two tangential spectra remain free.")


NOT_GRAZING = [Relation(alpha_arg**2 + beta_arg**2, "!=", 1)]
FUNCTIONS += [
    Function(
        "electric_spectrum",
        [electric_spectrum, axial_cosine],
        [alpha_arg, beta_arg, f_x_arg, f_y_arg],
        WAVE,
        returns={"F": F},
        requires=NOT_GRAZING,
        edges=GRAZING,
    )
]


@result(
    "The spectrum of the magnetic field",
    printed=one_wave(
        "(8.1.9)",
        r"d\vec{H} = \frac{k}{\omega\mu} \hat{u} \times d\vec{E} = \frac{1}{Z} \hat{u} \times d\vec{E}",
        given=[medium_constants],
    ),
)
def magnetic_spectrum(d: Derivation) -> Relation:
    """The magnetic field of each plane wave follows from its electric field and its own direction."""
    magnetic, _ = d.use(
        plane_wave_fields, {k_vector: k * direction, E_amplitude: F, H_amplitude: G}
    )
    return d.substitute(
        magnetic,
        d.use(medium_constants)[0],
        d.use(electric_spectrum),
        why="Put in the electric spectrum.",
    )


# The squares of two direction cosines cancel in a strongly evanescent wave; the third does not.
magnetic = (
    z_hat * (f_y_arg * alpha_arg - f_x_arg * beta_arg)
    + (
        y_hat * (f_x_arg * (1 - beta_arg**2) + f_y_arg * alpha_arg * beta_arg)
        - x_hat * (f_y_arg * (1 - alpha_arg**2) + f_x_arg * alpha_arg * beta_arg)
    )
    / gamma
)
FUNCTIONS += [
    Function(
        "magnetic_spectrum",
        [magnetic_spectrum, axial_cosine, *BY_WAVELENGTH],
        [alpha_arg, beta_arg, f_x_arg, f_y_arg],
        WAVE,
        returns={"G": G},
        stable={G: magnetic / eta},
        requires=NOT_GRAZING,
        edges=GRAZING,
    )
]


@result(
    "One wave, polarised along x",
    printed=[
        one_wave("(8.1.7)", r"\alpha dE_x + \gamma dE_z = 0", letters={"dE_z": Dot(z_hat, F)}),
        one_wave("(8.1.8)", r"dE_z = -\frac{\alpha}{\gamma} dE_x", letters={"dE_z": Dot(z_hat, F)}),
        one_wave(
            "§8.1",
            r"Z d\vec{H} = \begin{vmatrix} \hat{x} & \hat{y} & \hat{z} \\ \alpha & \beta & \gamma \\ dE_x & 0 & dE_z \end{vmatrix} = \hat{x}\beta dE_z + \hat{y}(\gamma dE_x - \alpha dE_z) - \hat{z}\beta dE_x",
            letters={"dE_z": Dot(z_hat, F)},
        ),
        one_wave(
            "§8.1",
            r"Z d\vec{H} = \hat{x} \left(-\frac{\alpha\beta}{\gamma} dE_x \right) + \hat{y} \left(\gamma + \frac{\alpha^2}{\gamma} \right) dE_x + \hat{z}(-\beta dE_x)",
        ),
        one_wave(
            "(8.1.10)",
            r"\begin{aligned} dH_x &= -\frac{1}{Z} \frac{\alpha\beta}{\gamma} dE_x \\ dH_y &= \frac{1}{Z} \frac{1 - \beta^2}{\gamma} dE_x \\ dH_z &= -\frac{1}{Z} \beta dE_x \end{aligned}",
        ),
    ],
)
def x_polarised_spectra(d: Derivation) -> Relations:
    """If the field on the aperture lies along x, one function gives all five components that are
    left.
    """
    electric, magnetic = d.use(electric_spectrum), d.use(magnetic_spectrum)
    polarised = d.assume(F_y, "=", 0, why="The field on the aperture lies along x.")
    magnetic = d.substitute(magnetic, polarised, why="Drop the other spectrum.")
    form = (
        F_x / eta * (-alpha * beta / gamma * x_hat + (1 - beta**2) / gamma * y_hat - beta * z_hat)
    )
    return d.substitute(
        electric, polarised, why="Drop it from the magnetic spectrum too."
    ), d.rewrite(
        magnetic, form, d.use(axial_cosine), why="The squares of the cosines add up to one."
    )


@result("One wave, polarised along y")
def y_polarised_spectra(d: Derivation) -> Relations:
    """For a field along y, the formulas are those for x, turned through a right angle about the
    axis.
    """
    electric, magnetic = d.use(electric_spectrum), d.use(magnetic_spectrum)
    polarised = d.assume(F_x, "=", 0, why="The field on the aperture lies along y.")
    magnetic = d.substitute(magnetic, polarised, why="Drop the other spectrum.")
    form = (
        F_y / eta * (-(1 - alpha**2) / gamma * x_hat + alpha * beta / gamma * y_hat + alpha * z_hat)
    )
    return d.substitute(
        electric, polarised, why="Drop it from the magnetic spectrum too."
    ), d.rewrite(
        magnetic, form, d.use(axial_cosine), why="The squares of the cosines add up to one."
    )
