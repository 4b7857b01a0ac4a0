"""Points and curves. A point is a complex number, in centimetres. Angles are in degrees."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from dataclasses import dataclass, replace

Curve = list[complex]

RIGHT, UP, LEFT, DOWN = 1 + 0j, 1j, -1 + 0j, -1j


def polar(radius: float, degrees: float) -> complex:
    return cmath.rect(radius, math.radians(degrees))


def heading(vector: complex) -> float:
    return math.degrees(cmath.phase(vector))


def unit(vector: complex) -> complex:
    return vector / abs(vector)


def sin(degrees: float) -> float:
    return math.sin(math.radians(degrees))


def cos(degrees: float) -> float:
    return math.cos(math.radians(degrees))


def refracted(incidence: float, relative_index: float) -> float:
    return math.degrees(math.asin(sin(incidence) / relative_index))


def curve(point_at: Callable[[float], complex], start: float, end: float, steps: int = 60) -> Curve:
    return [point_at(start + (end - start) * n / steps) for n in range(steps + 1)]


def arc(
    centre: complex, radius: float, start: float = 0, end: float = 360, *, tall: float = 1
) -> Curve:
    """Part of a circle, or of an ellipse that is `tall` times as high as it is wide."""
    steps = max(6, round(abs(end - start) * math.sqrt(radius * max(1, tall)) / 6))
    return curve(lambda t: centre + radius * complex(cos(t), tall * sin(t)), start, end, steps)


def rectangle(corner: complex, opposite: complex) -> Curve:
    """Closed, and anticlockwise from the lower left corner."""
    second, fourth = complex(opposite.real, corner.imag), complex(corner.real, opposite.imag)
    return [corner, second, opposite, fourth, corner]


def blob(centre: complex, radius: float, tall: float = 1) -> Curve:
    """A region of no particular shape, anticlockwise."""

    def edge(t: float) -> complex:
        reach = radius * (1 + 0.07 * cos(2 * t - 60) + 0.06 * sin(3 * t))
        return centre + reach * complex(cos(t), tall * sin(t))

    return curve(edge, 0, 360, 72)


def field_line(
    field: Callable[[complex], complex], start: complex, goes_on: Callable[[complex], bool]
) -> Curve:
    """Follows the field by the midpoint rule, while `goes_on` holds."""
    points, step = [start], 0.03
    while goes_on(here := points[-1]) and len(points) < 1000:
        points.append(here + step * unit(field(here + step / 2 * unit(field(here)))))
    return points


@dataclass(frozen=True)
class View:
    """A parallel projection of space: where the origin and the three unit vectors fall."""

    x: complex
    y: complex
    z: complex
    origin: complex = 0

    def __call__(self, x: float, y: float, z: float) -> complex:
        return self.origin + x * self.x + y * self.y + z * self.z

    def at(self, origin: complex) -> View:
        return replace(self, origin=origin)

    def spherical(self, r: float, theta: float, phi: float) -> complex:
        return self(r * sin(theta) * cos(phi), r * sin(theta) * sin(phi), r * cos(theta))

    def ring(self, radius: float, z: float = 0, start: float = 0, end: float = 360) -> Curve:
        """A circle about the z axis, in the sense of growing φ."""
        return curve(lambda t: self(radius * cos(t), radius * sin(t), z), start, end)


#: Space is seen from this azimuth and this elevation.
AZIMUTH, _ELEVATION = 25, 22
_OUT = complex(-sin(AZIMUTH), -cos(AZIMUTH) * sin(_ELEVATION))
_ACROSS = complex(cos(AZIMUTH), -sin(AZIMUTH) * sin(_ELEVATION))
_UPWARD = complex(0, cos(_ELEVATION))
Z_UP = View(_OUT, _ACROSS, _UPWARD)
