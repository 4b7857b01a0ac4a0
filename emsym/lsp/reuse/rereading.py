"""Keep the reading of a formula while the formula and the document's alphabet stay the same."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, field
from types import MethodType
from typing import Any

from emsym.checker.claims.chains import Claim, Statements
from emsym.checker.claims.readings import Reading
from emsym.checker.scopes.survey import Survey
from emsym.checker.settings import Settings
from emsym.documents import Document
from emsym.lsp.reuse.naming import Names, is_service
from emsym.lsp.reuse.pictures import Album, Camera, Darkroom, NoPictureError, Picture, Print


@dataclass
class KeptReadings:
    #: The alphabet and the settings that they were read with.
    basis: object = None
    #: By the claim's name and its chain's print: a picture of the reading, and its own print.
    pictures: dict[Any, tuple[Picture, tuple[Print, bool]]] = field(default_factory=dict)


class Resurvey(Survey):
    def __init__(
        self,
        album: Album,
        kept: KeptReadings,
        document: Document,
        statements: Statements,
        settings: Settings,
    ) -> None:
        # In a tuple, so that they are not taken for parts of the survey.
        self._reuse: tuple[Any, ...] = album, kept, {}
        super().__init__(document, statements, settings)
        kept.pictures = self._reuse[2]

    def _read(self, claim: Claim) -> None:
        album, kept, fresh = self._reuse
        names: Names = album.names
        origin = {"offset": claim.chain.formula.start}
        if claim is self.claims[0] and (basis := self._basis(album)) != kept.basis:
            kept.basis, kept.pictures = basis, {}
        with suppress(NoPictureError):
            key = names.watched[id(claim)], album.print_of(claim.chain, origin["offset"])[0]
            if key in kept.pictures:
                picture, made = fresh[key] = kept.pictures[key]
                reading: Reading = Darkroom(names, origin).develop(picture)
                self.readings[claim] = reading
                album.add(reading, made)
                return
            super()._read(claim)
            if found := self.readings.get(claim):
                picture = Camera(album, origin, by_name=True).take(found)
                fresh[key] = picture, album.print_of(found, origin["offset"])
        if claim not in self.readings and claim not in self.faults:
            super()._read(claim)

    def _basis(self, album: Album) -> object:
        try:
            return _state(self.alphabet, Camera(album, {"offset": 0}), []), self.settings
        except NoPictureError:
            return object()


def _state(value: Any, camera: Camera, outer: list[object]) -> Picture:
    """All that a service holds, with the services in it."""
    if isinstance(value, MethodType):
        return value.__func__, _state(value.__self__, camera, outer)
    if not is_service(value):
        return camera.take(value)
    if any(value is service for service in outer):
        return type(value)
    return tuple(
        (name, _state(part, camera, [*outer, value])) for name, part in vars(value).items()
    )
