import json

import pytest

from emsym.algebra import Quantity, Relation
from emsym.checker.knowledge import table
from emsym.checker.law_index import INDEX, index_text
from emsym.checker.laws import lawbook
from emsym.checker.scopes.balance import coded, needs_of, value_of
from emsym.checker.scopes.topics import all_tags
from emsym.proof.results import Evidence, Result

LAWS = [lawbook.law_from(row) for row in lawbook.rows()]


def test_the_index_is_fresh(catalogue, surveyed):
    results = [surveyed.results[name] for name in catalogue.entries]
    stale = "run `python -m emsym.checker.law_index`"
    is_fresh = INDEX.read_text(encoding="utf-8") == index_text(results)
    assert is_fresh, stale


def rows_for(*relations):
    results = [
        Result(f"new_{n}", "new", "A depth", "", (r,), Evidence()) for n, r in enumerate(relations)
    ]
    return json.loads(index_text(results))["laws"]


def test_a_new_result_becomes_a_law():
    depth, width = Quantity("depth", "d", "m"), Quantity("width", "w_0", "m")
    (law,) = rows_for(Relation(depth, "=", 3 * width))
    assert (law["name"], law["latex"], law["units"]) == ("new_0", "d = 3 w_0", ["m", "m"])
    assert not lawbook.law_from(law).only


def test_results_that_differ_by_a_factor_count_only_where_they_are_named():
    a, b, c = (Quantity(name, name, "m") for name in "abc")
    laws = rows_for(Relation(a, "=", 3 * b), Relation(a, "=", c / 2), Relation(a, "=", b**2 / c))
    assert [lawbook.law_from(law).only for law in laws] == [True, True, False]


@pytest.mark.parametrize("kind", ["tabled", "made by a rule"])
def test_laws_have_balanced_units(kind):
    chosen = [law for law in LAWS if (law.form if kind != "tabled" else law.see is None)]
    tested = 0
    for law in chosen:
        units = {name.letter: coded(unit) for name, unit in law.units.items() if unit is not None}
        needs = needs_of(lawbook.sides_of(law.latex), letter_of)
        gaps = [value_of(need.gap, units) for need in needs]
        assert not any(gaps), law.latex
        tested += 0 in gaps
    assert tested > 0.4 * len(chosen) > 15


def letter_of(part):
    return (part.args[0] if part.op == "apply" else part).letter


def test_the_table_names_only_results_and_topics_that_exist():
    derived = {law.see for law in LAWS}
    assert not {name for names in table("laws")["named"] for name in names.split()} - derived
    special = table("laws")["special"]
    texts = [
        special["no_sources"],
        special["not_static"],
        *(f"{n.words or ''} {n.unless}" for n in LAWS),
    ]
    assert not set(" ".join(texts).split()) - {"|", *all_tags()}
