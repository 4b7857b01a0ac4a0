"""Curved coordinates in a document's own letters, and their ties to x, y and z."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra.components import Parts
from emsym.checker.variation import AZIMUTHS, CARTESIAN, POLAR, RHO, R, Variation, X, Y, Z


@dataclass(frozen=True)
class Geometry:
    """With no `polar` angle the system is cylindrical, and `radius` is from the axis."""

    radius: sp.Symbol
    polar: sp.Symbol | None
    azimuth: sp.Symbol

    @classmethod
    def of(cls, variation: Variation, own: set[sp.Expr], *, cylindrical: bool) -> Geometry:
        def pick(candidates: tuple[sp.Symbol, ...]) -> sp.Symbol | None:
            places = (own, variation.variables, variation.symbols)
            usable = [c for c in candidates if variation.is_coordinate(c)]
            return next((c for place in places for c in usable if c in place), None)

        polar, azimuth = pick(POLAR), pick(AZIMUTHS)
        spare = next((a for a in AZIMUTHS if variation.is_coordinate(a)), sp.Symbol("azimuth"))
        by_rho = co.rho_hat in own or (RHO in own and variation.is_coordinate(RHO))
        if by_rho and not own & {R, co.r_hat, co.theta_hat}:
            return cls(RHO, None, azimuth or spare)
        if cylindrical:
            return cls(R, None, azimuth or polar or spare)
        return cls(R, polar or POLAR[0], azimuth or spare)

    @property
    def coordinates(self) -> tuple[sp.Symbol, ...]:
        return self.radius, self.azimuth, *([self.polar] if self.polar else [])

    @cached_property
    def _frame(self) -> tuple[co.Frame, dict[sp.Symbol, sp.Symbol]]:
        if self.polar is None:
            return co.CYLINDRICAL, {co.rho: self.radius, co.phi: self.azimuth, co.z: Z}
        return co.SPHERICAL, {co.r: self.radius, co.theta: self.polar, co.phi: self.azimuth}

    def _own(self, expr: sp.Expr) -> sp.Expr:
        return expr.xreplace(self._frame[1])

    def axis(self, unit: sp.Expr) -> Parts:
        """The Cartesian components of a unit vector."""
        if self.polar is None:
            unit = {co.r_hat: co.rho_hat, co.theta_hat: co.phi_hat}.get(unit, unit)
        home = next(frame for frame in co.FRAMES if unit in frame.basis)
        return tuple(map(self._own, home.axes[home.basis.index(unit)]))

    @cached_property
    def links(self) -> tuple[tuple[sp.Symbol, sp.Expr], ...]:
        names = {co.x: X, co.y: Y, co.z: Z}
        others = self._frame[0].others.items()
        return tuple((names[name], self._own(value)) for name, value in others if name in names)

    @cached_property
    def rates(self) -> dict[tuple[sp.Symbol, sp.Symbol], sp.Expr]:
        """The derivative of each curved coordinate by each Cartesian one, and the reverse."""
        frame, rates = self._frame[0], {}
        for coordinate, scale, axis in zip(
            frame.coordinates, frame.scale_factors, frame.axes, strict=True
        ):
            if (curved := self._own(coordinate)) != Z:
                for straight, part in zip(CARTESIAN, axis, strict=True):
                    rates[curved, straight] = self._own(part / scale)
                    rates[straight, curved] = self._own(part * scale)
        return rates
