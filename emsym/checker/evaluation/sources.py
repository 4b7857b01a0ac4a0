"""Fields at the source point r′, which ∇′ differentiates and ∇ does not."""

from __future__ import annotations

from emsym.checker.claims import terms as tm
from emsym.checker.claims.alphabet import UNWRITTEN
from emsym.checker.claims.terms import Term, call, term
from emsym.checker.evaluation.geometry import Parts
from emsym.checker.scopes.variation import CARTESIAN, POSITION, R_HAT, R
from emsym.latex.tree import Letter

SOURCE = tuple(tm.letter(axis.letter._replace(primes=1)) for axis in CARTESIAN)
SOURCE_POSITION = tm.letter(POSITION.letter._replace(primes=1), True)
#: Beside an integral over r′, this has a rule. Every integral then runs over r′, so that the name
#: of its variable does not matter.
HAS_SOURCES = tm.letter(Letter("∫", sub="sources"))
_IN_A_LAW = tm.letter(SOURCE_POSITION.letter._replace(sup=UNWRITTEN), True)
_PRIMED = frozenset({*SOURCE, SOURCE_POSITION, _IN_A_LAW})
#: In an integral over r′ these are taken there, whether or not they show it.
_DENSITIES = frozenset({r"\rho", r"\varrho", r"\sigma", r"\lambda", "J", "j", "K", "M", "P"})


def is_density(letter: Letter) -> bool:
    return letter.base in _DENSITIES and not (letter.primes or letter.sub.startswith("0"))


def without_idle_sources(body: Term) -> Term:
    """In J(r′) × R̂/R² the r′ only says where J is taken, since R is not written in terms of it."""

    def bare(part: Term) -> Term | None:
        return part.args[0] if part.op == "apply" and SOURCE_POSITION in part.args else None

    has_distance = any(atom.letter.base == "R" for atom in body.unknowns) or R_HAT in body.walk()
    plain = tm.transformed(body, bare, tm.kinds("apply")) if has_distance else body
    return body if runs_over_sources(plain) or body.has(tm.NABLA) else plain


def runs_over_sources(body: Term) -> bool:
    return not _PRIMED.isdisjoint(body.atoms)


def with_densities_at_source(body: Term) -> Term:
    def change(part: Term) -> Term | None:
        if part.op == "apply":
            return tm.substituted(part, {_IN_A_LAW: SOURCE_POSITION})
        if part.op == "letter" and is_density(part.letter):
            return term("apply", (part, SOURCE_POSITION), None, part.vector)
        return None

    return tm.transformed(body, change)


def length_of(point: Parts) -> Term:
    return tm.power(tm.add(*(tm.power(part, tm.TWO) for part in point)), tm.HALF)


def coordinates_at(point: Parts, polar: Term | None, azimuth: Term) -> dict[Term, Term]:
    """The values of the straight and the curved coordinates at a point."""
    x, y, z = point
    found = dict(zip(CARTESIAN, point, strict=True))
    found[R] = length_of(point if polar else (x, y))
    found[azimuth] = call("atan", tm.over(y, x))
    return found | ({polar: call("acos", tm.over(z, length_of(point)))} if polar else {})
