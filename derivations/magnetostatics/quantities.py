"""Quantities of magnetic fields and coils."""

from emsym.algebra import SPACE_TIME, Quantity, rho, z
from emsym.physics.instant import B

from ..electrostatics import arguments as args
from ..steady_currents.quantities import current

A = Quantity(
    "A(t)", r"\mathbf{A}", "Wb/m", "vector potential", vector=True, real=True, depends=SPACE_TIME
)
B_0 = Quantity("B_strength", "B", "T", "magnetic flux density", real=True)
B_rho, B_z = (B_0.like(f"B_of_{q.name}", "B", depends=(q,)) for q in (rho, z))
B_uniform = B.like("B_uniform", r"\mathbf{B}", "uniform magnetic flux density", depends=())
turns = Quantity("turns", "N", "1", "number of turns", positive=True)
N_1, N_2 = (turns.like(f"N_{n}", f"N_{{{n}}}", f"turns of coil {n}") for n in (1, 2))
winding = Quantity("winding", "n", "1/m", "turns per unit length", positive=True)
flux = Quantity("flux", r"\Phi", "Wb", "magnetic flux", real=True)
L = Quantity("inductance", "L", "H", "self-inductance", positive=True)
M = Quantity("mutual", "M", "H", "mutual inductance", real=True)
m = Quantity("magnetic_moment", "m", "A m^2", "magnetic moment", real=True)
m_vector = m.like("moment_vector", r"\mathbf{m}", vector=True)
piece = Quantity(
    "piece", r"\boldsymbol{\ell}", "m", "piece of wire, along its current", vector=True, real=True
)

#: What the usual arguments of numeric functions say of a coil.
COIL = args.USUAL | {current: args.current, turns: args.turns}
