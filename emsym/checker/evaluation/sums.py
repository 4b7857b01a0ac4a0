"""Sums over letters that carry the index, such as Σ q_i r_i.

Of a sum with unknown terms only the linearity is known. It becomes two terms with free weights,
and the letters of each term are unknowns of their own.
"""

from __future__ import annotations

import re
from functools import lru_cache

from emsym.checker.claims import terms as tm
from emsym.checker.claims.alphabet import UNWRITTEN
from emsym.checker.claims.terms import ONE, ZERO, Term, add, mul, term
from emsym.checker.evaluation.geometry import Parts
from emsym.latex.meaning.index_names import WORDS
from emsym.latex.tree import Letter

#: The name of the index of a sum that shows none.
UNNAMED = "*"
_TOKEN = re.compile(r"\\[A-Za-z]+'* ?|#\d+;|[A-Za-z]'*|.")
_MOST_WRITTEN_OUT, _LONGEST_SCRIPT = 12, 5
_THE_SAME_IN_ALL = frozenset({"c", "t", r"\omega", "∫", "∑"})


def plain_letter(index: Term) -> Term:
    """The index as it is written outside the sum."""
    name = index.letter.sub
    return tm.letter(Letter(name.rstrip("'"), primes=name.count("'")))


def is_of_one_term(letter: Letter) -> bool:
    return "#" in letter.sub


@lru_cache(maxsize=4096)
def _relabelled(letter: Letter, name: str, label: str) -> Letter:
    if name == UNNAMED:
        is_fixed = letter.base in _THE_SAME_IN_ALL or letter.sub == "0"
        return letter if is_fixed else letter._replace(sub=label + letter.sub)

    def changed(script: str) -> str:
        tokens = _TOKEN.findall(script)
        if script.rstrip("xyz") in WORDS or len(tokens) > _LONGEST_SCRIPT:
            return script
        return "".join(label if token.strip() == name else token for token in tokens).strip()

    if letter.base in ("∫", "∑"):
        return letter
    own = letter.sup.removesuffix(UNWRITTEN)
    return letter._replace(sub=changed(letter.sub), sup=changed(own) + letter.sup[len(own) :])


def with_index(body: Term, index: Term, value: Term, label: str) -> Term:
    """The body where the index has one value, and its letters carry `label` in its place."""
    name = index.letter.sub if index.letter.base == "∑" else str(index.letter)

    def change(part: Term) -> Term | None:
        if part is index:
            return value
        if part.op == "letter":
            return tm.letter(_relabelled(part.letter, name, label), part.vector)
        if part.op == "jet":
            root, variables, point = part.data
            if root is index:
                return value
            moved = tuple(tm.transformed(place, change) for place in point)
            return term("jet", (), type(part.data)(change(root), variables, moved))
        if part.op == "sum" and part.args[1] is index:
            return part
        if part.data == "kronecker":
            return _kronecker(*(tm.transformed(arg, change) for arg in part.args))
        return None

    return tm.transformed(body, change, tm.UNKNOWN)


def _kronecker(a: Term, b: Term) -> Term:
    if a is b:
        return ONE
    are_terms = all(part.op == "letter" and is_of_one_term(part.letter) for part in (a, b))
    return ZERO if are_terms else tm.call("kronecker", a, b)


def label_of(value: Term) -> str | None:
    """How a whole number or a letter stands in a subscript."""
    if value.op == "number":
        return str(int(value.data.real))
    if value.op != "letter" or (value.letter.sub and value.letter.base != "∑"):
        return None
    name = value.letter.sub or value.letter.base + "'" * value.letter.primes
    return name + " " * name.startswith("\\")


def _whole(limit: Term) -> int | None:
    plain = tm.transformed(limit, lambda p: ONE if p.op in ("rounding", "marker") else None)
    return int(plain.data.real) if plain.op == "number" and plain.data.real.is_integer() else None


def summed(body: Term, index: Term, ends: Parts) -> Term:
    """`ends` has both limits, the lower one, or none."""
    body = tm.substituted(body, {plain_letter(index): index})
    if (picked := _picked(body, index, ends)) is not None:
        return picked
    if with_index(body, index, index, "#0;") is body:
        is_expansion = any(part.data == "legendre" for part in body.parts("call"))
        ends = (*(ends or (ZERO,)), tm.INFINITY) if is_expansion and len(ends) < 2 else ends
        if len(ends) == 2:
            return term("sum", (body, index, *ends)) if body is not ZERO else ZERO
    first, last = (*map(_whole, ends), None, None)[:2]

    def one(n: int) -> Term:
        return with_index(body, index, tm.number(n), str(n))

    if first is not None and last is not None and last - first < _MOST_WRITTEN_OUT:
        return add(*map(one, range(first, last + 1)))
    if first == 0:  # So that it is a₀ more than the sum from 1.
        return add(one(0), _formal(body, index, (ONE, *ends[1:])))
    return _formal(body, index, (ONE, *ends[1:]) if first == 1 else ends)


def _picked(body: Term, index: Term, ends: Parts) -> Term | None:
    """Σ a_n δ_nm is a_m."""
    factors = body.args if body.op == "mul" else (body,)
    for factor in (f for f in factors if f.data == "kronecker" and index in f.args):
        other = factor.args[factor.args[0] is index]
        known = [_whole(part) for part in (*ends[:1], other, *ends[1:])]
        is_outside = (numbers := [n for n in known if n is not None]) != sorted(numbers)
        if index not in other.atoms and (label := label_of(other)):
            return ZERO if is_outside else with_index(body, index, other, label)
    return None


def _formal(body: Term, index: Term, ends: Parts) -> Term:
    is_finite = len(ends) == 2 and not any(end.op == "number" and end is not ONE for end in ends)
    key = "".join(str(abs(end.order) % 100_003) for end in ends)
    labels = [f"#{key}{n};" for n in (1, 2)]
    weights = [tm.letter(Letter("∫", sub=f"sum {label}")) for label in labels]
    terms = (with_index(body, index, tm.letter(Letter("∑", sub=label)), label) for label in labels)
    if is_finite:  # So that a constant is counted once for each term.
        weights[1] = tm.minus(add(ends[1], ONE), add(ends[0], weights[0]))
    return add(*map(mul, weights, terms))
