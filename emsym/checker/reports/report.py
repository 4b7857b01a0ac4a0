"""The findings of a document as a caller gets them: able to show themselves."""

from __future__ import annotations

from dataclasses import dataclass

from emsym.checker.reports.findings import CheckedFile


@dataclass(frozen=True)
class Report(CheckedFile):
    """The findings of one document, in order. It prints as text and renders in Jupyter."""

    # Imported on use, since Rich and Jinja take long to load.
    def __str__(self) -> str:
        from emsym.checker.reports.text import as_text

        return as_text([self]).plain

    def _repr_html_(self) -> str:
        from emsym.checker.reports.page import fragment

        return fragment([self])
