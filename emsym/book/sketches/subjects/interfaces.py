"""Plane waves at one surface, and in layers. The z axis points to the right, as in the formulas."""

import math

from emsym.book.sketches.kit.geometry import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    curve,
    polar,
    rectangle,
    refracted,
    unit,
)
from emsym.book.sketches.kit.sheet import (
    DENSE,
    ELECTRIC,
    ELECTRIC_LINE,
    GUIDE,
    MAGNETIC,
    MEDIUM,
    METAL,
    THIN,
    Sheet,
)
from emsym.book.sketches.sketch import before

_INCIDENCE = 42
_REFRACTION = refracted(_INCIDENCE, 1.5)


def _surface(s: Sheet, at: complex, width: float, height: float, colour: str = MEDIUM) -> None:
    """The plane z = 0, with the second medium to its right."""
    s.fill(rectangle(at - height * 1j, at + width + height * 1j), colour)
    s.line([at - height * 1j, at + height * 1j])


def _head_on(s: Sheet, point: complex, way: int, electric: str, magnetic: str) -> None:
    """A wave along ±z with its electric field along y, which is up."""
    s.arrow(point, point + 1.1 * way)
    s.arrow(point, point + 0.8j, electric, pen=ELECTRIC)
    s.normal_to_page(point, way > 0, magnetic, -way, MAGNETIC)


@before("normal_magnetic_amplitudes", opens_chapter=True)
def normal_incidence(s: Sheet) -> None:
    """The three waves at normal incidence. All the electric fields are counted along <y>, so the
    magnetic field of the wave that comes back is reversed.
    """
    _surface(s, 0, 3.6, 2.1)
    _head_on(s, -2.4 + 0.5j, 1, "<E_0>", "<H_incident>")
    _head_on(s, -1.3 - 1.3j, -1, "<E_r>", "<H_reflected>")
    _head_on(s, 1.4 - 0.2j, 1, "<E_t>", "<H_transmitted>")
    s.label(-0.1 + 1.8j, "$<k_1>,\\ <eta_1>$", LEFT)
    s.label(0.1 + 1.8j, "$<k_2>,\\ <eta_2c>$", RIGHT)
    s.label(-2.1j, "$<z> = 0$", DOWN)
    s.compass(-5 - 1.3j, "z", "y")


def _three_rays(s: Sheet, at: complex, length: float) -> tuple[complex, complex, complex]:
    """Gives the directions of the incident, the reflected and the refracted wave."""
    ways = polar(1, _INCIDENCE), polar(1, 180 - _INCIDENCE), polar(1, _REFRACTION)
    s.line([at - 0.9 * length, at + 0.9 * length], GUIDE)
    s.flow([at - length * ways[0], at], at=0.6)
    s.arrow(at, at + length * ways[1])
    s.arrow(at, at + length * ways[2])
    return ways


@before("phase_matching", opens_chapter=True)
def three_rays(s: Sheet) -> None:
    """The plane of incidence. Each angle is measured from the normal. The wavefronts (thin) are
    closer together in the denser medium, and must meet in step along the surface.
    """
    _surface(s, 0, 3.4, 2.3)
    incident, reflected, onward = _three_rays(s, 0, 3)
    for n in range(3):
        for way, distance in ((incident, -2 - 0.36 * n), (onward, 2 + 0.24 * n)):
            s.line([way * (distance - 0.3j), way * (distance + 0.3j)], THIN)
    s.angle(0, LEFT, -incident, "<theta_i>", 0.8)
    s.angle(0, LEFT, reflected, "<theta_r>", 0.9)
    s.angle(0, RIGHT, onward, "<theta_t>", 1.1)
    s.label(-3 * incident, "incident", LEFT)
    s.label(3 * reflected, "reflected", LEFT)
    s.label(3 * onward, "refracted", UP)
    s.label(-0.1 - 2j, "$<epsilon_1>,\\ <mu_1>$", LEFT)
    s.label(0.1 - 2j, "$<epsilon_2>,\\ <mu_2>$", RIGHT)
    s.compass(-5.2 - 0.3j, "z", "x")


