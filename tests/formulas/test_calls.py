"""How a generated function takes its arguments: shapes, types, containers and bad values."""

import inspect
import pickle
import subprocess
import sys
import tracemalloc
from fractions import Fraction

import mpmath
import numpy as np
import pint
import pytest

from emsym import formulas
from emsym.errors import EmsymError
from emsym.formulas import DomainError, RegimeWarning, attenuation_constant, skin_depth
from emsym.formulas.runtime.formula import has_numba

FREQUENCIES = np.geomspace(1e3, 1e12, 12)
COPPER = 5.8e7

backends = pytest.mark.parametrize("backend", ["numpy", *["numba"] * has_numba()])


def one_by_one(function, *arguments):
    return np.vectorize(function)(*arguments)


def test_neither_importing_nor_calling_loads_sympy():
    script = (
        "import sys, emsym.formulas as f; f.skin_depth([1e9], 1e7); f.skin_depth.exact(1e9, 1e7);"
        "print(sorted({'sympy', 'numba', 'pint', 'scipy'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


@pytest.mark.parametrize(
    ("name", "arguments"),
    [
        ("attenuation_constant", "frequency eps_r conductivity mu_r=1"),
        ("phase_constant", "frequency eps_r conductivity mu_r=1"),
        ("intrinsic_impedance", "frequency eps_r conductivity mu_r=1"),
        ("fresnel_reflection_te", "theta eps_r1 eps_r2 mu_r1=1 mu_r2=1"),
        ("fresnel_reflection_tm", "theta eps_r1 eps_r2 mu_r1=1 mu_r2=1"),
        ("lorentz_permittivity", "omega omega_p omega_0 alpha"),
        ("hertzian_dipole_field", "r theta frequency moment eps_r=1 mu_r=1"),
        ("te01_aperture_spectrum", "alpha beta a b wavelength"),
        ("circular_aperture_spectrum", "sin_theta radius wavelength"),
    ],
)
def test_fixed_signatures(name, arguments):
    parameters = inspect.signature(getattr(formulas, name)).parameters.values()
    found = [p.name if p.default is p.empty else f"{p.name}={p.default}" for p in parameters]
    assert found == [*arguments.split(), "backend=auto"]


def test_an_unknown_name_suggests_a_known_one():
    with pytest.raises(AttributeError, match="did you mean skin_depth"):
        _ = formulas.skin_dept
    assert "skin_depth" in dir(formulas)


@backends
@pytest.mark.parametrize(
    "frequency",
    [
        FREQUENCIES[:, None],
        FREQUENCIES[::-4],
        np.asfortranarray(FREQUENCIES.reshape(4, 3)),
        FREQUENCIES[:3].astype(np.float32),
        FREQUENCIES[:3].astype(">f8"),
        np.frombuffer(FREQUENCIES[:3].tobytes()),
        np.array([[10**9]]),
        [1, Fraction(5, 2), 10**20],
    ],
    ids=["grid", "strided", "fortran", "single", "swapped", "read-only", "integer", "objects"],
)
def test_any_layout_and_type_of_array(frequency, backend):
    eps_r = np.array([1.0, 4, 80])
    found = attenuation_constant(frequency, eps_r, 0.01, backend=backend)
    expected = one_by_one(attenuation_constant, np.asarray(frequency, float), eps_r, 0.01)
    assert found.dtype == float
    np.testing.assert_allclose(found, expected, 2e-15, strict=True)


@backends
def test_scalars_give_scalars_and_nothing_gives_nothing(backend):
    assert type(skin_depth(np.float32(1e9), np.array(COPPER), backend=backend)) is float
    assert type(formulas.intrinsic_impedance(1e9, 1, 0, backend=backend)) is complex
    assert skin_depth(np.empty((0, 3)), COPPER, backend=backend).shape == (0, 3)


@backends
def test_a_large_grid_is_right_in_every_block_and_needs_little_memory(backend, monkeypatch):
    monkeypatch.setattr("emsym.formulas.runtime.sweep._POINTS_PER_THREAD", 1000)
    frequency, eps_r = np.geomspace(1, 1e12, 1001)[:, None], np.linspace(1, 80, 999)
    attenuation_constant(frequency[:2], eps_r, 4, backend=backend)
    tracemalloc.start()
    found = attenuation_constant(frequency, eps_r, 4, backend=backend)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    omega, mu = 2 * np.pi * frequency, 1.25663706127e-6
    expected = -np.sqrt(omega**2 * eps_r / 299792458**2 - 4j * omega * mu).imag
    np.testing.assert_allclose(found, expected, 1e-14)
    assert peak < 1.2 * found.nbytes


@backends
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((-1.0, 4, 0), r"frequency must be in \[0, ∞\) Hz, but is -1.0"),
        ((np.r_[np.ones(70000), -2], 4, 0), "frequency .* -2.0"),
        (([np.nan, -3], 4, 0), "frequency .* -3.0"),
        ((np.inf, 4, 0), "frequency"),
        ((1e9, 0, 0), "eps_r"),
        (([1e9, 2e9], 4, -1), "conductivity"),
        ((1e9, 4 - 1j, 0), "eps_r must be real"),
        (("1e9", 4, 0), "frequency must be a number"),
        ((None, 4, 0), "frequency must be a number"),
        (([[1], [1, 2]], 4, 0), "frequency must be a number"),
        (([1, 2], [1, 2, 3], 0), r"frequency \(2,\), eps_r \(3,\)"),
    ],
)
def test_bad_input_names_the_argument(arguments, message, backend):
    with pytest.raises(DomainError, match=message):
        attenuation_constant(*arguments, backend=backend)


