"""Derivatives and cross products, each component or term in its frame."""

from __future__ import annotations

from collections.abc import Sequence

import sympy as sp

from emsym.algebra import (
    SPACE,
    Cross,
    Curl,
    Div,
    Dot,
    Grad,
    Laplacian,
    Partial,
    Relation,
)
from emsym.algebra.coordinates import (
    COORDINATES,
    Frame,
    frame_for,
    varies_in_space,
    varies_with,
)
from emsym.algebra.identities import worked_out
from emsym.algebra.tidying import size, tidied
from emsym.algebra.vectors import OrderedSum, is_vector, vector_terms
from emsym.latex.printer_order import component_of
from emsym.proof.stages.rules import Rules
from emsym.proof.stages.sheet import Sheet
from emsym.proof.stages.vector_identities import by_identity, by_product_rule

_OPERATIONS = (Grad, Div, Curl, Laplacian, Cross, Partial)
#: In the units of `size`: an operation that can stand on the left of each of its components,
_SHORT = 9
#: the longest cross product that is worth writing out, and the longest sum of terms.
_LONGEST_PRODUCT, _LONGEST_SUM = 30, 60
_SPECIAL = (sp.elliptic_k, sp.elliptic_e, sp.besselj, sp.bessely, sp.besseli, sp.besselk)
_CYCLES = ((0, 1, 2), (1, 2, 0), (2, 0, 1))


def operations(exprs: Sequence[sp.Expr], rules: Rules, sheet: Sheet) -> dict[sp.Expr, sp.Expr]:
    """Work out each operation that takes some doing, the inner ones first. Gives their values."""
    own, brought = sp.Tuple(*exprs), sp.Tuple(*(line.rhs for line in rules.lines))
    nodes = sorted(own.atoms(*_OPERATIONS) | brought.atoms(*_OPERATIONS), key=sp.default_sort_key)
    values, fields = {}, rules.for_fields()
    outer = [fields.put_in(node) for node in own.atoms(Dot, *_OPERATIONS)]
    for node in sorted(nodes, key=lambda node: size(rules.put_in(node))):
        filled = fields.put_in(node)
        if type(filled) is not type(node) or worked_out(filled) == filled:
            continue
        count = len(sheet.stages)
        _Operation(node, fields, sheet).write()
        is_buried = not own.has(node) and any(other.has(filled) for other in outer)
        if len(sheet.stages) == count and is_buried and filled != node and size(node) <= _SHORT:
            value = tidied(worked_out(filled))
            links = sheet.chain(node, value, meaning=fields.put_in, sign=fields.sign)
            sheet.write("inner operation", "Work from the inside out.", *links)
        if len(sheet.stages) > count and not isinstance(node, Partial):
            values[rules.put_in(node)] = rules.put_in(tidied(worked_out(filled)))
    return values


