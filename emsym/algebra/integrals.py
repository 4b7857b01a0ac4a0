"""Definite integrals and sums by separation and a small table, where SymPy's `integrate` hangs."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import sympy as sp
from sympy import I, cos, exp, pi, sin

from emsym.algebra.components import UnsupportedError, components_of
from emsym.algebra.coordinates import COORDINATES, SOURCE, varies_with
from emsym.algebra.functions import Rect
from emsym.algebra.identities import worked_out
from emsym.algebra.quantity import common_factor, is_real_valued
from emsym.algebra.regions import REGIONS, VolumeIntegral
from emsym.algebra.tidying import tidied
from emsym.algebra.vectors import Dot, is_vector, vector_terms

#: Takes the integrand, the variable and the limits; gives None where the entry does not apply.
Entry = Callable[[sp.Expr, sp.Symbol, sp.Expr, sp.Expr], sp.Expr | None]


@dataclass(frozen=True)
class Evaluation:
    """One use of the table. `integral` converges absolutely, so quadrature can check `value`."""

    entry: str
    integral: sp.Expr
    value: sp.Expr


def _exponent(f: sp.Expr, x: sp.Symbol, degree: int) -> list[sp.Expr] | None:
    """The coefficients, lowest first, of the exponent of a product of exponentials."""
    factors = sp.Mul.make_args(f)
    if not all(isinstance(factor, exp) for factor in factors):
        return None
    polynomial = sp.expand(sp.Add(*(factor.exp for factor in factors))).as_poly(x)
    if polynomial is None or polynomial.degree() != degree:
        return None
    return [common_factor(c) for c in polynomial.all_coeffs()[::-1]]


def _exponential_polynomial(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> sp.Expr | None:
    """Powers of x times exponentials, sines and cosines of multiples of x."""
    circular = f.replace(lambda e: isinstance(e, sin | cos) and e.has(x), lambda e: e.rewrite(exp))
    total = sp.S.Zero
    for term in sp.Add.make_args(sp.expand(circular, power_base=False)):
        scale, rest = term.as_independent(x, as_Add=False)
        power = rest.as_powers_dict().get(x, 0)
        rest = sp.powsimp(rest / x**power)
        if rest == 1 and power != -1 and a.is_finite is not False and b.is_finite is not False:
            total += scale * (b ** (power + 1) - a ** (power + 1)) / (power + 1)
            continue
        linear = _exponent(rest, x, 1)
        if linear is None or not sp.S(power).is_Integer or power < 0:
            return None
        rate = linear[1]
        by_parts = sum(sp.diff(x**power, x, n) / (-rate) ** n for n in range(power + 1))
        for end, sign in ((b, 1), (a, -1)):
            if not end.is_infinite:
                total += sign * scale * (by_parts * rest / rate).subs(x, end)
            elif not (sp.re(rate) * sp.sign(end)).is_negative:
                return None
    return total


def _gaussian(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> sp.Expr | None:
    """exp(c0 + c1 x + c2 x²) over the whole line, for Re c2 < 0."""
    c = _exponent(f, x, 2)
    if c is None or (a, b) != (-sp.oo, sp.oo) or _chirp_rate(f, x) is not None:
        return None
    return sp.sqrt(pi) / sp.sqrt(-c[2]) * exp(c[0] - c[1] ** 2 / (4 * c[2]))


def _chirp_rate(f: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    c = _exponent(f, x, 2)
    rate = None if c is None else sp.factor(sp.expand(c[2] / I))
    return rate if rate is not None and is_real_valued(rate) else None


def _fresnel(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> sp.Expr | None:
    """A pure quadratic phase over the whole line. Its sign picks exp(±jπ/4)."""
    c, rate = _exponent(f, x, 2), _chirp_rate(f, x)
    if c is None or rate is None or (a, b) != (-sp.oo, sp.oo):
        return None
    turn = exp(I * pi / 4 * sp.sign(rate))
    return sp.sqrt(pi / sp.Abs(rate)) * turn * exp(c[0] - c[1] ** 2 / (4 * c[2]))


def _bessel_circle(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> sp.Expr | None:
    """exp(jq cos(x − c)) over one turn is 2π J₀(q)."""
    cosines = [node for node in f.atoms(cos) if node.has(x)]
    if not isinstance(f, exp) or b - a != 2 * pi or len(cosines) != 1:
        return None
    q = f.exp / (I * cosines[0])
    if q.has(x) or cosines[0].args[0].diff(x) ** 2 != 1:
        return None
    return 2 * pi * sp.besselj(0, q)


def _bessel_disc(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> sp.Expr | None:
    """x J₀(qx) has the antiderivative x J₁(qx)/q."""
    bessel = f / x
    if not isinstance(bessel, sp.besselj) or bessel.order != 0 or (bessel.argument / x).has(x):
        return None
    q = bessel.argument / x
    return (b * sp.besselj(1, q * b) - a * sp.besselj(1, q * a)) / q


def _half_wave_pattern(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> sp.Expr | None:
    if (f, a, b) != (cos(pi * cos(x) / 2) ** 2 / sin(x), 0, pi):
        return None
    return (sp.EulerGamma + sp.log(2 * pi) - sp.Ci(2 * pi)) / 2


def _geometric(f: sp.Expr, n: sp.Symbol, a: sp.Expr, b: sp.Expr) -> sp.Expr | None:
    c = _exponent(f, n, 1)
    return None if c is None else (f.subs(n, b + 1) - f.subs(n, a)) / (exp(c[1]) - 1)


INTEGRALS: dict[str, Entry] = {
    "Gaussian": _gaussian,
    "Fresnel": _fresnel,
    "Bessel's integral": _bessel_circle,
    "Bessel recurrence": _bessel_disc,
    "cosine integral": _half_wave_pattern,
    "elementary": _exponential_polynomial,
}
SUMS: dict[str, Entry] = {"geometric": _geometric}


def integrated(expr: sp.Expr, log: list[Evaluation]) -> sp.Expr:
    """Evaluate, innermost first, each integral and sum that has no arbitrary function in it."""

    def evaluate(node: sp.Integral | sp.Sum) -> sp.Expr:
        value = node.function
        for limit in node.limits:
            value = tidied(sp.Add(*_terms(node.func, value, limit, log)))
        return value

    def explicit(volume: VolumeIntegral) -> sp.Expr:
        """A source that is written out, with its edges, is integrated over all space."""
        if volume.variables != SOURCE or not volume.has(Rect):
            return volume
        body = volume.args[0].replace(Dot, lambda a, b: components_of(Dot(a, b))[0])
        return sp.Integral(body, *((v, -sp.oo, sp.oo) for v in SOURCE))

    expr = worked_out(expr).replace(lambda e: isinstance(e, VolumeIntegral), explicit)
    return expr.replace(lambda e: isinstance(e, sp.Integral | sp.Sum), evaluate)


def _terms(kind: type, body: sp.Expr, limit: sp.Tuple, log: list[Evaluation]) -> Iterator[sp.Expr]:
    x = limit[0]
    if len(limit) != 3:
        raise UnsupportedError("an integral without limits")
    if body == 0:
        return
    body, limit = _within_window(body, limit)
    if any(s != x and varies_with(s, x) for s in body.free_symbols):
        yield kind(body, limit)
        return
    if is_vector(body):
        for atom, scale in vector_terms(body).items():
            if varies_with(atom, x):
                raise UnsupportedError(f"{atom} varies with {x}; write it in components first")
            yield atom * sp.Add(*_terms(kind, scale, limit, log))
        return
    scale, f = _separated(body, x)
    if isinstance(f, REGIONS) and x not in COORDINATES:
        yield scale * f.func(sp.Add(*_terms(kind, f.args[0], limit, log)))
        return
    for name, entry in (INTEGRALS if kind is sp.Integral else SUMS).items():
        if (value := entry(f, *limit)) is not None:
            log.append(Evaluation(name, _convergent(kind, f, limit), value))
            yield scale * value
            return
    terms = sp.Add.make_args(sp.expand_mul(f))
    if len(terms) == 1:
        raise UnsupportedError(f"the table has no entry for {kind(f, limit)}")
    for term in terms:
        yield scale * sp.Add(*_terms(kind, term, limit, log))


def _within_window(body: sp.Expr, limit: sp.Tuple) -> tuple[sp.Expr, sp.Tuple]:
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
    scale, rest = sp.Mul(*factors).as_independent(x, as_Add=False)
    return scale, rest


def _convergent(kind: type, f: sp.Expr, limit: sp.Tuple) -> sp.Expr:
    """A quadratic phase is integrated along the line of steepest descent, where it decays."""
    x = limit[0]
    c, rate = _exponent(f, x, 2), _chirp_rate(f, x)
    if c is None or rate is None:
        return kind(f, limit)
    step = exp(I * pi / 4 * sp.sign(rate)) / sp.sqrt(sp.Abs(rate))
    return kind(step * f.xreplace({x: step * x - c[1] / (2 * c[2])}), limit)
