"""What a document's letters are: vectors, unit vectors, functions, or the imaginary unit."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import sympy as sp

from emsym.algebra import coordinates as co
from emsym.algebra.quantity import Quantity
from emsym.algebra.vectors import Partial
from emsym.algebra.written import Applied
from emsym.checker.claims.brackets import Brackets, is_variable
from emsym.checker.claims.chains import Chain
from emsym.checker.claims.conversion import Pinned
from emsym.checker.claims.habits import notation_of, x_is_position
from emsym.checker.claims.terms import shown
from emsym.latex.meaning import Meaning
from emsym.latex.meaning.calculus import derivative_parts, is_d
from emsym.latex.reader import plainly_arguments
from emsym.latex.tokens import ReadError
from emsym.latex.tree import Letter, Node

VEC, HAT = frozenset({"vec"}), frozenset({"hat"})
#: Ends the superscript of a law's letter, which keeps it apart from the author's.
UNWRITTEN = "law"
AXES = {"x": co.x_hat, "y": co.y_hat, "z": co.z_hat, "r": co.r_hat, r"\rho": co.rho_hat}
AXES |= dict.fromkeys((r"\theta", r"\vartheta"), co.theta_hat)
AXES |= dict.fromkeys((r"\phi", r"\varphi"), co.phi_hat)
_IJK = {"i": co.x_hat, "j": co.y_hat, "k": co.z_hat}
_DIRECTIONS = frozenset("abdehijklmnpqrstuvwxyzR") | set(AXES)
#: The subscripts of unit vectors such as a_n, and a_R from a source to a point.
_NAMED_DIRECTIONS = ("n", "N", "t", "k", "R", "R12", "R21")
_LAPLACIAN_OPERANDS = frozenset("EBHAVuGUf") | {r"\phi", r"\varphi", r"\Phi", r"\psi", r"\Psi"}
_OF_VACUUM = (r"\epsilon", r"\mu")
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


def terms_of(chains: Iterable[Chain]) -> Iterator[tuple[Node, ...]]:
    for chain in chains:
        for side in chain.sides:
            yield from (node.children for node in side.nodes if node.kind == "term")


class Alphabet:
    """A vocabulary that is drawn from how the whole document uses each letter."""

    def __init__(
        self, chains: Sequence[Chain], vectors: Iterable[Letter] = (), *, bessel: bool = False
    ) -> None:
        """`vectors` are declared to be so, and `bessel` says that such functions are in use."""
        terms = list(terms_of(chains))
        nodes = [node for chain in chains for side in chain.sides for node in side.nodes]
        spelled = {node.letter for node in nodes if node.kind == "letter"}
        self._arrows = {"vec"} | {m for m in ("under", "bar") if _is_arrow(m, spelled, terms)}
        #: Beside an extraordinary one, ε_o is the ordinary permittivity of a crystal.
        self._o_is_zero = Letter(r"\epsilon", sub="e") not in spelled
        self._normal: dict[Letter, Letter] = {}
        self._x_is_position = Letter("x", VEC) in spelled and x_is_position(chains)
        self.used = {self.normal(letter) for letter in spelled}
        self.notation = notation_of(chains, self.used, bessel=bessel)
        self.used |= self.notation.indexed
        self._zero_style = any(Letter(axis, VEC, "0") in self.used for axis in "yz")
        self._ijk = {marks for marks in (VEC, HAT) if self._has_ijk(chains, marks)}
        self._brackets = Brackets(chains, terms, self.normal)
        self._imaginary = self._imaginary_units(chains, nodes)
        self._bessel = bessel or Letter("J", VEC) not in self.used
        self._distance = any(t[-1].letter == Letter("d") and not t[-1].upper for t in terms)
        self._varied = {node for chain in chains for node in _after_differentials(chain)}
        self._differentials = {node.letter.base for node in self._varied}
        self._step = any(items[-1].letter == Letter(r"\Delta") for items in terms)
        #: Whoever writes 2 * x means no convolution by a * b.
        self.multiplies_with_stars = any(
            {a.value == "*", b.value == "*"} == {True, False} and "number" in (a.kind, b.kind)
            for items in terms
            for a, b in pairwise(items)
        )
        self._depth = any(items[-1].letter == Letter(r"\delta") for items in terms)
        squared = any(node.kind == "nabla" and node.upper for node in nodes)
        self._laplacian = not squared and any(map(_shows_laplacian, chains))
        self._components: dict[Letter, tuple[Letter, str] | None] = {}
        self._declared_vectors = set(vectors)
        self.used |= {letter._replace(marks=letter.marks | VEC) for letter in vectors}

    def normal(self, letter: Letter) -> Letter:
        """The same for every way in which the document spells one letter."""
        if letter not in self._normal:
            marks = {"vec" if mark in self._arrows else mark for mark in letter.marks} - {"upright"}
            if "hat" in marks and letter.base in _DIRECTIONS:
                marks.discard("vec")
            is_vacuum = letter.sub == "o" and letter.base in _OF_VACUUM and self._o_is_zero
            sub = "0" if is_vacuum else letter.sub
            is_position = self._x_is_position and letter.base == "x" and marks == VEC
            base = "r" if is_position else letter.base
            self._normal[letter] = letter._replace(base=base, marks=frozenset(marks), sub=sub)
        return self._normal[letter]

    def _has_ijk(self, chains: Sequence[Chain], marks: frozenset[str]) -> bool:
        """With arrows, j is a current and k a wave vector, unless one side shows i beside them."""
        i, j, _k = (Letter(name, marks) for name in _IJK)
        if marks == HAT:
            return i in self.used or j in self.used
        sides = (side for chain in chains for side in chain.sides)
        spelled = ({self.normal(node.letter) for node in side.nodes} for side in sides)
        return i in self.used and any({i, j} <= letters for letters in spelled)

    def component(self, letter: Letter) -> tuple[Letter, str] | None:
        """The vector and the axis of a letter such as E_x, if the document has that vector."""
        if letter not in self._components:
            self._components[letter] = self._component(letter)
        return self._components[letter]

    def _component(self, letter: Letter) -> tuple[Letter, str] | None:
        for name in AXES:
            if letter.sub.endswith(name) and "vec" not in letter.marks:
                rest = letter.sub.removesuffix(name).strip()
                whole = self.normal(letter._replace(sub=rest, marks=letter.marks | VEC))
                plain = whole._replace(marks=whole.marks - {"mean"}, prefix="")
                known = plain in self.used or letter.sup.endswith(UNWRITTEN)
                if known and not rest.endswith("\\") and self.axis(plain) is None:
                    return whole, name
        return None

    def family(self, letter: Letter) -> Letter:
        """The same for a vector and its components."""
        found = self.component(letter)
        return found[0] if found else letter

    def _imaginary_units(self, chains: Sequence[Chain], nodes: list[Node]) -> set[Letter]:
        both = {Letter("i"), Letter("j")}
        exponents = (n.upper for n in nodes if n.letter.base == "e" and n.upper is not None)
        in_exponents = {self.normal(n.letter) for upper in exponents for n in upper.walk()} & both
        lone = (chain.sides for chain in chains if len(chain.sides[0].tokens) == 1 and chain.signs)
        valued = (s[0] for s in lone if s[0].nodes and all(n.kind != "sqrt" for n in s[1].nodes))
        named = {self.normal(side.nodes[-1].letter) for side in valued}
        fractions = (node for node in nodes if node.kind == "frac")
        differentiated = {
            self.normal(n.letter) for node in fractions for n in _differentiated(node)
        }
        return in_exponents | (both - named - differentiated - set(self._brackets.signatures))

    def is_unit(self, letter: Letter) -> bool:
        if letter.prefix:
            return False
        if "hat" in letter.marks:
            return letter.base in _DIRECTIONS and "scalar" not in letter.marks
        if "vec" not in letter.marks:
            return False
        zero = self._zero_style and letter.sub == "0" and letter.base[-1].islower()
        is_named = letter.base in "aeu" and letter.sub in _NAMED_DIRECTIONS
        return zero or letter.base == "n" or is_named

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
        return self.axis(letter) or symbol(letter, "vec" in letter.marks or self.is_unit(letter))

    def as_vector(self, letter: Letter) -> sp.Expr | None:
        letter = self.normal(letter)
        vector = letter._replace(marks=letter.marks | VEC)
        return self.value(vector) if self.may_be_vector(letter) else None

    @cached_property
    def _directed(self) -> set[str]:
        return {letter.base for letter in self.used if letter.marks & {"vec", "hat"}}

    def may_be_vector(self, letter: Letter) -> bool:
        """Whether a letter without an arrow may have lost it."""
        marked = bool(letter.marks & {"cal", "under", "bar", "tilde", "hat"})
        kin = letter.base in self._directed
        return "vec" not in letter.marks and (marked or kin or letter.base in "EHBDJAFS")

    def whole(self, node: Node) -> sp.Expr | None:
        if node.kind != "group" or node.value != "⟨" or len(node.children) != 1 or node.upper:
            return None
        inside = node.children[0].alone()
        if inside.kind != "letter" or inside.upper is not None:
            return None
        letter = self.normal(inside.letter)
        axis = node.lower.value if node.lower else ""
        sub = letter.sub + axis * (axis in ("x", "y", "z"))
        marks = letter.marks - VEC if sub != letter.sub else letter.marks
        return symbol(letter._replace(marks=marks | {"mean"}, sub=sub), "vec" in marks)

    def is_imaginary(self, letter: Letter) -> bool:
        return self.normal(letter) in self._imaginary

    def knows(self, letter: Letter) -> bool:
        letter = self.normal(letter)
        if letter.prefix == "d":
            return (
                _is_usual_differential(letter)
                or not self._distance
                or letter.base in self._differentials
            )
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
        is_differential = letter.normal() == Letter("d") and (
            letter.marks or arguments in self._varied
        )
        if is_differential or (letter == Letter(r"\Delta") and not self._step):
            raise ReadError("a change in a bracket is not supported", arguments.span, "unsupported")
        letter = self.normal(letter)
        if not self.value(letter).is_Symbol:
            return None
        if arguments.lower is not None:
            if plainly_arguments(replace(arguments, lower=None)):
                raise ReadError("this subscript has no sure meaning", arguments.span, "unsupported")
            return None
        return self._brackets.hold_arguments(letter, arguments)

    def signature(self, letter: Letter, count: int | None = None) -> tuple[Letter, ...]:
        """The arguments that the letter has most often."""
        return self._brackets.signature(letter, count)

    def applied(self, letter: Letter, arguments: Node, reader: Meaning) -> sp.Expr:
        letter = self.normal(letter)
        entries = (a.children[-1] if a.kind == "relation" else a for a in arguments.children)
        values = [reader.variable(entry) for entry in entries]
        function = reader.letter(Node("letter", *arguments.span, letter=letter))
        if function in co.BASIS:
            letters = [value.letter for value in values if isinstance(value, Symbol)]
            usual = len(letters) == len(values) and not any(n.primes or n.sub for n in letters)
            function = function if usual else symbol(letter, True)
        names = self.signature(letter, len(values))
        for n, (name, value) in enumerate(zip(names, values, strict=False)):
            if is_variable(name) and isinstance(value, Symbol) and not is_variable(value.letter):
                values[n] = Pinned(value)  # After V(r), V(a) is one value of V.
        unprimed = letter._replace(primes=0)
        variable = self.signature(unprimed, 1) if unprimed in self._brackets.signatures else ()
        derived = letter.primes and not letter.marks and letter.base not in _NEVER_DERIVED
        if derived and variable and len(values) == 1 and not reader.doubt("prime"):
            function = Applied(self.value(unprimed), self.value(variable[0]))
            for _ in range(letter.primes):
                function = Partial(function, self.value(variable[0]))
        return function if function in co.BASIS else Applied(function, *values)


def _is_usual_differential(letter: Letter) -> bool:
    return bool(letter.marks) or letter.base.isupper() or letter.base in "xyzt"


def _after_differentials(chain: Chain) -> list[Node]:
    """What stands just after each d, if an integral or a sure differential is in the chain."""
    if not any(token.text == "d" for side in chain.sides for token in side.tokens):
        return []
    terms = list(terms_of([chain]))
    pairs = (pair for items in terms for pair in pairwise(items))
    names = [b for a, b in pairs if is_d(a) and a.end == b.start]
    integral = any(item.kind == "integral" for items in terms for item in items)
    is_sure = integral or any(_is_usual_differential(n.letter) for n in names if n.kind == "letter")
    return names if is_sure else []


def _shows_laplacian(chain: Chain) -> bool:
    """Δ is one beside other derivatives or a source, and else more likely a difference."""
    nodes = [node for side in chain.sides for node in side.nodes]
    bases = {node.letter.base for node in nodes}
    calculus = any(node.kind in ("nabla", "operator", "partial") for node in nodes)
    has_source = r"\rho" in bases and "integral" not in {node.kind for node in nodes}
    return r"\Delta" in bases and bool(bases & _LAPLACIAN_OPERANDS) and (calculus or has_source)


def _differentiated(node: Node) -> list[Node]:
    try:
        parts = derivative_parts(node)
    except ReadError:
        return []
    return parts[0] if parts and len(parts[0]) == 1 else []


def _is_arrow(mark: str, spelled: set[Letter], terms: list[tuple[Node, ...]]) -> bool:
    """An underline or a bar is an arrow if it takes part in vector products, and stands alone."""
    if not any(mark in letter.marks for letter in spelled):
        return False
    if any({mark, "vec"} <= letter.marks and "hat" not in letter.marks for letter in spelled):
        return False
    for items in terms:
        for n, item in enumerate(items):
            if mark in item.letter.marks or any(mark in c.letter.marks for c in item.children):
                around = items[max(n - 2, 0) : n] + items[n + 1 : n + 3]
                signs, hats = {o.value for o in around}, ("hat" in o.letter.marks for o in around)
                nabla = any(o.kind in ("nabla", "operator") for o in around)
                if nabla or "×" in signs or ("·" in signs and any(hats)):
                    return True
    return False
