import json
import os
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import sympy as sp
from typer.testing import CliRunner

import emsym
from emsym.algebra import Relation
from emsym.checker import load_ipython_extension
from emsym.checker.verdicts import decision
from emsym.cli.app import build_app
from emsym.errors import EmsymError

HOMEWORK = Path(__file__).parents[2] / "examples" / "homework.tex"
SLIP = r"$(x+1)^2 = x^2 + 3x + 1$"


def run(*arguments, **options):
    return CliRunner().invoke(build_app(), ["check", *map(str, arguments)], **options)


def verdicts(*arguments):
    files = json.loads(run("--json", *arguments).stdout)["files"]
    return [finding["verdict"] for file in files for finding in file["findings"]]


def test_the_example_has_three_slips_and_each_fix_mends_it():
    text = HOMEWORK.read_text(encoding="utf-8")
    report = emsym.check(text)
    slips = [f for f in report if f.verdict == "wrong" or f.code == "suspect"]
    assert [finding.line for finding in slips] == [9, 14, 22]
    for finding in slips:
        text = text.replace(finding.latex, finding.fix)
    left = [f.latex for f in emsym.check(text) if f.verdict == "wrong" or f.code == "suspect"]
    assert left == [r"4\pi U_0 / P = 3"]


def test_the_text_report_marks_the_place():
    result = run("-", input="Text\n" + SLIP)
    assert result.exit_code == 1
    heading, source, marks, fix = result.stdout.splitlines()[:4]
    assert heading.startswith("<stdin>:2:2: wrong [identity] at x = ")
    assert source[marks.index("^")] == "3"
    assert fix.strip() == "fix: (x+1)^2 = x^2 + 2x + 1"
    assert result.stdout.endswith("1 claim: 0 verified, 1 wrong, 0 unchecked.\n")


def test_json_has_the_documented_keys():
    result = run("--json", "-e", "1+1=2")
    report = json.loads(result.stdout)
    keys = ["line", "column", "end_line", "verdict", "code", "message", "latex", "fix"]
    assert (result.exit_code, report["version"]) == (0, 1)
    assert list(report["files"][0]["findings"][0]) == keys


def test_verbose_shows_every_verdict(tmp_path):
    (tmp_path / "a.md").write_text("$1+1=2$")
    assert "[arithmetic]" not in run(tmp_path).stdout
    assert "verified [arithmetic]" in run("--verbose", tmp_path).stdout


@pytest.mark.parametrize("arguments", [(), ("nowhere.tex",), ("--json", "--diff", "-e", "1=1")])
def test_bad_usage_is_an_error_with_a_message(arguments):
    assert isinstance(run(*arguments).exception, EmsymError)


def test_the_diff_keeps_line_ends_and_escapes_notebooks(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("a.md").write_bytes(f"é\r\n{SLIP}\r\n".encode())
    cell = {"cell_type": "markdown", "source": [r"$\frac{d}{dx}\sin x^2 = 2x\sin x^2$"]}
    Path("b.ipynb").write_text(json.dumps({"cells": [cell]}, indent=1))
    patch = run("--diff", "a.md", "b.ipynb").stdout_bytes
    assert b"+$(x+1)^2 = x^2 + 2x + 1$\r\n" in patch
    assert rb"2x\\cos x^2" in patch


def git_apply(patch, *options):
    return subprocess.run(["git", *options, "apply"], input=patch).returncode


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
@pytest.mark.parametrize("in_repository", [False, True])
@pytest.mark.parametrize("name", ["HERE/a b.md", "../week/a b.md", "./a b.md", "../other/a b.md"])
def test_git_takes_the_diff_for_any_path(tmp_path, monkeypatch, name, in_repository):
    for folder in ("week", "other"):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "a b.md").write_text(SLIP)
    if in_repository:
        subprocess.run(["git", "init", "-q", tmp_path], check=True)
    monkeypatch.chdir(tmp_path / "week")
    path = Path(name.replace("HERE", str(Path.cwd())))
    result = run("--diff", path)
    advice = result.stderr.partition("use: git ")[2].partition(" apply\n")[0]
    assert bool(advice) == ("other" in name)
    assert git_apply(result.stdout_bytes, *shlex.split(advice)) == 0
    assert [f.resolve() for f in tmp_path.glob("*/*.md") if "2x" in f.read_text()] == [
        path.resolve()
    ]


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_no_encoding_spoils_the_patch_of_the_other_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    line = f"{SLIP}\n".encode()
    files = {"stray.md": "ωμε\n".encode() + b"\xe9\n" + line, "western.md": b"\x81\xe9\n" + line}
    for name, content in (files | {"wide.md": SLIP.encode("utf-16")}).items():
        Path(name).write_bytes(content)
    result = run("--diff", ".")
    assert "wide.md is left out of the patch: it is in UTF-16" in result.stderr
    assert git_apply(result.stdout_bytes) == 0
    assert all(Path(name).read_bytes() == files[name].replace(b"3x", b"2x") for name in files)


