import json

import pytest

import emsym
from emsym.documents import DocumentError, from_text, gather


def maths(text, kind):
    document = from_text(text, kind=kind)
    return [" ".join(document.text[f.start : f.end].split()) for f in document.formulas]


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        ("tex", r"$a$ \(b\) \[c\] $$d$$ \$ 5", ["a", "b", "c", "d"]),
        ("tex", "% $a$\n\\verb|$b$| \\begin{verbatim}$c$\\end{verbatim} 5\\% $d$", ["d"]),
        ("tex", r"\newcommand{\x}{$a$} $b \text{ if $c$}$", [r"b \text{ if $c$}"]),
        ("tex", r"\def\be{\begin{equation}}\def\ee{\end{equation}} \be a \ee", ["a"]),
        ("tex", r"\begin{align*}a\end{align*}\end{document} $b$", [r"\begin{align*}a\end{align*}"]),
        (
            "md",
            "It costs $5 or $6. `$a$` <!-- $b$ -->\n\n```python\n$c$\n```\n\n    $d$\n\n$e$",
            ["e"],
        ),
        ("md", "```{math}\n:label: one\na\n```\n{math}`b`\n\n```{note}\n$c$\n```", ["a", "b", "c"]),
        ("md", "> $$\n> a\n> $$\n\n$$\nb\n> c\n$$ {#eq-one}", ["a", "b > c"]),
        (
            "rst",
            ":math:`a` ``:math:`b```\n\n.. math::\n   :label: one\n\n   c\n\n   d\n\nText",
            ["a", "c", "d"],
        ),
        ("rst", ".. a comment :math:`a`\n\nCode::\n\n   :math:`b`\n\n.. math:: c", ["c"]),
    ],
)
def test_where_the_maths_is(kind, text, expected):
    assert maths(text, kind) == expected


def test_places_survive_macros():
    text = "\\documentclass{article}\n\\newcommand{\\sq}[1]{#1^2}\nSo  $\\sq{3} =\n 9$"
    (finding,) = emsym.check(text)
    assert (finding.line, finding.column, finding.end_line, finding.verdict) == (
        3,
        6,
        4,
        "verified",
    )


def test_places_in_a_notebook_are_physical():
    cells = [
        {"cell_type": "code", "source": ["$a=b$"]},
        {"cell_type": "markdown", "source": ["é \\\n", "\\ $1=1$"]},
    ]
    text = json.dumps({"cells": cells}, indent=1)
    (finding,) = emsym.check(text)
    assert finding.cell == 2
    assert text.splitlines()[finding.line - 1][finding.column - 1 :].startswith("1=1")


def test_an_unclosed_formula_is_reported():
    first, second = emsym.check("\\[ a = b\n\nand $1=1$", "tex")
    assert (first.code, second.verdict) == ("syntax", "verified")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_files_as_people_save_them(tmp_path, encoding, newline):
    (tmp_path / "a.md").write_bytes(f"# Größe{newline}{newline}é $a=b${newline}".encode(encoding))
    (document,) = gather([tmp_path])
    assert document.place(document.formulas[0].start)[:2] == (3, 4)
    assert document.headings[0].title.strip() == "# Größe"


@pytest.fixture
def book(tmp_path):
    for folder in ("parts", "_build"):
        (tmp_path / folder).mkdir()
    (tmp_path / "main.tex").write_text(
        r"\documentclass{book}\usepackage{mine}\input{parts/one}\input{lost}"
    )
    (tmp_path / "mine.sty").write_text(r"\newcommand{\two}{2}")
    (tmp_path / "parts" / "one.tex").write_text(r"$1+1=\two$ \input{main}")
    (tmp_path / "_build" / "stale.md").write_text("$1=2$")
    return tmp_path


def test_a_file_that_is_reached_twice_is_read_once(book):
    documents = gather([book / "main.tex", book])
    assert [document.path for document in documents] == [
        str(book / "main.tex"),
        str(book / "parts/one.tex"),
    ]
    assert "lost" in documents[0].warnings[0]


def test_a_chapter_finds_the_macros_of_its_master(book):
    assert any(r"\two" in source for source in gather([book / "parts/one.tex"])[0].preambles)


@pytest.mark.parametrize(
    ("name", "data"), [("a.ipynb", b"{"), ("a.ipynb", b"[]"), ("a.tex", b"\0\1")]
)
def test_unreadable_files_are_named(tmp_path, name, data):
    (tmp_path / name).write_bytes(data)
    with pytest.raises(DocumentError, match=name):
        gather([tmp_path / name])


@pytest.mark.parametrize(
    "between",
    [
        "$a$",
        "\n$$\na\n$$\n",
        "# A heading\n- $a$",
        "\nNote: $a$\n",
        "The field is: $a$",
        "Note: this is prose,\nand $a$ follows.",
        "title: closed by dots\n...\n$a$\n",
        "---\n$a$\n",
    ],
)
def test_two_rules_are_no_front_matter(between):
    text = f"---\n{between}\n---\n$b$"
    notebook = json.dumps({"cells": [{"cell_type": "markdown", "source": text}]})
    assert maths(text, "md") == maths(notebook, "ipynb") == ["a", "b"]


@pytest.mark.parametrize(
    "yaml",
    [
        "title: $a$",
        "Title: $a$",
        "\n# a comment\ntitle: $a$\n",
        "tags:\n- $a$\ndate created: today\nabstract: |\n  $a$\n\n  more",
        'title: "On\n$a$"\n"quoted key": [\n  1,\n]',
    ],
)
def test_front_matter_is_skipped(yaml):
    text = f"---\n{yaml}\n---\n$b$\n\n---\n$c$"
    notebook = json.dumps({"cells": [{"cell_type": "markdown", "source": text}]})
    assert maths(text, "md") == maths(notebook, "ipynb") == ["b", "c"]


def test_a_large_picture_costs_nothing():
    picture = "![](data:image/png;base64," + "AAAA" * 1_500_000 + ")"
    lines = ["$1+1=2$", f"{picture} $(a+b)^2 = a^2 + ab + b^2$", "$2+2=4$"]
    text = "\r\n".join(lines)
    report = emsym.check(text, "md")
    assert [(f.line, f.column) for f in report] == [(1, 2), (2, len(picture) + 3), (3, 2)]
    assert report[1].fix == "(a+b)^2 = a^2 + 2ab + b^2"
    assert len(str(report)) < 1000


def test_a_picture_in_a_cell():
    line = "![](data:image/png;base64," + "A" * 5000 + ") $1=1$"
    text = json.dumps({"cells": [{"cell_type": "markdown", "source": [line, " ", line]}]})
    assert [text[f.column - 1 :][:3] for f in emsym.check(text)] == ["1=1"] * 2


def test_a_notebook_of_version_3():
    cells = [
        {"cell_type": "heading", "level": 2, "source": ["Sums"]},
        {"cell_type": "code", "input": ["$a=b$"], "outputs": []},
        {"cell_type": "markdown", "source": ["So\n", "$1+1=3$"]},
    ]
    text = json.dumps({"nbformat": 3, "worksheets": [{"cells": cells}]})
    report = emsym.check(text)
    assert [(f.cell, f.verdict, text[f.column - 1 :][:5]) for f in report] == [
        (3, "wrong", "1+1=3")
    ]
    assert [heading.level for heading in report._document.headings] == [2]


def test_a_comment_of_mdx():
    report = emsym.check("{/* $1=2$ */}\n\n{/* emsym: ignore */}\n$2+2=5$\n\n$3+3=7$", "md")
    assert [finding.verdict for finding in report] == ["unchecked", "wrong"]
