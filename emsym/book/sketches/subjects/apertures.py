"""Apertures and beams."""

import math

from emsym.book.sketches.kit.geometry import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    Z_UP,
    Curve,
    View,
    arc,
    blob,
    curve,
    polar,
    rectangle,
    unit,
)
from emsym.book.sketches.kit.sheet import (
    ELECTRIC,
    ELECTRIC_LINE,
    GUIDE,
    INK,
    MAGNETIC,
    MEDIUM,
    METAL,
    SOURCE,
    THIN,
    WHITE,
    WIRE,
    Pen,
    Sheet,
)
from emsym.book.sketches.sketch import before
from emsym.book.sketches.subjects.shared import OBSERVER_PHI, OBSERVER_THETA, observer_and_frame


def _plate(view: View, along_x: float, along_y: float, x: float = 0, y: float = 0) -> Curve:
    """A rectangle in the plane z = 0, with these half-sides."""
    corners = ((1, 1), (-1, 1), (-1, -1), (1, -1))
    return [view(x + m * along_x, y + n * along_y, 0) for m, n in corners]


@before("direction_cosines", opens_chapter=True)
def direction_of_one_wave(s: Sheet) -> None:
    """The field is known on the plane $<z> = 0$ (shaded). One wave of its spectrum travels along a
    unit vector whose components are the direction cosines.
    """
    view, (x, y, z) = Z_UP, (1.5, 2.2, 2.2)
    s.fill(_plate(view, 2.1, 2.6), MEDIUM)
    s.axes(view, 3.2, 3.4, 3)
    s.line([view(x, 0, 0), view(x, y, 0), view(0, y, 0)], GUIDE)
    s.line([0, view(x, y, 0), view(x, y, z), view(0, 0, z)], GUIDE)
    s.arrow(0, view(x, y, z), pen=WIRE)
    s.dot(view(x, 0, 0), "<cosine_x>", UP + LEFT)
    s.dot(view(0, y, 0), "<cosine_y>", UP)
    s.dot(view(0, 0, z), "<cosine_z>", LEFT)


@before("slit_spectrum", opens_chapter=True)
def two_apertures(s: Sheet) -> None:
    """A rectangular and a circular aperture in the plane $<z> = 0$, seen from the side into which
    they radiate.
    """
    for at in (0, 5.6):
        s.fill(rectangle(at - 2.1 - 1.6j, at + 2.1 + 1.6j), "#e2e2e2")
    s.fill(rectangle(-1.3 - 0.8j, 1.3 + 0.8j), WHITE, INK)
    s.fill(arc(5.6, 1.3), WHITE, INK)
    for at in (0, 5.6):
        s.arrow(at, at + 2.4, "<x_source>", pen=THIN)
        s.arrow(at, at + 1.9j, "<y_source>", pen=THIN)
    s.measure(-1.3 - 0.8j, 1.3 - 0.8j, "<a>", -0.3j)
    s.measure(-1.3 - 0.8j, -1.3 + 0.8j, "<b>", -0.3)
    s.arrow(-0.9 - 0.4j, 0.2 - 0.4j, "<E_0>", pen=ELECTRIC)
    s.radius(5.6, 5.6 + polar(1.3, 215), "<radius>", UP + LEFT)
    point = polar(1.1, 45)
    s.line([5.6, 5.6 + point])
    s.dot(5.6 + point)
    s.label(5.6 + 0.6 * point, "<aperture_rho>", UP + LEFT)
    s.angle(5.6, RIGHT, point, "<aperture_psi>", 0.5)


@before("slit_nulls")
def path_difference_at_a_slit(s: Sheet) -> None:
    """The paths from the two edges of a slit. When they differ by whole wavelengths, each point of
    the slit has a partner that cancels it.
    """
    way, half = polar(1, 24), 1j
    for side in (1, -1):
        s.fill(rectangle(side * half - 0.12, side * 1.6j), METAL, THIN)
        s.arrow(side * half, side * half + (3.6 - 0.4 * side) * way, pen=THIN)
    for x in (-1.9, -1.5, -1.1):
        s.line([x - 1.3j, x + 1.3j], ELECTRIC_LINE)
    foot = -half + 2 * way.imag * way
    s.line([half, foot], GUIDE)
    s.line([-half, foot], Pen(ELECTRIC.colour, 1.6))
    s.label(foot - 0.55 - 0.2j, r"$<a>\sin<null_angle>$", RIGHT + DOWN, ELECTRIC)
    s.line([half, half + 2.2], GUIDE)
    s.angle(half, RIGHT, way, "<null_angle>", 1.3)
    s.measure(-0.12 - half, -0.12 + half, "<a>", -0.3)


