"""Plant seeded slips in the source of a document, with no regard to what the checker can do."""

import random
import re
from bisect import bisect_right
from collections import Counter
from dataclasses import replace
from itertools import pairwise

from emsym.checker.claims.chains import statements_of
from emsym.checker.repairs.patches import is_derivative

CONFUSED = [
    (r"\epsilon", r"\mu"), (r"\varepsilon", r"\mu"), (r"\sigma", r"\epsilon"), (r"\sigma", r"\rho"),
    ("E", "B"), ("E", "H"), ("E", "D"), ("B", "H"), ("x", "y"), ("y", "z"), ("z", "t"), ("L", "C"),
    ("a", "b"), ("r", "R"), ("k", r"\omega"), (r"\theta", r"\phi"),
    (r"\alpha", r"\beta"), ("1", "2"), ("i", "t"), ("i", "r"),
]  # fmt: skip
FUNCTIONS = {"sin": "cos", "cos": "sin", "tan": "sin", "sinh": "cosh", "cosh": "sinh"}


def signs(node, source, _):
    if node.kind == "term" and node.value in "+-":
        if source[0] in "+-":
            yield {"+": "-", "-": "+"}[source[0]] + source[1:]
        elif len(source) > 3:
            yield "-" + source


def numbers(node, source, chance):
    if node.kind == "number" and source == node.value and not node.upper:
        if "." in source:
            digit = chance.choice([n for n, c in enumerate(source) if c.isdigit()][:3])
            yield source[:digit] + str((int(source[digit]) + 3) % 10) + source[digit + 1 :]
        elif source.isdigit() and int(source):
            other = chance.choice([2 * int(source), int(source) + 1, int(source) // 2 or 2])
            yield f"{{{other}}}"


def powers(node, source, _):
    if node.kind in ("letter", "group") and (match := re.search(r"\^\{?([2-5])\}?$", source)):
        yield source[: match.start()] + ("" if match[1] == "2" else f"^{int(match[1]) - 1}")
    elif node.kind == "letter" and not (node.upper or node.letter.marks or source in "deij"):
        yield source + "^2"


def orders(node, source, _):
    if node.kind == "frac" and source.count("^2") == 2 and "partial" in source:
        yield "".join(source.rsplit("^2", 1))


def functions(node, source, _):
    if node.kind == "function" and node.value in FUNCTIONS and node.value in source:
        yield source.replace(node.value, FUNCTIONS[node.value], 1)
    if node.kind == "product" and source in (r"\cdot", r"\times"):
        yield r"\cdot " if source == r"\times" else r"\times "
    if node.value in ("div", "curl") and node.kind == "operator":
        yield r"\nabla\times " if node.value == "div" else r"\nabla\cdot "


def fractions(node, source, chance):
    if node.kind == "frac" and source.startswith("\\") and not re.search(r"partial|\{d", source):
        above, below = (source[c.start - node.start : c.end - node.start] for c in node.children)
        doubled = re.sub(
            r"^\s*(\d*)", lambda m: f"{2 * int(m[1] or 1)} ", below.strip("{} "), count=1
        )
        inverted, halved = (below, above), (above, doubled if "}" not in below else f"2 ({below})")
        yield r"\frac{{{}}}{{{}}}".format(*chance.choice([inverted, inverted, halved]))


def letters(node, source, chance):
    if node.kind == "letter":
        for pair in CONFUSED:
            for old, new in (pair, pair[::-1]):
                pattern = rf"(?<![A-Za-z\\]){re.escape(old)}(?![A-Za-z])"
                if re.search(pattern, source) and (old not in "12irt" or old == node.letter.sub):
                    yield re.sub(
                        pattern,
                        lambda _, new=new: f" {new} " if "\\" in new else new,
                        source,
                        count=1,
                    )


def directions(node, source, _):
    if node.kind == "letter" and "hat" in node.letter.marks:
        yield " "


def losses(node, source, chance):
    if node.kind == "term" and len(node.children) > 1:
        plain = [
            c for c in open_nodes(node) if c in node.children and c.kind in ("letter", "number")
        ]
        is_product = all(c.kind in ("letter", "number", "frac", "sqrt") for c in node.children)
        plain = [c for c in plain if not c.letter.marks and (is_product or c is node.children[0])]
        for lost in chance.sample(plain, len(plain))[:1]:
            yield source[: lost.start - node.start] + " " + source[lost.end - node.start :]


#: Each kind of slip, with how often it is tried.
KINDS = {signs: 5, numbers: 4, powers: 3, functions: 5, fractions: 3, letters: 4, losses: 2}
KINDS |= {orders: 2, directions: 1}


def open_nodes(node):
    """Nobody puts a sign or a power into the notation of a derivative, or into a region's name."""
    yield node
    if node.kind == "integral" and node.upper is None:
        return
    if not (node.kind == "frac" and is_derivative(node)):
        inner = [*node.children, *filter(None, [node.upper])]
        for before, child in pairwise([None, *inner]):
            is_variable = before is not None and (
                before.letter.base == "d" or before.kind == "partial"
            )
            if child.letter.base != "d" and not is_variable:
                yield from open_nodes(child)


def slip_for(claim, text, chance):
    """A span of the claim and what to put there, mostly on its right side."""
    side = claim.left if not claim.index and chance.random() < 0.15 else claim.right
    for kind in chance.choices(list(KINDS), list(KINDS.values()), k=6):
        nodes = side.nodes if kind in (letters, orders) else open_nodes(side.tree)
        nodes = [node for node in nodes if text[node.start : node.end].strip()]
        if kind is signs:  # A sign is lost or doubled in front, and seldom made up inside.
            front = side.tree.children if side is claim.right else ()
            nodes = [node for node in nodes if text[node.start] in "+-" or node in front]
        nodes = [n for n in nodes if text.count("{", *n.span) == text.count("}", *n.span)]
        found = [(n.span, new) for n in nodes for new in kind(n, text[n.start : n.end], chance)]
        if found:
            return chance.choice(found)
    return None


def planted(document, seed, every):
    """The document with a slip in about one of so many claims, and the numbers of those claims."""
    chance, claims = random.Random(f"{seed} {len(document.text)}"), statements_of(document).claims
    edits, numbers = [], []
    for number in range(chance.randrange(every), len(claims), every):
        claim = claims[number]
        is_equation = claim.sign in "=≈" and len(claim.nodes) > 6
        is_equation &= bool(claim.left.nodes and claim.right.nodes)
        if (
            is_equation
            and (slip := slip_for(claim, document.text, chance))
            and "\n" not in document.text[slice(*slip[0])]
            and (not edits or edits[-1][0][1] <= slip[0][0])
        ):
            edits.append(slip)
            numbers.append(number)
    # A slip that makes more or fewer claims of its formula is left out.
    before, after = claims_by_line(document), claims_by_line(edited(document, edits))
    lines = [document.place(claims[number].chain.formula.start).line for number in numbers]
    kept = [n for n, line in enumerate(lines) if before[line] == after[line]]
    changed = edited(document, [edits[n] for n in kept])
    is_aligned = claims_by_line(changed) == before
    return (changed, [numbers[n] for n in kept]) if is_aligned else (document, [])


def claims_by_line(document):
    starts = (claim.chain.formula.start for claim in statements_of(document).claims)
    return Counter(document.place(start).line for start in starts)


def edited(document, edits):
    """With other text in some spans of its formulas."""
    ends, shifts, text = [end for (_, end), _ in edits], [0], document.text
    for (start, end), new in edits:
        shifts.append(shifts[-1] + len(new) - (end - start))
    for (start, end), new in reversed(edits):
        text = text[:start] + new + text[end:]

    def moved(offset):
        return offset + shifts[bisect_right(ends, offset)]

    def shifted(part):
        return part._replace(offset=moved(part.offset), end=part.end and moved(part.end))

    return replace(
        document,
        source=text,
        text=text,
        origins=None,
        formulas=[f._replace(start=moved(f.start), end=moved(f.end)) for f in document.formulas],
        headings=list(map(shifted, document.headings)),
        items=list(map(shifted, document.items)),
    )
