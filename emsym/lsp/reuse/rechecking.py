"""The examination of a document that has been examined before."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

from emsym.checker.claims.chains import Claim
from emsym.checker.evaluation.prover import Prover
from emsym.checker.pipeline.examination import Examination, Inquiry
from emsym.checker.scopes.survey import Scope
from emsym.checker.settings import Settings
from emsym.checker.verdicts.evidence import Evidence
from emsym.documents import Document
from emsym.lsp.reuse.facts import Asker, Fact, origin_of
from emsym.lsp.reuse.naming import ChainNumbers, Name, Names
from emsym.lsp.reuse.snapshots import Fingerprints, Origin, Restorer, Snapshot, Snapshotter
from emsym.lsp.reuse.watching import Watch

_LINES_OR_NUMBER = re.compile(r"\blines? \d+(?:(?:, | and )\d+)*|(?<![\d.])\d+(?!\.?\d)")


class _Record(NamedTuple):
    shared: frozenset[Fact]
    own: tuple[Fact, ...]
    lines: Mapping[Name, int]
    outcome: Snapshot


class Memory:
    """What is kept of one document from one check to the next, also from one that was cut off."""

    def __init__(self) -> None:
        self.chain_numbers = ChainNumbers()
        self.records: dict[Name, _Record] = {}


class _UnsureError(Exception):
    """A message has a number that may or may not be that of a line which has moved."""


class Reexamination(Examination):
    def __init__(self, document: Document, settings: Settings, memory: Memory) -> None:
        super().__init__(document, settings)
        self._names = names = Names(self.survey, memory.chain_numbers.numbers(self.survey.chains))
        names.watch(("examination",), self)
        names.watch(("verdicts",), self.verdicts)
        self._fingerprints = Fingerprints(names)
        memory.records = {name: r for name, r in memory.records.items() if name in names.things}
        self._records = memory.records
        self._confirmed: set[Fact] = set()
        #: The claims that had to be tested.
        self.tested: list[Claim] = []

    def _prover(self) -> Prover:
        """Work that claims shared would hide what each test reads."""
        return Prover()

    def _settle(self, claim: Claim, evidence: Evidence) -> None:
        super()._settle(claim, evidence)
        self._names.add(claim, self.verdicts[claim])
        if objection := self.verdicts[claim].objection:
            self._names.add(claim, objection)

    def _record(self, scope: Scope) -> None:
        super()._record(scope)
        self._names.add_stated(self._ledger.premises)
        self._names.add_stated(self._ledger.conditions)

    def _inquire(self, claim: Claim) -> Inquiry:
        name, origin = self._names.watched[id(claim)], origin_of(self.survey, claim)
        record = self._records.get(name)
        if record and (reused := self._reused(record, origin)):
            return reused
        self.tested.append(claim)
        self._records.pop(name, None)
        watch = Watch(self._fingerprints, origin, self)
        try:
            with watch.over(claim):
                found = super()._inquire(claim)
                # A fix is worked out when it is first asked for, and reads the document too.
                for objection in (*found.evidence.objections, *(o for _, o in found.accused)):
                    objection.patch()
            outcome = Snapshotter(self._fingerprints, origin, by_name=True).take(found)
        except Exception:  # The watch may be to blame, and must never change a finding.
            return super()._inquire(claim)
        if not watch.is_spoiled:
            own = tuple(watch.own.values())
            self._records[name] = _Record(frozenset(watch.shared), own, watch.lines, outcome)
        return found

    def _reused(self, record: _Record, origin: Origin) -> Inquiry | None:
        asker = Asker(self._fingerprints, origin)
        if not all(map(asker.holds, record.own)):
            return None
        for fact in record.shared - self._confirmed:
            if not asker.holds(fact):
                return None
            self._confirmed.add(fact)
        try:
            moves = {(line, self._line_of(name)) for name, line in record.lines.items()}
            if not all(a[0] < b[0] and a[1] < b[1] for a, b in pairwise(sorted(moves))):
                return None  # Lines have been split or joined.
            moved = {old: new for old, new in moves if old != new}
            restorer = Restorer(self._names, origin, partial(_renumbered, moved) if moved else None)
            found: Inquiry = restorer.restore(record.outcome)
        except (KeyError, _UnsureError):
            return None
        return found

    def _line_of(self, name: Name) -> int:
        claim = self._names.things[name]
        return self.survey.scope(claim).line_of(claim)


def _renumbered(moved: Mapping[int, int], field: str, value: Any) -> Any:
    def renumber(match: re.Match[str]) -> str:
        if match[0].startswith("line"):
            return re.sub(r"\d+", lambda n: str(moved.get(int(n[0]), n[0])), match[0])
        if int(match[0]) in moved:
            raise _UnsureError
        return match[0]

    if field == "line":
        return moved.get(value, value)
    return _LINES_OR_NUMBER.sub(renumber, value) if field == "message" else value
