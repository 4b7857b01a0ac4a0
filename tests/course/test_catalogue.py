import ast
from importlib import import_module
from pathlib import Path

import emsym.derivations
import sympy as sp

from emsym.algebra import BesselZero, CompleteElliptic, DecayingRoot, Dot, Rect, decide
from emsym.algebra.relation import EQUALITIES
from emsym.latex.printer import to_latex
from emsym.latex.printer_order import is_unit
from emsym.latex.reader import read_claims
from emsym.proof.lettering import quantities_in


def test_only_axioms_and_declarations_lack_premises(surveyed):
    rootless = [
        r.name for r in surveyed.results.values() if r.evidence.is_derived and not r.premises
    ]
    assert rootless == []


def test_what_a_premise_assumes_is_still_listed(surveyed):
    for result in surveyed.results.values():
        concluded = set(map(id, result.relations))
        last = (step for step in result.steps if concluded & set(map(id, step.relations)))
        for step in (s for end in last for s in end.chain() if s.premise and not s.case):
            premise = surveyed.results[step.premise]
            assumed = [h._statement for h in premise.hypotheses if h.kind == "assumption"]
            lost = [relation for relation in assumed if relation not in result.hypotheses]
            assert len(premise.relations) > 1 or not lost, (result.name, premise.name)


def test_every_result_is_explained_and_every_step_has_a_reason(surveyed):
    for result in surveyed.results.values():
        assert result.explanation and all(step.why for step in result.steps), result.name


def test_no_formula_has_two_quantities_with_one_letter(surveyed):
    for result in surveyed.results.values():
        for relation in (r for step in result.steps for r in result._shown(step)):
            letters = [quantity.latex for quantity in quantities_in([relation])]
            assert len(letters) == len(set(letters)), (result.name, letters)


def readable(quantity, index):
    """Its own letter, if that is plainly one."""
    return (
        quantity.latex
        if "(" not in quantity.latex and "^" not in quantity.latex
        else rf"\mathbf{{Q}}_{{{index}}}"
    )


def can_be_read_back(relation, quantities):
    """A root sign is read as the principal root, a rounded number as exact, and a unit as SI."""
    unread = (DecayingRoot, Rect, sp.Float, sp.Ci, sp.sign, sp.Sum)
    unread += (BesselZero, CompleteElliptic, sp.elliptic_k)
    return not (relation.residual.has(*unread) or any(map(is_unit, quantities)))


def test_what_the_book_prints_reads_back_as_what_was_derived(surveyed):
    misprinted = []
    for result in surveyed.results.values():
        for relation in (e for r in result.relations if r.op in EQUALITIES for e in r.entries()):
            quantities = quantities_in([relation])
            if not can_be_read_back(relation, quantities):
                continue
            plain = {q: readable(q, index) for index, q in enumerate(quantities)}
            letters = {v: q for q, v in plain.items()}
            letters |= {
                to_latex(e): e for e in relation.residual.atoms(Dot) if "cdot" not in to_latex(e)
            }
            (claim,) = read_claims(to_latex(relation, letters=plain), letters)
            pairs = (claim.relation.lhs, relation.lhs), (claim.relation.rhs, relation.rhs)
            if not all(decide(a, b, prove=False).holds for a, b in pairs):
                misprinted.append(result.name)
    assert misprinted == []


def test_the_course_uses_only_public_names():
    for path in Path(emsym.derivations.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom) and (node.module or "").startswith("emsym."):
                public = getattr(import_module(node.module), "__all__", ())
                assert {name.name for name in node.names} <= set(public), (path.name, node.module)
