"""Chiral media, and a charge in a magnetic field."""

from emsym import physics
from emsym.codegen import Argument, Function

from .. import constitutive_relations as media
from .arguments import MEDIUM, NONNEGATIVE, eps_r, frequency, mu_r, signed

chirality = signed("chirality", r"\kappa", "s/m", "chirality", 1e-10)
flux_density = Argument(
    "flux_density", "B_{0}", "T", "steady magnetic flux density", NONNEGATIVE, example=5e-5
)
charge = signed("charge", "q", "C", "charge of the particle", 1.602e-19)
mass = Argument("mass", "m", "kg", "mass of the particle", example=9.109e-31)

FUNCTIONS = [
    Function(
        "chiral_wavenumbers",
        [media.chiral_wavenumber_right, media.chiral_wavenumber_left],
        [frequency, chirality, eps_r, mu_r],
        MEDIUM | {media.chirality: chirality},
        returns={"right": media.k_plus, "left": media.k_minus},
        title="The wavenumbers of the two circular waves in a chiral medium",
        unit="rad/m",
    ),
    Function(
        "cyclotron_frequency",
        media.cyclotron_frequency,
        [flux_density, charge, mass],
        {media.B_0: flux_density, physics.charge: charge, media.mass: mass},
        unit="rad/s",
    ),
]
