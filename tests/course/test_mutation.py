"""A result that survives any change to its premises was typed in, not derived."""

from dataclasses import replace

import pytest
from sympy import Add

from emsym.algebra import SPACE, Matrix, Quantity, Relation
from emsym.algebra.dimensions import dimension_of
from emsym.algebra.vectors import Partial, is_vector
from emsym.proof import DerivationError
from emsym.proof.catalogue import Catalogue


def stray(like, relation):
    if isinstance(like, Matrix):
        return Matrix([[stray(entry, relation) for entry in row] for row in like.rows])
    name = f"stray for {like} in {relation}"
    return Quantity(name, "X", dimension_of(like), vector=is_vector(like), depends=SPACE)


def spoiled(relation):
    """With a stray term. A factor would cancel wherever the equations are homogeneous."""
    return Relation(relation.lhs, relation.op, relation.rhs + stray(relation.lhs, relation))


def doubled(relation):
    return Relation(relation.lhs, relation.op, 2 * relation.rhs)


def flipped(relation, rate):
    """With the sign of one term changed: the rate of change, or else the other."""
    (term,) = (term for term in Add.make_args(relation.rhs) if term.has(Partial) == rate)
    return Relation(relation.lhs, relation.op, relation.rhs - 2 * term)


def dependents(results, name):
    found = {name}
    while more := {r.name for r in results.values() if found & set(r.premises)} - found:
        found |= more
    return found - {name}


def mutant(catalogue, results, name, change, rederive):
    known = {n: r for n, r in results.items() if n not in rederive}
    known[name] = replace(
        results[name], relations=tuple(map(change, results[name].relations)), _shadows={}
    )
    return Catalogue(catalogue.topics, known)


def is_affected(world, original):
    try:
        return world.derive(original.name).relations != original.relations
    except DerivationError:
        return True


@pytest.mark.parametrize(
    ("law", "rate", "casualties"),
    [
        (
            "faraday_integral",
            True,
            "faraday_law dispersion_relation attenuation_constant "
            "fresnel_reflection_te hertzian_dipole_field poynting_theorem",
        ),
        (
            "ampere_integral",
            True,
            "continuity_equation phasor_maxwell skin_depth dipole_potential",
        ),
        (
            "ampere_integral",
            False,
            "continuity_equation tangential_h_condition dipole_potential strip_magnetic_field",
        ),
        (
            "tangential_h_condition",
            False,
            "tangential_b_condition strip_magnetic_field strip_dipole_field",
        ),
        (
            "tangential_continuity",
            False,
            "normal_reflection normal_transmission fresnel_te fresnel_tm slab_coefficients",
        ),
    ],
)
def test_flipping_a_sign(catalogue, surveyed, law, rate, casualties):
    results = surveyed.results

    def first_only(relation):
        return flipped(relation, rate) if relation == results[law].relations[0] else relation

    world = mutant(catalogue, results, law, first_only, dependents(results, law))
    assert [name for name in casualties.split() if not is_affected(world, results[name])] == []
    assert not is_affected(world, results["normal_b_condition"])


def test_every_result_changes_with_the_axioms(catalogue, surveyed):
    results = surveyed.results
    roots = {name: result for name, result in results.items() if not result.evidence.is_derived}
    unmoved = [result for name, result in results.items() if name not in roots]
    for change in (doubled, spoiled):
        changed = {
            n: replace(r, relations=tuple(map(change, r.relations))) for n, r in roots.items()
        }
        world = Catalogue(catalogue.topics, changed)
        unmoved = [result for result in unmoved if not is_affected(world, result)]
    assert [result.name for result in unmoved] == []


def test_every_axiom_and_declared_assumption_is_needed(surveyed):
    used = {premise for result in surveyed.results.values() for premise in result.premises}
    stated = [
        n
        for n, result in surveyed.results.items()
        if result.evidence.kind in ("axiom", "assumption")
    ]
    assert set(stated) <= used


def test_every_result_feels_one_of_its_own_premises(catalogue, surveyed):
    """Here nothing fails merely because a premise did."""
    results = surveyed.results
    numb = [
        result.name
        for result in results.values()
        if result.evidence.is_derived
        and not any(
            is_affected(mutant(catalogue, results, premise, change, {result.name}), result)
            for change in (doubled, spoiled)
            for premise in result.premises
        )
    ]
    assert numb == []
