import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLE = Path(__file__).parents[2] / "examples" / "coaxial_wave.py"


def emsym(*arguments, cwd=None, **environment):
    command = [sys.executable, "-m", "emsym", *map(str, arguments)]
    done = subprocess.run(
        command, cwd=cwd, capture_output=True, encoding="utf-8", env=os.environ | environment
    )
    assert "Traceback" not in done.stderr
    return done


def test_list_as_json(surveyed, course_at_hand, run_command):
    listed = json.loads(run_command("list", "--json").out)
    rows = {row["name"]: row for row in listed["results"]}
    assert listed["version"] == 1 and set(rows) == set(surveyed.results)
    assert rows["faraday_law"]["hypotheses"] == []
    assert {
        "kind": "regime",
        "latex": r"\frac{\omega \epsilon}{\sigma} \ll 1",
        "origin": "good_conductor_attenuation",
    } in rows["skin_depth"].pop("hypotheses")
    assert rows["skin_depth"] == {
        "name": "skin_depth",
        "topic": "lossy-media",
        "title": "The skin depth",
        "latex": r"\delta \simeq \sqrt{\frac{2}{\omega \mu \sigma}}",
        "premises": ["good_conductor_attenuation"],
        "evidence": "asymptotic",
        "numeric": "skin_depth",
    }


def test_list_needs_no_derivation():
    listed = emsym("list").stdout
    assert all(f" * {name} " in listed for name in ("skin_depth", "fresnel_reflection_te"))


def test_verify_as_json(run_here):
    done = run_here("verify", "good_conductor_attenuation", "phase_constant", "--json")
    wrong, right = json.loads(done.stdout)["formulas"]
    assert done.returncode == 0 and right["status"] == "agrees"
    assert {"result", "source", "reference", "printed", "derived", "status"} <= set(wrong)
    assert (wrong["status"], wrong["derived"]) == (
        "erratum",
        r"k_j \simeq \sqrt{\frac{\omega \mu g}{2}}",
    )


def test_show(run_here):
    shown = run_here("show", "good_conductor_attenuation").stdout
    assert "Conduction dominates displacement" in shown and "α ≃ √((ω μ σ)/2)" in shown
    assert "Erratum" in shown


def test_show_tells_hypotheses_from_axioms(run_here):
    assert "proved, from the axioms alone" in run_here("show", "faraday_law").stdout
    shown = run_here("show", "tangential_d_condition").stdout
    assert "proved, under hypotheses" in shown
    assert "assumed, in tangential_e_condition: J_m = 0" in shown


def test_output_to_a_narrow_encoding():
    assert emsym("show", "faraday_law", PYTHONIOENCODING="ascii").returncode == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["show", "skin_dept"], "did you mean skin_depth"),
        (["derive", "brewster"], "did you mean brewster_angle"),
        (["derive", "--format", "htm"], "did you mean html"),
        (["derive", "nowhere.py"], "nowhere.py: no such file"),
    ],
)
def test_bad_usage(arguments, message, tmp_path, run_here):
    done = run_here(*arguments)
    assert done.returncode == 2 and message in done.stderr
    assert list(tmp_path.iterdir()) == []


def test_one_result_comes_with_just_its_chain(tmp_path):
    done = emsym("derive", "continuity_equation", "--format", "tex,md", cwd=tmp_path)
    folder = tmp_path / "emsym-book"
    assert done.returncode == 0 and "continuity_equation.tex" in done.stdout
    text = (folder / "continuity_equation.md").read_text("utf-8")
    assert text.count('<a id="facts-') == 5 and "Faraday" not in text
    assert r"\documentclass" not in (folder / "continuity_equation-fragment.tex").read_text("utf-8")


def test_letters_and_convention(tmp_path, run_here):
    run_here(
        "derive",
        "conductor_wavenumber",
        "--format",
        "md",
        "--letters",
        "notes",
        "--convention",
        "physics",
        "-o",
        tmp_path,
    )
    text = (tmp_path / "conductor_wavenumber.md").read_text("utf-8")
    assert r"k = \sqrt{\omega \mu \left(\omega \epsilon + i g\right)}" in text


def test_a_module_of_ones_own(tmp_path, run_here):
    done = run_here("derive", EXAMPLE, "--format", "md", "-o", tmp_path)
    text = (tmp_path / "coaxial_wave.md").read_text("utf-8")
    assert done.returncode == 0 and "My notes, (4)" in text
    assert r"\boxed{Z = \frac{E_{\rho}}{H_{\phi}} = \eta.}" in text


@pytest.mark.parametrize(
    ("old", "new", "status", "message"),
    [
        ("U / rho * exp", "U * k * exp", 1, "cable_fields: step 6, satisfy"),
        ("d.solve(", "d.slove(", 1, "mine.py:31: AttributeError"),
        ("import exp", "import = exp", 2, "mine.py:12: SyntaxError"),
        ("def cable_fields", "def faraday_law", 2, "two results are named faraday_law"),
    ],
)
def test_a_faulty_module(tmp_path, old, new, status, message, run_here):
    (tmp_path / "mine.py").write_text(EXAMPLE.read_text("utf-8").replace(old, new), "utf-8")
    done = run_here("derive", "mine.py", "--format", "md")
    assert done.returncode == status and message in done.stderr
    assert not (tmp_path / "emsym-book").exists()


def test_derive_replaces_only_its_own_files(tmp_path, run_here):
    arguments = "derive", "faraday_law", "--format", "md", "-o", tmp_path
    assert run_here(*arguments).returncode == run_here(*arguments).returncode == 0
    (tmp_path / "faraday_law.md").write_text("mine")
    done = run_here(*arguments)
    assert done.returncode == 2 and "was not written by emsym" in done.stderr
    assert (tmp_path / "faraday_law.md").read_text() == "mine"


def test_without_tex_it_says_what_to_install(tmp_path):
    done = emsym("derive", "faraday_law", "-o", tmp_path, PATH="")
    assert done.returncode == 0 and "install TeX Live" in done.stderr
    assert (tmp_path / "faraday_law.html").exists()


def test_help_does_not_import_sympy():
    done = emsym("--help", PYTHONPROFILEIMPORTTIME="1")
    assert "derive" in done.stdout and "typer" in done.stderr and "sympy" not in done.stderr


def test_the_version(run_here):
    from importlib.metadata import version

    assert run_here("--version").stdout == f"emsym {version('emsym')}\n"
