"""A linear differential equation with its conditions, solved with nothing left out.

The general solution is whole because its functions are independent and as many as the order of
the equation, on a range that holds no singular point.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

import sympy as sp

from emsym.algebra import Relation, ValueAt
from emsym.algebra.consistency import factors_of, follows
from emsym.algebra.coordinates import varies_with
from emsym.algebra.fundamental_systems import Basis, Homogeneous, basis_of, with_wronskian
from emsym.algebra.identities import worked_out
from emsym.algebra.odes import (
    GROWTH_DIGITS,
    coefficients_of,
    is_bounded,
    particular_solution,
    require_explicit,
    variable_of,
)
from emsym.algebra.relation import Op
from emsym.algebra.roots import is_never_zero
from emsym.algebra.singularities import divisors_in, jumps_in
from emsym.algebra.spans import Sweep, sweeps_in
from emsym.algebra.substitution import substituted
from emsym.algebra.tidying import tidied
from emsym.proof.domains import require_in_one_piece
from emsym.proof.draft import Draft
from emsym.proof.hypotheses import Kind
from emsym.proof.results import Evidence, RejectedError
from emsym.proof.solutions import name_what_fits, solved
from emsym.proof.stages.differential_equations import Posed, solution


@dataclass(frozen=True)
class BoundaryProblem:
    draft: Draft
    function: sp.Symbol
    operator: Homogeneous
    basis: Basis
    particular: sp.Expr
    finite_at: tuple[sp.Expr, ...]

    @classmethod
    def posed(
        cls,
        draft: Draft,
        function: sp.Symbol,
        finite_at: Any,
        offered: Sequence[sp.Expr] | None,
        scale: Any,
    ) -> BoundaryProblem:
        """The draft's first input is the equation, and the others are its conditions."""
        draft.sign()
        equation, *conditions = draft.inputs
        draft.note(equation.residual)
        residual = worked_out(equation.residual)
        x = variable_of(function, residual)
        source, *factors, lead = coefficients_of(residual, function, x)
        *p, source = ratios = [tidied(c / lead) for c in (*factors, -source)]
        require_explicit(ratios, x)
        sweep = Sweep(residual, (x,), differentiates=True)
        draft.vary(equation, sweep)
        assuming = draft.rely_on_conditions(residual, x)
        for place in (d for c in ratios for d in (*divisors_in(c), *jumps_in(c)) if d.has(x)):
            if not follows(Relation(place, "≠", 0), assuming):
                raise RejectedError(f"the equation is singular where {place} = 0; keep to one side")
        require_in_one_piece(equation, draft.kernel.line(equation).grounds, sweep, assuming)
        draft.divide_by(lead)
        for condition in conditions:
            _require_condition(draft, condition, function, x)
        operator = Homogeneous(tuple(p), x, sp.sympify(scale, strict=True), assuming)
        basis = basis_of(operator) if offered is None else with_wronskian(_exprs(offered), x)
        if basis is None:
            raise RejectedError(f"no solutions of {equation} were found; give them as `basis`")
        if len(basis.functions) != len(p):
            raise RejectedError(f"an equation of order {len(p)} needs {len(p)} solutions")
        for y in basis.functions if offered is not None else ():
            draft.require(operator.applied_to(y), 0, f"that {y} is a solution")
        points = _exprs(finite_at if isinstance(finite_at, tuple | list) else [finite_at])
        for point in points:
            bounded = Relation(abs(ValueAt(function, x, point)), "<", sp.oo)
            draft.suppose(bounded, Kind.ASSUMPTION, is_remote=True)
        particular = particular_solution(operator, source)
        ordered = sorted(points, key=lambda point: point != 0)
        posed = Posed(equation, conditions, function, operator, source, basis, particular, ordered)
        draft.show(solution, posed)
        return cls(draft, function, operator, basis, particular, tuple(ordered))

    def solution(self, names: Sequence[sp.Symbol]) -> sp.Expr:
        self._suppose(self.basis.provisos)
        functions, demands = self._finite_functions()
        for demand in demands:
            self.draft.require(demand, 0, f"that {functions[0]} is finite")
        weights = [sp.Dummy() for _ in functions]
        general = self.particular + _combination(weights, functions)
        residuals = self._residuals(general)
        if len(names) != (free := max(len(weights) - len(residuals), 0)):
            raise RejectedError(f"{free} constant(s) stay free; name as many in `constants`")
        values = self._fitted(residuals, weights) if residuals and weights else {}
        left = [weight for weight in weights if weight not in values]
        general = general.xreplace(values)
        # A free constant takes up any number in front of its function, as the 2 of 2 sinh x.
        scales = [tidied(general.diff(weight)).as_coeff_Mul()[0] for weight in left]
        named = zip(left, self._named(names), scales, strict=True)
        return general.xreplace({weight: name / scale for weight, name, scale in named})

    def modes(
        self, eigenvalue: sp.Symbol, index: sp.Symbol | None, names: Sequence[sp.Symbol]
    ) -> tuple[Relation, sp.Expr]:
        """The eigenvalues, or with no `index` the equation that they meet, and the mode."""
        draft, (functions, rows) = self.draft, self._system()
        if len(rows) != len(functions) or len(functions) not in (1, 2):
            raise RejectedError(
                f"{len(functions)} condition(s) are needed, and there are {len(rows)}"
            )
        determinant = tidied(sp.Matrix(rows).det(method="laplace"))
        if not determinant.has(eigenvalue):
            raise RejectedError(f"the conditions do not single out values of {eigenvalue}")
        draft.suppose(Relation(self.function, "≠", 0), Kind.CONDITION, is_remote=True)
        line = Relation(determinant, draft.sign(), 0)
        if index is None:
            self._suppose(self.basis.provisos)
            shapes = _null_space(rows, functions, draft, sp.S.One)
        else:
            line, shapes = self._counted(line, eigenvalue, index, functions, rows)
        if len(names) != len(shapes):
            raise RejectedError(
                f"each mode has {len(shapes)} amplitude(s); name as many in `constants`"
            )
        return line, _combination(self._named(names), shapes)

    def _counted(
        self,
        condition: Relation,
        eigenvalue: sp.Symbol,
        index: sp.Symbol,
        functions: list[sp.Expr],
        rows: list[list[sp.Expr]],
    ) -> tuple[Relation, list[sp.Expr]]:
        # The usual functions are not independent at zero, so that value is tried by itself.
        draft, nonzero = self.draft, Relation(eigenvalue, "≠", 0)
        may_be_zero = nonzero in self.basis.provisos and not eigenvalue.is_nonzero
        at_zero = self._modes_at_zero(eigenvalue) if may_be_zero else []
        self._suppose([p for p in self.basis.provisos if not (may_be_zero and p == nonzero)])
        excluded = [nonzero] if may_be_zero and not at_zero else []
        (value,) = solved(draft, [condition], [eigenvalue], [None], index, excluded)

        def there(expr: sp.Expr) -> sp.Expr:
            return tidied(expr.xreplace({eigenvalue: value.rhs}))

        shapes = _null_space([list(map(there, row)) for row in rows], functions, draft, value.rhs)
        left = {y.xreplace({eigenvalue: sp.S.Zero}) for y in shapes} - {0}
        if at_zero and len(left) != len(at_zero):
            draft.divide_by(eigenvalue)
        return value, list(map(there, shapes))

    def require_solved_by(self, solution: Relation, eigenvalues: Relation | None = None) -> None:
        """Put the solution back into the equation and into each condition."""
        explicit = eigenvalues is not None and eigenvalues.lhs.is_Symbol
        for line in self.draft.inputs:
            back = line.map(lambda side: substituted(side, {self.function: solution.rhs}))
            if eigenvalues is not None and explicit:
                back = back.map(lambda side: substituted(side, {eigenvalues.lhs: eigenvalues.rhs}))
            elif eigenvalues is not None and _is_multiple(back.residual, eigenvalues.lhs):
                continue
            self.draft.require(back.lhs, back.rhs, "the solution, put back,")

    def _suppose(self, provisos: Sequence[Relation]) -> None:
        for proviso in provisos:
            if proviso.op is Op.UNEQUAL and tidied(proviso.lhs) == 0:
                raise RejectedError("the solutions in `basis` are not independent")
            self.draft.suppose(proviso, Kind.CONDITION)

    def _named(self, names: Sequence[sp.Symbol]) -> Sequence[sp.Symbol]:
        x = self.operator.x
        others = set(self.function.depends) - {x}
        for name in names:
            if varies_with(name, x) or not all(varies_with(name, v) for v in others):
                listed = ", ".join(sorted(map(str, others))) or "nothing"
                raise RejectedError(f"the constant {name} must depend on {listed}")
            name_what_fits(self.draft, self.draft.kernel.fresh(name), self.function)
        if len(set(names)) < len(names):
            raise RejectedError("each constant needs a name of its own")
        return names

    def _finite_functions(self) -> tuple[list[sp.Expr], list[sp.Expr]]:
        """The functions that stay finite, and what must be zero for them to do so."""
        functions, demands, x = list(self.basis.functions), [], self.operator.x
        for point in self.finite_at:
            if len(functions) == 1 and (degree := _legendre_degree(functions[0], x, point)):
                # At the far pole it has a logarithm or a pole, with this as its factor.
                demands.append(sp.sin(sp.pi * degree))
                continue
            verdicts = [
                is_bounded(y, x, point, self.operator.conditions)
                for y in (*functions, self.particular)
            ]
            if not all(exact for _, exact in verdicts):
                self.draft.links.append(Evidence("numeric", digits=GROWTH_DIGITS))
            kept = [y for y, (finite, _) in zip(functions, verdicts, strict=False) if finite]
            if len(functions) - len(kept) > 1 or not verdicts[-1][0]:
                raise RejectedError(
                    f"several terms are infinite at {x} = {point}, and might cancel; "
                    "give a `basis` in which one alone is"
                )
            functions = kept
        return functions, demands

    def _residuals(self, general: sp.Expr) -> list[sp.Expr]:
        found = []
        for condition in self.draft.inputs[1:]:
            found.append(worked_out(substituted(condition.residual, {self.function: general})))
            if found[-1].has(sp.zoo, sp.nan, sp.oo, -sp.oo):
                raise RejectedError(
                    f"a solution has no value in {condition}; use `finite_at` there"
                )
        return found

    def _fitted(self, residuals: list[sp.Expr], weights: list[sp.Dummy]) -> dict[sp.Expr, sp.Expr]:
        count = min(len(residuals), len(weights))
        for wanted in combinations(reversed(weights), count):
            slopes = sp.Matrix(residuals[:count]).jacobian(wanted)
            if slopes.has(*weights):
                raise RejectedError(f"the conditions must be linear in {self.function}")
            if (determinant := self.draft.shortest(slopes.det(method="laplace"))) != 0:
                self.draft.divide_by(determinant)
                rest = sp.Matrix(residuals[:count]).xreplace(dict.fromkeys(wanted, sp.S.Zero))
                return dict(zip(wanted, -slopes.adjugate() * rest / determinant, strict=True))
        raise RejectedError("the conditions do not fix the constants")

    def _system(self) -> tuple[list[sp.Expr], list[list[sp.Expr]]]:
        """The functions that are left, and for each condition what each of them adds to it."""
        if self.particular != 0 or any(self._residuals(sp.S.Zero)):
            raise RejectedError("modes need an equation and conditions that zero satisfies")
        functions, demands = self._finite_functions()
        weights = [sp.Dummy() for _ in functions]
        residuals = self._residuals(_combination(weights, functions))
        rows = [[residual.diff(weight) for weight in weights] for residual in residuals]
        if any(entry.has(*weights) for row in rows for entry in row):
            raise RejectedError(f"the conditions must be linear in {self.function}")
        return functions, [*rows, *([demand] for demand in demands)]

    def _modes_at_zero(self, eigenvalue: sp.Symbol) -> list[sp.Expr]:
        zero = {eigenvalue: sp.S.Zero}
        operator = replace(self.operator, p=tuple(c.xreplace(zero) for c in self.operator.p))
        if (basis := basis_of(operator)) is None:
            raise RejectedError(
                f"the case {eigenvalue} = 0 could not be solved; declare it positive"
            )
        functions, rows = replace(self, operator=operator, basis=basis)._system()
        rows = [[tidied(entry.xreplace(zero)) for entry in row] for row in rows]
        if len(rows) != len(functions) or tidied(sp.Matrix(rows).det()) != 0:
            return []
        return _null_space(rows, functions, self.draft, sp.S.One)