@backends
def test_a_huge_argument_does_not_overflow_unseen(backend):
    found = attenuation_constant([1e300, 1e12], 1e10, 1, backend=backend)
    assert found == pytest.approx(376.730313 / 2e5)


def test_the_other_time_convention_and_degrees_are_caught():
    with pytest.raises(ValueError, match=r"imaginary part of eps_r2.*loss is negative"):
        formulas.fresnel_reflection_te(0.1, 1, 4 + 1j)
    with pytest.raises(ValueError, match=r"theta.*radians"):
        formulas.fresnel_reflection_te(30, 1, 4)


@backends
def test_a_requirement_between_arguments(backend):
    with pytest.raises(DomainError, match="eps_r2"):
        formulas.critical_angle([4, 1], 2, backend=backend)


def test_back_ends_that_are_unknown_or_missing(monkeypatch):
    with pytest.raises(EmsymError, match="backend must be"):
        skin_depth(1e9, COPPER, backend="cuda")
    monkeypatch.setattr("emsym.formulas.runtime.formula.has_numba", lambda: False)
    assert skin_depth(np.full(600_000, 1e9), COPPER)[-1] == pytest.approx(2.09e-6, rel=1e-3)
    with pytest.raises(EmsymError, match="fast"):
        skin_depth(1e9, COPPER, backend="numba")


@backends
def test_missing_data_stays_missing(backend):
    found = attenuation_constant([1e9, np.nan], 4, 0, backend=backend)
    assert found[0] == 0
    assert np.isnan(found[1])
    masked = skin_depth(np.ma.masked_less([1e9, -999], 0), COPPER, backend=backend)
    assert masked.mask.tolist() == [False, True]


@backends
@pytest.mark.parametrize("frequency", [1e9, [1e6, 1e9]])
def test_leaving_the_regime_warns_once_with_the_worst_ratio(frequency, backend):
    with pytest.warns(RegimeWarning, match="1.11") as caught:
        skin_depth(frequency, 4, eps_r=80, backend=backend)
    (warning,) = caught
    assert warning.message.ratio == pytest.approx(2 * np.pi * 1e9 * 80 * 8.854188e-12 / 4)
    assert warning.filename == __file__


