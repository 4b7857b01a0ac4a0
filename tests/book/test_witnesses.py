"""Each witness is worked again here from its printed values, by the textbook's formula."""

import cmath
import math

import pytest

from emsym.book.record import erratum
from emsym.proof.witnesses import PhysicalWitness


def refuted(surveyed, name):
    comparison = next(c for c in surveyed.comparisons[name] if c.status == "erratum")
    witness = comparison.witness
    return comparison, witness, {str(name): value.real for name, value in witness.point.items()}


def test_the_witness_of_an_approximation_lies_within_its_regime(surveyed):
    comparison, witness, at = refuted(surveyed, "good_conductor_attenuation")
    omega, mu, epsilon, sigma = (at[name] for name in ("omega", "mu", "epsilon", "sigma"))
    assert sigma > 10 * omega * epsilon and 8e-12 < epsilon < 1e-9 and 1e-6 < mu < 2e-6
    exact = -cmath.sqrt(omega**2 * mu * epsilon - 1j * omega * mu * sigma).imag
    assert witness.left == pytest.approx(exact, rel=0.06)
    assert witness.right == pytest.approx(math.sqrt(omega * mu * epsilon / 2))
    finding = erratum(comparison, surveyed.results[comparison.result]).finding
    assert r"$\epsilon = 8.854 \times 10^{-12}$ F/m" in " ".join(finding.split())


def test_the_sides_are_those_of_the_printed_values(surveyed):
    _, witness, at = refuted(surveyed, "head_on_reflection")
    index = math.sqrt(at["epsilon_r"])
    assert witness.left == pytest.approx((1 - index) / (1 + index)) == -witness.right
    _, witness, at = refuted(surveyed, "law_of_cosines")
    r, theta, phi = (at[name] for name in ("r", "theta", "phi"))
    across = r * math.sin(theta)
    observer = (across * math.cos(phi), across * math.sin(phi), r * math.cos(theta))
    source = [at[f"{axis}_source"] for axis in "xyz"]
    assert witness.left == pytest.approx(math.dist(observer, source))
    assert witness.units == ("m", "m")


def test_a_solution_that_the_text_rules_out_is_one(surveyed):
    _, witness, at = refuted(surveyed, "wave_vector_constraints")
    alpha, beta = (
        [value for key, value in sorted(at.items()) if name in key] for name in ("alpha", "beta")
    )
    dot = sum(a * b for a, b in zip(alpha, beta, strict=True))
    assert dot == pytest.approx(math.hypot(*alpha) * math.hypot(*beta))
    assert dot == pytest.approx(at["omega"] * at["mu"] * at["sigma"] / 2)
    squares = math.hypot(*beta) ** 2 - math.hypot(*alpha) ** 2
    assert squares == pytest.approx(at["omega"] ** 2 * at["mu"] * at["epsilon"])
    assert not witness.has_sides


def test_every_erratum_but_two_has_physical_values_at_which_its_sides_differ(surveyed):
    errata = [c for c in surveyed.all_comparisons() if c.status == "erratum"]
    physical = [c.witness for c in errata if isinstance(c.witness, PhysicalWitness)]
    others = {c.result for c in errata if not isinstance(c.witness, PhysicalWitness)}
    # One is an inequality between unlike units, and the other an integral over any spectrum.
    assert others == {"ray_validity", "spectrum_fields"}
    assert all(w.left != pytest.approx(w.right, rel=1e-7, abs=0) for w in physical if w.has_sides)
