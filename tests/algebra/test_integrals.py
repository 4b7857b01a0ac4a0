import mpmath
import pytest
import sympy as sp
from sympy import I, Integral, Rational, Sum, besselj, cos, exp, oo, pi, sin

from emsym.algebra import Cross, Quantity, Rect, x_hat, y_hat, z_hat
from emsym.algebra.components import UnsupportedError
from emsym.algebra.integrals import INTEGRALS, SUMS, integrated
from emsym.algebra.numeric import evaluate

s, n = Quantity("s", real=True), Quantity("n", integer=True)
q = Rational(13, 10)


def chirp(sign):
    """A conditionally convergent integral, summed between the zeros of its phase."""
    return 2 * mpmath.quadosc(
        lambda v: mpmath.expj(sign * 1.3 * v**2),
        [0, mpmath.inf],
        zeros=lambda m: mpmath.sqrt(mpmath.pi * m / 1.3),
    )


def by_quadrature(integral):
    _, low, high = integral.limits[0]
    return mpmath.quad(sp.lambdify(s, integral.function, "mpmath"), [float(low), 1, float(high)])


CASES = [
    ("Gaussian", Integral(exp(-(q + I) * s**2 + 2 * I * s), (s, -oo, oo)), by_quadrature),
    ("Fresnel", Integral(exp(I * q * s**2), (s, -oo, oo)), lambda _: chirp(1)),
    ("Fresnel", Integral(exp(-I * q * s**2), (s, -oo, oo)), lambda _: chirp(-1)),
    ("Bessel's integral", Integral(exp(I * q * cos(s - 1)), (s, 0, 2 * pi)), by_quadrature),
    ("Bessel recurrence", Integral(s * besselj(0, q * s), (s, 0, 3)), by_quadrature),
    ("cosine integral", Integral(cos(pi * cos(s) / 2) ** 2 / sin(s), (s, 0, pi)), by_quadrature),
    ("elementary", Integral(s**2 * sin(s) ** 3 * exp(I * q * s), (s, 0, 2)), by_quadrature),
    ("elementary", Integral(s * exp(-q * s), (s, 0, oo)), by_quadrature),
    (
        "geometric",
        Sum(exp(I * q * n), (n, 0, 6)),
        lambda _: sum(mpmath.expj(1.3 * m) for m in range(7)),
    ),
]


@pytest.mark.parametrize(("entry", "integral", "oracle"), CASES)
def test_each_entry_against_mpmath(entry, integral, oracle):
    log = []
    value = integrated(integral, log)
    assert {use.entry for use in log} == {entry}
    assert complex(evaluate(value)) == pytest.approx(complex(oracle(integral)), rel=1e-9)


def test_every_entry_has_a_case():
    assert {entry for entry, _, _ in CASES} == {*INTEGRALS, *SUMS}


def test_a_window_narrows_the_range():
    assert integrated(Integral(s * Rect((s - 3) / 2), (s, -oo, oo)), []) == 6


@pytest.mark.parametrize(
    "integral", [Integral(exp(sin(s) ** 3), (s, 0, 1)), Integral(exp(s), (s, 0, oo))]
)
def test_what_is_not_in_the_table_is_refused(integral):
    with pytest.raises(UnsupportedError, match="no entry"):
        integrated(integral, [])


def test_a_product_of_vectors_is_not_taken_for_a_constant():
    turning = Cross(cos(s) * x_hat + sin(s) * y_hat, cos(s) * z_hat)
    assert integrated(Integral(turning, (s, 0, 2 * pi)), []) == -pi * y_hat
