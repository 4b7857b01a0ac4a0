"""One submission's documents with their settings, read apart from every other submission."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from emsym.checker.reports.page import place_of
from emsym.checker.running import Job
from emsym.checker.settings import Settings, SettingsError, settings_of
from emsym.documents import Document, DocumentError, gather
from emsym.documents.folders import Kind, PassedOver, unread_format
from emsym.documents.limits import EmptyError, OutOfTimeError, ScanError
from emsym.review.outcomes import Status

_SILENCING = ("ignore", "off")
_LOSS = re.compile(r"(?:cannot be|did not|is not) read|was not found")
_PICTURE = re.compile(r"\\include(?:graphics|pdf)|!\[|<img\b|\.\. +(?:image|figure)::|\bimage\(")


class ClassSettings(NamedTuple):
    """The settings of the class's folder, and where they come from."""

    settings: Settings
    home: Path | None


@dataclass
class Bundle:
    """All that one submission holds."""

    jobs: list[Job] = field(default_factory=list)
    refusals: list[DocumentError] = field(default_factory=list)
    passed: list[PassedOver] = field(default_factory=list)
    #: What the student asks to be left alone, and what the student declares.
    overruled: list[str] = field(default_factory=list)
    declared: list[str] = field(default_factory=list)

    @property
    def unread_work(self) -> list[PassedOver]:
        """A picture that a document names is a figure, and a PDF of its name is its output."""
        documents = [document for document, _ in self.jobs]
        stems = {Path(document.path).stem for document in documents}

        def is_known(file: PassedOver) -> bool:
            stem = file.path.stem
            named = re.compile(rf"[{{/(\"' ]{re.escape(stem)}(?:\}}|{re.escape(file.path.suffix)})")
            return stem in stems or any(named.search(d.source) for d in documents)

        others = (file for file in self.passed if file.kind is not Kind.SUPPORT)
        return [file for file in others if file.kind is Kind.DOCUMENT or not is_known(file)]

    @property
    def unread_parts(self) -> list[str]:
        """The warnings about equations or included files that could not be read."""
        warnings = (warning for document, _ in self.jobs for warning in document.warnings)
        return [warning for warning in warnings if _LOSS.search(warning)]

    def status(self, claims: int) -> Status:
        faults = {type(error) for error in self.refusals}
        if OutOfTimeError in faults:
            return Status.OUT_OF_TIME
        if claims:
            is_whole = not (faults or self.unread_work or self.unread_parts)
            return Status.CHECKED if is_whole else Status.PARTLY_CHECKED
        kinds = {file.kind for file in self.passed}
        if faults - {ScanError, EmptyError} or self.unread_parts:
            return Status.UNREADABLE
        has_pictures = any(_has_pictures(document) for document, _ in self.jobs)
        if ScanError in faults or Kind.SCAN in kinds or has_pictures:
            return Status.SCAN
        if Kind.DOCUMENT in kinds:
            return Status.UNREADABLE
        return Status.NO_CLAIMS if any(_has_text(d) for d, _ in self.jobs) else Status.EMPTY


def _has_pictures(document: Document) -> bool:
    if document.converted == "Word" and not document.packed:
        return b"word/media/" in Path(document.path).read_bytes()
    return bool(_PICTURE.search(document.source))


def _has_text(document: Document) -> bool:
    return bool(document.text.rpartition(r"\begin{document}")[2].strip())


def bundle_of(path: Path, for_class: ClassSettings, scratch: Path) -> Bundle:
    bundle = Bundle()
    if fault := _fault_of(path):
        bundle.refusals.append(fault)
        return bundle
    refuse, pass_over = bundle.refusals.append, bundle.passed.append
    for document in gather([path], lambda _, e: refuse(e), pass_over, scratch, apart=True):
        bundle.jobs.append((document, _settings(document, path, for_class, bundle)))
        for offset, words in document.directives:
            remark = f"{document.path}, {place_of(document, offset)}: emsym: {words}"
            if words != "on":
                (bundle.overruled if words in _SILENCING else bundle.declared).append(remark)
        document.directives = [d for d in document.directives if d[1] not in _SILENCING]
    bundle.passed = [file for file in bundle.passed if file.path.name != "emsym.toml"]
    return bundle


def _fault_of(path: Path) -> DocumentError | None:
    if os.path.islink(path):
        return DocumentError(f"{path} is a link, and is not followed; put the file itself there")
    if not (os.path.isdir(path) or os.path.isfile(path)):
        return DocumentError(f"{path} is neither a file nor a folder")
    if os.path.isfile(path) and not os.path.getsize(path):
        return EmptyError(f"{path} is empty")
    if os.path.isfile(path) and (file := unread_format(path)):
        return (ScanError if file.kind is Kind.SCAN else DocumentError)(file.reason)
    return None


def _settings(document: Document, root: Path, for_class: ClassSettings, bundle: Bundle) -> Settings:
    base = replace(for_class.settings, exclude=())
    try:
        own, home = settings_of(document, root, base)
    except SettingsError as error:
        own, home = base, None
        document.warnings.append(f"{error}; these settings are not used")
    if any(s.excludes(Path(document.path), place) for s, place in (for_class, (own, home))):
        bundle.overruled.append(f"{document.path}: the setting exclude names it")
    elif own.exclude:
        bundle.overruled.append(f"its settings say exclude = {list(own.exclude)}")
    if replace(own, exclude=()) != base:
        bundle.declared.append("the macros and declarations in its own settings file")
    return own
