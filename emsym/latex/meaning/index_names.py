"""Whether a claim is in index notation, and which of its scripts are indices.

The i of E_i is as often "incident", or the number of a charge. So a claim needs something that
only index notation has, such as ε_ijk or ∂_i.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from emsym.latex.notation import Notation
from emsym.latex.tree import Index, Node

LATIN = frozenset("ijklmnpq")
GREEK = frozenset(rf"\{n}" for n in ("alpha", "beta", "gamma", "delta", "kappa", "lambda", "mu"))
GREEK |= {r"\nu", r"\rho", r"\sigma", r"\tau", r"\epsilon"}
METRICS = ("g", r"\eta")
_NAMES = LATIN | GREEK | {r"\ell"}
#: Subscripts that are words, though their letters could be indices.
WORDS = frozenset({"in", "min", "kin", "lin", "lim", "imp", "inj", "pl", "pk"})
_POSITIONS = frozenset("xr")
_WHOLE_RANGES = (("1", "3"), ("0", "3"))


@dataclass(frozen=True)
class IndexNames:
    names: frozenset[str]
    #: Whether the Greek ones run over spacetime.
    four: bool
    #: Whether the claim shows this by itself, and not by the habits of its document.
    is_sure: bool

    def of(self, node: Node) -> list[Index]:
        return [index for index in named_indices(node) if index.name in self.names]


def named_indices(node: Node) -> list[Index]:
    """The letters among the scripts of a node that may be indices."""
    if not node.scripts or node.kind not in ("letter", "partial", "nabla", "group", "matrix"):
        return []
    if node.letter.sub in WORDS or (node.letter.base == "e" and not node.lower):
        return []
    return [index for index in node.indices if index.name.rstrip("'") in _NAMES]


def is_basis(node: Node) -> bool:
    marks = node.letter.marks
    return bool(marks & {"vec", "hat"}) and node.letter.base in ("eux" if "hat" in marks else "e")


def is_levi_civita(node: Node) -> bool:
    return node.letter.base == r"\epsilon" and _has_only_slots(node, (3, 4))


def is_kronecker(node: Node) -> bool:
    return node.letter.base == r"\delta" and _has_only_slots(node, (2,))


def _has_only_slots(node: Node, counts: tuple[int, ...]) -> bool:
    names = [index.name.rstrip("'") for index in node.indices]
    return len(names) in counts and all(n in _NAMES or n.isdigit() for n in names)


def summed_names(sign: Node) -> list[str]:
    """The indices under a sum: i, ij, i = 1, i ≠ j, or the i of i(n)."""
    names: list[str] = []
    for entry in sign.lower.children if sign.lower else ():
        is_pair = entry.kind == "relation" and entry.value in ("≠", "<", ">")
        sides = entry.children[: 1 + is_pair] if entry.kind == "relation" else (entry,)
        letters = [item.letter for side in sides for item in side.items() if item.kind == "letter"]
        names += [letter.base + "'" * letter.primes for letter in letters]
        if entry.value == "=" and sign.upper is None:
            break  # The rest are values, as in i = x, y, z.
    return names


def _runs_over_axes(sign: Node) -> bool:
    relations = [e for e in (sign.lower.children if sign.lower else ()) if e.kind == "relation"]
    start = relations[0].children[-1].spelling() if relations else ""
    if sign.upper is None:
        return not relations or (start == "x" and relations[0].value == "=")
    return (start or "1", sign.upper.spelling()) in _WHOLE_RANGES


def _walk(nodes: Sequence[Node]) -> Iterator[Node]:
    """With the x_i below a ∂."""
    for node in nodes:
        yield node
        if node.kind == "partial" and node.lower and not node.indices:
            yield from (child.alone() for child in node.lower.children)


def _coordinates(nodes: Sequence[Node]) -> set[Node]:
    """The x_i of each ∂/∂x_i."""
    runs = (node.children for node in nodes if node.kind == "term")
    after = [b for run in runs for a, b in pairwise(run) if a.kind == "partial" and not a.lower]
    after += [c.alone() for n in nodes if n.kind == "partial" and n.lower for c in n.lower.children]
    return {node for node in after if node.letter.base in _POSITIONS}


def _has_vector(node: Node) -> bool:
    inside = (n for child in node.children for n in child.walk())
    return any("vec" in n.letter.marks or n.kind in ("nabla", "operator") for n in inside)


def index_names(
    trees: Sequence[Node], nodes: Sequence[Node], notation: Notation
) -> IndexNames | None:
    carriers = {node: found for node in _walk(nodes) if (found := named_indices(node))}
    if not carriers:
        return None
    names = _usable(trees, nodes, carriers)
    use = {
        n: own for n, found in carriers.items() if (own := [i for i in found if i.name in names])
    }
    if not use:
        return None
    four = _is_spacetime(use, notation)
    if not four:  # A raised Greek letter is then a power.
        names -= {i.name for own in use.values() for i in own if i.raised and i.name in GREEK}
        use = {node: own for node, own in use.items() if any(i.name in names for i in own)}
    coordinates = _coordinates(nodes)
    if four or any(node in coordinates or _is_telling(node, own) for node, own in use.items()):
        return IndexNames(frozenset(names), four, is_sure=True)
    is_usual = use and _is_habitual(trees, nodes, use, notation)
    return IndexNames(frozenset(names), four, is_sure=False) if is_usual else None


def _usable(
    trees: Sequence[Node], nodes: Sequence[Node], carriers: dict[Node, list[Index]]
) -> set[str]:
    """An index stands twice, unless the other side is zero or a table. None is on a vector."""
    counts = Counter(index.name for found in carriers.values() for index in found)
    is_listed = any(n.kind == "matrix" or (n.kind == "group" and n.children[1:]) for n in nodes)
    may_be_lone = is_listed or any(tree.alone().value == "0" for tree in trees)
    sums = [(node, summed_names(node)) for node in nodes if node.kind == "series"]
    counts.update(name for _, own in sums for name in own)
    names = {name for name, count in counts.items() if count > 1 or may_be_lone}
    names -= {name for sign, own in sums if not _runs_over_axes(sign) for name in own}
    for node, found in carriers.items():
        is_normal = node.letter.base == "n" and "hat" in node.letter.marks
        is_label = "vec" in node.letter.marks and not (is_normal or is_basis(node))
        if is_label or (node.kind == "group" and found[0].raised and not _may_be_indexed(node)):
            names -= {index.name for index in found}
    return {name for name in names if "'" not in name}


def _may_be_indexed(group: Node) -> bool:
    return _has_vector(group) or any(node.kind == "matrix" for node in group.walk())


def _is_spacetime(use: dict[Node, list[Index]], notation: Notation) -> bool:
    for node, own in use.items():
        greek = [index for index in own if index.name in GREEK]
        rank = notation.ranks.get(node.letter.base, 0)
        is_known = rank == len(own) or (rank == 2 and len(node.indices) == 2)
        if node.kind == "partial" and greek and notation.ranks:
            return True
        if is_known and (any(index.raised for index in greek) or (greek and rank > 1)):
            return node.letter.base not in notation.tensors or any(i.raised for i in greek)
        if is_known and rank == 2 and all(index.raised for index in node.indices):
            return True  # F^{0i}
    return False


def _is_telling(node: Node, own: list[Index]) -> bool:
    names = {index.name for index in own}
    if node.kind in ("partial", "nabla"):
        return names <= set("ijkl")
    if node.kind == "group":
        return (
            len(own) == len(node.indices) == 1 and names <= {*"ijk", *GREEK} and _has_vector(node)
        )
    if is_kronecker(node):
        return not names.isdisjoint({*"ijk", *GREEK})
    return is_levi_civita(node) and len(own) > 1


def _is_habitual(
    trees: Sequence[Node], nodes: Sequence[Node], use: dict[Node, list[Index]], notation: Notation
) -> bool:
    """A known tensor, or a repeated index on what the claim or its document has as vectors."""
    own = {n.letter.base for n in nodes if "vec" in n.letter.marks and not n.letter.sub}
    has_sum = any(node.kind == "series" for node in nodes)
    vectors = own | (notation.vectors | _POSITIONS if notation.indexed and not has_sum else set())
    pairs = [node for node, found in use.items() if len(found) > 1]
    vectors |= (notation.vectors | _POSITIONS) if pairs else set()
    singles = [node for node, found in use.items() if len(found) == 1]
    if not all(node.letter.base in vectors or (is_basis(node) and own) for node in singles):
        return False
    if pairs:
        return bool(singles) or all(node.letter.base in notation.tensors for node in pairs)
    counts = (
        Counter(index.name for node in term.walk() for index in use.get(node, ())).values()
        for tree in trees
        for term in tree.children
    )
    is_summed = all(count % 2 == 0 for found in counts for count in found)
    return is_summed and all(index.name in "ijk" for found in use.values() for index in found)
