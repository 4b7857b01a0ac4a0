"""Read a document with the macros of its project: those of its master, its headers or its site."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path

from emsym.documents.files import read
from emsym.documents.model import Document
from emsym.documents.projects import PACKAGE_SUFFIXES, Project, real
from emsym.documents.typst.imports import Imports


def read_in_project(
    document: Document,
    path: Path,
    kind: str,
    project: Project,
    unsaved: Mapping[Path, str] | None = None,
) -> list[Path]:
    """Read a document with the macros of its relatives, and return the files that it includes."""
    imports = Imports(project.holds, unsaved)
    included = _share_macros(document, path, project) if kind == "tex" else imports.included
    if kind in ("md", "rst", "ipynb"):
        document.preambles = project.site_macros(path)
    read(document, kind, imports)
    return included


def _share_macros(document: Document, path: Path, project: Project) -> list[Path]:
    """Give a LaTeX document the macros of its relatives, and return the files that it includes."""
    master, warnings = project.master_of(path, document.source)
    own, family = real(path), project.family(master)
    if master == path:
        for neighbour in project.lone_master_near(path):
            family = _headers(neighbour, project) | family
    document.preambles = [project.text(file) for key, file in family.items() if key != own]
    included, missing = project.included(path, master)
    document.warnings += warnings + missing
    if own in map(real, included):
        document.warnings.append(f"{path} includes itself, and is read once")
    return [file for file in included if file.suffix.lower() not in PACKAGE_SUFFIXES]


def _headers(master: Path, project: Project) -> dict[Path, Path]:
    """A master's family without its chapters, whose macros are their own."""
    family = project.family(master).items()
    chapter = re.compile(r"\\(?:chapter|section)\*?\{[^#]")
    return {key: f for key, f in family if f == master or not chapter.search(project.text(f))}
