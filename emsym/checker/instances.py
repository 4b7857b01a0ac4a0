"""Laws and customary relations as equations in the author's letters and conventions."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

import sympy as sp

from emsym.checker.conventions import Conventions
from emsym.checker.dimensions import Dimensions
from emsym.checker.expansion import symbols_in
from emsym.checker.inquiry import UNREADABLE, Inquiry, Scene
from emsym.checker.knowledge import constants, table
from emsym.checker.lawbook import Law, customary, sides_of, spelled
from emsym.checker.letters import Symbol, symbol
from emsym.checker.matching import Renaming, tag_of
from emsym.checker.readings import Sides
from emsym.checker.variation import SPATIAL, UNWRITTEN, T
from emsym.checker.worlds import Equation
from emsym.latex.tree import Letter

CUSTOM = Law("the usual relations between its letters")
CONSTANTS = Law("the values of the constants")
_MATERIAL = frozenset({r"\epsilon", "n", r"\chi", "v", "u"})


@cache
def is_optional(name: Symbol) -> bool:
    optional = name.letter.base in table("laws")["special"]["optional"].split()
    return bool(optional and (name.letter.base != "F" or name.letter.sub))


def _hidden(name: Symbol) -> Symbol:
    """A law's letter that the author has none for."""
    return symbol(name.letter._replace(sup=name.letter.sup + UNWRITTEN), name.vector)


def frequency_equation(renaming: Renaming, hertz: float) -> Equation:
    name = symbol(Letter("f"))
    own = next((own for own, theirs in renaming.items() if theirs == name), _hidden(name))
    return Equation(own, sp.Float(hertz), (CONSTANTS,))


