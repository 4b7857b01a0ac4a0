"""Turn Typst's formulas into LaTeX with pandoc.

Pandoc gives up on a whole file at its first unknown name, and nearly every real file imports a
template that the sandbox cannot fetch. So it gets only the formulas and the definitions they use.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from emsym.documents.pandoc import Pandoc, RejectedError
from emsym.documents.respelling import respelled
from emsym.documents.typst.grouping import regrouped
from emsym.documents.typst.syntax import NAME

_PLACE = re.compile(r"\(line (\d+), column \d+\):\s*")
_UNKNOWN = re.compile(r'Identifier "([^"]+)" not found')
# In maths, a name has two letters or more, unless it follows a #.
_IN_MATHS = re.compile(rf'"(?:[^"\\]|\\.)*+"|#({NAME})|(?<![^\W\d_])([^\W\d_][^\W_]+)')
_MARK = "formula"


class Definition(NamedTuple):
    """With no `code`, the name has a value that only running the whole file would tell."""

    name: str
    code: str = ""


class Converted(NamedTuple):
    latex: str = ""
    fault: str = ""


def convert(entries: Sequence[Definition | str]) -> list[Converted]:
    """One result for each formula among the entries, which are in the order of the file."""
    batch = _Batch(entries)
    batch.convert([number for number in batch.needs if number not in batch.results])
    return [batch.results[number] for number in batch.needs]


def _names_in(formula: str) -> set[str]:
    names = {code or maths for code, maths in _IN_MATHS.findall(formula)}
    has_code = re.search(r"#[\w.-]*[({\[]", formula)
    return names | set(re.findall(NAME, formula)) if has_code else names


class _Batch:
    def __init__(self, entries: Sequence[Definition | str]) -> None:
        self._pandoc = Pandoc("typst")
        self._code = [regrouped(e if isinstance(e, str) else e.code) for e in entries]
        self.results: dict[int, Converted] = {}
        #: For each formula, the definitions that it rests on.
        self.needs: dict[int, set[int]] = {}
        in_force: dict[str, set[int]] = {}
        unknown: dict[int, str] = {}
        for number, entry in enumerate(entries):
            if isinstance(entry, str):
                names = _names_in(entry)
            else:
                names = {*re.findall(NAME, entry.code), *_names_in(entry.code)}
            needs = set().union(*(in_force.get(name, ()) for name in names))
            if isinstance(entry, Definition):
                in_force[entry.name] = {number, *needs}
                unknown |= {} if entry.code else {number: entry.name}
                continue
            self.needs[number] = needs
            if lacking := sorted(needs & unknown.keys()):
                fault = f"{unknown[lacking[0]]} comes from Typst code that is not run"
                self.results[number] = Converted(fault=fault)

    def convert(self, formulas: list[int]) -> None:
        while formulas:
            numbers = sorted(set(formulas).union(*(self.needs[number] for number in formulas)))
            blocks = [self._block(number) for number in numbers]
            try:
                tree = self._pandoc.tree("".join(blocks).encode(errors="replace"))
            except RejectedError as error:
                said = str(error)
            else:
                found = _formulas_in(tree)
                lost = Converted(fault="pandoc made no formula of it")
                self.results |= {number: found.get(number, lost) for number in formulas}
                return
            culprits = self._culprits(said, formulas, numbers, blocks)
            if not culprits:
                self.convert(formulas[: len(formulas) // 2])
                self.convert(formulas[len(formulas) // 2 :])
                return
            self.results |= dict.fromkeys(culprits, Converted(fault=_fault(said)))
            formulas = [number for number in formulas if number not in culprits]

    def _block(self, number: int) -> str:
        mark = f"{_MARK}{number} " if number in self.needs else ""
        return f"{mark}{self._code[number]}\n\n"

    def _culprits(
        self, said: str, formulas: list[int], numbers: list[int], blocks: list[str]
    ) -> set[int]:
        """The formulas that an error is about, or none if it does not tell."""
        place, unknown = _PLACE.search(said), _UNKNOWN.search(said)
        if len(formulas) == 1:
            return set(formulas)
        if not place:
            return set()
        lines = list(accumulate((block.count("\n") for block in blocks[:-1]), initial=1))
        at = numbers[bisect_right(lines, int(place[1])) - 1]
        if at not in self.needs:
            # A function may fail for some arguments only.
            is_function = re.match(rf"#let\s+{NAME}\(", self._code[at])
            return set() if is_function else {n for n in formulas if at in self.needs[n]}
        if not unknown:
            return {at}
        # The name is as unknown in the other formulas, unless they have a definition of it.
        name, defining = unknown[1], re.compile(rf"#let\s+{re.escape(unknown[1])}(?![\w-])")
        using = (number for number in formulas if name in _names_in(self._code[number]))
        return {at} | {
            n for n in using if not any(defining.match(self._code[d]) for d in self.needs[n])
        }


def _fault(said: str) -> str:
    if (unknown := _UNKNOWN.search(said)) and unknown[1] == "unsupported-arguments":
        return "these arguments of a package's function are not supported"
    if unknown:
        return f"{unknown[1]} is not known to pandoc; if a package defines it, define it with #let"
    return f"pandoc cannot read it: {_PLACE.split(said)[-1].partition(chr(10))[0][:100]}"


def _formulas_in(tree: Any) -> dict[int, Converted]:
    found = {}
    for block in tree["blocks"]:
        parts = (
            [part for part in block["c"] if part["t"] != "Space"] if block["t"] == "Para" else []
        )
        if [part["t"] for part in parts] == ["Str", "Math"]:
            number = parts[0]["c"].removeprefix(_MARK)
            if number.isdecimal():
                found[int(number)] = Converted(respelled(parts[1]["c"][1]))
    return found
