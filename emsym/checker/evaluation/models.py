"""Premises as rules that rewrite a term until only free unknowns are left in it.

Every rule is a consequence of a premise. So if two sides agree for all values of what is left,
the claim follows.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

from emsym.checker.claims import terms as tm
from emsym.checker.claims.alphabet import UNWRITTEN
from emsym.checker.claims.terms import Term, term
from emsym.checker.evaluation.budget import Budget
from emsym.checker.evaluation.components import Action, Deferral, Setting
from emsym.checker.evaluation.derivatives import derivative, jet_of
from emsym.checker.evaluation.geometry import Parts
from emsym.checker.evaluation.operations import at_source, atom_of, carried_out
from emsym.checker.evaluation.sources import SOURCE
from emsym.checker.scopes.variation import CARTESIAN, SPATIAL, T, is_constant

_PENDING = tm.kinds("deferred", "jet")


@dataclass(frozen=True, eq=False)
class Rule:
    value: Term
    setting: Setting
    #: The premises and laws that it rests on.
    sources: tuple[object, ...] = ()
    #: The x of f(x) = ….
    parameters: Parts = ()
    #: Whether its equation had to be solved for the unknown.
    is_solved: bool = False
    #: The sides of that equation, if the solution meets it at some points only.
    guard: tuple[Term, Term] | None = None


class Model:
    def __init__(self, rules: Mapping[Term, Rule], budget: Budget) -> None:
        self.rules, self.budget = rules, budget
        self._done: dict[Term, Term] = {}
        self._open: set[Term] = set()
        self._without: dict[frozenset[Term], Model] = {}
        #: For each field, those of its derivatives that have a rule.
        self._jets: dict[Term, list[Term]] = {}
        for atom in rules:
            if atom.op == "jet":
                self._jets.setdefault(atom.data.root, []).append(atom)

    def extended(self, atom: Term, rule: Rule) -> Model:
        model = Model({**self.rules, atom: rule}, self.budget)
        root = jet_of(atom).root
        stale = {atom, *(p for p in self._done if p.op == "jet" and p.data.root is root)}
        model._done = {p: value for p, value in self._done.items() if stale.isdisjoint(value.atoms)}
        return model

    def used(self, terms: Iterable[Term]) -> dict[Term, Rule]:
        """The rules that the values of these terms may rest on."""
        found: dict[Term, Rule] = {}
        pending = [(part, False) for part in terms] if self.rules else []
        for part, is_derived in pending:
            named = list(self.rules.keys() & part.atoms)
            if is_derived := is_derived or bool(part.kinds & _PENDING):
                roots = {jet_of(atom).root for atom in part.unknowns}
                named += self.rules.keys() & roots
                named += [jet for root in self._jets.keys() & roots for jet in self._jets[root]]
                named += self._weights
            for atom in tm.ordered(named):
                if atom not in found:
                    found[atom] = self.rules[atom]
                    pending.append((found[atom].value, is_derived))
        return found

    def __call__(self, part: Term) -> Term:
        if not part.kinds & _PENDING and self.rules.keys().isdisjoint(part.atoms):
            return part
        if (value := self._done.get(part)) is None:
            self.budget.spend(2)
            if part.op == "deferred" and part.data.action in (Action.PARTIAL, Action.NABLA):
                value = self._differentiated(part.args[0], part.data)
            elif part.op == "deferred":
                value = carried_out(self, part)
            elif part.op in ("integral", "antiderivative", "sum", "at", "limit"):
                body, variable, *ends = part.args
                inside = self.holding({variable})(body)
                value = tm.rebuilt(part, (inside, variable, *map(self, ends)))
            else:
                value = tm.rebuilt(part, map(self, part.args)) if part.args else self._leaf(part)
            self._done[part] = value
        return value

    def _leaf(self, atom: Term) -> Term:
        if atom in self._open:
            return atom  # Rules that lead back to it say no more of it.
        rule = self.rules.get(atom)
        derived = self._from_field if jet_of(atom).point else self._from_lower_jet
        value = rule.value if rule else derived(atom)
        if value is None:
            return atom
        self._open.add(atom)
        try:
            return self(value)
        finally:
            self._open.discard(atom)

    def _from_field(self, atom: Term) -> Term | None:
        """What a field is at r′, and at any point if it is only another letter's name."""
        jet = jet_of(atom)
        known = (self.rules.get(lower) for lower in (jet.root, *self._jets.get(jet.root, ())))
        if (rule := next(filter(None, known), None)) is None:
            return None
        if jet.root in self.rules and rule.value.op == "letter" and not rule.is_solved:
            is_link = any(name.letter.sup.endswith(UNWRITTEN) for name in (jet.root, rule.value))
            if is_link:
                return atom_of(jet._replace(root=rule.value))
        here = atom_of(jet._replace(point=()))
        if jet.point != SOURCE or (value := self.holding(set(CARTESIAN))(here)) is here:
            return None
        return at_source(value, rule.setting)

    def _from_lower_jet(self, atom: Term) -> Term | None:
        """A rule for a field, or for a derivative of it, gives its further derivatives."""
        jet = jet_of(atom)
        for lower in (jet.root, *self._jets.get(jet.root, ())):
            is_usable = lower in self.rules and lower not in self._readings
            if is_usable and (further := jet.beyond(jet_of(lower))):
                value, setting = lower, self.rules[lower].setting
                for variable in further:
                    value = term("deferred", (value,), Deferral(Action.NABLA, setting, (variable,)))
                return value
        return None

    @cached_property
    def has_impulses(self) -> bool:
        return any(rule.value.has(tm.DISTRIBUTION) for rule in self.rules.values())

    @cached_property
    def _weights(self) -> list[Term]:
        return [atom for atom in self.rules if atom.letter.base == "∫"]

    @cached_property
    def _readings(self) -> set[Term]:
        """The letters whose rules must not be differentiated."""
        return {atom for atom, rule in self.rules.items() if self._is_reading(atom, rule)}

    @staticmethod
    def _is_reading(atom: Term, rule: Rule) -> bool:
        """Such as a value at one moment, or a constant that was found from two fields."""
        if rule.is_solved and atom.op == "letter" and is_constant(atom.letter):
            return True
        if atom is T or rule.setting.variation.is_coordinate(atom):
            return not rule.value.unknowns & SPATIAL and T not in rule.value.atoms
        return rule.value.has(tm.UNIT) and not rule.value.has(tm.UNKNOWN) and not rule.is_solved

    def holding(self, variables: set[Term]) -> Model:
        """The model in which these variables stay themselves."""
        held = frozenset(variables.intersection(self.rules))
        if not held:
            return self
        if held not in self._without:
            rules = {atom: rule for atom, rule in self.rules.items() if atom not in held}
            self._without[held] = Model(rules, self.budget)
            self._without[held]._open = self._open
        return self._without[held]

    def without_rules(self) -> Model:
        return Model({}, self.budget)

    def _differentiated(self, operand: Term, deferral: Deferral) -> Term:
        (variable,) = deferral.variables
        held = next((set(own) for own in (CARTESIAN, SOURCE) if variable in own), {variable})
        body = self.holding(held | self._readings)(operand)
        self.budget.spend(4 + body.length)
        is_applied = operand.op == "deferred" and operand.data.action is Action.APPLY
        surely = bool(operand.unknowns and (not operand.args or is_applied or deferral.detail))
        nabla = deferral.action is Action.NABLA
        return self(derivative(body, variable, deferral.setting, nabla=nabla, surely=surely))
