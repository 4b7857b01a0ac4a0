"""A formula as Cartesian components.

Derivatives, integrals and values at a point are deferred, since what they come to depends on the
definitions that are in force.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import IntEnum, auto
from functools import lru_cache
from typing import NamedTuple

from emsym.checker.claims import terms as tm
from emsym.checker.claims.alphabet import VEC
from emsym.checker.claims.terms import ZERO, Term, UnsupportedError, add, call, mul, term
from emsym.checker.evaluation.geometry import Geometry, Parts, geometry_for
from emsym.checker.evaluation.impulses import impulse
from emsym.checker.evaluation.indices import AXES, spread
from emsym.checker.evaluation.matrices import Rows, like, written_out
from emsym.checker.evaluation.point_sources import PointSource, point_source
from emsym.checker.evaluation.regions import DIRECTION, Region, degree, has_a_pole, region_of
from emsym.checker.evaluation.sources import (
    HAS_SOURCES,
    SOURCE,
    runs_over_sources,
    with_densities_at_source,
    without_idle_sources,
)
from emsym.checker.evaluation.sums import label_of, with_index
from emsym.checker.scopes.variation import CARTESIAN, POSITION, R, Variation
from emsym.latex.constructs import Slot
from emsym.latex.tree import Letter

_CYCLE = ((1, 2), (2, 0), (0, 1))
_MOST_CASES = 2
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


class Action(IntEnum):
    """Terms are looked up by it all the time, and a plain `Enum` is slow to hash."""

    PARTIAL = auto()
    #: A derivative that is part of ∇.
    NABLA = auto()
    APPLY = auto()
    AT = auto()
    LIMIT = auto()
    MEAN = auto()
    INTEGRAL = auto()
    SUM = auto()
    REGION = auto()
    #: The limit as the position nears a point.
    NEAR = auto()


class Deferral(NamedTuple):
    action: Action
    setting: Setting
    #: The variable that it binds, or a function's usual arguments.
    variables: Parts = ()
    #: The letters that a function is written with, if all its arguments are plain.
    plain: Parts = ()
    #: For a limit, its side. For an integral, whether a factor outside has its variable.
    #: For a region, its dimension. For ∇, whether its operand surely varies.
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


def _axes_of(variable: Letter | str | None) -> Parts:
    """The coordinates that ∇, ∇_t or ∇′ differentiates by."""
    if isinstance(variable, Letter):
        return parts_of(tm.letter(variable, True))
    return CARTESIAN[:2] if variable else CARTESIAN


def _flat(listed: Term | Rows | list[Term]) -> list[Term]:
    if isinstance(listed, tuple):
        return [cell for row in listed for cell in row]
    return [listed] if isinstance(listed, Term) else listed


def _special_cases(left: Term, right: Term) -> list[tuple[Term, Term]]:
    """The sides where the indices of each δ_nm are equal, as they seldom are at test points."""
    free = left.atoms | right.atoms
    deltas = {p for side in (left, right) for p in side.parts("call") if p.data == "kronecker"}
    cases = [(left, right)]
    for pair in (delta.args for delta in tm.ordered(deltas) if delta.atoms <= free):
        name, value = sorted(pair, key=lambda part: part.op != "letter")
        if name.op != "letter" or (label := label_of(value)) is None or len(cases) > 2**_MOST_CASES:
            raise UnsupportedError("these cases are not supported")
        cases += [
            (with_index(a, name, value, label), with_index(b, name, value, label)) for a, b in cases
        ]
    return cases[1:]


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
        if (left.kinds | right.kinds) & tm.DISTRIBUTION and (found := point_source(left, right)):
            return self._at_point_source(found)
        cases = _special_cases(left, right) if (left.kinds | right.kinds) & tm.COUNTING else []
        return [pair for sides in ((left, right), *cases) for pair in self._paired(*sides)]

    def _paired(self, left: Term, right: Term) -> list[tuple[Term, Term]]:
        a, b = self(left), self(right)
        return [(a[n % len(a)], b[n % len(b)]) for n in range(max(len(a), len(b)))]

    def _at_point_source(self, found: PointSource) -> list[tuple[Term, Term]]:
        """Off the point δ is zero. At it, the flux of each field must be the factor of δ."""
        offset = self(found.offset)
        names = {part: tm.letter(Letter("∫", sub=f"flux {part.order}")) for part in found.fluxes}
        near = ((part, self(flux)[0]) for part, flux in found.fluxes.items())
        values = {names[part]: self._defer(Action.NEAR, (flux, *offset)) for part, flux in near}
        off, at = (self._paired(*sides) for sides in found.cases(names))
        return [*off, *((tm.substituted(a, values), tm.substituted(b, values)) for a, b in at)]

    def _delta(self, argument: Term, dimensions: Term) -> Term:
        parts = self(argument)
        if len(parts) == 1 and dimensions.data == 3 and unmarked(parts[0]) is R:
            parts = CARTESIAN
        if len(parts) != dimensions.data:
            raise UnsupportedError("this delta function is not supported")
        return mul(*map(impulse, parts))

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
        if part.data == "dirac":
            return (self._delta(*args),)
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
        return self._nabla(op, first, self(args[1]) if op == "along" else (), _axes_of(part.data))

    def _by_variable(self, part: Term, first: Parts) -> Parts:
        variable, *ends = part.args[1:]
        if variable.op != "letter" or any(end.vector for end in (variable, *ends)):
            raise UnsupportedError("only a scalar letter can be given a value")
        action, limits = Action[part.op.upper()], [self(end)[0] for end in ends]
        return tuple(self._defer(action, (p, *limits), (variable,), part.data or 0) for p in first)

    def _nabla(
        self,
        op: str,
        field: Parts,
        direction: Parts = (),
        axes: Parts = CARTESIAN,
        *,
        surely: bool = False,
    ) -> Parts:
        def by(n: int, operand: Term) -> Term:
            return (
                self._defer(Action.NABLA, (operand,), (axes[n],), surely) if n < len(axes) else ZERO
            )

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
        if part.op == "region":
            return self._over(*region_of(part), shadowed=shadowed)
        body, variable, *ends = part.args
        operands = ((p, *(self(end)[0] for end in ends)) for p in self(body))
        return tuple(self._defer(Action.INTEGRAL, o, (variable,), shadowed) for o in operands)

    def _over(self, region: Region, body: Term, *, shadowed: bool) -> Parts:
        """One weighted point stands for a region, after the theorems of Stokes and Gauss."""
        body = without_idle_sources(body)
        axes = SOURCE if runs_over_sources(body) else CARTESIAN
        body = with_densities_at_source(body) if axes is SOURCE else body
        inner, parts = region, self(body)
        formal = parts
        has_theorem = region.dimension == 1 or (region.dimension == 2 and not has_a_pole(body))
        if region.closed and has_theorem and degree(body) == 1:
            inner = Region(region.dimension + 1, False, region.tag)
            along = [self(tm.substituted(body, {DIRECTION: axis})) for axis in AXES]
            fields = [tuple(p[n % len(p)] for p in along) for n in range(len(parts))]
            if region.dimension == 2:
                formal = tuple(
                    self._nabla("div", field, axes=axes, surely=True)[0] for field in fields
                )
            else:
                curls = (self._nabla("curl", field, axes=axes, surely=True) for field in fields)
                formal = tuple(dot(curl, parts_of(DIRECTION)) for curl in curls)
        if region.dimension == 3 and body.has(tm.kinds("div", "laplacian")) and has_a_pole(body):
            formal = tuple(add(p, impulse(weight("pole"))) for p in formal)  # It may hide a δ.
        if inner.tag:  # Each region has a direction of its own.
            own = parts_of(tm.letter(Letter("∫", sub=f"across {inner.tag} "), True))
            named = dict(zip(parts_of(DIRECTION), own, strict=True))
            formal = tuple(tm.substituted(p, named) for p in formal)
        measure = weight(*inner, shadowed and axes is not SOURCE)
        flag = (HAS_SOURCES,) if axes is SOURCE else ()
        operands = ((mul(measure, a), b, *flag) for a, b in zip(formal, parts, strict=True))
        deferral = Deferral(Action.REGION, self.setting, axes, (), region.dimension)
        return tuple(term("deferred", o, deferral) if o[1] is not ZERO else ZERO for o in operands)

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
