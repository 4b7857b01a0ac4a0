"""Moves of calculus: differentiate, integrate, average, find extremes and roots."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import sympy as sp

from emsym.algebra import (
    Div,
    Dot,
    Grad,
    Laplacian,
    OutwardFlux,
    Partial,
    Relation,
    VolumeIntegral,
    phi,
    r,
    r_hat,
    t,
    theta,
)
from emsym.algebra.extremes import maximum_on, root_between
from emsym.algebra.identities import constants_outside, term_by_term
from emsym.algebra.integrals import Evaluation, integrated
from emsym.algebra.numeric import evaluate
from emsym.algebra.quantity import common_factor
from emsym.algebra.relation import EQUALITIES, Op
from emsym.algebra.substitution import substituted
from emsym.algebra.tidying import tidied
from emsym.algebra.transforms import change_of_variables, fourier_inverse
from emsym.algebra.vectors import is_vector
from emsym.physics import n_hat, omega
from emsym.proof.ledger import RejectedError, Tidy, move
from emsym.proof.moves_algebra import AlgebraMoves
from emsym.proof.results import Evidence


class CalculusMoves(AlgebraMoves):
    @move
    def differentiate(
        self, equation: Relation, *variables: sp.Symbol, why: str, tidy: Tidy = None
    ) -> Relation:
        def derivative(side: sp.Expr) -> sp.Expr:
            for variable in variables:
                side = Partial(side, variable)
            return side

        return self._both_sides(derivative, [equation], why, tidy)

    @move
    def at(self, equation: Relation, name: sp.Symbol, *point: Relation, why: str) -> Relation:
        """Give a name to the value of the right side at a point."""
        links: list[Evidence] = []
        (value,) = self._replaced(
            [equation.rhs], [p for p in point if equation.rhs.has(p.lhs)], links
        )
        raw = Relation(self._fresh(name), self._sign(equation, *point), value)
        return self._conclude(why, raw, [equation, *point], None, links)

    @move
    def integrate(self, equation: Relation, *, why: str, tidy: Tidy = None) -> Relation:
        """Evaluate the integrals and sums in an equation. Quadrature checks each."""
        links: list[Evidence] = []
        raw = Relation(equation.lhs, self._sign(equation), self._integrated(equation.rhs, links))
        if not links:
            raw = Relation(self._integrated(raw.lhs, links), raw.op, raw.rhs)
        if (raw.lhs, raw.rhs) == (equation.lhs, equation.rhs):
            raise RejectedError("there is no integral of known functions to evaluate")
        forms = tidy if isinstance(tidy, tuple) or raw.lhs != equation.lhs else (raw.lhs, tidy)
        return self._conclude(why, raw, [equation], forms, links)

    def _integrated(self, expr: sp.Expr, links: list[Evidence]) -> sp.Expr:
        log: list[Evaluation] = []
        value = integrated(expr, log)
        for use in dict.fromkeys(log):
            link = self._require(use.value, use.integral, f"the {use.entry} integral")
            # An antiderivative is exact algebra. The other entries are known only by their check.
            links.append(Evidence() if use.entry == "elementary" else link)
        return value

    @move
    def average(
        self, equation: Relation, mean: sp.Symbol | None = None, *, why: str, tidy: Tidy = None
    ) -> Relation:
        """Average both sides over one period. `mean` is a name for the left side's average."""
        period = 2 * sp.pi / omega
        links: list[Evidence] = []

        def averaged(side: sp.Expr) -> sp.Expr:
            value = self._integrated(sp.Integral(side, (t, 0, period)), links) / period
            if value.has(sp.Integral):
                raise RejectedError("put in how the fields vary with time before averaging")
            return value

        left = averaged(equation.lhs) if mean is None else self._fresh(mean)
        raw = Relation(left, self._sign(equation), averaged(equation.rhs))
        return self._conclude(why, raw, [equation], tidy, links)

    @move
    def over_volume(self, equation: Relation, *, why: str, tidy: Tidy = None) -> Relation:
        """Integrate over any volume; each divergence becomes a flux through its surface."""

        def integral(side: sp.Expr) -> sp.Expr:
            total, rest = sp.S.Zero, sp.S.Zero
            for term in sp.Add.make_args(side):
                scale, core = term.as_coeff_Mul()
                if isinstance(core, Div):
                    total += scale * OutwardFlux(core.args[0])
                elif isinstance(core, Laplacian) and not is_vector(core):
                    total += scale * OutwardFlux(Grad(core.args[0]))
                else:
                    rest += term
            return total + constants_outside(VolumeIntegral(rest))

        relation = Relation(integral(equation.lhs), self._sign(equation), integral(equation.rhs))
        forms = (
            tidy
            if isinstance(tidy, tuple)
            else (relation.lhs, relation.rhs if tidy is None else tidy)
        )
        return self._conclude(why, relation, [equation], forms)

    @move
    def on_sphere(
        self, equation: Relation, radius: sp.Expr, *rules: Relation, why: str
    ) -> Relation:
        """Take as the volume a ball about the origin, put in the rules, and integrate."""
        sign = self._sign(equation, *rules)
        links: list[Evidence] = []
        angles = (theta, 0, sp.pi), (phi, -sp.pi, sp.pi)

        def explicit(region: sp.Expr) -> sp.Expr:
            is_flux = isinstance(region, OutwardFlux)
            raw = Dot(r_hat, region.args[0]) if is_flux else region.args[0]
            body = self._worked(Relation(raw * r**2 * sp.sin(theta), "=", 0), None, links).lhs
            if is_flux:
                return sp.Integral(substituted(body, {r: radius}), *angles)
            return sp.Integral(body, (r, 0, radius), *angles)

        sides = []
        for side in (equation.lhs, equation.rhs):
            side = term_by_term(side)
            for rule in rules:
                side = substituted(side, {rule.lhs: rule.rhs})
            side = side.replace(lambda e: isinstance(e, OutwardFlux | VolumeIntegral), explicit)
            sides.append(self._integrated(side, links))
        if any(side.has(sp.Integral) for side in sides):
            raise RejectedError("the rules must give every field in the integrals explicitly")
        return self._conclude(
            why, Relation(sides[0], sign, sides[1]), [equation, *rules], None, links
        )

    @move
    def change_variables(
        self,
        equation: Relation,
        substitutions: Sequence[Relation],
        limits: Sequence[tuple[sp.Symbol, Any, Any]],
        *,
        why: str,
        tidy: Tidy = None,
    ) -> Relation:
        """Rewrite the integral on the right in new variables, with the Jacobian.

        `substitutions` give the old variables, and functions of them, through those in `limits`.
        """
        sign = self._sign(equation, *substitutions)
        integrals = equation.rhs.atoms(sp.Integral)
        old = {rule.lhs: rule.rhs for rule in substitutions}
        matching = [integral for integral in integrals if set(integral.variables) <= set(old)]
        if len(matching) != 1:
            raise RejectedError("the right side must hold one integral over just those variables")
        changed, test = change_of_variables(matching[0], old, limits)
        link = self._require(*test, "the change of variables, tried on a Gaussian,")
        raw = Relation(equation.lhs, sign, equation.rhs.xreplace({matching[0]: changed}))
        return self._conclude(why, raw, [equation, *substitutions], tidy, [link])

    @move
    def invert_fourier(
        self,
        equation: Relation,
        spectrum: sp.Symbol,
        *variables: sp.Symbol,
        why: str,
        tidy: Tidy = None,
    ) -> Relation:
        """Solve for the function under a Fourier integral; `variables` are the left side's."""
        value, test = fourier_inverse(equation.lhs, equation.rhs, spectrum, variables)
        link = self._require(*test, "the inversion, tried on a Gaussian,")
        raw = Relation(spectrum, self._sign(equation), value)
        return self._conclude(why, raw, [equation], tidy, [link])

    @move
    def over_surface(self, equation: Relation, *, why: str) -> Relation:
        """From n · F = 0 all over a closed surface, conclude that F has no flux through it."""
        lhs = equation.lhs
        if not (isinstance(lhs, Dot) and lhs.args[0] == n_hat and equation.rhs == 0):
            raise RejectedError("the equation must say that a normal component is zero")
        relation = Relation(OutwardFlux(lhs.args[1]), self._sign(equation), 0)
        self._record(why, [relation], [equation])
        return relation

    @move
    def maximise(
        self, equation: Relation, variable: sp.Symbol, peak: sp.Expr, *, why: str, tidy: Tidy = None
    ) -> Relation:
        """The greatest value of the right side over the bounds of `variable`, named `peak`."""
        place = maximum_on(equation.rhs, variable, self._conditions)
        raw = Relation(
            self._fresh(peak), self._sign(equation), substituted(equation.rhs, {variable: place})
        )
        return self._conclude(why, raw, [equation], tidy)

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
        self._sign(equation)
        root = root_between(equation.residual, unknown, sp.S(between[0]), sp.S(between[1]), digits)
        relation = Relation(unknown, "≈", root)
        self._record(why, [relation], [equation], [Evidence("numeric", digits=digits)])
        return relation

    @move
    def calculate(self, target: Relation, *values: Relation, digits: int, why: str) -> Relation:
        """Put in values, and round the numerical factor of the right side to `digits` digits."""
        links: list[Evidence] = [Evidence("numeric", digits=digits)]
        (value,) = self._replaced([target.rhs], values, links)
        factors = sp.Mul.make_args(common_factor(tidied(value)))
        number = sp.Mul(*(f for f in factors if f.is_number))
        rounded = sp.N(number, digits)
        exact = evaluate(number)
        if abs(evaluate(rounded) - exact) > abs(exact) * 10.0 ** (1 - digits):
            raise RejectedError("SymPy and mpmath disagree on the value")
        rest = sp.Mul(*(f for f in factors if not f.is_number))
        sign = Op.APPROX if target.op in EQUALITIES else target.op
        relation = Relation(target.lhs, sign, rounded * rest)
        self._record(why, [relation], [target, *values], links)
        return relation
