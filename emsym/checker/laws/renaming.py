"""Which of an author's letters may stand for which letters of a law."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import combinations

from emsym.algebra.units import LENGTH, Dimension
from emsym.checker.claims.terms import Term
from emsym.checker.knowledge import table
from emsym.checker.laws.labels import MEDIUM, part_of, tag_of
from emsym.checker.laws.lawbook import Units, spelled, unit_of
from emsym.checker.scopes.balance import coded
from emsym.latex.tree import Letter

#: The law's letter for each of the author's.
Renaming = dict[Term, Term]

_NUMBER, _IMPEDANCE, _VOLTAGE = unit_of("1"), unit_of("Ω"), unit_of("V")
_VACUUM_MARKED = (*MEDIUM, "c", "k", r"\eta", r"\lambda")
_LOOKS = frozenset({"vec", "hat"})
_MOST_RENAMINGS, _BEAM = 3, 8
#: What it costs to take a letter from the customary relations, and to leave one without any.
CUSTOMARY, _UNMATCHED = 0.85, 3
#: Tags of one sort exclude one another. A law with none of a sort holds for any one of them.
_SORTS = dict.fromkeys(("first", "second", "third", "reflected"), "medium")
_SORTS |= dict.fromkeys(("x", "y", "z", "polar", "azimuthal"), "axis")
_SORTS |= dict.fromkeys(("te", "tm"), "wave") | dict.fromkeys(("electric", "magnetic"), "field")


@dataclass(frozen=True, eq=False)
class Role:
    """A letter of a law, with its unit. `role` makes one object for each."""

    letter: Term
    unit: Dimension | None

    @cached_property
    def code(self) -> int | None:
        """The unit as a number, which is quicker to compare."""
        return coded(self.unit) if self.unit else None


role = cache(Role)


@cache
def _alias_groups(vector: bool) -> dict[Dimension | None, list[str]]:
    listed = table("laws")["vector_aliases" if vector else "aliases"]
    return {unit_of(unit): groups for unit, groups in listed.items()}


@cache
def _aliases(unit: Dimension | None, vector: bool) -> dict[str, dict[str, float]]:
    """For a law's letter, what each that may stand for it costs. Later groups cost more."""
    found: dict[str, dict[str, float]] = defaultdict(dict)
    for group in _alias_groups(vector).get(unit, ()):
        names, cost = group.removeprefix("~").split(), 1.4 if group.startswith("~") else 1
        for base in names:
            found[base] = dict.fromkeys(names, cost) | found[base]
    return found


@cache
def _renamings() -> dict[tuple[Letter, Dimension | None], frozenset[Letter]]:
    rows = table("laws")["renamings"]
    return {
        (spelled(r["letter"]), unit_of(r["unit"])): frozenset(map(spelled, r["written"]))
        for r in rows
    }


def _renamed(theirs: Letter, unit: Dimension | None) -> frozenset[Letter]:
    return _renamings().get((theirs, unit), frozenset())


def bases_for(theirs: Role) -> set[str]:
    """The letters that an author may write for a law's."""
    name, unit = theirs.letter.letter, theirs.unit
    aliases = _aliases(unit, theirs.letter.vector).get(name.base, {})
    return {name.base, *aliases, *(other.base for other in _renamed(name, unit))}


def _mode_of(letter: Letter) -> str:
    """The two indices of a cutoff, which a law for another mode does not cover."""
    digits = "".join(filter(str.isdigit, letter.sub))
    return digits if len(digits) > 1 and letter.base in ("f", r"\nu", r"\lambda", r"\omega") else ""


def distance(own: Term, theirs: Term, unit: Dimension | None) -> float | None:
    """How far an author's letter is from a law's, or None if it cannot stand for it."""
    a, b = own.letter, theirs.letter
    if own.vector != theirs.vector or {"+", "-"} <= {a.sub, a.sup, b.sub, b.sup}:
        return None
    if (_mode_of(a) and _mode_of(a) != _mode_of(b)) or part_of(a) != part_of(b):
        return None
    if own.vector and ("hat" in a.marks) != ("hat" in b.marks and unit == _NUMBER):
        return None  # A direction stands for nothing else, and nothing else for a direction.
    if a in _renamed(b, unit):
        return 0.5
    if b.base in (r"\alpha", r"\beta") and any(a in _renamed(n, unit) for n in _WAVE_CONSTANTS):
        return None  # k_j is α, and so cannot be β
    gap = 0.0 if a.base == b.base else _aliases(unit, own.vector).get(b.base, {}).get(a.base)
    if gap is None:
        return None
    is_difference = a.prefix == r"\Delta" and not b.prefix and unit in (LENGTH, _VOLTAGE)
    if (a.prefix != b.prefix and not is_difference) or (a.primes != b.primes and b.base in MEDIUM):
        return None
    if (a.base, a.sub) == ("c", "0") and b.base != "c":
        return None
    if b.base in _VACUUM_MARKED and unit not in _OF_SOURCES:
        vacuum = a.sub == "0" or (a.base == "c" and not a.sub)
        if (b.sub == "0" and not vacuum) or (a.sub == "0" and b.sub != "0" and b.base != "c"):
            return None
        relative = [letter.sub.startswith("r") for letter in (a, b)]
        if b.base in MEDIUM and relative[0] != relative[1]:
            return 2 if relative[1] and a.sub == b.sub[1:] else None
    tags = tag_of(a), tag_of(b)
    if tags[0] != tags[1] and not _is_lenient(*tags, b, unit):
        return None
    magnetic = [letter.base in "Jj" and letter.sub in ("m", "im", "mi", "mag") for letter in (a, b)]
    if magnetic[0] != magnetic[1] and tags[1] != "bound":
        return None
    gap = gap * (a.base.replace("var", "") != b.base) + 0.4 * (tags[0] != tags[1])
    gap += 0.3 * ((a.sub != b.sub) + (a.primes != b.primes) + is_difference)
    return gap + 0.2 * bool((a.marks ^ b.marks) - _LOOKS)


