"""The values of scalar terms at many seeded points at once, in floating point.

Each value comes with the size of the terms that made it, so that rounding can be told from a
difference. Use these within `np.errstate(all="ignore")`.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Mapping
from functools import lru_cache, reduce

import numpy as np

from emsym.algebra import quadrature
from emsym.algebra.quadrature import Array, Sampler
from emsym.checker.claims import terms as tm
from emsym.checker.claims.terms import Term, UnsupportedError
from emsym.checker.evaluation.budget import Budget
from emsym.checker.scopes.ranges import Domain, Kind

POINTS = 24
#: Terms that are too costly for that many points, and whose values are good to fewer digits.
COSTLY = tm.kinds("integral", "sum", "limit")
FEW_POINTS = 4

_MOST_ELEMENTS = 1_500_000
_ELEMENTS_PER_STEP = 200
_FEW_TERMS, _MANY_TERMS = 36, 160
_ONE = np.complex128(1)
#: Any number will do that no formula has.
_IMPULSE = 0.7390851332
_PLAIN: dict[str, Callable[..., Array]] = {
    **{name: getattr(np, name) for name in ("exp", "sin", "cos", "tan", "sinh", "cosh", "tanh")},
    "cot": lambda x: 1 / np.tan(x),
    "sec": lambda x: 1 / np.cos(x),
    "csc": lambda x: 1 / np.sin(x),
    "coth": lambda x: 1 / np.tanh(x),
    "sech": lambda x: 1 / np.cosh(x),
    "Abs": np.abs,
    "re": np.real,
    "im": np.imag,
    "conjugate": np.conj,
    "sign": lambda x: np.sign(x.real),
    "floor": lambda x: np.floor(x.real),
    "ceiling": lambda x: np.ceil(x.real),
    "atan2": lambda y, x: np.arctan2(y.real, x.real),
    "Sinc": np.sinc,
    "Rect": lambda x: abs(x) < 0.5,
    **dict.fromkeys(("coordinate", "above", "below"), np.positive),
    "csch": lambda x: 1 / np.sinh(x),
    "kronecker": lambda a, b: abs(a - b) < 1e-9,
    "impulse": lambda u, k: _IMPULSE * (-1) ** k * math.gamma(k.real.max() + 1) / (abs(u) * u**k),
}
_WITH_CUTS: dict[str, Callable[..., Array]] = {
    **{f"a{n}": getattr(np, f"arc{n}") for n in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    "acot": lambda x: np.arctan(1 / x),
    "log": np.log,
    "arg": np.angle,
}
_IN_SCIPY = {"besselj": "jv", "bessely": "yv", "factorial": "factorial", "Ei": "expi"}
_IN_SCIPY |= {name: name for name in ("erf", "erfc", "erfi")} | {"Si": "sici", "Ci": "sici"}
_IN_SCIPY |= {"besseli": "iv", "besselk": "kv", "factorial2": "gamma", "legendre": "lpmv"}
_KEEP_SIZE = frozenset({"Abs", "re", "im", "conjugate"})
_BOUNDED = frozenset({"sin", "cos", "log", "besselj", "legendre", "Sinc", "tan", "arg"})


@lru_cache(maxsize=5000)
def _drawn(seed: int, domain: Domain) -> Array:
    chance = np.random.default_rng(seed)
    if domain.kind is Kind.INTEGER:
        # In turn, so that even a few points have both odd and even values.
        span = np.arange(int(domain.low), int(domain.high) + 1)
        return np.resize(np.concatenate([chance.permutation(span) for _ in range(4)]), POINTS) + 0j
    # Few digits, so that a counterexample can be tried by hand.
    exact = chance.uniform(domain.low, domain.high, POINTS)
    size = np.round(exact, 3 - int(np.log10(np.abs(exact).max()) // 1)) + 0j
    if domain.kind is Kind.SIGNED:
        return size * chance.choice((-1, 1), POINTS)
    phase = chance.uniform(-0.7, 0.7, POINTS) if domain.kind is Kind.COMPLEX else 0
    return size * np.exp(1j * phase)


def on_axis(value: Array) -> Array:
    """Rounding must not choose the side of a branch cut."""
    if not value.imag.any():
        return value.real + 0j
    return np.where(abs(value.imag) <= 1e-13 * abs(value.real), value.real + 0j, value)


def _series(f: Sampler, start: Array, end: Array, *, nested: bool) -> quadrature.Sized:
    """The terms of a power series overflow long before a slow one is summed, so it has fewer."""
    if not (np.isposinf(end.real).all() and np.isfinite(start).all()):
        return quadrature.series(f, start, end)
    terms = f(start + np.arange(_FEW_TERMS if nested else _MANY_TERMS))
    terms = np.where(np.isfinite(terms).cumprod(axis=-1), terms, np.nan)
    sizes = np.nancumsum(abs(terms), axis=-1)
    # The largest of six neighbours, since every other term may be zero.
    tails = np.lib.stride_tricks.sliding_window_view(abs(terms), 6, axis=-1).max(axis=-1)
    last = np.maximum(np.isfinite(tails).sum(axis=-1, keepdims=True) - 1, 0)
    is_settled = np.take_along_axis(tails, last, -1)[..., 0] <= 1e-9 * sizes[..., -1]
    value = np.where(is_settled, np.nansum(terms, axis=-1), np.nan)
    if nested or is_settled.mean() > 0.2:
        return value, sizes[..., -1]
    return quadrature.series(f, start, end)


def _same(value: Array) -> Array:
    return value


def _with_new_axis(value: Array) -> Array:
    return value[..., None]


class Values:
    """Units, roundings and markers are 1, and each unknown is drawn from its domain."""

    def __init__(self, domain: Callable[[Term], Domain], budget: Budget, count: int) -> None:
        self.domain, self.budget, self.count = domain, budget, count
        self._known: dict[Term, Array] = {}
        self._sizes: dict[Term, Array] = {}
        self._outer: Values | None = None
        self._moved: frozenset[Term] = frozenset()
        self._adapt: Callable[[Array], Array] = _same

    def moved(self, atoms: Mapping[Term, Array], adapt: Callable[[Array], Array] = _same) -> Values:
        """With other values for some atoms, which may have more axes before that of the points."""
        inner = Values(self.domain, self.budget, self.count)
        inner._known, inner._outer = dict(atoms), self
        inner._moved, inner._adapt = frozenset(atoms), adapt
        return inner

    def at(self, points: Array) -> Values:
        """At some of the points."""
        inner = self.moved({}, lambda value: value[points] if value.ndim else value)
        inner.count = len(points)
        return inner

    def __call__(self, part: Term) -> Array:
        value = self._known.get(part)
        if value is None:
            if self._outer is not None and self._moved.isdisjoint(part.atoms):
                value = self._adapt(self._outer(part))
            else:
                value = self._computed(part)
                self.budget.spend(1 + value.size // _ELEMENTS_PER_STEP)
            self._known[part] = value
        return value

    def spread(self, part: Term) -> Array:
        """With an axis for the points, even if it is the same at all of them."""
        value = self(part)
        return value if value.ndim else np.full(self.count, value)

    def size(self, part: Term) -> Array:
        """What the value would be if nothing cancelled."""
        size = self._sizes.get(part)
        if size is None:
            if self._outer is not None and self._moved.isdisjoint(part.atoms):
                size = self._adapt(self._outer.size(part))
            else:
                size = self._sized(part)
            self._sizes[part] = size
        return size

    def vanishes(self, part: Term) -> bool:
        value = self(part)
        if not part.kinds & tm.UNIT and (not part.kinds & _CANCELS or abs(value.flat[0]) > 1e-6):
            return not value.any()
        return bool((abs(self(part)) <= 1e-11 * self.size(part)).all())

    def _sized(self, part: Term) -> Array:
        value, op = self(part), part.op
        if part in self._sizes or not part.kinds & _CANCELS:
            return self._sizes.get(part, abs(value))
        if op in ("add", "mul"):
            return reduce(np.add if op == "add" else np.multiply, map(self.size, part.args))
        if op == "pow" and part.args[1].op == "number" and part.args[1].data.real > 0:
            return self.size(part.args[0]) ** part.args[1].data.real
        if part.data in _KEEP_SIZE:
            return self.size(part.args[0])
        if part.data in _BOUNDED:
            return np.maximum(abs(value), np.minimum(self.size(part.args[-1]), 1))
        return abs(value)

    def _computed(self, part: Term) -> Array:
        op, args = part.op, part.args
        if op in ("mul", "add"):
            return reduce(operator.mul if op == "mul" else operator.add, map(self, args))
        if op == "pow":
            return self._power(*args)
        if op == "call":
            return self._call(part.data, [self(arg) for arg in args])
        if not args:
            if part.kinds & tm.UNKNOWN:
                return _drawn(part.order, self.domain(part))[: self.count]
            return np.complex128(part.data) if op == "number" else _ONE
        if op == "less":
            return (self(args[0]).real < self(args[1]).real) + 0j
        if op == "cases":
            value: Array = np.complex128(np.nan)
            for n in reversed(range(0, len(args), 2)):
                value = np.where(self(args[n + 1]) != 0, self(args[n]), value)
            return value
        value, self._sizes[part] = self._bound(part)
        return value

    def _power(self, base: Term, exponent: Term) -> Array:
        value, n = self(base), exponent.data if exponent.op == "number" else None
        if n is not None and not n.imag and n.real.is_integer() and abs(n) < 100:
            return 1 / value if n == -1 else value ** int(n.real)
        return np.sqrt(on_axis(value)) if n == 0.5 else on_axis(value) ** self(exponent)

    def _call(self, name: str, operands: list[Array]) -> Array:
        if name in _PLAIN:
            return _PLAIN[name](*operands) + 0j
        if name in _WITH_CUTS:
            return _WITH_CUTS[name](on_axis(operands[0])) + 0j
        if name not in _IN_SCIPY:
            raise UnsupportedError(f"{name} cannot be evaluated")
        from scipy import special

        *orders, argument = operands
        self.budget.spend(argument.size // 10)
        argument = argument if argument.imag.any() else argument.real
        if name == "factorial":
            return special.gamma(argument + 1) + 0j
        if name == "factorial2":
            half, is_odd = argument / 2, np.round(argument.real) % 2
            return 2**half * special.gamma(half + 1) * (2 / np.pi) ** (is_odd / 2) + 0j
        if name == "legendre":
            degree, order = (n.real for n in orders)
            if not order.any():
                is_whole = (degree == np.round(degree)).all()
                return (
                    special.eval_legendre(degree.astype(int) if is_whole else degree, argument) + 0j
                )
            value = special.lpmv(order, degree, argument.real)
            return np.where(abs(order) <= degree, value, np.nan) + 0j
        value = getattr(special, _IN_SCIPY[name])(*(n.real for n in orders), argument)
        return (value[name == "Ci"] if isinstance(value, tuple) else value) + 0j

    def _bound(self, part: Term) -> quadrature.Sized:
        if part.op not in ("integral", "sum", "limit", "at"):
            raise UnsupportedError("an integral without limits has no value")
        body, variable, *ends = part.args
        if part.op == "at":
            inner = self.moved({variable: self(ends[0])})
            if np.isfinite(inner(body)).any():
                return inner(body), inner.size(body)
        f, limits = self._sampler(body, variable), [self(end)[..., None] for end in ends]
        if part.op == "integral":
            nested = body.has(COSTLY) or self._adapt is _with_new_axis
            return quadrature.integral(f, limits[0], limits[1], nested=nested)
        if part.op == "sum":
            return _series(f, limits[0], limits[1], nested=body.has(COSTLY))
        value, size = quadrature.limit(f, limits[0], part.data or 1)
        if np.isnan(value).all() and np.isinf(limits[0].real).all():  # as 1/√x does
            return quadrature.limit(lambda x: f(x * abs(x)), limits[0])
        return value, size

    def _sampler(self, body: Term, variable: Term) -> Sampler:
        outer = [self(atom).shape for atom in body.atoms - {variable}]

        def sample(nodes: Array) -> Array:
            shape = np.broadcast_shapes(nodes.shape, *((*own, 1) for own in outer))
            if np.prod(shape) > _MOST_ELEMENTS:
                raise UnsupportedError("the integral needs too many points")
            return np.broadcast_to(self.moved({variable: nodes + 0j}, _with_new_axis)(body), shape)

        return sample

    def strays(self, part: Term) -> Array:
        """How often each point leaves the real domain of a root, a logarithm or an arcsine."""
        count, pending, seen = np.zeros(self.count), [part], {part}
        for inner in pending:
            if inner.op == "pow" or inner.data in _WITH_CUTS:
                argument = inner.args[0]
                if argument.unknowns and not argument.kinds & tm.IMAGINARY:
                    real = on_axis(self(argument)).imag == 0
                    count = count + (real & (on_axis(self(inner)).imag != 0))
            if inner.op not in ("integral", "sum", "limit", "at"):
                fresh = [arg for arg in inner.args if arg not in seen and arg.kinds & _BRANCHES]
                seen.update(fresh)
                pending += fresh
        return count


_CANCELS = tm.kinds("add", "call", "at") | COSTLY
_BRANCHES = tm.kinds("pow", "call")
