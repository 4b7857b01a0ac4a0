"""What each letter may stand for: its usual senses, and those that the prose beside it names."""

from __future__ import annotations

from collections import defaultdict

from emsym.checker.assumptions import lone_letter
from emsym.checker.claims import Chain
from emsym.checker.knowledge import Sense, plain, senses, table, usual_senses, words
from emsym.checker.letters import Letters
from emsym.checker.variation import component_of
from emsym.latex.tree import Letter

_COPULAS = frozenset(
    "is are e ist sind est sont es son denotes being indica the la il lo le el die der das".split()
)


def without_places(prose: str) -> str:
    """The words "at the surface" say where a formula holds, and not that its letter is an area."""
    return words(table("cues")["place"]).sub("", plain(prose))


class Senses:
    def __init__(self, letters: Letters, chains: list[Chain], prose: str) -> None:
        self.letters = letters
        self._named = {name for name, sense in senses().items() if sense.is_named_in(prose)}
        #: For each letter, the sections in which the prose beside it names a sense.
        self._called: dict[Letter, dict[int, list[Sense]]] = defaultdict(dict)
        self._beside: set[Letter] = set()
        self._also: dict[Letter, list[Sense]] = defaultdict(list)
        for chain in chains:
            self._note_words(chain)

    def key(self, letter: Letter) -> Letter:
        """dE, ⟨E⟩ and the components of E have the dimension of E."""
        letter = letter._replace(prefix="", marks=letter.marks - {"mean"})
        part = component_of(letter, self.letters)
        return part[0] if part and part[0].base.isupper() else letter

    def _is_pure(self, letter: Letter) -> bool:
        return self.letters.is_unit(letter)

    def usual(self, letter: Letter) -> tuple[list[Sense], bool]:
        return usual_senses(letter, vector="vec" in letter.marks)

    def _note_words(self, chain: Chain) -> None:
        first = chain.sides[0]
        letter = lone_letter(first)
        if letter is None and len(items := first.nodes[1].children if first.nodes else ()) == 2:
            applied = items[0].kind == "letter" and items[1].kind == "group"
            letter = items[0].letter if applied and len(first.nodes[0].children) == 1 else None
        if letter is None:
            return
        key = self.key(self.letters.normal(letter))
        before = plain(chain.lead).rstrip(" :,(").split()
        after = plain(chain.after).lstrip(" (").split(",")[0].split()
        explained = (
            after[:6]
            if after and (after[0] in _COPULAS or chain.after.lstrip("$ ").startswith("("))
            else []
        )
        display = chain.formula.display and chain.signs
        close = " ".join(before[-3:] + explained)
        wide = (
            without_places(chain.sentence)[-160:] if display else " ".join(before[-5:] + explained)
        )
        usual = self.usual(key)[0]
        if named := [sense for sense in usual if sense.is_named_in(wide)]:
            if not display or any(sense.is_named_in(" ".join(before[-7:])) for sense in named):
                # In a list such as "momentum in GeV, radius in metres", the last may not be meant.
                listed = [
                    s
                    for s in usual
                    if chain.lead.rstrip("$ ").endswith(",") and s.is_named_in(chain.sentence)
                ]
                self._called[key].setdefault(chain.section, []).extend(named + listed)
                self._beside |= {key} if any(s.is_named_in(close) for s in named) else set()
            else:
                self._also[key] += named
        self._also[key] += [
            sense
            for sense in senses().values()
            if sense not in usual and not named and sense.is_named_in(close)
        ]

    def senses_at(self, letter: Letter, section: int) -> list[Sense]:
        """What the prose says that the letter is, or else what it may be."""
        key = self.key(letter)
        return self._called[key].get(section) or [*self.usual(key)[0], *self._also[key]]
