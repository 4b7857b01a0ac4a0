"""Definite integrals and sums in closed form, where SymPy's `integrate` hangs or guesses."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable

import sympy as sp
from sympy import I, cos, exp, pi, sin

from emsym.algebra.cosine_integrals import Pattern
from emsym.algebra.factoring import factor_in_time
from emsym.algebra.functions import BesselZero
from emsym.algebra.quantity import common_factor, is_real_valued
from emsym.algebra.recurrences import at_bessel_zeros
from emsym.algebra.relation import Relation
from emsym.algebra.roots import with_pythagoras
from emsym.algebra.tidying import tidied

#: The value and the conditions under which it holds, or None where an entry does not apply.
Found = tuple[sp.Expr, list[Relation]] | None
#: Takes the integrand, the variable and the limits.
Entry = Callable[[sp.Expr, sp.Symbol, sp.Expr, sp.Expr], Found]


def _exponent(f: sp.Expr, x: sp.Symbol, degree: int) -> list[sp.Expr] | None:
    """The coefficients, lowest first, of the exponent of a product of exponentials."""
    factors = sp.Mul.make_args(f)
    if not all(isinstance(factor, exp) for factor in factors):
        return None
    polynomial = sp.expand(sp.Add(*(factor.exp for factor in factors))).as_poly(x)
    if polynomial is None or polynomial.degree() != degree:
        return None
    return [common_factor(c) for c in polynomial.all_coeffs()[::-1]]


def _exponential_polynomial(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> Found:
    """Whole powers of x times exponentials, sines and cosines of multiples of x."""
    circular = f.replace(lambda e: isinstance(e, sin | cos) and e.has(x), lambda e: e.rewrite(exp))
    total, provisos = sp.S.Zero, []
    for term in sp.Add.make_args(sp.expand(circular, power_base=False)):
        scale, rest = term.as_independent(x, as_Add=False)
        power = sp.S(rest.as_powers_dict().get(x, 0))
        rest = sp.powsimp(rest / x**power)
        if not power.is_Integer or power < 0:
            return None
        if rest == 1 and a.is_finite is not False and b.is_finite is not False:
            total += scale * (b ** (power + 1) - a ** (power + 1)) / (power + 1)
            continue
        linear = _exponent(rest, x, 1)
        if linear is None:
            return None
        rate = linear[1]
        provisos.append(Relation(rate, "≠", 0))
        by_parts = sum(sp.diff(x**power, x, n) / (-rate) ** n for n in range(power + 1))
        for end, sign in ((b, 1), (a, -1)):
            if not end.is_infinite:
                total += sign * scale * (by_parts * rest / rate).subs(x, end)
            elif (growth := sp.re(rate) * sp.sign(end)).is_nonnegative:
                return None
            else:
                provisos.append(Relation(growth, "<", 0))
    return total.replace(exp, _as_parity), provisos


def _as_parity(exponent: sp.Expr) -> sp.Expr:
    count = exponent / (I * pi)
    if not count.is_integer:
        return exp(exponent)
    return (-1) ** (-count if count.could_extract_minus_sign() else count)


def _fourier_modes(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> Found:
    """Sines, cosines and phases that fit the range a whole number of times are orthogonal."""
    if not any(s.is_integer for s in f.free_symbols) or (b - a).is_infinite:
        return None
    circular = f.replace(lambda e: isinstance(e, sin | cos) and e.has(x), lambda e: e.rewrite(exp))
    modes: dict[sp.Expr, list[tuple[sp.Expr, sp.Expr]]] = defaultdict(list)
    for term in sp.Add.make_args(sp.expand(circular, power_base=False)):
        scale, rest = term.as_independent(x, as_Add=False)
        linear = [sp.S.Zero] * 2 if rest == 1 else _exponent(sp.powsimp(rest), x, 1)
        if not linear or not (count := sp.expand(linear[1] * (b - a) / (I * pi))).is_integer:
            return None
        key = -count if count.could_extract_minus_sign() else count
        modes[key].append((scale * rest.xreplace({x: a}), count))
    total = sp.S.Zero
    for key, terms in modes.items():
        if (
            key != 0
            and not key.is_even
            and sp.expand(sum(v if n == key else -v for v, n in terms)) != 0
        ):
            return None
        start = sp.Add(*(value for value, _ in terms))
        left, right = (
            sp.Add(*p) for p in sp.sift(sp.Add.make_args(key.primitive()[1]), _is_plain, True)
        )
        coincide = sp.KroneckerDelta(left, -right) if not key.is_nonzero else sp.S.Zero
        same = {left: -right} if left.is_Symbol else {}
        total += (b - a) * coincide * start.xreplace(same)
    return total, []


def _is_plain(term: sp.Expr) -> bool:
    return not term.could_extract_minus_sign()


def _gaussian(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> Found:
    """A whole power of x times exp(c0 + c1 x + c2 x²), over the whole line."""
    power = sp.S(f.as_powers_dict().get(x, 0))
    bell, slope = f / x**power, sp.Dummy()
    c = _exponent(bell, x, 2) if power.is_Integer and power >= 0 else None
    if c is None or (a, b) != (-sp.oo, sp.oo) or _chirp_rate(bell, x) is not None:
        return None
    value = sp.sqrt(pi) / sp.sqrt(-c[2]) * exp(c[0] - slope**2 / (4 * c[2]))
    return value.diff(slope, power).xreplace({slope: c[1]}), [Relation(sp.re(c[2]), "<", 0)]


def _chirp_rate(f: sp.Expr, x: sp.Symbol) -> sp.Expr | None:
    c = _exponent(f, x, 2)
    rate = None if c is None else factor_in_time(sp.expand(c[2] / I))
    return rate if rate is not None and is_real_valued(rate) else None


def _fresnel(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> Found:
    """A pure quadratic phase over the whole line. Its sign picks exp(±jπ/4)."""
    c, rate = _exponent(f, x, 2), _chirp_rate(f, x)
    if c is None or rate is None or (a, b) != (-sp.oo, sp.oo):
        return None
    turn = exp(I * pi / 4 * sp.sign(rate))
    return sp.sqrt(pi / sp.Abs(rate)) * turn * exp(c[0] - c[1] ** 2 / (4 * c[2])), []


def _bessel_circle(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> Found:
    """exp(jq cos(x − c)) exp(jnx) over one turn is 2π jⁿ exp(jnc) Jₙ(q)."""
    if b - a != 2 * pi:
        return None
    phases = [e for e in sp.Mul.make_args(f) if isinstance(e, exp) and e.exp.has(sin, cos)]
    angles = [node for e in phases for node in e.atoms(sin, cos) if node.has(x)]
    if len(angles) != 1 or (slope := angles[0].args[0].diff(x)) ** 2 != 1:
        return None
    swing = sp.Add(*(t for t in sp.Add.make_args(sp.expand_mul(phases[0].exp)) if t.has(angles[0])))
    q = common_factor(swing) / (I * angles[0])
    # The place at which the sine or the cosine is greatest.
    centre = sp.expand(
        x + slope * ((pi / 2 if isinstance(angles[0], sin) else 0) - angles[0].args[0])
    )
    rest = (f / phases[0] * exp(sp.expand_mul(phases[0].exp) - swing)).rewrite(exp)
    total = sp.S.Zero
    for term in sp.Add.make_args(sp.expand(rest)):
        n = sp.cancel(term.diff(x) / term / I)
        if q.has(x) or n.has(x) or not n.is_integer:
            return None
        order = -n if n.could_extract_minus_sign() else n
        sign = -1 if q.could_extract_minus_sign() else 1
        turn = sp.powsimp(exp(sign * I * pi * order / 2) * term.xreplace({x: centre}))
        total += 2 * pi * turn.replace(exp, _as_parity) * sp.besselj(order, sign * q)
    return total, []


def _bessel_real(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> Found:
    """The same with cos(nx − q sin x) and the like, over a turn or, if `f` is even, from 0 to π."""
    outer = [e for e in f.atoms(sin, cos) if any(w.has(x) for w in e.args[0].atoms(sin, cos))]
    is_half = (a, b) == (0, pi) and sp.expand(f - f.xreplace({x: -x})) == 0
    if not (is_half or b - a == 2 * pi) or not (outer or (is_half and f.has(exp))):
        return None
    phases = f.xreplace(
        {e: e.func(u := sp.Dummy()).rewrite(exp).xreplace({u: e.args[0]}) for e in outer}
    )
    total = sp.S.Zero
    for term in sp.Add.make_args(sp.expand_mul(phases)):
        if (found := _bessel_circle(term, x, -pi if is_half else a, b)) is None:
            return None
        total += found[0]
    return total / 2 if is_half else total, []


def _bessel_decay(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> Found:
    """Lipschitz's integral of exp(−px) Jₙ(qx), which for n = 0 is one over a distance."""
    found = [e for e in sp.Mul.make_args(f) if isinstance(e, sp.besselj)]
    if len(found) != 1 or (a, b) != (0, sp.oo) or (c := _exponent(f / found[0], x, 1)) is None:
        return None
    n, p, q = found[0].order, -c[1], found[0].argument / x
    if q.has(x) or not (q.is_positive and is_real_valued(p) and n.is_nonnegative):
        return None
    distance = sp.sqrt(p**2 + q**2)
    return exp(c[0]) * ((distance - p) / q) ** n / distance, [Relation(p, ">", 0)]


