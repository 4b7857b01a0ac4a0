"""Concrete curves, surfaces and volumes, for the integral laws.

Each is a block in one frame: every coordinate has a range or a single value. A surface faces the
way in which its fixed coordinate grows, and its rim runs round by the right-hand rule.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra.components import UnsupportedError, in_frame
from emsym.algebra.coordinates import CARTESIAN, CYLINDRICAL, SPHERICAL, Frame, phi
from emsym.algebra.dimensions import require_balanced
from emsym.algebra.identities import worked_out
from emsym.algebra.quantity import variables_of
from emsym.algebra.regions import Circulation, Flux, OutwardFlux, VolumeIntegral
from emsym.algebra.relation import Relation
from emsym.algebra.spans import Limits, Span, Sweep, in_terms_of
from emsym.algebra.vectors import Dot, ValueAt, is_vector

_TURN = (-sp.pi, sp.pi)


@dataclass(frozen=True)
class Patch:
    """A piece of a curve, a surface or a volume, with its oriented element."""

    span: Span
    element: sp.Expr

    def sweep(self, integrand: sp.Expr, is_boundary: bool) -> Sweep:
        variables = tuple(variable for variable, _, _ in self.span.limits)
        return Sweep(integrand, variables, self.span, is_boundary=is_boundary)

    def integral(self, integrand: sp.Expr) -> sp.Expr:
        """As an ordinary integral over the coordinates."""
        frame = self.span.frame
        assert frame is not None
        body = Dot(self.element, integrand) if is_vector(self.element) else self.element * integrand
        radius = sp.Add(*(a * u for a, u in zip(frame.radius, frame.basis, strict=True)))
        body = worked_out(worked_out(body).xreplace({co.position: radius}))
        if is_vector(body) and body.free_symbols & co.BASIS:
            body = in_frame(body, CARTESIAN)
        body = body.xreplace(in_terms_of(frame))
        ranges = [limits for limits in self.span.limits if limits[1] != limits[2]]
        for variable, low, high in self.span.limits:
            body = worked_out(ValueAt(body, variable, low)) if low == high else body
        return sp.Integral(body, *ranges) if body != 0 else body


class Shape:
    def __init__(self, frame: Frame, *extents: Any) -> None:
        self._frame = frame
        self._limits: tuple[Limits, ...] = tuple(
            (q, *_ends(q, extent)) for q, extent in zip(frame.coordinates, extents, strict=True)
        )
        self._free = [i for i, (_, low, high) in enumerate(self._limits) if low != high]

    @property
    def _sizes(self) -> list[sp.Expr]:
        return [end for _, *ends in self._limits for end in ends]

    @property
    def _order(self) -> list[Relation]:
        """Each range must run upwards, or the normals would point inwards."""
        return [Relation(low, "<", high) for _, low, high in self._limits if low != high]

    @property
    def _label(self) -> sp.Expr:
        """Its name, with the ends of its ranges, but for a full turn and a radius from zero."""
        whole = ((phi, *_TURN), (co.theta, 0, sp.pi))
        ranges = (dict.fromkeys(ends[1:]) for ends in self._limits if ends not in whole)
        sizes = [end for ends in ranges for end in ends]
        is_solid = self._frame is not CARTESIAN and sizes[0] == 0
        return sp.Function(type(self).__name__)(*sizes[is_solid:])

    def _patches(self, integral: type) -> list[Patch]:
        """What one kind of integral runs over."""
        solid = len(self._free) == 3
        if solid != (integral in (VolumeIntegral, OutwardFlux)):
            wanted = "a surface with its rim" if solid else "a volume"
            raise UnsupportedError(
                f"{integral.__name__} needs {wanted}, not a {type(self).__name__}"
            )
        if integral in (VolumeIntegral, Flux):
            return [self._patch(self._limits, 1)]
        return list(self._boundary(integral is Circulation))

    def _place_of(self, patch: Patch) -> Limits:
        """The range of the coordinate that tells a part of the boundary from the others."""
        own = [limits for limits in patch.span.limits if limits not in self._limits]
        return (own or self._limits)[0]

    def _patch(self, limits: tuple[Limits, ...], sign: int) -> Patch:
        free = [i for i, (_, low, high) in enumerate(limits) if low != high]
        element = sign * sp.Mul(*(self._frame.scale_factors[i] for i in free))
        if len(free) < 3:
            (axis,) = free if len(free) == 1 else {0, 1, 2} - set(free)
            element *= self._frame.basis[axis]
        return Patch(Span(limits, self._frame), element)

    def _boundary(self, is_rim: bool) -> Iterator[Patch]:
        for i in self._free:
            variable, *ends = self._limits[i]
            if variable == phi and ends[1] - ends[0] == 2 * sp.pi:
                continue
            # A rim runs forwards at the far end of the coordinate that follows the normal.
            turn = -1 if is_rim and (i - 1) % 3 in self._free else 1
            for end, sign in zip(ends, (-turn, turn), strict=True):
                if end.is_infinite:
                    raise UnsupportedError("a boundary must be finite; take a limit afterwards")
                limits = (*self._limits[:i], (variable, end, end), *self._limits[i + 1 :])
                patch = self._patch(limits, sign)
                if patch.element.xreplace({variable: end}) != 0:
                    yield patch

    def _chord(self, axis: sp.Symbol, known: dict[sp.Symbol, sp.Expr]) -> tuple[sp.Expr, sp.Expr]:
        """The range of a Cartesian coordinate in the shape, where the `known` ones are fixed."""
        for variable, low, high in self._limits:
            if variable == axis:
                return low, high
        _, inner, outer = self._limits[0]
        if inner != 0 or not any(v == phi and b - a == 2 * sp.pi for v, a, b in self._limits):
            raise UnsupportedError("a point, a line or a sheet needs a shape with no hole or gap")
        round_axes = co.SPACE if self._frame is SPHERICAL else co.SPACE[:2]
        half = sp.sqrt(outer**2 - sp.Add(*(known.get(q, 0) ** 2 for q in round_axes)))
        return -half, half


def _ends(coordinate: sp.Symbol, extent: Any) -> tuple[sp.Expr, sp.Expr]:
    pair = extent if isinstance(extent, tuple | list) else (extent, extent)
    if len(pair) != 2:
        raise UnsupportedError(f"the range of {coordinate} must be a pair (from, to)")
    low, high = (sp.sympify(end, strict=True) for end in pair)
    for end in (low, high):
        require_balanced(Relation(coordinate, "=", end))
        if is_vector(end) or variables_of(end) & co.COORDINATES - {coordinate}:
            raise UnsupportedError(f"{end} cannot be a limit of {coordinate}")
    return low, high


class Sphere(Shape):
    """A ball about the origin, with its surface. With `inner`, a shell."""

    def __init__(self, radius: Any, *, inner: Any = 0) -> None:
        super().__init__(SPHERICAL, (inner, radius), (0, sp.pi), _TURN)


class Cylinder(Shape):
    """A cylinder about the z axis, over the range `z`. With `inner`, a tube."""

    def __init__(self, radius: Any, z: tuple[Any, Any], *, inner: Any = 0) -> None:
        super().__init__(CYLINDRICAL, (inner, radius), _TURN, z)
        _require_ranges(self, 3)


class Box(Shape):
    """A box with a range of each Cartesian coordinate."""

    def __init__(self, x: tuple[Any, Any], y: tuple[Any, Any], z: tuple[Any, Any]) -> None:
        super().__init__(CARTESIAN, x, y, z)
        _require_ranges(self, 3)


class Disc(Shape):
    """A disc about the z axis at the height `z`, facing up, with its rim. With `inner`, a ring."""

    def __init__(self, radius: Any, z: Any = 0, *, inner: Any = 0) -> None:
        super().__init__(CYLINDRICAL, (inner, radius), _TURN, z)
        _require_ranges(self, 2)


class Circle(Shape):
    """A circle about the z axis at the height `z`, anticlockwise, with the disc that it bounds."""

    def __init__(self, radius: Any, z: Any = 0) -> None:
        super().__init__(CYLINDRICAL, (0, radius), _TURN, z)
        _require_ranges(self, 2)


class Rectangle(Shape):
    """Two ranges and one value: `Rectangle(x=(0, a), y=(0, b), z=0)`, with its rim.

    `rho`, `phi` and `z` give one in a plane through the axis, as a solenoid needs.
    """

    def __init__(self, **extents: Any) -> None:
        for frame in (CARTESIAN, CYLINDRICAL):
            if set(extents) == {q.name for q in frame.coordinates}:
                super().__init__(frame, *(extents[q.name] for q in frame.coordinates))
                _require_ranges(self, 2)
                return
        raise UnsupportedError("a Rectangle takes x, y and z, or rho, phi and z")


def _require_ranges(shape: Shape, count: int) -> None:
    if len(shape._free) != count:
        name = type(shape).__name__
        raise UnsupportedError(
            f"a {name} extends along {count} coordinates, not {len(shape._free)}"
        )
