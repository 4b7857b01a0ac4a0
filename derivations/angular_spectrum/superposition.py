"""A field as a sum of plane waves."""

from emsym.algebra import (
    Dot,
    x_hat,
    y_hat,
)
from emsym.physics import E, H, epsilon, epsilon_c
from emsym.proof import Derivation, Relations, result

from ..plane_waves import (
    medium_constants,
    source_free_phasor_maxwell,
)
from .quantities import F, G, notes, over_directions, wave
from .spectra import (
    axial_cosine,
    electric_spectrum,
    magnetic_spectrum,
    x_polarised_spectra,
    y_polarised_spectra,
)


@result("Superposition of plane waves")
def plane_wave_superposition(d: Derivation) -> Relations:
    """Every real pair of cosines is allowed, so evanescent waves are included."""
    return (
        d.assume(E, "=", over_directions(F * wave), why="Add plane waves from all directions."),
        d.assume(
            H, "=", over_directions(G * wave), why="Add their magnetic fields in the same way."
        ),
    )


@result(
    "The field beyond the aperture",
    printed=[
        notes(
            "(8.13.4)",
            r"\vec{E}(x, y, z) = \int_{-\infty}^{\infty} \int_{-\infty}^{\infty} \left[\left(\hat{x} - \hat{z} \frac{\alpha}{\gamma} \right) F_x(\alpha, \beta) + \left(\hat{y} - \hat{z} \frac{\beta}{\gamma} \right) F_y(\alpha, \beta) \right] \exp(-i\vec{k} \cdot \vec{r}) d\alpha d\beta",
        ),
        notes("(8.13.5)", r"\vec{H}(x, y, z) = \frac{1}{Z} \hat{u} \times \vec{E}(x, y, z)"),
    ],
)
def spectrum_fields(d: Derivation) -> Relations:
    """Two functions, the spectra of the tangential electric field, give both fields exactly
    throughout the half-space.
    """
    electric, magnetic = d.use(plane_wave_superposition)
    return (
        d.substitute(electric, d.use(electric_spectrum), why="Put in the electric spectrum."),
        d.substitute(magnetic, d.use(magnetic_spectrum), why="Put in the magnetic spectrum."),
    )


@result(
    "The field for x polarisation",
    printed=[
        notes(
            "(8.1.12)",
            r"\vec{E}(x, y, z) = \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} \left[\hat{x} - \hat{z} \frac{\alpha}{\gamma} \right] F_x(\alpha, \beta) \exp\{-ik(\alpha x + \beta y + \gamma z)\} d\alpha d\beta",
        ),
        notes(
            "(8.1.13)",
            r"\vec{H}(x, y, z) = \frac{1}{Z} \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} \left[-\hat{x} \frac{\alpha\beta}{\gamma} + \hat{y} \frac{1-\beta^2}{\gamma} - \hat{z}\beta \right] F_x(\alpha, \beta) \exp\{-ik(\alpha x + \beta y + \gamma z)\} d\alpha d\beta",
        ),
    ],
)
def x_polarised_fields(d: Derivation) -> Relations:
    """The electric field has no y component anywhere."""
    pairs = zip(d.use(plane_wave_superposition), d.use(x_polarised_spectra), strict=True)
    return tuple(
        d.substitute(field, spectrum, why="Put in the spectrum.") for field, spectrum in pairs
    )


@result(
    "The field for y polarisation",
    printed=[
        notes(
            "(8.1.15)",
            r"\vec{E}(x, y, z) = \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} \left[\hat{y} - \hat{z} \frac{\beta}{\gamma} \right] F_y(\alpha, \beta) \exp\{-ik(\alpha x + \beta y + \gamma z)\} d\alpha d\beta",
        ),
        notes(
            "(8.1.16)",
            r"\vec{H}(x, y, z) = \frac{1}{Z} \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} \left[-\hat{x} \frac{1-\alpha^2}{\gamma} + \hat{y} \frac{\alpha\beta}{\gamma} + \hat{z}\alpha \right] F_y(\alpha, \beta) \exp\{-ik(\alpha x + \beta y + \gamma z)\} d\alpha d\beta",
        ),
    ],
)
def y_polarised_fields(d: Derivation) -> Relations:
    """The electric field has no x component anywhere."""
    pairs = zip(d.use(plane_wave_superposition), d.use(y_polarised_spectra), strict=True)
    return tuple(
        d.substitute(field, spectrum, why="Put in the spectrum.") for field, spectrum in pairs
    )


@result("Exercise: these fields obey Maxwell's equations")
def spectrum_satisfies_maxwell(d: Derivation) -> Relations:
    """Differentiate under the integral sign. The divergence equations follow from the curl equations."""
    solution = (*d.use(x_polarised_fields), d.use(axial_cosine), *d.use(medium_constants))
    faraday, ampere = d.use(source_free_phasor_maxwell, {epsilon_c: epsilon})
    return d.satisfy(faraday, *solution, why="Faraday's law holds for any spectrum."), d.satisfy(
        ampere, *solution, why="So does Ampère's."
    )


@result(
    "The tangential components",
    printed=[
        notes(
            "(8.1.5)",
            r"E_x(x, y, z) = \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} F_x(\alpha, \beta) \exp\{-ik(\alpha x + \beta y + \gamma z)\} d\alpha d\beta",
        ),
        notes(
            "(8.6.1)",
            r"E_x(x, y, z) = \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} F_x(\alpha, \beta) \exp\{-ik(\alpha x + \beta y + \gamma z)\} d\alpha d\beta",
        ),
        notes(
            "(8.7.1)",
            r"E_x(x, y, z) = \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} F_x(\alpha, \beta) \exp\{-ik(\alpha x + \beta y + \gamma z)\} d\alpha d\beta",
        ),
        notes(
            "(8.10.1)",
            r"E_x(x, y, z) = \int_{-\infty}^{+\infty} \int_{-\infty}^{+\infty} F_x(\alpha, \beta) \exp\{-ik(\alpha x + \beta y + \gamma z)\} d\alpha d\beta",
        ),
    ],
)
def tangential_spectrum_fields(d: Derivation) -> Relations:
    """Each tangential component of the electric field is the sum of its own spectrum alone."""
    electric, _ = d.use(plane_wave_superposition)
    spectrum = d.use(electric_spectrum)
    return tuple(
        d.compute(Dot(axis, E), electric, spectrum, why="Take one component.")
        for axis in (x_hat, y_hat)
    )
