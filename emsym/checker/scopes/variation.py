"""Which letters vary with which variables, and which are coordinates. Authors seldom say."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from emsym.checker.claims import terms as tm
from emsym.checker.claims.alphabet import UNWRITTEN, VEC, Alphabet
from emsym.checker.claims.terms import Term, term
from emsym.latex.tree import Letter

X, Y, Z, T, R, RHO, OMEGA = (
    tm.letter(Letter(name)) for name in ("x", "y", "z", "t", "r", r"\rho", r"\omega")
)
CARTESIAN = (X, Y, Z)
POSITION = tm.letter(Letter("r", VEC), True)
POLAR = tuple(tm.letter(Letter(name)) for name in (r"\theta", r"\vartheta"))
AZIMUTHS = tuple(tm.letter(Letter(name)) for name in (r"\phi", r"\varphi"))
CURVED = frozenset({R, RHO, *POLAR, *AZIMUTHS})
R_HAT, RHO_HAT, THETA_HAT, PHI_HAT = (
    term("axis", (), name, True) for name in ("r", "rho", "theta", "phi")
)
CURVED_AXES = frozenset({R_HAT, RHO_HAT, THETA_HAT, PHI_HAT})
SPATIAL = frozenset({*CARTESIAN, POSITION}) | CURVED | CURVED_AXES
#: These are as often a density and a potential.
_DOUBTFUL = frozenset({RHO, *AZIMUTHS})

_FIELDS = frozenset("EHBDJAPMSFjehb")
_CONSTANTS = frozenset("kcmqnabeLRCZNg") | {
    *(r"\epsilon", r"\mu", r"\sigma", r"\omega", r"\eta", r"\lambda", r"\alpha", r"\beta"),
    *(r"\gamma", r"\delta", r"\tau", r"\kappa", r"\hbar", r"\ell", r"\nu"),
}
_MATERIAL = frozenset({r"\epsilon", r"\mu", r"\sigma", "k", "c", r"\eta", r"\omega"})
#: A letter, and a variable that it depends on. `POSITION` stands for any coordinate.
Dependence = tuple[Letter, Term]


def _kind(variable: Term) -> Term:
    return POSITION if variable in SPATIAL else variable


def is_constant(letter: Letter) -> bool:
    """Whether the letter is one that people use for a constant."""
    if letter.sub.startswith("0") or letter.base == "∫":
        return True
    return letter.base in _CONSTANTS and ("vec" not in letter.marks or letter.base == "k")


def is_explicit(operand: Term, variable: Term) -> bool:
    """Whether the variable stands in the operand, other than as an argument of a field."""
    is_spatial = variable in SPATIAL
    if variable not in operand.atoms and (not is_spatial or SPATIAL.isdisjoint(operand.atoms)):
        return is_spatial and not CURVED_AXES.isdisjoint(operand.parts("axis"))
    if not operand.args:
        return operand is variable or (is_spatial and operand in SPATIAL - _DOUBTFUL)
    if operand.data == "coordinate":
        return variable in SPATIAL
    if operand.op == "apply" and all(argument.op == "letter" for argument in operand.args):
        return False
    parts = operand.args[:1] if operand.op in ("partial", "deferred") else operand.args
    return any(is_explicit(part, variable) for part in parts)


@dataclass(eq=False)
class Usage:
    """What some formulas show, by differentiating a letter or by giving it arguments."""

    alphabet: Alphabet
    shown: set[Dependence] = field(default_factory=set)
    #: Letters that are differentiated on their own, each with the very variable.
    direct: set[Dependence] = field(default_factory=set)
    arguments: dict[Letter, set[Term]] = field(default_factory=lambda: defaultdict(set))
    #: The coordinates and unit vectors that occur, and what is differentiated or integrated by.
    spatial: set[Term] = field(default_factory=set)
    variables: set[Term] = field(default_factory=set)

    def survey(self, sides: Iterable[Term]) -> Usage:
        for part in (part for side in sides for part in side.walk()):
            if part in SPATIAL:
                self.spatial.add(part)
            elif part.op == "apply":
                self._note_arguments(*part.args)
            elif part.op == "partial":
                self.variables.add(part.args[1])
                self._note_operand(*part.args)
            elif part.op in ("grad", "div", "curl", "laplacian", "along"):
                self._note_operand(part.args[0], POSITION)
            elif part.op in ("integral", "antiderivative"):
                self.variables.add(part.args[1])
        return self

    def _note_arguments(self, function: Term, *arguments: Term) -> None:
        if all(part.op == "letter" for part in (function, *arguments)):
            family = self.alphabet.family(function.letter)
            self.shown |= {(family, _kind(argument)) for argument in arguments}
            self.arguments[family] |= SPATIAL.intersection(arguments)

    def _note_operand(self, operand: Term, variable: Term) -> None:
        while operand.op == "apply" or operand.data == "conjugate":
            operand = operand.args[0]
        family, kind = self.alphabet.family, _kind(variable)
        if operand.op == "letter":
            moving = (operand, *CARTESIAN) if operand is POSITION and variable is T else (operand,)
            self.direct |= {(family(name.letter), variable) for name in moving}
            self.shown.add((family(operand.letter), kind))
        elif not is_explicit(operand, variable):
            inside = [atom.letter for atom in operand.unknowns]
            varying = [letter for letter in inside if not is_constant(letter)]
            self.shown |= {(family(n), kind) for n in varying or inside[: len(inside) == 1]}

    def include(self, other: Usage) -> None:
        self.shown |= other.shown
        self.direct |= other.direct
        self.spatial |= other.spatial
        self.variables |= other.variables
        for letter, arguments in other.arguments.items():
            self.arguments[letter] |= arguments

    @property
    def has_two_angles(self) -> bool:
        named = self.variables | (self.spatial & CURVED_AXES)
        return bool(named & {*POLAR, THETA_HAT} and named & {*AZIMUTHS, PHI_HAT})


@dataclass(frozen=True, eq=False)
class Variation:
    """What one formula shows, then its section, then the whole document."""

    own: Usage
    section: Usage
    document: Usage
    #: Whether r is the distance from the axis.
    cylindrical: bool = False

    @classmethod
    def alone(cls, alphabet: Alphabet, sides: Iterable[Term]) -> Variation:
        usage = Usage(alphabet).survey(sides)
        return cls(usage, usage, usage)

    @property
    def alphabet(self) -> Alphabet:
        return self.own.alphabet

    def is_shown(self, family: Letter, kind: Term) -> bool:
        """A medium varies only where the formula itself says so."""
        key = family, kind
        if key in self.own.shown:
            return True
        if key in self.section.shown and family.base not in _MATERIAL and family.sub != "0":
            return True
        return key in self.document.shown and not is_constant(family)

    def is_differentiated(self, letter: Letter, variable: Term | None = None) -> bool:
        family = self.alphabet.family(letter)
        direct = self.own.direct | self.section.direct
        return any(name == family and variable in (None, by) for name, by in direct)

    def varies(self, letter: Letter, variable: Term, *, explicit: bool) -> bool:
        """`explicit` says that the operand shows the variable, as in E₀ exp(−jkz)."""
        family, kind = self.alphabet.family(letter), _kind(variable)
        if self.is_shown(family, kind):
            return True
        if explicit or kind not in (POSITION, T) or is_constant(family):
            return False
        is_field = family.sup.endswith(UNWRITTEN) or "vec" in family.marks
        is_field &= family.base in _FIELDS or "vec" not in family.marks
        return is_field or self.is_shown(family, POSITION) or self.is_shown(family, T)

    def coordinates_of(self, letter: Letter) -> tuple[Term, ...]:
        """G(r) depends on r alone. Most fields depend on x, y and z."""
        family = self.alphabet.family(letter)
        named = set(self.section.arguments.get(family, ()))
        if named:
            named |= {by for name, by in self.section.direct if name == family and by in SPATIAL}
            named -= {POSITION} - self.section.arguments[family]
        if not (named and (named <= set(CARTESIAN) or named <= CURVED)):
            return CARTESIAN
        return tuple(tm.ordered(named))

    def is_coordinate(self, candidate: Term) -> bool:
        if candidate not in SPATIAL:
            return False
        if candidate not in _DOUBTFUL or candidate in self.section.variables | self.own.variables:
            return True
        if self.is_shown(candidate.letter, POSITION) or self.is_shown(candidate.letter, T):
            return False
        return candidate is not RHO or bool({RHO_HAT, PHI_HAT} & self.section.spatial)
