"""The text beside a user's own module."""

import cmath
import math
from pathlib import Path

import pytest

from emsym.book.prose.reading import chapter_text
from emsym.book.prose.records import Citation, Maths, Number, ProseError
from emsym.proof.catalogue import Catalogue
from emsym.proof.modules import load_topic

MODULE = '''"""Pendulums.

A mass swings on a string.
"""
from sympy import pi, sqrt
from emsym.algebra import Quantity, x_hat, y_hat
from emsym.proof import result

T, s, g, h = (
    Quantity(name, name, unit, description, positive=True)
    for name, unit, description in [
        ("T", "s", "period"), ("s", "m", "length"), ("g", "m/s^2", "gravity"), ("h", "m", "height")
    ]
)
u, w = (Quantity(name, name, "m", "offset", real=True) for name in "uw")
step = Quantity("step", "d", "m", "step", vector=True)


@result("The period")
def period(d):
    """It grows with the length."""
    return d.define(T, 2 * pi * sqrt(s / g), why="Name it.")


@result("A low swing")
def link_loss(d):
    """It has the name of a function of the course."""
    d.assume(h, "<", s, why="The mass stays below the hook.")
    return d.define(w, s - h, why="Name it."), d.define(step, u * x_hat + h * y_hat, why="And it.")


@result("A square")
def square(d):
    """It has two roots."""
    return d.define(w, u**2 / s, why="Name it.")
'''


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("text") / "pendulum.py"
    path.write_text(MODULE)
    topic = load_topic(path)
    catalogue = Catalogue([topic])
    results = {name: catalogue.derive(name) for name in catalogue.entries}

    def read(text, only=results, **style):
        path.with_suffix(".toml").unlink(missing_ok=True)
        if text is not None:
            path.with_suffix(".toml").write_bytes(text if type(text) is bytes else text.encode())
        return chapter_text(topic, {name: results[name] for name in only}, **style)

    return read


@pytest.fixture
def last(read):
    def last(text, **style):
        pieces = read(f"question = '''{text}'''", **style).question
        return [piece for piece in pieces if isinstance(piece, Number)][-1]

    return last


def test_a_module_without_text_is_one_section(read):
    text = read(None)
    assert text.setup == (("A mass swings on a string.",),)
    assert [(s.title, s.results) for s in text.sections] == [
        ("", ("period", "link_loss", "square"))
    ]
    assert not (text.question or text.main or text.exercises)


WHOLE = """
[[section]]
title = "Time"
from = "period"
[[section]]
title = "Space"
from = "link_loss"
[main.period]
meaning = 'See {@square}, and $\\sqrt{s}$ & 5%.'
limit = "Small swings."
[[exercise]]
question = "A string is {s = 25 cm} long, where gravity is {g = 9.81 m/s^2}."
solution = "{period -> ms}"
"""


def test_a_chapter_as_windows_saves_it(read):
    text = read(b"\xef\xbb\xbf" + WHOLE.replace("\n", "\r\n").encode())
    assert [s.results for s in text.sections] == [("period",), ("link_loss", "square")]
    meaning = ("See ", Citation("square"), ", and ", Maths(r"\sqrt{s}"), " & 5%.")
    assert text.main["period"].meaning == meaning
    (answer,) = text.exercises[0].solution
    assert answer.value == pytest.approx(2000 * math.pi * math.sqrt(0.25 / 9.81))
    assert (answer.latex, answer.source) == (r"1000\,\mathrm{ms}", "period")


