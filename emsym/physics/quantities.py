"""Frequency, the parameters of media, and the quantities of a wave."""

from __future__ import annotations

from emsym.algebra import Quantity
from emsym.algebra.written import UNITS

omega = Quantity("omega", r"\omega", "rad/s", "angular frequency", positive=True)
frequency = Quantity("frequency", "f", "Hz", "frequency", positive=True)
wavelength = Quantity("wavelength", r"\lambda", "m", "wavelength", positive=True)

epsilon = Quantity("epsilon", r"\epsilon", "F/m", "permittivity", positive=True)
mu = Quantity("mu", r"\mu", "H/m", "permeability", positive=True)
sigma = Quantity("sigma", r"\sigma", "S/m", "conductivity", positive=True)
epsilon_0 = epsilon.like("epsilon_0", r"\epsilon_{0}", "permittivity of the vacuum")
mu_0 = mu.like("mu_0", r"\mu_{0}", "permeability of the vacuum")
c_0 = Quantity("c_0", "c_{0}", "m/s", "speed of light in the vacuum", positive=True)
epsilon_r = Quantity("epsilon_r", r"\epsilon_{r}", "1", "relative permittivity", positive=True)
mu_r = Quantity("mu_r", r"\mu_{r}", "1", "relative permeability", positive=True)
epsilon_c = Quantity("epsilon_c", r"\epsilon_{c}", "F/m", "complex permittivity")

k = Quantity("k", "k", "1/m", "wavenumber", positive=True)
eta = Quantity("eta", r"\eta", "Ω", "intrinsic impedance", positive=True)
k_c = Quantity("k_c", "k", "1/m", "complex wavenumber")
eta_c = Quantity("eta_c", r"\eta", "Ω", "complex intrinsic impedance")

charge = Quantity("charge", "q", "C", "charge of a particle", real=True)
velocity = Quantity("velocity", r"\mathbf{v}", "m/s", "its velocity", vector=True, real=True)
force = Quantity("force", r"\mathbf{F}", "N", "the force on it", vector=True, real=True)

metre, second = UNITS[1:3]
ohm = Quantity("ohm", r"\mathrm{\Omega}", "Ω", positive=True)
hertz = Quantity("hertz", r"\mathrm{Hz}", "Hz", positive=True)
