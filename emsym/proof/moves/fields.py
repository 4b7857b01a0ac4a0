"""Moves of field theory: from integral laws to points, surfaces, potentials and phasors."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy as sp

from emsym.algebra import (
    CARTESIAN,
    SPACE,
    Curl,
    Div,
    Flux,
    Grad,
    Relation,
    VolumeIntegral,
    t,
)
from emsym.algebra.boxes import on_box, polynomial_fields
from emsym.algebra.coordinates import COORDINATES, frame_for, has_function_of, varies_with
from emsym.algebra.identities import worked_out
from emsym.algebra.quantity import is_real_valued, variables_of
from emsym.algebra.relation import Op
from emsym.algebra.spans import Span, Sweep
from emsym.algebra.substitution import substituted
from emsym.algebra.vectors import PotentialOf, is_vector, vector_terms
from emsym.physics import boundary_condition, differential_form, in_time, omega, phasor_form
from emsym.physics.boundary import SHEETS
from emsym.physics.phasors import PHASORS
from emsym.proof.draft import Draft, Tidy
from emsym.proof.grounds import REGION, Grounds
from emsym.proof.hypotheses import PLACES, Kind
from emsym.proof.moving import Moves, move
from emsym.proof.recipes import Relations
from emsym.proof.results import RejectedError
from emsym.proof.stages.regions import localising
from emsym.proof.stages.surfaces import flattening, on_a_flat_box


class FieldMoves(Moves):
    @move
    def localise(self, law: Relation, *, why: str) -> Relation:
        """From an integral law to the law at a point, by the theorem of Stokes or of Gauss."""
        draft = self._draft(why, law)
        _require_every_region(draft, law)
        local = differential_form(law)
        region = Flux if is_vector(local.residual) else VolumeIntegral
        fields = polynomial_fields(q for q in law.free_symbols if getattr(q, "depends", ()))
        gap = on_box((law.residual - region(local.residual)).xreplace(fields))
        draft.require(gap, 0, "the local law, integrated over a box,")
        draft.show(localising, law)
        return draft.record(local)[0]

    @move
    def across_boundary(self, law: Relation, *, why: str) -> Relation:
        """Flatten the loop or the pillbox of an integral law onto the surface between two media."""
        draft = self._draft(why, law)
        _require_every_region(draft, law)
        condition = boundary_condition(law)
        draft.require(*on_a_flat_box(law, condition), "the limit of a thin layer")
        if sheet := SHEETS.get(differential_form(law).lhs.args[0]):
            # A current along the surface would leave through the wall of the pillbox.
            draft.suppose(Relation(sheet, "=", 0), Kind.ASSUMPTION)
        draft.show(flattening, law, condition)
        draft.add(
            Grounds(fixed=condition.symbols, governed=condition.symbols, taken=condition.symbols)
        )
        return draft.record(condition)[0]

    @move
    def potential(self, field: sp.Expr, name: sp.Symbol, *facts: Relation, why: str) -> Relation:
        """Name a potential: F = −∇V for a field with no curl, F = ∇ × A for one with no divergence.

        The shape of `name` says which. The `facts` must show that it is so in all space, since
        round a hole there may be no potential.
        """
        draft = self._draft(why, *facts)
        sign = draft.sign()
        needed = {*SPACE, *variables_of(field) & {t}}
        if not needed <= set(getattr(self._kernel.fresh(name), "depends", ())):
            variables = ", ".join(sorted(map(str, needed)))
            raise RejectedError(f"{name} must be declared as a function of {variables}")
        if name.is_real and not is_real_valued(field):
            raise RejectedError(f"{name} is real, and {field} may not be")
        source, form = (Div, Curl(name)) if is_vector(name) else (Curl, -Grad(name))
        claim = f"that it has no {'divergence' if source is Div else 'curl'}"
        draft.infer(source(field), sp.S.Zero, claim, facts)
        _require_all_space(draft, field)
        draft.suppose(Relation(name, "=", PotentialOf(field)), Kind.DEFINITION, is_remote=True)
        return draft.record(Relation(field, sign, form))[0]

    @move
    def to_phasors(
        self,
        equation: Relation,
        phasors: Mapping[Any, Any] | None = None,
        *,
        why: str,
        tidy: Tidy = None,
    ) -> Relation:
        """Go to the frequency domain. `phasors` names the phasor of each signal of your own."""
        draft = self._draft(why, equation)
        draft.sign()
        raw = phasor_form(equation, phasors)
        if t in variables_of(raw.lhs) | variables_of(raw.rhs):
            raise RejectedError("something that varies with time has no phasor")
        draft.vary(equation, Sweep(equation.residual, (t,), Span(((t, -sp.oo, sp.oo),))))
        signals = {signal: in_time(p) for signal, p in {**PHASORS, **(phasors or {})}.items()}
        harmonic = equation.residual.xreplace(signals)
        draft.require(harmonic, in_time(raw.residual), "the phasor form, taken back to time,")
        for signal in phasors or {}:
            draft.suppose(Relation(signal, "=", signals[signal]), Kind.ASSUMPTION)
        # The phasors of the fields are their parts at one frequency, which the axioms govern.
        own = frozenset({omega, *(PHASORS[s] for s in equation.symbols if s in PHASORS)})
        draft.add(Grounds(fixed=frozenset({omega}), governed=own, taken=own))
        return draft.conclude(raw, tidy)

    @move
    def match_phases(self, equation: Relation, variable: sp.Symbol, *, why: str) -> Relations:
        """Exponentials can cancel for every value of `variable` only if their rates are equal.

        Gives each rate equal to that of the left side's first term. No wave may be absent.
        """
        draft = self._draft(why, equation)
        sign = draft.sign()
        draft.vary(equation, Sweep(equation.residual, (variable,), differentiates=True))
        waves: dict[sp.Expr, sp.Expr] = {}
        for side in (equation.lhs, -equation.rhs):
            side = worked_out(side)
            parts = vector_terms(side) if is_vector(side) else {sp.S.One: side}
            terms = [
                (sp.cancel(sp.I * term.diff(variable) / term), term * atom)
                for atom, scale in parts.items()
                for term in sp.Add.make_args(sp.expand_mul(scale))
                if term != 0
            ]
            for rate, term in sorted(terms, key=lambda pair: (len(str(pair[0])), str(pair[0]))):
                waves[rate] = waves.get(rate, sp.S.Zero) + term
        rates = list(waves)
        varying = any(varies_with(e, variable) for e in rates) or has_function_of(
            equation.residual, variable
        )
        if len(rates) not in (2, 3) or varying:
            # Four waves could cancel in pairs, each pair at its own rate.
            raise RejectedError(f"the equation must hold two or three exponentials of {variable}")
        draft.divide_by(*(substituted(wave, {variable: sp.S.Zero}) for wave in waves.values()))
        matched = [Relation(rate, sign, rates[0]) for rate in rates[1:]]
        steady = equation.residual * sp.exp(sp.I * rates[0] * variable)
        at_origin = substituted(steady, {variable: sp.S.Zero})
        draft.require(steady, at_origin, "that the phases then cancel", matched)
        return draft.record(*matched)

    @move
    def transform(
        self, equation: Relation, exchange: Mapping[Any, Any], into: Relation, *, why: str
    ) -> Relation:
        """Show that an exchange of quantities turns one equation into another that is known."""
        draft = self._draft(why, equation, into)
        sign = draft.sign()
        raw = equation.map(lambda side: substituted(side, exchange))
        draft.infer(raw.lhs, raw.rhs, "the transformed equation", [into])
        return draft.record(Relation(worked_out(raw.lhs), sign, worked_out(raw.rhs)))[0]


def _require_every_region(draft: Draft, law: Relation) -> None:
    draft.sign()
    if REGION in draft.grounds.fixed:
        raise RejectedError(f"{law} is known for one region only, and not for every one")
    draft.vary(law, Sweep(law.residual, SPACE))
    draft.note(law.lhs, law.rhs, by_theorems=True)


def _require_all_space(draft: Draft, field: sp.Expr) -> None:
    for h in draft.grounds.hypotheses:
        is_place = h.kind in PLACES or h.op is not Op.EQUAL
        if is_place and not h.is_remote and h.symbols & COORDINATES:
            raise RejectedError(f"a potential needs all space, and this holds only where {h}")
    if draft.grounds.fixed & COORDINATES or frame_for(field) is not CARTESIAN:
        raise RejectedError(f"a potential needs all space, and {field} may not be smooth in it")