class _Operation:
    def __init__(self, node: sp.Expr, rules: Rules, sheet: Sheet) -> None:
        self._node, self._rules, self._sheet = node, rules, sheet
        operands = node.args[:1] if isinstance(node, Partial) else node.args
        self._operands = [rules.value(operand) for operand in operands]
        self._frame: Frame = frame_for(*self._operands)
        self._where = f"in {self._frame.name} coordinates"

    def write(self) -> None:
        node, last = self._node, self._operands[-1]
        if isinstance(node, Partial):
            self._chain_rule()
        elif not isinstance(node, Cross) and last.free_symbols & set(self._frame.others):
            return  # The coordinates of two frames are mixed.
        elif isinstance(node, Laplacian):
            self._laplacian()
        elif isinstance(node, Grad):
            self._gradient()
        elif 0 in self._operands or not all(map(self._is_in_components, self._operands)):
            forms = node, self._rules.put_in(node)
            if (
                not any(by_identity(form, self._sheet) for form in forms)
                and type(node) is not Cross
            ):
                by_product_rule(type(node), last, self._sheet)
        elif isinstance(node, Cross):
            self._cross()
        elif isinstance(node, Curl):
            self._curl()
        else:
            self._divergence()

    def _shorten(self) -> None:
        """Give a letter to each operand that is too long to repeat."""
        definitions = []
        for operand in (e for e in self._node.args if size(e) >= _SHORT):
            vector = is_vector(operand)
            letters = r"\mathbf{F} \mathbf{G} \mathbf{U}" if vector else "f g u"
            name = self._sheet.letter(letters, operand, vector=vector, depends=SPACE)
            definitions.append(self._sheet.name(name, operand))
        names = {line.rhs: line.lhs for line in definitions}
        self._node = self._node.func(*(names.get(operand, operand) for operand in self._node.args))
        self._rules = Rules([*definitions, *self._rules.lines])
        self._sheet.write("name", "For short, use a letter.", *definitions)

    def _chain_rule(self) -> None:
        """What the derivative of a special function needs: its own slope, and its argument's."""
        variable, sheet = self._node.args[1], self._sheet
        found = sorted(self._operands[0].atoms(*_SPECIAL), key=sp.default_sort_key)
        calls = [call for call in found if varies_with(call.args[-1], variable)]
        if not calls:
            return
        u = sheet.letter("u w s", bounds=(0, 1))
        links: list[Relation] = []
        for call in dict.fromkeys(call.func(*call.args[:-1], u) for call in calls):
            links += sheet.chain(Partial(call, u), tidied(call.diff(u)))
        for inner in dict.fromkeys(call.args[-1] for call in calls):
            names = (line.lhs for line in self._rules.lines if self._rules.value(line.lhs) == inner)
            slope = Partial(next(names, inner), variable)
            links += sheet.chain(slope, self._value(slope), meaning=self._rules.put_in)
        sheet.write("chain rule", "The chain rule needs these derivatives.", *links)

    def _is_in_components(self, vector: sp.Expr) -> bool:
        return set(vector_terms(vector)) <= set(self._frame.basis)

    def _components(self, index: int) -> list[sp.Expr]:
        """Each as a letter with a subscript if the vector has a letter, and otherwise in full."""
        vector, value = self._node.args[index], self._operands[index]
        plain = vector.args[0] if isinstance(vector, sp.conjugate) else vector
        parts = vector_terms(value)
        letter = getattr(plain, "latex", "").removeprefix(r"\mathbf{")[:1]
        clashes = any(
            getattr(symbol, "latex", "") == f"{letter}_{{{q.latex}}}" and parts.get(u) != symbol
            for symbol in value.free_symbols
            for q, u in zip(self._frame.coordinates, self._frame.basis, strict=True)
        )

        def component(axis: sp.Expr) -> sp.Expr:
            if axis not in parts or clashes or not component_of(short := Dot(plain, axis)):
                return parts.get(axis, sp.S.Zero)
            if plain is vector and not isinstance(self._node, Cross):
                return short
            # A letter of its own, since SymPy would move the star of a conjugate onto the vector.
            q = self._frame.coordinates[self._frame.basis.index(axis)]
            name = plain.like(f"{plain} {q}", f"{letter}_{{{q.latex}}}", vector=False)
            self._rules = Rules([Relation(name, "=", short), *self._rules.lines])
            return name if plain is vector else sp.conjugate(name)

        return list(map(component, self._frame.basis))

    def _value(self, expr: sp.Expr) -> sp.Expr:
        return tidied(self._rules.value(expr))

    def _slope(self, expr: sp.Expr, coordinate: sp.Symbol) -> sp.Expr:
        """A derivative as written, or zero if it vanishes."""
        derivative = Partial(expr, coordinate)
        return derivative if self._value(derivative) != 0 else sp.S.Zero

    def _chain(self, start: sp.Expr, terms: list[sp.Expr]) -> tuple[Relation, ...]:
        """The formula, the value of each of its terms, and their sum."""
        if not (terms := [term for term in terms if term != 0]):
            return ()
        apart, value = sp.Add(*map(self._value, terms)), self._value(sp.Add(*terms))
        is_worth_it = size(value) + 3 < size(apart) < _LONGEST_SUM
        values = (OrderedSum(*map(self._value, terms)), value) if is_worth_it else (value,)
        meaning, sign = self._rules.put_in, self._rules.sign
        return self._sheet.chain(start, OrderedSum(*terms), *values, meaning=meaning, sign=sign)

    def _write(self, kind: str, why: str, *relations: Relation) -> None:
        self._sheet.write(kind, why, *relations, node=self._node)

    def _each_component(self, kind: str, why: str, chains: list[tuple[Relation, ...]]) -> None:
        for axis, chain in zip(self._frame.basis, chains, strict=True):
            if not chain:
                self._sheet.require(self._rules.put_in(Dot(axis, self._node)), sp.S.Zero)
        others = ("", " The third is zero.", " The other two are zero.", "")[chains.count(())]
        self._write(kind, why + others, *(link for chain in chains for link in chain))

    def _curl(self) -> None:
        self._shorten()
        f, frame = self._components(0), self._frame
        q, h = frame.coordinates, frame.scale_factors
        chains = []
        for i, m, n in _CYCLES:
            terms = [self._weighted(h[n], f[n], q[m]), -self._weighted(h[m], f[m], q[n])]
            terms = [term / (h[m] * h[n]) for term in terms]
            chains.append(self._chain(Dot(frame.basis[i], self._node), terms))
        self._each_component("curl", f"Take each component of {{node}} {self._where}.", chains)

    def _weighted(self, weight: sp.Expr, f: sp.Expr, coordinate: sp.Symbol) -> sp.Expr:
        """The derivative of weight × f, with what is constant in the weight outside it."""
        outside, inside = weight.as_independent(coordinate, as_Add=False)
        return outside * self._slope(inside * f, coordinate)

    def _cross(self) -> None:
        axes = [vector_terms(operand).keys() for operand in self._operands]
        pairs = sum(a != b for a in axes[0] for b in axes[1])
        is_axis = any(len(vector_terms(v)) == 1 and size(v) < 5 for v in self._operands)
        # One product is worth showing only if a rule hides an operation in one of its factors.
        is_deep = any(self._rules.put_in(e) != self._rules.value(e) for e in self._node.args)
        if is_axis or pairs < (1 if is_deep and size(self._node) <= _SHORT else 2):
            return
        if size(self._node) > _LONGEST_PRODUCT or self._node.has(Partial):
            return
        self._shorten()
        a, b = self._components(0), self._components(1)
        products = [[a[m] * b[n], -a[n] * b[m]] for _, m, n in _CYCLES]
        chains = [
            self._chain(Dot(axis, self._node), terms)
            for axis, terms in zip(self._frame.basis, products, strict=True)
        ]
        self._each_component("cross product", "Take each component of {node}.", chains)

    def _divergence(self) -> None:
        self._shorten()
        q, h = self._frame.coordinates, self._frame.scale_factors
        volume = sp.Mul(*h)
        parts = enumerate(self._components(0))
        terms = [self._weighted(volume / h[i], f, q[i]) / volume for i, f in parts]
        self._write("divergence", f"Take {{node}} {self._where}.", *self._chain(self._node, terms))

    def _is_in_coordinates(self, f: sp.Expr) -> bool:
        """Whether a scalar is written with the coordinates, and with functions of some of them."""
        spread = (set(getattr(symbol, "depends", ())) for symbol in f.free_symbols)
        return varies_in_space(f) and not any(set(SPACE) <= s for s in spread)

    def _gradient(self) -> None:
        f, frame = self._operands[0], self._frame
        if not (self._is_in_coordinates(f) and f.free_symbols & COORDINATES) or f.is_Symbol:
            return
        self._shorten()
        node = self._node
        axes = zip(frame.coordinates, frame.scale_factors, frame.basis, strict=True)
        parts = {u: self._slope(node.args[0], q) / h for q, h, u in axes}
        parts = {u: part for u, part in parts.items() if part != 0}
        formula = sp.Add(*(part * u for u, part in parts.items()))
        meaning, sign = self._rules.put_in, self._rules.sign
        if len(parts) == 1:
            links = self._sheet.chain(node, formula, self._value(node), meaning=meaning, sign=sign)
        else:
            links = self._sheet.chain(node, formula, meaning=meaning)
            for part in parts.values():
                links += self._sheet.chain(part, self._value(part), meaning=meaning, sign=sign)
        self._write("gradient", f"Take {{node}} {self._where}.", *links)

    def _laplacian(self) -> None:
        scalars: Sequence[sp.Expr] = self._node.args
        if is_vector(self._operands[0]):
            terms = vector_terms(self._node.args[0])
            scalars = [] if any(map(varies_in_space, terms)) else list(terms.values())
        q, h = self._frame.coordinates, self._frame.scale_factors
        volume = sp.Mul(*h)
        for f in (f for f in scalars if self._is_in_coordinates(self._rules.value(f))):
            parts = [
                self._weighted(volume / h[i] ** 2, self._slope(f, q[i]), q[i]) / volume
                for i in range(3)
            ]
            why = f"Take the Laplacian {self._where}."
            self._write("Laplacian", why, *self._chain(Laplacian(f), parts))
