"""A term with matrices, written out entry by entry."""

from __future__ import annotations

from functools import lru_cache, reduce

from emsym.checker.claims import terms as tm
from emsym.checker.claims.terms import ONE, ZERO, Term, UnsupportedError, add, mul, term
from emsym.checker.evaluation.indices import AXES
from emsym.latex.notation import MATRIX, shape_marked

Rows = tuple[tuple[Term, ...], ...]
_HIGHEST_POWER = 8
#: These act on each entry. The other functions of a matrix do not.
_ENTRYWISE = frozenset({"site", "mul", "partial", "at", "limit", "apply", "mean", "sum"})
_ENTRYWISE |= {"integral", "antiderivative", "region", "re", "im", "conjugate"}


@lru_cache(maxsize=500)
def written_out(part: Term) -> Term | Rows:
    """A scalar or a vector with no matrix in it, or the rows of a matrix.

    A scalar that meets a matrix in a sum stands for that multiple of the identity.
    """
    if not part.kinds & tm.MATRICES:
        return part
    if part.op == "letter":
        return _entries_of(part)
    operands = [written_out(arg) for arg in part.args]
    if part.op == "matrix":
        found = _operation(part.data, operands)
        if isinstance(found, Term) or not part.vector:
            return found
        return add(*(mul(row[0], axis) for row, axis in zip(found, AXES, strict=False)))
    tables = [operand for operand in operands if not isinstance(operand, Term)]
    if not tables:
        return tm.rebuilt(part, (operand for operand in operands if isinstance(operand, Term)))
    if part.op == "pow" and not isinstance(operands[0], Term):
        return _power(operands[0], part.args[1])
    if part.op == "add":
        return _entrywise(part, [like(operand, tables[0]) for operand in operands], tables[0])
    if len(tables) > 1 or (part.data if part.op == "call" else part.op) not in _ENTRYWISE:
        raise UnsupportedError("this operation on a matrix is not supported")
    return _entrywise(part, operands, tables[0])


def like(value: Term | Rows, model: Rows) -> Rows:
    """A matrix that must have the shape of another."""
    if isinstance(value, Term) and (value is ZERO or _is_square(model)) and not value.vector:
        return tuple(
            tuple(value if m == n else ZERO for n in range(len(row))) for m, row in enumerate(model)
        )
    if isinstance(value, Term) or (len(value), len(value[0])) != (len(model), len(model[0])):
        raise UnsupportedError("the shapes of its matrices do not match")
    return value


def _is_square(rows: Rows) -> bool:
    return len(rows) == len(rows[0])


def _entries_of(whole: Term) -> Rows:
    letter = whole.letter
    rows, columns = shape_marked(letter) or (1, 1)
    marks = frozenset(mark for mark in letter.marks if not mark.startswith(MATRIX))

    def entry(m: int, n: int) -> Term:
        place = f"{m + 1}{n + 1}" if columns > 1 else f"({m + 1})"
        return tm.letter(letter._replace(marks=marks, sub=f"{letter.sub} {place}".strip()))

    return tuple(tuple(entry(m, n) for n in range(columns)) for m in range(rows))


def _entrywise(part: Term, operands: list[Term | Rows] | list[Rows], model: Rows) -> Rows:
    def entry(m: int, n: int) -> Term:
        args = [o if isinstance(o, Term) else o[m][n] for o in operands]
        return ZERO if part.op == "site" and args[0] is ZERO else tm.rebuilt(part, args)

    return tuple(tuple(entry(m, n) for n in range(len(row))) for m, row in enumerate(model))


def _as_rows(value: Term | Rows) -> Rows:
    if isinstance(value, Term):
        return tuple((term("dot", (value, axis)),) for axis in AXES[: 3 - _is_planar(value)])
    return value


def _is_planar(vector: Term) -> bool:
    if vector.op in ("add", "mul", "site"):
        return all(_is_planar(arg) for arg in vector.args if arg.vector)
    return vector in AXES[:2]


def _operation(name: object, operands: list[Term | Rows]) -> Term | Rows:
    first = operands[0]
    if isinstance(name, tuple):
        cells = [cell for cell in operands if isinstance(cell, Term)]
        return tuple(tuple(cells[n : n + name[1]]) for n in range(0, len(cells), name[1]))
    if name == "identity":
        return ONE
    if name == "product":
        return _product(first, operands[1])
    rows = _as_rows(first)
    if name == "transpose":
        return tuple(zip(*rows, strict=True))
    return add(*(row[n] for n, row in enumerate(rows))) if name == "tr" else _determinant(rows)


def _product(left: Term | Rows, right: Term | Rows) -> Term | Rows:
    for scale, other in ((left, right), (right, left)):
        if isinstance(scale, Term) and not scale.vector:  # a multiple of the identity
            if isinstance(other, Term):
                return mul(scale, other)
            return tuple(tuple(mul(scale, cell) for cell in row) for row in other)
    a, b = _as_rows(left), _as_rows(right)
    # A column of two entries is a vector whose third is zero.
    is_flat = {len(a[0]), len(b)} == {2, 3} and (isinstance(right, Term) or len(a) == 1)
    if len(a[0]) != len(b) and not is_flat:
        raise UnsupportedError("the shapes of its matrices do not match")
    found = _multiplied(a, b)
    return found[0][0] if (len(found), len(found[0])) == (1, 1) else found


def _multiplied(a: Rows, b: Rows) -> Rows:
    columns = list(zip(*b, strict=True))
    return tuple(tuple(add(*map(mul, row, column)) for column in columns) for row in a)


def _minor(rows: Rows, m: int, n: int) -> Term:
    rest = tuple(row[:n] + row[n + 1 :] for row in rows[:m] + rows[m + 1 :])
    return mul(tm.number((-1) ** (m + n)), _determinant(rest))


def _determinant(rows: Rows) -> Term:
    if not rows:
        return ONE
    return add(
        *(mul(cell, _minor(rows, 0, n)) for n, cell in enumerate(rows[0]) if cell is not ZERO)
    )


def _power(rows: Rows, exponent: Term) -> Rows:
    def bare(part: Term) -> Term | None:
        if part.op == "site":
            return tm.transformed(part.args[0], bare)
        return ONE if part.op == "rounding" else None

    value = tm.transformed(exponent, bare)
    count = value.data.real if value.op == "number" else 0.5
    if not (_is_square(rows) and count.is_integer() and 0 < abs(count) <= _HIGHEST_POWER):
        raise UnsupportedError("this power of a matrix is not supported")
    if count < 0:
        whole, span = _determinant(rows), range(len(rows))
        rows = tuple(tuple(tm.over(_minor(rows, n, m), whole) for n in span) for m in span)
    return reduce(_multiplied, [rows] * int(abs(count)))
