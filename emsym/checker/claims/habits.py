"""A document's habits in indices, matrices and special functions, from all its formulas."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, takewhile

from emsym.checker.claims.chains import Chain, Side
from emsym.latex.constructs import Shape
from emsym.latex.meaning.calculus import differential
from emsym.latex.meaning.index_names import (
    GREEK,
    METRICS,
    index_names,
    is_basis,
    is_kronecker,
    is_levi_civita,
    named_indices,
)
from emsym.latex.meaning.matrices import curl_of, name_of, table_of, written_shape
from emsym.latex.meaning.transforms import is_transform
from emsym.latex.notation import Notation
from emsym.latex.tree import Letter, Node

_VEC = frozenset({"vec"})
#: The letters of the usual four-vectors.
_FOUR_VECTORS = frozenset("xpkuvAJjKP")
_SIGNS = re.compile(r"\(([-+]?)1?,?([-+]?)1?,?\2?1?,?\2?1?\)")
_MU_NU = (r"\mu", r"\nu")
_LIGHT = (Letter("c"), Letter("c", sub="0"))


def x_is_position(chains: Sequence[Chain]) -> bool:
    """Whether a bold x is the position: it has a prime or is an argument, and is never beside r."""
    found = False
    for chain in chains:
        nodes = [node for side in chain.sides for node in side.nodes]
        own = [node for node in nodes if node.letter.base == "x" and node.letter.marks == _VEC]
        if own and any(n.letter.base in ("r", "y", "z") and n.letter.marks == _VEC for n in nodes):
            return False
        groups = (node for node in nodes if own and node.kind == "group" and node.value == "(")
        found |= any(child.alone() in own for group in groups for child in group.children)
        found |= any(node.letter.primes for node in own)
    return found


def notation_of(chains: Sequence[Chain], used: Collection[Letter], *, bessel: bool) -> Notation:
    nodes = [node for chain in chains for side in chain.sides for node in side.nodes]
    runs = [node.children for node in nodes if node.kind == "term" and len(node.children) > 1]
    ranks = _ranks(nodes)
    notation = Notation(
        vectors=frozenset(letter.base for letter in used if letter.marks & {"vec", "hat"}),
        ranks=ranks,
        signature=_signature(chains) if ranks else 0,
        light=next((letter for letter in _LIGHT if letter in used), None),
        matrices=_matrices(chains) if any(node.kind == "matrix" for node in nodes) else {},
        legendre=_shows_legendre(runs),
        fourier=next(filter(None, map(_fourier, chains)), None),
        differentials=tuple(sorted(_differentials(runs), key=lambda row: row[0])),
        bessel=bessel,
    )
    indexed, tensors = set(), set()
    for claim in (claim for chain in chains for claim in chain.claims):
        trees = [side.nodes[0] for side in (claim.left, claim.right) if side.nodes]
        names = index_names(trees, claim.nodes, notation)
        for node in claim.nodes if names and names.is_sure else ():
            own = (
                [i for i in names.of(node) if not (names.four and i.name in GREEK)] if names else []
            )
            if (
                node.kind != "letter"
                or is_kronecker(node)
                or is_levi_civita(node)
                or is_basis(node)
            ):
                continue
            if len(own) == len(node.indices) == 1:
                base = "r" if node.letter.base == "x" else node.letter.base
                indexed.add(Letter(base, _VEC, primes=node.letter.primes))
            elif len(own) > 1 and not own[0].raised:
                tensors.add(node.letter.base)
    return replace(notation, indexed=frozenset(indexed), tensors=frozenset(tensors))


def _differentials(runs: list[tuple[Node, ...]]) -> Iterator[tuple[int, Letter]]:
    for run in (run for run in runs if any(item.kind == "integral" for item in run)):
        for items in (run, *(item.children[0].items() for item in run if item.kind == "frac")):
            places = (n + 1 for n in range(len(items)) if differential(items, n))
            yield from ((items[n].start, items[n].letter) for n in places)


def _shows_legendre(runs: list[tuple[Node, ...]]) -> bool:
    """P_n(cos θ), P_l(x), or several such as P_2(x)."""
    degrees = set()
    for item, following in (pair for run in runs for pair in pairwise(run)):
        if item.letter.base == "P" and item.letter.sub and following.value == "(":
            inside, degree = following.children[0].items(), item.letter.sub
            is_degree = degree in ("l", r"\ell", "n") or (degree.isdigit() and degree != "0")
            if is_degree and len(inside) == 2 and inside[0].value == "cos":
                return True
            degrees |= {degree} if following.spelling() == "(x)" else set()
    return sum(map(str.isdigit, degrees)) > 2 or not degrees.isdisjoint(("l", r"\ell", "n"))


def _fourier(chain: Chain) -> tuple[int, int] | None:
    """From a definition such as F{g} = ∫ g exp(−iωt) dt."""
    first = chain.sides[0].nodes[0].items() if chain.sides[0].nodes else ()
    if len(first) < 2 or first[0].letter.base != "F" or not is_transform(*first[:2]):
        return None
    runs = (side.nodes[0].items() for side in chain.sides[1:] if side.nodes)
    run = next((run for run in runs if any(item.kind == "integral" for item in run)), ())
    exponents = [item.upper for item in run if item.letter.base == "e" and item.upper]
    if len(exponents) != 1:
        return None
    before = [n for item in takewhile(lambda i: i.kind != "integral", run) for n in item.walk()]
    halves = (
        1 if any(n.kind == "sqrt" for n in before) else 2 * any(n.kind == "frac" for n in before)
    )
    sign = -1 if exponents[0].children[0].value == "-" else 1
    return (-sign, 2 - halves) if first[0].upper else (sign, halves)


def _ranks(nodes: list[Node]) -> dict[str, int]:
    """Spacetime shows in ∂^μ, in F^{μν}, or in a Greek index that is once up and once down."""
    counts: dict[str, Counter[int]] = defaultdict(Counter)
    is_shown = False
    for term in (node for node in nodes if node.kind == "term"):
        items = [(i, [n for n in named_indices(i) if n.name in GREEK]) for i in term.children]
        items = [(item, own) for item, own in items if own and item.kind != "group"]
        placed = {index for item, own in items if _are_all_indices(item) for index in own}
        for item, own in items:
            is_paired = any(index._replace(raised=not index.raised) in placed for index in own)
            is_paired &= item.letter.base in _FOUR_VECTORS or item.kind == "partial" or len(own) > 1
            is_raised = own[0].raised and _are_all_indices(item)
            is_beside_partial = any(o.kind == "partial" and n[0].name in _MU_NU for o, n in items)
            is_paired |= is_beside_partial and item.letter.base in {"F", *_FOUR_VECTORS}
            is_sure = is_paired or (is_raised and (len(own) > 1 or item.kind == "partial"))
            is_usual = is_raised and item.letter.base in _FOUR_VECTORS
            is_usual |= item.letter.base in ("F", *METRICS) and len(own) == 2
            is_shown |= is_sure or (is_usual and own[0].name == r"\mu")
            if (is_sure or is_usual) and item.kind == "letter":
                counts[item.letter.base][len(own)] += 1
    return {base: found.most_common(1)[0][0] for base, found in counts.items()} if is_shown else {}


def _are_all_indices(node: Node) -> bool:
    return all(index.name.rstrip("'") in GREEK for index in node.indices)


def _signature(chains: Sequence[Chain]) -> int:
    """From (+, −, −, −), from diag(…), or from the matrix of g."""
    signs = set()
    for chain in chains:
        first = chain.sides[0].tokens[:1]
        is_metric = any(token.text in METRICS for token in first) or not chain.signs
        for side in chain.sides if is_metric else ():
            signs |= set(_stated_signs(side))
    return signs.pop() if len(signs) == 1 else 0


def _stated_signs(side: Side) -> Iterator[int]:
    text = "".join(token.text for token in side.tokens[:24])
    for table in (node for node in side.nodes if node.kind == "matrix"):
        if written_shape(table) == (4, 4) and all(len(r.children) == 4 for r in table.children):
            diagonal = (row.children[n].spelling() for n, row in enumerate(table.children))
            text = f"({','.join(diagonal)})"
    found = _SIGNS.search(text)
    if found and len(found[0]) > 5 and (found[1] == "-") != (found[2] == "-"):
        yield -1 if found[1] == "-" else 1


def _matrices(chains: Sequence[Chain]) -> dict[Letter, Shape]:
    shapes: dict[Letter, set[Shape]] = defaultdict(set)
    for chain in chains:
        trees = [side.nodes[0] for side in chain.sides if side.nodes]
        runs = [tree.children[0].children for tree in trees]
        names = [name for tree in trees if (name := name_of(tree)) and not _has_indices(name)]
        for run in runs if names else ():
            tables = [table for item in run if (table := table_of(item))]
            if tables and not curl_of(tables[0]) and _is_plain(run):
                shape = written_shape(tables[0])[0], written_shape(tables[-1])[1]
                for name in names if shape[0] > 1 and shape != (3, 1) else ():
                    shapes[name.letter].add(shape)
    return {letter: found.pop() for letter, found in shapes.items() if len(found) == 1}


def _has_indices(node: Node) -> bool:
    own = named_indices(node)
    return len(own) > 1 or any(index.raised for index in own)


def _is_plain(run: tuple[Node, ...]) -> bool:
    """Whether the shape of a product is that of its tables."""
    after = run[max(n for n, item in enumerate(run) if table_of(item)) + 1 :]
    is_changed = any(item.kind in ("function", "transpose") for item in run)
    return not is_changed and not any("vec" in item.letter.marks for item in after)
