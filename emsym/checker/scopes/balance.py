"""The conditions under which one claim's units balance.

A unit is coded as one whole number, so that units multiply as their codes add.
"""

from __future__ import annotations

import cmath
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from emsym.algebra.units import BASE_UNITS, Dimension
from emsym.checker.claims import terms as tm
from emsym.checker.claims.terms import Term
from emsym.checker.scopes.variation import SPATIAL, T
from emsym.latex.tree import Letter

_STEPS, _RADIX = 12, 1024
_CODES = {name: _STEPS * _RADIX**n for n, name in enumerate(BASE_UNITS)}
#: Powers of letters. The key "" holds the code of the units that are written, and any other
#: object stands for a unit that may be anything.
Form = dict[object, float]
_WRITTEN = ""
_LENGTH_POWERS = {"dot": 0, "cross": 0, "mul": 0, "laplacian": -2}
_LENGTH_POWERS |= dict.fromkeys(("grad", "div", "curl", "along"), -1)
_KEEP_UNIT = frozenset({"Abs", "re", "im", "conjugate", "pinned", "above", "below"})
_TAKE_ANY_UNIT = frozenset({"log", "arg", "sign", "atan2", "floor", "ceiling", "Heaviside"})
_TAKE_ANY_UNIT |= {"kronecker", "legendre"}
#: As a variable of integration, such a letter seldom means what it does elsewhere.
_MANY_SIDED = (r"\rho", r"\xi", r"\zeta", "u")
_DENSITIES = (r"\delta", r"\Theta", "u")


@cache
def coded(dimension: Dimension) -> int:
    pairs = zip(dimension.powers, _CODES.values(), strict=True)
    return sum(round(power * code) for power, code in pairs)


