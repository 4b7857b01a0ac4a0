"""The wave equation in a medium that varies slowly."""

from sympy import exp, sqrt

from emsym.algebra import (
    Curl,
    Div,
    Dot,
    Grad,
    Laplacian,
    Norm,
    Relation,
    x,
    x_hat,
    z,
)
from emsym.codegen import Argument, Function
from emsym.physics import (
    D,
    E,
    H,
    J,
    J_m,
    epsilon,
    epsilon_0,
    j,
    k,
    magnetic_medium,
    mu,
    mu_0,
    omega,
)
from emsym.proof import Derivation, Relations, result

from .. import arguments as args
from ..maxwell import phasor_curl_equations
from ..plane_waves import (
    lossless_wavenumber,
    wavelength_definition,
)
from ..quantities import E_0
from .quantities import (
    PROPAGATION,
    E_slow,
    H_slow,
    eikonal,
    epsilon_here,
    error,
    k_0,
    n,
    notes,
    permittivity,
    scale,
    steepness,
)

#: The numeric functions. They are for one point of a ray, which runs along z.
FUNCTIONS: list[Function] = []


@result("The curl equations in a graded medium")
def graded_maxwell(d: Derivation) -> Relations:
    """The medium is lossless and not magnetic, and holds no sources."""
    faraday, ampere = d.use(phasor_curl_equations, {J: 0, J_m: 0})
    magnetic = d.to_phasors(
        d.use(magnetic_medium, {mu: mu_0}), why="The permeability is that of the vacuum."
    )
    electric = d.assume(
        D, "=", permittivity * E, why="The permittivity varies from place to place."
    )
    return d.substitute(
        faraday, magnetic, why="Write Faraday's law for this medium."
    ), d.substitute(ampere, electric, why="Write Ampère's law for this medium.")


coupling = -Grad(Dot(E, Grad(permittivity) / permittivity))


@result(
    "The wave equation in a graded medium",
    printed=notes(
        PROPAGATION,
        r"\nabla^2 \mathbf{E} + k^2 \mathbf{E} + \nabla \left( \mathbf{E} \cdot \frac{\nabla \epsilon}{\epsilon} \right) = 0",
        letters={"k": omega * sqrt(mu_0 * permittivity)},
    ),
)
def inhomogeneous_wave_equation(d: Derivation) -> Relation:
    """Where the permittivity varies, the electric field has a divergence even with no free charge.
    That adds a term to the wave equation, which couples the components of the field.
    """
    faraday, ampere = d.use(graded_maxwell)
    divergence = d.solve(
        d.apply(Div, ampere, why="Take the divergence of Ampère's law."),
        Div(E),
        why="The field is not free of divergence.",
    )
    wave = d.substitute(
        d.apply(Curl, faraday, why="Take the curl of Faraday's law."),
        ampere,
        why="Put in Ampère's.",
    )
    wave = d.solve(wave, Laplacian(E), why="Solve for the Laplacian.")
    return d.substitute(
        wave,
        divergence,
        why="Put in the divergence.",
        tidy=coupling - omega**2 * mu_0 * permittivity * E,
    )


@result("The index and the wavenumber of the vacuum")
def index_of_refraction(d: Derivation) -> Relations:
    """The equations are simplest when the medium is given by its index, and the frequency by the
    wavenumber of the vacuum.
    """
    vacuum = d.use(lossless_wavenumber, {k: k_0, mu: mu_0, epsilon: epsilon_0})
    index = d.define(
        n, sqrt(permittivity / epsilon_0), why="The index is the root of the relative permittivity."
    )
    return d.solve(
        vacuum, omega, why="Express the frequency through the wavenumber of the vacuum."
    ), d.solve(index, permittivity, why="Express the permittivity through the index.")


@result(
    "A locally plane wave",
    printed=notes(PROPAGATION, r"\mathbf{E}(\mathbf{r}) = \mathbf{E}_0 e^{-jk_0 \phi(\mathbf{r})}"),
)
def ray_wave(d: Derivation) -> Relations:
    """The phase turns quickly, while the amplitudes and the eikonal change as slowly as the medium."""
    wave = exp(-j * k_0 * eikonal)
    return d.assume(
        E, "=", E_slow * wave, why="Try an electric field with a slow amplitude and a fast phase."
    ), d.assume(H, "=", H_slow * wave, why="Give the magnetic field the same phase.")


@result(
    "The Helmholtz equation in a graded medium",
    printed=[
        notes(
            PROPAGATION,
            r"\nabla^2 \mathbf{E} + k^2(\mathbf{r}) \mathbf{E} = 0",
            letters={"k": k_0 * n},
        ),
        notes(PROPAGATION, r"\nabla^2 \mathbf{E} + k_0^2 n^2(\mathbf{r}) \mathbf{E} = 0"),
    ],
)
def graded_helmholtz_equation(d: Derivation) -> Relation:
    """At high frequency the coupling term is small beside the others, and each component obeys an
    equation of its own.
    """
    wave, _ = d.use(ray_wave)
    plain = d.neglect(
        d.use(inhomogeneous_wave_equation),
        coupling,
        wave,
        small=1 / (k_0 * scale),
        why="The coupling has one power of the large wavenumber fewer than the other terms, so drop it.",
    )
    return d.substitute(plain, *d.use(index_of_refraction), why="Write it with the index.")


@result("The size of the coupling")
def coupling_ratio(d: Derivation) -> Relation:
    """How small is the term that was dropped? It is greatest for a field that lies along the
    gradient of the medium.
    """
    equation = d.use(inhomogeneous_wave_equation)
    medium = d.assume(
        permittivity,
        "=",
        epsilon_here * exp(steepness * x),
        why="Over a short distance, the medium has one relative gradient.",
    )
    wave = d.assume(
        E, "=", E_0 * exp(-j * k * z) * x_hat, why="Over that distance the wave is plane."
    )
    term = d.solve(equation, coupling, why="This is the term to be neglected.")
    ratio = d.define(
        error, Norm(term.lhs) / Norm(Laplacian(E)), why="Compare it with the Laplacian."
    )
    return d.substitute(ratio, medium, wave, why="Put in the medium and the wave.")


gradient_arg = Argument(
    "gradient", "g", "1/m", "size of the gradient of the index", args.NONNEGATIVE, example=4e-8
)
steepness_arg = gradient_arg.renamed(
    "steepness", "g", "size of the gradient of the permittivity, over the permittivity"
)
FUNCTIONS += [
    Function(
        "ray_validity_ratio",
        [coupling_ratio, wavelength_definition],
        [steepness_arg, args.wavelength],
        args.VACUUM | {steepness: steepness_arg},
    )
]


@result(
    "Where rays can be used",
    printed=notes(
        PROPAGATION,
        r"\left| \frac{\nabla\epsilon}{\epsilon} \right| \ll k^2",
        letters={r"\epsilon": epsilon_here * exp(steepness * x)},
    ),
)
def ray_validity(d: Derivation) -> Relation:
    """The permittivity must change by a small share of itself within one radian of phase."""
    ratio = d.use(coupling_ratio)
    small = d.assume(error, "<<", 1, why="The coupling is negligible.")
    return d.solve_inequality(
        d.substitute(small, ratio, why="Put in its size."), steepness, why="Solve for the gradient."
    )
