"""What the test of a claim has read, as questions that can be put to any version."""

from __future__ import annotations

from functools import partial
from typing import Any, ClassVar, NamedTuple
from weakref import WeakValueDictionary

from emsym.checker.claims.chains import Claim
from emsym.checker.scopes.outline import Place
from emsym.checker.scopes.survey import Survey
from emsym.lsp.reuse.pictures import Album, Camera, Darkroom, Origin, Picture

#: In place of an attribute: all that a chain holds.
CONTENT = ""
#: These count through the document, and the checker uses only their differences.
_COUNTERS = ("passage", "block", "case")


class Question(NamedTuple):
    """`owner.attribute`, or a call of it, or a call of one of its methods."""

    owner: Picture
    #: Or a function that takes the owner first.
    attribute: Any
    method: str = ""
    #: A picture of the positional and the named arguments, if it is a call.
    arguments: Picture = None


class Fact:
    """Equal facts are one object, so that one which many claims have read is checked once."""

    __slots__ = ("__weakref__", "answer", "question")
    _made: ClassVar[WeakValueDictionary[tuple[Question, Picture], Fact]] = WeakValueDictionary()

    def __init__(self, question: Question, answer: Picture) -> None:
        self.question, self.answer = question, answer

    @classmethod
    def shared(cls, question: Question, answer: Picture) -> Fact:
        return cls._made.setdefault((question, answer), cls(question, answer))


def origin_of(survey: Survey, claim: Claim) -> Origin:
    place = survey.places[claim.chain]
    counters = {axis: getattr(place, axis) for axis in _COUNTERS}
    return counters | {"offset": claim.chain.formula.start, "rank": survey.order[claim]}


def pictured(camera: Camera, owner: Any, attribute: Any, value: Any) -> Picture:
    """The answer to a question about an attribute, given what came of it."""
    if attribute == CONTENT:
        return camera.content(owner)
    if attribute in _COUNTERS and isinstance(owner, Place):
        return camera.place(value, attribute)
    if attribute == "order" and isinstance(owner, Survey):
        return camera.place(value, "rank")
    return camera.take(value)


class Asker:
    """Puts the questions of one claim to the present version."""

    def __init__(self, album: Album, origin: Origin) -> None:
        self._camera, self._darkroom = Camera(album, origin), Darkroom(album.names, origin)
        self._owners: dict[Picture, Any] = {}

    def holds(self, fact: Fact) -> bool:
        picture, attribute, method, arguments = fact.question
        try:
            if (owner := self._owners.get(picture)) is None:
                owner = self._owners[picture] = self._darkroom.develop(picture)
            if callable(attribute):
                value: Any = partial(attribute, owner)
            else:
                value = getattr(owner, attribute) if attribute != CONTENT else None
            if arguments is not None:
                positional, named = map(self._darkroom.develop, arguments)
                function: Any = getattr(value, method) if method else value
                try:
                    value = function(*positional, **(named or {}))
                except Exception as error:
                    value = error
            return bool(pictured(self._camera, owner, attribute, value) == fact.answer)
        except Exception:  # Something that it speaks of is gone.
            return False
