"""Which of an author's letters may stand for which letters of a law."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import cache

from emsym.algebra.units import Dimension
from emsym.checker.knowledge import table
from emsym.checker.lawbook import spelled
from emsym.checker.letters import Symbol
from emsym.latex.tree import Letter

Units = Mapping[Symbol, Dimension | None]
#: The law's letter for each of the author's.
Renaming = dict[Symbol, Symbol]

_MEDIUM = (r"\epsilon", r"\mu")
_VACUUM_MARKED = (*_MEDIUM, "c", "k", r"\eta", r"\lambda")
_COORDINATES = frozenset("xyzt")
_LOOKS = frozenset({"vec", "hat"})
_MOST_RENAMINGS = 3


@cache
def _aliases() -> dict[tuple[Dimension, str], set[str]]:
    found: dict[tuple[Dimension, str], set[str]] = {}
    for unit, groups in table("laws")["aliases"].items():
        for group in groups:
            for base in group.split():
                found.setdefault((Dimension.parse(unit), base), set()).update(group.split())
    return found


@cache
def bases_for(base: str, unit: Dimension | None) -> frozenset[str]:
    """The letters that an author may write for a law's."""
    renamed = {spelled(name).base for name in table("laws")["renamings"].get(base, ())}
    return frozenset({base} | renamed | (_aliases().get((unit, base), set()) if unit else set()))


@cache
def _tags() -> dict[str, str]:
    return {sub: tag for tag, subs in table("laws")["tags"].items() for sub in subs.split()}


def tag_of(letter: Letter) -> str:
    """Which medium, wave, polarisation or component a letter belongs to, if it says."""
    sub = letter.sub.removeprefix("r") if letter.base in _MEDIUM else letter.sub
    if (letter.base in "RPW" and sub in ("s", "i", "in")) or letter.base in (
        "J",
        "j",
        "K",
        r"\rho",
        r"\sigma",
        r"\omega",
        "v",
        "u",
    ):
        sub = sub if sub.isdigit() else ""
    primes = "" if letter.base in _COORDINATES or letter.base in _MEDIUM else "'" * letter.primes
    return _tags().get(sub) or _tags().get(primes, "")


def _mode_of(letter: Letter) -> str:
    """The two indices of a cutoff, which a law for another mode does not cover."""
    digits = "".join(filter(str.isdigit, letter.sub))
    return digits if len(digits) > 1 and letter.base in ("f", r"\nu", r"\lambda", r"\omega") else ""


@cache
def distance(own: Symbol, theirs: Symbol, unit: Dimension | None) -> float | None:
    """How far an author's letter is from a law's, or None if it cannot stand for it."""
    a, b = own.letter, theirs.letter
    if own.vector != theirs.vector or {"+", "-"} <= {a.sub, a.sup, b.sub, b.sup}:
        return None
    if (mode := _mode_of(a)) and mode != _mode_of(b):
        return None
    if a in map(spelled, table("laws")["renamings"].get(b.base, ())) and not b.sub:
        return 0.5
    if b.base in table("laws")["renamings"] and any(
        a in map(spelled, names) for names in table("laws")["renamings"].values()
    ):
        return None  # k_j is α, and so cannot be β
    if a.base not in (_aliases().get((unit, b.base), {b.base}) if unit else {b.base}):
        return 1.5 if own.vector and "n" in (a.sub, b.sub) and "n" in (a.base, b.base) else None
    if a.prefix not in (
        b.prefix,
        r"\Delta" if b.base in "lL" or b.base == r"\ell" else b.prefix,
    ) or (a.primes != b.primes and b.base in _MEDIUM):
        return None
    if b.base in _VACUUM_MARKED:
        vacuum = a.sub == "0" or (a.base == "c" and not a.sub)
        if (b.sub == "0" and not vacuum) or (a.sub == "0" and b.sub != "0" and b.base != "c"):
            return None
        relative = [letter.sub.startswith("r") for letter in (a, b)]
        if b.base in _MEDIUM and relative[0] != relative[1]:
            return 2 if relative[1] and a.sub == b.sub[1:] else None
    tags = tag_of(a), tag_of(b)
    if tags[0] != tags[1]:
        lenient = (
            {"", "first"} == set(tags)
            or (not tags[0] and tags[1] in ("te", "tm", "electric"))
            or tags == ("electric", "")
            or (tags == ("reflected", "second") and unit == Dimension())
        )
        if not lenient and not (
            not tags[1] and b.sub not in ("", "0") and tags[0] in ("reflected", "first", "second")
        ):
            return None
    magnetic = [letter.base in "Jj" and "m" in letter.sub for letter in (a, b)]
    if magnetic[0] != magnetic[1]:
        return None
    return (
        (a.base != b.base)
        + 0.3 * (a.sub != b.sub)
        + 0.3 * (a.primes != b.primes)
        + 0.2 * bool((a.marks ^ b.marks) - _LOOKS)
        + 0.4 * (tags[0] != tags[1])
    )


def _has_twin(name: Symbol, law: Units) -> bool:
    return name in law and any(s is not name and s.letter.base == name.letter.base for s in law)


def renamings(
    own: list[Symbol],
    law: Units,
    others: Units,
    fits: Callable[[Symbol, Dimension | None], bool],
    spare: int = 0,
) -> Iterator[tuple[float, Renaming]]:
    """The nearest ways to give each of the author's letters a different letter of the law, or of
    the customary relations. Up to `spare` letters may stay without one."""
    options = []
    for letter in own:
        scored = [
            (gap + (0.85 if theirs not in law else 0), theirs.name, theirs)
            for theirs, unit in {**others, **law}.items()
            if (gap := distance(letter, theirs, unit)) is not None and fits(letter, unit)
        ]
        # A letter that the law itself has stands for that, and not for an alias.
        if any(theirs in law and theirs.letter == letter.letter for _, _, theirs in scored):
            scored = [row for row in scored if row[2].letter.base == letter.letter.base]
        # Z_L and Z_0 of one law must not be taken for each other.
        scored = [
            row
            for row in scored
            if not _has_twin(row[2], law)
            or row[2].letter.sub == letter.letter.sub
            or tag_of(row[2].letter)
            or tag_of(letter.letter)
            or not row[2].letter.sub
        ]
        options.append(
            [(gap, theirs) for gap, _, theirs in sorted(scored, key=lambda row: row[:2])[:3]]
        )
    if sum(not choices for choices in options) > spare:
        return
    partial: list[tuple[float, Renaming]] = [(0, {})]
    for n, (letter, choices) in enumerate(zip(own, options, strict=True)):
        grown = [
            (cost + gap, {**done, letter: theirs})
            for cost, done in partial
            for gap, theirs in choices
            if theirs not in done.values()
        ]
        grown += [(cost + 3, done) for cost, done in partial if n - len(done) < spare]
        partial = sorted(grown, key=lambda row: row[0])[:12]
    yield from partial[:_MOST_RENAMINGS]
