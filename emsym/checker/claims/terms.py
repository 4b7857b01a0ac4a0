"""Expressions as small immutable trees. Equal ones are one object, so results are shared.

SymPy reads a formula once. Everything after that works on these, which cost far less to build.
"""

from __future__ import annotations

import math
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from operator import attrgetter
from threading import Lock
from typing import Any, Literal, get_args
from weakref import ref

from emsym.errors import EmsymError
from emsym.latex.lexicon import GREEK
from emsym.latex.notation import shape_marked
from emsym.latex.tree import Letter

Op = Literal[
    # Leaves. A `jet` is a derivative of an unknown field, or its value at some point.
    "number", "letter", "jet", "unit", "rounding", "marker", "axis", "omitted", "constant",
    "add", "mul", "pow", "call", "cases", "less",
    "dot", "cross", "norm", "grad", "div", "curl", "laplacian", "along", "partial",
    "apply", "at", "limit", "mean", "integral", "antiderivative", "sum", "region",
    # An `entry` is picked by indices, and a `contraction` sums over some.
    "entry", "contraction", "matrix",
    # A `site` wraps what one piece of the source stands for. A `deferred` operation waits for
    # the definitions of its letters.
    "site", "deferred",
]  # fmt: skip
_BITS = {op: 1 << n for n, op in enumerate(get_args(Op))}
_VALUED = frozenset({"letter", "jet", "unit", "rounding", "marker"})
_BINDING = frozenset({"integral", "sum", "at", "limit"})
_NAMED = frozenset({"call", "entry", "contraction", "matrix"})
_NOTHING: frozenset[Term] = frozenset()
_BY_ORDER = attrgetter("order")


@cache
def kinds(*ops: Op) -> int:
    """A mask for `Term.has`."""
    return sum(_BITS[op] for op in ops)


IMAGINARY = 1 << len(_BITS)
UNKNOWN = kinds("letter", "jet")
NABLA = kinds("grad", "div", "curl", "laplacian", "along")
DERIVATIVE = NABLA | kinds("partial")
INTEGRAL = kinds("integral", "antiderivative", "region")
OPERATOR = DERIVATIVE | INTEGRAL | kinds("sum", "at", "limit", "mean", "entry", "contraction")
UNIT = kinds("unit")
INDICES, MATRICES = kinds("entry", "contraction"), kinds("matrix")
#: What stands for many values, whose units may differ.
ARRAY = INDICES | MATRICES
#: The delta function, which has no true value at a point.
DISTRIBUTION = IMAGINARY << 1
#: A function whose orders are whole numbers.
COUNTING = IMAGINARY << 2
_OF_FUNCTIONS = {"dirac": DISTRIBUTION, "impulse": DISTRIBUTION}
_OF_FUNCTIONS |= dict.fromkeys(("legendre", "kronecker", "factorial2"), COUNTING)
_FIXED = kinds("unit", "rounding", "marker")


class UnsupportedError(EmsymError):
    """Mathematics that the checker cannot work with."""


class Term:
    """Make one with `term`, or with the functions below that tidy as they build."""

    __slots__ = ("__weakref__", "args", "atoms", "data", "kinds", "length", "op", "order", "vector")
    op: Op
    args: tuple[Term, ...]
    data: Any
    #: The leaves that need a value. The variable of an integral is none.
    atoms: frozenset[Term]
    kinds: int
    #: How many leaves it would have if it were written out.
    length: int
    #: Sorts terms the same way in every run.
    order: int
    vector: bool

    def has(self, mask: int) -> bool:
        return bool(self.kinds & mask)

    @property
    def letter(self) -> Letter:
        """That of a letter, or of the field that a jet belongs to."""
        found: Letter = self.data if self.op == "letter" else self.data.root.data
        return found

    @property
    def unknowns(self) -> frozenset[Term]:
        if not self.kinds & _FIXED:
            return self.atoms
        return frozenset(atom for atom in self.atoms if atom.kinds & UNKNOWN)

    @property
    def figures(self) -> list[Term]:
        """The rounding that goes with each figure in it."""
        return [atom for atom in self.atoms if atom.op == "rounding"]

    def walk(self, mask: int = -1) -> Iterator[Term]:
        """Each distinct part once, passing over those with nothing in the mask."""
        seen, pending = {self}, [self]
        while pending:
            part = pending.pop()
            if part.kinds & mask:
                yield part
                fresh = [arg for arg in part.args if arg not in seen]
                seen.update(fresh)
                pending += fresh

    def parts(self, *ops: Op) -> list[Term]:
        return [part for part in self.walk(kinds(*ops)) if part.op in ops]

    def __repr__(self) -> str:
        if self.op == "letter":
            return shown(self.data)
        inside = [] if self.data is None else [str(self.data)]
        return f"{self.op}({', '.join([*inside, *map(repr, self.args)])})"


