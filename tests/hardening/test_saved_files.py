"""A file as people save it gives the findings of a clean one, or a message that names the cause."""

import json

import pytest
from typer.testing import CliRunner

import emsym
from emsym.checker import running
from emsym.cli.app import build_app
from emsym.documents import gather
from emsym.errors import EmsymError

CLEAN = "Größe: $3 \\cdot 1.5 =\n 4.5$\n\nÉté $(a-b)^2 = a^2 - 3ab + b^2$\n"


def run(*arguments, **options):
    return CliRunner().invoke(build_app(), list(map(str, arguments)), **options)


def files(result):
    return {file["path"]: file["findings"] for file in json.loads(result.stdout)["files"]}


@pytest.mark.parametrize("name", ["mön devoir.TEX", "A.Md"])
@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "latin-1"]
)
def test_encodings_line_ends_and_names(tmp_path, name, encoding):
    saved = CLEAN.replace("\n", "\r\n").replace(" ", "\xa0")
    (tmp_path / name).write_bytes(saved.encode(encoding))
    (findings,) = files(run("check", "--json", tmp_path)).values()
    assert [finding["verdict"] for finding in findings] == ["verified", "wrong"]
    for finding, clean in zip(findings, emsym.check(CLEAN, "tex"), strict=True):
        assert finding | {"latex": finding["latex"].replace("\xa0", " ")} == clean.to_dict()


@pytest.mark.parametrize(
    ("data", "text", "doubt"),
    [
        ("ωμ $a$ ".encode() + b"\xe9", "ωμ $a$ é", "first in line 1"),
        (b"a\xa0\xa0\xa0\xa0\x93b\x94\x81", "a\xa0\xa0\xa0\xa0“b”\x81", None),
        (b" \n", " \n", "is empty"),
    ],
)
def test_a_guess_is_reported(tmp_path, data, text, doubt):
    (tmp_path / "a.md").write_bytes(data)
    (document,) = gather([tmp_path])
    assert document.source == text
    assert [doubt in warning for warning in document.warnings] == [True] * bool(doubt)


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("ω\xa0−\u202fμ", r"\omega - \mu"),
        ("8.85×10⁻¹²", r"8.85\times10^{-12}"),
        ("x₁₂²", "x_{12}^2"),
        ("√16 x", "4x"),
        ("a\u2011b\u2060", "a-b"),
        ("2,5 + 0{,}25", "2.75"),
    ],
)
def test_characters(typed, clean):
    assert emsym.parse(typed) == emsym.parse(clean)


@pytest.mark.parametrize("kind", ["tex", "md"])
def test_an_unclosed_dollar_spoils_no_other_formula(kind):
    report = emsym.check("So $1+1 = 3 and then $2+2=4$.\n\nAlso $a = b\n\n$3=2+1$", kind)
    unclosed = "$ is never closed"
    assert [f.message == unclosed or f.verdict for f in report] == [True, "verified"] * 2


def test_a_price_is_no_unclosed_formula():
    assert not emsym.check("It costs $5 when x = 2.\n\n$ make N=2\n\nUS$", "md")


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("a.tex", bytes(range(256)), "is not a text file"),
        ("a.md", b"%PDF-1.7", "is a PDF"),
        ("a.ipynb", b'{"cells": [', "not a Jupyter notebook"),
        ("a.ipynb", b"[" * 100_000, "not a Jupyter notebook"),
        ("a.ipynb", b'{"cells": [{"source": 1}]}', "cell 1 is not text"),
    ],
    ids=["binary", "pdf", "cut", "deep", "cell"],
)
def test_the_other_files_are_still_checked(tmp_path, name, data, message):
    (tmp_path / name).write_bytes(data)
    (tmp_path / "good.tex").write_text(r"\input{lost} $1+1=2$")
    result = run("check", "--json", tmp_path / "gone.md", tmp_path)
    assert isinstance(result.exception, EmsymError)
    gone, refusal = str(result.exception).splitlines()
    assert "gone.md" in gone and name in refusal and message in refusal
    assert "includes lost, which was not found" in result.stderr
    assert [len(findings) for findings in files(result).values()] == [1]


def test_a_fault_or_bad_settings_cost_one_file_only(tmp_path, monkeypatch):
    for student in "abc":
        (tmp_path / student).mkdir()
        (tmp_path / student / "work.md").write_text(f"{student} $1+1=2$")
    (tmp_path / "a" / "emsym.toml").write_text("[")
    examination = running.Examination
    monkeypatch.setattr(
        running, "Examination", lambda d, s: 1 / 0 if d.text[0] == "b" else examination(d, s)
    )
    result = run("check", "--json", tmp_path)
    assert list(files(result)) == [str(tmp_path / "c" / "work.md")]
    assert "emsym.toml" in str(result.exception) and "ZeroDivision" in str(result.exception)


def test_an_excluded_file_need_not_be_readable(tmp_path):
    (tmp_path / "emsym.toml").write_text("exclude = ['old.*']")
    (tmp_path / "old.ipynb").write_text("{")
    assert run("check", tmp_path).exit_code == 0


def evaluate(frequency):
    return run("eval", "attenuation_constant", "eps_r=4", "conductivity=1", frequency)


@pytest.mark.parametrize("value", ["2.4\xa0GHz", "2.4e−3THz", "2.4e–3THz", "2.4GHz\u200b\r"])
def test_pasted_values(value):
    assert evaluate(f"frequency={value}").stdout == evaluate("frequency=2.4e9").stdout != ""


@pytest.mark.parametrize("value", ["2,4e9", "1.234,5Hz", "1,5:2,5:3", "2,5;3,5", "4-0,1j"])
def test_a_decimal_comma_is_never_taken_for_a_list(value):
    assert "write a decimal point" in str(evaluate(f"frequency={value}").exception)


@pytest.mark.parametrize("value", ["9" * 9000, "9^9^9^9", "1" + "s*" * 590 + "s"], ids=len)
def test_huge_values_are_refused(value):
    assert isinstance(evaluate(f"frequency={value}").exception, EmsymError)
