"""Names for the objects of one version of a document.

Which chain inherits which name only matters for speed: whatever was read of it is compared.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import is_dataclass
from difflib import SequenceMatcher
from enum import Enum
from itertools import count, takewhile
from typing import Any

from emsym.checker.claims.chains import Chain, Claim
from emsym.checker.scopes.outline import Place
from emsym.checker.scopes.premises import Condition, Premise
from emsym.checker.scopes.survey import Survey

Name = tuple[Any, ...]


class ChainNumbers:
    """Numbers the chains, so that one keeps its number when the text around it changes."""

    def __init__(self) -> None:
        self._keys: list[Hashable] = []
        self._numbers: list[int] = []
        self._unused = count()

    def numbers(self, chains: Sequence[Chain]) -> list[int]:
        keys: list[Hashable] = [(c.sides[0].source.latex, c.sides[0].address) for c in chains]
        inherited = {new: self._numbers[old] for old, new in _pairs(self._keys, keys)}
        self._keys = keys
        self._numbers = [inherited.get(n, next(self._unused)) for n in range(len(keys))]
        return self._numbers


def _pairs(old: list[Hashable], new: list[Hashable]) -> Iterator[tuple[int, int]]:
    def alike(first: list[Hashable], second: list[Hashable]) -> int:
        return sum(1 for _ in takewhile(lambda p: p[0] == p[1], zip(first, second, strict=False)))

    head = alike(old, new)
    tail = alike(old[head:][::-1], new[head:][::-1])
    yield from ((n, n) for n in range(head))
    yield from ((len(old) - n, len(new) - n) for n in range(1, tail + 1))
    matcher = SequenceMatcher(None, old[head : len(old) - tail], new[head : len(new) - tail])
    for _, start, end, first, last in matcher.get_opcodes():
        yield from zip(
            range(head + start, head + end), range(head + first, head + last), strict=False
        )


class Names:
    """An object is either watched, so that each read of it is a fact, or compared as a whole."""

    def __init__(self, survey: Survey, numbers: Sequence[int]) -> None:
        self.things: dict[Name, Any] = {}
        #: These two go by `id`. The second has the chain that each object belongs to.
        self.watched: dict[int, Name] = {}
        self.whole: dict[int, tuple[Name, Chain]] = {}
        #: The objects that speak of the whole document, such as its alphabet.
        self.services: list[object] = []
        self._made: Counter[Name] = Counter()
        self._name_service(("survey",), survey)
        for number, chain in zip(numbers, survey.chains, strict=True):
            self.watch(("chain", number), chain)
            for claim in chain.claims:
                self.watch(("claim", number, claim.index), claim)
            parts = (part for side in chain.sides for part in (side, *side.nodes))
            for index, part in enumerate(parts):
                self._name_whole(("part", number, index), part, chain)
        for attribute, table in vars(survey).items():
            if isinstance(table, dict):
                self._name_entries(attribute, table)

    def watch(self, name: Name, thing: object) -> None:
        self.things[name], self.watched[id(thing)] = thing, name

    def add_stated(self, stated: Sequence[Premise] | Sequence[Condition]) -> None:
        """Name what has been added to the end of one of the ledger's lists."""
        new: list[Any] = list(takewhile(lambda s: id(s) not in self.watched, reversed(stated)))
        for line in reversed(new):
            self.add(line.claim, line)

    def add(self, claim: Claim, thing: object) -> None:
        """Watch something that the check has made of a claim, such as its verdict."""
        if id(thing) not in self.watched:
            key = type(thing), self.watched[id(claim)]
            self._made[key] += 1
            self.watch((*key, self._made[key]), thing)

    def _name_whole(self, name: Name, thing: object, chain: Chain) -> None:
        self.things[name], self.whole[id(thing)] = thing, (name, chain)

    def _name_service(self, name: Name, service: object) -> None:
        if id(service) in self.watched:
            return
        self.watch(name, service)
        self.services.append(service)
        for attribute, value in vars(service).items():
            if _is_service(value):
                self._name_service((*name, attribute), value)

    def _name_entries(self, attribute: str, table: dict[Any, Any]) -> None:
        for key, value in table.items():
            if isinstance(key, int) and _is_service(value):
                self._name_service((attribute, key), value)
            elif isinstance(key, Claim | Chain) and is_dataclass(value):
                name = attribute, self.watched[id(key)]
                if isinstance(value, Place):
                    self.watch(name, value)
                else:
                    self._name_whole(name, value, key.chain if isinstance(key, Claim) else key)


def _is_service(value: object) -> bool:
    is_ours = type(value).__module__.startswith("emsym.")
    return (
        is_ours and hasattr(value, "__dict__") and not isinstance(value, Enum | tuple | Exception)
    )
