"""Integrals: how each splits, the substitution, the antiderivative and its limits."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import sympy as sp

from emsym.algebra import Rect, Relation
from emsym.algebra.cosine_integrals import Pattern, entire_cosine_integral
from emsym.algebra.harmonics import as_harmonics
from emsym.algebra.identities import worked_out
from emsym.algebra.integrals import Evaluation, Search, integrated, reduced
from emsym.algebra.logarithms import with_ratios_in_logarithms
from emsym.algebra.regions import REGIONS, VolumeIntegral
from emsym.algebra.roots import signs_settled, with_pythagoras
from emsym.algebra.tidying import multiplied_out, size, tidied
from emsym.algebra.units import DIMENSIONLESS
from emsym.algebra.vectors import Between
from emsym.proof.results import Evidence
from emsym.proof.stages.sheet import Relations, Sheet, unit_of
from emsym.proof.stages.simplifying import LONGEST

#: What is said of each entry of the table that is quoted, and not worked.
_STANDARD = {
    "Gaussian": "Completing the square in {x} leaves a Gaussian integral.",
    "Fresnel": "Completing the square in {x} leaves a Fresnel integral.",
    "Bessel's integral": "The integral over {x} is Bessel's.",
    "Bessel's integral, real form": "The integral over {x} is Bessel's.",
    "Lipschitz's integral": "The integral over {x} is Lipschitz's.",
    "Bessel recurrence": "The recurrence of the Bessel functions gives the integral over {x}.",
    "Lommel's integral": "The integral over {x} is Lommel's.",
    "Legendre orthogonality": "The Legendre polynomials are orthogonal.",
    "associated Legendre orthogonality": "The Legendre functions are orthogonal.",
    "elliptic": "The integral over {x} is a complete elliptic one.",
    "Fourier orthogonality": "Waves that fit the range of {x} are orthogonal.",
    "geometric": "The ratio of successive terms is constant, so the series is geometric.",
}
#: A longer integrand, in the units of `size`, is taken one term at a time.
_SHORT = 16
#: What each kind of factor does to an integral.
_SPLITS = {
    sp.DiracDelta: "A delta function picks out the value at its own place.",
    Rect: "The integrand is zero outside a window, which sets the limits.",
    sp.Piecewise: "Split the range where the integrand changes its form.",
    sp.Abs: "Split the range where the integrand changes its form.",
    sp.Heaviside: "Split the range where the integrand changes its form.",
}


def splitting(
    start: sp.Expr, search: Search, parts: Sequence[Evaluation], value: sp.Expr, sheet: Sheet
) -> None:
    """An integral as a product or a sum of plain ones.

    The move found `value` for the whole, and checked the `parts`. With those put in, the split form
    must have that value.
    """
    form, line = reduced(start, search), sheet.outcome[0]
    reasons = ["Work out the integrand."] if worked_out(start) != start else []
    reasons += [why for kind, why in _SPLITS.items() if start.has(kind) and not form.has(kind)]
    plain = form.atoms(sp.Integral)
    was_multiple = start.has(VolumeIntegral) or any(n.limits[1:] for n in start.atoms(sp.Integral))
    is_nested = any(node.limits[1:] or node.function.has(sp.Integral) for node in plain)
    if was_multiple and len(plain) > 1 and not is_nested:
        reasons.append("The integral splits into parts with one variable each.")
    if reasons and plain and size(form) <= LONGEST and not line.lhs.has(sp.Integral):
        claim = Relation(line.lhs, line.op, form)
        known = form.xreplace({part.as_written: part.value for part in parts})
        sheet.require(integrated(known, []), value, claim)
        sheet.write("splitting", " ".join(dict.fromkeys(reasons)), claim)


def is_immediate(use: Evaluation) -> bool:
    """Whether it is no more than the measure of a shape."""
    f, x = use.as_written.function, use.as_written.variables[0]
    return bool(f == sp.sin(x) or f.is_polynomial(x))


def evaluation(use: Evaluation, evidence: Evidence, sheet: Sheet) -> None:
    """One integral over one variable, whose value the move has checked, with this evidence."""
    integral = use.as_written
    f, (x, low, high) = integral.function, integral.limits[0]
    unit_of(integral)
    if not tidied(f).has(x):
        return
    value = with_ratios_in_logarithms(tidied(signs_settled(tidied(use.value), sheet.conditions)))
    unit_of(value)
    sheet.require(value, use.value, Relation(integral, "=", value))
    if use.entry == "cosine integral":
        _wire_pattern(integral, value, sheet)
    elif use.entry in _STANDARD:
        claim = sheet.accept(Relation(integral, "=", value), evidence)
        sheet.write("standard integral", _STANDARD[use.entry], claim, x=x)
    elif use.entry == "elementary" and size(f) > _SHORT and len(shapes := _shapes(f, x)) > 1:
        for part in (sp.Integral(shape, (x, low, high)) for shape in shapes):
            _term_by_term(part, tidied(integrated(part, [])), sheet)
    elif _by_substitution(integral, value, sheet) or _term_by_term(integral, value, sheet):
        return
    elif use.primitive is not None:
        # The move has differentiated it back, and taken it at the limits.
        primitive = tidied(_without_units_in_logarithms(use.primitive, x, low))
        unit_of(between := Between(primitive, x, low, high))
        first = Relation(integral, "=", between)
        sheet.require(primitive.diff(x), use.primitive.diff(x), first)
        links = sheet.accept(first, evidence), sheet.accept(Relation(between, "=", value), evidence)
        why = "The antiderivative in {x} can be checked by differentiating it."
        sheet.write("antiderivative", why, *links, x=x)


def _without_units_in_logarithms(primitive: sp.Expr, x: sp.Symbol, start: sp.Expr) -> sp.Expr:
    """Divide the argument of each plain logarithm by its first value. That only adds a constant."""
    terms = []
    for term in sp.Add.make_args(primitive):
        scale, shape = term.as_independent(x, as_Add=False)
        if isinstance(shape, sp.log) and unit_of(shape.args[0]) != DIMENSIONLESS:
            first = shape.args[0].xreplace({x: start})
            shape = sp.log(shape.args[0] / first) if first.is_positive else shape
        terms.append(scale * shape)
    return sp.Add(*terms)


def _primitive(f: sp.Expr, x: sp.Symbol, start: sp.Expr = sp.S.Zero) -> sp.Expr | None:
    """The antiderivative of a sum of powers, and of powers times a sine, cosine or exponential."""
    total = sp.S.Zero
    for term in sp.Add.make_args(f):
        scale, shape = term.as_independent(x, as_Add=False)
        power = sp.S(shape.as_powers_dict().get(x, 0))
        wave = sp.powsimp(shape / x**power)
        if wave == 1 and power.is_Rational and power != -1:
            total += scale * x ** (power + 1) / (power + 1)
            continue
        if wave == 1 and power == -1 and start.is_positive:
            total += scale * sp.log(x / start)
            continue
        if not (isinstance(wave, sp.sin | sp.cos | sp.exp) and power.is_Integer and power >= 0):
            return None
        if (rate := tidied(wave.args[0].diff(x))).has(x) or rate == 0:
            return None
        factor = scale * x**power
        while factor != 0:  # by parts
            turned = wave.fdiff() if isinstance(wave, sp.exp) else -wave.fdiff()
            sign, wave = turned.as_coeff_Mul()
            total += sign * factor * wave / rate
            factor = -sign * factor.diff(x) / rate
    return total


def _between(integral: sp.Integral, primitive: sp.Expr, value: sp.Expr, sheet: Sheet) -> Relations:
    """∫ f = [F] = value."""
    x, low, high = integral.limits[0]
    between = Between(primitive, x, low, high)
    top, bottom = (_at(primitive, x, end) for end in (high, low))
    return (
        sheet.require(primitive.diff(x), integral.function, Relation(integral, "=", between)),
        sheet.require(top - bottom, value, Relation(between, "=", value)),
    )


def _at(primitive: sp.Expr, x: sp.Symbol, end: sp.Expr) -> sp.Expr:
    """The move has shown that the integral converges, so its exponentials die away at infinity."""
    if not end.is_infinite:
        return primitive.xreplace({x: end})
    terms = sp.Add.make_args(primitive)
    lasting = (term for term in terms if not any(e.has(x) for e in term.atoms(sp.exp)))
    return sp.Add(*lasting).xreplace({x: end})


def _forms(f: sp.Expr, x: sp.Symbol) -> Iterator[tuple[str, sp.Expr]]:
    """Ways to write an integrand, in the order in which one tries them."""
    by_parts = any(term.has(sp.Function) and x in term.as_powers_dict() for term in _terms(f))
    yield "Integrate by parts." if by_parts else "Take the antiderivative between the limits.", f
    yield "Multiply out, and integrate.", multiplied_out(f)
    yield "Write the products of sines and cosines as sums, and integrate.", as_harmonics(f, x)
    waves = {w: _by_euler(w) for w in f.atoms(sp.sin, sp.cos) if w.has(x)}
    joined = (sp.powsimp(term) for term in _terms(f.xreplace(waves)))
    yield "Write the sines and cosines as exponentials, and integrate.", sp.Add(*joined)


def _terms(f: sp.Expr) -> tuple[sp.Expr, ...]:
    return tuple(sp.Add.make_args(multiplied_out(f)))


def _shapes(f: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    """The terms of `f` that vary with `x`, without their constant factors."""
    shapes = {term.as_independent(x, as_Add=False)[1] for term in _terms(f) if term.has(x)}
    return sorted(shapes, key=sp.default_sort_key)


def _by_euler(wave: sp.Expr) -> sp.Expr:
    forth, back = (sp.exp(sign * sp.I * wave.args[0]) for sign in (1, -1))
    return (forth + back) / 2 if isinstance(wave, sp.cos) else (forth - back) / (2 * sp.I)


def _term_by_term(integral: sp.Integral, value: sp.Expr, sheet: Sheet) -> bool:
    f, limit = integral.function, integral.limits[0]
    for why, form in _forms(f, limit[0]):
        if (primitive := _primitive(form, *limit[:2])) is None or size(primitive) > LONGEST:
            continue
        plain = sp.Integral(form, limit)
        links = [sheet.require(f, form, Relation(integral, "=", plain))] if form != f else []
        links += _between(plain, primitive, value, sheet)
        sheet.write("antiderivative", why, *links)
        return True
    return False


def _by_substitution(integral: sp.Integral, value: sp.Expr, sheet: Sheet) -> bool:
    """The integrand is a sum of powers of something, times the slope of that."""
    f, (x, low, high) = integral.function, integral.limits[0]
    bases = (p.base for p in f.atoms(sp.Pow) if p.base.is_Add and not p.is_polynomial(x))
    inners = sorted((base for base in bases if base.has(x)), key=sp.default_sort_key)
    if f.has(sp.sin(x)) and f != sp.sin(x) and sp.cos(low) != sp.cos(high):
        inners.append(sp.cos(x))
    for inner in inners:
        blank = sp.Dummy(positive=inner.is_positive)
        body = with_pythagoras(f / inner.diff(x), sp.cos).xreplace({inner: blank})
        body = multiplied_out(body)
        start, end = (inner.xreplace({x: limit}) for limit in (low, high))
        if body.has(x) or start == end or (primitive := _primitive(body, blank)) is None:
            continue
        u = sheet.letter("u w s", inner, positive=inner.is_positive)
        new = sp.Integral(body.xreplace({blank: u}), (u, start, end))
        if (start - end).is_positive:
            new, primitive = sp.Integral(-new.function, (u, end, start)), -primitive
        first = _substituted(integral, new, inner, sheet)
        links = _between(new, primitive.xreplace({blank: u}), value, sheet)
        rule = Relation(u, "=", inner)
        sheet.write("substitution", "Substitute {rule}.", first, *links, rule=rule)
        return True
    return False


def _substituted(old: sp.Integral, new: sp.Integral, inner: sp.Expr, sheet: Sheet) -> Relation:
    """Check that `inner`, put for the new variable, turns one integral into the other."""
    (x, *ends), (u, *images), claim = old.limits[0], new.limits[0], Relation(old, "=", new)
    sign = 1 if inner.xreplace({x: ends[0]}) == images[0] else -1
    for end, image in zip(ends, images[::sign], strict=True):
        sheet.require(inner.xreplace({x: end}), image, claim)
    back = sign * new.function.xreplace({u: inner}) * inner.diff(x)
    return sheet.require(back, old.function, claim)


def _wire_pattern(integral: sp.Integral, value: sp.Expr, sheet: Sheet) -> None:
    x = integral.variables[0]
    pattern = Pattern.of(integral.function, x)
    assert pattern is not None
    u, v = sheet.letter("u s", real=True), sheet.letter("v w", positive=True)
    numerator, kind = pattern.numerator(u), "substitution"
    whole = sp.Integral(numerator / (1 - u**2), (u, -1, 1))
    first = _substituted(integral, whole, sp.cos(x), sheet)
    sheet.write(kind, "Substitute {rule}.", first, rule=Relation(u, "=", sp.cos(x)))

    half = sp.Integral(numerator / (1 + u), (u, -1, 1))
    mirrored = (half.function + half.function.xreplace({u: -u})) / 2
    folded = sheet.require(whole.function, mirrored, Relation(whole, "=", half))
    fractions = sheet.require(2 / (1 - u**2), 1 / (1 + u) + 1 / (1 - u))
    why = "Use {fractions}. The numerator is even, so the two fractions give equal integrals."
    sheet.write(kind, why, folded, fractions=fractions)

    inner = pattern.rate * (1 + u)
    scale, rest = pattern.numerator_in(v).as_content_primitive()
    last = sp.Integral(scale / v * rest, (v, 0, 2 * pattern.rate))
    why = "Substitute {rule}, and write the numerator with single sines and cosines."
    sheet.write(kind, why, _substituted(half, last, inner, sheet), rule=Relation(v, "=", inner))

    w = sheet.letter("w s", positive=True)
    known = {(1 - sp.cos(v)) / v: entire_cosine_integral(w)}
    if any(weight != 0 for _, weight in pattern.weights.values()):
        known[sp.sin(v) / v] = sp.Si(w)
    links = [sheet.require(sp.Integral(g, (v, 0, w)), form) for g, form in known.items()]
    why = "The cosine integral is defined by the first of these, with Euler's constant {euler}."
    links.append(sheet.require(last, value))
    sheet.write(kind, why, *links, euler=sp.EulerGamma)


def averaging(uses: Sequence[Evaluation], sheet: Sheet) -> None:
    """Each product of waves is a constant plus harmonics, and the mean is that constant."""
    links: list[Relation] = []
    for use in uses:
        f, (t, start, end) = use.as_written.function, use.as_written.limits[0]
        if f.has(*REGIONS) or not f.has(t):
            continue
        for term in _terms(f):
            product = term.as_independent(t, as_Add=False)[1]
            form = as_harmonics(product, t)
            if form != product and Relation(product, "=", form) not in links:
                mean = integrated(sp.Integral(product, (t, start, end)), []) / (end - start)
                links.append(claim := sheet.require(product, form))
                sheet.require(form.as_independent(t, as_Add=True)[0], mean, claim)
    why = "Write each product as a sum. Over a period, only its constant term is left."
    sheet.write("average", why, *links)
