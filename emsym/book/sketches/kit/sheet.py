"""A sheet collects strokes, fills and labels. What is drawn later covers what was drawn before."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate, pairwise

from emsym.book.sketches.kit.geometry import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    Curve,
    View,
    arc,
    heading,
    polar,
    unit,
)


@dataclass(frozen=True)
class Pen:
    colour: str = "#000000"
    #: In points.
    width: float = 0.8
    dashed: bool = False


INK = Pen()
THIN = Pen(width=0.45)
WIRE = Pen(width=1.4)
#: Construction lines and hidden edges.
GUIDE = Pen("#666666", 0.45, dashed=True)
ELECTRIC = Pen("#c44e00", 1)
MAGNETIC = Pen("#0072b2", 1)
ELECTRIC_LINE = Pen(ELECTRIC.colour, 0.5)
MAGNETIC_LINE = Pen(MAGNETIC.colour, 0.5)
#: A path or a surface of integration.
CONTOUR = Pen("#007a59", 0.9, dashed=True)

WHITE, MEDIUM, DENSE, METAL, SOURCE = "#ffffff", "#e6eff6", "#c9dcec", "#c8c8c8", "#fbe9d5"

_HEAD = 0.2


@dataclass(frozen=True)
class Shape:
    points: Curve
    pen: Pen | None
    fill: str | None = None


@dataclass(frozen=True)
class Label:
    """It stands clear of `point`, in the direction `side`; with no side it is centred there."""

    point: complex
    text: str
    side: complex
    colour: str


@dataclass
class Sheet:
    #: Puts in the letters of the quantities.
    spelled: Callable[[str], str]
    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def line(self, points: Sequence[complex], pen: Pen = INK) -> None:
        self.shapes.append(Shape(list(points), pen))

    def fill(self, points: Sequence[complex], colour: str, pen: Pen | None = None) -> None:
        self.shapes.append(Shape([*points, points[0]], pen, colour))

    def label(self, point: complex, text: str, side: complex = 0, pen: Pen = INK) -> None:
        if text:
            self.labels.append(Label(point, self.spelled(text), side, pen.colour))

    def head(self, tip: complex, direction: complex, pen: Pen = INK) -> None:
        back = -unit(direction) * _HEAD * (0.8 if pen.width < INK.width else 1)
        barbs = tip + back * (1 + 0.33j), tip + back * 0.8, tip + back * (1 - 0.33j)
        self.fill([tip, *barbs], pen.colour)

    def arrow(
        self, start: complex, end: complex, text: str = "", side: complex = 0, pen: Pen = INK
    ) -> None:
        """The label is at the tip, and straight ahead unless a side is given."""
        self.line([start, end - unit(end - start) * _HEAD / 2], pen)
        self.head(end, end - start, pen)
        self.label(end, text, side or end - start, pen)

    def flow(
        self,
        points: Sequence[complex],
        text: str = "",
        side: complex = UP,
        pen: Pen = INK,
        at: float = 0.5,
    ) -> None:
        """A line with an arrowhead and a label at the fraction `at` of its length."""
        self.line(points, pen)
        legs = list(pairwise(points))
        reached = list(accumulate(abs(end - start) for start, end in legs))
        wanted = at * reached[-1]
        index = next(n for n, length in enumerate(reached) if length >= wanted)
        start, end = legs[index]
        direction = unit(end - start)
        point = end - direction * (reached[index] - wanted)
        self.head(point + direction * _HEAD / 2, direction, pen)
        self.label(point + 0.05 * unit(side), text, side, pen)

    def dot(self, point: complex, text: str = "", side: complex = UP, pen: Pen = INK) -> None:
        self.fill(arc(point, 0.05), pen.colour)
        self.label(point + 0.03 * unit(side), text, side, pen)

    def angle(
        self, corner: complex, first: complex, second: complex, text: str, radius: float = 0.7
    ) -> None:
        """The lesser angle between two directions."""
        start, turn = heading(first), heading(second / first)
        self.line(arc(corner, radius, start, start + turn), THIN)
        middle = polar(1, start + turn / 2)
        self.label(corner + radius * middle, text, middle)

    def right_angle(self, corner: complex, first: complex, second: complex) -> None:
        one, other = 0.17 * unit(first), 0.17 * unit(second)
        self.line([corner + one, corner + one + other, corner + other], THIN)

    def measure(self, start: complex, end: complex, text: str, away: complex) -> None:
        """The distance between two points, marked at the offset `away` from them."""
        middle = (start + end) / 2 + away
        for point in (start, end):
            self.arrow(middle, point + away, pen=THIN)
            if abs(away) > 0.1:
                self.line([point + 0.07 * unit(away), point + away + 0.08 * unit(away)], THIN)
        self.label(middle, text, away)

    def radius(self, centre: complex, end: complex, text: str, side: complex) -> None:
        self.arrow(centre, end, pen=THIN)
        self.label((centre + end) / 2, text, side)

    def normal_to_page(
        self, point: complex, outward: bool, text: str = "", side: complex = UP, pen: Pen = INK
    ) -> None:
        """The point of an arrow that comes out of the page, or the tail of one that goes in."""
        thin = Pen(pen.colour, 0.6)
        self.fill(arc(point, 0.12), WHITE, thin)
        if outward:
            self.fill(arc(point, 0.035), pen.colour)
        else:
            for arm in (polar(0.12, 45), polar(0.12, 135)):
                self.line([point - arm, point + arm], thin)
        self.label(point + 0.12 * unit(side), text, side, pen)

    def charge(self, point: complex, positive: bool, text: str = "", side: complex = UP) -> None:
        self.fill(arc(point, 0.15), SOURCE if positive else DENSE, THIN)
        self.sign(point, positive)
        self.label(point + 0.15 * unit(side), text, side)

    def sign(self, point: complex, positive: bool) -> None:
        for arm in (0.08, 0.08j) if positive else (0.08,):
            self.line([point - arm, point + arm], Pen(width=0.6))

    def axes(self, view: View, x: float, y: float, z: float) -> None:
        """The three axes, with these lengths."""
        for name, end in (("x", view(x, 0, 0)), ("y", view(0, y, 0)), ("z", view(0, 0, z))):
            self.arrow(view.origin, end, f"<{name}>", pen=THIN)

    def compass(self, point: complex, right: str, up: str) -> None:
        """Two axes in the page, and the third as a right-handed frame has it."""
        (third,) = set("xyz") - {right, up}
        self.arrow(point, point + 0.65 * RIGHT, f"<{right}>", pen=THIN)
        self.arrow(point, point + 0.65 * UP, f"<{up}>", pen=THIN)
        self.normal_to_page(point, right + up in "xyzx", f"<{third}>", LEFT + DOWN)
