"""What a document as a whole shows of its indices, matrices and special functions."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from emsym.latex.constructs import Shape
from emsym.latex.tree import Letter

#: The mark of a letter that stands for all the entries of a tensor or of a four-vector.
INDEXED = "indexed"
#: A matrix letter has a mark that starts with this, and ends in its rows and columns.
MATRIX = "matrix "
_C = Letter("c")


def shape_marked(letter: Letter) -> Shape | None:
    mark = next((mark for mark in letter.marks if mark.startswith(MATRIX)), None)
    return (int(mark[-2]), int(mark[-1])) if mark else None


@dataclass(frozen=True, eq=False)
class Notation:
    #: The bases of the letters that have an arrow or a hat somewhere.
    vectors: frozenset[str] = frozenset()
    #: The vectors that are written with an index, as E is in ∂_i E_i.
    indexed: frozenset[Letter] = frozenset()
    #: The bases that have two or more indices of space.
    tensors: frozenset[str] = frozenset()
    #: The bases that have indices of spacetime, with how many.
    ranks: Mapping[str, int] = field(default_factory=dict)
    #: The sign of g₀₀, or 0 if it is not stated.
    signature: int = 0
    #: The letter for the speed of light. With none, it is 1.
    light: Letter | None = _C
    #: The letters that are set equal to a matrix.
    matrices: Mapping[Letter, Shape] = field(default_factory=dict)
    #: Whether P_n is surely Legendre's, and whether the text speaks of Bessel's functions.
    legendre: bool = False
    bessel: bool = False
    #: The sign in the exponent of its Fourier transform, and the power of 1/√(2π) before that.
    fourier: tuple[int, int] | None = None
    #: The variable of each differential under an integral, with its place in the text.
    differentials: tuple[tuple[int, Letter], ...] = ()