_made: dict[tuple[Any, ...], Term] = {}
_forgetting = Lock()
_WORTH_FORGETTING = 40_000


def forget_unused() -> None:
    """Let go of the terms that nothing refers to. A weak table would do so at twice the cost."""
    if len(_made) < _WORTH_FORGETTING:
        return
    with _forgetting:
        references = [ref(made) for made in _made.values()]
        _made.clear()
        for kept in filter(None, (reference() for reference in references)):
            _made[kept.op, kept.args, kept.data, kept.vector] = kept


def term(op: Op, args: tuple[Term, ...] = (), data: Any = None, vector: bool = False) -> Term:
    key = op, args, data, vector
    if (found := _made.get(key)) is not None:
        return found
    made = Term()
    made.op, made.args, made.data, made.vector = op, args, data, vector
    bits = _BITS[op]
    if not args:
        made.length = 1
        made.atoms = frozenset((made,)) if op in _VALUED else _NOTHING
        made.kinds = bits | (IMAGINARY if op == "number" and data.imag else 0)
        made.kinds |= MATRICES if op == "letter" and data.marks and shape_marked(data) else 0
        made.order = hash(data) if op == "number" else _seed(data)
        with _forgetting:
            return _made.setdefault(key, made)
    atoms, order, length = _NOTHING, bits, 0
    for arg in args:
        bits |= arg.kinds
        length += arg.length
        order = (order * 1_000_003 + arg.order) & 0xFFFF_FFFF_FFFF
        if not arg.atoms <= atoms:
            atoms = arg.atoms if atoms <= arg.atoms else atoms | arg.atoms
    if op in _BINDING:
        atoms = (args[0].atoms - args[1].atoms).union(*(arg.atoms for arg in args[2:]))
    bits |= _OF_FUNCTIONS.get(data, 0) if op == "call" else 0
    made.atoms, made.kinds, made.length = atoms, bits, length
    made.order = order + _seed(data) if op in _NAMED else order
    with _forgetting:
        return _made.setdefault(key, made)


def _seed(data: object) -> int:
    """Unlike `hash`, this is the same in every run."""
    spelled = f"{data} {sorted(data.marks)}" if isinstance(data, Letter) else str(data)
    return zlib.crc32(spelled.encode())


def ordered(terms: Iterable[Term]) -> list[Term]:
    return sorted(terms, key=_BY_ORDER)


def number(value: complex) -> Term:
    return term("number", (), complex(value))


def letter(name: Letter, vector: bool = False) -> Term:
    return term("letter", (), name, vector)


ZERO, ONE, MINUS_ONE, TWO, HALF = map(number, (0, 1, -1, 2, 0.5))
J, PI, INFINITY, UNDEFINED = map(number, (1j, math.pi, math.inf, math.nan))
OMITTED, CONSTANT = term("omitted"), term("constant")


def add(*terms: Term) -> Term:
    """Like terms are not collected, so that what cancels still shows how large it was."""
    flat: list[Term] = []
    for part in terms:
        if part.op == "add":
            flat += part.args
        elif part is not ZERO:
            flat.append(part)
    if len(flat) < 2:
        return flat[0] if flat else ZERO
    flat.sort(key=_BY_ORDER)
    return term("add", tuple(flat), None, any(part.vector for part in flat))


def mul(*factors: Term) -> Term:
    flat: list[Term] = []
    scale, vector = 1 + 0j, False
    for factor in factors:
        vector = vector or factor.vector
        for part in factor.args if factor.op == "mul" else (factor,):
            if part.op != "number":
                flat.append(part)
            elif scale.imag or part.data.imag:
                scale *= part.data
            else:  # A complex product would spoil ∞.
                scale = complex(scale.real * part.data.real)
    if not scale:
        return ZERO
    flat.sort(key=_BY_ORDER)
    if scale != 1:
        flat.insert(0, number(scale))
    if len(flat) < 2:
        return flat[0] if flat else ONE
    return term("mul", tuple(flat), None, vector)


