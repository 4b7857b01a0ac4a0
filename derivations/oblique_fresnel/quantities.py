"""The quantities of the chapter, and the letters that the notes give them."""

from sympy import cos, sin

from emsym.algebra import Quantity, x_hat, y_hat, z_hat
from emsym.physics import (
    E,
)

from ..normal_incidence import (
    E_r,
    E_t,
)
from ..notes import fields
from ..quantities import (
    E_0,
    k_1,
    k_2,
    k_2c,
    theta_i,
)

theta_r = theta_i.like("theta_r", r"\theta_{r}", "angle of reflection")
theta_t = Quantity("theta_t", r"\theta_{t}", "rad", "angle of refraction")
theta_B = theta_i.like("theta_B", r"\theta_{B}", "Brewster angle")
k_ix, k_rx, k_tx = (
    Quantity(f"k_{w}x", f"k_{{{w}x}}", "1/m", "wavenumber along the surface") for w in "irt"
)
k_tz = Quantity("k_tz", "k_{tz}", "1/m", "transmitted wavenumber along the normal")
V_0, V_r, V_t = (
    E_0.like(f"V_{w}", f"E_{{{w}v}}", "amplitude in the plane of incidence") for w in "0rt"
)
Gamma_TE, Gamma_TM, tau_TE, tau_TM = (
    Quantity(f"{name}_{mode}", rf"\{name}_{{\mathrm{{{mode}}}}}", "1", f"{mode} {what} coefficient")
    for name, what in (("Gamma", "reflection"), ("tau", "transmission"))
    for mode in ("TE", "TM")
)
E_onward = E.like("E_onward", r"\mathbf{E}_{t}", "electric field of the refracted wave")
R_power = Quantity("R_power", "R", "1", "share of the power that is reflected", real=True)
T_power = Quantity("T_power", "T", "1", "share of the power that is transmitted", real=True)
p_i, p_r, p_t = (
    Quantity(f"flow_{w[0]}", f"p_{{{w[0]}}}", "W/m^2", f"{w} power along the normal", real=True)
    for w in ("incident", "reflected", "transmitted")
)

# Each wave's direction of travel, and the direction of its TM field, which is ŷ × that.
u_i = sin(theta_i) * x_hat + cos(theta_i) * z_hat
u_r = sin(theta_i) * x_hat - cos(theta_i) * z_hat
u_t = sin(theta_t) * x_hat + cos(theta_t) * z_hat
v_i = cos(theta_i) * x_hat - sin(theta_i) * z_hat
v_r = -cos(theta_i) * x_hat - sin(theta_i) * z_hat
v_t = cos(theta_t) * x_hat - sin(theta_t) * z_hat
incident, reflected, transmitted = (
    E_0 * y_hat + V_0 * v_i,
    E_r * y_hat + V_r * v_r,
    E_t * y_hat + V_t * v_t,
)

ANGLES = "§7, Determinazione degli angoli di riflessione e rifrazione"
COEFFICIENTS = "§7, Determinazione dei coefficienti di riflessione"
WAVES = "§7, Espressione delle onde riflessa e rifratta"
notes = fields.with_letters(
    {
        r"\theta": theta_i,
        r"\theta'": theta_t,
        r"\theta''": theta_r,
        r"\beta": k_1,
        r"\beta'": (k_2c, k_2),
        r"\beta_x": k_ix,
        r"\beta_x''": k_rx,
        r"\beta_x'": k_tx,
        "E_{0y}": E_0,
        "E''_{0y}": E_r,
        "E'_{0y}": E_t,
        "E_{0v}": V_0,
        "E''_{0v}": V_r,
        "E'_{0v}": V_t,
        "q_{Eh}": Gamma_TE,
        "q_{Ev}": Gamma_TM,
        "t_{Eh}": tau_TE,
        "t_{Ev}": tau_TM,
    }
)
