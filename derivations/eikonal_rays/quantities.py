"""The quantities of the chapter, and the letters that the notes give them."""

from sympy import pi

from emsym.algebra import (
    SPACE,
    SPACE_TIME,
    Quantity,
    position,
)
from emsym.physics import (
    epsilon,
    eta,
    k,
)

from ..notes import fields
from ..plane_waves import (
    E_amplitude,
    H_amplitude,
    u_hat,
)
from ..quantities import S

permittivity = epsilon.like(
    "epsilon_field", r"\epsilon", "permittivity, varying from place to place", depends=SPACE
)
n = Quantity("n", "n", "1", "index of refraction", positive=True, depends=SPACE)
epsilon_here = epsilon.like("epsilon_here", r"\bar{\epsilon}", "permittivity at the origin")
n_0 = n.like("n_0", "n_{0}", "index of a uniform medium", depends=())
k_0 = k.like("k_0", "k_{0}", "wavenumber in the vacuum")
local_eta = eta.like("local_eta", r"\eta", "local impedance", depends=SPACE)
eikonal = Quantity("eikonal", r"\phi", "m", "eikonal", real=True, depends=SPACE)
scale = Quantity("scale", "L", "m", "length over which the medium changes", positive=True)
steepness = Quantity(
    "steepness",
    r"\left|\nabla \ln \epsilon\right|",
    "1/m",
    "relative gradient of the permittivity",
    positive=True,
)
error = Quantity(
    "error", r"\delta", "1", "size of the neglected term beside the others", positive=True
)
E_slow, H_slow = (
    a.like(f"{a.name}_slow", a.latex, depends=SPACE) for a in (E_amplitude, H_amplitude)
)
phase = Quantity("phase", r"\Phi", "rad", "phase", real=True, depends=SPACE_TIME)
s_hat = Quantity(
    "s_hat", r"\hat{\mathbf{s}}", "1", "direction of the ray", unit_length=True, depends=SPACE
)
normal = s_hat.like("normal", r"\hat{\mathbf{n}}", "principal normal of the ray")
up = s_hat.like("up", r"\hat{\mathbf{R}}", "local vertical")
curvature = Quantity(
    "curvature", r"\kappa", "1/m", "curvature of the ray", real=True, depends=SPACE
)
zenith = Quantity("zenith", r"\theta", "rad", "angle of the ray from the vertical", bounds=(0, pi))
stray = zenith.like("stray", r"\chi", "angle between a path and the ray")
excess = Quantity(
    "excess", "w", "1", "excess of optical length per unit length", real=True, depends=SPACE
)
s, s_1, s_2 = (
    Quantity(name, latex, "m", "distance along the ray", real=True)
    for name, latex in (("s", "s"), ("s_1", "s_{1}"), ("s_2", "s_{2}"))
)
path = Quantity("path", "L", "m", "optical length", real=True)
target = Quantity("target", "R", "m", "range", positive=True)
delay = Quantity("delay", r"\tau", "s", "time of travel, one way", positive=True)
echo = delay.like("echo", r"\tau_{\mathrm{echo}}", "delay of the echo")

PROPAGATION = "§5, Propagazione in mezzi non dissipativi"
WAVE = "§5, L'onda elettromagnetica"
RELATIONS = "§5, Relazioni tra campi e direzione di propagazione"
RAYS = "§5, Raggi elettromagnetici"
notes = fields.with_letters(
    {
        r"\epsilon": (permittivity, epsilon),
        r"\mathbf{s}_0": s_hat,
        r"\mathbf{n}_0": normal,
        r"\mathbf{r}_0": u_hat,
        r"\mathbf{r}": position,
        r"\phi": eikonal,
        r"\rho": 1 / curvature,
        r"\mathcal{P}": S,
    }
)
