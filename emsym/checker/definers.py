"""Find the definitions that a formula leads to."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping

import sympy as sp

from emsym.checker.context import Premise
from emsym.checker.expansion import Definition, symbols_in
from emsym.checker.letters import Letters
from emsym.checker.worlds import Equation


def definitions_behind(
    symbols: Iterable[sp.Symbol], definitions: Mapping[sp.Expr, Definition]
) -> frozenset[object]:
    """The premises whose definitions could be put in, directly or by way of others."""
    if not definitions:
        return frozenset()
    bases = {name.letter.base for name in symbols if hasattr(name, "letter")}
    pending = [name for name in definitions if name.letter.base in bases]
    found: dict[sp.Expr, object] = {}
    while pending:
        name = pending.pop()
        if name in definitions and name not in found:
            found[name] = definitions[name].source
            pending += symbols_in(definitions[name].value)
    return frozenset(found.values())


class Definers:
    """Finds the latest definition of each unknown."""

    def __init__(
        self,
        premises: list[Premise],
        letters: Letters,
        lowered: Callable[[Premise], list[Equation]],
    ) -> None:
        self._letters, self._lowered = letters, lowered
        self._by_family: dict[object, list[Premise]] = {}
        for premise in premises:
            if premise.valued is not None:
                self._by_family.setdefault(self.family(premise.valued), []).append(premise)
        for candidates in self._by_family.values():
            candidates.sort(key=lambda premise: premise.is_reversed)

    def family(self, atom: sp.Symbol) -> object:
        """The same for a vector and its components."""
        letter = getattr(atom, "letter", None)
        return letter and (
            letter.base,
            letter.sub.rstrip("xyz "),
            letter.primes,
            letter.prefix,
            letter.sup,
        )

    def families(self, premise: Premise) -> frozenset[object]:
        if premise.families is None:
            premise.families = frozenset(map(self.family, premise.symbols)) - {None}
        return premise.families

    def closure(self, equations: list[Equation], wanted: frozenset[sp.Symbol]) -> list[Equation]:
        """The equations, and the definitions of all the unknowns that they leave open."""
        found = list(equations)
        needs = {e.subject: e.atoms - {e.subject} for e in reversed(found) if e.subject is not None}
        pending = sorted(wanted.union(*(e.atoms for e in found)), key=lambda atom: atom.name)
        for atom in pending:
            if atom in needs:
                continue
            candidates = (
                e for p in self._by_family.get(self.family(atom), ())[:6] for e in self._lowered(p)
            )
            for equation in candidates:
                fixes = equation.subject == atom or equation.atoms == {atom}
                if fixes and not _reaches(equation.atoms - {atom}, atom, needs):
                    found.append(equation)
                    needs[atom] = equation.atoms - {atom}
                    pending += sorted(needs[atom] - set(pending), key=lambda atom: atom.name)
                    break
        return found


def _reaches(
    start: frozenset[sp.Symbol], goal: sp.Symbol, needs: Mapping[sp.Symbol, frozenset[sp.Symbol]]
) -> bool:
    seen, pending = set(start), list(start)
    while pending:
        fresh = needs.get(pending.pop(), frozenset()) - seen
        seen |= fresh
        pending += fresh
    return goal in seen