@before("rayleigh_range", opens_chapter=True)
def beam_and_its_waist(s: Sheet) -> None:
    r"""The edge of a Gaussian beam. It has widened by $\sqrt{2}$ at the Rayleigh range <z_R>, and
    far away follows a cone of half-angle <spread>.
    """
    waist, reach = 0.55, 2.1
    edge = curve(lambda z: complex(z, waist * math.hypot(1, z / reach)), -2.6, 6)
    mirrored = [point.conjugate() for point in edge]
    s.fill(edge + mirrored[::-1], SOURCE)
    for side in (edge, mirrored):
        s.line(side, ELECTRIC)
    s.arrow(-2.6, 6.6, "<z>", pen=THIN)
    cone = complex(reach, waist)
    s.line([0, 6 / reach * cone], GUIDE)
    s.angle(0, RIGHT, cone, "<spread>", 4.2)
    s.radius(0, waist * UP, "<waist>", LEFT)
    s.radius(reach, reach + math.sqrt(2) * waist * DOWN, r"$\sqrt{2}\,<waist>$", RIGHT)
    s.label(reach, "<z_R>", UP)


@before("line_of_sight", opens_chapter=True)
def aperture_and_observer(s: Sheet) -> None:
    """An aperture in the plane $<z> = 0$, and a distant observer. Of all the waves of the spectrum,
    only the one that travels along the line of sight arrives.
    """
    s.fill(_plate(Z_UP, 2.2, 2.6), "#e2e2e2")
    s.fill(_plate(Z_UP, 0.6, 0.75), WHITE, INK)
    point = observer_and_frame(s)
    s.arrow(point, point + Z_UP.spherical(1, OBSERVER_THETA, OBSERVER_PHI), "<r_hat>")


@before("displaced_element_spectrum", opens_chapter=True)
def element_of_an_aperture(s: Sheet) -> None:
    """One element of an aperture, of sides <a> and <b>, with its tangential field and its normal.
    The observer is at the distance <R>, in the direction <u_hat>.
    """
    view = Z_UP
    s.fill(blob(0, 2.4, 0.42), MEDIUM, THIN)
    s.fill(_plate(view, 0.45, 0.45), WHITE, INK)
    observer = 4.8 + 2j
    s.line([0, observer], GUIDE)
    s.label(0.65 * observer, "<R>", UP)
    s.dot(observer, "observer", RIGHT)
    s.arrow(0, 1.3 * unit(observer), "<u_hat>", DOWN + RIGHT)
    s.arrow(0, view(0, 0, 1.5), "<n_hat>")
    s.arrow(0, view(1.6, 0, 0), "<E_a>", LEFT, ELECTRIC)


@before("strip_magnetic_field")
def strip_of_current(s: Sheet) -> None:
    """A strip in the plane $<z> = 0$, with its current along <x>. Right: its section, with the
    opposite magnetic fields on its two faces.
    """
    view = Z_UP
    s.fill(_plate(view, 2, 0.6), METAL, INK)
    s.axes(view, 3.4, 2.2, 1.5)
    s.arrow(view(-1.3, 0, 0), view(1.3, 0, 0), pen=WIRE)
    s.label(view(-1.4, 0, 0), "<current>", RIGHT)
    s.measure(view(2, -0.6, 0), view(-2, -0.6, 0), "<a>", -0.35 * view.y)

    s.fill(rectangle(4.2 - 0.05j, 6.6 + 0.05j), METAL, THIN)
    s.normal_to_page(5.4, outward=True)
    s.arrow(6.1 + 0.4j, 4.7 + 0.4j, "<H_2>", pen=MAGNETIC)
    s.arrow(4.7 - 0.4j, 6.1 - 0.4j, "<H_1>", pen=MAGNETIC)
    s.measure(4.2 - 0.6j, 6.6 - 0.6j, "<b>", -0.3j)
    s.compass(7.7 - 0.3j, "y", "z")
