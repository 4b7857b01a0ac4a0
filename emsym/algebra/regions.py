"""Integrals over an arbitrary surface, an arbitrary volume, and their boundaries."""

from __future__ import annotations

import sympy as sp

from emsym.algebra.coordinates import SOURCE, SPACE
from emsym.algebra.quantity import variables_of
from emsym.algebra.vectors import Curl, Div, Operation


class Flux(Operation):
    """∬ F · n dS over an open surface S."""

    takes, gives = (True,), False


class Circulation(Operation):
    """∮ F · dl round the rim of S."""

    takes, gives = (True,), False


class VolumeIntegral(Operation):
    """∭ f dV over a volume V. If f has source coordinates, it runs over those."""

    takes, gives = (None,), None

    @property
    def variables(self) -> tuple[sp.Symbol, ...]:
        return SOURCE if variables_of(self.args[0]) & set(SOURCE) else SPACE


class OutwardFlux(Operation):
    """∯ F · n dS over the closed surface of V."""

    takes, gives = (True,), False


REGIONS = (Flux, Circulation, VolumeIntegral, OutwardFlux)


def without_boundaries(expr: sp.Expr) -> sp.Expr:
    """Apply the theorems of Stokes and Gauss."""
    expr = expr.replace(Circulation, lambda field: Flux(Curl(field)))
    return expr.replace(OutwardFlux, lambda field: VolumeIntegral(Div(field)))
