"""The axioms: Maxwell's equations in integral form, and the media that they act in."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp

from emsym.algebra import (
    Circulation,
    Cross,
    Flux,
    OutwardFlux,
    Partial,
    Relation,
    VolumeIntegral,
    t,
)
from emsym.algebra.identities import worked_out
from emsym.algebra.regions import without_boundaries
from emsym.physics.instant import B, D, E, H, J, J_i, J_im, J_m, charge_density
from emsym.physics.quantities import charge, epsilon, force, mu, sigma, velocity


@dataclass(frozen=True)
class Law:
    """A relation that is not derived: an axiom, or the definition of a quantity."""

    name: str
    title: str
    relation: Relation
    explanation: str
    kind: str = "axiom"


faraday_integral = Law(
    "faraday_integral",
    "Faraday's law, integral form",
    Relation(Circulation(E), "=", -Partial(Flux(B), t) - Flux(J_m)),
    "A changing magnetic flux drives an electric field round the rim of any surface. The "
    "magnetic current does not exist in nature; it is kept to model equivalent sources.",
)
ampere_integral = Law(
    "ampere_integral",
    "Ampère's law, integral form",
    Relation(Circulation(H), "=", Partial(Flux(D), t) + Flux(J)),
    "A current and a changing electric flux drive a magnetic field round the rim of any surface.",
)
gauss_electric_integral = Law(
    "gauss_electric_integral",
    "Gauss's law, integral form",
    Relation(OutwardFlux(D), "=", VolumeIntegral(charge_density)),
    "The electric flux that leaves a closed surface is the charge within it.",
)
gauss_magnetic_integral = Law(
    "gauss_magnetic_integral",
    "No magnetic charge, integral form",
    Relation(OutwardFlux(B), "=", 0),
    "As much magnetic flux enters a closed surface as leaves it.",
)
electric_medium = Law(
    "electric_medium",
    "Electric constitutive relation",
    Relation(D, "=", epsilon * E),
    "The medium is linear, isotropic and homogeneous, and answers without delay.",
)
magnetic_medium = Law(
    "magnetic_medium",
    "Magnetic constitutive relation",
    Relation(B, "=", mu * H),
    "The same holds for the magnetic response.",
)
electric_current = Law(
    "electric_current",
    "Conduction and impressed current",
    Relation(J, "=", sigma * E + J_i),
    "The field drives a current by Ohm's law. An impressed current is a source: it is fixed "
    "from outside, whatever the field.",
)
magnetic_current = Law(
    "magnetic_current",
    "Impressed magnetic current",
    Relation(J_m, "=", J_im),
    "No medium conducts magnetic charge, so every magnetic current is impressed.",
)


lorentz_force = Law(
    "lorentz_force",
    "The Lorentz force",
    Relation(force, "=", charge * (E + Cross(velocity, B))),
    "This is how the fields act on matter, and so how they are measured.",
)


def differential_form(law: Relation) -> Relation:
    """A law that holds on every surface or volume, as an equation at each point."""

    def integrand(side: sp.Expr) -> sp.Expr:
        side = worked_out(without_boundaries(side))
        return side.replace(lambda e: isinstance(e, Flux | VolumeIntegral), lambda e: e.args[0])

    return law.map(integrand)
