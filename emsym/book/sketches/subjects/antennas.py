"""Antennas that send and receive."""

import math

from emsym.book.sketches.kit.geometry import (
    LEFT,
    RIGHT,
    UP,
    arc,
    blob,
    curve,
    polar,
    sin,
)
from emsym.book.sketches.kit.sheet import (
    CONTOUR,
    ELECTRIC,
    ELECTRIC_LINE,
    GUIDE,
    INK,
    MEDIUM,
    METAL,
    THIN,
    WIRE,
    Sheet,
)
from emsym.book.sketches.sketch import before


@before("reciprocity_theorem_local", opens_chapter=True)
def two_states(s: Sheet) -> None:
    """Two states of one medium. In each, one source acts alone, and its field is taken where the
    other source would be.
    """
    for at, acting, source in ((0, -1, "a"), (6.4, 1, "b")):
        s.line(blob(at, 2.6, 0.52), CONTOUR)
        s.fill(blob(at - 0.75j, 0.42), MEDIUM, THIN)
        here, there = at + 1.5 * acting, at - 1.5 * acting
        s.arrow(here - 0.4j, here + 0.4j, f"<J_state_{source}>", pen=WIRE)
        for radius in (0.5, 0.8, 1.1):
            s.line(arc(here, radius, 90 + 90 * acting - 25, 90 + 90 * acting + 25), ELECTRIC_LINE)
        s.arrow(there - 0.3j, there + 0.3j, f"<E_state_{source}>", pen=ELECTRIC)
        s.label(at + 0.9j, f"state ${source}$")


@before("half_power_point")
def main_lobe(s: Sheet) -> None:
    """The power pattern of a uniform aperture two wavelengths wide. The beamwidth is the angle
    between the directions in which the power is half its peak.
    """

    def lobe(degrees: float) -> complex:
        phase = 2 * math.pi * sin(degrees) or 1e-9
        return polar(6 * (math.sin(phase) / phase) ** 2, degrees)

    edge = math.degrees(math.asin(0.442946 / 2))
    s.fill(curve(lobe, -90, 90, 240), MEDIUM, INK)
    s.line([-0.7j, 0.7j], WIRE)
    s.label(-0.05, "<a>", LEFT)
    for side in (edge, -edge):
        s.line([0, polar(5, side)], GUIDE)
        s.dot(lobe(side))
    s.angle(0, polar(1, -edge), polar(1, edge), "<beamwidth>", 2)
    s.label(lobe(edge) + 0.1j, "half power", UP + LEFT)
    s.label(6, "peak", RIGHT)


def _dish(s: Sheet, at: complex, facing: int) -> None:
    s.line(curve(lambda y: at + complex(0.7 * facing * y**2, y), -0.7, 0.7), WIRE)
    s.line([at, at + 0.36 * facing], THIN)
    s.dot(at + 0.36 * facing)
    s.line([at - 0.35 * facing - 1.1j, at, at - 1.1j], THIN)


def _spreading(s: Sheet, source: complex, towards: float, radii: tuple[float, ...]) -> None:
    for radius in radii:
        s.line(arc(source, radius, towards - 14, towards + 14), ELECTRIC_LINE)


@before("path_absorption", opens_chapter=True)
def two_antennas(s: Sheet) -> None:
    """The first antenna sends the power <power>, which has spread to the density <density> where
    the second collects <received>.
    """
    _dish(s, 0, 1)
    _dish(s, 8, -1)
    _spreading(s, 0, 0, (1.4, 2.1, 2.8, 3.5))
    s.arrow(5.2, 6.6, "<density>")
    s.label(0.75j, "<gain_1>", UP)
    s.label(8 + 0.75j, "$<gain_2>,\\ <area_2>$", UP)
    s.label(-0.1, "<power>", LEFT)
    s.label(8.1, "<received>", RIGHT)
    s.measure(-1.1j, 8 - 1.1j, "<distance>", -0.2j)


@before("antenna_gain", opens_chapter=True)
def radar_and_target(s: Sheet) -> None:
    """One antenna sends and receives. The target takes power from the beam as if it had the area
    <radar_sigma>, and the echo spreads out from there.
    """
    _dish(s, 0, 1)
    _spreading(s, 0, 0, (1.4, 2.1, 2.8))
    s.fill(blob(8, 0.35), METAL, INK)
    for radius in (0.65, 0.95):
        s.line(arc(8, radius), ELECTRIC_LINE)
    s.arrow(4.6 + 0.3j, 6 + 0.3j, "<density>")
    s.arrow(5 - 0.3j, 4 - 0.3j, "<echo_density>")
    s.label(8, "<radar_sigma>")
    s.label(0.75j, "<antenna_gain>", UP)
    s.label(-0.1, "$<P_sent>,\\ <received>$", LEFT)
    s.measure(-1.1j, 8 - 1.1j, "<distance>", -0.2j)
