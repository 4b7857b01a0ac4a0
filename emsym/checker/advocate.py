"""Look for a way in which a claim holds: on its own, from the lines before, or from a law."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from emsym.checker.approximation import Approximation, binding
from emsym.checker.inquiry import UNREADABLE
from emsym.checker.readings import Manner
from emsym.checker.rulings import Ruling, unchecked
from emsym.checker.scrutiny import Scrutiny
from emsym.checker.trials import Trial

_STEPS_PER_SEARCH = 12_000
_OTHER_READING_POOLS = 2
_APPROXIMATION_POOLS = 5


class Advocate(Scrutiny):
    def support(self) -> Ruling | None:
        return (
            self.on_its_own()
            or self.repeated()
            or self.within(self.from_context)
            or self.within(self.from_laws, 2)
            or self.within(self.from_context_reread)
            or self.within(self.approximately)
        )

    def within(self, stage: Callable[[], Ruling | None], shares: int = 1) -> Ruling | None:
        heavy = self.failed and self.failed[0].posed.is_heavy
        with self.inquiry.budget.share(_STEPS_PER_SEARCH * (2 if heavy else shares)):
            return stage()
        return None

    def other_readings(self) -> Iterator[Trial]:
        inquiry = self.inquiry
        for manner in inquiry.manners(
            self.failed[0].posed if self.failed else inquiry.pose(self.first, {})
        ):
            try:
                yield inquiry.trial(inquiry.pose(inquiry.read(manner), {}))
            except UNREADABLE:
                continue

    def first_accepted(self, trials: Iterable[Trial], *, usual: bool) -> Ruling | None:
        for trial in trials:
            if ruling := self.accepts(trial):
                return ruling
            if usual and trial.status != "holds":
                self.failed.append(trial)
        return None

    def on_its_own(self) -> Ruling | None:
        trial = self.inquiry.trial(self.inquiry.pose(self.first, {}))
        return self.first_accepted([trial], usual=True) or (
            None
            if self.is_fresh and not trial.posed.scalars.curved
            else self.first_accepted(self.other_readings(), usual=False)
        )

    def repeated(self) -> Ruling | None:
        """A formula that was stated before, however long ago."""
        earlier = self.inquiry.scene.context.same_as(self.claim, self.first)
        if earlier is None:
            return None
        line, rests_on = (
            self.line(earlier.slip or earlier.claim),
            earlier.rests_on | {earlier.claim},
        )
        if earlier.slip:
            message = f"it carries forward the slip in line {line}"
            return Ruling("inherited", "context", message, rests_on=rests_on, slip=earlier.slip)
        return Ruling("verified", "context", f"it repeats line {line}", repeats=True)

    def from_context(self) -> Ruling | None:
        inquiry = self.inquiry
        if self.is_fresh and not inquiry.is_mentioned(self.accuser.subject):
            return None
        return self.first_accepted(inquiry.in_context(self.first), usual=True)

    def from_context_reread(self) -> Ruling | None:
        inquiry = self.inquiry
        close = [
            t
            for t in self.failed
            if t.sources and t.status != "unknown" and len(self.accuser.loners(t)) <= 1
        ]
        close.sort(key=lambda trial: len(self.accuser.loners(trial)))
        for trial in close[:_OTHER_READING_POOLS]:
            for manner in inquiry.manners(trial.posed, trial)[:5]:
                if ruling := self.reread(trial, manner):
                    return ruling
        return None

    def reread(self, trial: Trial, manner: Manner) -> Ruling | None:
        try:
            posed = self.inquiry.pose(self.inquiry.read(manner), trial.posed.scalars.definitions)
            again = self.inquiry.trial(posed, trial.pool)
        except UNREADABLE:
            return None
        again.law = trial.law
        return self.accepts(again)

    def from_laws(self) -> Ruling | None:
        return self.first_accepted(self.laws.trials(self.inquiry, list(self.failed)), usual=True)

    def from_slips(self) -> Ruling | None:
        inquiry = self.inquiry
        if not any(
            p.slip and p.chain.section >= self.claim.chain.section - 1
            for p in inquiry.premises(tainted=True)[:25]
        ):
            return None
        excuses, trials = list(self.excuses), []
        for trial in inquiry.in_context(self.first, tainted=True):
            if ruling := self.accepts(trial):
                return ruling
            trials.append(trial)
        ruling = self.first_accepted(self.laws.trials(inquiry, trials, customary=True), usual=False)
        if ruling is None and self.is_approximate:
            ruling = self._first_approximation(trials)
        self.excuses = excuses
        return ruling

    def approximately(self) -> Ruling | None:
        stated = self.inquiry.scene.context.has_regime(self.claim)
        return self._first_approximation(self.failed) if self.is_approximate or stated else None

    def _first_approximation(self, trials: list[Trial]) -> Ruling | None:
        close = [
            t
            for t in trials
            if t.status in ("fails", "mixed") and not t.is_numeric and not t.posed.scalars.formal
        ]
        close = [
            t for t in close if not self._has_unknown_right(t) and (t.law is None or t.law.is_sure)
        ]
        distinct = list({(t.posed, frozenset(t.sources)): t for t in reversed(close)}.values())[
            ::-1
        ]
        for trial in distinct[:_APPROXIMATION_POOLS]:
            try:
                outcomes = list(Approximation(self.inquiry, trial).outcomes())
            except UNREADABLE:
                continue
            near = binding(outcomes, self.inquiry)
            held = [outcome for outcome in near or outcomes if outcome.status == "holds"]
            if self.claim.sign == "→" or not self.is_approximate:
                held = [outcome for outcome in held if outcome in near]
            if held:
                best = min(held, key=lambda outcome: outcome.condition is None)
                return self.verified(trial, f"to the order kept, as {best.regime}", "approximation")
            other = next((outcome for outcome in outcomes if outcome.status == "holds"), None)
            if other and self.claim.sign in "≈~" and not any(o.status == "term" for o in near):
                self.excuses.append(
                    unchecked(
                        f"it holds as {other.regime}, but not in the stated regime", "ambiguous"
                    )
                )
            if trials is self.failed:
                self.outcomes += [(trial, o) for o in near or outcomes if self.is_approximate]
        return None

    def _has_unknown_right(self, trial: Trial) -> bool:
        """An approximation may lose letters, but not gain them."""
        free = [self.accuser.families(trial.world.free(trial.posed.atoms_of(n))) for n in (0, 1)]
        return bool(free[1] - free[0]) or not free[0]
