"""Values as hashable snapshots that stay the same when text is typed elsewhere in the document.

Objects stand in a snapshot by name, and places by their distance from the claim that is tested.
A place that is not known as one is stored as it is, and so only prevents some reuse.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from enum import Enum
from fractions import Fraction
from functools import cache
from typing import Any, ClassVar
from weakref import WeakValueDictionary

import numpy as np
import sympy as sp

from emsym.algebra.units import Dimension
from emsym.checker.claims.chains import Chain
from emsym.checker.claims.terms import Term
from emsym.latex.tokens import Token
from emsym.latex.tree import Letter
from emsym.lsp.reuse.naming import Names

#: Nested tuples and frozen sets of immutable values.
Snapshot = Any
#: Where the tested claim stands on each axis, such as "offset" or "passage".
Origin = Mapping[str, int]

_ATOMS = (type(None), int, float, complex, str, Fraction, Enum, re.Pattern, np.generic, type)
_IMMUTABLE = (*_ATOMS, Term, Letter, Dimension, sp.Basic)
_COLLECTIONS = (tuple, list, set, frozenset)
_MAPPINGS = (dict, defaultdict, Counter)
_OFFSETS = frozenset({"start", "end", "offset"})


class NoSnapshotError(Exception):
    """A value of a kind that cannot be compared or rebuilt."""


class Fingerprint:
    """Stands for a large snapshot. Equal ones share a fingerprint, which compares at no cost."""

    __slots__ = ("__weakref__",)
    _made: ClassVar[WeakValueDictionary[Snapshot, Fingerprint]] = WeakValueDictionary()

    @classmethod
    def of(cls, snapshot: Snapshot) -> Fingerprint:
        return cls._made.setdefault(snapshot, cls())


@cache
def _is_immutable(kind: type) -> bool:
    return issubclass(kind, _IMMUTABLE)


@cache
def _layout(kind: type) -> tuple[tuple[str, str], ...]:
    """The fields of a record, each with the way in which it is stored."""
    if is_dataclass(kind):
        annotations = {field.name: str(field.type) for field in fields(kind)}
    elif hasattr(kind, "_fields"):
        annotations = {name: str(kind.__annotations__.get(name)) for name in kind._fields}
    else:
        raise NoSnapshotError(kind.__name__)

    def way(name: str, annotation: str) -> str:
        if name in _OFFSETS or "Span" in annotation:
            return "offset"
        return "call" if annotation.startswith("Callable[[],") else "shared" * (name == "macros")

    return tuple((name, way(name, annotation)) for name, annotation in annotations.items())


class Fingerprints:
    """The fingerprints of one version's objects, each made once."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self._made: dict[int, tuple[Fingerprint, bool, object]] = {}

    def fingerprint_of(self, thing: Any, start: int) -> tuple[Fingerprint, bool]:
        """With its places counted from `start`. The flag says whether it has any."""
        if id(thing) not in self._made:
            snapshotter = Snapshotter(self, {"offset": start}, within=thing)
            snapshot = (
                snapshotter.take(thing) if isinstance(thing, dict) else snapshotter.record(thing)
            )
            self._made[id(thing)] = Fingerprint.of(snapshot), snapshotter.saw_a_place, thing
        return self._made[id(thing)][:2]


