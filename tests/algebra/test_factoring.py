"""The short cut for sums that plainly have no factors agrees with SymPy's search."""

import random

import sympy as sp

from emsym.algebra.factoring import factor_in_time, factored

LETTERS = sp.symbols("a b x y")


def random_sum(chance):
    def term():
        return chance.choice([-2, -1, 1, 3]) * sp.Mul(*chance.choices(LETTERS, k=2))

    return sp.Add(*(term() for _ in range(chance.randint(2, 3))))


def sums_in(expr):
    return {factor.as_base_exp() for factor in sp.Mul.make_args(expr) if factor.has(sp.Add)}


def test_the_same_factors_are_found():
    chance = random.Random(0)
    for _ in range(40):
        above = sp.expand(sp.Mul(*(random_sum(chance) for _ in range(chance.randint(1, 2)))))
        expr = above / LETTERS[0] ** 3
        found = factored(expr)
        assert sp.expand(found - expr) == 0
        assert sums_in(found) == sums_in(sp.factor(expr)), expr


def test_a_search_that_never_ends_is_given_up(monkeypatch):
    def endless(expr):
        while True:
            sp.Add(*LETTERS)

    monkeypatch.setattr(sp, "factor", endless)
    monkeypatch.setattr("emsym.algebra.factoring._SECONDS", 0.01)
    a, b, *_ = LETTERS
    # Two letters, but to SymPy each function is one more.
    hard = sp.sin(a) * sp.cos(b) + sp.exp(a) * b + a
    assert factor_in_time(hard) == hard
