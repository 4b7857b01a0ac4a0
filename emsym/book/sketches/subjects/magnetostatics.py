"""Steady currents, their fields and their forces."""

from emsym.book.sketches.kit.components import terminals
from emsym.book.sketches.kit.geometry import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    arc,
    curve,
    polar,
    rectangle,
    sin,
    unit,
)
from emsym.book.sketches.kit.sheet import (
    CONTOUR,
    ELECTRIC,
    GUIDE,
    MAGNETIC,
    MAGNETIC_LINE,
    MEDIUM,
    METAL,
    THIN,
    WHITE,
    WIRE,
    Sheet,
)
from emsym.book.sketches.sketch import before
from emsym.book.sketches.subjects.shared import field_refraction


@before("wire_field", opens_chapter=True)
def wire_and_sheet(s: Sheet) -> None:
    """The fields of a long wire and of a sheet of current. Ampère's law is taken round a field
    line of the wire, and round the dashed rectangle for the sheet.
    """
    s.flow(arc(0, 1.6, 90, 450, tall=0.33), "<B(t)>", DOWN, MAGNETIC, at=0.62)
    s.flow([-1.4j, 1.6j], "<current>", RIGHT, WIRE, at=0.9)
    s.radius(0, 1.6, "<rho>", UP)

    s.line([3.6, 8.2], THIN)
    for n in range(7):
        s.normal_to_page(4.1 + 0.6 * n, False, "<sheet_current>" * (n == 6), UP + RIGHT)
    s.flow(rectangle(5 - 0.6j, 6.8 + 0.6j)[::-1], pen=CONTOUR, at=0.85)
    s.label(5.9 + 0.6j, "<length>", DOWN)
    for way in (1, -1):
        s.arrow(5.9 + way * (1j - 0.8), 5.9 + way * (1j + 0.8), "<B(t)>", pen=MAGNETIC)
    s.compass(9.3 - 0.3j, "x", "z")


@before("solenoid_field")
def solenoid(s: Sheet) -> None:
    """A section through a long coil with <winding> turns in each unit of length. Only the inner
    side of the dashed path adds to the circulation.
    """
    for n in range(13):
        s.normal_to_page(0.45 * n + 0.9j, outward=True)
        s.normal_to_page(0.45 * n - 0.9j, outward=False)
    s.line([-0.3, 5.7], GUIDE)
    s.arrow(5.7, 6.3, "<z>", pen=THIN)
    s.arrow(1.5 - 0.45j, 3.9 - 0.45j, "<B(t)>", pen=MAGNETIC)
    s.flow(rectangle(1.58 + 0.4j, 3.83 + 1.6j), pen=CONTOUR, at=0.17)
    s.label(2.7 + 1.6j, "<length>", UP)
    s.measure(-0.2, -0.2 + 0.9j, "<a>", -0.3)
    s.label(5.55 + 0.9j, "<current>", RIGHT)


@before("toroid_field")
def toroid(s: Sheet) -> None:
    """A toroidal coil of <turns> turns, seen along its axis. A circle between the walls encloses
    the current of every turn once.
    """
    s.fill(arc(0, 1.75), MEDIUM, THIN)
    s.fill(arc(0, 0.85), WHITE, THIN)
    for degrees in range(15, 360, 30):
        s.normal_to_page(polar(0.85, degrees), outward=True)
        s.normal_to_page(polar(1.75, degrees), outward=False)
    s.flow(arc(0, 1.25), "<B(t)>", UP, MAGNETIC, at=0.25)
    s.radius(0, -0.85, "<a>", UP)
    s.arrow(0, polar(1.75, -60), "<b>", pen=THIN)


