"""What a document's letters are: vectors, unit vectors, functions, or the imaginary unit."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra.quantity import Quantity
from emsym.algebra.vectors import Partial
from emsym.algebra.written import Applied
from emsym.checker.claims import Chain
from emsym.checker.knowledge import says
from emsym.latex.calculus import derivative_parts
from emsym.latex.lexicon import GREEK
from emsym.latex.meaning import Meaning
from emsym.latex.reader import plainly_arguments
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Letter, Node

VEC, HAT = frozenset({"vec"}), frozenset({"hat"})
AXES = {"x": co.x_hat, "y": co.y_hat, "z": co.z_hat, "r": co.r_hat, r"\rho": co.rho_hat}
AXES |= dict.fromkeys((r"\theta", r"\vartheta"), co.theta_hat)
AXES |= dict.fromkeys((r"\phi", r"\varphi"), co.phi_hat)
_IJK = {"i": co.x_hat, "j": co.y_hat, "k": co.z_hat}
_DIRECTIONS = frozenset("abdehijklmnpqrstuvwxyzR") | set(AXES)
_LAPLACIAN_OPERANDS = frozenset("EBHAVuGUf") | {r"\phi", r"\varphi", r"\Phi", r"\psi", r"\Psi"}
_ALWAYS_FUNCTIONS = frozenset({r"\delta", r"\Theta"})
# A prime on these marks a real part or another medium, even when arguments follow.
_NEVER_DERIVED = frozenset({r"\epsilon", r"\mu", r"\chi", r"\sigma", "n", "k"})


class Symbol(Quantity):
    """A letter of a document. It carries no assumptions, so that SymPy simplifies nothing away.

    There is one object for each letter, which lets look-ups go by identity.
    """

    letter: Letter

    __eq__ = object.__eq__
    __ne__ = object.__ne__
    __hash__ = object.__hash__


_symbols: dict[tuple[Letter, bool], Symbol] = {}


def symbol(letter: Letter, vector: bool = False) -> Symbol:
    if (letter, vector) not in _symbols:
        latex = str(letter._replace(marks=letter.marks - {"mean"}))
        latex = rf"\langle {latex}\rangle" if "mean" in letter.marks else latex
        made = Symbol(shown(letter), latex, vector=vector)
        made.letter = letter
        _symbols.setdefault((letter, vector), made)
    return _symbols[letter, vector]


def shown(letter: Letter) -> str:
    """A letter for a message, such as E_0' or ε_r."""
    names = {f"\\{name}": character for character, name in GREEK.items()}
    accents = {"vec": "\u20d7", "hat": "\u0302", "tilde": "\u0303", "bar": "\u0304"}
    accents |= {"under": "\u0332", "dot": "\u0307", "ddot": "\u0308"}
    text = names.get(letter.prefix, letter.prefix) + names.get(letter.base, letter.base)
    text += "".join(accent for mark, accent in accents.items() if mark in letter.marks)
    for sign, script in (("_", letter.sub), ("^", letter.sup)):
        text += (
            sign + "".join(names.get(p, p) for p in script.replace("\\", " \\").split())
            if script
            else ""
        )
    text += "'" * letter.primes
    return f"⟨{text}⟩" if "mean" in letter.marks else text


def terms_of(chains: Iterable[Chain]) -> Iterator[tuple[Node, ...]]:
    for chain in chains:
        for side in chain.sides:
            yield from (node.children for node in side.nodes if node.kind == "term")


