"""What two expressions differ in, once all that they share is taken away."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from emsym.checker.claims import terms as tm
from emsym.checker.claims.terms import Term


class Difference(NamedTuple):
    """The expressions are equal if these two parts are."""

    old: Term
    new: Term
    #: Whether the parts stand under a derivative or an integral, where a mere value will not do.
    is_operand: bool = False


def differences(old: Term, new: Term) -> list[Difference]:
    """From the whole inwards, as far as the two have one form."""
    found = [Difference(old, new)]
    while inner := _inner(*found[-1]):
        found.append(inner)
    return found


def _inner(old: Term, new: Term, is_operand: bool) -> Difference | None:
    for op, join in (("add", tm.add), ("mul", tm.mul)):
        before, after = (Counter(t.args if t.op == op else (t,)) for t in (old, new))
        if before & after and before != after:
            rest = join(*(before - after).elements()), join(*(after - before).elements())
            if rest[0].vector == rest[1].vector or tm.ZERO in rest:
                return Difference(*rest, is_operand)
    if (old.op, old.data, len(old.args)) != (new.op, new.data, len(new.args)):
        return None
    pairs = [(a, b) for a, b in zip(old.args, new.args, strict=True) if a is not b]
    if len(pairs) != 1 or pairs[0][0].vector != pairs[0][1].vector:
        return None
    return Difference(*pairs[0], is_operand or bool(tm.kinds(old.op) & tm.OPERATOR))
