"""The conditions under which one claim's dimensions balance, and the ways to meet them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

import sympy as sp

from emsym.algebra.dimensions import LENGTH_POWERS
from emsym.algebra.units import BASE_UNITS, Dimension
from emsym.algebra.vectors import Norm, Partial
from emsym.algebra.written import CONSTANT, METRE, OMITTED, UNITS, Applied, At, Mean, Over
from emsym.checker.expansion import symbols_in
from emsym.checker.letters import Symbol
from emsym.checker.variation import SPATIAL, T
from emsym.latex.tree import Letter

#: A dimension as powers of letters and units. Any other key is an unknown that may be anything.
Form = dict[object, Fraction]
#: The dimensions that each letter may have. None is any.
Choices = Mapping[Letter, set[Dimension] | None]

_KEEPS = (Norm, sp.Abs, sp.re, sp.im, sp.conjugate, At, Mean, sp.Sum)
_ACCEPTS_ANY = (sp.log, sp.arg, sp.sign, sp.atan2)
#: After a d, these may be an element of area or of volume.
_ELEMENTS = ("a", "s", "f", "v", r"\tau", r"\sigma")
_CURRENT = BASE_UNITS.index("A")
_MOST_STEPS = 20_000
_PERMITTIVITY, _SPEED = Dimension.parse("F/m"), Dimension.parse("m/s")


@dataclass(frozen=True)
class Need:
    """Two forms that must be equal, and how to say that they are not."""

    first: Form
    second: Form
    complaint: str

    @property
    def gap(self) -> Form:
        return _sum(self.first, _scaled(self.second, Fraction(-1)))


def _sum(*forms: Form) -> Form:
    total: Form = defaultdict(Fraction)
    for form in forms:
        for key, power in form.items():
            total[key] += power
    return {key: power for key, power in total.items() if power}


def _scaled(form: Form, factor: Fraction) -> Form:
    return {key: power * factor for key, power in form.items()}


def _anything() -> Form:
    return {object(): Fraction(1)}


def may_hide_unit(number: sp.Expr) -> bool:
    """377, 120π and 503 stand for quantities. The factors of algebra are products of 2 and 3."""
    return bool(number.is_Rational) and any(
        n > 9 and (6**8 % n or n > 128) for n in (abs(number.p), number.q)
    )


@cache
def _code(dimension: Dimension) -> float:
    """Dimensions multiply as these numbers add, which makes the search quick."""
    return sum(
        float(p) * w
        for p, w in zip(dimension.powers, (1, 2**0.5, 3**0.5, 5**0.5, 7**0.5), strict=True)
    )


class Balance:
    def __init__(
        self,
        lhs: sp.Expr,
        rhs: sp.Expr,
        key: Callable[[Letter], Letter],
        is_pure: Callable[[Letter], bool],
    ) -> None:
        self._key, self._is_pure = key, is_pure
        self.needs: list[Need] = []
        self.has_units = any(symbols_in(side) & set(UNITS) for side in (lhs, rhs))
        left, right = self._side(lhs), self._side(rhs)
        self.right_is_bare = (
            not any(isinstance(k, Letter) or k in UNITS for k in right)
            and not self.has_units
            and not any(may_hide_unit(n) for n in rhs.atoms(sp.Rational) if rhs.has(sp.pi))
        )
        self.needs.append(Need(left, right, "the left side is {}, the right side {}"))
        self.letters = list(
            dict.fromkeys(k for need in self.needs for k in need.gap if isinstance(k, Letter))
        )

    def _side(self, side: sp.Expr) -> Form:
        """A side that has only numbers and coordinates, as in E = 2xy, leaves its unit unsaid."""
        form = self._form(side)
        named = [key for key in form if isinstance(key, Letter)]
        coordinates = {s.letter for s in (*SPATIAL, T) if isinstance(s, Symbol)}
        unsaid = (
            all(letter in coordinates for letter in named)
            and not side.is_Symbol
            and not symbols_in(side) & set(UNITS)
        )
        quantities = [
            s for s in symbols_in(side) if isinstance(s, Symbol) and s.letter not in coordinates
        ]
        return (
            _anything()
            if unsaid and (not quantities or side.has(sp.Function)) and not side.has(sp.Integral)
            else form
        )

    def _form(self, expr: sp.Expr) -> Form:
        if isinstance(expr, Symbol) and expr.letter.prefix == "d" and expr.letter.base in _ELEMENTS:
            return _anything()
        if isinstance(expr, Symbol):
            return {} if self._is_pure(expr.letter) else {self._key(expr.letter): Fraction(1)}
        if expr.is_Atom:
            free = expr in (OMITTED, CONSTANT, 0) or expr.is_infinite or may_hide_unit(expr)
            return {expr: Fraction(1)} if expr in UNITS else _anything() if free else {}
        if type(expr) in LENGTH_POWERS:
            form = _sum({METRE: Fraction(LENGTH_POWERS[type(expr)])}, *map(self._form, expr.args))
            labelled = any(a in UNITS or (a.is_Pow and a.base in UNITS) for a in expr.args)
            return (
                _anything()
                if labelled and any(isinstance(s, Symbol) for s in symbols_in(expr))
                else form
            )
        if expr.is_Add or isinstance(expr, sp.Piecewise):
            terms = [t.args[0] if isinstance(expr, sp.Piecewise) else t for t in expr.args]
            forms = [
                _anything() if self.has_units and t.is_number else self._form(t) for t in terms
            ]
            self.needs += [
                Need(forms[0], other, "one term is {}, another {}") for other in forms[1:]
            ]
            return forms[0]
        if expr.is_Pow and expr.exp.is_Rational:
            return _scaled(self._form(expr.base), Fraction(expr.exp.p, expr.exp.q))
        if isinstance(expr, Applied):
            is_density = isinstance(expr.args[0], Symbol) and expr.args[0].letter.base in (
                r"\delta",
                r"\Theta",
                "u",
            )
            return _anything() if is_density else self._form(expr.args[0])
        if isinstance(expr, _KEEPS):
            return self._form(expr.args[0])
        if isinstance(expr, Partial):
            return _sum(self._form(expr.args[0]), _scaled(self._form(expr.args[1]), Fraction(-1)))
        if isinstance(expr, Over):
            return _sum(self._form(expr.args[0]), self._form(expr.args[2]))
        if isinstance(expr, sp.Integral):
            return _sum(
                self._form(expr.args[0]), *(self._measure(limit) for limit in expr.args[1:])
            )
        if expr.is_Pow:
            return _anything()
        if not isinstance(expr, _ACCEPTS_ANY):
            name = (
                "an exponent"
                if isinstance(expr, sp.exp)
                else f"the argument of {type(expr).__name__.lower()}"
            )
            self.needs.append(Need(self._form(expr.args[-1]), {}, name + " is {}, and not {}"))
        return {}

    def _measure(self, limit: sp.Tuple) -> Form:
        variable, *ends = limit
        form = self._form(variable)
        self.needs += [
            Need(form, self._form(end), "a variable {} has a limit {}")
            for end in ends
            if end.free_symbols
            and not (
                isinstance(end, Symbol)
                and end.letter.base.isupper()
                and end.letter.base not in "RLT"
            )
        ]
        return form

    def _rows(self, choices: Choices, needs: list[Need] | None = None) -> list[Form]:
        """The conditions that are left once the free unknowns have been solved for."""
        rows = [need.gap for need in (self.needs if needs is None else needs)]
        done = []
        while rows:
            row = rows.pop()
            free = next((k for k in row if k not in UNITS and choices.get(k) is None), None)  # type: ignore[call-overload]
            if free is None:
                done += [row] if row else []
            else:
                rows = [
                    _sum(r, _scaled(row, -r[free] / row[free])) if free in r else r for r in rows
                ]
        return done

    def _solutions(
        self, choices: Mapping[Letter, Iterable[Dimension] | None], rows: list[Form]
    ) -> Iterator[dict[Letter, Dimension]]:
        """Raises TimeoutError if there are too many ways to try."""
        order = list(
            dict.fromkeys(k for row in sorted(rows, key=len) for k in row if isinstance(k, Letter))
        )
        checks: dict[int, list[tuple[float, list[tuple[Letter, float]]]]] = defaultdict(list)
        for row in rows:
            powers = [(k, float(p)) for k, p in row.items() if isinstance(k, Letter)]
            constant = sum(float(row.get(unit, 0)) * _code(unit.dimension) for unit in UNITS)
            checks[max((order.index(k) + 1 for k, _ in powers), default=0)].append(
                (constant, powers)
            )
        codes: dict[Letter, float] = {}
        chosen: dict[Letter, Dimension] = {}
        steps = 0

        def extend(depth: int) -> Iterator[dict[Letter, Dimension]]:
            nonlocal steps
            if (steps := steps + 1) > _MOST_STEPS:
                raise TimeoutError
            if any(
                abs(c + sum(codes[k] * p for k, p in powers)) > 1e-9 for c, powers in checks[depth]
            ):
                return
            if depth == len(order):
                yield dict(chosen)
                return
            for dimension in choices[order[depth]] or ():
                chosen[order[depth]], codes[order[depth]] = dimension, _code(dimension)
                yield from extend(depth + 1)

        return extend(0)

    def fitting(self, choices: Choices) -> dict[Letter, set[Dimension]] | None:
        """The dimensions that each letter has in some solution, or None if there is no solution."""
        found: dict[Letter, set[Dimension]] = defaultdict(set)
        solutions = self._solutions(choices, self._rows(choices))
        solved = False
        try:
            for count, solution in enumerate(solutions):
                solved = True
                if count > 40:
                    return {}
                for letter, dimension in self._completed(solution, choices).items():
                    found[letter].add(dimension)
        except TimeoutError:
            return {}
        return found if solved else None

    def _completed(
        self, solution: dict[Letter, Dimension], choices: Choices
    ) -> dict[Letter, Dimension]:
        """Add the free letters whose dimension the others fix."""
        for row in (need.gap for need in self.needs):
            unknown = [key for key in row if key not in solution and key not in UNITS]
            if len(unknown) == 1 and isinstance(letter := unknown[0], Letter):
                rest = _value({k: p for k, p in row.items() if k != letter}, solution)
                solution = solution | {letter: rest ** (-1 / row[letter])}
        return solution

    def ways_out(self, choices: Choices) -> set[tuple[Letter, Dimension | None]]:
        """Each letter that would balance the claim if it alone had another dimension."""
        freed = ((letter, self.fitting({**choices, letter: None})) for letter in self.letters)
        return {
            (letter, d)
            for letter, found in freed
            if found is not None
            for d in found.get(letter) or [None]
        }

    def fits_other_units(self, choices: Choices, *, stated: bool) -> bool:
        """Gaussian and natural units leave out ε₀, and place c otherwise."""
        has_c = stated or any(letter.base in "cBHEDAM" for letter in self.letters)
        permittivities = {_PERMITTIVITY ** Fraction(k, 2) for k in range(-4, 5)}
        speeds = {_SPEED**k for k in range(-3, 4)} if has_c else {Dimension()}
        options, needs = dict(choices), []
        for n, need in enumerate(self.needs):
            inside = (choices[key] or () for key in need.gap if isinstance(key, Letter))
            if stated or any(d.powers[_CURRENT] for dimensions in inside for d in dimensions):
                hidden = {Letter("ε", sub=str(n)): permittivities, Letter("v", sup=str(n)): speeds}
                options |= hidden
                need = Need(_sum(need.first, dict.fromkeys(hidden, Fraction(1))), need.second, "")
            needs.append(need)
        try:
            return any(True for _ in self._solutions(options, self._rows(options, needs)))
        except TimeoutError:
            return True

    def explained(
        self, choices: Choices, preferred: Mapping[Letter, list[Dimension]]
    ) -> tuple[str, dict[Letter, Dimension]] | None:
        """The one condition that fails if each letter has the likeliest sense for the rest."""
        for culprit in self.needs:
            others = [need for need in self.needs if need is not culprit]
            try:
                solution = next(self._solutions(preferred, self._rows(choices, others)), None)
            except TimeoutError:
                continue
            if solution is not None:
                solution = {k: options[0] for k, options in preferred.items() if options} | solution
                named = {*culprit.first, *culprit.second}
                if all(key in solution or key in UNITS for key in named):
                    units = (
                        spoken(_value(form, solution)) for form in (culprit.first, culprit.second)
                    )
                    return culprit.complaint.format(*units), {
                        k: d for k, d in solution.items() if k in named
                    }
        return None


def _value(form: Form, solution: Mapping[Letter, Dimension]) -> Dimension:
    total = Dimension()
    for key, power in form.items():
        total *= (solution[key] if isinstance(key, Letter) else key.dimension) ** power  # type: ignore[attr-defined]
    return total


def spoken(dimension: Dimension) -> str:
    return "a pure number" if dimension == Dimension() else f"in {dimension}"
