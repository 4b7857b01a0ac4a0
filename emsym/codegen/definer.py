"""Turns a declared function into a definition, checking it against its results."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import sympy as sp

from emsym.algebra import decide
from emsym.algebra.dimensions import dimension_of
from emsym.algebra.relation import ORDERINGS, Op
from emsym.algebra.units import DIMENSIONLESS, Dimension
from emsym.codegen.assembly import Target, assemble
from emsym.codegen.declaration import Function, with_words
from emsym.codegen.lowering import Constants
from emsym.codegen.nodes import Abs, Im, Re, inert
from emsym.codegen.reference import reference_program
from emsym.codegen.resolution import DeclarationError, Resolver, applied, solved
from emsym.errors import EmsymError
from emsym.formulas.runtime.definition import Condition, Definition, Output
from emsym.latex.printer import to_latex
from emsym.proof import derive

#: The largest ratio that counts as "much less than 1".
SMALL = 0.1
_LARGEST_PHYSICAL = 1e50


@dataclass(frozen=True)
class Defined:
    definition: Definition
    explanation: str
    #: In LaTeX: the relations that were used, and what their quantities were set to.
    formulas: list[str]
    settings: list[str]
    #: Regimes that the arguments do not decide.
    unchecked: list[str]


def define(function: Function, constants: Constants, *, guard: bool = False) -> Defined:
    """`constants` gives each physical constant as a number, or through the others.

    `guard` is for a function from outside the course, whose edge cases nobody has tested.
    """
    try:
        return _Definer(function, constants).defined(guard)
    except EmsymError as error:
        raise DeclarationError(f"{function.name}: {error}") from error


class _Definer:
    def __init__(self, function: Function, constants: Constants) -> None:
        self._function = function
        self._results = [applied(derive(premise), to) for premise, to in function.premises]
        self._numbers = {symbol: value for symbol, value in constants.items() if value.is_number}
        self._known = {*function.arguments, *self._numbers}
        self._unchecked: list[str] = []
        self._inside = {argument: argument.interior for argument in function.arguments}
        relations = [relation for result in self._results for relation in result.relations]
        where = {**{s: v for s, v in constants.items() if not v.is_number}, **function.where}
        if function.solve_for:
            relations = [
                *solved(
                    self._results[0].relations,
                    function.solve_for,
                    Resolver(relations[len(self._results[0].relations) :], where),
                ),
                *relations,
            ]
        self._resolve = Resolver(relations, where)
        self._stable = Resolver(relations, {**where, **function.stable})

    def defined(self, guard: bool) -> Defined:
        function, main = self._function, self._results[0]
        targets = [
            target for name, expr in self._returns().items() for target in self._targets(name, expr)
        ]
        used = set(self._resolve.used)
        self._resolve.require_admissible()
        for quantity in function.stable:
            self._prove_stable(quantity)

        parameters = function.parameters
        for argument, edges in function.edges.items():
            exprs = [inert(self._resolve(sp.S(edge))) for edge in edges]
            program = reference_program(exprs, function.arguments, self._numbers)
            parameters[argument] = replace(parameters[argument], edges=program)
        conditions = dict([*self._requirements(), *self._regimes()])
        assembled = assemble(
            function.name, parameters, targets, list(conditions.items()), self._numbers, guard=guard
        )
        definition = replace(
            assembled,
            title=function.title or main.title,
            topic=main.topic,
            derivation=main.name,
            largest=_LARGEST_PHYSICAL,
            # The requirements of the course's functions already keep their roots real.
            assumes_real=guard and assembled.assumes_real,
        )
        formulas = [
            r for r in self._resolve.relations if r.lhs in used and r.lhs not in function.where
        ]
        if function.solve_for:
            formulas = [*main.relations, *(r for r in formulas if r.lhs not in function.solve_for)]
            used |= set().union(*(relation.free_symbols for relation in main.relations))
        settings = [
            (to_latex(old), to_latex(sp.S(new)))
            for old, new in function.where.items()
            if old in used
        ]
        return Defined(
            definition,
            main.explanation,
            [*self._output_formulas(), *dict.fromkeys(map(to_latex, formulas))],
            [f"{old} = {new}" for old, new in settings if old != new],
            list(dict.fromkeys(self._unchecked)),
        )

    def _returns(self) -> dict[str, sp.Expr]:
        returns, name = self._function.returns, self._function.name
        if returns is None:
            return {name: self._results[0].relation.lhs}
        return {name: returns} if isinstance(returns, sp.Expr) else dict(returns)

    def _output_formulas(self) -> list[str]:
        """Which quantity each output is, unless there is one and its formula shows that."""
        if self._function.returns is None:
            return []
        escaped = {name.replace("_", r"\_"): expr for name, expr in self._returns().items()}
        return [rf"\texttt{{{name}}} = {to_latex(expr)}" for name, expr in escaped.items()]

    def _targets(self, name: str, expr: sp.Expr) -> Iterator[Target]:
        unit, dimension = self._function.unit, dimension_of(expr)
        unit = unit if isinstance(unit, str) else unit.get(name, "")
        unit = unit or ("" if dimension == DIMENSIONLESS else str(dimension))
        computed = self._stable.parts(expr)
        for axis, derived in self._resolve.parts(expr).items():
            if axis and derived == 0:
                continue
            if unknown := derived.free_symbols - self._known:
                raise DeclarationError(f"nothing gives {', '.join(sorted(map(str, unknown)))}")
            if not dimension_of(derived) == dimension == Dimension.parse(unit):
                raise DeclarationError(
                    f"the arguments make {name} a quantity in {dimension_of(derived)}, "
                    f"not in {unit or 1}"
                )
            output = Output(f"{name}_{axis}" if axis else name, unit)
            yield Target(
                output, inert(derived), inert(computed[axis]), known_real=bool(expr.is_real)
            )

    def _prove_stable(self, quantity: sp.Expr) -> None:
        """Inside the domain; on its boundary both forms stand for their limits."""
        assumed = [
            r.map(lambda side: self._resolve(side).xreplace(self._inside))
            for r in with_words(self._function.requires)
        ]
        forms = self._resolve.parts(self._function.stable[quantity])
        for axis, derived in self._resolve.parts(quantity).items():
            folded = sp.piecewise_fold(forms[axis])
            # A piece is either the limit at one point, or another way to write the whole.
            for piece, condition in folded.args if folded.is_Piecewise else [(folded, True)]:
                wanted = derived
                if isinstance(condition, sp.Eq):
                    variable, point = sp.Dummy(positive=True), condition.rhs
                    wanted = sp.limit(
                        derived.xreplace(self._inside | {condition.lhs: variable}), variable, point
                    )
                sides = wanted.xreplace(self._inside), piece.xreplace(self._inside)
                decision = decide(*sides, assuming=assumed)
                if not (decision.proved or (decision.holds and _equal_but_for_branch(*sides))):
                    verdict = "agrees in numbers, but is not proved" if decision.holds else decision
                    raise DeclarationError(f"the stable form of {quantity} {verdict}")

    def _requirements(self) -> Iterator[tuple[Condition, sp.Expr]]:
        """An inherited inequality counts with its limit, and only if it bears on the arguments."""
        inherited = [r for result in self._results for r in result.assumptions if r.op in ORDERINGS]
        required, seen = with_words(self._function.requires), set()
        for relation in (*required, *inherited):
            own, residual = relation in required, self._resolve(relation.residual)
            if relation.op is Op.UNEQUAL:
                size = Abs(Re(inert(residual))) + Abs(Im(inert(residual)))
                yield Condition(f"{residual} ≠ 0", -math.ulp(0), False), -size
                continue
            factors = sp.Mul.make_args(-ORDERINGS[relation.op] * residual)
            excess = sp.Mul(*(factor for factor in factors if not factor.is_positive))
            if excess in seen or (not own and self._is_idle(excess)):
                continue
            seen.add(excess)
            strict = own and relation.op in (Op.LESS, Op.GREATER)
            greater = -sp.Add(
                *(t for t in sp.Add.make_args(excess) if t.could_extract_minus_sign())
            )
            text = required.get(relation) or f"{excess + greater} {'≤<'[strict]} {greater}"
            yield Condition(text, -math.ulp(0) if strict else 0.0, False), inert(excess)

    def _is_idle(self, excess: sp.Expr) -> bool:
        """Whether excess ≤ 0 is about other quantities, or follows from the domains."""
        if excess.free_symbols - self._known or excess.xreplace(self._inside).is_nonpositive:
            return True
        argument, *others = excess.free_symbols
        if others or not argument.is_real:
            return False
        variable, ends = sp.Dummy(real=True), self._inside[argument].bounds
        try:
            return bool(
                ends
                and sp.maximum(excess.subs(argument, variable), variable, sp.Interval(*ends)) <= 0
            )
        except (NotImplementedError, ValueError, TypeError):
            return False

    def _regimes(self) -> Iterator[tuple[Condition, sp.Expr]]:
        inherited = [r for result in self._results for r in result.regime if r.op in ORDERINGS]
        own = with_words(self._function.regime)
        for relation in (*inherited, *own):
            ratio = (relation.rhs / relation.lhs) ** ORDERINGS[relation.op]
            value = self._resolve(ratio)
            if value.free_symbols - self._known:
                self._unchecked.append(to_latex(relation))
            elif value != 0:
                is_edge = relation in own and relation.op in (Op.LESS, Op.GREATER)
                text = own.get(relation) or _in_letters(ratio)
                yield Condition(text, 1.0 if is_edge else SMALL, True), Abs(inert(value))


def _equal_but_for_branch(a: sp.Expr, b: sp.Expr) -> bool:
    """Whether undoing a root or an inverse function gives a proof. Numbers settle the branch."""
    undo = {sp.asin: sp.sin, sp.acos: sp.cos, sp.atan: sp.tan}.get(a.func, lambda side: side)
    return decide(*(sp.expand_trig(undo(side)) ** 2 for side in (a, b))).proved


def _in_letters(ratio: sp.Expr) -> str:
    """As the book writes it, in plain text."""
    letters = {q: sp.Symbol(_plain(q.latex)) for q in ratio.free_symbols}
    text = re.sub(r"Norm\(([^()]*)\)", r"|\1|", str(ratio.xreplace(letters)))
    return text if ratio.is_nonnegative else f"|{text.removeprefix('-')}|"


def _plain(latex: str) -> str:
    return re.sub(r"\\math\w+|\\boldsymbol|[\\{} ]", "", latex.replace(r"\Delta", "Δ"))
