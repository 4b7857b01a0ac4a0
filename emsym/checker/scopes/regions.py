"""What the prose before a claim says of the region of its integrals."""

from __future__ import annotations

from emsym.checker.knowledge import plain, table, words
from emsym.checker.scopes.survey import Scope

#: A problem names its shape once, well before it integrates.
_NEAR, _FAR = 400, 2500


class Surroundings:
    def __init__(self, scope: Scope) -> None:
        document, place = scope.survey.document, scope.place
        start = scope.claim.chain.formula.start
        heading = document.headings[place.section - 1] if place.section else None
        before = document.prose[max(heading.offset if heading else 0, start - 4 * _FAR) : start]
        self._far = plain(f"{heading.title if heading else ''} {before}")[-_FAR:]
        self._near = f"{self._far[-_NEAR:]} {plain(place.after[:120])}"

    def says(self, name: str) -> bool:
        return bool(words(table("regions")["words"][name]).search(self._near))

    def names(self, shape: str, *, nearby: bool) -> bool:
        pattern = words(table("regions")["shapes"][shape]["words"])
        return bool(pattern.search(self._near) or (not nearby and pattern.search(self._far)))
