"""`multilayer` against tmm, mpmath, the closed formulas and the balance of energy."""

import doctest

import mpmath
import numpy as np
import pint
import pytest
from numpy import pi
from numpy.testing import assert_allclose

from emsym import formulas
from emsym.formulas import DomainError
from emsym.solvers import SizeError, multilayer, stacks

both = pytest.mark.parametrize("polarisation", ["TE", "TM"])
ANGLES = np.linspace(0, 1.55, 12)


def random_stack(seed, layers, loss):
    rng = np.random.default_rng(seed)
    eps_r = rng.uniform(1, 6, layers + 2) - 1j * loss * rng.random(layers + 2)
    eps_r[0] = eps_r[0].real
    return eps_r, rng.uniform(0.02, 0.4, layers)


@both
@pytest.mark.parametrize(("layers", "loss"), [(0, 1), (1, 0), (7, 0), (7, 0.5), (20, 0.05)])
def test_against_tmm(polarisation, layers, loss):
    tmm = pytest.importorskip("tmm")
    eps_r, thickness = random_stack(layers, layers, loss)
    found = multilayer(0.8, eps_r, thickness, ANGLES, polarisation)
    # tmm uses exp(−iωt), so its complex numbers are the conjugates.
    indices, depths = np.sqrt(eps_r).conj(), [np.inf, *thickness, np.inf]
    rows = [tmm.coh_tmm("sp"[polarisation == "TM"], indices, depths, a, 0.8) for a in ANGLES]
    ours = {"r": found.r, "t": found.t, "R": found.reflectance, "T": found.transmittance}
    for key, values in ours.items():
        assert_allclose(values, np.conj([row[key] for row in rows]), rtol=1e-10, atol=1e-14)


def test_the_heat_is_the_integral_of_the_loss_in_the_layer():
    eps_r, depth = 3 - 0.8j, 0.37
    found = multilayer(1, [1, eps_r, 2.25], [depth])
    index, z = np.sqrt(eps_r), np.linspace(-depth, 0, 20001)
    field = found.t * (np.cos(2 * pi * index * z) - 1.5j / index * np.sin(2 * pi * index * z))
    heat = 2 * pi * 0.8 * np.mean((abs(field[1:]) ** 2 + abs(field[:-1]) ** 2) / 2) * depth
    assert found.absorptance == pytest.approx(heat, rel=1e-7)


@both
@pytest.mark.parametrize("second", [2.25, 0.5, 4 - 3j, -9, -9 - 1j])
def test_no_layers_give_fresnels_coefficients(polarisation, second):
    found, kind = multilayer(1, [1.2, second], [], ANGLES, polarisation), polarisation.lower()
    for ours, name in ((found.r, "reflection"), (found.t, "transmission")):
        assert_allclose(ours, getattr(formulas, f"fresnel_{name}_{kind}")(ANGLES, 1.2, second))


@both
def test_a_lossless_stack_keeps_nothing_and_transmits_alike_both_ways(polarisation):
    eps_r, thickness = random_stack(3, 30, 0)
    eps_r[[0, -1]] = 4
    there = multilayer(1, eps_r, thickness, ANGLES, polarisation)
    back = multilayer(1, eps_r[::-1], thickness[::-1], ANGLES, polarisation)
    assert_allclose(there.reflectance + there.transmittance, 1, rtol=1e-12)
    assert_allclose(there.t, back.t, rtol=1e-11)


@both
@pytest.mark.parametrize("depth", [10, 1e3, 1e12])
@pytest.mark.parametrize("metal", [-11.5 - 1.4j, 1 - 1e9j, -4])
def test_an_opaque_layer_is_a_half_space(polarisation, metal, depth):
    found = multilayer(1, [1, metal, 2, 3], [depth, 0.3], ANGLES, polarisation)
    assert_allclose(found.r, multilayer(1, [1, metal], [], ANGLES, polarisation).r, rtol=1e-13)
    assert (found.transmittance < 1e-100).all()


@pytest.mark.parametrize("gap", [1e-9, 0.3, 30])
def test_tunnelling_keeps_its_digits(gap):
    """Frustrated total reflection, against its closed form in mpmath."""
    with mpmath.workdps(40):
        across, decay = 1.5 * mpmath.cos(1), mpmath.sqrt(2.25 * mpmath.sin(1) ** 2 - 1)
        mismatch = (across**2 + decay**2) / (2 * across * decay)
        exact = 1 / (1 + (mismatch * mpmath.sinh(2 * mpmath.pi * decay * gap)) ** 2)
    assert_allclose(multilayer(1, [2.25, 1, 2.25], [gap], 1).transmittance, float(exact), 1e-12)


@both
def test_a_layer_at_exactly_its_critical_angle(polarisation):
    theta = 0.7
    sin_2, cos_2 = np.sin(theta) ** 2, np.cos(theta) ** 2
    near = 2 * sin_2 * (1 + np.arange(-20, 21) * 2.0**-53)
    assert ((near - 2) * sin_2 + near * cos_2 == 0).any()
    found = multilayer(1, [2, near, 3], [0.4], theta, polarisation)
    apart = multilayer(1, [2, 2 * sin_2 + 1e-9, 3], [0.4], theta, polarisation)
    assert_allclose(found.r, apart.r, rtol=1e-7)


