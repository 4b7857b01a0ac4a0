"""What the test of a claim has read, as questions that can be put to any version."""

from __future__ import annotations

from functools import partial
from typing import Any, ClassVar, NamedTuple
from weakref import WeakValueDictionary

from emsym.checker.claims.chains import Claim
from emsym.checker.scopes.outline import Place
from emsym.checker.scopes.survey import Survey
from emsym.lsp.reuse.snapshots import Fingerprints, Origin, Restorer, Snapshot, Snapshotter

#: In place of an attribute: all that a chain holds.
CONTENT = ""
#: These count through the document, and the checker uses only their differences.
_COUNTERS = ("passage", "block", "case")


class Question(NamedTuple):
    """`owner.attribute`, or a call of it, or a call of one of its methods."""

    owner: Snapshot
    #: Or a function that takes the owner first.
    attribute: Any
    method: str = ""
    #: A snapshot of the positional and the named arguments, if it is a call.
    arguments: Snapshot = None


class Fact:
    """Equal facts are one object, so that one which many claims have read is checked once."""

    __slots__ = ("__weakref__", "answer", "question")
    _made: ClassVar[WeakValueDictionary[tuple[Question, Snapshot], Fact]] = WeakValueDictionary()

    def __init__(self, question: Question, answer: Snapshot) -> None:
        self.question, self.answer = question, answer

    @classmethod
    def shared(cls, question: Question, answer: Snapshot) -> Fact:
        return cls._made.setdefault((question, answer), cls(question, answer))


def origin_of(survey: Survey, claim: Claim) -> Origin:
    place = survey.places[claim.chain]
    counters = {axis: getattr(place, axis) for axis in _COUNTERS}
    return counters | {"offset": claim.chain.formula.start, "rank": survey.order[claim]}


def answer_snapshot(snapshotter: Snapshotter, owner: Any, attribute: Any, value: Any) -> Snapshot:
    """The answer to a question about an attribute, given what came of it."""
    if attribute == CONTENT:
        return snapshotter.content(owner)
    if attribute in _COUNTERS and isinstance(owner, Place):
        return snapshotter.place(value, attribute)
    if attribute == "order" and isinstance(owner, Survey):
        return snapshotter.place(value, "rank")
    return snapshotter.take(value)


class Asker:
    """Puts the questions of one claim to the present version."""

    def __init__(self, fingerprints: Fingerprints, origin: Origin) -> None:
        self._snapshotter, self._restorer = (
            Snapshotter(fingerprints, origin),
            Restorer(fingerprints.names, origin),
        )
        self._owners: dict[Snapshot, Any] = {}

    def holds(self, fact: Fact) -> bool:
        snapshot, attribute, method, arguments = fact.question
        try:
            if (owner := self._owners.get(snapshot)) is None:
                owner = self._owners[snapshot] = self._restorer.restore(snapshot)
            if callable(attribute):
                value: Any = partial(attribute, owner)
            else:
                value = getattr(owner, attribute) if attribute != CONTENT else None
            if arguments is not None:
                positional, named = map(self._restorer.restore, arguments)
                function: Any = getattr(value, method) if method else value
                try:
                    value = function(*positional, **(named or {}))
                except Exception as error:
                    value = error
            return bool(answer_snapshot(self._snapshotter, owner, attribute, value) == fact.answer)
        except Exception:  # Something that it speaks of is gone.
            return False
