"""Gain and radar.

A radar is two links in a row. The target collects power from the first as if it had an area, and
sends it out again as the source of the second. The path is clear, and far longer than any antenna.
"""

from sympy import log, pi

from emsym.algebra import Quantity, Relation
from emsym.codegen import Argument, Function
from emsym.physics import wavelength
from emsym.proof import Derivation, result

from . import arguments as args
from .antennas import (
    area_directivity_relation,
    density,
    directivity,
    effective_area,
    gain,
    power_arg,
    received,
)
from .hertzian_dipole import power
from .radio_link import (
    absorption,
    distance,
    gain_1,
    link_power_density,
)

G, G_t, G_r = (
    Quantity(f"antenna_gain{n}", f"G{index}", "1", f"gain of the {which}antenna", positive=True)
    for n, index, which in (("", "", ""), ("_t", "_{t}", "sending "), ("_r", "_{r}", "receiving "))
)
P_t = power.like("P_sent", "P_{t}", "power fed to the antenna")
efficiency = Quantity(
    "radiation_efficiency", "e", "1", "share of that power which is radiated", positive=True
)
path_loss = Quantity("path_loss", "L", "dB", "loss of free space", real=True)
sigma = Quantity("radar_sigma", r"\sigma", "m^2", "radar cross-section", positive=True)
echo = density.like("echo_density", "S_{r}", "power density of the echo at the radar")
least = power.like("P_least", r"P_{\mathrm{min}}", "least power that can be detected")
reach = distance.like("radar_reach", r"R_{\mathrm{max}}", "greatest range")

#: The numeric functions.
FUNCTIONS: list[Function] = []


@result("Gain")
def antenna_gain(d: Derivation) -> Relation:
    """The gain is the directivity, counted from the power that is fed in and not from the power
    that is radiated. It is the smaller, by the loss in the antenna itself.
    """
    share = d.define(efficiency, power / P_t, why="Name the share that is radiated.")
    fed = d.use(directivity, {gain: G, power: P_t})
    return d.rewrite(
        fed, efficiency * gain, share, d.use(directivity), why="Compare with the directivity."
    )


@result("The power density in the beam")
def beam_power_density(d: Derivation) -> Relation:
    """The product of the power and the gain is called the equivalent isotropic radiated power."""
    spread = d.use(link_power_density, {absorption: 0})
    fed = d.assume(gain_1, "=", G_t * P_t / power, why="Describe the antenna by its gain.")
    return d.substitute(spread, fed, why="The radiated power cancels.")


@result("The Friis formula by gains")
def friis_by_gains(d: Derivation) -> Relation:
    """By reciprocity, an antenna loses the same share when it receives as when it sends."""
    collected = d.solve(
        d.use(effective_area), received, why="The second antenna collects over its effective area."
    )
    opening = d.use(area_directivity_relation, {gain: G_r})
    form = P_t * G_t * G_r * (wavelength / (4 * pi * distance)) ** 2
    return d.substitute(
        collected,
        opening,
        d.use(beam_power_density),
        why="Put in the area and the density.",
        tidy=form,
    )


@result("The loss of free space")
def free_space_path_loss(d: Derivation) -> Relation:
    """Between antennas of unit gain, twice the distance or twice the frequency costs 6 decibels."""
    level = d.define(
        path_loss, -10 * log(received / P_t, 10), why="Compare the two powers in decibels."
    )
    link = d.use(friis_by_gains, {G_t: 1, G_r: 1})
    return d.substitute(
        level, link, why="Put in the link.", tidy=20 * log(4 * pi * distance / wavelength, 10)
    )


@result("The radar cross-section")
def radar_cross_section(d: Derivation) -> Relation:
    """A target that collected over this area, and scattered evenly, would give the same echo."""
    return d.define(
        sigma,
        4 * pi * distance**2 * echo / density,
        why="Compare the echo with what falls on the target.",
    )


@result("The radar equation")
def radar_equation(d: Derivation) -> Relation:
    """One antenna sends and receives. The power spreads on the way out and again on the way back,
    so the echo falls as the fourth power of the range.
    """
    back = d.solve(
        d.use(radar_cross_section), echo, why="The cross-section gives the density of the echo."
    )
    collected = d.solve(
        d.use(effective_area, {density: echo}),
        received,
        why="The antenna collects the echo over its effective area.",
    )
    opening = d.use(area_directivity_relation, {gain: G})
    return d.substitute(
        collected,
        back,
        d.use(beam_power_density, {G_t: G}),
        opening,
        why="Put in the way out and the way back.",
    )


@result("The range of a radar")
def radar_range(d: Derivation) -> Relation:
    """The range ends where the echo is just strong enough to detect. To see twice as far takes
    sixteen times the power.
    """
    faintest = d.use(radar_equation, {received: least, distance: reach})
    return d.solve(faintest, reach**4, why="The echo is just strong enough.")


sent_arg = power_arg.renamed("power", "P_{t}", "power fed to the antenna", example=1e5)
gain_arg = Argument("gain", "G", "", "gain of the antenna, as a ratio", example=1000, decibels=10)
sigma_arg = Argument("cross_section", r"\sigma", "m^2", "radar cross-section", example=1)
least_arg = power_arg.renamed(
    "sensitivity", r"P_{\mathrm{min}}", "least power that can be detected", example=1e-13
)
RADAR = args.VACUUM | {
    P_t: sent_arg,
    G: gain_arg,
    sigma: sigma_arg,
    distance: args.distance,
    least: least_arg,
}
FUNCTIONS += [
    Function(
        "radar_equation",
        radar_equation,
        [args.distance, args.wavelength, sent_arg, gain_arg, sigma_arg],
        RADAR,
        regime=[Relation(received, "<<", P_t)],
        example={args.distance: 1e4},
    ),
    Function(
        "radar_range",
        radar_range,
        [args.wavelength, sent_arg, gain_arg, sigma_arg, least_arg],
        RADAR,
        solve_for=[reach],
        returns=reach,
    ),
]
