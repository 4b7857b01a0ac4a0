"""Charges at rest."""

from emsym.book.sketches.kit.geometry import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    arc,
    blob,
    field_line,
    polar,
    rectangle,
    unit,
)
from emsym.book.sketches.kit.sheet import (
    CONTOUR,
    ELECTRIC,
    ELECTRIC_LINE,
    GUIDE,
    INK,
    MEDIUM,
    METAL,
    SOURCE,
    THIN,
    WIRE,
    Sheet,
)
from emsym.book.sketches.sketch import before
from emsym.book.sketches.subjects.shared import coaxial_section, field_refraction


@before("point_charge_field", opens_chapter=True)
def gaussian_surfaces(s: Sheet) -> None:
    """The three symmetries in which Gauss's law gives the field: a point, a line and a sheet of
    charge. Each part of the closed surface (dashed) is either normal to a field of one strength,
    or has no flux.
    """
    s.line(arc(0, 1.1), CONTOUR)
    s.line(arc(0, 1.1, 180, 360, tall=0.25), CONTOUR)
    s.radius(0, polar(1.1, 150), "<r>", UP)
    s.charge(0, True, "<charge>", UP + RIGHT)
    for n in range(6):
        s.arrow(polar(1.1, 60 * n), polar(1.65, 60 * n), "<E(t)>" * (n == 1), pen=ELECTRIC)

    s.line([4.6 - 1.6j, 4.6 + 1.6j], WIRE)
    s.label(4.6 + 1.5j, "<line_charge>", LEFT)
    _drum(s, 4.6, 0.9, 0.9)
    s.radius(4.6 - 0.2j, 5.5 - 0.2j, "<rho>", UP)
    for way in (1, -1):
        s.arrow(4.6 + 0.9 * way + 0.45j, 4.6 + 1.5 * way + 0.45j, pen=ELECTRIC)
    s.measure(5.5 - 0.9j, 5.5 + 0.9j, "<length>", 0.85)

    s.fill([7.3 - 0.4j, 10.3 - 0.4j, 11.1 + 0.4j, 8.1 + 0.4j], SOURCE, THIN)
    s.label(10.35 + 0.05j, "<sheet_charge>")
    s.line(arc(9.1, 0.65, tall=0.25), THIN)
    _drum(s, 9.1, 0.65, 0.85)
    for side in (UP, DOWN):
        s.arrow(9.1 + 0.85 * side, 9.1 + 1.6 * side, pen=ELECTRIC)


def _drum(s: Sheet, middle: complex, radius: float, half: float) -> None:
    top, bottom = middle + half * UP, middle + half * DOWN
    s.line(arc(top, radius, tall=0.25), CONTOUR)
    s.line([top - radius, *arc(bottom, radius, 180, 360, tall=0.25), top + radius], CONTOUR)


@before("potential_integral")
def charge_and_observer(s: Sheet) -> None:
    """An element of charge at <source_position> adds to the potential at <position>. Only their
    distance <R> matters.
    """
    element, observer = 0.8 + 1.9j, 5.4 + 1.3j
    s.fill(blob(0.6 + 2j, 1.3, 0.6), SOURCE, THIN)
    s.fill(rectangle(element - 0.1 - 0.1j, element + 0.1 + 0.1j), METAL, THIN)
    s.label(element - 0.1, r"$<rho_source>\,dV'$", LEFT)
    s.arrow(0, element)
    s.label(0.3 * element, "<source_position>", LEFT)
    s.arrow(0, observer)
    s.label(observer / 2, "<position>", DOWN)
    s.line([element, observer], GUIDE)
    s.label((element + observer) / 2, "<R>", UP)
    s.dot(0, "origin", LEFT)
    s.dot(observer, "<V(t)>", RIGHT)