#: Two charges or two parts of a circuit may bear any labels.
_COMPONENTS = ("q", "C", "R", "L", "I")
_WAVE_CONSTANTS = Letter(r"\alpha"), Letter(r"\beta")
_OF_SOURCES = (unit_of("C/m"), unit_of("m/F"))


def _is_lenient(own: str, theirs: str, letter: Letter, unit: Dimension | None) -> bool:
    """Whether a letter with one tag may stand for a law's with another."""
    if theirs in ("first", "second") and own in ("", "third") and letter.base in _COMPONENTS:
        return True
    if not own:
        return (
            theirs in ("first", "te", "tm", "electric", "brewster", "critical")
            or letter.base == r"\chi"
        )
    if theirs:
        return (own, theirs) == ("reflected", "second") and unit == _NUMBER
    if own in ("first", "electric", "brewster", "critical") or (
        own == "bound" and unit == unit_of("C")
    ):
        return True
    if _SORTS.get(own) == "medium" and letter.sub not in ("", "0"):
        return True
    # Ratios and impedances differ from one wave to another, and a medium is a law's own matter.
    is_general = unit not in (_NUMBER, _IMPEDANCE) and letter.base not in _VACUUM_MARKED
    return own in _SORTS and (is_general or unit in _OF_SOURCES)


#: For each of the author's letters, the roles that it may take and what each costs.
Options = Mapping[Term, Mapping[Role, float]]


def _is_confusable(own: Letter, theirs: Term, law: Units) -> bool:
    """Z_L and Z_0 of one law must not be taken for each other, nor E_2 for the E beside E_1."""
    b = theirs.letter
    if own.sub == b.sub or law[theirs] == LENGTH or (b.base in MEDIUM and b.sub == f"r{own.sub}"):
        return False
    if own in _renamed(b, law[theirs]):
        return False
    is_loose = tag_of(own) not in ("", "first", "electric") and not tag_of(b) and not b.sub
    if not is_loose and (not b.sub or tag_of(own) or tag_of(b)):
        return False
    return any(other is not theirs and other.letter.base == b.base for other in law)


def renamings(
    options: Options,
    labels: Mapping[Term, Letter],
    units: tuple[Units, Units],
    free: Collection[Term],
    spare: int,
) -> list[tuple[float, Renaming]]:
    """The nearest ways to give each letter a different one of a law or the customary relations.

    `units` are those of these two. Letters that are `free` may stay without, and `spare` others.
    """
    law, usual = units
    ways: list[tuple[float, int, Renaming]] = [(0, 0, {})]
    for own, roles in options.items():
        choices = []
        for offered, cost in roles.items():
            theirs = offered.letter
            if theirs in law:
                if law[theirs] == offered.unit and not _is_confusable(labels[own], theirs, law):
                    choices.append((cost, theirs))
            elif theirs in usual and usual[theirs] == offered.unit:
                choices.append((cost + CUSTOMARY, theirs))
        if own in law and any(theirs is own for _, theirs in choices):
            # A letter that the law itself has stands for that, and not for an alias.
            choices = [row for row in choices if row[1].letter.base == own.letter.base]
            choices = [row for row in choices if row[1] is own or law[own] != LENGTH]
        choices = sorted(choices, key=lambda row: (row[0], row[1].order))[:3]
        grown = [
            (cost + more, left, {**done, own: theirs})
            for cost, left, done in ways
            for more, theirs in choices
            if theirs not in done.values()
        ]
        needed = own not in free
        grown += [(cost + _UNMATCHED, left + needed, done) for cost, left, done in ways]
        ways = sorted((way for way in grown if way[1] <= spare), key=lambda way: way[0])[:_BEAM]
    best = [(cost, done) for cost, _, done in ways if _is_consistent(done, labels, units)]
    refunds = (
        (cost, done, sum(n in options and n not in done for n in free)) for cost, done in best
    )
    return [(cost - _UNMATCHED * count, done) for cost, done, count in refunds][:_MOST_RENAMINGS]


def _is_consistent(
    renaming: Renaming, labels: Mapping[Term, Letter], units: tuple[Units, Units]
) -> bool:
    """D_x = εE_y and η_2 = √(μ_1/ε_1) are no instances of laws that have no such labels."""
    seen: dict[str, str] = {}
    for own, theirs in renaming.items():
        tag, unit = tag_of(labels[own]), units[0].get(theirs)
        is_label = tag in _SORTS and not tag_of(theirs.letter) and not theirs.letter.sub
        if is_label and unit != LENGTH and seen.setdefault(_SORTS[tag], tag) != tag:
            return False
    return True


def reversed_pair(renaming: Renaming, law: Units) -> tuple[Term, Term] | None:
    """Two lengths such as R_1 and R_2 that stand for a law's a and b in the other order."""
    lengths = [own for own, theirs in renaming.items() if law.get(theirs) == LENGTH]
    for a, b in combinations(lengths, 2):
        own, theirs = (a.letter, b.letter), (renaming[a].letter, renaming[b].letter)
        if _are_a_pair(*own) and _are_a_pair(*theirs) and _ascends(*own) != _ascends(*theirs):
            return a, b
    return None


def _are_a_pair(a: Letter, b: Letter) -> bool:
    return a.base == b.base or {a.base, b.base} <= set("abc")


def _ascends(a: Letter, b: Letter) -> bool:
    outer = table("laws")["special"]["outer"].split()
    return (a.base, a.primes, a.sub in outer, a.sub) < (b.base, b.primes, b.sub in outer, b.sub)
