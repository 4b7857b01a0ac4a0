"""Check an open file as `emsym check` would if it were saved."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

from emsym.checker.reports.findings import Finding
from emsym.checker.reports.letters import Meaning, letters_of
from emsym.checker.running import reported
from emsym.checker.scopes.survey import Survey
from emsym.checker.settings import Settings, settings_for
from emsym.documents import Document
from emsym.documents.files import read
from emsym.documents.folders import FORMATS
from emsym.documents.gathering import from_buffer
from emsym.documents.limits import seconds_to_survey, time_limit
from emsym.documents.projects import PACKAGE_SUFFIXES, real
from emsym.errors import EmsymError
from emsym.lsp.buffers import Buffer
from emsym.lsp.reuse.rechecking import Memory, Reexamination

_LANGUAGES = dict.fromkeys(("latex", "tex", "plaintex"), "tex") | {"typst": "typ"}
_LANGUAGES |= dict.fromkeys(("markdown", "quarto", "rmd", "mdx"), "md")
_LANGUAGES |= dict.fromkeys(("restructuredtext", "rst"), "rst")


@dataclass(frozen=True)
class Checked:
    """What is known of one version of a file. With no survey, it was not checked."""

    buffer: Buffer
    survey: Survey | None = None
    findings: tuple[Finding, ...] = ()
    #: Warnings about the file as a whole, or why it cannot be checked.
    remarks: tuple[str, ...] = ()

    @cached_property
    def letters(self) -> list[Meaning]:
        return letters_of(self.survey) if self.survey else []


@dataclass
class OpenFile:
    """What is kept from one version to the next."""

    memory: Memory = field(default_factory=Memory)
    last: Checked | None = None
    #: All that the last check took from outside the file.
    _surroundings: object = None

    def check(
        self, buffer: Buffer, others: Iterable[Buffer], advance: Callable[[], None]
    ) -> Checked:
        """`advance` is called after each claim, and may raise a BaseException to give up."""
        try:
            self.last = self._checked(buffer, others, advance)
        except (EmsymError, RecursionError) as error:
            self.last = Checked(buffer, remarks=(f"emsym cannot check this file: {error}",))
        except Exception as error:  # The next version gets its chance.
            self.memory = Memory()
            self.last = Checked(buffer, remarks=(f"a fault in emsym: {error!r}",))
        return self.last

    def _checked(
        self, buffer: Buffer, others: Iterable[Buffer], advance: Callable[[], None]
    ) -> Checked:
        path, kind = buffer.path, _kind(buffer)
        settings, home = settings_for(path.parent) if path else (Settings(), None)
        if not kind or (path and settings.excludes(path, home)):
            return Checked(buffer)
        if path is None:
            document = Document(buffer.uri, buffer.text)
            read(document, kind)
        else:
            unsaved = {real(b.path): b.text for b in (*others, buffer) if b.path}
            document = from_buffer(buffer.text, path, kind, unsaved)
        surroundings = settings, document.preambles, document.text, tuple(document.warnings)
        last = self.last
        if last and last.survey and last.buffer is buffer and surroundings == self._surroundings:
            return last
        size = len(document.text) + sum(map(len, document.preambles))
        with time_limit(seconds_to_survey(size), "reading its formulas"):
            examination = Reexamination(document, settings, self.memory)
        report = reported(examination, lambda _: advance())
        self._surroundings = surroundings
        return Checked(buffer, examination.survey, report.findings, tuple(document.warnings))


def _kind(buffer: Buffer) -> str:
    """Empty for a file that is not checked, such as one of macros or of settings."""
    suffix = buffer.path.suffix.lower() if buffer.path else ""
    kind = FORMATS.get(suffix) or _LANGUAGES.get(buffer.language.lower(), "")
    return "" if suffix in PACKAGE_SUFFIXES or kind in ("docx", "zip") else kind
