"""The surfaces and paths of the integral laws."""

from emsym.book.sketches.kit.geometry import DOWN, LEFT, RIGHT, UP, arc, blob, polar, rectangle
from emsym.book.sketches.kit.sheet import (
    CONTOUR,
    ELECTRIC,
    GUIDE,
    INK,
    MAGNETIC,
    MEDIUM,
    SOURCE,
    THIN,
    WHITE,
    Sheet,
)
from emsym.book.sketches.sketch import before


@before("faraday_integral", opens_chapter=True)
def surface_and_volume(s: Sheet) -> None:
    """The regions of the integral laws. Left: an open surface $S$ and its rim $C$. If the fingers
    of the right hand follow the rim, the thumb gives the normal. Right: a volume $V$ and the closed
    surface round it, whose normal points outwards.
    """
    s.fill([*arc(0, 1.8, 180, 360, tall=0.3), *arc(0, 1.8, 0, 180, tall=0.8)], MEDIUM, THIN)
    s.line(arc(0, 1.8, 0, 180, tall=0.3), GUIDE)
    s.flow(arc(0, 1.8, 180, 360, tall=0.3), r"$d\mathbf{l}$", DOWN)
    s.label(-1.4 - 0.35j, "$C$", DOWN + LEFT)
    s.label(-0.7 + 0.9j, "$S$")
    s.fill(arc(0.6 + 1j, 0.25, tall=0.5), WHITE, THIN)
    s.arrow(0.6 + 1j, 0.85 + 1.95j, "<n_hat>")

    edge = blob(5.4 + 0.5j, 1.5, 0.8)
    s.fill(edge, MEDIUM, INK)
    s.label(5.4 + 0.5j, "$V$")
    s.label(edge[29], "$S$", UP + LEFT)
    s.arrow(edge[8], edge[8] + 0.8 * (edge[7] - edge[9]) * 1j / abs(edge[7] - edge[9]), "<n_hat>")


def _two_media(s: Sheet, hidden: float = 0) -> None:
    """The surface is left out within `hidden` of the middle."""
    s.fill(rectangle(-3.6 - 1.6j, 3.6), MEDIUM)
    s.label(-3.6 + 1.2j, "medium 2", RIGHT)
    s.label(-3.5 - 1.2j, "medium 1", RIGHT)
    s.line([-3.6, -hidden])
    s.line([hidden, 3.6])


@before("normal_d_condition", opens_chapter=True)
def pillbox(s: Sheet) -> None:
    """A pillbox across the surface. As its height <height> goes to zero, no flux is left through
    its side, and no charge inside it but the surface charge <rho_s>.
    """
    _two_media(s, hidden=1.2)
    s.fill(arc(0, 1.2, tall=0.22), SOURCE, THIN)
    s.line(arc(0.65j, 1.2, tall=0.22), CONTOUR)
    s.line([-1.2 + 0.65j, *arc(-0.65j, 1.2, 180, 360, tall=0.22), 1.2 + 0.65j], CONTOUR)
    s.label(0, "<rho_s>")
    s.label(0.35 + 0.65j, "<face_area>")
    s.measure(-1.2 - 0.65j, -1.2 + 0.65j, "", -0.3)
    s.label(-1.5 + 0.3j, "<height>", LEFT)
    s.arrow(-0.2 + 0.65j, -0.2 + 1.6j, "<n_hat>", LEFT)
    s.arrow(-0.2 - 0.65j, -0.2 - 1.35j, "$-<n_hat>$", LEFT)
    s.arrow(1.9 + 0.15j, 2.9 + 1.2j, "<D_2>", pen=ELECTRIC)
    s.arrow(1.4 - 1.15j, 1.85 - 0.15j, pen=ELECTRIC)
    s.label(1.65 - 0.7j, "<D_1>", RIGHT, ELECTRIC)


@before("tangential_e_condition")
def flat_loop(s: Sheet) -> None:
    """A loop across the surface. As its height <height> goes to zero, only its two long sides
    count, and no current threads it but the surface current <K>. Its normal <loop_normal> points
    into the page.
    """
    _two_media(s)
    s.flow([-1.4 + 0.45j, 1.2 + 0.45j, 1.2 - 0.45j], "<tangent>", UP, CONTOUR, at=0.37)
    s.flow([1.2 - 0.45j, -1.4 - 0.45j, -1.4 + 0.45j], pen=CONTOUR, at=0.37)
    for x in (-0.9, -0.1, 0.7):
        s.normal_to_page(x, outward=False)
    s.label(0.3, "<K>", UP)
    s.measure(-1.4 - 0.45j, 1.2 - 0.45j, "<loop_length>", -0.35j)
    s.label(1.2 + 0.25j, "<height>", RIGHT)
    s.arrow(-1.9, -1.9 + 0.75j, "<n_hat>", LEFT)
    s.arrow(1.9 + 0.15j, 2.9 + 1.2j, "<E_2>", pen=ELECTRIC)
    s.arrow(1.7 - 1.1j, 2.7 - 0.45j, "<E_1>", RIGHT, ELECTRIC)


@before("poynting_theorem")
def power_balance(s: Sheet) -> None:
    r"""Impressed currents work inside the volume $V$. What is neither stored there nor turned into
    heat leaves through the surface $S$, with the density $<E(t)> \times <H(t)>$.
    """
    edge = blob(0, 2.1, 0.68)
    s.fill(edge, MEDIUM, CONTOUR)
    s.fill(blob(-0.9 + 0.1j, 0.6), SOURCE, THIN)
    s.arrow(-1.1 - 0.25j, -1.1 + 0.45j)
    s.label(-1.05 + 0.1j, "<J_i(t)>", RIGHT)
    s.label(0.7 - 0.5j, "$<epsilon>,\\ <mu>,\\ <sigma>$")
    s.label(0.5 + 0.7j, "$V$")
    s.label(edge[28], "$S$", UP + LEFT)
    s.arrow(edge[14], edge[14] + polar(0.7, 92), "<n_hat>")
    s.line([edge[0], 3.2], GUIDE)
    s.arrow(3.2, 4.5, r"$<E(t)> \times <H(t)>$")
    s.arrow(3.2, 3.2 + 1j, "<E(t)>", pen=ELECTRIC)
    s.normal_to_page(3.2, True, "<H(t)>", DOWN, MAGNETIC)
