"""Note all that the test of one claim reads of the rest of the document.

While the test runs, the classes of the watched objects have a `__getattribute__` that takes the
notes. A property or a method counts as one question, whatever it reads in turn. So only one
thread of the process may check at a time.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any

from emsym.checker.claims.chains import Chain, Claim
from emsym.checker.pipeline.examination import Examination
from emsym.checker.pipeline.standing import Standing
from emsym.checker.scopes import questions
from emsym.checker.scopes.data import Data
from emsym.checker.scopes.outline import Place
from emsym.checker.scopes.premises import Condition, Premise
from emsym.checker.scopes.survey import Scope, Survey
from emsym.checker.verdicts.decision import Verdict
from emsym.checker.verdicts.evidence import Objection
from emsym.documents import Document
from emsym.lsp.reuse.facts import CONTENT, Fact, Question, answer_snapshot
from emsym.lsp.reuse.naming import Name
from emsym.lsp.reuse.snapshots import Fingerprints, Origin, Snapshot, Snapshotter

_read = object.__getattribute__
#: Besides the examination and the survey's services.
_WATCHED = (Claim, Chain, Place, Scope, Premise, Condition, Verdict, Objection)
#: A name settles these attributes of a claim, and the snapshot of a scope holds these.
_IMPLIED = {Claim: ("chain", "index"), Scope: ("survey", "claim", "reading", "variation")}
#: To work these out again costs more than to compare what they read.
_LOOKED_INTO = ("stance", "states_figures", "leads_with")
#: The examination's other methods are the test itself.
_ASKED_OF_EXAMINATION = ("_standing", "_silenced")
#: A fix looks at this many characters on either side of its formula.
_MARGIN = 16
_NOT_SEEN = object()


class Watch:
    def __init__(
        self, fingerprints: Fingerprints, origin: Origin, examination: Examination
    ) -> None:
        self._fingerprints, self._origin, self._examination = fingerprints, origin, examination
        self._watched = fingerprints.names.watched
        self._services = set(map(id, fingerprints.names.services))
        #: Facts that any claim may have read, and those that depend on its place or its turn.
        self.shared: set[Fact] = set()
        self.own: dict[Question, Fact] = {}
        #: The line of each claim that a message may name.
        self.lines: dict[Name, int] = {}
        #: Whether it has read something that cannot be noted.
        self.is_spoiled = False
        self._is_paused = False
        self._seen: dict[tuple[int, str], Any] = {}
        self._scopes: list[Scope] = []
        self.near = range(0)

    @contextmanager
    def over(self, claim: Claim) -> Iterator[None]:
        document = self._examination.document
        formulas = [side.source.formula for side in claim.chain.sides]
        self.near = range(max(formulas[0].start - _MARGIN, 0), formulas[-1].end + _MARGIN)
        around = slice(self.near.start, self.near.stop)
        self.call(document, "text", "__getitem__", document.text.__getitem__, around)
        self._note(claim.chain, CONTENT, None)
        services: set[Any] = set(map(type, self._fingerprints.names.services))
        kinds: set[Any] = {*_WATCHED, type(self._examination), *services}
        seen = self._seen

        def getattribute(owner: object, attribute: str) -> Any:
            if self._is_paused:
                return _read(owner, attribute)
            found = seen.get((id(owner), attribute), _NOT_SEEN)
            return self._first_read(owner, attribute) if found is _NOT_SEEN else found

        def hashed(owner: object) -> int:
            # A cache that goes by the survey would hide what it read from all but one claim.
            self.is_spoiled |= id(owner) in self._services and not self._is_paused
            return object.__hash__(owner)

        hooks: list[Any] = [(kind, "__getattribute__", getattribute) for kind in kinds]
        hooks += [(kind, "__hash__", hashed) for kind in services if "__hash__" not in vars(kind)]
        for hook in hooks:
            setattr(*hook)
        questions.listeners.append(self._asked)
        try:
            yield
        finally:
            self._is_paused = True
            questions.listeners.pop()
            for kind, name, _ in hooks:
                delattr(kind, name)

    def _asked(self, answer: Any, owner: object, *given: Any) -> Any:
        return self.call(owner, answer, "", partial(answer, owner), *given)

    def _first_read(self, owner: Any, attribute: str) -> Any:
        kind = type(owner)
        if kind is Scope:
            self._scopes.append(owner)  # Its id must not pass to another.
            if attribute in _LOOKED_INTO:
                member = vars(Scope)[attribute]
                found = (getattr(member, "func", None) or member.fget)(owner)
                return self._seen.setdefault((id(owner), attribute), found)
        elif id(owner) not in self._watched:
            return _read(owner, attribute)
        self._is_paused = True
        try:
            found = self._seen[id(owner), attribute] = self._noted(owner, attribute)
        except Exception:
            self.is_spoiled |= kind not in (Claim, Chain)
            raise
        finally:
            self._is_paused = False
        return found

    def _noted(self, owner: Any, attribute: str) -> Any:
        """The attribute, or a stand-in that notes its uses."""
        kind = type(owner)
        if attribute.startswith("__") or attribute in _IMPLIED.get(kind, ()):
            self.is_spoiled |= attribute == "__dict__"
            return getattr(owner, attribute)
        if kind in (Claim, Chain):
            self._note(owner.chain if kind is Claim else owner, CONTENT, None)
            return getattr(owner, attribute)
        value = getattr(owner, attribute)
        if owner is self._examination and attribute not in _ASKED_OF_EXAMINATION:
            self.is_spoiled |= not (callable(value) or id(value) in self._watched)
            return value
        if callable(value):
            if attribute in _LOOKED_INTO:
                return value
            return partial(self.call, owner, attribute, "", value)
        is_table = isinstance(value, dict | set | frozenset | list) or attribute == "prose"
        if is_table and id(owner) in self._services:
            return _Container(self, owner, attribute, value)
        if kind is Document and attribute == "text":
            return _Text(value).watched_by(self, owner)
        self._note(owner, attribute, value)
        return value

    def call(
        self, owner: Any, attribute: Any, method: str, function: Any, /, *given: Any, **named: Any
    ) -> Any:
        if self._is_paused:
            return function(*given, **named)
        self._is_paused = True
        try:
            snapshotter = Snapshotter(self._fingerprints, self._origin, by_name=True)
            try:
                arguments = _arguments(snapshotter, owner, attribute, given, named)
            except Exception:
                # Then the call is no question, and what it reads is noted instead.
                self._is_paused = False
                self.is_spoiled |= bool(method) or callable(attribute)
                return function(*given, **named)
            try:
                result = function(*given, **named)
            except Exception as error:
                self._note(owner, attribute, error, method, arguments, snapshotter)
                raise
            if attribute == "line_of":
                self.lines[self._watched[id(given[0])]] = result
            else:
                self._note(owner, attribute, result, method, arguments, snapshotter)
            if isinstance(result, Standing):
                verdicts: Any = _Container(self, owner, "verdicts", result.verdicts)
                return replace(result, verdicts=verdicts)
            return result
        finally:
            self._is_paused = False

    def whole(self, owner: Any, attribute: str, value: Any) -> Any:
        was_paused, self._is_paused = self._is_paused, True
        if not was_paused:
            self._note(owner, attribute, value)
        self._is_paused = was_paused
        return value

    def _note(
        self,
        owner: Any,
        attribute: Any,
        value: Any,
        method: str = "",
        arguments: Snapshot = None,
        asking: Snapshotter | None = None,
    ) -> None:
        asking = asking or Snapshotter(self._fingerprints, self._origin, by_name=True)
        answering = Snapshotter(self._fingerprints, self._origin)
        try:
            question = Question(asking.take(owner), attribute, method, arguments)
            if question in self.own:
                return
            answer = answer_snapshot(answering, owner, attribute, value)
        except Exception:
            self.is_spoiled = True
            return
        if owner is self._examination or asking.saw_a_place or answering.saw_a_place:
            self.own[question] = Fact(question, answer)
        else:
            self.shared.add(Fact.shared(question, answer))


def _arguments(
    snapshotter: Snapshotter,
    owner: object,
    attribute: str,
    given: tuple[Any, ...],
    named: dict[str, Any],
) -> Snapshot:
    if isinstance(owner, Data) or (isinstance(owner, Document) and attribute != "headings"):
        positional = snapshotter.place(given, "offset")
    elif isinstance(owner, Survey) and attribute == "claims":
        positional = snapshotter.place(given, "rank")
    else:
        positional = snapshotter.take(given)
    return positional, snapshotter.take(named or None)


class _Container:
    """Stands in for a table, so that a look-up depends on one entry and not on all."""

    def __init__(self, watch: Watch, owner: object, attribute: str, table: Any) -> None:
        self._table, self._call = table, partial(watch.call, owner, attribute)
        self._whole = partial(watch.whole, owner, attribute, table)

    def __getattr__(self, name: str) -> Any:
        if name == "get":
            return partial(self._call, name, self._table.get)
        return getattr(self._whole(), name)

    def __contains__(self, key: object) -> Any:
        return self._call("__contains__", self._table.__contains__, key)

    def __getitem__(self, key: object) -> Any:
        return self._call("__getitem__", self._table.__getitem__, key)

    def __len__(self) -> Any:
        return self._call("__len__", self._table.__len__)

    def __iter__(self) -> Any:
        return iter(self._whole())

    def __reversed__(self) -> Any:
        return reversed(self._whole())


def _on_the_whole(operation: Callable[[Any, Any], Any], reflected: bool) -> Any:
    def apply(self: _Container, other: Any) -> Any:
        pair = self._whole(), other._whole() if isinstance(other, _Container) else other
        return operation(*(pair[::-1] if reflected else pair))

    return apply


for _name in ("and", "or", "xor", "sub", "add", "eq", "ne", "le", "lt", "ge", "gt"):
    _operation = getattr(operator, f"__{_name}__")
    setattr(_Container, f"__{_name}__", _on_the_whole(_operation, reflected=False))
    setattr(_Container, f"__r{_name}__", _on_the_whole(_operation, reflected=True))


class _Text(str):
    """The document's text. Searches in it are taken to stay near a formula that was read."""

    def watched_by(self, watch: Watch, document: Document) -> _Text:
        self._watch, self._document = watch, document
        return self

    def __getitem__(self, key: Any) -> Any:
        near, piece = self._watch.near, super().__getitem__
        first, last = (key.start, key.stop) if isinstance(key, slice) else (key, key)
        if first in near and last in near:
            return piece(key)
        return self._watch.call(self._document, "text", "__getitem__", piece, key)
