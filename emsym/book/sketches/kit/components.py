"""The parts of a circuit. Each is drawn halfway along a wire from `start` to `end`."""

from __future__ import annotations

from dataclasses import dataclass

from emsym.book.sketches.kit.geometry import UP, Curve, arc, cos, curve, rectangle, sin, unit
from emsym.book.sketches.kit.sheet import INK, WHITE, Sheet


@dataclass(frozen=True)
class Component:
    """Its strokes lie about the origin, with the wire along the real axis."""

    strokes: tuple[Curve, ...]
    length: float
    breadth: float

    def __call__(
        self, s: Sheet, start: complex, end: complex, text: str = "", side: complex = UP
    ) -> None:
        middle, way = (start + end) / 2, unit(end - start)
        s.line([start, middle - way * self.length / 2])
        s.line([middle + way * self.length / 2, end])
        for stroke in self.strokes:
            s.line([middle + way * point for point in stroke])
        s.label(middle + side * self.breadth / 2, text, side)


_ZIGZAG = [-0.42, *(complex(0.14 * n - 0.35, 0.13 * (-1) ** n) for n in range(6)), 0.42 + 0j]
_TURNS = [point for n in range(4) for point in arc(0.24 * n - 0.36, 0.12, 180, 0, tall=1.3)]
_SINE = curve(lambda t: complex(0.08 * sin(t), 0.17 * t / 180), -180, 180, 20)

resistor = Component((_ZIGZAG,), 0.84, 0.28)
coil = Component((_TURNS,), 0.96, 0.32)
capacitor = Component(([-0.08 - 0.28j, -0.08 + 0.28j], [0.08 - 0.28j, 0.08 + 0.28j]), 0.16, 0.56)
#: Its long plate, the positive one, is towards `end`.
battery = Component(([-0.07 - 0.14j, -0.07 + 0.14j], [0.07 - 0.32j, 0.07 + 0.32j]), 0.14, 0.64)
generator = Component((arc(0, 0.3), _SINE), 0.6, 0.6)
impedance = Component((rectangle(-0.38 - 0.15j, 0.38 + 0.15j),), 0.76, 0.3)
switch = Component(([-0.25, -0.25 + 0.55 * complex(cos(28), sin(28))],), 0.5, 0.5)


def terminals(s: Sheet, plus: complex, minus: complex, text: str = "") -> None:
    """A pair of them, with the voltage between them if it has a name."""
    for point in (plus, minus):
        s.fill(arc(point, 0.06), WHITE, INK)
    if text:
        voltage(s, plus, minus, text)


def voltage(s: Sheet, plus: complex, minus: complex, text: str) -> None:
    inward = 0.27 * unit(minus - plus)
    s.sign(plus + inward, positive=True)
    s.sign(minus - inward, positive=False)
    s.label((plus + minus) / 2, text)
