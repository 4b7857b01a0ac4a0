from functools import partial
from pathlib import Path

import numpy as np
import pytest
from scipy.constants import mu_0

from emsym.book.figures import FIGURES
from emsym.book.figures.canvas import Canvas
from emsym.book.figures.plotter import draw
from emsym.book.figures.subjects import subject_named, subject_names
from emsym.book.figures.sweeps import sweep

SKIN = "skin_depth conductivity=58MS/m"


@pytest.fixture
def run(run_command):
    return partial(run_command, "plot")


def drawn(line, scale=None, polar=None):
    name, *words = line.split()
    canvas = Canvas()
    draw(canvas, sweep(subject_named(name), words), scale, polar)
    return canvas.axes


@pytest.mark.filterwarnings("ignore::emsym.formulas.RegimeWarning")
def test_every_function_has_a_curve_with_no_arguments():
    assert not {figure.name for figure in FIGURES} & set(subject_names())
    for name in subject_names():
        for values in sweep(subject_named(name), []).results:
            assert np.isfinite(values).sum() > 20, name


def test_a_log_range_with_its_units():
    (axes,) = drawn(f"{SKIN} frequency=1MHz:1GHz:log")
    frequency, depth = axes.lines[0].get_data()
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("frequency (Hz)", "skin depth (µm)")
    assert (axes.get_xscale(), frequency[0], frequency[-1]) == ("log", 1e6, 1e9)
    assert depth == pytest.approx(1e6 / np.sqrt(np.pi * frequency * mu_0 * 58e6))


def test_a_list_gives_a_curve_each_against_degrees():
    (axes,) = drawn("fresnel_reflection_te eps_r1=1 eps_r2=4,9,16")
    assert axes.get_xlabel() == "theta (°)"
    assert [line.get_ydata()[0] for line in axes.lines] == pytest.approx([-1 / 3, -1 / 2, -3 / 5])
    assert axes.get_xlim() == (0, 90)


def test_a_complex_value_shows_its_parts():
    (axes,) = drawn("fresnel_reflection_te theta=0 eps_r1=1 eps_r2=3:3-4j:5")
    assert axes.get_xlabel() == "imaginary part of eps_r2"
    assert [line.get_ydata()[0] for line in axes.lines] == pytest.approx([-0.4, 0.2, 0.2**0.5])


def test_directivity_is_polar_and_in_decibels_unless_told_otherwise():
    (axes,) = drawn("half_wave_dipole_directivity")
    assert axes.name == "polar"
    assert axes.lines[0].get_ydata().max() == pytest.approx(2.15, abs=0.005)
    (axes,) = drawn("half_wave_dipole_directivity", "linear", False)
    assert axes.name == "rectilinear"
    assert axes.lines[0].get_ydata().max() == pytest.approx(1.641, abs=0.001)


@pytest.mark.parametrize(
    ("line", "unit", "first"),
    [
        ("normal_reflection eta1=300 eta2=100:200", "(dB)", -6.0206),
        ("normal_transmitted_power eta1=50 eta2=50:60", "(dB re 1 W/m²)", -20),
        ("attenuation_constant frequency=1:2THz eps_r=1 conductivity=1mS/m", "(dB/m)", 1.6361),
        ("atmospheric_attenuation frequency=60:61GHz", "(dB/km)", 14.7783),
    ],
)
def test_decibels_of_an_amplitude_a_power_and_an_attenuation(line, unit, first):
    (axes,) = drawn(line, "db")
    assert axes.get_ylabel().endswith(unit)
    assert axes.lines[0].get_ydata()[0] == pytest.approx(first, abs=1e-4)


def test_two_ranges_give_an_image():
    axes, _ = drawn("rectangular_aperture_spectrum alpha=-1:1:21 beta=0:1:11 a=5 b=2 wavelength=1")
    levels = axes.collections[0].get_array()
    assert levels.shape == (11, 21)
    assert levels[0, 10] == pytest.approx(20)
    assert levels[0, 12] == pytest.approx(-40)


def test_there_is_a_gap_where_the_function_does_not_exist():
    values = sweep(subject_named("evanescent_speed"), ["eps_r1=4", "eps_r2=1", "theta=1:89deg:45"])
    assert (np.isfinite(values.results[0][0]) == (np.arange(1, 90, 2) > 30)).all()
    assert values.notes[0].startswith("15 of 45 points are left out")


@pytest.mark.parametrize(
    ("option", "path", "start"),
    [
        ("", "skin_depth.png", b"\x89PNG"),
        ("-o new/depth.SVG", "new/depth.SVG", b"<?xml"),
        ("-o depth.pdf", "depth.pdf", b"%PDF"),
    ],
)
def test_the_file_is_written_named_and_may_be_written_again(run, option, path, start):
    for _ in range(2):
        assert run(f"{SKIN} frequency=1:2 GHz {option}").out == f"wrote {path}\n"
    assert Path(path).read_bytes().startswith(start)
    assert list(Path(path).parent.iterdir()) == [Path(path)]


@pytest.mark.parametrize(
    "line",
    [
        "dipole_far_field --scale log",
        "half_wave_dipole_field current=0",
        "zenith_attenuation frequency=10:30GHz:9:log height=0:5km:9",
        "small_circle",
    ],
)
def test_other_kinds_of_plot_are_drawn(run, line):
    run(f"{line} -o out.svg")
    assert b"</svg>" in Path("out.svg").read_bytes()


def test_assumptions_and_regimes_are_told(run):
    told = run("skin_depth frequency=1e15:1e20:log").err
    assert "example values stand for conductivity" in told
    assert told.count("warning: skin_depth assumes") == 1


def test_another_file_is_left_alone(run):
    Path("photo.png").write_bytes(b"mine")
    assert "not written by emsym" in run(f"{SKIN} -o photo.png", 2).err
    assert "cannot write" in run(f"{SKIN} -o photo.png/inside.png", 2).err
    assert Path("photo.png").read_bytes() == b"mine"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("skin_dept", "did you mean skin_depth"),
        (f"{SKIN} frequncy=1:2", "did you mean frequency"),
        (f"{SKIN} frequency=1GHz", "nothing varies"),
        (f"{SKIN} frequency=1:1GHz", "must change"),
        (f"{SKIN} frequency=1:2m", "must be in Hz"),
        (f"{SKIN} frequency=1:2 eps_r=1:2 mu_r=1:2", "at most two"),
        (f"{SKIN} frequency=1:2:999999999", "too many points"),
        (f"{SKIN} frequency=1:2:600 eps_r=1:2:600", "too many points"),
        (f"{SKIN} eps_r=1,2,3,4,5,6,7,8,9", "9 curves"),
        (f"{SKIN} --scale db", "no decibels"),
        (f"{SKIN} --polar", "against an angle"),
        (f"{SKIN} -o depth.gif", ".png, .svg or .pdf"),
        ("fresnel_reflection_te theta=0:90", "30deg"),
        ("critical_angle eps_r1=1 eps_r2=2:3:5", "critical_angle needs"),
        ("half_wave_dipole_field current=0 --scale db", "zero or infinite everywhere"),
        ("small_circle radius=1", "a figure of the book"),
    ],
)
def test_bad_input_is_named_and_writes_nothing(run, line, message):
    assert message in run(line, 2).err
    assert not list(Path().iterdir())
