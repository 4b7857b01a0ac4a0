"""Each way to cheat in a derivation is refused, and the message names the step."""

import pytest
from emsym.derivations.lossy_media import attenuation_constant, k_j, loss_tangent
from emsym.derivations.maxwell import faraday_law, gauss_law
from emsym.derivations.normal_incidence import Gamma, normal_reflection
from emsym.derivations.oblique_fresnel import fresnel_te
from emsym.derivations.plane_waves import lossless_wavenumber
from emsym.derivations.quantities import eta_1, eta_2c, theta_i
from emsym.derivations.waveguides import m, waveguide_cutoff
from sympy import Integral, Rational, cos, exp, oo, pi, sin, sqrt

from emsym.algebra import (
    Curl,
    Grad,
    OutwardFlux,
    Partial,
    Quantity,
    Relation,
    r,
    t,
    theta,
    x_hat,
    z,
)
from emsym.physics import E, epsilon, epsilon_c, instant, j, k, mu, omega, sigma
from emsym.proof import DerivationError, derive, result

u, v = Quantity("u", "u", "1", real=True), Quantity("v", "v", "1", real=True)
w = Quantity("w", "w", "1")
big = Quantity("big", "K", "1", positive=True)


def rejection(function):
    with pytest.raises(DerivationError) as caught:
        derive(result("A trial")(function))
    return str(caught.value)


def test_a_false_step():
    def wrong_sign(d):
        law = d.use(faraday_law)
        return d.deduce(Curl(instant.E), Partial(instant.B, t) - instant.J_m, law, why="Guess.")

    assert "wrong_sign: step 2, deduce (Guess.): the claim is false" in rejection(wrong_sign)


def test_a_false_tidy_form():
    def untidy(d):
        return d.square(d.use(lossless_wavenumber), why="Square.", tidy=2 * omega**2 * mu * epsilon)

    message = rejection(untidy)
    assert "step 2, square (Square.): the tidy form is false" in message and "omega =" in message


def test_an_approximation_of_the_wrong_order():
    def too_bold(d):
        exact = d.use(attenuation_constant)
        leading = sqrt(omega * mu * sigma / 2)
        return d.approximate(exact, leading, small=1 / loss_tangent, order=1, why="Claim more.")

    assert "step 2, approximate (Claim more.): the relative error is of order 1" in rejection(
        too_bold
    )


def test_an_approximation_for_the_other_regime():
    def misplaced(d):
        return d.approximate(
            d.use(attenuation_constant), sqrt(omega * mu * sigma / 2), small=loss_tangent, why="No."
        )

    assert "step 2, approximate" in rejection(misplaced)


def test_an_approximation_that_later_cancels():
    def cancelled(d):
        rough = d.expand(d.use(normal_reflection), small=eta_2c / eta_1, why="Nearly a mirror.")
        return d.compute(1 + Gamma, rough, why="What goes through.")

    assert "step 3, compute (What goes through.): the terms that were dropped" in rejection(
        cancelled
    )


def test_a_circular_premise():
    @result("Hen")
    def hen(d):
        return d.use(egg)

    @result("Egg")
    def egg(d):
        return d.use(hen)

    with pytest.raises(
        DerivationError, match="egg: step 1, use: the premise is circular: hen → egg → hen"
    ):
        derive(hen)


def solves_for_two(d):
    return d.solve(d.assume(u**2, "=", 4, why="Given."), u, why="Solve.")


def redefines(d):
    d.use(attenuation_constant)
    return d.define(k_j, k, why="Again.")


def idles(d):
    d.use(gauss_law)
    return d.use(faraday_law)


def leaves_a_field_unknown(d):
    flux = d.define(Quantity("flux", "F", "V m"), OutwardFlux(E), why="Flux.")
    return d.on_sphere(flux, Quantity("a", "a", "m", positive=True), why="Integrate.")


def misses_the_stationary_point(d):
    integral = d.define(
        w, Integral(exp(j * big * (u**2 + v**2)), (u, -oo, oo), (v, -oo, oo)), why="I."
    )
    point = d.assume(u, "=", 1, why="Here."), d.assume(v, "=", 0, why="Here.")
    return d.stationary_phase(integral, *point, large=big, why="Go.")


