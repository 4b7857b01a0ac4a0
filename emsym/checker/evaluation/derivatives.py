"""Derivatives of scalar terms. Each derivative of an unknown field is a new unknown, a jet."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from emsym.checker.claims import terms as tm
from emsym.checker.claims.terms import MINUS_ONE, ONE, ZERO, Term, UnsupportedError, add, call, mul
from emsym.checker.evaluation.components import Setting
from emsym.checker.evaluation.geometry import Parts
from emsym.checker.evaluation.indices import whole_of
from emsym.checker.evaluation.sources import SOURCE
from emsym.checker.evaluation.sums import is_of_one_term
from emsym.checker.scopes.variation import CARTESIAN, POSITION, SPATIAL, T, is_constant, is_explicit

HIGHEST_ORDER = 6
_LONGEST = 1500


class Jet(NamedTuple):
    """`root`, differentiated by `variables`, at `point` if it is not taken where it usually is."""

    root: Term
    variables: Parts = ()
    point: Parts = ()

    def beyond(self, lower: Jet) -> list[Term]:
        """The further variables, if this is a higher derivative of the other."""
        further = list(self.variables)
        for variable in lower.variables:
            if variable not in further:
                return []
            further.remove(variable)
        return further if self.root is lower.root and self.point == lower.point else []

    def __str__(self) -> str:
        return str([[part.order for part in parts] for parts in ((self.root,), *self[1:])])


def jet_of(atom: Term) -> Jet:
    found: Jet = atom.data if atom.op == "jet" else Jet(atom)
    return found


def _derived(atom: Term, variable: Term) -> Term:
    jet = jet_of(atom)
    if len(jet.variables) >= HIGHEST_ORDER:
        raise UnsupportedError("a derivative of this order is not supported")
    variables = sorted((*jet.variables, variable), key=lambda part: part.order)
    return tm.term("jet", (), jet._replace(variables=tuple(variables)))


def at_point(atom: Term, point: Parts) -> Term:
    jet = jet_of(atom)
    # At a point of one coordinate, a derivative by that coordinate is one by the argument.
    single = len(point) == 1 and len(set(jet.variables)) == 1 and not jet.point
    variables = (ZERO,) * len(jet.variables) if single else jet.variables
    return tm.term("jet", (), Jet(jet.root, variables, (*jet.point, *point)))


def name_of(atom: Term) -> str:
    """An unknown for a message, such as ∂_t E_x."""
    jet = jet_of(atom)
    derivatives = "".join(f"∂_{by!r} " if by.op == "letter" else "∂ " for by in jet.variables)
    return derivatives + repr(jet.root) + "(…)" * bool(jet.point)


def _squared(operand: Term) -> Term:
    return tm.power(operand, tm.TWO)


def _per_root(operand: Term) -> Term:
    return tm.power(operand, tm.number(-0.5))


def _bell(x: Term) -> Term:
    return mul(tm.number(2 / math.sqrt(math.pi)), call("exp", tm.negative(_squared(x))))


#: The derivative of each function, from its argument and its value.
_SLOPES: dict[str, Callable[[Term, Term], Term]] = {
    "exp": lambda x, f: f,
    "log": lambda x, f: tm.power(x, MINUS_ONE),
    "sin": lambda x, f: call("cos", x),
    "cos": lambda x, f: tm.negative(call("sin", x)),
    "tan": lambda x, f: add(ONE, _squared(f)),
    "cot": lambda x, f: tm.negative(add(ONE, _squared(f))),
    "sec": lambda x, f: mul(f, call("tan", x)),
    "csc": lambda x, f: tm.negative(mul(f, call("cot", x))),
    "sinh": lambda x, f: call("cosh", x),
    "cosh": lambda x, f: call("sinh", x),
    "tanh": lambda x, f: tm.minus(ONE, _squared(f)),
    "coth": lambda x, f: tm.minus(ONE, _squared(f)),
    "sech": lambda x, f: tm.negative(mul(f, call("tanh", x))),
    "asin": lambda x, f: _per_root(tm.minus(ONE, _squared(x))),
    "acos": lambda x, f: tm.negative(_per_root(tm.minus(ONE, _squared(x)))),
    "atan": lambda x, f: tm.over(ONE, add(ONE, _squared(x))),
    "acot": lambda x, f: tm.over(MINUS_ONE, add(ONE, _squared(x))),
    "asinh": lambda x, f: _per_root(add(ONE, _squared(x))),
    "acosh": lambda x, f: _per_root(tm.minus(_squared(x), ONE)),
    "atanh": lambda x, f: tm.over(ONE, tm.minus(ONE, _squared(x))),
    "Sinc": lambda x, f: tm.over(tm.minus(call("cos", mul(tm.PI, x)), f), x),
    "erf": lambda x, f: _bell(x),
    "erfc": lambda x, f: tm.negative(_bell(x)),
    "Si": lambda x, f: tm.over(call("sin", x), x),
    "Ci": lambda x, f: tm.over(call("cos", x), x),
}


#: The shares of the orders n − 1 and n + 1 in the derivative of the order n.
_BESSEL = {"besselj": (0.5, -0.5), "bessely": (0.5, -0.5), "besseli": (0.5, 0.5)}
_BESSEL["besselk"] = -0.5, -0.5


def _legendre_slope(value: Term) -> Term:
    degree, order, x = value.args
    higher = add(degree, ONE)
    above = mul(tm.minus(higher, order), call("legendre", higher, order, x))
    return tm.over(tm.minus(above, mul(higher, x, value)), tm.minus(_squared(x), ONE))


def derivative(
    operand: Term, variable: Term, setting: Setting, *, nabla: bool = False, surely: bool = False
) -> Term:
    """`surely` says that the operand is known to vary, though none of its letters may be."""
    key = operand, variable, nabla, surely
    if (rate := setting.rates.get(key)) is None:
        if operand.length > _LONGEST:
            raise UnsupportedError("its derivatives grow too long")
        rates = _Rates(operand, variable, setting, nabla)
        rate = rates.of(operand)
        if rate is ZERO and surely and not rates.explicit:
            rate = _Rates(operand, variable, setting, nabla, all_vary=True).of(operand)
        setting.rates[key] = rate
    return rate


class _Rates:
    def __init__(
        self, operand: Term, variable: Term, setting: Setting, nabla: bool, all_vary: bool = False
    ) -> None:
        self.variable, self.setting, self.nabla = variable, setting, nabla
        self.variation, self.geometry = setting.variation, setting.geometry
        self.explicit, self.all_vary = is_explicit(operand, variable), all_vary
        self._moving = self._moving_in(operand)
        self._mode = variable, self.explicit, self._moving, all_vary

    def _moving_in(self, operand: Term) -> frozenset[Term]:
        """The other coordinates that move with the variable."""
        geometry, inside = self.geometry, operand.atoms
        if self.variable not in CARTESIAN:
            moves = self.variable in geometry.coordinates and operand in CARTESIAN
            return frozenset(CARTESIAN if moves or inside.issuperset(CARTESIAN) else ())
        if inside.isdisjoint(geometry.coordinates):
            return frozenset()
        # Beside x and z, θ is more likely an angle of incidence.
        straight = not inside.isdisjoint(CARTESIAN) and geometry.radius not in inside
        fixed = (straight or not self.nabla) != ("angles" in self.setting.unusual)
        usable = (c for c in geometry.coordinates if self.variation.is_coordinate(c))
        return frozenset({geometry.radius} if fixed else {geometry.radius, *usable})

    def of(self, part: Term) -> Term:
        if not part.kinds & tm.UNKNOWN:
            return ZERO
        known, key = self.setting.rates, (part, self._mode)
        if (rate := known.get(key)) is None:
            rate = known[key] = self._chained(part) if part.args else self._leaf(part)
        return rate

    def _chained(self, part: Term) -> Term:
        op, args = part.op, part.args
        if op == "add":
            return add(*map(self.of, args))
        if op == "mul":
            rates = ((n, self.of(factor)) for n, factor in enumerate(args))
            return add(*(mul(*args[:n], r, *args[n + 1 :]) for n, r in rates if r is not ZERO))
        if op == "pow":
            base, exponent = args
            is_number = exponent.op == "number"
            lower = tm.number(exponent.data - 1) if is_number else tm.minus(exponent, ONE)
            by_base = mul(exponent, tm.power(base, lower), self.of(base))
            return add(by_base, mul(part, call("log", base), self.of(exponent)))
        if op == "cases":
            return tm.term(op, tuple(arg if n % 2 else self.of(arg) for n, arg in enumerate(args)))
        return self._call(part) if op == "call" else self._bound(part)

    def _call(self, part: Term) -> Term:
        name, argument = part.data, part.args[-1]
        if name == "coordinate" and argument in self.geometry.coordinates:
            return self._coordinate_rate(argument)
        if name == "impulse":
            return mul(
                call(name, part.args[0], tm.number(argument.data + 1)), self.of(part.args[0])
            )
        rate = self.of(argument)
        if all(self.of(arg) is ZERO for arg in part.args) or name == "coordinate":
            return rate
        if name in ("re", "im", "conjugate"):
            return call(name, rate)
        if name == "Abs":
            return tm.over(call("re", mul(call("conjugate", argument), rate)), part)
        if name in _BESSEL:
            below, above = (call(name, add(part.args[0], n), argument) for n in (MINUS_ONE, ONE))
            return mul(add(*map(mul, map(tm.number, _BESSEL[name]), (below, above))), rate)
        if name == "legendre":
            return mul(_legendre_slope(part), rate)
        if name not in _SLOPES:
            raise UnsupportedError(f"the derivative of {name} is not supported")
        return mul(_SLOPES[name](argument, part), rate)

    def _bound(self, part: Term) -> Term:
        if part.op not in ("integral", "antiderivative", "sum", "at"):
            raise UnsupportedError("the derivative of a limit is not supported")
        body, name, *ends = part.args
        if part.op == "antiderivative" and name is self.variable:
            return body
        inside = ZERO if name is self.variable else self.of(body)
        total = tm.rebuilt(part, (inside, name, *ends)) if inside is not ZERO else ZERO
        if part.op == "at":
            slope = derivative(body, name, self.setting) if self.of(ends[0]) is not ZERO else ZERO
            return add(total, mul(tm.term("at", (slope, name, ends[0])), self.of(ends[0])))
        for sign, end in zip((MINUS_ONE, ONE), ends, strict=False):
            total = add(total, mul(sign, self.of(end), tm.substituted(body, {name: end})))
        return total

    def _coordinate_rate(self, coordinate: Term) -> Term:
        same = ONE if coordinate is self.variable else ZERO
        return self.geometry.rates.get((coordinate, self.variable), same)

    def _leaf(self, atom: Term) -> Term:
        variable, variation, jet = self.variable, self.variation, jet_of(atom)
        if atom is variable:
            return ONE
        if jet.point == SOURCE:
            if variable in SOURCE:
                return _derived(atom, CARTESIAN[SOURCE.index(variable)])
            moves = variable is T and varies(atom, T, self.setting, explicit=False)
            return _derived(atom, T) if moves else ZERO
        if jet.point:
            slopes = (_derived(atom, tm.number(n)) for n in range(len(jet.point)))
            return add(*map(mul, slopes, map(self.of, jet.point)))
        if atom in self._moving:
            return self._coordinate_rate(atom)
        if variation.is_coordinate(atom):
            own = variation.is_differentiated(atom.letter, variable)
            shown = variable not in SPATIAL and variation.is_shown(atom.letter, variable)
            return _derived(atom, variable) if own or shown else ZERO
        in_space = jet.variables and variable in SPATIAL and jet.variables[0] in SPATIAL
        moves = varies(atom, variable, self.setting, explicit=self.explicit and not jet.variables)
        may_vary = self.all_vary and not is_constant(variation.alphabet.family(atom.letter))
        if not (in_space or moves or may_vary):
            return ZERO
        if variable not in CARTESIAN and variable not in self.geometry.coordinates:
            return _derived(atom, variable)
        coordinates = variation.coordinates_of(atom.letter)
        if not {*CARTESIAN, *self.geometry.coordinates}.issuperset(coordinates):
            coordinates = CARTESIAN  # B(ρ) varies, though ρ is no coordinate here.
        named = variation.section.variables & {*CARTESIAN, *self.geometry.coordinates}
        if named and coordinates == CARTESIAN and "symmetric" in self.setting.unusual:
            coordinates = tuple(named)
        rates = ((c, self._coordinate_rate(c)) for c in coordinates)
        return add(*(mul(_derived(atom, c), rate) for c, rate in rates if rate is not ZERO))


def varies(atom: Term, variable: Term, setting: Setting, *, explicit: bool) -> bool:
    """Whether an unknown that is no coordinate depends on the variable."""
    variation = setting.variation
    is_held = "uniform" in setting.unusual and not variation.is_differentiated(atom.letter)
    if is_held or variation.is_coordinate(atom):
        return False
    if is_of_one_term(atom.letter):
        kind = POSITION if variable in SPATIAL else variable
        return any((n.base, by) == (atom.letter.base, kind) for n, by in variation.section.shown)
    names = filter(None, (atom.letter, whole_of(atom.letter)))
    return any(variation.varies(name, variable, explicit=explicit) for name in names)