def test_exact_values():
    before = mpmath.mp.prec
    value = formulas.speed_of_light.exact(eps_r=2, digits=80)
    assert mpmath.mp.prec == before
    with mpmath.workdps(90):
        assert abs(value * mpmath.sqrt(2) / 299792458 - 1) < 1e-80
    grid = attenuation_constant.exact(FREQUENCIES[:2, None], [1, 4], "1e-30")
    assert grid.shape == (2, 2)
    assert float(grid[1, 1]) == pytest.approx(1e-30 * 376.730313 / 4, rel=1e-8, abs=0)
    with pytest.raises(DomainError, match="conductivity"):
        attenuation_constant.exact(1, 1, -1)
    with pytest.raises(DomainError, match="digits"):
        attenuation_constant.exact(1, 1, 1, digits=0)


def test_functions_pickle():
    assert pickle.loads(pickle.dumps(skin_depth)) is skin_depth
    assert pickle.loads(pickle.dumps(skin_depth.exact)) is skin_depth.exact


def test_pint_quantities_in_and_out():
    units = pint.UnitRegistry()
    depth = skin_depth([2.4, 9.6] * units.GHz, units("58 MS/m"))
    assert depth.m_as(units.um) == pytest.approx([1.349, 0.6745], rel=1e-3)
    assert attenuation_constant(units("1 GHz"), 4, 0.01).check("1/[length]")
    assert formulas.fresnel_reflection_te(30 * units.deg, 1, 4).m == pytest.approx(-0.381966)
    with pytest.raises(DomainError, match="frequency must be in Hz, but its unit is meter"):
        skin_depth(3 * units.m, COPPER)
    with pytest.raises(DomainError, match="cycles"):
        skin_depth(units("1e9 rad/s"), COPPER)
    with pytest.raises(DomainError, match="2π"):
        formulas.lorentz_permittivity(1 * units.THz, 1e12, 2e12, 1e9)


def test_labelled_arrays_broadcast_by_name_and_stay_lazy():
    xarray, dask = pytest.importorskip("xarray"), pytest.importorskip("dask.array")
    r = xarray.DataArray(dask.from_array(np.array([1.0, 2, 3]), 2), dims="r")
    frequency = xarray.DataArray([1, 2], {"f": ["L", "S"]}, attrs={"units": "GHz"})
    fields = formulas.hertzian_dipole_field(r, 1.0, frequency, 1j)
    expected = formulas.hertzian_dipole_field([[1], [2], [3]], 1.0, [1e9, 2e9], 1j)
    for field, values, unit in zip(fields, expected, ["V/m", "V/m", "A/m"], strict=True):
        assert isinstance(field.data, dask.Array)
        assert (field.dims, field.attrs, list(field.f)) == (("r", "f"), {"units": unit}, ["L", "S"])
        np.testing.assert_allclose(field.values, values, 1e-13)


def test_a_sweep_on_a_local_cluster():
    dask, distributed = pytest.importorskip("dask.array"), pytest.importorskip("distributed")
    frequency = dask.from_array(FREQUENCIES, 5)[:, None]
    conductivity = dask.linspace(0, 4, 6, chunks=4)
    sweep = attenuation_constant(frequency, [[80]], conductivity)
    invalid = attenuation_constant(-frequency, 80, 4)
    settings = {"n_workers": 1, "threads_per_worker": 2, "host": "127.0.0.1"}
    with (
        distributed.LocalCluster(**settings, dashboard_address="127.0.0.1:0") as cluster,
        distributed.Client(cluster) as client,
    ):
        found = client.compute(sweep).result()
        with pytest.raises(DomainError, match="frequency"):
            client.compute(invalid).result()
    expected = attenuation_constant(FREQUENCIES[:, None], 80, np.linspace(0, 4, 6))
    np.testing.assert_allclose(found, expected, 1e-14)


@pytest.mark.parametrize("function", [skin_depth, skin_depth.exact])
def test_mismatched_shapes_are_named(function):
    with pytest.raises(DomainError, match=r"do not broadcast: frequency \(2,\), \w+ \(3,\)"):
        function([1e6, 2e6], [1e7, 2e7, 3e7])
