"""The potentials, as phasors."""

from __future__ import annotations

from emsym.algebra import SPACE, Curl, Div, Grad, Quantity, Relation
from emsym.physics.laws import Law
from emsym.physics.phasors import B, E, j
from emsym.physics.quantities import epsilon, mu, omega

A = Quantity("A", r"\mathbf{A}", "Wb/m", "vector potential", vector=True, depends=SPACE)
V = Quantity("V", "V", "V", "scalar potential", depends=SPACE)

vector_potential = Law(
    "vector_potential",
    "The vector potential",
    Relation(B, "=", Curl(A)),
    "A field without divergence is the curl of another.",
    "definition",
)
scalar_potential = Law(
    "scalar_potential",
    "The scalar potential",
    Relation(E, "=", -j * omega * A - Grad(V)),
    "By Faraday's law, what the vector potential leaves of the electric field has no curl, and "
    "so is a gradient.",
    "definition",
)
lorenz_gauge = Law(
    "lorenz_gauge",
    "The Lorenz gauge",
    Relation(Div(A), "=", -j * omega * mu * epsilon * V),
    "The fields leave the divergence of the vector potential free. This choice separates the "
    "equations of the two potentials.",
    "definition",
)
