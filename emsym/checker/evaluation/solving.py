"""Turn equations into the rules of a model. One that clashes with those before it is left out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from emsym.checker.claims import terms as tm
from emsym.checker.claims.alphabet import UNWRITTEN
from emsym.checker.claims.terms import ZERO, Term, UnsupportedError
from emsym.checker.evaluation.components import Setting
from emsym.checker.evaluation.derivatives import jet_of
from emsym.checker.evaluation.geometry import Parts
from emsym.checker.evaluation.isolation import is_linear, real_parts, solutions
from emsym.checker.evaluation.models import Model, Rule
from emsym.checker.evaluation.values import COSTLY, Values, on_axis
from emsym.checker.scopes.ranges import Kind, Rigidity
from emsym.checker.scopes.variation import T

_MOST_PIVOTS = 5
_LONGEST = 600


@dataclass(frozen=True, eq=False)
class Equation:
    """Between scalars."""

    left: Term
    right: Term
    setting: Setting
    #: The premise or the law that states it, unless notation alone does.
    sources: tuple[object, ...] = ()
    parameters: Parts = ()
    #: Whether it is only of use as a definition.
    optional: bool = False

    @property
    def atoms(self) -> frozenset[Term]:
        return self.left.atoms | self.right.atoms


def solved(start: Model, equations: Sequence[Equation], values: Values) -> Model:
    """Definitions come first, since derivatives and integrals must see them."""
    rules, others = dict(start.rules), []
    for equation in equations:
        for name, value in ((equation.left, equation.right), (equation.right, equation.left)):
            turned = name is not equation.left
            if name.op != "letter" or name in rules or _leads_to(value, name, rules):
                continue
            if turned and (equation.left.op == "letter" and name.letter.base in "xyzrt"):
                continue
            rules[name] = Rule(value, equation.setting, equation.sources, equation.parameters)
            break
        else:
            others += [equation] * (not equation.optional)
    model = Model(rules, start.budget)
    for equation in others:
        try:
            model = _imposed(model, equation, values)
        except UnsupportedError:
            continue
    return model


def _leads_to(value: Term, name: Term, rules: dict[Term, Rule]) -> bool:
    seen, pending = set(value.atoms), list(value.atoms)
    for atom in pending:
        if atom in rules:
            fresh = rules[atom].value.atoms - seen
            seen |= fresh
            pending += fresh
    return name in seen or any(atom.op == "jet" and atom.data.root is name for atom in seen)


def _imposed(model: Model, equation: Equation, values: Values) -> Model:
    left, right = model(equation.left), model(equation.right)
    gap = tm.minus(left, right)
    is_unusable = gap.length > _LONGEST or gap.has(tm.kinds("antiderivative"))
    if left is right or not gap.unknowns or is_unusable:
        return model
    if gap.has(COSTLY) and left.unknowns == right.unknowns:
        return model  # An integral beside its value.
    if _is_met(left, right, values):
        return model
    used = model.used((equation.left, equation.right)).values()
    sources = tuple(dict.fromkeys((*equation.sources, *(s for r in used for s in r.sources))))
    rule = Rule(ZERO, equation.setting, sources, is_solved=True)
    # A second formula for a letter may be that of another case.
    is_rival = equation.left in model.rules and bool(equation.sources)
    best = _best(gap, equation, rule, values, is_rival=is_rival)
    is_complex = gap.has(tm.IMAGINARY) and not (best and best[0])
    if is_complex and (split := _imposed_in_parts(model, gap, equation, rule, values)):
        return split
    return model.extended(*best[1:]) if best else model


def _imposed_in_parts(
    model: Model, gap: Term, equation: Equation, rule: Rule, values: Values
) -> Model | None:
    if any(values.domain(atom).kind is Kind.COMPLEX for atom in gap.unknowns):
        return None
    for part in real_parts(gap, lambda inner: not on_axis(values(inner)).imag.any()):
        if not values.vanishes(part := model(part)):
            best = _best(part, equation, rule, values, is_rival=False)
            if best is None or not best[0]:
                return None
            model = model.extended(*best[1:])
    return model


def _is_met(left: Term, right: Term, values: Values) -> bool:
    """Figures that were rounded meet an equation only to a few digits."""
    rounded = left.figures or right.figures
    tolerance = 0.02 if rounded else 1e-5 if (left.kinds | right.kinds) & COSTLY else 1e-9
    a, b = values.spread(left), values.spread(right)
    if abs(a[0] - b[0]) > 0.05 * (abs(a[0]) + abs(b[0])) + 1e-6:
        return False
    misses = abs(a - b) > tolerance * (values.size(left) + values.size(right))
    return bool(misses.sum() < 0.3 * len(misses))


def _best(
    gap: Term, equation: Equation, rule: Rule, values: Values, *, is_rival: bool
) -> tuple[float, Term, Rule] | None:
    """The solution that most often lies in its unknown's range, with that share."""
    best = None
    for atom in _pivots(gap, values)[:_MOST_PIVOTS]:
        values.budget.spend(20 + gap.length // 2)
        for value in solutions(gap, atom, values.vanishes):
            found = values.spread(value)
            if vanishes := values.vanishes(value):
                value, found = ZERO, np.zeros_like(found)
            met = np.isfinite(found)
            if not is_linear(gap, atom):
                inner = values.moved({atom: found})
                met &= abs(inner(gap)) <= 1e-7 * inner.size(gap)
            if not met.any() or (is_rival and _is_forced(value, found, equation, vanishes)):
                continue
            domain, fits = values.domain(atom), met
            if domain.rigidity is not Rigidity.FIELD:
                real = on_axis(found)
                fits = met & (real.imag == 0) & ((real.real > 0) | (domain.kind is Kind.SIGNED))
            share = float(np.count_nonzero(fits)) / len(fits)
            if vanishes and equation.left is not ZERO and equation.right is not ZERO:
                share = -1  # c·a = c·b is met by c = 0, but says that a = b.
            guard = None if met.all() else (gap, ZERO)
            if best is None or share > best[0]:
                best = share / (1 + vanishes), atom, replace(rule, value=value, guard=guard)
        if best and best[0] > 0.6:
            break
    return best if best and (best[0] > 0 or (best[0] == 0 and not is_rival)) else None


def _is_forced(value: Term, found: np.ndarray, equation: Equation, vanishes: bool) -> bool:
    """Formulas for different cases can often be reconciled, but only with σ = 0 or r = R."""
    if vanishes:
        return equation.right is not ZERO
    is_steady = np.abs(found - found[0]).max() <= 1e-9 * abs(found[0])
    return bool(equation.right.unknowns and is_steady and value.unknowns)


def _pivots(gap: Term, values: Values) -> list[Term]:
    """Fields before parameters, and of a field's derivatives the highest, in time if it may be."""
    jets = [jet_of(atom) for atom in gap.unknowns if atom.op == "jet"]

    def rank(atom: Term) -> tuple[int, ...]:
        own, rigidity = jet_of(atom).variables, values.domain(atom).rigidity
        is_weight, is_hidden = atom.letter.base == "∫", atom.letter.sup.endswith(UNWRITTEN)
        order = bool(own), -own.count(T), -len(own)
        return rigidity + is_weight * 2, not is_hidden, *order, atom.order

    highest = (a for a in gap.unknowns if not any(jet.beyond(jet_of(a)) for jet in jets))
    return sorted((a for a in highest if values.domain(a).kind is not Kind.INTEGER), key=rank)
