"""One wave in one medium."""

import cmath
import math

from emsym.book.sketches.kit.components import coil
from emsym.book.sketches.kit.geometry import (
    AZIMUTH,
    DOWN,
    LEFT,
    RIGHT,
    UP,
    Z_UP,
    View,
    arc,
    cos,
    curve,
    polar,
    rectangle,
    sin,
    unit,
)
from emsym.book.sketches.kit.sheet import (
    ELECTRIC,
    ELECTRIC_LINE,
    GUIDE,
    INK,
    MAGNETIC,
    MAGNETIC_LINE,
    MEDIUM,
    METAL,
    SOURCE,
    THIN,
    Sheet,
)
from emsym.book.sketches.sketch import before


@before("ellipse_reach")
def ellipse_and_its_angles(s: Sheet) -> None:
    """The ellipse fits in a box whose half-sides are the two amplitudes. Its major axis is tilted
    by <psi>, and <chi> measures how open it is. Here the <y> component leads.
    """
    wide, high, lead = 2.5, 1.7, 55
    # The ellipse is the sum of two circles that turn opposite ways.
    forward, backward = (wide + 1j * polar(high, lead)) / 2, (wide + 1j * polar(high, -lead)) / 2
    axis = cmath.sqrt(unit(forward * backward))
    major, minor = abs(forward) + abs(backward), abs(abs(forward) - abs(backward))
    s.line(rectangle(complex(-wide, -high), complex(wide, high)), GUIDE)
    s.arrow(0, wide + 0.6, "<x>", pen=THIN)
    s.arrow(0, (high + 0.5) * UP, "<y>", pen=THIN)
    tip = curve(lambda t: complex(wide * cos(t), high * cos(t + lead)), 0, 360, 90)
    s.flow(tip, pen=ELECTRIC, at=0.15)
    s.line([major * axis, -major * axis, -1j * minor * axis, 0], THIN)
    s.angle(0, RIGHT, axis, "<psi>", 0.9)
    s.angle(-major * axis, axis, (major - 1j * minor) * axis, "<chi>", 1.1)
    s.label(0.62 * major * axis, "<E_max>", 1j * axis)
    s.label(-0.6j * minor * axis, "<E_min>", axis)
    s.label(wide, "<E_x>", DOWN + RIGHT)
    s.label(high * UP, "<E_y>", UP + LEFT)


@before("poincare_sphere")
def sphere_of_polarisations(s: Sheet) -> None:
    """The Poincaré sphere, of radius <stokes_0>. Linear polarisations lie on the equator, and
    left-handed ones above it.
    """
    view, radius, longitude, latitude = Z_UP, 2, 75, 42
    s.fill(arc(0, radius), MEDIUM, INK)
    s.line(view.ring(radius, 0, AZIMUTH - 90, AZIMUTH + 90), THIN)
    s.line(view.ring(radius, 0, AZIMUTH + 90, AZIMUTH + 270), GUIDE)
    for n, end in enumerate((view(4.2, 0, 0), view(0, 2.8, 0), view(0, 0, 2.7)), 1):
        s.arrow(0, end, f"<stokes_{n}>", pen=THIN)
    point, foot = (
        view.spherical(radius, 90 - latitude, longitude),
        view.ring(radius, 0, 0, longitude)[-1],
    )
    s.line([foot, 0, point])
    s.line(curve(lambda t: view.spherical(radius, t, longitude), 0, 90), GUIDE)
    s.dot(point, pen=ELECTRIC)
    s.line(view.ring(0.7, 0, 0, longitude), THIN)
    s.label(view.spherical(0.7, 90, longitude / 2), "$2<psi>$", DOWN)
    s.line(curve(lambda t: view.spherical(0.7, 90 - t, longitude), 0, latitude), THIN)
    s.label(view.spherical(0.7, 64, longitude), "$2<chi>$", RIGHT)


@before("uniform_wave_fields")
def uniform_wave(s: Sheet) -> None:
    """A uniform, linearly polarised wave in a lossless medium, at one instant. The two fields are
    in step, and at right angles to each other and to the direction of travel.
    """
    view, length = View(1j, -0.5 - 0.4j, 1), 4
    for x, y, pen, thin in ((0, 1.3, MAGNETIC, MAGNETIC_LINE), (1.3, 0, ELECTRIC, ELECTRIC_LINE)):
        along = [n / 16 for n in range(113)]
        tips = [view(x * sin(360 * z / length), y * sin(360 * z / length), z) for z in along]
        s.line(tips, pen)
        for z, tip in zip(along[4::4], tips[4::4], strict=True):
            if z % 2 == 1:
                s.arrow(z, tip, pen=pen)
            else:
                s.line([z, tip], thin)
    s.arrow(0, 8, "<u_hat>")
    s.label(view(1.3, 0, 1), "<E>", UP + LEFT, ELECTRIC)
    s.label(view(0, 1.3, 1), "<H>", DOWN, MAGNETIC)
    s.measure(view(1.3, 0, 1), view(1.3, 0, 5), "<wavelength>", 0.25j)


