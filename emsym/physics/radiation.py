"""The far-field rule."""

from __future__ import annotations

from collections.abc import Callable

import sympy as sp

from emsym.algebra import Along, Cross, Curl, Div, Dot, Grad, Laplacian, r_hat
from emsym.algebra.identities import worked_out
from emsym.physics.phasors import j
from emsym.physics.quantities import k


def far_field(expr: sp.Expr, wavenumber: sp.Expr = k) -> sp.Expr:
    """Replace ∇ by −jk r̂.

    For an outgoing spherical wave, f(θ, φ) exp(−jkr)/r, the relative error is of order 1/(kr).
    """
    nabla = -j * wavenumber * r_hat
    rules: dict[type, Callable[..., sp.Expr]] = {
        Grad: lambda f: nabla * f,
        Div: lambda f: Dot(nabla, f),
        Curl: lambda f: Cross(nabla, f),
        Laplacian: lambda f: Dot(nabla, nabla) * f,
        Along: lambda f, v: Dot(v, nabla) * f,
    }
    return worked_out(expr.replace(lambda e: type(e) in rules, lambda e: rules[type(e)](*e.args)))
