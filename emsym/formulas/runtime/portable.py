"""Special functions written in elementary operations, for numba and for exported code."""

from __future__ import annotations

import math
from collections.abc import Sequence

from emsym.formulas.runtime.builder import Value
from emsym.formulas.runtime.passes import Expansions

_NODES = 12
_SERIES_TERMS = 14


def horner(x: Value, coefficients: Sequence[float]) -> Value:
    """The polynomial with these coefficients, the constant first."""
    total = x.builder.constant(0)
    for coefficient in reversed(coefficients):
        total = total * x + coefficient
    return total


def _fresnel(x: Value) -> tuple[Value, Value]:
    """C(x) and S(x): the power series near zero, and elsewhere the trapezium rule on the integral
    for the error function, with the correction for its pole.
    """
    size = abs(x)
    phase = size * size * (math.pi / 2)
    square = phase * phase
    near = [
        horner(
            square,
            [
                (-1) ** n / (math.factorial(2 * n + odd) * (4 * n + 2 * odd + 1))
                for n in range(_SERIES_TERMS)
            ],
        )
        for odd in (0, 1)
    ]

    reach = math.sqrt((_NODES + 0.5) * math.pi)
    plain = weighted = x.builder.constant(0)
    for n in range(_NODES, 0, -1):
        node = ((n - 0.5) * math.pi / reach) ** 2
        term = math.exp(-node) / (square + node * node)
        plain, weighted = plain + term, weighted + term * node
    sine, cosine = phase.apply("sin"), phase.apply("cos")
    plain, scale = plain * phase, size * (math.sqrt(math.pi) / reach)
    t = (size * (math.sqrt(math.pi) * reach)).apply("min", 50)
    below = (t.apply("cosh") + t.apply("cos")) * 2
    far_c = (t.apply("sinh") + t.apply("sin")) / below + scale * (plain * sine - weighted * cosine)
    far_s = (t.apply("sinh") - t.apply("sin")) / below - scale * (plain * cosine + weighted * sine)

    small, sign = size < 1.3, (x < 0).where(-1, 1)
    return small.where(x * near[0], sign * far_c), small.where(x * phase * near[1], sign * far_s)


PORTABLE: Expansions = {
    "fresnelc": lambda x: _fresnel(x)[0],
    "fresnels": lambda x: _fresnel(x)[1],
}
