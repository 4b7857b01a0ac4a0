"""Every function and solver, through every way of giving an argument, against its plain call."""

import csv
import math

import numpy as np
import pint
import pytest

from emsym import formulas, solvers
from emsym.book.figures.subjects import subject_named
from emsym.book.figures.sweeps import sweep
from emsym.formulas.runtime.catalogue import formula_named
from emsym.formulas.runtime.table import tabulate

xarray, pandas = pytest.importorskip("xarray"), pytest.importorskip("pandas")
dask = pytest.importorskip("dask.array")
Q = pint.UnitRegistry().Quantity
C = 299_792_458

#: For each SI unit another one: as Pint reads it, as netCDF writes it, and its size.
OTHER_UNITS = {
    "": ("percent", "%", 0.01),
    "A": ("mA", "mA", 1e-3),
    "A m": ("mA*cm", "mA cm", 1e-5),
    "A m^2": ("A*cm^2", "A cm2", 1e-4),
    "A/m": ("A/cm", "A cm-1", 100),
    "A/m^2": ("A/mm^2", "A mm-2", 1e6),
    "C": ("nC", "nC", 1e-9),
    "C m": ("nC*mm", "nC mm", 1e-12),
    "C/m": ("nC/cm", "nC cm-1", 1e-7),
    "C/m^2": ("µC/cm^2", "uC cm-2", 0.01),
    "C/m^3": ("C/cm^3", "C cm**-3", 1e6),
    "F": ("pF", "pF", 1e-12),
    "F/m": ("pF/cm", "pF cm-1", 1e-10),
    "H": ("mH", "mH", 1e-3),
    "H/m": ("nH/cm", "nH cm-1", 1e-7),
    "Hz": ("GHz", "GHz", 1e9),
    "K": ("mK", "mK", 1e-3),
    "Np/m": ("dB/km", "dB km-1", math.log(10) / 20e3),
    "Pa": ("hPa", "hPa", 100),
    "S": ("mS", "mS", 1e-3),
    "S/m": ("mS/cm", "mS cm-1", 0.1),
    "T": ("mT", "mT", 1e-3),
    "V": ("kV", "kV", 1e3),
    "V/m": ("mV/cm", "mV.cm-1", 0.1),
    "W": ("mW", "mW", 1e-3),
    "W/m^2": ("mW/cm^2", "mW cm-2", 10),
    "W/sr": ("mW/sr", "mW sr-1", 1e-3),
    "kg": ("g", "g", 1e-3),
    "kg/m^3": ("g/m^3", "g m-3", 1e-3),
    "m": ("mm", "mm", 1e-3),
    "m/s": ("km/s", "km s-1", 1e3),
    "m/s^2": ("km/s^2", "km s-2", 1e3),
    "m^2": ("cm^2", "cm²", 1e-4),
    "rad": ("deg", "degrees", math.pi / 180),
    "rad/m": ("deg/cm", "degree cm-1", math.pi / 1.8),
    "rad/s": ("rad/ps", "rad ps-1", 1e12),
    "s": ("ns", "ns", 1e-9),
    "s/m": ("ns/cm", "ns cm-1", 1e-7),
    "Ω": ("kohm", "kΩ", 1e3),
    "Ω/m": ("ohm/km", "ohm km-1", 1e-3),
    "1/m": ("1/cm", "cm-1", 100),
    "1/m^3": ("1/cm^3", "cm-3", 1e6),
}


def other(unit):
    """Whole numbers stay as they are, since a hundredth of one is not exact."""
    return ("", "1", 1) if unit is None else OTHER_UNITS[unit]


def quantity(value, unit):
    name, _, size = other(unit)
    return Q(np.asarray(value) / size, name)


def labelled(value, unit):
    _, name, size = other(unit)
    return xarray.DataArray(np.asarray(value) / size, attrs={"units": name})


def text(value, unit):
    name, _, size = other(unit)
    return f"{str((np.asarray(value) / size).item()).strip('()')} {name}".strip()


def series(value, unit):
    _, name, size = other(unit)
    column = pandas.Series(np.asarray(value) / size)
    column.attrs["units"] = name
    return column


def each(form):
    return lambda value, unit: (
        [each(form)(x, unit) for x in value] if np.ndim(value) else form(value, unit)
    )


