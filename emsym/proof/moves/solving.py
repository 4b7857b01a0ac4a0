"""Moves that solve equations. A solution set is whole, and to choose from it is a move."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy as sp

from emsym.algebra import DecayingRoot, Relation
from emsym.algebra.consistency import can_hold
from emsym.algebra.coordinates import COORDINATES, z
from emsym.algebra.dimensions import dimension_of
from emsym.algebra.extremes import root_between
from emsym.algebra.matrices import as_expression
from emsym.algebra.substitution import substituted
from emsym.algebra.tidying import real_and_imaginary_parts
from emsym.proof.draft import Draft, Tidy
from emsym.proof.hypotheses import Kind
from emsym.proof.moving import Moves, move
from emsym.proof.recipes import Relations
from emsym.proof.results import Evidence, RejectedError
from emsym.proof.solutions import solved
from emsym.proof.stages.equations import collecting, elimination


class SolvingMoves(Moves):
    @move
    def solve(
        self,
        equation: Relation,
        unknown: sp.Expr,
        *,
        index: sp.Symbol | None = None,
        why: str,
        tidy: Tidy = None,
    ) -> Relation:
        """Solve for a quantity or a whole expression.

        If its range holds several solutions, `index` names the whole number that counts them.
        """
        draft = self._draft(why, equation)
        draft.show(collecting, equation, as_expression(unknown))
        return draft.record(*solved(draft, [equation], [unknown], [tidy], index))[0]

    @move
    def solve_together(
        self,
        equations: Sequence[Relation],
        unknowns: Sequence[sp.Expr],
        *,
        index: sp.Symbol | None = None,
        why: str,
        tidy: Sequence[Tidy] | None = None,
    ) -> Relations:
        """Solve a system. Gives one equation for each unknown, in their order."""
        draft = self._draft(why, *equations)
        forms = tidy or [None] * len(unknowns)
        draft.show(elimination, tuple(equations), list(map(as_expression, unknowns)))
        return draft.record(*solved(draft, equations, unknowns, forms, index))

    @move
    def choose(self, equation: Relation, unknown: sp.Expr, value: Any, *, why: str) -> Relation:
        """Take one of several solutions, for a reason. The result lists the choice."""
        draft = self._draft(why, equation)
        choice = Relation(unknown, draft.sign(), value)
        if not equation.residual.has(unknown):
            raise RejectedError(f"{equation} does not contain {unknown}")
        draft.require(equation.lhs, equation.rhs, "the chosen solution, put back,", [choice])
        draft.suppose(choice, Kind.CHOICE)
        return draft.record(choice)[0]

    @move
    def decaying_root(
        self, square: Relation, *, wave: sp.Expr | None = None, why: str, tidy: Tidy = None
    ) -> Relation:
        """From k² = w, choose the root whose wave does not grow as it travels.

        The wave is `wave`, or else the one that an earlier line shows. Failing that it is exp(−γz)
        for a propagation constant written γ, and exp(−jkz) for any other.
        """
        draft = self._draft(why, square)
        base, power = square.lhs.as_base_exp()
        if power != 2:
            raise RejectedError("the left side must be a square")
        turn = _usual_turn(draft, base, square.rhs) if wave is None else _turn(wave, base)
        if turn is None:
            raise RejectedError(f"the wave must be like exp(−{base} z), and {wave} is not")

        def root(value: sp.Expr) -> sp.Expr:
            if turn == 1:
                return DecayingRoot(value)
            # For γ = jk this is the principal root, wherever the medium is passive.
            return sp.sqrt(value) if turn == -sp.I else DecayingRoot(value * turn**2) / turn

        chosen = Relation(base, draft.sign(), root(square.rhs))
        draft.require(substituted(square.lhs, {base: chosen.rhs}), square.rhs, "the root")
        draft.suppose(Relation(base, "=", root(base**2)), Kind.CHOICE)
        return draft.conclude(chosen, (base, tidy))

    @move
    def find_root(
        self,
        equation: Relation,
        unknown: sp.Symbol,
        between: tuple[Any, Any],
        *,
        digits: int = 6,
        why: str,
    ) -> Relation:
        """Solve an equation in one unknown numerically, for the one root in an interval."""
        draft = self._draft(why, equation)
        draft.sign()
        low, high = (sp.sympify(end, strict=True) for end in between)
        root = root_between(equation.residual, unknown, low, high, digits)
        draft.suppose(Relation(unknown, ">", low), Kind.CHOICE)
        draft.suppose(Relation(unknown, "<", high), Kind.CHOICE)
        draft.links.append(Evidence("numeric", digits=digits))
        return draft.record(Relation(unknown, "≈", root))[0]


def _turn(wave: sp.Expr, unknown: sp.Expr) -> sp.Expr | None:
    """The number c for which `wave` is exp(−j c unknown z), along whichever coordinate it has."""
    axes = wave.free_symbols & COORDINATES if isinstance(wave, sp.exp) else set()
    turn = sp.I * wave.exp.diff(*axes) / unknown if len(axes) == 1 else sp.S.Zero
    return turn if turn != 0 and turn.is_number else None


def _is_written_gamma(unknown: sp.Expr) -> bool:
    """A direction cosine is called γ too, but has no unit."""
    letter = getattr(unknown, "latex", "").removeprefix("\\")
    return letter.startswith(("gamma", "γ")) and dimension_of(unknown) == dimension_of(1 / z)


def _usual_turn(draft: Draft, unknown: sp.Expr, square: sp.Expr) -> sp.Expr:
    """1 for a wave exp(−jkz), and −j for exp(−γz)."""
    lines = (line for step in draft.kernel.steps for line in step.relations)
    waves = {w for line in lines for side in (line.lhs, line.rhs) for w in side.atoms(sp.exp)}
    shown = {bool(turn.is_imaginary) for wave in waves if (turn := _turn(wave, unknown))}
    if len(shown) == 1:
        turns = [-sp.I if True in shown else sp.S.One]
    elif _is_written_gamma(unknown):
        turns = [-sp.I, sp.S.One]
    else:
        turns = [sp.S.One]
    conditions = draft.rely_on_conditions(square)
    for turn in turns:
        known = all(symbol.is_real for symbol in square.free_symbols)
        gain = real_and_imaginary_parts(square * turn**2)[1] if known else 0
        if gain == 0 or can_hold([*conditions, Relation(gain, "≤", 0)]):
            return turn
    raise RejectedError(
        "for either root, the wave grows in the direction in which its phase travels; "
        f"say which wave is meant, as in wave=exp(-{unknown} * z)"
    )
