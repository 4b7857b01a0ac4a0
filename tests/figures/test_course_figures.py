import importlib
import re
import subprocess
import sys
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from scipy.special import fresnel

from emsym.book.figures import FIGURES, canvas
from emsym.errors import EmsymError

NAMED = {figure.name: figure for figure in FIGURES}


def drawn(name):
    module = importlib.import_module(f"emsym.book.figures.{NAMED[name].drawn_in}")
    sheet = canvas.Canvas()
    getattr(module, name)(sheet)
    return sheet.axes


def curve(axes, label):
    return next(line for line in axes.lines if line.get_label().startswith(label)).get_data()


def test_each_figure_has_its_own_name_a_result_and_a_plain_caption():
    from emsym.proof.catalogue import course

    results = {entry.name for topic in course().topics for entry in topic.entries}
    assert len(NAMED) == len(FIGURES)
    for figure in FIGURES:
        assert figure.result in results
        assert re.fullmatch(r"[A-Z][^\\$_^{}]+\.", figure.caption)


def test_the_list_loads_without_matplotlib_or_sympy():
    code = "import sys, emsym.book.figures; print({'matplotlib', 'sympy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize("figure", FIGURES, ids=NAMED)
def test_each_is_a_small_svg_of_the_text_width_with_nothing_cut_off(figure, monkeypatch):
    boxes, save = [], canvas.Canvas.savefig

    def save_and_measure(sheet, *arguments, **options):
        def measure(event):
            boxes.append((sheet.get_tightbbox(event.renderer), sheet.bbox_inches))

        sheet.canvas.mpl_connect("draw_event", measure)
        save(sheet, *arguments, **options)

    monkeypatch.setattr(canvas.Canvas, "savefig", save_and_measure)
    picture = figure.render("svg")
    assert len(picture) < 400_000
    width = ElementTree.fromstring(picture).get("width")
    assert float(width.removesuffix("pt")) == pytest.approx(16 / 2.54 * 72)
    ink, page = boxes[-1]
    assert (ink.min > page.min - 0.01).all()
    assert (ink.max < page.max + 0.01).all()


@pytest.mark.parametrize(
    ("format", "start"), [("pdf", b"%PDF"), ("svg", b"<?xml"), ("png", b"\x89PNG")]
)
def test_the_bytes_depend_on_neither_the_date_nor_the_users_settings(format, start, monkeypatch):
    first = NAMED["small_circle"].render(format)
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "86400")
    with matplotlib.rc_context({"axes.facecolor": "red", "text.usetex": True}):
        assert NAMED["small_circle"].render(format) == first
        assert matplotlib.rcParams["axes.facecolor"] == "red"
    assert first.startswith(start)


def test_another_format_is_refused():
    with pytest.raises(EmsymError, match="png, svg or pdf"):
        FIGURES[0].render("gif")


def test_the_true_pattern_of_the_slit_is_that_of_the_fresnel_integrals():
    cuts = [axes for axes in drawn("slit_true_pattern") if axes.lines]
    for axes, z in zip(cuts, (20e3, 40e3), strict=True):
        x, level = curve(axes, "true")

        def profile(x, width, z=z):
            sine, cosine = fresnel(
                np.sqrt(2 / (5e-4 * z)) * np.add.outer([-width / 2, width / 2], x)
            )
            return (np.diff(sine, axis=0) ** 2 + np.diff(cosine, axis=0) ** 2)[0] / 2

        wanted = profile(x, 4) * profile(0, 1.2) * (5e-4 * z / 4.8) ** 2
        assert level == pytest.approx(10 * np.log10(wanted), abs=0.2)


def test_the_airy_cut_has_its_first_ring_where_it_is_published():
    x, level = curve(next(axes for axes in drawn("circle_images") if axes.lines), "0.3 mm")
    beyond = x > 1.2197 * 5e-4 * 1e4 / 0.6
    assert level[beyond].max() == pytest.approx(-17.57, abs=0.02)
    assert x[beyond][level[beyond].argmax()] == pytest.approx(1.6347 * 5 / 0.6, abs=0.1)


def test_the_fresnel_figure_shows_brewsters_zero_and_total_reflection():
    from_air, from_glass = drawn("fresnel_coefficients")[:2]
    degrees, size = curve(from_air, "TM")
    assert degrees[size.argmin()] == pytest.approx(56.31, abs=0.01)
    degrees, size = curve(from_glass, "TE")
    assert degrees[size > 1 - 1e-6].min() == pytest.approx(41.81, abs=0.01)


@pytest.mark.parametrize(
    "figure", [f for f in FIGURES if f.drawn_in == "regimes"], ids=lambda f: f.name
)
def test_each_approximation_is_seen_both_to_hold_and_to_fail(figure):
    errors = [line.get_ydata() for line in drawn(figure.name)[1].lines if len(line.get_ydata()) > 2]
    assert errors
    assert all(min(error) < 0.011 and max(error) > 0.1 for error in errors)
