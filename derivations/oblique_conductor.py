"""Oblique incidence on a conductor.

In a lossy medium the refracted wave is not uniform. Before a perfect conductor, the field stands
along the normal and travels along the wall.
"""

from sympy import Abs, cos, sin

from emsym.algebra import Dot, Quantity, Relation, x_hat, y_hat, z, z_hat
from emsym.codegen import Function
from emsym.physics import E, H, eta, j, k
from emsym.proof import Derivation, Relations, result

from . import arguments as args
from .notes import fields
from .oblique_fresnel import (
    WHERE,
    fresnel_te,
    k_ix,
    k_tx,
    k_tz,
    oblique_total_field,
    phase_matching,
    refracted_cosine,
    theta_t,
)
from .plane_waves import FIRST_MEDIUM, medium_constants, poynting_vector, source_free_phasor_maxwell
from .quantities import E_0, S, eta_1, eta_2c, k_1, k_2c, theta_i

alpha_x, beta_x = (
    Quantity(f"{n}_x", rf"\{n}_{{x}}", "1/m", f"{what} along the surface", real=True)
    for n, what in (("alpha", "attenuation"), ("beta", "phase constant"))
)

LOSSY = "§7, Materiale dissipativo"
notes = fields.with_letters(
    {
        r"\theta": theta_i,
        r"\beta": k_1,
        r"\eta_0": eta_1,
        r"\alpha'_x": alpha_x,
        r"\beta'_x": beta_x,
        r"\mathbf{E}_{tot}": E,
        r"\mathbf{H}_{tot}": H,
        r"\mathcal{P}_{tot}": S,
    }
)
matching = notes.with_letters({r"\beta_x": k_1 * sin(theta_i)})

#: The numeric functions. The plane of incidence is xz, and the wave arrives from z < 0.
FUNCTIONS: list[Function] = []


@result(
    "The refracted wave in a lossy medium",
    printed=[
        matching(LOSSY, r"e^{-j\beta_x x} = e^{-(\alpha'_x x + j\beta'_x x)}"),
        matching(LOSSY, r"-j\beta_x = -\alpha'_x - j\beta'_x"),
        matching(LOSSY, r"\alpha'_x = 0; \quad \beta'_x = \beta_x"),
    ],
)
def lossy_refraction(d: Derivation) -> Relations:
    """In a lossy medium the refracted wave decays only along the normal, but travels at an angle to
    it.
    """
    _, matched = d.use(phase_matching, {k_ix: k_1 * sin(theta_i), k_tx: beta_x - j * alpha_x})
    phase, decay = d.real_and_imaginary(
        matched, why="The incident wave does not decay along the surface."
    )
    return phase, d.solve(decay, alpha_x, why="So neither does the refracted one.")


@result("The refracted wavenumber along the normal")
def refracted_normal_wavenumber(d: Derivation) -> Relation:
    """The wavenumber along the surface is real, so all the attenuation lies in the wavenumber along
    the normal.
    """
    normal = d.define(k_tz, k_2c * cos(theta_t), why="Project the wave vector on the normal.")
    return d.substitute(normal, d.use(refracted_cosine), why="Put in the cosine.")


@result(
    "The TE field before a perfect conductor",
    printed=notes(
        LOSSY,
        r"\begin{aligned} \mathbf{E}_{\text{tot}}(\mathbf{r}) &= E_0 e^{-j\beta \sin\theta x} (e^{-j\beta \cos\theta z} - e^{j\beta \cos\theta z}) \mathbf{y}_0 \\ &= -2j E_0 e^{-j\beta \sin\theta x} \sin(\beta \cos\theta z) \mathbf{y}_0 \end{aligned}",
    ),
)
def mirror_electric_field(d: Derivation) -> Relation:
    """The reflection is total, so the field vanishes on the wall, and on evenly spaced planes in
    front of it.
    """
    reflection = d.simplify(
        d.use(fresnel_te, {eta_2c: 0})[0], why="A perfect conductor has no impedance."
    )
    return d.substitute(
        d.use(oblique_total_field), reflection, why="Only the standing wave is left."
    )


MIRROR = [
    args.depth_in_front,
    args.frequency,
    args.incidence,
    args.eps_r1,
    args.mu_r1,
    args.amplitude,
]
WAVE = WHERE | {E_0: args.amplitude}
FUNCTIONS += [
    Function(
        "mirror_electric_field",
        [mirror_electric_field, *FIRST_MEDIUM],
        [args.x, *MIRROR],
        WAVE,
        returns=Dot(E, y_hat),
    )
]