@before("oblique_magnetic_amplitudes")
def two_polarisations(s: Sheet) -> None:
    """The directions in which the amplitudes are counted, with the electric field in orange and
    the magnetic field in blue. With this choice, the TM amplitudes of the incident and the
    reflected wave point opposite ways at normal incidence.
    """
    names = {"TE": ("<E_0>", "<E_r>", "<E_t>"), "TM": ("<V_0>", "<V_r>", "<V_t>")}
    for at, mode in ((0, "TE"), (6.2, "TM")):
        _surface(s, at, 2.6, 2.1)
        ways = _three_rays(s, at, 2.6)
        s.label(at + 1.3 - 1.7j, mode)
        for way, distance, name in zip(ways, (-1.8, 1.7, 1.6), names[mode], strict=True):
            # A quarter turn anticlockwise is ŷ × the direction of travel.
            point, turned = at + distance * way, 1j * way
            if mode == "TE":
                s.arrow(point, point - 0.7 * turned, pen=MAGNETIC)
                s.normal_to_page(point, True, name, turned, ELECTRIC)
            else:
                s.arrow(point, point + 0.7 * turned, name, pen=ELECTRIC)
                s.normal_to_page(point, True, pen=MAGNETIC)
    s.compass(-3.9 - 0.3j, "z", "x")


@before("lossy_refraction", opens_chapter=True)
def into_a_lossy_medium(s: Sheet) -> None:
    """In a lossy medium the planes of equal phase (thin) are tilted, but those of equal amplitude
    (shaded) are parallel to the surface.
    """
    for n, colour in enumerate(("#b9d0e4", DENSE, "#d8e6f1", MEDIUM, "#f3f7fb")):
        s.fill(rectangle(0.65 * n - 1.8j, 0.65 * (n + 1) + 1.8j), colour)
    s.line([-1.8j, 1.8j])
    incident, _, onward = _three_rays(s, 0, 2.6)
    s.angle(0, LEFT, -incident, "<theta_i>", 0.7)
    for distance in (0.8, 1.3, 1.8):
        s.line([onward * (distance - 0.8j), onward * (distance + 0.8j)], THIN)
    s.label(2.6 * onward, "phase", UP)
    s.arrow(0.9 - 1.1j, 2 - 1.1j, "decay")
    s.compass(-4.2 - 0.3j, "z", "x")


@before("mirror_electric_field")
def before_a_mirror(s: Sheet) -> None:
    """A TE wave and its reflection from a perfect conductor. Their sum stands along <z>, with no
    electric field on the wall or on the dashed planes, and travels along <x>.
    """
    _surface(s, 0, 0.5, 1.8, METAL)
    way = polar(1, _INCIDENCE)
    s.flow([-2.6 * way, 0], at=0.3)
    s.arrow(0, -2.6 * way.conjugate())
    s.line([-4.6, 0], THIN)
    s.angle(0, LEFT, -way, "<theta_i>", 0.6)
    for n in (1, 2):
        s.line([-2.2 * n - 1.8j, -2.2 * n + 1.8j], GUIDE)
    s.line(curve(lambda z: z + 0.5j * abs(math.sin(math.pi * z / 2.2)), -4.4, 0), ELECTRIC)
    s.label(-3.3 + 0.5j, "$|<E>|$", UP, ELECTRIC)
    s.measure(-4.4 - 1.3j, -2.2 - 1.3j, r"$\pi/(<k_1>\cos<theta_i>)$", 0.01j)
    s.compass(1.6 - 0.3j, "z", "x")


@before("refraction_angle", opens_chapter=True)
def towards_total_reflection(s: Sheet) -> None:
    """Leaving the denser medium (shaded): below the critical angle, at it, and past it. The last
    wave runs along the surface with the phase constant <glide>, and dies away from it at the rate
    <decay>.
    """
    critical = refracted(90, 1.5)
    for at, incidence, name in (
        (0, 28, "theta_i"),
        (4.7, critical, "theta_c"),
        (8.4, 58, "theta_i"),
    ):
        _surface(s, at, -1.9, 1.7)
        way = polar(1, incidence)
        s.line([at - 1.8, at + 0.9], GUIDE)
        s.flow([at - 1.9 * way, at], at=0.25)
        s.arrow(at, at - 1.9 * way.conjugate())
        s.angle(at, LEFT, -way, f"<{name}>", 0.75)
    onward = polar(1, refracted(28, 1 / 1.5))
    s.arrow(0, 1.9 * onward)
    s.angle(0, RIGHT, onward, "<theta_t>", 0.6)
    s.line([4.7, 4.77 + 0.1j])
    s.arrow(4.77 + 0.1j, 4.77 + 1.6j)
    s.arrow(8.6 + 0.3j, 8.6 + 1.4j, "<glide>", RIGHT)
    s.line([8.4 - 1.5j, 10.4 - 1.5j], THIN)
    s.line(curve(lambda z: 8.4 + z + 1.1j * math.exp(-2 * z) - 1.5j, 0, 2), ELECTRIC)
    s.label(8.9 - 1.1j, "$e^{-<decay><z>}$", UP + RIGHT, ELECTRIC)
    s.compass(-3.3 - 0.3j, "z", "x")


