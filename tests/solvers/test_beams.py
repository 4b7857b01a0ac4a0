import numpy as np
import pytest
from scipy.constants import c, mu_0
from scipy.special import spherical_jn

from emsym import formulas
from emsym.formulas import DomainError
from emsym.solvers import directivity, main_beam, radiated_power

F, K = c, 2 * np.pi  # a wavelength of 1 m
X, Y, Z = np.eye(3)


def wire(length, current, count=120):
    nodes, weights = np.polynomial.legendre.leggauss(count)
    z = nodes * length / 2
    return np.outer(z, Z), np.outer(current(z) * weights * length / 2, Z)


def test_a_hertzian_dipole():
    source = [4, 5, 6], 0.01 * Z, F
    assert radiated_power(*source) == pytest.approx(formulas.dipole_power(F, 0.01), rel=1e-12)
    theta = np.linspace(0, np.pi, 5)
    assert directivity(*source, theta, 1) == pytest.approx(formulas.dipole_directivity(theta))
    beam = main_beam(*source)
    assert (beam.theta, beam.phi, beam.directivity) == pytest.approx((np.pi / 2, 0, 1.5), abs=1e-6)
    assert beam.theta_cut.beamwidth == pytest.approx(np.pi / 2, rel=1e-7)
    assert beam.theta_cut.side_lobe_level == -np.inf
    assert (beam.phi_cut.beamwidth, beam.phi_cut.lobes) == (2 * np.pi, ())


def test_a_half_wave_dipole_has_its_published_figures():
    source = *wire(0.5, lambda z: np.cos(K * z), 20), F
    assert 2 * radiated_power(*source) == pytest.approx(73.079, abs=1e-3)
    beam = main_beam(*source)
    assert beam.directivity == pytest.approx(1.6409, abs=1e-4)
    assert np.degrees(beam.theta_cut.beamwidth) == pytest.approx(78.078, abs=1e-3)


def test_a_tiny_loop_does_not_cancel_to_noise():
    angle, radius = np.arange(16) * np.pi / 8, 1e-6
    ring = np.outer(np.cos(angle), X) + np.outer(np.sin(angle), Y)
    power = radiated_power(radius * ring, np.cross(Z, ring) * radius * np.pi / 8, F)
    assert 2 * power == pytest.approx(mu_0 * c * np.pi / 6 * (K * radius) ** 4, rel=1e-8, abs=0)


@pytest.mark.parametrize("size", [0.1, 3, 25])
def test_the_power_is_the_sum_of_the_mutual_resistances(size):
    rng = np.random.default_rng(2)
    positions = rng.uniform(0, size, (12, 3))
    moments = rng.normal(size=(12, 3)) + 1j * rng.normal(size=(12, 3))
    arms = K * (positions[:, None] - positions)
    x = np.linalg.norm(arms, axis=-1)
    arms /= np.maximum(x, 1e-300)[..., None]
    along = (arms * moments[:, None]).sum(-1) * (arms * moments.conj()).sum(-1)
    j0, j2 = spherical_jn(0, x), spherical_jn(2, x)
    mutual = (2 * j0 - j2) / 3 * (moments @ moments.conj().T) + j2 * along
    wanted = mu_0 * c * K**2 / (8 * np.pi) * mutual.sum().real
    assert radiated_power(positions, moments, F) == pytest.approx(wanted, rel=1e-10)


@pytest.mark.parametrize(
    ("current", "width", "lobe"),
    [(np.ones_like, 50.758, -13.26), (lambda z: np.cos(np.pi * z / 40), 68.123, -23.00)],
)
def test_line_sources_have_the_published_widths_and_side_lobes(current, width, lobe):
    cut = main_beam(*wire(40, current), F).theta_cut
    assert 40 * np.degrees(cut.beamwidth) == pytest.approx(width, rel=3e-4)
    assert cut.side_lobe_level == pytest.approx(lobe, abs=0.015)


@pytest.mark.filterwarnings("ignore:This window is not suitable")
def test_a_chebyshev_array_has_equal_side_lobes():
    from scipy.signal.windows import chebwin

    beam = main_beam(np.outer(np.arange(11) / 2, X), np.outer(chebwin(11, 35), Y), F)
    assert (beam.theta, beam.phi) == (0, 0)
    levels = [level for angle, level in beam.theta_cut.lobes if abs(angle) < 1.5]
    assert levels == pytest.approx([-35] * 8, abs=1e-3)
    assert beam.phi_cut.beamwidth == pytest.approx(np.pi / 2, rel=1e-6)


@pytest.mark.parametrize(("theta", "phi"), [(0.7, 4.0), (2.9, 1.0), (0.01, 2.0)])
def test_a_steered_beam_is_found(theta, phi):
    aim = np.array([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)])
    positions = np.random.default_rng(3).uniform(-2, 2, (40, 3))
    source = positions, np.outer(np.exp(-1j * K * positions @ aim), np.cross(aim, X)), F
    beam = main_beam(*source)
    assert (beam.theta, beam.phi) == pytest.approx((theta, phi), abs=1e-4)
    assert beam.directivity == pytest.approx(directivity(*source, theta, phi), rel=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_no_direction_beats_the_peak_of_a_ragged_pattern(seed):
    rng = np.random.default_rng(seed)
    source = rng.uniform(0, 4, (5, 3)), rng.normal(size=(5, 3)) + 1j * rng.normal(size=(5, 3)), F
    dense = directivity(*source, np.linspace(0, np.pi, 300)[:, None], np.linspace(0, K, 600))
    assert 1 <= main_beam(*source).directivity / dense.max() < 1.01


def test_a_silent_source_has_no_directivity():
    assert radiated_power([0, 0, 0], [0, 0, 0], F) == 0
    with pytest.raises(DomainError, match="radiates nothing"):
        main_beam([0, 0, 0], [0, 0, 0], F)
