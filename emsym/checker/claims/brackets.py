"""Whether a bracket after a letter holds its arguments or a factor, going by the whole document."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from emsym.checker.claims.chains import Chain
from emsym.latex.tree import Letter, Node, plainly_arguments

_VARIABLES = frozenset(r"x y z r s t \rho \theta \vartheta \phi \varphi \omega".split())
_RADII = frozenset({*"rsRabd", r"\rho"})
_ALWAYS_FUNCTIONS = frozenset({r"\delta", r"\Theta", "f"})
_FIELDS = frozenset({*"EBHGgu", r"\psi", r"\Psi"})
_CONSTANTS = (Letter(r"\epsilon", sub="0"), Letter(r"\mu", sub="0"), Letter(r"\hbar"))
#: With t − τ in their bracket, these are a step or a response.
_OF_DELAYS = frozenset({"u", "h", "H", "G", r"\theta", r"\chi"})


class Brackets:
    def __init__(
        self,
        chains: Sequence[Chain],
        terms: Iterable[tuple[Node, ...]],
        normal: Callable[[Letter], Letter],
    ) -> None:
        #: How often each letter has each list of plain letters as its arguments.
        self.signatures: dict[Letter, Counter[tuple[Letter, ...]]] = defaultdict(Counter)
        self._usual: dict[tuple[Letter, int | None], tuple[Letter, ...]] = {}
        for item, group in (pair for items in terms for pair in pairwise(items)):
            if item.kind == "letter" and group.kind == "group" and plainly_arguments(group):
                arguments = [child.alone() for child in group.children]
                if all(argument.kind == "letter" and not argument.upper for argument in arguments):
                    names = tuple(normal(argument.letter) for argument in arguments)
                    self.signatures[normal(item.letter)][names] += 1
        #: Where two values of a letter are compared, as in P(a/2) = P(−a/2): the letters inside.
        self._compared: dict[Letter, set[str]] = defaultdict(set)
        for claim in (claim for chain in chains for claim in chain.claims):
            left, right = _call(claim.left.nodes), _call(claim.right.nodes)
            if left and right and left[0].letter == right[0].letter:
                simple = [group for _, group in (left, right) if _is_one_term(group)]
                for group in simple:
                    self._compared[normal(left[0].letter)] |= _names_in(group)

    def hold_arguments(self, letter: Letter, group: Node) -> bool | None:
        """True or False is the likelier reading of two. None says that it surely is a factor."""
        if letter in _CONSTANTS or _is_column(letter, group):
            return None
        if plainly_arguments(group) or (len(letter.base) > 1 and letter.base.isalpha()):
            return True
        if letter.base in _OF_DELAYS and _is_delay(group):
            return True
        usual = {name.base for name in self.signature(letter)} | self._compared.get(letter, set())
        if letter.base in _FIELDS and (shifted := _is_shifted(letter, group)) is not None:
            return shifted or bool(_names_in(group) & usual)
        is_function = letter.base in _ALWAYS_FUNCTIONS
        if group.value != "(" or not (usual or is_function or letter in self._compared):
            return None
        if _is_one_term(group):
            return is_function or not _is_measure(group)
        if is_function:
            return not usual or bool(_names_in(group) & usual)
        starts_with_one = [item.value for item in group.children[0].children[0].children] == ["1"]
        return bool(_names_in(group) & usual) and not starts_with_one

    def signature(self, letter: Letter, count: int | None = None) -> tuple[Letter, ...]:
        """The arguments that the letter has most often, with coordinates before other letters."""
        if (letter, count) not in self._usual:
            plain = letter._replace(marks=letter.marks - {"dot", "ddot"})
            seen = self.signatures.get(plain) or self.signatures.get(plain._replace(primes=0))
            fitting = [n for n, _ in Counter(seen).most_common() if count in (None, len(n))]
            best = max(fitting, key=lambda names: all(map(is_variable, names)), default=())
            self._usual[letter, count] = best
        return self._usual[letter, count]


def is_variable(letter: Letter) -> bool:
    return letter.base in _VARIABLES and not letter.sub


def _call(nodes: list[Node]) -> tuple[Node, ...] | None:
    items = nodes[0].items() if nodes else ()
    is_call = [item.kind for item in items] == ["letter", "group"]
    return items if is_call and items[1].value == "(" and not items[0].upper else None


def _names_in(group: Node) -> set[str]:
    return {node.letter.base for node in group.walk() if node.kind == "letter"}


def _is_one_term(group: Node) -> bool:
    return group.children[0].kind != "sum" or len(group.children[0].children) == 1


def _is_measure(group: Node) -> bool:
    """The length of a circle or the area of a sphere, as in B(2πr) and E(4πr²)."""
    items = group.children[0].items()
    names = [item.letter.base for item in items if item.kind == "letter"]
    plain = all(item.kind in ("letter", "number") for item in items)
    return plain and names[:1] == [r"\pi"] and not _RADII.isdisjoint(names)


def _is_column(letter: Letter, group: Node) -> bool:
    """v(−sin φ, cos φ, 0) is a size times a direction."""
    if len(group.children) != 3 or letter.marks or letter.base in _ALWAYS_FUNCTIONS:
        return False
    terms = [term for entry in group.children for term in entry.children]
    return any(term.children[0].kind == "function" for term in terms)


def _is_shifted(letter: Letter, group: Node) -> bool | None:
    """True for E(x − ct) and B(z − a), False for the E(x − a) of a uniform field."""
    terms = group.children[0].children if group.children[0].kind == "sum" else ()
    if group.value != "(" or len(terms) != 2 or len(terms[0].children) != 1:
        return None
    position, shift = terms[0].children[0], [item.letter for item in terms[1].children]
    if position.letter.base not in ("x", "y", "z", "r") or position.upper or position.lower:
        return None
    is_source = letter.base == "g" and shift == [position.letter._replace(primes=1)]
    return is_source or letter.base not in "Egu" or (len(shift) == 2 and shift[1] == Letter("t"))


def _is_delay(group: Node) -> bool:
    terms = group.children[0].children if group.children[0].kind == "sum" else ()
    first = [item.letter for item in terms[0].children if not item.upper] if terms else []
    return group.value == "(" and first == [Letter("t")] and len(terms) == 2