@before("biot_savart_law")
def current_element(s: Sheet) -> None:
    """The field of one element of current is normal both to the current and to the line from the
    element to the observer.
    """
    wire = curve(lambda y: complex(1.2 + 0.3 * sin(70 * (y - 2.4)), y), 1.2, 3.2)
    element, observer = wire[27], 5.2 + 1.4j
    s.line(wire, WIRE)
    s.arrow(element, element + 0.9 * unit(wire[28] - wire[26]), pen=WIRE)
    s.label(element + 0.5j, "<J_steady_source>", LEFT)
    tip = observer - 0.12 * unit(observer)
    for start, end, text, side in (
        (0, element, "<source_position>", LEFT),
        (0, tip, "<position>", DOWN),
    ):
        s.arrow(start, end, pen=THIN)
        s.label((start + end) / 2 - 0.1, text, side)
    s.line([element, observer], GUIDE)
    s.label((element + observer) / 2, "<R>", UP)
    s.dot(element)
    s.dot(0, "origin", LEFT)
    s.normal_to_page(observer, False, "<B(t)>", RIGHT, MAGNETIC)


@before("loop_axis_field")
def loop_and_axis(s: Sheet) -> None:
    """A loop, seen from a point of its axis. Opposite elements give fields (thin) whose sideways
    parts cancel.
    """
    point = 1.6j
    s.flow(arc(0, 1.6, 90, 450, tall=0.3), "<current>", DOWN, WIRE)
    s.line([0, point], THIN)
    s.label(0.55 * point, "<z>", LEFT)
    s.radius(0, 1.6, "<a>", DOWN)
    for way in (1, -1):
        s.line([1.6 * way, point], GUIDE)
        s.arrow(point, point + 0.9 * unit(point - 1.6 * way) * way / 1j, pen=MAGNETIC_LINE)
    s.arrow(point, point + 1.27j, "<B(t)>", RIGHT, MAGNETIC)
    s.dot(point)


@before("helmholtz_coils")
def two_coils(s: Sheet) -> None:
    """Two equal coils on one axis, with their currents the same way round."""
    for z in (0, 1.6j):
        s.flow(arc(z, 1.6, 90, 450, tall=0.25), "$<turns><current>$", DOWN, WIRE, at=0.37)
    s.arrow(-0.6j, 2.5j, "<z>", RIGHT, THIN)
    s.dot(0.8j, "$<z> = 0$", RIGHT)
    s.radius(0, 1.6, "<a>", UP)
    s.measure(1.6, 1.6 + 1.6j, "<gap>", 0.4)


@before("cyclotron_radius")
def orbit_in_a_field(s: Sheet) -> None:
    """A positive charge circles clockwise in a field that points out of the page."""
    s.line(arc(0, 1.2), GUIDE)
    s.arrow(1.2j, 1.1 + 1.2j, "<velocity>")
    s.arrow(1.2j, 0.5j, "<force>", RIGHT)
    s.charge(1.2j, True, "<charge>", UP + LEFT)
    s.radius(0, polar(1.2, 215), "<orbit>", DOWN + RIGHT)
    s.normal_to_page(2 - 0.3j, True, "<B(t)>", RIGHT, MAGNETIC)
    s.compass(-2.8 - 0.3j, "x", "y")


@before("parallel_wire_force")
def parallel_wires(s: Sheet) -> None:
    """The field of the first wire crosses the second, and pushes it towards the first."""
    for x, name, side in ((0, "<I_1>", LEFT), (2.4, "<I_2>", RIGHT)):
        s.flow([x - 1.2j, x + 1.3j], name, side, WIRE, at=0.88)
    s.arrow(2.4, 1.4, "<force>")
    s.normal_to_page(2.4, False, "<B_uniform>", RIGHT, MAGNETIC)
    s.measure(-0.9j, 2.4 - 0.9j, "<gap>", 0.01j)
    s.compass(-2 - 0.3j, "x", "z")


@before("magnetic_dipole_torque")
def loop_in_a_field(s: Sheet) -> None:
    """A loop of current, cut through its middle. The forces on its two sides turn its moment
    towards the field.
    """
    for x in (-2.4, 2.4):
        s.arrow(x - 1.1j, x + 1.2j, "<B_uniform>" * (x > 0), RIGHT, MAGNETIC_LINE)
    moment = polar(1, 55)
    s.line([-1.1j * moment, 1.1j * moment], WIRE)
    s.arrow(0, 1.3 * moment, "<moment_vector>")
    s.line([0, 1.2j], GUIDE)
    s.angle(0, UP, moment, "<tilt>", 0.7)
    for way in (1, -1):
        side = -1.1j * moment * way
        s.arrow(side, side + 0.8 * way, "<force>", UP)
        s.normal_to_page(side, outward=way < 0)


