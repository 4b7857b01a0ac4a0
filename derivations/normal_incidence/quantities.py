"""The quantities of the chapter, and the letters that the notes give them."""

from emsym.algebra import Quantity
from emsym.physics import E, H

from ..notes import fields
from ..plane_waves import (
    H_amplitude,
)
from ..quantities import E_0, S, k_1, k_2

E_r = E_0.like("E_r", "E_{r}", "reflected amplitude")
E_t = E_0.like("E_t", "E_{t}", "transmitted amplitude")
H_incident, H_reflected, H_transmitted = (
    H_amplitude.like(f"H_{wave}", rf"\mathbf{{H}}_{{{wave[0]}}}", f"{wave} magnetic amplitude")
    for wave in ("incident", "reflected", "transmitted")
)
E_forward, E_backward, H_forward, H_backward = (
    field.like(
        f"{field.name}_{way}", f"{field.latex}^{{{sign}}}", f"{field.description} of the {way} wave"
    )
    for field in (E, H)
    for way, sign in (("forward", "+"), ("backward", "-"))
)
Gamma = Quantity("Gamma", r"\Gamma", "1", "reflection coefficient")
tau = Quantity("tau", r"\tau", "1", "transmission coefficient")
Gamma_H = Quantity("Gamma_H", r"\Gamma_{H}", "1", "reflection coefficient of the magnetic field")
tau_H = Quantity("tau_H", r"\tau_{H}", "1", "transmission coefficient of the magnetic field")
Gamma_real = Gamma.like("Gamma_real", r"\Gamma", bounds=(-1, 1))

DIELECTRIC = "§7, Incidenza normale, Materiale dielettrico"
CONDUCTOR = "§7, Incidenza normale, Materiale conduttore"
notes = fields.with_letters(
    {
        "q_E": (Gamma, Gamma_real),
        "t_E": tau,
        "q_H": Gamma_H,
        "t_H": tau_H,
        "E''_0": E_r,
        "E'_0": E_t,
        r"\beta": k_1,
        r"\beta'": k_2,
        r"\mathcal{P}": S,
    }
)
total = notes.with_letters(
    {r"\mathbf{E}_{tot}": E, r"\mathbf{H}_{tot}": H, r"\mathcal{P}_{tot}": S}
)
beyond = notes.with_letters({r"\mathbf{E}'": E, r"\mathbf{H}'": H, r"\mathcal{P}'": S})
