from fractions import Fraction

import pytest
from sympy import Integral, exp, oo, pi, sin, sqrt

import emsym
from emsym.algebra import Quantity, Relation, decide, theta
from emsym.errors import UnknownNameError
from emsym.physics import epsilon, j, omega, sigma
from emsym.proof import result
from emsym.proof.catalogue import Catalogue, course_topics

u, v = Quantity("u", "u", "1", real=True), Quantity("v", "v", "1", real=True)
total = Quantity("total", "I", "1")
large = Quantity("large", "K", "1", positive=True)


@pytest.mark.parametrize(
    ("a", "b", "phase"), [(1, 2, j), (-1, -2, -j), (1, -2, 1), (-1, 2, 1), (0, 0, 1)]
)
def test_stationary_phase_for_every_signature(a, b, phase):
    @result("A trial")
    def trial(d):
        integrand = (1 + u) * exp(j * large * (a * u**2 + u * v + b * v**2 + u**3))
        integral = d.define(total, Integral(integrand, (u, -oo, oo), (v, -oo, oo)), why="Name it.")
        point = d.assume(u, "=", 0, why="Here."), d.assume(v, "=", 0, why="Here.")
        return d.stationary_phase(integral, *point, large=large, why="Evaluate.")

    expected = 2 * pi * phase / (large * sqrt(abs(4 * a * b - 1)))
    assert decide(emsym.derive(trial).relation.rhs, expected).holds


def test_a_result_carries_its_premises_regime_and_evidence():
    found = emsym.derive("good_conductor_attenuation")
    assert found.premises == ("attenuation_constant",)
    assert found.regime == (Relation(omega * epsilon / sigma, "<<", 1),)
    assert (found.evidence.kind, found.evidence.order) == ("asymptotic", Fraction(1))
    assert found._repr_latex_() == r"$$\alpha \simeq \sqrt{\frac{\omega \mu \sigma}{2}}$$"
    assert [step.move for step in found.steps] == ["use", "expand"]


def test_one_result_derives_only_its_own_premises():
    fresh = Catalogue(course_topics())
    fresh.derive("continuity_equation")
    needed = {
        "continuity_equation",
        "ampere_law",
        "gauss_law",
        "ampere_integral",
        "gauss_electric_integral",
    }
    assert set(fresh._outcomes) == needed


def test_an_unknown_name_gets_a_suggestion():
    with pytest.raises(UnknownNameError, match="did you mean skin_depth"):
        emsym.derive("skin_dept")


def test_a_value_put_for_a_result_is_listed_as_an_assumption():
    (assumption,) = emsym.derive("quarter_wave_impedance").assumptions
    assert (assumption.lhs.name, assumption.rhs) == ("Gamma", 0)


def derived(function):
    return emsym.derive(result("A trial")(function)).relation


@pytest.mark.parametrize(("sign", "peak"), [(">", v), ("<", 0)])
def test_a_maximum_follows_the_assumed_sign(sign, peak):
    def trial(d):
        d.assume(v, sign, 0, why="Its sign.")
        return d.maximise(d.define(u, v * sin(theta), why="Name it."), theta, total, why="Peak.")

    assert derived(trial).rhs == peak


@pytest.mark.parametrize("end", [32, 1000], ids=["on a point of the scan", "near an end"])
def test_a_root_is_found_anywhere_in_its_interval(end):
    def trial(d):
        return d.find_root(d.assume(u**3, "=", 1, why="Given."), u, (0, end), why="Solve.")

    assert float(derived(trial).rhs) == 1


def test_a_calculation_may_give_zero():
    def trial(d):
        line, value = d.define(u, v - 1, why="Name it."), d.assume(v, "=", 1, why="Given.")
        return d.calculate(line, value, digits=3, why="Put it in.")

    assert derived(trial).rhs == 0


@pytest.mark.parametrize("value", [sin(theta), u**2 + large, v**2])
def test_a_strict_bound_holds_where_a_zero_is_ruled_out(value):
    def trial(d):
        d.assume(v, "!=", 0, why="Given.")
        return d.bound(d.define(total, value, why="Name it."), ">", 0, why="Its sign.")

    assert derived(trial) == Relation(total, ">", 0)
