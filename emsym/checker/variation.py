"""Which letters vary with which variables, and which are coordinates. Authors seldom say."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra.vectors import NABLA, Partial
from emsym.algebra.written import Applied
from emsym.checker.letters import AXES, VEC, Letters, Symbol, symbol
from emsym.latex.tree import Letter

X, Y, Z, T, R, RHO = (symbol(Letter(name)) for name in ("x", "y", "z", "t", "r", r"\rho"))
CARTESIAN = (X, Y, Z)
POSITION = symbol(Letter("r", VEC), True)
POLAR = tuple(symbol(Letter(name)) for name in (r"\theta", r"\vartheta"))
AZIMUTHS = tuple(symbol(Letter(name)) for name in (r"\phi", r"\varphi"))
CURVED = frozenset({R, RHO, *POLAR, *AZIMUTHS})
CURVED_AXES = frozenset({co.r_hat, co.rho_hat, co.theta_hat, co.phi_hat})
SPATIAL = frozenset({*CARTESIAN, POSITION}) | CURVED | CURVED_AXES

_FIELDS = frozenset("EHBDJAPMSFjehb")
_CONSTANTS = frozenset("kcmqnabeLRCZNg") | {
    *(r"\epsilon", r"\mu", r"\sigma", r"\omega", r"\eta", r"\lambda", r"\alpha", r"\beta"),
    *(r"\gamma", r"\delta", r"\tau", r"\kappa", r"\hbar", r"\ell", r"\nu"),
}
_MATERIAL = frozenset({r"\epsilon", r"\mu", r"\sigma", "k", "c", r"\eta", r"\omega"})
SPACE = "space"
#: Marks a letter of a law that the author has none for.
UNWRITTEN = "law"
Key = tuple[Letter, object]


def component_of(letter: Letter, letters: Letters) -> tuple[Letter, sp.Expr] | None:
    """The vector and the axis of a letter such as E_x, if the document has that vector."""
    if letter not in letters.components:
        letters.components[letter] = _component_of(letter, letters)
    return letters.components[letter]


def _component_of(letter: Letter, letters: Letters) -> tuple[Letter, sp.Expr] | None:
    for name, axis in AXES.items():
        if letter.sub.endswith(name) and "vec" not in letter.marks:
            rest = letter.sub.removesuffix(name).strip()
            whole = letters.normal(letter._replace(sub=rest, marks=letter.marks | VEC))
            plain = whole._replace(marks=whole.marks - {"mean"}, prefix="")
            if (
                (plain in letters.used or letter.sup.endswith(UNWRITTEN))
                and not rest.endswith("\\")
                and letters.axis(plain) is None
            ):
                return whole, axis
    return None


def kind_of(variable: sp.Expr) -> object:
    return SPACE if variable in SPATIAL else variable


def is_constant(letter: Letter) -> bool:
    """Whether the letter is one that people use for a constant."""
    if letter.sub.startswith("0") or letter.base == "∫":
        return True
    return letter.base in _CONSTANTS and ("vec" not in letter.marks or letter.base == "k")


@dataclass
class Variation:
    """What some formulas show, by differentiating a letter or by giving it arguments."""

    letters: Letters
    shown: set[Key] = field(default_factory=set)
    #: Letters that are differentiated on their own, each with the variable.
    direct: set[Key] = field(default_factory=set)
    arguments: dict[Letter, set[frozenset[sp.Expr]]] = field(
        default_factory=lambda: defaultdict(set)
    )
    symbols: set[sp.Expr] = field(default_factory=set)
    variables: set[sp.Expr] = field(default_factory=set)

    def family(self, letter: Letter) -> Letter:
        found = component_of(letter, self.letters)
        return found[0] if found else letter

    def survey(self, exprs: Iterable[sp.Expr]) -> Variation:
        for node in (node for expr in exprs for node in sp.preorder_traversal(expr)):
            if node.is_Symbol:
                self.symbols.add(node)
            elif isinstance(node, Applied) and isinstance(node.args[0], Symbol):
                self._note_arguments(node.args[0], node.args[1:])
            elif isinstance(node, Partial):
                self.variables.add(node.args[1])
                self._note_operand(node.args[0], node.args[1])
            elif isinstance(node, NABLA):
                self._note_operand(node.args[0], POSITION)
            elif isinstance(node, sp.Integral):
                self.variables.update(node.variables)
        return self

    def _note_arguments(self, function: Symbol, arguments: tuple[sp.Expr, ...]) -> None:
        if all(argument.is_Symbol for argument in arguments):
            family = self.family(function.letter)
            self.shown |= {(family, kind_of(argument)) for argument in arguments}
            if spatial := SPATIAL.intersection(arguments):
                self.arguments[family].add(spatial)

    def _note_operand(self, operand: sp.Expr, variable: sp.Expr) -> None:
        while isinstance(operand, Applied | sp.conjugate):
            operand = operand.args[0]
        kind = kind_of(variable)
        if isinstance(operand, Symbol):
            self.direct.add((self.family(operand.letter), variable))
            self.shown.add((self.family(operand.letter), kind))
        elif not is_explicit(operand, variable):
            inside = [s.letter for s in operand.free_symbols if isinstance(s, Symbol)]
            varying = [n for n in inside if not is_constant(n)] or (
                inside if len(inside) == 1 else []
            )
            self.shown |= {(self.family(letter), kind) for letter in varying}

    def add(self, other: Variation) -> None:
        self.shown |= other.shown
        self.direct |= other.direct
        self.symbols |= other.symbols
        self.variables |= other.variables
        for letter, arguments in other.arguments.items():
            self.arguments[letter] |= arguments

    def has_two_angles(self) -> bool:
        named = self.variables | self.symbols & CURVED_AXES
        return bool(named & {*POLAR, co.theta_hat} and named & {*AZIMUTHS, co.phi_hat})

    def within(self, document: Variation, section: Variation) -> Variation:
        """Add what the rest of the text shows. A medium varies only where the formula says so."""
        shown = self.shown | {k for k in document.shown if not is_constant(k[0])}
        shown |= {k for k in section.shown if k[0].base not in _MATERIAL and k[0].sub != "0"}
        direct = self.direct | section.direct
        symbols, variables = self.symbols | section.symbols, self.variables | section.variables
        return Variation(self.letters, shown, direct, section.arguments, symbols, variables)

    def varies(self, letter: Letter, variable: sp.Expr, *, explicit: bool) -> bool:
        """`explicit` says that the operand shows the variable, as in E₀ exp(−jkz)."""
        family, kind = self.family(letter), kind_of(variable)
        if (family, kind) in self.shown:
            return True
        if explicit or kind not in (SPACE, T) or is_constant(family):
            return False
        is_field = "vec" in family.marks and family.base in _FIELDS
        return is_field or (family, SPACE) in self.shown or (family, T) in self.shown

    def coordinates_of(self, letter: Letter) -> tuple[sp.Expr, ...]:
        """G(r) depends on r alone. Most fields depend on x, y and z."""
        family = self.family(letter)
        named = set().union(*self.arguments.get(family, ()))
        named |= {v for f, v in self.direct if named and f == family and v in SPATIAL - {POSITION}}
        if not named or POSITION in named or not (named <= set(CARTESIAN) or named <= CURVED):
            return CARTESIAN
        return tuple(sorted(named - CURVED_AXES, key=str)) or CARTESIAN

    def is_coordinate(self, candidate: Symbol) -> bool:
        """ρ is as often a density, and φ a potential."""
        if candidate in self.variables:
            return True
        if any((candidate.letter, kind) in self.shown for kind in (SPACE, T)) and candidate != R:
            return False
        return candidate != RHO or bool({co.rho_hat, co.phi_hat} & self.symbols)


def spherical_phases(expr: sp.Expr) -> list[sp.Expr]:
    """The exponent of each wave such as exp(−jkr)/r."""
    terms = (term for term in expr.atoms(sp.Mul) if term.as_powers_dict().get(R) == -1)
    return [f.exp for term in terms for f in term.args if isinstance(f, sp.exp) and f.has(R)]


@lru_cache(maxsize=50_000)
def is_explicit(operand: sp.Expr, variable: sp.Expr) -> bool:
    """Whether the variable stands in the operand, other than as an argument of a field."""
    if isinstance(operand, Applied) and all(argument.is_Symbol for argument in operand.args):
        return False
    if operand.is_Atom:
        plainly_spatial = operand in SPATIAL and operand != RHO and operand not in AZIMUTHS
        return bool(operand == variable or (variable in SPATIAL and plainly_spatial))
    parts = operand.args[:1] if isinstance(operand, Partial) else operand.args
    return any(is_explicit(part, variable) for part in parts)
