"""Changes of variable and Fourier inversion, each with a Gaussian on which to test it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import sympy as sp

from emsym.algebra.components import UnsupportedError
from emsym.algebra.integrals import integrated
from emsym.algebra.quantity import variables_of
from emsym.algebra.substitution import substituted
from emsym.algebra.tidying import tidied

#: Two expressions that are equal if a transformation is right.
Test = tuple[sp.Expr, sp.Expr]


def change_of_variables(
    integral: sp.Integral, rules: Mapping[sp.Expr, sp.Expr], limits: Sequence[tuple[Any, ...]]
) -> tuple[sp.Expr, Test]:
    """The integral in new variables. The test shows a wrong Jacobian, or wrong limits."""
    old = integral.variables
    matrix = sp.Matrix([rules[v] for v in old]).jacobian([limit[0] for limit in limits])
    jacobian = tidied(sp.Abs(tidied(matrix.det())))
    body = substituted(integral.function, rules) * jacobian
    if variables_of(body) & set(old):
        raise UnsupportedError("each function of the old variables needs a rule too")

    def tried_on(bell: sp.Expr) -> Test:
        inner = tidied(substituted(bell, rules) * jacobian)
        inner = integrated(sp.Integral(inner, *limits[:-1]), []) if limits[1:] else inner
        return sp.Integral(inner, limits[-1]), integrated(sp.Integral(bell, *integral.limits), [])

    # A centred bell cannot tell the whole range from one half that is covered twice.
    try:
        test = tried_on(_off_centre_bell(old))
    except UnsupportedError:
        test = tried_on(sp.exp(-sp.Add(*(variable**2 for variable in old))))
    return sp.Integral(body, *limits), test


def _off_centre_bell(variables: Sequence[sp.Symbol]) -> sp.Expr:
    return sp.exp(sp.Add(*(u - u**2 for u in variables)))


def fourier_inverse(
    signal: sp.Expr, transform: sp.Expr, spectrum: sp.Symbol, variables: Sequence[sp.Symbol]
) -> tuple[sp.Expr, Test]:
    """Solve `signal = transform` for the `spectrum` under the integral sign."""
    scale, integral = transform.as_independent(sp.Integral, as_Add=False)
    whole = isinstance(integral, sp.Integral) and {tuple(ends) for _, *ends in integral.limits} == {
        (-sp.oo, sp.oo)
    }
    if not whole or len(variables) != len(integral.variables):
        raise UnsupportedError("a Fourier transform is one integral over all values")
    constant, kernel = (integral.function / spectrum).as_independent(
        *integral.variables, as_Add=False
    )
    phase = sp.expand_log(sp.log(kernel), force=True) / sp.I
    rates = sp.Matrix([[phase.diff(u, v) for v in variables] for u in integral.variables])
    factor = sp.Abs(rates.det()) / (2 * sp.pi) ** len(variables) / (scale * constant)

    def inverse(f: sp.Expr) -> sp.Expr:
        return factor * sp.Integral(f / kernel, *((v, -sp.oo, sp.oo) for v in variables))

    # Off centre, so that the sign of the phase shows.
    bell = _off_centre_bell(integral.variables)
    there_and_back = integrated(
        inverse(integrated(substituted(transform, {spectrum: bell}), [])), []
    )
    return inverse(signal), (there_and_back, bell)
