"""The macros in the settings of a site."""

import pytest

from emsym.documents.projects import Project
from emsym.latex.macros import definitions, expand
from emsym.latex.tokens import spelled, tokenize

SITES = {
    "conf.py": r"""
mathjax3_config = {"tex": {"macros": {
    # fields
    "EE": r"\mathbf{E}", 'tw': ['\\frac{#1}{2}', 1],
}}}
""",
    "_config.yml": r"""
sphinx:
  config:
    mathjax3_config:
      tex:
        macros:
          "EE": "\\mathbf{E}"
          tw: ["\\frac{#1}{2}", 1]
title: Fields
""",
    "myst.yml": r"""
project:
  math:
    '\EE': '\mathbf{E}'
    '\tw': '\frac{#1}{2}'
""",
    "macros.tex": r"\def\EE{\mathbf{E}} \def\tw#1{\frac{#1}{2}} % \def\EE{B}",
}


@pytest.mark.parametrize("name", SITES)
def test_a_page_takes_the_macros_of_its_site(name, tmp_path):
    (tmp_path / name).write_text(SITES[name])
    texts = Project([tmp_path]).site_macros(tmp_path / "part" / "page.md")
    macros = {name: macro for text in texts for _, name, macro in definitions(text)}
    assert spelled(expand(tokenize(r"\tw{\EE}"), macros)) == r"\frac{\mathbf{E}}{2}"


def test_settings_outside_the_project_are_not_read(tmp_path):
    (tmp_path / "macros.tex").write_text(SITES["macros.tex"])
    (tmp_path / "part").mkdir()
    assert Project([tmp_path / "part"]).site_macros(tmp_path / "part" / "page.md") == []