@before("slab_conditions", opens_chapter=True)
def one_layer(s: Sheet) -> None:
    """A layer between two half-spaces, and the amplitudes of its five waves. Nothing comes back
    from the third medium.
    """
    s.fill(rectangle(2.6 - 1.3j, 5.2 + 1.5j), MEDIUM)
    s.fill(rectangle(-1.3j, 2.6 + 1.5j), DENSE)
    for z in (0, 2.6):
        s.line([z - 1.3j, z + 1.5j])
    media = (
        (-1.3, "<eta_1>", "<E_0>", "<E_r>"),
        (1.3, "$<eta_2c>,\\ <k_2c>$", "<E_plus>", "<E_minus>"),
        (3.9, "<eta_3c>", "<E_t>", ""),
    )
    for z, medium, forward, backward in media:
        s.label(z + 1.2j, medium)
        _both_ways(s, z - 0.3j, forward, backward)
    s.measure(-1.3j, 2.6 - 1.3j, "<thickness>", -0.3j)
    s.arrow(5.5 - 0.3j, 6.3 - 0.3j, "<z>", pen=THIN)


def _both_ways(s: Sheet, middle: complex, forward: str, backward: str) -> None:
    for way, text in ((1, forward), (-1, backward)):
        if text:
            centre = middle + 0.3j * way
            s.arrow(centre - 0.7 * way, centre + 0.7 * way)
            s.label(centre, text, UP * way)


@before("layer_wavenumber", opens_chapter=True)
def stack_of_layers(s: Sheet) -> None:
    """A stack of layers. The wavenumber along the faces is the same in all of them. The matrix of
    a layer gives the tangential fields at its front face from those at its back.
    """
    faces, indices = (0, 1.7, 2.5, 3.5, 4.1), (2, 1.4, 2, 1.4)
    point = -0.8j
    way = polar(1, 35)
    s.fill(rectangle(4.1 - 1.7j, 6 + 1.9j), "#f3f7fb")
    ray = [point]
    for front, back, index in zip(faces[:-1], faces[1:], indices, strict=True):
        s.fill(rectangle(front - 1.7j, back + 1.9j), DENSE if index > 1.5 else MEDIUM, THIN)
        inside = polar(1, refracted(35, index))
        ray.append(ray[-1] + inside * (back - front) / inside.real)
    s.flow([point - 1.6 * way, point])
    s.arrow(point, point - 1.6 * way.conjugate(), "<stack_r>")
    s.line(ray)
    s.arrow(ray[-1], ray[-1] + 1.4 * polar(1, refracted(35, 1.2)), "<stack_t>")
    s.label(1.9j, "$<layer_U1>,\\ <layer_W1>$", UP)
    s.label(1.7 + 1.9j, "$<layer_U2>,\\ <layer_W2>$", UP)
    for z, name in ((-1, "layer_Y1"), (0.85, "layer_Y"), (5, "layer_Y3")):
        s.label(z + 1.5j if z < 4 else z - 1.2j, f"<{name}>")
    s.measure(-1.7j, 1.7 - 1.7j, "<thickness>", -0.3j)
    s.compass(-3.3 - 0.3j, "z", "x")


@before("airy_reflection")
def echoes_in_a_layer(s: Sheet) -> None:
    """The echoes of one layer. Each has crossed it twice more than the one before, and has been
    reflected once more at each face.
    """
    s.fill(rectangle(-1.6j, 2.2 + 2.2j), MEDIUM)
    for z in (0, 2.2):
        s.line([z - 1.6j, z + 2.2j])
    outside, inside = polar(1, 24), polar(1, refracted(24, 1.8))
    across = inside * 2.2 / inside.real
    point = -1.2j
    s.flow([point - 1.9 * outside, point])
    for n in range(3):
        s.arrow(point, point - 1.9 * outside.conjugate(), pen=ELECTRIC_LINE if n else ELECTRIC)
        s.flow([point, point + across], pen=THIN)
        s.arrow(point + across, point + across + 1.5 * unit(outside), pen=THIN)
        if n < 2:
            s.flow([point + across, point + 2j * across.imag], pen=THIN)
        point += 2j * across.imag
    s.label(2.2j, "<r_12>", UP)
    s.label(2.2 + 2.2j, "<r_23>", UP)
    s.label(-2 + 0.7j, "<stack_r>", LEFT, ELECTRIC)
    s.measure(-1.6j, 2.2 - 1.6j, "<thickness>", -0.3j)
