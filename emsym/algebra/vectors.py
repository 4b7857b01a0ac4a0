"""Coordinate-free vector operations, kept as written, and the shape of an expression.

A vector is an ordinary SymPy expression: a sum of scalars times vector quantities or operations.
"""

from __future__ import annotations

from functools import lru_cache
from typing import Any, ClassVar

import sympy as sp

from emsym.errors import EmsymError


class ShapeError(EmsymError):
    """A scalar where a vector is needed, or the reverse."""


class Operation(sp.Expr):  # type: ignore[misc]
    """An operation that is linear over the reals in each operand, unless a subclass says not."""

    is_commutative = True
    #: Whether each operand is a vector; None accepts both.
    takes: ClassVar[tuple[bool | None, ...]]
    #: Whether the value is a vector; None means that it has the shape of the first operand.
    gives: ClassVar[bool | None]

    def __new__(cls, *operands: Any) -> Any:
        if len(operands) != len(cls.takes):
            raise ShapeError(f"{cls.__name__} takes {len(cls.takes)} operand(s)")
        exprs = [sp.sympify(operand, strict=True) for operand in operands]
        if any(expr.is_Number and expr == 0 for expr in exprs):
            return sp.S.Zero
        return super().__new__(cls, *exprs)

    def _eval_conjugate(self) -> sp.Expr:
        return self.func(*map(sp.conjugate, self.args))

    def _eval_is_real(self) -> bool | None:
        return True if all(operand.is_real for operand in self.args) else None

    def _eval_is_complex(self) -> bool:
        return True


class Dot(Operation):
    """a · b, with no conjugate."""

    takes, gives = (True, True), False


class Cross(Operation):
    """a × b"""

    takes, gives = (True, True), True


class Norm(Operation):
    """|a|, the square root of a · a*. It is not linear."""

    takes, gives = (True,), False
    is_real = is_nonnegative = True

    def _eval_conjugate(self) -> sp.Expr:
        return self


class Grad(Operation):
    """∇f"""

    takes, gives = (False,), True


class Div(Operation):
    """∇ · F"""

    takes, gives = (True,), False


class Curl(Operation):
    """∇ × F"""

    takes, gives = (True,), True


class Laplacian(Operation):
    """∇² of a scalar or a vector."""

    takes, gives = (None,), None


class Along(Operation):
    """`Along(F, v)` is (v · ∇)F, the rate of change of a scalar or a vector along v."""

    takes, gives = (None, True), None


class Partial(Operation):
    """`Partial(F, t)` is ∂F/∂t."""

    takes, gives = (None, False), None


class PotentialOf(Operation):
    """Whichever potential gives this field. It stands in hypotheses only, and has no value."""

    takes, gives = (True,), False


class ValueAt(Operation):
    """`ValueAt(F, x, a)` is F at x = a. It is linear in F alone."""

    takes, gives = (None, False, False), None

    def __new__(cls, *operands: Any) -> Any:
        if len(operands) != len(cls.takes):
            raise ShapeError("ValueAt takes an expression, a variable and its value")
        operand, variable, value = (sp.sympify(operand, strict=True) for operand in operands)
        if not variable.is_Symbol:
            raise ShapeError(f"ValueAt needs a variable, and {variable} is none")
        if operand.is_Number or variable == value:
            return operand
        return sp.Expr.__new__(cls, operand, variable, value)


class Between(Operation):
    """`Between(F, x, a, b)` is F at x = b, less F at x = a. It stands in stages only."""

    takes, gives = (None, False, False, False), None

    def __new__(cls, *operands: Any) -> Any:
        return sp.Expr.__new__(cls, *operands)


class OrderedSum(sp.Add):  # type: ignore[misc]
    """A sum that is printed in the order of its terms. It stands in stages only."""

    def __new__(cls, *terms: Any, **_: Any) -> Any:
        kept = [part for term in terms if term != 0 for part in sp.Add.make_args(term)]
        return sp.Expr.__new__(cls, *kept) if len(kept) > 1 else sp.Add(*kept)

    is_commutative = True


def unordered(expr: sp.Expr) -> sp.Expr:
    return expr.replace(lambda e: isinstance(e, OrderedSum), lambda e: sp.Add(*e.args))


NABLA = (Grad, Div, Curl, Laplacian, Along)
COMPONENTWISE = (sp.conjugate, sp.re, sp.im)
_SHAPES = {True: "vector", False: "scalar"}


@lru_cache(maxsize=20_000)
def is_vector(expr: sp.Expr) -> bool:
    """Whether `expr` is a vector. Raises ShapeError if it is neither. Zero counts as a scalar."""
    if expr.is_Atom:
        return bool(getattr(expr, "vector", False))
    if isinstance(expr, (*COMPONENTWISE, sp.Integral, sp.Sum, sp.Limit, sp.Subs)):
        return is_vector(expr.args[0])
    if isinstance(expr, sp.Piecewise):
        return any(is_vector(piece) for piece, _ in expr.args)
    shapes = [is_vector(arg) for arg in expr.args]
    if isinstance(expr, Operation):
        for wanted, found in zip(expr.takes, shapes, strict=True):
            if wanted is not None and wanted != found:
                name = type(expr).__name__
                raise ShapeError(f"{name} needs a {_SHAPES[wanted]}, not a {_SHAPES[found]}")
        return shapes[0] if expr.gives is None else expr.gives
    if expr.is_Add and len(set(shapes)) > 1:
        raise ShapeError("a scalar is added to a vector")
    if expr.is_Mul and sum(shapes) > 1:
        raise ShapeError("two vectors are multiplied with neither a dot nor a cross")
    if any(shapes) and not (expr.is_Add or expr.is_Mul):
        role = "a power or a quotient" if expr.is_Pow else type(expr).__name__
        raise ShapeError(f"a vector stands in {role}, which needs a scalar")
    return any(shapes)


def same_shape(lhs: sp.Expr, rhs: sp.Expr) -> bool:
    """Whether two sides are both vectors (True) or both scalars. Raises ShapeError otherwise."""
    left, right = is_vector(lhs), is_vector(rhs)
    if left != right and lhs != 0 and rhs != 0:
        raise ShapeError(f"the left side is a {_SHAPES[left]}, the right side a {_SHAPES[right]}")
    return left or right


def vector_terms(expr: sp.Expr) -> dict[sp.Expr, sp.Expr]:
    """A vector as {vector that is no sum or product: its scalar coefficient}."""
    terms: dict[sp.Expr, sp.Expr] = {}
    for term in sp.Add.make_args(expr):
        if term == 0:
            continue
        factors = sp.Mul.make_args(term)
        vector = next((factor for factor in factors if is_vector(factor)), None)
        if vector is None:
            raise ShapeError("a scalar stands where a vector is needed")
        scale = sp.Mul(*(factor for factor in factors if factor is not vector))
        inner = vector_terms(vector) if vector.is_Add else {vector: sp.S.One}
        for atom, coefficient in inner.items():
            terms[atom] = terms.get(atom, sp.S.Zero) + scale * coefficient
    return {atom: coefficient for atom, coefficient in terms.items() if coefficient != 0}
