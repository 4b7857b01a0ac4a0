"""Moves that solve linear differential equations, and separate the variables of partial ones."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy as sp

from emsym.algebra import Relation
from emsym.algebra.coordinates import is_function
from emsym.algebra.identities import worked_out
from emsym.algebra.separation import separated
from emsym.algebra.spans import Sweep
from emsym.proof.boundary_problems import BoundaryProblem
from emsym.proof.draft import Tidy
from emsym.proof.grounds import fixed_by
from emsym.proof.hypotheses import Kind
from emsym.proof.moving import Moves, move
from emsym.proof.results import RejectedError
from emsym.proof.solutions import name_what_fits
from emsym.proof.stages.differential_equations import separation


class DifferentialEquationMoves(Moves):
    @move
    def solve_ode(
        self,
        equation: Relation,
        function: sp.Symbol,
        *conditions: Relation,
        constants: Sequence[sp.Symbol] = (),
        finite_at: Any = (),
        basis: Sequence[sp.Expr] | None = None,
        scale: Any = 1,
        why: str,
        tidy: Tidy = None,
    ) -> Relation:
        """Solve a linear equation in one variable, under initial or boundary conditions.

        A condition is a line such as `ValueAt(V, x, 0) = 0`, and `finite_at` gives points at which
        the function stays finite. `constants` names those that are left free. `basis` offers the
        independent solutions to write it with, such as two travelling waves. `scale` is what the
        variable is divided by in a power or a logarithm.
        """
        draft = self._draft(why, equation, *conditions)
        problem = BoundaryProblem.posed(draft, function, finite_at, basis, scale)
        line = draft.worked(
            Relation(function, draft.sign(), problem.solution(constants)), (function, tidy)
        )
        problem.require_solved_by(line)
        return draft.record(line)[0]

    @move
    def modes(
        self,
        equation: Relation,
        function: sp.Symbol,
        *conditions: Relation,
        eigenvalue: sp.Symbol,
        index: sp.Symbol | None = None,
        constants: Sequence[sp.Symbol],
        finite_at: Any = (),
        basis: Sequence[sp.Expr] | None = None,
        why: str,
    ) -> tuple[Relation, Relation]:
        """The values of `eigenvalue` at which homogeneous conditions leave a solution, and that.

        `index` counts the modes. With none, the first line is the equation that the eigenvalues
        meet, which may have no closed solution. `constants` names the amplitudes. The rest is as
        for `solve_ode`.
        """
        draft = self._draft(why, equation, *conditions)
        problem = BoundaryProblem.posed(draft, function, finite_at, basis, 1)
        value, mode = problem.modes(eigenvalue, index, constants)
        line = draft.worked(Relation(function, draft.sign(), mode), (function, None))
        problem.require_solved_by(line, value)
        draft.record(value, line)
        return value, line

    @move
    def separate(
        self, equation: Relation, factor: sp.Symbol, constant: Any, *, why: str
    ) -> tuple[Relation, Relation]:
        """From an equation for a product of functions, split off the factor in one variable.

        What varies with that variable alone equals what does not, so both are a constant, which
        is written as `constant`: X″ = −k² X for `-k**2`. Gives that equation, and the rest.
        """
        draft = self._draft(why, equation)
        sign, constant = draft.sign(), sp.sympify(constant, strict=True)
        if len(getattr(factor, "depends", ())) != 1:
            raise RejectedError(f"{factor} must be declared as a function of one variable")
        draft.note(equation.residual)
        parts = separated(worked_out(equation.residual), factor, factor.depends[0])
        others = sorted(filter(is_function, parts.rest.free_symbols), key=str)
        variables = tuple(dict.fromkeys(v for f in (factor, *others) for v in f.depends))
        draft.vary(equation, Sweep(equation.residual, variables, differentiates=True))
        if constant.free_symbols & {*variables, factor, *others}:
            raise RejectedError(f"{constant} is no constant")
        whole = parts.multiplier * (parts.own + parts.rest * factor)
        draft.require(whole, equation.residual, "the separation")
        draft.show(separation, equation, factor, parts)
        draft.suppose(Relation(parts.multiplier * factor, "≠", 0), Kind.CONDITION, is_remote=True)
        own = Relation(parts.own, sign, constant * factor)
        new = [s for s in constant.free_symbols if not self._kernel.has_used(s)]
        if len(new) == 1 and not new[0].is_real and constant.is_polynomial(new[0]):
            name_what_fits(draft, new[0], factor)  # some complex value always fits
        else:
            draft.suppose(own, Kind.ASSUMPTION)
        draft.fix(*fixed_by(own))
        below = sp.Mul(*(f for f in others if sp.denom(sp.together(parts.rest)).has(f)))
        rest = Relation(sp.expand(parts.rest * below), sign, -constant * below)
        draft.record(own, rest)
        return own, rest
