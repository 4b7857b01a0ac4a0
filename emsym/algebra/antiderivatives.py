"""Definite integrals from an antiderivative, which is trusted for nothing.

Whether it comes from a formula, from SymPy or from the author, it must differentiate back to the
integrand, and be continuous over the range.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

import sympy as sp

from emsym.algebra.consistency import can_hold, follows, linked
from emsym.algebra.equality import decide
from emsym.algebra.inversion import NoClosedFormError, roots_of
from emsym.algebra.quantity import is_real_valued
from emsym.algebra.relation import Relation
from emsym.algebra.roots import is_never_zero, known_sign
from emsym.algebra.singularities import divisors_in, jumps_in
from emsym.algebra.tidying import tidied
from emsym.algebra.time_limit import attempt

_NAMES = "exp sin cos tan cot sinh cosh tanh coth erf erfc erfi Si fresnelc fresnels besselj Abs"
#: Functions with no branch cut, and those that a real argument takes across none.
_UNCUT = tuple(getattr(sp, name) for name in _NAMES.split())
_UNCUT_IF_REAL = (sp.Pow, sp.log, sp.asin, sp.acos, sp.atan, sp.asinh, sp.acosh, sp.sign)


class NoAntiderivativeError(Exception):
    """Why an integral was not evaluated. The caller names it as its author wrote it."""


class Primitive(NamedTuple):
    value: sp.Expr
    provisos: tuple[Relation, ...]
    #: Whether the derivative and the continuity were both proved.
    is_exact: bool
    antiderivative: sp.Expr


@lru_cache(maxsize=256)
def by_antiderivative(
    f: sp.Expr,
    x: sp.Symbol,
    low: sp.Expr,
    high: sp.Expr,
    conditions: Sequence[Relation],
    offered: sp.Expr | None,
) -> Primitive:
    positive = all(end.is_extended_nonnegative for end in (low, high))
    u = sp.Symbol(f"{x.name}′", **{"positive" if positive else "real": True})
    f = f.xreplace({x: u})
    conditions = linked(conditions, f.free_symbols | low.free_symbols | high.free_symbols)
    inside = [*strictly_between(u, low, high, conditions), *conditions]
    reason = "no antiderivative was found; you may give one as `antiderivative`"
    for candidate in [offered.xreplace({x: u})] if offered is not None else _candidates(f, u):
        candidate = _with_real_logarithms(candidate, u, inside)
        written = candidate.xreplace({u: x})
        # |u| has a slope wherever it matters, since its corner counts as a break.
        slope = decide(candidate.diff(u).replace(sp.DiracDelta, lambda *_: 0), f, assuming=inside)
        if not slope.holds:
            if offered is not None:
                cause = slope.witness or slope.reason
                reason = f"the antiderivative does not differentiate back: {cause}"
            continue
        if (place := break_in(candidate, u, inside)) is not None:
            where = f"{place.xreplace({u: x})} = 0"
            reason = f"its antiderivative {written} may jump or have a pole where {where}"
            continue
        ends = _at_end(candidate, u, high, low), _at_end(candidate, u, low, high)
        if ends[0] is None or ends[1] is None:
            reason = f"its antiderivative {written} has no finite limit at an end"
            continue
        divisors = [d for d in divisors_in(candidate) if not d.has(u)] + _gaps(
            candidate, u, low, high
        )
        provisos = tuple(Relation(divisor, "≠", 0) for divisor in divisors)
        is_exact = slope.proved and _has_no_cut(candidate, u)
        return Primitive(ends[0] - ends[1], provisos, is_exact, written)
    raise NoAntiderivativeError(reason)


def strictly_between(
    u: sp.Symbol, low: sp.Expr, high: sp.Expr, conditions: Sequence[Relation]
) -> list[Relation]:
    for start, end in ((low, high), (high, low)):
        if start == -sp.oo or end == sp.oo or follows(Relation(start, "≤", end), conditions):
            ends = Relation(u, ">", start), Relation(u, "<", end)
            return [bound for bound in ends if not bound.rhs.is_infinite]
    return [Relation((u - low) * (high - u), ">", 0)]


def _with_real_logarithms(primitive: sp.Expr, u: sp.Symbol, inside: Sequence[Relation]) -> sp.Expr:
    """ln(−w) for ln w, where w is negative. The derivative stays the same."""
    logs = (node for node in primitive.atoms(sp.log) if node.has(u) and node.args[0].is_real)
    negative = (node for node in logs if follows(Relation(node.args[0], "<", 0), inside))
    return primitive.xreplace({node: sp.log(-node.args[0]) for node in negative})


def _candidates(f: sp.Expr, u: sp.Symbol) -> Iterator[sp.Expr]:
    yield from filter(None, (form(f, u) for form in (_of_quadratic, _of_solid_angle)))
    for manual in (None, True):
        found = attempt(partial(sp.integrate, f, u, conds="none", manual=manual))
        if found is None:
            return
        if not found.has(sp.Integral, sp.meijerg, sp.hyper, sp.RootSum, sp.exp_polar):
            # SymPy lists cases by the values of the constants. Any one that passes will do.
            found = sp.piecewise_fold(found)
            yield from (p for p, _ in found.args) if isinstance(found, sp.Piecewise) else (found,)


def _of_quadratic(f: sp.Expr, u: sp.Symbol) -> sp.Expr | None:
    """A polynomial times a power of a sum of squares, as a distance brings in."""
    powers = [e for e in sp.Mul.make_args(f) if e.is_Pow and not e.is_polynomial(u)]
    if len(powers) != 1 or not (2 * powers[0].exp).is_Integer:
        return None
    base, outer = powers[0].base.as_poly(u), (f / powers[0]).as_poly(u)
    if base is None or outer is None or base.degree() != 2 or not base.LC().is_positive:
        return None
    a, b, c = base.all_coeffs()
    rest, w = tidied(c / a - (b / (2 * a)) ** 2), sp.Dummy(real=True)
    if rest == 0 or known_sign(rest) != 1:
        return None

    def moment(m: int, k: sp.Expr) -> sp.Expr:
        """The antiderivative of wᵐ (w² + rest)ᵏ."""
        square = w**2 + rest
        if m >= 2:
            return moment(m - 2, k + 1) - rest * moment(m - 2, k)
        if m == 1:
            return sp.log(square) / 2 if k == -1 else square ** (k + 1) / (2 * k + 2)
        if k in (0, -1, -sp.S.Half):
            scaled = w / sp.sqrt(rest)
            return w if k == 0 else sp.atan(scaled) / sp.sqrt(rest) if k == -1 else sp.asinh(scaled)
        if k > 0:
            return (w * square**k + 2 * k * rest * moment(0, k - 1)) / (2 * k + 1)
        higher = (2 * k + 3) * moment(0, k + 1)
        return (higher - w * square ** (k + 1)) / (2 * (k + 1) * rest)

    shifted = sp.Poly(outer.as_expr().xreplace({u: w - b / (2 * a)}), w)
    total = sp.Add(*(scale * moment(m, powers[0].exp) for (m,), scale in shifted.terms()))
    return a ** powers[0].exp * total.xreplace({w: u + b / (2 * a)})


def _of_solid_angle(f: sp.Expr, u: sp.Symbol) -> sp.Expr | None:
    """1/((u² + A) √(u² + B)) with B > A, which is left after one side of a rectangle."""
    scale, rest = f.as_independent(u, as_Add=False)
    bases = {power: base for base, power in rest.as_powers_dict().items()}
    if set(bases) != {-1, -sp.S.Half} or len(rest.args) != 2:
        return None
    near, far = (sp.expand(bases[power] - u**2) for power in (-1, -sp.S.Half))
    if near.has(u) or far.has(u) or not (near.is_positive and (far - near).is_positive):
        return None
    ratio = sp.sqrt((far - near) / near)
    return scale * sp.atan(ratio * u / sp.sqrt(u**2 + far)) / (near * ratio)


def break_in(primitive: sp.Expr, u: sp.Symbol, inside: Sequence[Relation]) -> sp.Expr | None:
    """An expression that may be zero within the range, and at whose zero `primitive` breaks."""
    plain = sp.Dummy()
    corners = {node.args[0] for node in primitive.atoms(sp.Abs)}
    places = [*divisors_in(primitive), *(j for j in jumps_in(primitive) if j not in corners)]
    places += [node.args[0] for node in primitive.atoms(sp.sign, sp.acot)]
    places += [node.args[0] ** 2 - 1 for node in primitive.atoms(sp.atanh, sp.acoth)]
    for place in (p for p in dict.fromkeys(places) if p.has(u) and not is_never_zero(p)):
        try:
            roots = roots_of(place.xreplace({u: plain}), plain, u, [])
        except NoClosedFormError:
            cases = [[Relation(place, "=", 0), *inside]]
        else:
            real = (root for root in roots if not (root / sp.I).is_real or root == 0)
            cases = [_at_root(root, u, inside) for root in real]
        if any(map(can_hold, cases)):
            return place
    return None


def _at_root(root: sp.Expr, u: sp.Symbol, inside: Sequence[Relation]) -> list[Relation]:
    real = Relation(root, ">", 0) if u.is_positive else Relation(root**2, "≥", 0)
    return [real, *(c.map(lambda side: side.xreplace({u: root})) for c in inside)]


def _gaps(primitive: sp.Expr, u: sp.Symbol, low: sp.Expr, high: sp.Expr) -> list[sp.Expr]:
    """u² + p² has no zero in a range that holds u = 0 only so long as p is not zero."""
    if (low * high).is_extended_positive:
        return []
    sums = (d for d in divisors_in(primitive) if d.is_Add and d.has(u) and known_sign(d) == 1)
    return [d.as_independent(u, as_Add=True)[0] or sp.S.One for d in sums]


def _has_no_cut(primitive: sp.Expr, u: sp.Symbol) -> bool:
    return all(
        isinstance(node, _UNCUT)
        or (node.is_Pow and node.exp.is_integer)
        or (isinstance(node, _UNCUT_IF_REAL) and is_real_valued(node.args[0]))
        for node in primitive.atoms(sp.Function, sp.Pow)
        if node.has(u)
    )


def _at_end(primitive: sp.Expr, u: sp.Symbol, end: sp.Expr, other: sp.Expr) -> sp.Expr | None:
    """The limit at one end, from within the range."""

    def is_value(value: sp.Expr | None) -> bool:
        unbounded = sp.oo, -sp.oo, sp.zoo, sp.nan, sp.AccumBounds, sp.Limit
        if value is None or value.has(*unbounded):
            return False
        return all(power.base != 0 for power in value.atoms(sp.Pow))

    continuous = not end.is_infinite and not primitive.has(sp.sign, sp.floor)
    if continuous and is_value(plain := primitive.xreplace({u: end})):
        return plain
    side = "-" if (end - other).is_extended_positive else "+"
    if not (end - other).is_extended_nonzero:
        return None
    value = attempt(lambda: sp.limit(primitive, u, end, side))
    return value if is_value(value) else None
