import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import emsym
from emsym.documents import DocumentError, from_text, gather, pandoc
from emsym.documents.limits import NoPandocError, OutOfTimeError
from emsym.documents.typst.syntax import pieces_of

PHYSICA = '#import "@preview/physica:0.9.3": *\n'


def maths(document):
    return [f.fault or document.text[f.start : f.end].replace(" ", "") for f in document.formulas]


def read(text):
    return maths(from_text(text, kind="typ"))


def test_where_the_maths_is():
    text = r"""#import "@preview/homework:1.0.0": sheet, problem
#show: sheet.with(title: "It costs $5", home: "https://example.org") // $n$
#let twice(x) = $2 #x$
See https://example.org for \$5, `$n$` and /* $n$ /* $n$ */ $n$ */ $a$.
#problem(title: [$b$])[ [$c$] #if true [$d$] else [$e$] $twice(f) "$"$ ]
```
$n$
```
$g
"""
    assert read(text) == [*"abcde", r"{2f}\text{\$}", "$ is never closed"]


def test_lines_and_columns_are_those_of_the_source():
    text = (
        "= Sums\r\nSo $1/2 + 1/2 = 1$ and\r\n"
        "$ sqrt(16) &= 4 \\\r\n  &= 2 +\r\n  2 \\ 3^2 &= 9 $\r\n"
    )
    report = emsym.check(text, "typ")
    assert [(f.line, f.column, f.end_line) for f in report[:2]] == [(2, 5, 2), (3, 3, 3)]
    assert report[2].end_line == 5
    assert (report[3].line, report[3].column) == (5, 7)
    assert {finding.verdict for finding in report} == {"verified"}
    assert report._document.locator(report[0]._span[0]) == "So $1/2 + 1/2 = 1$ and"


def test_grouping_is_that_of_typst():
    """The right sides are as the Typst compiler, version 0.15, sets the left ones."""
    pairs = {
        "C'/L'": r"\frac{C'}{L'}",
        "x'_i^2/y": r"\frac{x_{i}'^{2}}{y}",
        "e^x^2": "e^{x^{2}}",
        "√x/2": r"\frac{\sqrt{x}}{2}",
        "√(1+√x)": r"\sqrt{1+\sqrt{x}}",
        '"it\'s"': r"\text{it's}",
        "arrow(E)": r"\vec{E}",
    }
    assert read(" ".join(f"${typed}$" for typed in pairs)) == list(pairs.values())


def test_one_bad_formula_costs_no_other():
    text = """#let broken = cetz.canvas()
#let first(x) = x.at(5)
$a$ $mystery$ $b$ $broken$ $first(c)$ $mystery + 1$ $frac(a, b$ $d$
#let mystery = $m$
$mystery$ #for pi in (1, 2) [$pi$]"""
    found = read(text)
    assert [found[n] for n in (0, 2, 7, 8)] == ["a", "b", "d", "m"]
    assert all("mystery is not known" in found[n] for n in (1, 5))
    assert "cetz is not known" in found[3]
    assert "pandoc cannot read it" in found[4]
    assert found[9] == "pi comes from Typst code that is not run"


def test_the_usual_packages():
    text = """#import "@preview/unify:0.7.0": qty, num as figure
$dv(x^3, x, 2) = 6 x$, $dv(, x) x^2 = 2 x$, $pdv(x^2 y, x, y) = 2 x$, $pdv(x^3, x, 2) = 6 x$,
$integral_0^1 x dd(x) = 1/2$, $vu(x) cprod vu(y) dprod vu(z) = 1$, $div curl va(A) = 0$,
$qty("2e3", "m") = qty(2, "km")$, $figure("1e3") = 1000$, $dv(x^2, x) = x$"""
    verdicts = [finding.verdict for finding in emsym.check(PHYSICA + text)]
    assert verdicts == ["verified"] * 9 + ["wrong"]
    assert read("$a div b$") == [r"a\divb"]


def test_comments_are_directives():
    text = "// emsym: ignore\n$ 1 + 1 = 3 $\n$2 + 2 = 5$ /* emsym: ignore */\n$3 + 3 = 7$"
    assert [f.verdict for f in emsym.check(text, "typ")] == ["unchecked", "unchecked", "wrong"]


def test_the_outline():
    document = from_text("= A\n+ x\n  + y\n+ z\n== B\n*Problem 2*\n#exercise[w]", kind="typ")
    assert [(h.level, h.kind) for h in document.headings] == [
        *[(1, "section"), (2, "section")],
        *[(8, "problem")] * 2,
    ]
    assert [item.depth for item in document.items] == [1, 2, 1]


def test_imports_stay_in_the_project(tmp_path):
    (tmp_path / "work").mkdir()
    (tmp_path / "outside.typ").write_text("#let secret = $s$")
    files = {
        "main.typ": '#import "lib.typ": two as pair\n#import "../outside.typ": *\n'
        '#include "part.typ"\n$pair$ $one$ $secret$ $#read("lib.typ")$',
        "lib.typ": '#import "main.typ": *\n#let one = $u$\n#let two = $one one$',
        "part.typ": "$p$",
    }
    for name, text in files.items():
        (tmp_path / "work" / name).write_text(text)
    main, part = gather([tmp_path / "work/main.typ"])
    pair, one, secret, read_file = maths(main)
    assert (pair.strip("{}"), maths(part)) == ("uu", ["p"])
    assert "not known" in one and "not known" in secret and "not found" in read_file
    assert any("outside the project" in warning for warning in main.warnings)


def test_an_endless_loop_is_stopped(monkeypatch):
    monkeypatch.setattr("emsym.documents.limits.PANDOC_SECONDS", 1)
    with pytest.raises(OutOfTimeError, match="pandoc took more than 1 s"):
        read("#let spin() = { while true { } }\n$#spin()$")


@pytest.mark.parametrize("found", [None, ("pandoc", (2, 17))])
def test_without_pandoc(monkeypatch, tmp_path, found):
    monkeypatch.setattr(pandoc, "_installed", lambda: found)
    (tmp_path / "a.typ").write_text("$1=1$")
    for named in (tmp_path / "a.typ", tmp_path):
        with pytest.raises(NoPandocError, match=r"pip install 'emsym\[office\]'"):
            gather([named])
    (tmp_path / "b.md").write_text("$1=1$")
    passed = []
    assert len(gather([tmp_path], pass_over=passed.append)) == 1
    assert [file.path.name for file in passed if "needs pandoc" in file.reason] == ["a.typ"]


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from([*'$#[](){}"`\\\n;=a ', "//", "/*", "*/", "let ", "if ", "#f"])))
def test_any_text_is_scanned(marks):
    text = "".join(marks)
    shown = [p for p in pieces_of(text) if p.role in ("prose", "maths", "statement")]
    edges = [0, *(edge for piece in shown for edge in piece[1:]), len(text)]
    assert edges == sorted(edges)


def test_deep_nesting():
    with pytest.raises(DocumentError, match="nested more than 100 deep"):
        read("#f[" * 5000)
