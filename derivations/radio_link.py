"""The radio link.

Two antennas face each other, each in the far field of the other, through a medium that may absorb.
"""

from sympy import Integral

from emsym.algebra import Dot, Norm, Quantity, Relation, position, r, r_hat
from emsym.physics import E
from emsym.proof import Derivation, result

from .antennas import (
    aperture_efficiency,
    area,
    area_directivity_relation,
    density,
    directivity,
    effective_area,
    efficiency,
    gain,
    geometric,
    intensity,
    intensity_definition,
    received,
)
from .hertzian_dipole import power
from .notes import fields
from .plane_waves import E_amplitude, alpha, amplitude_and_phase
from .quantities import S

distance = Quantity("distance", "R", "m", "length of the link", positive=True)
s = Quantity("along_link", "s", "m", "distance along the link", positive=True)
absorption = Quantity(
    "absorption",
    r"\alpha",
    "Np/m",
    "attenuation constant along the path",
    positive=True,
    depends=(s,),
)
clear = density.like("clear", "S_{0}", "power density without absorption")
transmission = Quantity("transmission", "T", "1", "share of the power that arrives", positive=True)
gain_1, gain_2 = (
    gain.like(f"gain_{n}", f"D_{{{n}}}", f"directivity of antenna {n}", depends=()) for n in (1, 2)
)
area_1, area_2 = (
    area.like(f"area_{n}", f"A_{{e{n}}}", f"effective area of antenna {n}", depends=())
    for n in (1, 2)
)
opening_1, opening_2 = (geometric.like(f"opening_{n}", f"A_{{g{n}}}") for n in (1, 2))
efficiency_1, efficiency_2 = (efficiency.like(f"efficiency_{n}", rf"\eta_{{A{n}}}") for n in (1, 2))

LINK = "§8, Il collegamento radio"
notes = fields.with_letters(
    {
        r"\mathcal{P}_1": density,
        "W_1": power,
        "W_2": received,
        "T_{12}": transmission,
        "k_j": absorption,
        "P_1": intensity,
        r"\eta_{A_1}": efficiency_1,
        r"\eta_{A_2}": efficiency_2,
    }
)


@result("Absorption along a path")
def path_absorption(d: Derivation) -> Relation:
    """The attenuation constant is a measured profile, which changes little within a wavelength."""
    wave = d.use(amplitude_and_phase)
    path = d.assume(
        Dot(alpha, position),
        "=",
        Integral(absorption, (s, 0, distance)),
        why="The nepers of each stretch add up.",
    )
    weaker = d.assume(
        density,
        "=",
        clear * (Norm(E) / Norm(E_amplitude)) ** 2,
        why="Power goes as the square of the field.",
    )
    return d.substitute(weaker, wave, path, why="Put in the decay.")


@result(
    "The power density at the receiver",
    printed=[
        notes(LINK, r"\mathcal{P}_1 = \frac{P_1}{R^2} e^{-2 \int_0^R k_j(\lambda, s) ds}"),
        notes(LINK, r"\mathcal{P}_1 = \frac{D_1 W_1}{4\pi R^2} e^{-2 \int_0^R k_j(\lambda, s) ds}"),
    ],
)
def link_power_density(d: Derivation) -> Relation:
    """The power spreads, is concentrated by the antenna, and is partly absorbed."""
    spread = d.use(intensity_definition, {r: distance, Dot(r_hat, S): clear})
    beam = d.substitute(
        d.use(directivity, {gain: gain_1}), spread, why="Write the directivity through the density."
    )
    return d.substitute(
        d.use(path_absorption),
        d.solve(beam, clear, why="Solve for the density."),
        why="Let the medium absorb.",
    )


@result(
    "The Friis formula",
    printed=[
        notes(LINK, r"W_2 = A_{e2} \mathcal{P}_1"),
        notes(
            LINK,
            r"T_{12} = \frac{W_2}{W_1} = \frac{D_1 A_{e2}}{4\pi R^2} e^{-2 \int_0^R k_j(\lambda, s) ds}",
        ),
    ],
)
def friis_transmission(d: Derivation) -> Relation:
    """It holds only in the far field. Closer in, it would exceed one."""
    collected = d.solve(
        d.use(effective_area, {area: area_2}),
        received,
        why="The second antenna collects over its effective area.",
    )
    share = d.define(transmission, received / power, why="Compare what arrives with what was sent.")
    return d.substitute(share, collected, d.use(link_power_density), why="Put in the density.")


@result("The Friis formula by directivities")
def friis_by_directivities(d: Derivation) -> Relation:
    """The two antennas enter alike, so the link is the same both ways."""
    second = d.use(area_directivity_relation, {area: area_2, gain: gain_2})
    return d.substitute(
        d.use(friis_transmission), second, why="Describe the second antenna by its directivity."
    )


@result(
    "The Friis formula for apertures",
    printed=notes(
        LINK,
        r"T_{12} = \eta_{A_1} \eta_{A_2} \frac{A_{g1} A_{g2}}{(\lambda R)^2} e^{-2 \int_0^R k_j(\lambda, s) ds}",
    ),
)
def friis_for_apertures(d: Derivation) -> Relation:
    """Between dishes of a given size, a higher frequency carries more, unless the medium absorbs it."""
    first = d.solve(
        d.use(area_directivity_relation, {area: area_1, gain: gain_1}),
        gain_1,
        why="Describe the first antenna by its area.",
    )
    areas = [
        d.solve(
            d.use(aperture_efficiency, {efficiency: share, area: effective, geometric: opening}),
            effective,
            why="Bring in the efficiency.",
        )
        for share, effective, opening in (
            (efficiency_1, area_1, opening_1),
            (efficiency_2, area_2, opening_2),
        )
    ]
    return d.substitute(d.use(friis_transmission), first, *areas, why="Put these in.")
