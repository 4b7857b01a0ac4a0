"""All that this stage finds out about a document before any claim is tested."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

from emsym.checker.claims import terms as tm
from emsym.checker.claims.alphabet import Alphabet
from emsym.checker.claims.chains import EQUALITIES, ORDERINGS, Chain, Claim, Side, Statements
from emsym.checker.claims.readings import UNREADABLE, Manner, Reading, first_reading, read
from emsym.checker.claims.terms import Term
from emsym.checker.knowledge import says, senses_named
from emsym.checker.scopes.conventions import conventions_of, normal_signs
from emsym.checker.scopes.data import Data
from emsym.checker.scopes.outline import Place, glosses_of, places_of
from emsym.checker.scopes.premises import Family, families_of, family_of
from emsym.checker.scopes.ranges import Kind, Ranges, ranges_of
from emsym.checker.scopes.senses import namings
from emsym.checker.scopes.stance import Stance, stance_of
from emsym.checker.scopes.units import Balance, Units
from emsym.checker.scopes.variation import Usage, Variation
from emsym.checker.settings import Settings
from emsym.documents import Document
from emsym.documents.limits import time_limit
from emsym.latex.tokens import Span
from emsym.latex.tree import Letter

_SECONDS_TO_READ = 10
_MEDIUM = (Letter("n"), Letter(r"\epsilon", sub="r"))


class Survey:
    def __init__(self, document: Document, statements: Statements, settings: Settings) -> None:
        self.document, self.chains = document, statements.chains
        self.settings = settings
        chains, prose = self.chains, document.prose
        self.alphabet = alphabet = Alphabet(chains, settings.vectors, bessel=says("bessel", prose))
        self.readings: dict[Claim, Reading] = {}
        #: Why each of the other claims has no reading.
        self.faults: dict[Claim, Exception] = {}
        self.claims = statements.claims
        self.order = {claim: n for n, claim in enumerate(self.claims)}
        for claim in self.claims:
            self._read(claim)
        #: How many claims were read, roughly if many: one more must not change every score.
        count = len(self.readings)
        self.size: int = count if count < 64 else 2 ** round(math.log2(count))
        self.places = places = places_of(document, chains)
        self.glosses: dict[Chain, list[Chain]] = {}
        for n, chain in enumerate(chains):
            same = n and chains[n - 1].formula == chain.formula
            found = self.glosses[chains[n - 1]] if same else glosses_of(n, chains, places)
            self.glosses[chain] = found[found.index(chain) + 1 :] if chain in found else found
        start = Ranges(alphabet, {letter: Kind(kind) for letter, kind in settings.kinds.items()})
        self.ranges = ranges_of(chains, places, self.glosses, self.readings, start)
        readings = self.readings
        self.conventions = conventions_of(document, chains, readings.values(), alphabet, settings)
        words = list(namings(chains, places, alphabet)), senses_named(prose)
        self.units = Units(readings, places, alphabet, words, settings.dimensions, self.conventions)
        self.data = Data(document, chains)
        self.variations = self._variations()
        #: How often each pair of sides is stated, and the claims in which each letter stands.
        self.stated = Counter(frozenset(reading.sides) for reading in self.readings.values())
        self.uses: dict[Family, list[Claim]] = defaultdict(list)
        for claim, reading in readings.items():
            for family in families_of(reading.letters):
                self.uses[family].append(claim)

    def _read(self, claim: Claim) -> None:
        try:
            with time_limit(_SECONDS_TO_READ, "reading it"):
                trees = claim.left.tree, claim.right.tree
                compares = claim.sign in (*EQUALITIES, *ORDERINGS)
                self.readings[claim] = first_reading(trees, self.alphabet, same_shape=compares)
        except Exception as error:  # SymPy raises many kinds. It becomes the claim's reason.
            self.faults[claim] = error.with_traceback(None)

    def _variations(self) -> dict[Claim, Variation]:
        own = {claim: Usage(self.alphabet).survey(r.sides) for claim, r in self.readings.items()}
        self._whole = Usage(self.alphabet)
        self._sections: dict[int, Usage] = defaultdict(lambda: Usage(self.alphabet))
        for claim, usage in own.items():
            self._whole.include(usage)
            self._sections[self.places[claim.chain].section].include(usage)
        self._cylindrical = {n: self._is_cylindrical(n) for n in self._sections}
        return {claim: self.variation(claim, usage) for claim, usage in own.items()}

    def variation(self, claim: Claim, own: Usage) -> Variation:
        section = self.places[claim.chain].section
        cylindrical = self._cylindrical.get(section, False)
        return Variation(own, self._sections[section], self._whole, cylindrical)

    def has_a_shape(self, side: Side) -> bool:
        """Whether a side is a scalar or a vector when it is read by itself."""
        with suppress(*UNREADABLE):
            return bool(read((side.tree, side.tree), self.alphabet, Manner()))
        return False

    def speaks_of_tensors(self, claim: Claim) -> bool:
        return says("tensor", self._prose_of(self.places[claim.chain].section))

    def _prose_of(self, section: int) -> str:
        edges = [0, *(heading.offset for heading in self.document.headings), None]
        return self.document.prose[edges[section] : edges[section + 1]]

    def _is_cylindrical(self, section: int) -> bool:
        prose = self._prose_of(section)
        named = says("cylindrical", prose) and not says("spherical", prose)
        return named and not self._sections[section].has_two_angles

    @cached_property
    def spellings(self) -> dict[Letter, str]:
        """How the author writes each letter."""
        found: dict[Letter, str] = {}
        nodes = (node for chain in self.chains for side in chain.sides for node in side.nodes)
        for node in (node for node in nodes if node.kind == "letter"):
            text = self.document.text[slice(*node.span)]
            head, _, tail = text.partition("^")
            text = head if node.upper and "_" not in tail else text
            whole = text.count("{") == text.count("}") and len(text) < 40
            if whole and ("^" not in text or node.letter.sup):
                found.setdefault(self.alphabet.normal(node.letter), text)
        return found

    def scope(self, claim: Claim, reading: Reading | None = None) -> Scope:
        """With another reading, the scope of that in the claim's place."""
        if reading is None:
            return Scope(self, claim, self.readings[claim], self.variations[claim])
        usage = Usage(self.alphabet).survey(reading.sides)
        return Scope(self, claim, reading, self.variation(claim, usage))


