"""The delta function under an integral.

Elsewhere δ(u) is given the value C/|u|. That is even, and scales as δ does, and no more is known.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from emsym.checker.claims import terms as tm
from emsym.checker.claims.terms import ONE, ZERO, Term, UnsupportedError, call, mul
from emsym.checker.evaluation.geometry import Parts

Rate = Callable[[Term, Term], Term]
_MOST_TERMS = 60


def impulse(argument: Term, order: int = 0) -> Term:
    """δ, or its derivative of some order."""
    return call("impulse", argument, tm.number(order))


class Spike(NamedTuple):
    """`factor` times a delta function at `point`."""

    factor: Term
    point: Parts


def _products(body: Term) -> list[Term]:
    """The terms of the body, with its delta functions brought out of brackets."""
    if not body.has(tm.DISTRIBUTION) or body.op not in ("add", "mul"):
        return [body]
    if body.op == "add":
        return [found for part in body.args for found in _products(part)]
    done = [ONE]
    for factor in body.args:
        done = [mul(product, part) for product in done for part in _products(factor)]
        if len(done) > _MOST_TERMS:
            raise UnsupportedError("it has too many delta functions")
    return done


def sifted(body: Term, variables: Sequence[Term], rate: Rate) -> tuple[list[Spike], Term]:
    """The terms that have a delta function of each variable, and the sum of the others."""
    spikes, others = [], []
    for product in _products(body):
        factors = product.args if product.op == "mul" else (product,)
        own = [f for f in factors if f.has(tm.DISTRIBUTION) and not f.atoms.isdisjoint(variables)]
        if not own:
            others.append(product)
            continue
        own.sort(key=lambda factor: [name not in factor.atoms for name in variables])
        inside = [[name for name in variables if name in factor.atoms] for factor in own]
        if inside != [[name] for name in variables] or any(f.data != "impulse" for f in own):
            raise UnsupportedError("this integral of a delta function is not supported")
        factor, point = mul(*(f for f in factors if f not in own)), []
        for variable, (argument, order) in zip(variables, (f.args for f in own), strict=True):
            slope = rate(argument, variable)
            if variable in slope.atoms or slope is ZERO:
                raise UnsupportedError("the argument of a delta function is not linear")
            for _ in range(int(order.data.real)):
                factor = tm.over(rate(factor, variable), tm.negative(slope))
            factor = tm.over(factor, call("Abs", slope))
            point.append(_root(argument, variable, slope))
        spikes.append(Spike(factor, tuple(point)))
    return spikes, tm.add(*others)


def _root(argument: Term, variable: Term, slope: Term) -> Term:
    offset = tm.substituted(argument, {variable: ZERO})
    parts = offset.args if offset.op == "add" else (offset,)
    return tm.add(*(tm.negative(tm.over(part, slope)) for part in parts))


def within(root: Term, start: Term, end: Term) -> Term:
    """1 if the root lies in the range. Letters are taken to have values that put it there."""
    is_known = [
        not limit.unknowns and (not root.unknowns or limit is ZERO) for limit in (start, end)
    ]
    above = tm.term("less", (start, root)) if is_known[0] else ONE
    below = tm.term("less", (root, end)) if is_known[1] else ONE
    if root is start or root is end:
        return tm.number(math.nan)  # Whether it counts wholly or by half is a convention.
    return mul(above, below)
