"""The page shows the document itself, with each claim marked."""

import json
import re
from html import unescape
from pathlib import Path

import pytest

import emsym
from emsym.checker.reports.page import as_page

HOMEWORK = Path(__file__).parents[1] / "benchmarks" / "homework"


def page(text, kind=None):
    return as_page([emsym.check(text, kind)])


def shown(html):
    """The words of the document's column, without the badges."""
    column = " ".join(re.findall(r'(?s)<div class="text">(.*?)</div>', html))
    return " ".join(unescape(re.sub(r"<sup.*?</sup>|<[^>]*>", "", column)).split())


@pytest.mark.parametrize(
    ("kind", "text", "expected"),
    [
        (
            "tex",
            '\\documentclass{article}\\def\\me{Zo\\"e}\\title{Sheet 1}\\begin{document}\n'
            "\\section{Waves}\\label{s} \\me\\ has \\emph{50\\%} % a secret\n"
            "of \\SI{3}{\\milli\\metre} --- see \\verb|a_b|.\n\\begin{enumerate}[(a)]\\item $1<2$"
            "\\item \\includegraphics[width=3cm]{plot}\\end{enumerate}\\end{document}",
            "Sheet 1 Waves Zoë has 50% of 3mm — see a_b. (a) 1<2 (b) [picture: plot]",
        ),
        (
            "md",
            "# Waves\n<!-- a secret -->\nA *wave* of $1<2$, `a_b`, [a link](http://x.invalid)\n\n"
            "```python\nprint(1)\n```\n\n```math\n2<3\n```\n![a plot](http://x.invalid/a.png)",
            "Waves A wave of 1<2, a_b, a link print(1) 2<3 [picture: a plot]",
        ),
        (
            "rst",
            "Waves\n~~~~~\n\n.. a secret\n\nA wave (:math:`1<2`).\n\n.. math:: 2<3\n\nEnd.",
            "Waves A wave (1<2). 2<3 End.",
        ),
        (
            "ipynb",
            json.dumps({"cells": [{"cell_type": "markdown", "source": ["A *wave*: $1<2$"]}]}),
            "A wave: 1<2",
        ),
    ],
)
def test_the_prose_is_shown(kind, text, expected):
    html = page(text, kind)
    assert shown(html) == expected and "x.invalid" not in html and "secret" not in html
    if kind != "ipynb":
        assert shown(page(text.replace("\n", "\r\n"), kind)) == expected


def test_each_link_of_a_chain_has_its_own_mark():
    html = page(r"\begin{align} 2 + 2 &= 4 \\ &= 2 + 3 \end{align}", "tex")
    marks = re.findall(r'<span class="mark (\w+)"[^>]*>(.*?)</span>', html)
    pieces = [(verdict, re.sub(r"<sup.*?</sup>|<[^>]*>", "", inside)) for verdict, inside in marks]
    assert pieces == [("verified", "2+2"), ("verified", "=4"), ("wrong", "=2+3")]


@pytest.mark.parametrize(
    "text",
    [
        *(
            (HOMEWORK / name).read_text("utf-8")
            for name in ("a03_koax_magnetfeld.tex", "b09_stubs.rst")
        ),
        r"\section{$1=1$} \label{$2=2$} \[\boxed{a = b = c}\] $\left( x = \oops{$ $y = 2$$z = 3$",
        r"$$\underbrace{a + a}_{=2a} = {4a \over 2}$$ and $1 +$ $2 = 3$ and $x = 2",
        "\ue0000\ue001 &#xE000;0&#xE001; $1 = 1$ [a]($2=2$)",
    ],
    ids=["tex", "rst", "nested", "braces", "private"],
)
def test_every_claim_has_one_badge_and_one_note(text):
    report = emsym.check(text)
    html, numbers = as_page([report]), list(range(1, len(report) + 1))
    assert numbers and sorted(map(int, re.findall(r'data-n="(\d+)"', html))) == numbers
    assert sorted(map(int, re.findall(r'id="claim-(\d+)"', html))) == numbers


def test_a_finding_links_to_the_lines_that_it_rests_on():
    html = page("Let $u = 3v$.\n\nLet $p = 7q$.\n\nLet $v = 2w$.\n\nHence $u = 6w$.")
    note = html.partition('id="claim-4"')[2]
    assert re.findall(r'href="#claim-(\d+)">(?:line )?(\d+)', note) == [("1", "1"), ("3", "5")]


def test_a_line_that_is_restated_is_linked_too():
    html = page("Let $u = 3v$.\n\nLet $p = 7q$.\n\nRecall $u = 3v$.")
    assert '<a href="#claim-1">line 1</a>' in html.partition('id="claim-3"')[2]


def test_a_macro_is_shown_as_it_was_read_there():
    assert shown(page(r"\def\n{2} $\n = 2$ \def\n{3} $\n = 3$", "tex")) == "2=2 3=3"
