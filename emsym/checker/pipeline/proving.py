"""Look for a way in which a claim holds: on its own, from the lines before, or from a law."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations, islice

from emsym.checker.claims import terms as tm
from emsym.checker.claims.readings import UNREADABLE, Manner
from emsym.checker.evaluation.approximation import REGIMES, Approximation, Limit, Order
from emsym.checker.evaluation.premise_pools import Pool, Pools, one_sided, unexplained
from emsym.checker.evaluation.prover import Prover
from emsym.checker.evaluation.trials import Goal, Outcome, Trial
from emsym.checker.laws.assumptions import assumed
from emsym.checker.laws.search import LawSearch, law_of
from emsym.checker.pipeline.acceptance import LENIENT, judged, retried, support
from emsym.checker.pipeline.quantities import unit_clash
from emsym.checker.scopes.premises import Condition, Premise, families_of, family_of
from emsym.checker.scopes.ranges import Kind
from emsym.checker.scopes.variation import CARTESIAN, POSITION, SPATIAL, T
from emsym.checker.verdicts.evidence import Code, Remark, Support

_STEPS_PER_SEARCH = 9_000
_MOST_READINGS = 7
_MOST_APPROXIMATED = 4
_WAVES = ("E", "H", "B", "I", "V", "U")


@dataclass(eq=False)
class Search:
    """One claim's trials. Those that fail are kept for whoever must then object."""

    prover: Prover
    goal: Goal
    #: The premises in force, the latest first, and the conditions likewise.
    premises: list[Premise]
    conditions: list[Condition]
    time_sign: int
    failed: list[Trial] = field(default_factory=list)
    doubts: list[Remark] = field(default_factory=list)
    limits: list[tuple[Trial, Limit]] = field(default_factory=list)
    #: Pools that leave one letter of the claim open.
    incomplete: list[Pool] = field(default_factory=list)
    #: The trial that gave the support.
    passed: Trial | None = None

    @cached_property
    def bare(self) -> Trial:
        return self.prover.trial(self.goal)

    @cached_property
    def laws(self) -> LawSearch:
        return LawSearch(self.goal, self.time_sign)

    @cached_property
    def pools(self) -> Pools:
        return Pools(self.goal.reading, self.premises)

    @cached_property
    def is_definition(self) -> bool:
        """Whether a letter stands alone on the left, and not on the right."""
        subject, right = self.goal.reading.subject, self.goal.reading.sides[1]
        if subject is None or (subject in SPATIAL and right.unknowns & SPATIAL):
            return False
        return family_of(subject.letter) not in families_of(tm.letters_in(right))

    @cached_property
    def is_approximate(self) -> bool:
        return self.goal.scope.claim.sign in "≈~→" or self.goal.reading.has(tm.kinds("omitted"))

    def support(self) -> Support | None:
        for stage in (self.alone, self.from_context, self.from_laws, self.approximately):
            if found := self.within(stage):
                return found
        return None

    def within(self, stage: Callable[[], Support | None]) -> Support | None:
        with self.prover.budget.share(_STEPS_PER_SEARCH):
            return stage()
        return None

    def _first(self, trials: Iterable[Trial], *, keep: bool = True) -> Support | None:
        for trial in trials:
            try:
                found = judged(self.prover, trial)
            except UNREADABLE:
                continue
            if isinstance(found, Support):
                self.passed = trial
                return found
            if found is not None:
                self.doubts.append(found)
            elif keep and _has_failed(trial):
                self.failed.append(trial)
        return None

    def alone(self) -> Support | None:
        found = self._first([self.bare])
        if found or (self.is_definition and not self.goal.is_curved):
            return found
        return self.reread([self.bare]) if len(one_sided(self.goal.reading)) < 3 else None

    def reread(self, trials: Iterable[Trial]) -> Support | None:
        """The other ways to read it, the nearest first."""

        def others() -> Iterator[Trial]:
            for trial in trials:
                for manner in self._manners(trial):
                    try:
                        yield retried(self.prover, trial, manner)
                    except UNREADABLE:
                        continue

        return self._first(others(), keep=False)

    def _manners(self, trial: Trial) -> Iterator[Manner]:
        reading, domain = self.goal.reading, self.goal.scope.ranges.domain
        doubts = set(reading.doubts) - {"lower-sign"} - reading.manner.unusual
        unknowns = trial.unknowns() if trial.outcome is not Outcome.UNKNOWN else reading.letters
        if any(domain(atom).kind is Kind.COMPLEX for atom in unknowns):
            doubts.add("real")
        exponents = (p.args[1] for side in reading.sides for p in side.parts("pow"))
        periodic = reading.has(tm.kinds("call")) or any(e.unknowns for e in exponents)
        if periodic and any(domain(a, frozenset({"whole"})) != domain(a) for a in unknowns):
            doubts.add("whole")
        if reading.has(tm.DERIVATIVE | tm.INTEGRAL):
            doubts.add("uniform")
        if reading.has(tm.NABLA) and self.goal.setting.variation.section.variables & SPATIAL:
            doubts.add("symmetric")
        angles = reading.letters.intersection(self.goal.setting.geometry.coordinates[1:])
        if angles and reading.has(tm.DERIVATIVE):
            doubts.add("angles")
        if self.goal.is_curved:
            doubts.add("cylindrical")
        pairs = combinations(sorted(doubts - LENIENT.keys()), 2)
        chosen = (*combinations(sorted(doubts), 1), *pairs)
        return (reading.manner.also(*names) for names in chosen[:_MOST_READINGS])

    def from_context(self) -> Support | None:
        return self._first(self._context_trials())

    def _context_trials(self) -> Iterator[Trial]:
        reading = self.goal.reading
        wanted = one_sided(reading)
        name = reading.subject if self.is_definition else None
        subject = {family_of(name.letter)} if name else set()
        if subject & unexplained(wanted, self.premises):
            return
        # A derivative, a limit or a factor of zero may do away with a letter.
        vanishing = self.is_approximate or reading.has(tm.OPERATOR) or tm.ZERO in reading.sides
        seen: set[object] = set()
        for n, pool in enumerate(self.pools):
            gaps = unexplained(wanted, pool)
            has_zero = any(tm.ZERO in premise.sides for premise in pool)
            if gaps & subject or len(gaps) > (2 if (vanishing or has_zero) and n < 5 else 0):
                self.incomplete += [pool] * (len(gaps) == 1 and not gaps & subject)
                continue
            try:
                trial = self.prover.trial(self.goal, pool)
                is_new = trial.premises and (key := tuple(trial.pairs)) not in seen
            except UNREADABLE:  # It is the premises that cannot be worked with.
                continue
            if is_new:
                seen.add(key)
                yield trial

    @cached_property
    def definitions(self) -> Pool:
        """Those of the claim's letters, but for the one that it gives."""
        subject = self.goal.reading.subject if self.is_definition else None
        others = [p for p in self.premises if subject is None or p.subject is not subject]
        return tuple(Pools(self.goal.reading, others).definitions())

    def from_laws(self) -> Support | None:
        return self._first(self._law_trials()) if self.goal.reading.letters else None

    def _law_trials(self) -> Iterator[Trial]:
        goal, laws, trial = self.goal, self.laws, self.prover.trial
        context = [t.pool for t in self.failed if t.pool][:1] or self.incomplete[:1]
        yield from assumed(self.prover, goal, self.premises, self.failed)
        for pool in self._waves():
            yield from (trial(goal, pool, background) for background in laws.partners(pool))
        values = self.definitions if goal.scope.states_figures else ()
        yield from (trial(goal, values, background) for background in laws.customary(values))
        yield from (trial(goal, (), background) for background in laws.laws())
        pools = context if goal.scope.states_figures else (self.definitions, *context)
        for pool in islice(filter(None, pools), 1):
            yield from (trial(goal, pool, background) for background in laws.customary(pool))
        own = families_of(goal.reading.letters)
        near = tuple(p for p in self.definitions if p.defines in own and p.sides[1].unknowns)
        if near:
            yield from (trial(goal, near, b) for b in islice(laws.laws(near), 3))

    def _waves(self) -> list[Pool]:
        """The explicit wave of the other field, if the claim states one."""
        subject, place = self.goal.reading.subject, self.goal.scope.place
        is_field = subject and subject.letter.base in _WAVES
        if not (subject and is_field and _is_wave(self.goal.reading.sides[1])):
            return []
        others = {subject.letter._replace(base=base) for base in _WAVES} - {subject.letter}
        near = (p for p in self.premises[:12] if p.place.section == place.section)
        found = (p for p in near if p.subject and p.subject.letter in others)
        return [(premise,) for premise in islice((p for p in found if _is_wave(p.sides[1])), 1)]

    @cached_property
    def regimes(self) -> list[Condition]:
        """Those that the text has just stated."""
        here = self.goal.scope.place
        return [c for c in self.conditions if c.claim.sign in REGIMES and c.place.is_near(here)]

    def approximately(self) -> Support | None:
        if not (self.is_approximate or any(c.claim.sign in "≪≫" for c in self.regimes)):
            return None
        for trial in islice(filter(_may_be_approximated, list(self.failed)), _MOST_APPROXIMATED):
            try:
                limits = list(Approximation(trial, self.conditions).limits())
            except UNREADABLE:
                continue
            stated = self._stated(limits)
            exact = self.goal.scope.claim.sign == "→" or not self.is_approximate
            held = [n for n in (stated if stated or exact else limits) if n.order is Order.HOLDS]
            if held:
                best = min(held, key=lambda limit: limit.condition is None)
                self.passed = trial
                return support(trial, f"to the order kept, as {best.regime}", Code.APPROXIMATION)
            other = next((limit for limit in limits if limit.order is Order.HOLDS), None)
            if other and not exact and all(n.order is not Order.WRONG_TERM for n in stated):
                message = f"it holds as {other.regime}, but not in the stated regime"
                self.doubts.append(Remark(Code.AMBIGUOUS, message))
            self.limits += [(trial, limit) for limit in stated or limits if self.is_approximate]
        return None

    def _stated(self, limits: list[Limit]) -> list[Limit]:
        stated = [(n, n.condition) for n in limits if n.condition]
        near = [(limit, c.place.passage) for limit, c in stated if c in self.regimes]
        latest = max((passage for _, passage in near), default=0)
        return [limit for limit, passage in near if passage == latest]


def _has_failed(trial: Trial) -> bool:
    if trial.outcome is Outcome.HOLDS:
        return trial.is_numeric and bool(unit_clash(trial))
    return trial.outcome is not Outcome.UNKNOWN


def _is_wave(side: tm.Term) -> bool:
    phases = (part for part in side.parts("call") if part.data in ("exp", "sin", "cos"))
    moves = any(not part.atoms.isdisjoint((*CARTESIAN, POSITION)) for part in phases)
    oscillates = T in side.atoms or side.has(tm.IMAGINARY)
    return moves and oscillates and not side.has(tm.OPERATOR | tm.UNIT)


def _may_be_approximated(trial: Trial) -> bool:
    """An approximation may lose letters, but not gain them."""
    is_regime = trial.goal.reading.subject is not None and not trial.sources  # θ → 0
    if trial.is_numeric or trial.is_formal or is_regime:
        return False
    law = law_of(trial)
    left, right = (families_of(trial.unknowns(side)) for side in (0, 1))
    return bool(left) and right <= left and not (law and law.regime)
