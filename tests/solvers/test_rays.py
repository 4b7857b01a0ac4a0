import math

import numpy as np
import pytest

from emsym import formulas
from emsym.formulas import AccuracyWarning, DomainError
from emsym.solvers import SizeError, rays, trace_ray

EARTH = 6371e3


def radius(position):
    return math.hypot(*position)


def test_a_ray_in_a_uniform_medium_is_straight():
    ray = trace_ray(lambda _: 2, [1, 2, 3], [0, 3, 4], 10, samples=3)
    assert ray.positions == pytest.approx(np.array([[1, 2, 3], [1, 5, 7], [1, 8, 11]]))
    assert ray.optical_path == pytest.approx([0, 10, formulas.optical_path_length(2, 10)])
    assert not ray.stopped


def test_bouguers_invariant_holds_through_the_atmosphere():
    def index(position):
        return 1 + 315e-6 * math.exp((EARTH - radius(position)) / 7350)

    ray = trace_ray(index, [0, 0, EARTH], [0.6, 0.8, 0.01], 1e6)
    invariant = np.cross(ray.positions, ray.directions) * [[index(p)] for p in ray.positions]
    assert np.abs(invariant - invariant[0]).max() < 1e-10 * EARTH
    assert np.linalg.norm(ray.directions[-1] - ray.directions[0]) > 5e-3


def test_the_excess_path_keeps_its_digits():
    ray = trace_ray(lambda p: 1 + 315e-6 * math.exp(-p[2] / 7350), [0, 0, 0], [0, 0, 1], 3e5)
    assert ray.excess_path[-1] == pytest.approx(315e-6 * 7350, rel=1e-9)


def test_the_standard_gradient_makes_the_earth_a_third_larger():
    gradient = 1 / (4 * EARTH)
    ray = trace_ray(lambda p: 1 - gradient * (radius(p) - EARTH), [0, 0, EARTH], [1, 0, 0], 5e4)
    height = radius(ray.positions[-1]) - EARTH
    assert 5e4**2 / (2 * height) == pytest.approx(4 / 3 * EARTH, rel=1e-4)
    bending = -ray.directions[1, 2] / ray.distance[1]
    assert bending == pytest.approx(formulas.layered_ray_curvature(1, gradient, np.pi / 2), 1e-5)


@pytest.mark.parametrize("offset", [0, 0.3, 0.9])
def test_a_luneburg_lens_focuses_on_its_rim_with_equal_paths(offset):
    def index(position):
        return math.sqrt(2 - min(position @ position, 1))

    start = [-2, 0.6 * offset, 0.8 * offset]
    ray = trace_ray(index, start, [1, 0, 0], 5, until=lambda p: p[0] - 1)
    assert ray.stopped
    assert ray.positions[-1] == pytest.approx([1, 0, 0], abs=1e-7)
    assert ray.optical_path[-1] == pytest.approx(2 + np.pi / 2, abs=1e-7)


def test_a_ray_in_a_fish_eye_is_a_circle_with_a_given_gradient():
    ray = trace_ray(
        lambda p: 2 / (1 + p @ p),
        [1, 0, 0],
        [0, 1, 0],
        2 * np.pi,
        gradient=lambda p: -4 * p / (1 + p @ p) ** 2,
    )
    circle = np.stack([np.cos(ray.distance), np.sin(ray.distance), 0 * ray.distance], -1)
    assert ray.positions == pytest.approx(circle, abs=1e-10)


def test_a_thin_smooth_layer_obeys_snells_law():
    def index(position):
        return 1.25 + 0.25 * math.tanh(position[2] / 1e-3)

    ray = trace_ray(index, [0, 0, -0.1], [0.6, 0, 0.8], 0.3, feature_size=1e-3)
    wanted = formulas.refraction_angle(math.asin(0.6), 1, 2.25)
    assert math.asin(ray.directions[-1, 0]) == pytest.approx(wanted, rel=1e-8)


def test_a_jump_or_a_wrong_gradient_is_warned_of():
    with pytest.warns(AccuracyWarning, match="eikonal"):
        trace_ray(lambda p: 1.5 if p[2] > 0.123 else 1.0, [0, 0, 0], [1, 0, 1], 1)
    with pytest.warns(AccuracyWarning, match="eikonal"):
        trace_ray(lambda p: 1 + p[2], [0, 0, 0], [1, 0, 1], 1, gradient=lambda _: [0, 0, 2])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"index": 1.5}, "index must be a function"),
        ({"index": lambda p: 0.5 - p[0]}, "the index at"),
        ({"index": lambda p: math.nan}, "must be finite"),
        ({"index": lambda p: 1 - 0.1j}, "must be real"),
        ({"start": [0, 0]}, r"start must have the shape \(3,\)"),
        ({"direction": [0, 0, 0]}, "must not be zero"),
        ({"length": 0}, "length must be in"),
        ({"samples": 1}, "samples must be"),
    ],
)
def test_bad_input_is_named(change, message):
    good = {"index": lambda _: 1.0, "start": [0, 0, 0], "direction": [1, 0, 0], "length": 1}
    with pytest.raises(DomainError, match=message):
        trace_ray(**good | change)


def test_a_ray_that_never_ends_is_given_up(monkeypatch):
    monkeypatch.setattr(rays, "MOST_EVALUATIONS", 3000)
    with pytest.raises(SizeError, match="too rough"):
        trace_ray(lambda p: 2 + math.sin(1e4 * p[0]), [0, 0, 0], [1, 0.1, 0], 1)
