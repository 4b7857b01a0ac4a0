"""Notation that only the checker evaluates, and that SymPy merely carries to it."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any, Literal, NamedTuple

import sympy as sp

from emsym.algebra.vectors import Operation

Kind = Literal["entry", "contraction", "matrix", "call", "sum", "region"]
#: Rows and columns.
Shape = tuple[int, int]


class Slot(NamedTuple):
    """One index. Its name is a letter, or a digit if it is fixed."""

    name: str
    #: Only an index of spacetime is ever counted as raised.
    raised: bool = False
    #: Whether it also runs over time.
    four: bool = False


class Entry(NamedTuple):
    #: What the indices pick from: vector, tensor, symmetric, antisymmetric, delta, epsilon,
    #: metric, basis, or rate for a gradient.
    source: str
    slots: tuple[Slot, ...]
    #: The sign of g₀₀, or 0 if the indices are not those of spacetime.
    signature: int = 0
    #: Whether the text leaves that sign open, so that a claim and its premises must share one.
    is_open: bool = False


class Tag(sp.AtomicExpr):  # type: ignore[misc]
    is_commutative = True
    kind: Kind
    data: Any
    vector: bool
    shape: Shape | None

    def _hashable_content(self) -> tuple[str]:
        return (repr((self.kind, self.data, self.vector, self.shape)),)


class Construct(Operation):
    """Its first operand is a tag that says what it is."""

    gives = None

    def __new__(cls, *operands: Any) -> Any:
        return sp.Expr.__new__(cls, *operands)

    @property
    def takes(self) -> tuple[None, ...]:  # type: ignore[override]
        return (None,) * len(self.args)

    @property
    def tag(self) -> Tag:
        found: Tag = self.args[0]
        return found

    def _eval_conjugate(self) -> None:
        return None


def construct(
    kind: Kind, data: Hashable, *operands: sp.Expr, vector: bool = False, shape: Shape | None = None
) -> sp.Expr:
    """`shape` is that of a value which is a matrix."""
    tag = Tag()
    tag.kind, tag.data, tag.vector, tag.shape = kind, data, vector, shape
    return Construct(tag, *operands)
