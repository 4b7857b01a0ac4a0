"""Moves of field theory: from integral laws to points, surfaces and phasors."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import sympy as sp

from emsym.algebra import CARTESIAN, Dot, Flux, Quantity, Relation, VolumeIntegral, t, z, z_hat
from emsym.algebra.boxes import CORNER, FACE_NORMAL, on_box, polynomial_fields
from emsym.algebra.identities import worked_out
from emsym.algebra.quantity import variables_of
from emsym.algebra.substitution import substituted
from emsym.algebra.vectors import is_vector, vector_terms
from emsym.physics import boundary_condition, differential_form, in_time, n_hat, phasor_form
from emsym.physics.boundary import SHEETS, SIDES
from emsym.physics.phasors import PHASORS
from emsym.proof.ledger import Ledger, RejectedError, Tidy, move
from emsym.proof.recipes import Relations


class FieldMoves(Ledger):
    @move
    def localise(self, law: Relation, *, why: str) -> Relation:
        """From an integral law to the law at a point, by the theorem of Stokes or of Gauss."""
        self._sign(law)
        local = differential_form(law)
        region = Flux if is_vector(local.residual) else VolumeIntegral
        fields = polynomial_fields(q for q in law.free_symbols if getattr(q, "depends", ()))
        gap = on_box((law.residual - region(local.residual)).xreplace(fields))
        link = self._require(gap, 0, "the local law, integrated over a box,")
        self._record(why, [local], [law], [link])
        return local

    @move
    def across_boundary(self, law: Relation, *, why: str) -> Relation:
        """Flatten the loop or the pillbox of an integral law onto the surface between two media."""
        self._sign(law)
        condition = boundary_condition(law)
        link = self._require(_thin_layer(law), _on_face(condition), "the limit of a thin layer")
        self._record(why, [condition], [law], [link])
        return condition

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
        self._sign(equation)
        raw = phasor_form(equation, phasors)
        if t in variables_of(raw.lhs) | variables_of(raw.rhs):
            raise RejectedError("something that varies with time has no phasor")
        signals = {signal: in_time(p) for signal, p in {**PHASORS, **(phasors or {})}.items()}
        harmonic = equation.residual.xreplace(signals)
        link = self._require(
            harmonic, in_time(raw.residual), "the phasor form, taken back to time,"
        )
        return self._conclude(why, raw, [equation], tidy, [link])

    @move
    def match_phases(self, equation: Relation, variable: sp.Symbol, *, why: str) -> Relations:
        """Exponentials can cancel for every value of `variable` only if their rates are equal.

        Gives each rate equal to that of the left side's first term.
        """
        sign = self._sign(equation)
        rates: list[sp.Expr] = []
        for side in (equation.lhs, equation.rhs):
            side = worked_out(side)
            scalar = sp.Add(*vector_terms(side).values()) if is_vector(side) else side
            terms = sp.Add.make_args(sp.expand_mul(scalar))
            found = {sp.cancel(sp.I * term.diff(variable) / term) for term in terms if term != 0}
            rates += sorted(found - set(rates), key=lambda rate: (len(str(rate)), str(rate)))
        if len(rates) not in (2, 3) or any(rate.has(variable) for rate in rates):
            # Four waves could cancel in pairs, each pair at its own rate.
            raise RejectedError(f"the equation must hold two or three exponentials of {variable}")
        matched = [Relation(rate, sign, rates[0]) for rate in rates[1:]]
        steady = equation.residual * sp.exp(sp.I * rates[0] * variable)
        at_origin = substituted(steady, {variable: sp.S.Zero})
        link = self._require(steady, at_origin, "that the phases then cancel", matched)
        self._record(why, matched, [equation], [link])
        return tuple(matched)

    @move
    def transform(
        self, equation: Relation, exchange: Mapping[Any, Any], into: Relation, *, why: str
    ) -> Relation:
        """Show that an exchange of quantities turns one equation into another that is known."""
        sign = self._sign(equation, into)
        raw = equation.map(lambda side: substituted(side, exchange))
        link = self._require(raw.lhs, raw.rhs, "the transformed equation", [into])
        image = Relation(worked_out(raw.lhs), sign, worked_out(raw.rhs))
        self._record(why, [image], [equation, into], [link])
        return image


def _constant(quantity: Quantity) -> sp.Expr:
    if not quantity.vector:
        return quantity
    return sum(sp.Symbol(f"{quantity.name}.{u.name}") * u for u in CARTESIAN.basis)


def _thin_layer(law: Relation) -> sp.Expr:
    """An integral law on a box in which the fields pass from side 1 to side 2, as it flattens."""
    height = CORNER[z]
    fields = {sheet: _constant(value) / height for sheet, value in SHEETS.items()}
    for field, (below, above) in SIDES.items():
        # The factor in t gives the time derivatives something to act on.
        fields[field] = (_constant(below) + (_constant(above) - _constant(below)) * z / height) * (
            1 + t
        )
    return on_box(law.residual.xreplace(fields)).xreplace({height: sp.S.Zero, t: sp.S.Zero})


def _on_face(condition: Relation) -> sp.Expr:
    """A boundary condition, summed over the same flattened loop or box."""
    values = {q: _constant(q) for q in condition.free_symbols} | {n_hat: z_hat}
    residual = condition.residual.xreplace(values)
    width, depth, _ = CORNER.values()
    return Dot(FACE_NORMAL, residual) * depth if is_vector(residual) else residual * width * depth