@result(
    "The magnetic field before a perfect conductor",
    printed=notes(
        LOSSY,
        r"\begin{aligned} \mathbf{H}_{\text{tot}}(\mathbf{r}) &= \frac{E_0}{\eta_0} e^{-j\beta \sin\theta x} [e^{-j\beta \cos\theta z} (-\mathbf{x}_0 \cos\theta + \mathbf{z}_0 \sin\theta) \\ &\quad + e^{j\beta \cos\theta z} (-\mathbf{x}_0 \cos\theta - \mathbf{z}_0 \sin\theta)] \\ &= \frac{E_0}{\eta_0} e^{-j\beta \sin\theta x} [- (e^{j\beta \cos\theta z} + e^{-j\beta \cos\theta z}) \mathbf{x}_0 \cos\theta \\ &\quad - (e^{j\beta \cos\theta z} - e^{-j\beta \cos\theta z}) \mathbf{z}_0 \sin\theta] \\ &= 2 \frac{E_0}{\eta_0} e^{-j\beta \sin\theta x} [-\cos(\beta \cos\theta z) \mathbf{x}_0 \cos\theta - j \sin(\beta \cos\theta z) \mathbf{z}_0 \sin\theta] \end{aligned}",
    ),
)
def mirror_magnetic_field(d: Derivation) -> Relation:
    """The tangential part has a crest at the wall, and the normal part a node."""
    faraday, _ = d.use(source_free_phasor_maxwell)
    permeability, _ = d.use(medium_constants, {k: k_1, eta: eta_1})
    magnetic = d.solve(faraday, H, why="Solve Faraday's law for the magnetic field.")
    return d.substitute(magnetic, d.use(mirror_electric_field), permeability, why="Take the curl.")


FUNCTIONS += [
    Function(
        "mirror_magnetic_field",
        [mirror_magnetic_field, *FIRST_MEDIUM],
        [args.x, *MIRROR],
        WAVE,
        returns={"H": H},
    )
]


@result(
    "Power flow along the wall",
    printed=[
        notes(
            LOSSY,
            r"\mathcal{P}_{\text{tot}} = \frac{1}{2} \mathbf{E}_{\text{tot}} \times \mathbf{H}_{\text{tot}}^*",
        ),
        notes(
            LOSSY,
            r"\begin{aligned} &= -2j \frac{|E_0|^2}{\eta_0} \sin(\beta \cos\theta z) [-\cos(\beta \cos\theta z) \overbrace{(\mathbf{y}_0 \times \mathbf{x}_0)}^{-\mathbf{z}_0} \cos\theta \\ &\quad + j \sin(\beta \cos\theta z) \underbrace{(\mathbf{y}_0 \times \mathbf{z}_0)}_{\mathbf{x}_0} \sin\theta] \\ &= 2 \frac{|E_0|^2}{\eta_0} [\sin^2(\beta \cos\theta z) \mathbf{x}_0 \sin\theta - j \sin(\beta \cos\theta z) \cos(\beta \cos\theta z) \mathbf{z}_0 \cos\theta] \\ &= \frac{|E_0|^2}{\eta_0} \{ [1 - \cos(2\beta \cos\theta z)] \mathbf{x}_0 \sin\theta - j \sin(2\beta \cos\theta z) \mathbf{z}_0 \cos\theta \} \end{aligned}",
            of=S,
            shorthand=[(r"\begin{aligned} &=", r"\begin{aligned} &")],
        ),
    ],
)
def mirror_power_flow(d: Derivation) -> Relation:
    """Mean power flows only along the wall, in sheets between the nodes."""
    across = k_1 * z * cos(theta_i)
    form = (
        Abs(E_0) ** 2
        / eta_1
        * (2 * sin(theta_i) * sin(across) ** 2 * x_hat - j * cos(theta_i) * sin(2 * across) * z_hat)
    )
    return d.substitute(
        d.use(poynting_vector),
        d.use(mirror_electric_field),
        d.use(mirror_magnetic_field),
        why="Put in the fields.",
        tidy=form,
    )


FUNCTIONS += [
    Function(
        "mirror_power_flow", [mirror_power_flow, *FIRST_MEDIUM], MIRROR, WAVE, returns={"S": S}
    )
]
