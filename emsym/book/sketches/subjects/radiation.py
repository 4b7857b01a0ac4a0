"""Sources, apertures and antennas."""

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
    cos,
    curve,
    polar,
    rectangle,
    sin,
    unit,
)
from emsym.book.sketches.kit.sheet import (
    CONTOUR,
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

_THETA, _PHI, _DISTANCE = 44, 62, 3.9


def _observer(s: Sheet, *, azimuth: bool = True) -> complex:
    """Draws the axes and the spherical coordinates of a point, and gives the point."""
    view = Z_UP
    point = view.spherical(_DISTANCE, _THETA, _PHI)
    s.axes(view, 2.8, 3, 3)
    s.line([0, point])
    s.dot(point)
    s.label(0.62 * point, "<r>", UP + LEFT)
    s.line(curve(lambda t: view.spherical(1.1, t, _PHI), 0, _THETA), THIN)
    s.label(view.spherical(1.1, _THETA / 2, _PHI), "<theta>", UP + 0.4)
    if azimuth:
        s.line([0, view.spherical(_DISTANCE * sin(_THETA), 90, _PHI), point], GUIDE)
        s.line(view.ring(1.2, 0, 0, _PHI), THIN)
        s.label(view.spherical(1.2, 90, _PHI / 2), "<phi>", DOWN)
    return point


def _plate(view: View, along_x: float, along_y: float, x: float = 0, y: float = 0) -> Curve:
    """A rectangle in the plane z = 0, with these half-sides."""
    corners = ((1, 1), (-1, 1), (-1, -1), (1, -1))
    return [view(x + m * along_x, y + n * along_y, 0) for m, n in corners]


@before("magnetic_field_from_potential", opens_chapter=True)
def dipole_frame(s: Sheet) -> None:
    """The current element at the origin, and the spherical frame at the observer. Far away the
    electric field lies along <theta_hat>, and the magnetic field along <phi_hat>.
    """
    point = _observer(s)
    s.arrow(-0.45j, 0.55j, pen=Pen(width=2))
    s.label(0.25j - 0.05, "<moment>", LEFT)
    s.arrow(point, point + Z_UP.spherical(1, _THETA, _PHI), "<r_hat>")
    s.arrow(point, point + Z_UP.spherical(1, _THETA + 90, _PHI), "<theta_hat>", RIGHT, ELECTRIC)
    s.arrow(point, point + Z_UP.spherical(1.2, 90, _PHI + 90), "<phi_hat>", RIGHT, MAGNETIC)


def _source_and_observer(s: Sheet, element: complex, observer: complex) -> None:
    s.fill(blob(0, 1.45, 1.1), SOURCE, THIN)
    s.arrow(0, element)
    s.label(element / 2, "<source_position>", LEFT)
    s.arrow(0, observer)
    s.label(0.6 * observer, "<position>", DOWN)
    s.line([element, observer], GUIDE)
    s.label(element + 0.55 * (observer - element), "<R>", UP)
    s.dot(0)
    s.dot(observer, "observer", RIGHT)


@before("source_distance", opens_chapter=True)
def source_and_observer(s: Sheet) -> None:
    """A source of size <size> about the origin. The distance <R> from one of its points to the
    observer differs from <r> by at most half that size.
    """
    element, observer = polar(1.2, 70), polar(6.4, 6)
    _source_and_observer(s, element, observer)
    s.dot(element)
    s.angle(0, observer, element, "<psi>", 0.45)
    s.measure(-1.2 - 1.62j, -1.2 + 1.55j, "<size>", -0.7)


@before("distance_first_order")
def parallel_lines_of_sight(s: Sheet) -> None:
    """For a distant observer the two lines of sight are parallel, and differ in length by the
    projection of <source_position> on them.
    """
    element = 1.4 + 1.4j
    s.arrow(0, element)
    s.label(element / 2, "<source_position>", UP + LEFT)
    for start, name in ((0, "<r>"), (element, "<R>")):
        s.dot(start)
        s.flow([start, complex(5.5, start.imag)], name, at=0.7)
    s.line([element, element.real], GUIDE)
    s.right_angle(element.real, UP, RIGHT)
    s.measure(0, element.real, r"$<r_hat>\cdot<source_position>$", -0.3j)
    s.label(5.5 + 0.7j, "to the observer", RIGHT)


@before("green_function", opens_chapter=True)
def sum_of_dipoles(s: Sheet) -> None:
    """Each element of the current is a dipole, whose wave reaches the observer after the distance
    <R>.
    """
    element = polar(0.95, 70)
    _source_and_observer(s, element, polar(6.4, 6))
    s.fill(rectangle(element - 0.08 - 0.08j, element + 0.08 + 0.08j), METAL, THIN)
    s.label(element + 0.08j, r"$<J_source>\,dV'$", UP)
    for radius in (1.5, 2, 2.5):
        s.line(arc(element, radius, -10, 22), ELECTRIC_LINE)


@before("half_wave_current", opens_chapter=True)
def half_wave_dipole(s: Sheet) -> None:
    """A half-wave dipole, fed at its middle, and the amplitude of its current."""
    s.fill(curve(lambda z: complex(-0.8 * cos(z * 60), z), -1.5, 1.5), SOURCE, THIN)
    s.label(-0.8, r"$<current>\cos <k><z_source>$", LEFT)
    for way in (UP, DOWN):
        s.line([0.08 * way, 1.5 * way], WIRE)
    s.arrow(1.5j, 2.1j, "<z>", RIGHT, THIN)
    s.arrow(0, polar(2.8, 30), "<r_hat>")
    s.angle(0, UP, polar(1, 30), "<theta>")
    s.measure(-1.5j, 1.5j, r"$\pi/<k>$", -2.7)


@before("array_factor")
def row_of_elements(s: Sheet) -> None:
    r"""A row of <count> elements. Each is nearer to a distant observer than the one before, by
    $<spacing>\cos<theta>$, and is fed <lead> ahead of it in phase.
    """
    way, step = polar(1, 55), 1.6
    s.arrow(-0.4, 4 * step + 1.2, "<z>", pen=THIN)
    for n in range(5):
        s.arrow(n * step, n * step + 2 * way, pen=THIN)
        s.dot(n * step, "$0$" if n == 0 else "$<count> - 1$" * (n == 4), DOWN)
    foot = step * way.real * way
    s.line([step, foot], GUIDE)
    s.line([0, foot], Pen(ELECTRIC.colour, 1.6))
    s.label(foot / 2, r"$<spacing>\cos<theta>$", UP + LEFT, ELECTRIC)
    s.right_angle(foot, way, -1j * way)
    s.angle(2 * step, RIGHT, way, "<theta>", 0.5)
    s.measure(step, 2 * step, "<spacing>", -0.3j)


@before("loop_equivalent_moment", opens_chapter=True)
def small_loop(s: Sheet) -> None:
    """A loop of current about the <z> axis. Far away its electric field lies along <phi_hat>, as
    the current does.
    """
    point = _observer(s, azimuth=False)
    s.flow(Z_UP.ring(1.3), "<current>", DOWN, WIRE, at=0.1)
    s.radius(0, Z_UP.spherical(1.3, 90, -70), "<radius>", UP)
    s.arrow(point, point + Z_UP.spherical(1.2, 90, _PHI + 90), "<phi_hat>", RIGHT, ELECTRIC)


@before("dipole_cross_section")
def scattering(s: Sheet) -> None:
    """The field of a passing wave makes a small particle a dipole, which radiates most at right
    angles to that field. The two lobes show how much power goes each way.
    """
    for x in (-4.4, -3.9, -3.4):
        s.line([x - 0.9j, x + 0.9j], THIN)
    s.arrow(-4.8, -2.7, "<irradiance>")
    s.arrow(-5.1 - 0.45j, -5.1 + 0.45j, "<E_0>", pen=ELECTRIC)
    s.fill(curve(lambda t: polar(1.9 * cos(t) ** 2, t), 0, 360, 120), MEDIUM, THIN)
    s.arrow(-0.6j, 0.7j, "$<scatterer_alpha><E_0>$", pen=ELECTRIC)
    s.fill(arc(0, 0.13), METAL, INK)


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
    point = _observer(s)
    s.arrow(point, point + Z_UP.spherical(1, _THETA, _PHI), "<r_hat>")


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
