"""A term in index notation, written out for each value of its free indices."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import permutations, product
from typing import NamedTuple

from emsym.checker.claims import terms as tm
from emsym.checker.claims.terms import ONE, ZERO, Term, UnsupportedError, mul, term
from emsym.checker.scopes.variation import CARTESIAN, T
from emsym.latex.constructs import Entry, Slot
from emsym.latex.notation import INDEXED
from emsym.latex.tree import Letter

AXES = tuple(term("axis", (), name, True) for name in "xyz")
#: Stand for a g₀₀ that is not stated, in the usual reading and in the other.
OPEN_SIGNS = {sign: tm.letter(Letter("∑", sub=f"signature {sign}")) for sign in (1, -1)}
#: The value of each free index: 0 for time, and 1 to 3 for space.
Choice = tuple[int, ...]
_MOST_ENTRIES = 1100
_LINEAR = frozenset({"mul", "site", "dot", "cross", "grad", "div", "curl", "laplacian", "mean"})
_GREEK_ORDER = "alpha beta gamma delta epsilon kappa lambda mu nu rho sigma tau"


class Spread(NamedTuple):
    """The entries that are not zero, by the values of the free indices."""

    slots: tuple[Slot, ...]
    entries: dict[Choice, Term]

    def listed(self) -> list[Term]:
        """All the entries, with the indices in the order of the alphabet."""
        order = sorted(self.slots, key=lambda slot: (_GREEK_ORDER.find(slot.name[1:]), slot.name))
        places = [order.index(slot) for slot in self.slots]
        choices = (tuple(choice[n] for n in places) for choice in _choices(order))
        return [self.entries.get(choice, ZERO) for choice in choices]


def _choices(slots: Sequence[Slot]) -> Iterable[Choice]:
    if 3 ** len(slots) > _MOST_ENTRIES:
        raise UnsupportedError("it has too many indices")
    return product(*(range(not slot.four, 4) for slot in slots))


def entry_letter(whole: Letter, choice: Choice, *, spacetime: bool) -> Letter:
    """The letter that an author would write for one entry: T_xy, or F^01."""
    plain = whole._replace(marks=whole.marks - {INDEXED})
    if spacetime:
        return plain._replace(sup=plain.sup + "".join(map(str, choice)))
    return plain._replace(sub=plain.sub + "".join("xyz"[n - 1] for n in choice))


def whole_of(letter: Letter) -> Letter | None:
    """The tensor that a letter may be an entry of."""
    sub, sup = letter.sub.rstrip("xyz"), letter.sup.rstrip("0123")
    if len(letter.sub) - len(sub) < 2 and sup == letter.sup:
        return None
    plain = letter._replace(sub=sub) if sup == letter.sup else letter._replace(sup=sup)
    return plain._replace(marks=plain.marks | {INDEXED})


@lru_cache(maxsize=500)
def spread(part: Term, light: Term) -> Spread:
    """`light` is the c in x⁰ = ct."""
    if not part.kinds & tm.INDICES:
        return Spread((), {(): part} if part is not ZERO else {})
    operands = [spread(arg, light) for arg in part.args]
    if part.op == "contraction":
        return _contracted(operands[0], part.data)
    if part.op == "entry":
        return _entries(part.data, operands[0] if operands else Spread((), {(): ONE}), light)
    if part.op in _LINEAR:
        return _joined(operands, lambda args: _rebuilt(part, args))
    slots = tuple(dict.fromkeys(slot for operand in operands for slot in operand.slots))
    places = [[slots.index(slot) for slot in operand.slots] for operand in operands]
    entries = {}
    for choice in _choices(slots):
        pairs = zip(operands, places, strict=True)
        args = [o.entries.get(tuple(choice[n] for n in own), ZERO) for o, own in pairs]
        entries[choice] = _rebuilt(part, args)
    return Spread(slots, {choice: value for choice, value in entries.items() if value is not ZERO})


def _rebuilt(part: Term, args: Sequence[Term]) -> Term:
    is_operator = part.op == "partial" or tm.kinds(part.op) & tm.INTEGRAL
    return ZERO if is_operator and args[0] is ZERO else tm.rebuilt(part, args)


def _joined(operands: Sequence[Spread], make: Callable[[Sequence[Term]], Term]) -> Spread:
    """A product, which is zero wherever a factor is."""
    slots: tuple[Slot, ...] = ()
    rows: list[tuple[Choice, tuple[Term, ...]]] = [((), ())]
    for operand in operands:
        names = [slot.name for slot in slots]
        shared = [(n, names.index(s.name)) for n, s in enumerate(operand.slots) if s.name in names]
        fresh = [n for n, slot in enumerate(operand.slots) if slot.name not in names]
        rows = [
            ((*choice, *(own[n] for n in fresh)), (*args, value))
            for choice, args in rows
            for own, value in operand.entries.items()
            if all(own[n] == choice[m] for n, m in shared)
        ]
        slots += tuple(operand.slots[n] for n in fresh)
        if len(rows) > _MOST_ENTRIES:
            raise UnsupportedError("it has too many indices")
    return Spread(slots, {choice: make(args) for choice, args in rows})


def _contracted(inside: Spread, names: tuple[str, ...]) -> Spread:
    kept = [n for n, slot in enumerate(inside.slots) if slot.name not in names]
    if len(inside.slots) - len(kept) != len(names):
        raise UnsupportedError("a sum runs over an index that its terms do not have")
    terms: dict[Choice, list[Term]] = defaultdict(list)
    for choice, value in inside.entries.items():
        terms[tuple(choice[n] for n in kept)].append(value)
    slots = tuple(inside.slots[n] for n in kept)
    return Spread(slots, {choice: tm.add(*found) for choice, found in terms.items()})


def _entries(entry: Entry, inside: Spread, light: Term) -> Spread:
    named = {s.name: s._replace(raised=s.raised and s.four) for s in entry.slots}
    slots = tuple(slot for name, slot in named.items() if not name.isdigit())
    names = [slot.name for slot in slots]
    picks = {}
    for choice in _choices(slots):
        values = (s.name if s.name.isdigit() else choice[names.index(s.name)] for s in entry.slots)
        picks[choice] = tm.term("marker", (), tuple(map(int, values)))

    def picked(args: Sequence[Term]) -> Term:
        return _picked(entry, args[0].data, args[1], light)

    found = _joined([Spread(slots, picks), inside], picked)
    return found._replace(entries={c: v for c, v in found.entries.items() if v is not ZERO})


def _picked(entry: Entry, choice: Choice, operand: Term, light: Term) -> Term:
    source, first = entry.source, choice[0]
    if max(choice) > 3 or (0 in choice and not entry.signature):
        raise UnsupportedError("an index is out of its range")
    if source == "delta":
        return ONE if first == choice[1] else ZERO
    # Entries are kept with their indices up, but for ∂, whose index is down.
    moved = [n for n, s in zip(choice, entry.slots, strict=True) if s.raised == (source == "rate")]
    time = OPEN_SIGNS[entry.signature] if entry.is_open else tm.number(entry.signature)
    diagonal = (time, *[tm.negative(time)] * 3)
    sign = mul(*(diagonal[n] for n in moved if entry.signature))
    if source == "metric":
        return mul(sign, diagonal[first]) if first == choice[1] else ZERO
    if source == "epsilon":
        return mul(sign, tm.number(_parity(choice)))
    if source == "basis":
        return AXES[first - 1]
    if source == "rate" and not first:
        return mul(sign, tm.over(term("partial", (operand.args[0], T)), light))
    if source in ("symmetric", "antisymmetric"):
        sign = mul(sign, tm.number(1 if source == "symmetric" else _parity(choice)))
        source, choice = "tensor", tuple(sorted(choice))
    if source == "tensor":
        return mul(sign, _of_tensor(operand.letter, choice, bool(entry.signature), light))
    return mul(sign, term("dot", (operand, AXES[first - 1])))


def _parity(choice: Choice) -> int:
    if len(set(choice)) < len(choice):
        return 0
    swaps = sum(choice[m] > choice[n] for m, n in permutations(range(len(choice)), 2) if m < n)
    return -1 if swaps % 2 else 1


def _of_tensor(whole: Letter, choice: Choice, spacetime: bool, light: Term) -> Term:
    if spacetime and whole == Letter("x", frozenset({INDEXED})) and len(choice) == 1:
        return (mul(light, T), *CARTESIAN)[choice[0]]
    return tm.letter(entry_letter(whole, choice, spacetime=spacetime))
