"""Past a limit, the refusal is clear."""

import re
import signal
import sys
from io import BytesIO

import pytest

import emsym
from emsym.checker.pipeline import examination
from emsym.documents import DocumentError, decoding, from_text, gather, limits
from emsym.errors import EmsymError

with_signals = pytest.mark.skipif(sys.platform == "win32", reason="needs a timer's signal")


@pytest.mark.parametrize(
    ("latex", "message"),
    [
        (r"9^{9^{9^9}}", "too large"),
        (r"\sqrt[0.0000000001]{9}", "too large"),
        (r"5\,\text{km}^{999999999}", "too large"),
        (r"\exp(99999999999\ln 9)", "too large"),
        (r"e^{99999999999\ln 9}", "too large"),
        ("|9|^{99999999999}", "too large"),
        ("7" * 400, "over 300 digits"),
        ("(" * 100 + "x" + ")" * 100, "nested too deeply"),
        ("{" * 500 + "x" + "}" * 500, "nested too deeply"),
        (r"\sin" * 900 + " x", "nested too deeply"),
        (r"\def\a{\a}\a", "never stops expanding"),
        (
            r"\def\a#1{\ifx#1;\else " + "x" * 100 + r"\a\fi}\a " + "y" * 600 + ";",
            "expand to over 50,000 tokens",
        ),
        (r"\def\a#1{\b{#1#1}}\def\b#1{\a{#1}}\a x", "never stops expanding"),
        ("x+" * 10_001 + "x", "too long"),
    ],
    ids=lambda text: text[:25],
)
def test_formulas(latex, message):
    (finding,) = emsym.check(latex + " = 1", "formula")
    assert finding.verdict == "unchecked" and message in finding.message
    with pytest.raises(EmsymError, match=message):
        emsym.parse(latex)


@pytest.mark.parametrize("latex", ["99999999!", "2^{20!}"])
def test_parse_works_out_no_huge_number(latex):
    with pytest.raises(EmsymError, match="too large"):
        emsym.parse(latex)


def test_a_huge_binomial_is_not_worked_out():
    assert emsym.check(r"\binom{50^{50}}{50^{9}} = 1")[0].code == "unsupported"


def test_a_long_number_is_one_number():
    assert emsym.parse("12" * 50) == int("12" * 50)


def test_sizes(monkeypatch):
    with pytest.raises(DocumentError, match="5,000,000 characters"):
        emsym.check("a" * (limits.LONGEST_TEXT + 1), "tex")
    monkeypatch.setattr(decoding, "LARGEST_FILE", 10**6)
    with pytest.raises(DocumentError, match="limit of 1 MB"):
        decoding.read(BytesIO(b"a" * (10**6 + 1)), "large")


def test_nested_fences():
    with pytest.raises(DocumentError, match="nested more than 20 deep"):
        from_text("```{note}\n" * 100, kind="md")


def test_a_file_that_includes_itself(tmp_path):
    (tmp_path / "a.tex").write_text(r"\input{a} $1=1$")
    (document,) = gather([tmp_path / "a.tex"])
    assert "includes itself" in document.warnings[0]


def test_a_long_chain_of_inclusions(tmp_path):
    for n in range(60):
        (tmp_path / f"{n}.tex").write_text(rf"\input{{{n + 1}}}")
    refusals = []
    assert len(gather([tmp_path / "0.tex"], lambda path, error: refusals.append(error))) == 51
    assert "more than 50 files deep" in str(refusals[0])


@with_signals
@pytest.mark.parametrize("work", [lambda: 9**9**9, lambda: re.match("(a+)+$", "a" * 99 + "b")])
def test_the_time_limit_stops_work_that_never_looks_at_a_clock(work):
    before = signal.getsignal(signal.SIGVTALRM)
    with (
        pytest.raises(limits.TimeLimitError, match="the outer"),
        limits.time_limit(0.1, "the outer"),
        limits.time_limit(60, "the inner"),
    ):
        work()
    assert signal.getsignal(signal.SIGVTALRM) == before
    assert signal.getitimer(signal.ITIMER_VIRTUAL) == (0, 0)


@with_signals
def test_a_claim_that_runs_out_of_time_spoils_no_other(monkeypatch):
    emsym.check("1+1=2")
    decide, stuck = examination.Gatherer.evidence, iter([True, False])
    monkeypatch.setattr(examination, "SECONDS", 0.6)
    monkeypatch.setattr(
        examination.Gatherer, "evidence", lambda own: 9**9**9 if next(stuck) else decide(own)
    )
    assert [f.code for f in emsym.check("$2+2=4$ and $1+1=2$")] == ["timeout", "arithmetic"]
