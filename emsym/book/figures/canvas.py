"""The look that all plots share, and their bytes."""

from __future__ import annotations

import io
import threading
from collections.abc import Callable
from typing import Any

import matplotlib
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure as Canvas
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator

from emsym.errors import EmsymError
from emsym.files import MARK

__all__ = ["Axes", "Canvas"]

_CENTIMETRE = 1 / 2.54
_WIDTH = 16

#: Okabe and Ito's colours, which most colour-blind readers tell apart.
COLOURS = "#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#000000", "#777777"
BLUE, RED, GREEN, *_, BLACK, GREY = COLOURS
DASHES = ("-", "--", "-.", ":")

_STYLE: dict[Any, Any] = {
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.linewidth": 0.6,
    "axes.xmargin": 0,
    "axes.formatter.limits": (-3, 5),
    "axes.formatter.useoffset": False,
    "figure.constrained_layout.wspace": 0.05,
    "grid.color": "#e2e2e2",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.3,
    "legend.fontsize": 7.5,
    "legend.edgecolor": "none",
    "legend.framealpha": 0.85,
    "image.cmap": "inferno",
    "image.origin": "lower",
    "image.interpolation": "none",
    "svg.hashsalt": "emsym",
    "savefig.dpi": 200,
}
_METADATA: dict[str, dict[str, str | None]] = {
    "pdf": {"Creator": MARK, "CreationDate": None},
    "svg": {"Creator": MARK, "Date": None},
    "png": {"Software": MARK},
}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
# Matplotlib's settings belong to the process.
_DRAWING = threading.Lock()


def render(draw: Callable[[Canvas], None], format: str) -> bytes:
    """The user's own Matplotlib settings have no effect here, and are left as they were."""
    if format not in _METADATA:
        raise EmsymError(f"a plot is png, svg or pdf, not {format!r}")
    defaults = {key: x for key, x in matplotlib.rcParamsDefault.items() if key != "backend"}
    with _DRAWING, matplotlib.rc_context(defaults | _STYLE):
        canvas = Canvas(layout="constrained")
        draw(canvas)
        file = io.BytesIO()
        canvas.savefig(file, format=format, metadata=_METADATA[format])
    return file.getvalue()


def set_height(canvas: Canvas, centimetres: float) -> None:
    canvas.set_size_inches(_WIDTH * _CENTIMETRE, centimetres * _CENTIMETRE)


def panels(canvas: Canvas, height: float, rows: int = 1, columns: int = 1, **options: Any) -> Any:
    """Axes on a canvas whose height is in centimetres."""
    set_height(canvas, height)
    return canvas.subplots(rows, columns, **options)


def logarithmic(axes: Axes, which: str) -> None:
    """Decades as plain text, which is drawn several times faster than mathematical text."""
    for name in which:
        getattr(axes, f"set_{name}scale")("log")
        axis: Axis = getattr(axes, f"{name}axis")
        low, high = axis.get_data_interval()
        if 0 < low < high < 4 * low:
            axis.set_major_locator(MaxNLocator(5))
        else:
            steps = (1, 2, 5) if 0 < low < high < 30 * low else (1,)
            axis.set_major_locator(LogLocator(subs=steps, numticks=7))
        axis.set_minor_locator(NullLocator())
        axis.set_major_formatter(FuncFormatter(_decade))


def _decade(value: float, _: int) -> str:
    if value <= 0 or 1e-3 < value < 1e3:
        return f"{value:g}"
    mantissa, power = f"{value:.5e}".split("e")
    return f"{float(mantissa):g}×10".removeprefix("1×") + raised(str(int(power)))


def raised(digits: str) -> str:
    return digits.translate(_RAISED)


def mark(axes: Axes, x: float, text: str, height: float, side: str = "left") -> None:
    """A vertical rule, with its name beside it."""
    axes.axvline(x, color=GREY, linewidth=0.7, linestyle=":")
    place = axes.get_xaxis_transform()
    gap, anchor = (-2, "right") if side == "left" else (3, "left")
    axes.annotate(
        text, (x, height), (gap, 0), place, "offset points", ha=anchor, va="top", size=7.5
    )


def from_the_zenith(axes: Any) -> None:
    """Polar axes whose angle is from the z axis, which points up."""
    axes.set_theta_zero_location("N")
    axes.set_theta_direction(-1)


def mirrored_angles(axes: Any) -> None:
    """Both halves of polar axes count from 0° to 180°."""
    degrees = range(0, 360, 30)
    axes.set_thetagrids(degrees, [f"{min(n, 360 - n)}°" for n in degrees])


def decibels(power: Any, floor: float = -200) -> Any:
    return 10 * np.log10(np.maximum(power, 10 ** (floor / 10)))


def legend_above(canvas: Canvas, axes: Axes, columns: int = 4) -> None:
    canvas.legend(*axes.get_legend_handles_labels(), loc="outside upper center", ncols=columns)
