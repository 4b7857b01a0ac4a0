"""The unknowns of a lowered formula: components, derivatives and values of arbitrary fields."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache

import sympy as sp

from emsym.algebra.components import Parts, UnsupportedError
from emsym.algebra.functions import Sinc
from emsym.algebra.written import At, as_written
from emsym.checker.letters import Symbol, symbol
from emsym.latex.tree import Letter


class Atom(Symbol):
    """`root`, differentiated by `variables`, at `point` if it is not taken where it usually is."""

    root: Symbol
    variables: tuple[sp.Expr, ...]
    point: Parts

    @classmethod
    def of(cls, source: Symbol) -> Atom:
        return source if isinstance(source, Atom) else _atom(source, (), ())

    def by(self, variable: sp.Expr | int) -> Atom:
        """One more derivative: by a variable, or by the argument at that index of `point`."""
        variables = sorted((*self.variables, sp.S(variable)), key=str)
        return _atom(self.root, tuple(variables), self.point)


_atoms: dict[tuple[object, ...], Atom] = {}


def _atom(root: Symbol, variables: tuple[sp.Expr, ...], point: Parts) -> Atom:
    key = root, variables, point
    if key not in _atoms:
        name = "".join(f"∂_{variable} " for variable in variables) + root.name
        name += f"({', '.join(map(str, point))})" if point else ""
        made = Atom(name, f"{root.latex} {name}")
        made.letter, made.root, made.variables, made.point = root.letter, root, variables, point
        _atoms.setdefault(key, made)
    return _atoms[key]


def atom_at(source: Symbol, point: Parts) -> Atom:
    atom = Atom.of(source)
    if atom.point:
        return _atom(atom.root, atom.variables, (*atom.point, *point))
    # At a point of one coordinate, a derivative by that coordinate is one by the argument.
    variables = (
        (sp.S.Zero,) * len(atom.variables)
        if len(point) == 1 and len(set(atom.variables)) == 1
        else atom.variables
    )
    return _atom(atom.root, variables, point)


def named_atom(name: str, origin: sp.Expr) -> Symbol:
    return origin if isinstance(origin, Symbol) and name == str(origin) else symbol(Letter(name))


@lru_cache(maxsize=10_000)
def parts_of(vector: sp.Symbol) -> Parts:
    """The components of a vector are the letters that the author would write for them."""
    letter = (
        vector.letter if isinstance(vector, Symbol) else Letter(vector.name, frozenset({"hat"}))
    )
    if letter.base == "r" and letter.marks == {"vec"} and letter.sub in ("", "0", "1", "2"):
        return tuple(symbol(letter._replace(base=axis, marks=frozenset())) for axis in "xyz")
    gap = " " if letter.sub.rstrip("0123456789").startswith("\\") else ""
    plain = letter._replace(marks=letter.marks - {"vec"})
    return tuple(symbol(plain._replace(sub=f"{letter.sub}{gap}{axis}")) for axis in "xyz")


def derivative_of(
    expr: sp.Expr, variable: sp.Expr, rate: Callable[[sp.Expr, sp.Expr], sp.Expr]
) -> sp.Expr:
    """One step of the chain rule, for a real variable. SymPy's own is too slow for searching."""
    if isinstance(expr, sp.Integral | sp.Sum | At):
        return _of_bound(expr, variable, rate)
    if isinstance(expr, sp.Piecewise):
        return sp.Piecewise(*((rate(p, variable), test) for p, test in expr.args), evaluate=False)
    rates = [rate(arg, variable) for arg in expr.args]
    if all(part == 0 for part in rates):
        return sp.S.Zero
    if expr.is_Add:
        return sp.Add(*rates)
    if expr.is_Mul:
        factors = expr.args
        return sp.Add(
            *(sp.Mul(*factors[:n], r, *factors[n + 1 :]) for n, r in enumerate(rates) if r != 0)
        )
    if expr.is_Pow:
        by_base = expr.exp * expr.base ** (expr.exp - 1) * rates[0]
        return by_base + (
            expr * sp.log(expr.base, evaluate=False) * rates[1] if rates[1] != 0 else 0
        )
    if isinstance(expr, sp.re | sp.im | sp.conjugate):
        return expr.func(rates[0], evaluate=False)
    if isinstance(expr, sp.Abs):
        return sp.re(sp.conjugate(expr.args[0], evaluate=False) * rates[0], evaluate=False) / expr
    if isinstance(expr, sp.sign | sp.floor | sp.ceiling | sp.arg | sp.factorial) or not isinstance(
        expr, sp.Function | Sinc
    ):
        raise UnsupportedError(f"the derivative of {type(expr).__name__} is not supported")
    return sp.Add(*(expr.fdiff(n + 1) * r for n, r in enumerate(rates) if r != 0))


def _of_bound(
    expr: sp.Expr, variable: sp.Expr, rate: Callable[[sp.Expr, sp.Expr], sp.Expr]
) -> sp.Expr:
    body, *rest = expr.args
    if isinstance(expr, At):
        if type(expr) is not At:
            raise UnsupportedError("the derivative of a limit is not supported")
        names, targets = rest
        total = sp.S.Zero if variable in names else rate(body, variable)
        moved = (
            (name, rate(target, variable)) for name, target in zip(names, targets, strict=True)
        )
        return At(total, *rest) + sum(At(rate(body, n), *rest) * r for n, r in moved if r != 0)
    *inner, (name, *ends) = rest
    body = as_written(type(expr), body, *inner) if inner else body
    if not ends and name == variable:
        return body
    inside = sp.S.Zero if name == variable else rate(body, variable)
    total = as_written(type(expr), inside, rest[-1]) if inside != 0 else inside
    for sign, end in zip((-1, 1), ends, strict=False):
        if (speed := rate(end, variable)) != 0:
            total += sign * speed * At(body, sp.Tuple(name), sp.Tuple(end))
    return total
