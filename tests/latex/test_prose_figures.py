"""A figure that runs on into the prose is read as if all of it stood in the formula."""

import pytest

from emsym.checker.claims.alphabet import Alphabet
from emsym.checker.claims.chains import statements_of
from emsym.checker.claims.readings import first_reading
from emsym.documents import from_text
from emsym.latex.tokens import ReadError


def read(text, kind="tex"):
    found = statements_of(from_text(text, kind=kind))
    alphabet = Alphabet(found.chains)
    return [first_reading((c.left.tree, c.right.tree), alphabet).sides for c in found.claims]


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        (r"$a = 5$ cm$^2$ is small", "cm^2"),
        (r"$a = 5$ m$\Omega$ and", "mΩ"),
        (r"$a = 5$ $\Omega$.", "Ω"),
        (r"$a = 5$ $\mu$F", "µF"),
        (r"$a = 5\,\mu$F.", "µF"),
        (r"$a = 5$~m\,s$^{-1}$", "m/s"),
        (r"$a = 5$ V m⁻¹", "V/m"),
        (r"$a = 5$ N m and", "N m"),
        (r"$a = 5$ V as before", "V"),
        (r"$a = 5$ m/s\textsuperscript{2}", "m/s^2"),
        (r"$a = 5$ cm<sup>2</sup>", "cm^2"),
        (r"$a = 5$ \si{\milli\volt}", "mV"),
        (r"$a = 5$\,\textmu m", "µm"),
        (r"$a = 5$ (mV)", "mV"),
        (r"$a = 5$ meters per second", "m/s"),
        (r"$a =$5 Ohm", "Ω"),
        (r"$a =$~\SI{5}{\ohm} in all", "Ω"),
        (r"$a$ = 5 GHz.", "GHz"),
        (r"$a$ = 5 k$\Omega$", "kΩ"),
        (r"$a$ = 5, so", ""),
        (r"$a = 5$ $m$", ""),
        (r"$a = 5$ (see below)", ""),
        ("$a = 5$\n\nV is a letter", ""),
    ],
)
def test_the_unit_and_the_figure(text, unit):
    assert read(text) == read(rf"$a = 5\text{{ {unit}}}$")


@pytest.mark.parametrize("text", ["$a$ = 2 $d$", "$a$ = 2/3 of it", "$a =$ 47 000", "$a$ = 2 pi f"])
def test_a_figure_whose_end_is_unclear_is_left_in_the_prose(text):
    assert read(text) == []


@pytest.mark.parametrize("text", ["$a = 3$ x $10^8$ m/s", "$a = 5$ million", r"$T = 20^\circ$C"])
def test_refused(text):
    with pytest.raises(ReadError):
        read(text)