def test_the_summary_counts_what_is_given_as_undecided():
    text = "Let $u = 3v$. Then $2 + 2 = 4$ and $\\nothing = 1$."
    assert "unchecked): 2 of 3 (67%). --verbose" in run("-", input=text).stdout
    assert run("-v", "-", input=text).stdout.endswith("2 of 3 (67%).\n")


@pytest.mark.parametrize("form", [(), ("--json",), ("--html",), ("--letters",)])
def test_each_file_that_is_passed_over_is_named(tmp_path, form):
    names = ["scan.pdf", "draft.md", "old.odt", "plot.py", *(f"{n}.jpg" for n in range(60))]
    for name in ("a.md", *names):
        (tmp_path / name).write_text("$1+1=2$")
    (tmp_path / "emsym.toml").write_text("exclude = ['draft.md']")
    result = run(*form, tmp_path)
    assert result.exit_code == 0
    assert [name for name in names if str(tmp_path / name) not in result.output] == []


def test_an_ascii_terminal_gets_the_names_of_letters():
    text = r"Für $ω ≈ 2$: $(α+1)^2 = α^2 + 3α + 1$"
    command = [sys.executable, "-m", "emsym", "check", "-"]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run(command, input=text.encode(), capture_output=True, env=environment)
    heading, source, marks, *_ = done.stdout.decode("ascii").splitlines()
    assert b"?" not in done.stdout and r"at \alpha = " in heading
    assert source[marks.index("^")] == "3" and r"Fur $\omega ~= 2$" in source


def test_annotations():
    (line,) = run("--github", "-e", SLIP).stdout.splitlines()
    assert line.startswith("::error file=<formula>,line=1,endLine=1,col=2,title=emsym%3A wrong")
    assert "%0Afix: " in line


def test_a_suspect_is_a_warning_that_changes_nothing(tmp_path, monkeypatch):
    certain = decision.weights()
    monkeypatch.setattr(decision, "weights", lambda: certain._replace(wrong=99))
    path = tmp_path / "a.md"
    path.write_text(SLIP)
    result, (finding,) = run(path), emsym.check(SLIP)
    assert (finding.verdict, finding.code) == ("unchecked", "suspect")
    assert finding.fix == "(x+1)^2 = x^2 + 2x + 1"
    assert result.exit_code == 0
    assert "warning [suspect] at x = " in result.stdout
    assert "1 unchecked, of which 1 suspect.\n" in result.stdout
    assert run("--diff", path).stdout == ""
    assert run("--github", path).stdout.startswith("::warning ")
    assert 'class="claim suspect"' in run("--html", path).stdout


def test_no_score_verifies_and_plain_arithmetic_needs_none(monkeypatch):
    monkeypatch.setattr(decision, "weights", lambda: decision.Weights({}, 99, 98))
    assert [f.verdict for f in emsym.check(SLIP + " and $2 + 3 = 6$")] == ["unchecked", "wrong"]


