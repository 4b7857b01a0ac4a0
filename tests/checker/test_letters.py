"""`check --letters` says what the checker takes each letter for, and its directives work."""

import re
from pathlib import Path

import pytest
from typer.testing import CliRunner

from emsym.checker.reports.letters import letters_of
from emsym.checker.running import surveyed
from emsym.checker.settings import Settings
from emsym.cli.app import build_app
from emsym.documents import from_text

HOMEWORK = Path(__file__).parents[1] / "benchmarks" / "homework"


def letters(text, kind="md"):
    document = from_text(text, kind=kind)
    return letters_of(surveyed(document, Settings()).survey), document.warnings


def test_each_source_is_named():
    found, _ = letters(
        "<!-- emsym: K is A/m -->\n"
        "The conductivity $g$ gives\n"
        "$$\\vec J = g\\vec E$$\n"
        "and for real $x$, $K = K_0 e^{j\\omega t} x$.\n"
    )
    meanings = {meaning.letter: meaning for meaning in found}
    assert "in A/m" in meanings["K"].sense and "directive" in meanings["K"].reason
    assert meanings["g"].sense == "conductivity, in S/m" and meanings["g"].lines == (3,)
    assert "the words in line 2" in meanings["g"].reason
    assert meanings["g"].directive == "<!-- emsym: g is conductivity -->"
    assert "custom" in meanings["ω"].reason and "real" in meanings["x"].sense
    assert "a vector" in meanings["E⃗"].sense and meanings["j"].sense == "the imaginary unit"


def test_a_letter_may_have_two_meanings():
    text = "# Dipole\nThe directivity $D = 1.5$.\n# Dish\nThe diameter $D = 80\\,\\mathrm{cm}$."
    found = [(meaning.lines, meaning.sense) for meaning in letters(text)[0]]
    assert [(lines, "in m" in sense) for lines, sense in found] == [((2,), False), ((4,), True)]


@pytest.mark.parametrize("name", ["a01_charged_sphere.tex", "a06_seawater.md", "a04_induction.rst"])
def test_each_directive_changes_its_letter(name):
    text, kind = (HOMEWORK / name).read_text("utf-8"), name.rpartition(".")[2]
    offered = [meaning for meaning in letters(text, kind)[0] if meaning.directive]
    as_offered = "\n\n".join(m.directive for m in offered if "UNIT" not in m.directive)
    assert len(offered) > 10 and letters(f"{as_offered}\n\n{text}", kind)[1] == []
    changed = "\n\n".join(re.sub(r" is .*?(?= -->|$)", " is K", m.directive) for m in offered)
    assert all(
        ", in K" in f", {m.sense}" for m in letters(f"{changed}\n\n{text}", kind)[0] if m.directive
    )


def test_the_command_checks_nothing():
    result = CliRunner().invoke(build_app(), ["check", "--letters", "-e", r"\omega = 2 + 2 = 5"])
    assert result.exit_code == 0
    assert "ω: angular frequency, in 1/s (line 1)\n      why: custom\n" in result.stdout
