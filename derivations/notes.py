"""The three sets of course notes, and the letters that each uses throughout."""

from emsym import physics
from emsym.algebra import (
    phi,
    phi_hat,
    position,
    r_hat,
    source_position,
    theta_hat,
    x_hat,
    y_hat,
    z_hat,
)
from emsym.physics import epsilon, epsilon_c, eta, k, mu, n_hat, sigma
from emsym.proof import Source

fields = Source(
    "Campi Elettromagnetici",
    {
        "g": sigma,
        r"\sigma": physics.surface_charge,
        r"\epsilon": (epsilon, epsilon_c),
        r"\mathbf{n}_0": n_hat,
        r"\mathbf{x}_0": x_hat,
        r"\mathbf{y}_0": y_hat,
        r"\mathbf{z}_0": z_hat,
        r"\mathbf{r}_0": r_hat,
        r"\boldsymbol{\theta}_0": theta_hat,
        r"\boldsymbol{\phi}_0": phi_hat,
    },
)

extended = Source(
    "Irradiazione da sorgenti estese",
    {
        "k_0": k,
        r"\mu_0": mu,
        r"\eta_0": eta,
        r"\underline{r}": position,
        r"\underline{r}'": source_position,
        r"\underline{A}": physics.A,
        r"\underline{E}": physics.E,
        r"\underline{H}": physics.H,
        r"\hat{r}": r_hat,
        r"\hat{x}": x_hat,
        r"\hat{y}": y_hat,
        r"\hat{z}": z_hat,
        r"\hat{\underline{r}}": r_hat,
        r"\hat{\underline{z}}": z_hat,
    },
    shorthand=[
        ("|z - z'|", r"|\underline{r}-\underline{r}'|"),
        ("|r-r'|", r"|\underline{r}-\underline{r}'|"),
        (r"z \cdot z'", r"\underline{r} \cdot \underline{r}'"),
        (r"z' \cdot z", r"\underline{r} \cdot \underline{r}'"),
        (r"\hat{r} \cdot r'", r"\hat{r} \cdot \underline{r}'"),
    ],
    # These notes were read by machine from handwriting.
    lookalikes=[
        (r"\hat{\underline{z}}", r"\hat{\underline{r}}"),
        (r"\hat{z}\cdot\hat{z}'", r"\hat{r}\cdot\underline{r}'"),
        (r"\underline{\Sigma}", r"\underline{J}"),
        (r"\mu_0", r"\eta_0"),
        (r"\underline{c} \cdot", r"e^{-jk_0|\underline{r}-\underline{r}'|}"),
    ],
)

diffraction = Source(
    "Teoria generale della diffrazione",
    {
        "i": physics.j,
        "Z": eta,
        r"\vec{r}": position,
        r"\vec{E}": physics.E,
        r"\vec{H}": physics.H,
        r"\hat{n}": n_hat,
        r"\hat{x}": x_hat,
        r"\hat{y}": y_hat,
        r"\hat{z}": z_hat,
        r"\hat{e}_r": r_hat,
        r"\hat{e}_\theta": theta_hat,
        r"\hat{e}_\phi": phi_hat,
        r"\phi": phi,
    },
)
