"""Quantities that several topics share."""

from sympy import pi

from emsym.algebra import SPACE, Quantity
from emsym.physics import epsilon, eta, k, mu

epsilon_1, epsilon_2 = (
    epsilon.like(f"epsilon_{n}", rf"\epsilon_{{{n}}}", f"permittivity of medium {n}")
    for n in (1, 2)
)
mu_1, mu_2 = (mu.like(f"mu_{n}", rf"\mu_{{{n}}}", f"permeability of medium {n}") for n in (1, 2))
eta_1, eta_2 = (eta.like(f"eta_{n}", rf"\eta_{{{n}}}", f"impedance of medium {n}") for n in (1, 2))
k_1, k_2 = (k.like(f"k_{n}", f"k_{{{n}}}", f"wavenumber in medium {n}") for n in (1, 2))
epsilon_2c = Quantity("epsilon_2c", r"\epsilon_{2}", "F/m", "complex permittivity of medium 2")
eta_2c = Quantity("eta_2c", r"\eta_{2}", "Ω", "complex impedance of medium 2")
k_2c = Quantity("k_2c", "k_{2}", "1/m", "complex wavenumber in medium 2")
n_21 = Quantity("n_21", "n_{21}", "1", "index of medium 2 relative to medium 1", positive=True)

epsilon_real = Quantity(
    "epsilon_real", r"\epsilon'", "1", "real part of the relative permittivity", real=True
)
epsilon_imag = Quantity(
    "epsilon_imag", r"\epsilon''", "1", "imaginary part of the relative permittivity", real=True
)

theta_i = Quantity("theta_i", r"\theta", "rad", "angle of incidence", bounds=(0, pi / 2))
E_0 = Quantity("E_0", "E_{0}", "V/m", "amplitude of the electric field")
S = Quantity("S", r"\mathbf{S}", "W/m^2", "complex Poynting vector", vector=True, depends=SPACE)
a, b = (
    Quantity(name, name, "m", f"width along {axis}", positive=True) for name, axis in ("ax", "by")
)
