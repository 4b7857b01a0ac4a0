"""Which of the customary relations, and which defaults, go with some letters."""

from __future__ import annotations

from collections.abc import Collection
from functools import lru_cache

from emsym.algebra.units import Dimension
from emsym.checker.claims.terms import Term
from emsym.checker.laws.labels import MEDIUM, part_of, tag_of
from emsym.checker.laws.lawbook import Law, Units, customary, unit_of
from emsym.checker.scopes.survey import Scope
from emsym.checker.scopes.topics import Topics
from emsym.checker.scopes.variation import AZIMUTHS, POLAR
from emsym.latex.tree import Letter

Groups = tuple[str, ...]
_OF_LETTERS = (
    "relations",
    "lossless",
    "lossy",
    "speed",
    "media",
    "interface",
    "parts",
    "conduction",
)
_CONDUCTIVITIES = (r"\sigma", "g", r"\gamma", r"\kappa")
_MATERIAL = frozenset({r"\epsilon", "n", "v", "u"})
_COSINES = frozenset(map(Letter, (r"\alpha", r"\beta", r"\gamma")))
_MAGNETIC_MEDIA = {Letter(r"\mu", sub=sub) for sub in ("1", "2", "r1", "r2")}


@lru_cache(maxsize=2000)
def relations_for(groups: Groups, law: Law | None) -> list[Law]:
    """Without those in which a letter of the law has another meaning, as n has in B = μnI."""
    own = law.units if law else {}
    listed = (relation for group in groups for relation in customary(group))
    return [r for r in listed if all(own[n] == r.units[n] for n in own.keys() & r.units.keys())]


@lru_cache(maxsize=2000)
def units_in(groups: Groups, law: Law | None = None) -> Units:
    return {name: unit for r in relations_for(groups, law) for name, unit in r.units.items()}


def all_units() -> Units:
    return units_in(_OF_LETTERS)


def all_pairs() -> list[tuple[Term, Dimension | None]]:
    return [*all_units().items(), *units_in(("directions",)).items()]


def groups_for(own: Collection[Letter], law: Law | None) -> Groups:
    """The relations that an author's letters and a law's call for."""
    theirs = law.units if law else {}
    names = [*own, *(name.letter for name in theirs)]
    found = ["relations", "lossy" if _is_lossy(theirs) else "lossless"]
    # A law's own v is that of a body, as a rule.
    found += ["speed"] * ("lossless" in found and Letter("v") not in names[len(own) :])
    if any(tag_of(name) == "second" or name.sub == "21" for name in names):
        found += ["media", "interface"]
    if any(map(part_of, names)):
        found = ["relations", "media", "parts"]
    if len(_COSINES.intersection(own)) > 1 and theirs.keys() >= {POLAR[0], AZIMUTHS[0]}:
        return *found, "directions"
    is_density = any(n.letter.base == r"\sigma" and u != unit_of("S/m") for n, u in theirs.items())
    conducts = any(name.base in _CONDUCTIVITIES and not name.sub for name in names)
    return *found, *["conduction"] * (conducts and not is_density)


def _is_lossy(law: Units) -> bool:
    """Whether a law has a β of its own, which is not ω√(με)."""
    has_beta = any(n.letter.base == r"\beta" and u == unit_of("1/m") for n, u in law.items())
    return has_beta and not any(name.letter.base == "k" for name in law)


def with_defaults(
    groups: Groups, renaming: dict[Term, Term], law: Law | None, scope: Scope, topics: Topics
) -> Groups:
    """A medium that is not mentioned is no different from the vacuum."""
    units = units_in(groups) | (law.units if law else {})
    mapped = {theirs.letter for theirs in renaming.values()}
    of_media = {t.letter for t in renaming.values() if units[t] in _MEDIUM_UNITS}
    indices = any(n.base in ("n", r"\epsilon") and n.sub not in ("21", "0") for n in of_media)
    magnetic = any(n.base == r"\mu" and n.sub != "0" for n in of_media)
    magnetic |= sum(n.base == r"\eta" for n in mapped) > 1 and not indices
    magnetic |= Letter(r"\chi", sub="m") in mapped or _has_unit(renaming, units, "M", "A/m")
    dielectric = any(n.base in _MATERIAL and n.sub != "0" and not n.marks for n in of_media)
    dielectric |= Letter(r"\chi") in mapped or _has_unit(renaming, units, "P", "C/m^2")
    dielectric |= any(not n.sub and n._replace(sub="0") in mapped for n in mapped)
    has_wave = any(n.base in ("k", r"\lambda", r"\eta") and not n.sub for n in mapped)
    if has_wave and scope.has_medium and any(n.sub == "0" for n in mapped):
        dielectric |= "vacuum" not in topics
    further = []
    if "parts" in groups or (law and "boundary" in law.form):
        # Where the text has μ₁ and μ₂, it matters whether a condition is on B or on H.
        speaks_of_mu = not _MAGNETIC_MEDIA.isdisjoint(scope.survey.alphabet.used)
        magnetic |= speaks_of_mu and Letter(r"\mu", sub="0") not in mapped
        further += ["two_vacua"] * (Letter(r"\epsilon", sub="0") in mapped and not dielectric)
    dropped = set()
    if "conduction" in groups or any(
        "tilde" in a.letter.marks for a in renaming if a.op == "letter"
    ):
        dropped |= {"lossless", "speed"}
    currents = (a.letter for a, b in renaming.items() if b.letter.base == "J")
    if any(letter.sup or letter.sub not in ("", "c", "f", *"xyz") for letter in currents):
        dropped.add("conduction")
    further += ["nonmagnetic"] * (not magnetic) + ["vacuum"] * (not dielectric and not magnetic)
    has_figures = any(side.figures for side in scope.reading.sides)
    constants_named = any(n.base in (r"\eta", *MEDIUM) for n in mapped)
    if has_figures and not (scope.states_figures or constants_named):
        further.append("round_impedance")
    if "media" in groups and Letter(r"\epsilon", sub="r") in mapped:
        further.append("one_dielectric")
    return *(group for group in groups if group not in dropped), *further


_MEDIUM_UNITS = frozenset(map(unit_of, ("1", "F/m", "H/m", "m/s")))


def _has_unit(renaming: dict[Term, Term], units: Units, base: str, unit: str) -> bool:
    return any(n.letter.base == base and units[n] == unit_of(unit) for n in renaming.values())
