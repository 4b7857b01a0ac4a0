"""Definite integrals and sums: split them up, then ask the table or an antiderivative."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import sympy as sp
from sympy import exp

from emsym.algebra.antiderivatives import NoAntiderivativeError, by_antiderivative
from emsym.algebra.components import UnsupportedError, components_of
from emsym.algebra.consistency import follows
from emsym.algebra.coordinates import COORDINATES, SOURCE, varies_with
from emsym.algebra.functions import Rect
from emsym.algebra.identities import worked_out
from emsym.algebra.integral_table import INTEGRALS, SUMS, convergent
from emsym.algebra.quantity import variables_of
from emsym.algebra.regions import REGIONS, VolumeIntegral
from emsym.algebra.relation import Relation
from emsym.algebra.tidying import size, tidied
from emsym.algebra.vectors import Dot, Partial, ValueAt, is_vector, vector_terms

_STEPS = (sp.Heaviside, sp.sign, sp.Abs, sp.Rel)


@dataclass(frozen=True)
class Evaluation:
    """One integral and its value."""

    entry: str
    as_written: sp.Integral | sp.Sum
    value: sp.Expr
    provisos: tuple[Relation, ...] = ()
    #: Whether exact algebra gave the value. Otherwise it is known only by that check.
    is_exact: bool = False
    primitive: sp.Expr | None = None

    @property
    def integral(self) -> sp.Expr:
        """In a form that converges absolutely, so that quadrature can check it."""
        written = self.as_written
        if self.primitive is not None:
            return written
        return convergent(written.func, written.function, written.limits[0])


@dataclass(frozen=True)
class Search:
    """Leave to look beyond the table, with the inequalities in force and the author's own help."""

    conditions: Sequence[Relation] = ()
    antiderivative: sp.Expr | None = None


def integrated(expr: sp.Expr, log: list[Evaluation], search: Search | None = None) -> sp.Expr:
    """Evaluate, innermost first, each integral and sum that has no arbitrary function in it."""

    def evaluate(node: sp.Integral | sp.Sum) -> sp.Expr:
        value = node.function
        for limit in node.limits:
            try:
                value = tidied(sp.Add(*_Integrator(node.func, log, search).terms(value, limit)))
            except NoAntiderivativeError as error:
                raise UnsupportedError(f"{node} cannot be evaluated: {error}") from None
        return value

    return _explicit(expr).replace(lambda e: isinstance(e, sp.Integral | sp.Sum), evaluate)


def reduced(expr: sp.Expr, search: Search) -> sp.Expr:
    """Split each integral as `integrated` does, and leave the parts that take work undone."""

    def split(node: sp.Integral) -> sp.Expr:
        value = node.function
        for limit in node.limits:
            value = sp.Add(
                *_Integrator(sp.Integral, [], search, only_splits=True).terms(value, limit)
            )
        return value

    return _explicit(expr).replace(lambda e: isinstance(e, sp.Integral), split)


def _explicit(expr: sp.Expr) -> sp.Expr:
    """A source that is written out, with its edges, is integrated over all space."""

    def over_space(volume: VolumeIntegral) -> sp.Expr:
        if volume.variables != SOURCE or not volume.has(Rect, sp.DiracDelta):
            return volume
        body = volume.args[0].replace(Dot, lambda a, b: components_of(Dot(a, b))[0])
        return sp.Integral(body, *((v, -sp.oo, sp.oo) for v in SOURCE))

    return worked_out(expr).replace(lambda e: isinstance(e, VolumeIntegral), over_space)


