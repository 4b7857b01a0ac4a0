"""Choose the shortest of a few cheap rewritings. Unlike `simplify`, this is quick and bounded."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache

import sympy as sp
from sympy.simplify.fu import TR10i, hyper_as_trig

from emsym.algebra.factoring import factored
from emsym.algebra.hyperbolic import hyperbolic_forms, with_pairs_joined
from emsym.algebra.identities import constants_outside
from emsym.algebra.matrices import Matrix
from emsym.algebra.quantity import common_factor
from emsym.algebra.recurrences import at_bessel_zeros
from emsym.algebra.regions import REGIONS
from emsym.algebra.roots import plain_roots, with_pythagoras
from emsym.algebra.vectors import Operation, is_vector, vector_terms

_MOST_TERMS = 60


def size(expr: sp.Expr) -> float:
    """Roughly, how much there is to read."""
    if expr.is_Rational:
        return 0.2 if expr == -1 else 0.6
    if expr.is_Pow and expr.exp.is_Rational:
        # A fraction within a fraction is hard to read.
        terms = expr.base.args if expr.exp < 0 and expr.base.is_Add else ()
        storeys = sum(sp.denom(term) != 1 for term in terms)
        return size(expr.base) + (0.1 if expr.exp == -1 else 0.4) + 3 * storeys
    if expr == sp.I:
        return 0.4
    if expr.is_Mul:
        return sum(size(factor) + 0.7 * factor.is_Add for factor in expr.args)
    return 1 + sum(map(size, expr.args))


@lru_cache(maxsize=8192)
def tidied(expr: sp.Expr) -> sp.Expr:
    if expr.is_Atom:
        return expr
    if isinstance(expr, Matrix):
        return Matrix([[tidied(entry) for entry in row] for row in expr.rows])
    expr = plain_roots(_inside_tidied(at_bessel_zeros(expr)))
    if not is_vector(expr):
        return with_pairs_joined(min(_spellings(expr), key=size))
    terms = {atom: tidied(scale) for atom, scale in vector_terms(expr).items()}
    collected = sp.Add(*(scale * atom for atom, scale in terms.items()))
    return min(collected, _common_factor_out(collected), key=size)


def _inside_tidied(expr: sp.Expr) -> sp.Expr:
    if isinstance(expr, (sp.Integral, sp.Sum, *REGIONS)):
        body = tidied(expr.args[0])
        return constants_outside(expr.func(body, *expr.args[1:])) if body != 0 else body
    if isinstance(expr, Operation | sp.Piecewise) or not expr.args:
        return expr
    if isinstance(expr, sp.Function):
        return expr.func(*map(tidied, expr.args))
    return expr.func(*map(_inside_tidied, expr.args))


def _as_polynomial(rewrite: Callable[[sp.Expr], sp.Expr], expr: sp.Expr) -> sp.Expr:
    """Rewrite with every function and j hidden, which keeps SymPy in its fast rational domain."""
    names: dict[sp.Expr, sp.Symbol] = {}

    def hide(e: sp.Expr) -> sp.Expr:
        if e.is_Rational or e.is_Symbol:
            return e
        if e.is_Add or e.is_Mul or (e.is_Pow and e.exp.is_Integer):
            return e.func(*map(hide, e.args))
        if e.is_Pow and e.exp.is_Rational and e.base.is_Symbol:
            return e
        if e.is_Pow and e.exp.is_Rational and e.exp.p != 1:
            return hide(sp.Pow(e.base, sp.Rational(1, e.exp.q), evaluate=False)) ** e.exp.p
        return names.setdefault(e, sp.Symbol(f"_{len(names)}"))

    hidden = rewrite(hide(expr))
    return hidden.xreplace({name: e.func(*e.args) if e.args else e for e, name in names.items()})


@lru_cache(maxsize=8192)
def _common_factor_out(expr: sp.Expr) -> sp.Expr:
    return _merged(_as_polynomial(common_factor, _split_exponentials(expr)))


def _split_exponentials(expr: sp.Expr) -> sp.Expr:
    if isinstance(expr, sp.exp):
        return sp.Mul(*map(sp.exp, sp.Add.make_args(sp.expand_mul(expr.exp))))
    if expr.is_Add or expr.is_Mul or expr.is_Pow:
        return expr.func(*map(_split_exponentials, expr.args))
    return expr


def _merged(expr: sp.Expr) -> sp.Expr:
    """Join the exponentials of each product, and write z z* as |z|²."""
    if not (expr.is_Add or expr.is_Mul or expr.is_Pow):
        return expr
    expr = expr.func(*map(_merged, expr.args))
    factors = sp.Mul.make_args(expr)
    exponents = [f.exp for f in factors if isinstance(f, sp.exp)]
    powers = sp.Mul(*(f for f in factors if not isinstance(f, sp.exp))).as_powers_dict()
    for base in [b for b in powers if isinstance(b, sp.conjugate)]:
        if powers.get(base.args[0]) == powers[base]:
            powers[sp.Abs(base.args[0])] = 2 * powers.pop(base)
            del powers[base.args[0]]
    if len(exponents) < 2 and not any(isinstance(b, sp.Abs) for b in powers):
        return expr
    return sp.Mul(*(b**p for b, p in powers.items()), sp.exp(common_factor(sp.Add(*exponents))))


@lru_cache(maxsize=8192)
def _expanded(expr: sp.Expr) -> sp.Expr:
    # Twice, because j² and the squares of roots only collapse once they are no longer hidden.
    return _as_polynomial(sp.expand, _as_polynomial(sp.expand, expr))


def multiplied_out(expr: sp.Expr) -> sp.Expr:
    """Expand products and powers of sums, but nothing under a root, a bar or a function."""
    if expr.is_Add:
        return sp.Add(*map(multiplied_out, expr.args))
    total = [sp.S.One]
    for factor in sp.Mul.make_args(expr):
        base, power = factor.as_base_exp()
        if base.is_Add and power.is_Integer and power > 0:
            for _ in range(power):
                terms = sp.Add.make_args(multiplied_out(base))
                total = list(sp.Add.make_args(sp.Add(*(a * b for a in total for b in terms))))
        else:
            total = [term * factor for term in total]
    return sp.Add(*total)


def _spellings(expr: sp.Expr) -> Iterator[sp.Expr]:
    yield _merged(expr)
    if not expr.has(sp.Add, sp.exp):
        return
    if any(term.has(sp.sinh, sp.cosh) for term in expr.atoms(sp.Add)):
        # The rules for sines and cosines serve, with an imaginary angle.
        circular, back = hyper_as_trig(expr)
        if not circular.has(sp.sinh, sp.cosh):
            yield back(min(_spellings(circular), key=size))
    above, below = _as_polynomial(sp.together, _split_exponentials(expr)).as_numer_denom()
    above, below = _expanded(above), _expanded(below)
    waves = [node.exp for node in (above * below).atoms(sp.exp)]
    if (below.is_Add and below.has(sp.exp)) or (waves and not any(w.has(sp.I) for w in waves)):
        yield from hyperbolic_forms(_split_exponentials(expr))
    if len(sp.Add.make_args(above)) + len(sp.Add.make_args(below)) > _MOST_TERMS:
        return
    if not below.is_Add:
        yield _merged(_expanded(above / below))
    quotients = [(above, below)]
    if (above.is_Add or below.is_Add) and expr.has(sp.exp):
        quotients += [_by_euler(_split_exponentials(expr))]
    if below.is_Add and below.has(sp.I):
        quotients += [(_expanded(sp.I * above), _expanded(sp.I * below))]
    if (
        len({f.args[0] for f in above.atoms(sp.sin) if sp.cos(f.args[0]) in above.atoms(sp.cos)})
        == 2
    ):
        yield _common_factor_out(
            _common_factor_out(above).replace(lambda e: e.is_Add, TR10i) / below
        )
    for top, bottom in list(quotients):
        if (top * bottom).has(sp.sin) and (top * bottom).has(sp.cos):
            quotients += [
                (_expanded(with_pythagoras(top, keep)), _expanded(with_pythagoras(bottom, keep)))
                for keep in (sp.sin, sp.cos)
            ]
    for top, bottom in dict.fromkeys(quotients):
        if len(sp.Add.make_args(top)) <= _MOST_TERMS:
            yield _merged(_as_polynomial(factored, top / bottom))
            yield _common_factor_out(top / bottom)
    yield _common_factor_out(expr)


def _by_euler(expr: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """A quotient, with cosines and sines for the phase factors that its terms do not share."""

    def euler(node: sp.Expr) -> sp.Expr:
        angle = node.exp / sp.I
        return sp.cos(angle) + sp.I * sp.sin(angle) if angle.is_real else node

    factors = sp.Mul.make_args(_as_polynomial(common_factor, _expanded(expr)))
    shared = sp.Mul(*(f for f in factors if isinstance(f, sp.exp)))
    rest = sp.Mul(*(f for f in factors if not isinstance(f, sp.exp)))
    rest = rest.replace(lambda e: isinstance(e, sp.exp), euler)
    above, below = _as_polynomial(sp.together, rest).as_numer_denom()
    return _expanded(above) * shared, _expanded(below)


def real_and_imaginary_parts(expr: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Real vector operations, such as |E|, are left whole."""
    names = {node: sp.Dummy(real=True) for node in expr.atoms(Operation) if node.is_real}
    real, imaginary = sp.expand_complex(sp.expand(expr.xreplace(names))).as_real_imag()
    nodes = {name: node for node, name in names.items()}
    return real.xreplace(nodes), imaginary.xreplace(nodes)
