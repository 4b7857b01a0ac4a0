"""Values as hashable pictures that stay the same when text is typed elsewhere in the document.

Objects stand in a picture by name, and places by their distance from the claim that is tested.
A place that is not known as one is pictured as it is, and so only prevents some reuse.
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
Picture = Any
#: Where the tested claim stands on each axis, such as "offset" or "passage".
Origin = Mapping[str, int]

_ATOMS = (type(None), int, float, complex, str, Fraction, Enum, re.Pattern, np.generic, type)
_IMMUTABLE = (*_ATOMS, Term, Letter, Dimension, sp.Basic)
_COLLECTIONS = (tuple, list, set, frozenset)
_MAPPINGS = (dict, defaultdict, Counter)
_OFFSETS = frozenset({"start", "end", "offset"})


class NoPictureError(Exception):
    """A value of a kind that cannot be compared or rebuilt."""


class Print:
    """Stands for a large picture. Equal pictures share one print, which compares at no cost."""

    __slots__ = ("__weakref__",)
    _made: ClassVar[WeakValueDictionary[Picture, Print]] = WeakValueDictionary()

    @classmethod
    def of(cls, picture: Picture) -> Print:
        return cls._made.setdefault(picture, cls())


@cache
def _is_immutable(kind: type) -> bool:
    return issubclass(kind, _IMMUTABLE)


@cache
def _layout(kind: type) -> tuple[tuple[str, str], ...]:
    """The fields of a record, each with the way in which it is pictured."""
    if is_dataclass(kind):
        annotations = {field.name: str(field.type) for field in fields(kind)}
    elif hasattr(kind, "_fields"):
        annotations = {name: str(kind.__annotations__.get(name)) for name in kind._fields}
    else:
        raise NoPictureError(kind.__name__)

    def way(name: str, annotation: str) -> str:
        if name in _OFFSETS or "Span" in annotation:
            return "offset"
        return "call" if annotation.startswith("Callable[[],") else "shared" * (name == "macros")

    return tuple((name, way(name, annotation)) for name, annotation in annotations.items())


class Album:
    """The prints of one version's objects, each made once."""

    def __init__(self, names: Names) -> None:
        self.names = names
        self._prints: dict[int, tuple[Print, bool, object]] = {}

    def print_of(self, thing: Any, start: int) -> tuple[Print, bool]:
        """With its places counted from `start`. The flag says whether it has any."""
        if id(thing) not in self._prints:
            camera = Camera(self, {"offset": start}, within=thing)
            picture = camera.take(thing) if isinstance(thing, dict) else camera.record(thing)
            self._prints[id(thing)] = Print.of(picture), camera.saw_a_place, thing
        return self._prints[id(thing)][:2]


class Camera:
    """With `by_name`, pictures can be developed. Without, they show what the objects hold."""

    def __init__(
        self, album: Album, origin: Origin, *, by_name: bool = False, within: object = None
    ) -> None:
        self._album, self._origin, self._by_name = album, origin, by_name
        self._watched = album.names.watched
        # A chain is pictured with its own sides spelled out.
        self._whole = {} if isinstance(within, Chain) else album.names.whole
        #: Whether a picture so far depends on where the claim stands.
        self.saw_a_place = False

    def take(self, value: Any) -> Picture:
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

    def content(self, chain: Chain, thing: object = None) -> Picture:
        """All that a chain holds, or a thing that belongs to it."""
        start = chain.formula.start
        made, has_places = self._album.print_of(chain if thing is None else thing, start)
        return (made, self.place(start, "offset")) if has_places else made

    def place(self, value: Any, axis: str) -> Picture:
        """A number on an axis, or a pair or a slice of them."""
        if type(value) is int:
            self.saw_a_place = True
            return "place", axis, value - self._origin[axis]
        if type(value) is slice and value.step is None:
            return "slice", self.place(value.start, axis), self.place(value.stop, axis)
        if type(value) is tuple:
            return tuple, tuple(self.place(part, axis) for part in value)
        return self.take(value)

    def record(self, value: object) -> Picture:
        pictures = []
        for name, way in _layout(type(value)):  # type: ignore[arg-type]
            field = getattr(value, name)
            if not way or (way == "shared" and self._by_name):
                pictures.append(self.take(field))
            elif way == "offset":
                pictures.append(self.place(field, "offset"))
            elif way == "call":
                pictures.append(("call", self.take(field())))
            else:
                pictures.append(self._album.print_of(field, 0)[0] if field else None)
        return "record", type(value), tuple(pictures)


class Darkroom:
    """Makes the value of a picture anew, from the objects of the present version.

    `retouch` is given the name and the value of each field of a record, and may change the value.
    """

    def __init__(
        self, names: Names, origin: Origin, retouch: Callable[[str, Any], Any] | None = None
    ) -> None:
        self._things, self._origin, self._retouch = names.things, origin, retouch

    def develop(self, picture: Any) -> Any:
        if type(picture) is not tuple:
            return picture
        match picture:
            case "named", name:
                return self._things[name]
            case "record", kind, pictures:
                return self._record(kind, [self.develop(part) for part in pictures])
            case "place", axis, distance:
                return self._origin[axis] + distance
            case "slice", start, stop:
                return slice(self.develop(start), self.develop(stop))
            case "token", text, start, end, rest:
                return Token(text, *(self._origin["offset"] + n for n in (start, end)), *rest)
            case "call", result:
                value = self.develop(result)
                return lambda: value
            case "mapping", kind, factory, pairs:
                entries = {self.develop(key): self.develop(entry) for key, entry in pairs}
                return defaultdict(factory, entries) if kind is defaultdict else kind(entries)
        return picture[0](map(self.develop, picture[1]))

    def _record(self, kind: Any, values: list[Any]) -> Any:
        names = [name for name, _ in _layout(kind)]
        if self._retouch:
            values = list(map(self._retouch, names, values))
        if issubclass(kind, tuple):
            return tuple.__new__(kind, values)
        made = object.__new__(kind)
        vars(made).update(zip(names, values, strict=True))
        return made