@dataclass(frozen=True)
class _Integrator:
    kind: type
    log: list[Evaluation]
    search: Search | None
    only_splits: bool = False

    def terms(self, body: sp.Expr, limit: Sequence[sp.Expr]) -> Iterator[sp.Expr]:
        x = limit[0]
        if len(limit) != 3:
            raise NoAntiderivativeError("it has no limits")
        if body == 0:
            return
        body, limit = _within_window(body, limit)
        splits = self.kind is sp.Integral and self.search
        if splits and (pieces := self._in_pieces(body, *limit)) is not None:
            yield from pieces
        elif any(s != x and varies_with(s, x) for s in _free(body, x)):
            yield self.kind(body, limit)
        elif is_vector(body):
            for atom, scale in vector_terms(body).items():
                if varies_with(atom, x):
                    raise UnsupportedError(f"{atom} varies with {x}; write it in components first")
                yield atom * sp.Add(*self.terms(scale, limit))
        else:
            scale, f = _separated(body, x)
            yield scale * self._scalar(f, scale, limit)

    def _scalar(self, f: sp.Expr, scale: sp.Expr, limit: Sequence[sp.Expr]) -> sp.Expr:
        x, low, high = limit
        if isinstance(f, REGIONS) and x not in COORDINATES:
            return f.func(sp.Add(*self.terms(f.args[0], limit)))
        if self.only_splits:
            if size(tidied(f)) < size(f) - 2:
                return sp.Add(*self.terms(tidied(f), limit))
            return high - low if f == 1 else self.kind(f, limit)
        for name, entry in (INTEGRALS if self.kind is sp.Integral else SUMS).items():
            if (found := entry(f, x, low, high)) is not None:
                integral = self.kind(f, limit)
                self.log.append(
                    Evaluation(name, integral, found[0], tuple(found[1]), name == "elementary")
                )
                return found[0]
        if self.search and self.search.antiderivative is None and size(tidied(f)) < size(f) - 2:
            return sp.Add(*self.terms(tidied(f), limit))
        terms = sp.Add.make_args(sp.expand_mul(f))
        if len(terms) > 1:
            parts: list[Evaluation] = []
            try:
                apart = _Integrator(self.kind, parts, None)
                value = sp.Add(*(part for term in terms for part in apart.terms(term, limit)))
            except NoAntiderivativeError:
                pass  # The terms may also converge only together.
            else:
                self.log.extend(parts)
                return value
        if self.kind is sp.Sum or not self.search:
            raise NoAntiderivativeError(f"the table has no entry for {self.kind(f, limit)}")
        own = self.search.antiderivative
        try:
            primitive = by_antiderivative(
                f, x, low, high, tuple(self.search.conditions), None if own is None else own / scale
            )
        except NoAntiderivativeError:
            if len(terms) == 1 or own is not None:
                raise
            return sp.Add(*(part for term in terms for part in self.terms(term, limit)))
        integral = sp.Integral(f, limit)
        self.log.append(Evaluation("antiderivative", integral, *primitive))
        return primitive.value

    def _in_pieces(
        self, body: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr
    ) -> list[sp.Expr] | None:
        """Pick out the value at a delta function, and split the range at a step."""
        assert self.search is not None
        if any(delta.has(x) for delta in body.atoms(sp.DiracDelta)):
            terms = sp.Add.make_args(sp.expand_mul(body))
            return [part for term in terms for part in self._sifted(term, x, low, high)]
        body = body.replace(
            lambda e: isinstance(e, Rect) and e.has(x),
            lambda e: sp.Heaviside(e.args[0] + sp.S.Half) - sp.Heaviside(e.args[0] - sp.S.Half),
        )
        for node in sorted(body.atoms(*_STEPS), key=sp.default_sort_key):
            gap = node.lhs - node.rhs if isinstance(node, sp.Rel) else node.args[0]
            slope = gap.diff(x) if gap.is_polynomial(x) and gap.is_real else sp.S.Zero
            if slope.has(x) or not (slope.is_positive or slope.is_negative):
                continue
            edge = sp.expand(x - gap / slope)
            place = position_of(edge, low, high, self.search.conditions, closed=True)
            cuts = [low, edge, high] if place == 0 else [low, high]
            sides = (-1, 1) if place == 0 else (-place,)
            settled = (_settled(node, side * sp.sign(slope)) for side in sides)
            return [
                part
                for ends, value in zip(pairwise(cuts), settled, strict=True)
                for part in self.terms(body.xreplace({node: value}), (x, *ends))
            ]
        return None

    def _sifted(self, term: sp.Expr, x: sp.Symbol, low: sp.Expr, high: sp.Expr) -> list[sp.Expr]:
        assert self.search is not None
        if not any(delta.has(x) for delta in term.atoms(sp.DiracDelta)):
            return list(self.terms(term, (x, low, high)))
        deltas = [f for f in sp.Mul.make_args(term) if isinstance(f, sp.DiracDelta) and f.has(x)]
        rest = term / deltas[0] if deltas else term
        slope = deltas[0].args[0].diff(x) if deltas else x
        if slope.has(x) or any(delta.has(x) for delta in rest.atoms(sp.DiracDelta)):
            raise NoAntiderivativeError(f"each term may hold one delta function, linear in {x}")
        point = sp.expand(x - deltas[0].args[0] / slope)
        if position_of(point, low, high, self.search.conditions):
            return []
        for _ in range(deltas[0].args[1] if deltas[0].args[1:] else 0):
            rest = -Partial(rest, x) / slope
        return [worked_out(ValueAt(worked_out(rest), x, point)) / abs(slope)]


