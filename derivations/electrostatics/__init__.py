"""Electrostatics.

When nothing changes, the electric field parts from the magnetic one. Gauss's law gives the field of
a symmetric charge, and a sum over point charges gives that of any other. The field has no curl, so
one scalar, the potential, describes it.
"""

from ..parts import gather

gather(
    __name__,
    "gauss",
    "potential",
    "superposition",
    "capacitors",
    "energy",
    "dipoles",
    "dielectrics",
    "images",
)
