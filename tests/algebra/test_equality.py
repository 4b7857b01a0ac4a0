import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
import sympy as sp
from sympy import I, Integral, cos, exp, oo, pi, sin, sqrt

from emsym.algebra import (
    SPACE,
    SPACE_TIME,
    Cross,
    Curl,
    DecayingRoot,
    Div,
    Dot,
    Grad,
    Laplacian,
    OutwardFlux,
    Partial,
    Quantity,
    Relation,
    Sinc,
    VolumeIntegral,
    decide,
    r,
    t,
    theta,
    x,
)
from emsym.algebra.prover import proves_zero
from emsym.algebra.vectors import ShapeError

a, b = Quantity("a", real=True), Quantity("b", real=True)
n, k = Quantity("n", positive=True), Quantity("k", positive=True)
E, H = (Quantity(name, vector=True, depends=SPACE_TIME) for name in "EH")
f = Quantity("f", depends=SPACE)
u = Quantity("u", unit_length=True)


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (sin(a + b), sin(a) * cos(b) + cos(a) * sin(b)),
        (exp(I * a) - exp(-I * a), 2 * I * sin(a)),
        (sqrt(1 - cos(theta) ** 2), sin(theta)),
        (1 / (sqrt(n + 1) + 1), (sqrt(n + 1) - 1) / n),
        (Sinc(2 * a), Sinc(a) * cos(pi * a)),
        (Curl(Curl(E)), Grad(Div(E)) - Laplacian(E)),
        (Div(Cross(E, H)), Dot(H, Curl(E)) - Dot(E, Curl(H))),
        (Cross(u, Cross(u, E)), Dot(u, E) * u - E),
        (Laplacian(exp(-I * k * r) / r), -(k**2) * exp(-I * k * r) / r),
        (OutwardFlux(E), VolumeIntegral(Div(E))),
        (Integral(2 * f, (x, 0, 1)), 2 * Integral(f, (x, 0, 1))),
    ],
)
def test_identities_are_proved(lhs, rhs):
    assert decide(lhs, rhs).proved


@pytest.mark.parametrize(
    ("lhs", "rhs"),
    [
        (sqrt(a**2), a),
        (sqrt(a) * sqrt(b), sqrt(a * b)),
        (sp.asin(sin(a)), a),
        (DecayingRoot(n**2 - sin(theta) ** 2), sqrt(n**2 - sin(theta) ** 2)),
        (DecayingRoot(30 - n), sqrt(30 - n)),
        (sp.Rational(1, 2**80) * a, sp.Rational(1, 2**81) * a),
        (1 + sp.Rational(1, 10**30), 1),
        (Cross(E, H), Cross(H, E)),
        (Integral(x * f, (x, 0, 1)), x * Integral(f, (x, 0, 1))),
        (VolumeIntegral(f) ** 2, VolumeIntegral(f**2) * VolumeIntegral(1)),
    ],
)
def test_false_claims_fail_with_a_witness(lhs, rhs):
    witness = decide(lhs, rhs).witness
    assert witness is not None
    assert str(witness)


def test_the_witness_is_a_real_counterexample():
    witness = decide(sin(2 * a), 2 * sin(a)).witness
    value = witness.point[a].real
    assert witness.left == pytest.approx(float(sp.sin(2 * value)))
    assert witness.right == pytest.approx(2 * float(sp.sin(value)))


def test_assumptions_choose_the_branch():
    root = n**2 - sin(theta) ** 2
    past = [Relation(n, "<", sin(theta))]
    assert decide(DecayingRoot(root), -I * sqrt(-root), assuming=past).proved


@pytest.mark.parametrize("bounds", [(10, 20), (-20, -10)])
def test_an_integer_is_sampled_within_its_bounds(bounds):
    m = Quantity("m", integer=True, bounds=bounds)
    assert decide(abs(m - bounds[0]) + abs(m - bounds[1]), 10).holds


def test_quadrature_is_evidence_but_no_proof():
    decision = decide(Integral(exp(-k * a**2), (a, -oo, oo)), sqrt(pi / k))
    assert decision.holds and not decision.proved and decision.digits >= 10


@pytest.mark.parametrize(
    ("lhs", "rhs", "options"),
    [
        (Integral(1 / a, (a, 0, 1)), 1, {}),
        (sp.zeta(n + 1), 1, {}),
        (n, b, {"assuming": [Relation(n, "<", 0)]}),
        (a, b, {"given": [Relation(a, "=", 1), Relation(a, "=", 2)]}),
        # True by parts, and by a change of variable: neither may be called false.
        (Integral(x * Partial(f, x), (x, -oo, oo)), -Integral(f, (x, -oo, oo)), {}),
        # It follows from a derivative of the given equation.
        (Div(Partial(H, t)), 0, {"given": [Relation(Curl(E), "=", -Partial(H, t))]}),
    ],
)
def test_what_cannot_be_told_is_undecided(lhs, rhs, options):
    decision = decide(lhs, rhs, **options)
    assert not decision.holds and not decision.fails and decision.reason


def test_given_equations_constrain_fields():
    faraday = [Relation(Curl(E), "=", -Partial(H, t))]
    assert decide(Dot(H, Curl(E)), -Dot(H, Partial(H, t)), given=faraday).holds
    assert decide(Dot(H, Curl(E)), Dot(H, Partial(H, t)), given=faraday).fails


def test_a_decision_is_not_a_boolean():
    with pytest.raises(TypeError, match="three values"):
        bool(decide(a, a))


def test_a_scalar_is_not_compared_with_a_vector():
    with pytest.raises(ShapeError):
        decide(E, f)


@pytest.mark.parametrize(
    "nonzero", [sqrt(a**2) - a, sin(a) - a, sqrt(n + 1) - sqrt(n) - 1, I**2 * a - a]
)
def test_the_prover_proves_nothing_false(nonzero):
    assert not proves_zero(nonzero)


def test_threads_do_not_disturb_each_other():
    claims = [(sin(a) ** 2 + cos(a) ** 2, 1 + sp.Rational(m % 2, 10**40)) for m in range(12)]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda claim: decide(*claim).holds, claims))
    assert found == [True, False] * 6


def test_quantities_survive_pickling():
    copy = pickle.loads(pickle.dumps(Curl(E) * theta))
    assert copy == Curl(E) * theta
    assert {q.bounds for q in copy.free_symbols} == {None, (0, pi)}
