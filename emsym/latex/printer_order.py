"""The order in which a physicist writes factors and terms."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Any

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra.regions import REGIONS
from emsym.algebra.vectors import Dot, Norm, Operation, OrderedSum, Partial, is_vector, vector_terms

#: Letters in their customary order within a product: jωμε, 4πε₀r, kr, ηI, kαx, ωRC. A letter
#: with a unit has that place only in that meaning.
_CUSTOM = r"""
    \eta Z N n \Gamma \tau \omega f \mu \epsilon \varepsilon \sigma g k \alpha \beta \gamma m q
    R(Ω) L(H) M(H) C(F) E H J I M \ell * a b w D \lambda \rho r x y z t
""".split()
_BASIS = (co.r_hat, co.rho_hat, co.theta_hat, co.x_hat, co.y_hat, co.phi_hat, co.z_hat)
_FUNCTIONS = (sp.Abs, sp.conjugate, sp.re, sp.im, sp.sign, sp.exp, sp.sin, sp.cos)

NUMBER, LETTER, ROOT, BRACKET, FUNCTION, OPERATION, VECTOR, INTEGRAL, UNIT = range(9)


def is_unit(expr: sp.Expr) -> bool:
    """Whether this is a unit of measurement, such as the metre."""
    return bool(getattr(expr, "latex", "").startswith(r"\mathrm{")) and expr.is_positive is True


def component_of(expr: sp.Expr) -> tuple[sp.Symbol, sp.Symbol] | None:
    """The vector and the axis of a product such as E · x̂, which is written E_x."""
    for axis, vector in (expr.args, expr.args[::-1]) if isinstance(expr, Dot) else ():
        if axis in co.BASIS and re.fullmatch(r"\\mathbf\{[A-Z]\}", getattr(vector, "latex", "")):
            return vector, axis
    return None


def kind_of(factor: sp.Expr) -> int:
    base = factor.base if factor.is_Pow else factor
    if isinstance(base, (sp.Integral, sp.Sum, *REGIONS)):
        return INTEGRAL
    if is_vector(base):
        return VECTOR
    if isinstance(base, sp.conjugate | sp.Abs) and base.args[0].is_Symbol:
        return LETTER
    if base.is_Atom:
        return UNIT if is_unit(base) else LETTER if base.is_Symbol else NUMBER
    if base.is_Add:
        return NUMBER if base.is_number and base.has(sp.I) else BRACKET
    if isinstance(base, Operation):
        return LETTER if isinstance(base, Norm) or component_of(base) else OPERATION
    return FUNCTION


@lru_cache(maxsize=20_000)
def factor_key(factor: sp.Expr) -> tuple[Any, ...]:
    base = factor.base if factor.is_Pow else factor
    kind = kind_of(factor)
    if kind == NUMBER:
        return kind, {sp.pi: 1, sp.I: 2}.get(base, 0), str(base)
    if kind == LETTER:
        symbol = min(base.free_symbols - co.BASIS or base.free_symbols, key=str)
        latex = getattr(symbol, "latex", symbol.name)
        letter = re.match(r"\\[A-Za-z]+|.", latex)
        head = letter.group() if letter else "*"
        with_unit = f"{head}({getattr(symbol, 'unit', '')})"
        head = with_unit if with_unit in _CUSTOM else head
        return (
            kind,
            _CUSTOM.index(head if head in _CUSTOM else "*"),
            "'" in latex,
            latex + str(base),
        )
    rank = next((i for i, f in enumerate(_FUNCTIONS) if isinstance(base, f)), 4.5)
    if isinstance(base, sp.exp):
        return kind, rank, str(base.has(sp.I))
    if isinstance(base, sp.sin | sp.cos):
        # sin θ cos φ and cos θ sin φ: the polar angle leads.
        return (
            kind,
            6 + (r"\phi" in getattr(base.args[0], "latex", "")),
            f"{len(str(base.args[0])):03}{base.args[0]}{rank}",
        )
    return kind, rank, str(base)


def is_negative(term: sp.Expr) -> bool:
    return bool(term.as_coeff_Mul()[0] < 0)


def ordered_terms(total: sp.Expr, like: sp.Expr | None = None) -> list[sp.Expr]:
    """Components in the order of the axes; otherwise real before imaginary, simple first.

    A denominator keeps the order of the numerator `like`, as in (b − a)/(b + a).
    """
    if isinstance(total, OrderedSum):
        return list(total.args)
    if like is not None:
        signed = (sign * term for term in ordered_terms(like) for sign in (1, -1))
        mirrored = [term for term in signed if term in total.args]
        if len(mirrored) == len(total.args) and not is_negative(mirrored[0]):
            return mirrored

    def axis(term: sp.Expr) -> int:
        atoms = vector_terms(term) if is_vector(term) else ()
        return min((_BASIS.index(atom) for atom in atoms if atom in _BASIS), default=-1)

    def key(term: sp.Expr) -> tuple[Any, ...]:
        factors = sp.Mul.make_args(term)
        letters = [f for f in factors if not f.is_number]
        degree = sum(abs(f.exp) if f.is_Pow and f.exp.is_Rational else 1 for f in letters)
        degree += 3 * sum(f.has(sp.Add) and not isinstance(f, sp.exp) for f in letters)
        place = [i for i, c in enumerate((*co.SPACE, *co.SOURCE)) if c in factors]
        incoming = any(isinstance(f, sp.exp) and not is_negative(f.exp) for f in factors)
        head = (
            axis(term),
            sp.I in factors,
            not term.has(Partial),
            co.t not in factors,
            place[:1],
            incoming,
            degree,
        )
        return (*head, [factor_key(f) for f in sorted(letters, key=factor_key)])

    terms = sorted(sp.Add.make_args(total), key=key)
    lead = next((term for term in terms if not is_negative(term)), terms[0])
    if (
        lead is not terms[0]
        and axis(lead) < 0
        and (sp.I in sp.Mul.make_args(lead)) == (sp.I in sp.Mul.make_args(terms[0]))
    ):
        # Open with a positive term, and keep those of its kind together.
        terms.sort(key=lambda term: (sp.I in sp.Mul.make_args(term), is_negative(term)))
    return terms
