"""Lines, guides and radiation against scikit-rf, the solvers, energy and published values."""

import numpy as np
import pytest
from numpy import pi
from numpy.testing import assert_allclose
from pytest import approx
from scipy import constants, integrate, special

from emsym import formulas as f
from emsym import solvers

C, ETA = constants.c, constants.mu_0 * constants.c
HERTZ = np.linspace(8e9, 12e9, 5)
LOADS = np.array([50, 0, 75 + 30j, 12 - 80j, 1e4])
WR90 = 0.02286, 0.01016
COPPER = 5.8e7


@pytest.fixture(scope="module")
def rf():
    return pytest.importorskip("skrf")


@pytest.fixture(scope="module")
def band(rf):
    return rf.Frequency.from_f(HERTZ, unit="Hz")


def test_a_lossy_line_against_scikit_rf(rf, band):
    line = rf.media.DistributedCircuit(band, R=40, L=2.5e-7, G=2e-3, C=1e-10, z0_port=75)
    rlgc = HERTZ, 40, 2.5e-7, 2e-3, 1e-10
    gamma, z0 = f.line_propagation_constant(*rlgc), f.characteristic_impedance(*rlgc)
    assert_allclose([gamma, z0], [line.gamma, line.z0], rtol=1e-12)
    assert_allclose(f.low_loss_line_attenuation(*rlgc), line.gamma.real, rtol=1e-5)

    piece = line.line(0.37, "m")
    chain = f.line_chain_matrix(z0, gamma, 0.37)
    assert_allclose(np.transpose(chain), piece.a.reshape(-1, 4), rtol=1e-7)
    assert_allclose(np.transpose(f.scattering_from_chain(*chain, 75)), piece.s.reshape(-1, 4), 1e-7)


def test_a_lopsided_one_way_two_port_against_scikit_rf(rf):
    chain = np.array([[[1.2 - 0.3j, 20 + 7j], [0.01j, 0.4]]])
    assert_allclose(f.scattering_from_chain(*chain.flat, 50), rf.network.a2s(chain, 50).flat)


def test_loads_against_scikit_rf(rf):
    theirs, z0, gamma = rf.tlineFunctions, 52 - 2j, 0.3 + 21j
    reflection = f.load_reflection(z0, LOADS)
    assert_allclose(reflection, theirs.zl_2_Gamma0(z0, LOADS))
    assert_allclose(f.load_impedance(z0, reflection), LOADS, atol=1e-13)
    assert_allclose(
        f.line_input_impedance(z0, LOADS, gamma, 0.4), theirs.zl_2_zin(z0, LOADS, gamma * 0.4)
    )
    assert_allclose(
        f.line_reflection(reflection, gamma, 0.4), theirs.zl_2_Gamma_in(z0, LOADS, gamma * 0.4)
    )
    passive = f.load_reflection(50, LOADS[2:])
    assert_allclose(f.standing_wave_ratio(passive), theirs.Gamma0_2_swr(passive))


def test_a_coaxial_cable_against_scikit_rf(rf, band):
    size = {"Dint": 0.9e-3, "Dout": 3e-3, "epsilon_r": 2.25}
    ideal, real = (
        rf.media.Coaxial(band, **size, sigma=1e30),
        rf.media.Coaxial(band, **size, sigma=COPPER),
    )
    assert_allclose(f.coax_impedance(0.45e-3, 1.5e-3, 2.25), ideal.z0, rtol=1e-8)
    inductance, capacitance, _ = f.coax_line_constants(0.45e-3, 1.5e-3, 2.25)
    assert_allclose(1j * 2 * pi * HERTZ * np.sqrt(inductance * capacitance), ideal.gamma, 1e-8)
    assert_allclose(capacitance, ideal.C, rtol=1e-8)
    # scikit-rf keeps the curvature of the skin, a part in a thousand here.
    assert_allclose(f.coax_line_resistance(HERTZ, 0.45e-3, 1.5e-3, "copper"), real.R, rtol=2e-3)
    decay = f.coax_line_attenuation(HERTZ, 0.45e-3, 1.5e-3, "copper", 2.25)
    assert_allclose(decay, real.gamma.real, rtol=2e-3)


def test_a_rectangular_guide_against_scikit_rf(rf, band):
    def guide(**options):
        return rf.media.RectangularWaveguide(
            band, a=WR90[0], b=WR90[1], ep_r=2, model="marcuvitz", **options
        )

    te, cutoff = guide(rho=None), f.waveguide_cutoff(1, 0, *WR90, 2)
    assert_allclose(f.guide_wavelength(HERTZ, cutoff, 2), 2 * pi / te.beta, rtol=1e-8)
    assert_allclose(f.guide_phase_velocity(HERTZ, cutoff, 2), 2 * pi * HERTZ / te.beta, rtol=1e-8)
    assert_allclose(f.guide_te_impedance(HERTZ, cutoff, 2), te.z0, rtol=1e-8)
    lossy = guide(rho=1 / COPPER)
    assert_allclose(f.te10_attenuation(HERTZ, *WR90, COPPER, 2), lossy.alpha_c, rtol=1e-8)
    tm = guide(rho=None, mode_type="tm", m=1, n=1)
    assert_allclose(f.guide_tm_impedance(HERTZ[-1], tm.f_cutoff, 2), tm.z0[-1], rtol=1e-8)


