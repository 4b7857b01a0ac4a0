"""The tables that the checker's knowledge of letters and words lives in."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from emsym.algebra.units import Dimension
from emsym.latex.tree import Letter


@cache
def table(name: str) -> dict[str, Any]:
    return tomllib.loads(files(__name__).joinpath(f"{name}.toml").read_text(encoding="utf-8"))


def constants() -> dict[str, float]:
    """The values in SI units, by their letters in LaTeX."""
    kinds = table("laws")["constants"].values()
    return {name: value for kind in kinds for name, value in kind.items()}


@lru_cache(maxsize=4096)
def plain(prose: str) -> str:
    """Lower case, with neither accents nor markup."""
    prose = re.sub(r"\\[`'\"^~]|\\[A-Za-z]+|[*_{}$]", "", prose.replace("’", "'"))
    letters = unicodedata.normalize("NFKD", prose.lower())
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


@cache
def words(pattern: str, *, whole: bool = True) -> re.Pattern[str]:
    pattern = pattern.replace("\n", "")
    return re.compile(rf"(?<![a-z])(?:{pattern})" + ("(?![a-z])" if whole else ""))


def says(cue: str, prose: str) -> bool:
    """Whether the prose holds one of the words listed for a cue."""
    return bool(prose) and bool(words(table("cues")[cue]).search(plain(prose)))


@dataclass(frozen=True)
class Sense:
    """One thing that a letter may stand for. A dimension of None fits anything."""

    name: str
    dimension: Dimension | None
    vector: bool
    words: str

    def is_named_in(self, prose: str) -> bool:
        return bool(words(self.words, whole=False).search(plain(prose)))


@cache
def senses() -> dict[str, Sense]:
    return {
        name: Sense(
            name,
            None if row["unit"] == "?" else Dimension.parse(row["unit"]),
            row.get("vector", False),
            row["words"],
        )
        for name, row in table("meanings").items()
    }


@cache
def _by_letter() -> dict[tuple[str, str], list[tuple[Sense, bool]]]:
    index: dict[tuple[str, str], list[tuple[Sense, bool]]] = {}
    for name, row in table("meanings").items():
        for spelling in row["letters"].split():
            base, _, sub = spelling.rstrip("!").partition("_")
            entry = senses()[name], spelling.endswith("!")
            index.setdefault((base, sub.strip("{}")), []).append(entry)
    return index


def usual_senses(letter: Letter, *, vector: bool) -> tuple[list[Sense], bool]:
    """What the letter usually means, and whether it hardly ever means anything else."""
    index = _by_letter()
    found = index.get((letter.base, letter.sub), []) if letter.sub else []
    if letter.base in (r"\epsilon", r"\mu") and letter.sub.strip("0123456789") == "r":
        return [sense for sense, _ in index[letter.base, ""] if "relative" in sense.name], True
    if not any(firm for _, firm in found):
        found = found + index.get((letter.base, ""), [])
    firm_ones = [sense for sense, firm in found if firm and not (letter.marks - {"vec"})]
    return firm_ones or [sense for sense, _ in found if sense.vector or not vector], bool(firm_ones)