def test_a_part_of_a_chapter_keeps_only_its_own_text(read):
    text = read(WHOLE, only=["square"])
    assert [(s.title, s.results) for s in text.sections] == [("Space", ("square",))]
    assert not (text.main or text.exercises)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("{T = 2 s} {g = 9.81 m/s^2} {period.s -> cm}", 981 / math.pi**2),
        ("{T = period(s=1 m, g=4 m/s^2)} {period.g(s=2 m)}", 8),
        ("{s = 5 m} {h = 4 m} {link_loss.1}", 1),
        ("{u = 3 m} {h = 4 m} {link_loss.step}", 5),
        ("{frequency = 1 GHz} {wavelength(eps_r=4) -> mm}", 149.896229),
        ("{squared normal_reflection(eta1=50 ohm, eta2=150 Ω) -> dB}", 10 * math.log10(0.25)),
        ("{phase load_reflection(z0=50 Ω, z_load=50j Ω) -> deg}", 90),
        ("{available_power(voltage=2 V, resistance=50 Ω) -> dBm}", 10),
        ("{frequency = 3 MHz} {real drude_permittivity(omega_p=6 MHz, alpha=0 1/s)}", -3),
    ],
)
def test_values(last, text, expected):
    assert last(text).value == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("{5.80e7 S/m}", r"5.8 \times 10^{7}\,\mathrm{S}/\mathrm{m}"),
        ("{1e-12 µF}", r"10^{-12}\,\mu \mathrm{F}"),
        ("{8.5e28 m^-3}", r"8.5 \times 10^{28}\,\mathrm{m}^{-3}"),
        ("{45°}", r"45^{\circ}"),
        ("{73+42j Ω}", r"(73 + j\,42)\,\Omega"),
        ("{80 eps_0}", r"80\,\epsilon_{0}"),
        ("{wavelength(frequency=100 MHz)}", r"3.00\,\mathrm{m}"),
        ("{wavelength(frequency=100 MHz):5}", r"2.9979\,\mathrm{m}"),
        ("{standing_wave_ratio(reflection=0.2)}", "1.5"),
    ],
)
def test_numbers_in_print(last, text, expected):
    assert last(text).latex == expected


def test_the_other_time_factor_conjugates_every_number(last):
    call = "load_reflection(z0=50 Ω, z_load=50+50j Ω)"
    assert last(f"{{{call}}}", minus_i=True).latex == r"0.2 - i\,0.4"
    assert last(f"{{imag {call}}}", minus_i=True).value == pytest.approx(-0.4)
    assert last(f"{{phase {call}}}", minus_i=True).value == pytest.approx(cmath.phase(1 - 2j))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("{perod}", "did you mean period"),
        ("{@perod}", "did you mean period"),
        ("{s = 1 m} {period}", "it needs g, the gravity"),
        ("{s = 1 kg} {g = 9 m/s^2} {period}", "s must be in m"),
        ("{s = -1 m} {g = 9 m/s^2} {period}", "outside the range of s"),
        ("{s = 1 m} {g = 9 m/s^2} {period -> m}", "must be in s"),
        ("{s = 1 m} {h = 2 m} {link_loss.1}", "holds only for h < s"),
        ("{s = 1 m} {h = 2 m} {link_loss}", "choose one"),
        ("{s = 1 m} {w = 2 m} {square.u}", "2 values of u"),
        ("{period.x}", "no quantity x"),
        ("{period.2}", "no formula 2"),
        ("{frequency = 1 GHz} {eps = 4} {wavelength}", "no formula uses the value named eps"),
        ("{frequency = 1 Hz} {frequency = 2 Hz} {wavelength}", "no formula uses"),
        ("{wavelength(frequency=1 GHz, eps=4)}", "takes no eps"),
        ("{wavelength(1 GHz)}", "needs a name"),
        ("{surface_resistance(frequency=1 GHz, conductivity=1 mS/m)}", "≪ 1"),
        ("{stub_match(z0=50 Ω, z_load=75 Ω, wavelength=1 m)}", "distance, length"),
        ("{normal_reflection(eta1=2 Ω, eta2=1 Ω) -> dB}", "only a positive number"),
        ("{1 \\input}", "cannot read the unit"),
        ("{1 + 1}", "cannot read"),
        ("It costs $5.", "has no partner"),
        ("{ }", "empty"),
    ],
)
def test_a_faulty_field_is_named(last, text, message):
    with pytest.raises(ProseError, match=r"pendulum\.toml: question: ") as caught:
        last(text)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('qestion = "?"', "did you mean question"),
        ("question = 3", "question must be text"),
        ('question = "$\\sqrt{2}$"', "between '''"),
        (b'question = "\xe9"', "UTF-8"),
        ('section = ["period"]', "section 1: it must be a table"),
        ('[main.period]\nmeaning = "."', "main.period: limit is missing"),
        ('[main.radar_range]\nmeaning = "."', "no result of this chapter"),
        (WHOLE.replace('"period"', '"square"'), "link_loss must come after square"),
    ],
)
def test_a_faulty_file_is_named(read, text, message):
    with pytest.raises(ProseError, match=r"pendulum\.toml: ") as caught:
        read(text)
    assert message in str(caught.value)


def test_the_example_of_the_manual():
    topic = load_topic(Path(__file__).parents[2] / "examples" / "coaxial_wave.py")
    text = chapter_text(topic, dict.fromkeys(entry.name for entry in topic.entries))
    assert Number(r"20.0\,\mathrm{cm}", "wavelength", pytest.approx(19.986, abs=1e-3)) in (
        text.exercises[0].solution
    )
