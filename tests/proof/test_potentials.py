"""A potential exists only where the facts show it, and in all space."""

import pytest

from emsym.algebra import (
    SPACE,
    SPACE_TIME,
    Curl,
    Div,
    Dot,
    Grad,
    Quantity,
    Relation,
    VolumeIntegral,
    decide,
    phi_hat,
    position,
    rho,
    source_position,
    x,
    x_hat,
    x_source,
    y,
    y_hat,
)
from emsym.algebra.identities import worked_out
from emsym.physics.instant import B, E
from emsym.proof import DerivationError, derive, result

WHY = {"why": "So."}
V = Quantity("V", "V", "V", real=True, depends=SPACE_TIME)
A = Quantity("A", "A", "T m", vector=True, real=True, depends=SPACE_TIME)
U = Quantity("U", "U", "V", real=True)


def derived(function):
    return derive(result("A trial")(function))


def no_curl(d, **options):
    return d.assume(Curl(E), "=", 0, **options, **WHY)


def test_both_kinds_of_potential():
    found = derived(lambda d: d.potential(E, V, no_curl(d), **WHY))
    assert found.relation == Relation(E, "=", -Grad(V)) and len(found.hypotheses) == 1
    found = derived(lambda d: d.potential(B, A, d.assume(Div(B), "=", 0, **WHY), **WHY))
    assert found.relation == Relation(B, "=", Curl(A))


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda d: d.potential(E, V, **WHY), "that it has no curl is false"),
        (lambda d: d.potential(B, A, d.assume(Curl(B), "=", 0, **WHY), **WHY), "no divergence"),
        (lambda d: d.potential(E, V.like("W", "W", depends=SPACE), no_curl(d), **WHY), "of t, x"),
        (lambda d: d.potential(E * 1j, V, no_curl(d), **WHY), "is real"),
        (lambda d: d.potential(E, V, no_curl(d), d.assume(V, "=", 0, **WHY), **WHY), "in use"),
        # Round a wire the field has no curl, and no potential either.
        (lambda d: d.potential(U * phi_hat / rho, V, **WHY), "needs all space"),
        (
            lambda d: d.potential(U * (x * y_hat - y * x_hat) / (x**2 + y**2), V, **WHY),
            "needs all space",
        ),
        (
            lambda d: d.potential(E, V, d.assume(E, "=", U * phi_hat / rho, **WHY), **WHY),
            "needs all space",
        ),
        (
            lambda d: d.potential(E, V, no_curl(d, where=Relation(x, ">", 0)), **WHY),
            "needs all space",
        ),
        (lambda d: d.potential(E, V, no_curl(d, where=Relation(x, "=", 0)), **WHY), "x = 0"),
    ],
)
def test_refusals(function, cause):
    with pytest.raises(DerivationError, match=cause):
        derived(function)


def test_a_gradient_passes_into_an_integral_over_the_source():
    inside = Grad(VolumeIntegral(Dot(position, source_position) ** 2))
    assert not worked_out(inside).has(Grad) and decide(worked_out(inside), inside).proved
    # With the source gone from the integrand, the integral would change its meaning.
    assert worked_out(Grad(VolumeIntegral(x**2 + x_source**2))).has(Grad)
