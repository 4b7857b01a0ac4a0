"""Which steps of a derivation share one paragraph and one display."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from emsym.algebra import Relation
from emsym.algebra.relation import EQUALITIES, Op
from emsym.proof.results import Result, Step

#: Moves that state something, and compute nothing.
GIVING = ("assume", "define")
#: Moves after which the same left side still has the same value.
_LINKING = """
    substitute simplify rewrite integrate in_frame expand calculate change_variables approximate
    neglect far_field
""".split()
_ECHO = re.compile(r"(Likewise|And|So (does|is|do|are)|Nor|Do the same|The same)\b")
_LONGEST_RUN = 4


@dataclass
class Group:
    """A chain, a = b = c, in which each step works on the last; or a run of like steps."""

    steps: list[Step]
    is_chain: bool = False

    @property
    def is_given(self) -> bool:
        return self.steps[-1].move in GIVING

    @property
    def needs(self) -> list[Relation]:
        """What it takes from outside itself."""
        own = {id(relation) for step in self.steps for relation in step.relations}
        needs = {id(relation): relation for step in self.steps for relation in step.needs}
        return [relation for identity, relation in needs.items() if identity not in own]


@dataclass
class Usage:
    """What becomes of each line. Lines go by identity: two steps may reach the same relation."""

    result: Result
    _makers: dict[int, Step] = field(default_factory=dict)
    _users: dict[int, list[Step]] = field(default_factory=lambda: defaultdict(list))

    def __post_init__(self) -> None:
        for step in self.result.steps:
            self._makers |= dict.fromkeys(map(id, step.relations), step)
            for relation in step.needs:
                self._users[id(relation)].append(step)

    def maker(self, relation: Relation) -> Step:
        return self._makers[id(relation)]

    def users(self, relation: Relation) -> list[Step]:
        return self._users[id(relation)]

    def position(self, relation: Relation) -> int | None:
        """Its place among the formulas that the result states, if it is one of them."""
        return next((i for i, r in enumerate(self.result.relations) if r is relation), None)

    def concludes(self, step: Step) -> bool:
        return any(self.position(relation) is not None for relation in step.relations)


def grouped(
    steps: Sequence[Step], usage: Usage, may_end_chain: Callable[[list[Step]], bool]
) -> list[Group]:
    """A premise is in no group, unless the result states it: the step that needs it cites it."""
    groups: list[Group] = []
    for step in steps:
        if step.premise and not usage.concludes(step):
            continue
        last = groups[-1] if groups else None
        if last and _links(last, step, usage) and may_end_chain([*last.steps, step]):
            groups[-1] = Group([*last.steps, step], is_chain=True)
        elif last and _runs_on(last, step, usage):
            last.steps.append(step)
        else:
            groups.append(Group([step]))
    return groups


def _links(group: Group, step: Step, usage: Usage) -> bool:
    last = group.steps[-1]
    if (len(group.steps) > 1 and not group.is_chain) or last.premise or step.move not in _LINKING:
        return False
    if len(last.relations) != 1 or len(step.relations) != 1 or last.stages or step.stages:
        return False
    (before,), (after,) = last.relations, step.relations
    return (
        bool(step.needs)
        and step.needs[0] is before
        and usage.users(before) == [step]
        and not usage.concludes(last)
        and before.lhs == after.lhs
        and {before.op, after.op} <= {*EQUALITIES} - {Op.TENDS_TO}
        and last.place == step.place
        and len(group.steps) < _LONGEST_RUN
    )


def _runs_on(group: Group, step: Step, usage: Usage) -> bool:
    first = group.steps[0]
    if group.is_chain or group.is_given or step.premise or step.move != first.move:
        return False
    if first.stages or step.stages or any(earlier in step.inputs for earlier in group.steps):
        return False
    if usage.concludes(first) != usage.concludes(step) or len(group.steps) == _LONGEST_RUN:
        return False
    cases = (change for s in (first, step) for source in s.inputs for change in source.case)
    if any(not change.rhs.is_Atom for change in cases):
        return False  # Each case needs a sentence, which must stand beside its own line.
    return usage.concludes(step) or step.why == first.why or bool(_ECHO.match(step.why))
