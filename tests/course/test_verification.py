import random
from dataclasses import replace

import pytest

from emsym.algebra import Relation
from emsym.algebra.relation import EQUALITIES
from emsym.latex.reader import read_claims
from emsym.proof.comparing import AGREES, judge
from emsym.proof.lettering import vocabulary
from emsym.proof.verification import compare
from emsym.proof.views import views

# The result, a part of the printed formula that is at fault, and what would be right.
REPAIRS = [
    ("source_free_curl_equations", r"-\frac{\partial \mathbf{D}}", r"\frac{\partial \mathbf{D}}"),
    ("curl_equations", r"\frac{\partial \mathbf{H}}", r"\frac{\partial \mathbf{D}}"),
    ("wave_vector_constraints", r"\alpha \not\parallel \beta", r"\alpha \neq 0"),
    ("medium_power", r"^* + \epsilon_0 \epsilon' ", r"^* - \epsilon_0 \epsilon' "),
    ("ray_validity", "k^2", "k"),
    ("good_conductor_attenuation", r"\mu\epsilon", r"\mu g"),
    ("normal_magnetic_coefficients", "= q_H", "= -q_H"),
    ("perfect_conductor_reflection", r"q_H \simeq -1", r"q_H \simeq 1"),
    ("phase_matching", r"e^{j\beta_x''", r"e^{-j\beta_x''"),
    ("grazing_reflection_te", r"\rightarrow 0", r"\rightarrow -1"),
    ("head_on_reflection", "= q_{Ev}", "= -q_{Ev}"),
    ("law_of_cosines", "1 - x^2", "1 - x"),
    (
        "distance_second_order",
        r"+ \frac{(z')^2}{2z}",
        r"+ \frac{(z')^2 - (\hat{r} \cdot r')^2}{2z}",
    ),
    ("quadratic_phase_error", r"(\frac{k_0 D}{2})^2", r"k_0 (\frac{D}{2})^2"),
    ("fresnel_region", "0.5", "0.62"),
    ("far_electric_field", r"- j \frac{k_0^2", r"+ j \frac{k_0^2"),
    ("fresnel_integral_saddle", r"-i \frac{2\pi}", r"i \frac{2\pi}"),
    ("backward_pattern", r"= i2\pi", r"= -i2\pi"),
]


def status(catalogue, name, printed, latex):
    return compare(catalogue, catalogue.derive(name), replace(printed, latex=latex)).status


@pytest.mark.parametrize(("name", "wrong", "right"), REPAIRS)
def test_a_repaired_erratum_agrees(catalogue, name, wrong, right):
    printed = next(p for p in catalogue.derive(name).printed if wrong in p.latex)
    assert status(catalogue, name, printed, printed.latex) == "erratum"
    assert status(catalogue, name, printed, printed.latex.replace(wrong, right)) == "agrees"


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("attenuation_constant", "- 1", "+ 1"),
        ("normal_reflection", r"\eta_2 - \eta_1", r"\eta_1 - \eta_2"),
        ("hertzian_dipole_field", r"- \frac{1}{k^2 r^2}", r"+ \frac{1}{k^2 r^2}"),
        ("poynting_theorem", r"+ \iiint_V g", r"- \iiint_V g"),
        ("x_polarised_fields", r"\hat{x} - \hat{z}", r"\hat{x} + \hat{z}"),
        ("good_dielectric_attenuation", "{2}", "{4}"),
        ("fraunhofer_region", "r >", "r <"),
        ("dish_distance", "43", "44"),
    ],
)
def test_a_corrupted_formula_is_an_erratum(catalogue, name, right, wrong):
    printed = next(p for p in catalogue.derive(name).printed if right in p.latex)
    assert status(catalogue, name, printed, printed.latex) == "agrees"
    assert status(catalogue, name, printed, printed.latex.replace(right, wrong)) == "erratum"


def test_what_cannot_be_read_is_disputed_and_never_an_erratum(catalogue):
    (printed,) = catalogue.derive("normal_reflection").printed
    assert status(catalogue, "normal_reflection", printed, r"q_E = \frac{\zeta}{2") == "disputed"


def test_the_errata_are_just_these(surveyed):
    comparisons = surveyed.all_comparisons()
    found = {c.result: c.cause for c in comparisons if c.status == "erratum"}
    physics = {name for name, _, _ in REPAIRS} | {
        "oblique_total_field",
        "fresnel_potential",
        "spectrum_fields",
        "fresnel_integral_minimum",
    }
    scanned = {"retarded_potential", "far_potential", "spherical_wave_gradient", "source_far_field"}
    assert len(comparisons) >= 250
    assert found == dict.fromkeys(physics, "physics") | dict.fromkeys(scanned, "transcription")
    assert all(
        c.witness and c.derived and c.reference for c in comparisons if c.status == "erratum"
    )
    undecided = [
        c.result
        for c in comparisons
        if c.status == "disputed" and "only if" not in c.reason and not c.cause
    ]
    assert undecided == []


def test_agreement_is_not_vacuous(catalogue, surveyed):
    """Contradictory equations, or ones that force every field to zero, would bless anything."""
    formulas = [
        (r, p)
        for r in surveyed.results.values()
        for p in r.printed
        if p.of is None and not p.shorthand
    ]
    for result, printed in random.Random(0).sample(
        [f for f in formulas if f[1].reading is None], 60
    ):
        further = [
            relation
            for premise in printed.given
            for relation in catalogue.derive(premise).relations
        ]
        claim = read_claims(printed.latex, vocabulary(result, printed, further))[-1].relation
        if claim.op in EQUALITIES and 0 not in (claim.lhs, claim.rhs):
            assert (
                judge(Relation(claim.lhs, claim.op, 3 * claim.rhs), views(result, further))
                != AGREES
            ), result.name
