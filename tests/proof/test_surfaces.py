"""`at_surface` gives a boundary condition its place, and takes no other line anywhere."""

import pytest
from emsym.derivations.boundary_conditions import tangential_e_condition
from sympy import pi, sin

from emsym.algebra import BesselZero, Partial, Quantity, Relation, ValueAt, x, x_hat, y, y_hat
from emsym.physics import E_1, E_2, k, n_hat
from emsym.proof import DerivationError, derive, result

WHY = {"why": "So."}
a = Quantity("a", "a", "m", positive=True)
n = Quantity("n", "n", "1", integer=True, positive=True)
A = Quantity("A", "A", "V/m")
F = Quantity("F", "F", "V/m", depends=(x,))


def derived(function):
    return derive(result("A trial")(function))


def wall(d, field=F):
    condition = d.use(tangential_e_condition, {n_hat: x_hat, E_1: 0, E_2: field * y_hat})
    return d.components(condition, **WHY)[0]


def test_two_walls_give_the_modes_between_them():
    def trial(d):
        condition = wall(d)
        ends = [d.at_surface(condition, x, place, **WHY) for place in (0, a)]
        wave = d.assume(Partial(Partial(F, x), x), "=", -(k**2) * F, **WHY)
        _, mode = d.modes(wave, F, *ends, eigenvalue=k, index=n, constants=[A], **WHY)
        return ends[1], mode, d.differentiate(mode, x, **WHY)

    found = derived(trial)
    assert found.relations[0] == Relation(ValueAt(F, x, a), "=", 0)
    assert found.relations[1].rhs == A * sin(n * pi * x / a)
    assert {h.rhs for h in found.hypotheses if str(h.lhs) == "x_surface"} == {0, a}


def known_at_one_point(d):
    point = d.assume(F, "=", 0, where=Relation(x, "=", a), **WHY)
    return d.at_surface(point, x, 0, **WHY)


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda d: d.at_surface(wall(d), y, 0, **WHY), "no condition on a surface across y"),
        (lambda d: d.at_surface(d.assume(F, "=", A, **WHY), x, 0, **WHY), "no condition on"),
        (known_at_one_point, "has its place already"),
        (lambda d: d.at_surface(wall(d), x, y, **WHY), "is a constant"),
        (lambda d: d.at_surface(wall(d), x, k, **WHY), "the left side is in m"),
        (lambda d: d.at_surface(wall(d, F * a / x), x, 0, **WHY), "does not hold where x = 0"),
    ],
)
def test_what_is_refused(function, cause):
    with pytest.raises(DerivationError, match=cause):
        derived(function)


@pytest.mark.parametrize(
    ("zero", "value"),
    [((0, 1), 2.404826), ((1, 2), 7.015587), ((1, 1, 1), 1.841184), ((0, 1, 1), 3.831706)],
)
def test_the_zero_of_a_bessel_function_can_be_rounded(zero, value):
    def trial(d):
        return d.calculate(d.assume(k, "=", BesselZero(*zero) / a, **WHY), digits=7, **WHY)

    assert float(derived(trial).relation.rhs * a) == pytest.approx(value, rel=1e-6)