@pytest.mark.parametrize(("mode", "order"), [("te", 1), ("tm", 0)])
def test_a_circular_guide_against_scikit_rf(rf, band, mode, order):
    guide = rf.media.CircularWaveguide(band, r=0.012, mode_type=mode, m=order, n=1, ep_r=2)
    ours = getattr(f, f"circular_{mode}{order}1_cutoff")(0.012, 2)
    assert ours == approx(guide.f_cutoff, rel=1e-8)


def test_the_ends_of_a_line():
    assert f.shorted_line_impedance(50, 20, 0.03) == approx(
        f.line_input_impedance(50, 0, 20j, 0.03)
    )
    assert f.open_line_impedance(50, 20, 0.03) == approx(
        f.line_input_impedance(50, 1e15, 20j, 0.03)
    )
    assert f.line_input_impedance(50, 7 - 3j, 1 + 20j, 1e4) == approx(50)
    section = f.quarter_wave_transformer(50, 200)
    assert f.line_input_impedance(section, 200, 2j * pi, 0.25) == approx(50)


def test_a_lossless_line_hands_its_load_all_the_power_that_enters():
    load, gamma, length = 20 + 35j, 3j, 0.4
    seen = f.line_input_impedance(50, load, gamma, length)
    # A source of the line's own impedance launches half its voltage.
    assert f.source_load_power(10, 50, seen) == approx(
        f.load_power(5, 50, f.load_reflection(50, load))
    )
    assert f.source_load_power(10, 30 + 8j, 30 - 8j) == approx(f.available_power(10, 30))


def test_a_loaded_two_port_against_scikit_rf(rf, band):
    s, load = np.array([[0.1 + 0.2j, 0.05], [3 - 1j, 0.4j]]), 0.3 - 0.5j
    amplifier, end = (rf.Network(frequency=band, s=np.tile(x, (5, 1, 1))) for x in (s, load))
    assert_allclose((amplifier**end).s, f.two_port_reflection(*s.flat, load))


def test_a_reactance_reflects_everything_whatever_the_rounding():
    reflection = f.load_reflection(50, 1j * np.linspace(-300, 300, 601))
    assert (abs(reflection) > 1).any()
    assert (f.standing_wave_ratio(reflection) > 1e15).all()
    assert_allclose(f.return_loss(reflection), 0, atol=1e-14)
    with pytest.raises(f.DomainError, match="reflection"):
        f.standing_wave_ratio(1.001)


@pytest.mark.parametrize("load", [100, 20, 60 - 80j, 15 + 10j, 50 + 30j, 50 - 30j, 50])
def test_a_stub_matches(load):
    distance, length = f.stub_match(50, load, 2)
    assert 0 <= distance <= 1 and 0 < length <= 0.5
    line, stub = (
        f.line_input_impedance(50, z, 1j * pi, d) for z, d in ((load, distance), (0, length))
    )
    assert 1 / line + 1 / stub == approx(1 / 50)


def test_the_power_of_a_mode_is_the_flux_of_its_fields():
    x = np.linspace(0, WR90[0], 201)
    _, e_y, h_x, _, _ = f.waveguide_te_mode(x, 0, 0, 1e10, 1, 0, *WR90, eps_r=2)
    flux = integrate.simpson(-(e_y * h_x.conj()).real / 2, x=x) * WR90[1]
    assert f.te10_power(1e10, *WR90, abs(e_y).max(), 2) == approx(flux)


def test_a_pulse_moves_at_the_slope_of_the_dispersion():
    low, high = f.waveguide_wavenumber([1e10 - 1e4, 1e10 + 1e4], 1, 0, *WR90, 2).real
    speed = f.guide_group_velocity(1e10, f.waveguide_cutoff(1, 0, *WR90, 2), 2)
    assert speed == approx(2 * pi * 2e4 / (high - low))


def test_a_cube_rings_for_its_side_over_three_skin_depths():
    side = 0.02
    hertz = f.rectangular_cavity_resonance(1, 0, 1, side, side, side)
    assert hertz == approx(C / side / np.sqrt(2))
    quality = f.te101_quality_factor(side, side, side, COPPER)
    assert quality == approx(side / (3 * f.skin_depth(hertz, COPPER)))


