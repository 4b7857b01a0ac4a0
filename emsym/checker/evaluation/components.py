"""A formula as Cartesian components.

Derivatives, integrals and values at a point are deferred, since what they come to depends on the
definitions that are in force.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from emsym.checker.claims import terms as tm
from emsym.checker.claims.alphabet import VEC
from emsym.checker.claims.terms import ZERO, Term, UnsupportedError, add, call, mul, term
from emsym.checker.evaluation.geometry import Geometry, Parts, geometry_for
from emsym.checker.evaluation.indices import spread
from emsym.checker.evaluation.matrices import Rows, like, written_out
from emsym.checker.scopes.variation import CARTESIAN, POSITION, Variation
from emsym.latex.constructs import Slot
from emsym.latex.tree import Letter

_CYCLE = ((1, 2), (2, 0), (0, 1))
_NORMAL = tm.letter(Letter("∫", VEC, "n"), True)
_BEYOND = {"dirac": "the delta function", "elsewhere": "∇ in other variables than r"}
_MARKER = tm.kinds("marker")


@dataclass(frozen=True, eq=False)
class Setting:
    """What it takes to differentiate a formula's letters."""

    variation: Variation
    geometry: Geometry
    unusual: frozenset[str] = frozenset()
    #: The derivatives that have been worked out.
    rates: dict[object, Term] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, variation: Variation, unusual: frozenset[str] = frozenset()) -> Setting:
        return cls(variation, geometry_for(variation, otherwise="cylindrical" in unusual), unusual)

    @property
    def light(self) -> Term:
        letter = self.variation.alphabet.notation.light
        return tm.letter(letter) if letter else tm.ONE


class Action(Enum):
    PARTIAL = auto()
    #: A derivative that is part of ∇.
    NABLA = auto()
    APPLY = auto()
    AT = auto()
    LIMIT = auto()
    MEAN = auto()
    INTEGRAL = auto()
    SUM = auto()


class Deferral(NamedTuple):
    action: Action
    setting: Setting
    #: The variable that it binds, or a function's usual arguments.
    variables: Parts = ()
    #: The letters that a function is written with, if all its arguments are plain.
    plain: Parts = ()
    #: For a limit, its side. For an integral, whether a factor outside has its variable.
    detail: int = 0


@lru_cache(maxsize=2000)
def parts_of(vector: Term) -> Parts:
    """The components of a vector are the letters that the author would write for them."""
    letter = vector.letter
    if letter.base == "r" and letter.marks == VEC and letter.sub in ("", "0", "1", "2"):
        return tuple(tm.letter(letter._replace(base=axis, marks=frozenset())) for axis in "xyz")
    gap = " " if letter.sub.rstrip("0123456789").startswith("\\") else ""
    plain = letter._replace(marks=letter.marks - VEC)
    return tuple(tm.letter(plain._replace(sub=f"{letter.sub}{gap}{axis}")) for axis in "xyz")


def unmarked(part: Term) -> Term:
    return tm.transformed(part, lambda p: tm.ONE if p.op == "marker" else None, _MARKER)


def weight(*names: object) -> Term:
    """Stands for integrating something unknown, of which only the linearity is left."""
    return tm.letter(Letter("∫", sub=" ".join(map(str, names))))


def dot(a: Parts, b: Parts) -> Term:
    return add(*map(mul, a, b))


def _three(parts: Parts) -> Parts:
    return parts if len(parts) == 3 else parts * 3  # Zero has either shape.


def _flat(listed: Term | Rows | list[Term]) -> list[Term]:
    if isinstance(listed, tuple):
        return [cell for row in listed for cell in row]
    return [listed] if isinstance(listed, Term) else listed