def _bessel_disc(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> Found:
    """xⁿ⁺¹ Jₙ(qx) has the antiderivative xⁿ⁺¹ Jₙ₊₁(qx)/q."""
    found = [e for e in sp.Mul.make_args(f) if isinstance(e, sp.besselj)]
    if len(found) != 1 or (q := found[0].argument / x).has(x) or (b - a).is_infinite:
        return None
    n = found[0].order
    if sp.powsimp(f / found[0] / x ** (n + 1)) != 1 or not n.is_nonnegative:
        return None
    return (
        b ** (n + 1) * sp.besselj(n + 1, q * b) - a ** (n + 1) * sp.besselj(n + 1, q * a)
    ) / q, []


def _pair(f: sp.Expr, function: type) -> list[sp.Expr] | None:
    """The two factors, if `f` is a product of two such functions or the square of one."""
    factors = [f.base] * 2 if f.is_Pow and f.exp == 2 else list(sp.Mul.make_args(f))
    fits = len(factors) == 2 and all(isinstance(factor, function) for factor in factors)
    return factors if fits else None


def _bessel_product(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> Found:
    """Lommel's integrals of x Jₘ(px) Jₘ(qx), which make the modes of a disc orthogonal."""
    pair = _pair(f / x, sp.besselj)
    if not pair or pair[0].order != pair[1].order or not pair[0].order.is_nonnegative:
        return None
    m, (p, q) = pair[0].order, (factor.argument / x for factor in pair)
    if p.has(x) or q.has(x) or (b - a).is_infinite:
        return None

    def bessel(shift: int, w: sp.Expr) -> sp.Expr:
        return sp.besselj(m + shift, w)

    def alike(s: sp.Expr) -> sp.Expr:
        return s**2 / 2 * (bessel(0, p * s) ** 2 - bessel(-1, p * s) * bessel(1, p * s))

    def unlike(s: sp.Expr) -> sp.Expr:
        cross = p * bessel(1, p * s) * bessel(0, q * s) - q * bessel(0, p * s) * bessel(1, q * s)
        return s * cross / (p**2 - q**2)

    first, second = p * b, q * b
    zeros = a == 0 and all(isinstance(w, BesselZero) and w.args[0] == m for w in (first, second))
    if zeros and len(first.args) == len(second.args):
        return sp.KroneckerDelta(first.args[1], second.args[1]) * at_bessel_zeros(alike(b)), []
    primitive = alike if p == q else unlike
    value = primitive(b) - (primitive(a) if a != 0 else 0)
    return value, [] if p == q else [Relation(p**2 - q**2, "≠", 0)]


def _legendre_product(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> Found:
    """The Legendre polynomials are orthogonal from −1 to 1, or over the polar angle."""
    by_angle = (a, b) == (0, pi)
    w, f = (cos(x), f / sin(x)) if by_angle else (x, f)
    if not (by_angle or (a, b) == (-1, 1)) or not f.has(sp.legendre):
        return None
    if pair := _pair(f, sp.legendre):
        (first, u), (second, v) = (factor.args for factor in pair)
        weights = {second: sp.S.One}
    else:
        found = [e for e in sp.Mul.make_args(f) if isinstance(e, sp.legendre)]
        cosine = sp.Dummy()
        rest = with_pythagoras(f / sp.Mul(*found), cos).xreplace({w: cosine})
        if len(found) != 1 or rest.has(x) or (polynomial := rest.as_poly(cosine)) is None:
            return None
        (first, u), v, weights = found[0].args, w, {}
        for n in range(polynomial.degree() + 1):
            primitive = (polynomial * sp.legendre(n, cosine)).integrate()
            weights[n] = (primitive(1) - primitive(-1)) * (2 * n + 1) / 2
    whole = all(sp.S(n).is_integer and sp.S(n).is_nonnegative for n in (first, *weights))
    if not (whole and u == v == w):
        return None
    return sum(c * 2 * sp.KroneckerDelta(first, n) / (2 * n + 1) for n, c in weights.items()), []


def _associated_product(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> Found:
    """So are the associated Legendre functions of one order."""
    by_angle = (a, b) == (0, pi)
    pair = _pair(f / sin(x) if by_angle else f, sp.assoc_legendre)
    if not pair or not (by_angle or (a, b) == (-1, 1)):
        return None
    (first, m, u), (second, other, v) = (factor.args for factor in pair)
    whole = all(n.is_integer and n.is_nonnegative for n in (first, second, m))
    if not (whole and m == other and u == v == (cos(x) if by_angle else x)):
        return None
    norm = 2 / (2 * first + 1) * sp.combsimp(sp.factorial(first + m) / sp.factorial(first - m))
    return norm * sp.KroneckerDelta(first, second), [Relation(n, "≥", m) for n in (first, second)]


def _elliptic(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> Found:
    """A polynomial in cos x times a power of A + B cos x, as in the field of a ring.

    With sin² x or cos² x in place of cos x, the range may be a quarter of a turn.
    """
    c = sp.Dummy()
    plain = with_pythagoras(f, cos)
    forms = ((plain.xreplace({cos(x): c}), pi), (plain.subs(cos(x) ** 2, (1 + c) / 2), pi / 2))
    for g, half_period in forms:
        count = (b - a) / half_period
        whole = count.is_Integer and (count.is_even or (a / half_period).is_integer)
        powers = [
            e for e in sp.Mul.make_args(g) if e.is_Pow and e.has(c) and not e.is_polynomial(c)
        ]
        if g.has(x) or not whole or len(powers) != 1 or not (2 * powers[0].exp).is_Integer:
            continue
        if half_period != pi and g.has(sp.sqrt((1 + c) / 2), sp.sqrt(c / 2 + sp.S.Half)):
            continue
        base, outer = powers[0].base.as_poly(c), (g / powers[0]).as_poly(c)
        if base is None or outer is None or base.degree() != 1:
            continue
        # The base is `top` at one end of a half period, and `top` (1 − m) at the other.
        slope, middle = base.all_coeffs()
        sense = -1 if slope.could_extract_minus_sign() else 1
        top, bottom = (tidied(middle + s * sense * slope) for s in (1, -1))
        m, power, square = tidied(2 * sense * slope / top), int(2 * powers[0].exp), sp.Dummy()
        outer = sp.Poly(outer.as_expr().xreplace({c: (top * square - middle) / slope}), square)
        value = sum(
            k * _quarter_period(power + 2 * n, m, bottom / top) for (n,), k in outer.terms()
        )
        ends = [Relation(top, ">", 0), Relation(bottom, ">" if power < 0 else "≥", 0)]
        return (b - a) * 2 / pi * top ** powers[0].exp * value, ends
    return None


def _quarter_period(p: int, m: sp.Expr, complement: sp.Expr) -> sp.Expr:
    """The integral of (1 − m sin² θ)^(p/2) from 0 to π/2."""
    known = {1: sp.elliptic_e(m), -1: sp.elliptic_k(m), 0: pi / 2, -2: pi / 2 / sp.sqrt(complement)}
    if p in known:
        return known[p]
    step = 2 if p < 0 else -2
    near, far = (_quarter_period(p + n * step, m, complement) for n in (1, 2))
    if p > 0:
        return ((p - 1) * (1 + complement) * near - (p - 2) * complement * far) / p
    return ((p + 3) * (1 + complement) * near - (p + 4) * far) / ((p + 2) * complement)


def _wire_pattern(f: sp.Expr, x: sp.Symbol, a: sp.Expr, b: sp.Expr) -> Found:
    pattern = Pattern.of(f, x) if (a, b) == (0, pi) else None
    return None if pattern is None else (pattern.value, [])


def _geometric(f: sp.Expr, n: sp.Symbol, a: sp.Expr, b: sp.Expr) -> Found:
    c = _exponent(f, n, 1)
    if c is None or (b - a).is_infinite:
        return None
    return (f.subs(n, b + 1) - f.subs(n, a)) / (exp(c[1]) - 1), [Relation(b - a, "≥", -1)]


INTEGRALS: dict[str, Entry] = {
    "Gaussian": _gaussian,
    "Fresnel": _fresnel,
    "Bessel's integral": _bessel_circle,
    "Bessel's integral, real form": _bessel_real,
    "Lipschitz's integral": _bessel_decay,
    "Bessel recurrence": _bessel_disc,
    "Lommel's integral": _bessel_product,
    "Legendre orthogonality": _legendre_product,
    "associated Legendre orthogonality": _associated_product,
    "elliptic": _elliptic,
    "Fourier orthogonality": _fourier_modes,
    "cosine integral": _wire_pattern,
    "elementary": _exponential_polynomial,
}
SUMS: dict[str, Entry] = {"geometric": _geometric}


def convergent(kind: type, f: sp.Expr, limit: sp.Tuple) -> sp.Expr:
    """A quadratic phase is integrated along the line of steepest descent, where it decays."""
    x = limit[0]
    c, rate = _exponent(f, x, 2), _chirp_rate(f, x)
    if c is None or rate is None:
        return kind(f, limit)
    step = exp(I * pi / 4 * sp.sign(rate)) / sp.sqrt(sp.Abs(rate))
    return kind(step * f.xreplace({x: step * x - c[1] / (2 * c[2])}), limit)