class Instances:
    """Makes each equation once for a section."""

    def __init__(self, scene: Scene, dimensions: Dimensions, conventions: Conventions) -> None:
        self.scene, self.dimensions, self.conventions = scene, dimensions, conventions
        self._equations: dict[object, list[Equation]] = {}

    def _constants(self, renaming: Renaming, letters: list[Symbol]) -> list[Equation]:
        back = {theirs: own for own, theirs in renaming.items()}
        found = []
        for name, value in constants().items():
            constant = symbol(spelled(name))
            if renaming and constant.letter.base in (r"\epsilon", r"\mu"):
                constant = back.get(constant, _hidden(constant))
            elif constant not in letters or (
                constant in renaming and constant.letter.base in ("c", "Z", r"\eta")
            ):
                continue
            elif name == "m" and symbol(Letter("e")) not in letters:
                continue  # The mass is an electron's only beside its charge.
            found.append(Equation(constant, sp.Float(value), (CONSTANTS,)))
        return found

    def _customary(
        self, inquiry: Inquiry, groups: tuple[str, ...], renaming: Renaming, letters: list[Symbol]
    ) -> list[Equation]:
        """A medium that is not mentioned is no different from the vacuum."""
        mapped = {theirs.letter for theirs in renaming.values()}
        magnetic = any(n.base == r"\mu" and n.sub != "0" for n in mapped)
        if "media" in groups:
            magnetic |= sum(n.base == r"\eta" for n in mapped) > 1 and not any(
                n.base in ("n", r"\epsilon") and n.sub != "21" for n in mapped
            )
        dielectric = any(n.base in _MATERIAL and n.sub != "0" and not n.marks for n in mapped)
        # P and M speak of a medium too, unless M is a magnetic current beside E.
        vectors = {name.letter.base for name in letters if name.vector}
        magnetic |= "M" in vectors and not vectors.isdisjoint("BH") and "E" not in vectors
        dielectric |= "P" in vectors and not vectors.isdisjoint("DE")
        mixed = any(n.sub == "0" for n in mapped) and any(
            n.sub == "" and n.base in ("k", r"\lambda", r"\eta") for n in mapped
        )
        dielectric |= mixed and (
            self.conventions.mentions_medium(inquiry.claim)
            or any(n._replace(sub="0") in mapped for n in mapped if not n.sub)
        )
        relations = [latex for group in groups for latex in customary(group)]
        if "conduction" in groups or any("tilde" in name.letter.marks for name in renaming):
            relations = [latex for latex in relations if latex not in customary("lossless")]
        if any(
            b.letter.base == "J" and (a.letter.sup or a.letter.sub not in ("", "c", "f"))
            for a, b in renaming.items()
        ):
            relations = [latex for latex in relations if latex not in customary("conduction")]
        relations += [] if magnetic else [r"\mu_r = 1", r"\mu_{r1} = 1", r"\mu_{r2} = 1"]
        relations += [] if dielectric or magnetic else [r"\epsilon_r = 1"]
        figures = any(n.kind == "number" and len(n.value) > 1 for n in inquiry.claim.nodes)
        if (
            figures
            and not inquiry.is_numeric
            and not any(n.base in (r"\eta", r"\mu", r"\epsilon") for n in mapped)
        ):
            relations.append(r"\eta_0 = 120\pi")
        if "media" in groups and Letter(r"\epsilon", sub="r") in mapped:
            relations += [r"\epsilon_{r1} = 1", r"\epsilon_{r2} = \epsilon_r"]
        return [e for latex in relations for e in self._lowered(inquiry, latex, renaming, CUSTOM)]

    def _lowered(
        self,
        inquiry: Inquiry,
        latex: str,
        renaming: Renaming,
        law: Law,
        changes: dict[sp.Expr, sp.Expr] | None = None,
    ) -> list[Equation]:
        sides = sides_of(latex)
        back = {theirs: own for own, theirs in renaming.items()}
        inside = (s for s in symbols_in(sides.lhs) | symbols_in(sides.rhs) if isinstance(s, Symbol))
        names = {s: back.get(s, s if s in SPATIAL or s == T else _hidden(s)) for s in inside}
        names |= {old: new.xreplace(names) for old, new in (changes or {}).items()}
        key = latex, frozenset(names.items()), inquiry.claim.chain.section
        if key not in self._equations:
            inquiry.budget.spend(100)
            renamed = Sides(sides.lhs.xreplace(names), sides.rhs.xreplace(names), sides.manner)
            try:
                posed = inquiry.setting.including(renamed).pose(renamed, {}, inquiry.budget)
                self._equations[key] = [Equation(a, b, (law,)) for a, b in posed.pairs if a != b]
            except UNREADABLE:
                self._equations[key] = []
        return self._equations[key]

    def _variants(
        self, inquiry: Inquiry, law: Law, renaming: Renaming, own: list[Symbol]
    ) -> Iterator[tuple[bool, dict[sp.Expr, sp.Expr]]]:
        """The law under each convention that the document leaves open."""
        mapped = set(renaming.values())
        conducts = any(
            law_letter.letter.base == r"\sigma" and not law_letter.letter.sub
            for law_letter in mapped - set(law.units)
        )
        absent = [
            s
            for s in law.units
            if is_optional(s)
            and s not in mapped
            and not (conducts and s.letter.base == "J" and not s.letter.sub)
        ]
        changes: dict[sp.Expr, sp.Expr] = dict.fromkeys(absent, sp.S.Zero)
        flips: list[dict[sp.Expr, sp.Expr]] = [{}]
        for name in law.units:
            if name in mapped and name.letter in map(
                spelled, table("laws")["special"]["either_sign"].split()
            ):
                flips.append({name: -name})
            if (
                name.vector
                and name.letter.base == "n"
                and any(tag_of(s.letter) == "second" for s in law.units)
            ):
                flips = [
                    {name: sign * name} for sign in self.conventions.normal_signs(inquiry.claim)
                ]
        complex_law = sides_of(law.latex).lhs.has(sp.I) or sides_of(law.latex).rhs.has(sp.I)
        for mirrored in self.conventions.mirrorings() if complex_law else (False,):
            for flip in flips:
                yield mirrored, changes | flip | ({sp.I: -sp.I} if mirrored else {})
