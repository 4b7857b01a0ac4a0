"""The quantities of the chapter, and the letters that the notes give them."""

from sympy import Expr, Integral, exp, oo

from emsym.algebra import (
    SPACE,
    Dot,
    Quantity,
    t,
    x,
    x_hat,
    x_source,
    y,
    y_hat,
    y_source,
    z,
    z_hat,
)
from emsym.physics import E, j, k

from ..notes import diffraction

alpha, beta = (
    Quantity(f"cosine_{axis}", rf"\{n}", "1", f"direction cosine along {axis}", real=True)
    for n, axis in (("alpha", "x"), ("beta", "y"))
)
COSINES = alpha, beta
gamma = Quantity("cosine_z", r"\gamma", "1", "direction cosine along z", depends=COSINES)
F_x, F_y, F_z = (
    Quantity(
        f"F_{n}", f"F_{{{n}}}", "V/m", f"angular spectrum of the {n} component", depends=COSINES
    )
    for n in "xyz"
)
F = Quantity(
    "F",
    r"\mathbf{F}",
    "V/m",
    "angular spectrum of the electric field",
    vector=True,
    depends=COSINES,
)
G = Quantity(
    "G_spectrum",
    r"\mathbf{G}",
    "A/m",
    "angular spectrum of the magnetic field",
    vector=True,
    depends=COSINES,
)
APERTURE = x_source, y_source
E_ax, E_ay = (
    Quantity(
        f"E_a{n}",
        f"E_{{a{n}}}",
        "V/m",
        f"{n} component of the field on the aperture",
        depends=APERTURE,
    )
    for n in "xy"
)
f_1 = E_ax.like("f_1", "f_{1}", "profile along x", depends=(x_source,))
f_2 = Quantity("f_2", "f_{2}", "1", "profile along y", depends=(y_source,))
F_1 = F_x.like("F_1", "F_{1}", "spectrum of the profile along x", depends=(alpha,))
F_2 = f_2.like("F_2", "F_{2}", "spectrum of the profile along y", depends=(beta,))
k_x, k_y = (
    Quantity(f"k_{n}", f"k_{{{n}}}", "1/m", f"wavenumber along {n}", real=True) for n in "xy"
)
k_z = Quantity("k_z_spectrum", "k_{z}", "1/m", "wavenumber along z", depends=(k_x, k_y))
F_k = F_x.like(
    "F_k", r"\tilde{F}_{x}", "the spectrum, as a function of the wavenumbers", depends=(k_x, k_y)
)
w = Quantity("signed_omega", r"\omega", "rad/s", "angular frequency, of either sign", real=True)
band = Quantity("band", r"\Delta f", "Hz", "width of a narrow band", positive=True)
E_pulse = E_ax.like("E_pulse", "e_{ax}", "field on the aperture, in time", depends=(*APERTURE, t))
E_w = Quantity("E_w", r"\hat{E}_{ax}", "V s/m", "its transform in time", depends=(*APERTURE, w))
F_w = E_w.like("F_w", r"\hat{F}_{x}", "its transform in time and space", depends=(*COSINES, w))
E_x_pulse = E_pulse.like(
    "E_x_pulse", "e_{x}", "field beyond the aperture, in time", depends=(*SPACE, t)
)
E_x_w = E_w.like(
    "E_x_w", r"\hat{E}_{x}", "transform in time of the field beyond", depends=(*SPACE, w)
)

direction = alpha * x_hat + beta * y_hat + gamma * z_hat
wave = exp(-j * k * (alpha * x + beta * y + gamma * z))


def over_directions(integrand: Expr) -> Expr:
    return Integral(integrand, (alpha, -oo, oo), (beta, -oo, oo))


def over_aperture(field: Expr) -> Expr:
    kernel = exp(j * k * (alpha * x_source + beta * y_source))
    return Integral(field * kernel, (x_source, -oo, oo), (y_source, -oo, oo))


notes = diffraction.with_letters(
    {r"\hat{u}": direction, r"\vec{k}": k * direction, "E_x": Dot(x_hat, E)}
)
aperture = notes.with_letters({"x": x_source, "y": y_source})
# The notes write the amplitudes of one plane wave as differentials.
one_wave = notes.with_letters(
    {
        "dE_x": F_x,
        "dE_z": F_z,
        r"d\vec{E}": F,
        r"d\vec{H}": G,
        "dH_x": Dot(x_hat, G),
        "dH_y": Dot(y_hat, G),
        "dH_z": Dot(z_hat, G),
    }
)
