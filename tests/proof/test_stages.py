"""A move that does much shows its stages. They are computed, and a false one fails the step."""

import pickle
from dataclasses import replace

import mpmath
import pytest
import sympy as sp
from sympy import Integral, cos, exp, oo, pi, sin, sqrt

from emsym.algebra import (
    SPACE,
    Cross,
    Curl,
    Cylinder,
    Div,
    Grad,
    Laplacian,
    Matrix,
    OutwardFlux,
    Partial,
    Quantity,
    Relation,
    ValueAt,
    cosine_integrals,
    phi,
    phi_hat,
    r,
    rho,
    rho_hat,
    t,
    theta,
    theta_hat,
    x,
    x_hat,
    y,
    y_hat,
    z,
    z_hat,
)
from emsym.algebra.identities import worked_out
from emsym.algebra.vectors import Between, unordered
from emsym.latex.printer import Printer
from emsym.physics import ampere_integral, faraday_integral, gauss_electric_integral, instant
from emsym.proof import DerivationError, derive, result
from emsym.proof.catalogue import Catalogue, Topic
from emsym.proof.hypotheses import case_latex
from emsym.proof.stages import (
    differential_equations,
    equations,
    integrals,
    operators,
    series,
    simplifying,
    surfaces,
)
from emsym.proof.survey import survey

WHY = {"why": "So."}
a, b = (Quantity(name, name, "m", positive=True) for name in "ab")
p, q, w = (Quantity(name, name, "1", positive=True) for name in "pqw")
P, Q, N = (Quantity(name, name, "1") for name in "PQN")
rate = Quantity("rate", r"\alpha", "1/s", positive=True)
F = Quantity("F", r"\mathbf{F}", "1", vector=True, depends=SPACE)
f = Quantity("f", "f", "1", depends=SPACE)
g = Quantity("g", "g", "1", depends=(t,))


def stages_of(function):
    return [stage for step in derive(result("A trial")(function)).steps for stage in step.stages]


def sides(stages):
    lines = (line for stage in stages for line in stage.relations)
    return [unordered(side) for line in lines for side in (line.lhs, line.rhs)]


def shows(stages, expected):
    plain = (side for side in sides(stages) if not side.has(Integral, Between))
    return any(sp.expand(side - expected) == 0 for side in plain)


def pillbox(d):
    return d.across_boundary(d.use(gauss_electric_integral), **WHY)


def curl(d):
    field = d.assume(F, "=", r / a * sin(theta) * phi_hat + cos(phi) * theta_hat, **WHY)
    return d.compute(Curl(F), field, **WHY)


def integral(body, *limits):
    return lambda d: d.integrate(d.define(N, Integral(body, *limits), **WHY), **WHY)


def wire(half_length):
    return (cos(half_length * cos(theta)) - cos(half_length)) ** 2 / sin(theta)


def decay(d):
    law = Partial(Partial(g, t), t) + 3 * rate * Partial(g, t) + 2 * rate**2 * g
    start = [(ValueAt(g, t, 0), 1), (ValueAt(Partial(g, t), t, 0), 0)]
    conditions = [d.assume(side, "=", value, **WHY) for side, value in start]
    return d.solve_ode(d.assume(law, "=", 0, **WHY), g, *conditions, **WHY)


def system(d):
    lines = d.assume(P + p * Q, "=", w, **WHY), d.assume(q * P - Q, "=", 1, **WHY)
    return d.solve_together(lines, [P, Q], **WHY)


def cancelling_root(d):
    return d.expand(d.define(N, sqrt(1 + p**2) - 1, **WHY), small=p, **WHY)


def nested_fraction(d):
    ratio = d.define(N, (P - 1) / (P + 1), **WHY)
    return d.substitute(ratio, d.assume(P, "=", (p + w) / (q + w), **WHY), **WHY)


def test_a_loop_keeps_the_sheet_and_loses_the_flux():
    stages = stages_of(lambda d: d.across_boundary(d.use(ampere_integral), **WHY))
    limits = [line.rhs for stage in stages for line in stage.relations if line.op == "→"]
    assert {stage.kind for stage in stages} == {"loop"}
    assert limits.count(0) == 2  # the ends, and the displacement current
    assert any(str(symbol) == "K" for limit in limits for symbol in limit.free_symbols)


def test_a_current_through_a_pillbox_needs_there_to_be_no_sheet():
    def any_volume(d):
        law = d.over_volume(d.assume(Div(instant.J), "=", 0, **WHY), **WHY)
        return d.across_boundary(law, **WHY)

    found = derive(result("A trial")(any_volume))
    assert str(found.relation) == "Dot(n_hat, -J_1 + J_2) = 0"
    assert "K = 0" in map(str, found.hypotheses)


