"""Pieces that sketches of several subjects have in common."""

from emsym.book.sketches.kit.geometry import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    Curve,
    arc,
    polar,
    rectangle,
)
from emsym.book.sketches.kit.sheet import (
    ELECTRIC_LINE,
    GUIDE,
    MEDIUM,
    METAL,
    THIN,
    WHITE,
    Pen,
    Sheet,
)


def coaxial_section(s: Sheet, at: complex, inner: str, outer: str) -> None:
    for radius, colour in ((1.6, METAL), (1.45, WHITE), (0.6, METAL)):
        s.fill(arc(at, radius), colour, THIN)
    for degrees in range(0, 360, 60):
        s.flow([at + polar(0.6, degrees), at + polar(1.45, degrees)], pen=ELECTRIC_LINE)
    s.radius(at, at + polar(0.6, 150), inner, DOWN + 0.5 * LEFT)
    s.arrow(at, at + polar(1.45, 35), pen=THIN)
    s.label(at + polar(1.1, 20), outer)


def field_refraction(s: Sheet, pen: Pen, fields: tuple[str, str], media: tuple[str, str]) -> None:
    """The tangential part is kept, and the normal part halved."""
    below, above = 0.9 + 1.5j, 0.9 + 0.75j
    s.fill(rectangle(-2.4, 2.4 + 1.5j), MEDIUM)
    s.line([-2.4, 2.4])
    s.line([-1.5j, 1.5j], GUIDE)
    s.flow([-below, 0], fields[0], LEFT + UP, pen)
    s.flow([0, 1.8 * above], fields[1], RIGHT + DOWN, pen, at=0.65)
    s.angle(0, DOWN, -below, "<slant_1>", 0.9)
    s.angle(0, UP, above, "<slant_2>", 0.6)
    s.label(-2 - 0.4j, media[0])
    s.label(-2 + 0.4j, media[1])


def upright_ring(at: complex, radius: float, start: float = 0, end: float = 360) -> Curve:
    """A circle about a level axis. Its near half is the left one, from 90° to 270°."""
    return arc(at, 0.3 * radius, start, end, tall=1 / 0.3)
