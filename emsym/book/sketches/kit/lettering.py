"""Labels as outlines, in the type of the book. So a sketch needs no font, and no TeX."""

from __future__ import annotations

import re
from functools import cache

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Affine2D, Bbox

from emsym.book.sketches.kit.sheet import Label

POINTS_PER_CM = 72 / 2.54
_MATHS_SIZE, _WORDS_SIZE = 10, 9
_GAP = 2.4
_FONT = FontProperties(family="cmr10", math_fontfamily="cm")
_UNDERLINE = re.compile(r"\\underline\b")
#: Matplotlib sets a subscript under a prime only if that is written as a superscript.
_PRIMES = re.compile("'+(?=_)")
#: It also leaves no space between a letter and a function.
_FUNCTION = re.compile(r"(?<=})(?=\\(cos|sin))")


def placed(label: Label) -> Path:
    """The outline where it belongs on the page, in points."""
    outline = _outline(label.text)
    box = extent(outline)
    centre = label.point * POINTS_PER_CM
    if label.side:
        side = label.side / abs(label.side)
        # Beside the point if the side is nearly level, and corner to it if the side is diagonal.
        across, up = np.clip([1.6 * side.real, 1.6 * side.imag], -1, 1)
        centre += _GAP * side + complex(across * box.width, up * box.height) / 2
    shift = centre.real - (box.x0 + box.x1) / 2, centre.imag - (box.y0 + box.y1) / 2
    return outline.transformed(Affine2D().translate(*shift))


def extent(path: Path) -> Bbox:
    """That of the control points, which is near enough and much quicker than the true one."""
    points = np.asarray(path.vertices)[np.asarray(path.codes) != Path.CLOSEPOLY]
    return Bbox([points.min(axis=0), points.max(axis=0)])


@cache
def _outline(text: str) -> Path:
    # Only Matplotlib's newest releases can underline, as one text does to mark a vector.
    text, underlined = _UNDERLINE.subn("", text)
    text = _PRIMES.sub(lambda primes: "^{" + r"\prime" * len(primes[0]) + "}", text)
    text = _FUNCTION.sub(r"\\,", text)
    is_maths = "$" in text
    vertices, codes = text_to_path.get_text_path(_FONT, text, ismath=is_maths)
    scale = (_MATHS_SIZE if is_maths else _WORDS_SIZE) / text_to_path.FONT_SCALE
    outline = Path(np.asarray(vertices) * scale, codes)
    if not underlined:
        return outline
    rule = Affine2D().scale(min(extent(outline).width, 7), 0.4).translate(0, -1.8)
    return Path.make_compound_path(outline, Path.unit_rectangle().transformed(rule))
