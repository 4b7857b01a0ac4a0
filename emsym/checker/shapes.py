"""When a clash of scalar and vector is an error, and not common usage."""

from __future__ import annotations

from itertools import pairwise

from emsym.checker.assumptions import lone_letter
from emsym.checker.claims import EQUALITIES, Claim

_UNSURE_SHAPE = ("matrix", "dots", "integral")


def is_misshapen(claim: Claim, message: str) -> bool:
    """A forgotten arrow or unit vector is common usage, and a bold letter may be a matrix."""
    nodes = claim.nodes
    if claim.sign not in EQUALITIES or any(node.kind in _UNSURE_SHAPE for node in nodes):
        return False
    if any(
        node.letter.base in ("I", "O")
        and node.letter.sub == ""
        and (node.letter.marks or node.letter.base == "O")
        for node in nodes
    ):
        return False
    neighbours = (pair for node in nodes if node.kind == "term" for pair in pairwise(node.children))
    if any("vec" in a.letter.marks and b.letter.marks & {"vec", "hat"} for a, b in neighbours):
        return False
    if "added" in message:
        return claim.index > 0 or (
            any(node.value in ("·", "div") for node in nodes) and len(claim.chain.signs) == 1
        )
    named = lone_letter(claim.left)
    if named is not None and named.base not in "EHBDJFSA":
        return False
    return "Curl needs" in message or (
        "left side" in message and any(node.value in ("·", "div") for node in nodes)
    )
