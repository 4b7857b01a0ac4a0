"""The radio link.

Two antennas face each other, each in the far field of the other, through a medium that may absorb.
"""

from collections.abc import Callable

from sympy import Expr, Integral, log, pi, sqrt

from emsym.algebra import Dot, Norm, Quantity, Relation, position, r, r_hat
from emsym.codegen import Argument, Function, Requirement
from emsym.physics import E
from emsym.proof import Derivation, derive, result

from . import arguments as args
from .antennas import (
    aperture_efficiency,
    area,
    area_arg,
    area_directivity_relation,
    density,
    directivity,
    effective_area,
    efficiency,
    gain,
    gain_arg,
    geometric,
    intensity,
    intensity_definition,
    opening_arg,
    power_arg,
    received,
)
from .field_regions import fraunhofer_distance, size
from .hertzian_dipole import power
from .lossy_media import attenuation_arg
from .notes import fields
from .plane_waves import BY_WAVELENGTH, E_amplitude, alpha, amplitude_and_phase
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

#: The numeric functions. Their path absorbs evenly; for any other, give the mean attenuation
#: constant.
FUNCTIONS: list[Function | Callable[[], Function]] = []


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


absorption_arg = attenuation_arg.renamed(
    "attenuation", r"\alpha", "mean attenuation constant", default=0, example=1e-5
)
gain_1_arg, gain_2_arg = (
    gain_arg.renamed(
        f"directivity_{n}",
        f"D_{{{n}}}",
        f"directivity of antenna {n}, as a ratio",
        domain="(0, inf)",
    )
    for n in (1, 2)
)
area_2_arg = area_arg.renamed("area_2", "A_{2}", "effective area of antenna 2")
opening_1_arg, opening_2_arg = (
    opening_arg.renamed(f"area_{n}", f"A_{{g{n}}}", f"geometric area of antenna {n}")
    for n in (1, 2)
)
efficiency_1_arg, efficiency_2_arg = (
    Argument(
        f"efficiency_{n}",
        rf"\eta_{{{n}}}",
        "",
        f"aperture efficiency of antenna {n}",
        "(0, 1]",
        example=0.6,
        default=1,
        decibels=10,
    )
    for n in (1, 2)
)
PATH = args.VACUUM | {
    r: args.distance,
    distance: args.distance,
    absorption: absorption_arg,
    power: power_arg,
    gain_1: gain_1_arg,
    gain_2: gain_2_arg,
    area_2: area_2_arg,
    opening_1: opening_1_arg,
    opening_2: opening_2_arg,
    efficiency_1: efficiency_1_arg,
    efficiency_2: efficiency_2_arg,
}
FUNCTIONS += [
    Function(
        "link_power_density",
        link_power_density,
        [args.distance, power_arg, gain_1_arg, absorption_arg],
        PATH,
    )
]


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
    """The share that is received is the product of what each antenna and the path do. It holds only
    in the far field: closer in, it would exceed one.
    """
    collected = d.solve(
        d.use(effective_area, {area: area_2}),
        received,
        why="The second antenna collects over its effective area.",
    )
    share = d.define(transmission, received / power, why="Compare what arrives with what was sent.")
    return d.substitute(share, collected, d.use(link_power_density), why="Put in the density.")


# Nearer than the far field, these formulas receive more than was sent.
FAR = [Relation(transmission, "<<", 1)]
FUNCTIONS += [
    Function(
        "friis_transmission",
        friis_transmission,
        [args.distance, gain_1_arg, area_2_arg, absorption_arg],
        PATH,
        regime=FAR,
    )
]


@result("The Friis formula by directivities")
def friis_by_directivities(d: Derivation) -> Relation:
    """The two antennas enter alike, so the link is the same both ways."""
    second = d.use(area_directivity_relation, {area: area_2, gain: gain_2})
    return d.substitute(
        d.use(friis_transmission), second, why="Describe the second antenna by its directivity."
    )


def far_from(*areas: Expr) -> list[Relation | Requirement]:
    """Of all the apertures with one area, a disc is the narrowest, and has the nearest far field."""
    edge = derive(fraunhofer_distance).relation.rhs
    beyond = [
        Requirement(
            Relation(distance, ">", edge.subs(size, 2 * sqrt(each / pi))),
            f"the far field of antenna {n}: 2D²/(λR)",
        )
        for n, each in enumerate(areas, start=1)
    ]
    return [*FAR, *beyond]


BY_DIRECTIVITIES = (
    [friis_by_directivities, *BY_WAVELENGTH],
    [args.distance, args.wavelength, gain_1_arg, gain_2_arg, absorption_arg],
    PATH,
)


def both_far() -> list[Relation | Requirement]:
    """An aperture is no smaller than its effective area."""
    effective = derive(area_directivity_relation).relation.rhs
    return far_from(*(effective.subs(gain, given) for given in (gain_1_arg, gain_2_arg)))


FUNCTIONS += [
    lambda: Function("friis_by_directivities", *BY_DIRECTIVITIES, regime=both_far()),
    lambda: Function(
        "link_loss",
        *BY_DIRECTIVITIES,
        returns=-10 * log(transmission, 10),
        title="The loss of a link, in decibels",
        unit="dB",
        regime=both_far(),
    ),
]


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


FUNCTIONS += [
    lambda: Function(
        "friis_for_apertures",
        [friis_for_apertures, *BY_WAVELENGTH],
        [
            args.distance,
            args.wavelength,
            opening_1_arg,
            opening_2_arg,
            efficiency_1_arg,
            efficiency_2_arg,
            absorption_arg,
        ],
        PATH,
        regime=far_from(opening_1_arg, opening_2_arg),
    )
]