def test_html_renders_formulas_and_keeps_text_as_text():
    page = run(
        "--html", "-e", SLIP + r" $a = \text{<script>x</script>}\href{javascript:x}{b}$"
    ).stdout
    assert 'class="claim wrong"' in page
    assert "<msup>" in page
    assert "<script" not in page
    assert "href=" not in page


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"<!-- emsym: ignore -->\n{SLIP}\n\n{SLIP}", ["unchecked", "wrong"]),
        (f"{SLIP} <!-- emsym: ignore -->\n{SLIP}", ["unchecked", "wrong"]),
        (f"<!-- emsym: off -->\n{SLIP}\n<!-- emsym: on -->\n\n{SLIP}", ["unchecked", "wrong"]),
        ("$w = \\omega t$", ["given"]),
        ("<!-- emsym: w is m -->\n<!-- emsym: t is time -->\n$w = \\omega t$", ["wrong"]),
        ("<!-- emsym: time exp(-iwt) -->\n$\\nabla\\times\\vec E = -j\\omega\\vec B$", ["wrong"]),
    ],
)
def test_directives(text, expected):
    assert [finding.verdict for finding in emsym.check(text, "md")] == expected


def test_a_mistyped_directive_is_reported():
    assert "not understood" in run("-", input="<!-- emsym: ignroe -->\n$a=b$").stderr


@pytest.mark.parametrize("name", ["emsym.toml", "pyproject.toml"])
def test_project_settings(tmp_path, name):
    (tmp_path / "notes").mkdir()
    (tmp_path / "notes" / "a.md").write_text(r"$\twice{3} = 6$")
    (tmp_path / "notes" / "draft.md").write_text(SLIP)
    settings = "macros = '\\newcommand{\\twice}[1]{2\\cdot#1}'\nexclude = ['*/draft.md']"
    (tmp_path / name).write_text("[tool.emsym]\n" * (name == "pyproject.toml") + settings)
    assert verdicts(tmp_path) == ["verified"]
    (tmp_path / "emsym.toml").write_text("unit = 'si'")
    assert "'unit' is no setting" in str(run(tmp_path).exception)


def test_the_output_is_the_same_in_every_run_and_thread():
    command = [sys.executable, "-m", "emsym", "check", "--json", str(HOMEWORK)]
    runs = (
        subprocess.run(command, capture_output=True, env=os.environ | {"PYTHONHASHSEED": n})
        for n in "12"
    )
    (output,) = {done.stdout for done in runs}
    with ThreadPoolExecutor(3) as pool:
        reports = list(pool.map(emsym.check, [HOMEWORK.read_text(encoding="utf-8")] * 3))
    assert all(
        r.to_dict()["findings"] == json.loads(output)["files"][0]["findings"] for r in reports
    )


def test_the_cell_magic_renders_a_report():
    class Shell:
        def register_magic_function(self, function, magic_kind, magic_name):
            self.magics = {(magic_kind, magic_name): function}

    shell = Shell()
    load_ipython_extension(shell)
    assert 'class="claim wrong"' in shell.magics["cell", "emsym"]("", SLIP)._repr_html_()


def test_parse():
    omega, C, n, x = sp.symbols("omega C n x")
    assert emsym.parse(r"1/j\omega C") == 1 / (sp.I * omega * C)
    assert emsym.parse(r"$f(x) \le x^2$") == Relation(sp.Function("f")(x), "≤", x**2)
    assert emsym.parse(r"2\binom{n}{2}") == 2 * sp.binomial(n, 2)
    assert [relation.rhs for relation in emsym.parse("x = n = 2")] == [n, 2]
    assert emsym.parse("x = n")._repr_latex_() == "$x = n$"
    with pytest.raises(EmsymError, match="never closed"):
        emsym.parse("(a+b")