FORMS = {
    "list": lambda value, unit: np.asarray(value).tolist(),
    "Pint": quantity,
    "list of Pint": each(quantity),
    "xarray": labelled,
    "Pint in xarray": lambda value, unit: xarray.DataArray(quantity(value, unit)),
    "lazy xarray": lambda value, unit: labelled(value, unit).chunk(),
    "pandas": lambda value, unit: (series if np.ndim(value) == 1 else labelled)(value, unit),
    "text": each(text),
    "masked": lambda value, unit: np.ma.masked_array(value),
    "dask": lambda value, unit: dask.from_array(np.asarray(value)),
}
every_function = pytest.mark.parametrize("name", formulas.functions())


def examples(name):
    parameters = formula_named(name).definition.parameters
    return {p.name: (p.example, None if p.domain.whole else p.unit) for p in parameters}


def numbers(results):
    def plain(x):
        x = x.data if isinstance(x, xarray.DataArray) else x
        return np.asarray(getattr(x, "magnitude", x), complex)

    return np.array([plain(x) for x in (results if isinstance(results, tuple) else [results])])


def assert_same(found, wanted, form, tolerance=1e-10):
    assert np.abs(found - wanted).max() <= tolerance * np.abs(wanted).max(), form


@every_function
def test_every_form_of_a_function(name):
    function, given = getattr(formulas, name), examples(name)
    wanted = numbers(function(*(value for value, _ in given.values())))
    for form, through in FORMS.items():
        found = numbers(function(*(through([value] * 2, unit) for value, unit in given.values())))
        assert found.shape == (len(wanted), 2), form
        assert_same(found.T, wanted, form)
    for form in ("Pint", "xarray", "text"):
        arguments = [FORMS[form](*pair) for pair in given.values()]
        assert_same(numbers(function(*arguments)), wanted, form)
        assert_same(numbers(function.exact(*arguments, digits=17)), wanted, form)


@every_function
def test_single_precision_and_bulk(name):
    function, values = getattr(formulas, name), [x for x, _ in examples(name).values()]
    narrow = [np.array([x], np.complex64 if x.imag else np.float32) for x in values]
    assert_same(
        numbers(function(*narrow)).T, numbers(function(*map(np.ndarray.item, narrow))), 32, 1e-5
    )
    # Each argument in turn is the one array, which is long enough for the quick code.
    for n, value in enumerate(values):
        found = function(*values[:n], np.full(5000, value), *values[n + 1 :])
        assert_same(numbers(found).T, numbers(function(*values)), n, 1e-11)


@every_function
def test_eval_and_plot(name):
    given, formula = examples(name), formula_named(name)
    wanted = numbers(getattr(formulas, name)(*(value for value, _ in given.values())))
    texts = {key: text(*pair) for key, pair in given.items()}
    table = tabulate(formula, [f"{key}={value}" for key, value in texts.items()], None)
    assert_same(np.array([complex(c.values[0]) for c in table.outputs]), wanted, "eval")

    axis = next(key for key, (value, unit) in given.items() if value and unit is not None)
    value, unit = given[axis]
    texts[axis] += f":{text(value.real * 0.999 + (value - value.real), unit)}:201"
    words = [f"{key}={value}" for key, value in texts.items()]
    table = tabulate(formula, words, None)
    assert_same(np.array([c.values[0] for c in table.outputs]), wanted, "eval of a range")
    drawn = sweep(subject_named(name), words).results
    assert_same(np.array([curve[0, 0] for curve in drawn]), wanted, "plot")


STAND_INS = [
    (name, own, stand_in, convert)
    for own, stand_in, convert in (
        ("frequency", "wavelength", lambda f: C / f),
        ("wavelength", "frequency", lambda length: C / length),
        ("omega", "frequency", lambda omega: omega / math.tau),
        ("omega", "wavelength", lambda omega: math.tau * C / omega),
    )
    for name in formulas.functions()
    if own in examples(name)
]


def test_every_function_of_a_frequency_or_a_wavelength_takes_the_other():
    assert len(STAND_INS) > 100
    for name, own, stand_in, convert in STAND_INS:
        given = {key: value for key, (value, _) in examples(name).items()}
        wanted = numbers(getattr(formulas, name)(**given))
        value = convert(given.pop(own))
        words = [f"{key}={x}" for key, x in given.items()]
        table = tabulate(formula_named(name), [*words, f"{stand_in}={value}"], None)
        assert_same(np.array([complex(c.values[0]) for c in table.outputs]), wanted, name)
        drawn = sweep(subject_named(name), [*words, f"{stand_in}={value}:{value * 1.001}:3"])
        assert drawn.axis.parameter.name == stand_in
        assert_same(np.array([curve[0, 0] for curve in drawn.results]), wanted, name)


