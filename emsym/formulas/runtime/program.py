"""Straight-line programs: the one form from which every back end and language is made."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import NamedTuple

LEAVES = ("input", "constant")


class Step(NamedTuple):
    """An operation on earlier steps, or a leaf, whose `literal` is an input's index or a number."""

    operation: str
    operands: tuple[int, ...] = ()
    literal: str = ""


@dataclass(frozen=True)
class Program:
    """Steps in the order of evaluation, and which of them are returned.

    Two operations choose: `where(c, a, b)` is `a` if `c` holds and else `b`, and
    `quotient(a, b, limit)` is `a/b`, or `limit` where `b` is zero.
    """

    steps: tuple[Step, ...]
    outputs: tuple[int, ...]

    def __str__(self) -> str:
        steps = (
            " ".join([s.operation, s.literal or " ".join(map(str, s.operands))]) for s in self.steps
        )
        return f"{'; '.join(steps)} -> {' '.join(map(str, self.outputs))}"

    @classmethod
    def parse(cls, text: str) -> Program:
        body, outputs = text.split(" -> ")
        steps = (
            Step(name, literal=rest[0]) if name in LEAVES else Step(name, tuple(map(int, rest)))
            for name, *rest in (line.split() for line in body.split("; ") if line)
        )
        return cls(tuple(steps), tuple(map(int, outputs.split())))

    @property
    def operations(self) -> set[str]:
        return {step.operation for step in self.steps}

    def uses(self) -> Counter[int]:
        """How often each step is read."""
        return Counter([*self.outputs, *(i for step in self.steps for i in step.operands)])

    def returning(self, outputs: tuple[int, ...]) -> Program:
        """The program of these steps, without those that they do not need."""
        needed = set(outputs)
        for index in reversed(range(len(self.steps))):
            if index in needed:
                needed.update(self.steps[index].operands)
        place = {old: new for new, old in enumerate(sorted(needed))}
        kept = (self.steps[old] for old in place)
        return Program(
            tuple(s._replace(operands=tuple(place[i] for i in s.operands)) for s in kept),
            tuple(place[i] for i in outputs),
        )
