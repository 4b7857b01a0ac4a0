"""One law, as it is applied to one claim."""

from __future__ import annotations

from dataclasses import dataclass

from emsym.algebra.units import LENGTH
from emsym.checker.claims.terms import Term
from emsym.checker.laws.lawbook import Law
from emsym.checker.laws.renaming import Renaming
from emsym.checker.laws.systems import SI, Convention

#: A match that costs less than this has the law's own letters, give or take a subscript.
_EXACT = 1


@dataclass(frozen=True, eq=False)
class Match:
    """A law as it is applied to one claim. With none, the customary relations alone."""

    law: Law | None
    renaming: Renaming
    cost: float = 0
    is_named: bool = False
    #: Whether a letter of the claim or of the law has no counterpart.
    is_partial: bool = False
    mirrored: bool = False
    #: The law's letters that the claim lacks, and a repair might bring in.
    missing: tuple[Term, ...] = ()
    #: If there is one, a claim that holds by this law is neither verified nor accused.
    doubt: str = ""
    #: Whether the claim's own sentence offers it as this law, so that any difference counts.
    is_meant: bool = False
    convention: Convention = SI
    #: Whether nothing but its very letters points to the law, and they are few.
    is_slight: bool = False

    @property
    def may_accuse(self) -> bool:
        """A law that is not named is no ground for an objection, if it is a loose fit."""
        if (law := self.law) is None or self.doubt or law.lenient or self.is_slight:
            return law is None
        # With other lengths than its own, the claim may well be about another shape.
        lengths = [(a, b) for a, b in self.renaming.items() if law.units.get(b) == LENGTH]
        is_other_shape = any(a.letter.base != b.letter.base for a, b in lengths if not a.vector)
        return self.is_named or not (is_other_shape or (law.forgiving and self.cost > _EXACT))