def power(base: Term, exponent: Term) -> Term:
    if exponent is ONE or base is ONE:
        return base
    if exponent.op == "number":
        n = exponent.data
        if not n:
            return ONE
        whole = not n.imag and n.real.is_integer()
        if base.op == "number" and (whole or (base.data.real >= 0 and not base.data.imag)):
            return _power_of_numbers(base.data, n)
        if whole and base.op == "pow":
            return power(base.args[0], mul(base.args[1], exponent))
        if whole and base.op == "mul":
            return mul(*(power(factor, exponent) for factor in base.args))
    return term("pow", (base, exponent))


def _power_of_numbers(base: complex, exponent: complex) -> Term:
    try:
        value = base**exponent if base.imag or exponent.imag else base.real**exponent.real
    except (ZeroDivisionError, OverflowError):
        return UNDEFINED
    return number(value) if value or not base or math.isinf(base.real) else UNDEFINED


def negative(operand: Term) -> Term:
    return mul(MINUS_ONE, operand)


def minus(left: Term, right: Term) -> Term:
    return add(left, negative(right))


def over(above: Term, below: Term) -> Term:
    return mul(above, power(below, MINUS_ONE))


def call(name: str, *operands: Term) -> Term:
    if operands[0] is ZERO and name in ("re", "im", "conjugate", "Abs", "sin"):
        return ZERO
    return term("call", operands, name, operands[0].vector)


def rebuilt(old: Term, args: Iterable[Term]) -> Term:
    """The same operation on other operands."""
    new = tuple(args)
    if new == old.args:
        return old
    match old.op:
        case "add":
            return add(*new)
        case "mul":
            return mul(*new)
        case "pow":
            return power(*new)
        case "call":
            return call(old.data, *new)
    return term(old.op, new, old.data, old.vector)


def transformed(root: Term, change: Callable[[Term], Term | None], mask: int = -1) -> Term:
    """`change` gives a part's replacement, or None to have its operands looked at."""
    if not root.kinds & mask:
        return root
    done: dict[Term, Term] = {}

    def visit(part: Term) -> Term:
        if not part.kinds & mask:
            return part
        if (new := done.get(part)) is None:
            new = done[part] = change(part) or rebuilt(part, map(visit, part.args))
        return new

    return visit(root)


def substituted(root: Term, values: Mapping[Term, Term]) -> Term:
    """Values in place of free atoms."""

    def change(part: Term) -> Term | None:
        if part.atoms.isdisjoint(values):
            return part
        if part.op in _BINDING and part.args[1] in values:
            body, variable, *ends = part.args
            others = {atom: value for atom, value in values.items() if atom is not variable}
            moved = (substituted(end, values) for end in ends)
            return rebuilt(part, (substituted(body, others), variable, *moved))
        return values.get(part)

    return transformed(root, change)


def letters_in(*terms: Term) -> frozenset[Term]:
    """Free and bound alike."""
    found = frozenset().union(*(whole.unknowns for whole in terms))
    binding = kinds("integral", "sum", "at", "limit")
    bound = (part for whole in terms for part in whole.walk(binding) if part.op in _BINDING)
    return found.union(*(part.args[1].unknowns for part in bound))


_CHARACTERS = {f"\\{name}": character for character, name in GREEK.items()}
_ACCENTS = {"vec": "\u20d7", "hat": "\u0302", "tilde": "\u0303", "bar": "\u0304"}
_ACCENTS |= {"under": "\u0332", "dot": "\u0307", "ddot": "\u0308"}


def shown(name: Letter) -> str:
    """A letter for a message, such as E_0' or ε_r."""
    text = _CHARACTERS.get(name.prefix, name.prefix) + _CHARACTERS.get(name.base, name.base)
    text += "".join(accent for mark, accent in _ACCENTS.items() if mark in name.marks)
    for sign, script in (("_", name.sub), ("^", name.sup)):
        pieces = script.replace("\\", " \\").split()
        text += sign * bool(script) + "".join(_CHARACTERS.get(piece, piece) for piece in pieces)
    text += "'" * name.primes
    return f"⟨{text}⟩" if "mean" in name.marks else text
