"""Huygens' principle.

Each small piece of an aperture radiates a spherical wave, and the field is their sum.
"""

from sympy import cos, exp, pi, sin

from emsym.algebra import (
    Cross,
    Dot,
    Quantity,
    Rect,
    Relation,
    r,
    r_hat,
    x_hat,
    x_source,
    y_hat,
    y_source,
    z_hat,
)
from emsym.codegen import Argument, Function
from emsym.physics import E, H, j, k, n_hat, wavelength
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .angular_spectrum import E_ax, F_x, F_y, aperture_spectrum
from .aperture_far_field import AHEAD, POINT, aperture_far_field, line_of_sight
from .aperture_far_field import notes as far_notes
from .field_regions import R
from .plane_waves import BY_WAVELENGTH, u_hat, wavelength_definition
from .quantities import E_0, a, b

E_x, E_y = (
    E_0.like(f"element_{n}", f"E_{{a{n}}}", f"{n} component of the field on the element")
    for n in "xy"
)
E_a = Quantity("E_a", r"\mathbf{E}_{a}", "V/m", "field on the element", vector=True)
x_0, y_0 = (
    Quantity(f"{n}_0", f"{n}_{{0}}", "m", "position of the element", real=True) for n in "xy"
)

notes = far_notes.with_letters(
    {
        "dx": a,
        "dy": b,
        "dx'": a,
        "dy'": b,
        "da": a * b,
        r"d\vec{E}": E,
        r"d\vec{H}": H,
        r"\vec{E}_a": E_a,
        "r''": R,
        r"\hat{u}_{r''}": u_hat,
        r"\hat{u}_r": r_hat,
    }
)
strength = 2 * pi * j * a * b * exp(-j * k * r) / (wavelength**2 * k * r)

#: The numeric functions.
FUNCTIONS: list[Function] = []


@result("The spectrum of a displaced element")
def displaced_element_spectrum(d: Derivation) -> Relation:
    """A small element radiates alike in all directions. Its position shows only in the phase."""
    window = Rect((x_source - x_0) / a) * Rect((y_source - y_0) / b)
    spectrum = d.integrate(
        d.use(aperture_spectrum, {E_ax: E_x * window}), why="Integrate over a uniform rectangle."
    )
    return d.expand(
        spectrum,
        small=(k * a, k * b),
        varying=(a, b),
        why="The rectangle is small beside the wavelength.",
    )


@result(
    "The spectra of an element",
    printed=[
        notes("(8.14.2)", r"F_x(\alpha, \beta) = \frac{E_{ax}}{\lambda^2} dx dy"),
        notes("(8.14.3)", r"F_y(\alpha, \beta) = \frac{E_{ay}}{\lambda^2} dx dy"),
    ],
)
def element_spectra(d: Derivation) -> Relations:
    """For an element at the origin the phase drops out, and each spectrum is the same in all
    directions.
    """
    centred = {x_0: 0, y_0: 0}
    return d.use(displaced_element_spectrum, centred), d.use(
        displaced_element_spectrum, {**centred, F_x: F_y, E_x: E_y}
    )


@result(
    "The field of an element",
    printed=[
        notes(
            "(8.14.4)",
            r"d\vec{E}(x, y, z) = i \frac{2\pi \exp(-ikr)}{\lambda^2} \frac{1}{kr} [(\hat{x}\gamma - \hat{z}\alpha)E_{ax} + (\hat{y}\gamma - \hat{z}\beta)E_{ay}] dx' dy'",
        ),
        notes("(8.14.5)", r"d\vec{H}(x, y, z) = \frac{1}{Z} \hat{u} \times d\vec{E}(x, y, z)"),
        notes(
            "(8.14.6)",
            r"d\vec{E}(r, \theta, \phi) = i \frac{2\pi \exp(-ikr)}{\lambda^2} \frac{1}{kr} [(\hat{e}_\theta \cos \phi - \hat{e}_\phi \cos \theta \sin \phi)E_{ax} + (\hat{e}_\theta \sin \phi + \hat{e}_\phi \cos \theta \cos \phi)E_{ay}] dx' dy'",
        ),
        notes(
            "(8.14.7)",
            r"d\vec{H}(r, \theta, \phi) = \frac{1}{Z} \hat{e}_r \times d\vec{E}(r, \theta, \phi)",
        ),
    ],
)
def element_field(d: Derivation) -> Relations:
    """The element is so small that its far field begins a few wavelengths away."""
    spectra = d.use(element_spectra)
    return tuple(
        d.substitute(field, *spectra, why="Put in the spectra.")
        for field in d.use(aperture_far_field)
    )


e_x_arg = args.phasor("e_x", "E_{x}", "V/m", "x component of the field on the element")
e_y_arg = args.phasor("e_y", "E_{y}", "V/m", "y component of the field on the element", default=0)
x_0_arg, y_0_arg = (
    args.signed(f"{axis}_0", f"{axis}_{{0}}", "m", f"{axis} coordinate of the element", 0.02)
    for axis in "xy"
)
ELEMENT = AHEAD | {
    a: args.a,
    b: args.b,
    E_x: e_x_arg,
    E_y: e_y_arg,
    E_a: e_x_arg * x_hat + e_y_arg * y_hat,
    x_0: x_0_arg,
    y_0: y_0_arg,
}
SMALL = {args.a: 2e-4, args.b: 3e-4}
FUNCTIONS += [
    Function(
        "huygens_element_field",
        [element_field, *BY_WAVELENGTH],
        [*POINT, args.a, args.b, e_x_arg, e_y_arg],
        ELEMENT,
        returns={"E": E, "H": H},
        example=SMALL,
    )
]