@before("wave_vector_parts")
def phase_and_amplitude_planes(s: Sheet) -> None:
    """The phase is constant on planes normal to <beta> (solid), and the amplitude on planes normal
    to <alpha> (dashed). Left: a uniform wave in a lossy medium. Right: a non-uniform wave in a
    lossless one.
    """
    for at, decay in ((0, RIGHT), (5.2, UP)):
        for n in (-1, 0, 1):
            s.line([at + 0.9 * n - 1.2j, at + 0.9 * n + 1.2j], THIN)
            middle = at + 0.9 * n * decay + 0.3 * decay.real
            s.line([middle - 1.2j * decay, middle + 1.2j * decay], GUIDE)
    s.arrow(1.6 + 0.3j, 2.7 + 0.3j, "<beta>")
    s.arrow(1.6 - 0.3j, 2.2 - 0.3j, "<alpha>")
    s.arrow(6.9 - 0.3j, 8 - 0.3j, "<beta>")
    s.arrow(6.9 - 0.3j, 6.9 + 0.3j, "<alpha>")


@before("oscillator_equation", opens_chapter=True)
def bound_charge(s: Sheet) -> None:
    """The model of a bound charge: a mass on a spring, with friction, which the field pulls away
    from its place of rest.
    """
    s.fill(rectangle(-0.25 - 0.9j, 0.9j), METAL)
    s.line([-0.9j, 0.9j])
    coil(s, 0.4j, 2.6 + 0.4j, "<stiffness>")
    s.line([-0.4j, 1 - 0.4j])
    s.line([1.7 - 0.22j, 1 - 0.22j, 1 - 0.58j, 1.7 - 0.58j])
    s.line([1.35 - 0.28j, 1.35 - 0.52j])
    s.line([1.35 - 0.4j, 2.6 - 0.4j])
    s.label(1.3 - 0.58j, "<friction>", DOWN)
    s.fill(rectangle(2.6 - 0.6j, 3.7 + 0.6j), SOURCE, INK)
    s.label(3.15, "$<m>,\\ <q>$")
    s.arrow(3.7, 4.9, "$<q><drive>$", pen=ELECTRIC)
    s.line([2.3 - 0.75j, 2.3 - 1.05j], THIN)
    s.arrow(2.3 - 0.9j, 3.15 - 0.9j, "<shift>", pen=THIN)


@before("ray_wave", opens_chapter=True)
def rays_and_wavefronts(s: Sheet) -> None:
    """Rays cross the surfaces of constant <eikonal> (dashed) at right angles. Those lie closer
    together where the index is higher, so the rays turn that way.
    """
    centre = -5j
    for degrees in range(63, 120, 9):
        s.line([centre + polar(3.9, degrees), centre + polar(6.1, degrees)], GUIDE)
    for radius in (4.2, 5.8):
        s.flow(arc(centre, radius, 122, 58), pen=THIN, at=0.25)
    s.flow(arc(centre, 5, 122, 58), at=0.25)
    s.dot(0)
    s.arrow(0, 0.9, pen=ELECTRIC)
    s.label(0.4, "<s_hat>", UP, ELECTRIC)
    s.arrow(0, -0.7j, pen=ELECTRIC)
    s.label(-0.4j, "<normal>", LEFT, ELECTRIC)
    s.label(3.6 + 0.7j, "lower $<n>$")
    s.label(-1.5j, "higher $<n>$")


@before("skin_depth")
def skin_of_a_conductor(s: Sheet) -> None:
    """The field inside a good conductor at one instant, and its amplitude (dashed). In each depth
    <skin> it loses one neper and turns by one radian, so it is gone within a wavelength.
    """
    depth, peak = 1.1, 2
    s.fill(rectangle(-0.5j, 6 + 2.3j), "#ececec")
    s.line([-0.5j, 2.3j])
    s.arrow(0, 6.5, "depth", pen=THIN)
    s.line(curve(lambda z: complex(z, peak * math.exp(-z / depth)), 0, 6), GUIDE)
    s.line(
        curve(lambda z: complex(z, peak * cmath.exp(-(1 + 1j) * z / depth).real), 0, 6), ELECTRIC
    )
    s.line([depth, complex(depth, peak / math.e), peak / math.e * UP], THIN)
    s.label(depth, "<skin>", DOWN)
    s.label(peak * UP, "$1$", LEFT)
    s.label(peak / math.e * UP, "$1/e$", LEFT)


@before("malus_law")
def polariser(s: Sheet) -> None:
    """A polariser, seen along the beam. It passes the part of the field along its axis."""
    field = polar(1.5, 50)
    s.fill(arc(0, 1.6), MEDIUM, THIN)
    s.line([-1.9j, 1.9j], GUIDE)
    s.label(-1.9j, "axis", DOWN)
    s.line([field, field.imag * UP], GUIDE)
    s.arrow(0, field, pen=ELECTRIC)
    s.label(0.6 * field, "<E_0>", RIGHT + DOWN, ELECTRIC)
    s.arrow(0, field.imag * UP, pen=ELECTRIC)
    s.label(0.5j, r"$<E_0>\cos<polariser_angle>$", LEFT, ELECTRIC)
    s.angle(0, UP, field, "<polariser_angle>", 0.5)
