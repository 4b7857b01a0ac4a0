"""What each letter of a document was taken to mean, why, and how to say otherwise."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from emsym.checker.claims import terms as tm
from emsym.checker.claims.chains import Chain, Claim
from emsym.checker.claims.terms import Term
from emsym.checker.knowledge import Sense, senses, usual_senses
from emsym.checker.reports.text import printable
from emsym.checker.scopes.balance import decoded
from emsym.checker.scopes.bindings import Binding, unit_in
from emsym.checker.scopes.ranges import Kind
from emsym.checker.scopes.senses import Naming, namings
from emsym.checker.scopes.survey import Survey
from emsym.latex.tree import Letter

_MOST_LINES = 6
#: Another unit that costs less than this is nearly as likely as the best.
_CLOSE_RIVAL = 0.7
_COMMENTS = {"tex": "% emsym: {}", "rst": ".. emsym: {}", "Typst": "// emsym: {}"}
_COMMENTS |= {"Word": "emsym: {}", "formula": "emsym: {}"}


@dataclass(frozen=True)
class Meaning:
    """One letter in one meaning. A letter that changes its meaning has several."""

    #: As in messages, such as ε_r.
    letter: str
    #: Where it has this meaning: the span of each claim, and their lines.
    spans: tuple[tuple[int, int], ...]
    lines: tuple[int, ...]
    sense: str
    reason: str
    #: A comment in the document's own markup that declares the letter, or "" if none can.
    directive: str


def letters_of(survey: Survey) -> list[Meaning]:
    """In the order in which they first appear."""
    uses: dict[tuple[Term, int | None], list[Claim]] = defaultdict(list)
    for claim, reading in survey.readings.items():
        for atom in sorted(reading.letters, key=repr):
            if survey.alphabet.is_unit(atom.letter) or survey.units.key(atom):
                binding = survey.units.binding(claim, atom)
                uses[atom, binding.best if binding else None].append(claim)
    words: dict[Letter | None, list[Naming]] = defaultdict(list)
    for naming in namings(survey.chains, survey.places, survey.alphabet):
        words[survey.units.key(tm.letter(naming.letter))].append(naming)
    found = [
        _meaning(survey, atom, claims, words[survey.units.key(atom)])
        for (atom, _), claims in uses.items()
    ]
    return sorted([*found, *_imaginary_units(survey)], key=lambda meaning: meaning.spans[0])


def _meaning(survey: Survey, atom: Term, claims: list[Claim], words: list[Naming]) -> Meaning:
    key, binding = survey.units.key(atom), survey.units.binding(claims[0], atom)
    if key is None:
        return _placed(survey, repr(atom), claims, "a unit vector", "its hat or its name", "")
    traits = ["a vector"] * atom.vector
    kind = survey.ranges[claims[0].chain].domain(atom).kind
    traits += [kind.value] * (kind is not Kind.POSITIVE)
    if binding is None:
        sense, reason = "any unit", "no formula, word or custom gives it one"
        declared = "QUANTITY or UNIT"
    else:
        candidates, reason = _grounds(survey, key, binding, claims, words)
        unit = decoded(binding.best)
        names = [sense.name.replace("_", " ") for sense in candidates[:2]]
        measure = f"in {unit}" if binding.best else "a pure number"
        sense = ", ".join(filter(None, (" or ".join(n for n in names if n != "number"), measure)))
        declared = names[0] if names else str(unit) if binding.best else "number"
    spelling = survey.spellings.get(atom.letter, str(atom.letter))
    document = survey.document
    comment = _COMMENTS.get(document.converted or document.kind, "<!-- emsym: {} -->")
    directive = comment.format(f"{' '.join(_plainly(spelling, key).split())} is {declared}")
    return _placed(survey, repr(atom), claims, ", ".join([sense, *traits]), reason, directive)


def _plainly(spelling: str, key: Letter) -> str:
    """A directive knows no macros, and declares a vector and its components at once."""
    return spelling if spelling.replace(" ", "") == str(key).replace(" ", "") else str(key)


def _grounds(
    survey: Survey, key: Letter, binding: Binding, claims: list[Claim], words: list[Naming]
) -> tuple[list[Sense], str]:
    """The quantities that it may be, and all that speaks for its unit."""
    bindings = survey.units.bindings

    def fitting(candidates: Iterable[Sense], unit: int = binding.best) -> list[Sense]:
        found = {sense for sense in candidates if unit_in(bindings.system, sense) == unit}
        ordered = (sense for sense in senses().values() if sense in found)
        return sorted(ordered, key=lambda sense: -sense.share_of(key))

    customary = fitting(usual_senses(key)[0])
    if math.isinf(binding.other):
        return customary, "a directive or emsym.toml"
    sections = {survey.places[claim.chain].section for claim in claims}
    named = [n for n in words if n.place.section in sections and fitting(n.senses)]
    chains = {survey.places[chain]: chain for chain in survey.chains} if named else {}
    reasons = []
    # A formula is tested against what the others show, and is no evidence for itself.
    own = {claim.chain for claim in claims}
    if shown := [chain for chain in bindings.shown_by(key, binding.best) if own != {chain}]:
        reasons.append(f"the units balance so in {_of_chains(survey, shown)}")
    if named:
        reasons.append(f"the words in {_of_chains(survey, [chains[n.place] for n in named])}")
    reasons += ["custom"] * bool(customary)
    reason = "; ".join(reasons) or "other letters of the same name"
    rivals = [unit for unit, cost in list(binding.costs.items())[1:2] if cost < _CLOSE_RIVAL]
    for unit in rivals:
        reason += f"; {decoded(unit) if unit else 'a pure number'} is nearly as likely"
    said = fitting(sense for naming in named for sense in naming.senses)
    return [sense for sense in said if sense in customary] or said or customary, reason


def _imaginary_units(survey: Survey) -> list[Meaning]:
    uses: dict[str, list[Claim]] = defaultdict(list)
    for claim in survey.readings:
        letters = {node.letter for node in claim.nodes if node.kind == "letter"}
        for name in sorted({n.base for n in letters if survey.alphabet.is_imaginary(n)}):
            uses[name].append(claim)
    reason = "it stands in an exponent, or no line gives it a value, an argument or a derivative"
    return [_placed(survey, name, uses[name], "the imaginary unit", reason, "") for name in uses]


def _placed(survey: Survey, letter: str, claims: list[Claim], *said: str) -> Meaning:
    spans = tuple(claim.span for claim in claims)
    lines = tuple(sorted({survey.document.place(start).line for start, _ in spans}))
    return Meaning(letter, spans, lines, *said)


def _of_chains(survey: Survey, chains: Iterable[Chain]) -> str:
    starts = (
        chain.sides[0].span[0] if chain.sides[0].tokens else chain.formula.start for chain in chains
    )
    return _listed(sorted({survey.document.place(start).line for start in starts}))


def _listed(lines: Sequence[int]) -> str:
    more = f" and {len(lines) - _MOST_LINES} more" if len(lines) > _MOST_LINES else ""
    return f"line{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:_MOST_LINES]))}{more}"


def as_list(path: str, meanings: Sequence[Meaning]) -> str:
    lines = [f"{path}: {'its letters' if meanings else 'no letters were read'}"]
    for meaning in meanings:
        lines += ["", f"{meaning.letter}: {meaning.sense} ({_listed(meaning.lines)})"]
        lines += [f"      why: {meaning.reason}"]
        lines += [f"  declare: {meaning.directive}"] * bool(meaning.directive)
    return "\n".join(map(printable, lines))