def test_a_small_loop_against_a_ring_of_elements():
    radius, turn = 1e-3, np.linspace(0, 2 * pi, 24, endpoint=False)
    ring = np.stack([np.cos(turn), np.sin(turn), 0 * turn], axis=1)
    source = radius * ring, np.cross([0, 0, 1], ring) * radius * turn[1], C
    area = pi * radius**2
    assert f.small_loop_resistance(area, 1) == approx(2 * solvers.radiated_power(*source), rel=1e-4)
    _, pattern = solvers.far_field(*source, 0.7, 0)
    assert f.small_loop_far_field(100, 0.7, 1, area, 1) == approx(pattern / 100, rel=1e-4)


def test_larmors_power_is_the_mean_power_of_a_dipole():
    charge, swing, omega = 1e-9, 1e-4, 2 * pi * 1e9
    mean = solvers.radiated_power([[0, 0, 0]], [0, 0, charge * swing * omega], 1e9)
    assert f.larmor_power(charge, omega**2 * swing / np.sqrt(2)) == approx(mean)


def test_rayleigh_scattering_against_the_first_term_of_mies_series():
    size, index = 0.01, 1.5

    def riccati(kind, u):
        return u * kind(1, u), kind(1, u) + u * kind(1, u, derivative=True)

    inside, inside_slope = riccati(special.spherical_jn, index * size)
    standing, singular = (
        index * inside * slope - value * inside_slope
        for value, slope in (
            riccati(special.spherical_jn, size),
            riccati(special.spherical_yn, size),
        )
    )
    exact = 6 * pi * abs(standing / (standing + 1j * singular)) ** 2
    assert f.rayleigh_cross_section(C / (2 * pi), size, index**2) == approx(exact, rel=1e-4, abs=0)


def test_a_radar_is_two_links():
    gain, section = 1000, 3.0
    density = f.link_power_density(2e4, 1e5, gain)
    echo = f.link_power_density(2e4, density * section, 1) * f.effective_area(gain, 0.03)
    assert f.radar_equation(2e4, 0.03, 1e5, gain, section) == approx(echo, rel=1e-12, abs=0)
    assert f.radar_range(0.03, 1e5, gain, section, echo) == approx(2e4)


def test_an_etalon_and_a_face_against_the_stack():
    reflectance, transmittance = f.normal_reflectance(1, 3.4)
    assert transmittance == approx(solvers.multilayer(1, [1, 3.4**2], []).transmittance)
    depth = np.linspace(0, 0.3, 9)
    layer = solvers.multilayer(1, [1, 3.4**2, 1], [depth])
    assert_allclose(f.etalon_transmittance(reflectance, 2 * pi * 3.4 * depth), layer.transmittance)


def test_stokes_parameters_against_the_field_in_time():
    t = np.linspace(0, 1, 64, endpoint=False)
    x, y = f.phasor_to_time(2, 1, t), f.phasor_to_time(np.exp(0.8j), 1, t)
    x_later = f.phasor_to_time(2, 1, t + 0.25)
    means = [np.mean(p) for p in (x**2 + y**2, x**2 - y**2, 2 * x * y, 2 * x_later * y)]
    assert f.stokes_parameters(2, 1, 0.8) == approx(2 * np.array(means))


@pytest.mark.parametrize(
    ("found", "expected", "digits"),
    [
        (lambda: f.thomson_cross_section(constants.e, constants.m_e), 6.6524587e-29, 7),
        (lambda: f.small_loop_resistance(1e-4, 1) / 1e-8, 31200, 2),
        (lambda: f.tm010_resonance(0.1), 1.14743e9, 5),
        (lambda: f.coax_impedance(1, np.e), 59.958, 5),
        (lambda: f.two_wire_line_impedance(1, 2000), 119.917 * np.log(2000), 5),
        (lambda: f.two_wire_line_constants(1, 2 * np.cosh(1))[1], 27.816e-12, 4),
        (lambda: f.plate_line_impedance(100, 1, 4), 1.88365, 5),
        (lambda: f.standing_wave_ratio("-20 dB"), 1.2222, 4),
        (lambda: f.reflection_from_swr(2), 0.33333, 4),
        (lambda: f.return_loss(1 / 3), 9.542, 4),
        (lambda: f.mismatch_loss(1 / 3), 0.5115, 4),
        (lambda: f.available_power(2 * np.sqrt(0.1), 50), 1e-3, 9),
        (lambda: f.plane_wave_irradiance(1000), 1327.2, 4),
        (lambda: f.radiation_pressure(1361), 4.54e-6, 3),
        (lambda: f.radiation_pressure(1361, 1), 9.08e-6, 3),
        (lambda: f.numerical_aperture(1.48, 1.46), 0.2425, 4),
        (lambda: f.slab_normalised_frequency(1e-6, 1e-6, 1.25, 0.75), 2 * pi, 9),
    ],
)
def test_well_known_values(found, expected, digits):
    assert found() == approx(expected, rel=10.0**-digits, abs=0)
