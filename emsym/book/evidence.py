"""What stands behind the text: every step, the evidence and the hypotheses, and the errata."""

from __future__ import annotations

from collections import defaultdict
from itertools import groupby

from emsym.algebra import Relation
from emsym.book.displays import Equation, displays
from emsym.book.document import Block, Correction, Paragraph, Span
from emsym.book.line_breaks import slashed
from emsym.book.record import KINDS, Entry, Erratum
from emsym.book.spans import equation_key, joined, listed, maths, mixed, text
from emsym.book.telling import cases
from emsym.book.telling.folding import Usage
from emsym.book.telling.page import Setting, stated_equations
from emsym.book.telling.working import working
from emsym.latex.printer import Printer
from emsym.proof.hypotheses import Hypothesis, Kind
from emsym.proof.results import Result


def mark(result: Result) -> str:
    kind = result.evidence.kind
    return "assumed" if kind == "assumption" else kind + "*" * bool(result.hypotheses)


def every_step(result: Result, entry: Entry, printer: Printer, *, in_text: bool) -> list[Block]:
    """`in_text` is for a record that takes the place of the folded text, and so is cited."""
    if not result.steps:
        return (
            list(displays(stated_equations(result, printer, Setting()), boxed=True))
            if in_text
            else []
        )
    usage = Usage(result)
    blocks: list[Block] = []
    for step, line in zip(result.steps, entry.lines, strict=True):
        case = cases.in_words(cases.changes(step.case, printer), printer)
        basis = line.tag or ", ".join(map(str, line.sources))
        words = text(
            text("From ", Span("link", step.premise), ": ") if step.premise else "",
            step.why,
            text(", with ", case) if case else "",
            f" [{basis}]" if basis else "",
        )
        blocks.append(Paragraph(words, str(step.number), "step"))
        blocks += working(step, printer) if in_text else []
        shown = [(usage.position(r), r) for r in result._shown(step)]
        for is_stated, run in groupby(shown, lambda pair: pair[0] is not None):
            equations = [
                Equation.of([r], printer, step.place, _key(result, position) if in_text else None)
                for position, r in run
                if is_stated or r.lhs != r.rhs
            ]
            blocks += displays(equations, boxed=is_stated)
    return blocks


def _key(result: Result, position: int | None) -> str | None:
    return None if position is None else equation_key(result, position)


def facts(result: Result, entry: Entry, printer: Printer) -> list[Span]:
    """A result lists its own hypotheses, and links to the results from which it inherits more."""
    evidence = entry.evidence[0].upper() + entry.evidence[1:]
    if result.evidence.kind == "asymptotic" and result.evidence.digits:
        evidence += f". Some step is numeric, to {result.evidence.digits} digits"
    own = [h._statement for h in result.hypotheses if h.origin == result.name]
    agreeing = f"{entry.agreeing} printed formula{'s' * (entry.agreeing > 1)}"
    labelled = {
        "Regime: ": listed(
            maths(slashed(printer.relation(c))) for c in result.regime if c not in own
        ),
        "Hypotheses: ": _own_hypotheses(result, printer),
        f"Inherits {'those' if own else 'the hypotheses'} of ": listed(
            Span("link", name) for name in entry.lenders
        ),
        "Models: ": listed(Span("link", m) for m in entry.models if m not in entry.lenders),
        "Agrees with ": text(agreeing) if entry.agreeing else [],
        "Name: ": [Span("code", result.name)],
        "Functions: " if len(entry.functions) > 1 else "Function: ": joined(
            (Span("code", name) for name in entry.functions), ", "
        ),
    }
    parts = (text(Span("emphasis", label), words) for label, words in labelled.items() if words)
    return text(joined([evidence, *parts], ". "), ".")


def _own_hypotheses(result: Result, printer: Printer) -> list[Span]:
    groups: dict[Kind, list[Hypothesis]] = defaultdict(list)
    for hypothesis in (h for h in result.hypotheses if h.origin == result.name):
        groups[hypothesis.kind].append(hypothesis)

    def words(kind: Kind) -> list[Span]:
        if kind is Kind.CASE:
            case = dict.fromkeys(Relation(h.lhs, "→", h.rhs) for h in groups[kind])
            return cases.hypotheses_in_words(list(case), printer)
        formulas = (Equation.of([h], printer, h.where).in_text for h in groups[kind])
        return listed(map(maths, dict.fromkeys(formulas)))

    return joined((text(KINDS[kind], " ", words(kind)) for kind in Kind if kind in groups), "; ")


def correction(erratum: Erratum, key: str) -> Correction:
    blocks: list[Block] = [
        Paragraph(text(erratum.reference, ", prints")),
        *displays([Equation(erratum.printed)]),
        Paragraph(text("The derivation of ", Span("link", erratum.result), " gives")),
        *(block for latex in erratum.derived for block in displays([Equation(latex)])),
        Paragraph(mixed(erratum.finding)),
    ]
    return Correction(key, erratum.heading, erratum.result, blocks)
