"""What the subscripts of a letter say: which medium, which wave, which part of a field."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from emsym.checker.knowledge import table
from emsym.latex.tree import Letter

MEDIUM = (r"\epsilon", r"\mu")
_COORDINATES = frozenset("xyztrR")
_FIELDS = frozenset("EDBHJPMedbhj")
#: Two of these that share two labels show that the labels are those of two media.
_OF_A_MEDIUM = frozenset({*MEDIUM, "n", r"\theta", r"\vartheta", r"\eta", r"\sigma"})
_BOUNDARY_PART = re.compile(r"[12][nt]")


class Relabelling(NamedTuple):
    """The letters of a claim as a law would label them."""

    letters: dict[Letter, Letter]
    #: Whether words such as "above" tell the second medium, into which the normal points.
    is_oriented: bool = False


@cache
def _tags() -> dict[tuple[str, str], str]:
    found = {("", sub): tag for tag, subs in table("laws")["tags"].items() for sub in subs.split()}
    for row in table("laws")["own_tags"]:
        found |= {(b, s): row["tag"] for b in row["letters"].split() for s in row["subs"].split()}
    return found


@lru_cache(maxsize=4096)
def tag_of(letter: Letter) -> str:
    """Which medium, wave, polarisation, component or kind of source it belongs to, if it says."""
    sub = letter.sub.removeprefix("r") if letter.base in MEDIUM else letter.sub
    sub = sub[0] if part_of(letter) else sub
    if (own := _tags().get((letter.base, sub))) is not None:
        return own
    primes = "" if letter.base in _COORDINATES or letter.base in MEDIUM else "'" * letter.primes
    primes = "" if letter.prefix == "d" else primes
    return _tags().get(("", sub)) or _tags().get(("", primes), "")


def part_of(letter: Letter) -> str:
    """n or t for the normal or the tangential part of a field beside an interface."""
    return letter.sub[1] if _BOUNDARY_PART.fullmatch(letter.sub) else ""


@cache
def _parts() -> list[tuple[str, str]]:
    rows = table("laws")["interface"]
    found = [(mark, part) for part in "nt" for mark in rows[part].split()]
    return sorted(found, key=lambda row: -len(row[0]))


@cache
def _sides() -> list[list[str]]:
    return [pair.split() for pair in table("laws")["interface"]["sides"]]


@lru_cache(maxsize=4096)
def _split(letter: Letter) -> tuple[str, str]:
    """The label of a letter's side, and its part."""
    label = re.sub(r"[()\s]", "", letter.sub + letter.sup)
    if letter.base in MEDIUM:
        return label.removeprefix("r"), ""
    known = {side for pair in _sides() for side in pair}
    for mark, part in _parts() if letter.base in _FIELDS and label not in known else ():
        for side in (label.removesuffix(mark), label.removeprefix(mark)):
            if side in known:
                return side, part
    return label, ""


def relabelled(letters: Iterable[Letter], introduced: Iterable[Letter]) -> Relabelling:
    """E with ⊥ and "above" becomes E_2n, and the n_a and n_g of two media n_1 and n_2.

    `introduced` has the document's letters in the order in which they first stand.
    """
    split = {letter: _split(letter) for letter in letters}
    labels = {label for name, (label, _) in split.items() if name.base in _FIELDS}
    has_normal = any((name.base == "n" and name.marks) or name.sub == "n" for name in split)
    is_boundary = has_normal or any(part for _, part in split.values())
    pair = next((pair for pair in _sides() if is_boundary and labels.issuperset(pair)), None)
    is_oriented = pair is not None and pair != ["1", "2"]
    pair = pair or _media(split, introduced) or ["1", "2"]
    found = {}
    for name, (label, part) in split.items():
        found[name] = name._replace(sub="0") if name.sub == "o" else name
        if label in pair:
            relative = "r" * (name.base in MEDIUM and name.sub.startswith("r"))
            found[name] = name._replace(sub=f"{relative}{pair.index(label) + 1}{part}", sup="")
    return Relabelling(found, is_oriented)


def _media(split: dict[Letter, tuple[str, str]], introduced: Iterable[Letter]) -> list[str]:
    """Two labels that no table has are numbered in the order in which the document brings them."""
    by_base: dict[str, set[str]] = defaultdict(set)
    for name, (label, _) in split.items():
        if name.base in _OF_A_MEDIUM and label not in ("", "0", "o") and not tag_of(name):
            by_base[name.base].add(label)
    pairs = [labels for labels in by_base.values() if len(labels) == 2]
    if len(pairs) < 2 or pairs[0] != pairs[1]:
        return []
    order = (split[name][0] for name in introduced if name in split)
    found = list(dict.fromkeys(label for label in order if label in pairs[0]))
    return found if len(found) == 2 else sorted(pairs[0])