def test_a_wire_in_a_medium_has_the_mediums_wavelength(run_command):
    printed = run_command(
        "eval", "radiation_resistance length=1cm frequency=1:2GHz:2 eps_r=4 --csv"
    )
    heading, first, _ = csv.reader(printed.out.splitlines())
    assert heading[0] == "frequency (Hz)"
    assert float(first[1]) == pytest.approx(formulas.radiation_resistance(0.01, C / 2e9, 4))
    assert "in the medium" in printed.err


SOURCE = [([[0, 0, 0], [0.02, 0, 0.1]], "m"), ([[0, 0, 1e-3], [1e-3j, 0, 0]], "A m"), (1e9, "Hz")]
ANGLES = [([0.3, 1.0], "rad"), ([0.1, 2.0], "rad")]
AIR = [([2e10, 6e10], "Hz"), (1e5, "Pa"), (280.0, "K"), (5e-3, "kg/m^3")]
BEAM = np.exp(-(np.arange(-6, 7) ** 2 + np.arange(-5, 6)[:, None] ** 2) / 4)
APERTURE = [(BEAM, "V/m"), (0.5j * BEAM, "V/m"), (0.01, "m"), (0.002, "m")]
STATION = {"height": (500.0, "m"), "vapour_density": (5e-3, "kg/m^3")}
SOLVERS = {
    "far_field": ([*SOURCE, *ANGLES], {}),
    "directivity": ([*SOURCE, *ANGLES], {}),
    "radiated_field": ([*SOURCE, ([1, 2, 3], "m")], {}),
    "radiated_power": (SOURCE, {}),
    "main_beam": (SOURCE, {}),
    "propagate": ([*APERTURE, (0.01, "m")], {"pad": (3, None)}),
    "propagate_scalar": ([*APERTURE[1:], (0.01, "m")], {}),
    "fraunhofer_pattern": ([*APERTURE, ([0.01, 0.02], "rad"), ANGLES[1]], {}),
    "fraunhofer_field": ([*APERTURE, ([1, 2, 300], "m")], {}),
    "atmospheric_attenuation": (AIR, {}),
    "atmospheric_permittivity": (AIR, {}),
    "gas_attenuation": (AIR, {}),
    "reference_atmosphere": ([([0, 2e3], "m"), (5e-3, "kg/m^3")], {}),
    "zenith_attenuation": (AIR[:1], STATION),
    "slant_attenuation": ([AIR[0], ANGLES[0]], STATION),
    "link_budget": (
        [AIR[0], (1e4, "m"), (2.0, "W"), (100.0, ""), (30.0, "")],
        STATION | {"elevation": (0.4, "rad")},
    ),
    "multilayer": ([([5e-7, 6e-7], "m"), ([1, 2 - 1j, 3], ""), ([1e-7], "m"), ANGLES[0]], {}),
    "trace_ray": ([([0, 0.1, 0], "m"), ([1, 1, 0], ""), (2.0, "m")], {"feature_size": (0.5, "m")}),
}
MAIN_RESULT = {
    "main_beam": "directivity",
    "link_budget": "received_dbw",
    "multilayer": "r",
    "trace_ray": "positions",
}


def test_the_table_has_every_solver():
    assert set(SOLVERS) == {name for name in solvers.__all__ if name.islower()}


@pytest.mark.parametrize("name", SOLVERS)
def test_every_form_of_a_solver(name):
    def call(through):
        positional, named = SOLVERS[name]
        first = [lambda position: 1.5 + 0.1 * position[1]] * (name == "trace_ray")
        result = getattr(solvers, name)(
            *first,
            *(through(*pair) for pair in positional),
            **{key: through(*pair) for key, pair in named.items()},
        )
        return numbers(getattr(result, MAIN_RESULT[name]) if name in MAIN_RESULT else result)

    wanted = call(lambda value, unit: value)
    for form, through in FORMS.items():
        for found, expected in zip(call(through), wanted, strict=True):
            assert_same(found, expected, form, 1e-9)