@before("ring_potential")
def ring_disc_and_rod(s: Sheet) -> None:
    """A ring and a disc, seen from a point of their axis, and a rod, seen from the plane through
    its middle. The dashed line is the distance from one element.
    """
    s.fill(arc(4.2, 1.4, tall=0.52), SOURCE, THIN)
    for at, radius, name, pen in ((0, 1.4, "<a>", WIRE), (4.2, 0.95, "<ring_radius>", INK)):
        s.line(arc(at, radius, tall=0.52), pen)
        s.arrow(at, at + 2.6j, pen=THIN)
        s.dot(at + 2j, "<z>", LEFT)
        s.line([at + 2j, at + radius], GUIDE)
        s.arrow(at, at + radius, pen=THIN)
        s.label(at + 0.4 * radius, name, DOWN)
    s.label(-1.4, "<Q>", LEFT)
    s.label(2.8, "<sheet_charge>", LEFT)

    s.line([7.4 - 0.4j, 7.4 + 2.6j], WIRE)
    s.measure(7.4 - 0.4j, 7.4 + 2.6j, "<length>", -0.5)
    s.line([7.4 + 1.1j, 9.6 + 1.1j], THIN)
    s.label(8.5 + 1.1j, "<rho>", DOWN)
    s.dot(9.6 + 1.1j)
    s.dot(7.4 + 2.1j, r"$<line_charge>\,d<along>$", RIGHT + UP)
    s.label(7.4 + 1.55j, "<along>", RIGHT)
    s.line([7.4 + 2.1j, 9.6 + 1.1j], GUIDE)


@before("plate_field")
def parallel_plates(s: Sheet) -> None:
    """Two plates of area <area>. The field runs from the plate at <V_0> to the earthed one."""
    for z, name in ((-0.12j, "<V_0>"), (1.4j, "$0$")):
        s.fill(rectangle(z, 4.5 + z + 0.12j), METAL, THIN)
        s.label(4.5 + z + 0.06j, name, RIGHT)
    for n in range(6):
        x = 0.35 + 0.76 * n
        s.flow([x + 0.3j, x + 1.1j], "<E_of_z>" * (n == 5), RIGHT, ELECTRIC_LINE)
        s.sign(x + 0.15j, positive=True)
        s.sign(x + 1.27j, positive=False)
    s.measure(0, 1.4j, "<gap>", -0.35)
    s.arrow(5.7, 5.7 + 1j, "<z>", pen=THIN)


@before("coaxial_field")
def nested_conductors(s: Sheet) -> None:
    """A section through two coaxial cylinders, or through two concentric spheres. The inner one is
    at <V_0>, and the outer one is earthed.
    """
    coaxial_section(s, 0, "<a>", "<b>")


@before("electric_dipole_potential")
def electric_dipole(s: Sheet) -> None:
    r"""Two opposite charges on the <z> axis. From far away, their distances differ by
    $<gap>\cos<theta>$.
    """
    observer = polar(5, 24)
    s.arrow(-1.3j, 2j, "<z>", pen=THIN)
    for z, name in ((0.8j, "<charge>"), (-0.8j, "$-<charge>$")):
        s.line([z, observer], GUIDE)
        s.charge(z, z.imag > 0, name, RIGHT + z)
    s.line([0, observer])
    s.label(0.45 * observer, "<r>", DOWN)
    s.dot(observer, "<V(t)>", RIGHT)
    s.angle(0, UP, observer, "<theta>", 0.4)
    s.measure(-0.15 - 0.8j, -0.15 + 0.8j, "<gap>", -0.4)


@before("electric_dipole_torque")
def dipole_in_a_field(s: Sheet) -> None:
    """In a uniform field the two forces are opposite, and turn the dipole towards the field."""
    for y in (-1.3j, 1.3j):
        s.arrow(y - 2.6, y + 2.6, "<E_uniform>" * (y.imag > 0), pen=ELECTRIC_LINE)
    arm = polar(1.1, 42)
    s.flow([-arm, arm], "<arm>", UP + LEFT)
    for way, name in ((1, "<F_plus>"), (-1, "<F_minus>")):
        s.arrow(way * arm, way * (arm + 1.2), name)
        s.charge(way * arm, way > 0)


