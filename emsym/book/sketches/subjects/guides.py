"""Waves between walls."""

import math

from emsym.book.sketches.kit.geometry import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    Curve,
    View,
    arc,
    blob,
    curve,
    heading,
    polar,
    rectangle,
    refracted,
    sin,
)
from emsym.book.sketches.kit.sheet import (
    DENSE,
    ELECTRIC,
    ELECTRIC_LINE,
    GUIDE,
    INK,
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

#: Into the mouth of a pipe. With y up and z away, x points to the left.
_INTO = View(LEFT, UP, polar(1, 20))


def _pipe(s: Sheet, mouth: Curve, length: float) -> None:
    """The mouth is convex, and runs anticlockwise."""
    across = [(point / _INTO.z).imag for point in mouth]
    low, high = across.index(min(across)), across.index(max(across))
    seen = mouth[low : high + 1] if low < high else mouth[low:] + mouth[: high + 1]
    s.fill([*seen, *(point + length * _INTO.z for point in reversed(seen))], METAL, INK)
    s.fill(mouth, MEDIUM, WIRE)


def _box(s: Sheet, wide: float, high: float, long: float, front: str) -> None:
    view = _INTO
    top = [view(0, high, 0), view(wide, high, 0), view(wide, high, long), view(0, high, long)]
    s.fill(top, "#e2e2e2", INK)
    s.fill([0, view(0, high, 0), view(0, high, long), view(0, 0, long)], METAL, INK)
    s.fill(rectangle(-wide, high * UP), front, INK)
    s.axes(view, wide + 1.1, high + 1.6, long + 0.7)
    s.measure(-wide, 0, "<a>", -0.3j)
    s.measure(-wide, -wide + high * UP, "<b>", -0.3)


@before("guided_wave", opens_chapter=True)
def any_pipe(s: Sheet) -> None:
    """A conducting pipe whose section is the same all along <z>."""
    _pipe(s, blob(0, 1.1, 0.85), 3.8)
    s.label(0, "$<epsilon>,\\ <mu>$")
    s.axes(_INTO.at(5.6 - 0.5j), 0.7, 0.7, 0.9)


@before("rectangular_te_pattern", opens_chapter=True)
def rectangular_guide(s: Sheet) -> None:
    """A rectangular guide, with the origin in one corner."""
    _box(s, 2.8, 1.3, 3.4, MEDIUM)
    s.label(-1.4 + 0.65j, "$<epsilon>,\\ <mu>$")


@before("te10_fields")
def lowest_mode(s: Sheet) -> None:
    """The lowest mode at one instant. Left: the electric field across the guide. Right: one
    wavelength, seen through the broad wall, with the loops of the magnetic field.
    """
    wide, high, half = 2.4, 1.2, 2.6
    s.line(rectangle(0.6j, wide + 0.6j + high * UP), WIRE)
    for n in range(1, 8):
        middle, size = wide * n / 8 + 1.2j, 0.55j * sin(180 * n / 8)
        s.arrow(middle - size, middle + size, pen=ELECTRIC_LINE)
    s.measure(0.6j, wide + 0.6j, "<a>", -0.3j)
    s.label(wide / 2 + 1.8j, "<E>", UP, ELECTRIC)
    s.compass(-1.6 + 0.8j, "x", "y")

    start = 3.6
    for x in (0, wide * UP):
        s.line([start - 0.3 + x, start + 2 * half + 0.3 + x], WIRE)
    for n, way in enumerate((1, -1)):
        for level in (0.35, 0.8):
            loop = [complex(p.real * half, p.imag * wide) for p in _magnetic_loop(level)[::way]]
            s.flow([start + n * half + point for point in loop], pen=MAGNETIC_LINE, at=0.25)
    for n in range(3):
        s.normal_to_page(start + n * half + wide / 2 * UP, n != 1, pen=ELECTRIC)
    s.label(start + half / 2 + wide / 2 * UP, "<H>", pen=MAGNETIC)
    s.compass(10 + 0.8j, "z", "x")


def _magnetic_loop(level: float) -> Curve:
    """Where sin πu sin πv has this value in the unit square, anticlockwise."""

    def lower(turn: float) -> complex:
        u = 0.5 - math.acos(level) / math.pi * math.cos(turn)
        return complex(u, math.asin(min(1, level / math.sin(math.pi * u))) / math.pi)

    half = curve(lower, 0, math.pi, 30)
    return half + [1 + 1j - point for point in half[1:]]


@before("circular_tm_pattern", opens_chapter=True)
def circular_guide(s: Sheet) -> None:
    """The section of a circular guide, and the coordinates of a point in it."""
    s.fill(arc(0, 1.65), METAL, THIN)
    s.fill(arc(0, 1.5), MEDIUM, INK)
    s.arrow(0, 2.2, "<x>", pen=THIN)
    s.arrow(0, 2.1j, "<y>", RIGHT, THIN)
    s.radius(0, polar(1.5, 215), "<pipe_radius>", UP + LEFT)
    s.line([0, polar(1.15, 45)])
    s.dot(polar(1.15, 45))
    s.label(polar(0.7, 45), "<rho>", UP + LEFT)
    s.angle(0, RIGHT, polar(1, 45), "<phi>", 0.55)


@before("cavity_waves", opens_chapter=True)
def closed_guide(s: Sheet) -> None:
    """A length <cavity_length> of guide, closed at both ends. Right: the transverse electric field
    of the first two resonances, which must vanish on the plates.
    """
    _box(s, 2.2, 1.1, 2.4, "#d6d6d6")
    s.measure(0, _INTO(0, 0, 2.4), "<cavity_length>", -0.3j * _INTO.z)

    s.fill(rectangle(4.6, 8.2 + 2j), WHITE, WIRE)
    s.line([4.6 + 1j, 8.2 + 1j], GUIDE)
    for p, pen in ((1, ELECTRIC), (2, ELECTRIC_LINE)):
        s.line([4.6 + 1j + 3.6 * n / 60 + 0.6j * sin(3 * p * n) for n in range(61)], pen)
    s.label(7.6 + 1.78j, "$<cavity_p> = 1$", pen=ELECTRIC)
    s.label(6.6 + 0.4j, "$<cavity_p> = 2$", LEFT, ELECTRIC)
    s.measure(4.6, 8.2, "<cavity_length>", -0.3j)


def _core_and_cladding(s: Sheet, length: float, half: float) -> None:
    s.fill(rectangle(-1.5j, length + 1.5j), MEDIUM)
    s.fill(rectangle(-half * UP, length + half * UP), DENSE)
    for x in (half * UP, half * DOWN):
        s.line([x, length + x])


@before("slab_te_fields", opens_chapter=True)
def slab_guide(s: Sheet) -> None:
    """A ray that total reflection holds in the core, and the field of the lowest TE mode across
    the guide.
    """
    half, phase = 0.65, 1.05

    def mode(x: float) -> complex:
        depth = abs(x) / half - 1
        tail = math.cos(phase) * math.exp(-phase * math.tan(phase) * depth)
        return complex(6 + 1.3 * (tail if depth > 0 else math.cos(phase * x / half)), x)

    _core_and_cladding(s, 8, half)
    corners = [complex(2.6 * n, half * (-1) ** (n + 1)) for n in range(3)]
    s.flow(corners[:2])
    s.flow(corners[1:])
    s.line([6 - 1.5j, 6 + 1.5j], GUIDE)
    s.line(curve(mode, -1.5, 1.5), ELECTRIC)
    s.label(7.3, "<slab_F>", RIGHT, ELECTRIC)
    s.label(2.6 - 0.2j, "core, <n_1>")
    s.label(2.6 + 1.1j, "cladding, <n_2>")
    s.measure(-half * UP, half * UP, "$2<core_half>$", -0.3)
    s.compass(9 - 0.3j, "z", "x")


@before("numerical_aperture")
def acceptance_angle(s: Sheet) -> None:
    """The steepest ray that stays in the core meets the cladding at the critical angle."""
    half, outside = 0.9, polar(1, 36)
    inside = polar(1, refracted(heading(outside), 1.5))
    wall = inside * half / inside.imag
    _core_and_cladding(s, 5.4, half)
    s.line([-1.5j, 1.5j])
    s.line([-2, 1], GUIDE)
    s.line([wall, wall - 1.2j], GUIDE)
    s.flow([-2.2 * outside, 0], at=0.3)
    s.line([0, wall])
    s.arrow(wall, wall + 3 * inside.conjugate())
    s.angle(0, LEFT, -outside, "<acceptance>", 0.8)
    s.angle(wall, DOWN, -inside, "<theta_c>", 0.45)
    s.label(3.4 - 0.4j, "<n_1>")
    s.label(3.4 + 1.2j, "<n_2>")
    s.label(-1 + 0.8j, "air")
