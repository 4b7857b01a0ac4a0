"""Currents that radiate."""

from emsym.book.sketches.kit.geometry import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    Z_UP,
    arc,
    blob,
    cos,
    curve,
    polar,
    rectangle,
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
    WIRE,
    Pen,
    Sheet,
)
from emsym.book.sketches.sketch import before
from emsym.book.sketches.subjects.shared import OBSERVER_PHI, OBSERVER_THETA, observer_and_frame


@before("magnetic_field_from_potential", opens_chapter=True)
def dipole_frame(s: Sheet) -> None:
    """The current element at the origin, and the spherical frame at the observer. Far away the
    electric field lies along <theta_hat>, and the magnetic field along <phi_hat>.
    """
    point = observer_and_frame(s)
    s.arrow(-0.45j, 0.55j, pen=Pen(width=2))
    s.label(0.25j - 0.05, "<moment>", LEFT)
    s.arrow(point, point + Z_UP.spherical(1, OBSERVER_THETA, OBSERVER_PHI), "<r_hat>")
    s.arrow(
        point,
        point + Z_UP.spherical(1, OBSERVER_THETA + 90, OBSERVER_PHI),
        "<theta_hat>",
        RIGHT,
        ELECTRIC,
    )
    s.arrow(point, point + Z_UP.spherical(1.2, 90, OBSERVER_PHI + 90), "<phi_hat>", RIGHT, MAGNETIC)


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
    point = observer_and_frame(s, azimuth=False)
    s.flow(Z_UP.ring(1.3), "<current>", DOWN, WIRE, at=0.1)
    s.radius(0, Z_UP.spherical(1.3, 90, -70), "<radius>", UP)
    s.arrow(point, point + Z_UP.spherical(1.2, 90, OBSERVER_PHI + 90), "<phi_hat>", RIGHT, ELECTRIC)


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
