import cmath
import math
import pickle
import re
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from emsym.derivations.oblique_fresnel import quantities as oblique

from emsym.algebra import x_hat, z_hat
from emsym.book.figures import FIGURES
from emsym.book.sketches import sketches_of
from emsym.book.sketches.course import SKETCHES
from emsym.book.sketches.kit import geometry
from emsym.book.sketches.kit.lettering import extent, placed
from emsym.book.sketches.kit.painting import path_of
from emsym.book.sketches.kit.sheet import ELECTRIC, ELECTRIC_LINE, INK, MAGNETIC, Sheet


@pytest.fixture(scope="module")
def usual(surveyed):
    return {sketch.name: sketch for sketch in sketches_of(surveyed.results)}


@pytest.fixture(scope="module")
def in_notes_letters(surveyed):
    return {sketch.name: sketch for sketch in sketches_of(surveyed.results, notes_letters=True)}


def strokes(sketch, pen):
    return [shape.points for shape in sketch.drawn().shapes if shape.pen == pen]


def directions(sketch, pen):
    return [geometry.unit(line[1] - line[0]) for line in strokes(sketch, pen) if len(line) == 2]


def test_each_has_a_result_its_own_name_and_a_caption(usual):
    assert len(usual) == len(SKETCHES)
    assert not usual.keys() & {figure.name for figure in FIGURES}
    for sketch in usual.values():
        assert sketch.caption.count("$") % 2 == 0
        assert re.fullmatch(r"[A-Z][^<>\\_^{}]+\.", "".join(sketch.caption.split("$")[::2]))


def test_at_most_one_opens_a_chapter(usual, surveyed):
    topics = [surveyed.results[s.result].topic for s in usual.values() if s.opens_chapter]
    assert len(topics) == len(set(topics))


def test_a_book_of_one_result_has_the_same_letters_as_the_course(usual, surveyed):
    for sketch in usual.values():
        alone = sketches_of({sketch.result: surveyed.results[sketch.result]})
        (same,) = (other for other in alone if other.name == sketch.name)
        assert (same.caption, same.drawn().labels) == (sketch.caption, sketch.drawn().labels)


def test_the_letters_of_the_notes_reach_the_labels_and_the_caption(usual, in_notes_letters):
    def labels(sketch):
        return {label.text for label in sketch.drawn().labels}

    assert {r"$\theta_{r}$", r"$\theta_{t}$"} <= labels(usual["three_rays"])
    assert {r"$\theta''$", r"$\theta'$"} <= labels(in_notes_letters["three_rays"])
    assert r"$\rho_{s}$" in usual["pillbox"].caption
    assert r"$\sigma$" in in_notes_letters["pillbox"].caption


@pytest.mark.parametrize("letters", ["usual", "in_notes_letters"])
def test_no_label_touches_a_line_or_another_label(letters, usual, in_notes_letters):
    clashes = []
    for sketch in (usual if letters == "usual" else in_notes_letters).values():
        sheet = sketch.drawn()
        boxes = [(label.text, extent(placed(label))) for label in sheet.labels]
        lines = [path_of(shape) for shape in sheet.shapes if shape.pen]
        clashes += [
            (sketch.name, text)
            for text, box in boxes
            if any(line.intersects_bbox(box, filled=False) for line in lines)
        ]
        clashes += [
            (sketch.name, one[0], other[0])
            for one, other in combinations(boxes, 2)
            if one[1].overlaps(other[1])
        ]
    assert clashes == []


def test_each_is_a_small_vector_drawing_that_fits_the_page(usual):
    for sketch in usual.values():
        picture = sketch.render("svg")
        root = ElementTree.fromstring(picture)
        width, height = (
            float(root.get(n).removesuffix("pt")) / 72 * 2.54 for n in ("width", "height")
        )
        assert width <= 15 and height <= 6, sketch.name
        assert len(picture) < 80_000 and b"<image" not in picture, sketch.name


def test_a_worker_draws_the_same_bytes(usual):
    sketch = usual["dipole_frame"]
    assert pickle.loads(pickle.dumps(sketch)).render("pdf") == sketch.render("pdf")


def test_space_is_seen_right_handed_from_the_first_octant():
    view = geometry.Z_UP
    right, up = np.array([[v.real, v.imag] for v in (view.x, view.y, view.z)]).T
    assert [right @ right, up @ up, right @ up] == pytest.approx([1, 1, 0])
    assert (np.cross(right, up) > 0).all()


@pytest.mark.parametrize(("right", "up"), [*combinations("xyz", 2), *combinations("zyx", 2)])
def test_the_third_axis_of_a_compass_is_right_handed(right, up):
    sheet, outward = Sheet(str), Sheet(str)
    sheet.compass(0, right, up)
    outward.normal_to_page(0, outward=True)
    axes = dict(zip("xyz", np.eye(3), strict=True))
    assert (outward.shapes[-1] in sheet.shapes) == (np.cross(axes[right], axes[up]).sum() > 0)


def test_the_polarisations_are_drawn_as_the_derivation_counts_them(usual):
    sketch = usual["two_polarisations"]
    _, *rays = directions(sketch, INK)[:4]
    angles = {oblique.theta_i: cmath.phase(rays[0]), oblique.theta_t: cmath.phase(rays[2])}

    def on_the_page(vector):
        return complex(vector.subs(angles).subs({z_hat: 1, x_hat: 1j}))

    assert math.sin(angles[oblique.theta_i]) / math.sin(angles[oblique.theta_t]) == pytest.approx(
        1.5
    )
    assert rays == pytest.approx([on_the_page(u) for u in (oblique.u_i, oblique.u_r, oblique.u_t)])
    wanted = [on_the_page(v) for v in (oblique.v_i, oblique.v_r, oblique.v_t)]
    assert directions(sketch, ELECTRIC) == pytest.approx(wanted)
    for ray, magnetic in zip(rays, directions(sketch, MAGNETIC), strict=True):
        flow = np.cross([0, 0, 1], [magnetic.real, magnetic.imag, 0])
        assert complex(*flow[:2]) == pytest.approx(ray)


def test_field_lines_meet_the_earthed_plane_at_right_angles(usual):
    ends = [line[-2:] for line in strokes(usual["image_in_a_plane"], ELECTRIC_LINE)]
    landing = [geometry.unit(last - before) for before, last in ends if last.imag < 0.03]
    assert landing == pytest.approx([-1j] * 6, abs=0.05)


def test_the_flux_round_the_dielectric_sphere_is_conserved(usual):
    """Inside, the flux density is 3ε₁/(ε₁ + 2ε₂) times the applied one, so a tube narrows."""
    line = strokes(usual["sphere_in_a_field"], ELECTRIC_LINE)[2]
    far, inside = line[0], line[len(line) // 2]
    assert (far.imag / inside.imag) ** 2 == pytest.approx(3 * 4 / (4 + 2), rel=0.06)
