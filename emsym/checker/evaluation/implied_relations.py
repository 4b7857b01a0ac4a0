"""What notation itself says: that n̂ has length 1, that k is the length of k⃗, and so on."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from emsym.checker.claims import terms as tm
from emsym.checker.claims.alphabet import HAT, VEC
from emsym.checker.claims.terms import Term
from emsym.checker.evaluation.components import Components, Setting, dot, parts_of
from emsym.checker.evaluation.indices import OPEN_SIGNS
from emsym.checker.evaluation.solving import Equation
from emsym.checker.evaluation.sources import HAS_SOURCES, SOURCE, length_of
from emsym.checker.scopes.variation import CARTESIAN, POLAR, POSITION, R
from emsym.latex.tree import Letter

_CURVED = {"r": "r", r"\rho": "rho", r"\theta": "theta", r"\vartheta": "theta"}
_CURVED |= {r"\phi": "phi", r"\varphi": "phi"}
_BETWEEN = [tm.letter(Letter(name)) for name in (r"\gamma", r"\alpha", r"\psi")]
_LESSER_AND_GREATER = [tm.letter(Letter("r", sub=sign)) for sign in "<>"]


def ties(atoms: frozenset[Term], setting: Setting, *, curved: bool) -> list[Equation]:
    """`curved` says that r and the angles are surely the coordinates of x, y and z."""
    letters = tm.ordered(atom for atom in atoms if atom.op == "letter")
    pairs = dict(pair for atom in letters for pair in _tied(atom, atoms, setting))
    signature = tm.MINUS_ONE if OPEN_SIGNS[-1] in atoms else tm.ONE
    pairs |= {name: signature for name in OPEN_SIGNS.values() if name in atoms}
    if HAS_SOURCES in atoms:
        pairs[HAS_SOURCES] = tm.ONE
    if setting.variation.alphabet.notation.legendre:
        pairs |= _of_two_points(atoms, curved=curved)
    found = [Equation(name, value, setting) for name, value in pairs.items()]
    everything, geometry = atoms.union(*(value.atoms for value in pairs.values())), setting.geometry
    if not everything.isdisjoint(CARTESIAN) and (curved or geometry.radius in atoms):
        links = geometry.links.items() if curved else [(geometry.radius, _length(POSITION))]
        found += [Equation(name, value, setting, optional=True) for name, value in links]
    return found


def _of_two_points(atoms: frozenset[Term], *, curved: bool) -> dict[Term, Term]:
    """The lesser and the greater of r and r′, and the angle between them, in an expansion."""
    radii = [R, tm.letter(R.letter._replace(primes=1))]
    found = {}
    if atoms.issuperset((*CARTESIAN, *SOURCE)):
        radii = [length_of(CARTESIAN), length_of(SOURCE)]
        angle = tm.call("acos", tm.over(dot(CARTESIAN, SOURCE), tm.mul(*radii)))
        found = dict.fromkeys(atoms & {*_BETWEEN, *(() if curved else POLAR)}, angle)
    elif not atoms.issuperset(radii):
        return {}
    for name, (a, b) in zip(_LESSER_AND_GREATER, (radii, radii[::-1]), strict=True):
        if name in atoms:
            found[name] = tm.term("cases", (a, tm.term("less", tuple(radii)), b, tm.ONE))
    return found


def _length(vector: Term) -> Term:
    return length_of(parts_of(vector))


@lru_cache(maxsize=4096)
def _kin(atom: Term) -> tuple[Term, Term]:
    """The letter without its mean, and with an arrow."""
    letter = atom.letter
    plain = tm.letter(letter._replace(marks=letter.marks - {"mean"}))
    return plain, tm.letter(letter._replace(marks=letter.marks | VEC), True)


def _tied(atom: Term, atoms: frozenset[Term], setting: Setting) -> Iterator[tuple[Term, Term]]:
    alphabet, letter = setting.variation.alphabet, atom.letter
    plain, vector = _kin(atom)
    if plain is not atom and plain in atoms:
        yield atom, Components(setting)(tm.term("mean", (plain,)))[0]
    elif (part := alphabet.component(letter)) is None:
        is_used = not atoms.isdisjoint(parts_of(vector)) and vector.letter in alphabet.used
        if is_used and vector is not POSITION:
            yield atom, _length(vector)
    elif part[1] in _CURVED:
        whole = parts_of(tm.letter(part[0], True))
        if not atoms.isdisjoint(whole):
            yield atom, dot(whole, setting.geometry.axes[_CURVED[part[1]]])
    elif alphabet.is_unit(part[0]):
        yield from _of_direction(part[0], atoms)


def _of_direction(letter: Letter, atoms: frozenset[Term]) -> Iterator[tuple[Term, Term]]:
    x, y, z = parts_of(tm.letter(letter, True))
    along = tm.letter(letter._replace(marks=letter.marks - HAT | VEC), True)
    if "hat" in letter.marks and not atoms.isdisjoint(parts_of(along)):
        parts = (tm.over(part, _length(along)) for part in parts_of(along))
        yield from zip((x, y, z), parts, strict=True)
    else:
        yield z, tm.power(tm.minus(tm.ONE, dot((x, y), (x, y))), tm.HALF)
