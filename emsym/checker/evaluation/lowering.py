"""Premises as equations between scalars. That takes no steps, so claims may share the work."""

from __future__ import annotations

from emsym.checker.claims.terms import Term, UnsupportedError
from emsym.checker.evaluation.components import Components, Setting
from emsym.checker.evaluation.solving import Equation
from emsym.checker.scopes.premises import Premise
from emsym.checker.scopes.variation import Variation

_SETTLED_LATE = frozenset({"uniform", "symmetric", "angles", "cylindrical"})


def equations_of(sides: tuple[Term, Term], setting: Setting, source: object) -> list[Equation]:
    left, right = sides
    parameters: tuple[Term, ...] = ()
    components = Components(setting)
    if left.op == "apply" and all(arg.op == "letter" for arg in left.args):
        parameters = tuple(part for arg in left.args[1:] for part in components(arg))
        left = left.args[0]
    try:
        pairs = components.pairs(left, right)
    except UnsupportedError:
        return []
    return [Equation(a, b, setting, (source,), parameters) for a, b in pairs if a is not b]


class Lowering:
    def __init__(self) -> None:
        self._equations: dict[Premise, list[Equation]] = {}
        self._settings: dict[tuple[Variation, frozenset[str]], Setting] = {}

    def setting(self, variation: Variation, unusual: frozenset[str]) -> Setting:
        """One for a line as a claim and as a premise, which then share their derivatives."""
        key = variation, unusual & _SETTLED_LATE
        if key not in self._settings:
            self._settings[key] = Setting.of(*key)
        return self._settings[key]

    def equations(self, premise: Premise) -> list[Equation]:
        if premise not in self._equations:
            setting = self.setting(premise.variation, premise.unusual)
            self._equations[premise] = equations_of(premise.sides, setting, premise)
        return self._equations[premise]