@dataclass(frozen=True, eq=False)
class Scope:
    """One claim with its usual reading, and what is known where it stands."""

    survey: Survey
    claim: Claim
    reading: Reading
    variation: Variation

    @property
    def place(self) -> Place:
        return self.survey.places[self.claim.chain]

    @property
    def ranges(self) -> Ranges:
        return self.survey.ranges[self.claim.chain]

    @cached_property
    def stance(self) -> Stance:
        return stance_of(self.claim, self.place)

    @property
    def balance(self) -> Balance:
        return self.survey.units.balance(self.claim)

    def balances_otherwise(self) -> bool:
        """Whether its units balance once some doubt is settled the unusual way."""
        survey, reading = self.survey, self.reading
        for doubt in sorted(reading.doubts - {"lower-sign", "face-value"})[:3]:
            with suppress(*UNREADABLE):
                other = read(reading.trees, survey.alphabet, reading.manner.also(doubt))
                if survey.units.cost(self.claim, other.sides, 1) < 1:
                    return True
        return False

    @property
    def has_medium(self) -> bool:
        """Whether the section has a refractive index or a relative permittivity."""
        claims = (claim for name in _MEDIUM for claim in self.survey.uses[family_of(name)])
        return any(self.survey.places[c.chain].section == self.place.section for c in claims)

    @cached_property
    def normal_signs(self) -> tuple[int, ...]:
        return normal_signs(self.survey.document, self.claim.chain)

    @cached_property
    def states_figures(self) -> bool:
        """Whether the values of its letters are of use."""
        sides = self.reading.sides
        decimals = any(not atom.data.is_whole for side in sides for atom in side.figures)
        measured = decimals or self.reading.has(tm.UNIT)
        return measured or any(not side.unknowns and side is not tm.ZERO for side in sides)

    def line_of(self, claim: Claim) -> int:
        return self.survey.document.place(claim.right.span[0]).line

    def quote(self, span: Span) -> str:
        """A term of the source, on one line and without its sign."""
        return " ".join(self.survey.document.text[slice(*span)].split()).lstrip("+- ")

    def is_a_multiple(self, name: Term, other: Term) -> bool:
        """Whether the section gives one letter as the other times a third, as N = nl does."""
        survey, section = self.survey, self.place.section
        claims = survey.uses.get(family_of(name.letter), ())
        near = (survey.readings[c] for c in claims if survey.places[c.chain].section == section)
        values = (reading.sides[1] for reading in near if reading.subject is name)
        return any(v.op == "mul" and other in v.args and len(v.unknowns) > 1 for v in values)

    @property
    def is_offered(self) -> bool:
        """Whether the words present it as a value, as "the field is" does."""
        return self.place.leads_with("offering")

    def is_fresh(self, letter: Term) -> bool:
        """Whether the letter first stands in this statement, or in the formula that it explains."""
        first = next(iter(self.survey.uses[family_of(letter.letter)]), self.claim).chain
        return first is self.claim.chain or self.claim.chain in self.survey.glosses[first]

    def is_new(self, letter: Term) -> bool:
        """Whether no earlier statement has the letter."""
        claims = self.survey.uses[family_of(letter.letter)]
        return not claims or claims[0].chain is self.claim.chain