class Snapshotter:
    """With `by_name` its snapshots can be restored. Without, they show what the objects hold."""

    def __init__(
        self,
        fingerprints: Fingerprints,
        origin: Origin,
        *,
        by_name: bool = False,
        within: object = None,
    ) -> None:
        self._fingerprints, self._origin, self._by_name = fingerprints, origin, by_name
        self._watched = fingerprints.names.watched
        # A chain's snapshot spells out its own sides.
        self._whole = {} if isinstance(within, Chain) else fingerprints.names.whole
        #: Whether a snapshot so far depends on where the claim stands.
        self.saw_a_place = False

    def take(self, value: Any) -> Snapshot:
        kind: Any = type(value)
        if _is_immutable(kind):
            return value
        if kind is Token:
            self.saw_a_place, start = True, self._origin["offset"]
            return "token", value[0], value[1] - start, value[2] - start, value[3:]
        if name := self._watched.get(id(value)):
            return "named", name
        if found := self._whole.get(id(value)):
            name, chain = found
            if self._by_name:
                return "named", name
            return (name, self.content(chain)) if name[0] == "part" else self.content(chain, value)
        if kind in _COLLECTIONS:
            items = map(self.take, value)
            return kind, (tuple if kind in (tuple, list) else frozenset)(items)
        if kind in _MAPPINGS:
            pairs = tuple((self.take(key), self.take(entry)) for key, entry in value.items())
            return "mapping", kind, getattr(value, "default_factory", None), pairs
        if isinstance(value, Exception) and not self._by_name:
            return kind, str(value), getattr(value, "code", None)
        return self.record(value)

    def content(self, chain: Chain, thing: object = None) -> Snapshot:
        """All that a chain holds, or a thing that belongs to it."""
        start = chain.formula.start
        made, has_places = self._fingerprints.fingerprint_of(
            chain if thing is None else thing, start
        )
        return (made, self.place(start, "offset")) if has_places else made

    def place(self, value: Any, axis: str) -> Snapshot:
        """A number on an axis, or a pair or a slice of them."""
        if type(value) is int:
            self.saw_a_place = True
            return "place", axis, value - self._origin[axis]
        if type(value) is slice and value.step is None:
            return "slice", self.place(value.start, axis), self.place(value.stop, axis)
        if type(value) is tuple:
            return tuple, tuple(self.place(part, axis) for part in value)
        return self.take(value)

    def record(self, value: object) -> Snapshot:
        snapshots = []
        for name, way in _layout(type(value)):  # type: ignore[arg-type]
            field = getattr(value, name)
            if not way or (way == "shared" and self._by_name):
                snapshots.append(self.take(field))
            elif way == "offset":
                snapshots.append(self.place(field, "offset"))
            elif way == "call":
                snapshots.append(("call", self.take(field())))
            else:
                snapshots.append(self._fingerprints.fingerprint_of(field, 0)[0] if field else None)
        return "record", type(value), tuple(snapshots)


class Restorer:
    """Makes the value of a snapshot anew, from the objects of the present version.

    `adjust` is given the name and the value of each field of a record, and may change the value.
    """

    def __init__(
        self, names: Names, origin: Origin, adjust: Callable[[str, Any], Any] | None = None
    ) -> None:
        self._things, self._origin, self._adjust = names.things, origin, adjust

    def restore(self, snapshot: Any) -> Any:
        if type(snapshot) is not tuple:
            return snapshot
        match snapshot:
            case "named", name:
                return self._things[name]
            case "record", kind, snapshots:
                return self._record(kind, [self.restore(part) for part in snapshots])
            case "place", axis, distance:
                return self._origin[axis] + distance
            case "slice", start, stop:
                return slice(self.restore(start), self.restore(stop))
            case "token", text, start, end, rest:
                return Token(text, *(self._origin["offset"] + n for n in (start, end)), *rest)
            case "call", result:
                value = self.restore(result)
                return lambda: value
            case "mapping", kind, factory, pairs:
                entries = {self.restore(key): self.restore(entry) for key, entry in pairs}
                return defaultdict(factory, entries) if kind is defaultdict else kind(entries)
        return snapshot[0](map(self.restore, snapshot[1]))

    def _record(self, kind: Any, values: list[Any]) -> Any:
        names = [name for name, _ in _layout(kind)]
        if self._adjust:
            values = list(map(self._adjust, names, values))
        if issubclass(kind, tuple):
            return tuple.__new__(kind, values)
        made = object.__new__(kind)
        vars(made).update(zip(names, values, strict=True))
        return made
