"""What the build of a formula shows, whatever its letters are."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from emsym.checker.claims import terms as tm
from emsym.checker.claims.conversion import UNITS
from emsym.checker.claims.terms import Term
from emsym.checker.knowledge import table
from emsym.checker.scopes.variation import CARTESIAN, POSITION, T

Shape = frozenset[str]
COORDINATES = frozenset({*CARTESIAN, POSITION, T})
#: A law is found only by a claim that has the same ones of these.
OPERATIONS = frozenset({"integral", "derivative", "time"})
_CALLS = dict.fromkeys(("sin", "cos", "tan", "cot", "asin", "acos", "atan"), "angle")
_CALLS |= {"exp": "exp", "log": "log", "conjugate": "conjugate", "tanh": "exp"}
#: What is differentiated tells Faraday's law from Ampère's.
_FIELDS = {"E": "E", "D": "E", "B": "B", "H": "B", "A": "A", "J": "J", "P": "P", "M": "M"}
_PRODUCTS = ("grad", "div", "curl", "laplacian", "cross", "dot", "add", "axis")
#: How much it speaks against a law that only it, or only the claim, has this.
_WEIGHTS = {"add": 0.7, "root": 0.4, "dot": 0.4, "axis": 0.7, "conjugate": 0.4, "j": 1.5}
_WEIGHTS |= {"second": 2, "angle": 1.2, "exp": 2.5, "log": 2.5, "zero": 0.2}
_REGIONS = {UNITS["m"]: "line", tm.power(UNITS["m"], tm.TWO): "surface"}
_GEOMETRIC = tm.DERIVATIVE | tm.kinds("axis", "integral", "antiderivative", "at", "limit")


def shape_of(sides: Sequence[Term]) -> Shape:
    found = {"zero"} if tm.ZERO in sides else set()
    for part in (part for side in sides for part in side.walk()):
        if part.op in _PRODUCTS:
            found.add(part.op)
        elif part.op == "call" and part.data in _CALLS:
            found.add(_CALLS[part.data])
        elif part.op == "pow" and part.args[1].op == "number" and part.args[1].data.real % 1:
            found.add("root")
        elif part.op == "number" and part.data.imag:
            found.add("j")
        elif part.op in ("integral", "antiderivative", "at", "limit"):
            found.add("limits")
        elif part.op == "region":
            found.add(_REGIONS.get(part.args[1], "volume"))
        if part.args and tm.kinds(part.op) & tm.DERIVATIVE:
            found.add("derivative")
            fields = {_FIELDS.get(name.letter.base.upper()) for name in part.args[0].unknowns}
            found |= {f"{part.op}-{field}" for field in fields if field}
            found |= {"time"} if part.op == "partial" and part.args[1] is T else set()
            is_second = part.op == "laplacian" or part.args[0].has(tm.DERIVATIVE)
            found |= {"second"} if is_second else set()
    return frozenset(found | ({"integral"} if any(s.has(tm.INTEGRAL) for s in sides) else set()))


def unlikeness(one: Shape, other: Shape) -> float:
    return sum(_WEIGHTS.get(feature, 1) for feature in one ^ other)


def kept_in(sides: Iterable[Term]) -> frozenset[Term]:
    """The letters that mean the same in a law as in every document.

    Without derivatives or axes, z is a length like any other.
    """
    return COORDINATES if any(side.has(_GEOMETRIC) for side in sides) else frozenset({T})


def optional_in(sides: tuple[Term, Term]) -> list[Term]:
    """The sources that a law of the fields may be stated without."""
    terms = [part for side in sides for part in (side.args if side.op == "add" else (side,))]
    letters, special = tm.letters_in(*sides), table("laws")["special"]

    def is_of_fields(part: Term) -> bool:
        has_media = any(n.letter.sub[:1] == "2" and n.letter.base in "DH" for n in part.unknowns)
        in_space = any(rate.args[1] is not T for rate in part.parts("partial"))
        return part.has(tm.NABLA | tm.INTEGRAL) or has_media or in_space

    sources = (name for name in letters if name.letter.base in special["optional"].split())
    found = [s for s in sources if any(is_of_fields(t) and s not in t.atoms for t in terms)]
    spectra = [
        name for name in letters if name.letter.base == "F" and name.letter.sub in ("x", "y")
    ]
    return found + spectra * (len(spectra) > 1)