class Components:
    """A `site` that is left in a term becomes a marker, which multiplies its value."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self._done: dict[Term, Parts] = {}

    def __call__(self, part: Term) -> Parts:
        if not (part.vector or part.kinds & _LOWERED):
            return (part,)
        if (parts := self._done.get(part)) is None:
            parts = self._done[part] = self._lowered(part)
        return parts

    def pairs(self, left: Term, right: Term) -> list[tuple[Term, Term]]:
        if (left.kinds | right.kinds) & tm.ARRAY:
            return [pair for sides in self._entries(left, right) for pair in self.pairs(*sides)]
        a, b = self(left), self(right)
        return [(a[n % len(a)], b[n % len(b)]) for n in range(max(len(a), len(b)))]

    def _listed(self, part: Term) -> tuple[frozenset[Slot], Term | Rows | list[Term]]:
        """Its free indices, and what it is with its matrices and indices written out."""
        whole, light = written_out(part), self.setting.light
        if not isinstance(whole, Term):
            return frozenset(), tuple(tuple(spread(c, light).listed()[0] for c in r) for r in whole)
        found = spread(whole, light)
        return frozenset(found.slots), found.listed() if found.slots else found.listed()[0]

    def _entries(self, left: Term, right: Term) -> list[tuple[Term, Term]]:
        (own, a), (other, b) = self._listed(left), self._listed(right)
        if isinstance(a, tuple) and isinstance(b, tuple | Term):
            b = like(b, a)
        elif isinstance(b, tuple) and isinstance(a, Term):
            a = like(a, b)
        if isinstance(a, Term) and isinstance(b, Term):
            return [(a, b)]
        first, second = _flat(a), _flat(b)
        if a is ZERO or b is ZERO:
            first, second = (
                (first * len(second), second) if a is ZERO else (first, second * len(first))
            )
        if len(first) != len(second) or (own and other and own != other):
            raise UnsupportedError("its sides do not have the same free indices")
        return list(zip(first, second, strict=True))

    def _defer(self, action: Action, args: Parts, variables: Parts = (), detail: int = 0) -> Term:
        if args[0] is ZERO:
            return ZERO
        return term("deferred", args, Deferral(action, self.setting, variables, (), detail))

    def _lowered(self, part: Term) -> Parts:
        op, args = part.op, part.args
        if part.kinds & tm.ARRAY:
            return tuple(p for entry in _flat(self._listed(part)[1]) for p in self(entry))
        if part.data in _BEYOND:
            raise UnsupportedError(f"{_BEYOND[part.data]} is not supported")
        if not args:
            if op == "axis":
                return self.setting.geometry.axes[part.data]
            return parts_of(part) if op == "letter" else (ZERO,) * (3 if part.vector else 1)
        if op == "site":
            return tuple(mul(term("marker", (), part.data), p) for p in self(args[0]))
        if part.kinds & tm.INTEGRAL and op == "mul":
            operands = [self._factor(factor, part) for factor in args]
        elif op in ("add", "mul", "pow", "call", "cases", "less"):
            operands = [self(arg) for arg in args]
        else:
            return self._operation(part)
        if part.data == "pinned":
            return operands[0]
        count = max(map(len, operands))
        if op == "cases":
            return tuple(term(op, tuple(p[n % len(p)] for p in operands)) for n in range(count))
        return tuple(tm.rebuilt(part, [p[n % len(p)] for p in operands]) for n in range(count))

    def _factor(self, factor: Term, whole: Term) -> Parts:
        """x∫f dx must not look the same as ∫xf dx, though both become a weight times xf."""
        inner = factor.args[0] if factor.op == "site" else factor
        if inner.op not in ("integral", "antiderivative", "region"):
            return self(factor)
        variable = POSITION if inner.op == "region" else inner.args[1]
        outside = (a for arg in whole.args if not arg.has(tm.INTEGRAL) for a in arg.unknowns)
        varies = self.setting.variation.varies
        if any(a is variable or varies(a.letter, variable, explicit=False) for a in outside):
            return self._integral(inner, shadowed=True)
        return self(factor)

    def _operation(self, part: Term) -> Parts:
        op, args = part.op, part.args
        if op in ("integral", "antiderivative", "region"):
            return self._integral(part, shadowed=False)
        if op == "apply":
            return self._applied(*args)
        first = self(args[0])
        if op in ("dot", "cross"):
            a, b = _three(first), _three(self(args[1]))
            crossed = (tm.minus(mul(a[i], b[j]), mul(a[j], b[i])) for i, j in _CYCLE)
            return (dot(a, b),) if op == "dot" else tuple(crossed)
        if op == "norm":
            return (tm.power(add(*(tm.power(call("Abs", p), tm.TWO) for p in first)), tm.HALF),)
        if op == "mean":
            return tuple(self._defer(Action.MEAN, (p,)) for p in first)
        if op in ("partial", "at", "limit", "sum"):
            return self._by_variable(part, first)
        return self._nabla(op, first, self(args[1]) if op == "along" else ())

    def _by_variable(self, part: Term, first: Parts) -> Parts:
        variable, *ends = part.args[1:]
        if variable.op != "letter" or any(end.vector for end in (variable, *ends)):
            raise UnsupportedError("only a scalar letter can be given a value")
        action, limits = Action[part.op.upper()], [self(end)[0] for end in ends]
        return tuple(self._defer(action, (p, *limits), (variable,), part.data or 0) for p in first)

    def _nabla(self, op: str, field: Parts, direction: Parts = ()) -> Parts:
        def by(n: int, operand: Term) -> Term:
            return self._defer(Action.NABLA, (operand,), (CARTESIAN[n],))

        if op == "grad":
            return tuple(by(n, field[0]) for n in range(3))
        if op == "div":
            return (add(*(by(n, p) for n, p in enumerate(_three(field)))),)
        if op == "curl":
            a = _three(field)
            return tuple(tm.minus(by(i, a[j]), by(j, a[i])) for i, j in _CYCLE)
        if op == "laplacian":
            return tuple(add(*(by(n, by(n, p)) for n in range(3))) for p in field)
        return tuple(dot(_three(direction), tuple(by(n, p) for n in range(3))) for p in field)

    def _integral(self, part: Term, *, shadowed: bool) -> Parts:
        """One weighted point stands for a region, after the theorems of Stokes and Gauss."""
        body, variable, *ends = part.args
        parts = self(body)
        if part.op != "region":
            operands = ((p, *(self(end)[0] for end in ends)) for p in parts)
            return tuple(self._defer(Action.INTEGRAL, o, (variable,), shadowed) for o in operands)
        name = {"circulation": "flux", "outward flux": "volume"}.get(part.data, part.data)
        if name != part.data:
            parts = self._nabla("curl" if name == "flux" else "div", parts)
        parts = (dot(_three(parts), parts_of(_NORMAL)),) if name == "flux" else parts
        return tuple(mul(weight(name, shadowed), p) for p in parts)

    def _applied(self, function: Term, *arguments: Term) -> Parts:
        inner, alphabet = function, self.setting.variation.alphabet
        while inner.op in ("partial", "apply", "site"):
            inner = inner.args[0]
        names = alphabet.signature(inner.letter, len(arguments)) if inner.op == "letter" else ()
        usual = tuple(p for n in names for p in self(tm.letter(n, "vec" in n.marks)))
        values = tuple(p for argument in arguments for p in self(argument))
        if all(argument.op == "letter" for argument in arguments):
            deferral, values = Deferral(Action.APPLY, self.setting, usual, values), ()
        else:
            deferral = Deferral(Action.APPLY, self.setting, usual)
        return tuple(term("deferred", (p, *values), deferral) for p in self(function))


_LOWERED = (
    tm.OPERATOR | tm.ARRAY | tm.kinds("dot", "cross", "norm", "apply", "site", "omitted", "call")
)
