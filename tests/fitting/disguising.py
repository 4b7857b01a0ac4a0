"""Make a right document harder to follow, as one by an unknown author is.

The false alarms on the documents at hand have been mended, so they show too little of what a false
alarm looks like. Unusual letters, lost lines and words that say nothing bring such alarms back.
"""

import codecs
import random
import re
from dataclasses import replace

from planting import edited

from emsym.checker.claims.chains import statements_of

#: Letters that authors do not agree on, and those that may take their place.
MOVABLE = [*"abdhlLRrsASIPQqUVWTNnmkfuvw", *r"\alpha \beta \gamma \lambda \rho \sigma \tau".split()]
SPARE = [*"bhlLRsAPQUWTNnmpfuvwgKMCZG", *r"\alpha \kappa \gamma \lambda \sigma \tau \eta".split()]
SPARE += r"\delta \nu \chi \xi \zeta \Gamma \Lambda".split()
RENAMED, LOST = 3, 0.15


def with_other_letters(document, chance):
    """A letter must not be renamed in some places only, as it would be if a macro hid it."""
    sides = (side for chain in statements_of(document).chains for side in chain.sides)
    nodes = {node.span: node for side in sides for node in side.nodes if node.kind == "letter"}
    places = {}
    for node in nodes.values():
        base = node.letter.base
        pattern = re.escape(base) + "(?![A-Za-z])" * base.startswith("\\")
        found = re.compile(rf"(?:\\[A-Za-z]+[ {{]+)*({pattern})").match(document.text, *node.span)
        places.setdefault(base, []).append(found and found.span(1))
    movable = [base for base in MOVABLE if base != "d" and all(places.get(base, [None]))]
    spare = [base for base in SPARE if base not in places]
    count = min(RENAMED, len(movable), len(spare))
    pairs = zip(chance.sample(movable, count), chance.sample(spare, count), strict=True)
    edits = {span: "{" + new + "}" for old, new in pairs for span in places[old]}
    return edited(document, sorted(edits.items()))


def disguised(document, seed):
    """Its lines keep their numbers."""
    chance = random.Random(f"{seed} {len(document.text)}")
    changed = with_other_letters(document, chance)
    prose = changed.prose
    changed = replace(changed, formulas=[f for f in changed.formulas if chance.random() > LOST])
    vars(changed)["prose"] = codecs.encode(prose, "rot13") if chance.random() < 0.3 else prose
    return changed