def position_of(
    point: sp.Expr,
    low: sp.Expr,
    high: sp.Expr,
    conditions: Sequence[Relation],
    closed: bool = False,
) -> int:
    """−1 for a point below a rising range, 0 within it, and 1 above. `closed` admits the ends."""
    below, above = ("≤", "≥") if closed else ("<", ">")

    def holds(lhs: sp.Expr, op: str, rhs: sp.Expr) -> bool:
        return follows(Relation(lhs, op, rhs), conditions)

    if holds(low, "≤", high):
        if holds(point, below, low):
            return -1
        if holds(point, above, high):
            return 1
        if holds(low, below, point) and holds(point, below, high):
            return 0
    raise UnsupportedError(
        f"it is not known whether {point} lies between {low} and {high}; `assume` their order"
    )


def _settled(node: sp.Basic, sign: sp.Expr) -> sp.Basic:
    """A step, a modulus or a comparison, where its argument has a known sign."""
    if isinstance(node, sp.Rel):
        return node.func(sign, 0)
    return sign * node.args[0] if isinstance(node, sp.Abs) else node.func(sign)


def _free(body: sp.Expr, x: sp.Symbol) -> set[sp.Symbol]:
    """The symbols of `body`, but for those of values at a point that do not vary with `x`."""
    steady = {node: sp.Dummy() for node in body.atoms(ValueAt) if not varies_with(node, x)}
    return set(body.xreplace(steady).free_symbols)


def _within_window(body: sp.Expr, limit: Sequence[sp.Expr]) -> tuple[sp.Expr, Sequence[sp.Expr]]:
    """A factor rect((x − c)/w) narrows an infinite range. A range from 0 must have c = 0."""
    x, low, high = limit
    for window in (f for f in sp.Mul.make_args(body) if isinstance(f, Rect) and f.has(x)):
        slope, offset = window.args[0].diff(x), window.args[0].xreplace({x: sp.S.Zero})
        whole = high == sp.oo and (low == -sp.oo or low == offset == 0)
        if whole and slope.is_positive and not slope.has(x):
            start, end = ((half - offset) / slope for half in (-sp.S.Half, sp.S.Half))
            return body / window, sp.Tuple(x, low if low == 0 else sp.expand(start), sp.expand(end))
    return body, limit


def _separated(body: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, sp.Expr]:
    """The factor that is free of x, and the rest."""

    def split(node: sp.Expr) -> sp.Expr:
        constant, varying = sp.expand_mul(node.exp).as_independent(x, as_Add=True)
        return exp(constant) * exp(varying)

    factors = [split(f) if isinstance(f, exp) else f for f in sp.Mul.make_args(body)]
    varying, steady = sp.sift(
        sp.Mul.make_args(sp.Mul(*factors)), lambda f: x in variables_of(f), True
    )
    return sp.Mul(*steady), sp.Mul(*varying)
