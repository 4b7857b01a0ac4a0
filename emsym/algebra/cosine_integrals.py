"""The power patterns of wire antennas, whose integrals are sine and cosine integrals."""

from __future__ import annotations

from dataclasses import dataclass

import sympy as sp

from emsym.algebra.harmonics import as_harmonics


@dataclass(frozen=True)
class Pattern:
    """∫ N(cos θ)/sin θ dθ from 0 to π, where N is even, harmonic, and zero at ±1.

    With u = cos θ it is ∫ N(u)/(1 − u²) du, which by symmetry is ∫ N(u)/(1 + u) du. With
    v = rate × (1 + u), N is a sum of multiples of 1 − cos nv and sin nv, each over v.
    """

    numerator: sp.Lambda
    rate: sp.Expr
    #: For each n, the weights of 1 − cos nv and of sin nv.
    weights: dict[sp.Expr, tuple[sp.Expr, sp.Expr]]

    @classmethod
    def of(cls, f: sp.Expr, x: sp.Symbol) -> Pattern | None:
        u = sp.Dummy(real=True)
        numerator = (f * sp.sin(x)).xreplace({sp.cos(x): u})
        if numerator.has(x) or not any(w.has(u) for w in numerator.atoms(sp.sin, sp.cos)):
            return None
        waves: dict[sp.Expr, sp.Expr] = {}
        mean = sp.S.Zero
        for term in sp.Add.make_args(as_harmonics(numerator, u)):
            scale, wave = term.as_independent(u, as_Add=False)
            if not term.has(u):
                mean += term
            elif isinstance(wave, sp.cos) and (rate := wave.args[0] / u).is_positive:
                waves[rate] = waves.get(rate, sp.S.Zero) + scale
            else:
                return None
        at_the_ends = mean + sum(scale * sp.cos(rate) for rate, scale in waves.items())
        if not waves or sp.expand(sp.expand_trig(at_the_ends).rewrite(sp.exp)) != 0:
            return None
        base = min(waves, key=lambda rate: rate.as_coeff_Mul()[0])
        weights = {q / base: (-c * sp.cos(q), c * sp.sin(q)) for q, c in waves.items()}
        return cls(sp.Lambda(u, numerator), base, weights)

    def numerator_in(self, v: sp.Symbol) -> sp.Expr:
        return sp.Add(
            *(a * (1 - sp.cos(n * v)) + b * sp.sin(n * v) for n, (a, b) in self.weights.items())
        )

    @property
    def value(self) -> sp.Expr:
        ends = {2 * n * self.rate: pair for n, pair in self.weights.items()}
        return sp.Add(*(a * entire_cosine_integral(w) + b * sp.Si(w) for w, (a, b) in ends.items()))


def entire_cosine_integral(w: sp.Expr) -> sp.Expr:
    """∫ (1 − cos v)/v dv from 0 to w. This is how Ci is defined."""
    return sp.EulerGamma + sp.log(w) - sp.Ci(w)
