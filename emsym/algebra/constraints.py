"""Turn a claim and the equations given with it into scalars of independent unknowns.

Each component of an arbitrary field, and each of its derivatives, is an unknown. A given equation
removes one unknown for each of its components.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra.components import Jet, Lowering, UnsupportedError
from emsym.algebra.numeric import Evaluator, NoValueError
from emsym.algebra.quantity import Quantity
from emsym.algebra.relation import EQUALITIES, ORDERINGS, Op, Relation
from emsym.algebra.sampling import points
from emsym.algebra.substitution import substituted
from emsym.algebra.vectors import Cross, Dot, Partial, is_vector, same_shape

_INVERSES: dict[type, Callable[[sp.Expr], sp.Expr]] = {
    sp.sin: sp.asin,
    sp.cos: sp.acos,
    sp.tan: sp.atan,
}


def as_equation(relation: Relation) -> Relation | None:
    """The equation that a relation states, if it states one."""
    if relation.op in (Op.PARALLEL, Op.PERPENDICULAR):
        product = Cross if relation.op is Op.PARALLEL else Dot
        return Relation(product(relation.lhs, relation.rhs), "=", 0)
    infinite = {relation.lhs, relation.rhs} & {sp.oo, -sp.oo}
    return relation if relation.op in EQUALITIES and not infinite else None


def range_of(symbol: sp.Symbol, value: sp.Expr) -> list[Relation]:
    """What `value` must meet to be a possible value of the scalar `symbol`."""
    bounds = getattr(symbol, "bounds", None)
    if bounds:
        ends = zip(("≥", "≤"), bounds, strict=True)
        return [Relation(value, op, end) for op, end in ends if end.is_finite]
    if symbol.is_nonnegative and not value.is_nonnegative:
        return [Relation(value, "≥", 0)]
    if symbol.is_nonpositive and not value.is_nonpositive:
        return [Relation(value, "≤", 0)]
    if symbol.is_real and not value.is_real and not is_vector(value):
        return [Relation(value**2, "≥", 0)]
    return []


@dataclass
class Problem:
    """Pairs of scalars to compare at any point that meets `conditions`."""

    pairs: list[tuple[sp.Expr, sp.Expr]]
    conditions: list[Relation]
    #: Given equations that are still to be imposed, as expressions equal to zero.
    equations: list[sp.Expr] = field(default_factory=list)
    #: The value of each unknown that was removed.
    solved: dict[sp.Symbol, sp.Expr] = field(default_factory=dict)
    #: False if a difference here need not be a difference in the claim.
    refutable: bool = True
    #: True if the given equations have no solution.
    contradictory: bool = False

    def impose_equations(self) -> None:
        """Solve each equation for an unknown. Those that resist stay in `equations`."""
        pending, self.equations = self.equations, []
        while pending:
            equation = pending.pop(0)
            if equation.is_nonzero:
                self.contradictory = True
            if _vanishes(equation, self.conditions):
                continue
            solution = _solved(equation, self.conditions)
            if solution is None:
                if not equation.is_real and not _vanishes(sp.im(equation), self.conditions):
                    parts = sp.expand_complex(equation).as_real_imag()
                    if all(symbol.is_real for symbol in equation.free_symbols):
                        pending[:0] = parts
                        continue
                if squared := _without_a_root(equation):
                    pending.insert(0, squared[0])
                    self.conditions.append(squared[1])
                    continue
                self.equations.append(equation)
                continue
            rule = dict([solution])
            pending = [substituted(e, rule) for e in (*pending, *self.equations)]
            self.equations = []
            self._apply(rule)

    def _apply(self, rule: dict[sp.Symbol, sp.Expr]) -> None:
        self.pairs = [(substituted(a, rule), substituted(b, rule)) for a, b in self.pairs]
        self.conditions = [c.map(lambda side: substituted(side, rule)) for c in self.conditions]
        self.solved = {name: substituted(value, rule) for name, value in self.solved.items()} | rule
        for symbol, value in rule.items():
            self.conditions += range_of(symbol, value)


def pose(
    lhs: sp.Expr, rhs: sp.Expr, assuming: Sequence[Relation], given: Sequence[Relation]
) -> Problem:
    """Put in the given values and definitions, and go to components."""
    same_shape(lhs, rhs)
    claim = Relation(lhs, "=", rhs)
    equations = [e for e in map(as_equation, (*given, *assuming)) if e is not None]
    conditions = [
        c
        for c in (*given, *assuming)
        if c.op in (*ORDERINGS, Op.UNEQUAL) and c.op not in (Op.MUCH_LESS, Op.MUCH_GREATER)
        if not same_shape(c.lhs, c.rhs)
    ]
    everything = [claim, *equations, *conditions]
    fixed = set(co.COORDINATES | co.BASIS | {co.position, co.source_position, co.t})
    for side in (side for relation in everything for side in (relation.lhs, relation.rhs)):
        fixed |= {node.args[1] for node in side.atoms(Partial)}
    values, rest, ranges = bind(equations, fixed)

    def put_in(relation: Relation) -> Relation:
        return relation.map(lambda side: substituted(side, values))

    claim, rest = put_in(claim), list(map(put_in, rest))
    conditions = list(map(put_in, (*conditions, *ranges)))
    return _scalar_problem(claim, _related(claim, rest), _related(claim, conditions, rest))


def bind(
    equations: Sequence[Relation], fixed: set[sp.Symbol]
) -> tuple[dict[sp.Expr, sp.Expr], list[Relation], list[Relation]]:
    """Split equations into values of quantities, other equations, and the ranges of the values."""
    values: dict[sp.Expr, sp.Expr] = {}
    rest, ranges = [], []
    for equation in equations:
        name, value = equation.lhs, substituted(equation.rhs, values)
        if name.is_Symbol and not (name in fixed or name in values or value.has(name)):
            values = {old: substituted(new, {name: value}) for old, new in values.items()}
            values[name] = value
            if not is_vector(name):
                ranges += range_of(name, value)
        else:
            rest.append(equation)
    return values, rest, ranges


def _related(
    claim: Relation, relations: list[Relation], links: Sequence[Relation] = ()
) -> list[Relation]:
    """The relations that share a symbol with the claim, directly or through others."""
    reached = claim.free_symbols - co.BASIS
    for _ in (*relations, *links):
        for relation in (*relations, *links):
            if relation.free_symbols & reached:
                reached |= relation.free_symbols - co.BASIS
    return [r for r in relations if r.free_symbols & reached or not r.free_symbols - co.BASIS]


def _scalar_problem(
    claim: Relation, equations: list[Relation], conditions: list[Relation]
) -> Problem:
    sides = [side for r in (claim, *equations, *conditions) for side in (r.lhs, r.rhs)]
    lowering = Lowering(co.frame_for(*sides))
    unknowns = _Unknowns()

    def pairs(relation: Relation, at: Any = None) -> list[tuple[sp.Expr, sp.Expr]]:
        left, right = (
            [part.xreplace(at or {}) for part in lowering.parts(side)]
            for side in (relation.lhs, relation.rhs)
        )
        size = max(len(left), len(right))
        return [
            (unknowns.freeze(left[i % len(left)]), unknowns.freeze(right[i % len(right)]))
            for i in range(size)
        ]

    problem = Problem(pairs(claim), [])
    problem.refutable = unknowns.are_independent()
    claimed = _orders(lowering, [claim])
    nodes = list(lowering.nodes)
    for relation in (*equations, *conditions):
        try:
            if relation in conditions:
                problem.conditions += [Relation(a, relation.op, b) for a, b in pairs(relation)]
            else:
                # An equation between fields holds also where a region integral was sampled.
                for node in (None, *nodes):
                    problem.equations += [a - b for a, b in pairs(relation, node) if a != b]
                # Its derivatives are not imposed, so a claim that needs them is never refuted.
                imposed = _orders(lowering, [relation])
                if any(claimed.get(f, 0) > max(order, 1) for f, order in imposed.items()) or (
                    imposed and all(claimed.get(f, 0) > order for f, order in imposed.items())
                ):
                    problem.refutable = False
        except UnsupportedError:
            problem.refutable = False
    return problem


def _orders(lowering: Lowering, relations: Sequence[Relation]) -> dict[str, int]:
    """The highest derivative that occurs of each arbitrary field."""
    found: dict[str, int] = {}
    for side in (side for relation in relations for side in (relation.lhs, relation.rhs)):
        for jet in set().union(*(part.atoms(Jet) for part in lowering.parts(side))):
            name = jet.args[0].name.partition(".")[0]
            found[name] = max(found.get(name, 0), jet.order)
    return found


class _Unknowns:
    """Gives each jet a symbol, and each integral of an arbitrary function two nodes."""

    def __init__(self) -> None:
        self._symbols: dict[Jet, sp.Symbol] = {}
        self._ranges: dict[sp.Symbol, set[tuple[sp.Expr, ...]]] = {}
        self._by_parts = False

    def freeze(self, expr: sp.Expr) -> sp.Expr:
        if not expr.has(Jet):
            return expr
        expr = expr.replace(lambda e: isinstance(e, sp.Integral | sp.Sum), self._sampled)
        jets = sorted(expr.atoms(Jet), key=sp.default_sort_key)
        return expr.xreplace({jet: self._symbol(jet) for jet in jets})

    def are_independent(self) -> bool:
        """False where integration by parts or a change of variable could relate two integrals."""
        return not self._by_parts and all(len(found) == 1 for found in self._ranges.values())

    def _symbol(self, jet: Jet) -> sp.Symbol:
        jet = Jet(*jet.args[:2], sp.Tuple(*map(sp.expand, jet.args[2])))
        if jet not in self._symbols:
            function, orders, arguments = jet.args
            marks = "".join(f"∂[{a}]" * n for a, n in zip(arguments, orders, strict=True))
            plain = all(isinstance(a, Quantity) for a in arguments)
            name = marks + function.name + ("" if plain else f"({', '.join(map(str, arguments))})")
            name += "'" * sum(symbol.name.rstrip("'") == name for symbol in self._symbols.values())
            kind: dict[str, Any] = {
                k: True for k in ("positive", "real") if getattr(jet, f"is_{k}")
            }
            bounds = None if jet.order else getattr(function, "bounds", None)
            self._symbols[jet] = _FieldValue(name, bounds=bounds, **kind)
        return self._symbols[jet]

    def _sampled(self, expr: sp.Integral | sp.Sum) -> sp.Expr:
        """Only linearity is known of such an integral, and a weighted sum has just that."""
        total = expr.function
        for variable, *ends in expr.limits:
            jets = [jet for jet in total.atoms(Jet) if jet.args[2].has(variable)]
            if not jets:
                total = expr.func(total, (variable, *ends))
                continue
            for jet in jets:
                slot = next(i for i, a in enumerate(jet.args[2]) if a.has(variable))
                self._by_parts |= bool(jet.order) or jet.args[2][slot] != variable
                key = sp.Symbol(f"{jet.args[0].name}.{slot}")
                self._ranges.setdefault(key, set()).add((variable, *ends))
            self._by_parts |= any(not term.has(Jet) for term in sp.Add.make_args(total))
            label = f"{variable.name}{list(ends)}"
            kind = {"positive": True} if variable.is_positive else {"real": True}
            total = sp.Add(
                *(
                    sp.Symbol(f"weight{node} {label}", positive=True)
                    * substituted(total, {variable: sp.Symbol(f"node{node} {label}", **kind)})
                    for node in "12"
                )
            )
        return total


class _FieldValue(Quantity):
    """A component of a field, or a derivative of one, at the point in question."""


def _vanishes(expr: sp.Expr, conditions: Sequence[Relation]) -> bool:
    """Whether an equation says nothing new."""
    if expr == 0:
        return True
    tested = False
    for point in islice(points([expr], conditions, 2), 2):
        try:
            rough, fine = (abs(Evaluator(point, digits)(expr)) for digits in (20, 40))
        except (NoValueError, UnsupportedError):
            continue
        if fine > rough * 1e-12:
            return False
        tested = True
    return tested


def _solved(equation: sp.Expr, conditions: Sequence[Relation]) -> tuple[sp.Symbol, sp.Expr] | None:
    """An unknown and the value that the equation gives it."""

    def preference(symbol: sp.Symbol) -> tuple[bool, int, bool, bool, str]:
        derivatives = symbol.name.count("∂")
        is_field = isinstance(symbol, _FieldValue)
        return (
            not is_field,
            -derivatives,
            bool(symbol.is_real),
            bool(symbol.is_positive),
            symbol.name,
        )

    numerator = sp.together(equation).as_numer_denom()[0]
    ordered = sorted(numerator.free_symbols, key=preference)
    candidates = [(s, s) for s in ordered] + [(s, s**2) for s in ordered if s.is_nonnegative]
    candidates += [(s, f(s)) for s in ordered for f in _INVERSES if _is_angle(s)]
    trivial = None
    for symbol, form in candidates:
        stand_in = sp.Dummy()
        linear = numerator.xreplace({form: stand_in})
        if linear.has(symbol) or not linear.has(stand_in) or not linear.is_polynomial(stand_in):
            continue
        slope = linear.diff(stand_in)
        if slope.has(stand_in) or _vanishes(slope, conditions):
            continue
        value = -linear.xreplace({stand_in: sp.S.Zero}) / slope
        if not (slope.is_number or slope.is_nonzero) and _vanishes(value, conditions):
            # A product is zero. Its other factor is the likelier one to be meant.
            if form == symbol and not symbol.is_positive:
                trivial = trivial or (symbol, sp.S.Zero)
            continue
        if symbol.is_positive and value.is_nonpositive:
            continue
        if symbol.is_real and not value.is_real and not _vanishes(sp.im(value), conditions):
            continue
        if form != symbol:
            value = sp.sqrt(value) if form.is_Pow else _INVERSES[form.func](value)
        return symbol, value
    return trivial


def _without_a_root(equation: sp.Expr) -> tuple[sp.Expr, Relation] | None:
    """An equation squared so that it has fewer roots, and the condition that undoes the square."""

    def roots(expr: sp.Expr) -> set[sp.Expr]:
        return {p.base for p in expr.atoms(sp.Pow) if p.exp.is_Rational and p.exp.q == 2}

    numerator = sp.together(equation).as_numer_denom()[0]
    for term in (term for term in sp.Add.make_args(numerator) if roots(term)):
        rest = term - numerator
        squared = sp.expand(term**2 - rest**2)
        if numerator.is_real and len(roots(squared)) < len(roots(numerator)):
            return squared, Relation(term * rest, "≥", 0)
    return None


def _is_angle(symbol: sp.Symbol) -> bool:
    return bool(getattr(symbol, "bounds", None)) or not symbol.is_real
