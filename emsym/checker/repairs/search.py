"""Try all the edits of a failing claim at once, and confirm the likeliest that pass."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import compress, islice, permutations

import numpy as np

from emsym.algebra.quadrature import Array
from emsym.checker.claims import terms as tm
from emsym.checker.claims.alphabet import Alphabet
from emsym.checker.claims.conversion import converted
from emsym.checker.claims.readings import UNREADABLE, Reading, read, without_sites
from emsym.checker.claims.terms import Term, UnsupportedError
from emsym.checker.evaluation.sensitivity import marker
from emsym.checker.evaluation.trials import Goal, Outcome, Trial, agreement, sampled
from emsym.checker.evaluation.values import COSTLY, Values
from emsym.checker.repairs.edits import Change, Edit, Editor, Slip, mended
from emsym.checker.repairs.patches import Patch
from emsym.checker.scopes.premises import Family, families_of, family_of
from emsym.checker.scopes.variation import CURVED
from emsym.latex.tree import Letter

#: How unlikely each slip is, for choosing among edits that all fit.
_RARITY = {Slip.SIGN: 0, Slip.NUMBER: 0.4, Slip.POWER: 0.6, Slip.FUNCTION: 0.7, Slip.INVERSE: 0.8}
_RARITY |= {Slip.FACTOR: 1, Slip.LETTER: 1.1, Slip.SWAP: 1.2, Slip.EXTRA_LETTER: 1.4}
_RARITY |= {Slip.LOST_LETTER: 1.5, Slip.BRACKET: 1.3}
#: A fix should change the step's result, not its starting point.
_ON_THE_LEFT = 1.6
#: Units that cost less than this are the likeliest ones, or nearly.
_BALANCED = 1.5
_MOST_NODES = 300
_MOST_LETTERS = 10
_MOST_SLOW_EDITS = 18
_MOST_CONFIRMED = 3


@dataclass(frozen=True, eq=False)
class Repair:
    edit: Edit
    #: The claim with the edit made, in the model in which it failed.
    trial: Trial
    #: How many edits fit, and whether another is just as likely.
    rivals: int = 1
    is_tied: bool = False

    @property
    def reading(self) -> Reading:
        return self.trial.goal.reading

    @property
    def side(self) -> int:
        return self.reading.pieces[self.edit.changes[0].piece].side

    @cached_property
    def patch(self) -> Patch | None:
        """Its text, if that reads as what was tested."""
        patch, goal = self.edit.patch(), self.trial.goal
        try:
            trees = goal.scope.claim.edited(self.side, patch.span, patch.text)
            reading = read(trees, goal.scope.survey.alphabet, goal.reading.manner)
            pair = self.reading.sides[self.side], reading.sides[self.side]
            same = replace(self.trial, goal=replace(goal, reading=replace(reading, written=pair)))
            return patch if same.outcome is Outcome.HOLDS else None
        except UNREADABLE:
            return None


class RepairSearch:
    def __init__(self, goal: Goal) -> None:
        self.goal, self._survey = goal, goal.scope.survey
        spelled = self._survey.alphabet.used
        imaginary = "i" if Letter("i") in spelled and Letter("j") not in spelled else "j"
        self._editor = Editor(goal.reading, self._survey.document.text, imaginary)

    @cached_property
    def _bound(self) -> frozenset[int]:
        """The pieces under an integral or a derivative, whose value is not one number."""
        operators = (p for s in self.goal.reading.written for p in s.walk(tm.OPERATOR) if p.args)
        inside = (p for p in operators if tm.kinds(p.op) & tm.OPERATOR)
        return frozenset(site.data for part in inside for site in part.parts("site"))

    @property
    def plain_edits(self) -> list[Edit]:
        """Those that bring in no letter."""
        return self._editor.fixed if len(self.goal.scope.claim.nodes) <= _MOST_NODES else []

    def edits_for(self, trial: Trial, others: Iterable[Term]) -> list[Edit]:
        """Those that could do away with what the sides differ in.

        `others` are letters of premises and laws, which an edit may bring in.
        """
        own = tm.ordered(self.goal.reading.letters)
        names = [n for n in dict.fromkeys((*own, *others)) if n.letter.base not in ("∫", "∑")]
        odd = _odd_ones(trial)
        reach = {name: self._reach(trial, name) & odd for name in names[:_MOST_LETTERS]}
        pairs = [
            (old, new)
            for old, new in permutations(reach, 2)
            if old in own and old.vector == new.vector
            if reach[old] | reach[new] == odd or (reach[old] and reach[new] and new not in own)
            if odd or old.letter.base == new.letter.base or new in own
        ]
        lone = [name for name in reach if reach[name] == odd]
        # With another sign or number, terms that are left over may cancel.
        cancelling = [edit for edit in self.plain_edits if edit.slip in (Slip.SIGN, Slip.NUMBER)]
        if (odd and not (pairs or lone)) or not self.plain_edits:
            return cancelling if trial.has(tm.kinds("add")) else []
        spelled = self._survey.spellings
        texts = {name: spelled.get(name.letter, str(name.letter)) for name in reach}
        if self.goal.reading.has(tm.kinds("axis")):
            axes = self._axes(self._survey.alphabet)
            texts, pairs = texts | axes, [*pairs, *permutations(axes, 2)]
        for old, new, text in _along_other_axes(dict(texts), own) if not odd else ():
            pairs += [(old, new)] * ((old, new) not in pairs)
            texts.setdefault(new, text)
        fixed = self.plain_edits if not odd or any(name in own for name in lone) else cancelling
        fixed = [*fixed, *self._editor.rescaled(trial.ratio)]
        lost = [name for name in lone if not name.vector and (odd or name in own)]
        lost = [] if self.goal.reading.has(tm.UNIT) else lost
        return [*fixed, *self._editor.replacing(pairs, texts), *self._editor.inserting(lost, texts)]

    def balancing(self) -> dict[Edit, tuple[Term, Term]]:
        """The powers and inversions that would balance the units, with the sides that they give."""
        scope, reading, found = self.goal.scope, self.goal.reading, {}
        for edit in [e for e in self.plain_edits if e.slip in (Slip.POWER, Slip.INVERSE)][:60]:
            if not edit.awkward or edit.slip is Slip.INVERSE:
                left, right = map(without_sites, mended(reading, edit))
                if scope.survey.units.cost(scope.claim, (left, right), _BALANCED) < _BALANCED:
                    found[edit] = left, right
        return found

    def _reach(self, trial: Trial, name: Term) -> frozenset[Family]:
        """The free unknowns that a letter comes to."""
        parts = (trial.model(part) for part in self.goal.components(name))
        return families_of(frozenset().union(*(part.unknowns for part in parts)))

    def _axes(self, alphabet: Alphabet) -> dict[Term, str]:
        found = ((alphabet.axis(letter), text) for letter, text in self._survey.spellings.items())
        axes = {converted(axis, lambda v, _: v): text for axis, text in found if axis is not None}
        own = {axis.data in "xyz" for s in self.goal.reading.sides for axis in s.parts("axis")}
        own |= {False} if self.goal.reading.letters & CURVED else set()
        return {axis: text for axis, text in axes.items() if (axis.data in "xyz") in own}

    def repairs(
        self, trial: Trial, edits: Sequence[Edit], *, thorough: bool, tolerance: float = 1e-6
    ) -> Iterator[Repair]:
        """With a wide `tolerance`, the caller must confirm each."""
        if not (edits and len(trial.points)):
            return
        costly = trial.has(COSTLY)
        has_vectors = len(trial.pairs) > 1 or any(name.vector for name in self.goal.reading.letters)
        is_plain = not (self._bound or has_vectors)
        quick = edits if is_plain else [e for e in edits if self._is_quick(e, costly=costly)]
        # An integral is worked out anew only if no edit outside it fits.
        outside = [e for e in quick if not costly or e.changes[0].piece not in self._bound]
        values = trial.values.at(trial.points[:2])
        fitting = list(compress(outside, self.misfits(trial, outside, values) < tolerance))
        if costly and not fitting:
            inside = [e for e in quick if e.changes[0].piece in self._bound][:_MOST_SLOW_EDITS]
            fitting = list(compress(inside, self.misfits(trial, inside, values) < tolerance))
        if thorough and not (fitting or is_plain):
            slow = (edit for edit in edits if not self._is_quick(edit, costly=False))
            likely = sorted((edit for edit in slow if edit.slip in _TRIED_SLOWLY), key=self.rarity)
            likely.sort(key=lambda edit: edit.slip is not Slip.FUNCTION and not edit.is_between_kin)
            most = _MOST_SLOW_EDITS // (1 + 2 * trial.has(COSTLY))
            fitting = list(islice(filter(partial(self._fits, trial), likely[:most]), 1))
        pieces = self.goal.reading.pieces
        fitting.sort(key=lambda edit: (self.rarity(edit), pieces[edit.changes[0].piece].node.start))
        for n, edit in enumerate(fitting[:_MOST_CONFIRMED]):
            after = self.made(trial, edit)
            if tolerance > 1e-4 or (after.outcome is Outcome.HOLDS and not after.vanishes):
                others = (other for other in fitting[n + 1 : n + 2] if other.slip in _MAY_TIE)
                is_tied = any(self.rarity(other) == self.rarity(edit) for other in others)
                yield Repair(edit, after, len(fitting), is_tied)

    def _fits(self, trial: Trial, edit: Edit) -> bool:
        """The component that fails most is tried first."""
        left, right, _ = trial.sides
        sides = map(without_sites, mended(self.goal.reading, edit))
        pairs = self.goal.components.pairs(*sides)
        worst = pairs[int(np.abs(left - right)[:, 0].argmax()) % len(pairs)]
        values = sampled(trial.reduced([worst]), trial.values)
        fits = agreement(*values, rough=True)[trial.points[0]]
        return bool(fits) and self.made(trial, edit).outcome is Outcome.HOLDS

    def made(self, trial: Trial, edit: Edit) -> Trial:
        reading = replace(self.goal.reading, written=mended(self.goal.reading, edit))
        return replace(trial, goal=replace(self.goal, reading=reading))

    def side_of(self, edit: Edit) -> int:
        return self.goal.reading.pieces[edit.changes[0].piece].side

    def rarity(self, edit: Edit) -> float:
        rarity = _RARITY[edit.slip] + _ON_THE_LEFT * (not self.side_of(edit))
        return rarity - 0.2 * edit.is_between_kin + 0.5 * edit.awkward

    def _is_quick(self, edit: Edit, *, costly: bool) -> bool:
        """Whether a marker can stand for it."""
        for piece, _, powers, replacement in edit.changes:
            if replacement is not None and replacement.vector:
                return False
            is_more = powers or replacement or (costly and edit.slip is Slip.FACTOR)
            if piece in self._bound and is_more:
                return edit.slip in (Slip.LOST_LETTER, Slip.EXTRA_LETTER) and not costly
        return True

    def misfits(self, trial: Trial, edits: Sequence[Edit], values: Values) -> Array:
        """How far the sides are apart after each edit, relative to their size."""
        if not edits:
            return np.zeros(0)
        scales = np.ones((len(self.goal.reading.pieces), len(edits), values.count), complex)
        known: dict[Term, Array] = {}

        def value_of(part: Term) -> Array:
            if part not in known:
                try:
                    known[part] = values(trial.model(self.goal.components(part)[0]))
                except UnsupportedError:
                    known[part] = np.complex128(np.nan)
            return known[part]

        changes = [(row, change) for row, edit in enumerate(edits) for change in edit.changes]
        rows, pieces = [row for row, _ in changes], [change.piece for _, change in changes]
        scales[pieces, rows] = np.array([change.factor for _, change in changes])[:, None]
        for row, change in changes:
            if change.powers or change.replacement:
                scales[change.piece, row] = self._scale(change, value_of)
        markers = {marker(piece): scales[piece] for piece in set(pieces)}
        values.budget.spend(len(edits))
        left, right, size = sampled(trial.reduced(self.goal.marked), values.moved(markers))
        misfit = np.nan_to_num(np.abs(left - right).max(axis=0) / size, nan=1)
        return np.broadcast_to(misfit, (len(edits), values.count)).max(axis=1)

    def _scale(self, change: Change, value_of: Callable[[Term], Array]) -> Array:
        if change.replacement is not None:
            return value_of(change.replacement) / value_of(self._editor.values[change.piece])
        scale = change.factor
        for base, exponent in change.powers:
            scale = scale * value_of(base) ** exponent
        return scale


def _along_other_axes(texts: dict[Term, str], own: list[Term]) -> Iterator[tuple[Term, Term, str]]:
    """Each component or unit vector, with those for the other two axes and their text."""
    for old, text in texts.items():
        axis = old.data if old.op == "axis" else old.letter.sub[-1:] * (old in own)
        before, found, after = text.rpartition(axis or " ")
        for other in "xyz".replace(axis, "") if found and axis in ("x", "y", "z") else ():
            name = other if old.op == "axis" else old.data._replace(sub=old.data.sub[:-1] + other)
            yield old, tm.term(old.op, (), name, old.vector), before + other + after


def _odd_ones(trial: Trial) -> frozenset[Family]:
    """The free unknowns that the value of just one side depends on."""
    left, right = (families_of(trial.unknowns(side)) for side in (0, 1))
    families = sorted(family for family in left ^ right if family[0] != "∫")
    if not (families and len(trial.points)) or trial.has(COSTLY) or trial.goal.is_curved:
        return frozenset()
    # A letter that is written on one side only may cancel there.
    values, rows = trial.values.at(trial.points[:1]), 1 + 0.1 * np.eye(len(families))[:, :, None]
    nudges = dict(zip(families, rows, strict=True))
    atoms = ((atom, nudges.get(family_of(atom.letter))) for atom in trial.unknowns())
    moved = values.moved({atom: values(atom) * by for atom, by in atoms if by is not None})
    changes = np.zeros((len(families), 1), bool)
    for side in (side for pair in trial.pairs for side in pair):
        changes |= abs(moved(side) - values(side)) > 1e-9 * abs(values(side)) + 1e-13
    return frozenset(family for family, changed in zip(families, changes, strict=True) if changed)


_TRIED_SLOWLY = (Slip.LETTER, Slip.FUNCTION, Slip.POWER, Slip.INVERSE, Slip.SWAP)
_MAY_TIE = (Slip.LETTER, Slip.LOST_LETTER, Slip.EXTRA_LETTER)
