"""Complete elliptic integrals by the arithmetic-geometric mean, in plain arithmetic."""

from __future__ import annotations

import math

from emsym.formulas.runtime.builder import Value

#: Each round halves the logarithm of the ratio of the means, and once they are close it doubles
#: their common digits. This many reach full precision from κ = 1e-300.
_ROUNDS = 13


def complete_elliptic(kappa: Value, a: Value, b: Value) -> Value:
    """Gauss's transformation keeps the integral, and makes its denominator constant."""
    mean, root = kappa.builder.constant(1), abs(kappa)
    for _ in range(_ROUNDS):
        total = mean + root
        a, b = (a + b) * 0.5, (a * root + b * mean) / total
        mean, root = total * 0.5, (mean * root).apply("sqrt")
    return (a + b) / mean * (math.pi / 4)
