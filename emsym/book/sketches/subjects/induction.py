"""Circuits in a magnetic field that changes, or through which they move."""

from emsym.book.sketches.kit.components import coil, resistor, terminals
from emsym.book.sketches.kit.geometry import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    arc,
    blob,
    rectangle,
)
from emsym.book.sketches.kit.sheet import (
    INK,
    MAGNETIC,
    MEDIUM,
    METAL,
    THIN,
    WIRE,
    Sheet,
)
from emsym.book.sketches.sketch import before


@before("flux_rule", opens_chapter=True)
def flux_through_a_circuit(s: Sheet) -> None:
    """The flux is counted along the normal, and the emf round the circuit in the sense of the
    right hand. While this flux grows the emf is negative, and drives a current against the arrow.
    """
    edge = blob(0, 2, 0.3)
    for x in (-1.1, 1):
        s.line([x - 1.1j, x], MAGNETIC)
    s.fill(edge, MEDIUM)
    s.flow(edge, "<emf(t)>", DOWN, WIRE, at=0.75)
    for x in (-1.1, 1):
        s.arrow(x, x + 1.5j, "<B(t)>" * (x > 0), RIGHT, MAGNETIC)
    s.arrow(0, 1.1j, "<n_hat>")
    s.label(0.45 - 0.15j, "$S$")
    s.label(edge[36], "$C$", LEFT)


@before("motional_emf")
def sliding_bar(s: Sheet) -> None:
    """A bar slides on two rails. The magnetic force drives positive charges down it, and the force
    on that current holds the bar back.
    """
    s.line([0, 5])
    s.flow([2j, 5 + 2j], "<current>", at=0.3)
    resistor(s, 0, 2j, "<resistance>", LEFT)
    s.fill(rectangle(3.12 - 0.2j, 3.28 + 2.2j), METAL, THIN)
    s.arrow(3.28 + 1j, 4.3 + 1j, "<velocity>")
    s.arrow(3.12 + 1j, 2.4 + 1j, "<force>")
    s.normal_to_page(0.9 + 1j, True, "<B(t)>", UP, MAGNETIC)
    s.measure(5, 5 + 2j, "<length>", 0.35)
    s.compass(6.8 + 0.6j, "x", "y")


@before("faraday_disc_emf")
def spinning_disc(s: Sheet) -> None:
    """A disc that spins about the field. The magnetic force drives positive charges to the rim."""
    s.line([-1.1j, 0], WIRE)
    s.fill(arc(0, 1.7, tall=0.33), "#ececec", INK)
    s.line([0, 1.3j], WIRE)
    s.flow(arc(0.95j, 0.45, 130, 410, tall=0.35), "<omega>", RIGHT, THIN, at=0.85)
    s.radius(0, 1.7, "<a>", UP)
    s.arrow(-1.1, -1.1 + 1.3j, "<B(t)>", LEFT, MAGNETIC)
    s.line([1.7, 2.8])
    s.line([-1.1j, 2.8 - 1.1j])
    terminals(s, 2.8, 2.8 - 1.1j, "<emf>")


@before("coupled_coils")
def coupled_pair(s: Sheet) -> None:
    """Two coupled coils. Both currents are counted into the dotted ends, where they make flux the
    same way round, so <mutual> is positive. On a common core they are a transformer.
    """
    for x, way, n in ((0, LEFT, 1), (0.8, RIGHT, 2)):
        top, bottom = x + 2j, complex(x)
        coil(s, *((top, bottom) if n == 1 else (bottom, top)), f"<L_{n}>", way)
        s.flow([top + 1.8 * way, top], f"<I_{n}(t)>")
        s.line([bottom + 1.8 * way, bottom])
        terminals(s, top + 1.8 * way, bottom + 1.8 * way, f"<V_{n}(t)>")
        s.dot(top - 0.4j + 0.2 * way)
    s.label(0.4 + 1.7j, "<mutual>")