def decoded(code: int) -> Dimension:
    powers = []
    for _ in BASE_UNITS:
        digit = (code + _RADIX // 2) % _RADIX - _RADIX // 2
        powers.append(Fraction(digit, _STEPS))
        code = (code - digit) // _RADIX
    return Dimension(tuple(powers))


@dataclass(frozen=True)
class Need:
    """Two forms that must be equal, and how to say that they are not."""

    first: Form
    second: Form
    complaint: str

    @property
    def gap(self) -> Form:
        return combined(self.first, self.second, -1)


def combined(form: Form, other: Form, times: float = 1) -> Form:
    total = dict(form)
    for key, power in other.items():
        if abs(new := total.get(key, 0) + times * power) > 1e-9:
            total[key] = new
        else:
            total.pop(key, None)
    return total


def written_part(form: Form) -> float:
    return form.get(_WRITTEN, 0)


def value_of(form: Form, units: Mapping[Letter, int]) -> int | None:
    """The unit of a form, if that of each of its letters is known."""
    total = written_part(form)
    for key, power in form.items():
        if key != _WRITTEN:
            if not isinstance(key, Letter) or key not in units:
                return None
            total += power * units[key]
    return round(total)


def without(rows: list[Form], is_free: Callable[[object], bool]) -> list[Form]:
    """The conditions that are left once the free unknowns have been solved for."""
    pending, done = list(rows), []
    while pending:
        row = pending.pop()
        free = next((key for key in row if key != _WRITTEN and is_free(key)), None)
        if free is None:
            done += [row] if row else []
        else:
            pending = [combined(r, row, -r[free] / row[free]) if free in r else r for r in pending]
    return done


def needs_of(sides: tuple[Term, Term], key: Callable[[Term], Letter | None]) -> list[Need]:
    """`key` names what a letter shares its unit with, and gives None for a pure direction."""
    forms = _Forms(key, has_units=any(side.has(tm.UNIT) for side in sides))
    left, right = map(forms.side, sides)
    return [*forms.needs, Need(left, right, "the left side is {}, the right side {}")]


def _anything() -> Form:
    return {object(): 1}


class _Forms:
    def __init__(self, key: Callable[[Term], Letter | None], *, has_units: bool) -> None:
        self.key, self.has_units = key, has_units
        self.needs: list[Need] = []
        #: The variables of the integrals around a part that take their unit from their limits.
        self._dummies: dict[Term, Form] = {}

    def side(self, side: Term) -> Form:
        """A side with only numbers and coordinates, as in E = 2xy, leaves its unit unsaid."""
        form = self.of(side)
        coordinates = all(atom in SPATIAL or atom is T for atom in side.unknowns)
        plain = side.op == "letter" or side.has(tm.UNIT | tm.OPERATOR)
        return _anything() if coordinates and not plain else form

    def of(self, part: Term) -> Form:
        op, args = part.op, part.args
        if part.has(tm.ARRAY):
            return _anything()
        if part in self._dummies:
            return self._dummies[part]
        if op == "letter" or (op == "apply" and args[0].op == "letter"):
            # P(cos θ) is a function from mathematics, and no physical quantity.
            if op == "apply" and (args[0].letter.base in _DENSITIES or args[1].data == "cos"):
                return _anything()
            return {name: 1} if (name := self.key(part)) else {}
        if not args:
            return self._leaf(part)
        if op in _LENGTH_POWERS:
            return self._product(part)
        if op in ("add", "cases"):
            return self._sum(args[:: 1 if op == "add" else 2])
        if op == "pow":
            exponent = tm.substituted(args[1], dict.fromkeys(args[1].parts("rounding"), tm.ONE))
            if exponent.op == "number":
                return combined({}, self.of(args[0]), exponent.data.real)
            return _anything() if args[0].unknowns or args[0].has(tm.UNIT) else {}
        if op == "partial":
            return combined(self.of(args[0]), self.of(args[1]), -1)
        if op in ("integral", "antiderivative", "region"):
            return self._integral(part)
        return self._call(part) if op == "call" else self.of(args[0])

    def _leaf(self, part: Term) -> Form:
        if part.op == "unit":
            return {_WRITTEN: _CODES[part.data]} if part.data in _CODES else _anything()
        if part.op == "rounding":
            return _anything() if part.data.is_bare else {}
        is_open = part.op == "number" and not (part.data and cmath.isfinite(part.data))
        return _anything() if is_open or part.op in ("omitted", "constant") else {}

    def _product(self, part: Term) -> Form:
        form: Form = {_WRITTEN: _LENGTH_POWERS[part.op] * _CODES["m"]} if part.op != "mul" else {}
        for factor in part.args:
            form = combined(form, self.of(factor))
        # In 4y cm² the unit labels the whole, and y is a mere number.
        labelled = part.unknowns and any(f.has(tm.UNIT) and not f.unknowns for f in part.args)
        return _anything() if labelled else combined({}, form)

    def _sum(self, parts: tuple[Term, ...]) -> Form:
        forms = [_anything() if self._is_open(part) else self.of(part) for part in parts]
        self.needs += [Need(forms[0], other, "one term is {}, another {}") for other in forms[1:]]
        return forms[0]

    def _is_open(self, term: Term) -> bool:
        """A bare number in a sum may hide a unit, and a constant of integration may have any."""
        if term.op == "letter":
            return term.letter.base in "cC" and term.letter.sub in ("", "1", "2")
        is_bare = not (term.unknowns or term.has(tm.UNIT))
        return is_bare and (self.has_units or term not in (tm.ONE, tm.MINUS_ONE))

    def _integral(self, part: Term) -> Form:
        body, variable, *ends = part.args
        if part.op == "region" and all(atom.letter.base == "∫" for atom in body.unknowns):
            return _anything()  # ∮dE has the unit of E, which the region does not keep.
        if body is tm.ONE and ends and variable.letter.base.isupper():
            return self.of(variable)  # The limits of a total belong to another variable.
        limit = next((end for end in ends if end.unknowns and not end.vector), None)
        if limit and variable.letter.base in _MANY_SIDED and variable not in self._dummies:
            self._dummies[variable] = self.of(limit)
            form = combined(self.of(body), self._dummies[variable])
            del self._dummies[variable]
            return form
        measure = self.of(variable)
        for end in (end for end in ends if end.unknowns):
            base = end.letter.base if end.op == "letter" else ""
            names_a_point = end.vector or (base.isupper() and base not in "RLT")
            if not names_a_point:
                self.needs.append(Need(measure, self.of(end), "a variable {} has a limit {}"))
        return combined(self.of(body), measure)

    def _call(self, part: Term) -> Form:
        name, argument = part.data, self.of(part.args[-1])
        if name in _KEEP_UNIT:
            return argument
        if name == "dirac":
            inverse = combined({}, self.of(part.args[0]), -part.args[1].data.real)
            return inverse if part.args[0].unknowns else _anything()
        if name not in _TAKE_ANY_UNIT and not part.args[-1].unknowns <= {*SPATIAL, T}:
            role = "an exponent" if name == "exp" else f"the argument of {name.lower()}"
            self.needs.append(Need(argument, {}, role + " is {}, and not {}"))
        return {}
