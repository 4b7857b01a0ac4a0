"""Find the laws that a set of letters could spell, by their units and operators."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cache, cached_property, lru_cache
from itertools import starmap

from emsym.checker.claims.terms import Term
from emsym.checker.knowledge import table
from emsym.checker.laws import customary_relations
from emsym.checker.laws.lawbook import Law, Row, law_from, letter_of, rows, unit_of
from emsym.checker.laws.renaming import CUSTOMARY, Options, Role, bases_for, distance, role
from emsym.checker.laws.shapes import OPERATIONS, Shape, unlikeness
from emsym.checker.scopes.variation import CURVED

#: What a role is an instance of. The customary relations lead from one to another of its kind.
Kind = Role | str
MEDIUM = "medium"
#: Several laws together are tried after any one that is built like the claim.
_SYSTEM = 2
#: J = σE makes a current of these two.
_CURRENT, _OHMIC = "current", ("conductivity", "electric True ")


@cache
def kind_of(offered: Role) -> Kind:
    name = offered.letter
    if name in (usual := customary_relations.all_units()) and usual[name] == offered.unit:
        for kind, units in table("laws")["kinds"].items():
            if offered.unit in map(unit_of, units):
                is_field = kind in ("electric", "magnetic")
                return f"{kind} {name.vector} {name.letter.sub}" if is_field else str(kind)
    return offered


@cache
def _role_of(key: str, unit: str) -> Role:
    return role(letter_of(key), unit_of(unit))


class Entry:
    """A law that is not made until it is a candidate."""

    def __init__(self, row: Row) -> None:
        self.row, self.shape = row, _shape(row.get("shape", ""))
        self.roles = list(map(_role_of, row["letters"], row["units"]))
        self.optional = frozenset(map(letter_of, row.get("optional", ())))
        self.kinds = frozenset(map(kind_of, self.roles))
        #: The letters that a claim may leave out, as it may leave r and θ to its unit vectors.
        self.implied = self.optional | CURVED if "axis" in self.shape else self.optional
        if row.get("form") == "system":
            self.implied = frozenset(offered.letter for offered in self.roles)
        stated = (r for r in self.roles if r.letter not in self.implied)
        #: The kinds of letter that the author must have.
        self.needed = (frozenset(map(kind_of, stated)) if self.implied else self.kinds) - {MEDIUM}
        #: The kinds that the customary relations tie to its own.
        self.joined = {kind for kind in self.kinds if isinstance(kind, str)}
        self.joined |= {MEDIUM, *_OHMIC * (_CURRENT in self.joined)} if self.joined else set()
        self.accepted = self.kinds | self.joined

    @cached_property
    def law(self) -> Law:
        return law_from(self.row)

    @cached_property
    def is_sum(self) -> bool:
        """Whether it only combines like quantities, as any letters of that unit might."""
        is_of_fields = self.shape & OPERATIONS or "boundary" in self.row.get("form", "")
        return (
            len({r.unit for r in self.roles}) == 1
            and not is_of_fields
            and self.roles[0].unit != unit_of("1")
        )

    @cached_property
    def is_geometry(self) -> bool:
        """Whether it has only lengths and angles, so that any triangle would seem to obey it."""
        return {offered.unit for offered in self.roles} <= {unit_of("m"), unit_of("1")}

    def unlikeness(self, shape: Shape) -> float:
        return _SYSTEM if self.row.get("form") == "system" else unlikeness(shape, self.shape)

    def lacks(self, offered: Role, kinds: set[Kind]) -> bool:
        """Whether letters of these kinds leave one of its own without a value."""
        kind = kind_of(offered)
        is_ohmic = kind == _CURRENT and kinds.issuperset(_OHMIC)
        return kind != MEDIUM and kind not in kinds and not is_ohmic

    def takes(self, offered: Role) -> bool:
        """Whether a letter in this role bears on the law."""
        return kind_of(offered) in self.accepted


@cache
def _shape(text: str) -> Shape:
    return frozenset(text.split())


class Index:
    """It is built part by part, as claims ask for letters and operations."""

    def __init__(self, listed: Iterable[Row]) -> None:
        self._rows: dict[Shape, list[Row]] = defaultdict(list)
        spellings: dict[tuple[str, str], None] = {}
        for row in listed:
            self._rows[_shape(row.get("shape", "")) & OPERATIONS].append(row)
            spellings |= dict.fromkeys(zip(row["letters"], row["units"], strict=True))
        usual = (role(*pair) for pair in customary_relations.all_pairs())
        self._by_base: dict[str, list[Role]] = defaultdict(list)
        for offered in dict.fromkeys((*usual, *starmap(_role_of, spellings))):
            for base in bases_for(offered):
                self._by_base[base].append(offered)
        self.roles_of = lru_cache(maxsize=4096)(self._roles_of)
        self._entries = cache(lambda operations: list(map(Entry, self._rows[operations])))

    def complete(self) -> None:
        for operations in list(self._rows):
            self._entries(operations)

    def _roles_of(self, own: Term) -> dict[Role, float]:
        """The letters of laws that an author's letter may stand for, and how far each is."""
        found = ((r, distance(own, r.letter, r.unit)) for r in self._by_base[own.letter.base])
        return {r: gap for r, gap in found if gap is not None}

    def candidates(
        self, options: Options, shape: Shape, free: Collection[Term], spare: int
    ) -> list[tuple[float, Entry]]:
        """The laws that leave at most `spare` letters over on either side, with a rough cost."""
        kinds = {own: _cheapest_kinds(roles) for own, roles in options.items()}
        reached = {kind for own in kinds.values() for kind in own}
        units = {kind.unit for kind in reached if isinstance(kind, Role)}
        implied = {_CURRENT} if reached.issuperset(_OHMIC) else set()
        at_hand, entries, found = reached | implied, self._entries(shape & OPERATIONS), []
        if spare:
            entries = [entry for entry in entries if len(entry.needed - at_hand) <= spare]
        else:
            entries = [entry for entry in entries if entry.needed <= at_hand]
        bound = [set(kinds[own]) for own in options if own not in free]
        for entry in entries:
            if sum(map(entry.accepted.isdisjoint, bound)) > spare:
                continue
            if reached.isdisjoint(entry.needed or entry.kinds):
                continue
            if entry.row.get("form") == "system" and (spare or "second" not in shape):
                continue  # One of its equations would do.
            if "asks" in entry.row and units.isdisjoint(map(unit_of, entry.row["asks"])):
                continue
            if len(entry.needed) > len(options) + spare + len(implied):
                continue
            cost, strangers, direct = entry.unlikeness(shape), 0, 0
            for own, roles in options.items():
                exact = [roles[r] for r in entry.roles if r in roles]
                if exact:
                    cost, direct = cost + min(exact), direct + 1
                elif akin := [gap for kind, gap in kinds[own].items() if kind in entry.joined]:
                    cost += min(akin) + CUSTOMARY / 2
                elif own not in free:
                    strangers += 1
            if strangers <= spare:
                cost += 0.25 * abs(len(entry.roles) - len(entry.optional) - direct)
                found.append((cost + 2 * (len(entry.needed - at_hand) + strangers), entry))
        return found


def _cheapest_kinds(roles: Mapping[Role, float]) -> dict[Kind, float]:
    by_cost = sorted(roles.items(), key=lambda item: -item[1])
    return {kind_of(offered): gap for offered, gap in by_cost}


@lru_cache(maxsize=4)
def index_with(own_rows: tuple[str, ...]) -> Index:
    """That of the course and the tables, and of the user's own derivations."""
    return Index((*map(json.loads, own_rows), *rows()))


def prepare() -> None:
    """Build the index now, and not when the first claim needs it."""
    index_with(()).complete()
