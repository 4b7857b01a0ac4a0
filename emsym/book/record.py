"""The full record of one result, as `show` prints it. Maths is LaTeX; all else is plain text."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import sympy as sp

from emsym.algebra import DecayingRoot, Relation
from emsym.algebra.relation import Op
from emsym.book.line_breaks import fits_in_text
from emsym.book.witnesses import witnessed
from emsym.latex.printer import Printer
from emsym.proof.comparing import DIFFERENT
from emsym.proof.hypotheses import Hypothesis, Kind, case_latex
from emsym.proof.lettering import spellings
from emsym.proof.results import SEPARATOR, Result, Step
from emsym.proof.verification import Comparison

_STATED = {
    "axiom": "an axiom",
    "definition": "a definition",
    "assumption": "a declared assumption; it is not derived",
}
_TAGS = {"assume": "assumed", "define": "defined"}
KINDS = {
    Kind.ASSUMPTION: "assumed",
    Kind.SOLUTION: "checked trial solution",
    Kind.CASE: "applied with",
    Kind.CHOICE: "chosen",
    Kind.REGIME: "regime",
    Kind.CONDITION: "provided that",
    Kind.DOMAIN: "domain",
    Kind.SINGULARITY: "away from singular points",
}
_SIGN = re.compile(r"=|\\(?:approx|simeq|neq|to|nparallel)\b")
_LONGEST_CLAIM = 30


@dataclass(frozen=True)
class Formula:
    latex: str
    boxed: bool = False


@dataclass(frozen=True)
class Line:
    """One step. `premise` is the name of the result that it brings in."""

    number: int
    tag: str
    why: str
    premise: str | None
    sources: list[int]
    case: list[str]
    formulas: list[Formula]


@dataclass(frozen=True)
class Erratum:
    result: str
    heading: str
    reference: str
    printed: str
    derived: list[str]
    #: Text with maths between dollar signs.
    finding: str


@dataclass(frozen=True)
class Trusted:
    """Hypotheses of one kind, and the result that brought them in."""

    origin: str
    label: str
    formulas: list[str]


@dataclass(frozen=True)
class Entry:
    name: str
    title: str
    explanation: str
    lines: list[Line]
    #: The statement of an axiom, which has no steps.
    formulas: list[Formula]
    evidence: str
    regime: list[str]
    #: The declared assumptions that it rests on, by name.
    models: list[str]
    #: All that it takes on trust, its own first.
    hypotheses: list[Trusted]
    functions: list[str]
    agreeing: int
    errata: list[Erratum]

    @property
    def lenders(self) -> list[str]:
        """The other results whose hypotheses it inherits."""
        return list(dict.fromkeys(g.origin for g in self.hypotheses if g.origin != self.name))


HEADINGS = {"physics": "Erratum", "transcription": "Slip of transcription", None: "Disputed"}


class RememberingPrinter(Printer):
    """A line is printed for each step that uses it, and printing it anew each time takes long."""

    def __init__(self, letters: Mapping[sp.Expr, str] | None = None, minus_i: bool = False) -> None:
        super().__init__(letters, minus_i)
        self._printed: dict[sp.Expr, str] = {}

    def __call__(self, expr: sp.Expr) -> str:
        if expr not in self._printed:
            self._printed[expr] = super().__call__(expr)
        return self._printed[expr]


def functions_by_result() -> dict[str, list[str]]:
    from emsym.formulas import functions

    found = defaultdict(list)
    for name, function in functions().items():
        # The result of the same name points to it too, though it was made from another.
        for result in {function.derivation, name}:
            found[result].append(name)
    return {result: sorted(names, key=lambda n: n != result) for result, names in found.items()}


def entry_of(
    result: Result,
    results: Mapping[str, Result],
    comparisons: Sequence[Comparison],
    functions: list[str],
    printer: Printer,
    *,
    minus_i: bool = False,
) -> Entry:
    """`results` has its premises."""
    return Entry(
        result.name,
        result.title,
        result.explanation,
        [_line(result, step, printer) for step in result.steps],
        [Formula(printer.relation(r), True) for r in result.relations if not result.steps],
        _evidence(result, minus_i),
        [printer.relation(condition) for condition in result.regime],
        _models(result, results),
        _trusted(result, printer, list(results)),
        functions,
        sum(comparison.status == "agrees" for comparison in comparisons),
        [erratum(c, result) for c in comparisons if c.status != "agrees"],
    )


def _line(result: Result, step: Step, printer: Printer) -> Line:
    concluded = set(map(id, result.relations))
    place = _place(step.place, printer)
    formulas = [
        Formula(printer.relation(r) + place, id(r) in concluded)
        for r in result._shown(step)
        if r.lhs != r.rhs
    ]
    sources = sorted(source.number for source in step.inputs)
    # A replacement that keeps the letter changes only what the letter may be, and shows nothing.
    changes = (r for r in step.case if printer(r.lhs) != printer(r.rhs))
    case = [rf"{printer(r.lhs)} \mapsto {printer(r.rhs)}" for r in changes]
    tag = _TAGS.get(step.move, "")
    return Line(step.number, tag, step.why, step.premise, sources, case, formulas)


def _place(conditions: Sequence[Relation], printer: Printer) -> str:
    words = ("at" if condition.op is Op.EQUAL else "for" for condition in conditions)
    pairs = zip(words, conditions, strict=True)
    return "".join(rf" \quad \text{{{word} }} {printer.relation(c)}" for word, c in pairs)


def hypothesis_latex(hypothesis: Hypothesis, printer: Printer) -> str:
    if hypothesis.kind is Kind.CASE:
        return case_latex(hypothesis.lhs, hypothesis.rhs, printer)
    return printer.relation(hypothesis) + _place(hypothesis.where, printer)


def _trusted(result: Result, printer: Printer, order: Sequence[str]) -> list[Trusted]:
    groups: dict[tuple[str, Kind], list[str]] = defaultdict(list)
    for hypothesis in result.hypotheses:
        groups[hypothesis.origin, hypothesis.kind].append(hypothesis_latex(hypothesis, printer))
    rank = {name: index for index, name in enumerate(order)} | {result.name: -1}
    keys = sorted(groups, key=lambda key: (rank.get(key[0], len(rank)), list(Kind).index(key[1])))
    return [Trusted(o, KINDS[kind], list(dict.fromkeys(groups[o, kind]))) for o, kind in keys]


def _evidence(result: Result, minus_i: bool) -> str:
    evidence = result.evidence
    text = _STATED.get(evidence.kind, str(evidence))
    if result.hypotheses and evidence.kind != "assumption":
        text += ", under hypotheses"
    elif evidence.is_derived:
        named = any(h.kind is Kind.DEFINITION for g in result._grounds for h in g.hypotheses)
        text += f", from the axioms {'and definitions ' if named else ''}alone"
    if any(relation.rhs.has(DecayingRoot) for relation in result.relations):
        sign = "negative" if minus_i else "positive"
        text += f". The root of a complex number is the one with no {sign} imaginary part"
    return text


def _models(result: Result, results: Mapping[str, Result]) -> list[str]:
    reached, pending = set(result.premises), list(result.premises)
    while pending:
        further = set(results[pending.pop()].premises) - reached
        reached |= further
        pending += further
    return [
        name for name in results if name in reached and results[name].evidence.kind == "assumption"
    ]


def erratum(comparison: Comparison, result: Result) -> Erratum:
    reason = comparison.reason or ""
    sentences = [f"{reason[:1].upper()}{reason[1:]}."]
    if comparison.witness and comparison.status == "erratum":
        example = witnessed(comparison.witness, Printer(spellings(result)))
        sentences = [] if example and reason == DIFFERENT else sentences
        sentences.append(example)
    if part := _part_at_fault(comparison):
        sentences.insert(0, f"The part in question is ${part}$.")
    finding = " ".join(filter(None, sentences))
    heading = HEADINGS[comparison.cause if comparison.status == "erratum" else None]
    reference = f"{comparison.source}, {comparison.reference}"
    derived = comparison.derived.split(SEPARATOR)
    return Erratum(comparison.result, heading, reference, comparison.printed, derived, finding)


def _part_at_fault(comparison: Comparison) -> str | None:
    """Of a formula that states several things, the false one, if it is short and stands alone."""
    claim = (comparison.claim or "").replace("&", "").strip()
    is_one_of_several = len(_SIGN.findall(comparison.printed)) > 1 == len(_SIGN.findall(claim))
    is_whole = all(claim.count(a) == claim.count(b) for a, b in ("{}", (r"\left", r"\right")))
    stands_alone = is_whole and not _SIGN.match(claim) and not re.search(r"\\\\|\\end", claim)
    is_short = fits_in_text(claim, _LONGEST_CLAIM)
    return claim if is_one_of_several and stands_alone and is_short else None