@result(
    "The element's field in vector form",
    printed=[
        notes(
            "(8.14.9)",
            r"(\hat{x}\gamma - \hat{z}\alpha)E_{ax} + (\hat{y}\gamma - \hat{z}\beta)E_{ay} = \gamma\vec{E}_a - \hat{z}(\hat{u} \cdot \vec{E}_a)",
        ),
        notes(
            "(8.14.10)",
            r"d\vec{E}(x, y, z) = i \frac{2\pi \exp(-ikr)}{\lambda^2 kr} \left[\gamma\vec{E}_a - \hat{z}(\hat{u} \cdot \vec{E}_a) \right] dx' dy'",
        ),
        notes(
            "§8.14",
            r"\vec{a} \times (\vec{b} \times \vec{c}) = (\vec{a} \cdot \vec{c})\vec{b} - (\vec{a} \cdot \vec{b})\vec{c}",
            letters={r"\vec{a}": r_hat, r"\vec{b}": E_a, r"\vec{c}": n_hat},
        ),
    ],
)
def element_field_by_vectors(d: Derivation) -> Relation:
    """The two components combine into one triple product. A field along the normal of the element
    would drop out of it.
    """
    electric, _ = d.use(element_field)
    tangential = d.define(
        E_a, E_x * x_hat + E_y * y_hat, why="Gather the components into a vector."
    )
    return d.rewrite(
        electric,
        strength * Cross(r_hat, Cross(E_a, z_hat)),
        tangential,
        why="Recognise a triple product.",
    )


@result(
    "Huygens' principle",
    printed=[
        notes(
            "(8.14.11)",
            r"d\vec{E}(P) = i \frac{2\pi \exp(-ikr'')}{\lambda^2 kr''} \left[(\hat{u}_{r''} \cdot \hat{n})\vec{E}_a - \hat{n}(\hat{u}_{r''} \cdot \vec{E}_a) \right] da",
        ),
        notes(
            "(8.14.12)",
            r"d\vec{E}(P) = i \frac{2\pi \exp(-ikr'')}{\lambda^2 kr''} \hat{u}_{r''} \times (\vec{E}_a \times \hat{n}) da",
        ),
    ],
)
def huygens_principle(d: Derivation) -> Relation:
    """The formula names no axes, so it holds for an element anywhere and facing any way. It leaves
    out a relative term of the order of the wavelength over the distance.
    """
    moved = d.use(element_field_by_vectors, {r: R, r_hat: u_hat, z_hat: n_hat})
    length = d.solve(
        d.use(wavelength_definition),
        wavelength,
        why="Express the wavelength through the wavenumber.",
    )
    form = j * k * a * b * exp(-j * k * R) / (2 * pi * R) * Cross(u_hat, Cross(E_a, n_hat))
    return d.rewrite(moved, form, length, why="Simplify the constant factor.")


tilt_arg = Argument(
    "tilt",
    r"\psi",
    "rad",
    "angle of the normal from the z axis, towards x",
    "[-pi/2, pi/2]",
    example=0.2,
)
FUNCTIONS += [
    Function(
        "huygens_kernel",
        [huygens_principle, BY_WAVELENGTH[0]],
        [*POINT, tilt_arg, args.a, args.b, e_x_arg, e_y_arg],
        ELEMENT
        | {
            R: args.radial_distance,
            u_hat: r_hat,
            n_hat: sin(tilt_arg) * x_hat + cos(tilt_arg) * z_hat,
            E_a: e_x_arg * (cos(tilt_arg) * x_hat - sin(tilt_arg) * z_hat) + e_y_arg * y_hat,
        },
        returns={"E": E},
        title="The field of an element that is turned about the y axis, with its own x axis",
        example=SMALL,
    )
]


@result(
    "A distant element",
    printed=notes(
        "(8.14.13)",
        r"d\vec{E}(P)_{P \rightarrow \infty} = i \frac{2\pi}{\lambda^2} \frac{\exp(-ikr)}{kr} \exp(ik\hat{u}_r \cdot \vec{r}') \hat{u}_r \times (\vec{E}_a \times \hat{n}) da",
        letters={r"\vec{r}'": x_0 * x_hat + y_0 * y_hat, r"\hat{n}": z_hat},
        shorthand=[(r"(P)_{P \rightarrow \infty}", "")],
    ),
)
def distant_element_field(d: Derivation) -> Relation:
    """Seen from far away, a displaced element differs only by a phase. Summing such elements over
    the aperture gives back the Fourier transform.
    """
    electric, _ = d.use(aperture_far_field)
    spectra = (
        d.use(displaced_element_spectrum),
        d.use(displaced_element_spectrum, {F_x: F_y, E_x: E_y}),
    )
    electric = d.substitute(
        electric,
        *spectra,
        *d.use(line_of_sight),
        why="Put in the spectra of the displaced element.",
    )
    tangential = d.define(
        E_a, E_x * x_hat + E_y * y_hat, why="Gather the components into a vector."
    )
    form = (
        strength
        * exp(j * k * Dot(r_hat, x_0 * x_hat + y_0 * y_hat))
        * Cross(r_hat, Cross(E_a, z_hat))
    )
    return d.rewrite(electric, form, tangential, why="Recognise a triple product.")


FUNCTIONS += [
    Function(
        "distant_element_field",
        [distant_element_field, *BY_WAVELENGTH],
        [*POINT, x_0_arg, y_0_arg, args.a, args.b, e_x_arg, e_y_arg],
        ELEMENT,
        returns={"E": E},
        example=SMALL,
    )
]