@before("hall_voltage")
def hall_strip(s: Sheet) -> None:
    """Positive carriers are pushed to the lower edge, until their field balances the magnetic
    force. Negative ones, with the same current, would gather at the same edge.
    """
    s.fill(rectangle(0, 5 + 1.9j), MEDIUM, THIN)
    for n in range(6):
        s.sign(0.5 + 0.8 * n + 0.15j, positive=True)
        s.sign(0.5 + 0.8 * n + 1.75j, positive=False)
    s.arrow(-1 + 0.95j, -0.1 + 0.95j, pen=WIRE)
    s.label(-0.6 + 1j, "<current>", UP)
    s.normal_to_page(0.8 + 0.95j, True, "<B(t)>", RIGHT, MAGNETIC)
    s.arrow(2.2 + 0.95j, 3.1 + 0.95j, "<drift>")
    s.charge(2.2 + 0.95j, True)
    s.flow([4.1 + 0.45j, 4.1 + 1.45j], "<E(t)>", RIGHT, ELECTRIC)
    s.measure(5, 5 + 1.9j, "<gap>", 0.35)
    s.compass(6.8 + 0.6j, "x", "z")


@before("magnetic_field_refraction")
def refracted_magnetic_field(s: Sheet) -> None:
    """A field line at a surface with no free current, for $<mu_2> = 2<mu_1>$."""
    field_refraction(s, MAGNETIC, ("<H_1>", "<H_2>"), ("<mu_1>", "<mu_2>"))


@before("magnetic_circuit")
def core_with_a_gap(s: Sheet) -> None:
    """A coil on a core of length <length> and section <area>, which leads the flux round. The core
    may be closed, or have a gap.
    """
    s.fill(rectangle(0, 3.8 + 2.8j), METAL, THIN)
    s.fill(rectangle(0.6 + 0.6j, 3.2 + 2.2j), WHITE, THIN)
    s.fill(rectangle(3.15 + 1.25j, 3.85 + 1.55j), WHITE)
    for y in (1.25j, 1.55j):
        s.line([3.2 + y, 3.8 + y], THIN)
    s.flow(rectangle(0.3 + 0.3j, 3.5 + 2.5j)[::-1], pen=MAGNETIC, at=0.35)
    s.label(1.9 + 2.8j, "<flux>", UP, MAGNETIC)
    # The turns cross in front from left to right, so the flux rises through them.
    s.flow([-1.1 + 1.95j, 1.95j], "<current>")
    for n in range(4):
        y = 1.95j - 0.3j * n
        s.line([y - 0.07, 0.67 + y - 0.1j], WIRE)
    s.line([0.8j, -1.1 + 0.8j])
    terminals(s, -1.1 + 1.95j, -1.1 + 0.8j)
    s.label(0.7 + 1.4j, "<turns>", RIGHT)
    s.label(3.8 + 1.4j, "<gap>", RIGHT)


@before("mutual_linkage")
def two_circuits(s: Sheet) -> None:
    """Part of the flux of the first circuit threads the second."""
    s.flow(arc(0, 1.3, 90, 450, tall=0.25), pen=WIRE, at=0.46)
    s.label(-1.3, "<I_1>", LEFT)
    s.line(arc(1.5j, 1, tall=0.25), WIRE)
    for start, spread in ((0, 0), (0.35, 0.12), (-0.35, -0.12), (0.85, 0.5), (-0.85, -0.5)):
        top = 2.3 if abs(start) < 0.5 else 1.5
        line = [
            complex(start + spread * y**2, y)
            for y in (-0.5 + (top + 0.5) * n / 30 for n in range(31))
        ]
        s.flow(line, pen=MAGNETIC_LINE, at=0.95)
    s.label(1.3, "1", RIGHT)
    s.label(1 + 1.5j, "2", RIGHT)
    s.label(2.3j, "<linkage>", UP, MAGNETIC)
