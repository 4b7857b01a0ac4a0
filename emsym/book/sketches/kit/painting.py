"""A sheet as the bytes of a file, cropped to what is drawn."""

from __future__ import annotations

import math
from functools import partial

import numpy as np
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from emsym.book.figures.canvas import Canvas, render
from emsym.book.figures.figure import Format
from emsym.book.sketches.kit.lettering import POINTS_PER_CM, extent, placed
from emsym.book.sketches.kit.sheet import Pen, Shape, Sheet

_MARGIN = 3


def paint(sheet: Sheet, format: Format) -> bytes:
    return render(partial(_paint, sheet), format)


def path_of(shape: Shape) -> Path:
    """In points."""
    points = np.array(shape.points, complex) * POINTS_PER_CM
    codes = np.full(len(points), Path.LINETO)
    codes[0] = Path.MOVETO
    if abs(points[0] - points[-1]) < 1e-6:
        codes[-1] = Path.CLOSEPOLY
    return Path(np.column_stack([points.real, points.imag]), codes)


def _paint(sheet: Sheet, canvas: Canvas) -> None:
    marks: list[tuple[Path, Pen | None, str | None]]
    marks = [(path_of(shape), shape.pen, shape.fill) for shape in sheet.shapes]
    marks += [(placed(label), None, label.colour) for label in sheet.labels]
    box = extent(Path.make_compound_path(*(path for path, _, _ in marks))).padded(_MARGIN)
    canvas.set_layout_engine(None)
    canvas.set_size_inches(math.ceil(box.width) / 72, math.ceil(box.height) / 72)
    in_points = Affine2D().scale(1 / 72) + canvas.dpi_scale_trans
    for path, pen, fill in marks:
        patch = PathPatch(
            # Two decimals of a point cannot be seen, and halve the file.
            Path(np.round(path.vertices - box.p0, 2), path.codes),
            transform=in_points,
            facecolor=fill or "none",
            edgecolor=pen.colour if pen else "none",
            linewidth=pen.width if pen else 0,
            linestyle=(0, (3 / pen.width, 2 / pen.width)) if pen and pen.dashed else "-",
            joinstyle="round",
            snap=False,
            clip_on=False,
        )
        canvas.add_artist(patch)
