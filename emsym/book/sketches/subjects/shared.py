"""Pieces that sketches of several subjects have in common."""

from emsym.book.sketches.kit.geometry import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    Z_UP,
    Curve,
    arc,
    curve,
    polar,
    rectangle,
    sin,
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

#: From the lower wire of a circuit to the upper one.
TOP = 1.7j
OBSERVER_THETA, OBSERVER_PHI, _DISTANCE = 44, 62, 3.9


def looking_in(s: Sheet, x: float, text: str) -> None:
    s.arrow(x - 0.6 + TOP / 2, x + TOP / 2)
    s.label(x - 0.6 + TOP / 2, text, LEFT)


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


def observer_and_frame(s: Sheet, *, azimuth: bool = True) -> complex:
    """Draws the axes and the spherical coordinates of a point, and gives the point."""
    view = Z_UP
    point = view.spherical(_DISTANCE, OBSERVER_THETA, OBSERVER_PHI)
    s.axes(view, 2.8, 3, 3)
    s.line([0, point])
    s.dot(point)
    s.label(0.62 * point, "<r>", UP + LEFT)
    s.line(curve(lambda t: view.spherical(1.1, t, OBSERVER_PHI), 0, OBSERVER_THETA), THIN)
    s.label(view.spherical(1.1, OBSERVER_THETA / 2, OBSERVER_PHI), "<theta>", UP + 0.4)
    if azimuth:
        s.line([0, view.spherical(_DISTANCE * sin(OBSERVER_THETA), 90, OBSERVER_PHI), point], GUIDE)
        s.line(view.ring(1.2, 0, 0, OBSERVER_PHI), THIN)
        s.label(view.spherical(1.2, 90, OBSERVER_PHI / 2), "<phi>", DOWN)
    return point
