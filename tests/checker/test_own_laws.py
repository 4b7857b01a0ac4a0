"""`--laws` learns from a user's module, and nothing else can make the checker run one."""

import json

import pytest

from emsym.checker import check
from emsym.errors import EmsymError

MODULE = '''
"""A drop of oil."""
from pathlib import Path

from sympy import pi

from emsym.algebra import Quantity
from emsym.proof import result

Path(__file__).with_suffix(".ran").touch()
W, T, a = Quantity("W", "W", "J"), Quantity("T", r"\\Upsilon", "N/m"), Quantity("a", "a", "m")
A = Quantity("A", "A", "m^2")


@result("The capillary energy of a droplet")
def droplet_energy(d):
    area = d.define(A, 4 * pi * a**2, why="It is a sphere.")
    energy = d.define(W, T * A, why="Each unit of area costs the same.")
    return d.substitute(energy, area, why="Put it in.")
'''
RIGHT = r"The capillary energy of a droplet is $$U = 4\pi\Upsilon R^2$$"


@pytest.fixture
def module(tmp_path):
    path = tmp_path / "mine.py"
    path.write_text(MODULE, encoding="utf-8")
    return path


def test_a_result_of_ones_own_verifies_in_other_letters(module):
    (finding,) = check(RIGHT, laws=[module])
    assert (finding.verdict, finding.see) == ("verified", f"{module} droplet_energy")
    assert check(RIGHT).findings[0].verdict != "verified"


def test_a_slip_against_it_is_not_verified(module):
    (finding,) = check(RIGHT.replace("4", "2"), laws=[module])
    assert finding.verdict != "verified"


def test_the_flag_may_be_repeated(module, run_command, tmp_path):
    other = MODULE.replace("droplet", "bubble").replace("T * A", "2 * T * A")
    (tmp_path / "other.py").write_text(other, encoding="utf-8")
    bubble = RIGHT.replace("droplet", "bubble").replace("4", "8").replace("U =", "W =")
    (tmp_path / "a.md").write_text(f"{RIGHT}\n\n# Next\n\n{bubble}\n", encoding="utf-8")
    printed = run_command("check", "a.md --json --laws mine.py --laws other.py")
    (file,) = json.loads(printed.out)["files"]
    assert [finding["verdict"] for finding in file["findings"]] == ["verified"] * 2


def test_no_file_and_no_comment_runs_a_module(module, run_command, tmp_path):
    (tmp_path / "a.tex").write_text(f"% emsym: laws mine.py\n{RIGHT}\n", encoding="utf-8")
    assert "not understood" in run_command("check", ".").err
    (tmp_path / "emsym.toml").write_text('laws = ["mine.py"]\n', encoding="utf-8")
    assert "no setting" in run_command("check", "a.tex", status=2).err
    assert not module.with_suffix(".ran").exists()


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (None, "no such file"),
        ("x = (", "mine.py:1"),
        ("x = 1", "no function marked"),
        (MODULE.replace("4 * pi * a**2", "4 * pi * a"), "droplet_energy"),
    ],
)
def test_a_module_that_does_not_derive_is_refused_with_the_cause(tmp_path, source, cause):
    if source is not None:
        (tmp_path / "mine.py").write_text(source, encoding="utf-8")
    with pytest.raises(EmsymError, match=cause):
        check("$a = b$", laws=[tmp_path / "mine.py"])
