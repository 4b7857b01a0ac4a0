"""Integrals over lines, surfaces and volumes: over any one, and over a shape that is known."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from emsym.checker.claims import terms as tm
from emsym.checker.claims.conversion import UNITS
from emsym.checker.claims.terms import ONE, ZERO, Term, call, mul, term
from emsym.checker.evaluation.geometry import Geometry, Parts
from emsym.checker.scopes.variation import CARTESIAN, SPATIAL, R, is_constant
from emsym.latex.tree import Letter

#: The unit vector along a line element, or across a surface element.
DIRECTION = tm.letter(Letter("∫", sub="element_direction"), True)
_DIMENSIONS = {tm.power(UNITS["m"], tm.number(n)): n for n in (1, 2, 3)}
_DIRECTED = {"circulation": True, "flux": False, "outward flux": True}
_TURN, _RIGHT_ANGLE = tm.number(2 * math.pi), tm.number(math.pi / 2)


class Region(NamedTuple):
    #: 0 if it is no line, surface or volume, as for ∫ dq.
    dimension: int
    closed: bool
    #: What tells it from others of its kind.
    tag: str


def region_of(integral: Term) -> tuple[Region, Term]:
    """Its region and its integrand, in which `DIRECTION` stands for that of the element."""
    (body, measure), name = integral.args, integral.data
    dimension = _DIMENSIONS.get(measure, 0)
    if name in _DIRECTED:
        return Region(dimension, _DIRECTED[name], ""), term("dot", (body, DIRECTION))
    words = name.split()[1:]
    tag = " ".join(word for word in words if word != "closed")
    return Region(dimension, "closed" in words, tag), body


def degree(part: Term) -> float:
    """The power of the direction in an integrand, or NaN if it has no one power."""
    if DIRECTION not in part.atoms or not part.args:
        return part is DIRECTION
    degrees = [degree(arg) for arg in part.args]
    if part.op == "add":
        return degrees[0] if len(set(degrees)) == 1 else math.nan
    is_linear = part.op in ("mul", "dot", "cross", "site", "along", "mean")
    return sum(degrees) if is_linear or part.data in ("re", "im", "conjugate") else math.nan


def has_a_pole(body: Term) -> bool:
    """Whether an integrand is a plain formula with 1/r in it, which Gauss's theorem would miss."""
    is_plain = all(
        a in SPATIAL or is_constant(a.letter) for a in body.unknowns if a is not DIRECTION
    )
    powers = (part.args for part in body.parts("pow") if part.args[1].op == "number")
    return is_plain and any(
        n.data.real < 0 and not SPATIAL.isdisjoint(base.atoms) for base, n in powers
    )


class Shape(NamedTuple):
    """A region whose integrals can be worked out, if its fields have its symmetry."""

    dimension: int
    #: The coordinates that run over it: r, θ, φ and z.
    running: str
    #: The unit vector of its element: r, rho, phi or z.
    direction: str
    #: Whether r is from a centre, and not from an axis.
    round: bool = False


SHAPES = {
    "circle": Shape(1, "φ", "phi"),
    "sphere": Shape(2, "θφ", "r", round=True),
    "cylinder": Shape(2, "φz", "rho"),
    "disc": Shape(2, "rφ", "z"),
    "ball": Shape(3, "rθφ", "r", round=True),
    "rod": Shape(3, "rφz", "rho"),
}


def shape_atom(dimension: int) -> Term:
    """A rule for this says what the regions of one dimension are."""
    return tm.letter(Letter("∫", sub=f"shape {dimension}"))


def over_shape(
    body: Term, name: str, sizes: Parts, geometry: Geometry, radial: Callable[[Term, Term], Term]
) -> Term:
    """`sizes` are the radius and the length. `radial` integrates over r, up to a radius."""
    shape, polar = SHAPES[name], geometry.polar
    r, phi = geometry.radius, geometry.azimuth
    if shape.round and polar is None:
        return tm.UNDEFINED
    if not shape.round and polar is not None:  # In the equator r is the distance from the axis.
        body = tm.transformed(body, {call("coordinate", polar): _RIGHT_ANGLE}.get)
    sine = call("sin", polar) if shape.round and polar else ONE
    places = [mul(r, sine, call(f, phi)) for f in ("cos", "sin")]
    places += [mul(r, call("cos", polar))] if shape.round and polar else []
    body = tm.substituted(body, dict(zip(CARTESIAN, places, strict=False)))
    body = mul(body, r, mul(r, sine) if shape.round else ONE)
    ranges = {"φ": (phi, _TURN), "θ": (polar or R, tm.PI), "z": (CARTESIAN[2], sizes[-1])}
    for variable, end in (ranges[n] for n in "zφθ" if n in shape.running):
        if variable not in body.atoms:
            body = mul(body, end)
        elif variable is CARTESIAN[2]:
            return tm.UNDEFINED  # It is not known where the cylinder starts.
        else:
            body = term("integral", (body, variable, ZERO, end))
    return radial(body, sizes[0]) if "r" in shape.running else tm.substituted(body, {r: sizes[0]})
