"""The range of each unknown: what the text states, and else what a physicist takes for granted."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Mapping

import sympy as sp

from emsym.checker.atoms import Atom
from emsym.checker.claims import Chain, Claim, Side
from emsym.checker.knowledge import plain, says
from emsym.checker.letters import Letters, Symbol
from emsym.checker.variation import component_of
from emsym.checker.worlds import Domain
from emsym.latex import lexicon as lex
from emsym.latex.tree import Letter, Node

KINDS = {"real": "signed", "complex": "complex", "integer": "integer", "positive": "positive"}
_SETS = {"R": "signed", "C": "complex", "Z": "integer", "N": "integer"}
_COUNTERS = frozenset("nmlpqNM") | {r"\ell"}
_FIELDS = frozenset("EHBDJAPMSFGUV") | {r"\psi", r"\Psi", r"\Phi", "∫"}
_FIXED = {Letter(r"\epsilon", sub="0"), Letter(r"\mu", sub="0"), Letter("c"), Letter("c", sub="0")}
_COORDINATES = {Letter(name) for name in "xyztr"}
_ANGLES = lex.ANGLES | lex.OFTEN_ANGLES
_REAL = frozenset("xytr") | {r"\omega", r"\lambda"}
_COMPLEX_MARKS = frozenset({"tilde", "under"})


def lone_letter(side: Side) -> Letter | None:
    nodes = side.nodes
    return (
        nodes[-1].letter
        if len(nodes) == 3 and nodes[-1].kind == "letter" and nodes[1].value == "+"
        else None
    )


class Assumptions:
    """What is known of the letters at the current place in the document."""

    def __init__(
        self, letters: Letters, chains: list[Chain], declared: Mapping[Letter, str]
    ) -> None:
        self.letters = letters
        self.kinds = dict(declared)
        self.bounds: dict[Letter, tuple[float, float]] = {}
        self.section = 0
        #: By section, the letters whose conjugate, modulus or real part is taken.
        self._conjugated: dict[int, set[str]] = defaultdict(set)
        self._phasors: dict[int, set[Letter]] = defaultdict(set)
        self._split: dict[int, set[Letter]] = defaultdict(set)
        self._named: dict[Chain, str] = {}
        for number, chain in enumerate(chains):
            for node in (node for side in chain.sides for node in side.nodes):
                self._note_complex(node, chain.section)
            if not chain.signs and lone_letter(chain.sides[0]):
                self._note_words(chains, number)

    def _note_complex(self, node: Node, section: int) -> None:
        if node.kind == "conjugate":
            self._conjugated[section] |= {
                n.letter.base
                for n in node.walk()
                if n.letter.base.isupper() or n is node.children[0]
            }
        if node.kind == "group" and node.value == "|" and len(node.children) == 1:
            self._phasors[section].add(self.letters.normal(node.children[0].alone().letter))
        for item, following in zip(node.children, node.children[1:], strict=False):
            if item.kind == "function" and item.value in ("re", "im", "arg"):
                operand = following.children[0].alone() if following.kind == "group" else following
                self._phasors[section].add(self.letters.normal(operand.letter))
                if item.value == "im":
                    self._split[section].add(self.letters.normal(operand.letter))

    def _note_words(self, chains: list[Chain], number: int) -> None:
        """In "for real a and b" and in "a and b real", the word covers the whole list."""
        first = last = number
        while first > 0 and _are_listed(chains[first - 1], chains[first]):
            first -= 1
        while last + 1 < len(chains) and _are_listed(chains[last], chains[last + 1]):
            last += 1
        near = [
            *plain(chains[first].lead).split()[-2:],
            *plain(chains[last].after).split(",")[0].split()[:3],
        ]
        for cue, kind in KINDS.items():
            if says(cue, " ".join(near)) and not {"part", "parte", "partie"} & set(near):
                self._named.setdefault(chains[number], kind)

    def enter(self, chain: Chain) -> None:
        """Take note of what a statement says about its letters."""
        if chain.section != self.section:
            self.section, self.bounds = chain.section, {}
        letter = lone_letter(chain.sides[0])
        if letter is None:
            return
        signs = [sign.text for sign in chain.signs]
        kind = self._named.get(chain)
        if signs == ["∈"] and chain.sides[1].tokens and "set" in chain.sides[1].tokens[0].marks:
            kind = _SETS.get(chain.sides[1].tokens[0].text)
        elif signs and (chain.listed or chain.leads_with("integer")) and letter.base in _COUNTERS:
            kind = "integer"
        for name in (letter, *map(lone_letter, chain.sharing)):
            if name and kind:
                self.kinds[self.letters.normal(name)] = kind

    def bound(self, claim: Claim, lhs: sp.Expr, rhs: sp.Expr) -> bool:
        """Note an inequality between a letter and a number, if that is what the claim is."""
        rising = claim.sign in "<≤"
        name, limit, upper = (lhs, rhs, rising) if rhs.is_number else (rhs, lhs, not rising)
        name = name.args[0] if isinstance(name, sp.Abs) and upper else name
        if not (isinstance(name, Symbol) and limit.is_number and limit.is_comparable):
            return False
        shared = (lone_letter(side) for side in claim.chain.sharing)
        for letter in (name.letter, *(self.letters.normal(s) for s in shared if s)):
            low, high = self.bounds.get(letter, (-math.inf, math.inf))
            low, high = (low, float(limit)) if upper else (float(limit), high)
            if low >= high:
                low, high = (-math.inf, high) if upper else (low, math.inf)
            self.bounds[letter] = low, high
        return True

    def is_stated(self, atom: sp.Symbol) -> bool:
        return isinstance(atom, Symbol) and (
            atom.letter in self.kinds or atom.letter in self.bounds
        )

    def is_conjugated(self, atom: sp.Symbol) -> bool:
        return isinstance(atom, Symbol) and atom.letter.base in self._conjugated[self.section]

    def domain(
        self, atom: sp.Symbol, *, real: bool = False, whole: bool = False, wide: str = ""
    ) -> Domain:
        """`real` rules out complex values, and `whole` takes n, m and their like for integers.

        `wide` is the kind for letters that might well be negative or complex.
        """
        if not isinstance(atom, Symbol):
            return Domain()
        letter = atom.letter
        part = component_of(letter, self.letters)
        owner = part[0] if part else letter
        kind = self.kinds.get(letter) or self.kinds.get(owner)
        if kind in ("signed", "positive") and letter in self._split[self.section]:
            kind = None  # Nobody takes the imaginary part of a letter that is still real.
        if kind == "integer" or (whole and letter.base in _COUNTERS and not letter.marks):
            return Domain(
                "integer",
                max(
                    1,
                    math.floor(
                        self.bounds.get(letter, (0, 0))[0]
                        if self.bounds.get(letter, (0, 0))[0] > 0
                        else 1
                    ),
                ),
                6 + max(0, self.bounds.get(letter, (0, 0))[0]),
                3,
            )
        if ("hat" in letter.marks and self.letters.is_unit(letter)) or (
            part and self.letters.is_unit(owner)
        ):
            return Domain("range", 0.2, 0.65, 1)
        supple = (
            isinstance(atom, Atom)
            or bool(part and owner.base != "k")
            or letter.base in _FIELDS
            or bool(letter.prefix)
        )
        rigidity = 0 if supple else 3 if letter in _COORDINATES else 2 if letter in _FIXED else 1
        if letter in self.bounds and not isinstance(atom, Atom):
            return _within(*self.bounds[letter], max(rigidity, 1))
        if kind is None and wide and (wide == "signed" or letter.base not in _ANGLES | _REAL):
            return (
                Domain(wide, 0.2, 3, rigidity)
                if letter.base not in _REAL or letter.base in "xyzt"
                else Domain()
            )
        if kind is None and not real and letter not in _COORDINATES:
            marked = letter.marks & _COMPLEX_MARKS or {letter, owner} & self._phasors[self.section]
            if (self.is_conjugated(atom) and letter not in _FIXED) or (
                marked and letter.base not in lex.ANGLES
            ):
                kind = "complex"
        if kind == "complex" and not real:
            return Domain(kind, rigidity=0)
        if kind == "signed" and letter.base not in (r"\epsilon", r"\mu", r"\sigma", "g"):
            return Domain(kind, rigidity=rigidity)
        return (
            Domain("positive", 0.2, 1.35, rigidity)
            if letter.base in _ANGLES
            else Domain(rigidity=rigidity)
        )


def _within(low: float, high: float, rigidity: int) -> Domain:
    if math.isfinite(high - low):
        margin = (high - low) * 0.05
        return Domain("positive" if low >= 0 else "range", low + margin, high - margin, rigidity)
    if math.isfinite(low):
        return Domain("positive", max(low, 0) * 1.1 + 0.4, max(low, 0) * 2 + 1.5, rigidity)
    if high > 0:
        return Domain("positive", high * 0.2, high * 0.9, rigidity)
    return Domain("range", 2 * high - 2, 1.1 * high - 0.5, rigidity)


def _are_listed(first: Chain, second: Chain) -> bool:
    bare = not first.signs and not second.signs and first.passage == second.passage
    return bare and (first.formula == second.formula or len(plain(second.lead)) <= 5)