def folds_the_line(d):
    integral = d.define(w, Integral(exp(u - u**2), (u, -oo, oo)), why="I.")
    rule = d.assume(u, "=", v**2, why="Fold.")
    return d.change_variables(integral, [rule], [(v, -oo, oo)], why="Change.")


def halves_the_plane(d):
    radius, angle = Quantity("p", "p", "1", positive=True), Quantity("q", "q", "1", real=True)
    integral = d.define(w, Integral(exp(-(u**2) - v**2), (u, -oo, oo), (v, -oo, oo)), why="I.")
    rules = (
        d.assume(u, "=", radius * cos(angle), why="Polar."),
        d.assume(v, "=", radius * sin(angle), why="Polar."),
    )
    return d.change_variables(integral, rules, [(angle, 0, pi), (radius, 0, oo)], why="Change.")


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (
            lambda d: Relation(k, "=", omega * sqrt(mu * epsilon)),
            "relations that its own moves gave",
        ),
        (
            lambda d: d.simplify(Relation(k, "=", 1 / r), why="Typed."),
            "is not a step of this derivation",
        ),
        (
            lambda d: d.assume(k, "=", omega, why="Units."),
            "the left side is in 1/m, the right side in 1/s",
        ),
        (lambda d: d.assume(E, "=", k, why="Shape."), "a vector, the right side a scalar"),
        (lambda d: d.assume(Quantity("n"), "=", 1, why="Bare."), "n has no unit"),
        (lambda d: d.assume(u, "~", 1, why="Sign."), "is none of the signs"),
        (lambda d: d.use("faraday_law"), "a premise is an axiom or a function"),
        (
            lambda d: d.use(lossless_wavenumber, {epsilon: epsilon_c}),
            "needs epsilon real or positive",
        ),
        (lambda d: d.use(lossless_wavenumber, {sigma: 0}), "does not contain sigma"),
        (
            lambda d: d.substitute(d.use(faraday_law), d.use(gauss_law), why="Idle."),
            "does not occur",
        ),
        (
            lambda d: d.expand(d.use(attenuation_constant), small=sigma, why="Units."),
            "a pure number",
        ),
        (
            lambda d: d.far_field(d.compute(Grad(exp(j * k * r) / r), why="In."), why="Rule."),
            "exp(−jkr)",
        ),
        (lambda d: 1 / 0, "ZeroDivisionError"),
        (
            lambda d: d.to_phasors(d.assume(u, "=", omega * t, why="Ramp."), why="Go."),
            "has no phasor",
        ),
        (
            lambda d: d.bound(d.define(u, v**2 - 1, why="Name."), ">", 0, why="Claim."),
            "the bound is false",
        ),
        (
            lambda d: d.satisfy(
                d.assume(Curl(E), "=", 0, why="Law."),
                d.assume(
                    E,
                    "=",
                    instant.E.like("c", "c", vector=False, depends=()) * k * z * x_hat,
                    why="Try.",
                ),
                why="Check.",
            ),
            "is false",
        ),
        (lambda d: d.bound(d.define(u, v**2, why="Name."), ">", 0, why="Claim."), "may be equal"),
        (lambda d: d.define(u, u + 1, why="Name."), "its own definition"),
        (lambda d: d.use(fresnel_te, {theta_i: 3}), "needs theta_i from 0 to pi/2"),
        (lambda d: d.use(fresnel_te, {theta_i: w}), "needs theta_i from 0 to pi/2"),
        (lambda d: d.use(waveguide_cutoff, {m: Rational(1, 2)}), "needs mode_m whole"),
        (
            lambda d: d.maximise(d.define(u, v * sin(theta), why="Name."), theta, w, why="Peak."),
            "depends on the sign of v",
        ),
        (folds_the_line, "tried on a Gaussian, is false"),
        (solves_for_two, "2 solutions"),
        (redefines, "already in use"),
        (idles, "gauss_law is never needed"),
        (leaves_a_field_unknown, "explicitly"),
        (misses_the_stationary_point, "not stationary in u"),
        (halves_the_plane, "tried on a Gaussian, is false"),
    ],
)
def test_other_faults(function, cause):
    assert cause in rejection(function)


def test_a_stated_formula_is_not_called_proved():
    @result("Stated")
    def stated(d):
        return d.assume(k, "=", omega * sqrt(mu * epsilon), why="Everybody knows.")

    assert derive(stated).evidence.kind == "assumption"