def test_each_component_of_a_curl_is_shown():
    (stage,) = stages_of(curl)
    radial, polar, azimuthal = (chain[-1].rhs for chain in stage._chains())
    assert "spherical" in stage.why
    assert sp.simplify(radial - 2 * cos(theta) / a - sin(phi) / (r * sin(theta))) == 0
    assert (polar, azimuthal) == (-2 * sin(theta) / a, cos(phi) / r)


@pytest.mark.parametrize(
    ("expr", "kind"),
    [
        (Div(rho**2 * cos(phi) * rho_hat + rho * z * z_hat), "divergence"),
        (Grad(r**2 * cos(theta)), "gradient"),
        (Laplacian(x**2 * y**2), "Laplacian"),
        (Curl(Curl(F)), "identity"),
        (Div(f * F), "identity"),
    ],
)
def test_an_operation_is_worked_in_its_frame_or_by_an_identity(expr, kind):
    assert kind in [stage.kind for stage in stages_of(lambda d: d.compute(expr, **WHY))]


def test_a_short_step_has_no_stages():
    def trial(d):
        return d.substitute(d.define(N, 2 * P, **WHY), d.assume(P, "=", q, **WHY), **WHY)

    assert stages_of(trial) == []


@pytest.mark.parametrize(
    ("body", "limit", "word"),
    [
        (sin(theta) ** 5, (theta, 0, pi), "Substitute"),
        (w / (4 + w**2) ** 2, (w, 0, oo), "Substitute"),
        (w**2 * exp(-3 * w), (w, 0, oo), "by parts"),
        (w * sin(w), (w, 0, 2), "by parts"),
        (sin(w) * cos(w), (w, -pi, pi), "as sums"),
        (sin(2 * w) ** 2 * cos(w), (w, 0, 1), "as sums"),
        (exp(w) * cos(w), (w, 0, 1), "as exponentials"),
        (1 / w, (w, 2, 5), "antiderivative"),
        (1 / (1 + w**2), (w, 0, 1), "antiderivative"),
        (wire(pi / 2), (theta, 0, pi), "cosine integral"),
        (wire(pi), (theta, 0, pi), "cosine integral"),
    ],
)
def test_every_form_of_an_integral_has_its_value(body, limit, word):
    stages = stages_of(integral(body, limit))
    assert word in " ".join(stage.why for stage in stages)

    def quadrature(node):
        variable, *ends = node.limits[0]
        return mpmath.quad(sp.lambdify(variable, node.function, "mpmath"), list(map(float, ends)))

    for side in (side for side in sides(stages) if not side.free_symbols):
        value = quadrature(side) if isinstance(side, Integral) else complex(side)
        assert abs(value - quadrature(Integral(body, limit))) < 1e-9


def test_a_wire_of_any_length_has_a_closed_form():
    found = derive(result("A trial")(integral(wire(p), (theta, 0, pi))))
    expected = mpmath.quad(sp.lambdify(theta, wire(sp.S(2)), "mpmath"), [0, mpmath.pi])
    assert float(found.relation.rhs.subs(p, 2)) == pytest.approx(float(expected))
    assert found.steps[-1].stages


def test_a_shape_says_which_faces_count():
    def trial(d):
        field = d.assume(F, "=", rho / a * rho_hat, **WHY)
        flux = d.define(Quantity("S", "S", "m^2"), OutwardFlux(F), **WHY)
        return d.over(flux, Cylinder(b, (0, a)), field, **WHY)

    (stage,) = stages_of(trial)
    assert "at the radius $b$" in stage.why
    assert stage.relations[-1].rhs == 2 * pi * b**2


def test_a_differential_equation_shows_its_roots_and_constants():
    stages = stages_of(decay)
    assert {line.rhs for line in stages[0].relations} == {0, -rate, -2 * rate}
    assert {line.rhs for line in stages[-1].relations} == {2, -1}


def test_a_new_letter_is_one_that_the_derivation_lacks():
    s = Quantity("s", "s", "1")

    def trial(d):
        d.define(s, 1, **WHY)
        return decay(d)

    assert "s" not in {getattr(v, "latex", "") for e in sides(stages_of(trial)) for v in e.atoms()}


def test_elimination_leaves_one_unknown():
    (stage,) = stages_of(system)
    assert len(stage.relations[-1].symbols & {P, Q}) == 1


def test_a_series_goes_as_far_as_the_cancellation_needs():
    (stage,) = stages_of(cancelling_root)
    assert stage.relations[0].rhs == 1 + p**2 / 2
    assert stage.evidence.kind == "asymptotic"


@pytest.mark.parametrize(
    ("exact", "kept"), [(sp.log(1 + p), p - p**2 / 2), ((1 + p) ** q, 1 + q * p)]
)
def test_a_function_is_expanded_about_any_point(exact, kept):
    stages = stages_of(lambda d: d.expand(d.define(N, exact, **WHY), small=p, order=1, **WHY))
    assert shows(stages, kept)