class Letters:
    """A vocabulary that is drawn from how the whole document uses each letter."""

    def __init__(self, chains: list[Chain], prose: str, vectors: Iterable[Letter] = ()) -> None:
        terms = list(terms_of(chains))
        nodes = [node for chain in chains for side in chain.sides for node in side.nodes]
        spelled = {node.letter for node in nodes if node.kind == "letter"}
        self._arrows = {"vec"} | {m for m in ("under", "bar") if _is_arrow(m, spelled, terms)}
        self.used = {self.normal(letter) for letter in spelled}
        self._zero_style = any(Letter(axis, VEC, "0") in self.used for axis in "yz")
        self._ijk = {
            m for m in (VEC, HAT) if Letter("i", m) in self.used and Letter("j", m) in self.used
        }
        self._ijk |= {HAT} if {Letter("i", HAT), Letter("j", HAT)} & self.used else set()
        self.signatures: dict[Letter, Counter[tuple[Letter, ...]]] = defaultdict(Counter)
        for items in terms:
            for item, following in pairwise(items):
                if item.kind == "letter" and following.kind == "group":
                    self._note_arguments(item, following)
        self._imaginary = self._imaginary_units(chains, nodes)
        self._bessel = says("bessel", prose) or Letter("J", VEC) not in self.used
        self._distance = any(_is_plain_d(items[-1]) for items in terms)
        self._depth = any(items[-1].letter == Letter(r"\delta") for items in terms)
        calculus = any(node.kind in ("nabla", "operator", "partial") for node in nodes)
        self._laplacian = calculus and not any(n.kind == "nabla" and n.upper for n in nodes)
        self.components: dict[Letter, tuple[Letter, sp.Expr] | None] = {}
        self._declared_vectors = set(vectors)
        self.used |= {letter._replace(marks=letter.marks | VEC) for letter in vectors}

    def normal(self, letter: Letter) -> Letter:
        marks = {"vec" if mark in self._arrows else mark for mark in letter.marks} - {"upright"}
        if "hat" in marks and letter.base in _DIRECTIONS:
            marks.discard("vec")
        return letter._replace(marks=frozenset(marks))

    def _note_arguments(self, item: Node, group: Node) -> None:
        arguments = [child.alone() for child in group.children]
        if plainly_arguments(group) and all(a.kind == "letter" and not a.upper for a in arguments):
            names = tuple(self.normal(argument.letter) for argument in arguments)
            self.signatures[self.normal(item.letter)][names] += 1

    def _imaginary_units(self, chains: list[Chain], nodes: list[Node]) -> set[Letter]:
        both = {Letter("i"), Letter("j")}
        exponents = (n.upper for n in nodes if n.letter.base == "e" and n.upper is not None)
        in_exponents = {self.normal(n.letter) for upper in exponents for n in upper.walk()} & both
        named = {
            self.normal(chain.sides[0].nodes[-1].letter)
            for chain in chains
            if len(chain.sides[0].tokens) == 1 and chain.signs and chain.sides[0].nodes
            if not any(node.kind == "sqrt" for node in chain.sides[1].nodes)
        }
        differentiated = {
            self.normal(item.letter) for node in nodes for item in _differentiated(node)
        }
        return in_exponents | (both - named - differentiated - set(self.signatures))

    def is_unit(self, letter: Letter) -> bool:
        if letter.prefix:
            return False
        if "hat" in letter.marks:
            return letter.base in _DIRECTIONS and "scalar" not in letter.marks
        if "vec" not in letter.marks:
            return False
        zero = self._zero_style and letter.sub == "0" and letter.base[-1].islower()
        return (
            zero or letter.base == "n" or (letter.base in "aeu" and letter.sub in ("n", "t", "k"))
        )

    def axis(self, letter: Letter) -> sp.Expr | None:
        if letter.primes or letter.prefix or letter.sup or letter.marks not in (VEC, HAT):
            return None
        if letter.base in "aeui" and letter.sub in AXES:
            return AXES[letter.sub]
        if letter.marks in self._ijk and not letter.sub and letter.base in _IJK:
            return _IJK[letter.base]
        named = letter.sub == "0" and self._zero_style if letter.marks == VEC else not letter.sub
        return AXES.get(letter.base) if named else None

    def value(self, letter: Letter) -> sp.Expr:
        letter = self.normal(letter)
        if letter in self._declared_vectors:
            letter = letter._replace(marks=letter.marks | VEC)
        if letter in self._imaginary or letter == Letter(r"\pi"):
            return sp.pi if letter.base == r"\pi" else sp.I
        if "set" in letter.marks or "tensor" in letter.marks:
            raise ReadError("tensors and sets are not supported", (0, 0), "unsupported")
        axis = self.axis(letter)
        return (
            symbol(letter, "vec" in letter.marks or self.is_unit(letter)) if axis is None else axis
        )

    def as_vector(self, letter: Letter) -> sp.Expr | None:
        letter = self.normal(letter)
        return (
            self.value(letter._replace(marks=letter.marks | VEC))
            if self.may_be_vector(letter)
            else None
        )

    def may_be_vector(self, letter: Letter) -> bool:
        """Whether a letter without an arrow may have lost it."""
        marked = bool(letter.marks & {"cal", "under", "bar", "tilde", "hat"})
        kin = any(other.base == letter.base and other.marks & {"vec", "hat"} for other in self.used)
        return "vec" not in letter.marks and (marked or kin or letter.base in "EHBDJAFS")

    def whole(self, node: Node) -> sp.Expr | None:
        if node.kind != "group" or node.value != "⟨" or len(node.children) != 1 or node.upper:
            return None
        inside = node.children[0].alone()
        if inside.kind != "letter" or inside.upper is not None:
            return None
        letter = self.normal(inside.letter)
        sub = letter.sub + (
            node.lower.value if node.lower and node.lower.value in ("x", "y", "z") else ""
        )
        marks = letter.marks - VEC if sub != letter.sub else letter.marks
        return symbol(letter._replace(marks=marks | {"mean"}, sub=sub), "vec" in marks)

    def is_imaginary(self, letter: Letter) -> bool:
        return self.normal(letter) in self._imaginary

    def knows(self, letter: Letter) -> bool:
        letter = self.normal(letter)
        if letter.prefix == "d":
            return not self._distance or bool(letter.marks) or letter.base.isupper()
        if letter.prefix == r"\delta":
            return not self._depth and (letter.base.isupper() or "vec" in letter.marks)
        if letter.prefix:
            return not (self._laplacian and letter.base in _LAPLACIAN_OPERANDS)
        if letter.base == r"\Delta":
            return not self._laplacian
        if letter.base in ("J", "Y"):
            return not self._bessel
        return letter.base != "O" and not letter.marks & {"dot", "ddot"}

    def takes(self, letter: Letter, arguments: Node) -> bool | None:
        letter = self.normal(letter)
        if not self.value(letter).is_Symbol:
            return None
        if arguments.lower is not None:
            if plainly_arguments(replace(arguments, lower=None)):
                raise ReadError("this subscript has no sure meaning", arguments.span, "unsupported")
            return None
        if plainly_arguments(arguments) or (len(letter.base) > 1 and letter.base.isalpha()):
            return True
        usual = self.signature(letter)
        if arguments.value != "(" or not (usual or letter.base in _ALWAYS_FUNCTIONS | {"f"}):
            return None
        inside = {node.letter.base for node in arguments.walk() if node.kind == "letter"}
        one_term = len(arguments.children[0].children) == 1
        return one_term or not usual or bool(inside & {name.base for name in usual})

    def signature(self, letter: Letter, count: int | None = None) -> tuple[Letter, ...]:
        """The arguments that the letter has most often."""
        plain = letter._replace(marks=letter.marks - {"dot", "ddot"})
        seen = self.signatures.get(plain) or self.signatures.get(
            plain._replace(primes=0), Counter()
        )
        fitting = (names for names, _ in seen.most_common() if count in (None, len(names)))
        return next(fitting, ())

    def applied(self, letter: Letter, arguments: Node, reader: Meaning) -> sp.Expr:
        letter = self.normal(letter)
        entries = (a.children[-1] if a.kind == "relation" else a for a in arguments.children)
        values = [reader.variable(entry) for entry in entries]
        function = reader.letter(Node("letter", *arguments.span, letter=letter))
        if function in co.BASIS:
            usual = all(
                isinstance(v, Symbol) and not (v.letter.primes or v.letter.sub) for v in values
            )
            function = function if usual else symbol(letter, True)
        unprimed = letter._replace(primes=0)
        variable = self.signature(unprimed, 1) if unprimed in self.signatures else ()
        derived = letter.primes and not letter.marks and letter.base not in _NEVER_DERIVED
        if derived and variable and len(values) == 1 and not reader.doubt("prime"):
            function = Applied(self.value(unprimed), self.value(variable[0]))
            for _ in range(letter.primes):
                function = Partial(function, self.value(variable[0]))
        return function if function in co.BASIS else Applied(function, *values)


def _is_plain_d(item: Node) -> bool:
    return item.kind == "letter" and item.letter == Letter("d") and not item.upper


def _differentiated(node: Node) -> list[Node]:
    try:
        parts = derivative_parts(node)
    except ReadError:
        return []
    return parts[0] if parts and len(parts[0]) == 1 else []


def _is_arrow(mark: str, spelled: set[Letter], terms: list[tuple[Node, ...]]) -> bool:
    """An underline or a bar is an arrow if it takes part in vector products, and stands alone."""
    if any({mark, "vec"} <= letter.marks and "hat" not in letter.marks for letter in spelled):
        return False
    for items in terms:
        for n, item in enumerate(items):
            if mark in item.letter.marks or any(mark in c.letter.marks for c in item.children):
                around = items[max(n - 2, 0) : n] + items[n + 1 : n + 3]
                if any(o.value == "×" or o.kind in ("nabla", "operator") for o in around):
                    return True
                if any(o.value == "·" for o in around) and any(
                    "hat" in o.letter.marks for o in around
                ):
                    return True
    return False
