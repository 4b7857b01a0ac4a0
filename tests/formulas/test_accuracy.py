"""Every generated function against mpmath, on every back end."""

import doctest
from dataclasses import replace

import pytest

from emsym import formulas
from emsym.codegen.accuracy import measure, sample
from emsym.formulas.runtime.catalogue import formula_named
from emsym.formulas.runtime.formula import Formula
from emsym.formulas.runtime.program import Program, Step

every_function = pytest.mark.parametrize("name", formulas.functions())


@every_function
def test_meets_the_bar(name):
    accuracy = measure(formula_named(name), count=60)
    assert accuracy.passed, str(accuracy)
    assert accuracy.points >= 40


@every_function
def test_the_docstrings_example(name):
    function = getattr(formulas, name)
    (test,) = doctest.DocTestFinder().find(function, globs={name: function})
    assert tuple(doctest.DocTestRunner().run(test)) == (0, 2)


@pytest.mark.parametrize("factor", ["1.00000000000005", "nan"])
def test_the_harness_notices_a_small_fault(factor):
    definition = formula_named("lossless_impedance").definition
    steps, (output,) = definition.program.steps, definition.program.outputs
    fault = Step("constant", literal=factor), Step("mul", (output, len(steps)))
    faulty = replace(definition, program=Program(steps + fault, (len(steps) + 1,)))
    assert not measure(Formula(faulty), 20, backends=["numpy"]).passed


def test_samples_reach_the_edges_and_both_branches():
    points = sample(formula_named("te01_aperture_spectrum").definition, 100)
    assert any(alpha == 0 for alpha, *_ in points)
    assert any(abs(2 * b * beta / wavelength - 1) < 3e-16 for _, beta, _, b, wavelength in points)
    points = sample(formula_named("fresnel_reflection_te").definition, 100)
    assert {(p[2].imag < 0, p[2].real < p[1]) for p in points} == {
        (a, b) for a in (0, 1) for b in (0, 1)
    }
