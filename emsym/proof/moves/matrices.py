"""Moves on matrices. Products, inverses and determinants are worked out by the moves of algebra."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy as sp

from emsym.algebra import Determinant, Matrix, Relation
from emsym.algebra.identities import worked_out
from emsym.algebra.matrices import as_expression
from emsym.algebra.roots import either_root
from emsym.algebra.time_limit import attempt
from emsym.proof.moving import Moves, move, name_value
from emsym.proof.recipes import Relations
from emsym.proof.results import RejectedError
from emsym.proof.stages.calculus import characteristic_polynomial


class MatrixMoves(Moves):
    @move
    def eigenvalues(self, matrix: Any, names: Sequence[sp.Symbol], *, why: str) -> Relations:
        """Name all the eigenvalues of a matrix, or of the matrix on the right of an equation.

        There is one name for each row. A double eigenvalue is given twice.
        """
        inputs = [matrix] if isinstance(matrix, Relation) else []
        draft = self._draft(why, *inputs)
        sign, written = draft.sign(), matrix.rhs if inputs else as_expression(matrix)
        draft.note(written)
        square = worked_out(written)
        if not isinstance(square, Matrix) or {len(square.args), len(square.args[0])} != {
            len(set(names))
        }:
            raise RejectedError(f"{written} must be a square matrix, with one name for each row")
        found = attempt(lambda: sp.Matrix(square.rows).eigenvals(multiple=True, rational=False))
        if found is None or any(value.has(sp.CRootOf) for value in found):
            raise RejectedError(f"the eigenvalues of {written} have no closed form")
        # Both signs of a root are among them, so √(sinh² u) may be written sinh u.
        roots = {e for value in found for e in value.atoms(sp.Pow) if e.exp == sp.S.Half}
        plain = {e: either_root(sp.trigsimp(e.base)) for e in roots - square.atoms(sp.Pow)}
        values = sorted((draft.shortest(v.xreplace(plain)) for v in found), key=sp.default_sort_key)
        shift = sp.Dummy("eigenvalue")
        shifted = Determinant(Matrix((shift * sp.eye(len(names))).tolist()) - square)
        product = sp.Mul(*(shift - value for value in values))
        draft.require(product, shifted, "that these are all the eigenvalues")
        draft.show(characteristic_polynomial, square)
        lines = [
            Relation(self._kernel.fresh(n), sign, v) for n, v in zip(names, values, strict=True)
        ]
        for line in lines:
            name_value(draft, line)
        return draft.record(*lines)