def _is_multiple(expr: sp.Expr, of: sp.Expr) -> bool:
    """Whether `expr` has each factor of `of` that can vanish, and so is zero where that is."""
    own = factors_of(tidied(worked_out(expr)))
    return all(factor in own or is_never_zero(factor) for factor in factors_of(of))


def _exprs(values: Sequence[Any]) -> list[sp.Expr]:
    return [sp.sympify(value, strict=True) for value in values]


def _combination(weights: Sequence[sp.Expr], functions: Sequence[sp.Expr]) -> sp.Expr:
    return sp.Add(*(weight * y for weight, y in zip(weights, functions, strict=True)))


def _null_space(
    rows: list[list[sp.Expr]], functions: list[sp.Expr], draft: Draft, eigenvalue: sp.Expr
) -> list[sp.Expr]:
    """The combinations of one or two functions that a singular system allows."""
    row = min((row for row in rows if any(row)), key=sp.count_ops, default=None)
    if row is None or len(functions) == 1:
        return functions
    if all(row) and not any(map(is_never_zero, row)):
        # Either entry may vanish for some modes, so neither is divided by.
        first, second = (sp.cancel(entry / sp.gcd(*row)) for entry in row)
        draft.divide_by(tidied(abs(first) ** 2 + abs(second) ** 2))
        return [first * functions[1] - second * functions[0]]
    pivot = 0 if is_never_zero(row[0]) or row[1] == 0 else 1
    # An eigenvalue of zero is looked at by itself.
    draft.divide_by(*(f for f in factors_of(row[pivot]) if f not in factors_of(eigenvalue)))
    return [functions[1 - pivot] - row[1 - pivot] / row[pivot] * functions[pivot]]


def _legendre_degree(y: sp.Expr, x: sp.Symbol, point: sp.Expr) -> sp.Expr | None:
    is_legendre = isinstance(y, sp.legendre | sp.assoc_legendre)
    return y.args[0] if is_legendre and y.args[-1].xreplace({x: point}) == -1 else None


def _require_condition(
    draft: Draft, condition: Relation, function: sp.Symbol, x: sp.Symbol
) -> None:
    if not condition.residual.has(function) or varies_with(condition.residual, x):
        raise RejectedError(
            f"{condition} is no condition at a point; write one as ValueAt({function}, {x}, …)"
        )
    for sweep in sweeps_in(condition.residual):
        if sweep.span:
            draft.vary(draft.inputs[0], sweep)
