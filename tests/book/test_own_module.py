"""A user's module with no chapter text, written with less care than the course."""

import re
import shutil

import pytest

from emsym.book import pdf

MODULE = '''
from emsym.algebra import Quantity
from emsym.derivations.plane_waves import lossless_wavenumber
from emsym.physics import epsilon
from emsym.proof import result

a, b, c = (Quantity(name, name, "m") for name in "abc")
ε = epsilon.like("epsilon_wall", r"\\epsilon_{w}", "permittivity of the wall, 100% dry")


@result("A sum")
def größe(d):
    total = d.define(c, a + b, why="")
    return total, total


@result("Only a premise?")
def restated(d):
    """It costs $5 & <b>more</b>."""
    return d.use(lossless_wavenumber), d.use(lossless_wavenumber, {epsilon: ε})


@result("Exercise: solve it")
def solved(d):
    total, _ = d.use(größe)
    same = d.assume(b, "=", 2 * a, why="twice as long")
    return d.solve(d.substitute(total, same, why="?"), a, why=".")


@result("The last")
def last(d):
    return d.square(d.use(restated)[1], why="Square")
'''


@pytest.fixture
def written(run_command, tmp_path):
    def write(options=""):
        (tmp_path / "mine.py").write_text(MODULE, "utf-8")
        run_command("derive", f"mine.py --format tex,html,md {options}")
        return tmp_path / "emsym-book"

    return write


def test_it_is_told_like_the_course(written):
    text = (written() / "mine.md").read_text("utf-8")
    chapter = text[text.index('<a id="größe">') :]
    assert set(re.findall(r"\]\(#([^)]+)\)", text)) <= set(re.findall(r'<a id="([^"]+)"', text))
    # The results that no other builds on are the main ones.
    assert re.findall(r"</a>\*\*(.*?)\.?\*\* <sup>", chapter) == ["Solve it", "The last"]
    assert re.search(r"Square \[\(\d\.3\)\]\(#restated-2\):", chapter)
    headings = re.findall(r"^#+ (\w+)$", chapter, re.MULTILINE)
    assert headings[:3] == ["Summary", "Exercises", "Solutions"] and "Symbols" in headings
    assert "twice as long" in chapter[chapter.index("## Solutions") :]
    assert "It assumes $b = 2 a$." in chapter[: chapter.index("### Summary")]
    assert "<b>more" not in text


@pytest.mark.parametrize(("options", "engine"), [("", "pdflatex"), ("--full", "lualatex")])
def test_it_compiles(written, monkeypatch, options, engine):
    if not shutil.which(engine):
        pytest.skip(f"needs {engine}")
    monkeypatch.setattr(pdf, "engine", lambda: shutil.which(engine))
    folder = written(options)
    figures = {f"figures/{file.name}": file.read_bytes() for file in folder.glob("figures/*.pdf")}
    _, log = pdf.typeset((folder / "mine.tex").read_text("utf-8"), figures)
    assert re.findall(r"Overfull.*|.*(?:undefined|multiply|duplicate).*", log) == []
