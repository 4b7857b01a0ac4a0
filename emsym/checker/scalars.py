"""A document's formulas as Cartesian components, with the derivatives carried out.

Unlike `emsym.algebra.components`, which it extends, this must guess what varies, put in the
definitions of what is differentiated, and name the unknowns alike in every formula.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra.batch import unknowns
from emsym.algebra.components import Parts, UnsupportedError, dot
from emsym.algebra.regions import REGIONS, Circulation, Flux, OutwardFlux
from emsym.algebra.vectors import COMPONENTWISE, NABLA, Curl, Div, Norm, Operation, Partial
from emsym.algebra.written import Applied, At, Mean, Over, Tends, as_written
from emsym.checker.atoms import Atom, atom_at, derivative_of, named_atom, parts_of
from emsym.checker.expansion import Expansion, rebuilt, renames, symbols_in
from emsym.checker.letters import Symbol, symbol
from emsym.checker.variation import (
    CARTESIAN,
    CURVED_AXES,
    POSITION,
    SPATIAL,
    T,
    is_constant,
    is_explicit,
)
from emsym.checker.worlds import Equation
from emsym.latex.tree import Letter

OMEGA = symbol(Letter(r"\omega"))
_INTEGRALS = (sp.Integral, Over, *REGIONS)
_ZERO, _ONE = sp.S.Zero, sp.S.One


class Scalars(Expansion):
    def _lower(self, expr: sp.Expr) -> Parts:
        self.budget.spend(15)
        if expr in co.BASIS:
            self.curved |= expr in CURVED_AXES
            return self.geometry.axis(expr)
        if (
            isinstance(expr, Symbol)
            and "mean" in expr.letter.marks
            and (mean := self._mean_letter(expr))
        ):
            return mean
        if isinstance(expr, (Partial, *NABLA, Applied, At, Mean, sp.Integral, sp.Sum)):
            outer = set(self._open)
            try:
                return self._operator(expr)
            finally:
                self._open = outer
        if expr.is_Atom:
            return parts_of(expr) if getattr(expr, "vector", False) else (expr,)
        if isinstance(expr, _INTEGRALS):
            return self._region(expr)
        if isinstance(expr, sp.Piecewise):
            return self._cases(expr)
        return self._combined(expr)

    def _operator(self, expr: sp.Expr) -> Parts:
        if isinstance(expr, (Partial, *NABLA)):
            return self._differential(expr)
        if isinstance(expr, Applied):
            return self._applied(*expr.args)
        if isinstance(expr, At):
            return self._at(expr)
        return self._mean(expr.args[0]) if isinstance(expr, Mean) else self._bound(expr)

    def _combined(self, expr: sp.Expr) -> Parts:
        operands = [self._factor(arg, expr) for arg in expr.args]
        if isinstance(expr, Norm):
            return (sp.sqrt(sp.Add(*(sp.Abs(u, evaluate=False) ** 2 for u in operands[0]))),)
        if isinstance(expr, COMPONENTWISE):
            return tuple(
                expr.func(part, evaluate=False) if part != 0 else part for part in operands[0]
            )
        if isinstance(expr, Operation) or any(len(parts) > 1 for parts in operands):
            return self._operation(expr, operands)
        return (rebuilt(expr, [parts[0] for parts in operands]),)

    def _factor(self, factor: sp.Expr, whole: sp.Expr) -> Parts:
        """x∫f dx must not look the same as ∫xf dx, though both become a weight times xf."""
        if not (whole.is_Mul and isinstance(factor, _INTEGRALS)):
            return self.parts(factor)
        variables = factor.variables if isinstance(factor, sp.Integral) else (POSITION,)
        outside = [s for arg in whole.args if not arg.has(*_INTEGRALS) for s in symbols_in(arg)]
        bound = isinstance(factor, sp.Integral) and any(s in variables for s in outside)
        self._shadowed = bound or any(self._varies(s, v) for s in outside for v in variables)
        try:
            return self._lower(factor) if self._shadowed else self.parts(factor)
        finally:
            self._shadowed = False

    def _cases(self, expr: sp.Piecewise) -> Parts:
        values = [self.parts(piece) for piece, _ in expr.args]
        tests = [
            test.xreplace({s: self.scalar(s) for s in test.atoms(Operation)})
            for _, test in expr.args
        ]
        pieces = (
            zip((v[n % len(v)] for v in values), tests, strict=True)
            for n in range(max(map(len, values)))
        )
        return tuple(sp.Piecewise(*piece, evaluate=False) for piece in pieces)

    def _applied(self, function: sp.Expr, *arguments: sp.Expr) -> Parts:
        plain = all(argument.is_Symbol for argument in arguments)
        inner = function
        while isinstance(inner, Partial | Applied):
            inner = inner.args[0]
        definition = self._definition(inner)
        parameters = definition.parameters if definition else ()
        if not parameters and isinstance(inner, Symbol):
            names = self.variation.letters.signature(inner.letter, len(arguments))
            parameters = tuple(map(self.variation.letters.value, names))
        if arguments == parameters or (
            plain and not (definition and renames(definition, arguments))
        ):
            return self.parts(function)
        if definition and len(parameters) == len(arguments):
            value = self._put_in(function, parameters)
            changed = [(p, a) for p, a in zip(parameters, arguments, strict=True) if p != a]
            if value != function and all(p in symbols_in(value) for p, _ in changed):
                return self._put(self.parts(value), changed)
        point = tuple(part for argument in arguments for part in self.parts(argument))
        if not function.is_Symbol:
            return self._put(self.parts(function), list(zip(parameters, arguments, strict=False)))
        return tuple(atom_at(part, point) for part in self.parts(function))

    def _put(self, parts: Parts, values: list[tuple[sp.Expr, sp.Expr]]) -> Parts:
        pairs = [(self.parts(name), self.parts(value)) for name, value in values]
        names = [name for these, _ in pairs for name in these]
        targets = [value[n % len(value)] for these, value in pairs for n in range(len(these))]
        if not names or not all(name.is_Symbol for name in names):
            raise UnsupportedError("only a letter can be given a value")
        varying = {
            a
            for part in parts
            for a in unknowns(part)
            if any(self._varies(a, n, explicit=True) for n in names)
        }
        moved = {a: atom_at(a, tuple(targets)) for a in varying}
        return tuple(
            At(part.xreplace(moved), sp.Tuple(*names), sp.Tuple(*targets)) for part in parts
        )

    def _at(self, expr: At) -> Parts:
        body, variable, target = expr.args
        parts = self.parts(self._put_in(body, (variable,)))
        if all(variable not in unknowns(part) for part in parts):
            return tuple(
                atom_at(named_atom(str(part), part), (variable, self.parts(target)[0]))
                for part in parts
            )
        if isinstance(expr, Tends):
            self.formal |= any(self._varies(a, variable) for part in parts for a in unknowns(part))
            return tuple(Tends(part, variable, self.scalar(target)) for part in parts)
        return self._put(parts, [(variable, target)])

    def _mean_letter(self, mean: Symbol) -> Parts | None:
        """⟨S⟩ is a letter of its own, unless S is known as a function of time."""
        plain = symbol(mean.letter._replace(marks=mean.letter.marks - {"mean"}), mean.vector)
        before = dict(self.used)
        value = self.expanded(plain, (T,))
        if is_explicit(value, T) and value.has(sp.sin, sp.cos) and not value.has(sp.I):
            return self._operator(Mean(plain))
        self.used = before
        return None

    def _mean(self, operand: sp.Expr) -> Parts:
        value = self._put_in(operand, (T,))
        parts = self.parts(value)
        if is_explicit(value, T) and OMEGA in symbols_in(value) and not value.has(Applied):
            period = 2 * sp.pi / OMEGA
            return tuple(sp.Integral(part, (T, 0, period)) / period for part in parts)
        self.formal = True
        return tuple(named_atom(f"⟨{operand}⟩{n}", operand) for n in range(len(parts)))

    # Integrals

    def _weight(self, name: str) -> sp.Expr:
        self.formal = True
        return symbol(Letter("∫", sub=name + "'" * self._shadowed))

    def _bound(self, expr: sp.Integral | sp.Sum) -> Parts:
        shadowed, self._shadowed = self._shadowed, False
        variables = tuple(expr.variables)
        body = self._put_in(expr.args[0], variables)
        parts = self.parts(body)
        self._shadowed = shadowed
        limits = [sp.Tuple(v, *map(self.scalar, ends)) for v, *ends in expr.args[1:]]
        inside = {atom for part in parts for atom in unknowns(part)}
        explicit = all(is_explicit(body, variable) for variable in variables)
        unknown = any(self._depends(atom, v, body, explicit) for atom in inside for v in variables)
        if isinstance(expr, sp.Sum) or not (unknown or (len(limits) > 1 and len(limits[0]) == 1)):
            return tuple(
                as_written(type(expr), part, *limits) if part != 0 else part for part in parts
            )
        weight = sp.Mul(*(self._weight(str(limit)) for limit in limits))
        return tuple(weight * part for part in parts)

    def _depends(self, atom: sp.Expr, variable: sp.Expr, body: sp.Expr, explicit: bool) -> bool:
        if not isinstance(atom, Symbol) or atom == variable:
            return False
        if isinstance(atom, Atom) and atom.point:
            return any(variable in unknowns(value) for value in atom.point)
        if atom.letter.base == "∫" or any(
            variable in a.args[1:] and a.args[0].is_Symbol and atom in self.parts(a.args[0])
            for a in body.atoms(Applied)
        ):
            return True
        if self._varies(atom, variable, explicit=explicit):
            return (
                variable not in SPATIAL
                or variable in self.variation.coordinates_of(atom.letter)
                or not explicit
            )
        unexplained = not (is_constant(atom.letter) or atom in SPATIAL or explicit)
        return unexplained and not self.doubt("uniform")

    def _region(self, expr: sp.Expr) -> Parts:
        """One weighted point stands for the region, after the theorems of Stokes and Gauss."""
        weight = self._weight(
            str(expr.args[1:])
            if isinstance(expr, Over)
            else "S"
            if isinstance(expr, Flux | Circulation)
            else "V"
        )
        self._shadowed = False
        operand = {Circulation: Curl, OutwardFlux: Div}.get(type(expr), sp.S)(expr.args[0])
        parts = self.parts(operand)
        if isinstance(expr, Flux | Circulation):
            parts = (dot(parts, parts_of(symbol(Letter("∫", frozenset({"vec"}), "n"), True))),)
        return tuple(weight * part for part in parts)

    # Derivatives

    def _differential(self, expr: sp.Expr) -> Parts:
        variable = expr.args[1] if isinstance(expr, Partial) else POSITION
        operand = self._put_in(expr.args[0], (variable,))
        operands = [self.parts(operand), *map(self.parts, expr.args[1:])]
        with self._differentiating(operand, variable):
            if isinstance(expr, Partial):
                return tuple(self.rate(part, variable) for part in operands[0])
            return self._operation(expr, operands)

    @contextmanager
    def _differentiating(self, operand: sp.Expr, variable: sp.Expr) -> Iterator[None]:
        """Decide which of the coordinates in the operand move with the variable."""
        inside, curved = symbols_in(operand), set(self.geometry.coordinates)
        moving = set()
        if variable == POSITION or variable in CARTESIAN:
            # Beside x and z, θ is more likely an angle of incidence.
            fixed_angles = bool(inside & {*CARTESIAN, POSITION}) and not inside & {
                *CURVED_AXES,
                self.geometry.radius,
            }
            if inside & (curved - {self.geometry.radius}) and not inside & CURVED_AXES:
                fixed_angles = (fixed_angles or variable != POSITION) != self.doubt("angles")
            moving = {self.geometry.radius} if fixed_angles else curved
        elif variable in curved and (POSITION in inside or operand in CARTESIAN):
            moving = set(CARTESIAN)
        outer = self._explicit, self._moving
        self._explicit, self._moving = is_explicit(operand, variable), frozenset(moving)
        yield
        self._explicit, self._moving = outer

    def differentiated(self, equation: Equation, variables: tuple[sp.Expr, ...]) -> Equation:
        lhs, rhs = equation.lhs, equation.rhs
        for variable in variables:
            with self._differentiating(sp.Tuple(lhs, rhs), variable):
                self._explicit = False
                lhs, rhs = self.rate(lhs, variable), self.rate(rhs, variable)
        return Equation(lhs, rhs, equation.sources, equation.implied)

    def _grad(self, f: sp.Expr) -> Parts:
        return tuple(self.rate(f, axis) for axis in CARTESIAN)

    def _div(self, field: Parts) -> sp.Expr:
        return sp.Add(*map(self.rate, field, CARTESIAN))

    def _curl(self, field: Parts) -> Parts:
        pairs = ((1, 2), (2, 0), (0, 1))
        return tuple(
            self.rate(field[j], CARTESIAN[i]) - self.rate(field[i], CARTESIAN[j]) for i, j in pairs
        )

    def rate(self, expr: sp.Expr, variable: sp.Expr) -> sp.Expr:
        key = expr, variable, self._explicit, self._moving
        if key not in self._rates:
            self.budget.spend(25)
            leaf = self._leaf_rate
            self._rates[key] = (
                leaf(expr, variable) if expr.is_Atom else derivative_of(expr, variable, self.rate)
            )
        return self._rates[key]

    def _coordinate_rate(self, coordinate: sp.Expr, variable: sp.Expr) -> sp.Expr:
        rate = self.geometry.rates.get(
            (coordinate, variable), _ONE if coordinate == variable else _ZERO
        )
        self.curved |= not rate.is_Number
        return rate

    def _leaf_rate(self, atom: sp.Expr, variable: sp.Expr) -> sp.Expr:
        if atom == variable or not isinstance(atom, Symbol):
            return _ONE if atom == variable else _ZERO
        if isinstance(atom, Atom) and atom.point:
            return sp.Add(
                *(atom.by(n) * self.rate(value, variable) for n, value in enumerate(atom.point))
            )
        if atom in self._moving:
            return self._coordinate_rate(atom, variable)
        own = (self.variation.family(atom.letter), variable) in self.variation.direct
        if atom in SPATIAL and atom not in self._potentials():
            return (
                Atom.of(atom).by(variable)
                if own
                or (variable not in SPATIAL and (atom.letter, variable) in self.variation.shown)
                else _ZERO
            )
        derived = isinstance(atom, Atom) and bool(atom.variables)
        if not self._varies(atom, variable, explicit=self._explicit and not derived):
            return _ZERO
        if variable not in CARTESIAN and variable not in self.geometry.coordinates:
            return Atom.of(atom).by(variable)
        coordinates = self.variation.coordinates_of(atom.letter)
        named = self.variation.variables & {*CARTESIAN, *self.geometry.coordinates}
        if named and coordinates == CARTESIAN and self.doubt("symmetric"):
            coordinates = tuple(sorted(named, key=str))
        return sp.Add(
            *(Atom.of(atom).by(c) * self._coordinate_rate(c, variable) for c in coordinates)
        )