@both
def test_grazing_incidence_is_reflected(polarisation):
    found = multilayer(1, [1, 2 - 1j, 3], [0.2], pi / 2, polarisation)
    assert found.r == pytest.approx(-1) and found.transmittance < 1e-14


@pytest.mark.parametrize("pairs", [1, 8, 2000])
def test_a_bragg_mirror(pairs):
    indices = np.array([2.3, 1.38] * pairs)
    found = multilayer(1, [1, *indices**2, 1.52**2], 0.25 / indices)
    inverse = (1.38 / 2.3) ** (2 * pairs) / 1.52
    assert found.r == pytest.approx((inverse - 1) / (inverse + 1), rel=1e-12)
    assert_allclose(found.transmittance, 4 * inverse / (1 + inverse) ** 2, rtol=1e-12)


def test_everything_broadcasts_across_tiles(monkeypatch):
    monkeypatch.setattr(stacks, "_TILE", 6)
    wavelength, theta = np.linspace(0.4, 0.8, 5)[:, None], np.linspace(0, 1.2, 4)
    film, depth = 2 + 0.1 / wavelength**2 - 0.2j, np.array([0.1, 0.3])[:, None, None]
    found = multilayer(wavelength, [1, film, 1.9, film], [0.2, depth], theta, "p")
    assert found.r.shape == found.absorptance.shape == (2, 5, 4)
    for i, k, n in np.ndindex(2, 5, 4):
        media = [1, film[k, 0], 1.9, film[k, 0]]
        one = multilayer(wavelength[k, 0], media, [0.2, depth[i, 0, 0]], theta[n], "TM")
        assert (found.r[i, k, n], found.t[i, k, n]) == pytest.approx((one.r, one.t), rel=1e-13)
    assert multilayer([], [1, 2, 3], [0.1]).r.shape == (0,)


def test_a_table_of_media_has_them_along_its_first_axis():
    wavelength = np.array([0.5, 0.6, 0.7])
    table = np.array([np.ones(3), 2 + wavelength, 3 - 1j * wavelength])
    assert_allclose(
        multilayer(wavelength, table, 0.1).r, multilayer(wavelength, list(table), [0.1]).r
    )


def test_labelled_arrays_broadcast_by_name():
    xarray = pytest.importorskip("xarray")
    wavelength = xarray.DataArray([500.0, 600.0], dims="colour", attrs={"units": "nm"})
    theta = xarray.DataArray([0.0, 30.0, 60.0], dims="angle", attrs={"units": "deg"})
    table = xarray.DataArray([[1, 1], [2, 2.1], [3, 3.2]], dims=("medium", "colour"))
    plain = multilayer([[5e-7], [6e-7]], table.values[..., None], [1e-7], np.radians([0, 30, 60]))
    assert_allclose(multilayer(wavelength, table, ["100 nm"], theta).r, plain.r)


def test_each_layer_may_have_its_own_unit():
    units = pint.UnitRegistry()
    found = multilayer("633 nm", [1, 2, 3, 4], [100 * units.nm, "0.2 µm"], "30°")
    assert found.r == pytest.approx(multilayer(633e-9, [1, 2, 3, 4], [1e-7, 2e-7], pi / 6).r)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((1, [1, 2, 3], [np.inf, 1, np.inf]), "thickness must list 1, not 3"),
        ((1, 2, []), "at least the two half-spaces"),
        ((1, [1, 2 + 1j, 3], [1]), r"eps_r\[1\] has a positive imaginary part"),
        ((1, [1 - 1j, 2], []), r"eps_r\[0\] must be real and positive"),
        ((1, [1, 0, 3], [1]), r"eps_r\[1\] must not be zero"),
        ((1, [1, np.nan, 3], [1]), r"eps_r\[1\] must be finite"),
        ((1, [1, "glass", 3], [1]), r"eps_r\[1\]"),
        ((1, [1, 2, 3], [-1]), r"thickness\[0\]"),
        ((1, [1, 2, 3], ["2 s"]), r"thickness\[0\]"),
        ((1, [1, 2, 3], None), "thickness must be a number"),
        ((0, [1, 2], []), "wavelength"),
        ((1, [1, 2], [], 45), "theta"),
        ((1, [1, 2], [], 0, "circular"), "polarisation must be"),
        (([1, 2], [1, [2, 3, 4]], []), r"do not broadcast: wavelength \(2,\), eps_r\[1\] \(3,\)"),
        ((1e-300, [1, 2, 3], [1e300]), "beyond the range of floats"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(DomainError, match=cause):
        multilayer(*arguments)


def test_limits_of_size():
    with pytest.raises(SizeError, match="too many points"):
        multilayer(np.ones((5000, 1)), [1, 2], [], np.zeros(5000))
    with pytest.raises(SizeError, match="too many crossings"):
        multilayer(np.ones((3000, 1)), np.ones(2002), np.ones(2000), np.zeros(3000))


def test_the_docstrings_example():
    assert tuple(doctest.testmod(stacks)) == (0, 2)