@before("electric_field_refraction")
def refracted_electric_field(s: Sheet) -> None:
    """A field line at an uncharged surface, for $<epsilon_2> = 2<epsilon_1>$."""
    field_refraction(s, ELECTRIC, ("<E_1>", "<E_2>"), ("<epsilon_1>", "<epsilon_2>"))


@before("dielectric_sphere")
def sphere_in_a_field(s: Sheet) -> None:
    """The lines of flux round a sphere with $<epsilon_1> = 4<epsilon_2>$. They are drawn into it,
    and are straight and parallel inside.
    """
    contrast = (4 - 1) / (4 + 2)

    def outside(point: complex) -> complex:
        return 1 + contrast * (3 * point.real * unit(point) / abs(point) - 1) / abs(point) ** 3

    s.fill(arc(0, 1), MEDIUM, INK)
    for height in (0.3, 0.9, 1.5):
        left = field_line(outside, -3 + height * 1j, lambda p: p.real < 0 and abs(p) > 1)
        whole = [*left, *(-point.conjugate() for point in reversed(left))]
        for line in (whole, [point.conjugate() for point in whole]):
            s.flow(line, pen=ELECTRIC_LINE, at=0.12)
    s.label(-3, "<E_applied>", LEFT, ELECTRIC)
    s.label(0, "<E_inside>", pen=ELECTRIC)
    s.label(-0.43j, "<epsilon_1>")
    s.label(2.2 - 0.57j, "<epsilon_2>")
    s.arrow(3.3, 4.1, "<z>", pen=THIN)


@before("plane_image")
def image_in_a_plane(s: Sheet) -> None:
    """A charge above an earthed plane. Its field there is that of the charge and its image, and
    meets the plane at right angles. Below the plane there is really no field.
    """
    source = 1.3j

    def field(point: complex) -> complex:
        near, far = point - source, point + source
        return near / abs(near) ** 3 - far / abs(far) ** 3

    def in_view(point: complex) -> bool:
        return 0.02 < point.imag < 2.5 and abs(point.real) < 3

    s.fill(rectangle(-3 - 1.7j, 3), "#ececec")
    s.line([-3, 3])
    for degrees in range(-75, 285, 30):
        s.flow(field_line(field, source + polar(0.15, degrees), in_view), pen=ELECTRIC_LINE)
    s.charge(source, True)
    s.charge(-source, False, "<image_charge>", RIGHT)
    s.line([-source + 0.15j, 0], GUIDE)
    s.label(-source / 2, "<height>", LEFT)
    s.line([source + 0.15, 3.3 + source], GUIDE)
    s.measure(3.3, 3.3 + source, "<height>", 0.01)
    s.label(source + 0.55j, "<charge>", UP)
    s.label(-3, "$<z> = 0$", LEFT)


@before("sphere_image")
def image_in_a_sphere(s: Sheet) -> None:
    """A charge outside an earthed sphere, and its image. The distances from any point of the
    surface to the two are in a fixed ratio, so their potentials can cancel all over it.
    """
    radius, distance = 1.5, 3.8
    inverse, point = radius**2 / distance, polar(radius, 50)
    s.fill(arc(0, radius), "#ececec", INK)
    s.arrow(0, distance + 1, "<z>", pen=THIN)
    s.line([inverse, point, distance], GUIDE)
    s.dot(point)
    s.radius(0, polar(radius, 150), "<a>", DOWN)
    s.charge(distance, True, "<charge>", UP)
    s.charge(inverse, False, "<image_charge>", DOWN + RIGHT)
    s.measure(-0.1j, inverse - 0.1j, "<image_distance>", -0.5j)
    s.measure(-0.1j, distance - 0.1j, "<gap>", -1.65j)
