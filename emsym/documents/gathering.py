"""From names of files, folders and archives to documents, following what each file includes."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

from emsym.documents import archives, decoding
from emsym.documents.files import empty_document, kind_of, scanning
from emsym.documents.folders import (
    FORMATS,
    Kind,
    PassedOver,
    contents,
    may_be_read,
    passed_over,
    unread_format,
)
from emsym.documents.limits import (
    DEEPEST_INCLUSION,
    DocumentError,
    EmptyError,
    NoPandocError,
    ScanError,
)
from emsym.documents.model import Document
from emsym.documents.projects import OUTSIDE, ConfinedProject, Project, ProjectInEditor, real
from emsym.documents.relatives import read_in_project
from emsym.documents.word import load_word, read_word

Refuse = Callable[[Path, DocumentError], None]


def _stop(path: Path, error: DocumentError) -> None:
    raise error


def gather(
    names: Sequence[str | Path],
    refuse: Refuse = _stop,
    pass_over: Callable[[PassedOver], None] | None = None,
    scratch: Path | None = None,
    *,
    apart: bool = False,
) -> list[Document]:
    """Each file once, whether it is named, lies in a named folder or zip, or is included.

    `refuse` is told of each file that cannot be read. If it returns, the others are still read.
    `pass_over` is told of the files in folders and zips that are not checked.
    A zip is unpacked for a moment below `scratch`, or else among the temporary files.
    With `apart`, nothing is read that does not lie within the names.
    """
    paths = [Path(name) for name in names]
    gathering = _Gathering(ConfinedProject(paths) if apart else Project(paths), refuse, scratch)
    gathering.run(paths)
    if pass_over:
        for file in gathering.passed:
            pass_over(file)
    return gathering.documents


def from_buffer(text: str, path: Path, kind: str, unsaved: Mapping[Path, str]) -> Document:
    """A file as it stands in an editor. `unsaved` has the other open files, by their real paths."""
    document = Document(str(path), text)
    read_in_project(document, path, kind, ProjectInEditor(path, unsaved), unsaved)
    return document


class _Gathering:
    def __init__(self, project: Project, refuse: Refuse, scratch: Path | None) -> None:
        self._project, self._refuse, self._scratch = project, refuse, scratch
        self.documents: list[Document] = []
        self.passed: list[PassedOver] = []
        self._seen: set[Path] = set()
        self._faulty: set[Path] = set()

    def run(self, names: list[Path]) -> None:
        folders = {name: self._files_in(name) for name in names if os.path.isdir(name)}
        queue = [(file, 0, "") for name in names for file in folders.get(name, [name])]
        optional_faults: dict[Path, DocumentError] = {}
        for path, depth, kind in queue:
            if path in self._faulty or (key := real(path)) in self._seen:
                continue
            self._seen.add(key)
            try:
                if depth > DEEPEST_INCLUSION:
                    limit = f"more than {DEEPEST_INCLUSION} files deep"
                    raise DocumentError(f"{path} is included {limit}")
                kind, included = self._read(path, kind or FORMATS.get(path.suffix.lower(), ""))
                queue += [(file, depth + 1, kind) for file in included]
            except DocumentError as error:
                # A zip of data, or a Word file, must not fail the check of the folder around it.
                is_optional = isinstance(error, NoPandocError) or path.suffix.lower() == ".zip"
                if is_optional and not depth and path not in names:
                    optional_faults[path] = error
                else:
                    self._refuse(path, error)
        unseen = {
            real(file.path): file for file in self.passed if real(file.path) not in self._seen
        }
        self.passed = list(unseen.values())
        for folder, files in folders.items():
            if all(file in optional_faults for file in files):
                self._refuse_folder(folder, [(file, optional_faults[file]) for file in files])
        self.passed += [
            PassedOver(path, str(e), _kind_of_error(e)) for path, e in optional_faults.items()
        ]

    def _files_in(self, folder: Path) -> list[Path]:
        files = []
        output = real(self._scratch.parent) if self._scratch else None
        for found in contents(folder, output):
            if isinstance(found, OSError):
                fault = f"cannot read {found.filename}: {found.strerror}"
                self._refuse(Path(found.filename), DocumentError(fault))
            elif isinstance(found, PassedOver):
                self.passed.append(found)
            else:
                files.append(found)
                if fault := self._fault_of(found):
                    self._refuse(found, DocumentError(f"{found} is {fault}"))
                    self._faulty.add(found)
        return files

    def _fault_of(self, file: Path) -> str:
        if not self._project.holds(file):
            return f"a link to a file that {OUTSIDE}"
        return "" if os.path.isfile(file) else "a broken link, a pipe or a device"

    def _refuse_folder(self, folder: Path, faults: list[tuple[Path, DocumentError]]) -> None:
        """Say why there is nothing to check in it."""
        inside = [file for file in self.passed if file.path.is_relative_to(folder)]
        lack = f"{folder} holds no LaTeX, Markdown, rst, notebook, Word or Typst file"
        documents = [file for file in inside if file.kind is Kind.DOCUMENT]
        if faults:
            error = faults[0][1]
        elif any(file.kind is Kind.SCAN for file in inside):
            error = ScanError(f"{lack}, but PDFs or pictures; {decoding.FOR_A_SCAN}")
        elif documents:
            error = DocumentError(f"{lack}; {documents[0].reason}")
        else:
            error = EmptyError(lack)
        self._refuse(folder, error)

    def _read(self, path: Path, kind: str) -> tuple[str, list[Path]]:
        """The file's format, and the files that it includes."""
        if not kind and os.path.isfile(path) and (other := unread_format(path)):
            raise (ScanError if other.kind is Kind.SCAN else DocumentError)(other.reason)
        if kind == "zip":
            self._read_archive(path)
            return kind, []
        if kind == "docx":
            parts, document, included = load_word(path), Document(str(path), ""), []
            with scanning(str(path), sum(len(part.data) for part in parts)):
                read_word(document, parts)
        else:
            document = empty_document(decoding.load(path), str(path))
            kind = kind or kind_of(document.source).replace("formula", "md")
            included = read_in_project(document, path, kind, self._project)
        if isinstance(self._project, ConfinedProject):
            document.warnings = [
                warning.partition("; to allow it")[0] for warning in document.warnings
            ]
        self.documents.append(document)
        return kind, included

    def _read_archive(self, path: Path) -> None:
        members = archives.members(path, may_be_read)
        try:
            temporary = TemporaryDirectory(prefix="emsym-", dir=self._scratch)
        except OSError as error:
            raise DocumentError(f"cannot unpack {path}: {error.strerror}") from None
        with temporary as name:
            root = real(Path(name))

            def shown(text: object) -> str:
                return str(text).replace(str(root), str(path))

            def refuse(file: Path, error: DocumentError) -> None:
                if file == root:
                    raise type(error)(shown(error))
                self._refuse(Path(shown(file)), type(error)(shown(error)))

            inner = _Gathering(ConfinedProject([root]), refuse, None)
            for member in archives.unpack(members, root):
                inner.passed.append(passed_over(root / member.name, member.fault, Kind.DOCUMENT))
            inner.run([root])
            for document in inner.documents:
                if settings := _nearest_settings(Path(document.path), root):
                    text = settings.read_bytes().decode("utf-8-sig", errors="replace")
                    document.packed_settings = shown(settings), text
                document.path, document.packed = shown(document.path), True
                document.warnings = [shown(warning) for warning in document.warnings]
        self.documents += inner.documents
        self.passed += [
            PassedOver(Path(shown(f.path)), shown(f.reason), f.kind) for f in inner.passed
        ]


def _kind_of_error(error: DocumentError) -> Kind:
    return {ScanError: Kind.SCAN, EmptyError: Kind.SUPPORT}.get(type(error), Kind.DOCUMENT)


def _nearest_settings(file: Path, root: Path) -> Path | None:
    places = (folder / "emsym.toml" for folder in file.parents if folder.is_relative_to(root))
    return next((place for place in places if place.is_file()), None)