def test_a_special_function_shows_its_derivative():
    (stage,) = stages_of(lambda d: d.compute(Partial(sp.besselj(0, w**2), w), **WHY))
    assert stage.kind == "chain rule" and stage.relations[-1].rhs == 2 * w


def test_a_fraction_is_shown_before_it_cancels():
    assert stages_of(nested_fraction)[0].relations[0].rhs.has((p + w) / (q + w) + 1)


def test_a_matrix_shows_its_characteristic_polynomial():
    (stage,) = stages_of(lambda d: d.eigenvalues(Matrix([[p, 1], [1, p]]), [P, Q], **WHY))
    (shift,) = stage.relations[0].symbols - {p}
    assert shows([stage], (p - shift) ** 2 - 1)


def doubled(function):
    return lambda *arguments: 2 * function(*arguments)


def reversed_parts(function):
    return lambda node: function(node)[::-1]


def other_roots(function):
    return lambda *arguments: [-root for root in function(*arguments)]


def wrong_row(function):
    return lambda *arguments: {k: c + 1 for k, c in function(*arguments).items()}


def wrong_series(write):
    return lambda part, kept, *rest: write(part, kept + p**2, *rest)


@pytest.mark.parametrize(
    ("trial", "owner", "name", "fault"),
    [
        (pillbox, surfaces, "boundary_parts", reversed_parts),
        (curl, operators._Operation, "_weighted", doubled),
        (integral(w**2, (w, 0, 1)), integrals, "_primitive", doubled),
        (integral(sin(theta) ** 3, (theta, 0, pi)), integrals, "multiplied_out", doubled),
        (integral(wire(pi / 2), (theta, 0, pi)), cosine_integrals.Pattern, "numerator_in", doubled),
        (decay, differential_equations, "_roots", other_roots),
        (system, equations, "_without", wrong_row),
        (nested_fraction, simplifying, "worked_out", doubled),
        (cancelling_root, series, "_write_series", wrong_series),
    ],
)
def test_a_false_stage_fails_the_derivation(monkeypatch, trial, owner, name, fault):
    recipe = replace(result("A trial")(trial), name="trial")

    def surveyed():
        return survey(Catalogue([Topic("t", "T", "", (recipe,))]), ["trial"], print, compare=False)

    assert not surveyed().failures
    monkeypatch.setattr(owner, name, fault(getattr(owner, name)))
    assert "its stage" in surveyed().failures["trial"]


def test_stages_can_be_computed_after_a_journey_between_processes():
    found = derive(result("A trial")(lambda d: d.localise(d.use(faraday_integral), **WHY)))
    sent = pickle.loads(pickle.dumps(found.steps[-1]))
    assert sent.stages == found.steps[-1].stages != ()


def test_a_conjugate_component_survives_the_journey():
    def trial(d):
        field = d.assume(F, "=", P * x_hat + Q * y_hat, **WHY)
        return d.compute(Cross(F, sp.conjugate(F)), field, **WHY)

    (stage,) = pickle.loads(pickle.dumps(stages_of(trial)))
    assert "F_{y}^{*}" in Printer()(stage.relations[0].rhs)


def test_show_prints_the_stages(run_command):
    shown = run_command("show", "normal_d_condition").out
    assert shown.index("Flatten") < shown.index("Φ_top = Δ S n̂ · D₂") < shown.index("⇒")


def test_mixed_derivatives_have_one_order():
    assert worked_out(Partial(Partial(f, y), x) - Partial(Partial(f, x), y)) == 0
    # Those of different frames do not commute.
    assert worked_out(Partial(Partial(f, r), x) - Partial(Partial(f, x), r)) != 0


@pytest.mark.parametrize("known", [x, y])
def test_a_rule_reaches_into_a_mixed_derivative_in_either_order(known):
    def trial(d):
        mixed = d.compute(Partial(Partial(f, x), y), **WHY)
        rule = d.assume(Partial(f, known), "=", x * y / a**3, **WHY)
        return d.compute(mixed.rhs, rule, **WHY)

    assert derive(result("A trial")(trial)).relation.rhs == known / a**3


def test_a_rule_at_one_place_stays_out_of_a_mixed_derivative():
    def trial(d):
        rule = d.assume(Partial(f, y), "=", 0, where=Relation(x, "=", 0), **WHY)
        return d.compute(Partial(Partial(f, x), y), rule, **WHY)

    with pytest.raises(DerivationError, match="x = 0"):
        derive(result("A trial")(trial))


@pytest.mark.parametrize(
    ("new", "latex"),
    [
        (Q, r"P \mapsto Q"),
        (P.like("P(t)", "P", depends=(t,)), r"P = P\left(t\right)"),
        (P.like("P > 0", "P", positive=True), "P > 0"),
        (P.like("real P", "P", real=True), r"\text{real } P"),
    ],
)
def test_a_case_that_keeps_its_letter_says_what_changes(new, latex):
    assert case_latex(P, new, Printer()) == latex
